/* What an audit of a program's own file comes to, for a review panel. */
#include "pages/review/assessment.h"
#include "pages/verdict_gaps.h"
#include "verdict_phrases.h"

enum {
    MOST_PARTS = 400
};

static void write_outcome(mas_page *page, const mas_verdict *verdict)
{
    char words[MAS_MESSAGE_SIZE];
    const mas_finding *first = NULL;
    for (size_t i = verdict->finding_count; i-- > 0;) {
        first = verdict->findings[i].accepted == NULL ? &verdict->findings[i] : first;
    }
    bool passed = mas_verdict_passed(verdict);
    const char *counts = mas_sentence(page, mas_program_outcome_words(verdict, words));
    mas_file_numbers numbers = mas_file_numbers_of(verdict);
    const char *coverage =
        first == NULL ? mas_sentence(page, mas_coverage_words(verdict, words))
                      : mas_page_format(page, "The checks cover %s of the file's numbers.",
                                        mas_share_words(numbers.checked, numbers.all, words));
    mas_page_banner(
        page,
        !passed                                                         ? MAS_TONE_BAD
        : mas_verdict_is_partial(verdict) || verdict->finding_count > 0 ? MAS_TONE_DOUBTFUL
                                                                        : MAS_TONE_GOOD,
        mas_outcome_words(verdict), "%s%s%s", counts,
        first == NULL
            ? ""
            : mas_page_format(page, "%s: %s%s",
                              verdict->finding_count > 1 ? "The first finding" : "The finding",
                              first->message, mas_sentence_end(first->message)),
        coverage);
}

static void write_model(const mas_assessment *from)
{
    const mas_case *model = from->model;
    static const char *const nouns[][2] = {
        {"population", "populations"}, {"area", "areas"},   {"sex", "sexes"},
        {"season", "seasons"},         {"fleet", "fleets"}, {"survey", "surveys"}};
    const size_t always_from = 4;
    const size_t counts[] = {model->population_count, model->area_count,  model->sex_count,
                             model->season_count,     model->fleet_count, model->survey_count};
    char words[MAS_MESSAGE_SIZE] = "";
    mas_say(words, "Years %d to %d, ages %d to %d+", model->years.first,
            model->years.first + (int)mas_last_year(from), model->ages.first, model->ages.plus);
    for (size_t i = 0; i < sizeof counts / sizeof *counts; i++) {
        if (counts[i] > (i < always_from ? 1U : 0U)) {
            mas_say(words, ", %zu %s", counts[i], nouns[i][counts[i] > 1]);
        }
    }
    mas_page_fact(from->page, "Model", "%s", words);
}

static void write_share(mas_page *page, const char *name, mas_tone tone, size_t part, size_t whole)
{
    char words[MAS_MESSAGE_SIZE];
    mas_page_cell(page, "%s", name);
    mas_page_meter(page, tone, (double)part / (double)whole, mas_share_words(part, whole, words));
    mas_page_number(page, (double)part);
}

static void write_parts(mas_page *page, const mas_verdict *verdict)
{
    static const char *const uses[] = {"results", "inputs", "not read"};
    static const mas_tone tones[] = {MAS_TONE_GOOD, MAS_TONE_PLAIN, MAS_TONE_DOUBTFUL};
    size_t rows = 0;
    mas_page_details(page, "The file, section by section");
    mas_page_table(page, "Section|Use|>Numbers|Why not read");
    for (mas_part_use use = MAS_PART_CHECKED; use <= MAS_PART_NOT_READ; use++) {
        for (const mas_file_part *part = verdict->program.parts; part != NULL; part = part->next) {
            if (part->use == use && rows++ < MOST_PARTS) {
                mas_page_cell(page, "%s", part->name);
                mas_page_badge(page, tones[use], uses[use]);
                mas_page_number(page, (double)part->values);
                mas_page_cell(page, "%s", part->reason != NULL ? part->reason : "");
            }
        }
    }
    if (rows > MOST_PARTS) {
        mas_page_text(page, "%zu more are not shown; --json has them all.", rows - MOST_PARTS);
    }
    mas_page_end(page);
}

static void write_coverage(mas_page *page, const mas_verdict *verdict)
{
    mas_file_numbers numbers = mas_file_numbers_of(verdict);
    mas_page_heading(page, "What was checked");
    mas_page_beside(page);
    mas_page_table(page, "The file's numbers|Share|>Count");
    write_share(page, "Checked", MAS_TONE_GOOD, numbers.checked, numbers.all);
    if (numbers.unchecked > 0) {
        write_share(page, "Read, not checked", MAS_TONE_DOUBTFUL, numbers.unchecked, numbers.all);
    }
    write_share(page, "Taken as inputs", MAS_TONE_PLAIN, numbers.inputs, numbers.all);
    write_share(page, "Not read", MAS_TONE_DOUBTFUL, numbers.not_read, numbers.all);
    mas_page_text(
        page, "Each checked number was worked out again from the file's inputs and its own "
              "earlier results, to the digits that it prints. That tests the arithmetic. It does "
              "not show that the inputs are right, or that the model suits the stock.");
    mas_page_checks(page, verdict);
    mas_page_end(page);
    mas_page_program_gaps(page, verdict);
}

static void write_conventions(mas_page *page, const mas_convention *convention)
{
    if (convention != NULL) {
        mas_page_heading(page, "The program's conventions");
        mas_page_text(page, "These are its own rules, and no faults. The checks follow them.");
    }
    for (; convention != NULL; convention = convention->next) {
        mas_page_item(page, "%s", convention->words);
    }
}

static void write_process_errors(mas_page *page, const mas_process_error *error)
{
    if (error != NULL) {
        mas_page_heading(page, "Process error");
        mas_page_text(page,
                      "The model lets these values depart from its equations on purpose. Each "
                      "is given as a ratio to what the equation expects; the log sd is the root "
                      "mean square of the ratios' logs.");
        mas_page_table(page, "In|>Values|>Least|>Most|>Log sd");
    }
    for (; error != NULL; error = error->next) {
        mas_page_cell(page, "%s", error->what);
        mas_page_number(page, (double)error->count);
        mas_page_number(page, error->least);
        mas_page_number(page, error->most);
        mas_page_cell(page, "%.2g", error->log_sd);
    }
}

void mas_page_account(const mas_assessment *from, const mas_verdict *verdict)
{
    mas_page *page = from->page;
    write_outcome(page, verdict);
    mas_page_fact(page, "Program", "%s", verdict->program.name);
    mas_page_fact(page, "File", "%s", verdict->candidate);
    if (from->model != NULL) {
        write_model(from);
    }
    mas_page_record_tolerance(page, verdict);
    write_coverage(page, verdict);
    mas_page_findings(page, verdict);
    write_conventions(page, verdict->program.conventions);
    write_process_errors(page, verdict->program.process_errors);
}

void mas_page_appendix(mas_page *page, const mas_verdict *verdict)
{
    mas_page_heading(page, "The checks in detail");
    write_parts(page, verdict);
    mas_page_details(page, "Digits of agreement, quantity by quantity");
    mas_page_digits(page, verdict);
    mas_page_end(page);
}
