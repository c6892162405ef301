/* The case's objective, with each observation matched once to the candidate's rows. */
#include <stdio.h>
#include <string.h>

#include "audit/likelihood.h"
#include "audit/statistics/statistics.h"

void mas_likelihood_work_free(mas_likelihood_work *work)
{
    if (work != NULL) {
        mas_objective_free(work->objective);
        mas_run_free(work->run);
        mas_estimation_free(work->estimation);
    }
}

mas_likelihood_work *mas_work_of(mas_auditor *audit)
{
    mas_variant *variant = audit->variant;
    if (variant->likelihood == NULL) {
        variant->likelihood = mas_pool_take(&variant->pool, 1, sizeof *variant->likelihood);
    }
    return variant->likelihood;
}

mas_match_of_rows *mas_match_of(const mas_auditor *audit, const mas_observed_value *observed)
{
    return &audit->variant->likelihood
                ->matches[observed->row - audit->options.observations->table.rows];
}

static bool has_rows(const mas_auditor *audit, const char *quantity)
{
    mas_label label = MAS_BLANK;
    return mas_table_find_label(audit->table, quantity, &label) &&
           audit->sources[label].end_row > 0;
}

/* A row of `predicted` or `residual` has the part as its item, and then any length bin. */
static const mas_row *match_row(mas_auditor *audit, const char *quantity, mas_match_of_rows *match)
{
    if (!has_rows(audit, quantity)) {
        return NULL;
    }
    mas_key key = mas_row_key(&audit->options.observations->table, match->observed->row);
    char item[MAS_MESSAGE_SIZE];
    snprintf(item, sizeof item, "%s%s%s", match->observed->part, *key.item != '\0' ? " " : "",
             key.item);
    key.item = item;
    const mas_row *row = mas_find_row(audit, audit->grain, quantity, key);
    if (row != NULL) {
        audit->variant->likelihood->of_row[row - audit->table->rows] = match;
    }
    return row;
}

static void match_part(mas_auditor *audit, size_t position)
{
    const mas_listed_part *part = &audit->variant->likelihood->parts[position];
    const mas_table *observations = &audit->options.observations->table;
    const char *quantity = part->component->quantity;
    bool reported = has_rows(audit, quantity);
    mas_pool *pool = &audit->variant->pool;
    mas_observable_plan *plan = mas_pool_take(pool, 1, sizeof *plan);
    mas_passing_figure *all_bins = mas_pool_take(pool, part->term_count, sizeof *all_bins);
    mas_passing_figure *centres = mas_pool_take(pool, 2 * part->term_count, sizeof *centres);
    if (pool->failed) {
        return;
    }
    *plan = mas_plan_observable(quantity, part->component);
    for (size_t term = 0; term < part->term_count; term++) {
        for (size_t i = 0; i < part->terms[term].count; i++) {
            const mas_observed_value *observed = &part->terms[term].values[i];
            mas_match_of_rows *match = mas_match_of(audit, observed);
            *match = (mas_match_of_rows){observed,
                                         position,
                                         plan,
                                         .all_bins = &all_bins[term],
                                         .term = &part->terms[term],
                                         .centres = &centres[2 * term]};
            match->quantity = reported ? mas_find_row(audit, audit->grain, quantity,
                                                      mas_row_key(observations, observed->row))
                                       : NULL;
            match->predicted = match_row(audit, "predicted", match);
            match->residual = match_row(audit, "residual", match);
        }
    }
}

/* The run is never run. It shows whether each observation has a place in the model, which no edit
 * of the case changes. */
static mas_status open_objective(mas_auditor *audit, mas_likelihood_work *work)
{
    mas_variant *variant = audit->variant;
    mas_observations *observations = audit->options.observations;
    mas_status status = variant == &audit->plain
                            ? mas_run_create(&variant->model, &work->run, audit->messages)
                            : MAS_OK;
    status = status == MAS_OK ? mas_objective_create(&variant->model, work->run, observations,
                                                     false, &work->objective, audit->messages)
                              : status;
    if (status != MAS_OK) {
        return status;
    }
    size_t count = observations->table.count;
    work->matches = mas_pool_take(&variant->pool, count, sizeof *work->matches);
    work->errors = mas_pool_doubles(&variant->pool, count);
    work->of_row = mas_pool_take(&variant->pool, audit->table->count, sizeof(mas_match_of_rows *));
    work->parts = mas_objective_list(work->objective, &work->part_count);
    for (size_t i = 0; work->parts != NULL && i < work->part_count && !variant->pool.failed; i++) {
        if (work->parts[i].component != NULL) {
            match_part(audit, i);
        }
    }
    return work->parts == NULL || variant->pool.failed ? mas_out_of_memory(audit->messages)
                                                       : MAS_OK;
}

mas_likelihood_work *mas_objective_work(mas_auditor *audit)
{
    if (audit->variant->start == NULL || audit->options.observations == NULL ||
        !mas_has_objective(mas_model(audit)) || audit->status != MAS_OK) {
        return NULL;
    }
    mas_likelihood_work *work = mas_work_of(audit);
    if (work != NULL && work->objective == NULL) {
        audit->status = open_objective(audit, work);
    }
    return audit->status == MAS_OK ? work : NULL;
}

const mas_listed_part *mas_part_of(mas_auditor *audit, const mas_claim *claim)
{
    const mas_likelihood_work *work = mas_objective_work(audit);
    for (size_t i = 0; work != NULL && i < work->part_count; i++) {
        if (strcmp(work->parts[i].name, mas_item_of(audit, claim->row)) == 0) {
            return &work->parts[i];
        }
    }
    return NULL;
}
