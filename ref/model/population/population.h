/* What the files of this room share. */
#ifndef MASREF_POPULATION_H
#define MASREF_POPULATION_H

#include "masref/run.h"

enum {
    MAS_EACH_PLACE = MAS_BY_POPULATION | MAS_BY_AREA,
    MAS_EACH_GROUP = MAS_EACH_PLACE | MAS_BY_SEX
};

/* The first cell of a step. */
static inline mas_cell mas_step_origin(const mas_step *step)
{
    return (mas_cell){.year = step->year, .season = step->season};
}

/* Fish age at the end of the year, except in the plus group. */
static inline size_t mas_years_aged(const mas_step *step, size_t age)
{
    return step->season + 1 == step->model->season_count && age + 1 < step->model->age_count;
}

/* after[to] += sum over `from` of before[from] * T[from][to] (SDD eq. 49). The areas of both arrays
 * are `stride` apart. */
static inline void mas_move(size_t areas, const double *matrix, const double *before, double *after,
                            size_t stride)
{
    for (size_t to = 0; to < areas; to++) {
        for (size_t from = 0; from < areas; from++) {
            after[to * stride] += before[from * stride] * matrix[from * areas + to];
        }
    }
}

/* The position of a cell. */
static inline mas_cell mas_cell_at(const mas_step *step, size_t cell)
{
    const mas_case *model = step->model;
    size_t group = cell / model->age_count;
    size_t place = group / model->sex_count;
    mas_cell at = mas_step_origin(step);
    at.age = cell % model->age_count;
    at.sex = group % model->sex_count;
    at.area = place % model->area_count;
    at.population = place / model->area_count;
    return at;
}

/* movement.c */
const mas_parameter *mas_movement_of(const mas_population *population);
bool mas_any_moves_early(const mas_case *model);
double mas_moved_first(const mas_step *step, const double *numbers, size_t cell);
void mas_move_survivors(const mas_step *step, const mas_cell *at, const double *survivors,
                        double *after, size_t stride);
const double *mas_final_movement(const mas_step *step, const mas_cell *at);

/* The fish that live through a step in a cell: `numbers`, after any move that comes first. */
static inline double mas_present(const mas_step *step, const double *numbers, size_t cell)
{
    return step->moves_early ? mas_moved_first(step, numbers, cell) : numbers[cell];
}

/* movement_rates.c. A moment is one of these two, or MAS_AT_USE + a use. */
enum {
    MAS_AT_END,
    MAS_ON_AVERAGE,
    MAS_AT_USE
};
bool mas_has_rates(const mas_step *step, size_t cell);
void mas_follow_rates(mas_step *step, mas_cell at);
double *mas_reaching(const mas_step *step, size_t moment, size_t cell);
double mas_numbers_reaching(const mas_step *step, size_t moment, const double *numbers,
                            size_t cell);

/* Whether a cell's fish move while they die. */
static inline bool mas_moves_by_rates(const mas_step *step, size_t cell)
{
    return step->moves_early && mas_has_rates(step, cell);
}

/* average.c */
double mas_mean_value(const mas_step *step, const mas_parameter *parameter, mas_cell at);

/* schedules.c */
unsigned mas_varying_schedules(const mas_case *model);

/* size.c */
bool mas_use_applies(const mas_case *model, size_t use, size_t area);
double mas_size_time(const mas_case *model, size_t use, const mas_cell *at);
double mas_curve_length(const mas_growth *growth, const mas_cell *at, double age);
const mas_parameter *mas_own_weights(const mas_case *model, size_t use, size_t population);
mas_status mas_schedule_sizes(mas_step *step, mas_messages *messages);
void mas_set_length(mas_step *step, size_t use, const mas_cell *at, double length);

/* plus_group.c */
size_t mas_plus_age_count(const mas_case *model);
size_t mas_plus_curve_count(const mas_step *step);
mas_status mas_plus_curves(const mas_step *step, double *curves, mas_messages *messages);
void mas_plus_group_at_equilibrium(mas_equilibrium *equilibrium);
double mas_weighted_plus_length(const mas_step *survived, mas_cell at, double entering,
                                double present);
