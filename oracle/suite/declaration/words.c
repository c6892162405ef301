/* One word of a declaration: [-]PATH, then any of .* and [AXES] and =VALUES and !. */
#include <math.h>
#include <string.h>

#include "masref/text.h"
#include "suite/declaration/rules.h"

typedef struct {
    const char *path, *axes, *values; /* the last two are NULL if not given */
    bool refused, needed, within;
} word_parts;

static mas_status split(char *word, word_parts *parts, mas_messages *messages)
{
    *parts = (word_parts){.refused = *word == '-', .path = word + (*word == '-')};
    const size_t length = strlen(word);
    parts->needed = word[length - 1] == '!';
    word[length - parts->needed] = '\0';
    char *open = strchr(word, '[');
    char *close = open != NULL ? strchr(open, ']') : NULL;
    char *equals = strchr(word, '=');
    if ((open != NULL && (close == NULL || (close[1] != '\0' && close + 1 != equals))) ||
        (equals != NULL && equals[1] == '\0') || strchr(word, '!') != NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "expected a field, then any of [axes], =values and !, like fleets.f[year]");
    }
    if (open != NULL) {
        *open = *close = '\0';
        parts->axes = open + 1;
    }
    if (equals != NULL) {
        *equals = '\0';
        parts->values = equals + 1;
    }
    char *dot = strrchr(word, '.');
    parts->within = dot != NULL && strcmp(dot, ".*") == 0;
    if (parts->within) {
        *dot = '\0';
    }
    if (strncmp(parts->path, "populations.", 12) == 0) {
        parts->path += 12;
    }
    if (parts->refused && (parts->needed || open != NULL || equals != NULL)) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected only a field after a minus");
    }
    return MAS_OK;
}

/* Copies the first word of a list between commas. Returns the rest, or NULL after the last. */
static const char *next_of(const char *list, char word[MAS_MESSAGE_SIZE])
{
    const size_t length = strcspn(list, ",");
    snprintf(word, MAS_MESSAGE_SIZE, "%.*s", (int)length, list);
    return list[length] == ',' ? list + length + 1 : NULL;
}

/* `known` ends with NULL, and its empty names cannot be chosen. */
static mas_status check_among(const char *list, const char *const *known, mas_messages *messages)
{
    char choices[MAS_MESSAGE_SIZE] = "";
    for (; *known != NULL; known++) {
        const size_t used = strlen(choices);
        snprintf(choices + used, sizeof choices - used, "%s%s", used > 0 ? "," : "", *known);
    }
    for (char word[MAS_MESSAGE_SIZE]; list != NULL;) {
        list = next_of(list, word);
        if (!mas_listed(choices, word)) {
            return mas_fail(messages, MAS_BAD_INPUT, "expected some of %s, found '%s'", choices,
                            word);
        }
    }
    return MAS_OK;
}

/* On a block, they are those of every parameter in it. */
static mas_status set_axes(mas_rule *rule, word_parts parts, mas_messages *messages)
{
    unsigned possible = 0;
    for (const mas_rule *inner = rule; inner < rule->end; inner++) {
        possible |= inner->field->axes;
    }
    const char *names[MAS_AXES + 1] = {0};
    for (size_t axis = 0, count = 0; axis < MAS_AXES; axis++) {
        if (possible & (1U << axis)) {
            names[count++] = mas_axis_name((mas_axis)axis);
        }
    }
    const char *list = *parts.axes != '\0' ? parts.axes : NULL;
    if (list != NULL && possible == 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected no axes, as it can vary along none");
    }
    if (check_among(list, names, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    unsigned axes = 0;
    rule->axis_count = 0;
    for (char word[MAS_MESSAGE_SIZE]; list != NULL;) {
        list = next_of(list, word);
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            if (strcmp(word, mas_axis_name(axis)) == 0 && !(axes & (1U << axis))) {
                axes |= 1U << axis;
                rule->order[rule->axis_count++] = axis;
            }
        }
    }
    rule->exact = parts.needed && rule->field->block == NULL;
    for (mas_rule *inner = rule; inner < rule->end; inner++) {
        inner->axes = axes | mas_own_axes(inner->field);
    }
    return MAS_OK;
}

static mas_status set_range(mas_rule *rule, const char *values, mas_messages *messages)
{
    char low[MAS_MESSAGE_SIZE];
    const char *colon = strchr(values, ':');
    snprintf(low, sizeof low, "%.*s", (int)strcspn(values, ":"), values);
    const bool read = mas_parse_number(low, &rule->low, NULL) &&
                      mas_parse_number(colon != NULL ? colon + 1 : low, &rule->high, NULL);
    return read && rule->low <= rule->high
               ? MAS_OK
               : mas_fail(messages, MAS_BAD_INPUT,
                          "expected a number, or a range like 1:3, found '%s'", values);
}

static bool is_counted(const mas_field *field)
{
    return field->type == MAS_FIELD_LIST || field->type == MAS_FIELD_NAMES ||
           field->type == MAS_FIELD_NUMBERS;
}

static mas_status set_values(mas_rule *rule, const char *values, mas_messages *messages)
{
    static const char *const flags[] = {"true", "false", NULL};
    const mas_field *field = rule->field;
    const mas_rule *model = mas_model_rule(rule);
    if (is_counted(field) || field->type == MAS_FIELD_PARAMETER ||
        field->type == MAS_FIELD_NUMBER || field->type == MAS_FIELD_INTEGER) {
        return set_range(rule, values, messages);
    }
    if (model != NULL) {
        return set_values(rule + (model - rule), values, messages);
    }
    if (field->choices == NULL && field->type != MAS_FIELD_FLAG && field->type != MAS_FIELD_TEXT) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected no = after this field");
    }
    rule->values = values;
    return field->type == MAS_FIELD_TEXT
               ? MAS_OK
               : check_among(values, field->choices != NULL ? field->choices : flags, messages);
}

