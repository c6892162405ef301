/* Recruits followed through the ages (SDD eq. 74 and 77, with movement). It is written here a
 * second time, on purpose. */
#include <string.h>

#include "audit/points/points.h"

/* One sex of one population. */
typedef struct {
    mas_stock *stock;
    const mas_case *model;
    mas_area_f f;
    bool moving;
    mas_sums *by_place;
    const mas_age_probe *probe;
} cohort;

/* A schedule of one fleet, like MAS_AT_AGE_SELECTIVITY; any other is that of fleet 0. */
static mas_figure at_age(const cohort *fish, size_t schedule, mas_cell at)
{
    return mas_at_age_of(fish->stock, at.season, schedule + 2 * at.fleet,
                         mas_cell_index(fish->model, &at));
}

static mas_figure fleet_f(const cohort *fish, mas_cell at)
{
    return product(mas_f_of_fleet(fish->stock, fish->f, at),
                   at_age(fish, MAS_AT_AGE_SELECTIVITY, at));
}

static mas_figure f_at_age(const cohort *fish, mas_cell at)
{
    mas_figure total = exact(0.0);
    for (at.fleet = 0; at.fleet < fish->model->fleet_count; at.fleet++) {
        total = sum(total, fleet_f(fish, at));
    }
    return total;
}

static void add(const cohort *fish, mas_sum which, mas_cell at, mas_figure term)
{
    size_t place = mas_place_index(fish->model, &at);
    const mas_age_probe *probe = fish->probe;
    fish->by_place[place].of[which] = sum(fish->by_place[place].of[which], term);
    if (probe != NULL && probe->sum == which && mas_scope_has(fish->model, probe->scope, place)) {
        probe->by_age[at.age] += term.value;
    }
}

/* A parameter's mean over the years whose biology the step has. */
static double window_mean(const mas_step *step, const mas_parameter *parameter, mas_cell at)
{
    double total = 0.0;
    for (at.year = step->year - step->earlier_years; at.year <= step->year; at.year++) {
        total += mas_value(parameter, &at);
    }
    return total / (double)(step->earlier_years + 1);
}

/* What one mature female gives the stock-recruit curve (SDD eq. 41 and 43). */
static mas_figure output_each(const mas_step *step, mas_cell at, mas_figure weight)
{
    const mas_population *population = &step->model->populations[at.population];
    const mas_fecundity *fecundity = &population->fecundity;
    if (population->recruitment.spawning_output != MAS_OUTPUT_EGGS) {
        return weight;
    }
    if (fecundity->model != MAS_FECUNDITY_LINEAR) {
        return scaled(weight, window_mean(step, &fecundity->eggs_per_weight, at));
    }
    double length = step->length[MAS_USE_SPAWNING * step->cells + mas_cell_index(step->model, &at)];
    return exact(fmax(0.0, window_mean(step, &fecundity->intercept, at) +
                               window_mean(step, &fecundity->slope, at) * length));
}

/* N exp(-C_F F - C_M M) maturity weight. Only the R programs let age 0 spawn. */
static void spawn(const cohort *fish, mas_cell at, mas_figure numbers, mas_figure f, mas_figure m)
{
    const mas_case *model = fish->model;
    const mas_reference_settings *settings = &model->reference_points;
    const mas_step *step = &fish->stock->equilibrium->steps[at.season];
    double elapsed = step->elapsed[MAS_USE_SPAWNING * step->places + mas_place_index(model, &at)];
    if (isnan(elapsed) ||
        (at.age == 0 && model->ages.first == 0 && model->conventions == MAS_CONVENTIONS_DESIGN)) {
        return;
    }
    double of_f = isnan(settings->f_before_spawning) ? elapsed : settings->f_before_spawning;
    double of_m = isnan(settings->m_before_spawning) ? elapsed : settings->m_before_spawning;
    mas_figure alive = product(numbers, decay(sum(scaled(f, of_f), scaled(m, of_m))));
    mas_figure mature = product(alive, at_age(fish, MAS_AT_AGE_MATURITY, at));
    mas_figure weight = at_age(fish, MAS_AT_AGE_SPAWNING_WEIGHT, at);
    add(fish, MAS_SUM_SPAWNERS, at, product(mature, weight));
    add(fish, MAS_SUM_OUTPUT, at, product(mature, output_each(step, at, weight)));
}

/* The yield is N F (1 - exp(-Z)) / Z weight, over the fleets. */
static void add_terms(const cohort *fish, mas_cell at, mas_figure numbers, mas_figure f,
                      mas_figure m)
{
    const mas_case *model = fish->model;
    mas_figure exposed = product(numbers, mean_decay(sum(f, m)));
    for (mas_cell gear = at; gear.fleet < model->fleet_count; gear.fleet++) {
        if (mas_gear_works_in(&model->fleets[gear.fleet], at.area)) {
            mas_figure caught = product(exposed, fleet_f(fish, gear));
            add(fish, fish->moving ? MAS_SUM_YIELD : MAS_SUM_YIELD_CLOSED, at,
                product(caught, at_age(fish, MAS_AT_AGE_CATCH_WEIGHT, gear)));
        }
    }
    if (fish->moving && at.sex == MAS_FEMALE) {
        const mas_span *ages = &model->reference_points.mean_f_ages;
        int age = model->ages.first + (int)at.age;
        spawn(fish, at, numbers, f, m);
        if (ages->given && age >= ages->first && age <= ages->last &&
            model->populations[at.population].habitat[at.area]) {
            add(fish, MAS_SUM_F, at, scaled(f, 1.0 / (ages->last - ages->first + 1)));
        }
    }
}

