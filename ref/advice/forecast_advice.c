/* Risk as a function of the catch limit, the catches that have a given risk, and F_REBUILD
 * (SDD 5.3.1). Every trial has the same random numbers, so a risk rises smoothly with the fishing.
 */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <math.h>
#include <stdio.h>

#include "advice/forecast.h"
#include "masref/work.h"
#include "model/refpoints/basis.h"

/* A trial's values by sample, in its years from `first_year` on. */
typedef struct {
    const mas_forecast *forecast;
    mas_policy policy;
    size_t first_year, scope;
    mas_threshold_kind kind;
    double risk;     /* the probability of being on its wrong side that is allowed */
    double *values;  /* [year][sample] */
    double *weights; /* [sample] */
    mas_status status;
    mas_messages *messages;
} trial;

/* The least, over the years, of the value that all but a share `risk` of the samples reach. */
static double run_trial(trial *test, mas_sample_visitor *keep)
{
    const mas_forecast *forecast = test->forecast;
    if (test->status == MAS_OK) {
        test->status = mas_forecast_simulate(forecast, &test->policy, keep, test, test->messages);
    }
    double least = INFINITY;
    for (size_t year = test->first_year; year < test->policy.years && test->status == MAS_OK;
         year++) {
        double *values = &test->values[(year - test->first_year) * mas_sample_count(forecast)];
        mas_sort_samples(forecast, values, test->weights);
        least = fmin(least, mas_sorted_quantile(forecast, values, test->weights, test->risk).upper);
    }
    return test->status == MAS_OK ? least : NAN;
}

/* The catch limit above which this sample would be overfished in the last year. */
static void keep_overfishing_limit(void *context, size_t sample, const mas_year_outcome *years)
{
    const trial *test = context;
    const mas_year_outcome *last = &years[test->first_year];
    test->values[sample] = last->totals->catch_biomass / last->implementation;
}

/* The catch limit of one year that has the given risk of overfishing, after `earlier` ones. */
static double catch_in_year(trial *test, size_t year, double *earlier, double risk)
{
    test->policy = (mas_policy){year + 1,
                                MAS_POLICY_CATCH,
                                {earlier, year - test->forecast->interim_years},
                                .ends_at_f_limit = true,
                                .stage = "Catch by year"};
    test->first_year = year;
    test->risk = risk;
    return run_trial(test, keep_overfishing_limit);
}

/* A margin is below 0 on the wrong side of the threshold. */
static void keep_margins(void *context, size_t sample, const mas_year_outcome *years)
{
    const trial *test = context;
    const mas_forecast_member *member = mas_member_of(test->forecast, sample);
    for (size_t year = test->first_year; year < test->policy.years; year++) {
        double excess = mas_over_threshold(member, &years[year], test->scope, test->kind) - 1.0;
        test->values[(year - test->first_year) * mas_sample_count(test->forecast) + sample] =
            test->kind == MAS_F_LIMIT ? -excess : excess;
    }
}

/* The largest amount that was seen to be safe, and the least that was not. */
typedef struct {
    trial *test;
    double safe, safe_margin, unsafe, unsafe_margin;
} bracket;

static double margin_at(double amount, void *context)
{
    bracket *known = context;
    if (amount == known->safe || amount == known->unsafe) {
        return amount == known->safe ? known->safe_margin : known->unsafe_margin;
    }
    known->test->policy.amounts = (mas_yearly){&amount, 1};
    double margin = run_trial(known->test, keep_margins);
    known->test->policy.amounts = (mas_yearly){0};
    if (margin >= 0.0) {
        known->safe = amount;
        known->safe_margin = margin;
    } else {
        known->unsafe = amount;
        known->unsafe_margin = margin;
    }
    return margin;
}

