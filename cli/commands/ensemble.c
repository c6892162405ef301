#include "masref/ensemble.h"

#include <math.h>

#include "cli.h"
#include "masreports/fit_summary.h"

static mas_status read_columns(const cli_arguments *arguments, const char *option,
                               mas_ensemble *ensemble, double **values, size_t *rows,
                               mas_messages *messages)
{
    const char *path = cli_text(arguments, option);
    if (path == NULL) {
        return MAS_OK;
    }
    mas_status status = cli_protect(arguments, path, messages);
    return status == MAS_OK ? mas_ensemble_read_columns(ensemble, path, values, rows, messages)
                            : status;
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    mas_ensemble_options options = {
        .weights = cli_text(arguments, "--weights"), .cutoff = NAN, .trim = 0.1};
    mas_ensemble ensemble = {0};
    size_t rows = 0;
    mas_status status = cli_number(arguments, "--cutoff", 0.0, 1e300, &options.cutoff, messages);
    status = status == MAS_OK ? cli_number(arguments, "--trim", 0.0, 0.499, &options.trim, messages)
                              : status;
    status = status == MAS_OK ? mas_ensemble_read(arguments->operands, arguments->operand_count,
                                                  &ensemble, messages)
                              : status;
    status = status == MAS_OK
                 ? read_columns(arguments, "--pointwise", &ensemble, &ensemble.log_density,
                                &ensemble.density_rows, messages)
                 : status;
    status = status == MAS_OK ? read_columns(arguments, "--covariance", &ensemble,
                                             &ensemble.covariance, &rows, messages)
                              : status;
    if (status == MAS_OK && ensemble.covariance != NULL && rows != ensemble.count) {
        status = mas_fail(messages, MAS_BAD_INPUT,
                          "%s: expected %zu rows, one for each model, found %zu",
                          cli_text(arguments, "--covariance"), ensemble.count, rows);
    }
    status = status == MAS_OK ? mas_ensemble_results(&ensemble, &options, table, messages) : status;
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
                "  masref ensemble one.csv two.csv three.csv --weights equal -o averaged.csv\n",
    .least_operands = 1,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {{"--weights", "METHOD", "by default aicc, or aic where that is not known", false},
                {"--cutoff", "NUMBER", "give no weight to a model this far behind the best", false},
                {"--trim", "SHARE", "dropped from each end for the trimmed mean; by default 0.1",
                 false},
                {"--pointwise", "FILE", "held-out log densities, for stacking", false},
                {"--covariance", "FILE", "the covariances of the models' estimates", false},
                CLI_TABLE_OPTION},
    .compute = compute};
