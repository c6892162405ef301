/* The masref program: runs a command and turns its outcome into messages and an exit status. */
#include <errno.h>
#include <string.h>

#include "failed_run.h"
#include "masreports/error_report.h"

static mas_status dispatch(const char *const *words, size_t count, bool *passed,
                           mas_messages *messages)
{
    bool help = strcmp(words[0], "help") == 0 || strcmp(words[0], "--help") == 0 ||
                strcmp(words[0], "-h") == 0;
    if (strcmp(words[0], "--version") == 0) {
        printf("masref %s\n", mas_version());
        return MAS_OK;
    }
    if (help && count == 1) {
        cli_print_overview(stdout);
        return MAS_OK;
    }
    cli_arguments arguments;
    mas_status status =
        help ? cli_parse((const char *[]){words[1], "--help"}, 2, &arguments, messages)
             : cli_parse(words, count, &arguments, messages);
    if (status != MAS_OK) {
        return status;
    }
    if (arguments.wants_help) {
        cli_print_help(arguments.command, stdout);
        return MAS_OK;
    }
    cli_retire_junit(words, count);
    return cli_run(&arguments, passed, messages);
}

int main(int argc, char **argv)
{
    if (argc < 2) {
        cli_print_overview(stderr);
        return CLI_EXIT_BAD_INPUT;
    }
    cli_guard_command();
    mas_messages messages = {0};
    bool passed = true;
    const char *const *words = (const char *const *)&argv[1];
    const size_t count = (size_t)argc - 1;
    mas_status status = dispatch(words, count, &passed, &messages);
    cli_command_ended();
    if ((fflush(stdout) != 0 || ferror(stdout)) && status == MAS_OK) {
        status = mas_fail(&messages, MAS_CANNOT_WRITE, "standard output: %s", strerror(errno));
    }
    if (status != MAS_OK) {
        cli_write_failed_junit(words, count, &messages);
    }
    mas_print_warnings(&messages, stderr);
    if (status == MAS_OK) {
        return passed ? CLI_EXIT_PASSED : CLI_EXIT_FAILED;
    }
    fprintf(stderr, "masref: %s\n", messages.error);
    return status == MAS_NOT_CONVERGED || status == MAS_FAILED_CHECK ? CLI_EXIT_FAILED
                                                                     : CLI_EXIT_BAD_INPUT;
}
