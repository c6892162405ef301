#include "cli.h"
#include "masref/case_io.h"
#include "masref/fields.h"
#include "masref/projection.h"
#include "masreports/run_summary.h"

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    size_t years = 10;
    double f = 0.0;
    mas_case *model = NULL;
    mas_projection *projection = NULL;
    mas_status status = cli_count(arguments, "--years", 1, MAS_MOST_YEARS, &years, messages);
    status = status == MAS_OK ? cli_number(arguments, "--f", 0.0, 1e3, &f, messages) : status;
    status = status == MAS_OK ? mas_case_read(arguments->operands[0], &model, messages) : status;
    status = status == MAS_OK ? mas_projection_create(model, years, &projection, messages) : status;
    for (size_t year = 0; year < years && status == MAS_OK; year++) {
        status = mas_projection_prepare(projection, messages);
        if (status == MAS_OK && cli_text(arguments, "--f") != NULL) {
            mas_projection_set_f(projection, f);
        }
        status = status == MAS_OK ? mas_projection_take(projection, messages) : status;
    }
    status = status == MAS_OK ? mas_run_finish(projection->run, messages) : status;
    if (status == MAS_OK && summary != NULL) {
        mas_print_run_summary(projection->run, summary);
    } else if (status == MAS_OK) {
        status = mas_run_table(projection->run, table, messages);
    }
    mas_projection_free(projection);
    mas_case_free(model);
    return status;
}

const cli_command cli_forecast_command = {
    .name = "forecast",
    .operands = "CASE",
    .summary = "carry a case on past its last year",
    .description = "The table is that of `run`, and goes on in the following years.",
    .examples = "  masref forecast examples/case-study-1.json --years 30 --f 0.42\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"--years", "COUNT", "by default 10", false},
                {"--f", "NUMBER", "F as on the reference-point grid; by default the last year's",
                 false},
                CLI_TABLE_OPTION},
    .compute = compute};
