/* The suite's outcome as JSON. A number that is not finite becomes null. */
#include "json_items.h"
#include "suite_words.h"

static bool add_texts(cJSON *object, const char *key, mas_texts texts)
{
    cJSON *list = cJSON_AddArrayToObject(object, key);
    bool whole = list != NULL;
    for (size_t i = 0; i < texts.count && whole; i++) {
        whole = cJSON_AddItemToArray(list, text_item(texts.texts[i]));
    }
    return whole;
}

static bool add_case(cJSON *list, const mas_suite_case *entry)
{
    const mas_about *about = &entry->about;
    cJSON *item = add_entry(list);
    return add_text(item, "name", entry->name) &&
           add_text(item, "verdict", mas_outcome_name(entry->outcome)) &&
           add_text(item, "message", entry->message) && add_text(item, "title", about->title) &&
           add_text(item, "origin", about->origin) && add_text(item, "source", about->source) &&
           add_text(item, "tolerance", about->tier != NULL ? about->tier->name : NULL) &&
           add_texts(item, "equations", about->equations) && add_texts(item, "tags", about->tags) &&
           add_text(item, "catches", about->catches) && add_text(item, "cause", entry->cause) &&
           add_text(item, "finding", entry->finding) &&
           add_count(item, "compared", entry->compared) &&
           add_count(item, "failed", entry->failed) &&
           add_count(item, "left_out", entry->left_out) &&
           add_number(item, "worst_error", entry->worst_error) &&
           add_count(item, "rows", entry->rows) &&
           add_count(item, "rows_not_checked", entry->rows_not_checked) &&
           add_count(item, "rows_failed", entry->rows_failed) &&
           add_text(item, "unchecked", entry->unchecked) &&
           cJSON_AddBoolToObject(item, "too_little", entry->too_little) != NULL &&
           cJSON_AddBoolToObject(item, "offered", !entry->not_offered) != NULL;
}

static bool add_reach(cJSON *document, const mas_suite_report *report)
{
    const mas_suite *suite = report->suite;
    const mas_declaration *declaration = report->declaration;
    bool whole = add_count(document, "not_offered", suite->not_offered) &&
                 add_texts(document, "untested", suite->untested) &&
                 add_text(document, "declaration",
                          declaration != NULL ? mas_declaration_words(declaration) : NULL);
    cJSON *list = cJSON_AddArrayToObject(document, "reasons");
    whole = whole && list != NULL;
    for (size_t i = 0; i < suite->reason_count && whole; i++) {
        const mas_reason *reason = &suite->reasons[i];
        cJSON *item = add_entry(list);
        whole = add_text(item, "reason", reason->words) &&
                add_count(item, "cases", reason->count) &&
                add_text(item, "example", reason->example) &&
                cJSON_AddBoolToObject(item, "offered", !reason->not_offered) != NULL;
    }
    return whole;
}

static bool add_extent(cJSON *document, const mas_suite_report *report)
{
    const mas_suite_case totals = mas_suite_totals(report->suite);
    return add_count(document, "in_part", report->suite->in_part) &&
           add_count(document, "too_little", report->suite->too_little) &&
           add_count(document, "compared", totals.compared) &&
           add_count(document, "left_out", totals.left_out) &&
           add_count(document, "rows", totals.rows) &&
           add_count(document, "rows_not_checked", totals.rows_not_checked) &&
           cJSON_AddBoolToObject(document, "strict", report->strict) != NULL;
}

static bool add_equation(cJSON *item, const mas_equation *equation)
{
    const mas_equation *witness = mas_equation_witness(equation);
    bool whole = add_text(item, "equation", equation->name) &&
                 add_text(item, "title", equation->title) &&
                 add_text(item, "state", mas_equation_state_name(equation->state)) &&
                 add_text(item, "see", *equation->see != '\0' ? equation->see : NULL) &&
                 add_text(item, "reason", *equation->reason != '\0' ? equation->reason : NULL) &&
                 add_text(item, "standing", mas_standing_name(mas_equation_standing(equation))) &&
                 add_texts(item, "functions", mas_equation_code(equation)) &&
                 add_number(item, "worst_error", mas_equation_worst_error(equation));
    cJSON *cases = cJSON_AddArrayToObject(item, "cases");
    whole = whole && cases != NULL;
    for (size_t i = 0; i < witness->case_count && whole; i++) {
        whole = cJSON_AddItemToArray(cases, text_item(witness->cases[i]->name));
    }
    return whole;
}

static bool add_trace(cJSON *document, const mas_trace *trace)
{
    cJSON *list = cJSON_AddArrayToObject(document, "equations");
    bool whole = list != NULL && add_texts(document, "gaps", trace->gaps);
    for (size_t i = 0; i < trace->count && whole; i++) {
        whole = add_equation(add_entry(list), &trace->equations[i]);
    }
    return whole;
}

static bool add_coverage(cJSON *document, const mas_coverage *coverage)
{
    cJSON *list = cJSON_AddArrayToObject(document, "coverage");
    bool whole = true;
    for (size_t i = 0; i < coverage->count && whole; i++) {
        cJSON *entry = add_entry(list);
        whole = add_text(entry, "folder", coverage->folders[i].name) &&
                add_count(entry, "lines", coverage->folders[i].lines) &&
                add_count(entry, "run", coverage->folders[i].run);
    }
    return whole;
}

mas_status mas_write_suite_report_json(const mas_suite_report *report, const char *path,
                                       mas_messages *messages)
{
    const mas_suite *suite = report->suite;
    cJSON *document = cJSON_CreateObject();
    bool whole = add_text(document, "verdict", mas_suite_report_passed(report) ? "pass" : "fail") &&
                 add_count(document, "passed", suite->passed) &&
                 add_count(document, "failed", suite->failed) &&
                 add_count(document, "errored", suite->errored) &&
                 add_count(document, "unsupported", suite->unsupported) &&
                 add_count(document, "pinned", suite->pinned) && add_extent(document, report) &&
                 add_reach(document, report) && add_text(document, "method", report->command) &&
                 add_text(document, "candidate", report->implementation) &&
                 add_text(document, "version", mas_version());
    cJSON *list = cJSON_AddArrayToObject(document, "cases");
    for (size_t i = 0; i < suite->count && whole; i++) {
        whole = add_case(list, &suite->cases[i]);
    }
    whole = whole && (report->trace == NULL || add_trace(document, report->trace)) &&
            (report->coverage == NULL || add_coverage(document, report->coverage));
    return write_and_delete(document, whole, path, messages);
}

mas_status mas_write_suite_json(const mas_suite *suite, const char *path, mas_messages *messages)
{
    return mas_write_suite_report_json(&(mas_suite_report){.suite = suite, .command = "verify"},
                                       path, messages);
}
