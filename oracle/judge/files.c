/* A comparison from files of any kind that the readers know. */
#include <string.h>

#include "audit/forecast/forecast.h"
#include "judge/program_files.h"
#include "masoracle/compare.h"
#include "masoracle/readers.h"
#include "masref/objective.h"

/* Drops the years after `last`, and the final numbers unless they are wanted. */
static void trim(mas_table *table, int last, bool with_final)
{
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++) {
        const mas_row *row = &table->rows[i];
        int year = 0;
        if (mas_whole_number(mas_table_text(table, row->index[MAS_YEAR]), &year)
                ? year <= last
                : with_final || strncmp(mas_table_text(table, row->quantity), "final_",
                                        strlen("final_")) != 0) {
            table->rows[count++] = *row;
        }
    }
    table->count = count;
}

/* The run's table, with as many years of a deterministic forecast as the candidate has. The rows of
 * a random one have no one right value, and are left to the audit's equations. */
static mas_status write_years(const mas_run *run, const mas_table *candidate, mas_table *table,
                              mas_messages *messages)
{
    const mas_case *model = run->model;
    mas_forecast_work work;
    mas_status status = mas_read_forecast_start(&work, model, candidate, messages);
    size_t years = 0;
    if (status == MAS_OK && work.reach.path > 0 && mas_own_replicates(&work.start) == 0) {
        size_t least = (size_t)model->forecast.interim_years + 1;
        years = work.reach.path > least ? work.reach.path : least;
        mas_forecast forecast;
        mas_forecast_options options = {years, .f = NAN, .total_catch = NAN, .probability = NAN,
                                        .rebuilding = NAN};
        status = mas_forecast_open(&forecast, &work.start, 1, &options, messages);
        status = status == MAS_OK ? mas_forecast_run_table(&forecast, table, messages) : status;
        mas_forecast_close(&forecast);
    } else if (status == MAS_OK) {
        status = mas_run_table(run, table, messages);
    }
    if (status == MAS_OK && (years > work.reach.path || years != work.reach.final)) {
        trim(table, model->years.last + (int)work.reach.path, years == work.reach.final);
    }
    mas_forecast_work_free(&work);
    return status;
}

/* The objective is left out where another program's file has none, so that it cannot be in the way.
 */
static mas_status run_case(mas_reading *reading, bool own_formats, mas_table *table,
                           mas_messages *messages)
{
    mas_run *run = NULL;
    mas_label label = MAS_BLANK;
    mas_status status = mas_run_create(reading->model, &run, messages);
    status = status == MAS_OK ? mas_run_all(run, messages) : status;
    status = status == MAS_OK ? write_years(run, &reading->table, table, messages) : status;
    if (status == MAS_OK && mas_has_objective(reading->model) &&
        (own_formats || mas_table_find_label(&reading->table, "objective", &label))) {
        status =
            mas_objective_results(reading->model, run, &reading->observations, table, messages);
    }
    mas_run_free(run);
    return status;
}

/* A run of a rounded case is not quite the run that the candidate made. The audit can allow for
 * that, so its verdict stands if it does, checks as much and finds nothing. */
static mas_status allow_for_rounded_case(mas_reading *got, mas_verdict *verdict,
                                         mas_messages *messages)
{
    mas_verdict audited = {0};
    mas_messages unheard = {0};
    mas_audit_options options = {verdict->tolerance, got->model, &got->observations,
                                 .candidate_name = verdict->candidate};
    mas_status status = mas_audit(&got->table, options, &audited, &unheard);
    if (status == MAS_OK && audited.failed == 0 && audited.case_digits > 0 &&
        audited.rows_not_checked <= verdict->rows_not_checked) {
        mas_verdict compared = *verdict;
        *verdict = audited;
        audited = compared;
    }
    mas_verdict_free(&audited);
    return status == MAS_NO_MEMORY ? mas_out_of_memory(messages) : MAS_OK;
}

/* A case is left in `files->model`. Anything else is read as a result. */
static mas_status read_expected(const char *path, mas_candidate candidate, mas_files *files,
                                mas_reading *wanted, mas_messages *messages)
{
    mas_files own = {.is_expected = true};
    mas_status status = mas_candidate_read(
        (mas_candidate){&path, 1, candidate.rules, candidate.rule_count}, &own, messages);
    if (own.result.kind == MAS_FILE_CASE || own.result.kind == MAS_FILE_CPP_CONFIG) {
        files->model = own.result;
        return status;
    }
    files->other = wanted;
    return status == MAS_OK ? mas_read_files(&own, wanted, messages) : status;
}

