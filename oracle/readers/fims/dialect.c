/* Where the equations of FIMS are not the audit's. */
#include "masref/curves.h"
#include "readers/fims/fims.h"

/* The case's value, with the rounding of the parameters that it was made from. A parameter that is
 * out of all range does not get an allowance to match. */
static mas_figure rounded_as(mas_auditor *audit, mas_term term, mas_cell at, mas_figure made)
{
    mas_figure figure = mas_usual(audit, term, at);
    figure.error = fmin(made.error, 0.01 * figure.value + 1e-13);
    return figure;
}

static size_t year_of(const mas_auditor *audit, mas_cell at)
{
    return mas_parameter_cell(mas_model(audit), at).year;
}

static const fims_fleet *fleet_of(const mas_auditor *audit, mas_cell at)
{
    const fims_file *file = mas_program_data(audit);
    return file->fleet_of_gear[at.fleet];
}

static mas_figure natural_mortality(mas_auditor *audit, mas_cell at)
{
    return rounded_as(audit, MAS_TERM_NATURAL_MORTALITY, at,
                      fims_natural_mortality(mas_program_data(audit), year_of(audit, at), at.age));
}

static mas_figure fishing_mortality(mas_auditor *audit, mas_cell at)
{
    const fims_file *file = mas_program_data(audit);
    return rounded_as(audit, MAS_TERM_F, at,
                      fims_fishing_mortality(file, fleet_of(audit, at), year_of(audit, at)));
}

static mas_figure catchability(mas_auditor *audit, mas_cell at)
{
    return rounded_as(audit, MAS_TERM_CATCHABILITY, at,
                      fims_catchability(fleet_of(audit, at), year_of(audit, at)));
}

static const char one_population[] =
    "a model of one population, as the file does not say which ones a fleet fishes";

static mas_figure selectivity(mas_auditor *audit, mas_cell at)
{
    const fims_file *file = mas_program_data(audit);
    const fims_curve *curve = fleet_of(audit, at)->selectivity;
    return curve == NULL
               ? mas_needs(audit, file->population_count > 1 ? one_population
                                                             : "a known selectivity module")
               : rounded_as(audit, MAS_TERM_SELECTIVITY, at,
                            fims_on_curve(file, curve, year_of(audit, at), at.age));
}

static mas_figure maturity(mas_auditor *audit, mas_cell at)
{
    const fims_file *file = mas_program_data(audit);
    return file->maturity_curve.module.known
               ? rounded_as(audit, MAS_TERM_MATURITY, at,
                            fims_on_curve(file, &file->maturity_curve, 0, at.age))
               : mas_needs(audit, "a known maturity module");
}

static mas_figure female_share(mas_auditor *audit, mas_cell at)
{
    return rounded_as(audit, MAS_TERM_FEMALE_SHARE, at,
                      fims_female_share(mas_program_data(audit), at.age));
}

static mas_figure weight_for(mas_auditor *audit, mas_term term, mas_cell at)
{
    const fims_file *file = mas_program_data(audit);
    return file->growth.known
               ? rounded_as(audit, term, at, fims_weight(file, year_of(audit, at), at.age))
               : mas_needs(audit, "a known growth module");
}

static mas_figure weight(mas_auditor *audit, mas_cell at)
{
    return weight_for(audit, MAS_TERM_WEIGHT, at);
}

static mas_figure spawning_weight(mas_auditor *audit, mas_cell at)
{
    return weight_for(audit, MAS_TERM_SPAWNING_WEIGHT, at);
}

static mas_figure gear_weight(mas_auditor *audit, mas_cell at)
{
    const fims_file *file = mas_program_data(audit);
    return file->population_count > 1 ? mas_needs(audit, one_population)
                                      : weight_for(audit, MAS_TERM_GEAR_WEIGHT, at);
}

static mas_figure as_first_year(mas_auditor *audit, mas_term term, mas_cell at)
{
    const fims_file *file = mas_program_data(audit);
    return rounded_as(audit, term, at, fims_exp(fims_figure(&file->log_initial, at.age)));
}

static mas_figure first_numbers(mas_auditor *audit, mas_cell at)
{
    return at.age > 0 ? as_first_year(audit, MAS_TERM_FIRST_NUMBERS, at)
                      : mas_usual(audit, MAS_TERM_FIRST_NUMBERS, at);
}

