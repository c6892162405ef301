#include <cjson/cJSON.h>
#include <string.h>

#include "cli.h"
#include "convert_program.h"
#include "masoracle/conventions.h"
#include "masref/case_io.h"
#include "masref/json.h"
#include "masref/objective.h"
#include "masref/r_input.h"

static bool is_result_kind(mas_file_kind kind)
{
    return kind == MAS_FILE_TABLE || kind == MAS_FILE_R_OUTPUT || kind == MAS_FILE_CPP_OUTPUT ||
           kind == MAS_FILE_PROGRAM;
}

/* Puts FILE where its kind belongs, and reads the files that the options name. */
static mas_status gather(const cli_arguments *arguments, mas_files *files, mas_file_kind *kind,
                         mas_messages *messages)
{
    static const char *const options[] = {"--case", "--estimates", "--data"};
    mas_file *const slots[] = {&files->model, &files->result, &files->observations};
    mas_status status = mas_candidate_read(CLI_CANDIDATE(arguments, 0), files, messages);
    mas_file given = files->result;
    files->result = (mas_file){0};
    *kind = given.kind;
    bool is_result = is_result_kind(*kind);
    *slots[is_result ? 1 : (*kind == MAS_FILE_CPP_DATA ? 2 : 0)] = given;
    for (size_t i = 0; i < sizeof options / sizeof *options && status == MAS_OK; i++) {
        const char *path = cli_text(arguments, options[i]);
        if (path != NULL && (slots[i]->text != NULL || (is_result && slots[i] == &files->result))) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: this file is itself what %s gives",
                            arguments->operands[0], options[i]);
        }
        status = path == NULL ? MAS_OK : mas_file_read(path, slots[i], messages);
    }
    files->use_estimates = !is_result;
    return status;
}

/* The case names its observations as they are seen from its own folder. */
static mas_status write_case(const mas_reading *reading, const char *path, const char *observations,
                             mas_messages *messages)
{
    if (observations == NULL) {
        return mas_case_write(reading->model, path, messages);
    }
    size_t folder = strrchr(path, '/') == NULL ? 0 : (size_t)(strrchr(path, '/') - path) + 1;
    bool beside = strncmp(path, observations, folder) == 0;
    if (!reading->model->observations.given || (!beside && *observations != '/')) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "--write-observations: expected a case that has data, and a file in the "
                        "folder of -o or an absolute path");
    }
    cJSON *document = mas_case_document(reading->model);
    cJSON *block = cJSON_GetObjectItem(document, "observations");
    cJSON_DeleteItemFromObject(block, "file");
    mas_status status =
        cJSON_AddStringToObject(block, "file", observations + (beside ? folder : 0)) == NULL
            ? mas_out_of_memory(messages)
            : mas_observations_write(&reading->observations, observations, messages);
    status = status == MAS_OK ? mas_json_write(document, path, messages) : status;
    cJSON_Delete(document);
    return status;
}

static mas_status write_text(const mas_case *model, const char *format, const char *path,
                             mas_messages *messages)
{
    const bool is_2021 = strcmp(format, "r2021") == 0;
    if (!is_2021 && strcmp(format, "r2018") != 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "--to: expected r2018 or r2021, found '%s'",
                        format);
    }
    if (model->conventions != (is_2021 ? MAS_CONVENTIONS_R2021 : MAS_CONVENTIONS_R2018)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: conventions: expected %s, as that format stands for its program's "
                        "conventions",
                        model->source, format);
    }
    return mas_r_input_write(model, path, messages);
}

static mas_status write_out(const cli_arguments *arguments, mas_file_kind kind,
                            const mas_reading *reading, mas_messages *messages)
{
    const char *path = cli_text(arguments, "-o") != NULL ? cli_text(arguments, "-o") : "-";
    const char *observations = cli_text(arguments, "--write-observations");
    if (cli_text(arguments, "--to") != NULL) {
        return (kind == MAS_FILE_CASE || kind == MAS_FILE_CPP_CONFIG) && observations == NULL
                   ? write_text(reading->model, cli_text(arguments, "--to"), path, messages)
                   : mas_fail(messages, MAS_BAD_INPUT,
                              "--to: expected FILE to be a case, and no --write-observations");
    }
    if (kind == MAS_FILE_PROGRAM) {
        return cli_write_program(arguments, reading, messages);
    }
    if (kind == MAS_FILE_CPP_DATA) {
        return mas_observations_write(&reading->observations, path, messages);
    }
    if (kind == MAS_FILE_R_OUTPUT) {
        mas_warn(messages,
                 "the equilibria were printed with 7 digits, which a table cannot say; judge "
                 "the output itself, or the table with --rtol 1e-6");
    }
    if (is_result_kind(kind)) {
        return mas_table_write(&reading->table, path, messages);
    }
    if (kind == MAS_FILE_CPP_CONFIG && observations == NULL &&
        reading->observations.source != NULL) {
        mas_warn(messages, "%s: the data are not in the case; --write-observations FILE keeps them",
                 reading->observations.source);
    }
    return write_case(reading, path, observations, messages);
}

