/* A verdict's findings on a page. */
#include <math.h>
#include <string.h>

#include "pages/pages.h"
#include "verdict_phrases.h"

enum {
    OPEN_FINDINGS = 8, /* the rest are folded away */
    OPEN_INPUTS = 6,
    MOST_FINDINGS = 100
};

/* The name of a program's own fault starts with the program's, which its page has at the top. */
static const char *without_program(const char *cause)
{
    static const char *const programs[] = {"ss3_",  "fims_", "asap_", "bam_",
                                           "wham_", "sam_",  "sporc_"};
    for (size_t i = 0; i < sizeof programs / sizeof *programs; i++) {
        if (strncmp(cause, programs[i], strlen(programs[i])) == 0) {
            return cause + strlen(programs[i]);
        }
    }
    return cause;
}

const char *mas_finding_title(mas_page *page, const mas_finding *finding)
{
    const char *check = mas_in_words(page, mas_check_name(finding->check));
    return finding->cause == NULL
               ? check
               : mas_page_format(page, "%s \u2014 %s", check,
                                 mas_in_words(page, without_program(finding->cause)));
}

static void write_inputs(mas_page *page, const mas_finding *finding)
{
    for (size_t i = 0; i < finding->input_count; i++) {
        mas_page_cell(page, "%s", finding->inputs[i].name);
        mas_page_cell(page, "%.12g", finding->inputs[i].value);
    }
}

static void write_worked_value(mas_page *page, const mas_finding *finding)
{
    const mas_place *place = &finding->place;
    char where[MAS_PLACE_SIZE];
    char words[MAS_MESSAGE_SIZE];
    mas_place_text(place, where);
    mas_page_table(page, NULL);
    mas_page_column(
        page,
        mas_page_format(page, "%s%s%s%s", place->quantity, *where != '\0' ? " at " : "", where,
                        place->line > 0 ? mas_page_format(page, " (line %u%s%s)", place->line,
                                                          place->file != NULL ? " of " : "",
                                                          place->file != NULL ? place->file : "")
                                        : ""),
        false);
    mas_page_column(page, "Value", true);
    if (finding->input_count <= OPEN_INPUTS) {
        write_inputs(page, finding);
    }
    mas_page_badge(page, MAS_TONE_GOOD, "Wanted");
    mas_page_cell(page, "%s", mas_wanted_words(place, words));
    mas_page_badge(page, MAS_TONE_BAD, "Got");
    mas_page_cell(page, "%.15g", place->got);
    mas_page_cell(page, "%s", place->want == 0.0 ? "Difference" : "Relative error");
    mas_page_cell(page, "%.2g", place->error);
    if (finding->input_count > OPEN_INPUTS) {
        mas_page_details(page, "%s", finding->more_inputs ? "The first inputs" : "The inputs");
        mas_page_table(page, "Input|>Value");
        write_inputs(page, finding);
        mas_page_end(page);
    }
}

/* Of a finding that has no wanted value. */
static void write_place(mas_page *page, const mas_finding *finding)
{
    const mas_place *place = &finding->place;
    char where[MAS_PLACE_SIZE];
    if (place->quantity != NULL) {
        mas_page_fact(page, "At", "%s (%s)%s", place->quantity, mas_place_text(place, where),
                      place->line > 0 ? mas_page_format(page, ", line %u", place->line) : "");
    }
    if (finding->input_count > 0) {
        mas_page_table(page, "Given|>Value");
        write_inputs(page, finding);
    }
}

static void write_finding(mas_page *page, const mas_finding *finding, size_t number, bool folded)
{
    char words[MAS_MESSAGE_SIZE];
    mas_page_card(page, finding->accepted != NULL ? MAS_TONE_DOUBTFUL : MAS_TONE_BAD, "%zu. %s",
                  number, mas_finding_title(page, finding));
    mas_page_text(page, "%s%s%s", mas_sentence(page, finding->message),
                  mas_sentence(page, finding->explanation),
                  finding->failed > 1 ? mas_page_format(page, "This covers %s values%s.",
                                                        mas_counted(page, finding->failed),
                                                        mas_extent_words(finding, words))
                                      : "");
    if (finding->effect.measured) {
        mas_page_fact(page, "Largest effect", "%s", mas_effect_words(finding->effect, words));
    }
    if (finding->cause != NULL) {
        mas_page_fact(page, finding->of_input ? "Cause" : "Likely cause", "%s", finding->cause);
    }
    if (finding->accepted != NULL) {
        mas_page_fact(page, "Accepted", "%s", finding->accepted);
    }
    if (finding->case_edit != NULL && finding->edit_words != NULL) {
        mas_page_text(page, MAS_CHOICE_WORDS "%s.", finding->edit_words);
        mas_page_details(page, "The edit, as a JSON Patch");
        mas_page_code(page, finding->case_edit);
        mas_page_end(page);
    }
    folded = folded && mas_has_worked_value(finding);
    if (folded) {
        mas_page_details(page, "One value, worked through");
    }
    if (finding->equation != NULL) {
        mas_page_code(page, finding->equation);
    }
    if (mas_has_worked_value(finding)) {
        write_worked_value(page, finding);
    } else {
        write_place(page, finding);
    }
    if (folded) {
        mas_page_end(page);
    }
    mas_page_end(page);
}

static void write_ranking(mas_page *page, const mas_verdict *verdict)
{
    char words[MAS_MESSAGE_SIZE];
    mas_page_heading(page, "Findings, largest effect first");
    mas_page_text(page,
                  "An effect is the largest relative change that a finding makes in any year, "
                  "with the estimates held as they are. A refit could move them further.");
    mas_page_table(page, "Finding|>Spawning biomass|>F|>Reference points");
    for (size_t i = 0; i < verdict->finding_count && i < MOST_FINDINGS; i++) {
        const mas_finding *finding = &verdict->findings[i];
        const mas_effect *effect = &finding->effect;
        const double changes[] = {effect->spawning_biomass, effect->f, effect->reference_points};
        mas_page_cell(page, "%zu. %s%s", i + 1, mas_finding_title(page, finding),
                      finding->accepted != NULL ? " (accepted)" : "");
        for (size_t j = 0; j < sizeof changes / sizeof *changes; j++) {
            mas_page_cell(page, "%s",
                          mas_percent_words(effect->measured ? changes[j] : NAN, words));
        }
    }
}

void mas_page_findings(mas_page *page, const mas_verdict *verdict)
{
    if (verdict->finding_count > 0 && mas_is_of_program(verdict)) {
        write_ranking(page, verdict);
    } else if (verdict->finding_count > 0) {
        mas_page_heading(page, "Findings, root causes first");
    }
    for (size_t i = 0; i < verdict->finding_count && i < MOST_FINDINGS; i++) {
        if (i == OPEN_FINDINGS) {
            mas_page_details(page, "Further findings: %zu", verdict->finding_count - i);
        }
        /* A panel needs the arithmetic only where no cause is known. */
        const mas_finding *finding = &verdict->findings[i];
        write_finding(page, finding, i + 1, mas_is_of_program(verdict) && finding->cause != NULL);
    }
    if (verdict->finding_count > MOST_FINDINGS) {
        mas_page_text(page, "Only the first %d are shown; --json has them all.", MOST_FINDINGS);
    }
    if (verdict->finding_count > OPEN_FINDINGS) {
        mas_page_end(page);
    }
}
