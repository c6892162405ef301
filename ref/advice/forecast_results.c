/* Putting a forecast's results together. */
#include <math.h>

#include "advice/forecast.h"

/* `amount` is room for the policy to point to. */
static mas_policy own_policy(const mas_forecast_options *options, double *amount)
{
    mas_policy policy = {.years = options->years, .amounts = {amount, 1}, .stage = "Forecast"};
    *amount = isnan(options->f) ? options->total_catch : options->f;
    if (!isnan(*amount)) {
        policy.kind = isnan(options->f) ? MAS_POLICY_CATCH : MAS_POLICY_F;
    }
    return policy;
}

mas_status mas_forecast_visit(const mas_forecast *forecast, mas_sample_visitor *visit,
                              void *context, mas_messages *messages)
{
    double amount = 0.0;
    mas_policy policy = own_policy(&forecast->options, &amount);
    return mas_forecast_simulate(forecast, &policy, visit, context, messages);
}

typedef struct {
    const mas_forecast *forecast;
    mas_summaries *summaries;
    mas_risk_tally tally;
    mas_table *table;
    size_t short_samples;
} gathering;

static void gather(void *context, size_t sample, const mas_year_outcome *years)
{
    gathering *all = context;
    mas_summaries_add(all->summaries, sample, years);
    mas_risk_tally_add(&all->tally, sample, years);
    if (all->forecast->options.each) {
        mas_write_sample(all->summaries, sample, years, all->table);
    }
    bool fell_short = false;
    for (size_t year = 0; year < all->forecast->options.years; year++) {
        fell_short = fell_short || years[year].fell_short;
    }
    all->short_samples += fell_short;
}

static mas_status summarise(const mas_forecast *forecast, mas_table *table, mas_messages *messages)
{
    mas_pool pool = {0};
    gathering all = {
        .forecast = forecast, .tally = mas_risk_tally_open(forecast, &pool), .table = table};
    mas_status status = mas_summaries_open(forecast, &all.summaries, &pool, messages);
    status = status == MAS_OK ? mas_forecast_visit(forecast, gather, &all, messages) : status;
    if (status == MAS_OK) {
        mas_summaries_write(all.summaries, table);
        mas_risk_tally_write(&all.tally, NULL, table);
        mas_write_thresholds(forecast, table);
    }
    if (status == MAS_OK && all.short_samples > 0) {
        mas_warn(messages,
                 "%s: the catch could not be taken in full in %zu of %zu replicates; see "
                 "probability_shortfall",
                 forecast->model->source, all.short_samples, mas_sample_count(forecast));
    }
    mas_pool_free(&pool);
    return status;
}

mas_status mas_forecast_results(const mas_forecast *forecast, mas_table *table,
                                mas_messages *messages)
{
    for (size_t i = 0; i < forecast->member_count && forecast->member_count > 1; i++) {
        const mas_forecast_model *given = &forecast->members[i].given;
        mas_table_add(table, "model_weight", (mas_key){.item = given->name}, given->weight);
    }
    mas_status status = summarise(forecast, table, messages);
    if (status == MAS_OK && mas_seeks_advice(&forecast->options)) {
        status = mas_write_advice(forecast, table, messages);
    }
    if (status == MAS_OK && forecast->options.msy) {
        status = mas_write_stochastic_msy(forecast, table, messages);
    }
    mas_report_progress(forecast->options.progress, NULL, 0, 0);
    return status == MAS_OK ? mas_table_status(table, messages) : status;
}

mas_status mas_forecast_run_table(const mas_forecast *forecast, mas_table *table,
                                  mas_messages *messages)
{
    double amount = 0.0;
    mas_policy policy = own_policy(&forecast->options, &amount);
    mas_replicator replicator;
    mas_status status =
        mas_replicator_open(&replicator, forecast, forecast->members, &policy, messages);
    mas_year_outcome *years = mas_year_outcomes(forecast->model, policy.years, &replicator.pool);
    status = status == MAS_OK && years == NULL ? mas_out_of_memory(messages) : status;
    status = status == MAS_OK ? mas_replicate_forecast(&replicator, 0, years, messages) : status;
    status = status == MAS_OK ? mas_run_finish(replicator.projection->run, messages) : status;
    status = status == MAS_OK ? mas_run_table(replicator.projection->run, table, messages) : status;
    for (size_t year = 0; year < policy.years && status == MAS_OK && years != NULL; year++) {
        char label[MAS_LABEL_SIZE];
        if (years[year].shortfall > 0.0) {
            mas_table_add(table, "catch_shortfall", mas_year_key(forecast, 0, (long)year, label),
                          years[year].shortfall);
            mas_warn(messages,
                     "%s: the total catch could not be taken in full; see catch_shortfall",
                     forecast->model->source);
        }
    }
    mas_replicator_close(&replicator);
    return status;
}