void mas_plus_group_carry(const mas_run *run, size_t year, mas_step *step);

/* recruitment.c */
void mas_schedule_recruitment(mas_step *step);
double mas_recruitment_scale(const mas_stock_recruit *curve);
double mas_pooled_output(const mas_case *model, const mas_cell *at, const double *output);
double mas_corrected_sigma(const mas_case *model, const mas_cell *at);
void mas_step_deviate(mas_step *step, const mas_step *year_before);

/* step.c */
double mas_alive(const mas_step *step, size_t cell, double elapsed);
double mas_survivors(const mas_step *step, size_t cell);
double mas_mean_numbers(const mas_step *step, size_t cell);
void mas_time_spawning(mas_step *step, size_t place, double of_f, double of_m);

/* survival_deviations.c */
double mas_survival_multiplier(const mas_step *ended, mas_cell at);
void mas_deviate_survival(const mas_step *ended, mas_step *next);

/* pulse.c */
bool mas_has_pulse(const mas_step *step);
void mas_take_pulse(mas_step *step, size_t cell);
double mas_catch_with_pulse(const mas_step *step, size_t fleet, size_t place, size_t cell);

/* cohort.c */
void mas_equilibrium_settle(mas_equilibrium *equilibrium, size_t population);
void mas_equilibrium_let_move(mas_equilibrium *equilibrium, bool moving);
void mas_equilibrium_spawn(mas_equilibrium *equilibrium, size_t population);

/* One population's sources: the areas and seasons that produce recruits. */
typedef struct {
    mas_equilibrium *equilibrium;
    size_t population;
    size_t *index; /* into `production` */
    size_t count;
} mas_sources;

/* renewal.c */
void mas_equilibrium_produce(const mas_equilibrium *equilibrium, size_t population,
                             double *production);
bool mas_keeps_r0(const mas_equilibrium *equilibrium, size_t population);
double mas_source_scale(const mas_equilibrium *equilibrium, size_t index);
mas_sources mas_start_at_scale(mas_equilibrium *equilibrium, size_t population);
const double *mas_renew(const mas_sources *from);

/* collapse.c */
void mas_drop_collapsed(mas_sources *from);

/* equilibrium.c */
mas_status mas_equilibrium_define_unfished(mas_equilibrium *equilibrium, mas_messages *messages);

/* initial_f.c */
mas_status mas_solve_initial_equilibrium(mas_run *run, mas_messages *messages);

/* start.c */
void mas_set_first_numbers(mas_run *run, mas_cell at);

/* crowding.c */
mas_status mas_check_crowding(const mas_step *step, mas_messages *messages);

/* conventions.c */
const double *mas_age_zero_in_equilibrium(const mas_step *step);
const double *mas_age_zero_in_year(const mas_run *run, size_t year, size_t population);
const mas_step *mas_age_zero_parents(const mas_run *run, const mas_step *step);
double mas_plus_mortality_by_convention(const mas_equilibrium *equilibrium, mas_cell at, double z);
double mas_plus_length_by_convention(const mas_run *run, size_t year, size_t use, mas_cell at,
                                     double present);

struct mas_equilibrium_work {
    double *plus_curves;   /* [season][use][group][age within the plus group] */
    size_t earlier_curves; /* so many more of those follow, one for each year back */
    double *plus_factors;  /* [population][sex][area][area], the plus group's system, factorised */
    size_t *plus_order;    /* [population][sex][area], its pivots */
    double *cohort, *cohort_survivors; /* [area] */
    double *renewed;                   /* [season][place] */
    double *last_biomass;              /* [season][group] */
    size_t *sources;                   /* the entries of `production` being solved for */
    double *paths, *paths_through;     /* [source][source], for collapse.c */
    mas_newton newton;
};

struct mas_run_work {
    double *production; /* [place] */
    double *young;      /* [group], first-age fish that were there before a step's recruits */
    size_t *fleets;     /* those whose initial F is being solved for */
    mas_newton newton;
};

#endif
