#include "cli.h"
#include "masref/case_io.h"
#include "masref/objective.h"

static mas_status simulate(const cli_arguments *arguments, mas_case *model, gsl_rng *generator,
                           mas_messages *messages)
{
    const char *path = cli_text(arguments, "-o");
    mas_observations observations = {0};
    mas_run *run = NULL;
    mas_objective *objective = NULL;
    mas_status status = cli_observations(arguments, model, &observations, messages);
    status = status == MAS_OK ? mas_run_create(model, &run, messages) : status;
    status = status == MAS_OK ? mas_run_all(run, messages) : status;
    status = status == MAS_OK
                 ? mas_objective_create(model, run, &observations, true, &objective, messages)
                 : status;
    status = status == MAS_OK ? mas_simulate_observations(objective, generator, messages) : status;
    status = status == MAS_OK
                 ? mas_observations_write(&observations, path != NULL ? path : "-", messages)
                 : status;
    mas_objective_free(objective);
    mas_run_free(run);
    mas_observations_free(&observations);
    return status;
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    (void)passed;
    const char *truth = cli_text(arguments, "--deviations");
    uint64_t seed = 0;
    mas_case *model = NULL;
    mas_case *drawn = NULL;
    mas_status status = cli_seed(arguments, &seed, messages);
    status = status == MAS_OK ? mas_case_read(arguments->operands[0], &model, messages) : status;
    if (status != MAS_OK) {
        return status;
    }
    gsl_rng *generator = mas_random_stream(seed, 0);
    if (generator == NULL) {
        status = mas_out_of_memory(messages);
    } else if (truth != NULL) {
        status = mas_simulate_deviations(model, generator, &drawn, messages);
    } else if (model->observations.component_count == 0) {
        status = mas_fail(messages, MAS_BAD_INPUT,
                          "%s: observations.components: missing; expected what to simulate",
                          model->source);
    }
    status = status == MAS_OK
                 ? simulate(arguments, drawn != NULL ? drawn : model, generator, messages)
                 : status;
    status = status == MAS_OK && drawn != NULL ? mas_case_write(drawn, truth, messages) : status;
    gsl_rng_free(generator);
    mas_case_free(drawn);
    mas_case_free(model);
    return status;
}

const cli_command cli_simulate_command = {
    .name = "simulate",
    .operands = "CASE",
    .summary = "draw observations from a case",
    .description =
        "Draws each of the case's observations around its prediction, by its component's\n"
        "likelihood. A case without a file of observations gets a row for every year.",
    .examples =
        "  masref simulate cases/case-study-1-objective/case.json --seed 7 -o simulated.csv\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {CLI_SEED_OPTION,
                {"--deviations", "FILE",
                 "first draw new deviations, and write that true case there", true},
                CLI_OBSERVATIONS_OPTION,
                {"-o", "FILE", "write the observations there instead of to standard output", true}},
    .execute = execute};
