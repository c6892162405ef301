/* The text input of the MAS authors' R programs (2018 and 2021). */
#ifndef MASREF_R_INPUT_H
#define MASREF_R_INPUT_H

#include <stdbool.h>

#include "masref/case.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

struct cJSON;

/* Of every survey: it is fixed in both programs. */
#define MAS_R_CATCHABILITY 1e-5

bool mas_is_r_input(const char *text);

/* The same model as a compact JSON case, which the caller deletes. */
mas_status mas_r_input_document(const char *text, const char *source, struct cJSON **document,
                                mas_messages *messages);

/* The case as text in the format of the program that its `conventions` name. The text is read back,
 * and unless that gives the same model the status is MAS_BAD_INPUT and the error says what differs.
 * Labels, and the blocks that a run does not use, are left out with a warning. The caller frees
 * `text`. */
mas_status mas_r_input_text(const mas_case *model, char **text, mas_messages *messages);

/* The case that such a text reads back as: the same model, with the format's labels. */
mas_status mas_r_input_case(const mas_case *model, mas_case **numbered, mas_messages *messages);

/* Writes the text to a file. A path of "-" is standard output. */
mas_status mas_r_input_write(const mas_case *model, const char *path, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
