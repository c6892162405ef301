/* A valid case with unequal dimensions, which the reader's tests change one field at a time. */
#ifndef MASREF_TEST_CASE_FIXTURE_H
#define MASREF_TEST_CASE_FIXTURE_H

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"
#include "support.h"

/* JSON in which ' stands for ". */
static inline cJSON *json_from(const char *quoted)
{
    char *text = strdup(quoted);
    assert_non_null(text);
    for (char *quote = strchr(text, '\''); quote != NULL; quote = strchr(quote, '\'')) {
        *quote = '"';
    }
    cJSON *item = cJSON_Parse(text);
    free(text);
    if (item == NULL) {
        fail_msg("not JSON: %s", quoted);
    }
    return item;
}

/* Objects are merged by key; an object with the key "0" changes a list's first entry. A key that
 * starts with "-" is removed first, and "-key": null only removes. */
static inline void merge(cJSON *target, const cJSON *patch)
{
    for (const cJSON *change = patch->child; change != NULL; change = change->next) {
        bool removes = change->string[0] == '-';
        const char *key = change->string + (removes ? 1 : 0);
        cJSON *old = cJSON_IsArray(target) ? target->child : cJSON_GetObjectItem(target, key);
        if (!removes && cJSON_IsObject(change) && old != NULL && old->child != NULL) {
            merge(old, change);
            continue;
        }
        cJSON_DeleteItemFromObject(target, key);
        if (!removes || !cJSON_IsNull(change)) {
            cJSON_AddItemToObject(target, key, cJSON_Duplicate(change, true));
        }
    }
}

static inline mas_status read_changed(const char *changes, mas_case **model, mas_messages *messages)
{
    cJSON *document = json_from(
        "{'masref': 1, 'ages': {'first': 1, 'plus': 4}, 'years': {'first': 2001, 'last': 2003},"
        " 'areas': ['in', 'out'], 'seasons': [0.3, 0.7],"
        " 'populations': [{'name': 'N. cod', 'natural_mortality': 0.2,"
        "   'growth': {'model': 'von_bertalanffy', 'l_inf': 80, 'k': 0.3, 'a0': -0.5},"
        "   'weight': {'model': 'allometric', 'a': 1e-5, 'b': 3.1},"
        "   'maturity': {'model': 'logistic', 'a50': 2.5, 'slope': 0.4},"
        "   'recruitment': {'model': 'beverton_holt', 'r0': 1000, 'steepness': 0.7},"
        "   'movement': [[0.9, 0.1], [0.3, 0.7]]}],"
        " 'fleets': [{'name': 'trawl', 'selectivity': {'model': 'logistic', 'a50': 2, 'slope': "
        "1}}],"
        " 'surveys': [{'name': 'sonar', 'area': 'out',"
        "   'selectivity': {'model': 'empirical', 'at_age': 1.5}}],"
        " 'environment': [{'name': 'heat', 'value': {'by': ['year'], 'values': [0, 1, -2]}},"
        "   {'name': 'depth', 'value': {'by': ['area'], 'values': [1, -1]}}]}");
    cJSON *patch = json_from(changes);
    merge(document, patch);
    mas_status status = mas_case_from_document(document, "case.json", model, messages);
    cJSON_Delete(document);
    cJSON_Delete(patch);
    return status;
}

#define POPULATION(changes) "'populations': {'0': {" changes "}}"
#define RECRUITMENT(changes) POPULATION("'recruitment': {" changes "}")
#define FLEET(changes) "'fleets': {'0': {" changes "}}"
#define LINK(path, series, coefficient)                                                            \
    "'links': [{'parameter': '" path "', 'series': '" series "', 'coefficient': " #coefficient "}" \
    "]"

#endif
