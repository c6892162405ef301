/* Finding the cases, running each and holding it against its answer. */
#include "masoracle/suite.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "masoracle/grain.h"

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

static bool agrees(const mas_tier *tier, const mas_row *expected, double got)
{
    mas_tolerance tolerance = {.rtol = tier->rtol};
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

/* Every expected row must be met, at its own grain. */
static mas_status judge(mas_suite_case *entry, const mas_table *expected, const mas_table *results,
                        mas_pool *pool, mas_messages *messages)
{
    mas_grain *grain = mas_grain_create(results, (mas_grain_options){0});
    if (grain == NULL) {
        return mas_out_of_memory(messages);
    }
    for (const mas_row *row = expected->rows; row < expected->rows + expected->count; row++) {
        mas_found found = mas_grain_find(grain, mas_grain_key_of_row(grain, expected, row));
        bool present = found.match >= MAS_EXACT;
        entry->compared++;
        if (present) {
            entry->worst_error =
                fmax(entry->worst_error, mas_relative_error(row->value, found.value));
        }
        if (!(present && agrees(entry->about.tier, row, found.value)) && entry->failed++ == 0) {
            entry->message = describe(expected, row, &found, pool);
        }
    }
    bool failed = mas_grain_failed(grain) || results->failed;
    mas_grain_free(grain);
    return failed ? mas_out_of_memory(messages) : MAS_OK;
}

static void try_case(mas_suite_case *entry, mas_case_runner *runner, mas_suite *suite)
{
    mas_pool *pool = &suite->pool;
    const char *answer = joined(pool, entry->folder, "expected.csv");
    mas_messages messages = {0};
    mas_table expected = {0};
    mas_table results = {0};
    mas_status status =
        mas_about_read(joined(pool, entry->folder, "about.json"), &entry->about, pool, &messages);
    if (status == MAS_OK) {
        status = mas_table_read(answer, &expected, &messages);
    }
    if (status == MAS_OK && expected.count == 0) {
        status = mas_fail(&messages, MAS_BAD_INPUT, "%s: expected at least one row", answer);
    }
    if (status == MAS_OK) {
        status = run_case(entry, runner, pool, &results, &messages);
    }
    if (status == MAS_OK) {
        status = judge(entry, &expected, &results, pool, &messages);
    }
    mas_table_free(&expected);
    mas_table_free(&results);
    if (status != MAS_OK) {
        entry->outcome = MAS_CASE_ERRORED;
        entry->message = mas_pool_text(pool, messages.error);
        suite->errored++;
    } else if (entry->failed > 0) {
        entry->outcome = MAS_CASE_FAILED;
        suite->failed++;
    } else {
        suite->passed++;
        suite->pinned += strcmp(entry->about.origin, "pinned") == 0;
    }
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

mas_status mas_suite_run(const char *folder, mas_case_runner *runner, mas_suite *suite,
                         mas_messages *messages)
{
    mas_status status = find_cases(folder, suite, messages);
    for (size_t i = 0; i < suite->count && status == MAS_OK; i++) {
        try_case(&suite->cases[i], runner, suite);
    }
    return suite->pool.failed ? mas_out_of_memory(messages) : status;
}

void mas_suite_free(mas_suite *suite)
{
    mas_pool_free(&suite->pool);
    *suite = (mas_suite){0};
}
