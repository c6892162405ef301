#include "masref/run.h"

#include "cli.h"
#include "masref/case_io.h"
#include "masreports/run_summary.h"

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
    if (status == MAS_OK && summary != NULL) {
        mas_print_run_summary(run, summary);
    } else if (status == MAS_OK) {
        status = mas_run_table(run, table, messages);
    }
    mas_run_free(run);
    mas_case_free(model);
    return status;
}

const cli_command cli_run_command = {
    .name = "run",
    .operands = "CASE",
    .summary = "run a case: equilibria, dynamics, predictions and the ledger",
    .description =
        "Runs CASE, a JSON case or an input file of the MAS authors' R programs. Prints a\n"
        "summary, or with -o writes every result at its finest grain.",
    .examples = "  masref run examples/case-study-1.json\n"
                "  masref run examples/asymmetric-input.txt -o results.csv\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {CLI_TABLE_OPTION},
    .compute = compute};
