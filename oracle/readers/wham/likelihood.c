/* The parts of the objective, as negative log likelihoods, from the fit's own predictions. */
#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_gamma.h>
#include <string.h>

#include "readers/wham/checks.h"

/* A term of a sum in which terms may cancel. */
static mas_figure addend(double value)
{
    return (mas_figure){value, .error = 1e-14 * fabs(value)};
}

/* log(2π)/2 + log σ + (x/σ)²/2 */
static mas_figure normal(double x, double sigma)
{
    return sum(sum(addend(log(2.0 * M_PI) / 2.0), addend(log(sigma))),
               addend(x * x / (2.0 * sigma * sigma)));
}

static mas_figure or_needs(mas_auditor *audit, mas_figure figure)
{
    return figure.lacks == 0 && isnan(figure.value)
               ? mas_needs(audit, "the observations, and the parameters in parList")
               : figure;
}

/* The term of an observation whose switch is not 1. */
static mas_figure unused(mas_auditor *audit, double use)
{
    return use == 0.0 ? exact(0.0) : mas_needs(audit, "a 0 or 1 that says whether it is used");
}

double mas_wham_log_sd(const wham_fit *fit, mas_cell at)
{
    const wham_series *series = wham_series_of(fit, at);
    return wham_at(&series->sigma, at) * exp(wham_at(&series->log_sigma_scale, at));
}

static double log_median(const wham_fit *fit, mas_cell at)
{
    double sigma = fit->corrects_observations ? mas_wham_log_sd(fit, at) : 0.0;
    return log(wham_at(&wham_series_of(fit, at)->predicted, at)) - sigma * sigma / 2.0;
}

static mas_figure median(mas_auditor *audit, mas_claim *claim)
{
    return or_needs(audit, exact(exp(log_median(wham_fit_of(audit), claim->at))));
}

static mas_figure projected_catch(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    double total = 0.0;
    for (mas_cell at = {.year = claim->at.year}; at.fleet < fit->sizes.fleets; at.fleet++) {
        total += mas_wham_covers(fit, claim, at.fleet) ? wham_at(&fit->catches.predicted, at) : 0.0;
    }
    return exact(total);
}

static double residual_at(mas_auditor *audit, mas_cell at)
{
    const wham_fit *fit = wham_fit_of(audit);
    const wham_series *series = wham_series_of(fit, at);
    const unsigned axes = MAS_BY_FLEET | MAS_BY_YEAR;
    mas_show_input(audit, "observed", axes, at, wham_at(&series->observed, at));
    mas_show_input(audit, "predicted", axes, at, wham_at(&series->predicted, at));
    mas_show_input(audit, "σ", axes, at, mas_wham_log_sd(fit, at));
    return log(wham_at(&series->observed, at)) - log_median(fit, at);
}

static mas_figure residual(mas_auditor *audit, mas_claim *claim)
{
    return or_needs(audit, exact(exp(residual_at(audit, claim->at))));
}

static mas_figure lognormal(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    mas_cell at = claim->at;
    double used = wham_at(&wham_series_of(fit, at)->used, at);
    return used == 1.0 ? or_needs(audit, normal(residual_at(audit, at), mas_wham_log_sd(fit, at)))
                       : unused(audit, used);
}

/* −log Γ(Σx + 1) + Σ (log Γ(x + 1) − x log p), with x = n × the observed share. */
static mas_figure multinomial(mas_auditor *audit, const wham_series *series, mas_cell at)
{
    mas_figure total = exact(0.0);
    double fish = 0.0;
    mas_gsl_never_abort();
    for (at.age = 0; at.age < wham_fit_of(audit)->sizes.ages; at.age++) {
        double x = wham_at(&series->sample_size, at) * wham_at(&series->shares, at);
        if (x != 0.0) {
            total = sum(total, addend(gsl_sf_lngamma(x + 1.0) -
                                      x * log(wham_at(&series->predicted_shares, at))));
        }
        fish += x;
    }
    return sum(total, addend(-gsl_sf_lngamma(fish + 1.0)));
}

/* Over the ages that were seen, the logs of each share over the last one's are normal about the
 * predicted ones. Σ log(observed) is the Jacobian. */
static mas_figure logistic_normal(mas_auditor *audit, const wham_series *series, mas_cell at)
{
    double sigma =
        exp(wham_at(&series->share_parameters, at)) / sqrt(wham_at(&series->sample_size, at));
    mas_figure total = exact(0.0);
    double last = 0.0;
    bool is_last = true;
    for (at.age = wham_fit_of(audit)->sizes.ages; at.age-- > 0;) {
        double observed = wham_at(&series->shares, at);
        if (observed != 0.0) {
            double ratio = log(observed / wham_at(&series->predicted_shares, at));
            total = sum(total, addend(log(observed)));
            total = is_last ? total : sum(total, normal(ratio - last, sigma));
            last = is_last ? ratio : last;
            is_last = false;
        }
    }
    return total;
}

