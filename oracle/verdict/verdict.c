#include "masoracle/verdict.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "masref/quantities.h"

const char *mas_check_name(mas_check check)
{
    static const char *const names[MAS_CHECKS] = {
        "mortality",   "size",    "initial_state", "survival", "plus_group", "spawning_biomass",
        "recruitment", "catch",   "survey",        "totals",   "likelihood", "reference_points",
        "ensemble",    "forecast"};
    return names[check];
}

/* The compiler warns of a topic that is left out. */
static mas_check check_of_topic(mas_topic topic)
{
    switch (topic) {
    case MAS_TOPIC_MORTALITY:
        return MAS_CHECK_MORTALITY;
    case MAS_TOPIC_SIZE:
        return MAS_CHECK_SIZE;
    case MAS_TOPIC_INITIAL_STATE:
        return MAS_CHECK_INITIAL_STATE;
    case MAS_TOPIC_SURVIVAL:
        return MAS_CHECK_SURVIVAL;
    case MAS_TOPIC_SPAWNING_BIOMASS:
        return MAS_CHECK_SPAWNING_BIOMASS;
    case MAS_TOPIC_RECRUITMENT:
        return MAS_CHECK_RECRUITMENT;
    case MAS_TOPIC_CATCH:
        return MAS_CHECK_CATCH;
    case MAS_TOPIC_SURVEY:
        return MAS_CHECK_SURVEY;
    case MAS_TOPIC_LIKELIHOOD:
        return MAS_CHECK_LIKELIHOOD;
    case MAS_TOPIC_REFERENCE_POINTS:
        return MAS_CHECK_REFERENCE_POINTS;
    case MAS_TOPIC_ENSEMBLE:
        return MAS_CHECK_ENSEMBLE;
    case MAS_TOPIC_FORECAST:
        return MAS_CHECK_FORECAST;
    case MAS_TOPIC_TOTALS:
        break;
    }
    return MAS_CHECK_TOTALS;
}

/* For a quantity that only other programs have, the first part that its name holds decides. */
static mas_check guess_check(const char *quantity)
{
    static const struct {
        const char *part;
        mas_check check;
    } rules[] = {
        {"parameter", MAS_CHECK_LIKELIHOOD},
        {"gradient", MAS_CHECK_LIKELIHOOD},
        {"hessian", MAS_CHECK_LIKELIHOOD},
        {"unfished_", MAS_CHECK_INITIAL_STATE},
        {"initial_", MAS_CHECK_INITIAL_STATE},
        {"mortality", MAS_CHECK_MORTALITY},
        {"selectivity", MAS_CHECK_MORTALITY},
        {"length", MAS_CHECK_SIZE},
        {"weight", MAS_CHECK_SIZE},
        {"spawning_", MAS_CHECK_SPAWNING_BIOMASS},
        {"maturity", MAS_CHECK_SPAWNING_BIOMASS},
        {"eggs", MAS_CHECK_SPAWNING_BIOMASS},
        {"recruit", MAS_CHECK_RECRUITMENT},
        {"catch_", MAS_CHECK_CATCH},
        {"survey_", MAS_CHECK_SURVEY},
        {"numbers", MAS_CHECK_SURVIVAL},
    };
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        if (strstr(quantity, rules[i].part) != NULL) {
            return rules[i].check;
        }
    }
    return MAS_CHECK_TOTALS;
}

mas_check mas_check_of_quantity(const char *quantity)
{
    const mas_quantity *about = mas_quantity_find(quantity);
    return about != NULL ? check_of_topic(about->topic) : guess_check(quantity);
}

bool mas_is_impossible(const char *quantity, double value)
{
    static const char *const amounts[] = {"numbers", "biomass",    "eggs",     "weight",
                                          "length",  "proportion", "per step", "probability"};
    const double next_to_nothing = 1e-9;
    if (!isfinite(value) || value > -next_to_nothing) {
        return !isfinite(value);
    }
    /* Fish can lose weight, a deviation in survival can take fish away, and weights of least
     * variance can be below 0. */
    const mas_quantity *about = mas_quantity_find(quantity);
    if (about == NULL || strcmp(quantity, "growth_biomass") == 0 ||
        strncmp(quantity, "survival_gain", strlen("survival_gain")) == 0 ||
        strcmp(quantity, "model_weight") == 0) {
        return false;
    }
    for (size_t i = 0; i < sizeof amounts / sizeof *amounts; i++) {
        if (strcmp(about->unit, amounts[i]) == 0) {
            return true;
        }
    }
    return false;
}

const char *mas_note_kind_name(mas_note_kind kind)
{
    static const char *const names[MAS_NOTE_KINDS] = {
        "unknown_index", "ambiguous", "unknown_quantity", "incomplete",
        "unread",        "left_out",  "absent",           "finer"};
    return names[kind];
}

bool mas_verdict_is_partial(const mas_verdict *verdict)
{
    return verdict->rows_not_checked > 0 ||
           (verdict->program.name != NULL && mas_verdict_unread(verdict) > 0);
}

