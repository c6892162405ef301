#include "masoracle/stress.h"

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masref/json.h"
#include "masref/r_input.h"
#include "masreports/run_summary.h"
#include "masreports/verdict_report.h"
#include "shards.h"
#include "stress_tally.h"
#include "suite_options.h"

typedef struct {
    mas_adapter adapter;
    mas_declaration *declaration; /* the adapter's, to be freed */
    mas_tolerance tolerance;
    unsigned features;
    uint64_t seed;
    size_t cases;
    const char *folder;
} settings;

static mas_status read_features(cli_list list, unsigned possible, unsigned *features,
                                mas_messages *messages)
{
    /* The list may end with a comma. */
    list.count -= list.count > 1 && *list.words[list.count - 1] == '\0';
    for (size_t i = 0; i < list.count; i++) {
        const char *name = list.words[i];
        unsigned named = strcmp(name, "every") == 0 ? possible : 0;
        named |= strcmp(name, "all") == 0 ? possible & MAS_ALL_FEATURES : 0;
        for (mas_feature feature = 0; feature < MAS_FEATURES; feature++) {
            named |= strcmp(name, mas_feature_names[feature]) == 0 ? 1U << feature : 0;
        }
        if (named == 0) {
            return cli_unknown("feature", name, mas_feature_names, MAS_FEATURES,
                               "docs/validate.md lists them", messages);
        }
        if ((named & ~possible) != 0) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "--features: the R programs' format has no place for %s; with --text, "
                            "expected pooled_sexes, late_recruits or all",
                            name);
        }
        *features |= named;
    }
    return MAS_OK;
}

static mas_status read_settings(const cli_arguments *arguments, settings *read, mas_pool *pool,
                                mas_messages *messages)
{
    const char *folder = cli_text(arguments, "--save");
    const bool as_text = cli_text(arguments, "--text") != NULL;
    *read = (settings){.cases = 100, .folder = folder != NULL ? folder : "stress-failure"};
    const mas_status status =
        cli_declared_adapter(arguments, &read->adapter, &read->declaration, messages);
    if (status != MAS_OK) {
        return status;
    }
    if (cli_tolerance(arguments, &read->tolerance, messages) != MAS_OK ||
        cli_seed(arguments, &read->seed, messages) != MAS_OK ||
        cli_count(arguments, "--cases", 1, UINT32_MAX, &read->cases, messages) != MAS_OK ||
        read_features(cli_split(cli_text(arguments, "--features"), pool),
                      as_text ? MAS_TEXT_FEATURES : MAS_EVERY_FEATURE, &read->features,
                      messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    read->adapter.as_text = as_text;
    if (read->adapter.command == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected --with 'COMMAND {case} {out}'");
    }
    if (read->declaration != NULL && as_text) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: a declaration is about JSON cases; expected none with stress --text",
                        mas_declaration_source(read->declaration));
    }
    if (read->declaration != NULL && cli_text(arguments, "--features") == NULL) {
        read->features = MAS_EVERY_FEATURE;
    }
    const bool shard = cli_text(arguments, "--shard") != NULL;
    if (!shard && cli_text(arguments, "-o") != NULL) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "-o is for a shard of 'stress'; expected --shard with it, or --save FOLDER");
    }
    if (!shard && access(read->folder, F_OK) == 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s exists; expected --save to name a new folder",
                        read->folder);
    }
    return MAS_OK;
}

/* Gives a case the labels that its text has, so that the report and the saved answer use them. */
static bool take_text_labels(mas_case **model, mas_messages *messages)
{
    mas_case *numbered = NULL;
    if (mas_r_input_case(*model, &numbered, messages) != MAS_OK) {
        return false;
    }
    numbered->title = mas_pool_text(&numbered->pool, (*model)->title);
    const bool whole = numbered->title != NULL;
    mas_case_free(whole ? *model : numbered);
    *model = whole ? numbered : *model;
    return whole;
}

/* Shrinks a failure and describes it; an error stays as it came. Returns what it catches, or NULL
 * when out of memory. */
static const char *describe(mas_case **model, mas_outcome outcome, const settings *with,
                            mas_verdict *verdict, mas_messages *trial, FILE *report)
{
    if (outcome == MAS_CASE_FAILED) {
        mas_shrink(model, &with->adapter, with->tolerance);
    }
    if (with->adapter.as_text && !take_text_labels(model, trial)) {
        return NULL;
    }
    if (outcome == MAS_CASE_FAILED) {
        outcome = mas_stress_case(*model, &with->adapter, with->tolerance, verdict, trial);
    }
    mas_print_case_heading(*model, report);
    if (outcome == MAS_CASE_FAILED) {
        mas_print_verdict(verdict, report);
        return verdict->findings[0].message;
    }
    const char *catches =
        outcome == MAS_CASE_ERRORED ? trial->error : "A failure that did not repeat";
    fprintf(report, "ERROR: %s\n", catches);
    return catches;
}

