/* Tells files apart by content, and reads those that belong together. */
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "masref/case_io.h"
#include "masref/files.h"
#include "masref/objective.h"
#include "readers/cpp.h"
#include "readers/programs.h"
#include "readers/tables/tables.h"

mas_file_kind mas_file_kind_of(const char *text)
{
    static const struct {
        const char *key;
        mas_file_kind kind;
    } signs[] = {{"\"masref\"", MAS_FILE_CASE},
                 {"\"population_dynamics\"", MAS_FILE_CPP_OUTPUT},
                 {"\"data_object\"", MAS_FILE_CPP_DATA},
                 {"\"populations\"", MAS_FILE_CASE},
                 {"\"fishing_mortality\"", MAS_FILE_CPP_CONFIG},
                 {"{", MAS_FILE_CASE}};
    if (mas_program_reader_of(text) != NULL) {
        return MAS_FILE_PROGRAM;
    }
    bool json = text[strspn(text, " \t\n")] == '{';
    for (size_t i = 0; i < sizeof signs / sizeof *signs && json; i++) {
        if (strstr(text, signs[i].key) != NULL) {
            return signs[i].kind;
        }
    }
    return mas_is_r_output(text) ? MAS_FILE_R_OUTPUT
                                 : (mas_is_case_text(text) ? MAS_FILE_CASE : MAS_FILE_TABLE);
}

mas_status mas_file_read(const char *path, mas_file *file, mas_messages *messages)
{
    *file = (mas_file){.path = path};
    mas_status status = path == NULL ? MAS_OK : mas_read_text(path, &file->text, messages);
    file->kind = file->text == NULL ? MAS_FILE_TABLE : mas_file_kind_of(file->text);
    return status;
}

void mas_file_free(mas_file *file)
{
    free(file->text);
    file->text = NULL;
}

void mas_reading_free(mas_reading *reading)
{
    mas_case_free(reading->model);
    mas_table_free(&reading->table);
    mas_observations_free(&reading->observations);
    mas_verdict_free(&reading->flagged);
    mas_table_free(&reading->summary);
    mas_pool_free(&reading->pool);
    *reading = (mas_reading){0};
}

static mas_status refuse_kind(const mas_file *file, const char *expected, mas_messages *messages)
{
    static const char *const kinds[] = {"a table",
                                        "a case",
                                        "the output of an R program",
                                        "the output of C++ MAS",
                                        "a config of C++ MAS",
                                        "a data file of C++ MAS",
                                        "an assessment program's output"};
    return mas_fail(messages, MAS_BAD_INPUT, "%s: this is %s; expected %s",
                    mas_input_name(file->path), kinds[file->kind], expected);
}

/* NAME_config.json has NAME_data.json beside it. */
static mas_status find_data(mas_files *files, mas_reading *reading, mas_messages *messages)
{
    const char *path = files->model.path;
    const char *name = strrchr(path, '/') != NULL ? strrchr(path, '/') : path;
    const char *word = strstr(name, "config");
    char beside[PATH_MAX];
    if (word == NULL || files->observations.text != NULL) {
        return MAS_OK;
    }
    snprintf(beside, sizeof beside, "%.*sdata%s", (int)(word - path), path,
             word + strlen("config"));
    return access(beside, R_OK) != 0 ? MAS_OK
                                     : mas_file_read(mas_pool_text(&reading->pool, beside),
                                                     &files->observations, messages);
}

