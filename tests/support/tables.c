#include "support.h"

#include <string.h>

static bool row_has_key(const mas_table *table, const mas_row *row, const char *const key[MAS_AXES],
                        bool blank_is_any)
{
    for (int axis = 0; axis < MAS_AXES; axis++) {
        const char *wanted = key[axis] == NULL ? "" : key[axis];
        if (wanted[0] == '\0' && blank_is_any) {
            continue;
        }
        if (strcmp(mas_table_text(table, row->index[axis]), wanted) != 0) {
            return false;
        }
    }
    return true;
}

static double sum_rows(const mas_table *table, const char *quantity, mas_key key, bool blank_is_any)
{
    const char *const labels[MAS_AXES] = {key.population, key.area, key.fleet,  key.sex,
                                          key.age,        key.year, key.season, key.item};
    size_t found = 0;
    double sum = 0.0;
    for (size_t i = 0; i < table->count; i++) {
        const mas_row *row = &table->rows[i];
        if (strcmp(mas_table_text(table, row->quantity), quantity) == 0 &&
            row_has_key(table, row, labels, blank_is_any)) {
            sum += row->value;
            found++;
        }
    }
    if (found == 0 || (found > 1 && !blank_is_any)) {
        print_error("%zu rows are %s", found, quantity);
        for (int axis = 0; axis < MAS_AXES; axis++) {
            print_error(",%s", labels[axis] == NULL ? "" : labels[axis]);
        }
        print_error("\n");
        fail();
    }
    return sum;
}

double table_value(const mas_table *table, const char *quantity, mas_key key)
{
    return sum_rows(table, quantity, key, false);
}

double table_sum(const mas_table *table, const char *quantity, mas_key key)
{
    return sum_rows(table, quantity, key, true);
}
