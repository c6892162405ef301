/* Finding the cases, running each and holding it against its answer. */
#include "masoracle/suite.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "masref/case_io.h"
#include "masref/run.h"
#include "suite/judging.h"
#include "verdict/names.h"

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

/* A case that has failed, or that gave none of its values, stays so even if the table is refused.
 */
static mas_status judge_by_reference(mas_suite_case *entry, const mas_suite_options *options,
                                     const mas_case *model, const mas_table *results,
                                     mas_messages *messages)
{
    mas_table reference = {0};
    entry->rows = entry->rows_not_checked = results->count;
    mas_status status = options->runner != NULL
                            ? run_case(entry, options->runner, &entry->pool, &reference, messages)
                            : mas_case_results(model, &reference, messages);
    if (status == MAS_OK) {
        status = mas_judge_whole_run(entry, options, model, &reference, results, messages);
    }
    mas_table_free(&reference);
    const bool settled = entry->failed > 0 || entry->compared == 0;
    return settled && status != MAS_NO_MEMORY ? MAS_OK : status;
}

static mas_status judge_outside(mas_suite_case *entry, const mas_suite_options *options,
                                const mas_table *expected, const mas_table *results,
                                mas_messages *messages)
{
    mas_case *model = NULL;
    mas_table renamed = {0};
    mas_status status = read_model(entry, &model, messages);
    if (status == MAS_OK) {
        status = mas_settle_names(&results, "its table", (mas_known_names){model, expected, NULL},
                                  &renamed, messages);
    }
    status =
        status == MAS_OK ? mas_judge_answer(entry, options, expected, results, messages) : status;
    status =
        status == MAS_OK ? judge_by_reference(entry, options, model, results, messages) : status;
    mas_table_free(&renamed);
    mas_case_free(model);
    return status;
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
        status = judge_outside(entry, options, expected, results, messages);
    } else if (status == MAS_OK) {
        status = run_case(entry, options->runner, pool, results, messages);
        status = status == MAS_OK ? mas_judge_answer(entry, options, expected, results, messages)
                                  : status;
    }
    if (status != MAS_OK) {
        pool->failed |= status == MAS_NO_MEMORY; /* no fault of the case: the whole suite fails */
        return MAS_CASE_ERRORED;
    }
    if (entry->failed + entry->rows_failed > 0) {
        return MAS_CASE_FAILED;
    }
    if (entry->compared == 0) {
        mas_fail(messages, MAS_OK, "it gives none of the expected values, such as %s",
                 mas_table_text(expected, expected->rows->quantity));
        return MAS_CASE_UNSUPPORTED;
    }
    return MAS_CASE_PASSED;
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
        /* A case asks for few values, so each of them is needed. */
        entry->too_little = mas_case_in_part(entry);
        suite->in_part += mas_case_in_part(entry);
        suite->too_little += entry->too_little;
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