/* Takes one age's numbers by area through a season: they die, and then they move. */
static void pass_season(const cohort *fish, mas_cell at, mas_figure *numbers, bool counted)
{
    size_t areas = fish->model->area_count;
    mas_figure *survivors = fish->stock->cohort + areas;
    const double *movement = mas_step_movement(&fish->stock->equilibrium->steps[at.season], &at);
    for (at.area = 0; at.area < areas; at.area++) {
        mas_figure f = f_at_age(fish, at);
        mas_figure m = at_age(fish, MAS_AT_AGE_M, at);
        if (counted) {
            add_terms(fish, at, numbers[at.area], f, m);
        }
        survivors[at.area] = product(numbers[at.area], decay(sum(f, m)));
    }
    for (size_t to = 0; to < areas; to++) {
        numbers[to] = fish->moving ? exact(0.0) : survivors[to];
        for (size_t from = 0; from < areas && fish->moving; from++) {
            numbers[to] = sum(numbers[to], scaled(survivors[from], movement[from * areas + to]));
        }
    }
}

/* The plus group is n = arrivals + P n, where P is what a year does to it; in one area,
 * n = arrivals / (1 - exp(-Z)). No column of P sums to 1, so elimination needs no pivots. */
static void accumulate_plus_group(const cohort *fish, mas_cell at, mas_figure *numbers)
{
    const mas_case *model = fish->model;
    size_t areas = model->area_count;
    mas_figure *system = fish->stock->plus_system;
    mas_figure *one_fish = fish->stock->cohort + 2 * areas;
    for (size_t from = 0; from < areas; from++) {
        memset(one_fish, 0, areas * sizeof *one_fish);
        one_fish[from] = exact(model->populations[at.population].habitat[from]);
        for (at.season = 0; at.season < model->season_count; at.season++) {
            pass_season(fish, at, one_fish, false);
        }
        for (size_t to = 0; to < areas; to++) {
            system[to * areas + from] = difference(exact(from == to), one_fish[to]);
        }
    }
    for (size_t pivot = 0; pivot < areas; pivot++) {
        for (size_t row = 0; row < areas; row++) {
            mas_figure factor =
                quotient(scaled(system[row * areas + pivot], -1.0), system[pivot * areas + pivot]);
            for (size_t column = pivot + 1; column < areas && row != pivot; column++) {
                mas_figure *entry = &system[row * areas + column];
                *entry = sum(*entry, product(factor, system[pivot * areas + column]));
            }
            if (row != pivot) {
                numbers[row] = sum(numbers[row], product(factor, numbers[pivot]));
            }
        }
    }
    for (size_t area = 0; area < areas; area++) {
        numbers[area] = quotient(numbers[area], system[area * areas + area]);
    }
}

/* SDD eq. 48. Age 0 enters in the season of spawning, and an older age at the start of the year. */
static void settle(const cohort *fish, mas_cell at)
{
    const mas_case *model = fish->model;
    size_t areas = model->area_count;
    memset(fish->stock->recruits, 0, model->season_count * areas * sizeof(mas_figure));
    for (size_t season = 0; season < model->season_count; season++) {
        const mas_step *step = &fish->stock->equilibrium->steps[season];
        mas_figure *entering = &fish->stock->recruits[model->ages.first == 0 ? season * areas : 0];
        for (size_t from = at.population * areas; from < (at.population + 1) * areas; from++) {
            double female = step->curve[from].female_fraction;
            mas_figure produced = scaled(fish->stock->production[season * step->places + from],
                                         at.sex == MAS_FEMALE ? female : 1.0 - female);
            for (at.area = 0; at.area < areas; at.area++) {
                mas_figure arriving = scaled(produced, step->distribution[from * areas + at.area]);
                entering[at.area] = sum(entering[at.area], arriving);
                if (fish->moving) {
                    add(fish, MAS_SUM_RECRUITS, at, arriving);
                }
            }
        }
    }
}

static void follow(const cohort *fish, mas_cell at)
{
    const mas_case *model = fish->model;
    size_t areas = model->area_count;
    mas_figure *numbers = fish->stock->cohort;
    memset(numbers, 0, areas * sizeof *numbers);
    settle(fish, at);
    for (at.age = 0; at.age < model->age_count; at.age++) {
        if (at.age + 1 == model->age_count && model->reference_points.plus_group) {
            accumulate_plus_group(fish, at, numbers);
        }
        for (at.season = 0; at.season < model->season_count; at.season++) {
            for (size_t area = 0; area < areas && at.age == 0; area++) {
                numbers[area] = sum(numbers[area], fish->stock->recruits[at.season * areas + area]);
            }
            pass_season(fish, at, numbers, true);
        }
    }
}

void mas_follow_recruits(mas_stock *stock, mas_area_f f, bool moving, mas_sums *by_place,
                         const mas_age_probe *probe)
{
    const cohort fish = {stock, stock->equilibrium->model, f, moving, by_place, probe};
    mas_cell at = {0};
    do {
        follow(&fish, at);
    } while (mas_next_cell(fish.model, MAS_BY_POPULATION | MAS_BY_SEX, &at));
}
