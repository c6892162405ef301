/* A verdict on the terminal: the outcome first, then where it starts, then the detail. */
#include <string.h>

#include "masreports/verdict_report.h"
#include "verdict_words.h"

static void print_file(FILE *stream, const char *label, const char *name)
{
    if (name != NULL) {
        fprintf(stream, "  %-11s", label);
        mas_put_text(stream, MAS_AS_PLAIN, name);
        fputc('\n', stream);
    }
}

static void print_findings(const mas_verdict *verdict, FILE *stream)
{
    fputs(verdict->finding_count > 0 ? "\nFindings:\n" : "", stream);
    for (size_t i = 0; i < verdict->finding_count; i++) {
        mas_finding shown = verdict->findings[i];
        const mas_finding *finding = &shown;
        if (mas_is_of_program(verdict) && shown.cause != NULL && !shown.of_input) {
            /* A known fault's words say enough here; the other formats work it through. */
            shown.equation = NULL;
            shown.input_count = 0;
            shown.more_inputs = false;
        }
        fputs(i > 0 ? "\n  " : "  ", stream);
        mas_put_coloured(stream, finding->accepted != NULL ? MAS_YELLOW : MAS_RED,
                         mas_check_name(finding->check));
        fputs(": ", stream);
        mas_put_text(stream, MAS_AS_PLAIN, finding->message);
        fputc('\n', stream);
        mas_put_finding_details(stream, MAS_AS_PLAIN, "    ", finding);
    }
}

static void print_checks(const mas_verdict *verdict, FILE *stream)
{
    fprintf(stream, "\n  %-16s %8s %8s\n", "check", "compared", "failed");
    for (mas_check check = 0; check < MAS_CHECKS; check++) {
        if (verdict->checks[check].compared > 0) {
            fprintf(stream, "  %-16s %8zu %8zu\n", mas_check_name(check),
                    verdict->checks[check].compared, verdict->checks[check].failed);
        }
    }
}

static void print_summaries(const mas_verdict *verdict, FILE *stream)
{
    int width = mas_text_width("quantity");
    for (size_t i = 0; i < verdict->summary_count; i++) {
        int own = mas_text_width(verdict->summaries[i].quantity);
        width = own > width ? own : width;
    }
    fprintf(stream, "\n  %-*s %8s %8s %12s  at\n", width, "quantity", "compared", "failed",
            "worst error");
    for (size_t i = 0; i < verdict->summary_count; i++) {
        const mas_summary *summary = &verdict->summaries[i];
        char where[MAS_PLACE_SIZE];
        fputs("  ", stream);
        mas_put_padded(stream, summary->quantity, width);
        fprintf(stream, " %8zu %8zu %12.1e  ", summary->compared, summary->failed,
                summary->worst.error);
        mas_put_text(stream, MAS_AS_PLAIN,
                     summary->worst.error == 0.0 ? "-" : mas_place_text(&summary->worst, where));
        fputc('\n', stream);
    }
}

/* The tables by quantity and by section are left to the other formats. */
static void print_program(const mas_verdict *verdict, FILE *stream)
{
    char words[MAS_MESSAGE_SIZE];
    const mas_program_account *program = &verdict->program;
    fprintf(stream, ": %s\n", mas_program_outcome_words(verdict, words));
    print_file(stream, "program:", program->name);
    print_file(stream, "file:", verdict->candidate);
    print_file(stream, "covered:", mas_coverage_words(verdict, words));
    print_findings(verdict, stream);
    fputs(program->process_errors != NULL ? "\nProcess error, which is no fault:\n" : "", stream);
    mas_put_process_errors(stream, MAS_AS_PLAIN, "  ", verdict);
    fputs(program->conventions != NULL ? "\nThe program's conventions:\n" : "", stream);
    mas_put_conventions(stream, MAS_AS_PLAIN, "  ", verdict);
    print_checks(verdict, stream);
    mas_put_rounding(stream, MAS_AS_PLAIN, "  ", verdict);
    size_t left = verdict->note_count + verdict->gap_count + mas_file_numbers_of(verdict).not_read;
    fputs(left > 0 ? "\nNot checked:\n" : "", stream);
    mas_put_not_checked(stream, MAS_AS_PLAIN, "  ", verdict);
    mas_put_unread_parts(stream, "  ", verdict);
}

void mas_print_verdict(const mas_verdict *verdict, FILE *stream)
{
    char headline[MAS_MESSAGE_SIZE];
    mas_colour colour = mas_verdict_is_partial(verdict) ? MAS_YELLOW : MAS_GREEN;
    mas_put_coloured(stream, mas_verdict_passed(verdict) ? colour : MAS_RED,
                     mas_outcome_words(verdict));
    if (mas_is_of_program(verdict)) {
        print_program(verdict, stream);
        return;
    }
    fprintf(stream, "%s\n", strchr(mas_verdict_headline(verdict, headline), ':'));
    print_file(stream, verdict->audited ? "case:" : "expected:", verdict->expected);
    print_file(stream, "candidate:", verdict->candidate);
    mas_put_missing(stream, MAS_AS_PLAIN, "  missing:   ", verdict);
    fputs(verdict->reading_count > 0 ? "\nRead as:\n" : "", stream);
    mas_put_readings(stream, MAS_AS_PLAIN, "  ", verdict);
    print_findings(verdict, stream);
    if (verdict->audited) {
        print_checks(verdict, stream);
    }
    print_summaries(verdict, stream);
    mas_put_rounding(stream, MAS_AS_PLAIN, "  ", verdict);
    fputs(verdict->note_count + verdict->gap_count > 0 ? "\nNot checked:\n" : "", stream);
    mas_put_not_checked(stream, MAS_AS_PLAIN, "  ", verdict);
}