bool mas_verdict_passed(const mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->finding_count; i++) {
        if (verdict->findings[i].accepted == NULL) {
            return false;
        }
    }
    return verdict->compared > 0 && (verdict->failed == 0 || verdict->finding_count > 0) &&
           !(verdict->strict && mas_verdict_is_partial(verdict));
}

size_t mas_verdict_unread(const mas_verdict *verdict)
{
    size_t unread = 0;
    for (size_t i = 0; i < verdict->note_count; i++) {
        unread += verdict->notes[i].kind == MAS_NOTE_UNREAD;
    }
    return unread;
}

void mas_verdict_warn(const mas_verdict *verdict, mas_messages *messages)
{
    if (verdict->program.name != NULL) {
        return; /* its headline says how much of the file was checked */
    }
    if (verdict->rows_not_checked > 0) {
        mas_warn(messages, "%zu of the candidate's %zu rows %s not checked",
                 verdict->rows_not_checked, verdict->rows,
                 verdict->rows_not_checked == 1 ? "was" : "were");
    }
    if (verdict->case_digits > 0) {
        mas_warn(messages,
                 "the case was taken to be rounded to %d digits; --rtol holds the candidate to it "
                 "as it is written",
                 verdict->case_digits);
    }
    if (mas_verdict_unread(verdict) > 0) {
        mas_warn(messages, "parts of the files were not read; the report lists them");
    }
}

/* Adds a zeroed entry to the list that `list` points to. Its room doubles whenever the count is a
 * power of 2. */
static void *add(mas_verdict *verdict, void *list, size_t *count, size_t size)
{
    char *entries = NULL;
    memcpy(&entries, list, sizeof entries);
    if ((*count & (*count - 1)) == 0) {
        char *larger = mas_pool_take(&verdict->pool, *count == 0 ? 1 : 2 * *count, size);
        if (larger == NULL) {
            return NULL;
        }
        entries = *count == 0 ? larger : memcpy(larger, entries, *count * size);
        memcpy(list, &entries, sizeof entries);
    }
    return memset(entries + (*count)++ * size, 0, size);
}

mas_summary *mas_verdict_add_summary(mas_verdict *verdict)
{
    return add(verdict, &verdict->summaries, &verdict->summary_count, sizeof(mas_summary));
}

mas_finding *mas_verdict_add_finding(mas_verdict *verdict)
{
    return add(verdict, &verdict->findings, &verdict->finding_count, sizeof(mas_finding));
}

mas_note *mas_verdict_add_note(mas_verdict *verdict)
{
    return add(verdict, &verdict->notes, &verdict->note_count, sizeof(mas_note));
}

mas_column_reading *mas_verdict_add_reading(mas_verdict *verdict)
{
    return add(verdict, &verdict->readings, &verdict->reading_count, sizeof(mas_column_reading));
}

mas_gap *mas_verdict_add_gap(mas_verdict *verdict)
{
    return add(verdict, &verdict->gaps, &verdict->gap_count, sizeof(mas_gap));
}

mas_trajectory *mas_verdict_add_trajectory(mas_verdict *verdict)
{
    return add(verdict, &verdict->trajectories, &verdict->trajectory_count, sizeof(mas_trajectory));
}

mas_error_map *mas_verdict_add_error_map(mas_verdict *verdict)
{
    return add(verdict, &verdict->error_maps, &verdict->error_map_count, sizeof(mas_error_map));
}

const char *mas_verdict_format(mas_verdict *verdict, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = mas_pool_format(&verdict->pool, format, arguments);
    va_end(arguments);
    return text;
}

mas_place mas_verdict_place(mas_verdict *verdict, const mas_table *table, const mas_row *row)
{
    mas_place place = {.quantity =
                           mas_verdict_format(verdict, "%s", mas_table_text(table, row->quantity))};
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        place.index[axis] =
            mas_verdict_format(verdict, "%s", mas_table_text(table, row->index[axis]));
    }
    return place;
}

void mas_verdict_free(mas_verdict *verdict)
{
    mas_pool_free(&verdict->pool);
    *verdict = (mas_verdict){0};
}

const char *mas_place_text(const mas_place *place, char buffer[MAS_PLACE_SIZE])
{
    size_t used = 0;
    for (mas_axis axis = 0; axis < MAS_AXES && used < MAS_PLACE_SIZE; axis++) {
        if (*place->index[axis] != '\0') {
            used += (size_t)snprintf(buffer + used, MAS_PLACE_SIZE - used, "%s%s %s",
                                     used > 0 ? ", " : "", mas_axis_name(axis), place->index[axis]);
        }
    }
    if (used == 0) {
        snprintf(buffer, MAS_PLACE_SIZE, "overall");
    } else if (used >= MAS_PLACE_SIZE) {
        /* Do not leave part of a UTF-8 character at the cut. */
        for (size_t end = MAS_PLACE_SIZE - 1; end > 0 && (buffer[end - 1] & 0x80); end--) {
            buffer[end - 1] = '\0';
        }
    }
    return buffer;
}
