/* From libFuzzer's bytes to a target's input. */
#include "fuzz.h"

#include <errno.h>
#include <ftw.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "masref/case_io.h"
#include "masref/files.h"

static const fuzz_target *target;
static char folder[PATH_MAX / 2];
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
    const fuzz_target *const lists[] = {fuzz_format_targets, fuzz_model_targets,   fuzz_run_targets,
                                        fuzz_oracle_targets, fuzz_program_targets, NULL};
    for (size_t list = 0; name != NULL && lists[list] != NULL; list++) {
        for (const fuzz_target *known = lists[list]; known->name != NULL; known++) {
            if (strcmp(known->name, name) == 0) {
                return known;
            }
        }
    }
    return NULL;
}

void fuzz_link(const fuzz_input *input, const char *file, const char *name)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", input->folder, name);
    require(symlink(file, path) == 0 || errno == EEXIST);
}

mas_case *fuzz_case(const char *file)
{
    static mas_case *model;
    char path[PATH_MAX];
    mas_messages messages = {0};
    snprintf(path, sizeof path, "%s/%s", FUZZ_SOURCE, file);
    require(model != NULL || mas_case_read(path, &model, &messages) == MAS_OK);
    return model;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(void)
{
    nftw(folder, remove_entry, 2, FTW_DEPTH | FTW_PHYS);
}

static void make_folder(void)
{
    const char *temporary = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/masref-fuzz-XXXXXX",
             temporary != NULL ? temporary : "/tmp");
    require(mkdtemp(folder) != NULL && atexit(remove_folder) == 0);
    snprintf(input_path, sizeof input_path, "%s/input.txt", folder);
    snprintf(scratch_path, sizeof scratch_path, "%s/scratch.txt", folder);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (target == NULL) {
        target = target_named(getenv("MASREF_FUZZ_TARGET"));
        require(target != NULL);
        mas_gsl_never_abort();
        make_folder();
    }
    FILE *stream = fopen(input_path, "wb");
    require(stream != NULL && fwrite(data, 1, size, stream) == size && fclose(stream) == 0);
    char *text = NULL;
    mas_messages messages = {0};
    if (fuzz_accepted(mas_read_text(input_path, &text, &messages), &messages)) {
        target->run(&(fuzz_input){folder, input_path, scratch_path, text});
    }
    free(text);
    return 0;
}
