#ifndef MASORACLE_TEXT_LABELS_H
#define MASORACLE_TEXT_LABELS_H

#include "masref/case.h"
#include "masref/table.h"

/* Gives the case's labels to results that a program computed from its text, which has positions in
 * their place. A label that the text does not have is left as it is. */
mas_status mas_restore_labels(const mas_case *model, mas_table *results, mas_messages *messages);

#endif
