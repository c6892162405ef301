/* What a component's sample sizes would be multiplied by (SDD 3.2.4.4.3.10). Only compositions that
 * have every bin count. */
#include "audit/statistics/statistics.h"

typedef double composition_statistic(const mas_listed_term *term);

/* At the candidate's predictions, each of which is moved both ways by its error. */
static mas_figure figure_of(mas_auditor *audit, composition_statistic *statistic,
                            const mas_listed_term *term, bool mended)
{
    mas_figure figure = mas_predict_term(audit, term, mended);
    figure.value = statistic(term);
    for (size_t i = 0; i < term->count; i++) {
        double predicted = term->predicted[i];
        double change = 0.0;
        for (int side = -1; side <= 1; side += 2) {
            term->predicted[i] = predicted + side * audit->variant->likelihood->errors[i];
            change = fmax(change, fabs(statistic(term) - figure.value));
        }
        term->predicted[i] = predicted;
        figure.error += change;
    }
    return figure;
}

static void show_statistic(mas_auditor *audit, const char *name, const mas_listed_term *term,
                           double value)
{
    unsigned bins = mas_match_of(audit, term->values)->plan->bin_axes;
    mas_show_input(audit, name, term->values->axes & ~bins, term->values->at, value);
}

/* The component that a row names, if it has sample sizes; else NULL, with what it lacks. */
static const mas_listed_part *compositions_of(mas_auditor *audit, const mas_claim *claim,
                                              mas_figure *lack)
{
    const mas_listed_part *part = mas_part_of(audit, claim);
    if (part == NULL || part->component == NULL || !mas_is_of_shares(part->component)) {
        *lack = lacking(MAS_LACKS_OBSERVATIONS);
        return NULL;
    }
    if (part->component->likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
        *lack = mas_needs(
            audit,
            "a likelihood with sample sizes to weight: the logistic-normal has a sigma instead");
        return NULL;
    }
    return part;
}

static double count_whole(mas_auditor *audit, const mas_listed_part *part)
{
    double count = 0.0;
    for (size_t i = 0; i < part->term_count; i++) {
        count += part->terms[i].whole;
    }
    mas_show_value(audit, "compositions", count);
    return count;
}

/* 1 over a positive figure, which has no bound if the figure could be 0. */
static mas_figure inverse(mas_auditor *audit, mas_figure figure, const char *needs)
{
    if (figure.lacks == 0 && !(isfinite(figure.value) && figure.value > 0.0)) {
        return mas_needs(audit, needs);
    }
    mas_figure result = quotient(exact(1.0), figure);
    result.error = figure.error < figure.value ? result.error : INFINITY;
    return mas_if_bounded(audit, result);
}

static double inverse_effective_size(const mas_listed_term *term)
{
    double squares = 0.0;
    double variance = 0.0;
    for (size_t i = 0; i < term->count; i++) {
        squares += pow(term->values[i].row->value - term->predicted[i], 2.0);
        variance += term->predicted[i] * (1.0 - term->predicted[i]);
    }
    return squares / variance;
}

mas_figure mas_wanted_mcallister_ianelli(mas_auditor *audit, mas_claim *claim, bool mended)
{
    mas_figure lack;
    const mas_listed_part *part = compositions_of(audit, claim, &lack);
    if (part == NULL) {
        return lack;
    }
    claim->formula = "weight = the harmonic mean of the effective sizes over the mean n, where an "
                     "effective size is Σ predicted (1 − predicted)/Σ (observed − predicted)² "
                     "(McAllister and Ianelli 1997)";
    double count = count_whole(audit, part);
    double mean_n = 0.0;
    for (const mas_listed_term *term = part->terms; term < part->terms + part->term_count; term++) {
        mean_n += term->whole ? term->values->error.n / count : 0.0;
    }
    mas_show_value(audit, "mean n", mean_n);
    mas_figure total = exact(0.0);
    for (const mas_listed_term *term = part->terms; term < part->terms + part->term_count; term++) {
        if (term->whole) {
            mas_figure figure = figure_of(audit, inverse_effective_size, term, mended);
            show_statistic(audit, "effective size", term, 1.0 / figure.value);
            total = sum(total, figure);
        }
    }
    return inverse(audit, scaled(total, mean_n / count),
                   "a composition that has every bin and differs from its prediction: without one "
                   "there is no such weight");
}

/* A bin's position; over sex and age together, that of its age. Only then do the first and the last
 * bin differ in both. */
static double place_of(const mas_listed_term *term, size_t bin)
{
    const mas_cell *first = &term->values[0].at;
    const mas_cell *last = &term->values[term->count - 1].at;
    return (double)(first->sex != last->sex && first->age != last->age ? term->values[bin].at.age
                                                                       : bin);
}

/* The observed mean bin less the predicted one, in standard errors. */
static double mean_residual(const mas_listed_term *term)
{
    double observed = 0.0;
    double mean = 0.0;
    double variance = 0.0;
    for (size_t bin = 0; bin < term->count; bin++) {
        observed += place_of(term, bin) * term->values[bin].row->value;
        mean += place_of(term, bin) * term->predicted[bin];
    }
    for (size_t bin = 0; bin < term->count; bin++) {
        variance += term->predicted[bin] * pow(place_of(term, bin) - mean, 2.0);
    }
    return (observed - mean) * sqrt(term->values->error.n / variance);
}

mas_figure mas_wanted_francis(mas_auditor *audit, mas_claim *claim, bool mended)
{
    mas_figure lack;
    const mas_listed_part *part = compositions_of(audit, claim, &lack);
    if (part == NULL) {
        return lack;
    }
    claim->formula = "weight = 1/variance of z over the compositions, where z = (observed mean bin "
                     "− predicted mean bin)/√(predicted variance/n) (Francis 2011, TA1.8)";
    if (count_whole(audit, part) < 2.0) {
        return mas_needs(audit, "two compositions that have every bin: one residual has no "
                                "variance, so it gives no Francis weight");
    }
    /* Welford's recursion for the squares about the mean. */
    double count = 0.0;
    double mean = 0.0;
    mas_figure squares = exact(0.0); /* its error is the sum of the squared errors */
    for (const mas_listed_term *term = part->terms; term < part->terms + part->term_count; term++) {
        if (term->whole) {
            mas_figure z = figure_of(audit, mean_residual, term, mended);
            double step = z.value - mean;
            count += 1.0;
            mean += step / count;
            squares = sum(squares, from_both(z, z, step * (z.value - mean), z.error * z.error));
            show_statistic(audit, "z", term, z.value);
        }
    }
    mas_figure precision = inverse(
        audit,
        from_both(squares, squares, sqrt(squares.value / (count - 1.0)),
                  sqrt(squares.error / (count - 1.0))),
        "compositions with unequal residuals: without a variance there is no Francis weight");
    return product(precision, precision);
}
