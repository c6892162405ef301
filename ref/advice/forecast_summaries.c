/* Means, spreads and percentiles over a model's replicates, and then over the models by their
 * weights (SDD 5.3.1, 5.4.3). Only percentiles need the values to be kept. */
#include <gsl/gsl_sort_double.h>
#include <math.h>
#include <stdio.h>

#include "advice/forecast.h"
#include "masref/work.h"

const char *const mas_forecast_measure_names[MAS_FORECAST_MEASURES] = {
    "spawning_biomass", "depletion", "biomass", "recruits", "catch_biomass", "f", "harvest_rate"};

static double ratio(double part, double whole)
{
    return whole > 0.0 ? part / whole : 0.0;
}

double mas_measure_of(const mas_year_totals *totals, mas_forecast_measure measure)
{
    switch (measure) {
    case MAS_FORECAST_SPAWNING_BIOMASS:
        return totals->spawning_biomass;
    case MAS_FORECAST_DEPLETION:
        return ratio(totals->spawning_biomass, totals->unfished_spawning_biomass);
    case MAS_FORECAST_BIOMASS:
        return totals->biomass;
    case MAS_FORECAST_RECRUITS:
        return totals->recruits;
    case MAS_FORECAST_CATCH_BIOMASS:
        return totals->catch_biomass;
    case MAS_FORECAST_F:
        return totals->f;
    default:
        return ratio(totals->catch_biomass, totals->biomass);
    }
}

void mas_sort_samples(const mas_forecast *forecast, double *values, double *weights)
{
    for (size_t sample = 0; sample < mas_sample_count(forecast); sample++) {
        weights[sample] = mas_member_of(forecast, sample)->given.weight;
    }
    if (forecast->member_count == 1) {
        gsl_sort(values, 1, mas_sample_count(forecast));
    } else {
        gsl_sort2(values, 1, weights, 1, mas_sample_count(forecast));
    }
}

/* The weights sum to the count of replicates. */
mas_quantile mas_sorted_quantile(const mas_forecast *forecast, const double *values,
                                 const double *weights, double share)
{
    double wanted = share * (double)forecast->options.replicates;
    double rounding = 1e-11 * (double)forecast->options.replicates;
    size_t last = mas_sample_count(forecast) - 1;
    size_t at = 0;
    double reached = weights[0];
    while (at < last && reached < wanted - rounding) {
        reached += weights[++at];
    }
    double lower = values[at];
    while (at < last && reached <= wanted + rounding) {
        reached += weights[++at];
    }
    return (mas_quantile){lower, values[at]};
}

/* One measure in one scope, or one fleet's catch. */
typedef struct {
    mas_forecast_measure measure;
    size_t scope, fleet;
    bool of_fleet;
    char quantity[32];
} series;

typedef struct {
    double mean, squares; /* about the mean */
} moments;

/* A cell is one year of one series. */
struct mas_summaries {
    const mas_forecast *forecast;
    series *series;
    size_t series_count, cells;
    moments *moments;    /* [member][cell] */
    double *values;      /* [cell][sample]; NULL without percentiles */
    double *weights;     /* [part][sample] */
    double *percentiles; /* [cell][percentile] */
};

/* Cells are sorted in this many parts, each with its own room for weights. */
enum {
    PARTS = 8
};

static void list_series(mas_summaries *summaries)
{
    const mas_forecast *forecast = summaries->forecast;
    for (mas_forecast_measure measure = 0; measure < MAS_FORECAST_MEASURES; measure++) {
        size_t count = forecast->scope_count +
                       (measure == MAS_FORECAST_CATCH_BIOMASS ? forecast->fleet_count : 0);
        for (size_t i = 0; i < count && forecast->options.summarised[measure]; i++) {
            series *added = &summaries->series[summaries->series_count++];
            added->measure = measure;
            added->of_fleet = i >= forecast->scope_count;
            added->scope = added->of_fleet ? 0 : i;
            added->fleet = added->of_fleet ? i - forecast->scope_count : 0;
            snprintf(added->quantity, sizeof added->quantity, "forecast_%s",
                     mas_forecast_measure_names[measure]);
        }
    }
    summaries->cells = summaries->series_count * forecast->options.years;
}

