#include "markdown.h"

mas_status cli_markdown_begin(const cli_arguments *arguments, mas_output *draft, const char **path,
                              mas_messages *messages)
{
    const char *file = cli_text(arguments, "--markdown");
    *draft = (mas_output){0};
    const mas_status status =
        cli_text(arguments, "--append") != NULL ? mas_output_open(draft, file, messages) : MAS_OK;
    /* A stream has no draft, since it is always added to. */
    *path = draft->temporary_path != NULL ? draft->temporary_path : file;
    *path = status == MAS_OK ? *path : NULL;
    return status;
}

mas_status cli_markdown_end(mas_output *draft, mas_status written, mas_messages *messages)
{
    if (draft->temporary_path != NULL && written == MAS_OK) {
        return mas_output_append(draft, messages);
    }
    if (draft->temporary_path != NULL) {
        mas_fail_within(messages, written, "%s", draft->path);
    }
    mas_output_abandon(draft);
    return written;
}
