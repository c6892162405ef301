/* Weights of models and of forecasts. Each set sums to 1. */
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "masref/densities.h"
#include "masref/ensemble.h"

static void normalise(double *weights, size_t models)
{
    double total = 0.0;
    for (size_t model = 0; model < models; model++) {
        total += weights[model];
    }
    for (size_t model = 0; model < models; model++) {
        weights[model] /= total;
    }
}

/* SDD eq. 100 to 103. Differences are from the best model that the prior allows, so that nothing
 * underflows. With -2 log(marginal likelihood) these are the Bayesian weights of SDD 5.2.2.4. */
void mas_information_weights(const double *criterion, const double *prior, size_t models,
                             double cutoff, double *weights)
{
    double best = INFINITY;
    for (size_t model = 0; model < models; model++) {
        weights[model] = prior == NULL ? 1.0 : prior[model];
        best = weights[model] > 0.0 ? fmin(best, criterion[model]) : best;
    }
    for (size_t model = 0; model < models; model++) {
        double delta = criterion[model] - best;
        weights[model] *= delta > cutoff || weights[model] == 0.0 ? 0.0 : exp(-0.5 * delta);
    }
    normalise(weights, models);
}

/* SDD eq. 108 and 112, and the weights of SDD 5.2.2.3 corrected (see the errata). */
void mas_inverse_weights(const double *scores, size_t models, double *weights)
{
    for (size_t model = 0; model < models; model++) {
        weights[model] = 1.0 / scores[model];
    }
    normalise(weights, models);
}

/* The mean over observations of each model's density over the mixture's. */
static void stacking_gradient(const double *log_density, size_t observations, size_t models,
                              const double *weights, double *gradient)
{
    memset(gradient, 0, models * sizeof *gradient);
    for (const double *row = log_density; row < log_density + observations * models;
         row += models) {
        double largest = gsl_stats_max(row, 1, models);
        double mixture = 0.0;
        for (size_t model = 0; model < models; model++) {
            mixture += weights[model] * exp(row[model] - largest);
        }
        for (size_t model = 0; model < models; model++) {
            gradient[model] += exp(row[model] - largest) / mixture / (double)observations;
        }
    }
}

/* The mixture with the best log score, by the EM recursion for mixing proportions. The largest
 * gradient less 1 bounds what the mean score could still gain. */
mas_status mas_stacking_weights(const double *log_density, size_t observations, size_t models,
                                double *weights, mas_messages *messages)
{
    const int most_iterations = 200000;
    mas_pool pool = {0};
    double *gradient = mas_pool_doubles(&pool, models);
    if (gradient == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t model = 0; model < models; model++) {
        weights[model] = 1.0 / (double)models;
    }
    double gap = INFINITY;
    for (int iteration = 0; iteration < most_iterations && gap > 1e-13; iteration++) {
        stacking_gradient(log_density, observations, models, weights, gradient);
        gap = gsl_stats_max(gradient, 1, models) - 1.0;
        for (size_t model = 0; model < models; model++) {
            weights[model] *= gradient[model];
        }
        normalise(weights, models);
    }
    mas_pool_free(&pool);
    return gap <= 1e-8 ? MAS_OK
                       : mas_fail(messages, MAS_NOT_CONVERGED,
                                  "stacking did not converge; the last distance was %g", gap);
}

/* SDD eq. 107. */
double mas_bates_granger_weight(double first_variance, double second_variance, double covariance)
{
    return (second_variance - covariance) / (first_variance + second_variance - 2.0 * covariance);
}

/* SDD eq. 110. With these weights, eq. 109 gives eq. 111. */
mas_status mas_covariance_weights(const double *covariance, size_t models, double *weights,
                                  mas_messages *messages)
{
    mas_pool pool = {0};
    double *factor = mas_pool_doubles(&pool, models * models);
    if (factor == NULL) {
        return mas_out_of_memory(messages);
    }
    memcpy(factor, covariance, models * models * sizeof *factor);
    bool valid = mas_factorise_covariance(factor, models);
    if (valid) {
        gsl_matrix_view matrix = gsl_matrix_view_array(factor, models, models);
        gsl_vector_view solution = gsl_vector_view_array(weights, models);
        gsl_vector_set_all(&solution.vector, 1.0);
        gsl_linalg_cholesky_svx(&matrix.matrix, &solution.vector);
        normalise(weights, models);
    }
    mas_pool_free(&pool);
    return valid ? MAS_OK
                 : mas_fail(messages, MAS_BAD_INPUT,
                            "covariance: expected a symmetric, positive definite matrix");
}
