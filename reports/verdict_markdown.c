/* A verdict as Markdown, for a CI job's summary. */
#include "masreports/verdict_report.h"
#include "verdict_words.h"

static void put_file(FILE *stream, const char *label, const char *name)
{
    if (name != NULL) {
        fprintf(stream, "- %s: ", label);
        mas_put_text(stream, MAS_AS_MARKDOWN, name);
        fputc('\n', stream);
    }
}

static void put_findings(FILE *stream, const mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->finding_count; i++) {
        const mas_finding *finding = &verdict->findings[i];
        fprintf(stream, "\n### Finding %zu: %s%s\n\n- **finding:** ", i + 1,
                mas_check_name(finding->check), finding->accepted != NULL ? " (accepted)" : "");
        mas_put_text(stream, MAS_AS_MARKDOWN, finding->message);
        fputc('\n', stream);
        mas_put_finding_details(stream, MAS_AS_MARKDOWN, "- ", finding);
    }
}

static void put_checks(FILE *stream, const mas_verdict *verdict)
{
    fputs("\n### By check\n\n| Check | Compared | Failed |\n|---|--:|--:|\n", stream);
    for (mas_check check = 0; check < MAS_CHECKS; check++) {
        if (verdict->checks[check].compared > 0) {
            fprintf(stream, "| %s | %zu | %zu |\n", mas_check_name(check),
                    verdict->checks[check].compared, verdict->checks[check].failed);
        }
    }
}

static void put_summaries(FILE *stream, const mas_verdict *verdict)
{
    fputs("\n### By quantity\n\n| Quantity | Compared | Failed | Worst error | At |\n"
          "|---|--:|--:|--:|---|\n",
          stream);
    for (size_t i = 0; i < verdict->summary_count; i++) {
        const mas_summary *summary = &verdict->summaries[i];
        const char *strong = summary->failed > 0 ? "**" : "";
        char where[MAS_PLACE_SIZE];
        fputs("| ", stream);
        mas_put_text(stream, MAS_AS_MARKDOWN, summary->quantity);
        fprintf(stream, " | %zu | %s%zu%s | %.1e | ", summary->compared, strong, summary->failed,
                strong, summary->worst.error);
        mas_put_text(stream, MAS_AS_MARKDOWN,
                     summary->worst.error == 0.0 ? "" : mas_place_text(&summary->worst, where));
        fputs(" |\n", stream);
    }
}

static void put_habits(FILE *stream, const mas_verdict *verdict)
{
    const mas_program_account *program = &verdict->program;
    fputs(program->process_errors != NULL ? "\n### Process error, which is no fault\n\n" : "",
          stream);
    mas_put_process_errors(stream, MAS_AS_MARKDOWN, "- ", verdict);
    fputs(program->conventions != NULL ? "\n### The program's conventions\n\n" : "", stream);
    mas_put_conventions(stream, MAS_AS_MARKDOWN, "- ", verdict);
}

static void put_verdict(FILE *stream, const void *subject)
{
    const mas_verdict *verdict = subject;
    char headline[MAS_MESSAGE_SIZE];
    fprintf(stream, "## %s\n\n", mas_verdict_headline(verdict, headline));
    if (mas_is_of_program(verdict)) {
        put_file(stream, "Program", verdict->program.name);
        put_file(stream, "File", verdict->candidate);
    } else {
        put_file(stream, verdict->audited ? "Case" : "Expected", verdict->expected);
        put_file(stream, "Candidate", verdict->candidate);
    }
    mas_put_missing(stream, MAS_AS_MARKDOWN, "- Missing: ", verdict);
    fprintf(stream, "- Judged by: masref %s\n", mas_version());
    fputs(verdict->reading_count > 0 ? "\n### Read as\n\n" : "", stream);
    mas_put_readings(stream, MAS_AS_MARKDOWN, "- ", verdict);
    put_findings(stream, verdict);
    put_habits(stream, verdict);
    if (verdict->audited) {
        put_checks(stream, verdict);
    }
    put_summaries(stream, verdict);
    mas_put_rounding(stream, MAS_AS_MARKDOWN, "- ", verdict);
    fputs(verdict->note_count + verdict->gap_count > 0 ? "\n### Not checked\n\n" : "", stream);
    mas_put_not_checked(stream, MAS_AS_MARKDOWN, "- ", verdict);
    fputs(verdict->program.parts != NULL ? "\n### The file's numbers, by section\n\n" : "", stream);
    mas_put_parts(stream, MAS_AS_MARKDOWN, "- ", verdict);
}

mas_status mas_write_verdict_markdown(const mas_verdict *verdict, const char *path,
                                      mas_messages *messages)
{
    return mas_write_report(path, put_verdict, verdict, messages);
}
