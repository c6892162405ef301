#include <string.h>

#include "cli.h"
#include "html.h"
#include "masref/case_io.h"
#include "masref/text.h"
#include "masreports/model_checks_report.h"

/* Any of a check's options asks for it. */
static void read_wanted(const cli_arguments *arguments, bool *wanted)
{
    static const char *const options[MAS_MODEL_CHECKS][3] = {
        {"--jitter", "--jitter-sd"},
        {"--profile", "--values"},
        {"--peels"},
        {"--production-model"},
        {"--cross-validate", "--targets", "--log-errors"},
        {"--reweight", "--reweighted"},
        {"--self-test", "--new-deviations"}};
    for (mas_model_check check = 0; check < MAS_MODEL_CHECKS; check++) {
        for (size_t i = 0; i < 3 && options[check][i] != NULL; i++) {
            wanted[check] = wanted[check] || cli_text(arguments, options[check][i]) != NULL;
        }
    }
}

static mas_status read_lists(const cli_arguments *arguments, mas_model_check_options *options,
                             mas_pool *pool, mas_messages *messages)
{
    cli_list targets = cli_split(cli_text(arguments, "--targets"), pool);
    cli_list list = cli_split(cli_text(arguments, "--values"), pool);
    options->targets = targets.words;
    options->target_count = targets.count;
    options->profile_count = list.count;
    double *values = mas_pool_doubles(pool, options->profile_count);
    options->profile_values = values;
    for (size_t i = 0; i < options->profile_count && values != NULL; i++) {
        if (!mas_parse_number(list.words[i], &values[i], NULL)) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "--values: expected numbers with commas between, not '%s'",
                            list.words[i]);
        }
    }
    return pool->failed ? mas_out_of_memory(messages) : MAS_OK;
}

static mas_status read_options(const cli_arguments *arguments, mas_model_check_options *options,
                               mas_pool *pool, mas_messages *messages)
{
    static const char *const methods[] = {"francis", "mcallister_ianelli"};
    const char *method = cli_text(arguments, "--reweight");
    *options = (mas_model_check_options){
        .profiled = cli_text(arguments, "--profile"),
        .log_errors = cli_text(arguments, "--log-errors") != NULL,
        .mcallister_ianelli = method != NULL && strcmp(method, methods[1]) == 0,
        .new_deviations = cli_text(arguments, "--new-deviations") != NULL,
        .progress = cli_progress()};
    read_wanted(arguments, options->wanted);
    if (method != NULL && !options->mcallister_ianelli && strcmp(method, methods[0]) != 0) {
        return cli_unknown("method", method, methods, 2, "expected francis or mcallister_ianelli",
                           messages);
    }
    bool read =
        cli_seed(arguments, &options->seed, messages) == MAS_OK &&
        cli_count(arguments, "--jitter", 1, MAS_MOST_REFITS, &options->jitters, messages) ==
            MAS_OK &&
        cli_number(arguments, "--jitter-sd", 1e-6, 100, &options->jitter_sd, messages) == MAS_OK &&
        cli_count(arguments, "--peels", 1, MAS_MOST_REFITS, &options->peels, messages) == MAS_OK &&
        cli_count(arguments, "--self-test", 1, MAS_MOST_REFITS, &options->replicates, messages) ==
            MAS_OK;
    return read ? read_lists(arguments, options, pool, messages) : MAS_BAD_INPUT;
}

static mas_status write_files(const cli_arguments *arguments, const mas_model_checks *checks,
                              const char *failure, mas_messages *messages)
{
    const char *reweighted = cli_text(arguments, "--reweighted");
    mas_status status = reweighted != NULL && checks->weights_settled
                            ? mas_observations_write(&checks->reweighted, reweighted, messages)
                            : MAS_OK;
    if (reweighted != NULL && !checks->weights_settled) {
        mas_warn(messages, "%s: not written, since the weights did not settle", reweighted);
    }
    if (status != MAS_OK || cli_text(arguments, "--html") == NULL) {
        return status;
    }
    mas_page page;
    status = cli_page_open(arguments, "Model diagnostics", checks->problem->model->title, &page,
                           messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_page_model_checks(&page, checks, failure);
    return mas_page_finish(&page, messages);
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    mas_pool pool = {0};
    mas_model_check_options options;
    mas_case *model = NULL;
    mas_observations observations = {0};
    mas_model_checks checks = {0};
    mas_status status = read_options(arguments, &options, &pool, messages);
    status = status == MAS_OK ? mas_case_read(arguments->operands[0], &model, messages) : status;
    status =
        status == MAS_OK ? cli_observations(arguments, model, &observations, messages) : status;
    status = status == MAS_OK
                 ? mas_model_checks_make(model, &observations, &options, &checks, messages)
                 : status;
    if (checks.problem != NULL && (status == MAS_OK || status == MAS_FAILED_CHECK)) {
        mas_status written =
            write_files(arguments, &checks, status == MAS_OK ? NULL : messages->error, messages);
        if (written == MAS_OK && summary == NULL) {
            written = mas_model_checks_table(&checks, table, messages);
        } else if (written == MAS_OK) {
            mas_print_model_checks(&checks, cli_text_stream(arguments));
        }
        status = written == MAS_OK ? status : written;
    }
    mas_model_checks_free(&checks);
    mas_observations_free(&observations);
    mas_case_free(model);
    mas_pool_free(&pool);
    return status;
}

const cli_command cli_diagnose_command = {
    .name = "diagnose",
    .operands = "CASE",
    .summary = "check a fitted model by refitting it: jitter, profile, retrospective and more",
    .description =
        "Fits CASE, then makes each check that an option belongs to, or without any, all seven.\n"
        "Refits that fail are counted and named. The exit status is 1 if one did, if a lower\n"
        "minimum was found, or if the weights did not settle.",
    .examples = "  masref diagnose examples/small-fit.json --html checks.html\n"
                "  masref diagnose examples/small-fit.json --peels 5 --cross-validate -o one.csv\n"
                "  masref diagnose examples/small-fit.json --profile surveys.autumn.catchability\n",
    .least_operands = 1,
    .most_operands = 1,
    .options =
        {{"--jitter", "COUNT", "fit from this many scattered starts; by default 20", false},
         {"--jitter-sd", "NUMBER", "their relative spread; by default 0.2", false},
         {"--profile", "NAME", "profile a free parameter or a fixed number; by default r0", false},
         {"--values", "LIST", "at these, like 0.1,0.2; by default 13 about its value", false},
         {"--peels", "COUNT", "refit without the last 1 to COUNT years; by default 5", false},
         {"--production-model", NULL, "refit to catches and indices, without deviations", false},
         {"--cross-validate", NULL, "predict each year's targets from a fit without them", false},
         {"--targets", "LIST", "those components; by default the indices", false},
         {"--log-errors", NULL, "score the errors of their logs", false},
         {"--reweight", "METHOD", "scale sample sizes: francis (default) or mcallister_ianelli",
          false},
         {"--reweighted", "FILE", "write the observations with those sample sizes", true},
         {"--self-test", "COUNT", "refit to this many simulated data sets; by default 100", false},
         {"--new-deviations", NULL, "with new recruitment and survival deviations in each", false},
         CLI_SEED_OPTION,
         CLI_OBSERVATIONS_OPTION,
         CLI_HTML_OPTION,
         CLI_TABLE_OPTION},
    .compute = compute};
