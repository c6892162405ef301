/* Fuzz targets: each hands one input to a parser, and aborts if a promise is broken. */
#ifndef MASREF_FUZZ_H
#define MASREF_FUZZ_H

#include <stdbool.h>
#include <stdint.h>

#include "masref/case.h"
#include "masref/status.h"

typedef struct {
    const char *folder;  /* of the next two, and the target's to use */
    const char *path;    /* a file that holds the input */
    const char *scratch; /* a file that the target may write */
    const char *text;    /* the input as mas_read_text gives it */
} fuzz_input;

typedef struct {
    const char *name;
    void (*run)(const fuzz_input *input);
} fuzz_target;

/* Each list ends with a target that has no name. */
extern const fuzz_target fuzz_format_targets[], fuzz_model_targets[], fuzz_run_targets[],
    fuzz_oracle_targets[], fuzz_program_targets[];

#define require(condition) fuzz_require(condition, #condition, __FILE__, __LINE__)
void fuzz_require(bool holds, const char *condition, const char *file, int line);

/* Whether the status is MAS_OK. A refusal must come with a message. */
bool fuzz_accepted(mas_status status, const mas_messages *messages);

/* Makes a file appear in the input's folder under a name, if there is none yet. */
void fuzz_link(const fuzz_input *input, const char *file, const char *name);

/* The case in a file under the project's root. It is read once, so a target has one at most. */
mas_case *fuzz_case(const char *file);

/* Runs the target that MASREF_FUZZ_TARGET names. */
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#endif
