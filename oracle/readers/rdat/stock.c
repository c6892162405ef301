/* A stock of one area and one sex, as ASAP and BAM have: its case, and its fish per recruit. */
#include <string.h>

#include "readers/rdat/statements.h"

void mas_flag_failed_fit(mas_rdat *file, const mas_rdat_value *value, size_t position,
                         const char *reason)
{
    const mas_verdict *flagged = &file->reading->flagged;
    for (size_t i = 0; i < flagged->finding_count; i++) {
        if (strcmp(flagged->findings[i].cause, "failed_fit") == 0) {
            return;
        }
    }
    char path[MAS_PLACE_SIZE];
    mas_flag(file->reading, MAS_CHECK_LIKELIHOOD, "failed_fit",
             "The fit failed: %s is %g (line %u), %s", mas_rdat_path(value, path),
             mas_rdat_at(value, position), value->lines[position], reason);
}

double mas_rdat_amount(mas_rdat *file, const mas_rdat_value *value, size_t position, double most)
{
    double amount = mas_rdat_take(value, position, MAS_RDAT_INPUT);
    if (isfinite(amount) && amount >= 0.0 && amount <= most) {
        return amount;
    }
    if (!mas_rdat_has(value, position)) {
        mas_rdat_fail(file, value, position, "found NA; expected a number");
    } else if (isfinite(amount)) {
        mas_rdat_fail(file, value, position, "found %.7g; expected %s", amount,
                      isinf(most) ? "0 or more" : "0 to 1");
    } else if (file->reading->dialect.unread[MAS_CHECK_MORTALITY] == NULL) {
        mas_flag_failed_fit(file, value, position, "which is not a finite number");
        char path[MAS_PLACE_SIZE];
        for (mas_check check = 0; check < MAS_CHECKS; check++) {
            mas_unread(file->reading, check,
                       "inputs that are finite numbers, and %s is %g on line %u",
                       mas_rdat_path(value, path), amount, value->lines[position]);
        }
    }
    return 0.0;
}

double *mas_rdat_amounts(mas_rdat *file, mas_strip strip, size_t count, double most)
{
    double *amounts = mas_pool_doubles(&file->reading->pool, count);
    for (size_t i = 0; i < count && amounts != NULL; i++) {
        amounts[i] = mas_rdat_amount(file, strip.value, mas_along(strip, i), most);
    }
    return amounts;
}

cJSON *mas_by_year_and_age(const double *values, size_t years, size_t ages)
{
    return mas_parameter_document((mas_shape){{"age", "year"}, .lengths = {ages, years}}, values);
}

cJSON *mas_rdat_schedule(mas_rdat *file, const mas_rdat_value *value, double most)
{
    return mas_by_year_and_age(mas_rdat_amounts(file, (mas_strip){value, 0, 1}, value->count, most),
                               value->rank == 2 ? value->dim[0] : 1, value->dim[value->rank - 1]);
}

cJSON *mas_empirical(cJSON *at_age)
{
    cJSON *block = cJSON_CreateObject();
    cJSON_AddStringToObject(block, "model", "empirical");
    cJSON_AddItemToObject(block, "at_age", at_age);
    return block;
}

cJSON *mas_stock_document(const char *title, mas_span years, mas_span ages, cJSON **population)
{
    static const char *const sexes[] = {"pooled"};
    cJSON *document = cJSON_CreateObject();
    cJSON_AddNumberToObject(document, "masref", 1);
    cJSON_AddStringToObject(document, "title", title);
    cJSON *block = cJSON_AddObjectToObject(document, "ages");
    cJSON_AddNumberToObject(block, "first", ages.first);
    cJSON_AddNumberToObject(block, "plus", ages.last);
    block = cJSON_AddObjectToObject(document, "years");
    cJSON_AddNumberToObject(block, "first", years.first);
    cJSON_AddNumberToObject(block, "last", years.last);
    cJSON_AddItemToObject(document, "sexes", cJSON_CreateStringArray(sexes, 1));
    *population = cJSON_CreateObject();
    cJSON_AddStringToObject(*population, "name", "stock");
    cJSON_AddItemToArray(cJSON_AddArrayToObject(document, "populations"), *population);
    return document;
}

cJSON *mas_add_gear(cJSON *document, const char *list, const char *name, cJSON *selectivity)
{
    cJSON *gears = cJSON_GetObjectItemCaseSensitive(document, list);
    cJSON *gear = cJSON_CreateObject();
    cJSON_AddStringToObject(gear, "name", name);
    cJSON_AddItemToObject(gear, "selectivity", mas_empirical(selectivity));
    cJSON_AddItemToArray(gears != NULL ? gears : cJSON_AddArrayToObject(document, list), gear);
    return gear;
}

static bool is_known(const mas_rdat_value *value)
{
    bool known = value->reason != NULL;
    for (size_t i = 0; i < value->count && !known; i++) {
        known = value->kind == MAS_RDAT_LIST
                    ? is_known(value->items[i])
                    : value->kind == MAS_RDAT_TEXTS || value->uses[i] == MAS_RDAT_INPUT ||
                          value->uses[i] == MAS_RDAT_CHECKED;
    }
    return known;
}

void mas_name_unknown_sections(mas_rdat *file)
{
    for (size_t i = 0; i < file->root->count; i++) {
        const mas_rdat_value *section = file->root->items[i];
        char path[MAS_PLACE_SIZE];
        if (section->count > 0 && !is_known(section)) {
            mas_leave_out(file->reading, "the section %s (line %u)", mas_rdat_path(section, path),
                          section->line);
        }
    }
}

void mas_survivorship(const mas_figure *z, size_t ages, mas_figure *fish)
{
    fish[0] = exact(1.0);
    for (size_t age = 1; age < ages; age++) {
        fish[age] = product(fish[age - 1], decay(z[age - 1]));
    }
    fish[ages - 1] = quotient(fish[ages - 1], difference(exact(1.0), decay(z[ages - 1])));
}

mas_figure mas_spawners_per_recruit(const mas_figure *z, size_t ages, const mas_figure *fecundity,
                                    mas_figure time)
{
    mas_figure fish[MAS_RDAT_MOST_AGES];
    mas_figure total = exact(0.0);
    mas_survivorship(z, ages, fish);
    for (size_t age = 0; age < ages; age++) {
        total =
            sum(total, product(product(fish[age], decay(product(time, z[age]))), fecundity[age]));
    }
    return total;
}
