#include "readers/rdat/fits.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/limits.h"

void mas_fit_count_unwritten(mas_rdat *file)
{
    const mas_rdat_value *counts = mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "masref_unwritten");
    for (size_t i = 0; i < counts->count && i < MAS_MOST_ENTRIES; i++) {
        mas_count_part(file->reading, mas_rdat_label(counts, 0, i), MAS_PART_NOT_READ,
                       (size_t)mas_rdat_whole_at(file, 0, INT32_MAX, counts, i),
                       "no equation needs it");
    }
    mas_rdat_mark(counts, MAS_RDAT_NA);
}

size_t mas_fit_span_named(const mas_rdat_value *values, const char *name, size_t *start)
{
    size_t count = 0;
    for (size_t i = values->count; i-- > 0;) {
        if (strcmp(mas_rdat_label(values, 0, i), name) == 0) {
            *start = i;
            count++;
        }
    }
    return count;
}

/* NaN if there are no values, and infinite if one is not a number. */
static double largest_size(const mas_rdat_value *values)
{
    double largest = NAN;
    for (size_t i = 0; i < values->count; i++) {
        double value = mas_rdat_take(values, i, MAS_RDAT_INPUT);
        largest = fmax(largest, isnan(value) ? INFINITY : fabs(value));
    }
    return largest;
}

/* A variance below 0 gives a standard error that is not a number. */
static bool has_no_errors(mas_rdat *file, const char *errors)
{
    const mas_rdat_value *values = mas_rdat_find(file, "%s$value", errors);
    const mas_rdat_value *sds = mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "%s$sd", errors);
    bool lacking = false;
    for (size_t i = 0; i < sds->count; i++) {
        lacking = lacking || (mas_rdat_has(sds, i) && isnan(mas_rdat_at(sds, i)) &&
                              isfinite(mas_rdat_at(values, i)));
    }
    return mas_rdat_number_or(file, !lacking, "%s$pdHess", errors) == 0.0;
}

bool mas_fit_lacks_objective(mas_rdat *file, const char *optimiser)
{
    return !isfinite(mas_rdat_at(mas_rdat_find(file, "%s$objective", optimiser), 0)) &&
           mas_rdat_find(file, "%s$objective", optimiser) != NULL;
}

/* Both programs take Newton steps after the optimiser, so its complaint stands only if the final
 * gradient is not known. */
void mas_fit_flag_failure(mas_rdat *file, const char *optimiser, const char *errors)
{
    const double steepest = 0.01;
    double code = mas_rdat_number_or(file, 0.0, "%s$convergence", optimiser);
    double gradient =
        largest_size(mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "%s$gradient.fixed", errors));
    bool singular = has_no_errors(file, errors);
    char reason[MAS_PLACE_SIZE] = "";
    if (mas_fit_lacks_objective(file, optimiser)) {
        snprintf(reason, sizeof reason, "its objective is not a finite number");
    } else if (gradient > steepest) {
        snprintf(reason, sizeof reason, "its largest gradient is %.2g, which is above %g", gradient,
                 steepest);
    } else if (isnan(gradient) && code != 0.0) {
        snprintf(reason, sizeof reason, "the optimiser stopped with code %g, \"%.80s\"", code,
                 mas_rdat_text(file, "%s$message", optimiser));
    }
    if (*reason != '\0' || singular) {
        mas_finding *flag = mas_flag(file->reading, MAS_CHECK_LIKELIHOOD, "failed_fit",
                                     "the fit did not converge: %s%s%s", reason,
                                     *reason != '\0' && singular ? ", and " : "",
                                     singular ? "its Hessian is not positive definite" : "");
        if (flag != NULL) {
            flag->explanation = "The estimates may not be the best ones, and their standard errors "
                                "cannot be relied on.";
        }
    }
}

