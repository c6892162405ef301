/* --markdown, which replaces its file, or with --append adds to it. */
#ifndef MASREF_CLI_MARKDOWN_H
#define MASREF_CLI_MARKDOWN_H

#include "cli.h"

#define CLI_MARKDOWN_OPTIONS(help)                                                                 \
    {"--markdown", "FILE", help, true},                                                            \
    {                                                                                              \
        "--append", NULL, "add to the file of --markdown, such as $GITHUB_STEP_SUMMARY", false     \
    }

typedef mas_status cli_markdown_writer(const void *subject, const char *path,
                                       mas_messages *messages);

/* Does nothing without --markdown. */
mas_status cli_write_markdown(const cli_arguments *arguments, cli_markdown_writer *write,
                              const void *subject, mas_messages *messages);

#endif
