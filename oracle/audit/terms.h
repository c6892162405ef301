/* The model as terms, each with one equation in other terms. A term is the candidate's own value
 * where it gives one, and else what its equation gives.
 *
 * The equations of one time step are written here a second time, on purpose. The audit calls the
 * reference for the rest, so it cannot see an error of the reference in:
 * - the curves (but the logistic by a95 or a rate), and the schedules at age;
 * - the solver of equilibria, and the numbers per recruit that it follows;
 * - the run of the case, and the stock-recruit step, that reference points rest on;
 * - the densities, and the lists of observations and of the objective's terms;
 * - an ensemble's covariance and stacking weights;
 * - the replicates that a forecast's summaries are held to, which take the reference's step. */
#ifndef MASORACLE_TERMS_H
#define MASORACLE_TERMS_H

#include "audit/figure.h"
#include "masoracle/verdict.h"
#include "masref/step.h"

typedef enum {
    MAS_NO_TERM,

    MAS_TERM_NATURAL_MORTALITY,
    MAS_TERM_SELECTIVITY,
    MAS_TERM_RETENTION,
    MAS_TERM_DISCARD_MORTALITY,
    MAS_TERM_F,
    MAS_TERM_STEADY_RATE, /* M and every F: Z without pulses */
    MAS_TERM_PULSE,
    MAS_TERM_PULSED,
    MAS_TERM_Z,
    MAS_TERM_F_AT_AGE,
    MAS_TERM_EXPOSURE,

    MAS_TERM_PLUS_LENGTH, /* `fleet` is the use */
    MAS_TERM_LENGTH,
    MAS_TERM_SPAWNING_LENGTH,
    MAS_TERM_GEAR_LENGTH,
    MAS_TERM_CROWDING,
    MAS_TERM_WEIGHT,
    MAS_TERM_SPAWNING_WEIGHT,
    MAS_TERM_GEAR_WEIGHT,

    MAS_TERM_MOVEMENT, /* from `area` to the area that `fleet` holds: a share, or a step's rate */
    MAS_TERM_MOVED_NUMBERS, /* where fish move before they die */
    MAS_TERM_MEAN_NUMBERS,  /* over the step, where they move while they die */
    MAS_TERM_SURVIVORS,
    MAS_TERM_ARRIVALS, /* the survivors of an age that end the step in an area */
    MAS_TERM_PLUS_GROUP,
    MAS_TERM_SURVIVAL_FACTOR, /* of the numbers that start a step */
    MAS_TERM_FIRST_NUMBERS,
    MAS_TERM_NUMBERS,
    MAS_TERM_BIOMASS,

    MAS_TERM_SPAWNING_TIME,
    MAS_TERM_MATURITY,
    MAS_TERM_FEMALE_SHARE,
    MAS_TERM_SPAWNERS,
    MAS_TERM_SPAWNING_BIOMASS,
    MAS_TERM_UNFISHED_BIOMASS,
    MAS_TERM_EGGS,
    MAS_TERM_OUTPUT,

    MAS_TERM_PARENTS,
    MAS_TERM_DEVIATION,
    MAS_TERM_LISTED_DEVIATION,
    MAS_TERM_BIAS,
    MAS_TERM_PRODUCTION,
    MAS_TERM_SEX_SHARE,
    MAS_TERM_DISTRIBUTION, /* as MAS_TERM_MOVEMENT */
    MAS_TERM_SETTLED,
    MAS_TERM_RECRUITS,
    MAS_TERM_YEARLY_RECRUITS,

    MAS_TERM_CATCH,
    MAS_TERM_CATCH_BIOMASS,
    MAS_TERM_DISCARDS,
    MAS_TERM_DISCARD_BIOMASS,
    MAS_TERM_SHORTFALL,
    MAS_TERM_EXPLOITABLE,
    MAS_TERM_SURVEY_TIME,
    MAS_TERM_CATCHABILITY,
    MAS_TERM_SURVEY,
    MAS_TERM_SURVEY_BIOMASS,

    MAS_TERM_DEATHS,
    MAS_TERM_DEAD_DISCARDS,
    MAS_TERM_SURVIVAL_GAIN,
    MAS_TERM_IMMIGRANTS,
    MAS_TERM_EMIGRANTS,
    MAS_TERM_RECRUIT_BIOMASS,
    MAS_TERM_DEATH_BIOMASS,
    MAS_TERM_DEAD_DISCARD_BIOMASS,
    MAS_TERM_SURVIVAL_GAIN_BIOMASS,
    MAS_TERM_IMMIGRANT_BIOMASS,
    MAS_TERM_EMIGRANT_BIOMASS,
    MAS_TERM_GROWTH,

    MAS_TERM_LAST_F, /* of the history's last year */
    MAS_TERM_GRID_SHARE,
    MAS_TERM_CATCH_SHARE,
    MAS_TERM_RULE_F,
    MAS_TERM_PLANNED_F,
    MAS_TERM_LARGEST_F,
    MAS_TERM_PATTERN_MEASURE,
    MAS_TERMS,

    /* What else a figure can lack. */
    MAS_LACKS_CASE,
    MAS_LACKS_SETTING,
    MAS_LACKS_OBSERVATIONS,
    MAS_LACKS_PREDICTIONS,
    MAS_LACKS_EQUATION,
    MAS_LACKS_FINER_GRAIN,
    MAS_LACKS_PLACE,
    MAS_LACKS_END
} mas_term;

