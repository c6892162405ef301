/* The parts of SPoRC's negative log likelihood. */
#include <string.h>

#include "readers/sporc/sporc.h"

/* A term may cancel to nearly 0, and then has fewer good digits than its parts. */
static mas_figure term_or_needs(mas_auditor *audit, double term, const char *needs)
{
    return isnan(term) ? mas_needs(audit, needs) : (mas_figure){term, .error = 1e-12};
}

/* log σ + log(2π)/2 + (x/σ)²/2 */
static double normal(mas_auditor *audit, const char *name, double residual, double sd)
{
    mas_show_input(audit, name, 0, (mas_cell){0}, residual);
    mas_show_input(audit, "σ", 0, (mas_cell){0}, sd);
    return log(sd) + 0.5 * log(2.0 * M_PI) + 0.5 * (residual / sd) * (residual / sd);
}

static double of_series(mas_auditor *audit, const sporc_series *series, mas_cell at, double sd,
                        double usual_constant)
{
    double constant = mas_sporc_or(&series->constant, at, usual_constant);
    double residual = log(mas_sporc_at(&series->observed, at) + constant) -
                      log(mas_sporc_at(&series->predicted, at) + constant);
    return mas_sporc_at(&series->used, at) == 0.0
               ? 0.0
               : normal(audit, "log(observed/predicted)", residual, sd);
}

mas_figure mas_sporc_catch_term(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    if (fit->regions > 1 && mas_sporc_or(&fit->catch_type, claim->at, 1.0) != 1.0) {
        return mas_needs(audit, "the equation for a catch that is pooled over regions");
    }
    double sd = exp(mas_sporc_at(&fit->catches.sd, claim->at));
    return term_or_needs(audit, of_series(audit, &fit->catches, claim->at, sd, 0.0),
                         "the observed catch and the estimate of ln_sigmaC");
}

mas_figure mas_sporc_index_term(mas_auditor *audit, mas_claim *claim)
{
    const sporc_series *index = &sporc_gears_of(sporc_fit_of(audit), claim->at)->index;
    return term_or_needs(
        audit, of_series(audit, index, claim->at, mas_sporc_at(&index->sd, claim->at), 1e-4),
        "the observed index and its standard error");
}

static mas_figure of_composition(mas_auditor *audit, const sporc_composition *composition,
                                 mas_cell at)
{
    return term_or_needs(audit, mas_sporc_composition_term(sporc_fit_of(audit), composition, at),
                         "a multinomial composition within one region");
}

mas_figure mas_sporc_age_term(mas_auditor *audit, mas_claim *claim)
{
    return of_composition(audit, &sporc_gears_of(sporc_fit_of(audit), claim->at)->ages, claim->at);
}

mas_figure mas_sporc_length_term(mas_auditor *audit, mas_claim *claim)
{
    return of_composition(audit, &sporc_gears_of(sporc_fit_of(audit), claim->at)->lengths,
                          claim->at);
}

mas_figure mas_sporc_f_term(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    return term_or_needs(audit,
                         normal(audit, "deviation", mas_sporc_at(&fit->f_deviations, claim->at),
                                exp(mas_sporc_at(&fit->log_sd_f, claim->at))),
                         "the estimates of ln_F_devs and ln_sigmaF, with an F for each region");
}

/* The normal density, less (1 − b/2) log σ for a ramp b. */
mas_figure mas_sporc_recruitment_term(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    const sporc_recruitment *recruitment = &fit->recruitment;
    if (recruitment->unknown != NULL) {
        return mas_needs(audit, recruitment->unknown);
    }
    double sigma = recruitment->sigma[sporc_place(fit, claim->at)];
    double ramp = recruitment->ramp[claim->at.year];
    mas_show_input(audit, "bias_ramp", MAS_BY_YEAR, claim->at, ramp);
    double term =
        normal(audit, "deviation", recruitment->deviation[sporc_place(fit, claim->at)], sigma);
    return term_or_needs(audit,
                         term - (recruitment->is_ramped ? (1.0 - 0.5 * ramp) * log(sigma) : 0.0),
                         "a sigma above 0");
}

mas_figure mas_sporc_initial_term(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    double deviation =
        mas_sporc_at(&fit->initial_deviations, mas_at_age(claim->at, claim->at.age - 1));
    return term_or_needs(audit, normal(audit, "deviation", deviation, fit->recruitment.first_sigma),
                         "the estimates of ln_InitDevs and ln_sigmaR");
}

mas_figure mas_sporc_m_term(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    double residual = mas_sporc_at(&fit->log_m, claim->at) - log(fit->m_prior[0]);
    return term_or_needs(audit, normal(audit, "log(M/the prior's)", residual, fit->m_prior[1]),
                         "one prior on one estimate of M");
}

/* Compositions hold their weights already, and priors have none. */
static const mas_rdat_value *weights_of(mas_rdat *file, const char *part)
{
    static const char *const weights[][2] = {{"Catch_nLL", "Catch"},   {"FishIdx_nLL", "FishIdx"},
                                             {"SrvIdx_nLL", "SrvIdx"}, {"Fmort_nLL", "F"},
                                             {"Rec_nLL", "Rec"},       {"Init_Rec_nLL", "Rec"},
                                             {"Tag_nLL", "Tagging"}};
    for (size_t i = 0; i < sizeof weights / sizeof *weights; i++) {
        if (strcmp(part, weights[i][0]) == 0) {
            return mas_rdat_find(file, "data$Wt_%s", weights[i][1]);
        }
    }
    return NULL;
}

/* The sum of every part of the report whose name ends in _nLL. NaN if a weight does not fit it. */
double mas_sporc_weighted_total(const sporc_fit *fit)
{
    const mas_rdat_value *report = mas_rdat_list(fit->file, "rep");
    double total = 0.0;
    for (size_t i = 0; i < report->count; i++) {
        const char *name = mas_rdat_label(report, 0, i);
        const char *end = strrchr(name, '_');
        const mas_rdat_value *terms = report->items[i];
        const mas_rdat_value *weights = weights_of(fit->file, name);
        for (size_t j = 0; end != NULL && strcmp(end, "_nLL") == 0 && j < terms->count; j++) {
            double term = mas_rdat_take(terms, j, MAS_RDAT_INPUT);
            if (term != 0.0 && weights != NULL) {
                size_t position =
                    weights->count == terms->count ? j : (weights->count == 1 ? 0 : SIZE_MAX);
                term *= mas_rdat_take(weights, position, MAS_RDAT_INPUT);
            }
            total += term;
        }
    }
    return total;
}
