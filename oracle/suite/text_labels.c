#include "suite/text_labels.h"

#include "masref/case_io.h"
#include "masref/r_input.h"

static void restore_axis(const mas_case *model, const mas_case *numbered, mas_axis axis,
                         mas_table *results, mas_pool *pool)
{
    const size_t count = mas_table_label_count(results);
    mas_label *own = mas_pool_take(pool, count, sizeof *own); /* by the text's label */
    if (own == NULL) {
        return;
    }
    for (size_t position = 0; position < mas_axis_length(model, axis); position++) {
        char buffer[MAS_LABEL_SIZE];
        mas_label label = MAS_BLANK;
        if (mas_table_find_label(results, mas_axis_label(numbered, axis, position, buffer),
                                 &label) &&
            label < count) {
            own[label] = mas_table_label(results, mas_axis_label(model, axis, position, buffer));
        }
    }
    for (mas_row *row = results->rows; row < results->rows + results->count; row++) {
        row->index[axis] =
            own[row->index[axis]] != MAS_BLANK ? own[row->index[axis]] : row->index[axis];
    }
}

mas_status mas_restore_labels(const mas_case *model, mas_table *results, mas_messages *messages)
{
    mas_case *numbered = NULL;
    mas_pool pool = {0};
    mas_status status = mas_r_input_case(model, &numbered, messages);
    for (mas_axis axis = 0; axis < MAS_SEASON && status == MAS_OK; axis++) {
        restore_axis(model, numbered, axis, results, &pool);
        status = pool.failed ? mas_out_of_memory(messages) : mas_table_status(results, messages);
    }
    mas_pool_free(&pool);
    mas_case_free(numbered);
    return status;
}
