/* Fuzz targets: each hands one input to a parser, and aborts if a promise is broken. */
#ifndef MASREF_FUZZ_H
#define MASREF_FUZZ_H

#include <stdbool.h>
#include <stdint.h>

#include "masref/status.h"

typedef struct {
    const char *path;    /* a file that holds the input */
    const char *text;    /* the same, as mas_read_text gives it */
    const char *scratch; /* a file that the target may write */
} fuzz_input;

typedef struct {
    const char *name;
    void (*run)(const fuzz_input *input);
} fuzz_target;

/* Each list ends with a target that has no name. */
extern const fuzz_target fuzz_format_targets[], fuzz_model_targets[];

#define require(condition) fuzz_require(condition, #condition, __FILE__, __LINE__)
void fuzz_require(bool holds, const char *condition, const char *file, int line);

/* Whether the status is MAS_OK. A refusal must come with a message. */
bool fuzz_accepted(mas_status status, const mas_messages *messages);

/* Runs the target that MASREF_FUZZ_TARGET names. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
