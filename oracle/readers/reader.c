#include "readers/reader.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "readers/programs.h"
#include "readers/tables/tables.h"

typedef struct mas_reader_hint {
    const char *quantities, *sentence;
    const struct mas_reader_hint *next;
} reader_hint;

void mas_leave_out(mas_reading *reading, const char *format, ...)
{
    enum {
        MOST_LISTED = 200
    };
    char words[MAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(words, sizeof words, format, arguments);
    va_end(arguments);
    if (reading->left_out == NULL) {
        reading->left_out = mas_pool_take(&reading->pool, MOST_LISTED, sizeof *reading->left_out);
    }
    for (size_t i = 0; i < reading->left_out_count; i++) {
        if (strcmp(reading->left_out[i], words) == 0) {
            return;
        }
    }
    const char *copy = reading->left_out_count + 1 == MOST_LISTED ? "and more"
                       : reading->left_out_count < MOST_LISTED
                           ? mas_pool_text(&reading->pool, words)
                           : NULL;
    if (copy != NULL && reading->left_out != NULL) {
        reading->left_out[reading->left_out_count++] = copy;
    }
}

MAS_PRINTF(2, 0)
static const char *kept_text(mas_reading *reading, const char *format, va_list arguments)
{
    char words[MAS_MESSAGE_SIZE];
    vsnprintf(words, sizeof words, format, arguments);
    return mas_pool_text(&reading->pool, words);
}

void mas_unread(mas_reading *reading, mas_check check, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *words = kept_text(reading, format, arguments);
    va_end(arguments);
    if (reading->dialect.unread[check] == NULL) {
        reading->dialect.unread[check] = words;
    }
}

void mas_hint(mas_reading *reading, const char *quantities, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *sentence = kept_text(reading, format, arguments);
    va_end(arguments);
    reader_hint *hint = mas_pool_take(&reading->pool, 1, sizeof *hint);
    if (hint != NULL && sentence != NULL) {
        *hint = (reader_hint){quantities, sentence, reading->hints};
        reading->hints = hint;
    }
}

static bool is_for(const reader_hint *hint, const mas_finding *finding)
{
    const char *quantity = finding->place.quantity;
    const char *found = quantity == NULL ? NULL : strstr(hint->quantities, quantity);
    return finding->cause == NULL && found != NULL &&
           (found == hint->quantities || found[-1] == ' ') &&
           strstr(finding->message, hint->sentence) == NULL;
}

const char *mas_followed_by(mas_verdict *verdict, const char *text, const char *sentence)
{
    text = text != NULL ? text : "";
    const char *stop = *text == '\0' ? "" : (text[strlen(text) - 1] == '.' ? " " : ". ");
    return mas_verdict_format(verdict, "%s%s%s", text, stop, sentence);
}

void mas_note_left_out(const mas_reading *reading, mas_verdict *verdict)
{
    mas_report_records(reading, verdict);
    mas_report_program(reading, verdict);
    for (const reader_hint *hint = reading->hints; hint != NULL; hint = hint->next) {
        for (size_t i = 0; i < verdict->finding_count; i++) {
            mas_finding *finding = &verdict->findings[i];
            if (is_for(hint, finding)) {
                finding->message = mas_followed_by(verdict, finding->message, hint->sentence);
            }
        }
    }
    for (size_t i = 0; i < reading->left_out_count; i++) {
        const char *message = mas_verdict_format(verdict, "not read: %s", reading->left_out[i]);
        mas_note *note = mas_verdict_add_note(verdict);
        if (note != NULL) {
            *note = (mas_note){MAS_NOTE_UNREAD, .message = message,
                               .example = {"unread", .index = {"", "", "", "", "", "", "", ""}}};
        }
    }
}

/* The case's label of the same name, or else the one at that position. */
static mas_label named(const mas_case *model, mas_table *table, mas_axis axis, const char *prefix,
                       int number)
{
    char plain[2 * MAS_LABEL_SIZE];
    char buffer[MAS_LABEL_SIZE];
    if (number == 0) {
        return MAS_BLANK;
    }
    snprintf(plain, sizeof plain, "%s%d", prefix, number);
    if (model == NULL) {
        return mas_table_label(table, plain);
    }
    size_t first = *prefix == 's' ? model->fleet_count : 0;
    size_t end = *prefix == 'f' ? model->fleet_count : mas_axis_length(model, axis);
    size_t same = first;
    while (same < end && strcmp(mas_axis_label(model, axis, same, buffer), plain) != 0) {
        same++;
    }
    size_t position = same < end ? same : first + (size_t)number - 1;
    return mas_table_label(table, number > 0 && position < end
                                      ? mas_axis_label(model, axis, position, buffer)
                                      : plain);
}

static mas_label counted(mas_table *table, int number, int first)
{
    char text[2 * MAS_LABEL_SIZE];
    snprintf(text, sizeof text, "%ld", (long)first + number - 1);
    return number == 0 ? MAS_BLANK : mas_table_label(table, text);
}

mas_row mas_numbered_row(const mas_case *model, mas_table *table, const char *quantity,
                         mas_numbered at, int first_age)
{
    static const char *const sexes[] = {"", "female", "male"};
    mas_row row = {.quantity = mas_table_label(table, quantity)};
    row.index[MAS_POPULATION] = named(model, table, MAS_POPULATION, "", at.population);
    row.index[MAS_AREA] = named(model, table, MAS_AREA, "", at.area);
    row.index[MAS_FLEET] = at.fleet != 0 ? named(model, table, MAS_FLEET, "fleet", at.fleet)
                                         : named(model, table, MAS_FLEET, "survey", at.survey);
    row.index[MAS_SEX] = mas_table_label(table, sexes[at.sex]);
    row.index[MAS_AGE] = counted(table, at.age, first_age);
    row.index[MAS_YEAR] = counted(table, at.year, model == NULL ? 1 : model->years.first);
    return row;
}
