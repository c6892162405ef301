/* Standardised residuals, and their root mean square (SDD 3.2.4.4.4.2). */
#include <string.h>

#include "audit/statistics/statistics.h"
#include "masref/text.h"

static double log_sd(const mas_observation_error *error)
{
    return isnan(error->sd) ? sqrt(log1p(error->cv * error->cv)) : error->sd;
}

static double sd_at(const mas_observation_error *error, double predicted)
{
    return isnan(error->sd) ? error->cv * predicted : error->sd;
}

static double concentration(const mas_observed_value *observed)
{
    const mas_component *component = observed->component;
    return component->beta.given ? component->beta.values[0]
                                 : component->theta.values[0] * observed->error.n;
}

static double residual_at(const mas_observed_value *observed, double predicted)
{
    const mas_component *component = observed->component;
    double value = observed->row->value;
    if (component->likelihood == MAS_LIKELIHOOD_LOGNORMAL) {
        double sigma = log_sd(&observed->error);
        return log(value / predicted) / sigma + (component->bias_correction ? sigma / 2.0 : 0.0);
    }
    if (!mas_is_of_shares(component)) {
        return (value - predicted) / sd_at(&observed->error, predicted);
    }
    double n = observed->error.n;
    if (component->likelihood == MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL) {
        n *= (1.0 + concentration(observed)) / (n + concentration(observed));
    }
    return (value - predicted) / sqrt(predicted * (1.0 - predicted) / n);
}

/* An error in proportion to a prediction of 0 allows only an observation of 0. */
double mas_normal_term(const mas_listed_term *term, mas_constants kept)
{
    const mas_observed_value *observed = term->values;
    const double predicted = *term->predicted;
    bool of_logs = observed->component->likelihood == MAS_LIKELIHOOD_LOGNORMAL;
    if (predicted == 0.0 && (of_logs || isnan(observed->error.sd))) {
        return observed->row->value == 0.0 ? 0.0 : INFINITY;
    }
    double nll = pow(residual_at(observed, predicted), 2.0) / 2.0;
    if (kept.log_sigma) {
        nll += log(of_logs ? log_sd(&observed->error) : sd_at(&observed->error, predicted));
    }
    if (kept.log_observed && of_logs) {
        nll += log(observed->row->value);
    }
    return nll + (kept.two_pi ? log(2.0 * M_PI) / 2.0 : 0.0);
}

static const char *formula_of(const mas_component *component)
{
    if (component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
        return "residual = (log(observed/predicted) − its mean)/(σ √(1 − 1/B)), over the B bins "
               "that "
               "were observed above 0";
    }
    if (component->likelihood == MAS_LIKELIHOOD_LOGNORMAL) {
        return component->bias_correction
                   ? "residual = log(observed/predicted)/σ + σ/2 (SDD 3.2.4.4.4.2, eq. 69)"
                   : "residual = log(observed/predicted)/σ (SDD 3.2.4.4.4.2, eq. 70)";
    }
    if (component->likelihood == MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL) {
        return "residual = (observed − predicted)/√(predicted (1 − predicted)/m), with the "
               "effective size m = n (1 + β)/(n + β) (SDD App. 6)";
    }
    return mas_is_of_shares(component)
               ? "residual = (observed − predicted)/√(predicted (1 − predicted)/n) (Pearson's)"
               : "residual = (observed − predicted)/sd, where a CV gives sd = CV × predicted (SDD "
                 "3.2.4.4.4.2)";
}

void mas_show_fit(mas_auditor *audit, const mas_observed_value *observed, double predicted)
{
    const mas_component *component = observed->component;
    mas_show_observed(audit, "observed", observed, observed->row->value);
    mas_show_observed(audit, "predicted", observed, predicted);
    if (component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
        mas_show_value(audit, "σ", component->sigma.values[0]);
    } else if (mas_is_of_shares(component)) {
        unsigned axes = observed->axes & ~mas_match_of(audit, observed)->plan->bin_axes;
        mas_show_input(audit, "n", axes, observed->at, observed->error.n);
        if (component->likelihood == MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL) {
            mas_show_input(audit, "β", axes, observed->at, concentration(observed));
        }
    } else if (component->likelihood == MAS_LIKELIHOOD_LOGNORMAL) {
        mas_show_observed(audit, "σ", observed, log_sd(&observed->error));
    } else {
        mas_show_observed(audit, "sd", observed, sd_at(&observed->error, predicted));
    }
}

/* Not finite where there is none. */
static mas_figure residual_of(mas_auditor *audit, mas_match_of_rows *match, bool mended)
{
    mas_figure predicted = mas_predicted_figure(audit, match, mended);
    mas_show_fit(audit, match->observed, predicted.value);
    if (match->observed->component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
        return mas_logistic_normal_residual_of(audit, match, predicted, mended);
    }
    double value = residual_at(match->observed, predicted.value);
    double error = 0.0;
    for (int side = -1; side <= 1 && isfinite(value); side += 2) {
        double other = residual_at(match->observed, predicted.value + side * predicted.error);
        error = isfinite(other) ? fmax(error, fabs(other - value)) : INFINITY;
    }
    return from_both(predicted, predicted, value, error);
}

mas_figure mas_wanted_residual(mas_auditor *audit, mas_claim *claim, bool mended)
{
    mas_figure figure;
    mas_match_of_rows *match = mas_claimed_match(audit, claim, &figure);
    if (match == NULL) {
        return figure;
    }
    claim->formula = formula_of(match->observed->component);
    figure = residual_of(audit, match, mended);
    if (figure.lacks != 0 || isfinite(figure.value)) {
        return mas_if_bounded(audit, figure);
    }
    return mas_needs(audit, match->observed->component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL
                                ? "this share and another to be observed and predicted above 0: "
                                  "other bins have no logistic-normal residual"
                                : "a prediction above 0, and a proportion below 1: one that is "
                                  "certain has no residual");
}

