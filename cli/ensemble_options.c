#include "ensemble_options.h"

mas_status cli_weighting(const cli_arguments *arguments, mas_ensemble_options *options,
                         mas_messages *messages)
{
    options->weights = cli_text(arguments, "--weights");
    mas_status status = cli_number(arguments, "--cutoff", 0.0, 1e300, &options->cutoff, messages);
    return status == MAS_OK ? cli_number(arguments, "--trim", 0.0, 0.499, &options->trim, messages)
                            : status;
}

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

mas_status cli_model_columns(const cli_arguments *arguments, mas_ensemble *ensemble,
                             mas_messages *messages)
{
    size_t rows = 0;
    mas_status status = read_columns(arguments, "--pointwise", ensemble, &ensemble->log_density,
                                     &ensemble->density_rows, messages);
    status = status == MAS_OK ? read_columns(arguments, "--covariance", ensemble,
                                             &ensemble->covariance, &rows, messages)
                              : status;
    if (status == MAS_OK && ensemble->covariance != NULL && rows != ensemble->count) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: expected %zu rows, one for each model, found %zu",
                        cli_text(arguments, "--covariance"), ensemble->count, rows);
    }
    return status;
}
