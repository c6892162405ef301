#include "verdict/names.h"

#include <stdio.h>
#include <string.h>

#include "masref/table_files.h"
#include "verdict/spelling.h"
#include "verdict/vocabulary.h"

/* Past this many pairs of names, one that is not known stays as it is, and so is not checked. */
static const size_t most_pairs = 10000000;

typedef struct {
    const mas_table *table;
    mas_vocabulary known;
    const char **meant[MAS_ROLES]; /* by label; NULL until it is met */
    bool changed;
    size_t pairs;
    mas_pool pool;
} reading;

/* What a name stands for, or else what it was probably meant to be. */
typedef struct {
    const char *name;
    bool misspelt;
} match;

static bool is_known(const reading *work, int role, const char *name)
{
    mas_label label = MAS_BLANK;
    return mas_table_find_label(&work->known.names[role], name, &label);
}

static match match_whole(reading *work, int role, const char *name)
{
    const mas_table *known = &work->known.names[role];
    size_t count = mas_table_label_count(known);
    double number = 0.0;
    if (is_known(work, role, name) || mas_parse_number(name, &number, NULL) ||
        work->pairs > most_pairs) {
        return (match){name, false};
    }
    if (role == MAS_ROLE_QUANTITY && mas_same_word(name, "ssb")) {
        return (match){"spawning_biomass", false};
    }
    work->pairs += count;
    for (mas_label label = 1; label < count; label++) {
        if (mas_same_word(name, mas_table_text(known, label))) {
            return (match){mas_table_text(known, label), false};
        }
    }
    if (role == MAS_ITEM && *name == 'P' && mas_parse_number(name + 1, &number, NULL)) {
        char percentile[MAS_MESSAGE_SIZE];
        snprintf(percentile, sizeof percentile, "p%s", name + 1);
        const char *kept = mas_pool_text(&work->pool, percentile);
        return (match){kept != NULL ? kept : name, false};
    }
    for (mas_label label = 1; label < count; label++) {
        if (mas_is_misspelling(name, mas_table_text(known, label))) {
            return (match){mas_table_text(known, label), true};
        }
    }
    return (match){name, false};
}

/* An item can be two names, like "40 se", or a component and a length bin. */
static match match_name(reading *work, int role, const char *name)
{
    match whole = match_whole(work, role, name);
    const char *space = strrchr(name, ' ');
    if (role != MAS_ITEM || space == NULL || whole.name != name || is_known(work, role, name)) {
        return whole;
    }
    char text[MAS_MESSAGE_SIZE];
    char head[MAS_MESSAGE_SIZE / 2];
    if (strlen(name) >= sizeof head) {
        return whole;
    }
    snprintf(head, sizeof head, "%.*s", (int)(space - name), name);
    match first = match_whole(work, role, head);
    snprintf(text, sizeof text, "%s %s", first.name,
             mas_same_word(space + 1, "se") ? "se" : space + 1);
    const char *joined = mas_pool_text(&work->pool, text);
    return joined != NULL ? (match){joined, first.misspelt} : whole;
}

static mas_status match_names(reading *work, const char *source, mas_messages *messages)
{
    const mas_table *table = work->table;
    for (const mas_row *row = table->rows; row != NULL && row < table->rows + table->count; row++) {
        for (int role = 0; role < MAS_ROLES; role++) {
            mas_label label = mas_name_in(row, role);
            if (work->meant[role][label] != NULL) {
                continue;
            }
            const char *name = mas_table_text(table, label);
            match found = mas_is_spelt(role) ? match_name(work, role, name) : (match){name, false};
            if (found.misspelt) {
                mas_fail(messages, MAS_BAD_INPUT, "unknown %s \"%s\"; did you mean \"%s\"?",
                         role == MAS_ROLE_QUANTITY ? "quantity" : mas_axis_name((mas_axis)role),
                         name, found.name);
                mas_origin at = mas_row_origin(table, row->line, source);
                return row->line > 0 ? mas_fail_within(messages, MAS_BAD_INPUT, "%s: line %u",
                                                       at.file, at.line)
                                     : mas_fail_within(messages, MAS_BAD_INPUT, "%s", source);
            }
            work->meant[role][label] = found.name;
            work->changed = work->changed || strcmp(found.name, name) != 0;
        }
    }
    return MAS_OK;
}

