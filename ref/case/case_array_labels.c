/* The names of axes and their labels, as people and R write them in a table. */
#include <math.h>
#include <string.h>

#include "case/case_array.h"
#include "case/fields.h"
#include "masref/text.h"

#define SEPARATORS " _.-"

static char folded(char character)
{
    if (character >= 'A' && character <= 'Z') {
        return (char)(character - 'A' + 'a');
    }
    return character != '\0' && strchr(SEPARATORS "/()", character) != NULL ? '.' : character;
}

/* What follows `start` in the text; NULL if the text starts otherwise. */
static const char *after(const char *text, const char *start)
{
    for (; *start != '\0'; text++, start++) {
        if (folded(*text) != folded(*start)) {
            return NULL;
        }
    }
    return text;
}

/* R writes "North.Sea" for "North Sea". */
bool mas_same_title(const char *one, const char *other)
{
    const char *rest = after(one, other);
    return rest != NULL && *rest == '\0';
}

/* The corner of a matrix may name its rows and then its columns, like "from/to". */
static bool starts_with_word(const char *title, const char *word)
{
    const char *rest = after(title, word);
    if (rest == NULL) {
        return false;
    }
    rest += folded(*rest) == 's';
    rest += strspn(rest, " ");
    return *rest == '\0' || *rest == '/' || *rest == '\\';
}

bool mas_names_level(const char *title, const struct mas_level *level)
{
    static const char *const others[][2] = {
        {"year", "yr"},     {"sex", "gender"}, {"from", "from area"}, {"from", "source"},
        {"from", "origin"}, {"to", "to area"}, {"to", "destination"}};
    bool named = starts_with_word(title, level->name);
    for (size_t i = 0; i < sizeof others / sizeof *others && !named; i++) {
        named = strcmp(others[i][0], level->name) == 0 && starts_with_word(title, others[i][1]);
    }
    return named;
}

/* The plus group may be "12plus" or "12+", of which R makes "X12.". */
static size_t find_number(const mas_case *model, const struct mas_level *level, const char *text)
{
    char digits[MAS_NUMBER_SIZE];
    const size_t size = strlen(text);
    if (size == 0 || size >= sizeof digits) {
        return level->length;
    }
    size_t length = size - (strchr("+.", text[size - 1]) != NULL);
    if (size > strlen("plus") && mas_same_title(text + size - strlen("plus"), "plus")) {
        length = size - strlen("plus");
        length -= strchr(SEPARATORS, text[length - 1]) != NULL;
    }
    const bool plus = level->axis == MAS_AGE && length < size;
    snprintf(digits, sizeof digits, "%.*s", (int)(plus ? length : size), text);
    const int first = level->axis == MAS_AGE    ? model->ages.first
                      : level->axis == MAS_YEAR ? model->years.first
                                                : 1;
    double number = NAN;
    const bool found = mas_parse_number(digits, &number, NULL) && number == floor(number) &&
                       number >= first && number - first < (double)level->length &&
                       (!plus || number == model->ages.plus);
    return found ? (size_t)(number - first) : level->length;
}

/* Another spelling will do only if it fits one name alone. */
static size_t find_name(const mas_case *model, const struct mas_level *level, const char *text)
{
    text = level->axis == MAS_SEX ? mas_standard_sex(text) : text;
    size_t found = level->length;
    size_t near = 0;
    for (size_t position = 0; position < level->length; position++) {
        char buffer[MAS_LABEL_SIZE];
        const char *label = mas_axis_label(model, level->axis, position, buffer);
        if (strcmp(label, text) == 0) {
            return position;
        }
        if (mas_same_title(label, text)) {
            found = position;
            near++;
        }
    }
    return near == 1 ? found : level->length;
}

size_t mas_find_label(const mas_levels *levels, int level, const char *text)
{
    const struct mas_level *along = &levels->at[level];
    const bool numbered =
        along->axis == MAS_AGE || along->axis == MAS_YEAR || along->axis == MAS_SEASON;
    /* As it is; after the level's name, like "age 3"; and after R's X, or the a of an age. */
    const bool lettered = (*text == 'X' || (along->axis == MAS_AGE && folded(*text) == 'a')) &&
                          text[1] >= '0' && text[1] <= '9';
    const char *named = after(text, along->name);
    const char *const spellings[] = {text, named == NULL ? NULL : named + strspn(named, SEPARATORS),
                                     lettered ? text + 1 : NULL};
    size_t position = along->length;
    for (size_t i = 0; i < sizeof spellings / sizeof *spellings && position == along->length; i++) {
        if (spellings[i] != NULL) {
            position = (numbered ? find_number : find_name)(levels->model, along, spellings[i]);
        }
    }
    return position;
}

const char *mas_describe_level(const mas_levels *levels, int level, char text[MAS_MESSAGE_SIZE])
{
    const struct mas_level *along = &levels->at[level];
    char first[MAS_LABEL_SIZE];
    char last[MAS_LABEL_SIZE];
    snprintf(text, MAS_MESSAGE_SIZE, "%s%s (%s", along->name,
             along->axis == MAS_AREA && strcmp(along->name, "area") != 0 ? " area" : "",
             mas_axis_label(levels->model, along->axis, 0, first));
    if (along->length > 1) {
        mas_append(text, along->length == 2 ? " or " : " to ", "%s",
                   mas_axis_label(levels->model, along->axis, along->length - 1, last));
    }
    mas_append(text, "", ")");
    return text;
}
