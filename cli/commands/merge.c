/* A merge is the shards' own command, given its replicates instead of computing them. */
#include <string.h>

#include "markdown.h"
#include "shards.h"

/* Where results go is for the person who merges to say, never for a file. */
static mas_status recall(const mas_shard_set *set, cli_arguments *repeated, mas_messages *messages)
{
    size_t count = 0;
    const char *const *words = mas_shard_set_words(set, &count);
    if (cli_parse(words, count, repeated, messages) != MAS_OK) {
        return mas_fail_within(messages, MAS_BAD_INPUT, "%s: command", mas_shard_set_path(set, 0));
    }
    const cli_command *command = repeated->command;
    bool valid = cli_has_option(command, "--shard") && !repeated->wants_help &&
                 cli_text(repeated, "--shard") == NULL;
    for (size_t i = 0; command->options[i].name != NULL; i++) {
        valid = valid && (repeated->values[i] == NULL || !cli_is_output(&command->options[i]));
    }
    repeated->merged = set;
    return valid ? MAS_OK
                 : mas_fail(messages, MAS_BAD_INPUT, "%s: command: expected one that writes shards",
                            mas_shard_set_path(set, 0));
}

static mas_status pass_options(const cli_arguments *arguments, cli_arguments *repeated,
                               mas_messages *messages)
{
    const cli_option *option = arguments->command->options;
    for (size_t i = 0; option->name != NULL; i++, option++) {
        const char *value = arguments->values[i];
        if (value == NULL) {
            continue;
        }
        if (strcmp(option->name, "--input") == 0 && repeated->operand_count > 0) {
            repeated->operands[0] = value;
        } else if (!cli_has_option(repeated->command, option->name)) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s does not go with shards of '%s'",
                            option->name, repeated->command->name);
        } else if (strcmp(option->name, "--strict") == 0) {
            repeated->merged_strictly = true; /* as an option, it would change the fingerprint */
        } else {
            repeated->values[cli_find_option(repeated->command, option->name)] = value;
        }
    }
    return MAS_OK;
}

static mas_status protect_inputs(const cli_arguments *repeated, mas_messages *messages)
{
    mas_status status = MAS_OK;
    for (size_t i = 0; i < repeated->operand_count && status == MAS_OK; i++) {
        status = cli_protect(repeated, repeated->operands[i], messages);
    }
    for (size_t i = 0; mas_shard_set_path(repeated->merged, i) != NULL && status == MAS_OK; i++) {
        status = cli_protect(repeated, mas_shard_set_path(repeated->merged, i), messages);
    }
    return status;
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    mas_shard_set *set = NULL;
    cli_arguments repeated = {0};
    mas_status status =
        mas_shard_set_read(arguments->operands, arguments->operand_count, &set, messages);
    status = status == MAS_OK ? recall(set, &repeated, messages) : status;
    status = status == MAS_OK ? pass_options(arguments, &repeated, messages) : status;
    status = status == MAS_OK ? protect_inputs(&repeated, messages) : status;
    status = status == MAS_OK ? cli_run(&repeated, passed, messages) : status;
    mas_shard_set_free(set);
    return status;
}

const cli_command cli_merge_command = {
    .name = "merge",
    .operands = "SHARD...",
    .summary = "join the shards of a run into the result of the whole run",
    .description =
        "Joins the files written with --shard K/N, named one by one or by their folder. The\n"
        "result is exactly that of the same command without --shard. A shard that is missing,\n"
        "doubled, damaged or from another run is refused. The command's input files are read\n"
        "again, so merge in the folder where it ran, or give --input.",
    .examples = "  masref merge shards -o results.csv\n"
                "  masref merge 1.json 2.json --input moved/study.json --html study.html\n",
    .least_operands = 1,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {CLI_TABLE_OPTION,
                {"--html", "FILE", "write the command's report page", true},
                {"--json", "FILE", "for stress: write the verdict as JSON", true},
                {"--junit", "FILE", "for stress: write it as JUnit XML", true},
                CLI_MARKDOWN_OPTIONS("for stress: write it as Markdown"),
                {"--strict", NULL, "for stress: as if the shards had been given it", false},
                {"--draws", "FILE", "for sample: write the draws", true},
                {"--save", "FOLDER", "for stress: a new folder for the failure", false},
                {"--input", "FILE", "the command's case or study, if it has moved", false},
                CLI_OBSERVATIONS_OPTION},
    .execute = execute};
