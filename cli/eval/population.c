/* The curves and the habitat graph, for `masref eval`. */
#include <math.h>

#include "eval/functions.h"
#include "masref/curves.h"
#include "masref/habitat.h"

static const mas_range steepness = {0.2, 1.0, .words = "a number from 0.2 to 1"};
static const mas_range ricker_steepness = {0.2, INFINITY, .words = "a number of 0.2 or more"};
static const mas_range curvature = {0.0, INFINITY, .above_low = true, .not_one = true,
                                    .words = "a number above 0 other than 1"};
static const mas_range steps = {0.0, 1000.0, .whole = true, .words = "a whole number up to 1000"};

static mas_status modified_length(const eval_call *call)
{
    const double *x = call->number;
    eval_output(call, "length",
                mas_modified_von_bertalanffy_length(x[0], x[1], x[2], x[3], x[4], x[5]));
    return MAS_OK;
}

static mas_status output_schnute(const eval_call *call, double alpha, double beta)
{
    const double *x = call->number;
    eval_output(call, "length", mas_schnute_length(x[0], x[1], x[2], x[3], x[4], alpha, beta));
    return MAS_OK;
}

static mas_status schnute_length(const eval_call *call)
{
    return output_schnute(call, call->number[5], call->number[6]);
}

static mas_status gompertz_length(const eval_call *call)
{
    return output_schnute(call, call->number[5], 0.0);
}

static mas_status power_length(const eval_call *call)
{
    return output_schnute(call, 0.0, call->number[5]);
}

static mas_status exponential_length(const eval_call *call)
{
    return output_schnute(call, 0.0, 0.0);
}

static mas_status from_modified(const eval_call *call)
{
    const double *x = call->number;
    mas_von_bertalanffy curve = mas_von_bertalanffy_from_modified(x[0], x[1], x[2], x[3], x[4]);
    eval_output(call, "l_inf", curve.l_inf);
    eval_output(call, "k", curve.k);
    eval_output(call, "a0", curve.a0);
    return MAS_OK;
}

static mas_status to_modified(const eval_call *call)
{
    const double *x = call->number;
    mas_modified_von_bertalanffy curve =
        mas_modified_from_von_bertalanffy(x[0], x[1], x[2], x[3], x[4]);
    eval_output(call, "l_min", curve.l_min);
    eval_output(call, "l_max", curve.l_max);
    eval_output(call, "c", curve.c);
    return MAS_OK;
}

/* The first argument is a square matrix, row by row. Gives room for two more. */
static mas_status square(const eval_call *call, size_t *areas, double **room)
{
    *areas = eval_square(call, 0);
    *room = mas_pool_doubles(call->pool, 2 * call->length[0]);
    if (*areas == 0) {
        return MAS_BAD_INPUT;
    }
    return *room == NULL ? mas_out_of_memory(call->messages) : MAS_OK;
}

static mas_status adjacency(const eval_call *call)
{
    size_t areas = 0;
    double *result = NULL;
    mas_status status = square(call, &areas, &result);
    if (status == MAS_OK) {
        mas_adjacency(areas, call->list[0], result);
        eval_output_list(call, "adjacency", result, areas * areas);
    }
    return status;
}

static mas_status path_counts(const eval_call *call)
{
    size_t areas = 0;
    double *paths = NULL;
    mas_status status = square(call, &areas, &paths);
    if (status == MAS_OK) {
        mas_path_counts(areas, call->list[0], (size_t)call->number[1], paths,
                        paths + areas * areas);
        eval_output_list(call, "paths", paths, areas * areas);
    }
    return status;
}

