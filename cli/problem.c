#include "problem.h"

#include "masref/case_io.h"

mas_status cli_problem_read(const cli_arguments *arguments, cli_problem *read,
                            mas_messages *messages)
{
    mas_status status = mas_case_read(arguments->operands[0], &read->model, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_case *model = read->model;
    for (size_t i = 0; i < model->prior_count && cli_text(arguments, "--no-priors") != NULL; i++) {
        model->priors[i].active = false;
    }
    status = mas_estimation_create(model, &read->estimation, messages);
    status = status == MAS_OK ? cli_observations(arguments, model, &read->observations, messages)
                              : status;
    if (status == MAS_OK && model->observations.component_count > 0 &&
        read->observations.source == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: observations.file: missing; expected the data to fit, there or with "
                        "--observations",
                        model->source);
    }
    return status == MAS_OK ? mas_problem_create(read->estimation, model, &read->observations,
                                                 &read->problem, messages)
                            : status;
}

void cli_problem_free(cli_problem *read)
{
    mas_problem_free(read->problem);
    mas_observations_free(&read->observations);
    mas_estimation_free(read->estimation);
    mas_case_free(read->model);
}