/* Whether a table has a row of this sex, and unless that is NULL, of this quantity. */
static bool has_sex(const mas_table *table, const char *quantity, const char *sex)
{
    for (size_t i = 0; i < table->count; i++) {
        const mas_row *row = &table->rows[i];
        if (strcmp(mas_table_text(table, row->index[MAS_SEX]), sex) == 0 &&
            (quantity == NULL || mas_same_word(mas_table_text(table, row->quantity), quantity))) {
            return true;
        }
    }
    return false;
}

/* SSB without a sex is the females', unless it stands beside an SSB of males as their total. */
static const char *sex_of_ssb(const mas_table *table, mas_known_names known)
{
    if (has_sex(table, "ssb", "male")) {
        return "";
    }
    if (known.model != NULL) {
        return known.model->sex_count > 1 ? known.model->sexes[MAS_FEMALE] : "";
    }
    bool by_sex = known.other == NULL ? has_sex(table, NULL, "female")
                                      : has_sex(known.other, "spawning_biomass", "female");
    return by_sex ? "female" : "";
}

static void copy_renamed(reading *work, const char *ssb_sex, mas_table *copy)
{
    const mas_table *table = work->table;
    size_t labels = mas_table_label_count(table);
    mas_label *renamed = mas_pool_take(&work->pool, labels * MAS_ROLES, sizeof *renamed);
    for (size_t i = 0; i < table->count && renamed != NULL; i++) {
        mas_row row = table->rows[i];
        const char *quantity = mas_table_text(table, row.quantity);
        bool is_ssb = work->meant[MAS_ROLE_QUANTITY][row.quantity] != quantity &&
                      mas_same_word(quantity, "ssb");
        for (int role = 0; role < MAS_ROLES; role++) {
            mas_label *label = role == MAS_ROLE_QUANTITY ? &row.quantity : &row.index[role];
            mas_label *made = &renamed[(size_t)*label * MAS_ROLES + (size_t)role];
            *made = *made != MAS_BLANK ? *made : mas_table_label(copy, work->meant[role][*label]);
            *label = *made;
        }
        if (is_ssb && row.index[MAS_SEX] == MAS_BLANK) {
            row.index[MAS_SEX] = mas_table_label(copy, ssb_sex);
        }
        mas_table_append(copy, &row);
    }
    size_t part_count = 0;
    const mas_table_part *parts = mas_table_parts(table, &part_count);
    for (size_t i = 0; i < part_count; i++) {
        mas_table_add_part(copy, parts[i]);
    }
}

mas_status mas_settle_names(const mas_table **table, const char *source, mas_known_names known,
                            mas_table *copy, mas_messages *messages)
{
    reading work = {.table = *table};
    for (int role = 0; role < MAS_ROLES; role++) {
        work.meant[role] =
            mas_pool_take(&work.pool, mas_table_label_count(*table), sizeof(const char *));
    }
    mas_status status = !work.pool.failed && mas_vocabulary_fill(&work.known, known)
                            ? match_names(&work, source, messages)
                            : mas_out_of_memory(messages);
    if (status == MAS_OK && work.changed) {
        copy_renamed(&work, sex_of_ssb(*table, known), copy);
        status = mas_table_status(copy, messages);
        status = status == MAS_OK ? mas_check_repeats(copy, true, source, messages) : status;
        *table = copy;
    }
    status = status == MAS_OK && work.pool.failed ? mas_out_of_memory(messages) : status;
    mas_vocabulary_free(&work.known);
    mas_pool_free(&work.pool);
    return status;
}