static mas_figure composition(mas_auditor *audit, mas_claim *claim)
{
    enum {
        MULTINOMIAL = 1,
        LOGISTIC_NORMAL = 5
    };
    const wham_fit *fit = wham_fit_of(audit);
    mas_cell at = claim->at;
    const wham_series *series = wham_series_of(fit, at);
    if (wham_at(&series->shares_used, at) != 1.0) {
        return unused(audit, wham_at(&series->shares_used, at));
    }
    for (at.age = 0; at.age < fit->sizes.ages; at.age++) {
        if (wham_at(&series->shares, at) > 0.0 && wham_at(&series->predicted_shares, at) == 0.0) {
            return mas_needs(audit, "a predicted share above 0 at every age that was seen");
        }
    }
    double model = wham_at(&series->share_model, at);
    mas_show_input(audit, "sample size", MAS_BY_FLEET | MAS_BY_YEAR, at,
                   wham_at(&series->sample_size, at));
    if (model == MULTINOMIAL) {
        return or_needs(audit, multinomial(audit, series, at));
    }
    /* Before its parameters became a matrix, the models had other numbers. */
    if (model == LOGISTIC_NORMAL && series->share_parameters.length[1] > 1) {
        claim->formula =
            "the additive logistic normal over the ages seen, with σ = exp(parameter)/√n";
        return or_needs(audit, logistic_normal(audit, series, at));
    }
    return mas_needs(audit, "age_comp_model 1 (multinomial) or 5 (logistic normal without zeros)");
}

/* How a cell's deviation is tied to those of the age and the year before. */
typedef struct {
    double by_age, by_year;
    double sigma; /* of the deviation, not of its innovation */
    double centred;
} process;

static double correlation(const wham_fit *fit, mas_cell at, size_t which)
{
    return tanh(wham_entry(&fit->rho, at, which) / (fit->is_old ? 1.0 : 2.0));
}

static bool stands_alone(const wham_fit *fit, mas_cell at)
{
    return at.age == 0 &&
           (fit->decoupled || fit->stocks[at.population].process != WHAM_RANDOM_AGES);
}

static process process_at(const wham_fit *fit, mas_cell at)
{
    process of = {stands_alone(fit, at) ? 0.0 : correlation(fit, at, 0),
                  .by_year = correlation(fit, at, at.age == 0 && fit->decoupled ? 2 : 1)};
    double pointer = fit->is_old ? wham_at(&fit->sigma_pointers, at) : 1.0;
    double log_sigma = pointer >= 1.0 && pointer <= WHAM_MOST_AGES
                           ? wham_entry(&fit->log_sigma, at, (size_t)pointer - 1)
                           : NAN;
    of.sigma =
        exp(log_sigma) / sqrt((1.0 - of.by_age * of.by_age) * (1.0 - of.by_year * of.by_year));
    of.centred = mas_wham_log_ratio(fit, at) + fit->corrects_process * of.sigma * of.sigma / 2.0;
    return of;
}

mas_figure mas_wham_expected_deviation(mas_auditor *audit, mas_cell at)
{
    const wham_fit *fit = wham_fit_of(audit);
    process before = process_at(fit, wham_in_year(at, at.year - 1));
    return or_needs(audit, exact(before.by_year * before.centred -
                                 fit->corrects_process * before.sigma * before.sigma / 2.0));
}

static mas_figure centred_deviation(mas_auditor *audit, mas_claim *claim)
{
    const double last_bits_of_a_log = 1e-13;
    return or_needs(audit, (mas_figure){process_at(wham_fit_of(audit), claim->at).centred,
                                        .error = last_bits_of_a_log});
}

/* One age's deviations, each given those of the year before and of the age before. `earlier` holds
 * the latter's yearly innovations in units of its σ, and gets this age's. */
static mas_figure one_age(const wham_fit *fit, mas_cell at, bool is_first, double *earlier)
{
    mas_figure total = exact(0.0);
    double last = 0.0;
    for (at.year = 1; at.year < fit->sizes.years; at.year++) {
        process of = process_at(fit, at);
        double by_year = at.year == 1 ? 0.0 : of.by_year;
        double by_age = is_first ? 0.0 : of.by_age;
        double innovation = (of.centred - by_year * last) / of.sigma;
        double spread = sqrt((1.0 - by_year * by_year) * (1.0 - by_age * by_age));
        total = sum(total,
                    normal((innovation - by_age * earlier[at.year]) * of.sigma, spread * of.sigma));
        earlier[at.year] = innovation;
        last = of.centred;
    }
    return total;
}

static mas_figure numbers_density(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    mas_cell at = wham_in_year(claim->at, 1);
    if (fit->unknown_process != NULL) {
        return mas_needs(audit, fit->unknown_process);
    }
    if (fit->stocks[at.population].process == WHAM_FIXED_RECRUITS) {
        return mas_needs(audit, "recruits that are random effects");
    }
    double earlier[2 * WHAM_MOST_YEARS] = {0};
    mas_figure total = exact(0.0);
    bool is_first = true;
    for (at.age = 0; at.age < fit->sizes.ages; at.age++) {
        if (mas_wham_is_estimated(fit, at)) {
            total = sum(total, one_age(fit, at, is_first, earlier));
            is_first = stands_alone(fit, at);
        }
    }
    return or_needs(audit, total);
}

