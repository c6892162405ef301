/* From the words of a command line to a command and its options. */
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli.h"
#include "masref/files.h"
#include "masref/text.h"

mas_status cli_unknown(const char *kind, const char *name, const char *const *known, size_t count,
                       const char *hint, mas_messages *messages)
{
    const char *nearest = mas_nearest_name(name, known, count);
    if (nearest != NULL) {
        return mas_fail(messages, MAS_BAD_INPUT, "unknown %s '%s'; did you mean '%s'?", kind, name,
                        nearest);
    }
    return mas_fail(messages, MAS_BAD_INPUT, "unknown %s '%s'; %s", kind, name, hint);
}

mas_status cli_choose(const char *kind, const char *name, const char *const *known, size_t count,
                      const char *hint, size_t *position, mas_messages *messages)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(known[i], name) == 0) {
            *position = i;
            return MAS_OK;
        }
    }
    return cli_unknown(kind, name, known, count, hint, messages);
}

static mas_status find_command(const char *name, const cli_command **command,
                               mas_messages *messages)
{
    enum {
        MOST_COMMANDS = 64
    };
    const char *known[MOST_COMMANDS];
    size_t count = 0;
    for (; count < MOST_COMMANDS && cli_commands[count] != NULL; count++) {
        known[count] = cli_commands[count]->name;
        if (strcmp(known[count], name) == 0) {
            *command = cli_commands[count];
            return MAS_OK;
        }
    }
    return cli_unknown("command", name, known, count, "'masref --help' lists them", messages);
}

size_t cli_find_option(const cli_command *command, const char *name)
{
    size_t position = 0;
    while (command->options[position].name != NULL &&
           strcmp(command->options[position].name, name) != 0) {
        position++;
    }
    return position;
}

bool cli_has_option(const cli_command *command, const char *name)
{
    return command->options[cli_find_option(command, name)].name != NULL;
}

/* Takes "--name", "--name=value" or "--name value", and says whether it used `next`. */
static mas_status take_option(cli_arguments *arguments, const char *word, const char *next,
                              bool *used_next, mas_messages *messages)
{
    const cli_command *command = arguments->command;
    size_t length = strcspn(word, "=");
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, word);
    size_t position = cli_find_option(command, name);
    const cli_option *option = &command->options[position];
    if (option->name == NULL) {
        const char *known[CLI_MOST_OPTIONS];
        for (size_t i = 0; i < position; i++) {
            known[i] = command->options[i].name;
        }
        return cli_unknown("option", name, known, position, "--help lists them", messages);
    }
    bool repeats = strcmp(name, "--read") == 0;
    if (arguments->values[position] != NULL && !repeats) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s is given twice", name);
    }
    if (repeats && arguments->read_count == CLI_MOST_OPERANDS) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s is given more than the limit of %d times",
                        name, CLI_MOST_OPERANDS);
    }
    bool attached = word[length] == '=';
    if (option->value == NULL) {
        arguments->values[position] = "";
        return attached ? mas_fail(messages, MAS_BAD_INPUT, "%s takes no value", name) : MAS_OK;
    }
    const char *value = attached ? &word[length + 1] : next;
    if (value == NULL || *value == '\0' || (!attached && strncmp(value, "--", 2) == 0)) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s needs a value: %s %s", name, name,
                        option->value);
    }
    for (size_t other = 0; option->writes && command->options[other].name != NULL; other++) {
        const char *taken = arguments->values[other];
        if (command->options[other].writes && taken != NULL && strcmp(taken, value) == 0) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s and %s both write to %s; expected two files",
                            command->options[other].name, name, value);
        }
    }
    arguments->values[position] = value;
    if (repeats) {
        arguments->reads[arguments->read_count++] = value;
    }
    *used_next = !attached;
    return MAS_OK;
}

bool cli_would_replace(const char *path, const char *input)
{
    struct stat read;
    struct stat written;
    return (strcmp(input, "-") == 0 ? fstat(STDIN_FILENO, &read) : stat(input, &read)) == 0 &&
           stat(path, &written) == 0 && S_ISREG(written.st_mode) && written.st_dev == read.st_dev &&
           written.st_ino == read.st_ino;
}

