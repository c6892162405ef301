/* The weights of models, by the method that was stated or else by the one that they fit. */
#include <string.h>

#include "audit/statistics/ensemble.h"

#define BY_CRITERION(name)                                                                         \
    "weight = prior × exp(−Δ/2) over its sum, where Δ is the model's " name " less the best; "     \
    "priors are equal unless a table of models gives them (SDD eq. 100 to 103)"

/* Of those that fit as well, the first is taken. */
static const mas_weighting_method methods[] = {
    {"aicc", MAS_FACT_AICC, BY_CRITERION("AICc")},
    {"aic", MAS_FACT_AIC, BY_CRITERION("AIC")},
    {"bic", MAS_FACT_BIC, BY_CRITERION("BIC")},
    {"dic", MAS_FACT_DIC, BY_CRITERION("DIC")},
    {"waic", MAS_FACT_WAIC, BY_CRITERION("WAIC")},
    {"bayesian", MAS_FACT_LOG_MARGINAL, BY_CRITERION("−2 log_marginal")},
    {"cv_score", MAS_FACT_CV_SCORE, "weight = 1/cv_score over its sum (SDD 5.2.2.3)"},
    {"inverse_variance", MAS_FACT_VARIANCE, "weight = 1/variance over its sum (SDD eq. 112)"},
    {"stacking", MAS_FACTS,
     "the weights maximise Σ log Σ weight × density over the held-out observations"},
    {"covariance", MAS_FACTS,
     "weights = Σ⁻¹1 over their sum, Σ being the covariances (SDD eq. 110)"},
    {"equal", MAS_FACTS, "weight = 1/models"}};

enum {
    METHODS = sizeof methods / sizeof *methods
};

static bool is_method(const mas_weighting_method *method, const char *name)
{
    return strcmp(method->name, name) == 0;
}

static bool is_by_criterion(const mas_weighting_method *method)
{
    return method->fact <= MAS_FACT_WAIC || method->fact == MAS_FACT_LOG_MARGINAL;
}

static double stated_cutoff(const mas_auditor *audit)
{
    return audit->options.weighting == NULL ? NAN : audit->options.weighting->cutoff;
}

/* NaN for a model that has none where others have. */
static double prior_of(const mas_auditor *audit, size_t model)
{
    return audit->plain.ensemble->has_priors ? mas_given_fact(audit, MAS_FACT_PRIOR, model) : 1.0;
}

static mas_figure score_of(mas_auditor *audit, mas_fact fact, size_t model, bool mended)
{
    return scaled(mas_model_fact(audit, fact, model, mended),
                  fact == MAS_FACT_LOG_MARGINAL ? -2.0 : 1.0);
}

/* prior × exp(−Δ/2), with Δ moved to one side by the criterion's error. */
static double support(double prior, mas_figure criterion, mas_figure best, double cutoff, int side)
{
    const double most_exponent = 300.0;
    double delta = criterion.value + side * criterion.error - best.value;
    return prior == 0.0 || delta + side * best.error > cutoff
               ? 0.0
               : prior * exp(fmin(-0.5 * delta, most_exponent));
}

/* A weight is greatest with its own criterion at its least and the others at their most. */
static void weigh_criteria(const mas_auditor *audit, size_t count, double cutoff,
                           mas_weighing *weighing)
{
    mas_figure *figures = weighing->wanted;
    mas_figure best = exact(INFINITY);
    for (size_t i = 0; i < count; i++) {
        best = prior_of(audit, i) > 0.0 && figures[i].value < best.value ? figures[i] : best;
    }
    double totals[3] = {0.0};
    for (size_t i = 0; i < count; i++) {
        for (int side = -1; side <= 1; side++) {
            totals[side + 1] += support(prior_of(audit, i), figures[i], best, cutoff, side);
        }
    }
    for (size_t i = 0; i < count; i++) {
        double weight = support(prior_of(audit, i), figures[i], best, cutoff, 0) / totals[1];
        double most = support(prior_of(audit, i), figures[i], best, cutoff, -1);
        double least = support(prior_of(audit, i), figures[i], best, cutoff, 1);
        figures[i] = (mas_figure){.value = weight,
                                  .error = fmax(most / (most + (totals[2] - least)) - weight,
                                                weight - least / (least + (totals[0] - most)))};
    }
    weighing->best = best.value;
    weighing->total = totals[1];
}

