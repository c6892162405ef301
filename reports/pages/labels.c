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

const char *mas_sentence_end(const char *text)
{
    return *text != '\0' && text[strlen(text) - 1] == '.' ? " " : ". ";
}

const char *mas_sentence(mas_page *page, const char *text)
{
    if (text == NULL || *text == '\0') {
        return "";
    }
    bool small = *text >= 'a' && *text <= 'z' && text[strcspn(text, " _")] != '_';
    return mas_page_format(page, "%c%s%s", small ? *text - 'a' + 'A' : *text, text + 1,
                           mas_sentence_end(text));
}

const char *mas_counted(mas_page *page, size_t count)
{
    char text[MAS_ROUNDED_SIZE];
    return mas_page_format(page, "%s", mas_rounded((double)count, text));
}

const char *mas_unit_label(mas_page *page, const char *words, const char *unit)
{
    return mas_page_format(page, "%s (%s)", words, unit != NULL ? unit : "case units");
}

const char *mas_spawning_unit(const mas_page *page)
{
    return page->units.spawning_biomass != NULL ? page->units.spawning_biomass
                                                : page->units.biomass;
}

const char *mas_quantity_unit(const mas_page *page, const mas_quantity *known)
{
    /* An index is in units of its own, through its catchability. */
    if (known->taken_by == MAS_TAKEN_BY_SURVEYS) {
        return "index units";
    }
    if (strcmp(known->unit, "biomass") == 0) {
        return strstr(known->name, "spawning") != NULL ? mas_spawning_unit(page)
                                                       : page->units.biomass;
    }
    if (strcmp(known->unit, "weight") == 0 || strstr(known->name, "mean_weight") != NULL) {
        return page->units.weight;
    }
    return strcmp(known->unit, "numbers") == 0  ? page->units.numbers
           : strcmp(known->unit, "length") == 0 ? page->units.length
                                                : known->unit;
}

const char *mas_quantity_label(mas_page *page, const char *quantity)
{
    const mas_quantity *known = mas_quantity_find(quantity);
    return mas_unit_label(page, mas_in_words(page, quantity),
                          known != NULL ? mas_quantity_unit(page, known) : "as given");
}
