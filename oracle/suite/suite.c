/* Finding the cases, running each and holding it against its answer. */
#include "masoracle/suite.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "masoracle/compare.h"
#include "masoracle/grain.h"
#include "masref/case_io.h"
#include "masref/run.h"

static const char *joined(mas_pool *pool, const char *folder, const char *name)
{
    size_t size = strlen(folder) + strlen(name) + 2;
    char *path = mas_pool_take(pool, size, 1);
    if (path == NULL) {
        return "";
    }
    snprintf(path, size, "%s/%s", folder, name);
    return path;
}

/* The path of a file in a folder, or NULL if it is not there. */
static const char *existing(mas_pool *pool, const char *folder, const char *name)
{
    struct stat status;
    const char *path = joined(pool, folder, name);
    return stat(path, &status) == 0 ? path : NULL;
}

/* The input, if there is one, is the command's first argument. */
static mas_status run_case(const mas_suite_case *entry, mas_case_runner *runner, mas_pool *pool,
                           mas_table *results, mas_messages *messages)
{
    const mas_texts *command = &entry->about.command;
    const char *input = existing(pool, entry->folder, "case.json");
    input = input != NULL ? input : existing(pool, entry->folder, "input.txt");
    input = input != NULL ? input : existing(pool, entry->folder, "models.csv");
    input = input != NULL ? input : existing(pool, entry->folder, "study.json");
    const char **words = mas_pool_take(pool, command->count + 2, sizeof *words);
    if (words == NULL) {
        return mas_out_of_memory(messages);
    }
    size_t count = 0;
    words[count++] = command->count > 0 ? command->texts[0] : "run";
    if (input != NULL) {
        words[count++] = input;
    }
    for (size_t i = 1; i < command->count; i++) {
        words[count++] = command->texts[i];
    }
    return runner(words, count, results, messages);
}

static mas_status read_model(mas_suite_case *entry, mas_case **model, mas_messages *messages)
{
    const char *json = existing(&entry->pool, entry->folder, "case.json");
    return mas_case_read(json != NULL ? json : joined(&entry->pool, entry->folder, "input.txt"),
                         model, messages);
}

/* Another program gets the cases of `masref run`, in the format that it reads. */
static mas_adapter_outcome run_outside(mas_suite_case *entry, const mas_suite_options *options,
                                       mas_table *results, mas_messages *messages)
{
    const mas_texts *command = &entry->about.command;
    const char *json = existing(&entry->pool, entry->folder, "case.json");
    const char *text = existing(&entry->pool, entry->folder, "input.txt");
    if (command->count > 1 || (command->count == 1 && strcmp(command->texts[0], "run") != 0)) {
        mas_fail(messages, MAS_OK, "it is a case for masref %s", command->texts[0]);
        return MAS_ADAPTER_UNSUPPORTED;
    }
    mas_adapter adapter = *options->adapter;
    adapter.as_text = options->as_text;
    const char *stored = adapter.as_text ? text : json;
    if (stored != NULL) {
        return mas_adapter_run(&adapter, stored, NULL, results, messages);
    }
    mas_case *model = NULL;
    mas_adapter_outcome outcome = MAS_ADAPTER_BROKE;
    const mas_status status = read_model(entry, &model, messages);
    results->failed = status == MAS_NO_MEMORY;
    if (status == MAS_OK) {
        outcome = mas_adapter_run(&adapter, NULL, model, results, messages);
    }
    mas_case_free(model);
    return outcome;
}

static bool agrees(const mas_tier *tier, double least_rtol, const mas_row *expected, double got)
{
    mas_tolerance tolerance = {.rtol = fmax(tier->rtol, least_rtol)};
    double want = expected->value;
    if (tier->digits == MAS_DIGITS_IGNORED || want == 0.0) {
        return mas_within(tolerance, want, got, 0.0);
    }
    double half_unit =
        mas_rounding((mas_precision){.by_digits = true, .digits = expected->digits}, expected);
    double middle = tier->digits == MAS_DIGITS_TRUNCATED ? want + copysign(half_unit, want) : want;
    return mas_within(tolerance, middle, got, half_unit);
}

static const char *describe(const mas_table *expected, const mas_row *row, const mas_found *found,
                            mas_pool *pool)
{
    mas_verdict texts = {0};
    mas_place place = mas_verdict_place(&texts, expected, row);
    char where[MAS_PLACE_SIZE];
    char got[32] = "no such value";
    if (found->match >= MAS_EXACT) {
        snprintf(got, sizeof got, "%.15g", found->value);
    }
    const char *message = mas_pool_text(
        pool,
        mas_verdict_format(&texts, "expected.csv line %u, %s (%s): wanted %.15g, got %s", row->line,
                           place.quantity, mas_place_text(&place, where), row->value, got));
    mas_verdict_free(&texts);
    return message;
}

