/* The reports of the commands that run many cases. */
#ifndef MASREF_SUITE_OPTIONS_H
#define MASREF_SUITE_OPTIONS_H

#include "masreports/suite_report.h"
#include "verdict_options.h"

/* As cli_adapter, with the program's declaration if it has one. The caller frees that. */
mas_status cli_declared_adapter(const cli_arguments *arguments, mas_adapter *adapter,
                                mas_declaration **declaration, mas_messages *messages);

/* For a command that has CLI_VERDICT_OPTIONS: warns of cases that were compared in part, and writes
 * each report that was asked for. */
mas_status cli_write_suite(const cli_arguments *arguments, const mas_suite_report *report,
                           mas_messages *messages);

#endif
