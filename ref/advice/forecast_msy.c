/* F_MSY from stochastic runs (SDD 5.3.1): the constant F with the largest mean yield in the long
 * run. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_min.h>
#include <math.h>
#include <stdio.h>

#include "advice/forecast.h"
#include "masref/refpoints.h"

typedef struct {
    const mas_forecast *forecast;
    size_t years;
    double *yield, *spawners; /* [scope], means of the last F that was tried */
    mas_status status;
    mas_messages *messages;
} long_run;

/* The first half of the years is left for the start to be forgotten. */
static void add_sample(void *context, size_t sample, const mas_year_outcome *years)
{
    const long_run *run = context;
    size_t first = run->years / 2;
    double weight = mas_member_of(run->forecast, sample)->given.weight /
                    (double)(run->forecast->options.replicates * (run->years - first));
    for (size_t year = first; year < run->years; year++) {
        for (size_t scope = 0; scope < run->forecast->scope_count; scope++) {
            run->yield[scope] += weight * years[year].totals[scope].catch_biomass;
            run->spawners[scope] += weight * years[year].totals[scope].spawning_biomass;
        }
    }
}

static double negative_yield(double f, void *context)
{
    long_run *run = context;
    mas_policy policy = {run->years, MAS_POLICY_F, {&f, 1}, .stage = "Long runs"};
    for (size_t scope = 0; scope < run->forecast->scope_count; scope++) {
        run->yield[scope] = run->spawners[scope] = 0.0;
    }
    if (run->status == MAS_OK) {
        run->status = mas_forecast_simulate(run->forecast, &policy, add_sample, run, run->messages);
    }
    return run->status == MAS_OK ? -run->yield[0] : NAN;
}

/* `f` and `value` are three points, the best in the middle. */
static double refine(long_run *run, const double *f, const double *value)
{
    const int most_iterations = 50;
    const double precision = 1e-4;
    gsl_function function = {negative_yield, run};
    gsl_min_fminimizer *minimizer = gsl_min_fminimizer_alloc(gsl_min_fminimizer_brent);
    if (minimizer == NULL) {
        run->status = mas_out_of_memory(run->messages);
        return f[1];
    }
    double best = f[1];
    int status = gsl_min_fminimizer_set_with_values(minimizer, &function, f[1], value[1], f[0],
                                                    value[0], f[2], value[2]);
    for (int i = 0; i < most_iterations && status == GSL_SUCCESS &&
                    minimizer->x_upper - minimizer->x_lower > precision * best;
         i++) {
        status = gsl_min_fminimizer_iterate(minimizer);
        best = gsl_min_fminimizer_x_minimum(minimizer);
    }
    gsl_min_fminimizer_free(minimizer);
    return best;
}

/* The whole range is scanned first, since populations of unlike productivity can make two peaks. */
static void find_msy(long_run *run, mas_table *table)
{
    /* Each F is this multiple of the one before, up to `removal.max_f`. */
    const double spacing = 1.5;
    enum {
        POINTS = 16
    };
    const mas_forecast *forecast = run->forecast;
    double f[POINTS] = {0.0};
    double value[POINTS] = {0.0};
    size_t best = 0;
    mas_table_add(table, "stochastic_yield", (mas_key){.item = "0"}, 0.0);
    for (size_t i = 1; i < POINTS; i++) {
        char item[32];
        f[i] = forecast->model->removal.max_f / pow(spacing, (double)(POINTS - 1 - i));
        value[i] = negative_yield(f[i], run);
        best = value[i] < value[best] ? i : best;
        snprintf(item, sizeof item, "%.10g", f[i]);
        mas_table_add(table, "stochastic_yield", (mas_key){.item = item}, -value[i]);
    }
    mas_point_status found = best == 0            ? MAS_POINT_DOES_NOT_EXIST
                             : best + 1 == POINTS ? MAS_POINT_AT_EDGE
                                                  : MAS_POINT_FOUND;
    mas_table_add(table, "status_msy_stochastic", (mas_key){0}, found);
    if (found != MAS_POINT_FOUND) {
        return;
    }
    double f_msy = refine(run, &f[best - 1], &value[best - 1]);
    negative_yield(f_msy, run);
    mas_table_add(table, "f_msy_stochastic", (mas_key){0}, f_msy);
    for (size_t scope = 0; scope < forecast->scope_count; scope++) {
        mas_key key = mas_forecast_key(forecast, scope);
        mas_table_add(table, "msy_stochastic", key, run->yield[scope]);
        mas_table_add(table, "spawning_biomass_msy_stochastic", key, run->spawners[scope]);
    }
}

mas_status mas_write_stochastic_msy(const mas_forecast *forecast, mas_table *table,
                                    mas_messages *messages)
{
    size_t years = (size_t)forecast->model->forecast.msy_years;
    if (years / 2 < forecast->interim_years) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: forecast.msy_years: expected at least twice interim_years (%zu), found %zu",
            forecast->model->source, forecast->interim_years, years);
    }
    mas_pool pool = {0};
    long_run run = {forecast,
                    years,
                    mas_pool_doubles(&pool, forecast->scope_count),
                    mas_pool_doubles(&pool, forecast->scope_count),
                    MAS_OK,
                    messages};
    if (pool.failed) {
        run.status = mas_out_of_memory(messages);
    } else {
        find_msy(&run, table);
    }
    mas_pool_free(&pool);
    return run.status;
}
