#include "verdict/vocabulary.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/quantities.h"
#include "masref/text.h"

/* Adds the words that are given, with dots between them, as an item. Returns it. */
static const char *add_dotted(mas_vocabulary *vocabulary, const char *const *words, size_t count)
{
    char name[MAS_MESSAGE_SIZE] = "";
    for (size_t i = 0; i < count; i++) {
        size_t used = strlen(name);
        if (words[i] != NULL && *words[i] != '\0') {
            snprintf(name + used, sizeof name - used, "%s%s", used > 0 ? "." : "", words[i]);
        }
    }
    mas_table *items = &vocabulary->names[MAS_ITEM];
    return mas_table_text(items, mas_table_label(items, name));
}

static void add_part(mas_vocabulary *vocabulary, const char *kind, const char *owner)
{
    const char *name = add_dotted(vocabulary, (const char *[]){kind, owner}, 2);
    mas_table_add(&vocabulary->parts, kind, (mas_key){.item = name}, 0.0);
}

/* As docs/objective.md names them. A component without a name has its position for one. */
static void add_parts_of_objective(mas_vocabulary *vocabulary, const mas_case *model)
{
    for (size_t i = 0; i < model->observations.component_count; i++) {
        const mas_component *part = &model->observations.components[i];
        const char *own = add_dotted(vocabulary, &part->name, 1);
        const char *dotted = add_dotted(
            vocabulary, (const char *[]){part->quantity, part->fleet, part->population, part->area},
            4);
        char position[MAS_NUMBER_SIZE];
        bool unnamed = strcmp(own, mas_format_number((double)i + 1.0, position)) == 0;
        mas_table_add(&vocabulary->parts, part->quantity, (mas_key){.item = unnamed ? dotted : own},
                      0.0);
    }
    for (size_t i = 0; i < model->population_count; i++) {
        add_part(vocabulary, "recruitment_deviations", model->populations[i].name);
        add_part(vocabulary, "initial_deviations", model->populations[i].name);
        add_part(vocabulary, "survival_deviations", model->populations[i].name);
    }
    for (size_t i = 0; i < model->prior_count; i++) {
        add_part(vocabulary, "priors", model->priors[i].name);
    }
    for (size_t i = 0; i < model->penalty_count; i++) {
        add_part(vocabulary, "penalties", model->penalties[i].name);
    }
}

static void add_case(mas_vocabulary *vocabulary, const mas_case *model)
{
    for (mas_axis axis = 0; axis < MAS_AGE; axis++) {
        for (size_t position = 0; position < mas_axis_length(model, axis); position++) {
            char buffer[MAS_LABEL_SIZE];
            mas_table_label(&vocabulary->names[axis],
                            mas_axis_label(model, axis, position, buffer));
        }
    }
    add_parts_of_objective(vocabulary, model);
}

static bool add_table(mas_vocabulary *vocabulary, const mas_table *table)
{
    unsigned *roles = calloc(mas_table_label_count(table), sizeof *roles);
    bool whole = roles != NULL;
    for (size_t i = 0; i < table->count && whole; i++) {
        for (int role = 0; role < MAS_ROLES; role++) {
            mas_label label = mas_name_in(&table->rows[i], role);
            if (mas_is_spelt(role) && !(roles[label] & (1U << role))) {
                roles[label] |= 1U << role;
                mas_table_label(&vocabulary->names[role], mas_table_text(table, label));
            }
        }
    }
    free(roles);
    return whole;
}

/* A part's name starts with what it is of, unless its component has a name of its own. */
static void add_parts_of_table(mas_vocabulary *vocabulary, const mas_table *table)
{
    mas_label objective = MAS_BLANK;
    bool has_parts = mas_table_find_label(table, "objective", &objective);
    for (size_t i = 0; i < table->count && has_parts; i++) {
        if (table->rows[i].quantity == objective && table->rows[i].index[MAS_ITEM] != MAS_BLANK) {
            const char *item = mas_table_text(table, table->rows[i].index[MAS_ITEM]);
            char kind[MAS_MESSAGE_SIZE];
            snprintf(kind, sizeof kind, "%.*s", (int)strcspn(item, "."), item);
            mas_table_add(&vocabulary->parts, kind, (mas_key){.item = item}, 0.0);
        }
    }
}

bool mas_vocabulary_fill(mas_vocabulary *vocabulary, mas_known_names known)
{
    static const char *const items[] = {"se", "mean", "sd", "history"};
    for (size_t i = 0; i < mas_quantity_count(); i++) {
        mas_table_label(&vocabulary->names[MAS_ROLE_QUANTITY], mas_quantity_at(i)->name);
    }
    for (size_t i = 0; i < sizeof items / sizeof *items; i++) {
        mas_table_label(&vocabulary->names[MAS_ITEM], items[i]);
    }
    if (known.model != NULL) {
        add_case(vocabulary, known.model);
    } else if (known.other != NULL) {
        add_parts_of_table(vocabulary, known.other);
    }
    for (size_t i = 0; known.models != NULL && i < known.models->count; i++) {
        mas_table_label(&vocabulary->names[MAS_ITEM], known.models->names[i]);
    }
    bool whole = known.other == NULL || add_table(vocabulary, known.other);
    for (int role = 0; role < MAS_ROLES; role++) {
        whole = whole && !vocabulary->names[role].failed;
    }
    return whole && !vocabulary->parts.failed;
}

void mas_vocabulary_free(mas_vocabulary *vocabulary)
{
    for (int role = 0; role < MAS_ROLES; role++) {
        mas_table_free(&vocabulary->names[role]);
    }
    mas_table_free(&vocabulary->parts);
}
