#include "verdict/labels.h"

#include <stdlib.h>

mas_status mas_refuse_labels(const char *candidate, const char *theirs, mas_axis axis,
                             const char *expected, const char *ours, mas_messages *messages)
{
    return mas_fail(messages, MAS_BAD_INPUT,
                    "%s: none of its %s labels, such as \"%s\", is in %s; expected labels like "
                    "\"%s\", not positions or other names",
                    candidate, mas_axis_name(axis), theirs, expected, ours);
}

enum {
    IS_QUANTITY = 1 << MAS_AXES
};

/* A table, and by label the axes on which it is used. */
typedef struct {
    const mas_table *table;
    unsigned *uses;
} side;

static unsigned uses_of(side other, const mas_table *table, mas_label label)
{
    mas_label same = MAS_BLANK;
    return mas_table_find_label(other.table, mas_table_text(table, label), &same) ? other.uses[same]
                                                                                  : 0;
}

static void mark_shared_quantities(side own, side other)
{
    mas_label quantity = MAS_BLANK;
    bool shared = false;
    for (size_t i = 0; i < own.table->count; i++) {
        const mas_row *row = &own.table->rows[i];
        if (row->quantity != quantity) {
            quantity = row->quantity;
            shared = uses_of(other, own.table, quantity) & IS_QUANTITY;
        }
        for (mas_axis axis = 0; axis < MAS_ITEM && shared; axis++) {
            own.uses[row->index[axis]] |= 1U << axis;
        }
    }
}

/* The first label on an axis; NULL if it has none, or if the other side has one of them. */
static const char *foreign_label(side own, side other, mas_axis axis)
{
    const char *first = NULL;
    for (mas_label label = 1; label < mas_table_label_count(own.table); label++) {
        if (!(own.uses[label] & (1U << axis))) {
            continue;
        }
        if (uses_of(other, own.table, label) & (1U << axis)) {
            return NULL;
        }
        first = first == NULL ? mas_table_text(own.table, label) : first;
    }
    return first;
}

static side side_of(const mas_table *table)
{
    side made = {table, calloc(mas_table_label_count(table) + 1, sizeof *made.uses)};
    for (size_t i = 0; i < table->count && made.uses != NULL; i++) {
        made.uses[table->rows[i].quantity] = IS_QUANTITY;
    }
    return made;
}

mas_status mas_check_labels(const mas_table *candidate, const char *candidate_name,
                            const mas_table *expected, const char *expected_name,
                            mas_messages *messages)
{
    side got = side_of(candidate);
    side wanted = side_of(expected);
    bool whole = got.uses != NULL && wanted.uses != NULL;
    mas_status status = whole ? MAS_OK : mas_out_of_memory(messages);
    if (whole) {
        mark_shared_quantities(got, wanted);
        mark_shared_quantities(wanted, got);
    }
    for (mas_axis axis = 0; whole && axis < MAS_ITEM && status == MAS_OK; axis++) {
        const char *theirs = foreign_label(got, wanted, axis);
        const char *ours = foreign_label(wanted, got, axis);
        if (theirs != NULL && ours != NULL) {
            status = mas_refuse_labels(candidate_name, theirs, axis, expected_name, ours, messages);
        }
    }
    free(got.uses);
    free(wanted.uses);
    return status;
}
