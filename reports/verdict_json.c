/* A verdict as JSON. A number that is not finite becomes null. */
#include <math.h>

#include "json_items.h"
#include "masreports/verdict_report.h"
#include "verdict_phrases.h"

static bool add_place(cJSON *parent, const char *key, const mas_place *place, bool with_values)
{
    if (place->quantity == NULL) {
        return add_text(parent, key, NULL);
    }
    cJSON *object = cJSON_AddObjectToObject(parent, key);
    bool whole = add_text(object, "quantity", place->quantity);
    for (mas_axis axis = 0; axis < MAS_AXES && whole; axis++) {
        whole = *place->index[axis] == '\0' ||
                add_text(object, mas_axis_name(axis), place->index[axis]);
    }
    whole = whole && (place->line == 0 || add_count(object, "line", place->line));
    whole = whole && (place->file == NULL || add_text(object, "file", place->file));
    return whole && (!with_values || (add_number(object, "want", place->want) &&
                                      add_number(object, "got", place->got) &&
                                      add_number(object, "error", place->error)));
}

static bool add_inputs(cJSON *parent, const mas_finding *finding)
{
    cJSON *list = cJSON_AddArrayToObject(parent, "inputs");
    bool whole = list != NULL;
    for (size_t i = 0; i < finding->input_count && whole; i++) {
        cJSON *entry = add_entry(list);
        whole = add_text(entry, "name", finding->inputs[i].name) &&
                add_number(entry, "value", finding->inputs[i].value);
    }
    return whole;
}

static bool add_edit(cJSON *entry, const char *patch)
{
    mas_messages unheard = {0};
    cJSON *item = NULL;
    if (patch == NULL) {
        return add_text(entry, "case_edit", NULL);
    }
    bool added = mas_json_parse(patch, "case_edit", &item, &unheard) == MAS_OK &&
                 cJSON_AddItemToObject(entry, "case_edit", item);
    cJSON_Delete(added ? NULL : item);
    return added;
}

static bool add_effect(cJSON *entry, mas_effect effect)
{
    if (!effect.measured) {
        return add_text(entry, "effect", NULL);
    }
    cJSON *object = cJSON_AddObjectToObject(entry, "effect");
    return add_number(object, "spawning_biomass", effect.spawning_biomass) &&
           add_number(object, "f", effect.f) &&
           add_number(object, "reference_points", effect.reference_points);
}

static bool add_finding(cJSON *entry, const mas_finding *finding)
{
    return add_text(entry, "check", mas_check_name(finding->check)) &&
           add_text(entry, "cause", finding->cause) &&
           add_text(entry, "message", finding->message) &&
           add_place(entry, "place", &finding->place, mas_has_worked_value(finding)) &&
           add_count(entry, "failed", finding->failed) &&
           add_number(entry, "largest_error", finding->largest_error) &&
           cJSON_AddBoolToObject(entry, "impossible", finding->impossible) != NULL &&
           add_text(entry, "explanation", finding->explanation) &&
           add_text(entry, "equation", finding->equation) && add_inputs(entry, finding) &&
           add_text(entry, "accepted", finding->accepted) && add_edit(entry, finding->case_edit) &&
           add_text(entry, "edit_words", finding->edit_words) &&
           cJSON_AddBoolToObject(entry, "of_input", finding->of_input) != NULL &&
           add_effect(entry, finding->effect);
}

static bool add_summary(cJSON *entry, const mas_summary *summary)
{
    return add_text(entry, "quantity", summary->quantity) &&
           add_count(entry, "compared", summary->compared) &&
           add_count(entry, "failed", summary->failed) &&
           add_count(entry, "widened", summary->widened) &&
           add_number(entry, "resolution", summary->resolution > 0.0 ? summary->resolution : NAN) &&
           add_place(entry, "worst", &summary->worst, true) &&
           add_place(entry, "first_failure", &summary->first_failure, true);
}

static bool add_note(cJSON *entry, const mas_note *note)
{
    return add_text(entry, "kind", mas_note_kind_name(note->kind)) &&
           add_count(entry, "rows", note->rows) && add_text(entry, "message", note->message) &&
           add_place(entry, "example", &note->example, false);
}

static bool add_checks(cJSON *document, const mas_verdict *verdict)
{
    cJSON *list = cJSON_AddArrayToObject(document, "checks");
    bool whole = list != NULL;
    for (mas_check check = 0; check < MAS_CHECKS && whole; check++) {
        if (verdict->checks[check].compared > 0) {
            cJSON *entry = add_entry(list);
            whole = add_text(entry, "check", mas_check_name(check)) &&
                    add_count(entry, "compared", verdict->checks[check].compared) &&
                    add_count(entry, "failed", verdict->checks[check].failed);
        }
    }
    return whole;
}

static bool add_gaps(cJSON *document, const mas_verdict *verdict)
{
    cJSON *list = cJSON_AddArrayToObject(document, "unchecked");
    bool whole = list != NULL;
    for (size_t i = 0; i < verdict->gap_count && whole; i++) {
        const mas_gap *gap = &verdict->gaps[i];
        cJSON *entry = add_entry(list);
        whole = add_text(entry, "check", mas_check_name(gap->check)) &&
                add_text(entry, "what", gap->what) && add_text(entry, "needs", gap->needs);
    }
    return whole;
}

