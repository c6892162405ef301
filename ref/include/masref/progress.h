/* How a long job says where it is. */
#ifndef MASREF_PROGRESS_H
#define MASREF_PROGRESS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Zeroed, it reports nothing. */
typedef struct {
    void (*report)(void *context, const char *stage, size_t done, size_t total);
    void *context;
} mas_progress;

/* `total` is 0 where it is not known, and a NULL `stage` ends the job. Any thread may call it: the
 * reports are made one at a time. */
void mas_report_progress(mas_progress progress, const char *stage, size_t done, size_t total);

#ifdef __cplusplus
}
#endif

#endif