const eval_function eval_population_functions[] = {
    {"von_bertalanffy",
     "length",
     "SDD 22",
     {{.name = "age"},
      {.name = "l_inf", .range = &eval_positive},
      {.name = "k", .range = &eval_positive},
      {.name = "a0"}},
     .of4 = mas_von_bertalanffy_length},
    {"modified_von_bertalanffy",
     "length",
     "SDD 23",
     {{.name = "age"},
      {.name = "a_min"},
      {.name = "a_max"},
      {.name = "l_min", .range = &eval_not_negative},
      {.name = "l_max", .range = &eval_positive},
      {.name = "c", .range = &curvature}},
     .call = modified_length},
    {"schnute",
     "length",
     "SDD 26",
     {{.name = "age"},
      {.name = "a_min"},
      {.name = "a_max"},
      {.name = "l_min", .range = &eval_positive},
      {.name = "l_max", .range = &eval_positive},
      {.name = "alpha"},
      {.name = "beta"}},
     .call = schnute_length},
    {"schnute_gompertz",
     "length",
     "SDD 27",
     {{.name = "age"},
      {.name = "a_min"},
      {.name = "a_max"},
      {.name = "l_min", .range = &eval_positive},
      {.name = "l_max", .range = &eval_positive},
      {.name = "alpha"}},
     .call = gompertz_length},
    {"schnute_power",
     "length",
     "SDD 28",
     {{.name = "age"},
      {.name = "a_min"},
      {.name = "a_max"},
      {.name = "l_min", .range = &eval_positive},
      {.name = "l_max", .range = &eval_positive},
      {.name = "beta"}},
     .call = power_length},
    {"schnute_exponential",
     "length",
     "SDD 29",
     {{.name = "age"},
      {.name = "a_min"},
      {.name = "a_max"},
      {.name = "l_min", .range = &eval_positive},
      {.name = "l_max", .range = &eval_positive}},
     .call = exponential_length},
    {"von_bertalanffy_from_modified",
     "l_inf k a0",
     "SDD 24",
     {{.name = "a_min"},
      {.name = "a_max"},
      {.name = "l_min", .range = &eval_not_negative},
      {.name = "l_max", .range = &eval_positive},
      {.name = "c", .range = &eval_inside_0_and_1}},
     .call = from_modified},
    {"modified_from_von_bertalanffy",
     "l_min l_max c",
     "SDD 24",
     {{.name = "a_min"},
      {.name = "a_max"},
      {.name = "l_inf", .range = &eval_positive},
      {.name = "k", .range = &eval_positive},
      {.name = "a0"}},
     .call = to_modified},
    {"allometric",
     "weight",
     "SDD 32",
     {{.name = "length", .range = &eval_not_negative},
      {.name = "a", .range = &eval_positive},
      {.name = "b", .range = &eval_positive}},
     .of3 = mas_allometric_weight},
    {"density_dependent_weight",
     "weight",
     "SDD 30",
     {{.name = "w_inf", .range = &eval_positive},
      {.name = "gamma", .range = &eval_not_negative},
      {.name = "biomass", .range = &eval_not_negative}},
     .of3 = mas_density_dependent_weight},
    {"interpolated_weight",
     "weight",
     "SDD 3.2.4.1.6",
     {{.name = "earlier", .range = &eval_not_negative},
      {.name = "later", .range = &eval_not_negative},
      {.name = "fraction", .range = &eval_proportion}},
     .of3 = mas_interpolated_weight},
    {"proportional_eggs",
     "eggs",
     "SDD 41",
     {{.name = "weight", .range = &eval_not_negative},
      {.name = "eggs_per_weight", .range = &eval_positive}},
     .of2 = mas_proportional_eggs},
    {"linear_eggs",
     "eggs",
     "SDD 42",
     {{.name = "length", .range = &eval_not_negative}, {.name = "intercept"}, {.name = "slope"}},
     .of3 = mas_linear_eggs},
    {"logistic",
     "proportion",
     "SDD 37, 59",
     {{.name = "age"}, {.name = "a50"}, {.name = "slope", .range = &eval_positive}},
     .of3 = mas_logistic},
    {"logistic_by_a95",
     "proportion",
     "SDD 37, 59, with slope = (a95 - a50)/log 19",
     {{.name = "age"}, {.name = "a50"}, {.name = "a95"}},
     .of3 = mas_logistic_by_a95},
    {"logistic_by_rate",
     "proportion",
     "SDD 37, 59, with slope = 1/rate",
     {{.name = "age"}, {.name = "a50"}, {.name = "rate", .range = &eval_positive}},
     .of3 = mas_logistic_by_rate},
    {"thompson",
     "proportion",
     "SDD 60",
     {{.name = "age"},
      {.name = "a50"},
      {.name = "slope", .range = &eval_positive},
      {.name = "shape", .range = &eval_inside_0_and_1}},
     .of4 = mas_thompson},
    {"double_logistic",
     "proportion",
     "SDD 61",
     {{.name = "age"},
      {.name = "a50"},
      {.name = "slope", .range = &eval_positive},
      {.name = "a50_descending"},
      {.name = "slope_descending", .range = &eval_positive}},
     .of5 = mas_double_logistic},
    {"hoenig",
     "mortality",
     "SDD 14",
     {{.name = "maximum_age", .range = &eval_positive}},
     .of1 = mas_hoenig_mortality},
    {"then",
     "mortality",
     "SDD 15",
     {{.name = "maximum_age", .range = &eval_positive}},
     .of1 = mas_then_mortality},
    {"hamel",
     "mortality",
     "SDD 16",
     {{.name = "maximum_age", .range = &eval_positive}},
     .of1 = mas_hamel_mortality},
    {"baranov",
     "catch",
     "SDD 58",
     {{.name = "numbers", .range = &eval_not_negative},
      {.name = "f", .range = &eval_not_negative},
      {.name = "z", .range = &eval_not_negative}},
     .of3 = mas_baranov_catch},
    {"beverton_holt",
     "recruits",
     "SDD 44",
     {{.name = "spawners", .range = &eval_not_negative},
      {.name = "alpha", .range = &eval_not_negative},
      {.name = "beta", .range = &eval_positive}},
     .of3 = mas_beverton_holt},
    {"beverton_holt_steepness",
     "recruits",
     "SDD 44",
     {{.name = "spawners", .range = &eval_not_negative},
      {.name = "unfished_spawners", .range = &eval_positive},
      {.name = "r0", .range = &eval_not_negative},
      {.name = "steepness", .range = &steepness}},
     .of4 = mas_beverton_holt_steepness},
    {"ricker",
     "recruits",
     "SDD 45",
     {{.name = "spawners", .range = &eval_not_negative},
      {.name = "alpha", .range = &eval_not_negative},
      {.name = "beta", .range = &eval_positive}},
     .of3 = mas_ricker},
    {"ricker_steepness",
     "recruits",
     "SDD 45, INIT",
     {{.name = "spawners", .range = &eval_not_negative},
      {.name = "unfished_spawners", .range = &eval_positive},
      {.name = "r0", .range = &eval_not_negative},
      {.name = "steepness", .range = &ricker_steepness}},
     .of4 = mas_ricker_steepness},
    {"shepherd",
     "recruits",
     "SDD 46",
     {{.name = "spawners", .range = &eval_not_negative},
      {.name = "alpha", .range = &eval_not_negative},
      {.name = "beta", .range = &eval_positive},
      {.name = "c", .range = &eval_positive}},
     .of4 = mas_shepherd},
    {"beverton_holt_equilibrium",
     "spawners",
     "SDD 80",
     {{.name = "sbpr", .range = &eval_not_negative},
      {.name = "alpha", .range = &eval_not_negative},
      {.name = "beta", .range = &eval_positive}},
     .of3 = mas_beverton_holt_equilibrium},
    {"ricker_equilibrium",
     "spawners",
     "SDD 81",
     {{.name = "sbpr", .range = &eval_not_negative},
      {.name = "alpha", .range = &eval_not_negative},
      {.name = "beta", .range = &eval_positive}},
     .of3 = mas_ricker_equilibrium},
    {"shepherd_equilibrium",
     "spawners",
     "SDD 82",
     {{.name = "sbpr", .range = &eval_not_negative},
      {.name = "alpha", .range = &eval_not_negative},
      {.name = "beta", .range = &eval_positive},
      {.name = "c", .range = &eval_positive}},
     .of4 = mas_shepherd_equilibrium},
    {"stationary_sigma",
     "sigma",
     "SDD 47",
     {{.name = "sigma", .range = &eval_not_negative},
      {.name = "autocorrelation", .range = &eval_correlation}},
     .of2 = mas_stationary_sigma},
    {"lognormal_multiplier",
     "multiplier",
     "SDD 44",
     {{.name = "deviation"}, {.name = "sigma", .range = &eval_not_negative}},
     .of2 = mas_lognormal_multiplier},
    {"adjacency",
     "adjacency",
     "SDD 1, 3",
     {{.name = "movement", .range = &eval_proportion, .list = true}},
     .call = adjacency},
    {"path_counts",
     "paths",
     "SDD 3.1.1",
     {{.name = "adjacency", .range = &eval_switch, .list = true},
      {.name = "steps", .range = &steps}},
     .call = path_counts},
    {0},
};
