/* Making a failing case smaller, one change at a time. A change that leaves an invalid case, or one
 * that no longer fails, is dropped. */
#include <math.h>
#include <string.h>

#include "masoracle/documents.h"
#include "masoracle/stress.h"
#include "masref/case_io.h"

/* Makes its `which`th change to a document. False if it has no such change. */
typedef bool change(cJSON *document, const mas_case *model, size_t which);

/* Random cases have no longer axis than this. */
enum {
    LONGEST = 16
};

typedef struct {
    size_t from[LONGEST];
    size_t count;
} positions;

static positions all_but(size_t count, size_t dropped)
{
    positions kept = {{0}, 0};
    for (size_t i = 0; i < count && i < LONGEST; i++) {
        if (i != dropped) {
            kept.from[kept.count++] = i;
        }
    }
    return kept;
}

/* Fish that went to a dropped area stay at home instead; rates need no more than the drop. */
static void drop_from_matrices(cJSON *item, size_t area, bool shares)
{
    if (cJSON_IsObject(item)) {
        drop_from_matrices(cJSON_GetObjectItem(item, "values"), area, shares);
        return;
    }
    bool is_matrix = cJSON_IsNumber(item->child->child);
    size_t from = 0;
    for (cJSON *inner = item->child; inner != NULL; inner = inner->next, from++) {
        if (is_matrix) {
            cJSON_GetArrayItem(inner, (int)from)->valuedouble +=
                shares ? cJSON_GetArrayItem(inner, (int)area)->valuedouble : 0.0;
            cJSON_DeleteItemFromArray(inner, (int)area);
        } else {
            drop_from_matrices(inner, area, shares);
        }
    }
    if (is_matrix) {
        cJSON_DeleteItemFromArray(item, (int)area);
    }
}

static void drop_from_key(cJSON *object, const char *key, const void *area)
{
    drop_from_matrices(cJSON_GetObjectItem(object, key), *(const size_t *)area,
                       strcmp(key, "movement_rates") != 0);
}

/* The first of the other areas takes a dropped one's share. Area is the last axis of random shares.
 */
static void hand_over(cJSON *values, size_t area)
{
    for (cJSON *inner = values->child; cJSON_IsArray(inner); inner = inner->next) {
        hand_over(inner, area);
    }
    const cJSON *share = cJSON_GetArrayItem(values, (int)area);
    cJSON *heir = cJSON_GetArrayItem(values, area == 0);
    if (cJSON_IsNumber(share) && heir != NULL) {
        heir->valuedouble = fmin(1.0, heir->valuedouble + share->valuedouble);
    }
}

static void hand_over_key(cJSON *object, const char *key, const void *area)
{
    cJSON *values = cJSON_GetObjectItem(cJSON_GetObjectItem(object, key), "values");
    if (values != NULL) {
        hand_over(values, *(const size_t *)area);
    }
}

static void end_span_by(cJSON *object, const char *key, const void *last)
{
    for (cJSON *end = cJSON_GetObjectItem(object, key)->child; end != NULL; end = end->next) {
        end->valuedouble = fmin(end->valuedouble, *(const double *)last);
    }
}

static void forget_area(cJSON *object, const char *key, const void *name)
{
    if (strcmp(cJSON_GetObjectItem(object, key)->valuestring, name) == 0) {
        cJSON_DeleteItemFromObject(object, key);
    }
}

static bool drop_entry(cJSON *document, const char *list, const char *axis, size_t count,
                       size_t which)
{
    positions kept = all_but(count, which);
    mas_list_reindex(cJSON_GetObjectItem(document, list), kept.from, kept.count);
    mas_document_reindex(document, axis, kept.from, kept.count);
    return which < count;
}

static bool drop_population(cJSON *document, const mas_case *model, size_t which)
{
    return drop_entry(document, "populations", "population", model->population_count, which);
}

static bool drop_area(cJSON *document, const mas_case *model, size_t which)
{
    if (which >= model->area_count || model->area_count == 1) {
        return false;
    }
    mas_document_remove(document, "adjacency");
    mas_document_visit(document, "movement", drop_from_key, &which);
    mas_document_visit(document, "movement_rates", drop_from_key, &which);
    mas_document_visit(document, "area_shares", hand_over_key, &which);
    mas_document_visit(document, "distribution", drop_from_key, &which);
    mas_document_visit(document, "area", forget_area, model->areas[which]);
    return drop_entry(document, "areas", "area", model->area_count, which);
}

static bool drop_gear(cJSON *document, const mas_case *model, size_t which)
{
    bool is_fleet = which < model->fleet_count;
    cJSON_DeleteItemFromArray(cJSON_GetObjectItem(document, is_fleet ? "fleets" : "surveys"),
                              (int)(is_fleet ? which : which - model->fleet_count));
    return which < mas_gear_count(model);
}

