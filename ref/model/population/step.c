/* The equations of one time step: dying, spawning and moving on. gears.c has catches and surveys.
 * U is the share that a pulse takes (pulse.c), and is 0 in an ordinary step. Where fish move after
 * they die, as they do by default, mas_present is just N and mas_moves_by_rates is false. */
#include <math.h>
#include <string.h>

#include "masref/curves.h"
#include "model/population/population.h"

/* Total mortality: Z = M + sum over fleets of F * selectivity (SDD eq. 17 and 18), times the share
 * killed, which is 1 without discards. */
static double total_mortality(const mas_step *step, size_t place, size_t cell)
{
    double z = step->natural_mortality[cell];
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        z += step->f[fleet * step->places + place] * step->selectivity[fleet * step->cells + cell] *
             mas_step_killed(step, fleet, cell);
    }
    return z;
}

/* Survival to the end of the step: exp(-Z) (1 - U). */
static double survival(const mas_step *step, size_t cell)
{
    return exp(-step->z[cell]) * (1.0 - step->pulsed[cell]);
}

/* Survival until a share x of the step has elapsed: exp(-x Z), times 1 - U once the pulse is past
 * (SDD eq. 20). */
double mas_alive(const mas_step *step, size_t cell, double elapsed)
{
    double pulsed = elapsed > step->pulse_time ? step->pulsed[cell] : 0.0;
    return exp(-elapsed * step->z[cell]) * (1.0 - pulsed);
}

/* Where the shares C_F of F and C_M of M that come before spawning are stated, survival until then
 * is exp(-C_F F - C_M M) (SDD eq. 77). A share that is NaN is the population's, or failing that the
 * time of spawning (EXT 9). */
void mas_time_spawning(mas_step *step, size_t place, double of_f, double of_m)
{
    size_t per_place = step->model->sex_count * step->model->age_count;
    const mas_cell at = mas_cell_at(step, place * per_place);
    const mas_population *fish = &step->model->populations[at.population];
    double elapsed = step->elapsed[MAS_USE_SPAWNING * step->places + place];
    if (isnan(of_f)) {
        of_f = fish->f_before_spawning.given ? mas_mean_value(step, &fish->f_before_spawning, at)
                                             : elapsed;
    }
    if (isnan(of_m)) {
        of_m = fish->m_before_spawning.given ? mas_mean_value(step, &fish->m_before_spawning, at)
                                             : elapsed;
    }
    for (size_t cell = place * per_place; cell < (place + 1) * per_place && !isnan(elapsed);
         cell++) {
        double m = step->natural_mortality[cell];
        double pulsed = of_f > step->pulse_time ? step->pulsed[cell] : 0.0;
        step->spawning_survival[cell] =
            exp(-of_f * (step->z[cell] - m) - of_m * m) * (1.0 - pulsed);
    }
}

/* What a population's own options make of the step's Z. */
static void apply_options(mas_step *step, size_t population)
{
    const mas_population *fish = &step->model->populations[population];
    size_t areas = step->model->area_count;
    if (fish->f_before_spawning.given || fish->m_before_spawning.given) {
        for (size_t area = 0; area < areas; area++) {
            mas_time_spawning(step, population * areas + area, NAN, NAN);
        }
    }
    if (fish->movement_rates.given) {
        mas_follow_rates(step, (mas_cell){.population = population});
    }
}

void mas_step_mortality(mas_step *step)
{
    size_t per_place = step->model->sex_count * step->model->age_count;
    bool has_pulse = mas_has_pulse(step);
    for (size_t place = 0; place < step->places; place++) {
        double spawning = step->elapsed[MAS_USE_SPAWNING * step->places + place];
        for (size_t cell = place * per_place; cell < (place + 1) * per_place; cell++) {
            step->z[cell] = total_mortality(step, place, cell);
            if (has_pulse) {
                mas_take_pulse(step, cell);
            } else {
                step->pulsed[cell] = 0.0;
                step->pulse_exposure[cell] = 0.0;
                step->exposure[cell] = mas_mean_survival(step->z[cell]);
            }
            step->survival[cell] = survival(step, cell);
            step->spawning_survival[cell] = isnan(spawning) ? 0.0 : mas_alive(step, cell, spawning);
        }
    }
    for (size_t population = 0; population < step->model->population_count; population++) {
        apply_options(step, population);
    }
}

/* Survivors = N * survival to the end of the step. */
double mas_survivors(const mas_step *step, size_t cell)
{
    if (mas_moves_by_rates(step, cell)) {
        return mas_numbers_reaching(step, MAS_AT_END, step->numbers, cell);
    }
    return mas_present(step, step->numbers, cell) * step->survival[cell];
}

/* The mean over the step of the fish alive: N (1 - exp(-Z)) / Z. */
double mas_mean_numbers(const mas_step *step, size_t cell)
{
    if (mas_moves_by_rates(step, cell)) {
        return mas_numbers_reaching(step, MAS_ON_AVERAGE, step->numbers, cell);
    }
    return mas_present(step, step->numbers, cell) * step->exposure[cell];
}

