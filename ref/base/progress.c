#include "masref/progress.h"

void mas_report_progress(mas_progress progress, const char *stage, size_t done, size_t total)
{
    if (progress.report != NULL) {
#pragma omp critical(mas_progress)
        progress.report(progress.context, stage, done, total);
    }
}
