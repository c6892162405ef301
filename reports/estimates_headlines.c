/* The results of a fit that a reader wants first. */
#include <math.h>

#include "masreports/estimates.h"
#include "pages/pages.h"

size_t mas_fit_headlines(const mas_run *run, const mas_table *table,
                         mas_headline headlines[MAS_MOST_HEADLINES])
{
    const mas_case *model = run->model;
    const unsigned everywhere = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEASON;
    const char *spawners = model->sexes[MAS_FEMALE];
    mas_cell last = {.year = model->year_count - 1};
    char label[MAS_LABEL_SIZE];
    const char *year = mas_axis_label(model, MAS_YEAR, last.year, label);
    const struct {
        const char *quantity;
        mas_key key;
        unsigned summed; /* 0 for a row of the table */
    } wanted[] = {{"unfished_spawning_biomass", {.sex = spawners}, everywhere},
                  {"spawning_biomass", {.sex = spawners, .year = year}, everywhere},
                  {"recruits", {.year = year}, everywhere | MAS_BY_SEX},
                  {"f_msy", {0}, 0},
                  {"msy", {0}, 0},
                  {"spawning_biomass_msy", {0}, 0},
                  {"relative_f", {.year = year}, 0},
                  {"relative_spawning_biomass", {.year = year}, 0},
                  {"aic", {0}, 0},
                  {"aicc", {0}, 0},
                  {"bic", {0}, 0}};
    size_t count = 0;
    for (size_t i = 0; i < sizeof wanted / sizeof *wanted; i++) {
        const char *quantity = wanted[i].quantity;
        mas_key key = wanted[i].key;
        mas_headline *line = &headlines[count];
        bool by_sex = key.sex != NULL && model->sex_count > 1;
        snprintf(line->name, sizeof line->name, "%s%s%s%s%s", quantity, by_sex ? ", " : "",
                 by_sex ? key.sex : "", key.year != NULL ? ", " : "", key.year != NULL ? year : "");
        line->value = wanted[i].summed == 0 ? mas_table_value(table, quantity, key)
                                            : mas_result_total(run, mas_result_named(quantity),
                                                               wanted[i].summed, last);
        key.item = "se";
        line->se = mas_table_value(table, quantity, key);
        count += !isnan(line->value);
    }
    return count;
}
