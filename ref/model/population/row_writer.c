/* Rows of a result table, from positions in a case. */
#include "masref/results.h"

void mas_row_writer_open(mas_row_writer *writer, const mas_case *model, mas_table *table)
{
    *writer = (mas_row_writer){.table = table};
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        size_t length = mas_axis_length(model, axis);
        mas_label *labels = mas_pool_take(&writer->pool, length, sizeof *labels);
        bool blank = axis == MAS_SEASON && length == 1;
        for (size_t position = 0; position < length && labels != NULL && !blank; position++) {
            char buffer[MAS_LABEL_SIZE];
            labels[position] =
                mas_table_label(table, mas_axis_label(model, axis, position, buffer));
        }
        writer->labels[axis] = labels;
    }
}

void mas_row_write(mas_row_writer *writer, mas_label quantity, unsigned axes, mas_cell at,
                   mas_label item, double value)
{
    if (writer->pool.failed) {
        return;
    }
    mas_row row = {.quantity = quantity, .index[MAS_ITEM] = item, .value = value};
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (axes & (1U << axis)) {
            row.index[axis] = writer->labels[axis][*mas_cell_member(&at, axis)];
        }
    }
    mas_table_append(writer->table, &row);
}

mas_status mas_row_writer_close(mas_row_writer *writer, mas_messages *messages)
{
    bool failed = writer->pool.failed || writer->table->failed;
    mas_pool_free(&writer->pool);
    return failed ? mas_out_of_memory(messages) : MAS_OK;
}
