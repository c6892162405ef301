/* The logistic-normal, in which every bin's error depends on the others' predictions. A bin that
 * was observed as 0 takes no part. */
#include "audit/statistics/statistics.h"

static double bins_seen(const mas_listed_term *term)
{
    double count = 0.0;
    for (size_t i = 0; i < term->count; i++) {
        count += term->values[i].row->value > 0.0;
    }
    return count;
}

/* log(observed/predicted). It could be anything if the prediction was rounded to nothing. */
static mas_figure log_ratio(const mas_observed_value *observed, mas_figure predicted)
{
    if (predicted.error > 0.0 && fabs(predicted.value) <= predicted.error) {
        return from_both(predicted, predicted, 0.0, INFINITY);
    }
    return from_both(predicted, predicted, log(observed->row->value / predicted.value),
                     predicted.value > 0.0 ? -log1p(-predicted.error / predicted.value) : 0.0);
}

static mas_figure log_ratio_in(const mas_listed_term *term, const double *errors, size_t i)
{
    return log_ratio(&term->values[i], (mas_figure){term->predicted[i], .error = errors[i]});
}

/* Moving each log ratio by up to d moves Σ e² by up to Σ (2 |e| d + d²), since Σ e is 0 and taking
 * out a mean makes no sum of squares larger. */
mas_figure mas_logistic_normal_term(const mas_listed_term *term, const double *errors,
                                    mas_constants kept)
{
    const double sigma = term->values->component->sigma.values[0];
    const double bins = bins_seen(term);
    double mean = 0.0;
    double total = 0.0;
    for (size_t i = 0; i < term->count; i++) {
        if (term->values[i].row->value > 0.0) {
            mean += log_ratio_in(term, errors, i).value / bins;
            total += term->values[i].row->value;
        }
    }
    if (bins < 2.0 || isinf(mean)) {
        return exact(bins < 2.0 ? 0.0 : INFINITY);
    }
    mas_figure nll =
        exact(kept.log_sigma * (bins - 1.0) * log(sigma) + kept.two_pi * log(bins) / 2.0 +
              kept.two_pi * (bins - 1.0) * log(2.0 * M_PI) / 2.0);
    for (size_t i = 0; i < term->count; i++) {
        if (term->values[i].row->value > 0.0) {
            mas_figure ratio = log_ratio_in(term, errors, i);
            double z = (ratio.value - mean) / sigma;
            double shift = ratio.error / sigma;
            nll.value += z * z / 2.0 + kept.log_observed * log(term->values[i].row->value / total);
            nll.error += shift * (fabs(z) + shift / 2.0);
        }
    }
    return nll;
}

/* The mean log ratio of a composition, which is kept for its other bins. */
static mas_figure centre_of(mas_auditor *audit, const mas_match_of_rows *match, bool mended)
{
    const mas_listed_term *term = match->term;
    mas_passing_figure *kept = &match->centres[mended];
    if (kept->generation != audit->generation) {
        mas_figure total = exact(0.0);
        for (const mas_observed_value *bin = term->values; bin < term->values + term->count;
             bin++) {
            if (bin->row->value > 0.0) {
                mas_figure predicted =
                    mas_predicted_figure(audit, mas_match_of(audit, bin), mended);
                total = sum(total, log_ratio(bin, predicted));
            }
        }
        double bins = bins_seen(term);
        *kept = (mas_passing_figure){
            from_both(total, total, total.value / bins, total.error / bins), audit->generation};
    }
    return kept->figure;
}

/* A bin's own ratio is also in the mean, so only 1 − 1/B of its error counts. */
mas_figure mas_logistic_normal_residual_of(mas_auditor *audit, const mas_match_of_rows *match,
                                           mas_figure predicted, bool mended)
{
    const double bins = bins_seen(match->term);
    if (bins < 2.0 || !(match->observed->row->value > 0.0)) {
        return exact(NAN);
    }
    mas_figure own = log_ratio(match->observed, predicted);
    mas_figure centre = centre_of(audit, match, mended);
    double sd = match->observed->component->sigma.values[0] * sqrt((bins - 1.0) / bins);
    mas_show_value(audit, "B", bins);
    mas_show_value(audit, "mean of log(observed/predicted)", centre.value);
    return from_both(own, centre, (own.value - centre.value) / sd,
                     isinf(centre.error) ? INFINITY
                                         : (own.error * (1.0 - 2.0 / bins) + centre.error) / sd);
}
