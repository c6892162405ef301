#include <string.h>

#include "cli.h"
#include "eval/functions.h"
#include "masref/text.h"

enum {
    MOST_FUNCTIONS = 256
};

static size_t all_functions(const eval_function *functions[MOST_FUNCTIONS])
{
    static const eval_function *const lists[] = {eval_population_functions,
                                                 eval_likelihood_functions,
                                                 eval_statistics_functions, eval_chain_functions};
    size_t count = 0;
    for (size_t list = 0; list < sizeof lists / sizeof(const eval_function *); list++) {
        for (const eval_function *function = lists[list]; function->name != NULL; function++) {
            functions[count++] = function;
        }
    }
    return count;
}

static void print_function(const eval_function *function, FILE *stream)
{
    fputs(function->name, stream);
    for (size_t i = 0; i < EVAL_MOST_ARGUMENTS && function->arguments[i].name != NULL; i++) {
        const eval_argument *argument = &function->arguments[i];
        fprintf(stream, argument->optional ? " [%s%s]" : " %s%s", argument->name,
                argument->list ? "..." : "");
    }
    fprintf(stream, " -> %s  (%s)\n", function->outputs, function->source);
}

static void print_outputs(const mas_table *table, FILE *stream)
{
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        char value[MAS_NUMBER_SIZE];
        fputs(mas_table_text(table, row->quantity), stream);
        if (row->index[MAS_ITEM] != MAS_BLANK) {
            fprintf(stream, "[%s]", mas_table_text(table, row->index[MAS_ITEM]));
        }
        fprintf(stream, " = %s\n", mas_format_number(row->value, value));
    }
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    const eval_function *functions[MOST_FUNCTIONS];
    const char *names[MOST_FUNCTIONS];
    size_t count = all_functions(functions);
    bool listing = cli_text(arguments, "--list") != NULL;
    if (listing ? summary == NULL || arguments->operand_count > 0 : arguments->operand_count == 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected a function's name, or --list alone");
    }
    for (size_t i = 0; i < count; i++) {
        names[i] = functions[i]->name;
        if (listing) {
            print_function(functions[i], summary);
        } else if (strcmp(names[i], arguments->operands[0]) == 0) {
            mas_status status = eval_words(functions[i], &arguments->operands[1],
                                           arguments->operand_count - 1, table, messages);
            if (status == MAS_OK && summary != NULL) {
                print_outputs(table, summary);
            }
            return status;
        }
    }
    return listing ? MAS_OK
                   : cli_unknown("function", arguments->operands[0], names, count,
                                 "'masref eval --list' shows them", messages);
}

const cli_command cli_eval_command = {
    .name = "eval",
    .operands = "NAME ARGUMENT=VALUE...",
    .summary = "call one function of the reference",
    .description =
        "Calls one function. A list is written 1,2,3, and a matrix row by row. A function of\n"
        "single numbers is called once for each value of a list, and counts them in `item`.",
    .examples = "  masref eval --list\n  masref eval logistic age=1,2,3,4 a50=2.5 slope=0.4\n",
    .most_operands = CLI_MOST_OPERANDS,
    .options = {{"--list", NULL, "show each function with its arguments, outputs and source",
                 false},
                CLI_TABLE_OPTION},
    .compute = compute};
