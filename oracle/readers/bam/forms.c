/* Finds what a BAM file may or may not have, and which equation a series of it follows. */
#include <stdio.h>
#include <string.h>

#include "readers/bam/bam.h"

MAS_PRINTF(2, 0)
static const mas_rdat_value *numbers_at(bam_file *bam, const char *format, va_list arguments)
{
    char path[MAS_PLACE_SIZE];
    vsnprintf(path, sizeof path, format, arguments);
    bool is_named = *path != 0 && path[strlen(path) - 1] != '$';
    const mas_rdat_value *value = is_named ? mas_rdat_find(bam->said.file, "%s", path) : NULL;
    return value != NULL && value->kind == MAS_RDAT_NUMBERS ? value : NULL;
}

/* `rows` is 0 for a vector. A gear's schedules may cover only its own years or ages. */
static const mas_rdat_value *misshapen(bam_file *bam, const mas_rdat_value *value, size_t rows,
                                       size_t length)
{
    mas_rdat *file = bam->said.file;
    char path[MAS_PLACE_SIZE];
    mas_rdat_path(value, path);
    const char *has = value->rank == 2
                          ? mas_rdat_words(file, "%zu by %zu", value->dim[0], value->dim[1])
                          : mas_rdat_words(file, "%zu", value->count);
    const char *wanted = rows > 0 ? mas_rdat_words(file, "%zu by %zu", rows, length)
                                  : mas_rdat_words(file, "%zu", length);
    if (strncmp(path, "sel.age", 7) == 0 || strncmp(path, "size.age", 8) == 0 ||
        strncmp(path, "age.error", 9) == 0) {
        mas_leave_out(file->reading, "%s, which has %s values and not %s", path, has, wanted);
    } else {
        mas_rdat_fail(file, value, SIZE_MAX, "it has %s values; expected %s", has, wanted);
    }
    return NULL;
}

const mas_rdat_value *mas_bam_vector(bam_file *bam, size_t length, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    const mas_rdat_value *value = numbers_at(bam, path, arguments);
    va_end(arguments);
    if (value == NULL || value->count == 0 || (value->rank != 1 && length == 1)) {
        return NULL;
    }
    return value->rank == 1 && value->count >= length ? value : misshapen(bam, value, 0, length);
}

const mas_rdat_value *mas_bam_matrix(bam_file *bam, size_t years, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    const mas_rdat_value *value = numbers_at(bam, path, arguments);
    va_end(arguments);
    bool fits =
        value == NULL || (value->rank == 2 && value->dim[0] >= years && value->dim[1] == bam->ages);
    return fits ? value : misshapen(bam, value, years, bam->ages);
}

mas_figure mas_bam_number(bam_file *bam, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    const mas_rdat_value *value = numbers_at(bam, path, arguments);
    va_end(arguments);
    return mas_cite(&bam->said, value, 0);
}

const char *mas_bam_name(bam_file *bam, const char *list, const char *start, const char *without)
{
    const mas_rdat_value *all = mas_rdat_find(bam->said.file, "%s", list);
    for (size_t i = 0; all != NULL && all->names != NULL && i < all->count; i++) {
        const char *name = all->names[i];
        if (strncmp(name, start, strlen(start)) == 0 &&
            (without == NULL || strstr(name + strlen(start), without) == NULL)) {
            return name;
        }
    }
    return "";
}

size_t mas_bam_cell(const mas_rdat_value *value, mas_cell at)
{
    return value != NULL && value->rank == 2 ? MAS_AT(value, at.year, at.age) : at.age;
}

mas_figure mas_bam_cite(bam_file *bam, const mas_rdat_value *value, mas_cell at)
{
    return mas_cite(&bam->said, value, mas_bam_cell(value, at));
}

static const double coarsely = 0.002;

bool mas_bam_fits(const bam_file *bam)
{
    return mas_series_misfit(&bam->said, coarsely) <= 0.5;
}

bool mas_bam_close_unless(bam_file *bam, const char *doubt)
{
    mas_statements *said = &bam->said;
    bool fits = mas_bam_fits(bam);
    if (!fits && doubt != NULL) {
        mas_doubt_series(said, doubt);
        return false;
    }
    if (!fits && said->count > said->closed) {
        mas_hint(said->file->reading, said->quantity,
                 "BAM's code is edited for each stock, so see whether this stock's has another "
                 "equation here.");
    }
    mas_close_series(said);
    return fits;
}

void mas_bam_close(bam_file *bam)
{
    mas_bam_close_unless(bam, NULL);
}

void mas_bam_close_catches(bam_file *bam, const mas_rdat_value *printed, bool weighed)
{
    const double pound = 0.45359237;
    const double units[] = {1e3, 1e-3, pound, 1e3 * pound};
    char path[MAS_PLACE_SIZE];
    size_t length = strlen(mas_rdat_path(printed, path));
    bool is_metric = length > 2 &&
                     (strcmp(path + length - 2, "mt") == 0 || strcmp(path + length - 2, "kg") == 0);
    for (size_t i = 0; i < (is_metric ? 4U : 2U) && !mas_bam_fits(bam); i++) {
        mas_scale_series(&bam->said, units[i]);
        if (mas_bam_fits(bam)) {
            mas_note_convention(bam->said.file->reading,
                                "%s is in another unit: it is %g times what its parts give.", path,
                                units[i]);
        } else {
            mas_scale_series(&bam->said, 1.0 / units[i]);
        }
    }
    mas_bam_close_unless(bam, weighed ? bam->other_weights : NULL);
}

void mas_bam_open_one(bam_file *bam, const char *quantity, mas_check check, const char *formula,
                      const char *path, mas_figure want)
{
    mas_open_series(&bam->said, quantity, check, 0, formula);
    bam->said.item = path;
    mas_state_at(&bam->said, (mas_cell){0}, mas_bam_vector(bam, 1, "%s", path), 0, want);
}

void mas_bam_state_one(bam_file *bam, const char *quantity, mas_check check, const char *formula,
                       const char *path, mas_figure want)
{
    mas_bam_open_one(bam, quantity, check, formula, path, want);
    mas_bam_close(bam);
}

int mas_bam_best_form(bam_file *bam, bam_form *state, const void *subject, int forms)
{
    int best = 0;
    double least = INFINITY;
    for (int form = 0; form < forms && least > 0.0; form++) {
        state(bam, subject, form);
        double misfit =
            mas_series_misfit(&bam->said, coarsely) + mas_series_misfit(&bam->said, 0.0);
        misfit += bam->said.count == bam->said.closed;
        /* Among forms that miss as many values, the nearest. */
        misfit += misfit > 0.0 ? 1e-9 * atan(fabs(log(fabs(mas_series_ratio(&bam->said))))) : 0.0;
        mas_drop_series(&bam->said);
        best = misfit < least ? form : best;
        least = fmin(least, misfit);
    }
    state(bam, subject, best);
    return best;
}
