/* Holding the results of a case against its answer, and against the reference. */
#ifndef MASORACLE_JUDGING_H
#define MASORACLE_JUDGING_H

#include "masoracle/suite.h"

/* Every expected row must be met, at its own grain. Another program may leave out a whole quantity,
 * or give it at a coarser grain. It need not name the `model`'s only area, and so on; that may be
 * NULL. */
mas_status mas_judge_answer(mas_suite_case *entry, const mas_suite_options *options,
                            const mas_case *model, const mas_table *expected,
                            const mas_table *results, mas_messages *messages);

/* An answer may hold only a few values, so all of another program's rows are then compared with a
 * whole run of the reference. That also finds the root of a failure. */
mas_status mas_judge_whole_run(mas_suite_case *entry, const mas_suite_options *options,
                               const mas_case *model, const mas_table *reference,
                               const mas_table *results, mas_messages *messages);

/* Why some rows of the candidate were not checked; NULL if all were. */
const char *mas_unchecked_example(const mas_verdict *verdict);

#endif
