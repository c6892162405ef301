/* The log densities of FIMS, with all their constants, and its objective. */
#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_psi.h>

#include "readers/fims/fims.h"

static mas_figure observed(fims_work *work)
{
    return fims_get(work, work->of->density->observed_from, work->of->position);
}

static mas_figure expected(fims_work *work)
{
    return fims_get(work, work->of->density->expected_from, work->of->position);
}

static bool is_skipped(const fims_density *density, size_t position, size_t bins)
{
    return density->data != NULL && fims_is_missing(&density->observed, position, bins);
}

/* −log σ − log(2π)/2 − ((x − μ)/σ)²/2; a lognormal has log x for x, and −log x besides. */
static mas_figure normal_term(fims_work *work, size_t position)
{
    const fims_density *density = work->of->density;
    if (is_skipped(density, position, 1)) {
        return exact(0.0);
    }
    mas_figure x = fims_get(work, &density->observed, position);
    x = density->family == FIMS_LOG_NORMAL ? fims_log(x) : x;
    mas_figure residual = difference(x, fims_get(work, &density->expected, position));
    mas_figure log_sd = fims_get(work, &density->log_sd, position);
    residual = product(residual, decay(log_sd));
    mas_figure term = difference(exact(-0.5 * log(2.0 * acos(-1.0))), log_sd);
    term = difference(term, scaled(product(residual, residual), 0.5));
    return density->has_jacobian ? difference(term, x) : term;
}

/* log Γ(n + 1) − Σ log Γ(x + 1) + Σ x log p, where n = Σ x. The rounding of a count acts through
 * all three, and nearly cancels: the slope in x is ψ(n + 1) − ψ(x + 1) + log p. */
static mas_figure multinomial_term(fims_work *work, size_t year)
{
    const double too_coarse = 0.01;
    const double most_fish = 1e100;
    const fims_density *density = work->of->density;
    size_t bins = density->bins;
    if (density->composition == NULL) {
        return mas_needs(work->audit, "the number of its bins, which only a fleet's data show");
    }
    if (is_skipped(density, year, bins)) {
        return exact(0.0);
    }
    mas_figure size = fims_year_total(work, &density->observed, year, bins);
    if (size.lacks != 0 || !(size.value >= 0.0 && size.value < most_fish)) {
        return size.lacks != 0 ? size : exact(NAN);
    }
    mas_figure term = {gsl_sf_lngamma(size.value + 1.0),
                       .error = size.error * size.error / (size.value + 1.0)};
    term.error += 1e-13 * fabs(term.value);
    for (size_t i = year * bins; i < (year + 1) * bins; i++) {
        mas_figure count = fims_get(work, &density->observed, i);
        mas_figure log_share = fims_log(fims_get(work, &density->expected, i));
        if (!(count.value >= 0.0 && count.value < most_fish)) {
            return exact(NAN);
        }
        double slope =
            gsl_sf_psi(size.value + 1.0) - gsl_sf_psi(count.value + 1.0) + log_share.value;
        term = sum(term, scaled(log_share, count.value));
        term.value -= gsl_sf_lngamma(count.value + 1.0);
        term.error += count.error * (fabs(slope) + count.error / (count.value + 1.0));
    }
    return term.lacks == 0 && term.error > too_coarse * fabs(term.value) && size.value > 0.0
               ? mas_needs(work->audit, "expected shares that have more digits")
               : term;
}

static mas_figure normal_value(fims_work *work)
{
    return normal_term(work, work->of->position);
}

static mas_figure multinomial_value(fims_work *work)
{
    return multinomial_term(work, work->of->year);
}

/* A multinomial's year is in each of its bins. FIMS may have put a 0 over it. */
static mas_figure density_total(fims_work *work)
{
    const fims_density *density = work->of->density;
    mas_figure total = exact(0.0);
    if (!density->module.known) {
        return mas_needs(work->audit, "a known type of density");
    }
    bool multinomial = density->family == FIMS_MULTINOMIAL;
    if (multinomial && density->composition == NULL) {
        return multinomial_term(work, 0);
    }
    size_t bins = multinomial ? density->bins : 1;
    for (size_t year = 0; year < density->values.count / bins; year++) {
        mas_figure term = fims_get(work, &density->values, (year + 1) * bins - 1);
        total = sum(total, multinomial && term.value == 0.0 ? multinomial_term(work, year) : term);
    }
    return total;
}

static mas_figure objective(fims_work *work)
{
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < work->file->density_count; i++) {
        total = difference(total, fims_get(work, &work->file->densities[i].total, 0));
    }
    return total;
}

const fims_rule fims_observed_rule = {"observed_in_density", MAS_CHECK_LIKELIHOOD, observed,
                                      "a density's observed values are its data, or its parameter"};

const fims_rule fims_expected_rule = {"expected_in_density", MAS_CHECK_LIKELIHOOD, expected,
                                      "a density's expected values are its fleet's"};

const fims_rule fims_density_rules[] = {
    [FIMS_NORMAL] = {"log_density", MAS_CHECK_LIKELIHOOD, normal_value,
                     "−log σ − log(2π)/2 − ((observed − expected)/σ)²/2"},
    [FIMS_LOG_NORMAL] = {"log_density", MAS_CHECK_LIKELIHOOD, normal_value,
                         "−log σ − log(2π)/2 − ((log observed − expected)/σ)²/2 − log observed"},
    [FIMS_MULTINOMIAL] = {"log_density", MAS_CHECK_LIKELIHOOD, multinomial_value,
                          "log Γ(n + 1) − Σ log Γ(count + 1) + Σ count × log share, repeated in "
                          "each bin of the year; 0 in a year with a missing count"}};

const fims_rule fims_density_total_rule = {"total_log_density", MAS_CHECK_LIKELIHOOD, density_total,
                                           "the sum of the density's terms, each year's once"};

const fims_rule fims_objective_rule = {"objective", MAS_CHECK_LIKELIHOOD, objective,
                                       "minus the sum of the densities' lpdf_value"};