static bool add_readings(cJSON *document, const mas_verdict *verdict)
{
    cJSON *list = cJSON_AddArrayToObject(document, "readings");
    bool whole = list != NULL;
    for (size_t i = 0; i < verdict->reading_count && whole; i++) {
        const mas_column_reading *reading = &verdict->readings[i];
        cJSON *entry = add_entry(list);
        whole = add_text(entry, "file", reading->file) &&
                add_text(entry, "column", reading->column) &&
                add_text(entry, "read_as", reading->read_as);
    }
    return whole;
}

static bool add_coverage(cJSON *program, const mas_verdict *verdict)
{
    mas_file_numbers numbers = mas_file_numbers_of(verdict);
    cJSON *object = cJSON_AddObjectToObject(program, "numbers");
    cJSON *list = cJSON_AddArrayToObject(program, "parts");
    bool whole = list != NULL && add_count(object, "all", numbers.all) &&
                 add_count(object, "checked", numbers.checked) &&
                 add_count(object, "unchecked", numbers.unchecked) &&
                 add_count(object, "input", numbers.inputs) &&
                 add_count(object, "not_read", numbers.not_read);
    for (const mas_file_part *part = verdict->program.parts; part != NULL && whole;
         part = part->next) {
        cJSON *entry = add_entry(list);
        whole = add_text(entry, "name", part->name) &&
                add_text(entry, "use", mas_part_use_name(part->use)) &&
                add_count(entry, "values", part->values) && add_text(entry, "reason", part->reason);
    }
    return whole;
}

static bool add_program(cJSON *document, const mas_verdict *verdict)
{
    if (!mas_is_of_program(verdict)) {
        return add_text(document, "program", NULL);
    }
    cJSON *program = cJSON_AddObjectToObject(document, "program");
    bool whole = add_text(program, "name", verdict->program.name);
    cJSON *conventions = cJSON_AddArrayToObject(program, "conventions");
    cJSON *errors = cJSON_AddArrayToObject(program, "process_errors");
    whole = whole && conventions != NULL && errors != NULL;
    for (const mas_convention *one = verdict->program.conventions; one != NULL && whole;
         one = one->next) {
        whole = cJSON_AddItemToArray(conventions, text_item(one->words));
    }
    for (const mas_process_error *error = verdict->program.process_errors; error != NULL && whole;
         error = error->next) {
        cJSON *entry = add_entry(errors);
        whole = add_text(entry, "what", error->what) && add_count(entry, "count", error->count) &&
                add_number(entry, "least", error->least) &&
                add_number(entry, "most", error->most) &&
                add_number(entry, "log_sd", error->log_sd);
    }
    return whole && add_coverage(program, verdict);
}

static bool add_rows(cJSON *document, const mas_verdict *verdict)
{
    char headline[MAS_MESSAGE_SIZE];
    return add_text(document, "headline", mas_verdict_headline(verdict, headline)) &&
           add_count(document, "rows", verdict->rows) &&
           add_count(document, "rows_not_checked", verdict->rows_not_checked) &&
           add_count(document, "rows_missing", verdict->rows_missing) &&
           cJSON_AddBoolToObject(document, "strict", verdict->strict) != NULL;
}

mas_status mas_write_verdict_json(const mas_verdict *verdict, const char *path,
                                  mas_messages *messages)
{
    cJSON *document = cJSON_CreateObject();
    bool whole = add_text(document, "verdict", mas_verdict_passed(verdict) ? "pass" : "fail") &&
                 add_rows(document, verdict) &&
                 add_count(document, "compared", verdict->compared) &&
                 add_count(document, "failed", verdict->failed) &&
                 add_text(document, "expected", verdict->expected) &&
                 add_text(document, "candidate", verdict->candidate) &&
                 add_number(document, "rtol", verdict->tolerance.rtol) &&
                 add_number(document, "atol", verdict->tolerance.atol) &&
                 add_count(document, "widened", verdict->widened) &&
                 add_count(document, "case_digits", (size_t)verdict->case_digits) &&
                 add_text(document, "method", verdict->audited ? "audit" : "compare") &&
                 add_text(document, "version", mas_version());
    cJSON *findings = cJSON_AddArrayToObject(document, "findings");
    cJSON *summaries = cJSON_AddArrayToObject(document, "quantities");
    cJSON *notes = cJSON_AddArrayToObject(document, "not_checked");
    whole = whole && findings != NULL && summaries != NULL && notes != NULL;
    for (size_t i = 0; i < verdict->finding_count && whole; i++) {
        whole = add_finding(add_entry(findings), &verdict->findings[i]);
    }
    for (size_t i = 0; i < verdict->summary_count && whole; i++) {
        whole = add_summary(add_entry(summaries), &verdict->summaries[i]);
    }
    for (size_t i = 0; i < verdict->note_count && whole; i++) {
        whole = add_note(add_entry(notes), &verdict->notes[i]);
    }
    whole = whole && add_checks(document, verdict) && add_gaps(document, verdict) &&
            add_readings(document, verdict) && add_program(document, verdict);
    return write_and_delete(document, whole, path, messages);
}
