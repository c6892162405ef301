/* The tree of rules, and what can be asked of one. */
#include "suite/declaration/rules.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const mas_field whole_case = {.key = "", .type = MAS_FIELD_BLOCK, .block = &mas_case_block};

static size_t count_rules(const mas_field *field)
{
    size_t count = 1 + (field->with_model != NULL ? count_rules(field->with_model) : 0);
    for (size_t i = 0; field->block != NULL && field->block->fields[i].key != NULL; i++) {
        count += count_rules(&field->block->fields[i]);
    }
    return count;
}

static const char *path_of(const mas_rule *parent, const char *key, mas_pool *pool)
{
    if (parent == NULL || parent->parent == NULL || strcmp(parent->path, "populations") == 0) {
        return strcmp(key, "name") == 0 ? "populations.name" : key;
    }
    char path[MAS_MESSAGE_SIZE];
    snprintf(path, sizeof path, "%s.%s", parent->path, key);
    const char *kept = mas_pool_text(pool, path);
    return kept != NULL ? kept : "";
}

unsigned mas_own_axes(const mas_field *field)
{
    return strstr(field->key, "at_age") != NULL      ? MAS_BY_AGE
           : strcmp(field->key, "area_shares") == 0  ? MAS_BY_AREA
           : strcmp(field->key, "season_share") == 0 ? MAS_BY_SEASON
                                                     : 0;
}

/* Of a block's models the first is the textbook's, and a logistic has `slope`. Returns the place
 * after the rules made. */
static mas_rule *make_rules(mas_rule *rule, const mas_field *field, mas_rule *parent,
                            mas_pool *pool)
{
    *rule = (mas_rule){.field = field,
                       .path = path_of(parent, field->key, pool),
                       .parent = parent,
                       .taken = parent == NULL || field->required ||
                                field->type == MAS_FIELD_NAME || strcmp(field->key, "slope") == 0,
                       .values = field->type == MAS_FIELD_MODEL ? field->choices[1] : NULL,
                       .low = -INFINITY,
                       .high = INFINITY,
                       .axes = mas_own_axes(field)};
    rule->end = rule + 1;
    for (size_t i = 0; field->block != NULL && field->block->fields[i].key != NULL; i++) {
        rule->end = make_rules(rule->end, &field->block->fields[i], rule, pool);
    }
    return field->with_model != NULL ? make_rules(rule->end, field->with_model, parent, pool)
                                     : rule->end;
}

mas_rule *mas_rules_create(mas_pool *pool)
{
    mas_rule *root = mas_pool_take(pool, count_rules(&whole_case), sizeof *root);
    if (root != NULL) {
        make_rules(root, &whole_case, NULL, pool);
    }
    return pool->failed ? NULL : root;
}

bool mas_listed(const char *list, const char *word)
{
    for (const char *at = list; at != NULL && *at != '\0'; at += *at == ',') {
        const size_t length = strcspn(at, ",");
        if (length == strlen(word) && strncmp(at, word, length) == 0) {
            return true;
        }
        at += length;
    }
    return list == NULL;
}

const mas_rule *mas_model_rule(const mas_rule *block)
{
    for (const mas_rule *rule = block + 1; rule < block->end; rule = rule->end) {
        if (rule->field->type == MAS_FIELD_MODEL) {
            return rule;
        }
    }
    return NULL;
}

const char *mas_word_of(const cJSON *item)
{
    if (cJSON_IsBool(item)) {
        return cJSON_IsTrue(item) ? "true" : "false";
    }
    return cJSON_IsString(item) ? item->valuestring : "";
}

bool mas_rule_applies(const mas_rule *rule, const cJSON *object)
{
    const mas_field *field = rule->field;
    const bool has_model =
        cJSON_HasObjectItem(cJSON_GetObjectItemCaseSensitive(object, field->key), "model");
    if (field->with_model != NULL || rule[-1].field->with_model == field) {
        return has_model == (field->with_model == NULL);
    }
    const mas_rule *model = field->models != 0 ? mas_model_rule(rule->parent) : NULL;
    for (unsigned i = 1; model != NULL && model->field->choices[i] != NULL; i++) {
        if (strcmp(model->field->choices[i],
                   mas_word_of(cJSON_GetObjectItemCaseSensitive(object, model->field->key))) == 0) {
            return (field->models & (1U << i)) != 0;
        }
    }
    return true;
}

const mas_rule *mas_rule_at(const mas_rule *block, const cJSON *object, const char *path)
{
    const size_t length = strcspn(path, ".");
    for (const mas_rule *rule = block + 1; rule < block->end; rule = rule->end) {
        const char *key = rule->field->key;
        if (strlen(key) != length || strncmp(key, path, length) != 0) {
            continue;
        }
        if (path[length] == '.' && rule->field->block != NULL) {
            return mas_rule_at(rule, cJSON_GetObjectItemCaseSensitive(object, key),
                               path + length + 1);
        }
        if (path[length] == '\0' && mas_rule_applies(rule, object)) {
            return rule;
        }
    }
    return NULL;
}

bool mas_rule_taken(const mas_rule *rule)
{
    return rule != NULL && rule->taken && (rule->parent == NULL || mas_rule_taken(rule->parent));
}

bool mas_rule_needed(const mas_rule *rule)
{
    const mas_field *field = rule->field;
    if (rule->needed || !rule->taken || field->type == MAS_FIELD_LIST) {
        return rule->needed || (rule->taken && rule->low > 0.0);
    }
    const char *fallback = field->fallback != NULL ? field->fallback : "";
    if (field->type == MAS_FIELD_FLAG || field->type == MAS_FIELD_CHOICE) {
        char word[64];
        fallback += *fallback == '"';
        snprintf(word, sizeof word, "%.*s", (int)strcspn(fallback, "\""), fallback);
        return !mas_listed(rule->values, word);
    }
    double value = *fallback != '\0' ? strtod(fallback, NULL) : NAN;
    if (*fallback == '[') {
        value = 1.0;
        for (; *fallback != '\0'; fallback++) {
            value += *fallback == ',';
        }
    }
    return (isfinite(rule->low) || isfinite(rule->high)) &&
           !(rule->low <= value && value <= rule->high);
}

bool mas_rule_has_use(const mas_rule *rule, size_t areas, size_t sexes)
{
    const mas_field *field = rule->field;
    if (field->type == MAS_FIELD_MATRIX || field->type == MAS_FIELD_AREA ||
        field->type == MAS_FIELD_AREA_SET ||
        mas_listed("area_shares,movement_timing", field->key)) {
        return areas > 1;
    }
    return strcmp(field->key, sexes == 1 ? "female_fraction" : "female_share") != 0;
}

bool mas_rule_has_defaults(const mas_rule *block)
{
    for (const mas_rule *rule = block + 1; rule < block->end; rule = rule->end) {
        if (rule->field->required) {
            return false;
        }
    }
    return block->field->type == MAS_FIELD_BLOCK && !block->field->block->marks_given &&
           !mas_listed("reference_points,forecast", block->path);
}
