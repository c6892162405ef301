#include <limits.h>

#include "html.h"
#include "masreports/evaluation_report.h"
#include "shards.h"

static mas_status overrule(const cli_arguments *arguments, mas_study *study, mas_messages *messages)
{
    size_t seed = (size_t)study->seed;
    size_t replicates = (size_t)study->replicates;
    if (cli_count(arguments, "--seed", 0, INT_MAX, &seed, messages) != MAS_OK ||
        cli_count(arguments, "--replicates", 1, MAS_MOST_STUDY_REPLICATES, &replicates, messages) !=
            MAS_OK) {
        return MAS_BAD_INPUT;
    }
    study->seed = (int)seed;
    study->replicates = (int)replicates;
    return MAS_OK;
}

static mas_status note_inputs(const cli_arguments *arguments, const mas_study *study,
                              mas_sharding *sharding, mas_messages *messages)
{
    mas_status status = MAS_OK;
    for (size_t i = 0; i < study->input_count && status == MAS_OK; i++) {
        status = cli_protect(arguments, study->inputs[i], messages);
        status =
            status == MAS_OK ? mas_sharding_file(sharding, study->inputs[i], messages) : status;
    }
    return status;
}

static mas_status check_command_is_used(const mas_adapter *adapter, const mas_study *study,
                                        mas_messages *messages)
{
    bool used = adapter->command == NULL;
    for (size_t i = 0; i < study->strategy_count; i++) {
        used = used || study->strategies[i].assessment.model == MAS_ASSESS_COMMAND;
    }
    return used ? MAS_OK
                : mas_fail(messages, MAS_BAD_INPUT,
                           "--with: expected a strategy in %s whose assessment is a \"command\"",
                           study->source);
}

static mas_status write_page(const cli_arguments *arguments, const mas_evaluation *evaluation,
                             mas_messages *messages)
{
    mas_page page;
    const mas_status status = cli_page_open(arguments, "Management strategy evaluation",
                                            evaluation->study->title, &page, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_page_evaluation(&page, evaluation);
    return mas_page_finish(&page, messages);
}

static mas_status report(const cli_arguments *arguments, const mas_study *study,
                         const mas_replicates *replicates, mas_table *table, FILE *summary,
                         mas_messages *messages)
{
    mas_evaluation evaluation = {0};
    mas_status status = mas_evaluation_summarise(study, replicates, &evaluation, messages);
    if (status == MAS_OK) {
        mas_evaluation_table(&evaluation, table);
    }
    if (status == MAS_OK && cli_text(arguments, "--each") != NULL) {
        status = mas_evaluation_replicate_table(study, replicates, table, messages);
    }
    if (status == MAS_OK && cli_text(arguments, "--html") != NULL) {
        status = write_page(arguments, &evaluation, messages);
    }
    if (status == MAS_OK && summary != NULL) {
        mas_print_evaluation(&evaluation, cli_text_stream(arguments));
    }
    status = status == MAS_OK ? mas_evaluation_check(&evaluation, messages) : status;
    mas_evaluation_free(&evaluation);
    return status;
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    mas_study *study = NULL;
    mas_adapter adapter;
    mas_sharding sharding;
    mas_replicates replicates = {0};
    mas_pool pool = {0};
    mas_status status = cli_adapter(arguments, &adapter, messages);
    status = status == MAS_OK ? cli_sharding(arguments, &sharding, &pool, messages) : status;
    status = status == MAS_OK ? mas_study_read(arguments->operands[0], &study, messages) : status;
    status = status == MAS_OK ? overrule(arguments, study, messages) : status;
    status = status == MAS_OK ? check_command_is_used(&adapter, study, messages) : status;
    status = status == MAS_OK ? note_inputs(arguments, study, &sharding, messages) : status;
    status = status == MAS_OK ? cli_shard_parts(&sharding, messages) : status;
    const mas_evaluation_options options = {adapter.command != NULL ? mas_adapter_assess : NULL,
                                            &adapter, &sharding, cli_progress()};
    status = status == MAS_OK ? mas_evaluation_run(study, &options, &replicates, messages) : status;
    if (status == MAS_OK && replicates.whole) {
        status = report(arguments, study, &replicates, table, summary, messages);
    }
    mas_replicates_free(&replicates);
    mas_study_free(study);
    mas_pool_free(&pool);
    return status;
}

const cli_command cli_mse_command = {
    .name = "mse",
    .operands = "STUDY",
    .summary = "evaluate management strategies in a closed loop",
    .description =
        "Manages each of the study's operating models by each of its strategies: simulates data,\n"
        "assesses, applies a harvest rule with error, and steps on. Strategies share their\n"
        "random numbers. 'masref reference study' lists a study's fields. --with is the program\n"
        "for assessments whose model is \"command\".",
    .examples = "  masref mse examples/mse/study.json --html study.html\n"
                "  masref mse examples/mse/study.json --replicates 1000 --shard 2/8 -o 2.json\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"--replicates", "NUMBER", "in place of the study's", false},
                {"--seed", "NUMBER", "in place of the study's", false},
                {"--each", NULL, "put each replicate's years in the table too", false},
                CLI_ADAPTER_OPTIONS,
                CLI_SHARD_OPTIONS,
                CLI_HTML_OPTION,
                CLI_TABLE_OPTION},
    .compute = compute};
