#include "masoracle/audit.h"

#include <cjson/cJSON.h>
#include <math.h>
#include <string.h>

#include "ensemble_options.h"
#include "masoracle/accepted.h"
#include "masoracle/adopt.h"
#include "masoracle/readers.h"
#include "masref/case_io.h"
#include "masref/files.h"
#include "masreports/review_page.h"
#include "masreports/verdict_report.h"
#include "verdict_options.h"

/* A table of models takes the place of the case. */
static mas_status read_models(const cli_arguments *arguments, mas_file *file, mas_ensemble *models,
                              mas_messages *messages)
{
    if (file->text == NULL || file->kind != MAS_FILE_TABLE || !mas_is_table_of_models(file->text)) {
        return cli_text(arguments, "--pointwise") == NULL &&
                       cli_text(arguments, "--covariance") == NULL
                   ? MAS_OK
                   : mas_fail(
                         messages, MAS_BAD_INPUT,
                         "audit: --pointwise and --covariance need a table of models as --case");
    }
    if (cli_text(arguments, "--observations") != NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: this is a table of models; expected a case with --observations",
                        mas_input_name(file->path));
    }
    mas_status status =
        mas_ensemble_parse(file->text, mas_input_name(file->path), models, messages);
    mas_file_free(file);
    return status == MAS_OK ? cli_model_columns(arguments, models, messages) : status;
}

static mas_status read_inputs(const cli_arguments *arguments, mas_reading *reading,
                              mas_ensemble *models, mas_messages *messages)
{
    const char *model = cli_text(arguments, "--case");
    const char *observations = cli_text(arguments, "--observations");
    if (model == NULL && observations != NULL) {
        return mas_fail(messages, MAS_BAD_INPUT, "audit: --observations needs --case");
    }
    bool adopts = cli_text(arguments, "--adopt") != NULL;
    if (model == NULL && adopts) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "audit: --adopt needs --case; for the case in an assessment program's own "
                        "file, use 'masref convert'");
    }
    mas_files files = {.use_estimates = true, .purpose = MAS_TO_AUDIT};
    mas_status status = mas_file_read(model, &files.model, messages);
    status = status == MAS_OK ? read_models(arguments, &files.model, models, messages) : status;
    if (status == MAS_OK && adopts &&
        (models->count > 0 || files.model.kind == MAS_FILE_CPP_CONFIG)) {
        status = mas_fail(messages, MAS_BAD_INPUT, "%s: this is %s", mas_input_name(model),
                          models->count > 0 ? "a table of models; expected a case with --adopt"
                                            : "a config of C++ MAS; expected a case with --adopt, "
                                              "which 'masref convert' makes of it");
    }
    status = status == MAS_OK ? mas_file_read(observations, &files.observations, messages) : status;
    status = status == MAS_OK ? mas_candidate_read(CLI_CANDIDATE(arguments, 0), &files, messages)
                              : status;
    status = status == MAS_OK ? mas_read_files(&files, reading, messages) : status;
    mas_file_free(&files.model);
    mas_file_free(&files.observations);
    return status;
}

/* The verdict and the exit status stay those of the case that was given. */
static mas_status adopt(const cli_arguments *arguments, const mas_reading *reading,
                        mas_audit_options options, const mas_verdict *verdict,
                        mas_messages *messages)
{
    const char *path = cli_text(arguments, "--adopt");
    const char *accepted = cli_text(arguments, "--accept");
    mas_adoption adoption = {0};
    mas_status status = mas_adopt(&reading->table, options, verdict, &adoption, messages);
    if (status == MAS_OK && adoption.model != NULL) {
        mas_messages unheard = {0};
        mas_note_left_out(reading, &adoption.verdict);
        adoption.verdict.strict = verdict->strict;
        if (accepted != NULL) {
            mas_accept_findings(accepted, &adoption.verdict, &unheard);
        }
    }
    cJSON *document = mas_case_document(adoption.model != NULL ? adoption.model : reading->model);
    if (status == MAS_OK) {
        status = document == NULL || adoption.verdict.pool.failed
                     ? mas_out_of_memory(messages)
                     : mas_case_write_edited(reading->model, document, path, messages);
    }
    if (status == MAS_OK) {
        mas_print_adoption(&adoption, strcmp(path, "-") == 0 ? "standard output" : path,
                           cli_text_stream(arguments));
    }
    cJSON_Delete(document);
    mas_adoption_free(&adoption);
    return status;
}