double mas_fit_survey_time(mas_rdat *file, const char *survey, double time)
{
    if (time < 0.0 || time > 1.0) {
        mas_flag(file->reading, MAS_CHECK_SURVEY,
                 time < 0.0 ? "survey_before_year" : "survey_after_year",
                 "%s takes place at %.4g of the year, %s", survey, time,
                 time < 0.0 ? "before the year starts" : "after the year ends");
    }
    return fmin(fmax(time, 0.0), 1.0);
}

cJSON *mas_fit_parameter(mas_cell lengths, mas_cell at, mas_fit_value *value, const void *data)
{
    const bool is_matrix = lengths.fleet > 0;
    const mas_axis order[] = {is_matrix ? MAS_SEASON : MAS_AREA, MAS_SEX,  MAS_AGE, MAS_YEAR,
                              is_matrix ? MAS_AREA : MAS_SEASON, MAS_FLEET};
    const size_t named = 4;
    mas_shape shape = {.areas = lengths.fleet};
    size_t count = 1;
    for (size_t i = 0, used = 0; i < sizeof order / sizeof *order; i++) {
        size_t length = *mas_cell_member(&lengths, order[i]);
        count *= length > 0 ? length : 1;
        if (length > 0 && i < named) {
            shape.names[used] = mas_axis_name(order[i]);
            shape.lengths[used++] = length;
        }
    }
    double *values = calloc(count, sizeof *values);
    for (size_t position = 0; position < count && values != NULL; position++) {
        for (size_t i = sizeof order / sizeof *order, rest = position; i-- > 0;) {
            size_t length = *mas_cell_member(&lengths, order[i]);
            if (length > 0) {
                *mas_cell_member(&at, order[i]) = rest % length;
                rest /= length;
            }
        }
        values[position] = value(data, at);
    }
    cJSON *parameter = mas_parameter_document(shape, values);
    free(values);
    return parameter;
}

cJSON *mas_fit_case(const mas_rdat *file, int first_age, size_t ages, int first_year, size_t years)
{
    cJSON *document = cJSON_CreateObject();
    cJSON_AddNumberToObject(document, "masref", 1);
    cJSON_AddStringToObject(document, "title", file->reading->program.name);
    cJSON *span = cJSON_AddObjectToObject(document, "ages");
    cJSON_AddNumberToObject(span, "first", first_age);
    cJSON_AddNumberToObject(span, "plus", first_age + (int)ages - 1);
    span = cJSON_AddObjectToObject(document, "years");
    cJSON_AddNumberToObject(span, "first", first_year);
    cJSON_AddNumberToObject(span, "last", first_year + (int)years - 1);
    return document;
}

cJSON *mas_fit_add_entry(cJSON *document, const char *key, const char *name)
{
    cJSON *list = cJSON_GetObjectItemCaseSensitive(document, key);
    cJSON *entry = cJSON_CreateObject();
    if (!cJSON_AddItemToArray(list != NULL ? list : cJSON_AddArrayToObject(document, key), entry)) {
        cJSON_Delete(entry);
        return NULL;
    }
    cJSON_AddStringToObject(entry, "name", name);
    return entry;
}

cJSON *mas_fit_add_empirical(cJSON *object, const char *key, cJSON *at_age)
{
    cJSON *block = cJSON_AddObjectToObject(object, key);
    cJSON_AddStringToObject(block, "model", "empirical");
    if (!cJSON_AddItemToObjectCS(block, "at_age", at_age)) {
        cJSON_Delete(at_age);
    }
    return block;
}

void mas_fit_summarise(mas_program_rows *rows, const char *quantity, unsigned axes, mas_cell at,
                       const char *item, double value)
{
    if (isfinite(value)) {
        mas_program_row(rows, quantity, axes | MAS_BY_YEAR, at, item, value, 0);
    }
}

void mas_fit_state_measures(mas_reading *reading, const char *f, const char *spawning)
{
    mas_table_add(&reading->summary, "f_measure", (mas_key){.item = f}, 1.0);
    mas_table_add(&reading->summary, "spawning_measure", (mas_key){.item = spawning}, 1.0);
}
