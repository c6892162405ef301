/* What a report plots: values through time, and errors by age and year. */
#ifndef MASORACLE_SERIES_H
#define MASORACLE_SERIES_H

#include "masoracle/verdict.h"

/* `want` is by the candidate's row, and NaN where that was not compared. The summaries must be in
 * the verdict already. */
void mas_add_series(mas_verdict *verdict, const mas_table *candidate, const double *want);

#endif
