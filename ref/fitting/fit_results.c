/* A fit's parameters and checks, as rows and as words (SDD 3.2.4.4.4.1, 5.1.5). */
#include "masref/fit_results.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "case/estimation.h"
#include "case/fields.h"
#include "masref/ensemble.h"

static const double high_correlation = 0.95;

double mas_fit_correlation(const mas_fit_result *fit, size_t one, size_t other)
{
    if (fit->covariance == NULL || fit->saddle || fit->status[one] != MAS_ESTIMATED ||
        fit->status[other] != MAS_ESTIMATED) {
        return NAN;
    }
    const double *covariance = fit->covariance;
    size_t count = fit->count;
    return covariance[one * count + other] /
           (sqrt(covariance[one * count + one]) * sqrt(covariance[other * count + other]));
}

const char *mas_parameter_status_name(mas_parameter_status status)
{
    static const char *const names[] = {"estimated", "held fixed", "at its lower bound",
                                        "at its upper bound", "not identified"};
    return names[status];
}

static void add_known(mas_table *table, const char *quantity, const char *item, double value)
{
    mas_table_add_finite(table, quantity, (mas_key){.item = item}, value);
}

static double last_value(const mas_table *table, const char *quantity)
{
    for (size_t i = table->count; i > 0; i--) {
        if (strcmp(mas_table_text(table, table->rows[i - 1].quantity), quantity) == 0) {
            return table->rows[i - 1].value;
        }
    }
    return NAN;
}

static void add_criteria(const mas_fit_result *fit, mas_table *table)
{
    double log_likelihood = last_value(table, "log_likelihood");
    double n = last_value(table, "observation_count");
    double parameters = (double)fit->count;
    if (n > 0.0) {
        add_known(table, "aic", NULL, mas_aic(log_likelihood, parameters));
        add_known(table, "aicc", NULL, mas_aicc(log_likelihood, parameters, n));
        add_known(table, "bic", NULL, mas_bic(log_likelihood, parameters, n));
    }
}

static void add_checks(const mas_estimation *estimation, const mas_fit_result *fit,
                       mas_table *table)
{
    add_known(table, "convergence", "converged", fit->converged);
    add_known(table, "convergence", "distance", fit->distance);
    add_known(table, "convergence", "largest_gradient", fit->largest_gradient);
    add_known(table, "convergence", "flat_directions",
              fit->covariance == NULL ? NAN : (double)fit->flat_count);
    add_known(table, "convergence", "start_objective", fit->start_objective);
    add_known(table, "convergence", "evaluations", (double)fit->evaluations);
    char item[4 * MAS_MESSAGE_SIZE];
    for (size_t i = 0; i < fit->eigenvalue_count; i++) {
        snprintf(item, sizeof item, "%zu", i + 1);
        add_known(table, "hessian_eigenvalue", item, fit->eigenvalues[i]);
    }
    for (size_t i = 0; i < fit->count; i++) {
        for (size_t j = i + 1; j < fit->count; j++) {
            double correlation = mas_fit_correlation(fit, i, j);
            if (fabs(correlation) > high_correlation) {
                snprintf(item, sizeof item, "%s ~ %s", estimation->parameters[i].name,
                         estimation->parameters[j].name);
                add_known(table, "high_correlation", item, correlation);
            }
        }
    }
}

static void add_parameters(const mas_estimation *estimation, const mas_fit_result *fit,
                           mas_table *table)
{
    for (size_t i = 0; i < fit->count; i++) {
        const char *name = estimation->parameters[i].name;
        double se = mas_parameter_se(estimation, fit, i);
        add_known(table, "parameter", name, mas_natural_value(estimation, fit->x, i));
        add_known(table, "parameter_se", name, se);
        add_known(table, "parameter_status", name, fit->status[i]);
        add_known(table, "scaled_parameter", name, fit->x[i]);
        add_known(table, "scaled_parameter_se", name,
                  isnan(se) ? NAN : sqrt(fit->covariance[i * fit->count + i]));
        add_known(table, "gradient", name, fit->gradient[i]);
    }
}

mas_status mas_fit_table(mas_problem *problem, const mas_fit_result *fit,
                         const mas_refpoint_options *points, mas_table *table,
                         mas_messages *messages)
{
    mas_status status = mas_run_table(problem->run, table, messages);
    status = status == MAS_OK ? mas_objective_table(problem->objective, table, messages) : status;
    if (status != MAS_OK) {
        return status;
    }
    add_criteria(fit, table);
    add_checks(problem->estimation, fit, table);
    add_parameters(problem->estimation, fit, table);
    status = mas_add_derived(problem, fit, NULL, table, messages);
    if (status == MAS_OK && points != NULL) {
        status = mas_add_derived(problem, fit, points, table, messages);
    }
    return status == MAS_OK ? mas_table_status(table, messages) : status;
}