/* Every expected row must be met, at its own grain. Another program may leave out a whole quantity,
 * or give it at a coarser grain. */
static mas_status judge(mas_suite_case *entry, const mas_suite_options *options,
                        const mas_table *expected, const mas_table *results, mas_messages *messages)
{
    mas_grain *grain = mas_grain_create(results, (mas_grain_options){0});
    if (grain == NULL) {
        return mas_out_of_memory(messages);
    }
    for (const mas_row *row = expected->rows; row < expected->rows + expected->count; row++) {
        mas_grain_key key = mas_grain_key_of_row(grain, expected, row);
        mas_found found = mas_grain_find(grain, key);
        bool present = found.match >= MAS_EXACT;
        if (!present && options->adapter != NULL &&
            (!mas_grain_has_quantity(key) || mas_grain_cover(grain, key) != NULL)) {
            entry->left_out++;
            continue;
        }
        entry->compared++;
        double error = present ? mas_relative_error(row->value, found.value) : NAN;
        entry->worst_error =
            isnan(error) || error > entry->worst_error ? error : entry->worst_error;
        if (!(present && agrees(entry->about.tier, options->least_rtol, row, found.value)) &&
            entry->failed++ == 0) {
            entry->message = describe(expected, row, &found, &entry->pool);
        }
    }
    bool failed = mas_grain_failed(grain) || results->failed;
    mas_grain_free(grain);
    return failed ? mas_out_of_memory(messages) : MAS_OK;
}

/* An answer may hold only a few values, so the root of another program's failure is sought in a
 * whole run of the reference. The case has failed whatever this finds. */
static mas_status find_cause(mas_suite_case *entry, const mas_suite_options *options,
                             const mas_table *results, mas_messages *messages)
{
    mas_case *model = NULL;
    mas_table reference = {0};
    mas_verdict verdict = {0};
    mas_status status = read_model(entry, &model, messages);
    status = status == MAS_OK ? mas_case_results(model, &reference, messages) : status;
    mas_compare_options how = {.tolerance = mas_default_tolerance(), .model = model};
    how.tolerance.rtol = fmax(entry->about.tier->rtol, options->least_rtol);
    status = status == MAS_OK ? mas_compare(&reference, results, how, &verdict, messages) : status;
    if (status == MAS_OK && verdict.finding_count > 0) {
        const mas_finding *root = &verdict.findings[0];
        entry->finding = mas_pool_text(&entry->pool, root->message);
        entry->cause = root->cause != NULL ? mas_pool_text(&entry->pool, root->cause) : NULL;
    }
    mas_verdict_free(&verdict);
    mas_table_free(&reference);
    mas_case_free(model);
    return status == MAS_NO_MEMORY ? status : MAS_OK;
}

static bool is_chosen(const mas_about *about, const char *tag)
{
    bool chosen = tag == NULL;
    for (size_t i = 0; i < about->tags.count && !chosen; i++) {
        chosen = strcmp(about->tags.texts[i], tag) == 0;
    }
    return chosen;
}

static mas_outcome outcome_of(mas_suite_case *entry, const mas_suite_options *options,
                              mas_table *expected, mas_table *results, mas_messages *messages)
{
    mas_pool *pool = &entry->pool;
    const char *answer = joined(pool, entry->folder, "expected.csv");
    mas_status status =
        mas_about_read(joined(pool, entry->folder, "about.json"), &entry->about, pool, messages);
    if (status == MAS_OK && !is_chosen(&entry->about, options->tag)) {
        return MAS_CASE_NOT_CHOSEN;
    }
    status = status == MAS_OK ? mas_table_read(answer, expected, messages) : status;
    if (status == MAS_OK && expected->count == 0) {
        status = mas_fail(messages, MAS_BAD_INPUT, "%s: expected at least one row", answer);
    }
    if (status == MAS_OK && options->adapter != NULL) {
        mas_adapter_outcome outcome = run_outside(entry, options, results, messages);
        if (outcome != MAS_ADAPTER_ANSWERED) {
            return outcome == MAS_ADAPTER_UNSUPPORTED ? MAS_CASE_UNSUPPORTED : MAS_CASE_ERRORED;
        }
    } else if (status == MAS_OK) {
        status = run_case(entry, options->runner, pool, results, messages);
    }
    status = status == MAS_OK ? judge(entry, options, expected, results, messages) : status;
    if (status == MAS_OK && options->adapter != NULL && entry->failed > 0) {
        status = find_cause(entry, options, results, messages);
    }
    if (status != MAS_OK) {
        pool->failed |= status == MAS_NO_MEMORY; /* no fault of the case: the whole suite fails */
        return MAS_CASE_ERRORED;
    }
    if (entry->compared == 0) {
        mas_fail(messages, MAS_OK, "it gives none of the expected values, such as %s",
                 mas_table_text(expected, expected->rows->quantity));
        return MAS_CASE_UNSUPPORTED;
    }
    return entry->failed > 0 ? MAS_CASE_FAILED : MAS_CASE_PASSED;
}

