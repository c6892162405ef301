/* What is predicted for an observation, and the shares that only observations have. */
#include <string.h>

#include "audit/dialect.h"
#include "audit/statistics/statistics.h"
#include "masref/text.h"

mas_observable_plan mas_plan_observable(const char *quantity, const mas_component *component)
{
    const mas_quantity *about = mas_quantity_find(quantity);
    if (about->shares_of == NULL) {
        return (mas_observable_plan){mas_source_of(quantity), .bins = MAS_AXES};
    }
    return (mas_observable_plan){
        mas_source_of(about->shares_of), about->bins,
        component != NULL && component->length_cv.given ? component->length_cv.values[0] : NAN,
        1U << about->bins | (about->over_sexes ? MAS_BY_SEX : 0)};
}

/* Lengths at age are normal about their mean, and the end bins take the tails. */
static double share_of_lengths(const mas_observation_settings *settings, size_t bin, double mean,
                               double cv)
{
    double lower = bin == 0 ? -INFINITY : settings->length_bins[bin];
    double upper = bin + 1 < settings->length_bin_count ? settings->length_bins[bin + 1] : INFINITY;
    double scale = M_SQRT2 * cv * mean;
    if (scale == 0.0) {
        return lower <= mean && mean < upper;
    }
    /* A difference of two small tails keeps its digits. */
    double side = lower > mean ? 1.0 : -1.0;
    return 0.5 * side * (erfc(side * (lower - mean) / scale) - erfc(side * (upper - mean) / scale));
}

static mas_figure numbers_at_length(mas_auditor *audit, const mas_observable_plan *plan,
                                    const mas_observed_value *where)
{
    const mas_observation_settings *settings = &mas_model(audit)->observations;
    unsigned over = plan->source.about->axes & ~where->axes;
    mas_figure total = exact(0.0);
    mas_cell at = where->at;
    do {
        if (!mas_applies(audit, plan->source.term, at)) {
            continue;
        }
        mas_figure length = mas_get(audit, MAS_TERM_GEAR_LENGTH, at);
        double share = share_of_lengths(settings, where->bin, length.value, plan->length_cv);
        double error = 0.0;
        for (int side = -1; side <= 1 && length.error > 0.0; side += 2) {
            double mean = fmax(0.0, length.value + side * length.error);
            error = fmax(
                error, fabs(share_of_lengths(settings, where->bin, mean, plan->length_cv) - share));
        }
        total = sum(total, product(mas_get(audit, plan->source.term, at),
                                   from_both(length, length, share, error)));
    } while (total.lacks == 0 && mas_next_cell(&audit->variant->model, over, &at));
    return total;
}

/* `all_bins` keeps the divisor for the other bins of the composition. */
static mas_figure share(mas_auditor *audit, const mas_observable_plan *plan,
                        const mas_observed_value *where, mas_passing_figure *all_bins)
{
    mas_term term = plan->source.term;
    unsigned over = plan->source.about->axes & ~where->axes;
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure in_bin = plan->bins == MAS_ITEM ? numbers_at_length(audit, plan, where)
                                               : mas_total(audit, term, over, where->at);
    if (all_bins->generation != audit->generation) {
        over |= plan->bin_axes & ~(unsigned)MAS_BY_ITEM;
        *all_bins =
            (mas_passing_figure){mas_total(audit, term, over, where->at), audit->generation};
    }
    audit->worked = worked;
    mas_show_item(audit, plan->source.about->name, "in this bin", in_bin.value);
    mas_show_item(audit, plan->source.about->name, "in all bins", all_bins->figure.value);
    if (plan->bins == MAS_ITEM) {
        mas_show_value(audit, "length_cv", plan->length_cv);
    }
    return quotient(in_bin, all_bins->figure);
}