/* Of a term of one value, with its sd multiplied by a factor. */
static double residual_with(const mas_listed_term *term, double factor)
{
    mas_observed_value observed = *term->values;
    observed.error.sd = factor * (observed.component->likelihood == MAS_LIKELIHOOD_LOGNORMAL
                                      ? log_sd(&observed.error)
                                      : sd_at(&observed.error, *term->predicted));
    return residual_at(&observed, *term->predicted);
}

/* With the factor on every sd, found by halving, that gives one term this residual. */
static double gain_at(const mas_listed_part *part, const mas_listed_term *telling, double residual,
                      mas_constants kept)
{
    double low = 0.1;
    for (double high = 10.0; high > low * (1.0 + 1e-14);) {
        double middle = sqrt(low * high);
        *(fabs(residual_with(telling, middle)) > fabs(residual) ? &low : &high) = middle;
    }
    double gain = 0.0;
    for (const mas_listed_term *term = part->terms; term < part->terms + part->term_count; term++) {
        gain += (kept.log_sigma ? log(low) : 0.0) +
                (pow(residual_with(term, low), 2.0) - pow(residual_with(term, 1.0), 2.0)) / 2.0;
    }
    return gain;
}

/* The largest wrong residual shows the sd best. */
mas_figure mas_gain_by_own_sd(mas_auditor *audit, const mas_listed_part *part)
{
    const mas_listed_term *telling = NULL;
    mas_figure own = exact(0.0);
    bool is_normal = part->component->likelihood == MAS_LIKELIHOOD_LOGNORMAL ||
                     part->component->likelihood == MAS_LIKELIHOOD_NORMAL;
    for (size_t i = 0; i < part->term_count && is_normal; i++) {
        mas_match_of_rows *match = mas_match_of(audit, part->terms[i].values);
        mas_figure got = match->residual != NULL ? mas_row_figure(audit, match->residual) : own;
        if (fabs(got.value) > fabs(own.value) &&
            !mas_agrees(audit, residual_of(audit, match, false), got) &&
            !mas_agrees(audit, residual_of(audit, match, true), got)) {
            own = got;
            telling = &part->terms[i];
        }
    }
    if (telling == NULL) {
        return exact(0.0);
    }
    mas_constants kept = mas_constants_in(audit, part);
    double gain = gain_at(part, telling, own.value, kept);
    return (mas_figure){gain,
                        .error = fabs(gain_at(part, telling, own.value + own.error, kept) - gain)};
}

/* The sums of the residuals' squares, and of the squares of their errors. */
typedef struct {
    mas_figure squares;
    size_t count;
} residual_sums;

static void add_residual(residual_sums *sums, mas_figure residual)
{
    sums->squares = sum(sums->squares, from_both(residual, residual, pow(residual.value, 2.0),
                                                 pow(residual.error, 2.0)));
    sums->count++;
}

/* Of each observation: the candidate's own residual, or else that of its prediction. */
static void add_observed(mas_auditor *audit, const mas_listed_part *part, bool mended,
                         residual_sums *sums)
{
    for (const mas_listed_term *term = part->terms; term < part->terms + part->term_count; term++) {
        for (size_t i = 0; i < term->count; i++) {
            mas_match_of_rows *match = mas_match_of(audit, &term->values[i]);
            mas_figure residual = match->residual != NULL
                                      ? mas_own_figure(audit, match->residual, mended)
                                      : residual_of(audit, match, mended);
            if (residual.lacks != 0 || isfinite(residual.value)) {
                add_residual(sums, residual);
            }
        }
    }
}

/* Without the observations, the rows that name the component are taken to be all there are. A
 * number may follow the name as a length bin, unless that makes another component's name. */
static void add_reported(mas_auditor *audit, const char *name, residual_sums *sums)
{
    mas_label quantity = MAS_BLANK;
    if (!mas_table_find_label(audit->table, "residual", &quantity)) {
        return;
    }
    size_t length = strlen(name);
    for (size_t i = audit->sources[quantity].first_row; i < audit->sources[quantity].end_row; i++) {
        const mas_row *row = &audit->table->rows[i];
        const char *item = mas_item_of(audit, row);
        double edge = NAN;
        if (row->quantity == quantity && isfinite(row->value) && strncmp(item, name, length) == 0 &&
            (item[length] == '\0' ||
             (item[length] == ' ' && mas_parse_number(item + length + 1, &edge, NULL) &&
              mas_item_row(audit, "residual_rmse", item) == NULL))) {
            add_residual(sums, mas_row_figure(audit, row));
        }
    }
}

/* It moves by no more than the root mean square of its residuals' errors. */
mas_figure mas_wanted_rmse(mas_auditor *audit, mas_claim *claim, bool mended)
{
    const mas_listed_part *part = mas_part_of(audit, claim);
    residual_sums sums = {0};
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    if (part != NULL) {
        add_observed(audit, part, mended, &sums);
    } else {
        add_reported(audit, mas_item_of(audit, claim->row), &sums);
    }
    audit->worked = worked;
    if (sums.count == 0) {
        return mas_needs(audit, "that component's residuals, or a case with its observations");
    }
    double count = (double)sums.count;
    claim->formula = "RMSE = √(Σ residual²/count), over the component's own residuals (SDD 5.1.6)";
    mas_show_value(audit, "count", count);
    mas_show_value(audit, "Σ residual²", sums.squares.value);
    return mas_if_bounded(audit,
                          from_both(sums.squares, sums.squares, sqrt(sums.squares.value / count),
                                    sqrt(sums.squares.error / count)));
}
