#include "shards.h"

#include <stdlib.h>
#include <string.h>

#include "masref/files.h"

bool cli_is_output(const cli_option *option)
{
    return option->writes || strcmp(option->name, "--save") == 0 ||
           strcmp(option->name, "--append") == 0;
}

static bool shapes_results(const cli_option *option)
{
    static const char *const others[] = {"--shard", "--resume", "--jobs", "--threads"};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
        if (strcmp(option->name, others[i]) == 0) {
            return false;
        }
    }
    return !cli_is_output(option);
}

static mas_status read_shard(const char *text, mas_sharding *sharding, mas_messages *messages)
{
    const size_t before = strspn(text, "0123456789");
    const char *after = text[before] == '/' ? &text[before + 1] : "";
    sharding->shard = before > 0 ? strtoul(text, NULL, 10) : 0;
    sharding->shard_count = strtoul(after, NULL, 10);
    if (after[strspn(after, "0123456789")] != '\0' || sharding->shard < 1 ||
        sharding->shard > sharding->shard_count || sharding->shard_count > MAS_MOST_SHARDS) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "--shard: expected K/N with K from 1 to N and N up to %d, like 2/8, not "
                        "'%s'",
                        MAS_MOST_SHARDS, text);
    }
    return sharding->path != NULL
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT, "--shard: expected -o FILE for the shard");
}

static const char *option_word(const cli_option *option, const char *value, mas_pool *pool)
{
    const size_t size = strlen(option->name) + strlen(value) + 2;
    char *word = mas_pool_take(pool, size, 1);
    if (word != NULL) {
        snprintf(word, size, "%s%s%s", option->name, option->value != NULL ? "=" : "", value);
    }
    return word;
}

/* Options are taken in the command's order, so the order of typing them does not matter. */
static mas_status describe(const cli_arguments *arguments, const char **words,
                           mas_sharding *sharding, mas_pool *pool, mas_messages *messages)
{
    mas_status status = MAS_OK;
    size_t count = 0;
    words[count++] = arguments->command->name;
    mas_sharding_text(sharding, words[0]);
    const cli_option *option = arguments->command->options;
    for (size_t i = 0; option->name != NULL && status == MAS_OK; i++, option++) {
        const char *value = arguments->values[i];
        if (value != NULL && shapes_results(option)) {
            const bool file = option->value != NULL && strcmp(option->value, "FILE") == 0;
            words[count++] = option_word(option, value, pool);
            mas_sharding_text(sharding, option->name);
            mas_sharding_text(sharding, file ? "" : value);
            status = mas_sharding_file(sharding, file ? value : NULL, messages);
        } else if (value != NULL && sharding->shard > 0 && cli_is_output(option) &&
                   strcmp(option->name, "-o") != 0) {
            status =
                mas_fail(messages, MAS_BAD_INPUT,
                         "%s does not go with --shard; give it to 'masref merge'", option->name);
        }
    }
    words[count++] = "--";
    for (size_t i = 0; i < arguments->operand_count && status == MAS_OK; i++) {
        words[count++] = arguments->operands[i];
        status = mas_sharding_file(sharding, arguments->operands[i], messages);
    }
    sharding->words = words;
    sharding->word_count = count;
    return status == MAS_OK && pool->failed ? mas_out_of_memory(messages) : status;
}

mas_status cli_sharding(const cli_arguments *arguments, mas_sharding *sharding, mas_pool *pool,
                        mas_messages *messages)
{
    const char *shard = cli_text(arguments, "--shard");
    *sharding = (mas_sharding){.path = cli_text(arguments, "-o"),
                               .resume = cli_text(arguments, "--resume") != NULL,
                               .merged = arguments->merged};
    if (shard == NULL && sharding->resume) {
        return mas_fail(messages, MAS_BAD_INPUT, "--resume: expected --shard K/N with it");
    }
    if (shard != NULL && read_shard(shard, sharding, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    const char **words = (const char **)mas_pool_take(
        pool, 2 + CLI_MOST_OPTIONS + arguments->operand_count, sizeof *words);
    return words != NULL ? describe(arguments, words, sharding, pool, messages)
                         : mas_out_of_memory(messages);
}

mas_status cli_shard_parts(mas_sharding *sharding, mas_messages *messages)
{
    mas_status status = MAS_OK;
    const struct mas_input *input = messages->inputs != NULL ? messages->inputs->first : NULL;
    for (; input != NULL && status == MAS_OK; input = input->next) {
        status = mas_sharding_file(sharding, input->is_part ? input->path : NULL, messages);
    }
    return status;
}
