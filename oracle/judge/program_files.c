#include "judge/program_files.h"

#include <cjson/cJSON.h>
#include <string.h>

#include "judge/bridge_side.h"
#include "masoracle/compare.h"
#include "masref/case_io.h"
#include "masref/files.h"

/* The keys that lead to the first difference, like ".fleets.f"; NULL if there is none. */
static const char *first_difference(const cJSON *want, const cJSON *got, mas_verdict *verdict)
{
    if (cJSON_IsNumber(want) && cJSON_IsNumber(got)) {
        return mas_within(verdict->tolerance, want->valuedouble, got->valuedouble, 0.0) ? NULL : "";
    }
    if (got == NULL || want->type != got->type || want->child == NULL) {
        return cJSON_Compare(want, got, true) ? NULL : "";
    }
    const cJSON *next = got->child;
    for (const cJSON *part = want->child; part != NULL; part = part->next) {
        const char *rest = first_difference(
            part, part->string != NULL ? cJSON_GetObjectItem(got, part->string) : next, verdict);
        if (rest != NULL) {
            return part->string != NULL ? mas_verdict_format(verdict, ".%s%s", part->string, rest)
                                        : rest;
        }
        next = next != NULL ? next->next : NULL;
    }
    return next == NULL ? NULL : "";
}

/* A file's inputs are no rows of its table, so they are compared apart. */
static mas_status compare_inputs(const mas_reading *wanted, const mas_reading *got,
                                 mas_verdict *verdict, mas_messages *messages)
{
    cJSON *one = mas_case_document(wanted->model);
    cJSON *other = mas_case_document(got->model);
    bool whole = one != NULL && other != NULL;
    cJSON_DeleteItemFromObject(one, "title");
    cJSON_DeleteItemFromObject(other, "title");
    const char *path = whole ? first_difference(one, other, verdict) : NULL;
    mas_finding *finding = path != NULL ? mas_verdict_add_finding(verdict) : NULL;
    if (finding != NULL) {
        *finding = (mas_finding){MAS_CHECK_TOTALS, "inputs_differ",
                                 mas_verdict_format(verdict,
                                                    "the two files' inputs differ, first in %s of "
                                                    "the cases that 'masref convert' makes of them",
                                                    *path != '\0' ? path + 1 : "the fields"),
                                 .of_input = true};
    }
    cJSON_Delete(one);
    cJSON_Delete(other);
    return whole ? MAS_OK : mas_out_of_memory(messages);
}

/* A version follows the name. */
static bool is_same_program(const char *one, const char *other)
{
    size_t length = strcspn(one, " ,");
    return length == strcspn(other, " ,") && strncmp(one, other, length) == 0;
}

static mas_status compare_every_value(const mas_reading *wanted, const mas_reading *got,
                                      mas_tolerance tolerance, mas_verdict *verdict,
                                      mas_messages *messages)
{
    bool both = wanted->program.name != NULL && got->program.name != NULL;
    if (wanted->model != NULL && wanted->program.name == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: --every-value: expected a program's file or tables, not a case; "
                        "'masref audit' holds a program's file against the equations",
                        verdict->expected);
    }
    if (both && !is_same_program(wanted->program.name, got->program.name)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: --every-value: this is of %s; expected a file of %s, as %s is",
                        verdict->candidate, got->program.name, wanted->program.name,
                        verdict->expected);
    }
    mas_compare_options options = {tolerance, verdict->expected,
                                   .candidate_name = verdict->candidate};
    mas_status status = mas_compare(&wanted->table, &got->table, options, verdict, messages);
    return status == MAS_OK && both ? compare_inputs(wanted, got, verdict, messages) : status;
}

mas_status mas_compare_programs(const mas_reading *wanted, const mas_reading *got,
                                mas_bridge_options options, mas_bridge *bridge,
                                mas_verdict *verdict, mas_messages *messages)
{
    const mas_reading *const readings[] = {wanted, got};
    verdict->expected = mas_verdict_format(verdict, "%s", mas_input_name(wanted->name));
    verdict->candidate = mas_verdict_format(verdict, "%s", mas_input_name(got->name));
    mas_status status = options.every_value
                            ? compare_every_value(wanted, got, options.tolerance, verdict, messages)
                            : mas_bridge_readings(readings, options, bridge, verdict, messages);
    for (size_t side = 0; side < 2 && status == MAS_OK; side++) {
        /* What an audit would say of one file is no part of this verdict. */
        mas_reading plain = *readings[side];
        plain.program.name = NULL;
        if (options.every_value || readings[side]->program.name == NULL) {
            mas_note_left_out(&plain, verdict);
        }
        if (plain.flagged.finding_count > 0) {
            mas_warn(messages, "%s: %s; 'masref audit' says more", mas_input_name(plain.name),
                     plain.flagged.findings[0].message);
        }
    }
    return status == MAS_OK && verdict->pool.failed ? mas_out_of_memory(messages) : status;
}
