#include "masoracle/stress.h"

#include <string.h>
#include <unistd.h>

#include "cli.h"
#include "masoracle/random_case.h"
#include "masref/case_io.h"
#include "masreports/run_summary.h"
#include "masreports/verdict_report.h"

typedef struct {
    mas_adapter adapter;
    mas_tolerance tolerance;
    unsigned features;
    size_t seed, cases;
    const char *folder;
} settings;

static mas_status read_features(const char *list, unsigned *features, mas_messages *messages)
{
    for (size_t length = 0; list != NULL && *list != '\0'; list += length + (list[length] == ',')) {
        length = strcspn(list, ",");
        char name[64];
        snprintf(name, sizeof name, "%.*s", (int)length, list);
        unsigned named = strcmp(name, "all") == 0 ? MAS_ALL_FEATURES : 0;
        for (mas_feature feature = 0; feature < MAS_FEATURES; feature++) {
            named |= strcmp(name, mas_feature_names[feature]) == 0 ? 1U << feature : 0;
        }
        if (named == 0) {
            return cli_unknown("feature", name, mas_feature_names, MAS_FEATURES,
                               "docs/validate.md lists them", messages);
        }
        *features |= named;
    }
    return MAS_OK;
}

static mas_status read_settings(const cli_arguments *arguments, settings *read,
                                mas_messages *messages)
{
    const char *folder = cli_text(arguments, "--save");
    *read =
        (settings){.seed = 1, .cases = 100, .folder = folder != NULL ? folder : "stress-failure"};
    if (cli_adapter(arguments, &read->adapter, messages) != MAS_OK ||
        cli_tolerance(arguments, &read->tolerance, messages) != MAS_OK ||
        cli_count(arguments, "--seed", 0, UINT32_MAX, &read->seed, messages) != MAS_OK ||
        cli_count(arguments, "--cases", 1, UINT32_MAX, &read->cases, messages) != MAS_OK ||
        read_features(cli_text(arguments, "--features"), &read->features, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    if (read->adapter.command == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT, "expected --with 'COMMAND {case} {out}'");
    }
    if (access(read->folder, F_OK) == 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s exists; expected --save to name a new folder",
                        read->folder);
    }
    return MAS_OK;
}

/* Shrinks a failure, shows it and saves it. An error is saved as it came. */
static mas_status keep(mas_case **model, mas_outcome outcome, const settings *with,
                       mas_messages *trial, mas_messages *messages)
{
    mas_verdict verdict = {0};
    if (outcome == MAS_CASE_FAILED) {
        mas_shrink(model, &with->adapter, with->tolerance);
        outcome = mas_stress_case(*model, &with->adapter, with->tolerance, &verdict, trial);
    }
    mas_print_case_heading(*model, stdout);
    const char *catches = "A failure that did not repeat";
    if (outcome == MAS_CASE_FAILED) {
        mas_print_verdict(&verdict, stdout);
        catches = verdict.findings[0].message;
    } else {
        catches = outcome == MAS_CASE_ERRORED ? trial->error : catches;
        printf("ERROR: %s\n", catches);
    }
    mas_status status = mas_save_case_folder(*model, with->folder, catches, messages);
    if (status == MAS_OK) {
        printf("\nSaved in %s\n", with->folder);
    }
    mas_verdict_free(&verdict);
    return status;
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    settings with;
    mas_status status = read_settings(arguments, &with, messages);
    size_t counts[MAS_CASE_NOT_CHOSEN] = {0};
    for (size_t i = 0; i < with.cases && status == MAS_OK && *passed; i++) {
        mas_messages trial = {0};
        mas_verdict verdict = {0};
        mas_case *model = NULL;
        if (mas_random_case(with.seed + i, with.features, &model, &trial) != MAS_OK) {
            return mas_fail(messages, MAS_NOT_CONVERGED, "%s", trial.error);
        }
        mas_outcome outcome =
            mas_stress_case(model, &with.adapter, with.tolerance, &verdict, &trial);
        counts[outcome]++;
        *passed = outcome == MAS_CASE_PASSED || outcome == MAS_CASE_UNSUPPORTED;
        status = *passed ? MAS_OK : keep(&model, outcome, &with, &trial, messages);
        mas_verdict_free(&verdict);
        mas_case_free(model);
    }
    if (status == MAS_OK) {
        printf("%zu passed, %zu failed, %zu errored, %zu unsupported\n", counts[MAS_CASE_PASSED],
               counts[MAS_CASE_FAILED], counts[MAS_CASE_ERRORED], counts[MAS_CASE_UNSUPPORTED]);
        *passed = *passed && counts[MAS_CASE_PASSED] > 0;
    }
    return status;
}

const cli_command cli_stress_command = {
    .name = "stress",
    .operands = "--with 'COMMAND {case} {out}'",
    .summary = "try another program on random cases, and shrink the first failure",
    .description = "Compares another program with the reference on random cases. The first that "
                   "fails is made\n"
                   "as small as it can be, and saved as a case folder.",
    .examples =
        "  masref stress --with 'Rscript oracle/r/masref.R run {case} {out}' --features all\n",
    .options = {CLI_ADAPTER_OPTIONS,
                {"--features", "LIST", "what cases may use, like seasons,deviations; or all",
                 false},
                {"--cases", "NUMBER", "by default 100", false},
                {"--seed", "NUMBER", "the first case's; by default 1", false},
                {"--save", "FOLDER", "a new folder for the failure; by default stress-failure",
                 false},
                CLI_TOLERANCE_OPTIONS},
    .execute = execute};
