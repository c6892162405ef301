/* What the commands that estimate start from: the case that is their operand, and its data. */
#ifndef MASREF_CLI_PROBLEM_H
#define MASREF_CLI_PROBLEM_H

#include "cli.h"
#include "masref/estimation.h"

/* Start with `cli_problem read = {0};`, and free it whatever the status. */
typedef struct {
    mas_case *model;
    mas_estimation *estimation;
    mas_observations observations;
    mas_problem *problem;
} cli_problem;

/* For a command that has CLI_OBSERVATIONS_OPTION, and perhaps --no-priors. */
mas_status cli_problem_read(const cli_arguments *arguments, cli_problem *read,
                            mas_messages *messages);
void cli_problem_free(cli_problem *read);

#endif