/* In mas_figure.assumed, beside the bits of the checks. */
enum {
    MAS_ASSUMES_NUMBERS = 1 << MAS_CHECKS,            /* so errors of earlier steps carry into it */
    MAS_ASSUMES_EQUILIBRIUM = 1 << (MAS_CHECKS + 1),  /* one that was solved for */
    MAS_ASSUMES_REFERENCE = 1 << (MAS_CHECKS + 2),    /* it is the other table's value */
    MAS_ASSUMES_PLUS_LENGTH = 1 << (MAS_CHECKS + 3),  /* which rests on an equilibrium's Z */
    MAS_ASSUMES_DYNAMICS = (1 << MAS_CHECK_CATCH) - 1 /* every check up to recruitment */
};

/* Grains of terms. Each is also by year and season. */
enum {
    MAS_PER_PLACE = MAS_BY_POPULATION | MAS_BY_AREA,
    MAS_PER_GROUP = MAS_PER_PLACE | MAS_BY_SEX,
    MAS_PER_CELL = MAS_PER_GROUP | MAS_BY_AGE,
    MAS_PER_GEAR_CELL = MAS_PER_CELL | MAS_BY_FLEET
};

typedef enum {
    MAS_EVERYWHERE,
    MAS_WHERE_FISHED,
    MAS_WHERE_SURVEYED,
    MAS_WHERE_GEAR_WORKS,
    MAS_WHERE_SPAWNED
} mas_extent;

typedef struct mas_auditor mas_auditor;
typedef mas_figure mas_equation(mas_auditor *audit, mas_cell at);

typedef struct {
    mas_term term;
    const char *name; /* for worked values; NULL to show its own inputs instead */
    mas_equation *equation;
    mas_check check;
    unsigned axes;
    mas_extent extent;
    bool kept;           /* computed once, because it is recursive or used many times */
    const char *formula; /* of a term that can be reported */
} mas_term_entry;

/* Each list ends with MAS_NO_TERM. */
extern const mas_term_entry mas_mortality_terms[], mas_size_terms[], mas_movement_terms[],
    mas_survival_terms[], mas_spawning_terms[], mas_recruitment_terms[], mas_gear_terms[],
    mas_ledger_terms[], mas_forecast_terms[];

/* Three more years follow the last. An equilibrium is a year that comes after itself. */
typedef enum {
    MAS_YEAR_AFTER,
    MAS_UNFISHED_YEAR,
    MAS_INITIAL_YEAR,
    MAS_MODEL_YEARS
} mas_period;

static inline mas_cell mas_in_period(const mas_case *model, mas_cell at, mas_period period)
{
    at.year = model->year_count + period;
    return at;
}

static inline bool mas_is_period(const mas_case *model, mas_cell at, mas_period period)
{
    return at.year == model->year_count + period;
}

static inline bool mas_is_equilibrium(const mas_case *model, mas_cell at)
{
    return at.year > model->year_count;
}

/* The case's own years, which alone have parameters. Those of its forecast may follow them. */
static inline size_t mas_history_length(const mas_case *model)
{
    return model->years.given ? (size_t)(model->years.last - model->years.first) + 1
                              : model->year_count;
}

static inline bool mas_is_forecast(const mas_case *model, mas_cell at)
{
    return at.year >= mas_history_length(model) && at.year < model->year_count;
}

/* The cell whose parameters hold: the first year's in an equilibrium, the last's after it. */
static inline mas_cell mas_parameter_cell(const mas_case *model, mas_cell at)
{
    size_t last = mas_history_length(model) - 1;
    at.year = mas_is_equilibrium(model, at) ? 0 : (at.year < last ? at.year : last);
    return at;
}

static inline mas_cell mas_at_age(mas_cell at, size_t age)
{
    at.age = age;
    return at;
}

/* For a matrix: from one area to another. */
static inline mas_cell mas_between(mas_cell at, size_t from, size_t to)
{
    at.area = from;
    at.fleet = to;
    return at;
}

static inline bool mas_moves_first(const mas_case *model, mas_cell at)
{
    return model->populations[at.population].movement_timing == MAS_MOVE_BEFORE_MORTALITY;
}

static inline bool mas_moves_while_dying(const mas_case *model, mas_cell at)
{
    return model->populations[at.population].movement_rates.given;
}

/* Whether the move that ends a step comes after a birthday. */
static inline bool mas_moves_by_next_age(const mas_case *model, mas_cell at)
{
    return model->populations[at.population].movement_timing == MAS_MOVE_AFTER_AGEING &&
           at.season + 1 == model->season_count;
}

