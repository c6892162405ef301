/* From a name's meaning to its rows, and to its line in the verdict. */
#include <math.h>
#include <string.h>

#include "readers/tables/tables.h"

size_t mas_lines_of(mas_sheet *sheet)
{
    if (sheet->line_count == 0) {
        sheet->line_count = 1;
        for (const char *end = strchr(sheet->text, '\n'); end != NULL;
             end = strchr(end + 1, '\n')) {
            sheet->line_count++;
        }
    }
    return sheet->line_count;
}

/* The same line as the column before, if that differs only in its age or year. */
static mas_record *record_for(mas_sheet *sheet, const mas_naming *naming, mas_record record)
{
    mas_record *last = sheet->all->last_record;
    bool numbered = (mas_axes_named(&naming->phrase) & (MAS_BY_AGE | MAS_BY_YEAR)) != 0;
    if (numbered && last != NULL && strcmp(last->file, record.file) == 0 &&
        strcmp(last->read_as, record.read_as) == 0) {
        last->last_column = mas_pool_text(&sheet->all->reading->pool, record.column);
        return last;
    }
    record.index[MAS_AGE] = record.index[MAS_YEAR] = NULL;
    record.target = mas_rule_target(sheet, numbered ? NULL : naming->text);
    return mas_add_record(sheet->all, record);
}

static mas_record describe(mas_sheet *sheet, const mas_naming *naming, const mas_meaning *meaning,
                           double factor)
{
    mas_tables *all = sheet->all;
    mas_record record = {sheet->path,
                         naming->text,
                         meaning->words,
                         .quantity = meaning->quantity != NULL ? meaning->quantity : meaning->label,
                         .hint = meaning->hint,
                         .doubtful = meaning->doubtful,
                         .other_sex = meaning->other_sex,
                         .factor = factor,
                         .is_long = sheet->is_long};
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        record.index[axis] = meaning->fixed & (1U << axis) ? meaning->index[axis] : NULL;
    }
    char number[MAS_NUMBER_SIZE];
    if (factor != 1.0) {
        record.read_as =
            mas_text(all, "%s, times %s", record.read_as, mas_format_number(factor, number));
    } else if (naming->phrase.has_unit && meaning->quantity != NULL) {
        record.read_as = mas_text(all, "%s; its unit is taken to be the case's", record.read_as);
    }
    return record;
}

mas_status mas_subject_of(mas_sheet *sheet, const mas_naming *naming, mas_subject *subject)
{
    const mas_rule *rule = &naming->rule;
    double factor = rule->factor != 0.0 ? rule->factor : sheet->rule.factor;
    *subject = (mas_subject){.factor = factor != 0.0 ? factor : 1.0,
                             .skip = rule->skip,
                             .gaps = rule->gaps || sheet->rule.gaps,
                             .keyed = naming->keyed};
    if (rule->skip) {
        mas_state_left_out(sheet, naming->text, 0, "--read says so");
        sheet->known_count++;
        return MAS_OK;
    }
    mas_meaning meaning;
    mas_status status = mas_meaning_of(sheet, naming, &meaning);
    if (status != MAS_OK) {
        return status;
    }
    if (factor == 0.0 && meaning.quantity != NULL && strcmp(meaning.quantity, "spr") == 0 &&
        strchr(naming->text, '%') != NULL) {
        subject->factor = 0.01;
    }
    sheet->known_count += meaning.quantity != NULL;
    subject->quantity = mas_table_label(&sheet->table, meaning.label);
    subject->fixed = meaning.fixed;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        subject->index[axis] = mas_table_label(&sheet->table, meaning.index[axis]);
    }
    subject->record = record_for(sheet, naming, describe(sheet, naming, &meaning, subject->factor));
    return subject->record != NULL && !sheet->table.failed
               ? MAS_OK
               : mas_out_of_memory(sheet->all->messages);
}

/* Values with a factor are a part of their own, so that their rounding can still be seen. */
static uint32_t lines_before(mas_sheet *sheet, double factor)
{
    size_t count = 0;
    const mas_table_part *parts = mas_table_parts(&sheet->table, &count);
    for (size_t i = 0; i < count; i++) {
        if (parts[i].factor == factor) {
            return parts[i].lines_before;
        }
    }
    size_t lines = count * mas_lines_of(sheet);
    sheet->table.failed = sheet->table.failed || lines + mas_lines_of(sheet) > UINT32_MAX;
    mas_table_add_part(&sheet->table, (mas_table_part){sheet->path, (uint32_t)lines, factor});
    return (uint32_t)lines;
}

mas_status mas_check_row_labels(const mas_sheet *sheet, const mas_subject *subject,
                                const mas_row *row)
{
    for (mas_axis axis = 0; axis < MAS_ITEM && !subject->skip; axis++) {
        bool fixed = subject->fixed & (1U << axis);
        const char *said = fixed ? mas_table_text(&sheet->table, subject->index[axis])
                                 : sheet->rule.says.index[axis];
        if (said != NULL && *said != '\0' && row->index[axis] != MAS_BLANK &&
            !mas_same_words(said, mas_table_text(&sheet->table, row->index[axis]))) {
            return mas_fail(sheet->all->messages, MAS_BAD_INPUT,
                            "%s: line %u: the row is for %s %s, but %s says %s; correct the one "
                            "that is wrong",
                            sheet->path, (unsigned)row->line, mas_axis_name(axis),
                            mas_table_text(&sheet->table, row->index[axis]),
                            fixed ? "its heading or --read" : "--read", said);
        }
    }
    return MAS_OK;
}

bool mas_apply_subject(mas_sheet *sheet, const mas_subject *subject, mas_row *row)
{
    if (subject->skip) {
        return false;
    }
    if (subject->gaps && isnan(row->value)) {
        subject->record->gaps++;
        return false;
    }
    subject->record->values += row->value != 0.0;
    row->quantity = subject->quantity;
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if ((subject->fixed & (1U << axis)) || row->index[axis] == MAS_BLANK) {
            row->index[axis] = subject->index[axis];
        }
    }
    row->value *= subject->factor;
    row->line += lines_before(sheet, subject->factor);
    return true;
}
