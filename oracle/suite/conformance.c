#include "masoracle/conformance.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "masoracle/verdict.h"
#include "masref/files.h"
#include "masref/json.h"

enum {
    MOST_ROWS = 10000
};

const char *mas_marking_name(mas_marking marking)
{
    static const char *const names[MAS_MARKINGS] = {
        "-", "pass", "fail", "error", "unsupported", "accepted", "not checked", "in part"};
    return names[marking];
}

static const char *text_at(const cJSON *object, const char *key)
{
    return cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(object, key));
}

static bool counts_some(const cJSON *object, const char *key)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(object, key)) > 0.0;
}

static const cJSON *first_of(const cJSON *object, const char *key)
{
    const cJSON *list = cJSON_GetObjectItemCaseSensitive(object, key);
    return cJSON_IsArray(list) ? list->child : NULL;
}

/* Adds the row if it is new. NULL if it has no name, or there is no room. */
static mas_conformance_cell *cell_of(mas_conformance *table, const char *name, size_t column)
{
    mas_conformance_row **link = &table->rows;
    while (name != NULL && *link != NULL && strcmp((*link)->name, name) != 0) {
        link = &(*link)->next;
    }
    if (name != NULL && *link == NULL && table->row_count++ < MOST_ROWS) {
        mas_conformance_row row = {
            .name = mas_pool_text(&table->pool, name),
            .cells = mas_pool_take(&table->pool, table->column_count, sizeof *row.cells)};
        *link = mas_pool_take(&table->pool, 1, sizeof row);
        if (*link != NULL) {
            **link = row;
        }
    }
    return name == NULL || *link == NULL || table->pool.failed ? NULL : &(*link)->cells[column];
}

/* Of two markings for one row, the more serious stays. */
static bool mark(mas_conformance *table, const char *name, size_t column, mas_marking marking,
                 const char *why)
{
    static const int seriousness[MAS_MARKINGS] = {
        [MAS_MARKED_UNCHECKED] = 1, [MAS_MARKED_UNSUPPORTED] = 1, [MAS_MARKED_PASS] = 2,
        [MAS_MARKED_IN_PART] = 2,   [MAS_MARKED_ACCEPTED] = 3,    [MAS_MARKED_FAIL] = 4,
        [MAS_MARKED_ERROR] = 4};
    mas_conformance_cell *cell = cell_of(table, name, column);
    if (cell != NULL && seriousness[marking] > seriousness[cell->marking]) {
        *cell =
            (mas_conformance_cell){marking, why != NULL ? mas_pool_text(&table->pool, why) : NULL};
    }
    return cell != NULL;
}

static bool read_cases(const cJSON *document, size_t column, mas_conformance *table)
{
    bool sound = true;
    for (const cJSON *item = first_of(document, "cases"); item && sound; item = item->next) {
        const char *verdict = text_at(item, "verdict");
        mas_marking marking = MAS_MARKED_UNSUPPORTED;
        while (marking != MAS_MARKED_ABSENT &&
               (verdict == NULL || strcmp(verdict, mas_marking_name(marking)) != 0)) {
            marking--;
        }
        const bool in_part = counts_some(item, "left_out") || counts_some(item, "rows_not_checked");
        marking = marking == MAS_MARKED_PASS && in_part ? MAS_MARKED_IN_PART : marking;
        table->columns[column].in_part = table->columns[column].in_part || in_part;
        sound = marking != MAS_MARKED_ABSENT &&
                mark(table, text_at(item, "name"), column, marking, text_at(item, "message"));
    }
    return sound;
}

static bool has_failures(const cJSON *item)
{
    return cJSON_GetNumberValue(cJSON_GetObjectItemCaseSensitive(item, "failed")) != 0.0;
}

/* Values that differ with no finding of their own follow from another check's finding. */
static bool mark_counted(mas_conformance *table, const char *check, size_t column, bool differs)
{
    const mas_conformance_cell *cell = cell_of(table, check, column);
    mas_marking wrong = table->columns[column].passed ? MAS_MARKED_ACCEPTED : MAS_MARKED_FAIL;
    return cell != NULL && (cell->marking == MAS_MARKED_ACCEPTED ||
                            mark(table, check, column, differs ? wrong : MAS_MARKED_PASS,
                                 differs ? "it follows from another finding" : NULL));
}