static mas_figure settled(mas_auditor *audit, mas_cell at)
{
    return at.year == 0 ? as_first_year(audit, MAS_TERM_SETTLED, mas_at_age(at, 0))
                        : mas_usual(audit, MAS_TERM_SETTLED, at);
}

/* The file's own F at age has more digits than the parameters behind it. */
static mas_figure steady_rate(mas_auditor *audit, mas_cell at)
{
    mas_figure m = mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at);
    return sum(m, mas_get(audit, MAS_TERM_F_AT_AGE, at));
}

static bool starts_at_age_zero(const void *data)
{
    return ((const fims_file *)data)->first_age == 0;
}

static mas_figure spawners(mas_auditor *audit, mas_cell at)
{
    mas_figure fish = mas_get(audit, MAS_TERM_NUMBERS, at);
    fish = product(fish, mas_get(audit, MAS_TERM_MATURITY, at));
    return product(fish, mas_get(audit, MAS_TERM_FEMALE_SHARE, at));
}

static mas_figure parents(mas_auditor *audit, mas_cell at)
{
    return mas_lagged_output(audit, at, 1);
}

static mas_figure deviation(mas_auditor *audit, mas_cell at)
{
    mas_figure figure = fims_deviation(mas_program_data(audit), at.year);
    return isnan(figure.value) ? mas_needs(audit, "log_devs, or a density of log recruits")
                               : figure;
}

static bool estimates_log_recruits(const void *data)
{
    return ((const fims_file *)data)->log_recruits != NULL;
}

static mas_figure first_m(mas_auditor *audit, const fims_file *file, size_t age)
{
    return audit != NULL ? mas_get(audit, MAS_TERM_NATURAL_MORTALITY, (mas_cell){.age = age})
                         : fims_natural_mortality(file, 0, age);
}

/* Weight × maturity × female share. */
static mas_figure first_output(mas_auditor *audit, const fims_file *file, size_t age)
{
    const mas_cell at = {.age = age};
    if (audit == NULL) {
        mas_figure mature = file->maturity.count > 0
                                ? fims_figure(&file->maturity, age)
                                : fims_on_curve(file, &file->maturity_curve, 0, age);
        return product(product(fims_weight(file, 0, age), mature), fims_female_share(file, age));
    }
    return product(product(mas_get(audit, MAS_TERM_SPAWNING_WEIGHT, at),
                           mas_get(audit, MAS_TERM_MATURITY, at)),
                   mas_get(audit, MAS_TERM_FEMALE_SHARE, at));
}

/* Σ survivors × output, where the plus group has its entrants/(1 − exp(−M)). A worked value shows
 * only the sum, as its parts would crowd out the other inputs. */
mas_figure fims_spawners_per_recruit(mas_auditor *audit, const fims_file *file,
                                     fims_survivorship how)
{
    mas_finding *worked = audit != NULL ? audit->worked : NULL;
    mas_figure alive = exact(1.0);
    mas_figure total = exact(0.0);
    if (audit != NULL) {
        audit->worked = NULL;
    }
    for (size_t age = 0; age < file->ages; age++) {
        bool plus = age + 1 == file->ages;
        if (age > 0) {
            size_t dying_at = how == FIMS_BY_M_ARRIVED_AT && !plus ? age : age - 1;
            alive = product(alive, decay(first_m(audit, file, dying_at)));
        }
        if (plus) {
            mas_figure staying = decay(first_m(audit, file, age));
            alive = how == FIMS_WITH_SHORT_PLUS_GROUP
                        ? product(alive, sum(exact(1.0), staying))
                        : quotient(alive, difference(exact(1.0), staying));
        }
        total = sum(total, product(alive, first_output(audit, file, age)));
    }
    if (audit != NULL) {
        audit->worked = worked;
        mas_show_input(audit, "unfished spawners per recruit", 0, (mas_cell){0}, total.value);
    }
    return total;
}

enum {
    SPAWNERS,
    PER_RECRUIT,
    R0,
    STEEPNESS,
    CURVE_INPUTS
};

