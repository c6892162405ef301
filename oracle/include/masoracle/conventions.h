/* Which of a program's conventions are lost when its file becomes a case. */
#ifndef MASORACLE_CONVENTIONS_H
#define MASORACLE_CONVENTIONS_H

#include "masoracle/readers.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Whether one of a reading's conventions replaces an equation of the model, so that a run of the
 * reading's case may not follow it. */
bool mas_is_beyond_a_case(const mas_reading *reading, const mas_convention *convention);

#ifdef __cplusplus
}
#endif

#endif
