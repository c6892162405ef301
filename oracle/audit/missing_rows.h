#ifndef MASORACLE_MISSING_ROWS_H
#define MASORACLE_MISSING_ROWS_H

#include "audit/auditor.h"

/* For each quantity of a run that the candidate gives, the rows that the case has and it lacks. */
void mas_report_missing_rows(mas_auditor *audit);

#endif
