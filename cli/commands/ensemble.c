#include "masref/ensemble.h"

#include <math.h>

#include "ensemble_options.h"
#include "html.h"
#include "masreports/ensemble_page.h"
#include "masreports/fit_summary.h"

static mas_status write_page(const cli_arguments *arguments, const mas_ensemble *ensemble,
                             const mas_ensemble_options *options, const mas_table *table,
                             mas_messages *messages)
{
    mas_page page;
    mas_status status = cli_page_open(arguments, "Ensemble", NULL, &page, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_page_ensemble(&page, ensemble, options, table);
    return mas_page_finish(&page, messages);
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    mas_ensemble_options options = {.cutoff = NAN, .trim = MAS_USUAL_TRIM};
    mas_ensemble ensemble = {0};
    mas_status status = cli_weighting(arguments, &options, messages);
    status = status == MAS_OK ? mas_ensemble_read(arguments->operands, arguments->operand_count,
                                                  &ensemble, messages)
                              : status;
    status = status == MAS_OK ? cli_model_columns(arguments, &ensemble, messages) : status;
    status = status == MAS_OK ? mas_ensemble_results(&ensemble, &options, table, messages) : status;
    if (status == MAS_OK && cli_text(arguments, "--html") != NULL) {
        status = write_page(arguments, &ensemble, &options, table, messages);
    }
    if (status == MAS_OK && summary != NULL) {
        mas_print_ensemble(table, summary);
    }
    mas_ensemble_free(&ensemble);
    return status;
}

const cli_command cli_ensemble_command = {
    .name = "ensemble",
    .operands = "MODELS.csv | RESULT.csv RESULT.csv...",
    .summary = "weigh models and average their estimates",
    .description =
        "Takes one table with a row for each model (columns model, logL, K, n, estimate, se),\n"
        "or a result table for each. The weights are equal, aic, aicc, bic, dic, waic, bayesian,\n"
        "cv_score, stacking, inverse_variance or covariance.",
    .examples = "  masref ensemble cases/model-averaging/models.csv --weights aic --cutoff 10\n"
                "  masref ensemble one.csv two.csv three.csv --weights equal -o averaged.csv\n"
                "  masref ensemble one.csv two.csv three.csv --html ensemble.html\n",
    .least_operands = 1,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {{"--weights", "METHOD", "by default aicc, or aic where that is not known", false},
                CLI_ENSEMBLE_OPTIONS,
                CLI_TABLE_OPTION,
                CLI_HTML_OPTION},
    .compute = compute};