static mas_status read_config(mas_files *files, const mas_cpp_estimates *estimates,
                              mas_reading *reading, mas_messages *messages)
{
    mas_status status = find_data(files, reading, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_cpp_file config = mas_cpp_open(&files->model, reading, messages);
    mas_cpp_file data = {.reading = reading};
    if (config.status == MAS_OK && files->observations.kind == MAS_FILE_CPP_DATA) {
        data = mas_cpp_open(&files->observations, reading, messages);
        config.status = data.status;
    }
    cJSON *document =
        config.status != MAS_OK
            ? NULL
            : mas_cpp_config_document(&config, &data, estimates, files->observations.text != NULL);
    status = document == NULL
                 ? config.status
                 : mas_case_from_document(document, config.source, &reading->model, messages);
    cJSON_Delete(document);
    cJSON_Delete(config.document);
    cJSON_Delete(data.document);
    return status;
}

static mas_status read_model(mas_files *files, mas_cpp_file *output, mas_reading *reading,
                             mas_messages *messages)
{
    const mas_file *file = &files->model;
    bool config = file->kind == MAS_FILE_CPP_CONFIG;
    if (file->kind != MAS_FILE_CASE && file->kind != MAS_FILE_TABLE && !config) {
        return refuse_kind(file, "a case, or a config of C++ MAS", messages);
    }
    bool filled = output->document != NULL && (config || files->use_estimates);
    mas_cpp_estimates estimates = filled ? mas_cpp_read_estimates(output) : (mas_cpp_estimates){0};
    mas_status status =
        config ? read_config(files, &estimates, reading, messages)
               : mas_case_parse(file->text, mas_input_name(file->path), &reading->model, messages);
    if (status == MAS_OK && filled && !config) {
        mas_cpp_fill_case(output, &estimates);
        status = output->status;
    }
    if (status == MAS_OK && filled && estimates.list != NULL) {
        mas_cpp_check_times(output);
        mas_cpp_list_unused(output, &estimates, files);
        status = output->status;
    }
    return status;
}

static mas_status name_observations(mas_reading *reading, const char *source,
                                    mas_messages *messages)
{
    reading->observations.source = strdup(source);
    return reading->observations.source == NULL ? mas_out_of_memory(messages) : MAS_OK;
}

static mas_status read_observations(mas_files *files, mas_reading *reading, mas_messages *messages)
{
    mas_file *file = &files->observations;
    if (file->kind == MAS_FILE_CPP_DATA) {
        mas_cpp_file data = mas_cpp_open(file, reading, messages);
        mas_cpp_read_data(&data, files->model.kind == MAS_FILE_CPP_CONFIG);
        cJSON_Delete(data.document);
        return data.status == MAS_OK ? name_observations(reading, data.source, messages)
                                     : data.status;
    }
    if (file->kind != MAS_FILE_TABLE) {
        return refuse_kind(file, "a table of observations, or a data file of C++ MAS", messages);
    }
    return reading->model != NULL && (file->path != NULL || mas_has_objective(reading->model))
               ? mas_case_observations(reading->model, file->path, &reading->observations, messages)
               : MAS_OK;
}

static mas_status read_result(mas_files *files, mas_cpp_file *output, bool observed,
                              mas_reading *reading, mas_messages *messages)
{
    mas_file *file = &files->result;
    switch (file->kind) {
    case MAS_FILE_TABLE:
        return mas_read_tables(files, reading, messages);
    case MAS_FILE_PROGRAM:
        return mas_read_program(file, reading, messages);
    case MAS_FILE_R_OUTPUT:
        return mas_read_r_output(file, reading, messages);
    case MAS_FILE_CPP_OUTPUT:
        mas_cpp_read_output(output, observed, files->purpose);
        return output->status == MAS_OK && observed
                   ? name_observations(reading, output->source, messages)
                   : output->status;
    default:
        return refuse_kind(file, "a result table, or a program's output", messages);
    }
}

/* Only an audit can go round what was not read. */
static void report_dialect(mas_reading *reading, mas_purpose purpose, mas_messages *messages)
{
    mas_cpp_report_padding(reading, purpose, messages);
    for (mas_check check = 0; check < MAS_CHECKS && purpose != MAS_TO_AUDIT; check++) {
        if (reading->dialect.unread[check] != NULL) {
            mas_warn(messages, "%s: %s may differ from the program's, for want of %s",
                     reading->model->source, mas_check_name(check), reading->dialect.unread[check]);
        }
    }
}

mas_status mas_read_files(mas_files *files, mas_reading *reading, mas_messages *messages)
{
    mas_cpp_file output = {0};
    reading->name = files->result.path;
    if (files->result.kind == MAS_FILE_CPP_OUTPUT) {
        output = mas_cpp_open(&files->result, reading, messages);
    }
    mas_status status = output.status;
    if (files->result.kind == MAS_FILE_PROGRAM &&
        (files->model.text != NULL || files->observations.text != NULL)) {
        status =
            mas_fail(messages, MAS_BAD_INPUT,
                     "%s: this file holds its own inputs; expected no case or observations with it",
                     mas_input_name(files->result.path));
    }
    if (status == MAS_OK && files->model.text != NULL) {
        status = read_model(files, &output, reading, messages);
    }
    /* A case that has components but no data of its own takes the output's observed values. */
    const mas_case *model = reading->model;
    bool observed = output.document != NULL && files->observations.text == NULL && model != NULL &&
                    model->observations.component_count > 0 && model->observations.file == NULL;
    if (status == MAS_OK && !observed && !files->skip_observations) {
        status = read_observations(files, reading, messages);
    }
    bool has_result = files->result.text != NULL || files->candidate.path_count > 0;
    if (status == MAS_OK && has_result && !files->skip_results) {
        status = read_result(files, &output, observed, reading, messages);
    }
    if (status == MAS_OK && model != NULL) {
        report_dialect(reading, files->purpose, messages);
    }
    cJSON_Delete(output.document);
    mas_file_free(&files->model);
    mas_file_free(&files->result);
    mas_file_free(&files->observations);
    bool starved =
        reading->pool.failed || reading->table.failed || reading->observations.table.failed;
    return starved ? mas_out_of_memory(messages) : status;
}