static void narrow(bracket *known)
{
    const int most_iterations = 100;
    const double precision = 1e-8;
    gsl_function function = {margin_at, known};
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (solver == NULL) {
        known->test->status = mas_out_of_memory(known->test->messages);
        return;
    }
    int status = gsl_root_fsolver_set(solver, &function, known->safe, known->unsafe);
    for (int i = 0; i < most_iterations && status == GSL_SUCCESS && known->safe_margin > 0.0 &&
                    known->unsafe - known->safe > precision * known->unsafe;
         i++) {
        status = gsl_root_fsolver_iterate(solver);
    }
    gsl_root_fsolver_free(solver);
}

/* Writes the largest constant F or catch that is safe, looking from `start` up to `most`. */
static void write_largest_safe(trial *test, double start, double most, const char *quantity,
                               const char *status_quantity, mas_key key, mas_table *table)
{
    bracket known = {test, NAN, NAN, NAN, NAN};
    mas_point_status found = MAS_POINT_DOES_NOT_EXIST;
    if (margin_at(0.0, &known) >= 0.0) {
        double amount = fmin(start, most);
        while (margin_at(amount, &known) >= 0.0 && amount < most) {
            amount = fmin(2.0 * amount, most);
        }
        found = isnan(known.unsafe) ? MAS_POINT_AT_EDGE : MAS_POINT_FOUND;
    }
    if (found == MAS_POINT_FOUND && test->status == MAS_OK) {
        narrow(&known);
        mas_table_add(table, quantity, key, known.safe);
    }
    mas_table_add(table, status_quantity, key, found);
}

/* 1, 2, 2.5 or 5 times a power of ten. */
static double round_step(double least)
{
    static const double steps[] = {1.0, 2.0, 2.5, 5.0, 10.0};
    double power = pow(10.0, floor(log10(least)));
    size_t i = 0;
    while (i < 4 && steps[i] * power < least) {
        i++;
    }
    return steps[i] * power;
}

static mas_status write_curves(const mas_forecast *forecast, double typical, mas_pool *pool,
                               mas_table *table, mas_messages *messages)
{
    const mas_risk_settings *settings = &forecast->model->forecast.risk;
    double step = round_step(typical / 10.0);
    size_t count =
        settings->catch_count > 0 ? settings->catch_count : 1 + (size_t)ceil(2.0 * typical / step);
    mas_risk_tally tally = mas_risk_tally_open(forecast, pool);
    mas_status status = pool->failed ? mas_out_of_memory(messages) : MAS_OK;
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        double amount = settings->catch_count > 0 ? settings->catches[i] : step * (double)i;
        char text[64];
        snprintf(text, sizeof text, "Catch limit %zu of %zu", i + 1, count);
        mas_policy policy = {
            forecast->options.years, MAS_POLICY_CATCH, {&amount, 1}, .stage = text};
        status = mas_forecast_simulate(forecast, &policy, mas_risk_tally_add, &tally, messages);
        snprintf(text, sizeof text, "%.15g", amount);
        mas_risk_tally_write(&tally, text, table);
    }
    return status;
}

static void write_catches(trial *test, double typical, double *by_year, mas_table *table)
{
    const mas_forecast *forecast = test->forecast;
    const double farthest = 1024.0;
    size_t interim = forecast->interim_years;
    for (size_t year = interim;
         year < forecast->options.years && mas_all_have_threshold(forecast, 0, MAS_F_LIMIT);
         year++) {
        char label[MAS_LABEL_SIZE];
        by_year[year - interim] = catch_in_year(test, year, by_year, forecast->options.probability);
        mas_table_add(table, "catch_at_probability", mas_year_key(forecast, 0, (long)year, label),
                      by_year[year - interim]);
    }
    test->policy =
        (mas_policy){forecast->options.years, MAS_POLICY_CATCH, .stage = "Constant catch"};
    test->first_year = interim;
    test->risk = forecast->options.probability;
    for (int by_biomass = 0; by_biomass <= 1; by_biomass++) {
        test->kind = by_biomass ? MAS_BIOMASS_LIMIT : MAS_F_LIMIT;
        if (mas_all_have_threshold(forecast, 0, test->kind)) {
            write_largest_safe(test, typical, farthest * typical, "constant_catch",
                               "status_constant_catch",
                               (mas_key){.item = by_biomass ? "biomass_limit" : "f_limit"}, table);
        }
    }
}

