/* The checks of a model as rows. A result that does not exist has no row. */
#include <stdio.h>

#include "fitting/model_checks/refit.h"

/* The row's item is "LABEL: NAME", or whichever of the two is not NULL. */
static void add_named(mas_table *table, const char *quantity, mas_key key, const char *label,
                      const char *name, double value)
{
    char item[2 * MAS_MESSAGE_SIZE];
    snprintf(item, sizeof item, "%s%s%s", label != NULL ? label : "",
             label != NULL && name != NULL ? ": " : "", name != NULL ? name : "");
    key.item = item;
    mas_table_add_finite(table, quantity, key, value);
}

/* Where an estimate belongs. Its item is the name of its parameter, or of its trend's quantity. */
static mas_key key_of(const mas_model_checks *checks, size_t position, char year[MAS_LABEL_SIZE])
{
    if (position < checks->estimation->count) {
        return (mas_key){.item = checks->estimation->parameters[position].name};
    }
    position -= checks->estimation->count;
    const mas_trend *trend = &checks->trends[position / checks->year_count];
    return (mas_key){.population = trend->population,
                     .area = trend->area,
                     .year = mas_axis_label(checks->problem->model, MAS_YEAR,
                                            position % checks->year_count, year),
                     .item = trend->quantity};
}

/* The full fit's trends go under their own names, so that `ensemble` can average them. */
static void write_full_fit(const mas_model_checks *checks, mas_table *table)
{
    for (size_t i = checks->estimation->count; i < checks->estimate_count; i++) {
        char year[MAS_LABEL_SIZE];
        mas_key key = key_of(checks, i, year);
        const mas_trend *trend = &checks->trends[(i - checks->fit.count) / checks->year_count];
        if (trend->kind == MAS_TREND_SPAWNING_BIOMASS) {
            key.sex = checks->problem->model->sexes[MAS_FEMALE];
        }
        add_named(table, trend->quantity, key, NULL, NULL, checks->base.estimates[i]);
        add_named(table, trend->quantity, key, NULL, "se", checks->standard_errors[i]);
    }
}

/* The estimates of a fit that failed are left out, lest they be taken for results. */
static void write_refit(const mas_model_checks *checks, const mas_refit *refit, mas_table *table)
{
    const char *label = refit->label;
    mas_table_add_finite(table, "refit_converged", (mas_key){.item = label}, refit->converged);
    mas_table_add_finite(table, "refit_objective", (mas_key){.item = label}, refit->objective);
    if (!refit->converged && refit != checks->better) {
        return;
    }
    for (size_t i = 0; i < checks->part_count; i++) {
        const char *name = checks->part_names[i];
        add_named(table, "refit_objective", (mas_key){0}, label, name, refit->parts[i]);
        if (refit->multipliers != NULL) {
            add_named(table, "sample_size_multiplier", (mas_key){0}, label, name,
                      refit->multipliers[i]);
        }
    }
    for (size_t i = 0; i < checks->estimate_count; i++) {
        char year[MAS_LABEL_SIZE];
        mas_key key = key_of(checks, i, year);
        add_named(table, "refit_estimate", key, label, key.item, refit->estimates[i]);
    }
}

static void write_predictions(const mas_model_checks *checks, mas_model_check check,
                              const char *quantity, mas_table *table)
{
    const mas_refits *refits = &checks->of[check];
    for (size_t i = 0; i < refits->prediction_count; i++) {
        const mas_prediction *prediction = &refits->predictions[i];
        mas_key key = mas_row_key(&checks->problem->observations->table, prediction->row);
        add_named(table, quantity, key, checks->part_names[prediction->part],
                  *key.item != '\0' ? key.item : NULL, prediction->refitted);
    }
}

