/* --markdown, which replaces its file, or with --append adds to it:
 *
 *     mas_output draft;
 *     const char *path = NULL;
 *     status = cli_markdown_begin(arguments, &draft, &path, messages);
 *     if (path != NULL) {
 *         status = cli_markdown_end(&draft, mas_write_..._markdown(..., path, messages), messages);
 *     }
 */
#ifndef MASREF_CLI_MARKDOWN_H
#define MASREF_CLI_MARKDOWN_H

#include "cli.h"
#include "masref/files.h"

#define CLI_MARKDOWN_OPTIONS(help)                                                                 \
    {"--markdown", "FILE", help, true},                                                            \
    {                                                                                              \
        "--append", NULL, "add to the file of --markdown, such as $GITHUB_STEP_SUMMARY", false     \
    }

/* Gives the path to write the report to; NULL if none is wanted, or after a failure. */
mas_status cli_markdown_begin(const cli_arguments *arguments, mas_output *draft, const char **path,
                              mas_messages *messages);

/* `written` is how the writing went. */
mas_status cli_markdown_end(mas_output *draft, mas_status written, mas_messages *messages);

#endif
