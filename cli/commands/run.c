#include "masref/run.h"

#include "html.h"
#include "masref/case_io.h"
#include "masref/objective.h"
#include "masreports/fit_summary.h"
#include "masreports/run_page.h"
#include "masreports/run_summary.h"

static mas_status write_page(const cli_arguments *arguments, const mas_run *run,
                             const mas_objective *objective, const mas_table *table,
                             mas_messages *messages)
{
    if (cli_text(arguments, "--html") == NULL) {
        return MAS_OK;
    }
    mas_page page;
    mas_status status =
        cli_page_open(arguments, "Model run", mas_case_title(run->model), &page, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_page_run(&page, run, objective, table);
    return mas_page_finish(&page, messages);
}

static mas_status add_objective(const cli_arguments *arguments, mas_case *model, const mas_run *run,
                                mas_table *table, mas_messages *messages)
{
    mas_observations observations = {0};
    mas_objective *objective = NULL;
    double value = 0.0;
    mas_status status = cli_observations(arguments, model, &observations, messages);
    if (status == MAS_OK) {
        status = mas_objective_create(model, run, &observations, false, &objective, messages);
    }
    status = status == MAS_OK ? mas_objective_evaluate(objective, &value, messages) : status;
    status = status == MAS_OK ? mas_objective_table(objective, table, messages) : status;
    if (status == MAS_OK) {
        status = write_page(arguments, run, objective, table, messages);
    }
    mas_objective_free(objective);
    mas_observations_free(&observations);
    return status;
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    mas_case *model = NULL;
    mas_run *run = NULL;
    mas_status status = mas_case_read(arguments->operands[0], &model, messages);
    if (status == MAS_OK) {
        status = mas_run_create(model, &run, messages);
    }
    if (status == MAS_OK) {
        status = mas_run_all(run, messages);
    }
    status = status == MAS_OK && summary == NULL ? mas_run_table(run, table, messages) : status;
    bool fitted = status == MAS_OK &&
                  (mas_has_objective(model) || cli_text(arguments, "--observations") != NULL);
    if (status == MAS_OK) {
        status = fitted ? add_objective(arguments, model, run, table, messages)
                        : write_page(arguments, run, NULL, table, messages);
    }
    if (status == MAS_OK && summary != NULL) {
        mas_print_run_summary(run, summary);
        if (fitted) {
            mas_print_objective(table, summary);
        }
    }
    mas_run_free(run);
    mas_case_free(model);
    return status;
}

const cli_command cli_run_command = {
    .name = "run",
    .operands = "CASE",
    .summary = "run a case: equilibria, dynamics, predictions, the ledger and the objective",
    .description =
        "Runs CASE, a JSON case or an input file of the MAS authors' R programs. Prints a\n"
        "summary, or with -o writes every result by all its indices. A case with observations,\n"
        "priors or penalties also gets its objective.",
    .examples = "  masref run examples/case-study-1.json\n"
                "  masref run examples/asymmetric-input.txt -o results.csv\n"
                "  masref run examples/case-study-1.json --html run.html\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {CLI_OBSERVATIONS_OPTION, CLI_TABLE_OPTION, CLI_HTML_OPTION},
    .compute = compute};
