/* The facts of each model, and its information criteria (SDD 5.2.3.2). */
#include <string.h>

#include "audit/statistics/ensemble.h"

/* The fact that a quantity is; MAS_FACTS if it is none that a result can hold. */
static mas_fact fact_named(const char *quantity)
{
    for (mas_fact fact = 0; fact <= MAS_FACT_WAIC; fact++) {
        if (strcmp(quantity, mas_fact_name(fact)) == 0) {
            return fact;
        }
    }
    return MAS_FACTS;
}

/* Without a table of models, those that the candidate names are taken to be all there are. */
static void take_row(mas_auditor *audit, mas_ensemble_work *work, const mas_row *row)
{
    const char *quantity = mas_table_text(audit->table, row->quantity);
    mas_fact fact = fact_named(quantity);
    mas_label item = row->index[MAS_ITEM];
    if ((fact == MAS_FACTS && strcmp(quantity, "model_weight") != 0) ||
        mas_claim_of(audit, row).named != 0) {
        return;
    }
    if (work->of_item[item] == 0 && audit->options.models == NULL) {
        work->names[work->count] = mas_item_of(audit, row);
        work->of_item[item] = ++work->count;
    }
    if (work->of_item[item] != 0) {
        (fact == MAS_FACTS ? work->weights : work->facts[fact])[work->of_item[item] - 1] = row;
        work->weight_count += fact == MAS_FACTS;
    }
}

static void find_models(mas_auditor *audit, mas_ensemble_work *work)
{
    const mas_table *table = audit->table;
    const mas_ensemble *models = audit->options.models;
    mas_pool *pool = &audit->plain.pool;
    size_t labels = mas_table_label_count(table);
    size_t most = models != NULL ? models->count : labels;
    work->of_item = mas_pool_take(pool, labels, sizeof *work->of_item);
    work->names = mas_pool_take(pool, most, sizeof *work->names);
    work->weights = mas_pool_take(pool, most, sizeof(mas_row *));
    for (mas_fact fact = 0; fact <= MAS_FACT_WAIC; fact++) {
        work->facts[fact] = mas_pool_take(pool, most, sizeof(mas_row *));
    }
    for (; models != NULL && work->count < most && !pool->failed; work->count++) {
        mas_label label = MAS_BLANK;
        work->names[work->count] = models->names[work->count];
        work->has_priors |= !isnan(models->facts[MAS_FACT_PRIOR][work->count]);
        if (mas_table_find_label(table, models->names[work->count], &label)) {
            work->of_item[label] = work->count + 1;
        }
    }
    for (size_t i = 0; i < table->count && !pool->failed; i++) {
        if (table->rows[i].index[MAS_ITEM] != MAS_BLANK) {
            take_row(audit, work, &table->rows[i]);
        }
    }
}

mas_ensemble_work *mas_ensemble_of(mas_auditor *audit)
{
    mas_variant *plain = &audit->plain;
    if (plain->ensemble == NULL) {
        plain->ensemble = mas_pool_take(&plain->pool, 1, sizeof *plain->ensemble);
        if (plain->ensemble != NULL) {
            find_models(audit, plain->ensemble);
        }
    }
    return plain->pool.failed ? NULL : plain->ensemble;
}

bool mas_claimed_model(mas_auditor *audit, const mas_claim *claim, size_t *model, mas_figure *lack)
{
    const mas_ensemble_work *work = mas_ensemble_of(audit);
    size_t number = work == NULL ? 0 : work->of_item[claim->row->index[MAS_ITEM]];
    if (number == 0) {
        *lack = mas_needs(audit, "in `item` the name of a model that the table of models has");
    }
    *model = number - 1;
    return number != 0;
}

double mas_given_fact(const mas_auditor *audit, mas_fact fact, size_t model)
{
    return audit->options.models == NULL ? NAN : audit->options.models->facts[fact][model];
}

/* Rounding is not lent to what the table of models has exactly: a criterion of 445, printed to
 * three digits, would leave each weight free by half. */
mas_figure mas_own_or_right(const mas_auditor *audit, const mas_row *row, mas_figure right,
                            bool mended)
{
    if (row == NULL) {
        return right;
    }
    mas_figure own = mas_as_printed(audit, row);
    if (right.lacks != 0) {
        return own;
    }
    if (!mas_agrees(audit, right, own)) {
        return mended ? right : own;
    }
    bool is_rounding = audit->options.tolerance.widen && right.error < own.error &&
                       fabs(own.value - right.value) <= own.error + right.error;
    return is_rounding ? right : own;
}

static const char *const formulas[] = {
    [MAS_FACT_AIC] = "AIC = −2 log_likelihood + 2 K, with K the parameter_count (SDD 5.2.3.2)",
    [MAS_FACT_AICC] = "AICc = −2 log_likelihood + 2 K + 2 K (K + 1)/(n − K − 1), with K the "
                      "parameter_count and n the observation_count (SDD 5.2.3.2)",
    [MAS_FACT_BIC] = "BIC = −2 log_likelihood + K log n, with K the parameter_count and n the "
                     "observation_count (SDD 5.2.3.2)"};

