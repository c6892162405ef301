/* The reports of the judging commands. */
#ifndef MASREF_VERDICT_OPTIONS_H
#define MASREF_VERDICT_OPTIONS_H

#include "html.h"
#include "markdown.h"
#include "masoracle/verdict.h"

#define CLI_VERDICT_OPTIONS                                                                        \
    {"--strict", NULL, "also fail if a row was not checked, or --with gave too little", false},    \
        CLI_HTML_OPTION, {"--json", "FILE", "write the verdict as JSON", true},                    \
        {"--junit", "FILE", "write it as JUnit XML, for a CI system", true},                       \
        CLI_MARKDOWN_OPTIONS("write it as Markdown, for a job's summary")

#define CLI_ACCEPT_OPTION                                                                          \
    {                                                                                              \
        "--accept", "FILE", "findings that do not fail the check, each with its reason", false     \
    }

/* For a command that has both: marks the accepted findings, writes each report that was asked for,
 * prints the verdict and sets `passed`. */
mas_status cli_report_verdict(const cli_arguments *arguments, mas_verdict *verdict, bool *passed,
                              mas_messages *messages);

/* A page other than the verdict's own. */
typedef struct {
    const char *kind; /* like "Audit" */
    void (*write)(mas_page *page, const mas_verdict *verdict, const void *subject);
    const void *subject;
} cli_verdict_page;

mas_status cli_report_verdict_with(const cli_arguments *arguments, mas_verdict *verdict,
                                   cli_verdict_page page, bool *passed, mas_messages *messages);

#endif
