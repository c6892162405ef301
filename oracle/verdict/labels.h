/* A candidate whose labels on an axis are all foreign would pass on its few other rows. */
#ifndef MASORACLE_LABELS_H
#define MASORACLE_LABELS_H

#include "masref/status.h"
#include "masref/table.h"

/* Says so, with one label of each side. Returns MAS_BAD_INPUT. */
mas_status mas_refuse_labels(const char *candidate, const char *theirs, mas_axis axis,
                             const char *expected, const char *ours, mas_messages *messages);

/* Only quantities that are in both tables count. */
mas_status mas_check_labels(const mas_table *candidate, const char *candidate_name,
                            const mas_table *expected, const char *expected_name,
                            mas_messages *messages);

#endif
