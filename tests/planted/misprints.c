#include "planted/misprints.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/quantities.h"
#include "support.h"

void keep_only(mas_table *table, const char *quantity)
{
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        table->rows[kept] = table->rows[i];
        kept += strcmp(mas_table_text(table, table->rows[i].quantity), quantity) == 0;
    }
    table->count = kept;
}

/* The first label and that at another position, if there is one. */
static void swap(const mas_case *model, mas_table *table, mas_axis axis, size_t position)
{
    char buffer[MAS_LABEL_SIZE];
    mas_label one = mas_table_label(table, mas_axis_label(model, axis, 0, buffer));
    mas_label other = mas_table_label(
        table, mas_axis_label(model, axis, position % mas_axis_length(model, axis), buffer));
    for (size_t i = 0; i < table->count; i++) {
        mas_label *label = &table->rows[i].index[axis];
        *label = *label == one ? other : (*label == other ? one : *label);
    }
}

void swap_populations(const mas_case *model, mas_table *table)
{
    swap(model, table, MAS_POPULATION, 1);
}

void swap_areas(const mas_case *model, mas_table *table)
{
    swap(model, table, MAS_AREA, 1);
}

void rotate_areas(const mas_case *model, mas_table *table)
{
    for (size_t area = 1; area < model->area_count; area++) {
        swap(model, table, MAS_AREA, area);
    }
}

void swap_fleets(const mas_case *model, mas_table *table)
{
    if (model->fleet_count > 1) {
        swap(model, table, MAS_FLEET, 1);
    }
}

void swap_sexes(const mas_case *model, mas_table *table)
{
    swap(model, table, MAS_SEX, 1);
}

void swap_sexes_of_spawners(const mas_case *model, mas_table *table)
{
    mas_label spawners = mas_table_label(table, "spawning_biomass");
    mas_label first = mas_table_label(table, model->sexes[0]);
    mas_label last = mas_table_label(table, model->sexes[model->sex_count - 1]);
    for (mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (row->quantity == spawners) {
            row->index[MAS_SEX] = row->index[MAS_SEX] == first ? last : first;
        }
    }
}

static void shift(mas_table *table, mas_axis axis, long by)
{
    for (size_t i = 0; i < table->count; i++) {
        char text[32];
        mas_label *label = &table->rows[i].index[axis];
        snprintf(text, sizeof text, "%ld", strtol(mas_table_text(table, *label), NULL, 10) + by);
        *label = *label == MAS_BLANK ? MAS_BLANK : mas_table_label(table, text);
    }
}

void shift_ages(const mas_case *model, mas_table *table)
{
    shift(table, MAS_AGE, model->ages.first == 0 ? 1 : -1);
}

void shift_years(const mas_case *model, mas_table *table)
{
    shift(table, MAS_YEAR, model->age_count % 2 == 0 ? 1 : -1);
}

void in_thousands(const mas_case *model, mas_table *table)
{
    (void)model;
    for (size_t i = 0; i < table->count; i++) {
        const char *unit = mas_quantity_find(mas_table_text(table, table->rows[i].quantity))->unit;
        bool scaled = strcmp(unit, "numbers") == 0 || strcmp(unit, "biomass") == 0 ||
                      strcmp(unit, "eggs") == 0;
        table->rows[i].value /= scaled ? 1000.0 : 1.0;
    }
}

/* Adds a quantity's totals by year, with the last position on an axis and the others weighted, plus
 * a constant. */
static void add_totals(const mas_case *model, mas_table *table, const char *quantity, mas_axis axis,
                       double others, double last, double constant)
{
    char buffers[2][MAS_LABEL_SIZE];
    size_t count = axis == MAS_FLEET ? model->fleet_count : model->sex_count;
    mas_label name = mas_table_label(table, quantity);
    mas_label final = mas_table_label(table, mas_axis_label(model, axis, count - 1, buffers[0]));
    for (size_t year = 0, rows = table->count; year < model->year_count && count > 1; year++) {
        mas_row total = {name, .value = constant};
        total.index[MAS_YEAR] =
            mas_table_label(table, mas_axis_label(model, MAS_YEAR, year, buffers[1]));
        for (const mas_row *row = table->rows; row < table->rows + rows; row++) {
            if (row->quantity == name && row->index[MAS_YEAR] == total.index[MAS_YEAR]) {
                total.value += row->value * (row->index[axis] == final ? last : others);
            }
        }
        mas_table_append(table, &total);
    }
}

void males_in_thousands(const mas_case *model, mas_table *table)
{
    add_totals(model, table, "recruits", MAS_SEX, 1.0, 1e-3, 0.0);
}

void last_fleet(const mas_case *model, mas_table *table)
{
    add_totals(model, table, "catch_biomass", MAS_FLEET, 0.0, 1.0, 0.0);
}

void empty_totals(const mas_case *model, mas_table *table)
{
    add_totals(model, table, "numbers", MAS_SEX, 0.0, 0.0, 0.0);
}

void padded_totals(const mas_case *model, mas_table *table)
{
    add_totals(model, table, "catch_biomass", MAS_SEX, 1.0, 1.0, 5000.0);
}

void diagonal_cells(const mas_case *model, mas_table *table)
{
    (void)model;
    keep_only(table, "surface_spawning_biomass");
    for (size_t i = table->count; i-- > 0;) {
        mas_key key = mas_row_key(table, &table->rows[i]);
        char *end = NULL;
        char item[64];
        double first = strtod(key.item, &end);
        double second = strtod(end, NULL);
        snprintf(item, sizeof item, "%g %g", second, second);
        key.item = item;
        table->rows[i].value =
            second > first ? 0.0 : table_value(table, "surface_spawning_biomass", key);
    }
}
