#include "masreports/fit_summary.h"

#include <math.h>
#include <string.h>

static bool is(const mas_table *table, const mas_row *row, const char *quantity)
{
    return strcmp(mas_table_text(table, row->quantity), quantity) == 0;
}

/* A line for each item of the first quantity, and a column for each quantity that has items. */
static void print_items(const mas_table *table, const char *heading, const char *const *quantities,
                        FILE *stream)
{
    const mas_row *end = table->rows + table->count;
    int width = (int)strlen(heading);
    unsigned present = 0;
    for (const mas_row *row = table->rows; row < end; row++) {
        for (size_t i = 0; quantities[i] != NULL && row->index[MAS_ITEM] != MAS_BLANK; i++) {
            if (is(table, row, quantities[i])) {
                present |= 1U << i;
                width =
                    (int)fmax(width, (double)strlen(mas_table_text(table, row->index[MAS_ITEM])));
            }
        }
    }
    fprintf(stream, "  %-*s", width, heading);
    for (size_t i = 0; quantities[i] != NULL; i++) {
        if (present & (1U << i)) {
            fprintf(stream, " %14s", quantities[i]);
        }
    }
    for (const mas_row *line = table->rows; line < end; line++) {
        if (line->index[MAS_ITEM] == MAS_BLANK || !is(table, line, quantities[0])) {
            continue;
        }
        fprintf(stream, "\n  %-*s", width, mas_table_text(table, line->index[MAS_ITEM]));
        for (size_t i = 0; quantities[i] != NULL; i++) {
            const mas_row *row = table->rows;
            while (row < end && !(row->index[MAS_ITEM] == line->index[MAS_ITEM] &&
                                  is(table, row, quantities[i]))) {
                row++;
            }
            if (row < end) {
                fprintf(stream, " %14.8g", row->value);
            } else if (present & (1U << i)) {
                fprintf(stream, " %14s", "-");
            }
        }
    }
    fputc('\n', stream);
}

void mas_print_objective(const mas_table *table, FILE *stream)
{
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (row->index[MAS_ITEM] == MAS_BLANK && is(table, row, "objective")) {
            fprintf(stream, "\nObjective: %.15g\n", row->value);
        }
    }
    print_items(table, "part",
                (const char *const[]){"objective", "residual_rmse", "francis_weight", NULL},
                stream);
}

void mas_print_ensemble(const mas_table *table, FILE *stream)
{
    size_t indexed = 0;
    print_items(table, "model",
                (const char *const[]){"model_weight", "aic", "aicc", "bic", "dic", "waic", NULL},
                stream);
    fputc('\n', stream);
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (memcmp(row->index, (mas_label[MAS_AXES]){0}, sizeof row->index) == 0) {
            fprintf(stream, "  %-26s %.10g\n", mas_table_text(table, row->quantity), row->value);
        } else {
            indexed += row->index[MAS_ITEM] == MAS_BLANK;
        }
    }
    if (indexed > 0) {
        fprintf(stream, "%zu values with indices were averaged; -o writes them\n", indexed);
    }
}