static inline bool mas_is_about_discards(mas_term term)
{
    return term == MAS_TERM_RETENTION || term == MAS_TERM_DISCARDS ||
           term == MAS_TERM_DISCARD_BIOMASS;
}

static inline bool mas_is_survival_gain(mas_term term)
{
    return term == MAS_TERM_SURVIVAL_GAIN || term == MAS_TERM_SURVIVAL_GAIN_BIOMASS;
}

/* values.c */

/* The case, or else only the dimensions that the candidate shows. Its `year_count` takes in years
 * of the forecast, so read its parameters at mas_parameter_cell. */
const mas_case *mas_model(const mas_auditor *audit);
mas_figure mas_get(mas_auditor *audit, mas_term term, mas_cell at);

/* The candidate's row for a cell, or NULL; and whether it has one that is trusted. */
const mas_row *mas_own_row(const mas_auditor *audit, mas_term term, mas_cell at);
bool mas_owns(const mas_auditor *audit, mas_term term, mas_cell at);

/* What the right equation gives, whichever is being tried. */
mas_figure mas_right(mas_auditor *audit, mas_term term, mas_cell at);
bool mas_applies(mas_auditor *audit, mas_term term, mas_cell at);

/* The sum over some axes, where the term applies. */
mas_figure mas_total(mas_auditor *audit, mas_term term, unsigned over, mas_cell at);

/* variant.c */

/* The schedules that hold in a cell; NULL without a case that can be run. */
const mas_step *mas_schedules(mas_auditor *audit, mas_cell at);

/* equilibria.c */

/* Whether the equilibria are to be those of the published iteration, to the letter. */
bool mas_is_iterated(const mas_auditor *audit);

/* Whether Z is supposed to be another than the reference's. */
bool mas_has_other_z(const mas_auditor *audit);

/* Adds the error that the iteration's stopping rule leaves, if the case uses it. */
mas_figure mas_with_slack(const mas_auditor *audit, mas_figure figure);
mas_figure mas_solved_numbers(mas_auditor *audit, mas_cell at);

/* Parts of equations that other equations and causes share. */
mas_figure mas_alive_at(mas_auditor *audit, mas_cell at, mas_figure elapsed);
mas_figure mas_pulse_exposure(mas_auditor *audit, mas_cell at);
mas_figure mas_catch_taken(mas_auditor *audit, mas_cell at);
mas_figure mas_stepped_numbers(mas_auditor *audit, mas_cell at);
mas_figure mas_lagged_output(mas_auditor *audit, mas_cell at, size_t lag);
mas_cell mas_step_before(const mas_case *model, mas_cell at);

/* Whether a population's year of the history has a recruitment deviation. */
bool mas_deviates_in(const mas_case *model, mas_cell at);

/* Whether the fish of a use have their size at the start of the step. */
bool mas_is_sized_at_start(const mas_case *model, size_t use, mas_cell at);

/* Whether a fleet has a retention, the case's or the candidate's. */
bool mas_discards(const mas_auditor *audit, mas_cell at);

/* Selectivity × the share of the fish caught that is landed, or that dies. */
mas_figure mas_landed_selectivity(mas_auditor *audit, mas_cell at);
mas_figure mas_lethal_selectivity(mas_auditor *audit, mas_cell at);

/* equations/ogives.c */

/* Maturity, selectivity or retention. `scheduled` is the reference's value, or NaN for none. */
mas_figure mas_ogive_at(mas_auditor *audit, const mas_ogive *ogive, mas_cell at, double scheduled);

/* equations/movement.c. `year` is the one whose numbers start the step: nearly always its own. */

/* The fish that are in an area when they begin to die. */
mas_figure mas_fish_present(mas_auditor *audit, mas_cell at, size_t year);

/* Those alive in it when a share of the step has gone by. */
mas_figure mas_fish_alive(mas_auditor *audit, mas_cell at, size_t year, mas_figure elapsed);

/* Those of which a steady rate takes rate × MAS_TERM_EXPOSURE. */
mas_figure mas_fish_at_risk(mas_auditor *audit, mas_cell at);

/* Those of an age that go from one area to another in a step. */
mas_figure mas_fish_moving(mas_auditor *audit, mas_cell route);

/* Whether a fleet is given a catch in a step, in place of an F; and that catch. */
bool mas_has_catch(const mas_case *model, mas_cell at);
mas_figure mas_catch_given(mas_auditor *audit, mas_cell at);

/* Whether a term is the age 0 of a step with a given catch, whose F or pulse it both follows from
 * and goes into. */
bool mas_rests_on_itself(const mas_case *model, mas_term term, mas_cell at);

/* forecast/random_draws.c */

/* Whether the cell's numbers are those of the forecast's `states`; and those numbers. */
bool mas_is_given_state(const mas_auditor *audit, mas_cell at);
mas_figure mas_state_numbers(mas_auditor *audit, mas_cell at);

/* forecast/formulas.c */

/* The formula of a term in a cell, which a forecast may have its own of. */
const char *mas_formula_at(const mas_auditor *audit, const mas_term_entry *entry, mas_cell at);

#endif
