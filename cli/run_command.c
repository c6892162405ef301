/* Running a parsed command, and writing the table of one that computes. */
#include "cli.h"
#include "masref/files.h"

static mas_status compute(const cli_arguments *arguments, mas_messages *messages)
{
    const char *path = cli_text(arguments, "-o");
    mas_table table = {0};
    mas_status status = arguments->command->compute(
        arguments, &table, path == NULL ? cli_text_stream(arguments) : NULL, messages);
    bool whole = status == MAS_OK || status == MAS_FAILED_CHECK;
    if ((whole || status == MAS_NO_MEMORY) && table.failed) {
        status = mas_table_status(&table, messages);
    } else if (whole && path != NULL && cli_text(arguments, "--shard") == NULL) {
        mas_status written = mas_table_write(&table, path, messages);
        status = written == MAS_OK ? status : written;
    }
    mas_table_free(&table);
    return status;
}

static mas_status protect(const void *arguments, const char *path, mas_messages *messages)
{
    return cli_protect(arguments, path, messages);
}

mas_status cli_run(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    mas_input_list inputs = {.protect = protect, .context = arguments};
    messages->inputs = &inputs;
    mas_status status = arguments->command->compute != NULL
                            ? compute(arguments, messages)
                            : arguments->command->execute(arguments, passed, messages);
    messages->inputs = NULL;
    mas_pool_free(&inputs.pool);
    return status;
}
