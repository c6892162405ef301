/* The parts of the objective that are on deviations, from the case. */
#include "audit/statistics/statistics.h"

static bool recruits_deviate(const mas_case *model, const mas_population *population, size_t year)
{
    const mas_span *years = &population->recruitment.deviation_years;
    int label = model->years.first + (int)year;
    return (year > 0 || population->initial.first_recruits != MAS_FIRST_AS_EQUILIBRIUM) &&
           (!years->given || (years->first <= label && label <= years->last));
}

/* The σ of the value in a cell; NaN if it moves no fish, and so has no term. `by` holds the axes
 * that the values are given by. */
static double sigma_of(const mas_case *model, const mas_listed_part *part, unsigned by, mas_cell at)
{
    const mas_population *population = part->population;
    if ((by & MAS_BY_AGE) && at.age == 0) {
        return NAN;
    }
    if (part->deviations == &population->initial.deviations) {
        return mas_value(&population->initial.sigma, &at);
    }
    size_t last = by & MAS_BY_YEAR ? at.year : model->year_count - 1;
    if (part->deviations == &population->survival.deviations) {
        at.age += !(by & MAS_BY_AGE);
        return last > 0 ? mas_value(&population->survival.sigma, &at) : NAN;
    }
    for (size_t year = at.year; year <= last; year++) {
        if (recruits_deviate(model, population, year)) {
            return mas_value(&population->recruitment.sigma, &at);
        }
    }
    return NAN;
}

mas_deviation_sums mas_sum_deviations(const mas_case *model, const mas_listed_part *part)
{
    const mas_parameter *deviations = part->deviations;
    unsigned by = 0;
    for (size_t i = 0; i < deviations->axis_count; i++) {
        by |= 1U << deviations->by[i];
    }
    mas_deviation_sums sums = {0};
    mas_cell at = {0};
    do {
        double sigma = sigma_of(model, part, by, at);
        if (!isnan(sigma)) {
            double z = deviations->values[mas_parameter_offset(deviations, &at)] / sigma +
                       (part->term->as_printed ? sigma / 2.0 : 0.0);
            sums.count += 1.0;
            sums.logs += log(sigma);
            sums.squares += z * z / 2.0;
        }
    } while (mas_next_cell(model, by, &at));
    mas_constants kept = mas_constants_kept(&model->observations, part->term->constants);
    sums.nll = sums.squares + (kept.log_sigma ? sums.logs : 0.0) +
               (kept.two_pi ? sums.count * log(2.0 * M_PI) / 2.0 : 0.0);
    return sums;
}