/* A case can be valid and yet not run, as when its data lack their sample sizes. */
static mas_status warn_unless_it_runs(mas_reading *reading, mas_messages *messages)
{
    mas_messages said = {0};
    mas_table results = {0};
    mas_run *run = NULL;
    mas_status status = mas_run_create(reading->model, &run, &said);
    status = status == MAS_OK ? mas_run_all(run, &said) : status;
    if (status == MAS_OK && reading->observations.source != NULL &&
        mas_has_objective(reading->model)) {
        status =
            mas_objective_results(reading->model, run, &reading->observations, &results, &said);
    }
    if (status != MAS_OK && status != MAS_NO_MEMORY) {
        mas_warn(messages, "the converted case does not run: %s", said.error);
    } else if (status == MAS_OK && reading->program.name != NULL) {
        cli_warn_of_departure(reading, run, messages);
    }
    mas_run_free(run);
    mas_table_free(&results);
    return status == MAS_NO_MEMORY ? mas_out_of_memory(messages) : MAS_OK;
}

static void print_readings(const mas_verdict *said, const mas_reading *reading)
{
    for (size_t i = 0; i < said->reading_count; i++) {
        const mas_column_reading *one = &said->readings[i];
        fprintf(stderr, "masref: read %s%s%s: %s\n", one->file,
                *one->column != '\0' ? ", column " : "", one->column, one->read_as);
    }
    for (size_t i = 0; i < reading->left_out_count; i++) {
        fprintf(stderr, "masref: not read: %s\n", reading->left_out[i]);
    }
    for (const mas_convention *one = reading->program.conventions; one != NULL; one = one->next) {
        fprintf(stderr, "masref: convention%s: %s\n",
                mas_is_beyond_a_case(reading, one)
                    ? " that a case holds only in part, or not at all"
                    : "",
                one->words);
    }
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    (void)passed;
    mas_files files = {0};
    mas_reading reading = {0};
    mas_verdict said = {0};
    mas_file_kind kind = MAS_FILE_TABLE;
    mas_status status = gather(arguments, &files, &kind, messages);
    if (status == MAS_OK && kind != MAS_FILE_PROGRAM &&
        cli_text(arguments, "--write-case") != NULL) {
        status = mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: --write-case: expected an assessment program's output, which holds its own inputs",
            arguments->operands[0]);
    }
    files.skip_observations = kind != MAS_FILE_CPP_CONFIG && kind != MAS_FILE_CPP_DATA &&
                              cli_text(arguments, "--write-observations") == NULL;
    files.skip_results = files.use_estimates;
    bool makes_a_case =
        kind == MAS_FILE_CPP_CONFIG ||
        (kind == MAS_FILE_PROGRAM && cli_case_path(arguments) != NULL) ||
        (kind == MAS_FILE_CASE && (files.result.text != NULL || mas_is_r_input(files.model.text)));
    status = status == MAS_OK ? mas_read_files(&files, &reading, messages) : status;
    status = status == MAS_OK ? cli_protect_inputs(arguments, messages) : status;
    status = status == MAS_OK && makes_a_case ? warn_unless_it_runs(&reading, messages) : status;
    if (status == MAS_OK) {
        mas_note_left_out(&reading, &said);
        status = said.pool.failed ? mas_out_of_memory(messages)
                                  : write_out(arguments, kind, &reading, messages);
    }
    if (status == MAS_OK) {
        print_readings(&said, &reading);
    }
    mas_verdict_free(&said);
    mas_file_free(&files.model);
    mas_file_free(&files.result);
    mas_file_free(&files.observations);
    mas_reading_free(&reading);
    return status;
}

const cli_command cli_convert_command = {
    .name = "convert",
    .operands = "FILE...",
    .summary = "turn another program's input into a case, or its output into a result table",
    .description =
        "FILE is an input or the printed output of the MAS authors' 2018 or 2021 R program,\n"
        "or a config, data file or output of C++ MAS or r4MAS. An input or config becomes a\n"
        "JSON case, an output a result table, and data a table of observations. What cannot\n"
        "be represented is listed on standard error. Your own tables, in one file, several\n"
        "or a folder, become one long result table.\n"
        "The output of Stock Synthesis, FIMS, ASAP or BAM, gzipped or not, gives both: a table of\n"
        "what it computed, and a case of its inputs, for --write-case or an -o that ends in .json.",
    .examples = "  masref convert Report.sso -o results.csv --write-case case.json\n"
                "  masref convert examples/asymmetric-input.txt -o case.json\n"
                "  masref convert examples/case-study-1-r2018.json --to r2018 -o input.txt\n"
                "  masref convert mas_config.json --estimates mas_output.json -o case.json\n"
                "  masref convert mas_output.json --case case.json -o results.csv\n"
                "  masref convert out --case case.json -o results.csv\n",
    .least_operands = 1,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {{"--estimates", "OUTPUT", "fill this output's estimates into the case", false},
                {"--data", "FILE", "a config's data; by default NAME_data.json beside it", false},
                {"--case", "CASE", "label an output, tables or data with this case's names", false},
                CLI_READ_OPTION,
                {"--write-case", "FILE", "also write the case that an assessment's output holds",
                 true},
                {"--write-observations", "FILE", "write the data there, and name it in the case",
                 true},
                {"--to", "FORMAT", "write a case as an R program's input: r2018 or r2021", false},
                {"-o", "FILE", "write there instead of to standard output", true}},
    .execute = execute};
