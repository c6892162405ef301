/* What `convert` does with an assessment program's own file, which is both a case and a table. */
#ifndef MASREF_CLI_CONVERT_PROGRAM_H
#define MASREF_CLI_CONVERT_PROGRAM_H

#include "cli.h"
#include "masoracle/readers.h"
#include "masref/run.h"

/* Where the case is to go: --write-case, or an -o that ends in .json. NULL if nowhere. */
const char *cli_case_path(const cli_arguments *arguments);

/* Replaces neither file unless both can be written. */
mas_status cli_write_program(const cli_arguments *arguments, const mas_reading *reading,
                             mas_messages *messages);

/* Warns if a run of the case does not give the file's spawning biomass, and says by how much. */
void cli_warn_of_departure(const mas_reading *reading, const mas_run *run, mas_messages *messages);

#endif
