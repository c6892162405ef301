/* Ways to write a right result wrongly. */
#ifndef MASREF_TEST_MISPRINTS_H
#define MASREF_TEST_MISPRINTS_H

#include "masref/case.h"
#include "masref/table.h"

void keep_only(mas_table *table, const char *quantity);

void swap_populations(const mas_case *model, mas_table *table);
void swap_areas(const mas_case *model, mas_table *table);
void rotate_areas(const mas_case *model, mas_table *table);
void swap_sexes_of_spawners(const mas_case *model, mas_table *table);
void swap_fleets(const mas_case *model, mas_table *table);
void swap_sexes(const mas_case *model, mas_table *table);
void shift_ages(const mas_case *model, mas_table *table);
void shift_years(const mas_case *model, mas_table *table);
void in_thousands(const mas_case *model, mas_table *table);
void males_in_thousands(const mas_case *model, mas_table *table);
void last_fleet(const mas_case *model, mas_table *table);
void empty_totals(const mas_case *model, mas_table *table);
void padded_totals(const mas_case *model, mas_table *table);
void diagonal_cells(const mas_case *model, mas_table *table);

#endif
