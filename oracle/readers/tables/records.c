/* What the verdict says of how tables were read. */
#include <math.h>
#include <string.h>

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
    *added = (mas_record){kept(all, record.file),         kept(all, record.column),
                          kept(all, record.read_as),      .quantity = kept(all, record.quantity),
                          .hint = kept(all, record.hint), .gap_hint = kept(all, record.gap_hint)};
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

void mas_state_left_out(const mas_sheet *sheet, const char *column, const char *why)
{
    mas_state(sheet, column, "left out: %s", why);
    mas_leave_out(sheet->all->reading, "%s%s%s", sheet->path, *column != '\0' ? ", column " : "",
                  column);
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

/* A wrong reading can pass for a factor, or for whatever a search can fit, but hardly for another
 * named cause. */
static bool may_be_misread(const mas_finding *finding)
{
    return finding->cause == NULL ||
           mas_is_among(finding->cause, "constant_factor other_parameter edited_equation");
}

static void add_hint(const mas_reading *reading, const char *file, mas_finding *finding,
                     mas_verdict *verdict)
{
    for (const mas_record *record = reading->records; record != NULL; record = record->next) {
        const char *hint = isnan(finding->place.got)
                               ? record->gap_hint
                               : (may_be_misread(finding) ? record->hint : NULL);
        if (hint != NULL && holds_place(record, file, &finding->place)) {
            finding->message = mas_followed_by(verdict, finding->message, hint);
            return;
        }
    }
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
    }
    /* A verdict's lines are the candidate's. */
    for (size_t i = 0; i < verdict->summary_count && !reading->is_expected; i++) {
        locate(reading, &verdict->summaries[i].worst, verdict);
        locate(reading, &verdict->summaries[i].first_failure, verdict);
    }
    for (size_t i = 0; i < verdict->finding_count; i++) {
        mas_finding *finding = &verdict->findings[i];
        if (finding->place.quantity != NULL) {
            add_hint(reading,
                     reading->is_expected ? NULL : locate(reading, &finding->place, verdict),
                     finding, verdict);
        }
    }
}