/* The case, the report and what it catches as JSON text, so that a merge need not run the other
 * program. NULL when out of memory. */
static char *note_failure(mas_case **model, mas_outcome outcome, const settings *with,
                          mas_messages *trial)
{
    char *report = NULL;
    char *note = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&report, &size);
    if (stream == NULL) {
        return NULL;
    }
    mas_verdict verdict = {0};
    const char *catches = describe(model, outcome, with, &verdict, trial, stream);
    cJSON *failure = cJSON_CreateObject();
    const bool whole = fclose(stream) == 0 && catches != NULL && !verdict.pool.failed &&
                       cJSON_AddStringToObject(failure, "report", report) &&
                       cJSON_AddStringToObject(failure, "catches", catches) &&
                       cJSON_AddItemToObject(failure, "case", mas_case_document(*model));
    stream = whole ? open_memstream(&note, &size) : NULL;
    if (stream != NULL) {
        mas_json_print(failure, stream);
        fclose(stream);
    }
    cJSON_Delete(failure);
    mas_verdict_free(&verdict);
    free(report);
    return note;
}

/* Adds a case's outcome to its batch's counts. A failure becomes the batch's note. */
static mas_status try_case(const settings *with, size_t number, mas_replicates *batches,
                           size_t batch, mas_messages *messages)
{
    mas_messages trial = {0};
    mas_verdict verdict = {0};
    mas_case *model = NULL;
    const uint64_t seed = with->seed + number;
    mas_status status =
        with->declaration != NULL
            ? mas_random_declared_case(seed, with->features, with->declaration, &model, &trial)
            : (with->adapter.as_text ? mas_random_text_case : mas_random_case)(seed, with->features,
                                                                               &model, &trial);
    if (status != MAS_OK) {
        const bool told = status == MAS_NO_MEMORY || with->declaration != NULL;
        return mas_fail(messages, told ? status : MAS_NOT_CONVERGED, "%s", trial.error);
    }
    mas_outcome outcome = mas_stress_case(model, &with->adapter, with->tolerance, &verdict, &trial);
    mas_replicate(batches, batch)[outcome]++;
    if (verdict.pool.failed) {
        status = mas_fail(messages, MAS_NO_MEMORY, "%s", trial.error);
    } else if (outcome == MAS_CASE_PASSED) {
        status = cli_count_extent(&verdict, seed, batches, batch, messages);
    } else if (outcome == MAS_CASE_UNSUPPORTED) {
        status = cli_note_reason(batches, batch, seed, trial.error) ? MAS_OK
                                                                    : mas_out_of_memory(messages);
    } else {
        char *note = note_failure(&model, outcome, with, &trial);
        const bool kept = note != NULL && cli_set_note(batches, batch, note);
        status = kept ? MAS_OK : mas_out_of_memory(messages);
        free(note);
    }
    mas_verdict_free(&verdict);
    mas_case_free(model);
    return status;
}

/* Up to the first failure. */
static mas_status try_batches(const settings *with, mas_replicates *batches, mas_messages *messages)
{
    const mas_progress progress = cli_progress();
    mas_status status = MAS_OK;
    bool going = true;
    for (size_t batch = batches->first; batch < batches->end && going; batch++) {
        memset(mas_replicate(batches, batch), 0, batches->width * sizeof(double));
        for (size_t number = batch * with->cases / batches->count;
             number < (batch + 1) * with->cases / batches->count && going; number++) {
            mas_report_progress(progress, "Case", number + 1, with->cases);
            status = try_case(with, number, batches, batch, messages);
            going = status == MAS_OK && !cli_batch_failed(batches, batch);
        }
    }
    mas_report_progress(progress, NULL, 0, 0);
    return status;
}

static mas_status save_failure(const char *note, const settings *with, FILE *text, char *message,
                               mas_messages *messages)
{
    const char *folder = with->folder;
    cJSON *failure = cJSON_Parse(note);
    const char *report = cJSON_GetStringValue(cJSON_GetObjectItem(failure, "report"));
    const char *catches = cJSON_GetStringValue(cJSON_GetObjectItem(failure, "catches"));
    const cJSON *document = cJSON_GetObjectItem(failure, "case");
    mas_case *model = NULL;
    mas_status status =
        report != NULL && catches != NULL && document != NULL
            ? mas_case_from_document(document, "the failing case", &model, messages)
            : mas_fail(messages, MAS_BAD_INPUT, "note: expected a failing case and its report");
    if (status == MAS_OK) {
        fputs(report, text);
        snprintf(message, MAS_MESSAGE_SIZE, "%s (saved in %s)", catches, folder);
        status = with->adapter.as_text ? mas_save_text_case_folder(model, folder, catches, messages)
                                       : mas_save_case_folder(model, folder, catches, messages);
    }
    if (status == MAS_OK) {
        fprintf(text, "\nSaved in %s\n", folder);
    }
    mas_case_free(model);
    cJSON_Delete(failure);
    return status;
}