/* These two are found by the reference's solvers. Stacking's stops at about this distance. */
static bool solve(mas_auditor *audit, bool stacking, mas_figure *weights)
{
    const double stacked_to = 1e-8;
    const mas_ensemble *models = audit->options.models;
    if (models == NULL || (stacking ? models->log_density : models->covariance) == NULL) {
        return false;
    }
    double *solved = mas_pool_doubles(&audit->plain.pool, models->count);
    if (solved == NULL || audit->status != MAS_OK) {
        return false;
    }
    audit->status = stacking ? mas_stacking_weights(models->log_density, models->density_rows,
                                                    models->count, solved, audit->messages)
                             : mas_covariance_weights(models->covariance, models->count, solved,
                                                      audit->messages);
    for (size_t i = 0; i < models->count; i++) {
        weights[i] = (mas_figure){.value = solved[i], .error = stacking ? stacked_to : 0.0};
    }
    return audit->status == MAS_OK;
}

/* False if the method lacks something of some model. */
static bool weigh(mas_auditor *audit, const mas_weighting_method *method, double cutoff,
                  bool mended, mas_weighing *weighing)
{
    size_t count = audit->plain.ensemble->count;
    mas_figure *weights = weighing->wanted;
    if (method->fact == MAS_FACTS && !is_method(method, "equal")) {
        return solve(audit, is_method(method, "stacking"), weights);
    }
    for (size_t i = 0; i < count; i++) {
        weights[i] =
            method->fact == MAS_FACTS ? exact(1.0) : score_of(audit, method->fact, i, mended);
        if (!isfinite(weights[i].value)) {
            return false;
        }
    }
    if (is_by_criterion(method)) {
        weigh_criteria(audit, count, cutoff, weighing);
    } else {
        weighing->total = 0.0;
        for (size_t i = 0; i < count; i++) {
            weighing->total += 1.0 / weights[i].value;
        }
        for (size_t i = 0; i < count; i++) {
            weights[i] = exact(1.0 / weights[i].value / weighing->total);
        }
    }
    return isnormal(weighing->total);
}

/* The count of own weights that disagree, and less than 1 more for how far they are off. */
static double misfit(const mas_auditor *audit, const mas_figure *wanted)
{
    const mas_ensemble_work *work = audit->plain.ensemble;
    double count = 0.0;
    double distance = 0.0;
    for (size_t i = 0; i < work->count; i++) {
        if (work->weights[i] != NULL &&
            !mas_agrees(audit, wanted[i], mas_as_printed(audit, work->weights[i]))) {
            count += 1.0;
            distance += fmin(1.0, fabs(work->weights[i]->value - wanted[i].value));
        }
    }
    return count + distance / (distance + 1.0);
}

/* Halfway between the models to which the candidate gives weight and those that get none; infinite
 * if all get some. */
static double shown_cutoff(mas_auditor *audit, mas_fact fact, double best, bool mended)
{
    const mas_ensemble_work *work = audit->plain.ensemble;
    double kept = 0.0;
    double dropped = INFINITY;
    for (size_t i = 0; i < work->count; i++) {
        double delta = score_of(audit, fact, i, mended).value - best;
        if (work->weights[i] != NULL && work->weights[i]->value != 0.0) {
            kept = fmax(kept, delta);
        } else if (work->weights[i] != NULL && prior_of(audit, i) > 0.0) {
            dropped = fmin(dropped, delta);
        }
    }
    return 0.5 * (kept + dropped);
}

/* Equal weights, or weights of 0, are also what a slip can leave. They count only if stated. */
static void choose_method(mas_auditor *audit, const char *stated, bool mended, mas_weighing *chosen)
{
    const char *unstated = NULL;
    double cutoff = stated_cutoff(audit);
    double least = INFINITY;
    for (const mas_weighting_method *method = methods; method < methods + METHODS; method++) {
        if ((stated != NULL && !is_method(method, stated)) ||
            !weigh(audit, method, cutoff, mended, chosen)) {
            continue;
        }
        double off = misfit(audit, chosen->wanted);
        if (stated == NULL && is_method(method, "equal")) {
            unstated = off == 0.0 ? "`--weights equal`, if equal weights are meant" : unstated;
            continue;
        }
        /* Variances are there for the average, so they are no sign of how it was weighted. */
        if (stated == NULL && off > 0.0 &&
            (method->fact == MAS_FACT_VARIANCE || is_method(method, "covariance"))) {
            continue;
        }
        chosen->method = off < least ? method : chosen->method;
        least = fmin(least, off);
        if (off > 0.0 && isnan(cutoff) && is_by_criterion(method) &&
            weigh(audit, method, shown_cutoff(audit, method->fact, chosen->best, mended), mended,
                  chosen) &&
            misfit(audit, chosen->wanted) == 0.0) {
            unstated = "`--cutoff`, if the models that are furthest behind are meant to have none";
        }
    }
    chosen->fits = least == 0.0;
    chosen->method = chosen->fits || unstated == NULL ? chosen->method : NULL;
    chosen->needs = unstated != NULL ? unstated
                    : stated != NULL ? "what that method weighs by, for every model: its column in "
                                       "a table of models, `--pointwise` or `--covariance`"
                                     : "each model's criterion, or as `--case` a table of models "
                                       "that has them, and a prior for all or none";
    if (chosen->method != NULL) {
        weigh(audit, chosen->method, cutoff, mended, chosen);
    }
}

