/* Reading a table's quantities and labels as the names that they stand for. */
#ifndef MASORACLE_NAMES_H
#define MASORACLE_NAMES_H

#include "masref/case.h"
#include "masref/ensemble.h"
#include "masref/table.h"

/* Where names are known from, beside masref's own quantities and items. Each may be NULL. */
typedef struct {
    const mas_case *model;
    const mas_table *other;
    const mas_ensemble *models;
} mas_known_names;

/* A name that is not known, but differs from a known one only in letter case, becomes that one, and
 * SSB becomes spawning_biomass. If one does, `*table` is pointed at `copy`, which starts empty and
 * which the caller frees whatever the status. A misspelling is MAS_BAD_INPUT, and so are two rows
 * that become one with different values. `source` names the table in messages. */
mas_status mas_settle_names(const mas_table **table, const char *source, mas_known_names known,
                            mas_table *copy, mas_messages *messages);

#endif
