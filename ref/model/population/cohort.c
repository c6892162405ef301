/* Equilibrium numbers at age from given recruits: a cohort is followed through the ages, and the
 * plus group is a linear solve (SDD eq. 48 to 50). */
#include <gsl/gsl_linalg.h>
#include <math.h>
#include <string.h>

#include "model/population/population.h"

/* Records `work->cohort`, one sex and age in every area, as the step's numbers, and takes it
 * through the season: next N[to] = sum over `from` of N[from] * survival[from] * T[from][to]. */
static void through_season(const mas_equilibrium *equilibrium, const mas_step *step, mas_cell at)
{
    const mas_case *model = equilibrium->model;
    struct mas_equilibrium_work *work = equilibrium->work;
    for (at.area = 0; at.area < model->area_count; at.area++) {
        step->numbers[mas_cell_index(model, &at)] = work->cohort[at.area];
        work->cohort[at.area] = 0.0;
    }
    for (at.area = 0; at.area < model->area_count; at.area++) {
        work->cohort_survivors[at.area] = mas_survivors(step, mas_cell_index(model, &at));
    }
    mas_move_survivors(step, &at, work->cohort_survivors, work->cohort, 1);
}

/* The plus group's system for one population and sex. */
typedef struct {
    gsl_matrix_view factors;
    gsl_permutation order;
} plus_system;

static plus_system plus_system_of(const mas_equilibrium *equilibrium, const mas_cell *at)
{
    size_t areas = equilibrium->model->area_count;
    size_t first = (at->population * equilibrium->model->sex_count + at->sex) * areas;
    return (plus_system){
        gsl_matrix_view_array(&equilibrium->work->plus_factors[first * areas], areas, areas),
        {areas, &equilibrium->work->plus_order[first]}};
}

/* The plus group n satisfies n = arrivals + P n, where column k of P is what a year makes of one
 * fish in area k. Factorises I - P; false if the group would grow without end. SDD eq. 50,
 * corrected (see the errata). */
static bool factorise_plus_group(const mas_equilibrium *equilibrium, mas_cell at)
{
    const mas_case *model = equilibrium->model;
    size_t areas = model->area_count;
    double *cohort = equilibrium->work->cohort;
    plus_system system = plus_system_of(equilibrium, &at);
    double *matrix = system.factors.matrix.data;
    for (size_t from = 0; from < areas; from++) {
        memset(cohort, 0, areas * sizeof *cohort);
        /* One fish, or none in an area where the population does not live. */
        cohort[from] = model->populations[at.population].habitat[from];
        for (size_t season = 0; season < model->season_count; season++) {
            through_season(equilibrium, &equilibrium->steps[season], at);
        }
        for (size_t to = 0; to < areas; to++) {
            matrix[to * areas + from] = (double)(from == to) - cohort[to];
        }
    }
    int sign = 0;
    gsl_linalg_LU_decomp(&system.factors.matrix, &system.order, &sign);
    for (size_t area = 0; area < areas; area++) {
        if (!(matrix[area * areas + area] > 1e-12)) {
            return false;
        }
    }
    return true;
}

/* Reference points may time spawning in their own way, and may let no fish outlive the last age. */
static void apply_settings(const mas_reference_settings *settings, mas_step *step)
{
    const mas_case *model = step->model;
    if (!isnan(settings->f_before_spawning) || !isnan(settings->m_before_spawning)) {
        for (size_t place = 0; place < step->places; place++) {
            mas_time_spawning(step, place, settings->f_before_spawning,
                              settings->m_before_spawning);
        }
    }
    if (!settings->plus_group && step->season + 1 == model->season_count) {
        for (size_t group = 0; group < step->groups; group++) {
            size_t last_age = (group + 1) * model->age_count - 1;
            step->survival[last_age] = 0.0;
            if (step->reaching != NULL) {
                memset(mas_reaching(step, MAS_AT_END, last_age), 0,
                       model->area_count * sizeof(double));
            }
        }
    }
}

/* Fish that move early do so within the step's equations, so those must know if they are to stay.
 */
