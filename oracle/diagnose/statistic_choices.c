/* Choices about the objective and the reference points. */
#include <string.h>

#include "diagnose/choices.h"

static bool is_lognormal(const mas_offers *offers)
{
    return offers->component != NULL && offers->component->likelihood == MAS_LIKELIHOOD_LOGNORMAL;
}

static void cv_as_sd(mas_offers *offers)
{
    if (!isnan(offers->component->cv)) {
        mas_set_number(offers, "sd", offers->component->cv);
        mas_set_field(offers, "cv", NULL);
    }
}

static void sd_as_cv(mas_offers *offers)
{
    if (!isnan(offers->component->sd)) {
        mas_set_number(offers, "cv", offers->component->sd);
        mas_set_field(offers, "sd", NULL);
    }
}

static bool has_two_centres(const mas_offers *offers)
{
    return offers->term != NULL && offers->term != &offers->model->observations.survival_deviations;
}

static const char *truth(bool value)
{
    return value ? "true" : "false";
}

static bool flag_of(mas_constants constants, size_t offset)
{
    return ((const char *)&constants)[offset];
}

/* `variant` is the flag's offset. A block of constants overrides `full_densities`, so a new one
 * starts with what that keeps. */
static void set_constant(mas_offers *offers)
{
    const mas_choice *choice = offers->choice;
    const mas_component *component = offers->component;
    mas_constants used =
        mas_constants_of(component != NULL ? component->likelihood : MAS_LIKELIHOOD_NORMAL);
    mas_constants kept =
        mas_constants_kept(&offers->model->observations,
                           component != NULL ? component->constants : offers->term->constants);
    if (!flag_of(used, (size_t)choice->variant) ||
        strcmp(truth(flag_of(kept, (size_t)choice->variant)), choice->value) == 0) {
        return;
    }
    if (!kept.given && offers->model->observations.full_densities) {
        mas_spell_out(offers, "constants",
                      used.coefficient    ? "{\"coefficient\": true}"
                      : used.log_observed ? "{\"two_pi\": true, \"log_observed\": true}"
                                          : "{\"two_pi\": true}");
    }
    mas_set_field(offers, choice->key, choice->value);
}

static bool has_areas(const mas_offers *offers)
{
    return offers->model->area_count > 1;
}

static bool has_mean_ages(const mas_offers *offers)
{
    return offers->model->reference_points.mean_f_ages.given;
}

/* A measure means another thing over all areas than in each, so the two are also tried as one. */
enum {
    AND_AS_FISHED = 1
};

static bool set_pattern(mas_offers *offers)
{
    if (offers->choice->variant != AND_AS_FISHED) {
        return true;
    }
    bool is_new =
        has_areas(offers) && offers->model->reference_points.f_pattern != MAS_PATTERN_AS_FISHED;
    if (is_new) {
        mas_set_field(offers, "reference_points/f_pattern", "\"as_fished\"");
    }
    return is_new;
}

static void measure_as_fished(mas_offers *offers)
{
    if (set_pattern(offers)) {
        mas_set_field(offers, "reference_points/f_measure", offers->choice->value);
    }
}

/* The females' F at an age in the last year, as a share of the fleets' F added up. */
static double relative_f(mas_auditor *audit, size_t age)
{
    const mas_case *model = mas_model(audit);
    mas_cell at = {.age = age, .year = mas_history_length(model) - 1};
    double at_age = 0.0;
    double summed = 0.0;
    do {
        if (mas_applies(audit, MAS_TERM_F, at)) {
            double f = mas_right(audit, MAS_TERM_F, at).value;
            at_age += f * mas_lethal_selectivity(audit, at).value;
            summed += f;
        }
    } while (mas_next_cell(model, MAS_PER_PLACE | MAS_BY_FLEET | MAS_BY_SEASON, &at));
    return at_age / summed;
}

/* The ages act only through the mean of that share over them, which is what is solved for. */
static void mean_over_some_ages(mas_offers *offers)
{
    const mas_case *model = offers->model;
    double *shares = has_mean_ages(offers) || offers->audit->plain.start == NULL
                         ? NULL
                         : mas_pool_doubles(&offers->audit->pool, model->age_count);
    double nearest = INFINITY;
    size_t ages[2] = {0};
    for (size_t last = 0; last < model->age_count && shares != NULL; last++) {
        shares[last] = relative_f(offers->audit, last);
        double total = shares[last];
        for (size_t first = last; first-- > 0;) {
            total += shares[first];
            double mean = total / (double)(last - first + 1);
            if (fabs(mean - offers->number) < fabs(nearest - offers->number)) {
                nearest = mean;
                ages[0] = first;
                ages[1] = last;
            }
        }
    }
    if (isfinite(nearest) && set_pattern(offers)) {
        offers->number = nearest;
        mas_set_field(offers, "reference_points/f_measure", "\"mean\"");
        mas_set_field(offers, "reference_points/mean_f_ages",
                      mas_pool_words(&offers->audit->pool, "{\"first\": %d, \"last\": %d}",
                                     model->ages.first + (int)ages[0],
                                     model->ages.first + (int)ages[1]));
    }
}

