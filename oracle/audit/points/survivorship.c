/* Recruits followed through the ages (SDD eq. 74 and 77, with movement). It is written here a
 * second time, on purpose. */
#include <string.h>

#include "audit/points/points.h"

/* The plus group is n = arrivals + P n, where P is what a year does to it; in one area,
 * n = arrivals / (1 - exp(-Z)). No column of P sums to 1, so elimination needs no pivots. */
static void accumulate_plus_group(const mas_cohort *fish, mas_cell at, mas_figure *numbers)
{
    const mas_case *model = fish->model;
    size_t areas = model->area_count;
    mas_figure *system = fish->stock->plus_system;
    mas_figure *one_fish = fish->stock->cohort + areas;
    for (size_t from = 0; from < areas; from++) {
        memset(one_fish, 0, areas * sizeof *one_fish);
        one_fish[from] = exact(model->populations[at.population].habitat[from]);
        for (at.season = 0; at.season < model->season_count; at.season++) {
            mas_pass_season(fish, at, one_fish, false);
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
static void settle(const mas_cohort *fish, mas_cell at)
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
                    mas_add_term(fish, MAS_SUM_RECRUITS, at, arriving);
                }
            }
        }
    }
}

static void follow(const mas_cohort *fish, mas_cell at)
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
            mas_pass_season(fish, at, numbers, true);
        }
    }
}

void mas_follow_recruits(mas_stock *stock, mas_area_f f, bool moving, mas_sums *by_place,
                         const mas_age_probe *probe)
{
    const mas_cohort fish = {stock, stock->equilibrium->model, f, moving, by_place, probe};
    mas_cell at = {0};
    do {
        follow(&fish, at);
    } while (mas_next_cell(fish.model, MAS_BY_POPULATION | MAS_BY_SEX, &at));
}
