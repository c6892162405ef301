/* Every loop of a study, over threads and shards. */
#include <stdlib.h>
#include <string.h>

#include "advice/loop.h"
#include "base/threads.h"
#include "masref/limits.h"
#include "masref/work.h"

static void close_loops(const mas_study *study, mas_loop *loops)
{
    for (size_t i = 0; loops != NULL && i < study->operating_model_count; i++) {
        mas_loop_close(&loops[i]);
    }
    free(loops);
}

/* One for each operating model. Close them whatever the status. */
static mas_status open_loops(const mas_study *study, const mas_evaluation_options *options,
                             mas_loop **loops, mas_messages *messages)
{
    *loops = calloc(study->operating_model_count, sizeof **loops);
    if (*loops == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < study->operating_model_count; i++) {
        const mas_status status = mas_loop_open(&(*loops)[i], study, i, options, messages);
        if (status != MAS_OK) {
            return mas_fail_within(messages, status, "%s: operating_models.%s", study->source,
                                   study->operating_models[i].name);
        }
    }
    return MAS_OK;
}

/* A fit is taken to have a free parameter for each year. A merge computes nothing. */
static mas_status check_work(const mas_study *study, const mas_sharding *sharding,
                             mas_messages *messages)
{
    const mas_case *first = study->operating_models->model;
    double cells = 0.0;
    for (size_t i = 0; i < study->operating_model_count * study->strategy_count; i++) {
        const mas_strategy *strategy = &study->strategies[i % study->strategy_count];
        const mas_case *assessed = strategy->assessment.assessed;
        cells +=
            study->years * mas_year_cells(study->operating_models[i / study->strategy_count].model);
        if (strategy->assessment.model == MAS_ASSESS_FIT) {
            cells += (double)study->years / strategy->interval * mas_year_cells(assessed) *
                     mas_run_years(assessed) * mas_search_runs((double)assessed->year_count);
        }
    }
    double replicates = sharding != NULL && sharding->merged != NULL ? 0.0 : study->replicates;
    replicates /=
        sharding != NULL && sharding->shard_count > 0 ? (double)sharding->shard_count : 1.0;
    return mas_check_work(first, replicates * cells / mas_year_cells(first),
                          "use fewer replicates, or more shards", messages);
}

/* Every shard and the merge do this, so each gives the same refusals and warnings. */
static mas_status check_study(const mas_study *study, const mas_evaluation_options *options,
                              mas_messages *messages)
{
    mas_loop *loops = NULL;
    mas_status status = open_loops(study, options, &loops, messages);
    for (size_t i = 0; i < study->operating_model_count && status == MAS_OK; i++) {
        status = mas_loop_draw(&loops[i], 0, messages);
        for (size_t j = 0; j < study->strategy_count && status == MAS_OK; j++) {
            status = mas_check_assessment(&loops[i], &study->strategies[j], messages);
            if (status != MAS_OK) {
                mas_fail_within(messages, status, "%s: strategies.%s: assessment", study->source,
                                study->strategies[j].name);
            }
        }
    }
    close_loops(study, loops);
    return status;
}

/* Writes a line for each strategy to `failures`, empty unless an assessment failed. */
static mas_status run_strategies(mas_loop *loop, size_t operating, size_t replicate, double *raw,
                                 FILE *failures, mas_messages *messages)
{
    const mas_study *study = loop->study;
    mas_status status = mas_loop_draw(loop, replicate, messages);
    for (size_t i = 0; i < study->strategy_count && status == MAS_OK; i++) {
        char failure[MAS_MESSAGE_SIZE];
        status = mas_loop_run(loop, &study->strategies[i], &raw[mas_raw_start(study, operating, i)],
                              failure, messages);
        fprintf(failures, "%.*s\n", (int)strcspn(failure, "\n"), failure);
        if (status != MAS_OK) {
            mas_fail_within(messages, status, "%s: replicate %zu of \"%s\" under \"%s\"",
                            study->source, replicate + 1, study->strategies[i].name,
                            loop->operating->name);
        }
    }
    return status;
}

static mas_status run_replicate(const mas_study *study, mas_loop *loops, size_t replicate,
                                mas_replicates *replicates, mas_messages *messages)
{
    char *note = NULL;
    size_t size = 0;
    FILE *failures = open_memstream(&note, &size);
    if (failures == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_status status = MAS_OK;
    for (size_t i = 0; i < study->operating_model_count && status == MAS_OK; i++) {
        status = run_strategies(&loops[i], i, replicate, mas_replicate(replicates, replicate),
                                failures, messages);
    }
    const bool kept =
        fclose(failures) == 0 && note != NULL &&
        (strspn(note, "\n") == size || mas_replicate_set_note(replicates, replicate, note));
    free(note);
    return status == MAS_OK && !kept ? mas_out_of_memory(messages) : status;
}

/* One thread's part. The threads share `done` and `first`. */
static void work(const mas_study *study, const mas_evaluation_options *options,
                 mas_replicates *replicates, size_t *done, mas_first_failure *first)
{
    mas_loop *loops = NULL;
    mas_messages own = {0};
    mas_status opened = MAS_OK;
#pragma omp for schedule(dynamic)
    for (size_t i = replicates->first; i < replicates->end; i++) {
        if (mas_failed_before(first, i)) {
            continue;
        }
        opened = loops == NULL ? open_loops(study, options, &loops, &own) : opened;
        const mas_status status =
            opened == MAS_OK ? run_replicate(study, loops, i, replicates, &own) : opened;
        mas_note_outcome(first, i, status, own.error);
        mas_count_done(options->progress, "Replicates", done, replicates->end - replicates->first);
    }
    close_loops(study, loops);
}

mas_status mas_evaluation_run(const mas_study *study, const mas_evaluation_options *options,
                              mas_replicates *replicates, mas_messages *messages)
{
    *replicates = (mas_replicates){0};
    const size_t count = (size_t)study->replicates;
    const size_t width = mas_raw_start(study, study->operating_model_count, 0);
    const size_t most = ((size_t)MAS_LARGEST_RUN_MIB << 20U) / sizeof(double) / width;
    if (count > most) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "%s: replicates: expected at most %zu, whose results fill %d MiB, found %zu",
            study->source, most, MAS_LARGEST_RUN_MIB, count);
    }
    mas_status status = check_work(study, options->sharding, messages);
    status = status == MAS_OK ? check_study(study, options, messages) : status;
    if (status == MAS_OK) {
        status = mas_replicates_begin(options->sharding, count, width, replicates, messages);
    }
    if (status != MAS_OK) {
        return status;
    }
    size_t done = 0;
    mas_first_failure first = {.messages = messages};
    mas_report_progress(options->progress, "Replicates", 0, replicates->end - replicates->first);
#pragma omp parallel
    work(study, options, replicates, &done, &first);
    mas_report_progress(options->progress, NULL, 0, 0);
    return first.status == MAS_OK ? mas_replicates_end(replicates, messages) : first.status;
}
