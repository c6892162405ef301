/* The reports of the judging commands. */
#ifndef MASREF_VERDICT_OPTIONS_H
#define MASREF_VERDICT_OPTIONS_H

#include "html.h"
#include "masoracle/verdict.h"

#define CLI_VERDICT_OPTIONS                                                                        \
    CLI_HTML_OPTION, {"--json", "FILE", "write the verdict as JSON", true},                        \
        {"--junit", "FILE", "write it as JUnit XML, for a CI system", true},                       \
    {                                                                                              \
        "--markdown", "FILE", "write it as Markdown, for a job's summary", true                    \
    }

/* For a command that has CLI_VERDICT_OPTIONS: writes each report that was asked for, prints the
 * verdict and sets `passed`. */
mas_status cli_report_verdict(const cli_arguments *arguments, const mas_verdict *verdict,
                              bool *passed, mas_messages *messages);

#endif
