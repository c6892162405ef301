/* Averages of the models' estimates, from the candidate's own weights and mean (SDD 5.3.1). */
#include <gsl/gsl_sort_double.h>
#include <string.h>

#include "audit/statistics/ensemble.h"

static mas_figure shown_weight(mas_auditor *audit, size_t model, bool mended)
{
    mas_figure weight = mas_model_weight(audit, model, mended);
    mas_show_item(audit, "weight", audit->options.models->names[model], weight.value);
    return weight;
}

static double shown_fact(mas_auditor *audit, mas_fact fact, size_t model)
{
    double value = mas_given_fact(audit, fact, model);
    mas_show_item(audit, mas_fact_name(fact), audit->options.models->names[model], value);
    return value;
}

/* SDD eq. 104. */
static mas_figure mean(mas_auditor *audit, bool mended)
{
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < audit->options.models->count; i++) {
        mas_figure weight = shown_weight(audit, i, mended);
        total = sum(total, scaled(weight, shown_fact(audit, MAS_FACT_ESTIMATE, i)));
    }
    return total;
}

static mas_figure root(mas_figure figure)
{
    double value = sqrt(figure.value);
    return from_both(figure, figure, value,
                     fmax(sqrt(figure.value + figure.error) - value,
                          value - sqrt(fmax(0.0, figure.value - figure.error))));
}

/* Σ weight × (variance + (estimate − mean)²), or with `rooted` SDD eq. 105. */
static mas_figure variance(mas_auditor *audit, bool rooted, bool mended)
{
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure centre =
        mas_own_or_right(audit, mas_item_row(audit, "mean", ""), mean(audit, mended), mended);
    audit->worked = worked;
    mas_show_value(audit, "mean", centre.value);
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < audit->options.models->count; i++) {
        mas_figure weight = shown_weight(audit, i, mended);
        mas_figure away = difference(exact(shown_fact(audit, MAS_FACT_ESTIMATE, i)), centre);
        mas_figure spread =
            sum(exact(shown_fact(audit, MAS_FACT_VARIANCE, i)), product(away, away));
        total = sum(total, product(weight, rooted ? root(spread) : spread));
    }
    return rooted ? product(total, total) : total;
}

/* SDD eq. 109. */
static mas_figure variance_with_covariances(mas_auditor *audit, bool mended)
{
    const mas_ensemble *models = audit->options.models;
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < models->count; i++) {
        mas_figure row = exact(0.0);
        for (size_t j = 0; j < models->count; j++) {
            row = sum(row, scaled(mas_model_weight(audit, j, mended),
                                  models->covariance[i * models->count + j]));
        }
        total = sum(total, product(shown_weight(audit, i, mended), row));
        mas_show_item(audit, "Σ weight × covariance", models->names[i], row.value);
    }
    return total;
}

/* The mean of the sorted estimates without `dropped` at each end. */
static mas_figure middle(const mas_ensemble_work *work, size_t dropped)
{
    double kept = (double)(work->count - 2 * dropped);
    mas_figure total = exact(0.0);
    for (size_t i = dropped; i + dropped < work->count; i++) {
        total = difference(total, exact(-work->sorted[i] / kept));
    }
    return total;
}

/* The median drops all but one or two. */
static mas_figure trimmed(mas_auditor *audit, const mas_claim *claim, bool median)
{
    mas_ensemble_work *work = audit->plain.ensemble;
    if (work->sorted == NULL) {
        work->sorted = mas_pool_doubles(&audit->plain.pool, work->count);
        if (work->sorted == NULL) {
            return lacking(MAS_LACKS_CASE);
        }
        memcpy(work->sorted, audit->options.models->facts[MAS_FACT_ESTIMATE],
               work->count * sizeof *work->sorted);
        gsl_sort(work->sorted, 1, work->count);
    }
    double trim = audit->options.weighting == NULL ? NAN : audit->options.weighting->trim;
    size_t dropped = median ? (work->count - 1) / 2
                            : (size_t)((isnan(trim) ? MAS_USUAL_TRIM : trim) * (double)work->count);
    mas_show_value(audit, "dropped from each end", (double)dropped);
    for (size_t i = 0; i < work->count; i++) {
        shown_fact(audit, MAS_FACT_ESTIMATE, i);
    }
    mas_figure figure = middle(work, dropped);
    bool is_open = !median && isnan(trim) && !mas_agrees(audit, figure, claim->got);
    for (size_t other = 0; is_open && 2 * other < work->count && !work->other_trim_sought;
         other++) {
        work->fits_other_trim |= mas_agrees(audit, middle(work, other), claim->got);
    }
    work->other_trim_sought |= is_open;
    return is_open && work->fits_other_trim
               ? mas_needs(audit, "`--trim`, if another share than 0.1 is meant to be dropped")
               : figure;
}

static bool all_give(const mas_auditor *audit, mas_fact fact)
{
    const mas_ensemble *models = audit->options.models;
    for (size_t i = 0; models != NULL && i < models->count; i++) {
        if (isnan(models->facts[fact][i])) {
            return false;
        }
    }
    return models != NULL;
}

mas_figure mas_wanted_average(mas_auditor *audit, mas_claim *claim, bool mended)
{
    const char *name = claim->source->about->name;
    if (!all_give(audit, MAS_FACT_ESTIMATE) || mas_ensemble_of(audit) == NULL) {
        return mas_needs(audit, "a table of models with each one's `estimate`, as `--case`");
    }
    if (strcmp(name, "mean") == 0) {
        claim->formula = "mean = Σ weight × estimate (SDD eq. 104)";
        return mean(audit, mended);
    }
    if (strcmp(name, "median") == 0) {
        claim->formula = "the median is the middle estimate, or the mean of the middle two, "
                         "whatever the weights (SDD eq. 113)";
        return trimmed(audit, claim, true);
    }
    if (strcmp(name, "trimmed_mean") == 0) {
        claim->formula = "the trimmed mean is of the estimates that are left when ⌊trim × models⌋ "
                         "are dropped from each end, whatever the weights (SDD eq. 114)";
        return trimmed(audit, claim, false);
    }
    if (strcmp(name, "variance_with_covariances") == 0) {
        claim->formula = "variance = Σ Σ weight × weight × covariance (SDD eq. 109)";
        return audit->options.models->covariance != NULL
                   ? variance_with_covariances(audit, mended)
                   : mas_needs(audit, "the estimates' covariances, as `--covariance`");
    }
    bool rooted = strcmp(name, "variance") == 0;
    claim->formula = rooted
                         ? "variance = (Σ weight × √(variance + (estimate − mean)²))² (SDD eq. 105)"
                         : "variance = Σ weight × (variance + (estimate − mean)²): that within "
                           "the models and that between them";
    return all_give(audit, MAS_FACT_VARIANCE)
               ? variance(audit, rooted, mended)
               : mas_needs(audit, "each model's `se` or `variance` in the table of models");
}
