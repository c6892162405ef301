/* What the verdict says of how tables were read. */
#include <ctype.h>
#include <math.h>
#include <string.h>

#include "masref/csv.h"
#include "readers/tables/tables.h"

static const char *kept(mas_tables *all, const char *text)
{
    const char *copy = text != NULL ? mas_pool_text(&all->reading->pool, text) : NULL;
    return text != NULL && copy == NULL ? "" : copy;
}

mas_record *mas_add_record(mas_tables *all, mas_record record)
{
    mas_record *added = mas_pool_take(&all->reading->pool, 1, sizeof *added);
    if (added == NULL) {
        return NULL;
    }
    *added = record;
    const char **texts[] = {&added->file,     &added->column, &added->read_as,
                            &added->quantity, &added->target, &added->hint};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        *texts[i] = kept(all, *texts[i]);
    }
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        added->index[axis] = kept(all, record.index[axis]);
    }
    *(all->last_record != NULL ? &all->last_record->next : &all->reading->records) = added;
    all->last_record = added;
    return added;
}

void mas_state(const mas_sheet *sheet, const char *column, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *words = mas_pool_format(&sheet->all->lexicon.pool, format, arguments);
    va_end(arguments);
    mas_add_record(sheet->all, (mas_record){sheet->path, column, .read_as = words});
}

void mas_state_left_out(const mas_sheet *sheet, const char *column, size_t numbers, const char *why)
{
    mas_tables *all = sheet->all;
    const char *part = *column != '\0' ? column : NULL;
    numbers = part != NULL && mas_column_rule(sheet, part).skip ? 0 : numbers;
    const char *advice =
        numbers > 0 ? mas_text(all, "; if that is meant, add %s", mas_advice(sheet, part, "skip"))
                    : "";
    mas_add_record(all,
                   (mas_record){sheet->path, column, mas_text(all, "left out: %s%s", why, advice),
                                .unread = numbers});
    mas_leave_out(all->reading, "%s%s%s", sheet->path, part != NULL ? ", column " : "", column);
}

size_t mas_count_numbers(const mas_sheet *sheet, const char *text, size_t length)
{
    static const char ends[] = " \t\n,;|=:\"";
    size_t count = 0;
    char before[MAS_NUMBER_SIZE] = "";
    for (const char *at = text + strspn(text, ends); at < text + length; at += strspn(at, ends)) {
        char word[MAS_NUMBER_SIZE] = "";
        size_t size = strcspn(at, ends);
        strncat(word, at, size < sizeof word ? size : sizeof word - 1);
        if (strpbrk(word, "0123456789") != NULL && mas_csv_is_number(word)) {
            const char *point = strchr(word, '.');
            bool among_words = (at - text > 1 && at[-1] == ' ' && isalpha((unsigned char)at[-2])) ||
                               (at[size] == ' ' && isalpha((unsigned char)at[size + 1]));
            count += !among_words || (point != NULL && point[1] != '\0') ||
                     mas_quantity_named(&sheet->all->lexicon, before).understood;
        }
        memcpy(before, word, sizeof word);
        at += size;
    }
    return count;
}

/* Turns the running line of a row into its file's own. Returns the file, or NULL. */
static const char *locate(const mas_reading *reading, mas_place *place, mas_verdict *verdict)
{
    mas_origin origin = mas_row_origin(&reading->table, place->line, NULL);
    place->line = origin.line;
    if (origin.file != NULL && reading->of_several) {
        place->file = mas_verdict_format(verdict, "%s", origin.file);
    }
    return origin.file;
}

static bool holds_place(const mas_record *record, const char *file, const mas_place *place)
{
    bool holds = record->quantity != NULL && strcmp(record->quantity, place->quantity) == 0 &&
                 (file == NULL || strcmp(file, record->file) == 0);
    for (mas_axis axis = 0; axis < MAS_AXES && holds; axis++) {
        holds = record->index[axis] == NULL || strcmp(record->index[axis], place->index[axis]) == 0;
    }
    return holds;
}

static mas_summary summary_of(const mas_verdict *verdict, const char *quantity)
{
    for (size_t i = 0; i < verdict->summary_count; i++) {
        if (strcmp(verdict->summaries[i].quantity, quantity) == 0) {
            return verdict->summaries[i];
        }
    }
    return (mas_summary){0};
}

