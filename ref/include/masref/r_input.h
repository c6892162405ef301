/* The text input of the MAS authors' R programs (2018 and 2021). */
#ifndef MASREF_R_INPUT_H
#define MASREF_R_INPUT_H

#include <stdbool.h>

#include "masref/status.h"

struct cJSON;

bool mas_is_r_input(const char *text);

/* The same model as a compact JSON case, which the caller deletes. */
mas_status mas_r_input_document(const char *text, const char *source, struct cJSON **document,
                                mas_messages *messages);

#endif
