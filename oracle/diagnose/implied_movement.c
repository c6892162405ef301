/* The change of the movement matrices that best fits a candidate's wrong numbers:
 *
 *     got - wanted = Σ survivors(from) × change(from, to), over the areas
 *
 * by least squares over ages and years, for each population, sex, season and destination. */
#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>

#include "diagnose/diagnose.h"

/* The normal equations of one destination. Each row counts by its relative error. */
static void add_row(mas_auditor *audit, const mas_deviation *numbers, mas_cell at,
                    double *survivors, gsl_matrix *products, gsl_vector *sums)
{
    const mas_case *model = mas_model(audit);
    size_t offset = mas_offset(&numbers->stride, at);
    double want = numbers->want[offset];
    if (!(want > 0.0)) {
        return;
    }
    mas_cell before = mas_at_age(mas_step_before(model, at), at.age - (at.season == 0));
    for (before.area = 0; before.area < model->area_count; before.area++) {
        survivors[before.area] = mas_get(audit, MAS_TERM_SURVIVORS, before).value / want;
    }
    gsl_vector_view row = gsl_vector_view_array(survivors, model->area_count);
    gsl_blas_dger(1.0, &row.vector, &row.vector, products);
    gsl_blas_daxpy(numbers->got[offset] / want - 1.0, &row.vector, sums);
}

/* `room` holds areas × (areas + 2) numbers. A change that the rows do not settle stays 0. */
static void fit_destination(mas_auditor *audit, const mas_deviation *numbers, mas_cell to,
                            double *room, mas_deviation *change)
{
    const size_t most_years = 30;
    const mas_case *model = mas_model(audit);
    size_t areas = model->area_count;
    gsl_matrix_view products = gsl_matrix_view_array(room, areas, areas);
    gsl_vector_view sums = gsl_vector_view_array(room + areas * areas, areas);
    gsl_matrix_set_identity(&products.matrix);
    gsl_matrix_scale(&products.matrix, 1e-12);
    gsl_vector_set_zero(&sums.vector);
    mas_cell at = to;
    for (at.year = to.season == 0; at.year < model->year_count && at.year <= most_years;
         at.year++) {
        for (at.age = 1; at.age < model->age_count; at.age++) {
            add_row(audit, numbers, at, room + areas * (areas + 1), &products.matrix, &sums.vector);
        }
    }
    bool solved = gsl_linalg_cholesky_decomp1(&products.matrix) == GSL_SUCCESS &&
                  gsl_linalg_cholesky_svx(&products.matrix, &sums.vector) == GSL_SUCCESS;
    to.season = (to.season + model->season_count - 1) % model->season_count;
    for (size_t from = 0; from < areas && solved; from++) {
        size_t offset = mas_offset(&change->stride, mas_between(to, from, to.area));
        change->got[offset] = gsl_vector_get(&sums.vector, from);
    }
}

mas_deviation mas_implied_movement(mas_auditor *audit, const mas_deviation *numbers, mas_pool *pool)
{
    const size_t most_areas = 32;
    const mas_case *model = mas_model(audit);
    size_t areas = model->area_count;
    mas_deviation change = {.added = true, .acts_on[MAS_TERM_MOVEMENT] = true};
    size_t size = mas_lay_out(model, MAS_PER_GROUP | MAS_BY_SEASON, &change.stride);
    change.stride.fleet = size; /* which holds the destination */
    if (areas < 2 || areas > most_areas || audit->options.model == NULL ||
        ((MAS_PER_CELL | MAS_BY_YEAR | MAS_BY_SEASON) & audit->long_axes & ~numbers->axes) != 0) {
        return change;
    }
    double *room = mas_pool_doubles(pool, areas * (areas + 2));
    change.got = mas_pool_doubles(pool, size * areas);
    change.want = mas_pool_doubles(pool, size * areas);
    if (pool->failed) {
        return (mas_deviation){0};
    }
    mas_gsl_never_abort();
    mas_cell to = {0};
    do {
        fit_destination(audit, numbers, to, room, &change);
    } while (mas_next_cell(model, MAS_PER_GROUP | MAS_BY_SEASON, &to));
    return change;
}
