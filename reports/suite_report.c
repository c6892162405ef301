#include "masreports/suite_report.h"

#include <string.h>

#include "json_items.h"

static const char *const outcomes[] = {"pass", "fail", "error", "unsupported"};

static void print_case(const mas_suite_case *entry, int width, FILE *stream)
{
    static const char *const marks[] = {"pass", "FAIL", "ERROR", "-"};
    if (entry->outcome == MAS_CASE_UNSUPPORTED) {
        fprintf(stream, "%-6s%-*s  unsupported: %s\n", marks[entry->outcome], width, entry->name,
                entry->message);
        return;
    }
    if (entry->outcome == MAS_CASE_ERRORED) {
        fprintf(stream, "%-6s%s\n      %s\n", marks[entry->outcome], entry->name, entry->message);
        return;
    }
    fprintf(stream, "%-6s%-*s  %-15s  %-9s  %6zu  %11.1e\n", marks[entry->outcome], width,
            entry->name, entry->about.origin, entry->about.tier->name, entry->compared,
            entry->worst_error);
    if (entry->left_out > 0) {
        fprintf(stream, "      not checked: %zu that it does not give\n", entry->left_out);
    }
    if (entry->outcome == MAS_CASE_FAILED) {
        fprintf(stream, "      %zu wrong; the first is %s\n      Made to catch: %s\n",
                entry->failed, entry->message, entry->about.catches);
    }
}

void mas_print_suite(const mas_suite *suite, FILE *stream)
{
    int width = (int)strlen("case");
    for (size_t i = 0; i < suite->count; i++) {
        int length = (int)strlen(suite->cases[i].name);
        width = length > width ? length : width;
    }
    fprintf(stream, "      %-*s  %-15s  %-9s  %6s  %11s\n", width, "case", "origin", "tolerance",
            "values", "worst error");
    for (size_t i = 0; i < suite->count; i++) {
        print_case(&suite->cases[i], width, stream);
    }
    if (suite->pinned > 0) {
        fprintf(stream, "\nPinned, and so no verification: %zu of those passed", suite->pinned);
    }
    fprintf(stream, "\n%zu passed, %zu failed", suite->passed, suite->failed);
    if (suite->errored > 0) {
        fprintf(stream, ", %zu errored", suite->errored);
    }
    if (suite->unsupported > 0) {
        fprintf(stream, ", %zu unsupported", suite->unsupported);
    }
    fputc('\n', stream);
}

static bool add_texts(cJSON *object, const char *key, mas_texts texts)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    bool whole = list != NULL;
    for (size_t i = 0; i < texts.count && whole; i++) {
        whole = cJSON_AddItemToArray(list, cJSON_CreateString(texts.texts[i]));
    }
    return whole;
}

static bool add_case(cJSON *list, const mas_suite_case *entry)
{
    const mas_about *about = &entry->about;
    cJSON *item = add_entry(list);
    return add_text(item, "name", entry->name) &&
           add_text(item, "verdict", outcomes[entry->outcome]) &&
           add_text(item, "message", entry->message) && add_text(item, "title", about->title) &&
           add_text(item, "origin", about->origin) && add_text(item, "source", about->source) &&
           add_text(item, "tolerance", about->tier != NULL ? about->tier->name : NULL) &&
           add_texts(item, "equations", about->equations) && add_texts(item, "tags", about->tags) &&
           add_text(item, "catches", about->catches) &&
           add_count(item, "compared", entry->compared) &&
           add_count(item, "failed", entry->failed) &&
           add_count(item, "left_out", entry->left_out) &&
           add_number(item, "worst_error", entry->worst_error);
}

mas_status mas_write_suite_json(const mas_suite *suite, const char *path, mas_messages *messages)
{
    cJSON *document = cJSON_CreateObject();
    bool whole = add_text(document, "verdict", mas_suite_passed(suite) ? "pass" : "fail") &&
                 add_count(document, "passed", suite->passed) &&
                 add_count(document, "failed", suite->failed) &&
                 add_count(document, "errored", suite->errored) &&
                 add_count(document, "unsupported", suite->unsupported) &&
                 add_count(document, "pinned", suite->pinned);
    cJSON *list = cJSON_AddArrayToObject(document, "cases");
    for (size_t i = 0; i < suite->count && whole; i++) {
        whole = add_case(list, &suite->cases[i]);
    }
    return write_and_delete(document, whole, path, messages);
}
