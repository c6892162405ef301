#include "cli.h"
#include "html.h"
#include "masreports/estimates.h"
#include "problem.h"

/* Refined points do not depend on the grid, which only has to bracket them. */
static const double f_steps = 60.0;

static mas_status write_page(const cli_arguments *arguments, const mas_problem *problem,
                             const mas_fit_result *fit, const mas_table *table,
                             mas_messages *messages)
{
    mas_page page;
    mas_status status = cli_page_open(arguments, "Fit", problem->model->title, &page, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_page_estimates(&page, problem, fit, table);
    return mas_page_finish(&page, messages);
}

static mas_status write_files(const cli_arguments *arguments, const mas_problem *problem,
                              const mas_fit_result *fit, const mas_table *table,
                              mas_messages *messages)
{
    const char *fitted = cli_text(arguments, "--fitted");
    const char *covariance = cli_text(arguments, "--covariance");
    const char *hessian = cli_text(arguments, "--hessian");
    mas_status status = fitted != NULL ? mas_write_fitted_case(problem, fitted, messages) : MAS_OK;
    if (status == MAS_OK && covariance != NULL) {
        status =
            mas_write_fit_matrix(problem->estimation, fit, fit->saddle ? NULL : fit->covariance,
                                 false, covariance, messages);
    }
    if (status == MAS_OK && hessian != NULL) {
        status = mas_write_fit_matrix(problem->estimation, fit,
                                      fit->covariance != NULL ? fit->hessian : NULL, true, hessian,
                                      messages);
    }
    return status == MAS_OK && cli_text(arguments, "--html") != NULL
               ? write_page(arguments, problem, fit, table, messages)
               : status;
}

static mas_status read_options(const cli_arguments *arguments, mas_fit_options *options,
                               mas_refpoint_options *points, mas_messages *messages)
{
    *options = (mas_fit_options){.standard_errors = cli_text(arguments, "--no-se") == NULL,
                                 .no_search = cli_text(arguments, "--no-search") != NULL,
                                 .progress = cli_progress()};
    *points = (mas_refpoint_options){.f_max = 3.0, .refine = true};
    const char *const need_hessian[] = {"--covariance", "--hessian", "--no-search"};
    for (size_t i = 0; i < sizeof need_hessian / sizeof *need_hessian; i++) {
        if (!options->standard_errors && cli_text(arguments, need_hessian[i]) != NULL) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s needs the Hessian, which --no-se leaves out", need_hessian[i]);
        }
    }
    mas_status status = cli_number(arguments, "--f-max", 1e-9, 1e3, &points->f_max, messages);
    points->f_step = points->f_max / f_steps;
    return status == MAS_OK ? cli_count(arguments, "--iterations", 1, 1000000,
                                        &options->most_iterations, messages)
                            : status;
}

static mas_status fit_problem(const cli_arguments *arguments, mas_problem *problem,
                              mas_table *table, FILE *summary, mas_messages *messages)
{
    mas_fit_options options;
    mas_refpoint_options points;
    mas_fit_result fit = {0};
    bool with_points =
        cli_text(arguments, "--refpoints") != NULL || cli_text(arguments, "--f-max") != NULL;
    mas_status status = read_options(arguments, &options, &points, messages);
    status = status == MAS_OK ? mas_fit(problem, &options, &fit, messages) : status;
    if (status == MAS_OK) {
        mas_report_progress(options.progress, "Standard errors", 0, 0);
        status = mas_fit_table(problem, &fit, with_points ? &points : NULL, table, messages);
        mas_report_progress(options.progress, NULL, 0, 0);
    }
    status = status == MAS_OK ? write_files(arguments, problem, &fit, table, messages) : status;
    if (status == MAS_OK && summary != NULL) {
        mas_print_estimates(problem, &fit, table, cli_text_stream(arguments));
    }
    status = status == MAS_OK ? mas_fit_verdict(problem, &fit, messages) : status;
    mas_fit_free(&fit);
    return status;
}

static mas_status check_objective(const mas_case *model, mas_messages *messages)
{
    bool has_terms = false;
    for (size_t i = 0; i < model->prior_count + model->penalty_count; i++) {
        has_terms =
            has_terms || (i < model->prior_count ? model->priors[i].active
                                                 : model->penalties[i - model->prior_count].active);
    }
    return has_terms || model->observations.component_count > 0
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT,
                          "%s: observations.components: missing; expected something to fit",
                          model->source);
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    cli_problem read = {0};
    mas_status status = cli_problem_read(arguments, &read, messages);
    status = status == MAS_OK ? check_objective(read.model, messages) : status;
    status =
        status == MAS_OK ? fit_problem(arguments, read.problem, table, summary, messages) : status;
    cli_problem_free(&read);
    return status;
}

const cli_command cli_fit_command = {
    .name = "fit",
    .operands = "CASE",
    .summary = "estimate a case's free parameters, with standard errors",
    .description =
        "Minimises the objective over the parameters in the case's `estimate` block: the maximum\n"
        "likelihood, or with priors the posterior mode. The table holds the fitted run, its\n"
        "standard errors and the checks. If the fit does not converge, or the data do not "
        "identify\n"
        "a parameter, everything is still written and the exit status is 1.",
    .examples = "  masref fit examples/small-fit.json --html fit.html\n"
                "  masref fit examples/small-fit.json --refpoints --fitted fitted.json -o fit.csv\n"
                "  masref fit fitted.json --no-search --hessian hessian.csv\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {CLI_OBSERVATIONS_OPTION,
                {"--no-priors", NULL, "switch the priors off, for the maximum likelihood", false},
                {"--no-search", NULL, "judge the case's own values as an optimum", false},
                {"--no-se", NULL, "leave out the Hessian, its checks and the standard errors",
                 false},
                {"--iterations", "COUNT", "stop each phase, and the Newton steps, after this many",
                 false},
                {"--refpoints", NULL, "add reference points, with their standard errors", false},
                {"--f-max", "NUMBER", "the same, looking as far as this F; by default 3", false},
                {"--fitted", "FILE", "write the case with its estimates", true},
                {"--covariance", "FILE", "write the covariance, on the estimation scales", true},
                {"--hessian", "FILE", "write the Hessian, likewise", true},
                CLI_HTML_OPTION,
                CLI_TABLE_OPTION},
    .compute = compute};
