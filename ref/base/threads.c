#include "base/threads.h"

void mas_count_done(mas_progress progress, const char *stage, size_t *done, size_t total)
{
#pragma omp critical(mas_count_done)
    mas_report_progress(progress, stage, ++*done, total);
}

bool mas_failed_before(const mas_first_failure *first, size_t task)
{
    bool failed = false;
#pragma omp critical(mas_first_failure)
    failed = first->status != MAS_OK && first->task < task;
    return failed;
}

void mas_note_outcome(mas_first_failure *first, size_t task, mas_status status, const char *error)
{
    if (status == MAS_OK) {
        return;
    }
#pragma omp critical(mas_first_failure)
    if (first->status == MAS_OK || task < first->task) {
        first->task = task;
        first->status = mas_fail(first->messages, status, "%s", error);
    }
}
