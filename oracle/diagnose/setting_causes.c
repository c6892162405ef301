/* Known mistakes that amount to other settings in the case. */
#include <float.h>

#include "diagnose/diagnose.h"

/* The published rule first looks at iterate 3. */
static void stop_at_once(mas_case *model)
{
    model->equilibrium = (mas_equilibrium_settings){MAS_METHOD_ITERATE, DBL_MAX, 3};
}

static void set_rescaling(mas_case *model, bool rescale)
{
    for (size_t gear = 0; gear < mas_gear_count(model); gear++) {
        (gear < model->fleet_count ? &model->fleets[gear]
                                   : &model->surveys[gear - model->fleet_count])
            ->selectivity.rescale = rescale;
    }
}

static void rescale(mas_case *model)
{
    set_rescaling(model, true);
}

static void do_not_rescale(mas_case *model)
{
    set_rescaling(model, false);
}

static void as_designed(mas_case *model)
{
    model->conventions = MAS_CONVENTIONS_DESIGN;
}

static void as_in_2018(mas_case *model)
{
    model->conventions = model->season_count == 1 ? MAS_CONVENTIONS_R2018 : model->conventions;
}

static void as_in_2021(mas_case *model)
{
    model->conventions = model->season_count == 1 ? MAS_CONVENTIONS_R2021 : model->conventions;
}

static void spawn_at_start(mas_case *model)
{
    static double start = 0.0;
    for (size_t population = 0; population < model->population_count; population++) {
        model->populations[population].spawning_time = (mas_parameter){&start, .count = 1};
    }
}

static void survey_at_start(mas_case *model)
{
    static double start = 0.0;
    for (size_t survey = 0; survey < model->survey_count; survey++) {
        model->surveys[survey].time = (mas_parameter){&start, .count = 1};
    }
}

static void without_plus_mean(mas_case *model)
{
    model->plus_group.given = false;
}

static void correct_recruits(mas_case *model)
{
    for (size_t population = 0; population < model->population_count; population++) {
        model->populations[population].recruitment.bias_correction = true;
    }
}

static void switch_lognormal(mas_case *model)
{
    for (size_t i = 0; i < model->observations.component_count; i++) {
        mas_component *component = &model->observations.components[i];
        component->bias_correction = !component->bias_correction;
    }
}

static void switch_deviation_terms(mas_case *model)
{
    mas_observation_settings *settings = &model->observations;
    settings->recruitment_deviations.as_printed = !settings->recruitment_deviations.as_printed;
    settings->initial_deviations.as_printed = !settings->initial_deviations.as_printed;
}

static void switch_constants(mas_case *model)
{
    model->observations.full_densities = !model->observations.full_densities;
}

static void grid_as_in_2021(mas_case *model)
{
    model->reference_points.as_r2021_grid = true;
}

const mas_cause mas_setting_causes[] = {
    {"false_convergence", MAS_CHECK_INITIAL_STATE,
     "the equilibria stop at iterate 3, as the published rule can before spawning biomass has "
     "begun to change",
     .edit = stop_at_once},
    {"selectivity_rescaled", MAS_CHECKS, "selectivity is divided by its largest value",
     .edit = rescale},
    {"selectivity_not_rescaled", MAS_CHECKS, "selectivity is not divided by its largest value",
     .edit = do_not_rescale},
    {"other_conventions", MAS_CHECKS, "the conventions are `design`", .edit = as_designed},
    {"other_conventions", MAS_CHECKS, "the conventions are the 2018 R program's (`r2018`)",
     .edit = as_in_2018},
    {"other_conventions", MAS_CHECKS, "the conventions are the 2021 R program's (`r2021`)",
     .edit = as_in_2021},
    {"spawning_time_ignored", MAS_CHECK_SPAWNING_BIOMASS, "fish spawn at the start of the year",
     .edit = spawn_at_start},
    {"survey_time_ignored", MAS_CHECK_SURVEY, "surveys are taken at the start of the year",
     .edit = survey_at_start},
    {"plus_group_mean_ignored", MAS_CHECK_SIZE,
     "the plus group has the size of its first age, not the mean over its ages",
     .edit = without_plus_mean},
    {"bias_correction_unwanted", MAS_CHECK_RECRUITMENT,
     "σ²/2 is taken off the recruitment deviations, which the case does not ask for",
     .edit = correct_recruits},
    {"lognormal_mean_or_median", MAS_CHECK_LIKELIHOOD,
     "the lognormal has the other of SDD eq. 69 (the prediction is the mean) and 70 (the median)",
     .edit = switch_lognormal},
    {"deviation_penalty_centre", MAS_CHECK_LIKELIHOOD,
     "the deviations' penalty has the other of its two centres, 0 and −σ²/2 (SDD eq. 65, 66)",
     .edit = switch_deviation_terms},
    {"density_constants", MAS_CHECK_LIKELIHOOD,
     "the densities' constants are kept where the case drops them, or the reverse",
     .edit = switch_constants},
    {"plus_group_size_fixed", MAS_CHECK_REFERENCE_POINTS,
     "each cell of the grid is iterated with the initial equilibrium's plus-group weight",
     .edit = grid_as_in_2021},
    {.name = NULL}};
