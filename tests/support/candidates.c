#include "candidates.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/quantities.h"

rounding_rule draw_rounding(gsl_rng *generator)
{
    unsigned long kind = gsl_rng_uniform_int(generator, 7);
    return kind < 4   ? (rounding_rule){BY_DIGITS,
                                        2 + (int)gsl_rng_uniform_int(generator, kind < 2 ? 6 : 16)}
           : kind < 6 ? (rounding_rule){BY_DECIMALS, (int)gsl_rng_uniform_int(generator, 9)}
                      : (rounding_rule){AS_FLOAT32, 0};
}

double round_by(rounding_rule rule, double value)
{
    char text[400];
    snprintf(text, sizeof text, rule.kind == BY_DIGITS ? "%.*g" : "%.*f", rule.count, value);
    return rule.kind == AS_FLOAT32 ? (float)value : strtod(text, NULL);
}

double most_rounding(rounding_rule rule, double value)
{
    if (rule.kind == AS_FLOAT32) {
        return fabs(value) * FLT_EPSILON / 2.0;
    }
    return 0.5 *
           pow(10.0, (rule.kind == BY_DIGITS ? floor(log10(fabs(value))) + 1.0 : 0.0) - rule.count);
}

void add_quantity(const mas_table *from, const char *quantity, unsigned summed_over,
                  rounding_rule rule, mas_table *to)
{
    size_t start = to->count;
    summed_over = mas_quantity_find(quantity)->aggregation == MAS_SUMMED ? summed_over : 0;
    for (const mas_row *row = from->rows; row < from->rows + from->count; row++) {
        if (strcmp(mas_table_text(from, row->quantity), quantity) != 0) {
            continue;
        }
        /* As R's write.csv would write it: the digits of the text say nothing. */
        mas_row copy = {mas_table_label(to, quantity), .digits = 15, .value = row->value};
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            copy.index[axis] = summed_over & (1U << axis)
                                   ? MAS_BLANK
                                   : mas_table_label(to, mas_table_text(from, row->index[axis]));
        }
        size_t same = summed_over == 0 ? to->count : start;
        while (same < to->count &&
               memcmp(to->rows[same].index, copy.index, sizeof copy.index) != 0) {
            same++;
        }
        if (same < to->count) {
            to->rows[same].value += copy.value;
        } else {
            mas_table_append(to, &copy);
        }
    }
    for (size_t i = start; i < to->count; i++) {
        to->rows[i].value = round_by(rule, to->rows[i].value);
    }
}

size_t list_quantities(const mas_table *table, const char **names, size_t most)
{
    size_t count = 0;
    for (size_t position = 0; position < mas_quantity_count() && count < most; position++) {
        mas_label label = MAS_BLANK;
        names[count] = mas_quantity_at(position)->name;
        bool present = false;
        for (size_t i = 0,
                    end = mas_table_find_label(table, names[count], &label) ? table->count : 0;
             i < end && !present; i++) {
            present = table->rows[i].quantity == label;
        }
        count += present;
    }
    return count;
}