/* Writes the first few names that have a status, and returns how many have it. */
static size_t list_names(const mas_estimation *estimation, const mas_fit_result *fit,
                         mas_parameter_status status, char text[MAS_MESSAGE_SIZE])
{
    const size_t most = 6;
    size_t count = 0;
    text[0] = '\0';
    for (size_t i = 0; i < fit->count; i++) {
        if (fit->status[i] == status && count++ < most) {
            mas_append(text, ", ", "%s", estimation->parameters[i].name);
        }
    }
    if (count > most) {
        mas_append(text, " ", "and %zu more (see parameter_status)", count - most);
    }
    return count;
}

static void warn_of_correlations(const mas_problem *problem, const mas_fit_result *fit,
                                 mas_messages *messages)
{
    size_t count = 0;
    size_t one = 0;
    size_t other = 0;
    for (size_t i = 0; i < fit->count; i++) {
        for (size_t j = i + 1; j < fit->count; j++) {
            double size = fabs(mas_fit_correlation(fit, i, j));
            if (size > high_correlation &&
                (count++ == 0 || size > fabs(mas_fit_correlation(fit, one, other)))) {
                one = i;
                other = j;
            }
        }
    }
    if (count > 0) {
        const mas_free_parameter *parameters = problem->estimation->parameters;
        mas_warn(messages, "%s: %zu correlation%s beyond %g; the highest is %.4f, of %s and %s",
                 problem->model->source, count, count == 1 ? " is" : "s are", high_correlation,
                 mas_fit_correlation(fit, one, other), parameters[one].name,
                 parameters[other].name);
    }
}

static size_t steepest(const mas_fit_result *fit)
{
    size_t position = 0;
    while (position + 1 < fit->count && fabs(fit->gradient[position]) != fit->largest_gradient) {
        position++;
    }
    return position;
}

static size_t first_not_finite(const mas_fit_result *fit)
{
    for (size_t i = 0; i < fit->count; i++) {
        if (!isfinite(fit->gradient[i] + fit->hessian[i * fit->count + i])) {
            return i;
        }
    }
    size_t entry = 0;
    while (entry + 1 < fit->count * fit->count && isfinite(fit->hessian[entry])) {
        entry++;
    }
    return entry / fit->count;
}

static mas_status explain_failure(const mas_estimation *estimation, const mas_fit_result *fit,
                                  mas_messages *messages)
{
    if (!isfinite(fit->distance)) {
        return mas_fail(messages, MAS_FAILED_CHECK,
                        "the objective has no value beside %s, so no derivatives; give it bounds",
                        estimation->parameters[first_not_finite(fit)].name);
    }
    char names[MAS_MESSAGE_SIZE];
    size_t flat = list_names(estimation, fit, MAS_UNIDENTIFIED, names);
    if (!fit->stationary) {
        size_t position = steepest(fit);
        return mas_fail(messages, MAS_FAILED_CHECK,
                        "a Newton step would still move %.3g standard errors, and under %g was "
                        "expected; the largest gradient is %.3g, of %s%s%s",
                        fit->distance, mas_fit_tolerance, fit->gradient[position],
                        estimation->parameters[position].name,
                        flat > 0 && !fit->saddle ? "; the objective is flat along " : "",
                        fit->saddle ? "" : names);
    }
    return mas_fail(messages, MAS_FAILED_CHECK,
                    fit->saddle ? "this is no minimum: the objective curves downwards along %s"
                                : "the data do not identify %s; free fewer, or add a prior",
                    names);
}

mas_status mas_fit_verdict(const mas_problem *problem, const mas_fit_result *fit,
                           mas_messages *messages)
{
    const char *source = problem->model->source;
    for (mas_parameter_status status = MAS_AT_LOWER_BOUND; status <= MAS_AT_UPPER_BOUND; status++) {
        char names[MAS_MESSAGE_SIZE];
        if (list_names(problem->estimation, fit, status, names) > 0) {
            mas_warn(messages, "%s: %s, and taken as known in the standard errors: %s", source,
                     mas_parameter_status_name(status), names);
        }
    }
    warn_of_correlations(problem, fit, messages);
    if (fit->converged) {
        return MAS_OK;
    }
    explain_failure(problem->estimation, fit, messages);
    return mas_fail_within(messages, MAS_FAILED_CHECK, "%s: the fit did not converge", source);
}