mas_status cli_protect(const cli_arguments *arguments, const char *input, mas_messages *messages)
{
    const cli_option *options = arguments->command->options;
    for (size_t position = 0; options[position].name != NULL; position++) {
        const char *path = arguments->values[position];
        if (options[position].writes && path != NULL && cli_would_replace(path, input)) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s %s would replace an input; expected another file",
                            options[position].name, path);
        }
    }
    return MAS_OK;
}

mas_status cli_protect_inputs(const cli_arguments *arguments, mas_messages *messages)
{
    mas_status status = MAS_OK;
    const struct mas_input *input = messages->inputs != NULL ? messages->inputs->first : NULL;
    for (; input != NULL && status == MAS_OK; input = input->next) {
        status = cli_protect(arguments, input->path, messages);
    }
    return status;
}

mas_status cli_parse(const char *const *words, size_t count, cli_arguments *arguments,
                     mas_messages *messages)
{
    *arguments = (cli_arguments){0};
    mas_status status = find_command(words[0], &arguments->command, messages);
    const cli_command *command = arguments->command;
    bool options_ended = false;
    for (size_t i = 1; i < count && status == MAS_OK; i++) {
        bool used_next = false;
        if (options_ended || words[i][0] != '-' || words[i][1] == '\0') {
            if (arguments->operand_count == command->most_operands) {
                return mas_fail(messages, MAS_BAD_INPUT,
                                "unexpected '%s'; usage: masref %s %s. See 'masref %s --help'",
                                words[i], command->name, command->operands, command->name);
            }
            arguments->operands[arguments->operand_count++] = words[i];
        } else if (strcmp(words[i], "--") == 0) {
            options_ended = true;
        } else if (strcmp(words[i], "--help") == 0 || strcmp(words[i], "-h") == 0) {
            arguments->wants_help = true;
            return MAS_OK;
        } else {
            status = take_option(arguments, words[i], i + 1 < count ? words[i + 1] : NULL,
                                 &used_next, messages);
        }
        i += used_next;
    }
    if (status == MAS_OK && arguments->operand_count < command->least_operands) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "too few arguments; usage: masref %s %s. See 'masref %s --help'",
                        command->name, command->operands, command->name);
    }
    if (status == MAS_OK && cli_text(arguments, "--append") != NULL &&
        cli_text(arguments, "--markdown") == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT, "--append: expected --markdown FILE with it");
    }
    for (size_t i = 0; i < arguments->operand_count && status == MAS_OK; i++) {
        status = cli_protect(arguments, arguments->operands[i], messages);
    }
    return status;
}

const char *cli_text(const cli_arguments *arguments, const char *option)
{
    return arguments->values[cli_find_option(arguments->command, option)];
}

mas_status cli_number(const cli_arguments *arguments, const char *option, double low, double high,
                      double *value, mas_messages *messages)
{
    const char *text = cli_text(arguments, option);
    if (text != NULL && !(mas_parse_number(text, value, NULL) && *value >= low && *value <= high)) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: expected a number from %g to %g, not '%s'",
                        option, low, high, text);
    }
    return MAS_OK;
}

mas_status cli_count(const cli_arguments *arguments, const char *option, size_t low, size_t high,
                     size_t *value, mas_messages *messages)
{
    double number = (double)*value;
    if (cli_number(arguments, option, (double)low, (double)high, &number, messages) != MAS_OK ||
        number != floor(number)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: expected a whole number from %zu to %zu, not '%s'", option, low, high,
                        cli_text(arguments, option));
    }
    *value = (size_t)number;
    return MAS_OK;
}

cli_list cli_split(const char *text, mas_pool *pool)
{
    char *rest = text != NULL ? mas_pool_text(pool, text) : NULL;
    cli_list list = {0};
    if (rest != NULL) {
        list.words = (const char **)mas_pool_take(pool, strlen(rest) + 1, sizeof *list.words);
    }
    while (list.words != NULL && rest != NULL) {
        char *word = rest + strspn(rest, " ");
        char *end = word + strcspn(word, ",");
        rest = *end == ',' ? end + 1 : NULL;
        while (end > word && end[-1] == ' ') {
            end--;
        }
        *end = '\0';
        list.words[list.count++] = word;
    }
    return list;
}

FILE *cli_text_stream(const cli_arguments *arguments)
{
    const cli_option *options = arguments->command->options;
    for (size_t position = 0; options[position].name != NULL; position++) {
        const char *path = arguments->values[position];
        if (options[position].writes && path != NULL && strcmp(path, "-") == 0) {
            return stderr;
        }
    }
    return stdout;
}