static void write_jitter_and_profile(const mas_model_checks *checks, mas_table *table)
{
    const mas_refits *starts = &checks->of[MAS_JITTER];
    if (starts->made) {
        mas_table_add_finite(table, "jitter_starts", (mas_key){.item = "same"},
                             (double)checks->same_starts);
        mas_table_add_finite(table, "jitter_starts", (mas_key){.item = "higher"},
                             (double)checks->worse_starts);
        mas_table_add_finite(table, "jitter_starts", (mas_key){.item = "lower"},
                             (double)checks->better_starts);
    }
    const mas_refits *points = &checks->of[MAS_PROFILE];
    for (size_t i = 0; i < points->count; i++) {
        mas_table_add_finite(table, "profile_value", (mas_key){.item = points->refits[i].label},
                             points->refits[i].setting);
    }
    mas_table_add_finite(table, "profile_limit", (mas_key){.item = "lower"}, checks->profile_lower);
    mas_table_add_finite(table, "profile_limit", (mas_key){.item = "upper"}, checks->profile_upper);
}

static void write_cross_validation(const mas_model_checks *checks, mas_table *table)
{
    const mas_refits *folds = &checks->of[MAS_CROSS_VALIDATION];
    mas_table_add_finite(table, "cv_score", (mas_key){0}, checks->cv_score);
    for (size_t i = 0; i < folds->count; i++) {
        char year[MAS_LABEL_SIZE];
        snprintf(year, sizeof year, "%d", (int)folds->refits[i].setting);
        mas_table_add_finite(table, "cv_year_score", (mas_key){.year = year},
                             folds->refits[i].score);
        mas_table_add_finite(table, "cv_log_density", (mas_key){.year = year},
                             folds->refits[i].log_density);
    }
    write_predictions(checks, MAS_CROSS_VALIDATION, "cv_predicted", table);
}

static void write_findings(const mas_model_checks *checks, mas_table *table)
{
    write_jitter_and_profile(checks, table);
    for (size_t i = 0; i < checks->trend_count; i++) {
        const mas_trend *trend = &checks->trends[i];
        mas_table_add_finite(table, "retrospective_rho",
                             (mas_key){.population = trend->population,
                                       .area = trend->area,
                                       .item = trend->quantity},
                             trend->rho);
    }
    write_predictions(checks, MAS_PRODUCTION_MODEL, "production_model_predicted", table);
    write_cross_validation(checks, table);
    const mas_refits *rounds = &checks->of[MAS_REWEIGHTING];
    for (size_t i = 0; i < checks->part_count && checks->weights_settled; i++) {
        mas_table_add_finite(table, "sample_size_multiplier",
                             (mas_key){.item = checks->part_names[i]},
                             rounds->refits[rounds->count - 1].multipliers[i]);
    }
    for (size_t i = 0; i < checks->estimate_count && checks->recovery != NULL; i++) {
        char year[MAS_LABEL_SIZE];
        mas_key key = key_of(checks, i, year);
        mas_table_add_finite(table, "self_test_bias", key, checks->recovery[i].bias);
        mas_table_add_finite(table, "self_test_bias_se", key, checks->recovery[i].bias_se);
        mas_table_add_finite(table, "self_test_relative_error", key,
                             checks->recovery[i].median_relative_error);
        mas_table_add_finite(table, "self_test_coverage", key, checks->recovery[i].coverage);
    }
}

mas_status mas_model_checks_table(const mas_model_checks *checks, mas_table *table,
                                  mas_messages *messages)
{
    for (mas_model_check check = 0; check < MAS_MODEL_CHECKS; check++) {
        if (checks->of[check].made) {
            mas_key key = {.item = mas_model_check_name(check)};
            mas_table_add_finite(table, "refits", key, (double)checks->of[check].count);
            mas_table_add_finite(table, "refits_failed", key, (double)checks->of[check].failed);
        }
    }
    write_findings(checks, table);
    write_full_fit(checks, table);
    write_refit(checks, &checks->base, table);
    for (const mas_refits *of = checks->of; of < checks->of + MAS_MODEL_CHECKS; of++) {
        for (size_t i = 0; i < of->count; i++) {
            write_refit(checks, &of->refits[i], table);
        }
    }
    return mas_objective_table(checks->problem->objective, table, messages);
}
