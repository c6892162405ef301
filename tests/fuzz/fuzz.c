/* From libFuzzer's bytes to a target's input. */
#include "fuzz.h"

#include <gsl/gsl_errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "masref/files.h"

static const fuzz_target *target;
static char input_path[PATH_MAX];
static char scratch_path[PATH_MAX];

void fuzz_require(bool holds, const char *condition, const char *file, int line)
{
    if (!holds) {
        fprintf(stderr, "%s:%d: does not hold: %s\n", file, line, condition);
        abort();
    }
}

bool fuzz_accepted(mas_status status, const mas_messages *messages)
{
    require(status == MAS_OK || messages->error[0] != '\0');
    return status == MAS_OK;
}

static const fuzz_target *target_named(const char *name)
{
    const fuzz_target *const lists[] = {fuzz_format_targets, fuzz_model_targets, NULL};
    for (size_t list = 0; name != NULL && lists[list] != NULL; list++) {
        for (const fuzz_target *known = lists[list]; known->name != NULL; known++) {
            if (strcmp(known->name, name) == 0) {
                return known;
            }
        }
    }
    return NULL;
}

static void make_file(char path[PATH_MAX])
{
    const char *folder = getenv("TMPDIR");
    snprintf(path, PATH_MAX, "%s/masref-fuzz-XXXXXX", folder != NULL ? folder : "/tmp");
    const int file = mkstemp(path);
    require(file >= 0 && close(file) == 0);
}

static void remove_files(void)
{
    unlink(input_path);
    unlink(scratch_path);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (target == NULL) {
        target = target_named(getenv("MASREF_FUZZ_TARGET"));
        require(target != NULL);
        gsl_set_error_handler_off();
        make_file(input_path);
        make_file(scratch_path);
        atexit(remove_files);
    }
    FILE *stream = fopen(input_path, "wb");
    require(stream != NULL && fwrite(data, 1, size, stream) == size && fclose(stream) == 0);
    char *text = NULL;
    mas_messages messages = {0};
    if (fuzz_accepted(mas_read_text(input_path, &text, &messages), &messages)) {
        target->run(&(fuzz_input){input_path, text, scratch_path});
    }
    free(text);
    return 0;
}
