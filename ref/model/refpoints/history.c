/* What reference points take from a run's years, and the years measured against them. */
#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "masref/projection.h"
#include "model/refpoints/basis.h"

static double total_in(const mas_run *run, size_t scope, size_t year, mas_place_term *term)
{
    return mas_year_sum(mas_run_step(run, year, 0), scope, term);
}

/* 1 over the median of recruits per unit of the output that spawned them (SDD, F_Med). NaN if the
 * run has no such pair. `scratch` has room for every year. */
double mas_replacement_output(const mas_run *run, size_t scope, double *scratch)
{
    size_t lag = (size_t)run->model->ages.first;
    size_t count = 0;
    for (size_t year = lag; year < run->model->year_count; year++) {
        double output = total_in(run, scope, year - lag, mas_spawning_output_in);
        if (output > 0.0) {
            scratch[count++] = total_in(run, scope, year, mas_recruits_in) / output;
        }
    }
    return count == 0 ? NAN : 1.0 / gsl_stats_median(scratch, 1, count);
}

double mas_mean_recruits(const mas_run *run, size_t scope, mas_span years)
{
    double total = 0.0;
    for (int year = years.first; year <= years.last; year++) {
        total += total_in(run, scope, (size_t)(year - run->model->years.first), mas_recruits_in);
    }
    return total / (years.last - years.first + 1);
}

void mas_write_relative_series(const mas_run *run, size_t scope, double f, double spawners,
                               mas_table *table)
{
    mas_key key = mas_scope_key(run->model, scope);
    for (size_t year = 0; year < run->model->year_count; year++) {
        char label[MAS_LABEL_SIZE];
        key.year = mas_axis_label(run->model, MAS_YEAR, year, label);
        mas_table_add(table, "relative_f", key, mas_run_scope_totals(run, year, scope).f / f);
        if (spawners > 0.0) {
            mas_table_add(table, "relative_spawning_biomass", key,
                          total_in(run, scope, year, mas_spawning_biomass_in) / spawners);
        }
    }
}
