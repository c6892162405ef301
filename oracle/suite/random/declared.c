/* Keeping a random case within a declaration. A choice between forms asks what is taken; what is
 * merely optional is drawn as ever, and trimmed afterwards. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "suite/random/draw.h"

/* The rule of `sought`, which is `object` or lies within it. */
static const mas_rule *rule_of(const mas_rule *block, const cJSON *object, const cJSON *sought)
{
    const mas_rule *found = object == sought ? block : NULL;
    for (const cJSON *item = object->child; item != NULL && found == NULL; item = item->next) {
        const mas_rule *rule =
            item->string != NULL ? mas_rule_at(block, object, item->string) : block;
        found = rule != NULL && rule->field->block != NULL ? rule_of(rule, item, sought) : NULL;
    }
    return found;
}

const mas_rule *mas_draw_rule(const mas_draw *draw, const cJSON *block, const char *path)
{
    const mas_rule *rule = draw->declared != NULL && block != NULL
                               ? rule_of(draw->declared->root, draw->document, block)
                               : NULL;
    return rule != NULL ? mas_rule_at(rule, block, path) : NULL;
}

bool mas_draw_takes(const mas_draw *draw, const cJSON *block, const char *path)
{
    return draw->declared == NULL || mas_rule_taken(mas_draw_rule(draw, block, path));
}

static bool is_needed(const mas_draw *draw, const mas_rule *rule)
{
    return mas_rule_taken(rule) && mas_rule_needed(rule) &&
           mas_rule_has_use(rule, draw->length[MAS_AREA], draw->length[MAS_SEX]);
}

bool mas_draw_needs(const mas_draw *draw, const cJSON *block, const char *path)
{
    return is_needed(draw, mas_draw_rule(draw, block, path));
}

bool mas_draw_if(const mas_draw *draw, const cJSON *block, const char *path, bool drawn)
{
    return drawn ? mas_draw_takes(draw, block, path) : mas_draw_needs(draw, block, path);
}

bool mas_draw_may(const mas_draw *draw, const cJSON *block, const char *path, const char *value)
{
    const mas_rule *rule = mas_draw_rule(draw, block, path);
    return draw->declared == NULL || (mas_rule_taken(rule) && mas_listed(rule->values, value));
}

bool mas_draw_may_vary(const mas_draw *draw, const cJSON *block, const char *path, mas_axis axis)
{
    const mas_rule *rule = mas_draw_rule(draw, block, path);
    return draw->declared == NULL || (mas_rule_taken(rule) && (rule->axes & (1U << axis)) &&
                                      isinf(rule->low) && isinf(rule->high));
}

size_t mas_draw_among(const mas_draw *draw, unsigned possible, size_t drawn)
{
    size_t members[sizeof possible * 8];
    size_t count = 0;
    for (size_t i = 0; i < sizeof members / sizeof *members; i++) {
        members[count] = i;
        count += (possible >> i) & 1U;
    }
    return count == 0 || (possible >> drawn) & 1U ? drawn : members[mas_draw_below(draw, count)];
}

unsigned mas_draw_models(const mas_draw *draw, const cJSON *parent, const char *key,
                         const char *const *models, size_t count)
{
    char path[64];
    snprintf(path, sizeof path, "%s.model", key);
    unsigned possible = 0;
    for (size_t i = 0; i < count; i++) {
        possible |= mas_draw_may(draw, parent, path, models[i]) ? 1U << i : 0;
    }
    return possible;
}

double mas_draw_within(const mas_draw *draw, const char *path, double drawn, double low,
                       double high)
{
    const mas_rule *rule = mas_draw_rule(draw, draw->document, path);
    if (rule == NULL || (rule->taken && rule->low <= drawn && drawn <= rule->high)) {
        return drawn;
    }
    const double least = fmin(high, fmax(low, ceil(rule->taken ? rule->low : low)));
    const double most = fmax(least, fmin(high, floor(rule->taken ? rule->high : low)));
    const double span = fmin(most - least, 3.0);
    const double step = (double)mas_draw_below(draw, (size_t)span + 1);
    return drawn > most ? most - step : least + step;
}

/* Gives a field that must be there a value that it may have: its default, if that is one. */
static void supply(const mas_draw *draw, const mas_rule *rule, cJSON *object)
{
    const mas_field *field = rule->field;
    if (field->type == MAS_FIELD_PARAMETER || field->type == MAS_FIELD_NUMBER) {
        const double usual = field->fallback != NULL ? strtod(field->fallback, NULL) : rule->low;
        if (isfinite(usual)) {
            mas_draw_parameter(draw, object, field->key, usual, usual, 0, 0);
        }
    } else if (rule->values != NULL) {
        char word[64];
        snprintf(word, sizeof word, "%.*s", (int)strcspn(rule->values, ","), rule->values);
        mas_attach(object, field->key,
                   field->type == MAS_FIELD_FLAG ? cJSON_CreateBool(strcmp(word, "true") == 0)
                                                 : cJSON_CreateString(word));
    } else if (field->fallback != NULL) {
        mas_attach(object, field->key, cJSON_Parse(field->fallback));
    }
}

static void trim_block(const mas_draw *draw, const mas_rule *block, cJSON *object,
                       const char *spared);

static void trim_field(const mas_draw *draw, const mas_rule *rule, cJSON *object,
                       const char *spared)
{
    const char *key = rule->field->key;
    cJSON *item = cJSON_GetObjectItem(object, key);
    const bool out_of_range = cJSON_IsNumber(item) && rule->field->type == MAS_FIELD_NUMBER &&
                              (item->valuedouble < rule->low || item->valuedouble > rule->high);
    if (item != NULL && rule->field->type != MAS_FIELD_MODEL &&
        (!rule->taken || out_of_range || !mas_listed(rule->values, mas_word_of(item)))) {
        cJSON_DeleteItemFromObject(object, key);
        item = NULL;
    }
    if (item == NULL && is_needed(draw, rule)) {
        supply(draw, rule, object);
    }
    if (item == NULL && rule->taken && mas_rule_has_defaults(rule)) {
        item = mas_add_block(object, key, NULL);
    }
    if (item != NULL && rule->field->block != NULL) {
        for (cJSON *entry = cJSON_IsArray(item) ? item->child : item; entry != NULL;
             entry = entry == item ? NULL : entry->next) {
            trim_block(draw, rule, entry, spared);
        }
        if (item->child == NULL && !rule->needed) {
            cJSON_DeleteItemFromObject(object, key);
        }
    }
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if (!(rule->axes & (1U << axis))) {
            mas_drop_axis(object, key, axis);
        }
    }
}

static void trim_block(const mas_draw *draw, const mas_rule *block, cJSON *object,
                       const char *spared)
{
    for (const mas_rule *rule = block + 1; rule < block->end; rule = rule->end) {
        if (mas_rule_applies(rule, object) && strcmp(rule->path, spared) != 0) {
            trim_field(draw, rule, object, spared);
        }
    }
}

void mas_draw_trim(const mas_draw *draw, const char *spared)
{
    if (draw->declared != NULL) {
        trim_block(draw, draw->declared->root, draw->document, spared);
    }
}