/* A wrong reading spoils a whole column, though a catch in numbers can be near that in biomass.
 * Another unit or sex shows in the ratio. Another quantity can pass for a factor, or for whatever a
 * search can fit, but hardly for another named cause. */
static const char *hint_for(const mas_record *record, const mas_finding *finding,
                            mas_verdict *verdict)
{
    double ratio = finding->place.want / finding->place.got;
    double power = round(log10(ratio));
    if (isnan(finding->place.got)) {
        return mas_verdict_format(verdict,
                                  "A cell that is blank or NA fails; if there is meant to be no "
                                  "value, say so with --read '%s=gaps'",
                                  record->target);
    }
    if ((record->doubtful ? 2 : 1) * summary_of(verdict, record->quantity).failed <
        record->values) {
        return NULL;
    }
    if (fabs(power) >= 2.0 && fabs(log10(ratio) - power) < 0.01) {
        return mas_verdict_format(
            verdict,
            "If they are in another unit than the case's, say so with --read '%s=times=%.15g'",
            record->target, record->factor * pow(10.0, power));
    }
    bool as_females = record->other_sex != NULL && strcmp(record->other_sex, "all") == 0;
    double share = as_females ? ratio : 1.0 / ratio;
    if (record->other_sex != NULL && share > 0.15 && share < 0.85) {
        return mas_verdict_format(
            verdict, "%s was read as %s; if it is %s, say so with --read '%s=sex=%s'",
            record->column, as_females ? "the females'" : "both sexes'",
            as_females ? "both sexes'" : "the females'", record->target, record->other_sex);
    }
    return finding->cause == NULL ||
                   mas_is_among(finding->cause, "constant_factor other_parameter edited_equation")
               ? record->hint
               : NULL;
}

static void add_hint(const mas_reading *reading, const char *file, mas_finding *finding,
                     mas_verdict *verdict)
{
    for (const mas_record *record = reading->records; record != NULL; record = record->next) {
        const char *hint =
            holds_place(record, file, &finding->place) ? hint_for(record, finding, verdict) : NULL;
        if (hint != NULL) {
            finding->message = mas_followed_by(verdict, finding->message, hint);
            return;
        }
    }
}

/* A column SSB does not lack the males' rows, if those are all that it lacks. */
static void excuse_males(const mas_record *record, mas_verdict *verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < verdict->note_count; i++) {
        mas_note note = verdict->notes[i];
        if (note.kind == MAS_NOTE_LEFT_OUT &&
            strcmp(note.example.quantity, record->quantity) == 0 &&
            strcmp(note.example.index[MAS_SEX], "male") == 0 &&
            note.rows == summary_of(verdict, record->quantity).compared) {
            verdict->rows_missing -= note.rows;
        } else {
            verdict->notes[count++] = note;
        }
    }
    verdict->note_count = count;
}

void mas_report_records(const mas_reading *reading, mas_verdict *verdict)
{
    for (const mas_record *record = reading->records; record != NULL; record = record->next) {
        mas_column_reading said = {
            mas_verdict_format(verdict, "%s", record->file),
            record->last_column != NULL
                ? mas_verdict_format(verdict, "%s to %s", record->column, record->last_column)
                : mas_verdict_format(verdict, "%s", record->column),
            record->gaps > 0
                ? mas_verdict_format(verdict, "%s; %zu %s passed over", record->read_as,
                                     record->gaps, record->gaps == 1 ? "gap" : "gaps")
                : mas_verdict_format(verdict, "%s", record->read_as)};
        mas_column_reading *slot = mas_verdict_add_reading(verdict);
        if (slot != NULL) {
            *slot = said;
        }
        if (!reading->is_expected) {
            verdict->rows += record->unread;
            verdict->rows_not_checked += record->unread;
        }
        if (record->other_sex != NULL && !record->is_long && !reading->is_expected) {
            excuse_males(record, verdict);
        }
    }
    /* A verdict's lines and findings are the candidate's. */
    for (size_t i = 0; i < verdict->summary_count && !reading->is_expected; i++) {
        locate(reading, &verdict->summaries[i].worst, verdict);
        locate(reading, &verdict->summaries[i].first_failure, verdict);
    }
    for (size_t i = 0; i < verdict->finding_count && !reading->is_expected; i++) {
        mas_finding *finding = &verdict->findings[i];
        if (finding->place.quantity != NULL) {
            add_hint(reading, locate(reading, &finding->place, verdict), finding, verdict);
        }
    }
}
