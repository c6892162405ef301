/* --read WHAT=HOW. */
#include <fnmatch.h>
#include <math.h>
#include <string.h>

#include "readers/tables/tables.h"

static const mas_rule no_rule = {.role = MAS_NO_ROLE, .rows = MAS_NO_ROLE, .columns = MAS_NO_ROLE};

static int role_named(const char *word)
{
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if (mas_same_word(word, mas_axis_name(axis))) {
            return (int)axis;
        }
    }
    return mas_same_word(word, "quantity") ? MAS_ROLE_QUANTITY : MAS_NO_ROLE;
}

static char *trimmed(char *word)
{
    word += strspn(word, " ");
    for (size_t length = strlen(word); length > 0 && word[length - 1] == ' '; length--) {
        word[length - 1] = '\0';
    }
    return word;
}

static mas_status take_setting(mas_tables *all, const char *key, const char *value, mas_rule *rule)
{
    int axis = role_named(key);
    if (axis < MAS_AXES) {
        char buffer[MAS_NUMBER_SIZE];
        rule->says.index[axis] =
            mas_text(all, "%s", mas_label_for(&all->lexicon, (mas_axis)axis, value, buffer));
        return MAS_OK;
    }
    if (mas_same_word(key, "times")) {
        return mas_parse_number(value, &rule->factor, NULL) && isnormal(rule->factor)
                   ? MAS_OK
                   : mas_fail(all->messages, MAS_BAD_INPUT,
                              "times: expected a number other than 0, found \"%s\"", value);
    }
    if (!mas_same_word(key, "rows") && !mas_same_word(key, "columns")) {
        return mas_fail(
            all->messages, MAS_BAD_INPUT,
            "unknown \"%s=\"; expected times, rows, columns, or an index such as area or fleet",
            key);
    }
    *(mas_same_word(key, "rows") ? &rule->rows : &rule->columns) = role_named(value);
    return role_named(value) < MAS_AXES
               ? MAS_OK
               : mas_fail(all->messages, MAS_BAD_INPUT,
                          "%s: expected an index such as year, age or area, found \"%s\"", key,
                          value);
}

static mas_status refuse_word(mas_tables *all, const char *word)
{
    const char *nearest = NULL;
    for (size_t i = 0; i < mas_quantity_count(); i++) {
        const char *pair[] = {nearest != NULL ? nearest : "skip", mas_quantity_at(i)->name};
        nearest = mas_nearest_name(word, pair, 2);
    }
    return nearest != NULL
               ? mas_fail(all->messages, MAS_BAD_INPUT, "unknown \"%s\"; did you mean \"%s\"?",
                          word, nearest)
               : mas_fail(all->messages, MAS_BAD_INPUT,
                          "unknown \"%s\"; expected a quantity ('masref reference quantities' "
                          "lists them), "
                          "a label like area=north, an index like year, times=NUMBER, skip, gaps, "
                          "in_order or as_labelled",
                          word);
}

static mas_status take_word(mas_tables *all, const char *word, mas_rule *rule)
{
    if (mas_same_word(word, "skip") || mas_same_word(word, "gaps")) {
        *(mas_same_word(word, "skip") ? &rule->skip : &rule->gaps) = true;
        return MAS_OK;
    }
    if (mas_is_among(word, "in_order as_labelled as_labeled")) {
        rule->numbering = mas_same_words(word, "in_order") ? MAS_IN_ORDER : MAS_AS_LABELLED;
        return MAS_OK;
    }
    if (rule->says.name != NULL || rule->role != MAS_NO_ROLE) {
        return mas_fail(all->messages, MAS_BAD_INPUT,
                        "\"%s\": expected one quantity or index, and a label as in area=north",
                        word);
    }
    rule->role = role_named(word);
    if (rule->role != MAS_NO_ROLE) {
        return MAS_OK;
    }
    mas_phrase named = mas_quantity_named(&all->lexicon, word);
    const mas_usual_name *own = mas_own_name(&all->lexicon, word);
    rule->says.name = own != NULL ? own : named.name;
    if (named.index[MAS_ITEM] != NULL) {
        rule->says.index[MAS_ITEM] = named.index[MAS_ITEM];
    }
    return rule->says.name != NULL ? MAS_OK : refuse_word(all, word);
}

static mas_status parse_rule(mas_tables *all, const char *text, const char **target, mas_rule *rule)
{
    char *copy = mas_pool_text(&all->lexicon.pool, text);
    if (copy == NULL) {
        return mas_out_of_memory(all->messages);
    }
    char *rest = strchr(copy, '=');
    if (rest == NULL || rest == copy || rest[1] == '\0') {
        return mas_fail(
            all->messages, MAS_BAD_INPUT,
            "expected a file or a column, \"=\" and what it holds, like Catch=catch_numbers");
    }
    *rest++ = '\0';
    *target = trimmed(copy);
    *rule = no_rule;
    mas_status status = MAS_OK;
    while (rest != NULL && status == MAS_OK) {
        char *word = rest;
        rest = strchr(word, ',');
        if (rest != NULL) {
            *rest++ = '\0';
        }
        char *value = strchr(word, '=');
        if (value != NULL) {
            *value++ = '\0';
        }
        status = value != NULL ? take_setting(all, trimmed(word), trimmed(value), rule)
                               : take_word(all, trimmed(word), rule);
    }
    return status;
}