static bool is_computed(mas_fact fact)
{
    return fact >= MAS_FACT_AIC && fact <= MAS_FACT_BIC;
}

/* A count is whole, so rounding of less than 1 leaves no doubt of it. */
static mas_figure as_count(mas_figure count)
{
    count.error = count.error < 1.0 && count.value == round(count.value) ? 0.0 : count.error;
    return count;
}

/* `inputs` are the first three facts. */
static mas_figure criterion(mas_auditor *audit, mas_fact fact, const mas_figure *inputs)
{
    mas_figure k = as_count(inputs[MAS_FACT_PARAMETERS]);
    mas_figure n = as_count(inputs[MAS_FACT_OBSERVATIONS]);
    mas_figure penalty = scaled(k, 2.0);
    if (fact == MAS_FACT_BIC) {
        penalty = product(k, from_both(n, n, log(n.value), -log1p(-n.error / n.value)));
    } else if (fact == MAS_FACT_AICC) {
        mas_figure more = sum(k, exact(1.0));
        penalty = sum(penalty, quotient(product(penalty, more), difference(n, more)));
    }
    mas_figure figure = sum(scaled(inputs[MAS_FACT_LOG_LIKELIHOOD], -2.0), penalty);
    if (figure.lacks != 0) {
        return mas_needs(audit, "the log_likelihood, parameter_count and observation_count: as "
                                "rows, or from the case or a table of models as `--case`");
    }
    if (fact != MAS_FACT_AIC && !(n.value > (fact == MAS_FACT_AICC ? k.value + 1.0 : 0.0))) {
        return mas_needs(audit, "more observations: there is no BIC without one, and no AICc "
                                "unless they number more than the parameters and one");
    }
    for (mas_fact input = 0; input < (fact == MAS_FACT_AIC ? 2 : 3); input++) {
        mas_show_value(audit, mas_fact_name(input), inputs[input].value);
    }
    return figure;
}

/* A criterion is computed where it can be, and else is as the table of models gives it. */
static mas_figure right_fact(mas_auditor *audit, mas_fact fact, size_t model, bool mended,
                             const char **formula)
{
    double given = mas_given_fact(audit, fact, model);
    if (is_computed(fact)) {
        mas_figure inputs[MAS_FACT_AIC];
        for (mas_fact input = 0; input < MAS_FACT_AIC; input++) {
            inputs[input] = mas_model_fact(audit, input, model, mended);
        }
        mas_figure figure = criterion(audit, fact, inputs);
        if (figure.lacks == 0 || isnan(given)) {
            *formula = formulas[fact];
            return figure;
        }
    }
    *formula = "a model's value is the one in the table of models";
    return isnan(given) ? mas_needs(audit, "a table of models with that column, as `--case`")
                        : exact(given);
}

mas_figure mas_model_fact(mas_auditor *audit, mas_fact fact, size_t model, bool mended)
{
    const char *formula = NULL;
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure right = right_fact(audit, fact, model, mended, &formula);
    audit->worked = worked;
    const mas_row *row = fact <= MAS_FACT_WAIC ? audit->plain.ensemble->facts[fact][model] : NULL;
    return mas_own_or_right(audit, row, right, mended);
}

/* Of one fit: from the candidate's own rows, or else from the case. */
static mas_figure criterion_of_fit(mas_auditor *audit, mas_claim *claim, mas_fact fact, bool mended)
{
    mas_statistic *const from_case[MAS_FACT_AIC] = {
        mas_wanted_log_likelihood, mas_wanted_parameter_count, mas_wanted_observation_count};
    if (!is_computed(fact)) {
        return mas_needs(audit, "the draws: `masref eval dic` and `masref eval waic` compute these "
                                "criteria from them");
    }
    mas_figure inputs[MAS_FACT_AIC];
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    for (mas_fact input = 0; input < MAS_FACT_AIC; input++) {
        const mas_row *row = mas_item_row(audit, mas_fact_name(input), "");
        /* Like any count above 0, this one is not taken from a case that frees nothing. */
        mas_claim unreported = {.got = exact(1.0)};
        inputs[input] = row != NULL ? mas_own_figure(audit, row, mended)
                                    : from_case[input](audit, &unreported, mended);
    }
    audit->worked = worked;
    claim->formula = formulas[fact];
    return criterion(audit, fact, inputs);
}

mas_figure mas_wanted_model_fact(mas_auditor *audit, mas_claim *claim, bool mended)
{
    mas_fact fact = fact_named(claim->source->about->name);
    claim->check = MAS_CHECK_ENSEMBLE;
    if (claim->row->index[MAS_ITEM] == MAS_BLANK) {
        return criterion_of_fit(audit, claim, fact, mended);
    }
    size_t model = 0;
    mas_figure figure;
    if (mas_claimed_model(audit, claim, &model, &figure)) {
        figure = right_fact(audit, fact, model, mended, &claim->formula);
        if (!isnan(mas_given_fact(audit, fact, model))) {
            mas_show_value(audit, "in the table of models", mas_given_fact(audit, fact, model));
        }
    }
    return figure;
}