static void write_page(mas_page *page, const mas_verdict *verdict, const void *reading)
{
    mas_page_review(page, verdict, reading);
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    mas_ensemble_options weighting = {.cutoff = NAN, .trim = NAN};
    mas_audit_options options = {.weighting = &weighting};
    mas_ensemble models = {0};
    mas_reading reading = {0};
    mas_verdict verdict = {0};
    mas_status status = cli_tolerance(arguments, &options.tolerance, messages);
    status = status == MAS_OK
                 ? cli_number(arguments, "--f-step", 1e-9, 1.0, &options.f_step, messages)
                 : status;
    status = status == MAS_OK ? cli_weighting(arguments, &weighting, messages) : status;
    status = status == MAS_OK ? read_inputs(arguments, &reading, &models, messages) : status;
    if (status == MAS_OK) {
        options.candidate_name = reading.name;
        options.thorough = cli_text(arguments, "--adopt") != NULL;
        options.model = reading.model;
        options.dialect = &reading.dialect;
        options.observations = &reading.observations;
        options.models = models.count > 0 ? &models : NULL;
        status = mas_audit(&reading.table, options, &verdict, messages);
        if (options.models != NULL) {
            verdict.expected = mas_input_name(cli_text(arguments, "--case"));
        }
        mas_note_left_out(&reading, &verdict);
        status = verdict.pool.failed ? mas_out_of_memory(messages) : status;
    }
    cli_verdict_page page = {"Audit", write_page, &reading};
    status = status == MAS_OK ? cli_report_verdict_with(arguments, &verdict, page, passed, messages)
                              : status;
    if (status == MAS_OK && cli_text(arguments, "--adopt") != NULL) {
        status = adopt(arguments, &reading, options, &verdict, messages);
    }
    mas_verdict_free(&verdict);
    mas_reading_free(&reading);
    mas_ensemble_free(&models);
    return status;
}

const cli_command cli_audit_command = {
    .name = "audit",
    .operands = "CANDIDATE...",
    .summary = "hold a result against the equations, one step at a time",
    .description =
        "Checks each value of CANDIDATE from the candidate's own earlier values, so that one\n"
        "slip gives one finding, and names its cause where a known one fits.\n\n"
        "CANDIDATE may be an assessment's own file, gzipped or not: the Report.sso of Stock\n"
        "Synthesis, the JSON of FIMS, or the .rdat of ASAP or BAM. It holds its inputs, and takes\n"
        "no --case or --adopt. For a fit of WHAM, SAM or SPoRC, call masref_audit(fit) in R.\n\n"
        "Or it is your tables (files, or a folder), or the output of the MAS authors' R programs,\n"
        "of C++ MAS or of r4MAS. Without --case it checks what such a result alone allows.",
    .examples = "  masref audit Report.sso --html review.html\n"
                "  masref audit examples/my-results.csv --case examples/two-areas.json\n"
                "  masref audit out --case case.json --read Catch=catch_numbers\n"
                "  masref audit out --case first.json --adopt case.json\n"
                "  masref audit mas_output.json --case mas_config.json --accept known.csv\n"
                "  masref audit averaged.csv --case models.csv --weights aic\n",
    .least_operands = 1,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {{"--case", "CASE",
                 "what was run: a case, a config of C++ MAS, or a table of models", false},
                CLI_READ_OPTION,
                CLI_OBSERVATIONS_OPTION,
                {"--f-step", "NUMBER", "of the candidate's grid of F; by default 0.01 or finer",
                 false},
                {"--weights", "METHOD",
                 "of the candidate's model weights; by default the one that fits", false},
                CLI_ENSEMBLE_OPTIONS,
                CLI_TOLERANCE_OPTIONS,
                CLI_ACCEPT_OPTION,
                {"--adopt", "FILE", "write --case with the modelling choices that were found",
                 true},
                CLI_VERDICT_OPTIONS},
    .execute = execute};
