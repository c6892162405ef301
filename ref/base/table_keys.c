#include "base/table_keys.h"

#include <math.h>
#include <string.h>

#include "masref/table_files.h"

mas_status mas_find_key_columns(const mas_csv *csv, mas_key_columns *columns,
                                mas_messages *messages)
{
    static const char *const other_names[MAS_AXES] = {[MAS_FLEET] = "survey", [MAS_SEX] = "gender"};
    columns->quantity = mas_csv_column(csv, "quantity");
    for (int axis = 0; axis < MAS_AXES; axis++) {
        const char *name = mas_axis_name((mas_axis)axis);
        const int own = mas_csv_column(csv, name);
        const int other =
            other_names[axis] ? mas_csv_column(csv, other_names[axis]) : MAS_NO_COLUMN;
        if (own != MAS_NO_COLUMN && other != MAS_NO_COLUMN) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: \"%s\" and \"%s\" are the same index; keep one column",
                            csv->source, csv->line, name, other_names[axis]);
        }
        columns->index[axis] = own != MAS_NO_COLUMN ? own : other;
    }
    return MAS_OK;
}

/* "9+", "09" and "9.00" are all "9". What is not a whole number stays as it is. */
static const char *standard_count(const char *name, char buffer[MAS_NUMBER_SIZE])
{
    const size_t length = strlen(name);
    if (length >= MAS_NUMBER_SIZE || (strspn(name, "0123456789") == length && *name != '0')) {
        return name;
    }
    memcpy(buffer, name, length + 1);
    if (buffer[length - 1] == '+') {
        buffer[length - 1] = '\0';
    }
    char *comma = strchr(buffer, ',');
    if (comma && strlen(comma + 1) != 3) { /* 2,000 may be a year */
        *comma = '.';
    }
    double value = 0.0;
    if (!mas_parse_number(buffer, &value, NULL) || value != floor(value)) {
        return name;
    }
    return mas_format_number(value, buffer);
}

const char *mas_standard_label(mas_axis axis, const char *name, char buffer[MAS_NUMBER_SIZE])
{
    if (axis == MAS_AGE || axis == MAS_YEAR || axis == MAS_SEASON) {
        return standard_count(name, buffer);
    }
    return axis == MAS_SEX ? mas_standard_sex(name) : name;
}

mas_status mas_read_key(mas_csv *csv, const mas_key_columns *columns, mas_table *table,
                        mas_row *row, mas_messages *messages)
{
    row->line = (uint32_t)csv->line;
    row->quantity = mas_table_label(table, mas_csv_name(csv, columns->quantity));
    for (int axis = 0; axis < MAS_AXES; axis++) {
        char buffer[MAS_NUMBER_SIZE];
        const char *name = mas_csv_name(csv, columns->index[axis]);
        row->index[axis] =
            *name ? mas_table_label(table, mas_standard_label((mas_axis)axis, name, buffer))
                  : MAS_BLANK;
    }
    if (table->failed) {
        return mas_out_of_memory(messages);
    }
    if (row->quantity == MAS_BLANK) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: line %zu: quantity: expected a name in every row, found none",
                        csv->source, csv->line);
    }
    return MAS_OK;
}