/* NULL unless that element of the report is a part of the objective. */
static const mas_rdat_value *part_at(const wham_fit *fit, size_t position)
{
    const mas_rdat_value *report = fit->report;
    return report->names != NULL && strncmp(report->names[position], "nll_", strlen("nll_")) == 0
               ? report->items[position]
               : NULL;
}

static mas_figure total_of(const mas_rdat_value *part)
{
    mas_figure total = exact(0.0);
    for (size_t i = 0; part != NULL && i < part->count; i++) {
        total = sum(total, addend(mas_rdat_at(part, i)));
    }
    return total;
}

static mas_figure objective(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < fit->report->count; i++) {
        mas_figure part = total_of(part_at(fit, i));
        if (part.value != 0.0) {
            mas_show_input(audit, fit->report->names[i], 0, claim->at, part.value);
        }
        total = sum(total, part);
    }
    return total;
}

void mas_wham_read_parts(const wham_fit *fit)
{
    for (size_t i = 0; i < fit->report->count; i++) {
        const mas_rdat_value *part = mas_rdat_mark(part_at(fit, i), MAS_RDAT_INPUT);
        const wham_check *check = mas_wham_likelihood_checks;
        while (part != NULL && check->element != NULL &&
               strcmp(check->element, fit->report->names[i]) != 0) {
            check++;
        }
        if (check->element == NULL && total_of(part).value != 0.0) {
            mas_leave_out(fit->file->reading,
                          "the equation of rep$%s, which enters the total as it stands",
                          fit->report->names[i]);
        }
    }
}

static bool if_observed(const wham_fit *fit, wham_place *place)
{
    return wham_at(&wham_series_of(fit, place->at)->used, place->at) == 1.0;
}

static bool if_random(const wham_fit *fit, wham_place *place)
{
    return fit->stocks[0].process != WHAM_FIXED_RECRUITS && mas_wham_is_estimated(fit, place->at);
}

#define MEDIAN "the prediction, times exp(−σ²/2) if bias is corrected"
#define RESIDUAL "the observation over the median of its prediction"
#define LOGNORMAL "log(2π)/2 + log σ + r²/(2σ²), with r = log(observed/the median predicted)"
#define MULTINOMIAL_WORDS "the whole multinomial, on the counts n × observed share, unrounded"

const wham_check mas_wham_likelihood_checks[] = {
    {"pred_log_catch", "hf", "hf", WHAM_LOGGED, "median_catch", MAS_CHECK_LIKELIHOOD, median,
     MEDIAN, if_observed},
    {"pred_log_indices", "hi", "hi", WHAM_LOGGED, "median_index", MAS_CHECK_LIKELIHOOD, median,
     MEDIAN, if_observed},
    {"pred_log_catch_proj", "jF", NULL, WHAM_LOGGED, "projected_catch", MAS_CHECK_FORECAST,
     projected_catch, "the sum of the fleets' pred_catch", NULL},
    {"log_catch_resid", "hf", NULL, WHAM_LOGGED, "catch_ratio", MAS_CHECK_LIKELIHOOD, residual,
     RESIDUAL, if_observed},
    {"log_index_resid", "hi", NULL, WHAM_LOGGED, "index_ratio", MAS_CHECK_LIKELIHOOD, residual,
     RESIDUAL, if_observed},
    {"nll_agg_catch", "hf", "hf", 0, "catch_objective", MAS_CHECK_LIKELIHOOD, lognormal, LOGNORMAL,
     NULL},
    {"nll_agg_indices", "hi", "hi", 0, "index_objective", MAS_CHECK_LIKELIHOOD, lognormal,
     LOGNORMAL, NULL},
    {"nll_catch_acomp", "hf", "hf", 0, "catch_composition_objective", MAS_CHECK_LIKELIHOOD,
     composition, MULTINOMIAL_WORDS, NULL},
    {"nll_index_acomp", "hi", "hi", 0, "index_composition_objective", MAS_CHECK_LIKELIHOOD,
     composition, MULTINOMIAL_WORDS, NULL},
    {"NAA_devs", NULL, "na", 0, "centred_deviation", MAS_CHECK_LIKELIHOOD, centred_deviation,
     "log(NAA/pred_NAA), plus σ²/2 if bias is corrected", if_random},
    {"nll_NAA", "pr", "", 0, "numbers_objective", MAS_CHECK_LIKELIHOOD, numbers_density,
     "log(NAA/pred_NAA) is normal, and AR(1) by age and by year", NULL},
    {"nll", "", "", 0, "total_objective", MAS_CHECK_LIKELIHOOD, objective, "the sum of the parts",
     NULL},
    {.element = NULL}};