/* With one input, if it is any, moved by its rounding. */
static double on_curve(const mas_figure inputs[CURVE_INPUTS], size_t moved)
{
    double at[CURVE_INPUTS];
    for (size_t i = 0; i < CURVE_INPUTS; i++) {
        at[i] = inputs[i].value + (i == moved ? inputs[i].error : 0.0);
    }
    return mas_beverton_holt_steepness(at[SPAWNERS], at[R0] * at[PER_RECRUIT], at[R0],
                                       at[STEEPNESS]);
}

mas_figure fims_production(mas_auditor *audit, mas_cell at, fims_survivorship how)
{
    const fims_file *file = mas_program_data(audit);
    if (!file->recruitment.known) {
        return mas_needs(audit, "a known recruitment module");
    }
    if (mas_is_equilibrium(mas_model(audit), at)) {
        return mas_usual(audit, MAS_TERM_PRODUCTION, at);
    }
    const mas_figure inputs[CURVE_INPUTS] = {mas_get(audit, MAS_TERM_PARENTS, at),
                                             fims_spawners_per_recruit(audit, file, how),
                                             fims_r0(file), fims_steepness(file)};
    mas_show_input(audit, "r0", 0, at, inputs[R0].value);
    mas_show_input(audit, "steepness", 0, at, inputs[STEEPNESS].value);
    mas_figure recruits =
        from_both(inputs[SPAWNERS], inputs[PER_RECRUIT], on_curve(inputs, CURVE_INPUTS), 0.0);
    for (size_t i = 0; i < CURVE_INPUTS; i++) {
        recruits.error += fabs(on_curve(inputs, i) - recruits.value);
    }
    return product(recruits, fims_exp(mas_get(audit, MAS_TERM_DEVIATION, at)));
}

static mas_figure production(mas_auditor *audit, mas_cell at)
{
    return fims_production(audit, at, FIMS_RIGHTLY);
}

static const char six_digits[] =
    "Parameters are printed with six significant digits, many of them as logs, and results with "
    "ten decimals. Each value is allowed the rounding of those that it follows from.";
static const char stock_recruit[] =
    "Recruits follow a Beverton-Holt curve on the year before's mature females, whatever their "
    "age, with the first year's spawners per recruit and no bias correction.";

const mas_habit fims_habits[] = {
    {six_digits, NULL, MAS_TERM_NATURAL_MORTALITY, natural_mortality, "M = exp(log_M)"},
    {six_digits, NULL, MAS_TERM_F, fishing_mortality, "F = exp(log_Fmort + log_f_multiplier)"},
    {six_digits, NULL, MAS_TERM_SELECTIVITY, .equation = selectivity},
    {six_digits, NULL, MAS_TERM_CATCHABILITY, .equation = catchability},
    {six_digits, NULL, MAS_TERM_MATURITY, maturity,
     "maturity = 1/(1 + exp(−slope × (age − inflection_point)))"},
    {six_digits, NULL, MAS_TERM_FEMALE_SHARE, .equation = female_share},
    {six_digits, NULL, MAS_TERM_STEADY_RATE, .equation = steady_rate},
    {six_digits, NULL, MAS_TERM_WEIGHT, .equation = weight},
    {six_digits, NULL, MAS_TERM_SPAWNING_WEIGHT, .equation = spawning_weight},
    {six_digits, NULL, MAS_TERM_GEAR_WEIGHT, .equation = gear_weight},
    {six_digits, NULL, MAS_TERM_FIRST_NUMBERS, first_numbers, "N = exp(log_init_naa)"},
    {six_digits, NULL, MAS_TERM_SETTLED, .equation = settled},
    {.words = "Spawning and every index are at the start of the year, and one weight at age serves "
              "all uses."},
    {.words = "The first year's numbers at age are parameters."},
    {"Mature fish of age 0 count as spawners.", starts_at_age_zero, MAS_TERM_SPAWNERS,
     .equation = spawners},
    {stock_recruit, NULL, MAS_TERM_PARENTS, .equation = parents},
    {stock_recruit, NULL, MAS_TERM_DEVIATION, .equation = deviation},
    {stock_recruit, NULL, MAS_TERM_PRODUCTION, .equation = production},
    {"Log recruits are estimated, and a deviation is their distance from the log of the curve.",
     .applies = estimates_log_recruits},
    {.words =
         "The objective is minus the sum of the log densities, constants included. With random "
         "effects it is the joint one, and not the marginal one that was minimised."},
    {.words = NULL}};
