/* Several files, or those of a folder, as one table. */
#include <string.h>

#include "masref/files.h"
#include "readers/tables/folder.h"

static mas_status add_rows(mas_gathering *work, mas_sheet *sheet)
{
    mas_table *table = &work->all.reading->table;
    const mas_table *own = &sheet->table;
    size_t count = 0;
    const mas_table_part *parts = mas_table_parts(own, &count);
    size_t before = work->lines;
    work->lines += work->all.reading->of_several ? count * mas_lines_of(sheet) : 0;
    if (own->failed || work->lines > UINT32_MAX) {
        return mas_out_of_memory(work->all.messages);
    }
    if (work->table_count++ == 0) {
        *table = sheet->table;
        sheet->table = (mas_table){0};
        return MAS_OK;
    }
    for (size_t i = 0; i < count; i++) {
        mas_table_add_part(table,
                           (mas_table_part){parts[i].file, (uint32_t)before + parts[i].lines_before,
                                            parts[i].factor});
    }
    mas_label *labels =
        mas_pool_take(&work->all.lexicon.pool, mas_table_label_count(own), sizeof *labels);
    if (labels == NULL) {
        return mas_out_of_memory(work->all.messages);
    }
    for (mas_label label = 0; label < mas_table_label_count(own); label++) {
        labels[label] = mas_table_label(table, mas_table_text(own, label));
    }
    for (size_t i = 0; i < own->count; i++) {
        mas_row row = own->rows[i];
        row.quantity = labels[row.quantity];
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            row.index[axis] = labels[row.index[axis]];
        }
        row.line += (uint32_t)before;
        mas_table_append(table, &row);
    }
    return mas_table_status(table, work->all.messages);
}

/* `found` is cleared if it is no table. */
static mas_status read_sheet(mas_gathering *work, mas_sheet *sheet, bool *found)
{
    mas_tables *all = &work->all;
    const mas_record *before = all->last_record;
    sheet->is_long = mas_is_result_table(sheet->text);
    mas_status status = sheet->is_long ? mas_read_long_table(sheet) : mas_read_title(sheet);
    status = status == MAS_OK && !sheet->is_long ? mas_read_grid(sheet, found) : status;
    status = status == MAS_OK ? mas_check_titles(sheet) : status;
    bool compared = all->files->is_expected || all->other != NULL;
    if (status == MAS_OK && !sheet->is_long && sheet->known_count == 0 && !compared &&
        !all->reading->of_several && all->last_record != before) {
        status =
            mas_fail(all->messages, MAS_BAD_INPUT, "%s: nothing could be checked. \"%s\" is %s",
                     sheet->path, all->last_record->column, all->last_record->read_as);
    }
    status = status == MAS_OK ? add_rows(work, sheet) : status;
    mas_table_free(&sheet->table);
    return status;
}

static mas_status read_entry(mas_gathering *work, const mas_entry *file)
{
    mas_tables *all = &work->all;
    mas_sheet sheet = {all, mas_input_name(file->path),
                       .rule = mas_file_rule(all, mas_input_name(file->path)),
                       .title = file->labels,
                       .title_source = mas_axes_named(&file->labels) != 0 ? "from the file's path"
                                                                          : "from the file's name"};
    sheet.name = strcmp(file->path, "-") == 0 ? sheet.path : mas_short_name(work, file);
    bool found = true;
    if (sheet.rule.skip) {
        mas_state_left_out(&sheet, "", 0, "--read says so");
        return MAS_OK;
    }
    if (!all->reading->of_several) {
        sheet.text = all->files->result.text;
        return read_sheet(work, &sheet, &found);
    }
    if (mas_is_left_out_unseen(work, file, &sheet)) {
        return MAS_OK;
    }
    mas_file content;
    mas_status status = mas_file_read(file->path, &content, all->messages);
    sheet.text = content.text;
    found = status == MAS_OK;
    status = status == MAS_OK && !mas_is_left_out(&content, &sheet)
                 ? read_sheet(work, &sheet, &found)
                 : status;
    size_t numbers = !found && sheet.text != NULL
                         ? mas_count_numbers(&sheet, sheet.text, strlen(sheet.text))
                         : *mas_extension_of(file->path) != '\0';
    mas_file_free(&content);
    if (status != MAS_BAD_INPUT) {
        return status;
    }
    /* In a folder, only a name like results.csv promises a table. */
    if (!found && file->in_folder && !sheet.rule.given && !mas_is_named_as_table(file->path)) {
        all->messages->error[0] = '\0';
        mas_state_left_out(&sheet, "", numbers,
                           "it has no header that masref knows, such as Year,SSB or the ages of a "
                           "matrix with its years as row names");
        return MAS_OK;
    }
    const char *said = mas_text(all, "%s", all->messages->error);
    return strstr(said, "=skip'") != NULL
               ? status
               : mas_fail(all->messages, status, "%s. To leave the file out, add %s", said,
                          mas_advice(&sheet, NULL, "skip"));
}

