#include "masref/work.h"

#include <math.h>

double mas_year_cells(const mas_case *model)
{
    return (double)model->population_count * (double)model->area_count * (double)model->sex_count *
           (double)model->age_count * (double)model->season_count *
           (double)(model->area_count + mas_gear_count(model));
}

/* Newton's method takes about ten steps, and each steps through a year for every unknown. */
double mas_equilibrium_years(const mas_case *model)
{
    const double newton_steps = 10.0;
    return newton_steps * (double)(model->area_count * model->season_count);
}

double mas_run_years(const mas_case *model)
{
    return (double)model->year_count + 2.0 * mas_equilibrium_years(model);
}

/* Some twenty gradients, by central differences. */
double mas_search_runs(double parameters)
{
    return 40.0 * parameters;
}

int mas_most_iterations(const mas_case *model)
{
    const mas_equilibrium_settings *settings = &model->equilibrium;
    return settings->method == MAS_METHOD_ITERATE
               ? (int)fmin(settings->max_iterations, MAS_MOST_EQUILIBRIUM_ITERATIONS)
               : 0;
}

/* For `movement_rates`, each sex and age takes some 16 products of matrices of twice the areas. */
static double year_work(const mas_case *model)
{
    double work = mas_year_cells(model);
    for (size_t population = 0; population < model->population_count; population++) {
        if (model->populations[population].movement_rates.given) {
            work += 16.0 * pow(2.0 * (double)model->area_count, 3.0) *
                    (double)(model->sex_count * model->age_count * model->season_count);
        }
    }
    return work;
}

mas_status mas_check_work(const mas_case *model, double years, const char *advice,
                          mas_messages *messages)
{
    const double trillions = year_work(model) * years / 1e12;
    if (trillions > MAS_MOST_WORK_TRILLIONS) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "too much work: about %.0f trillion cells to compute, and the limit is %d "
                        "trillion; %s",
                        ceil(trillions), MAS_MOST_WORK_TRILLIONS, advice);
    }
    return MAS_OK;
}