static void refuse_unknown_method(mas_auditor *audit, const char *stated)
{
    for (size_t i = 0; i < METHODS; i++) {
        if (is_method(&methods[i], stated)) {
            return;
        }
    }
    audit->status = mas_fail(audit->messages, MAS_BAD_INPUT,
                             "--weights: expected equal, aic, aicc, bic, dic, waic, bayesian, "
                             "cv_score, inverse_variance, stacking or covariance, not '%s'",
                             stated);
}

static const mas_weighing *weighing_of(mas_auditor *audit, bool mended)
{
    mas_ensemble_work *work = audit->plain.ensemble;
    mas_weighing *weighing = &work->weighings[mended];
    const char *stated =
        audit->options.weighting == NULL ? NULL : audit->options.weighting->weights;
    if (weighing->wanted != NULL) {
        return weighing;
    }
    weighing->needs = "rows of model_weight, or `--weights`";
    weighing->wanted = mas_pool_take(&audit->plain.pool, work->count, sizeof *weighing->wanted);
    if (stated != NULL) {
        refuse_unknown_method(audit, stated);
    }
    if (weighing->wanted != NULL && (stated != NULL || work->weight_count > 0)) {
        choose_method(audit, stated, mended, weighing);
    }
    if (stated == NULL && weighing->method != NULL && (!mended || weighing->fits)) {
        mas_warn(audit->messages,
                 "%s: the weights are held to %s, which fits them best; --weights states the "
                 "method that is meant",
                 audit->options.candidate_name, weighing->method->name);
    }
    return weighing;
}

static mas_figure right_weight(mas_auditor *audit, size_t model, bool mended)
{
    const mas_weighing *weighing = weighing_of(audit, mended);
    return weighing->method != NULL ? weighing->wanted[model] : mas_needs(audit, weighing->needs);
}

mas_figure mas_model_weight(mas_auditor *audit, size_t model, bool mended)
{
    return mas_own_or_right(audit, audit->plain.ensemble->weights[model],
                            right_weight(audit, model, mended), mended);
}

/* What the other own weights leave for the last. */
static mas_figure remainder_of(mas_auditor *audit, const mas_ensemble_work *work)
{
    mas_figure left = exact(1.0);
    for (size_t i = 0; i + 1 < work->count; i++) {
        left = difference(left, mas_as_printed(audit, work->weights[i]));
    }
    return left;
}

static void show_weighing(mas_auditor *audit, const mas_weighing *weighing, size_t model,
                          bool mended)
{
    mas_fact fact = weighing->method->fact;
    mas_show_value(audit, "models", (double)audit->plain.ensemble->count);
    if (fact == MAS_FACTS) {
        return;
    }
    mas_show_value(audit, mas_fact_name(fact), mas_model_fact(audit, fact, model, mended).value);
    if (is_by_criterion(weighing->method)) {
        mas_show_value(audit, "Δ", score_of(audit, fact, model, mended).value - weighing->best);
        mas_show_value(audit, "prior", prior_of(audit, model));
    }
    if (is_by_criterion(weighing->method) && !isnan(stated_cutoff(audit))) {
        mas_show_value(audit, "no weight where Δ is above", stated_cutoff(audit));
    }
    mas_show_value(audit, "the sum", weighing->total);
}

/* That the weights sum to 1 is one condition, so it checks one row: the last. */
mas_figure mas_wanted_model_weight(mas_auditor *audit, mas_claim *claim, bool mended)
{
    size_t model = 0;
    mas_figure lack;
    if (!mas_claimed_model(audit, claim, &model, &lack)) {
        return lack;
    }
    const mas_ensemble_work *work = audit->plain.ensemble;
    const mas_weighing *weighing = weighing_of(audit, mended);
    if (model + 1 == work->count && work->weight_count == work->count &&
        (weighing->method == NULL ||
         (weighing->fits && !mas_agrees(audit, remainder_of(audit, work), claim->got)))) {
        claim->formula = "the weights sum to 1, so the last is what the others leave";
        for (size_t i = 0; i < model; i++) {
            mas_show_item(audit, "weight", work->names[i], work->weights[i]->value);
        }
        return remainder_of(audit, work);
    }
    if (weighing->method != NULL) {
        claim->formula = weighing->method->formula;
        show_weighing(audit, weighing, model, mended);
    }
    return right_weight(audit, model, mended);
}
