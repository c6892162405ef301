#include "readers/programs.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "audit/program.h"
#include "verdict/precision.h"

const mas_program_reader *mas_program_reader_of(const char *text)
{
    static const mas_program_reader *const readers[] = {&mas_ss3_reader, &mas_fims_reader,
                                                        &mas_rdat_reader, NULL};
    const mas_program_reader *const *reader = readers;
    while (*reader != NULL && !(*reader)->recognises(text)) {
        reader++;
    }
    return *reader;
}

mas_status mas_read_program(const mas_file *file, mas_reading *reading, mas_messages *messages)
{
    mas_status status = mas_program_reader_of(file->text)->read(file, reading, messages);
    const mas_dialect *dialect = &reading->dialect;
    for (const mas_habit *habit = status == MAS_OK ? dialect->program->habits : NULL;
         habit != NULL && habit->words != NULL; habit++) {
        if (*habit->words != '\0' && (habit->applies == NULL || habit->applies(dialect->data))) {
            mas_note_convention(reading, "%s", habit->words);
        }
    }
    return status == MAS_OK && (reading->flagged.pool.failed || reading->summary.failed)
               ? mas_out_of_memory(messages)
               : status;
}

void mas_program_rows_open(mas_program_rows *rows, const mas_case *model, mas_table *table,
                           int digits)
{
    mas_row_writer_open(&rows->writer, model, table);
    rows->digits = digits;
    rows->decimals = 0;
}

void mas_program_row(mas_program_rows *rows, const char *quantity, unsigned axes, mas_cell at,
                     const char *item, double value, size_t line)
{
    mas_table *table = rows->writer.table;
    size_t before = table->count;
    mas_row_write(&rows->writer, mas_table_label(table, quantity), axes, at,
                  mas_table_label(table, item), value);
    if (table->count > before) {
        table->rows[before].line = (uint32_t)line;
        table->rows[before].digits =
            rows->decimals > 0 ? MAS_KNOWN_DECIMALS - rows->decimals : -rows->digits;
    }
}

void mas_count_part(mas_reading *reading, const char *name, mas_part_use use, size_t values,
                    const char *reason)
{
    mas_file_part **part = &reading->program.parts;
    while (*part != NULL && ((*part)->use != use || strcmp((*part)->name, name) != 0)) {
        part = &(*part)->next;
    }
    if (*part == NULL && values > 0) {
        mas_pool *pool = &reading->pool;
        mas_file_part made = {mas_pool_text(pool, name), use,
                              .reason = reason == NULL ? NULL : mas_pool_text(pool, reason)};
        *part = mas_pool_take(pool, 1, sizeof made);
        if (*part != NULL) {
            **part = made;
        }
    }
    if (*part != NULL) {
        (*part)->values += values;
    }
}

void mas_note_convention(mas_reading *reading, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *words = mas_pool_format(&reading->pool, format, arguments);
    va_end(arguments);
    mas_convention **end = &reading->program.conventions;
    while (*end != NULL && strcmp((*end)->words, words) != 0) {
        end = &(*end)->next;
    }
    if (*end == NULL) {
        *end = mas_pool_take(&reading->pool, 1, sizeof **end);
    }
    if (*end != NULL) {
        (*end)->words = words;
    }
}

void mas_note_process_error(mas_reading *reading, const char *what, double ratio)
{
    if (!(isfinite(ratio) && ratio > 0.0)) {
        return;
    }
    mas_process_error **end = &reading->program.process_errors;
    while (*end != NULL && strcmp((*end)->what, what) != 0) {
        end = &(*end)->next;
    }
    if (*end == NULL) {
        const char *kept = mas_pool_text(&reading->pool, what);
        *end = mas_pool_take(&reading->pool, 1, sizeof **end);
        if (*end == NULL) {
            return;
        }
        **end = (mas_process_error){kept, .least = ratio, .most = ratio};
    }
    mas_process_error *error = *end;
    double squares = error->log_sd * error->log_sd * (double)error->count + log(ratio) * log(ratio);
    error->log_sd = sqrt(squares / (double)++error->count);
    error->least = fmin(error->least, ratio);
    error->most = fmax(error->most, ratio);
}

mas_finding *mas_flag(mas_reading *reading, mas_check check, const char *cause, const char *format,
                      ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *message = mas_pool_format(&reading->flagged.pool, format, arguments);
    va_end(arguments);
    mas_finding *finding = mas_verdict_add_finding(&reading->flagged);
    if (finding != NULL) {
        *finding = (mas_finding){check, cause, message, .of_input = true};
    }
    return finding;
}
