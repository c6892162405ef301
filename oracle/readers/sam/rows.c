/* What SAM computed from its estimates. It stores logs, and the rows are what those stand for. */
#include <stdio.h>

#include "readers/sam/sam.h"

static void add_row(mas_program_rows *rows, const char *quantity, unsigned axes, mas_cell at,
                    const char *item, const mas_rdat_value *logs, size_t position)
{
    if (position < logs->count) {
        mas_program_row(rows, quantity, axes, at, item,
                        exp(mas_rdat_take(logs, position, MAS_RDAT_CHECKED)),
                        logs->lines[position]);
    }
}

/* Without them a year's catch or landings in weight may not be a number. */
static bool has_weights(const sam_fit *fit, size_t year)
{
    double total = 0.0;
    for (const sam_gear *fleet = fit->gears; fleet < fit->gears + fit->fleets; fleet++) {
        for (size_t cell = year * fit->ages; cell < (year + 1) * fit->ages; cell++) {
            total += fleet->weight[cell] + fleet->landed_share[cell] + fleet->landed_weight[cell];
        }
    }
    return !isnan(total);
}

static void add_series(const sam_fit *fit, mas_program_rows *rows, const mas_rdat_value *values)
{
    static const struct {
        const char *name, *quantity;
        bool needed;
    } series[] = {{"logssb", "spawning_biomass", true},
                  {"logtsb", "biomass", false},
                  {"logfbar", "mean_f", true},
                  {"logCatch", "catch_biomass", false},
                  {"logLand", "landed_biomass", false}};
    for (size_t i = 0; i < sizeof series / sizeof *series; i++) {
        size_t start = 0;
        size_t count = mas_fit_span_named(values, series[i].name, &start);
        if (series[i].needed && values->count > 0 && count != fit->years) {
            mas_rdat_fail(fit->file, values, SIZE_MAX, "found %zu values named %s; expected %zu",
                          count, series[i].name, fit->years);
        }
        for (size_t year = 0; year < count && year < fit->years; year++) {
            if (series[i].needed || has_weights(fit, year) ||
                !isnan(mas_rdat_at(values, start + year))) {
                add_row(rows, series[i].quantity, MAS_BY_YEAR, (mas_cell){.year = year}, NULL,
                        values, start + year);
            }
        }
    }
}

/* The values of a name repeat `count` estimates, which lie `stride` apart from `first` on. */
static void add_repeats(sam_fit *fit, mas_program_rows *rows, const mas_rdat_value *values,
                        const char *name, const mas_rdat_value *estimates, size_t first,
                        size_t stride, size_t count)
{
    mas_pool *pool = &fit->file->reading->pool;
    size_t start = 0;
    if (mas_fit_span_named(values, name, &start) != count) {
        return;
    }
    for (size_t i = 0; i < count && mas_rdat_has(estimates, first + i * stride); i++) {
        char item[MAS_PLACE_SIZE];
        snprintf(item, sizeof item, "%s[%zu]", name, i + 1);
        sam_repeat *repeat = mas_pool_take(pool, 1, sizeof *repeat);
        if (repeat != NULL) {
            double value = exp(mas_rdat_take(estimates, first + i * stride, MAS_RDAT_INPUT));
            *repeat = (sam_repeat){mas_pool_text(pool, item), value, fit->repeats};
            fit->repeats = repeat;
            add_row(rows, "repeated_estimate", 0, (mas_cell){0}, item, values, start + i);
        }
    }
}

static void add_estimates(sam_fit *fit, mas_program_rows *rows, const mas_rdat_value *values)
{
    static const char *const of_curve[] = {"rec_loga", "rec_logb", "rec_pars"};
    mas_rdat *file = fit->file;
    const mas_rdat_value *n = mas_rdat_find(file, "pl$logN");
    const mas_rdat_value *f = mas_rdat_find(file, "pl$logF");
    if (file->status != MAS_OK) {
        return;
    }
    size_t states = f->dim[0];
    add_repeats(fit, rows, values, "logR", n, 0, fit->ages, fit->years);
    add_repeats(fit, rows, values, "logLagR", n, 1, fit->ages, fit->years);
    add_repeats(fit, rows, values, "lastLogN", n, n->count - fit->ages, 1, fit->ages);
    add_repeats(fit, rows, values, "lastLogF", f, f->count - states, 1, states);
    if (fit->years > 1) {
        add_repeats(fit, rows, values, "beforeLastLogN", n, n->count - 2 * fit->ages, 1, fit->ages);
        add_repeats(fit, rows, values, "beforeLastLogF", f, f->count - 2 * states, 1, states);
    }
    for (size_t i = 0; i < sizeof of_curve / sizeof *of_curve && !isnan(fit->alpha); i++) {
        const mas_rdat_value *estimates =
            mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "pl$%s", of_curve[i]);
        add_repeats(fit, rows, mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "sdrep$par.fixed"),
                    of_curve[i], estimates, 0, 1, estimates->count);
    }
}

