/* Finding the cases, running each and holding it against its answer. */
#include "masoracle/suite.h"

#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "suite/folder.h"
#include "suite/judging.h"
#include "suite/offer.h"

static mas_outcome outcome_of(mas_suite_case *entry, const mas_suite_options *options, bool alone,
                              mas_table *expected, mas_table *results, mas_messages *messages)
{
    mas_pool *pool = &entry->pool;
    const char *answer = mas_joined(pool, entry->folder, "expected.csv");
    mas_status status = mas_about_read(mas_joined(pool, entry->folder, "about.json"), &entry->about,
                                       pool, messages);
    if (status == MAS_OK && options->tag != NULL && !mas_has_tag(&entry->about, options->tag)) {
        return MAS_CASE_NOT_CHOSEN;
    }
    status = status == MAS_OK ? mas_table_read(answer, expected, messages) : status;
    if (status == MAS_OK && expected->count == 0) {
        status = mas_fail(messages, MAS_BAD_INPUT, "%s: expected at least one row", answer);
    }
    if (status == MAS_OK && options->adapter != NULL) {
        mas_adapter_outcome outcome =
            mas_offer_case(entry, options, alone, expected, results, messages);
        if (outcome != MAS_ADAPTER_ANSWERED) {
            return outcome == MAS_ADAPTER_UNSUPPORTED ? MAS_CASE_UNSUPPORTED : MAS_CASE_ERRORED;
        }
    } else if (status == MAS_OK) {
        status = mas_run_folder(entry, options->runner, pool, results, messages);
        status = status == MAS_OK
                     ? mas_judge_answer(entry, options, NULL, expected, results, messages)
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
static void try_case(mas_suite_case *entry, const mas_suite_options *options, bool alone,
                     mas_status *failure, mas_messages *why)
{
    mas_messages messages = {0};
    mas_table expected = {0};
    mas_table results = {0};
    entry->outcome = outcome_of(entry, options, alone, &expected, &results, &messages);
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

void mas_suite_add_reason(mas_suite *suite, mas_reason reason)
{
    /* A program may word each reason anew, so the list is cut off, with a place kept for the rest
     * of each kind. */
    enum {
        MOST_REASONS = 60
    };
    if (suite->reasons == NULL) {
        suite->reasons = mas_pool_take(&suite->pool, MOST_REASONS + 2, sizeof *suite->reasons);
    }
    if (suite->reasons == NULL) {
        return;
    }
    mas_reason *at = suite->reasons;
    while (at < suite->reasons + suite->reason_count &&
           (at->not_offered != reason.not_offered || strcmp(at->words, reason.words) != 0)) {
        at++;
    }
    if (at == suite->reasons + suite->reason_count) {
        if (suite->reason_count >= MOST_REASONS && strcmp(reason.words, MAS_OTHER_REASONS) != 0) {
            reason.words = MAS_OTHER_REASONS;
            mas_suite_add_reason(suite, reason);
            return;
        }
        *at = (mas_reason){mas_pool_text(&suite->pool, reason.words),
                           mas_pool_text(&suite->pool, reason.example), 0, reason.not_offered};
        if (at->words == NULL || at->example == NULL) {
            return;
        }
        suite->reason_count++;
    }
    at->count += reason.count;
    suite->not_offered += reason.not_offered ? reason.count : 0;
    for (; at > suite->reasons && at->count > at[-1].count; at--) {
        const mas_reason rarer = at[-1];
        at[-1] = *at;
        *at = rarer;
    }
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
        if (entry->outcome == MAS_CASE_UNSUPPORTED && entry->message != NULL) {
            mas_suite_add_reason(suite,
                                 (mas_reason){entry->message, entry->name, 1, entry->not_offered});
        }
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

void mas_suite_list_untested(mas_suite *suite, const mas_declaration *declaration,
                             const bool *tested)
{
    const size_t count = mas_declaration_claim_count(declaration);
    mas_texts *untested = &suite->untested;
    *untested =
        (mas_texts){(const char **)mas_pool_take(&suite->pool, count + 1, sizeof(char *)), 0};
    for (size_t i = 0; i < count && !suite->pool.failed; i++) {
        untested->texts[untested->count] = mas_declaration_claim(declaration, i);
        untested->count += !tested[i];
    }
}

static void find_untested(mas_suite *suite, const mas_declaration *declaration)
{
    const size_t count = mas_declaration_claim_count(declaration);
    bool *tested = mas_pool_take(&suite->pool, count + 1, sizeof *tested);
    for (const mas_suite_case *entry = suite->cases; entry < suite->cases + suite->count; entry++) {
        const bool compared =
            entry->outcome == MAS_CASE_PASSED || entry->outcome == MAS_CASE_FAILED;
        for (size_t i = 0; i < count && compared && !suite->pool.failed; i++) {
            tested[i] = tested[i] || entry->tested[i];
        }
    }
    mas_suite_list_untested(suite, declaration, tested);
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
    if (mas_existing(pool, folder, "about.json") != NULL ||
        mas_existing(pool, folder, "expected.csv") != NULL) {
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
        const char *path = mas_joined(pool, folder, entries[i]->d_name);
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
        try_case(&suite->cases[i], options, suite->count == 1, &status, messages);
    }
    count_outcomes(suite);
    if (options->adapter != NULL && options->adapter->declaration != NULL) {
        find_untested(suite, options->adapter->declaration);
    }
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
