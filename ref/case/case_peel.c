/* A case without its last years. */
#include <cjson/cJSON.h>
#include <string.h>

#include "masref/case_io.h"

static cJSON *member(const cJSON *object, const char *key)
{
    return cJSON_GetObjectItemCaseSensitive(object, key);
}

/* Shortens the lists that lie `depth` levels down. */
static void shorten(cJSON *list, size_t depth, int length)
{
    for (int last = cJSON_GetArraySize(list) - 1; depth == 0 && last >= length; last--) {
        cJSON_DeleteItemFromArray(list, last);
    }
    for (cJSON *inner = list->child; depth > 0 && inner != NULL; inner = inner->next) {
        shorten(inner, depth - 1, length);
    }
}

static void shorten_parameters(cJSON *item, int years)
{
    const cJSON *by = member(item, "by");
    size_t depth = 0;
    for (const cJSON *axis = by != NULL ? by->child : NULL; axis != NULL; axis = axis->next) {
        if (strcmp(axis->valuestring, "year") == 0) {
            shorten(member(item, "values"), depth, years);
        }
        depth++;
    }
    for (cJSON *inner = item->child; by == NULL && inner != NULL; inner = inner->next) {
        shorten_parameters(inner, years);
    }
}

/* False if nothing of the span is left. */
static bool end_span(const cJSON *span, int last)
{
    if (span != NULL && member(span, "last")->valuedouble > last) {
        cJSON_SetNumberHelper(member(span, "last"), last);
    }
    return span == NULL || member(span, "first")->valuedouble <= last;
}

mas_status mas_case_peel(const mas_case *model, size_t years, mas_case **peeled,
                         mas_messages *messages)
{
    if (years >= model->year_count) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: expected to peel fewer than its %zu years",
                        model->source, model->year_count);
    }
    cJSON *document = mas_case_document(model);
    if (document == NULL) {
        return mas_out_of_memory(messages);
    }
    static const char *const beyond[] = {"reference_points", "forecast"};
    for (size_t i = 0; i < sizeof beyond / sizeof *beyond; i++) {
        cJSON_DeleteItemFromObjectCaseSensitive(document, beyond[i]);
    }
    int last = model->years.last - (int)years;
    end_span(member(document, "years"), last);
    shorten_parameters(document, (int)(model->year_count - years));
    for (const cJSON *population = member(document, "populations")->child; population != NULL;
         population = population->next) {
        end_span(member(member(population, "recruitment"), "deviation_years"), last);
    }
    cJSON *estimate = member(document, "estimate");
    for (int i = cJSON_GetArraySize(estimate) - 1; i >= 0; i--) {
        if (!end_span(member(cJSON_GetArrayItem(estimate, i), "years"), last)) {
            cJSON_DeleteItemFromArray(estimate, i);
        }
    }
    mas_status status = mas_case_from_document(document, model->source, peeled, messages);
    cJSON_Delete(document);
    return status;
}