/* A summary may repeat another file's values with fewer digits. */
static mas_status merge_overlaps(mas_gathering *work)
{
    mas_tables *all = &work->all;
    mas_table *table = &all->reading->table;
    double *rounding = mas_pool_doubles(&all->lexicon.pool, table->count);
    if (rounding == NULL || !mas_find_rounding(table, rounding)) {
        return mas_out_of_memory(all->messages);
    }
    size_t count = table->count;
    mas_row clash[2];
    mas_status status =
        mas_merge_repeats(table, rounding, clash, all->reading->name, all->messages);
    if (status == MAS_BAD_INPUT) {
        mas_sheet sheet = {all, .name = mas_row_origin(table, clash[1].line, "").file};
        const char *said = mas_text(all, "%s", all->messages->error);
        return mas_fail(all->messages, status,
                        "%s. A file can be given a label, as with %s, or be left out with %s", said,
                        mas_advice(&sheet, NULL, "area=NAME"), mas_advice(&sheet, NULL, "skip"));
    }
    if (status == MAS_OK && table->count < count) {
        mas_state(&(mas_sheet){all, .path = all->reading->name}, "",
                  "%zu of its values repeat another file's, to within their rounding; the more "
                  "exact one is judged",
                  count - table->count);
    }
    return status;
}

mas_status mas_read_tables(const mas_files *files, mas_reading *reading, mas_messages *messages)
{
    const mas_table *other = files->other != NULL ? &files->other->table : NULL;
    mas_gathering work = {{files, reading->model, other, .reading = reading, .messages = messages},
                          .last_input = messages->inputs != NULL && reading->model != NULL
                                            ? messages->inputs->last
                                            : NULL};
    mas_tables *all = &work.all;
    reading->is_expected = files->is_expected;
    mas_status status =
        mas_lexicon_fill(&all->lexicon, (mas_known_names){reading->model, other, NULL})
            ? mas_parse_rules(all)
            : mas_out_of_memory(messages);
    status = status == MAS_OK ? mas_list_files(&work) : status;
    for (const mas_entry *file = work.first; file != NULL && status == MAS_OK; file = file->next) {
        status = read_entry(&work, file);
    }
    status = status == MAS_OK && !files->is_expected ? mas_check_rules_used(all) : status;
    if (status == MAS_OK && reading->table.rows == NULL) {
        const mas_record *unread = reading->records;
        while (unread != NULL && unread->unread == 0) {
            unread = unread->next;
        }
        status = mas_fail(messages, MAS_BAD_INPUT, "%s: no table with values is there; %s",
                          reading->name,
                          unread != NULL ? mas_text(all, "%s is %s", unread->file, unread->read_as)
                                         : "expected files such as results.csv");
    }
    status = status == MAS_OK && work.table_count > 1 ? merge_overlaps(&work) : status;
    status = mas_lexicon_failed(&all->lexicon) ? mas_out_of_memory(messages) : status;
    mas_lexicon_free(&all->lexicon);
    return status;
}
