/* A page that knows the command line which made it. */
#include "html.h"

#include <stdlib.h>
#include <string.h>

#include "shards.h"

/* As a POSIX shell would need it. */
static void write_word(FILE *stream, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%";
    if (*word != '\0' && word[strspn(word, plain)] == '\0') {
        fprintf(stream, " %s", word);
        return;
    }
    fputs(" '", stream);
    for (; *word != '\0'; word++) {
        if (*word == '\'') {
            fputs("'\\'", stream);
        }
        fputc(*word, stream);
    }
    fputc('\'', stream);
}

/* Without the files to be written, so that a report does not depend on what it is called. */
static void write_command(FILE *stream, const cli_arguments *arguments)
{
    const cli_option *options = arguments->command->options;
    fprintf(stream, "masref %s", arguments->command->name);
    for (size_t i = 0; i < arguments->operand_count; i++) {
        write_word(stream, arguments->operands[i]);
    }
    for (size_t i = 0; options[i].name != NULL; i++) {
        if (strcmp(options[i].name, "--read") == 0) {
            for (size_t read = 0; read < arguments->read_count; read++) {
                write_word(stream, options[i].name);
                write_word(stream, arguments->reads[read]);
            }
        } else if (arguments->values[i] != NULL && !cli_is_output(&options[i])) {
            write_word(stream, options[i].name);
            if (options[i].value != NULL) {
                write_word(stream, arguments->values[i]);
            }
        }
    }
}

static void record_inputs(mas_page *page, const mas_input_list *inputs)
{
    const struct mas_input *input = inputs != NULL ? inputs->first : NULL;
    for (; input != NULL; input = input->next) {
        mas_page_record_input(page, input->path);
    }
}

mas_status cli_page_open(const cli_arguments *arguments, const char *kind, const char *title,
                         mas_page *page, mas_messages *messages)
{
    char *command = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&command, &size);
    if (stream == NULL) {
        return mas_out_of_memory(messages);
    }
    write_command(stream, arguments);
    mas_status status =
        fclose(stream) == 0 && command != NULL
            ? mas_page_open(page, cli_text(arguments, "--html"), kind, title, messages)
            : mas_out_of_memory(messages);
    if (status == MAS_OK) {
        mas_page_record(page, "Command", "%s", command);
        record_inputs(page, messages->inputs);
    }
    free(command);
    return status;
}
