/* What the Hessian's eigenvalues say: the Newton step, the directions that the data do not
 * identify, and the covariance (SDD 3.2.4.4.4.1, eq. 84). */
#include <gsl/gsl_eigen.h>
#include <gsl/gsl_errno.h>
#include <math.h>
#include <string.h>

#include "case/estimation.h"

/* With a unit diagonal, an eigenvalue below this is within the error of the differences. */
static const double least_eigenvalue = 1e-7;

void mas_curvature_allocate(mas_curvature *curvature, size_t most, mas_pool *pool)
{
    curvature->positions = mas_pool_take(pool, most, sizeof *curvature->positions);
    curvature->scales = mas_pool_doubles(pool, most);
    curvature->eigenvalues = mas_pool_doubles(pool, most);
    curvature->vectors = mas_pool_doubles(pool, most * most);
    curvature->matrix = mas_pool_doubles(pool, most * most);
}

/* Destroys `curvature->matrix`. */
static bool decompose(const mas_curvature *curvature, double *eigenvalues, double *vectors)
{
    size_t size = curvature->count;
    if (size == 0) {
        return true;
    }
    gsl_matrix_view matrix = gsl_matrix_view_array(curvature->matrix, size, size);
    gsl_matrix_view columns = gsl_matrix_view_array(vectors, size, size);
    gsl_vector_view values = gsl_vector_view_array(eigenvalues, size);
    gsl_eigen_symmv_workspace *work = gsl_eigen_symmv_alloc(size);
    bool done = work != NULL && gsl_eigen_symmv(&matrix.matrix, &values.vector, &columns.matrix,
                                                work) == GSL_SUCCESS;
    gsl_eigen_symmv_free(work);
    return done && gsl_eigen_symmv_sort(&values.vector, &columns.matrix, GSL_EIGEN_SORT_VAL_ASC) ==
                       GSL_SUCCESS;
}

/* A curvature below this counts as none: it is rounding, or would give a log or a logit a standard
 * error above 1000, as happens on the way to a value of 0. */
static double least_curvature(const mas_search *search, size_t i)
{
    const mas_estimation *estimation = search->problem->estimation;
    bool linear = estimation->parameters[i].scale == MAS_SCALE_LINEAR;
    bool one_sided = mas_beside_bound(estimation, search->fit->x, i, search->steps[i]);
    double rounding =
        mas_rounding_of(search->fit->objective) / (search->steps[i] * search->steps[i]);
    return fmax((one_sided ? 3000.0 : 100.0) * rounding, linear ? 0.0 : 1e-6);
}

/* A diagonal entry is scaled to less than 1 where that makes its least curvature the least
 * eigenvalue. */
bool mas_curvature_find(mas_search *search)
{
    mas_curvature *curvature = &search->curvature;
    const double *hessian = search->fit->hessian;
    size_t count = search->fit->count;
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        if (!search->held[i]) {
            curvature->positions[size] = i;
            curvature->scales[size++] =
                1.0 / sqrt(fmax(fabs(hessian[i * count + i]),
                                least_curvature(search, i) / least_eigenvalue));
        }
    }
    curvature->count = size;
    for (size_t i = 0; i < size * size; i++) {
        size_t row = i / size;
        size_t column = i % size;
        curvature->matrix[i] =
            hessian[curvature->positions[row] * count + curvature->positions[column]] *
            curvature->scales[row] * curvature->scales[column];
        if (!isfinite(curvature->matrix[i])) {
            return false;
        }
    }
    return decompose(curvature, curvature->eigenvalues, curvature->vectors);
}

/* An eigenvector's entry, as a change in x. */
static double entry_of(const mas_curvature *curvature, size_t coordinate, size_t eigenvalue)
{
    return curvature->scales[coordinate] *
           curvature->vectors[coordinate * curvature->count + eigenvalue];
}

/* -H^-1 g, with each eigenvalue taken as positive so that it leads downhill. Returns its length in
 * standard errors, the root of g'H^-1 g. SDD eq. 83 is least there. */
double mas_newton_direction(const mas_curvature *curvature, size_t count, const double *gradient,
                            double *direction)
{
    memset(direction, 0, count * sizeof *direction);
    double squared = 0.0;
    for (size_t k = 0; k < curvature->count; k++) {
        double slope = 0.0;
        for (size_t i = 0; i < curvature->count; i++) {
            slope += entry_of(curvature, i, k) * gradient[curvature->positions[i]];
        }
        double length = -slope / fmax(fabs(curvature->eigenvalues[k]), least_eigenvalue);
        for (size_t i = 0; i < curvature->count; i++) {
            direction[curvature->positions[i]] += length * entry_of(curvature, i, k);
        }
        squared -= length * slope;
    }
    return sqrt(squared);
}

/* A parameter is named if it has more than a trace of the flat directions. */
static void find_flat_directions(const mas_curvature *curvature, mas_fit_result *fit)
{
    size_t size = curvature->count;
    while (fit->flat_count < size && curvature->eigenvalues[fit->flat_count] < least_eigenvalue) {
        fit->flat_count++;
    }
    fit->saddle = size > 0 && curvature->eigenvalues[0] < -100.0 * least_eigenvalue;
    fit->flat_directions = mas_pool_doubles(&fit->pool, fit->flat_count * fit->count);
    for (size_t i = 0; i < size && fit->flat_directions != NULL; i++) {
        double share = 0.0;
        for (size_t k = 0; k < fit->flat_count; k++) {
            fit->flat_directions[k * fit->count + curvature->positions[i]] =
                entry_of(curvature, i, k);
            share += pow(curvature->vectors[i * size + k], 2.0);
        }
        if (share > 1e-6) {
            fit->status[curvature->positions[i]] = MAS_UNIDENTIFIED;
        }
    }
}

static void invert(const mas_curvature *curvature, mas_fit_result *fit)
{
    for (size_t i = 0; i < curvature->count; i++) {
        for (size_t j = 0; j <= i; j++) {
            double total = 0.0;
            for (size_t k = fit->flat_count; k < curvature->count; k++) {
                total += entry_of(curvature, i, k) * entry_of(curvature, j, k) /
                         curvature->eigenvalues[k];
            }
            size_t row = curvature->positions[i];
            size_t column = curvature->positions[j];
            fit->covariance[row * fit->count + column] = total;
            fit->covariance[column * fit->count + row] = total;
        }
    }
}

/* SDD 3.2.4.4.4.1 and eq. 84. */
void mas_judge_curvature(mas_search *search)
{
    mas_curvature *curvature = &search->curvature;
    mas_fit_result *fit = search->fit;
    size_t size = curvature->count;
    find_flat_directions(curvature, fit);
    fit->covariance = mas_pool_doubles(&fit->pool, fit->count * fit->count);
    fit->eigenvalues = mas_pool_doubles(&fit->pool, size);
    if (fit->pool.failed) {
        return;
    }
    invert(curvature, fit);
    for (size_t i = 0; i < size * size; i++) {
        curvature->matrix[i] = fit->hessian[curvature->positions[i / size] * fit->count +
                                            curvature->positions[i % size]];
    }
    fit->eigenvalue_count = decompose(curvature, fit->eigenvalues, curvature->vectors) ? size : 0;
}
