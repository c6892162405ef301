/* Process error in the numbers that enter each age (Nielsen and Berg 2014). */
#include "masref/curves.h"
#include "model/population/population.h"

/* The fish that have the age of `at` once a year has ended are multiplied by exp(deviation), or
 * with bias correction by exp(deviation - sigma^2 / 2). The deviation is the new year's (EXT 14).
 */
double mas_survival_multiplier(const mas_step *ended, mas_cell at)
{
    const mas_case *model = ended->model;
    const mas_survival *survival = &model->populations[at.population].survival;
    at.year = ended->year + 1;
    if (ended->season + 1 < model->season_count || !mas_has_survival_deviation(model, &at)) {
        return 1.0;
    }
    double sigma = survival->bias_correction ? mas_value(&survival->sigma, &at) : 0.0;
    return mas_lognormal_multiplier(mas_value(&survival->deviations, &at), sigma);
}

void mas_deviate_survival(const mas_step *ended, mas_step *next)
{
    const mas_case *model = ended->model;
    for (mas_cell at = {0}; at.population < model->population_count; at.population++) {
        if (!mas_in_use(&model->populations[at.population].survival.deviations)) {
            continue;
        }
        do {
            next->numbers[mas_cell_index(model, &at)] *= mas_survival_multiplier(ended, at);
        } while (mas_next_cell(model, MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE, &at));
    }
}
