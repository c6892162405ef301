/* From the lists of checks to the rows of the result and the dialect's rules. */
#include <stdio.h>
#include <string.h>

#include "readers/rdat/fits.h"
#include "readers/wham/checks.h"

size_t mas_wham_fate_of(const mas_auditor *audit, const mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    const char *item = mas_table_text(audit->table, claim->row->index[MAS_ITEM]);
    size_t fate = 0;
    while (fate < fit->sizes.regions + fit->sizes.fleets && strcmp(fit->fates[fate], item) != 0) {
        fate++;
    }
    return fate;
}

bool mas_wham_covers(const wham_fit *fit, const mas_claim *claim, size_t fleet)
{
    return claim->named & MAS_BY_FLEET
               ? fleet == claim->at.fleet
               : !(claim->named & MAS_BY_AREA) || fit->gears[fleet].region == claim->at.area;
}

/* Names the axes of a cell, but not those of a total. False for a fish that is dead already. */
static bool name_axes(const wham_fit *fit, const char *layout, wham_place *place)
{
    const wham_sizes *sizes = &fit->sizes;
    const mas_cell at = place->at;
    for (const char *letter = layout; *letter != '\0'; letter++) {
        bool is_total = (*letter == 'P' && at.population == sizes->stocks) ||
                        (strchr("FG", *letter) != NULL && at.fleet >= sizes->fleets);
        if (strchr("dS", *letter) != NULL) {
            place->item = fit->fates[at.fleet];
        } else if (!is_total) {
            place->axes |= 1U << mas_wham_axis(*letter);
        } else if (*letter == 'G' && at.fleet < sizes->fleets + sizes->regions) {
            place->at.area = at.fleet - sizes->fleets;
            place->axes |= MAS_BY_AREA;
        }
    }
    return at.area < sizes->regions;
}

static void add_rows(const wham_fit *fit, mas_program_rows *rows, const wham_check *check,
                     const wham_array *array)
{
    size_t indices[MAS_RDAT_MOST_RANK] = {0};
    do {
        mas_cell at = mas_wham_cell(&fit->sizes, array->layout, indices, (mas_cell){0});
        size_t position = mas_wham_position(array, at, 0);
        wham_place place = {at, .item = check->form & WHAM_REPEATED ? check->element : NULL};

        if (name_axes(fit, array->layout, &place) && mas_rdat_has(array->value, position) &&
            (check->place == NULL || check->place(fit, &place))) {
            double value = mas_rdat_take(array->value, position, MAS_RDAT_CHECKED);
            mas_program_row(rows, check->quantity, place.axes, place.at, place.item,
                            check->form & WHAM_LOGGED ? exp(value) : value,
                            array->value->lines[position]);
        }
    } while (mas_wham_next(&fit->sizes, array->layout, indices));
}

static const char *without_years(const char *layout, char *buffer)
{
    size_t length = 0;
    for (const char *letter = layout; letter != NULL && *letter != '\0'; letter++) {
        buffer[length] = *letter;
        length += *letter != 'y';
    }
    buffer[length] = '\0';
    return layout == NULL ? NULL : buffer;
}

static void add_element(const wham_fit *fit, mas_program_rows *rows, const wham_check *check,
                        bool is_static)
{
    char path[MAS_PLACE_SIZE];
    char letters[2][MAS_RDAT_MOST_RANK + 1];
    snprintf(path, sizeof path, "%s%s%s", strchr(check->element, '$') == NULL ? "rep$" : "",
             check->element, is_static ? "_static" : "");
    const char *layout = is_static ? without_years(check->layout, letters[0]) : check->layout;
    const char *old = is_static ? without_years(check->old_layout, letters[1]) : check->old_layout;
    const char *own = fit->is_old ? old : layout;
    if (own == NULL || (strchr(own, 'j') != NULL && fit->sizes.years == fit->sizes.history)) {
        return;
    }
    wham_array array = mas_wham_optional(fit, path, layout, old);
    if (array.value != NULL) {
        add_rows(fit, rows, check, &array);
    } else if (mas_wham_find(fit, path) != NULL) {
        mas_leave_out(fit->file->reading, "%s, whose dimensions are not those that masref knows",
                      path);
    }
}

const mas_row_rule *mas_wham_rows(const wham_fit *fit)
{
    static const wham_check *const lists[] = {mas_wham_dynamics_checks, mas_wham_schedule_checks,
                                              mas_wham_likelihood_checks, mas_wham_point_checks,
                                              NULL};
    mas_reading *reading = fit->file->reading;
    size_t count = 0;
    for (const wham_check *const *list = lists; *list != NULL; list++) {
        for (const wham_check *check = *list; check->element != NULL; check++) {
            count++;
        }
    }
    mas_row_rule *rules = mas_pool_take(&reading->pool, count + 1, sizeof *rules);
    mas_row_rule *rule = rules;
    mas_program_rows rows;
    mas_program_rows_open(&rows, reading->model, &reading->table, 0);
    for (const wham_check *const *list = lists; *list != NULL && rules != NULL; list++) {
        for (const wham_check *check = *list; check->element != NULL; check++) {
            add_element(fit, &rows, check, false);
            if (check->form & WHAM_STATIC) {
                add_element(fit, &rows, check, true);
            }
            if (check->wanted != NULL) {
                *rule++ = (mas_row_rule){{check->quantity, (1U << MAS_ITEM) - 1, MAS_NOT_SUMMED,
                                          .unit = "", .meaning = check->formula},
                                         check->check,
                                         check->formula,
                                         check->wanted};
            }
        }
    }
    mas_rdat_close_rows(fit->file, &rows);
    return fit->file->status == MAS_OK ? rules : NULL;
}