/* For the whole system, and for each population if there are several. */
static void write_rebuilding(trial *test, mas_table *table)
{
    const mas_forecast *forecast = test->forecast;
    const double start = 0.25;
    size_t populations = forecast->scope_count > 1 ? forecast->model->population_count : 1;
    test->policy = (mas_policy){forecast->options.years, MAS_POLICY_F, .stage = "F to rebuild"};
    test->first_year = forecast->options.years - 1;
    test->risk = 1.0 - forecast->options.rebuilding;
    test->kind = MAS_BIOMASS_TARGET;
    for (test->scope = 0; test->scope <= (populations > 1 ? populations : 0); test->scope++) {
        if (mas_all_have_threshold(forecast, test->scope, test->kind)) {
            write_largest_safe(test, start, forecast->model->removal.max_f, "f_rebuild",
                               "status_rebuild", mas_forecast_key(forecast, test->scope), table);
        }
    }
}

bool mas_seeks_advice(const mas_forecast_options *options)
{
    return options->risk_curves || !isnan(options->probability) || !isnan(options->rebuilding);
}

mas_status mas_check_advice(const mas_forecast *forecast, mas_messages *messages)
{
    const mas_forecast_options *options = &forecast->options;
    const char *source = forecast->model->source;
    const char *problem = "missing; expected it, since there is no MSY to take it from";
    if (!isnan(options->probability) && !mas_all_have_threshold(forecast, 0, MAS_F_LIMIT) &&
        !mas_all_have_threshold(forecast, 0, MAS_BIOMASS_LIMIT)) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: forecast.risk.f_limit or biomass_limit: %s",
                        source, problem);
    }
    if (!isnan(options->rebuilding) && !mas_all_have_threshold(forecast, 0, MAS_BIOMASS_TARGET)) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: forecast.risk.biomass_target: %s", source,
                        problem);
    }
    double mebibytes =
        mas_mebibytes_of_doubles((double)options->years * (double)mas_sample_count(forecast));
    if (!isnan(options->probability) && mebibytes > MAS_LARGEST_RUN_MIB) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: the search would need %.0f MiB, and the limit is %d; expected fewer "
                        "replicates or years",
                        source, mebibytes, MAS_LARGEST_RUN_MIB);
    }
    return MAS_OK;
}

mas_status mas_write_advice(const mas_forecast *forecast, mas_table *table, mas_messages *messages)
{
    const mas_forecast_options *options = &forecast->options;
    mas_pool pool = {0};
    size_t kept_years = isnan(options->probability) ? 1 : options->years;
    trial test = {.forecast = forecast,
                  .values = mas_pool_doubles(&pool, kept_years * mas_sample_count(forecast)),
                  .weights = mas_pool_doubles(&pool, mas_sample_count(forecast)),
                  .messages = messages};
    double *by_year = mas_pool_doubles(&pool, options->years);
    test.status = pool.failed ? mas_out_of_memory(messages) : MAS_OK;
    /* The median catch at the limit gives the searches their scale; a stock that is gone has none.
     */
    double typical = catch_in_year(&test, forecast->interim_years, by_year, 0.5);
    typical = typical > 0.0 ? typical : 1.0;
    if (test.status == MAS_OK && options->risk_curves) {
        test.status = write_curves(forecast, typical, &pool, table, messages);
    }
    if (test.status == MAS_OK && !isnan(options->probability)) {
        write_catches(&test, typical, by_year, table);
    }
    if (test.status == MAS_OK && !isnan(options->rebuilding)) {
        write_rebuilding(&test, table);
    }
    mas_pool_free(&pool);
    return test.status;
}
