/* One time step of every population. Equilibria and dynamics are both made of these. */
#ifndef MASREF_STEP_H
#define MASREF_STEP_H

#include "masref/case.h"
#include "masref/newton.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a length, weight or time is for. Gear g is use MAS_USE_GEAR + g. */
enum {
    MAS_USE_START,
    MAS_USE_SPAWNING,
    MAS_USE_GEAR
};

/* One area's stock-recruit curve in one step. `r0` is NaN in the forms with alpha and beta. */
typedef struct {
    mas_recruitment_model model;
    double r0, steepness, alpha, beta, c;
    double share; /* of the curve's recruits; 0 if this area or season has no spawning */
    double female_fraction;
} mas_stock_recruit;

/* Arrays are flat, in the order of their comments. A place is a population in an area, a group
 * is one sex in a place, and a cell is one age in a group. */
typedef struct {
    const mas_case *model;
    size_t places, groups, cells, uses;
    size_t year, season;
    bool steady; /* the years before and after have this year's parameters */

    /* Schedules: what follows from the parameters alone. */
    unsigned varying;          /* which of them differ between years */
    double *natural_mortality; /* [cell], times the season's length */
    double *maturity;          /* [cell] */
    double *selectivity;       /* [gear][cell], 0 outside the gear's area */
    double *catchability;      /* [survey][place] */
    double *elapsed;           /* [use][place], share of the step gone by; NaN if not in it */
    double *length;            /* [use][cell] */
    double *uncrowded_weight;  /* [use][cell], before density dependence */
    double *movement;          /* see mas_step_movement */
    mas_cell movement_stride;
    mas_stock_recruit *curve; /* [place] */
    double *distribution;     /* [population][from][to] */

    /* Controls: a year's fishing and recruitment deviations. */
    double *f;            /* [fleet][place], fully selected */
    double *target_catch; /* [fleet], NaN for a fleet that has an F */
    double *pulse;        /* [fleet], share taken of fully selected fish */
    double pulse_time;    /* share of the step gone by */
    double *deviation;    /* [place], epsilon of SDD eq. 47 */
    double *multiplier;   /* [place], of recruits */

    /* What follows from F. */
    double *z;                 /* [cell], without the pulse */
    double *pulsed;            /* [cell], share taken by all fleets' pulses */
    double *pulse_exposure;    /* [cell], catch per fish per unit of pulse */
    double *exposure;          /* [cell], catch per fish per unit of F */
    double *survival;          /* [cell] */
    double *spawning_survival; /* [cell] */

    /* The fish. */
    double *numbers;          /* [cell], at the start, recruits included */
    double *recruits;         /* [group] */
    double *weight;           /* [use][cell] */
    double *spawning_biomass; /* [group] */
    double *eggs;             /* [place] */
    double *spawning_output;  /* [place], what drives recruitment */
    double *survivors;        /* [cell], before movement */
    double *gear_numbers;     /* [gear][cell], catch or survey */
    double *gear_biomass;     /* [gear][cell] */
    double *shortfall;        /* [fleet] */

    size_t earlier_years; /* how many years before `year` its biology is a mean over */

    /* The one block that holds every schedule but `curve`, to be copied or averaged as a whole. */
    double *schedules;
    size_t schedules_length;

    /* Two more schedules, [fleet][cell], which are there only if a fleet has `retention`. */
    double *retention, *discard_mortality;

    /* For fish that move before or while they die. */
    bool moves_early; /* some population does, and its fish are not being held in place */
    double *reaching; /* [moment][cell][from], only with `movement_rates`; see movement_rates.c */
    double *exponent; /* room for its matrices */
} mas_step;

static inline size_t mas_place_index(const mas_case *model, const mas_cell *at)
{
    return at->population * model->area_count + at->area;
}

static inline size_t mas_group_index(const mas_case *model, const mas_cell *at)
{
    return mas_place_index(model, at) * model->sex_count + at->sex;
}

static inline size_t mas_cell_index(const mas_case *model, const mas_cell *at)
{
    return mas_group_index(model, at) * model->age_count + at->age;
}

/* The [from][to] matrix of a population, sex and age: its `movement`, or its `movement_rates`. */
static inline double *mas_step_movement(const mas_step *step, const mas_cell *at)
{
    const mas_cell *stride = &step->movement_stride;
    return &step->movement[at->population * stride->population + at->sex * stride->sex +
                           at->age * stride->age];
}

/* The share of the fish caught that a fleet lands. */
static inline double mas_step_retained(const mas_step *step, size_t fleet, size_t cell)
{
    return step->retention == NULL ? 1.0 : step->retention[fleet * step->cells + cell];
}

/* The share that it kills: r + (1 - r) d, with retention r and discard mortality d. */
static inline double mas_step_killed(const mas_step *step, size_t fleet, size_t cell)
{
    if (step->retention == NULL) {
        return 1.0;
    }
    double retained = step->retention[fleet * step->cells + cell];
    return retained + (1.0 - retained) * step->discard_mortality[fleet * step->cells + cell];
}

/* `count` steps, through the seasons in turn; NULL if the pool failed. */
mas_step *mas_steps_allocate(const mas_case *model, size_t count, mas_pool *pool);

/* Fills the schedules for a year. What `like` (the same season; may be NULL) already has right
 * is copied from it. */
mas_status mas_step_schedule(mas_step *step, size_t year, const mas_step *like,
                             mas_messages *messages);

/* The time of year of a use, and the growth curve at an age and such a time. */
double mas_use_time(const mas_case *model, size_t use, const mas_cell *at);
mas_status mas_length_at(const mas_case *model, const mas_cell *at, double age, double time,
                         double *length, mas_messages *messages);

/* The parts of a step, in their order. */

/* Recruits that each area of a population produces, from output and unfished output by place. */
void mas_step_produce(const mas_step *step, size_t population, const double *output,
                      const double *unfished_output, double *production);

/* Adds production by place to recruits by group, split and spread as `spawned_in` says. */
void mas_step_settle(const mas_step *spawned_in, size_t population, const double *production,
                     double *recruits);

/* Sets weights from numbers, where they depend on density. */
void mas_step_crowd(mas_step *step, size_t population);

/* Z and survival, from `f` and `pulse`. */
void mas_step_mortality(mas_step *step);

/* The same, after finding the `f` or `pulse` that takes each `target_catch`. */
mas_status mas_step_fish(mas_step *step, mas_newton *newton, mas_messages *messages);

/* Spawning biomass, eggs and output. Age 0 takes no part, unless `age_zero` gives numbers by cell
 * from which to count it. */
void mas_step_spawn(mas_step *step, size_t population, const double *age_zero);

/* One fleet's landings at age. Returns the total, in the fleet's unit. */
double mas_step_catch(mas_step *step, size_t fleet);

/* The fish of a cell that a fleet throws back, dead or alive. */
double mas_step_discards(const mas_step *step, size_t fleet, size_t cell);

/* Every catch and survey. */
void mas_step_observe(mas_step *step);

/* Survival, movement and, after the last season, ageing: sets the numbers of `next`, which may be
 * the same step. */
void mas_step_pass_on(mas_step *step, mas_step *next);

#ifdef __cplusplus
}
#endif

#endif
