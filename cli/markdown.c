#include "markdown.h"

#include "masref/files.h"

mas_status cli_write_markdown(const cli_arguments *arguments, cli_markdown_writer *write,
                              const void *subject, mas_messages *messages)
{
    const char *path = cli_text(arguments, "--markdown");
    if (cli_text(arguments, "--append") == NULL) {
        return path != NULL ? write(subject, path, messages) : MAS_OK;
    }
    mas_output draft;
    mas_status status = mas_output_open(&draft, path, messages);
    if (status != MAS_OK) {
        return status;
    }
    const bool is_stream = draft.temporary_path == NULL; /* which is always added to */
    status = write(subject, is_stream ? path : draft.temporary_path, messages);
    if (status == MAS_OK && !is_stream) {
        return mas_output_append(&draft, messages);
    }
    mas_output_abandon(&draft);
    return is_stream ? status : mas_fail_within(messages, status, "%s", path);
}
