/* A CI system reads whatever JUnit file it finds, so an earlier run's must not outlive this one.
 * Both take the command line as typed, since it may be what is wrong. Neither replaces a file that
 * is not a JUnit report, or that the command line also names for something else. */
#ifndef MASREF_FAILED_RUN_H
#define MASREF_FAILED_RUN_H

#include "cli.h"

/* Replaces an earlier report by one that fails, in case this run is killed. */
void cli_retire_junit(const char *const *words, size_t count);

/* Writes a report whose one error is `messages->error`. */
void cli_write_failed_junit(const char *const *words, size_t count, mas_messages *messages);

#endif