static mas_status check_room(const mas_summaries *summaries, mas_messages *messages)
{
    const mas_forecast *forecast = summaries->forecast;
    double values = (double)summaries->cells * (double)mas_sample_count(forecast);
    double mebibytes = mas_mebibytes_of_doubles(values);
    if (forecast->options.percentile_count > 0 && mebibytes > MAS_LARGEST_RUN_MIB) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: the percentiles would need %.0f MiB, and the limit is %d; expected fewer "
            "replicates, years or --quantities, or --percentiles none",
            forecast->model->source, mebibytes, MAS_LARGEST_RUN_MIB);
    }
    if (forecast->options.each && values > MAS_MOST_ROWS) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: --each would write %.0f rows, and the limit is %d; expected fewer "
                        "replicates, years or --quantities",
                        forecast->model->source, values, MAS_MOST_ROWS);
    }
    return MAS_OK;
}

mas_status mas_summaries_open(const mas_forecast *forecast, mas_summaries **summaries,
                              mas_pool *pool, mas_messages *messages)
{
    mas_summaries *made = *summaries = mas_pool_take(pool, 1, sizeof *made);
    series *room = mas_pool_take(
        pool, MAS_FORECAST_MEASURES * forecast->scope_count + forecast->fleet_count, sizeof *room);
    if (pool->failed) {
        return mas_out_of_memory(messages);
    }
    *made = (mas_summaries){.forecast = forecast, .series = room};
    list_series(made);
    if (check_room(made, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    made->moments =
        mas_pool_take(pool, forecast->member_count * made->cells, sizeof *made->moments);
    if (forecast->options.percentile_count > 0) {
        made->values = mas_pool_doubles(pool, made->cells * mas_sample_count(forecast));
        made->weights = mas_pool_doubles(pool, PARTS * mas_sample_count(forecast));
        made->percentiles =
            mas_pool_doubles(pool, made->cells * forecast->options.percentile_count);
    }
    return pool->failed ? mas_out_of_memory(messages) : MAS_OK;
}

static double series_value(const series *one, const mas_year_outcome *year)
{
    return one->of_fleet ? year->fleet_catch[one->fleet]
                         : mas_measure_of(&year->totals[one->scope], one->measure);
}

/* Welford's update, under which equal values have a spread of exactly 0. */
void mas_summaries_add(mas_summaries *summaries, size_t sample, const mas_year_outcome *years)
{
    const mas_forecast *forecast = summaries->forecast;
    size_t replicates = forecast->options.replicates;
    moments *own = &summaries->moments[sample / replicates * summaries->cells];
    double count = (double)(sample % replicates + 1);
    for (size_t i = 0, cell = 0; i < summaries->series_count; i++) {
        for (size_t year = 0; year < forecast->options.years; year++, cell++) {
            double value = series_value(&summaries->series[i], &years[year]);
            double gap = value - own[cell].mean;
            own[cell].mean += gap / count;
            own[cell].squares += gap * (value - own[cell].mean);
            if (summaries->values != NULL) {
                summaries->values[cell * mas_sample_count(forecast) + sample] = value;
            }
        }
    }
}

/* The inverse of the distribution function, averaged where that is flat: R's quantile type 2.
 * Unlike mas_percentile it has a meaning for a mixture of models with unequal weights. */
static void find_percentiles(const mas_summaries *summaries)
{
    const mas_forecast *forecast = summaries->forecast;
    const mas_forecast_options *options = &forecast->options;
#pragma omp parallel for schedule(dynamic) if (options->replicates > 1)
    for (size_t part = 0; part < PARTS; part++) {
        double *weights = &summaries->weights[part * mas_sample_count(forecast)];
        for (size_t cell = part; cell < summaries->cells; cell += PARTS) {
            double *values = &summaries->values[cell * mas_sample_count(forecast)];
            mas_sort_samples(forecast, values, weights);
            for (size_t i = 0; i < options->percentile_count; i++) {
                mas_quantile found =
                    mas_sorted_quantile(forecast, values, weights, options->percentiles[i] / 100.0);
                summaries->percentiles[cell * options->percentile_count + i] =
                    0.5 * (found.lower + found.upper);
            }
        }
    }
}

static void add_row(const mas_forecast *forecast, const series *one, long year, const char *item,
                    double value, mas_table *table)
{
    char label[MAS_LABEL_SIZE];
    mas_key key = mas_year_key(forecast, one->scope, year, label);
    key.fleet = one->of_fleet ? forecast->model->fleets[one->fleet].name : NULL;
    key.item = item;
    mas_table_add(table, one->quantity, key, value);
}

/* The spread is that of the mixture of the models: within each, and between their means. */
static void write_cell(const mas_summaries *summaries, size_t cell, mas_table *table)
{
    const mas_forecast *forecast = summaries->forecast;
    const mas_forecast_options *options = &forecast->options;
    const series *one = &summaries->series[cell / options->years];
    long year = (long)(cell % options->years);
    char item[MAS_MESSAGE_SIZE];
    double mean = 0.0;
    double variance = 0.0;
    for (size_t i = 0; i < forecast->member_count; i++) {
        mean += forecast->members[i].given.weight *
                summaries->moments[i * summaries->cells + cell].mean;
    }
    for (size_t i = 0; i < forecast->member_count; i++) {
        const moments *own = &summaries->moments[i * summaries->cells + cell];
        variance += forecast->members[i].given.weight *
                    (own->squares / (double)options->replicates + pow(own->mean - mean, 2.0));
    }
    add_row(forecast, one, year, "mean", mean, table);
    add_row(forecast, one, year, "sd", sqrt(variance), table);
    for (size_t i = 0; i < options->percentile_count; i++) {
        snprintf(item, sizeof item, "p%.10g", options->percentiles[i]);
        add_row(forecast, one, year, item,
                summaries->percentiles[cell * options->percentile_count + i], table);
    }
    for (size_t i = 0; i < forecast->member_count && forecast->member_count > 1; i++) {
        snprintf(item, sizeof item, "mean of %s", forecast->members[i].given.name);
        add_row(forecast, one, year, item, summaries->moments[i * summaries->cells + cell].mean,
                table);
    }
}

/* The weighted mean of the cases' own runs, in the years that they all have. */
static void write_history(const mas_forecast *forecast, const series *one, mas_table *table)
{
    size_t shortest = forecast->model->year_count;
    for (size_t i = 0; i < forecast->member_count; i++) {
        size_t own = forecast->members[i].history->history;
        shortest = own < shortest ? own : shortest;
    }
    for (size_t ago = shortest; ago > 0; ago--) {
        double mean = 0.0;
        for (size_t i = 0; i < forecast->member_count; i++) {
            const mas_projection *past = forecast->members[i].history;
            mas_year_totals totals =
                mas_run_scope_totals(past->run, past->history - ago, one->scope);
            mean += forecast->members[i].given.weight * mas_measure_of(&totals, one->measure);
        }
        add_row(forecast, one, -(long)ago, "history", mean, table);
    }
}

void mas_summaries_write(mas_summaries *summaries, mas_table *table)
{
    size_t years = summaries->forecast->options.years;
    if (summaries->values != NULL) {
        find_percentiles(summaries);
    }
    for (size_t cell = 0; cell < summaries->cells; cell++) {
        if (cell % years == 0 && !summaries->series[cell / years].of_fleet) {
            write_history(summaries->forecast, &summaries->series[cell / years], table);
        }
        write_cell(summaries, cell, table);
    }
}

static void write_year_draws(const mas_case *model, const mas_year_outcome *year, mas_key key,
                             mas_table *table)
{
    mas_table_add(table, "implementation_deviate", key, year->implementation_deviate);
    if (model->forecast.recruitment.from != MAS_FROM_CURVE) {
        mas_table_add(table, "resampled_year", key, model->years.first + (double)year->resampled);
        return;
    }
    for (size_t place = 0; place < model->population_count * model->area_count; place++) {
        key.population = model->populations[place / model->area_count].name;
        key.area = model->areas[place % model->area_count];
        mas_table_add(table, "recruitment_deviate", key, year->deviates[place]);
    }
}

void mas_write_sample(const mas_summaries *summaries, size_t sample, const mas_year_outcome *years,
                      mas_table *table)
{
    const mas_forecast *forecast = summaries->forecast;
    const mas_forecast_model *given = &mas_member_of(forecast, sample)->given;
    bool several = forecast->member_count > 1;
    char item[MAS_MESSAGE_SIZE];
    snprintf(item, sizeof item, "%zu%s%s", sample % forecast->options.replicates + 1,
             several ? " of " : "", several ? given->name : "");
    for (size_t year = 0; year < forecast->options.years; year++) {
        for (size_t i = 0; i < summaries->series_count; i++) {
            const series *one = &summaries->series[i];
            add_row(forecast, one, (long)year, item, series_value(one, &years[year]), table);
        }
        char label[MAS_LABEL_SIZE];
        mas_key key = mas_year_key(forecast, 0, (long)year, label);
        key.item = item;
        if (forecast->random) {
            write_year_draws(given->model, &years[year], key, table);
        }
    }
}
