/* What `ensemble` and `audit` are told about an ensemble. */
#ifndef MASREF_ENSEMBLE_OPTIONS_H
#define MASREF_ENSEMBLE_OPTIONS_H

#include "cli.h"
#include "masref/ensemble.h"

/* They follow the command's own `--weights`. */
#define CLI_ENSEMBLE_OPTIONS                                                                       \
    {"--cutoff", "NUMBER", "give no weight to a model this far behind the best", false},           \
        {"--trim", "SHARE", "dropped from each end for the trimmed mean; by default 0.1", false},  \
        {"--pointwise", "FILE", "held-out log densities, for stacking", false},                    \
    {                                                                                              \
        "--covariance", "FILE", "the covariances of the models' estimates", false                  \
    }

/* Leaves a number as it is if its option was not given. */
mas_status cli_weighting(const cli_arguments *arguments, mas_ensemble_options *options,
                         mas_messages *messages);

/* Adds the files of `--pointwise` and `--covariance` to models that have been read. */
mas_status cli_model_columns(const cli_arguments *arguments, mas_ensemble *ensemble,
                             mas_messages *messages);

#endif
