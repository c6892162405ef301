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

const mas_rdat_value *mas_bam_vector(bam_file *bam, size_t length, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    const mas_rdat_value *value = numbers_at(bam, path, arguments);
    va_end(arguments);
    return value != NULL && value->rank == 1 && value->count >= length ? value : NULL;
}

const mas_rdat_value *mas_bam_matrix(bam_file *bam, size_t years, const char *path, ...)
{
    va_list arguments;
    va_start(arguments, path);
    const mas_rdat_value *value = numbers_at(bam, path, arguments);
    va_end(arguments);
    return value != NULL && value->rank == 2 && value->dim[0] >= years && value->dim[1] == bam->ages
               ? value
               : NULL;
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

bool mas_bam_close(bam_file *bam)
{
    bool fits = mas_bam_fits(bam);
    if (fits) {
        mas_close_series(&bam->said);
    } else {
        mas_drop_series(&bam->said, "the equation of this stock's program: it is more than 0.2% "
                                    "from each that masref knows, and may be wrong");
    }
    return fits;
}

void mas_bam_state_one(bam_file *bam, const char *quantity, mas_check check, const char *formula,
                       const char *path, mas_figure want)
{
    mas_open_series(&bam->said, quantity, check, 0, formula);
    bam->said.item = path;
    mas_state_at(&bam->said, (mas_cell){0}, mas_bam_vector(bam, 1, "%s", path), 0, want);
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
        mas_drop_series(&bam->said, NULL);
        best = misfit < least ? form : best;
        least = fmin(least, misfit);
    }
    state(bam, subject, best);
    return best;
}