static const char *formula_of(const mas_observable_plan *plan)
{
    switch (plan->bins) {
    case MAS_AGE:
        if (plan->bin_axes & MAS_BY_SEX) {
            return "a proportion is the numbers of one sex and age over those of all sexes and "
                   "ages";
        }
        return plan->source.about->weighed
                   ? "a proportion is an age's biomass over that of all ages"
                   : "a predicted proportion is an age's numbers over those of all ages (CS1 "
                     "2.3.7)";
    case MAS_SEX:
        return "a sex's proportion is its numbers over those of both sexes";
    case MAS_ITEM:
        return "a length bin's proportion is Σ numbers × P(length in the bin) over Σ numbers, with "
               "length at age normal about its mean at the gear's time, and sd = length_cv × mean";
    default:
        return plan->source.divisor == MAS_NO_TERM
                   ? "prediction = the component's catchability × the total over the indices that "
                     "the observation leaves blank"
                   : "a predicted mean weight is the component's catchability × total biomass over "
                     "total numbers";
    }
}

static mas_figure from_terms(mas_auditor *audit, const mas_observable_plan *plan,
                             const mas_observed_value *where, mas_passing_figure *all_bins)
{
    if (plan->source.term == MAS_NO_TERM) {
        return lacking(MAS_LACKS_PREDICTIONS);
    }
    if (plan->bins != MAS_AXES) {
        return share(audit, plan, where, all_bins);
    }
    mas_claim claim = {
        .source = &plan->source, .at = where->at, .named = where->axes, .placed = true};
    if (plan->source.period != MAS_MODEL_YEARS) {
        claim.at = mas_in_period(mas_model(audit), claim.at, plan->source.period);
    }
    return mas_run_figure(audit, &claim);
}

/* Rows were matched by their labels, so one that is now read with other labels is not this one. */
static bool still_matches(const mas_auditor *audit, const mas_row *row,
                          const mas_observed_value *observed)
{
    if (row == NULL || audit->hypothesis.view_count == 0) {
        return row != NULL;
    }
    mas_claim claim = mas_claim_of(audit, row);
    return claim.placed && memcmp(&claim.at, &observed->at, sizeof claim.at) == 0;
}

static mas_figure with_catchability(mas_auditor *audit, const mas_component *component,
                                    mas_figure figure)
{
    if (mas_is_of_shares(component)) {
        return figure;
    }
    mas_show_value(audit, "the component's catchability", component->catchability.values[0]);
    return scaled(figure, component->catchability.values[0]);
}

/* From the candidate's row at the observation's grain, or else from its cells. */
static mas_figure modelled(mas_auditor *audit, mas_match_of_rows *match, bool mended)
{
    const mas_observed_value *observed = match->observed;
    if (still_matches(audit, match->quantity, observed)) {
        mas_figure own = mas_own_figure(audit, match->quantity, mended);
        mas_show_observed(audit, observed->component->quantity, observed, own.value);
        return with_catchability(audit, observed->component, own);
    }
    if (match->modelled.generation != audit->generation || audit->worked != NULL) {
        match->modelled = (mas_passing_figure){
            from_terms(audit, match->plan, observed, match->all_bins), audit->generation};
    }
    return with_catchability(audit, observed->component, match->modelled.figure);
}

/* Densities and residuals have no bound near a prediction of 0, or a proportion of 1. */
static bool may_be_certain(const mas_component *component, mas_figure predicted)
{
    return predicted.error > 0.0 &&
           (fabs(predicted.value) <= predicted.error ||
            (mas_is_of_shares(component) && predicted.value + predicted.error >= 1.0));
}

mas_figure mas_predicted_figure(mas_auditor *audit, mas_match_of_rows *match, bool mended)
{
    /* Two right programs differ by this much, and a small residual makes much of it. */
    const double arithmetic = 1e-12;
    const mas_component *component = match->observed->component;
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure figure = still_matches(audit, match->predicted, match->observed)
                            ? mas_own_figure(audit, match->predicted, mended)
                            : modelled(audit, match, mended);
    if (may_be_certain(component, figure)) {
        mas_figure finer = with_catchability(
            audit, component, from_terms(audit, match->plan, match->observed, match->all_bins));
        bool serves =
            finer.lacks == 0 && finer.error < figure.error && mas_agrees(audit, finer, figure);
        figure = serves ? finer : figure;
    }
    audit->worked = worked;
    figure.error += arithmetic * fabs(figure.value);
    return figure;
}

