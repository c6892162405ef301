#include <errno.h>
#include <string.h>

#include "cli.h"

/* The text of examples/starter.json. */
extern const char cli_starter_case[];

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    (void)passed;
    const char *path = arguments->operand_count > 0 ? arguments->operands[0] : "case.json";
    if (strcmp(path, "-") == 0) {
        fputs(cli_starter_case, stdout);
        return MAS_OK;
    }
    /* "x" tests for the file and creates it in one step, and follows no link. */
    FILE *stream = fopen(path, "wx");
    if (stream == NULL && errno == EEXIST) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: exists already; expected the name of a new file", path);
    }
    if (stream == NULL) {
        return mas_fail(messages, MAS_CANNOT_WRITE, "%s: cannot write: %s", path, strerror(errno));
    }
    bool written = fputs(cli_starter_case, stream) >= 0;
    if (fclose(stream) != 0 || !written) {
        mas_fail(messages, MAS_CANNOT_WRITE, "%s: cannot write: %s", path, strerror(errno));
        remove(path);
        return MAS_CANNOT_WRITE;
    }
    printf("Wrote %s. 'masref run' runs it, and 'masref reference fields' lists every field.\n",
           path);
    return MAS_OK;
}

const cli_command cli_new_command = {
    .name = "new",
    .operands = "[FILE]",
    .summary = "write a starter case",
    .description =
        "Writes a small case to edit: one stock, a fleet and a survey. FILE is by default\n"
        "case.json; - is standard output. A file that exists is never replaced.",
    .examples = "  masref new\n  masref new cod.json\n",
    .most_operands = 1,
    .execute = execute};