void mas_equilibrium_let_move(mas_equilibrium *equilibrium, bool moving)
{
    for (size_t season = 0; season < equilibrium->model->season_count; season++) {
        equilibrium->steps[season].moves_early = moving && mas_any_moves_early(equilibrium->model);
    }
}

mas_status mas_equilibrium_prepare(mas_equilibrium *equilibrium, mas_messages *messages)
{
    const mas_case *model = equilibrium->model;
    mas_equilibrium_let_move(equilibrium, true);
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step_mortality(&equilibrium->steps[season]);
        if (equilibrium->settings != NULL) {
            apply_settings(equilibrium->settings, &equilibrium->steps[season]);
        }
    }
    if (!equilibrium->keeps_plus_size) {
        mas_plus_group_at_equilibrium(equilibrium);
    }
    mas_cell at = {.age = model->age_count - 1};
    do {
        if (!factorise_plus_group(equilibrium, at)) {
            return mas_fail(
                messages, MAS_BAD_INPUT,
                "%s: populations.%s.natural_mortality: fish in the plus group never die "
                "(sex %s), so there is no equilibrium; expected more than 0 at age %d",
                model->source, model->populations[at.population].name, model->sexes[at.sex],
                model->ages.plus);
        }
    } while (mas_next_cell(model, MAS_BY_POPULATION | MAS_BY_SEX, &at));
    return MAS_OK;
}

/* Turns `production` into each step's recruits. Age 0 enters in the season of spawning, and older
 * recruits at the start of the year. */
void mas_equilibrium_settle(mas_equilibrium *equilibrium, size_t population)
{
    const mas_case *model = equilibrium->model;
    size_t groups = model->area_count * model->sex_count;
    for (size_t season = 0; season < model->season_count; season++) {
        mas_step *step = &equilibrium->steps[season];
        mas_step *entry = model->ages.first == 0 ? step : equilibrium->steps;
        memset(&step->recruits[population * groups], 0, groups * sizeof *step->recruits);
        mas_step_settle(step, population, &equilibrium->production[season * step->places],
                        entry->recruits);
    }
}

void mas_equilibrium_spawn(mas_equilibrium *equilibrium, size_t population)
{
    for (size_t season = 0; season < equilibrium->model->season_count; season++) {
        mas_step *step = &equilibrium->steps[season];
        mas_step_crowd(step, population);
        mas_step_spawn(step, population, mas_age_zero_in_equilibrium(step));
    }
}

/* N at the first age is the recruits, N at each later age is what a year leaves of the age before,
 * and the plus group is (I - P)^-1 times its arrivals. In one area that is arrivals / (1 -
 * exp(-Z)).
 */
static void follow_sex(mas_equilibrium *equilibrium, mas_cell at)
{
    const mas_case *model = equilibrium->model;
    double *cohort = equilibrium->work->cohort;
    memset(cohort, 0, model->area_count * sizeof *cohort);
    for (at.age = 0; at.age < model->age_count; at.age++) {
        if (at.age + 1 == model->age_count) {
            plus_system system = plus_system_of(equilibrium, &at);
            gsl_vector_view plus_group = gsl_vector_view_array(cohort, model->area_count);
            gsl_linalg_LU_svx(&system.factors.matrix, &system.order, &plus_group.vector);
        }
        for (size_t season = 0; season < model->season_count; season++) {
            const mas_step *step = &equilibrium->steps[season];
            if (at.age == 0) {
                for (at.area = 0; at.area < model->area_count; at.area++) {
                    cohort[at.area] += step->recruits[mas_group_index(model, &at)];
                }
            }
            through_season(equilibrium, step, at);
        }
    }
}

void mas_equilibrium_follow(mas_equilibrium *equilibrium, size_t population)
{
    mas_equilibrium_let_move(equilibrium, true);
    mas_equilibrium_settle(equilibrium, population);
    for (size_t sex = 0; sex < equilibrium->model->sex_count; sex++) {
        follow_sex(equilibrium, (mas_cell){.population = population, .sex = sex});
    }
    mas_equilibrium_spawn(equilibrium, population);
}