/* A row of data$aux has the year, fleet and age of an observation. */
static void add_predictions(const sam_fit *fit, mas_program_rows *rows)
{
    mas_rdat *file = fit->file;
    const mas_rdat_value *logs = mas_rdat_array(file, MAS_DIM(MAS_RDAT_ANY), "data$logobs");
    const mas_rdat_value *aux =
        mas_rdat_array(file, MAS_DIM(logs->count, MAS_RDAT_ANY), "data$aux");
    const mas_rdat_value *predictions =
        mas_rdat_optional(file, MAS_DIM(logs->count), "rep$predObs");
    if (predictions->count == 0) {
        mas_leave_out(file->reading,
                      "the predicted observations, since the fit has no rep$predObs");
    }
    for (size_t i = 0; i < predictions->count && file->status == MAS_OK; i++) {
        int number = mas_rdat_whole_at(file, 1, (int)fit->sam_fleets, aux, MAS_AT(aux, i, 1)) - 1;
        mas_cell at = {0};
        while (at.fleet < fit->gear_count && fit->gears[at.fleet].number != (size_t)number) {
            at.fleet++;
        }
        if (at.fleet == fit->gear_count) {
            continue;
        }
        const sam_gear *gear = &fit->gears[at.fleet];
        bool has_ages = gear->type != SAM_STOCK_INDEX;
        int last_year = fit->first_year + (int)fit->years - 1;
        int last_age = fit->first_age + (int)fit->ages - 1;
        at.year =
            (size_t)(mas_rdat_whole_at(file, fit->first_year, last_year, aux, i) - fit->first_year);
        if (has_ages) {
            at.age =
                (size_t)(mas_rdat_whole_at(file, fit->first_age, last_age, aux, MAS_AT(aux, i, 2)) -
                         fit->first_age);
        }
        size_t cell = sam_cell(fit, at);
        if (!isnan(gear->predicted[cell])) {
            mas_rdat_fail(file, aux, i,
                          "row %zu repeats an earlier one; expected each year, fleet "
                          "and age once",
                          i + 1);
        }
        gear->observed[cell] = exp(mas_rdat_at(logs, i));
        gear->predicted[cell] = exp(mas_rdat_at(predictions, i));
        const char *quantity = !has_ages                       ? "stock_index"
                               : gear->type == SAM_SURVEY      ? "survey_numbers"
                               : isnan(fit->catch_scale[cell]) ? "catch_numbers"
                                                               : "scaled_catch_numbers";
        add_row(rows, quantity, MAS_BY_FLEET | MAS_BY_YEAR | (has_ages ? MAS_BY_AGE : 0), at, NULL,
                predictions, i);
    }
}

/* The diagonal of each fleet's covariance of log observations, where it has one for every age. */
static void add_variances(const sam_fit *fit, mas_program_rows *rows)
{
    mas_rdat *file = fit->file;
    const mas_rdat_value *firsts = mas_rdat_find(file, "data$minAgePerFleet");
    const mas_rdat_value *lasts = mas_rdat_find(file, "data$maxAgePerFleet");
    for (size_t fleet = 0; fleet < fit->gear_count; fleet++) {
        const sam_gear *gear = &fit->gears[fleet];
        const mas_rdat_value *matrix = mas_rdat_find(file, "rep$obsCov[[%zu]]", gear->number + 1);
        double first = mas_rdat_at(firsts, gear->number) - fit->first_age;
        double count = mas_rdat_at(lasts, gear->number) - mas_rdat_at(firsts, gear->number) + 1.0;
        if (matrix == NULL || gear->type == SAM_STOCK_INDEX || !(first >= 0.0) ||
            count != (double)matrix->dim[0] || first + count > (double)fit->ages) {
            continue;
        }
        for (size_t i = 0; i < matrix->dim[0]; i++) {
            mas_cell at = {.fleet = fleet, .age = (size_t)first + i};
            if (!isnan(gear->sd[at.age])) {
                mas_rdat_row(file, rows, "observation_variance", MAS_BY_FLEET | MAS_BY_AGE, at,
                             NULL, matrix, MAS_AT(matrix, i, i));
            }
        }
    }
}

void mas_sam_rows(sam_fit *fit)
{
    mas_rdat *file = fit->file;
    const mas_rdat_value *values = mas_rdat_optional(file, MAS_DIM(MAS_RDAT_ANY), "sdrep$value");
    if (values->count == 0) {
        mas_leave_out(
            file->reading,
            "SAM's spawning biomass, F and catch by year, since the fit has no sdrep$value");
    }
    mas_program_rows rows;
    mas_program_rows_open(&rows, file->reading->model, &file->reading->table, 0);
    add_predictions(fit, &rows);
    add_series(fit, &rows, values);
    add_estimates(fit, &rows, values);
    add_variances(fit, &rows);
    mas_rdat_close_rows(file, &rows);
}
