/* A fit on the terminal. */
#include <math.h>
#include <string.h>

#include "masreports/estimates.h"
#include "masreports/fit_summary.h"

static void print_value(double value, FILE *stream)
{
    if (isnan(value)) {
        fprintf(stream, " %13s", "-");
    } else {
        fprintf(stream, " %13.6g", value);
    }
}

static void print_parameters(const mas_estimation *estimation, const mas_fit_result *fit,
                             FILE *stream)
{
    int width = (int)strlen("parameter");
    for (size_t i = 0; i < fit->count; i++) {
        width = (int)fmax(width, (double)strlen(estimation->parameters[i].name));
    }
    fprintf(stream, "\n  %-*s %13s %13s %10s\n", width, "parameter", "estimate", "se", "gradient");
    for (size_t i = 0; i < fit->count; i++) {
        fprintf(stream, "  %-*s", width, estimation->parameters[i].name);
        print_value(mas_natural_value(estimation, fit->x, i), stream);
        print_value(mas_parameter_se(estimation, fit, i), stream);
        fprintf(stream, " %10.2g", fit->gradient[i]);
        if (fit->status[i] != MAS_ESTIMATED) {
            fprintf(stream, "  %s", mas_parameter_status_name(fit->status[i]));
        }
        fputc('\n', stream);
    }
}

static void print_results(const mas_problem *problem, const mas_table *table, FILE *stream)
{
    mas_headline headlines[MAS_MOST_HEADLINES];
    size_t count = mas_fit_headlines(problem->run, table, headlines);
    fprintf(stream, "\n  %-40s %13s %13s\n", "whole system", "estimate", "se");
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, "  %-40s", headlines[i].name);
        print_value(headlines[i].value, stream);
        print_value(headlines[i].se, stream);
        fputc('\n', stream);
    }
}

void mas_print_estimates(const mas_problem *problem, const mas_fit_result *fit,
                         const mas_table *table, FILE *stream)
{
    if (*problem->model->title != '\0') {
        fprintf(stream, "%s\n", problem->model->title);
    }
    fprintf(stream, "%s: %zu free parameter%s, %zu evaluations\n",
            fit->converged ? "Converged" : "NOT CONVERGED", fit->count, fit->count == 1 ? "" : "s",
            fit->evaluations);
    fprintf(stream, "Largest gradient %.2g; %.2g standard errors from a stationary point\n",
            fit->largest_gradient, fit->distance);
    if (fit->eigenvalue_count > 0) {
        fprintf(stream, "Eigenvalues of the Hessian from %.4g to %.4g\n", fit->eigenvalues[0],
                fit->eigenvalues[fit->eigenvalue_count - 1]);
    }
    mas_print_objective(table, stream);
    print_parameters(problem->estimation, fit, stream);
    print_results(problem, table, stream);
}
