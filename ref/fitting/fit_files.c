/* The files of a fit: its matrices, and the fitted case. */
#include <cjson/cJSON.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/csv.h"
#include "masref/files.h"
#include "masref/fit_results.h"
#include "masref/json.h"
#include "masref/text.h"

static bool is_known(const mas_fit_result *fit, size_t position, bool unidentified_too)
{
    return fit->status[position] == MAS_ESTIMATED ||
           (unidentified_too && fit->status[position] == MAS_UNIDENTIFIED);
}

mas_status mas_write_fit_matrix(const mas_estimation *estimation, const mas_fit_result *fit,
                                const double *matrix, bool unidentified_too, const char *path,
                                mas_messages *messages)
{
    mas_output output;
    mas_status status = mas_output_open(&output, path, messages);
    if (status != MAS_OK) {
        return status;
    }
    fputs("row", output.stream);
    for (size_t i = 0; i < fit->count; i++) {
        fputc(',', output.stream);
        mas_csv_write_name(output.stream, estimation->parameters[i].name);
    }
    for (size_t i = 0; i < fit->count; i++) {
        fputc('\n', output.stream);
        mas_csv_write_name(output.stream, estimation->parameters[i].name);
        for (size_t j = 0; j < fit->count; j++) {
            char text[MAS_NUMBER_SIZE];
            bool known = matrix != NULL && is_known(fit, i, unidentified_too) &&
                         is_known(fit, j, unidentified_too);
            fprintf(output.stream, ",%s",
                    known ? mas_format_number(matrix[i * fit->count + j], text) : "NA");
        }
    }
    fputc('\n', output.stream);
    return mas_output_finish(&output, messages);
}

static mas_status name_observations(cJSON *document, const char *source, const char *path,
                                    mas_messages *messages)
{
    char way[PATH_MAX];
    if (!mas_way_to_file(source, path, way)) {
        mas_warn(messages, "%s: the observations came from no file, so it needs --observations",
                 path);
        cJSON_DeleteItemFromObjectCaseSensitive(
            cJSON_GetObjectItemCaseSensitive(document, "observations"), "file");
        return MAS_OK;
    }
    cJSON *block = cJSON_GetObjectItemCaseSensitive(document, "observations");
    cJSON *name = cJSON_CreateString(way);
    bool done = cJSON_GetObjectItemCaseSensitive(block, "file") != NULL
                    ? cJSON_ReplaceItemInObjectCaseSensitive(block, "file", name)
                    : cJSON_AddItemToObject(block, "file", name);
    if (!done) {
        cJSON_Delete(name);
    }
    return done ? MAS_OK : mas_out_of_memory(messages);
}

mas_status mas_write_fitted_case(const mas_problem *problem, const char *path,
                                 mas_messages *messages)
{
    cJSON *document = mas_case_document(problem->model);
    if (document == NULL) {
        return mas_out_of_memory(messages);
    }
    const char *source = problem->observations->source;
    mas_status status = source != NULL && problem->model->observations.given
                            ? name_observations(document, source, path, messages)
                            : MAS_OK;
    status = status == MAS_OK ? mas_json_write(document, path, messages) : status;
    cJSON_Delete(document);
    return status;
}