mas_status mas_parse_rules(mas_tables *all)
{
    const mas_candidate *candidate = &all->files->candidate;
    size_t count = candidate->rule_count;
    all->rules = mas_pool_take(&all->lexicon.pool, count, sizeof *all->rules);
    all->targets = (const char **)mas_pool_take(&all->lexicon.pool, count, sizeof *all->targets);
    all->reading->rules_used = mas_pool_take(&all->reading->pool, count, sizeof(bool));
    if (all->lexicon.pool.failed || all->reading->pool.failed) {
        return mas_out_of_memory(all->messages);
    }
    for (size_t i = 0; i < count; i++) {
        mas_status status = parse_rule(all, candidate->rules[i], &all->targets[i], &all->rules[i]);
        if (status != MAS_OK) {
            return mas_fail_within(all->messages, status, "--read %s", candidate->rules[i]);
        }
    }
    all->rule_count = count;
    return MAS_OK;
}

/* The whole path, or its end from any folder on. */
static bool names_file(const char *target, const char *path)
{
    const char *slash = strchr(path, '/');
    return strcmp(target, path) == 0 || fnmatch(target, path, FNM_PATHNAME | FNM_NOESCAPE) == 0 ||
           (slash != NULL && names_file(target, slash + 1));
}

static bool names_heading(const char *target, const char *column)
{
    return strcmp(target, column) == 0 ||
           (strpbrk(target, "*?") != NULL ? fnmatch(target, column, FNM_NOESCAPE) == 0
                                          : mas_same_words(target, column));
}

/* What names the file is not also taken for one of its columns. */
static bool names_column(const char *target, const char *path, const char *column)
{
    for (const char *colon = strchr(target, ':'); colon != NULL; colon = strchr(colon + 1, ':')) {
        char file[MAS_MESSAGE_SIZE] = "";
        strncat(file, target,
                (size_t)(colon - target) < sizeof file ? (size_t)(colon - target) : 0);
        if (names_file(file, path) && names_heading(colon + 1, column)) {
            return true;
        }
    }
    return !names_file(target, path) && names_heading(target, column);
}

static void add_rule(mas_rule *into, const mas_rule *later)
{
    into->says.name = later->says.name != NULL ? later->says.name : into->says.name;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        const char *label = later->says.index[axis];
        into->says.index[axis] = label != NULL ? label : into->says.index[axis];
    }
    into->role = later->role != MAS_NO_ROLE ? later->role : into->role;
    into->rows = later->rows != MAS_NO_ROLE ? later->rows : into->rows;
    into->columns = later->columns != MAS_NO_ROLE ? later->columns : into->columns;
    into->factor = later->factor != 0.0 ? later->factor : into->factor;
    into->numbering = later->numbering != MAS_NOT_SAID ? later->numbering : into->numbering;
    into->skip = into->skip || later->skip;
    into->gaps = into->gaps || later->gaps;
    into->given = true;
}

/* Only a column can be an index, and only a file has rows and columns. */
mas_rule mas_file_rule(mas_tables *all, const char *path)
{
    mas_rule rule = no_rule;
    for (size_t i = 0; i < all->rule_count; i++) {
        if (all->rules[i].role == MAS_NO_ROLE && names_file(all->targets[i], path)) {
            add_rule(&rule, &all->rules[i]);
            all->reading->rules_used[i] = true;
        }
    }
    return rule;
}

mas_rule mas_column_rule(const mas_sheet *sheet, const char *column)
{
    const mas_tables *all = sheet->all;
    mas_rule rule = no_rule;
    for (size_t i = 0; i < all->rule_count; i++) {
        const mas_rule *one = &all->rules[i];
        if (one->rows == MAS_NO_ROLE && one->columns == MAS_NO_ROLE &&
            one->numbering == MAS_NOT_SAID && !(sheet->is_long && one->role != MAS_NO_ROLE) &&
            names_column(all->targets[i], sheet->path, column)) {
            add_rule(&rule, one);
            all->reading->rules_used[i] = true;
        }
    }
    return rule;
}

bool mas_rules_name_column(const mas_sheet *sheet, const char *column)
{
    bool named = false;
    for (size_t i = 0; i < sheet->all->rule_count; i++) {
        named = named || names_column(sheet->all->targets[i], sheet->path, column);
    }
    return named;
}

mas_status mas_check_rules_used(const mas_tables *all)
{
    const mas_reading *other = all->files->other;
    for (size_t i = 0; i < all->rule_count; i++) {
        if (!all->reading->rules_used[i] &&
            !(other != NULL && other->rules_used != NULL && other->rules_used[i])) {
            return mas_fail(all->messages, MAS_BAD_INPUT,
                            "--read %s: %s has no file or column \"%s\" that this could apply to",
                            all->files->candidate.rules[i], all->reading->name, all->targets[i]);
        }
    }
    return MAS_OK;
}

const char *mas_rule_target(const mas_sheet *sheet, const char *column)
{
    mas_tables *all = sheet->all;
    bool with_file = column == NULL || all->reading->of_several;
    char *target =
        mas_pool_text(&all->lexicon.pool, mas_text(all, "%s%s%s", with_file ? sheet->name : "",
                                                   with_file && column != NULL ? ":" : "",
                                                   column != NULL ? column : ""));
    /* These would mean something to the shell or to --read, and "?" matches any of them. */
    for (char *at = target; at != NULL && (at = strpbrk(at, "'=*[")) != NULL;) {
        *at = '?';
    }
    return target != NULL ? target : "";
}

const char *mas_advice(const mas_sheet *sheet, const char *column, const char *how)
{
    return mas_text(sheet->all, "--read '%s=%s'", mas_rule_target(sheet, column), how);
}