/* The last year, or else the last age; the ages of the plus group's mean length move with that. */
static bool drop_last(cJSON *document, const mas_case *model, size_t which)
{
    size_t count = which == 0 ? model->year_count : model->age_count;
    positions kept = all_but(count, count - 1);
    cJSON *axis = cJSON_GetObjectItem(document, which == 0 ? "years" : "ages");
    cJSON_GetObjectItem(axis, which == 0 ? "last" : "plus")->valuedouble -= 1.0;
    if (which == 0) {
        mas_document_visit(document, "deviation_years", end_span_by,
                           &cJSON_GetObjectItem(axis, "last")->valuedouble);
    }
    if (which == 1 && model->plus_group.given) {
        const cJSON *plus_group = cJSON_GetObjectItem(document, "plus_group");
        cJSON_GetObjectItem(plus_group, "first_age")->valuedouble -= 1.0;
        cJSON_GetObjectItem(plus_group, "last_age")->valuedouble -= 1.0;
    }
    mas_document_reindex(document, which == 0 ? "year" : "age", kept.from, kept.count);
    return which < 2;
}

/* Counts `which` down over the keys of every block; NULL if there are too few. */
static cJSON *find_key(cJSON *item, size_t *which, cJSON **owner)
{
    for (cJSON *inner = item->child; inner != NULL && !cJSON_HasObjectItem(item, "by");
         inner = inner->next) {
        *owner = item;
        cJSON *found =
            inner->string != NULL && (*which)-- == 0 ? inner : find_key(inner, which, owner);
        if (found != NULL) {
            return found;
        }
    }
    return NULL;
}

static bool drop_key(cJSON *document, const mas_case *model, size_t which)
{
    (void)model;
    cJSON *owner = NULL;
    cJSON *item = find_key(document, &which, &owner);
    if (item != NULL && strcmp(item->string, "title") != 0 && strcmp(item->string, "areas") != 0) {
        cJSON_Delete(cJSON_DetachItemViaPointer(owner, item));
    }
    return item != NULL;
}

/* An array becomes its first value. */
static bool make_constant(cJSON *document, const mas_case *model, size_t which)
{
    (void)model;
    cJSON *owner = NULL;
    cJSON *item = find_key(document, &which, &owner);
    const cJSON *by = cJSON_GetObjectItem(item, "by");
    if (by != NULL) {
        const cJSON *first = cJSON_GetObjectItem(item, "values");
        for (const cJSON *axis = by->child; axis != NULL; axis = axis->next) {
            first = first->child;
        }
        cJSON_ReplaceItemInObject(owner, item->string, cJSON_Duplicate(first, true));
    }
    return item != NULL;
}

/* Takes the changed document in place of the case, if it differs and still fails. */
static bool adopt(mas_case **model, const cJSON *before, const cJSON *changed,
                  const mas_adapter *adapter, mas_tolerance tolerance)
{
    mas_messages messages = {0};
    mas_verdict verdict = {0};
    mas_case *smaller = NULL;
    bool fails =
        !cJSON_Compare(before, changed, true) &&
        mas_case_from_document(changed, (*model)->source, &smaller, &messages) == MAS_OK &&
        mas_stress_case(smaller, adapter, tolerance, &verdict, &messages) == MAS_CASE_FAILED;
    mas_verdict_free(&verdict);
    mas_case_free(fails ? *model : smaller);
    *model = fails ? smaller : *model;
    return fails;
}

static bool shrink_by(change *make, mas_case **model, const mas_adapter *adapter,
                      mas_tolerance tolerance)
{
    bool shrunk = false;
    bool more = true;
    for (size_t which = 0; more;) {
        cJSON *before = mas_case_document(*model);
        cJSON *changed = cJSON_Duplicate(before, true);
        more = changed != NULL && make(changed, *model, which);
        bool adopted = more && adopt(model, before, changed, adapter, tolerance);
        shrunk = shrunk || adopted;
        which += !adopted;
        cJSON_Delete(before);
        cJSON_Delete(changed);
    }
    return shrunk;
}

void mas_shrink(mas_case **model, const mas_adapter *adapter, mas_tolerance tolerance)
{
    change *const changes[] = {drop_population, drop_gear, drop_area,
                               drop_last,       drop_key,  make_constant};
    for (bool shrunk = true; shrunk;) {
        shrunk = false;
        for (size_t i = 0; i < sizeof changes / sizeof *changes; i++) {
            shrunk = shrink_by(changes[i], model, adapter, tolerance) || shrunk;
        }
    }
}
