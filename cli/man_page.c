/* The manual page in roff, from the commands' own descriptions. */
#include <string.h>

#include "cli.h"
#include "masref/masref.h"

/* Prints text so that roff takes none of it for a request or an escape. */
static void print_text(const char *text, FILE *stream)
{
    for (const char *next = text; *next != '\0'; next++) {
        if (*next == '.' && (next == text || next[-1] == '\n')) {
            fputs("\\&", stream);
        }
        static const char special[] = "\\-'\"`^~";
        static const char *const escapes[] = {"\\e",   "\\-",   "\\(aq", "\\(dq",
                                              "\\(ga", "\\(ha", "\\(ti"};
        const char *found = strchr(special, *next);
        if (found != NULL) {
            fputs(escapes[found - special], stream);
        } else {
            fputc(*next, stream);
        }
    }
}

static void print_line(const char *request, const char *text, FILE *stream)
{
    fputs(request, stream);
    print_text(text, stream);
    if (text[0] == '\0' || text[strlen(text) - 1] != '\n') {
        fputc('\n', stream);
    }
}

static void print_command(const cli_command *command, FILE *stream)
{
    fprintf(stream, ".SS masref %s", command->name);
    print_line(" ", command->operands, stream);
    print_line("", command->description, stream);
    for (const cli_option *option = command->options; option->name != NULL; option++) {
        fputs(".TP\n\\fB", stream);
        print_text(option->name, stream);
        fputs("\\fP", stream);
        if (option->value != NULL) {
            fprintf(stream, " \\fI%s\\fP", option->value);
        }
        print_line("\n", option->help, stream);
    }
    print_line(".PP\nExamples:\n.PP\n.EX\n", command->examples, stream);
    fputs(".EE\n.nh\n", stream); /* .EE turns hyphenation back on */
}

void cli_print_man_page(FILE *stream)
{
    fprintf(stream, ".TH MASREF 1 \"\" \"masref %s\" \"User Commands\"\n.nh\n.ad l\n",
            mas_version());
    fputs(".SH NAME\nmasref \\- a plain reference for the Metapopulation Assessment System\n"
          ".SH SYNOPSIS\n.B masref\n.I COMMAND\n.RI [ ARGUMENTS ]\n",
          stream);
    print_line(".SH DESCRIPTION\n", cli_purpose, stream);
    for (const cli_command *const *command = cli_commands; *command != NULL; command++) {
        fprintf(stream, ".TP 12\n.B %s\n", (*command)->name);
        print_line("", (*command)->summary, stream);
    }
    fputs(".SH COMMANDS\n", stream);
    for (const cli_command *const *command = cli_commands; *command != NULL; command++) {
        print_command(*command, stream);
    }
    print_line(".SH EXIT STATUS\n", cli_exit_statuses, stream);
    fputs(".SH FILES\nUnder the prefix that masref is installed in:\n"
          ".TP\n.I share/masref\nThe case suite, examples, JSON schemas and functions for R.\n"
          ".TP\n.I share/doc/masref\nThe manual.\n",
          stream);
}
