/* --help, from the commands' own descriptions. */
#include <string.h>

#include "cli.h"

const char cli_purpose[] =
    "masref: a plain reference for the Metapopulation Assessment System (MAS), and a harness\n"
    "that checks other implementations against it.\n";

const char cli_exit_statuses[] =
    "0 passed; 1 a check failed or a solver did not converge; 2 bad input.\n";

void cli_print_overview(FILE *stream)
{
    fprintf(stream, "%s\nUsage: masref COMMAND [ARGUMENTS]\n\nCommands:\n", cli_purpose);
    for (const cli_command *const *command = cli_commands; *command != NULL; command++) {
        fprintf(stream, "  %-13s%s\n", (*command)->name, (*command)->summary);
    }
    fputs("\nExamples:\n"
          "  masref run examples/case-study-1.json\n"
          "  masref audit examples/my-results.csv --case examples/two-areas.json\n\n"
          "'masref COMMAND --help' describes a command, and 'masref --version' gives the version.\n"
          "Exit status: ",
          stream);
    fputs(cli_exit_statuses, stream);
}

void cli_print_help(const cli_command *command, FILE *stream)
{
    const cli_option *options = command->options;
    fprintf(stream, "Usage: masref %s %s%s\n\n%s\n", command->name, command->operands,
            options->name != NULL ? " [OPTIONS]" : "", command->description);
    if (options->name != NULL) {
        fputs("\nOptions:\n", stream);
    }
    for (const cli_option *option = options; option->name != NULL; option++) {
        fprintf(stream, "  %s %-*s %s\n", option->name, 20 - (int)strlen(option->name),
                option->value != NULL ? option->value : "", option->help);
    }
    fprintf(stream, "\nExamples:\n%s", command->examples);
}