mas_figure mas_predict_term(mas_auditor *audit, const mas_listed_term *term, bool mended)
{
    mas_figure basis = exact(0.0);
    for (size_t i = 0; i < term->count; i++) {
        mas_figure figure =
            mas_predicted_figure(audit, mas_match_of(audit, &term->values[i]), mended);
        figure = mas_as_fitted(audit, term->values[i].part, figure);
        term->predicted[i] = figure.value;
        audit->variant->likelihood->errors[i] = figure.error;
        basis = from_both(basis, figure, isnan(figure.value) ? NAN : basis.value, 0.0);
    }
    return basis;
}

mas_figure mas_if_bounded(mas_auditor *audit, mas_figure figure)
{
    return figure.lacks != 0 || isfinite(figure.error)
               ? figure
               : mas_needs(audit, "rows of `predicted` with more digits: as they are rounded, any "
                                  "value could follow from them");
}

mas_match_of_rows *mas_claimed_match(mas_auditor *audit, const mas_claim *claim, mas_figure *lack)
{
    const mas_likelihood_work *work = mas_objective_work(audit);
    mas_match_of_rows *match = work == NULL ? NULL : work->of_row[claim->row - audit->table->rows];
    if (match == NULL) {
        *lack = work == NULL ? lacking(MAS_LACKS_OBSERVATIONS)
                             : mas_needs(audit, "an observation with just these indices, in the "
                                                "component that `item` names");
    }
    return match;
}

void mas_show_observed(mas_auditor *audit, const char *name, const mas_observed_value *observed,
                       double value)
{
    if (audit->worked == NULL) {
        return;
    }
    const char *edge =
        mas_table_text(&audit->options.observations->table, observed->row->index[MAS_ITEM]);
    if (*edge != '\0') {
        name = mas_verdict_format(audit->verdict, "%s from length %s", name, edge);
    }
    mas_show_input(audit, name, observed->axes, observed->at, value);
}

mas_figure mas_wanted_prediction(mas_auditor *audit, mas_claim *claim, bool mended)
{
    mas_figure lack;
    mas_match_of_rows *match = mas_claimed_match(audit, claim, &lack);
    if (match == NULL) {
        return lack;
    }
    claim->formula = formula_of(match->plan);
    if (still_matches(audit, claim->row, match->observed)) {
        return modelled(audit, match, mended);
    }
    mas_observed_value moved = *match->observed;
    moved.at = claim->at;
    return claim->placed
               ? with_catchability(audit, moved.component,
                                   from_terms(audit, match->plan, &moved, &(mas_passing_figure){0}))
               : lacking(MAS_LACKS_PLACE);
}

static bool takes(const char *chosen, const char *label)
{
    return chosen == NULL || strcmp(chosen, label) == 0;
}

/* The component that would take a row, were it an observation. */
static const mas_component *component_for(const mas_auditor *audit, const mas_claim *claim)
{
    const mas_observation_settings *settings = &mas_model(audit)->observations;
    mas_key key = mas_row_key(audit->table, claim->row);
    for (size_t i = 0; i < settings->component_count; i++) {
        const mas_component *component = &settings->components[i];
        if (takes(component->quantity, claim->source->about->name) &&
            takes(component->fleet, key.fleet) && takes(component->area, key.area) &&
            takes(component->population, key.population)) {
            return component;
        }
    }
    return NULL;
}

mas_figure mas_wanted_share(mas_auditor *audit, mas_claim *claim, bool mended)
{
    (void)mended; /* its inputs are terms, which the diagnosis mends */
    const mas_observation_settings *settings = &mas_model(audit)->observations;
    mas_observable_plan plan =
        mas_plan_observable(claim->source->about->name, component_for(audit, claim));
    mas_observed_value where = {.at = claim->at, .axes = claim->named};
    if (plan.bins == MAS_ITEM) {
        double edge = NAN;
        mas_parse_number(mas_item_of(audit, claim->row), &edge, NULL);
        while (where.bin < settings->length_bin_count && settings->length_bins[where.bin] != edge) {
            where.bin++;
        }
        if (isnan(plan.length_cv) || where.bin == settings->length_bin_count) {
            return mas_needs(audit, "a case with this edge among its `length_bins`, and a "
                                    "component that gives this gear's `length_cv`");
        }
    }
    claim->formula = formula_of(&plan);
    return claim->placed ? share(audit, &plan, &where, &(mas_passing_figure){0})
                         : lacking(MAS_LACKS_PLACE);
}