static void take_any_value(mas_rule *rule)
{
    rule->values = NULL;
    rule->low = -INFINITY;
    rule->high = INFINITY;
}

static void take_all_within(mas_rule *block)
{
    for (mas_rule *rule = block; rule < block->end; rule++) {
        take_any_value(rule);
        rule->taken = true;
        rule->axes = rule->field->axes;
    }
}

static mas_status apply(mas_rule *rule, word_parts parts, mas_messages *messages)
{
    if (parts.refused) {
        rule->taken = rule->field->required;
        return MAS_OK;
    }
    for (mas_rule *outer = rule; outer != NULL; outer = outer->parent) {
        outer->taken = true;
    }
    rule->needed = parts.needed;
    if (parts.within) {
        take_all_within(rule);
    } else if (parts.values == NULL && parts.axes == NULL) {
        take_any_value(rule);
    }
    const mas_status status = parts.axes != NULL ? set_axes(rule, parts, messages) : MAS_OK;
    return status == MAS_OK && parts.values != NULL ? set_values(rule, parts.values, messages)
                                                    : status;
}

/* M is a parameter, or else a block with a model. A word is about the block if it names models. */
static bool is_meant(const mas_rule *rule, word_parts parts)
{
    const bool names_models = parts.values != NULL && strchr("0123456789.-", *parts.values) == NULL;
    if (strcmp(rule->path, parts.path) != 0) {
        return false;
    }
    if (rule->field->with_model != NULL) {
        return !names_models;
    }
    return rule[-1].field->with_model != rule->field || names_models || parts.within ||
           parts.refused;
}

static mas_status refuse_unknown(mas_declaration *declaration, const char *path,
                                 mas_messages *messages)
{
    const mas_rule *root = declaration->root;
    const char **paths =
        mas_pool_take(&declaration->pool, (size_t)(root->end - root) + 3, sizeof *paths);
    if (paths == NULL) {
        return mas_out_of_memory(messages);
    }
    size_t count = 0;
    const char *nearest = NULL;
    for (const mas_rule *rule = root + 1; rule < root->end; rule++) {
        paths[count++] = rule->path;
        nearest = nearest == NULL && strcmp(rule->field->key, path) == 0 ? rule->path : nearest;
    }
    paths[count++] = "every";
    paths[count++] = "commands";
    paths[count++] = "options";
    nearest = nearest != NULL ? nearest : mas_nearest_name(path, paths, count);
    return mas_fail(messages, MAS_BAD_INPUT, "expected a field of a case, like %s%s",
                    nearest != NULL ? nearest : "recruitment.sigma",
                    strchr(path, ',') != NULL ? "; spaces, not commas, go between words" : "");
}

mas_status mas_apply_word(mas_declaration *declaration, char *word, mas_messages *messages)
{
    static const char *const commands[] = {"run", "refpoints", "forecast", "ensemble", NULL};
    mas_rule *root = declaration->root;
    if (mas_listed("every,options,-options", word)) {
        declaration->options = *word != '-';
        if (strcmp(word, "every") == 0) {
            take_all_within(root);
        } else if (declaration->options) {
            mas_claim_values(declaration, "options", NULL);
        }
        return MAS_OK;
    }
    if (strncmp(word, "commands=", 9) == 0) {
        declaration->commands = word + 9;
        mas_claim_values(declaration, "commands", word + 9);
        return check_among(word + 9, commands, messages);
    }
    word_parts parts;
    mas_status status = split(word, &parts, messages);
    bool known = false;
    bool optional = false;
    for (mas_rule *rule = root + 1; rule < root->end && status == MAS_OK; rule++) {
        if (is_meant(rule, parts)) {
            known = true;
            optional = optional || !rule->field->required;
            status = apply(rule, parts, messages);
            if (status == MAS_OK && !parts.refused) {
                mas_claim_rule(declaration, rule, parts.axes != NULL, parts.values);
            }
        }
    }
    if (status == MAS_OK && known && parts.refused && !optional) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected a field that a case can do without");
    }
    return status == MAS_OK && !known ? refuse_unknown(declaration, parts.path, messages) : status;
}