#define CONSTANT(flag, kept, words)                                                                \
    {                                                                                              \
        "density_constants", MAS_CHECK_LIKELIHOOD, words, MAS_IN_TERMS, "constants/" #flag, kept,  \
            .offer = set_constant, .variant = offsetof(mas_constants, flag)                        \
    }
#define CONSTANTS(flag, term)                                                                      \
    CONSTANT(flag, "true", "the density keeps " term),                                             \
        CONSTANT(flag, "false", "the density leaves out " term)
#define POINTS(name, field, which, usual, when, words)                                             \
    {                                                                                              \
        name, MAS_CHECK_REFERENCE_POINTS, words, MAS_IN_CASE, "reference_points/" field,           \
            "\"" which "\"", "\"" usual "\"", .applies = (when)                                    \
    }

static const char mean_words[] = "F is stated as the mean of F at age over some ages";
static const char fished_mean_words[] =
    "F keeps its pattern over the areas, and is stated as the mean of F at age over some ages";

const mas_choice mas_statistic_choices[] = {
    {"lognormal_mean_or_median", MAS_CHECK_LIKELIHOOD,
     "the prediction is the lognormal's median (SDD eq. 70), not its mean", MAS_IN_TERMS,
     "bias_correction", "false", "true", .applies = is_lognormal},
    {"lognormal_mean_or_median", MAS_CHECK_LIKELIHOOD,
     "the prediction is the lognormal's mean (SDD eq. 69), not its median", MAS_IN_TERMS,
     "bias_correction", "true", "true", .applies = is_lognormal},
    {"cv_as_sd", MAS_CHECK_LIKELIHOOD, "the lognormal's σ is the CV itself, not √log(1 + CV²)",
     MAS_IN_TERMS, .applies = is_lognormal, .offer = cv_as_sd},
    {"sd_as_cv", MAS_CHECK_LIKELIHOOD, "the lognormal's `sd` is a CV, from which σ = √log(1 + CV²)",
     MAS_IN_TERMS, .applies = is_lognormal, .offer = sd_as_cv},
    {"deviation_penalty_centre", MAS_CHECK_LIKELIHOOD,
     "the deviations' penalty is centred on −σ²/2 (as SDD eq. 65 and 66 are printed)", MAS_IN_TERMS,
     "as_printed", "true", "false", .applies = has_two_centres},
    {"deviation_penalty_centre", MAS_CHECK_LIKELIHOOD, "the deviations' penalty is centred on 0",
     MAS_IN_TERMS, "as_printed", "false", "false", .applies = has_two_centres},
    {"density_constants", MAS_CHECK_LIKELIHOOD, "the densities keep all their constants",
     MAS_IN_CASE, "observations/full_densities", "true", .absent = "false"},
    {"density_constants", MAS_CHECK_LIKELIHOOD,
     "the densities drop the constants that the SDD drops", MAS_IN_CASE,
     "observations/full_densities", "false", .absent = "false"},
    CONSTANTS(two_pi, "½ log 2π"),
    CONSTANTS(log_sigma, "log σ"),
    CONSTANTS(log_observed, "the log of the observation"),
    CONSTANTS(coefficient, "the multinomial coefficient"),
    POINTS("f_pattern", "f_pattern", "as_fished", "same_in_every_area", has_areas,
           "F keeps its pattern over the areas"),
    POINTS("f_pattern", "f_pattern", "same_in_every_area", "same_in_every_area", NULL,
           "every area has the same F"),
    POINTS("f_measure", "f_measure", "apical", "summed", NULL,
           "F is stated as the largest F at age"),
    POINTS("f_measure", "f_measure", "summed", "summed", NULL,
           "F is stated as the fleets' fully selected F added up"),
    POINTS("f_measure", "f_measure", "mean", "summed", has_mean_ages, mean_words),
    {"f_measure", MAS_CHECK_REFERENCE_POINTS, mean_words, MAS_IN_CASE, .offer = mean_over_some_ages,
     .low = 0.2, .high = 1.0},
    {"f_pattern", MAS_CHECK_REFERENCE_POINTS,
     "F keeps its pattern over the areas, and is stated as the largest F at age", MAS_IN_CASE,
     .value = "\"apical\"", .offer = measure_as_fished, .variant = AND_AS_FISHED},
    {"f_pattern", MAS_CHECK_REFERENCE_POINTS, fished_mean_words, MAS_IN_CASE, .value = "\"mean\"",
     .applies = has_mean_ages, .offer = measure_as_fished, .variant = AND_AS_FISHED},
    {"f_pattern", MAS_CHECK_REFERENCE_POINTS, fished_mean_words, MAS_IN_CASE,
     .offer = mean_over_some_ages, .variant = AND_AS_FISHED, .low = 0.2, .high = 1.0},
    {"plus_group_size_fixed", MAS_CHECK_REFERENCE_POINTS,
     "each cell of the grid is iterated with the initial equilibrium's plus-group weight",
     MAS_IN_CASE, "reference_points/as_r2021_grid", "true", .absent = "false"},
    {.name = NULL}};
