#include "convert_program.h"

#include <cjson/cJSON.h>
#include <math.h>
#include <string.h>

#include "masref/case_io.h"
#include "masref/files.h"
#include "masref/json.h"
#include "masref/results.h"
#include "masref/text.h"

static bool is_named_as_case(const char *path)
{
    const char *dot = path == NULL ? NULL : strrchr(path, '.');
    return dot != NULL && mas_same_word(dot, ".json");
}

const char *cli_case_path(const cli_arguments *arguments)
{
    const char *path = cli_text(arguments, "-o");
    return is_named_as_case(path) ? path : cli_text(arguments, "--write-case");
}

/* The case waits, whole, until the table is in place. */
static mas_status write_both(const mas_reading *reading, const char *case_path,
                             const char *table_path, mas_messages *messages)
{
    mas_output output = {0};
    cJSON *document = mas_case_document(reading->model);
    mas_status status = document == NULL ? mas_out_of_memory(messages)
                                         : mas_output_open(&output, case_path, messages);
    if (status == MAS_OK) {
        mas_json_print(document, output.stream);
        if (fflush(output.stream) == 0 && !ferror(output.stream)) {
            status = mas_table_write(&reading->table, table_path, messages);
        }
        if (status == MAS_OK) {
            status = mas_output_finish(&output, messages);
        } else {
            mas_output_abandon(&output);
        }
    }
    cJSON_Delete(document);
    return status;
}

mas_status cli_write_program(const cli_arguments *arguments, const mas_reading *reading,
                             mas_messages *messages)
{
    const char *path = cli_text(arguments, "-o");
    const char *case_path = cli_case_path(arguments);
    if (cli_text(arguments, "--write-observations") != NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: --write-observations: the case of this file has no data; expected -o "
                        "or --write-case",
                        arguments->operands[0]);
    }
    if (is_named_as_case(path) && cli_text(arguments, "--write-case") != NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "-o %s and --write-case would both be the case; expected a table like "
                        "results.csv for -o",
                        path);
    }
    for (mas_check check = 0; check < MAS_CHECKS && case_path != NULL; check++) {
        if (reading->dialect.unread[check] != NULL) {
            mas_warn(messages, "the case's %s may differ from the program's, for want of %s",
                     mas_check_name(check), reading->dialect.unread[check]);
        }
    }
    if (case_path != NULL && (path == NULL || path == case_path)) {
        return mas_case_write(reading->model, case_path, messages);
    }
    mas_warn(messages, "a table keeps neither the program's conventions nor its printed digits, so "
                       "audit the file itself");
    return case_path != NULL
               ? write_both(reading, case_path, path, messages)
               : mas_table_write(&reading->table, path != NULL ? path : "-", messages);
}

/* The file may count the females or both sexes, so the nearer of the two is taken. */
void cli_warn_of_departure(const mas_reading *reading, const mas_run *run, mas_messages *messages)
{
    const double printed_digits = 1e-4;
    const unsigned places = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEASON;
    mas_result *spawners = mas_result_named("spawning_biomass");
    double largest[2] = {0.0, 0.0};
    for (mas_cell at = {.sex = MAS_FEMALE}; at.year < reading->model->year_count; at.year++) {
        char label[MAS_LABEL_SIZE];
        mas_key key = {.year = mas_axis_label(reading->model, MAS_YEAR, at.year, label)};
        double own = mas_table_value(&reading->summary, "spawning_biomass", key);
        for (size_t both = 0; both < 2; both++) {
            double total = mas_result_total(run, spawners, places | (both ? MAS_BY_SEX : 0), at);
            largest[both] = fmax(largest[both], mas_relative_error(own, total));
        }
    }
    if (fmin(largest[0], largest[1]) > printed_digits) {
        mas_warn(messages,
                 "a run of the case gives a spawning biomass that differs from the file's by up to "
                 "%.3g%%",
                 100.0 * fmin(largest[0], largest[1]));
    }
}
