/* Ranges that many fields share, and the table's contents in words. */
#include "case/fields.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

const mas_range mas_not_negative = {.low = 0, .high = INFINITY, .words = "0 or more"};
const mas_range mas_positive = {
    .low = 0, .high = INFINITY, .above_low = true, .words = "more than 0"};
const mas_range mas_zero_to_one = {.low = 0, .high = 1, .words = "0 to 1"};
const mas_range mas_inside_zero_to_one = {
    .low = 0, .high = 1, .above_low = true, .below_high = true, .words = "more than 0 and below 1"};

bool mas_in_range(const mas_range *range, double value)
{
    if (range == NULL || !isfinite(value)) {
        return isfinite(value);
    }
    return (range->above_low ? value > range->low : value >= range->low) &&
           (range->below_high ? value < range->high : value <= range->high) &&
           !(range->not_one && value == 1.0) && !(range->whole && value != floor(value));
}

void mas_append(char *text, const char *separator, const char *format, ...)
{
    size_t used = strlen(text);
    if (used > 0) {
        snprintf(text + used, MAS_MESSAGE_SIZE - used, "%s", separator);
        used = strlen(text);
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + used, MAS_MESSAGE_SIZE - used, format, arguments);
    va_end(arguments);
}

const char *mas_list_axes(unsigned axes, char text[MAS_MESSAGE_SIZE])
{
    text[0] = '\0';
    for (int axis = 0; axis < MAS_AXES; axis++) {
        if (axes & (1U << axis)) {
            mas_append(text, ", ", "%s", mas_axis_name((mas_axis)axis));
        }
    }
    return text;
}

const char *mas_list_choices(const mas_field *field, unsigned models, char text[MAS_MESSAGE_SIZE])
{
    text[0] = '\0';
    for (int choice = 0; field->choices[choice] != NULL; choice++) {
        if (field->choices[choice][0] != '\0' && (models == 0 || (models & MODEL(choice)))) {
            mas_append(text, ", ", "%s", field->choices[choice]);
        }
    }
    return text;
}