/* A program's file holds its own inputs, so a case opposite it is read and run apart. */
static mas_status run_apart(mas_files *files, mas_reading *wanted, mas_messages *messages)
{
    mas_files own = {.model = files->model, .skip_observations = true, .purpose = MAS_TO_RUN};
    mas_table run = {0};
    files->model = (mas_file){0};
    mas_status status = mas_read_files(&own, wanted, messages);
    status = status == MAS_OK ? run_case(wanted, false, &run, messages) : status;
    mas_table_free(&wanted->table);
    wanted->table = run;
    wanted->name = own.model.path;
    return status;
}

static mas_status compare_readings(const char *expected, mas_reading *wanted, mas_reading *got,
                                   bool own_formats, mas_tolerance tolerance, mas_verdict *verdict,
                                   mas_messages *messages)
{
    mas_status status =
        got->model != NULL ? run_case(got, own_formats, &wanted->table, messages) : MAS_OK;
    if (status != MAS_OK) {
        return status;
    }
    mas_compare_options options = {tolerance, expected, got->name, got->model, &got->observations};
    status = mas_compare(&wanted->table, &got->table, options, verdict, messages);
    if (status == MAS_OK && verdict->failed > 0 && tolerance.widen &&
        mas_case_looks_rounded(got->model)) {
        status = allow_for_rounded_case(got, verdict, messages);
    }
    mas_note_left_out(wanted, verdict);
    mas_note_left_out(got, verdict);
    return verdict->pool.failed ? mas_out_of_memory(messages) : status;
}

mas_status mas_compare_or_bridge(const char *expected, mas_candidate candidate,
                                 mas_bridge_options options, mas_bridge *bridge,
                                 mas_verdict *verdict, mas_messages *messages)
{
    mas_files files = {.use_estimates = true, .purpose = MAS_TO_RUN};
    mas_reading wanted = {0};
    mas_reading got = {0};
    mas_status status = read_expected(expected, candidate, &files, &wanted, messages);
    status = status == MAS_OK ? mas_candidate_read(candidate, &files, messages) : status;
    bool own_formats = files.model.kind == MAS_FILE_CASE && files.result.kind == MAS_FILE_TABLE;
    bool of_program = wanted.program.name != NULL || files.result.kind == MAS_FILE_PROGRAM;
    if (status == MAS_OK && (options.rtols != NULL || options.first_year != 0) &&
        (!of_program || options.every_value)) {
        status = mas_fail(messages, MAS_BAD_INPUT,
                          "%s is only for a bridging run, which compares the totals of an "
                          "assessment program's file with another assessment's",
                          options.rtols != NULL ? "--within" : "--first-year");
    }
    if (status == MAS_OK && of_program && files.model.text != NULL) {
        status = run_apart(&files, &wanted, messages);
    }
    status = status == MAS_OK ? mas_read_files(&files, &got, messages) : status;
    mas_file_free(&files.model);
    mas_file_free(&files.result);
    if (status == MAS_OK) {
        status = of_program
                     ? mas_compare_programs(&wanted, &got, options, bridge, verdict, messages)
                     : compare_readings(expected, &wanted, &got, own_formats, options.tolerance,
                                        verdict, messages);
    }
    mas_reading_free(&wanted);
    mas_reading_free(&got);
    return status;
}

mas_status mas_compare_candidate(const char *expected, mas_candidate candidate,
                                 mas_tolerance tolerance, mas_verdict *verdict,
                                 mas_messages *messages)
{
    mas_bridge unused = {0};
    return mas_compare_or_bridge(expected, candidate, (mas_bridge_options){.tolerance = tolerance},
                                 &unused, verdict, messages);
}

mas_status mas_compare_files(const char *expected, const char *candidate, mas_tolerance tolerance,
                             mas_verdict *verdict, mas_messages *messages)
{
    return mas_compare_candidate(expected, (mas_candidate){&candidate, .path_count = 1}, tolerance,
                                 verdict, messages);
}
