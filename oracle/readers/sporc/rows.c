/* What SPoRC computed, as rows. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "readers/sporc/sporc.h"

typedef struct {
    const sporc_fit *fit;
    mas_program_rows rows;
} writer;

static unsigned axes_of(const sporc_array *array)
{
    mas_cell length = array->length;
    unsigned axes = 0;
    for (mas_axis axis = MAS_AREA; axis <= MAS_YEAR; axis++) {
        axes |= *mas_cell_member(&length, axis) > 0 ? 1U << axis : 0;
    }
    return axes;
}

static void add_cell(writer *to, const char *quantity, unsigned axes, const sporc_array *array,
                     mas_cell at)
{
    char bin[MAS_PLACE_SIZE];
    snprintf(bin, sizeof bin, "bin %d", (int)at.season + 1);
    size_t position = mas_sporc_position(array, at);
    at.season = 0;
    if (array->value != NULL && position < array->value->count) {
        /* NA is a result too, and a wrong one. */
        mas_program_row(&to->rows, quantity, axes, at, array->length.season > 0 ? bin : NULL,
                        mas_rdat_take(array->value, position, MAS_RDAT_CHECKED),
                        array->value->lines[position]);
    }
}

static void add_array(writer *to, const char *quantity, unsigned further_axes, sporc_array array)
{
    mas_cell at = {.fleet = array.first_fleet};
    do {
        add_cell(to, quantity, axes_of(&array) | further_axes, &array, at);
    } while (mas_sporc_next(&array, &at));
}

/* A term that is 0 for want of data says nothing, and is only a part of the total. */
static void add_terms(writer *to, const char *quantity, sporc_array terms)
{
    mas_cell at = {.fleet = terms.first_fleet};
    do {
        if (mas_sporc_at(&terms, at) != 0.0) {
            add_cell(to, quantity, axes_of(&terms), &terms, at);
        }
    } while (mas_sporc_next(&terms, &at));
}

/* The first year's older ages are input, unless the fit has the parameters that they come from. */
static void add_numbers(writer *to)
{
    const sporc_fit *fit = to->fit;
    const unsigned by_cell = MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE;
    mas_cell at = {0};
    do {
        if (at.year == fit->years) {
            add_cell(to, "final_numbers", by_cell, &fit->numbers, at);
        } else if (at.year > 0 || at.age == 0 || !fit->is_simulation) {
            add_cell(to, "numbers", by_cell | MAS_BY_YEAR, &fit->numbers, at);
        } else {
            mas_rdat_take(fit->numbers.value, mas_sporc_position(&fit->numbers, at),
                          MAS_RDAT_INPUT);
        }
    } while (mas_sporc_next(&fit->numbers, &at));
}

static void add_gears(writer *to, const sporc_gears *gears, bool fishing)
{
    const sporc_array *index = &gears->index.predicted;
    add_array(to, fishing ? "catch_numbers" : "numbers_in_survey", 0, gears->at_age);
    add_array(to, "numbers_at_length", 0, gears->at_length);
    mas_cell at = {.fleet = index->first_fleet};
    do {
        double type = mas_sporc_or(&gears->index_type, at, SPORC_NUMBERS);
        if (type == SPORC_NUMBERS || type == SPORC_BIOMASS) {
            add_cell(to,
                     fishing ? "fishery_index"
                             : (type == SPORC_BIOMASS ? "survey_biomass" : "survey_numbers"),
                     axes_of(index), index, at);
        }
    } while (mas_sporc_next(index, &at));
    add_terms(to, "index_likelihood", gears->index.terms);
    add_terms(to, "age_likelihood", gears->ages.terms);
    add_terms(to, "length_likelihood", gears->lengths.terms);
}

static void add_rest_of_fit(writer *to)
{
    const sporc_fit *fit = to->fit;
    add_array(to, "fishing_mortality", 0, fit->f);
    add_array(to, "fleet_f_at_age", 0, mas_sporc_find(fit, "rep$FAA", "ryasf"));
    add_array(to, "recruits", 0, fit->recruitment.reported);
    add_array(to, "spawning_biomass", MAS_BY_SEX, mas_sporc_find(fit, "rep$Aggregated_SSB", "y"));
    add_array(to, "unfished_path", 0, mas_sporc_find(fit, "rep$Dynamic_SSB0", "ry"));
    add_array(to, "unfished_path", 0, mas_sporc_find(fit, "rep$Dynamic_Aggregated_SSB0", "y"));
    add_terms(to, "catch_likelihood", fit->catches.terms);
    add_terms(to, "f_penalty", mas_sporc_find(fit, "rep$Fmort_nLL", "ryf"));
    sporc_array terms = mas_sporc_find(fit, "rep$Rec_nLL", "rY");
    terms.length.year = terms.length.year < fit->years ? terms.length.year : fit->years;
    add_terms(to, "recruitment_penalty", terms);

    /* The first of these terms is the second age's. */
    terms = mas_sporc_find(fit, "rep$Init_Rec_nLL", "rA");
    mas_cell at = {0};
    do {
        if (at.age + 1 < fit->ages && mas_sporc_at(&terms, at) != 0.0) {
            mas_rdat_row(fit->file, &to->rows, "initial_penalty", MAS_BY_AREA | MAS_BY_AGE,
                         mas_at_age(at, at.age + 1), NULL, terms.value,
                         mas_sporc_position(&terms, at));
        }
    } while (mas_sporc_next(&terms, &at));
    add_terms(to, "m_prior", mas_sporc_find(fit, "rep$M_nLL", "X"));
    add_array(to, "joint_likelihood", 0, mas_sporc_find(fit, "rep$jnLL", "X"));
}

void mas_sporc_rows(sporc_fit *fit)
{
    mas_reading *reading = fit->file->reading;
    writer to = {.fit = fit};
    mas_program_rows_open(&to.rows, reading->model, &reading->table, 0);
    add_array(&to, "total_mortality", 0, fit->z);
    add_numbers(&to);
    add_array(&to, "spawning_biomass", MAS_BY_SEX, fit->spawning_biomass);
    add_array(&to, "biomass", 0, fit->biomass);
    add_array(&to, "catch_biomass", 0, fit->catches.predicted);
    add_gears(&to, &fit->fleets, true);
    add_gears(&to, &fit->surveys, false);
    if (fit->is_simulation) {
        mas_sporc_tag_rows(fit, &to.rows);
    } else {
        add_rest_of_fit(&to);
        fit->joint_likelihood = mas_sporc_weighted_total(fit);
    }
    mas_rdat_close_rows(fit->file, &to.rows);
}

size_t mas_sporc_item(const mas_auditor *audit, const mas_claim *claim)
{
    const char *item = mas_table_text(audit->table, claim->row->index[MAS_ITEM]);
    return strtoul(item + strcspn(item, " "), NULL, 10) - 1;
}
