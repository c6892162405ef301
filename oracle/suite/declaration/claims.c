/* What a declaration claims, one thing at a time, and which of those things a case puts to the
 * test. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"
#include "suite/declaration/rules.h"

enum {
    MOST_CLAIMS = 2048 /* more than all fields have axes and choices */
};

static void add_claim(mas_declaration *declaration, mas_claim claim)
{
    mas_pool *pool = &declaration->pool;
    char words[MAS_MESSAGE_SIZE];
    if (claim.axis < MAS_AXES) {
        snprintf(words, sizeof words, "%s[%s]", claim.path, mas_axis_name(claim.axis));
    } else {
        snprintf(words, sizeof words, "%s%s%s", claim.path,
                 claim.value != NULL ? "="
                 : claim.several     ? " above 1"
                                     : "",
                 claim.value != NULL ? claim.value : "");
    }
    for (size_t i = 0; i < declaration->claim_count; i++) {
        if (strcmp(declaration->claims[i].words, words) == 0) {
            return;
        }
    }
    if (declaration->claims == NULL) {
        declaration->claims = mas_pool_take(pool, MOST_CLAIMS, sizeof claim);
    }
    claim.words = mas_pool_text(pool, words);
    if (!pool->failed && declaration->claim_count < MOST_CLAIMS) {
        declaration->claims[declaration->claim_count++] = claim;
    }
}

void mas_claim_values(mas_declaration *declaration, const char *path, const char *values)
{
    if (values == NULL) {
        add_claim(declaration, (mas_claim){.path = path, .axis = MAS_AXES});
    }
    for (const char *at = values; at != NULL && *at != '\0'; at += *at == ',') {
        char value[MAS_MESSAGE_SIZE];
        const size_t length = strcspn(at, ",");
        snprintf(value, sizeof value, "%.*s", (int)length, at);
        add_claim(declaration, (mas_claim){.path = path,
                                           .axis = MAS_AXES,
                                           .value = mas_pool_text(&declaration->pool, value)});
        at += length;
    }
}

void mas_claim_rule(mas_declaration *declaration, const mas_rule *rule, bool by_axes,
                    const char *values)
{
    const bool ranged = isfinite(rule->low);
    const bool several =
        mas_listed("populations,areas,sexes,seasons,fleets", rule->path) && rule->high > 1.0;
    for (size_t i = 0; by_axes && i < rule->axis_count; i++) {
        add_claim(declaration, (mas_claim){.path = rule->path, .axis = rule->order[i]});
    }
    if (several && !by_axes) {
        add_claim(declaration, (mas_claim){.path = rule->path, .axis = MAS_AXES, .several = true});
    } else if (values != NULL ? !ranged || rule->low < rule->high : !by_axes) {
        /* One number, or no axes, only narrows what is offered. */
        mas_claim_values(declaration, rule->path, ranged ? NULL : values);
    }
}

/* Whether nested lists differ along the one at this depth. */
static bool differs_at(const cJSON *values, int depth)
{
    for (const cJSON *item = values != NULL ? values->child : NULL; item != NULL;
         item = item->next) {
        if (depth == 0 ? !cJSON_Compare(item, values->child, true) : differs_at(item, depth - 1)) {
            return true;
        }
    }
    return false;
}

/* Whether a parameter, or one in a block, has different values along the axis. */
static bool varies(const cJSON *item, mas_axis axis)
{
    const cJSON *by = cJSON_GetObjectItemCaseSensitive(item, "by");
    int depth = 0;
    for (const cJSON *inner = (by != NULL ? by : item)->child; inner != NULL;
         inner = inner->next, depth++) {
        if (by == NULL ? varies(inner, axis)
                       : strcmp(mas_word_of(inner), mas_axis_name(axis)) == 0 &&
                             differs_at(cJSON_GetObjectItem(item, "values"), depth)) {
            return true;
        }
    }
    return false;
}

/* `item` is NULL for a field that has its default. */
static bool is_tested(const mas_claim *claim, const mas_rule *rule, const cJSON *item)
{
    const char *fallback = rule->field->fallback != NULL ? rule->field->fallback : "";
    char usual[MAS_MESSAGE_SIZE];
    fallback += *fallback == '"';
    snprintf(usual, sizeof usual, "%.*s", (int)strcspn(fallback, "\""), fallback);
    if (claim->value != NULL) {
        const cJSON *word = cJSON_IsObject(item) ? cJSON_GetObjectItem(item, "model") : item;
        return strcmp(item != NULL ? mas_word_of(word) : usual, claim->value) == 0;
    }
    if (item == NULL) {
        return claim->several && strcmp(claim->path, "sexes") == 0;
    }
    if (claim->axis < MAS_AXES) {
        return varies(item, claim->axis);
    }
    if (cJSON_IsArray(item)) {
        return cJSON_GetArraySize(item) > (int)claim->several;
    }
    if (cJSON_IsNumber(item)) {
        const double plain = strcmp(claim->path, "ages.first") == 0 ? 1.0
                             : *usual != '\0'                       ? strtod(usual, NULL)
                                                                    : NAN;
        return !claim->several && item->valuedouble != plain;
    }
    return cJSON_IsObject(item) || strcmp(mas_word_of(item), usual) != 0;
}

static void mark_block(const mas_declaration *declaration, const mas_case *model,
                       const mas_rule *block, const cJSON *object, bool *tested)
{
    for (const mas_rule *rule = block + 1; rule < block->end; rule = rule->end) {
        const cJSON *item = cJSON_GetObjectItemCaseSensitive(object, rule->field->key);
        if (!mas_rule_applies(rule, object) ||
            !mas_rule_has_use(rule, model->area_count, model->sex_count)) {
            continue;
        }
        for (size_t i = 0; i < declaration->claim_count; i++) {
            const mas_claim *claim = &declaration->claims[i];
            tested[i] =
                tested[i] || (strcmp(claim->path, rule->path) == 0 && is_tested(claim, rule, item));
        }
        if (rule->field->type == MAS_FIELD_LIST && item != NULL) {
            for (const cJSON *entry = item->child; entry != NULL; entry = entry->next) {
                mark_block(declaration, model, rule, entry, tested);
            }
        } else if (rule->field->type == MAS_FIELD_BLOCK &&
                   (item != NULL || mas_rule_has_defaults(rule))) {
            mark_block(declaration, model, rule, item, tested);
        }
    }
}

mas_status mas_declaration_mark(const mas_declaration *declaration, const mas_case *model,
                                const char *const *words, size_t count, bool *tested,
                                mas_messages *messages)
{
    for (size_t i = 0; i < declaration->claim_count; i++) {
        const mas_claim *claim = &declaration->claims[i];
        tested[i] = tested[i] || (strcmp(claim->path, "options") == 0 && count > 1) ||
                    (strcmp(claim->path, "commands") == 0 && strcmp(claim->value, *words) == 0);
    }
    if (model == NULL) {
        return MAS_OK;
    }
    cJSON *document = mas_case_document(model);
    if (document == NULL) {
        return mas_out_of_memory(messages);
    }
    mark_block(declaration, model, declaration->root, document, tested);
    cJSON_Delete(document);
    return MAS_OK;
}

size_t mas_declaration_claim_count(const mas_declaration *declaration)
{
    return declaration->claim_count;
}

const char *mas_declaration_claim(const mas_declaration *declaration, size_t index)
{
    return declaration->claims[index].words;
}