/* Spawners = N * survival until spawning * maturity, times any female share of a pooled sex. Age 0
 * has none (see the errata), unless a convention gives its numbers in `age_zero` (EXT 8). */
static inline double spawners(const mas_step *step, const mas_cell *at, const double *age_zero)
{
    const mas_parameter *share = &step->model->populations[at->population].female_share;
    const double *numbers = at->age == 0 && step->model->ages.first == 0 ? age_zero : step->numbers;
    if (numbers == NULL) {
        return 0.0;
    }
    size_t cell = mas_cell_index(step->model, at);
    double alive = mas_moves_by_rates(step, cell)
                       ? mas_numbers_reaching(step, MAS_AT_USE + MAS_USE_SPAWNING, numbers, cell)
                       : mas_present(step, numbers, cell) * step->spawning_survival[cell];
    double females = mas_in_use(share) ? mas_mean_value(step, share, *at) : 1.0;
    return alive * step->maturity[cell] * females;
}

/* Spawning biomass = sum over ages of spawners * weight at spawning (SDD eq. 38 to 40). */
static double spawning_biomass(const mas_step *step, mas_cell at, const double *age_zero)
{
    const double *weight = &step->weight[MAS_USE_SPAWNING * step->cells];
    double biomass = 0.0;
    for (at.age = 0; at.age < step->model->age_count; at.age++) {
        biomass += spawners(step, &at, age_zero) * weight[mas_cell_index(step->model, &at)];
    }
    return biomass;
}

/* Eggs = eggs per weight * female spawning biomass, or the sum over ages of female spawners * eggs
 * at their length (SDD eq. 41 and 43). */
static double eggs(const mas_step *step, mas_cell at, const double *age_zero)
{
    const mas_case *model = step->model;
    const mas_fecundity *fecundity = &model->populations[at.population].fecundity;
    at.sex = MAS_FEMALE;
    if (fecundity->model == MAS_FECUNDITY_PROPORTIONAL) {
        return mas_proportional_eggs(step->spawning_biomass[mas_group_index(model, &at)],
                                     mas_mean_value(step, &fecundity->eggs_per_weight, at));
    }
    double total = 0.0;
    for (at.age = 0; at.age < model->age_count; at.age++) {
        size_t cell = mas_cell_index(model, &at);
        total += spawners(step, &at, age_zero) *
                 mas_linear_eggs(step->length[MAS_USE_SPAWNING * step->cells + cell],
                                 mas_mean_value(step, &fecundity->intercept, at),
                                 mas_mean_value(step, &fecundity->slope, at));
    }
    return total;
}

/* Spawning output, which drives recruitment, is female spawning biomass or eggs. */
void mas_step_spawn(mas_step *step, size_t population, const double *age_zero)
{
    const mas_case *model = step->model;
    const mas_population *fish = &model->populations[population];
    mas_cell at = {.population = population, .year = step->year, .season = step->season};
    for (at.area = 0; at.area < model->area_count; at.area++) {
        size_t place = mas_place_index(model, &at);
        for (at.sex = 0; at.sex < model->sex_count; at.sex++) {
            size_t group = mas_group_index(model, &at);
            step->spawning_biomass[group] = spawning_biomass(step, at, age_zero);
        }
        if (fish->fecundity.model != MAS_FECUNDITY_NONE) {
            step->eggs[place] = eggs(step, at, age_zero);
        }
        step->spawning_output[place] =
            fish->recruitment.spawning_output == MAS_OUTPUT_EGGS
                ? step->eggs[place]
                : step->spawning_biomass[place * model->sex_count + MAS_FEMALE];
    }
}

/* Next N[to] = sum over areas `from` of N[from] * survival[from] * T[from][to], where T is the
 * movement of the age that the fish had (movement.c). After the last season they are a year older,
 * and the plus group also keeps its own survivors (SDD App. 3): mas_years_aged is 0 for it and 1
 * for the age below, so both are added to the same cell. */
void mas_step_pass_on(mas_step *step, mas_step *next)
{
    const mas_case *model = step->model;
    size_t area_stride = model->sex_count * model->age_count;
    for (size_t cell = 0; cell < step->cells; cell++) {
        step->survivors[cell] = mas_survivors(step, cell);
    }
    memset(next->numbers, 0, next->cells * sizeof *next->numbers);
    for (mas_cell at = {0}; at.population < model->population_count; at.population++) {
        for (at.sex = 0; at.sex < model->sex_count; at.sex++) {
            for (at.age = 0; at.age < model->age_count; at.age++) {
                size_t cell = mas_cell_index(model, &at);
                mas_move_survivors(step, &at, &step->survivors[cell],
                                   &next->numbers[cell + mas_years_aged(step, at.age)],
                                   area_stride);
            }
        }
    }
}
