/* Making the audit of a forecast ready: its starts, and whether it is random. */
#include <limits.h>

#include "audit/forecast/rows.h"
#include "masref/case_io.h"

mas_status mas_read_forecast_start(mas_forecast_work *work, const mas_case *model,
                                   const mas_table *candidate, mas_messages *messages)
{
    mas_pool pool = {0};
    *work = (mas_forecast_work){mas_reach_of(candidate, model, &pool),
                                {model, model->source, .weight = 1.0},
                                .start_count = 1};
    bool starved = pool.failed;
    mas_pool_free(&pool);
    if (starved) {
        return mas_out_of_memory(messages);
    }
    const mas_forecast_settings *settings = &model->forecast;
    char path[PATH_MAX];
    if (work->reach.audited == 0 || (settings->states == NULL && settings->draws == NULL)) {
        return MAS_OK;
    }
    mas_case_file(model, settings->states != NULL ? settings->states : settings->draws, path,
                  sizeof path);
    mas_status status = MAS_OK;
    if (settings->states != NULL) {
        status = mas_states_read(path, model, &work->states, messages);
        work->start.states = &work->states;
    } else {
        status = mas_estimation_create(model, &work->estimation, messages);
        status = status == MAS_OK
                     ? mas_draws_read(path, work->estimation, model, &work->draws, messages)
                     : status;
        work->start.draws = &work->draws;
        work->start.estimation = work->estimation;
    }
    work->start_count = work->states.count + work->draws.count;
    return status;
}

/* Whether the summaries are of replicates that differ, as `--replicates` makes them of any case.
 * One misprint gives up to two signs of that. */
static bool shows_spread(const mas_forecast_work *work)
{
    size_t signs = 0;
    for (size_t i = 0; i < work->entry_count; i++) {
        const mas_entry *entry = &work->entries[i];
        bool of_several = (entry->kind == MAS_PERCENTILE || entry->kind == MAS_REPLICATE) &&
                          i > 0 && entry[-1].kind == entry->kind &&
                          entry[-1].number < entry->number;
        signs += entry->point.subject > MAS_FELL_SHORT ||
                 (entry->kind == MAS_SD && entry->row->value > 0.0) ||
                 (of_several && entry->row->value != entry[-1].row->value);
    }
    return signs > 2;
}

/* The candidate's replicates may be a few of many. They are all if there are as many as the case
 * asks for, or if they give one of its own means of values that differ. */
static bool gives_all_replicates(const mas_auditor *audit, size_t asked)
{
    const mas_forecast_work *work = audit->plain.forecast;
    bool all = work->own_replicates >= asked && asked > 0;
    for (size_t i = 0; i < work->entry_count && work->own_replicates > 0 && !all; i++) {
        const mas_entry *entry = &work->entries[i];
        if (entry->kind != MAS_MEAN) {
            continue;
        }
        mas_pool pool = {0};
        mas_sample own = mas_own_sample(audit, entry->point, &pool);
        all = own.count == work->own_replicates &&
              (own.count == 1 ? entry->point.subject == MAS_FORECAST_RECRUITS
                              : own.values[0] != own.values[1]) &&
              mas_agrees(audit, mas_summary_of(own, MAS_MEAN, 0.0, &pool),
                         mas_row_figure(audit, entry->row));
        mas_pool_free(&pool);
    }
    return all;
}

static mas_status take_only_draw(mas_auditor *audit, mas_forecast_work *work)
{
    mas_status status = mas_case_copy(work->start.model, &work->drawn, audit->messages);
    status = status == MAS_OK ? mas_draw_apply(work->estimation, mas_draw(&work->draws, 0),
                                               work->drawn, audit->messages)
                              : status;
    audit->options.model = status == MAS_OK ? work->drawn : audit->options.model;
    return status;
}

mas_status mas_forecast_work_open(mas_auditor *audit)
{
    mas_forecast_work *work = mas_pool_take(&audit->plain.pool, 1, sizeof *work);
    if (work == NULL) {
        return mas_out_of_memory(audit->messages);
    }
    audit->plain.forecast = work;
    mas_status status =
        mas_read_forecast_start(work, audit->options.model, audit->table, audit->messages);
    work->has_path = work->reach.path > 0;
    return status == MAS_OK && work->has_path && work->draws.count == 1
               ? take_only_draw(audit, work)
               : status;
}

void mas_take_forecast_rows(mas_auditor *audit)
{
    const size_t few = 25; /* replicates, where the case does not say how many */
    mas_forecast_work *work = audit->plain.forecast;
    for (size_t label = 0; label < mas_table_label_count(audit->table); label++) {
        /* Final numbers of another year than the model's last are no term's own values. */
        if (audit->sources[label].period == MAS_YEAR_AFTER &&
            work->reach.final != work->reach.audited) {
            audit->sources[label].term = MAS_NO_TERM;
        }
    }
    mas_list_entries(audit);
    size_t asked = mas_own_replicates(&work->start);
    work->replicates = asked == 0 && work->reach.path == 0 && shows_spread(work) ? few : asked;
    work->gives_all_replicates = gives_all_replicates(audit, asked);
}

void mas_forecast_work_free(mas_forecast_work *work)
{
    if (work != NULL) {
        mas_pool_free(&work->states.pool);
        mas_draws_free(&work->draws);
        mas_estimation_free(work->estimation);
        mas_case_free(work->drawn);
        mas_table_free(&work->thresholds);
    }
}
