/* What the threads of one job tell each other. Any thread may call these. */
#ifndef MASREF_CORE_THREADS_H
#define MASREF_CORE_THREADS_H

#include <stdbool.h>

#include "masref/progress.h"
#include "masref/status.h"

/* Adds 1 to a count that the threads share, and reports it. */
void mas_count_done(mas_progress progress, const char *stage, size_t *done, size_t total);

/* The failure of the earliest task, so that the threads' timing does not choose the message.
 * Start with only `messages` set. */
typedef struct {
    mas_messages *messages;
    mas_status status;
    size_t task;
} mas_first_failure;

void mas_note_outcome(mas_first_failure *first, size_t task, mas_status status, const char *error);

/* If so, the task need not be done. */
bool mas_failed_before(const mas_first_failure *first, size_t task);

#endif
