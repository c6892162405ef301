#include "suite/offer.h"

#include <string.h>

#include "masref/case_io.h"
#include "masref/run.h"
#include "suite/declaration/rules.h"
#include "suite/folder.h"
#include "suite/judging.h"
#include "verdict/names.h"

typedef struct {
    mas_suite_case *entry;
    const mas_suite_options *options;
    mas_adapter adapter;
    const char *stored; /* the input in the format that the program reads, if the folder has it */
    mas_case *model;    /* NULL for an ensemble */
    mas_case *respelt;  /* what the program gets instead; or NULL */
    mas_table reference;
} offer;

/* MAS_FAILED_CHECK, with the reason, if the command or the tags keep the case from the program. A
 * program that says nothing of itself may not have heard of the fields of an `extended` case, and
 * would fail it by ignoring them. */
static mas_status check_kind(const offer *made, bool alone, mas_messages *messages)
{
    const mas_adapter *adapter = &made->adapter;
    const char *command = adapter->words[0];
    const char *tag = made->options->tag;
    const bool is_run = adapter->word_count == 1 && strcmp(command, "run") == 0;
    if (!is_run && (!mas_listed("run,refpoints,forecast,ensemble", command) || adapter->as_text ||
                    made->options->runner == NULL)) {
        return mas_fail(messages, MAS_FAILED_CHECK, "it is a case for masref %s", command);
    }
    if (mas_adapter_takes_commands(adapter)) {
        return MAS_OK;
    }
    if (!is_run) {
        return mas_fail(messages, MAS_FAILED_CHECK,
                        "it is a case for masref %s, and --with has no {command}", command);
    }
    const bool asked_for = alone || (tag != NULL && strcmp(tag, "extended") == 0);
    return adapter->declaration == NULL && !asked_for &&
                   mas_has_tag(&made->entry->about, "extended")
               ? mas_fail(messages, MAS_FAILED_CHECK,
                          "it has the tag extended, and the adapter has no declaration")
               : MAS_OK;
}

static mas_status read_input(offer *made, mas_messages *messages)
{
    mas_pool *pool = &made->entry->pool;
    const char *folder = made->entry->folder;
    if (strcmp(made->adapter.words[0], "ensemble") == 0) {
        made->stored = mas_joined(pool, folder, "models.csv");
        return MAS_OK;
    }
    const char *json = mas_existing(pool, folder, "case.json");
    made->stored = made->adapter.as_text ? mas_existing(pool, folder, "input.txt") : json;
    const mas_status status = mas_case_read(
        json != NULL ? json : mas_joined(pool, folder, "input.txt"), &made->model, messages);
    if (status == MAS_OK && mas_case_has_array_files(made->model)) {
        made->stored = NULL; /* the program gets the values, not the files' names */
    }
    return status;
}

static const mas_case *offered_model(const offer *made)
{
    return made->respelt != NULL ? made->respelt : made->model;
}

/* MAS_FAILED_CHECK, with the reason, if the case fits neither as it is nor in the declared forms.
 */
static mas_status fit_declaration(offer *made, mas_messages *messages)
{
    const mas_adapter *adapter = &made->adapter;
    const mas_declaration *declaration = adapter->declaration;
    mas_status status = mas_declaration_takes(declaration, made->model, adapter->words,
                                              adapter->word_count, messages);
    if (status != MAS_FAILED_CHECK || made->model == NULL || adapter->as_text) {
        return status;
    }
    status = mas_declaration_respell(declaration, made->model, &made->respelt, messages);
    made->stored = NULL;
    return status == MAS_OK ? mas_declaration_takes(declaration, offered_model(made),
                                                    adapter->words, adapter->word_count, messages)
                            : status;
}

static mas_status mark_tested(const offer *made, mas_messages *messages)
{
    const mas_adapter *adapter = &made->adapter;
    mas_suite_case *entry = made->entry;
    entry->tested = mas_pool_take(
        &entry->pool, mas_declaration_claim_count(adapter->declaration) + 1, sizeof *entry->tested);
    return entry->tested != NULL
               ? mas_declaration_mark(adapter->declaration, offered_model(made), adapter->words,
                                      adapter->word_count, entry->tested, messages)
               : mas_out_of_memory(messages);
}

static mas_status run_reference(offer *made, mas_messages *messages)
{
    mas_case_runner *runner = made->options->runner;
    if (made->reference.count > 0) {
        return MAS_OK;
    }
    return runner != NULL
               ? mas_run_folder(made->entry, runner, &made->entry->pool, &made->reference, messages)
               : mas_case_results(made->model, &made->reference, messages);
}

/* A case that has failed, or that gave none of its values, stays so even if the table is refused.
 */
static mas_status judge(offer *made, const mas_table *expected, const mas_table *results,
                        mas_messages *messages)
{
    mas_suite_case *entry = made->entry;
    mas_table renamed = {0};
    mas_status status = mas_settle_names(
        &results, "its table", (mas_known_names){made->model, expected, NULL}, &renamed, messages);
    if (status == MAS_OK) {
        status = mas_judge_answer(entry, made->options, made->model, expected, results, messages);
    }
    if (status == MAS_OK) {
        entry->rows = entry->rows_not_checked = results->count;
        status = run_reference(made, messages);
        if (status == MAS_OK) {
            status = mas_judge_whole_run(entry, made->options, made->model, &made->reference,
                                         results, messages);
        }
        const bool settled = entry->failed > 0 || entry->compared == 0;
        status = settled && status != MAS_NO_MEMORY ? MAS_OK : status;
    }
    mas_table_free(&renamed);
    return status;
}

mas_adapter_outcome mas_offer_case(mas_suite_case *entry, const mas_suite_options *options,
                                   bool alone, const mas_table *expected, mas_table *results,
                                   mas_messages *messages)
{
    static const char *const run[] = {"run"};
    const mas_texts command = entry->about.command;
    offer made = {.entry = entry, .options = options, .adapter = *options->adapter};
    mas_adapter *adapter = &made.adapter;
    adapter->as_text = options->as_text;
    adapter->words = command.count > 0 ? command.texts : run;
    adapter->word_count = command.count > 0 ? command.count : 1;
    mas_status status = check_kind(&made, alone, messages);
    status = status == MAS_OK ? read_input(&made, messages) : status;
    if (status == MAS_OK && adapter->declaration != NULL) {
        status = fit_declaration(&made, messages);
        status = status == MAS_OK ? mark_tested(&made, messages) : status;
    }
    entry->not_offered = status == MAS_FAILED_CHECK;
    /* An option that masref refuses in a case, like one that writes a file, goes no further. */
    if (status == MAS_OK && adapter->word_count > 1) {
        status = run_reference(&made, messages);
    }
    mas_adapter_outcome outcome = entry->not_offered ? MAS_ADAPTER_UNSUPPORTED : MAS_ADAPTER_BROKE;
    if (status == MAS_OK) {
        outcome =
            mas_adapter_run(adapter, made.stored, made.stored == NULL ? offered_model(&made) : NULL,
                            results, messages);
    }
    if (outcome == MAS_ADAPTER_ANSWERED) {
        status = judge(&made, expected, results, messages);
        outcome = status == MAS_OK ? outcome : MAS_ADAPTER_BROKE;
    }
    entry->pool.failed |= status == MAS_NO_MEMORY; /* no fault of the case: the whole suite fails */
    mas_table_free(&made.reference);
    mas_case_free(made.model);
    mas_case_free(made.respelt);
    return outcome;
}
