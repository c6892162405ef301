/* What a reader said of a program's file, in texts that the verdict owns. */
#include <string.h>

#include "readers/programs.h"
#include "verdict/ranking.h"

static const char *kept(mas_verdict *verdict, const char *text)
{
    return text == NULL ? NULL : mas_verdict_format(verdict, "%s", text);
}

/* NULL for NULL, and when out of memory. */
static void *copy_of(mas_verdict *verdict, const void *entry, size_t size)
{
    void *copy = entry == NULL ? NULL : mas_pool_take(&verdict->pool, 1, size);
    return copy == NULL ? NULL : memcpy(copy, entry, size);
}

static void add_flag(mas_verdict *verdict, mas_finding flag)
{
    flag.message = kept(verdict, flag.message);
    flag.explanation = kept(verdict, flag.explanation);
    flag.equation = kept(verdict, flag.equation);
    flag.place.quantity = kept(verdict, flag.place.quantity);
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        flag.place.index[axis] =
            kept(verdict, flag.place.index[axis] == NULL ? "" : flag.place.index[axis]);
    }
    for (size_t i = 0; i < flag.input_count; i++) {
        flag.inputs[i].name = kept(verdict, flag.inputs[i].name);
    }
    mas_finding *finding = mas_verdict_add_finding(verdict);
    if (finding != NULL) {
        *finding = flag;
    }
}

/* The audit's formulas speak of a case and a candidate, of which this user has seen neither. */
static const char *reworded(mas_verdict *verdict, const char *text)
{
    static const char *const phrases[][2] = {
        {"the case", "the file"}, {"the candidate", "the program"}, {"your F", "the program's F"}};
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases && text != NULL; i++) {
        for (const char *at; (at = strstr(text, phrases[i][0])) != NULL;) {
            text = mas_verdict_format(verdict, "%.*s%s%s", (int)(at - text), text, phrases[i][1],
                                      at + strlen(phrases[i][0]));
        }
    }
    return text;
}

static void speak_of_program(mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->finding_count; i++) {
        mas_finding *finding = &verdict->findings[i];
        finding->message = reworded(verdict, finding->message);
        finding->explanation = reworded(verdict, finding->explanation);
        finding->equation = reworded(verdict, finding->equation);
        for (size_t input = 0; input < finding->input_count; input++) {
            finding->inputs[input].name = reworded(verdict, finding->inputs[input].name);
        }
    }
    for (size_t i = 0; i < verdict->gap_count; i++) {
        verdict->gaps[i].needs = reworded(verdict, verdict->gaps[i].needs);
    }
}

void mas_report_program(const mas_reading *reading, mas_verdict *verdict)
{
    if (reading->program.name == NULL) {
        return;
    }
    speak_of_program(verdict);
    mas_program_account *account = &verdict->program;
    *account = reading->program;
    account->name = kept(verdict, account->name);
    for (mas_convention **at = &account->conventions;
         (*at = copy_of(verdict, *at, sizeof **at)) != NULL; at = &(*at)->next) {
        (*at)->words = kept(verdict, (*at)->words);
    }
    for (mas_process_error **at = &account->process_errors;
         (*at = copy_of(verdict, *at, sizeof **at)) != NULL; at = &(*at)->next) {
        (*at)->what = kept(verdict, (*at)->what);
    }
    for (mas_file_part **at = &account->parts; (*at = copy_of(verdict, *at, sizeof **at)) != NULL;
         at = &(*at)->next) {
        (*at)->name = kept(verdict, (*at)->name);
        (*at)->reason = kept(verdict, (*at)->reason);
    }
    for (size_t i = 0; i < reading->flagged.finding_count; i++) {
        add_flag(verdict, reading->flagged.findings[i]);
    }
    mas_rank_by_effect(verdict);
}
