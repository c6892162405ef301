/* A comparison from files of any kind that the readers know. */
#include "masoracle/compare.h"
#include "masoracle/readers.h"
#include "masref/objective.h"

/* The objective is left out where another program's file has none, so that it cannot be in the way.
 */
static mas_status run_case(mas_reading *reading, bool own_formats, mas_table *table,
                           mas_messages *messages)
{
    mas_run *run = NULL;
    mas_label label = MAS_BLANK;
    mas_status status = mas_run_create(reading->model, &run, messages);
    status = status == MAS_OK ? mas_run_all(run, messages) : status;
    status = status == MAS_OK ? mas_run_table(run, table, messages) : status;
    if (status == MAS_OK && mas_has_objective(reading->model) &&
        (own_formats || mas_table_find_label(&reading->table, "objective", &label))) {
        status =
            mas_objective_results(reading->model, run, &reading->observations, table, messages);
    }
    mas_run_free(run);
    return status;
}

mas_status mas_compare_files(const char *expected, const char *candidate, mas_tolerance tolerance,
                             mas_verdict *verdict, mas_messages *messages)
{
    mas_files files = {.use_estimates = true, .purpose = MAS_TO_RUN};
    mas_reading wanted = {0};
    mas_reading got = {0};
    mas_status status = mas_file_read(expected, &files.model, messages);
    if (status == MAS_OK && files.model.kind != MAS_FILE_CASE &&
        files.model.kind != MAS_FILE_CPP_CONFIG) {
        status = mas_read_files(&(mas_files){.result = files.model}, &wanted, messages);
        files.model = (mas_file){0};
    }
    status = status == MAS_OK ? mas_file_read(candidate, &files.result, messages) : status;
    bool own_formats = files.model.kind == MAS_FILE_CASE && files.result.kind == MAS_FILE_TABLE;
    status = status == MAS_OK ? mas_read_files(&files, &got, messages) : status;
    mas_file_free(&files.model);
    if (status == MAS_OK && got.model != NULL) {
        status = run_case(&got, own_formats, &wanted.table, messages);
    }
    if (status == MAS_OK) {
        mas_compare_options options = {tolerance, expected, candidate, got.model,
                                       &got.observations};
        status = mas_compare(&wanted.table, &got.table, options, verdict, messages);
        mas_note_left_out(&wanted, verdict);
        mas_note_left_out(&got, verdict);
        status = verdict->pool.failed ? mas_out_of_memory(messages) : status;
    }
    mas_reading_free(&wanted);
    mas_reading_free(&got);
    return status;
}
