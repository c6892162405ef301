/* What F means in a case's reference points and forecasts. */
#ifndef MASREPORTS_F_WORDS_H
#define MASREPORTS_F_WORDS_H

#include "masref/case.h"
#include "masref/status.h"

/* Each writes a sentence, and returns `text`: how fishing is stated as one F, and how an F that is
 * set is shared out. */
const char *mas_describe_f_measure(const mas_case *model, char text[MAS_MESSAGE_SIZE]);
const char *mas_describe_f_pattern(const mas_case *model, char text[MAS_MESSAGE_SIZE]);

/* Whether the case departs from the defaults in either. */
bool mas_defines_f(const mas_case *model);

#endif