/* Draws the cases again, so that shards need not record this. What the first thousand lack, the
 * others lack too. */
static mas_status find_untested(const settings *with, mas_suite *suite, mas_messages *messages)
{
    const size_t count = mas_declaration_claim_count(with->declaration);
    bool *tested = mas_pool_take(&suite->pool, count + 1, sizeof *tested);
    if (tested == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_status status = MAS_OK;
    for (size_t number = 0; number < with->cases && number < 1000 && status == MAS_OK &&
                            memchr(tested, false, count) != NULL;
         number++) {
        mas_case *model = NULL;
        mas_messages trial = {0};
        status = mas_random_declared_case(with->seed + number, with->features, with->declaration,
                                          &model, &trial);
        status = status == MAS_OK
                     ? mas_declaration_mark(with->declaration, model, &(const char *){"run"}, 1,
                                            tested, messages)
                     : mas_fail(messages, status, "%s", trial.error);
        mas_case_free(model);
    }
    mas_suite_list_untested(suite, with->declaration, tested);
    return status;
}

static mas_status conclude(const settings *with, const mas_replicates *batches,
                           const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    cli_stress_tally tally = cli_sum_batches(batches);
    tally.declaration = with->declaration;
    char message[MAS_MESSAGE_SIZE] = "";
    mas_status status =
        tally.failure != NULL && batches->whole
            ? save_failure(tally.failure, with, cli_text_stream(arguments), message, messages)
            : MAS_OK;
    if (with->declaration != NULL && tally.failure == NULL && batches->whole) {
        status = find_untested(with, &tally.declined, messages);
    }
    status =
        status == MAS_OK ? cli_report_stress(arguments, &tally, message, passed, messages) : status;
    mas_suite_free(&tally.declined);
    return status;
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    settings with;
    mas_sharding sharding;
    mas_pool pool = {0};
    mas_replicates batches = {0};
    mas_status status = read_settings(arguments, &with, &pool, messages);
    status = status == MAS_OK ? cli_sharding(arguments, &sharding, &pool, messages) : status;
    if (status == MAS_OK && with.declaration != NULL) {
        mas_sharding_text(&sharding, mas_declaration_words(with.declaration));
    }
    /* A replicate is a batch of cases, so that memory does not grow with --cases. */
    const size_t count = with.cases < MAS_MOST_SHARDS ? with.cases : MAS_MOST_SHARDS;
    status = status == MAS_OK ? cli_begin_batches(arguments, &sharding, count, &batches, messages)
                              : status;
    status = status == MAS_OK ? try_batches(&with, &batches, messages) : status;
    status = status == MAS_OK ? mas_replicates_end(&batches, messages) : status;
    status = status == MAS_OK ? conclude(&with, &batches, arguments, passed, messages) : status;
    mas_replicates_free(&batches);
    mas_declaration_free(with.declaration);
    mas_pool_free(&pool);
    return status;
}

const cli_command cli_stress_command = {
    .name = "stress",
    .operands = "--with 'COMMAND {case} {out}'",
    .summary = "try another program on random cases, and shrink the first failure",
    .description =
        "Compares another program with the reference on random cases. The first that "
        "fails is made\n"
        "as small as it can be, and saved as a case folder. If the program's script has\n"
        "`masref-takes:` lines, cases are drawn to fit them.",
    .examples =
        "  masref stress --with 'Rscript oracle/r/masref.R run {case} {out}' --features every\n",
    .options = {CLI_ADAPTER_OPTIONS,
                {"--text", NULL, "give that program the R programs' input format, not JSON", false},
                {"--features", "LIST", "what cases may use, like seasons,deviations; or every",
                 false},
                {"--cases", "NUMBER", "by default 100", false},
                {"--seed", "NUMBER", "the first case's; by default 1", false},
                {"--save", "FOLDER", "a new folder for the failure; by default stress-failure",
                 false},
                CLI_TOLERANCE_OPTIONS,
                CLI_VERDICT_OPTIONS,
                CLI_SHARD_OPTIONS,
                {"-o", "FILE", "with --shard: write the shard there", true}},
    .execute = execute};
