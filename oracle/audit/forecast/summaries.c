/* The `forecast_` summaries, each from the nearest of: the candidate's one path, its replicates,
 * and masref's own replicates. */
#include "audit/forecast/rows.h"

static mas_figure of_path(mas_auditor *audit, const mas_claim *claim, unsigned subject)
{
    unsigned named = claim->named & claim->source->about->axes & (MAS_PER_PLACE | MAS_BY_FLEET);
    return mas_path_measure(audit, subject, named, claim->at);
}

/* A spread of 0 may be left with the rounding error of its mean. */
static mas_figure of_equal_values(mas_figure value, mas_item_kind kind)
{
    return kind == MAS_SD ? from_both(value, value, 0.0, 1e-11 * fabs(value.value)) : value;
}

mas_figure mas_fixed_value(mas_auditor *audit, const mas_claim *claim, mas_point point)
{
    const mas_forecast_work *work = audit->plain.forecast;
    if (work->has_path || work->start.draws != NULL) {
        return lacking(MAS_LACKS_EQUATION);
    }
    /* Its inputs are shown only if they lead to a value. */
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure figure = of_path(audit, claim, point.subject);
    audit->worked = worked;
    return figure.lacks == 0 && worked != NULL ? of_path(audit, claim, point.subject) : figure;
}

mas_figure mas_expected_summary(mas_auditor *audit, mas_entry entry, size_t others, double got,
                                mas_pool *pool)
{
    mas_sample sample = mas_simulated(audit, entry.point, NAN);
    if (sample.lacks != 0) {
        return lacking(sample.lacks);
    }
    mas_figure figure =
        mas_is_stochastic(audit)
            ? mas_sampled_statistic(sample, entry.kind, entry.number, others, got, pool)
            : mas_summary_of(sample, entry.kind, entry.number, pool);
    mas_show_named(audit, "masref's replicates", (double)sample.count);
    mas_show_named(audit, "replicates that the candidate is taken to have run", (double)others);
    mas_show_named(audit, "Monte Carlo error allowed", figure.error);
    figure.assumed = MAS_ASSUMES_RUN;
    return figure;
}

mas_figure mas_if_telling(mas_auditor *audit, mas_claim *claim, mas_figure want, double widest,
                          double size)
{
    /* Whether a cause puts a row right is asked of every row that failed. */
    bool on_trial = audit->hypothesis.cause_count + audit->hypothesis.view_count > 0;
    claim->sampled = true;
    return widest > 0.5 * size && !on_trial && mas_agrees(audit, want, claim->got)
               ? mas_needs(audit, "the replicates and their deviates, as `masref forecast --each` "
                                  "writes them, or more replicates: Monte Carlo error is over 50%")
               : want;
}

static bool is_finite(mas_sample sample)
{
    for (size_t i = 0; i < sample.count; i++) {
        if (!isfinite(sample.values[i])) {
            return false;
        }
    }
    return true;
}

static mas_figure of_own_replicates(mas_auditor *audit, mas_sample own, mas_entry entry,
                                    mas_pool *pool)
{
    if (!is_finite(own)) {
        return mas_needs(audit, "a finite number in each of its replicates");
    }
    mas_show_named(audit, "replicates", (double)own.count);
    mas_entries rows = mas_entries_at(audit, entry.point, MAS_REPLICATE);
    for (size_t i = 0; i < own.count && i < MAS_MOST_INPUTS && audit->worked != NULL; i++) {
        mas_show_named(audit,
                       mas_verdict_format(audit->verdict, "replicate %.0f", rows.first[i].number),
                       own.values[i]);
    }
    return mas_summary_of(own, entry.kind, entry.number, pool);
}

static mas_figure of_random_forecast(mas_auditor *audit, mas_claim *claim, mas_entry entry,
                                     mas_pool *pool)
{
    const mas_forecast_work *work = audit->plain.forecast;
    mas_sample own = mas_own_sample(audit, entry.point, pool);
    if (work->gives_all_replicates && own.count >= work->own_replicates) {
        claim->formula = mas_own_replicates_formula;
        return of_own_replicates(audit, own, entry, pool);
    }
    claim->formula = mas_monte_carlo_formula;
    mas_figure fixed = mas_fixed_value(audit, claim, entry.point);
    if (fixed.lacks == 0) {
        return of_equal_values(fixed, entry.kind);
    }
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    size_t others = mas_replicates_run(work);
    mas_figure want = mas_expected_summary(audit, entry, others, claim->got.value, pool);
    bool fails = want.lacks == 0 && !mas_agrees(audit, want, claim->got);
    if (want.lacks == 0 && mas_is_stochastic(audit)) {
        double opposite = claim->got.value > want.value ? -INFINITY : INFINITY;
        double error = mas_expected_summary(audit, entry, others, opposite, pool).error;
        want = mas_if_telling(audit, claim, want, fmax(want.error, error), want.value);
    }
    audit->worked = worked;
    return fails ? mas_expected_summary(audit, entry, others, claim->got.value, pool)
                 : mas_with_identities(audit, claim, entry, want, pool);
}

mas_figure mas_wanted_summary(mas_auditor *audit, mas_claim *claim, mas_entry entry, mas_pool *pool)
{
    const mas_forecast_work *work = audit->plain.forecast;
    bool in_history = !mas_is_forecast(mas_model(audit), claim->at);
    if (entry.kind == MAS_OTHER_ITEM || (entry.kind == MAS_HISTORY && !in_history)) {
        return mas_needs(audit, "an item of mean, sd, a percentile like p95 or a replicate's "
                                "number; or history, in the case's own years");
    }
    if (in_history && work->start.draws != NULL &&
        (entry.kind != MAS_HISTORY || work->drawn != NULL)) {
        return mas_needs(audit, "the item history and a table without a path, as the draws have "
                                "histories of their own");
    }
    if (in_history ||
        (work->replicates == 0 && (work->start.draws == NULL || work->drawn != NULL))) {
        claim->formula = mas_path_formula;
        return of_equal_values(of_path(audit, claim, entry.point.subject), entry.kind);
    }
    if (entry.point.scope == MAS_NOWHERE) {
        return mas_needs(audit,
                         "a row for the whole system, or for just a population, area or fleet");
    }
    return entry.kind == MAS_REPLICATE ? mas_wanted_replicate(audit, claim, entry, pool)
                                       : of_random_forecast(audit, claim, entry, pool);
}