/* If masref lacks the memory or disk to run another program, that is the whole suite's `failure`.
 */
static void try_case(mas_suite_case *entry, const mas_suite_options *options, mas_status *failure,
                     mas_messages *why)
{
    mas_messages messages = {0};
    mas_table expected = {0};
    mas_table results = {0};
    entry->outcome = outcome_of(entry, options, &expected, &results, &messages);
    if (entry->outcome == MAS_CASE_ERRORED || entry->outcome == MAS_CASE_UNSUPPORTED) {
        entry->message = mas_pool_text(&entry->pool, messages.error);
    }
    if (options->adapter != NULL && results.failed) {
#pragma omp critical
        *failure = mas_fail(why, MAS_NO_MEMORY, "%s", messages.error);
    }
    mas_table_free(&expected);
    mas_table_free(&results);
}

/* Counts the outcomes, and drops the cases that were not chosen. */
static void count_outcomes(mas_suite *suite)
{
    size_t kept = 0;
    for (mas_suite_case *entry = suite->cases; entry < suite->cases + suite->count; entry++) {
        suite->pool.failed = suite->pool.failed || entry->pool.failed;
        suite->passed += entry->outcome == MAS_CASE_PASSED;
        suite->failed += entry->outcome == MAS_CASE_FAILED;
        suite->errored += entry->outcome == MAS_CASE_ERRORED;
        suite->unsupported += entry->outcome == MAS_CASE_UNSUPPORTED;
        suite->pinned +=
            entry->outcome == MAS_CASE_PASSED && strcmp(entry->about.origin, "pinned") == 0;
        if (entry->outcome == MAS_CASE_NOT_CHOSEN) {
            mas_pool_free(&entry->pool);
        } else {
            suite->cases[kept++] = *entry;
        }
    }
    suite->count = kept;
}

static void add_case(mas_suite *suite, const char *folder)
{
    char *path = mas_pool_text(&suite->pool, folder);
    if (path == NULL || suite->cases == NULL) {
        return;
    }
    for (size_t end = strlen(path); end > 1 && path[end - 1] == '/'; end--) {
        path[end - 1] = '\0';
    }
    const char *slash = strrchr(path, '/');
    suite->cases[suite->count++] =
        (mas_suite_case){.folder = path, .name = slash != NULL ? slash + 1 : path};
}

/* Every visible folder counts, so that one without its about.json is an error and not skipped. */
static mas_status find_cases(const char *folder, mas_suite *suite, mas_messages *messages)
{
    mas_pool *pool = &suite->pool;
    if (existing(pool, folder, "about.json") != NULL ||
        existing(pool, folder, "expected.csv") != NULL) {
        suite->cases = mas_pool_take(pool, 1, sizeof *suite->cases);
        add_case(suite, folder);
        return MAS_OK;
    }
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, alphasort);
    if (count < 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: %s; expected a folder of cases", folder,
                        strerror(errno));
    }
    suite->cases = mas_pool_take(pool, (size_t)count, sizeof *suite->cases);
    for (int i = 0; i < count; i++) {
        const char *path = joined(pool, folder, entries[i]->d_name);
        struct stat status;
        if (entries[i]->d_name[0] != '.' && stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            add_case(suite, path);
        }
        free(entries[i]);
    }
    free(entries);
    if (suite->count == 0 && !pool->failed) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: no cases; expected folders with about.json and expected.csv", folder);
    }
    return MAS_OK;
}

mas_status mas_suite_run(const char *folder, const mas_suite_options *options, mas_suite *suite,
                         mas_messages *messages)
{
    mas_status status = find_cases(folder, suite, messages);
    if (status != MAS_OK || suite->pool.failed) {
        return suite->pool.failed ? mas_out_of_memory(messages) : status;
    }
#pragma omp parallel for schedule(dynamic) num_threads(options->jobs)
    for (size_t i = 0; i < suite->count; i++) {
        try_case(&suite->cases[i], options, &status, messages);
    }
    count_outcomes(suite);
    if (suite->count == 0) {
        return mas_fail(messages, MAS_BAD_INPUT, "%s: no case has the tag '%s'", folder,
                        options->tag);
    }
    return suite->pool.failed ? mas_out_of_memory(messages) : status;
}

void mas_suite_free(mas_suite *suite)
{
    for (size_t i = 0; i < suite->count; i++) {
        mas_pool_free(&suite->cases[i].pool);
    }
    mas_pool_free(&suite->pool);
    *suite = (mas_suite){0};
}
