/* Names, numbers and values that several pages need. */
#include <string.h>

#include "masref/quantities.h"
#include "pages/pages.h"

const char *mas_add_label(mas_page *page, const char *name, mas_axis axis, const char *label)
{
    if (*label == '\0') {
        return name;
    }
    bool speaks_for_itself = strlen(label) > 2 && strchr("-0123456789", *label) == NULL;
    return mas_page_format(page, "%s%s%s%s%s", name, *name != '\0' ? ", " : "",
                           speaks_for_itself ? "" : mas_axis_name(axis),
                           speaks_for_itself ? "" : " ", label);
}

const char *mas_cell_name(mas_page *page, const mas_case *model, unsigned axes, mas_cell at)
{
    const char *name = "";
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (axes & (1U << axis)) {
            char buffer[MAS_LABEL_SIZE];
            const char *label = mas_axis_label(model, axis, *mas_cell_member(&at, axis), buffer);
            name = mas_add_label(page, name, axis, label);
        }
    }
    return name;
}

double *mas_axis_numbers(mas_page *page, const mas_case *model, mas_axis axis)
{
    size_t count = mas_axis_length(model, axis);
    double *numbers = mas_pool_doubles(&page->pool, count);
    for (size_t i = 0; i < count && numbers != NULL; i++) {
        numbers[i] = (axis == MAS_AGE ? model->ages.first : model->years.first) + (double)i;
    }
    return numbers;
}

const char *mas_in_words(mas_page *page, const char *name)
{
    char *words = mas_pool_text(&page->pool, name);
    if (words == NULL) {
        return "";
    }
    for (char *at = strchr(words, '_'); at != NULL; at = strchr(at, '_')) {
        *at = ' ';
    }
    if (*words >= 'a' && *words <= 'z') {
        *words = (char)(*words - 'a' + 'A');
    }
    return words;
}

const char *mas_quantity_label(mas_page *page, const char *quantity)
{
    const mas_quantity *known = mas_quantity_find(quantity);
    const char *unit = known != NULL ? known->unit : "as given";
    bool own = strcmp(unit, "biomass") == 0 || strcmp(unit, "numbers") == 0 ||
               strcmp(unit, "weight") == 0 || strcmp(unit, "length") == 0 ||
               strstr(quantity, "mean_weight") != NULL;
    return mas_page_format(page, "%s (%s)", mas_in_words(page, quantity),
                           own ? "case units" : unit);
}