static bool read_checks(const cJSON *document, size_t column, mas_conformance *table)
{
    bool sound = true;
    for (mas_check check = 0; check < MAS_CHECKS && sound; check++) {
        sound = mark(table, mas_check_name(check), column, MAS_MARKED_UNCHECKED, NULL);
    }
    for (const cJSON *item = first_of(document, "findings"); item && sound; item = item->next) {
        sound = mark(table, text_at(item, "check"), column,
                     text_at(item, "accepted") != NULL ? MAS_MARKED_ACCEPTED : MAS_MARKED_FAIL,
                     text_at(item, "message"));
    }
    const cJSON *checks = first_of(document, "checks");
    for (const cJSON *item = checks; item && sound; item = item->next) {
        sound = mark_counted(table, text_at(item, "check"), column, has_failures(item));
    }
    for (const cJSON *item = checks != NULL ? NULL : first_of(document, "quantities");
         item && sound; item = item->next) {
        const char *quantity = text_at(item, "quantity");
        sound =
            quantity != NULL && mark_counted(table, mas_check_name(mas_check_of_quantity(quantity)),
                                             column, has_failures(item));
    }
    return sound;
}

static bool read_document(const cJSON *document, size_t column, mas_conformance *table)
{
    const char *verdict = text_at(document, "verdict");
    const char *candidate = text_at(document, "candidate");
    if (verdict == NULL || (strcmp(verdict, "pass") != 0 && strcmp(verdict, "fail") != 0)) {
        return false;
    }
    table->columns[column].passed = strcmp(verdict, "pass") == 0;
    table->columns[column].in_part = counts_some(document, "rows_not_checked");
    table->columns[column].candidate =
        mas_pool_text(&table->pool, candidate != NULL ? candidate : "masref itself");
    if (first_of(document, "cases") != NULL) {
        return read_cases(document, column, table);
    }
    return first_of(document, "quantities") != NULL && read_checks(document, column, table);
}

static mas_status read_file(const char *path, size_t column, mas_conformance *table,
                            mas_messages *messages)
{
    char *text = NULL;
    cJSON *document = NULL;
    mas_status status = mas_read_text(path, &text, messages);
    status = status == MAS_OK ? mas_json_parse(text, path, &document, messages) : status;
    if (status == MAS_OK && !read_document(document, column, table)) {
        status = mas_fail(messages, MAS_BAD_INPUT,
                          "%s: expected what --json of verify, stress, compare or audit writes, "
                          "with at most %d cases",
                          path, MOST_ROWS);
    }
    cJSON_Delete(document);
    free(text);
    return table->pool.failed ? mas_out_of_memory(messages) : status;
}

static void name_columns(const char *const *paths, mas_conformance *table)
{
    bool unique = true;
    for (size_t i = 0; i < table->column_count && !table->pool.failed; i++) {
        const char *slash = strrchr(paths[i], '/');
        char *stem = mas_pool_text(&table->pool, slash != NULL ? slash + 1 : paths[i]);
        char *dot = stem != NULL ? strrchr(stem, '.') : NULL;
        if (dot != NULL && dot != stem) {
            *dot = '\0';
        }
        table->columns[i].name = stem;
        for (size_t j = 0; j < i && stem != NULL; j++) {
            unique = unique && strcmp(table->columns[j].name, stem) != 0;
        }
    }
    for (size_t i = 0; i < table->column_count && !unique; i++) {
        table->columns[i].name = mas_pool_text(&table->pool, paths[i]);
    }
}

mas_status mas_conformance_read(const char *const *paths, size_t count, mas_conformance *table,
                                mas_messages *messages)
{
    table->columns = mas_pool_take(&table->pool, count, sizeof *table->columns);
    if (table->columns == NULL) {
        return mas_out_of_memory(messages);
    }
    table->column_count = count;
    name_columns(paths, table);
    mas_status status = table->pool.failed ? mas_out_of_memory(messages) : MAS_OK;
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        status = read_file(paths[i], i, table, messages);
    }
    for (const mas_conformance_row *row = table->rows; row && status == MAS_OK; row = row->next) {
        for (size_t i = 0; i < count; i++) {
            table->columns[i].counts[row->cells[i].marking]++;
        }
    }
    return status;
}
