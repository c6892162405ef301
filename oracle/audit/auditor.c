/* Making an audit ready. */
#include "audit/auditor.h"

#include <stdlib.h>

#include "audit/forecast/forecast.h"
#include "audit/program.h"
#include "masref/limits.h"

static const char *name_of(const mas_audit_options *options)
{
    return options->candidate_name != NULL ? options->candidate_name : "the candidate";
}

/* Labels that are far apart would otherwise ask for a place for everything between them. */
static mas_status check_size(const mas_auditor *audit, const mas_case *frame)
{
    double cells = 1.0;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        cells *= (double)mas_slot_count(frame, axis);
    }
    return cells <= MAS_MOST_AUDITED_CELLS
               ? MAS_OK
               : mas_fail(audit->messages, MAS_BAD_INPUT,
                          "%s: its ages, years and other indices span %.3g cells; expected at "
                          "most %d",
                          name_of(&audit->options), cells, MAS_MOST_AUDITED_CELLS);
}

size_t mas_time_of(const mas_auditor *audit, const mas_row *row)
{
    size_t years = mas_model(audit)->year_count;
    size_t year = audit->positions[MAS_YEAR][row->index[MAS_YEAR]];
    mas_period period = audit->sources[row->quantity].period;
    if (audit->sources[row->quantity].is_estimate) {
        return 0;
    }
    if (period == MAS_UNFISHED_YEAR || period == MAS_INITIAL_YEAR) {
        return period - MAS_UNFISHED_YEAR;
    }
    return MAS_FIRST_YEAR_TIME + (row->index[MAS_YEAR] != MAS_BLANK && year < years ? year : years);
}

/* A counting sort. In this order what a row needs has been computed already. */
static void order_rows(mas_auditor *audit)
{
    const mas_table *table = audit->table;
    size_t times = MAS_FIRST_YEAR_TIME + mas_model(audit)->year_count + 1;
    size_t *starts = mas_pool_take(&audit->pool, times + 1, sizeof *starts);
    if (starts == NULL) {
        return;
    }
    for (size_t i = 0; i < table->count; i++) {
        starts[mas_time_of(audit, &table->rows[i]) + 1]++;
    }
    for (size_t time = 0; time < times; time++) {
        starts[time + 1] += starts[time];
    }
    for (size_t i = 0; i < table->count; i++) {
        audit->order[starts[mas_time_of(audit, &table->rows[i])]++] = (uint32_t)i;
    }
}

static void describe_table(mas_auditor *audit)
{
    const mas_table *table = audit->table;
    size_t labels = mas_table_label_count(table);

    audit->sources = mas_pool_take(&audit->pool, labels, sizeof *audit->sources);
    audit->marks = mas_pool_take(&audit->pool, labels, sizeof *audit->marks);
    audit->rounding = mas_pool_doubles(&audit->pool, table->count);
    audit->judged = mas_pool_take(&audit->pool, table->count, sizeof *audit->judged);
    audit->order = mas_pool_take(&audit->pool, table->count, sizeof *audit->order);
    mas_find_positions(audit);
    for (size_t i = 0; i < table->count && !audit->pool.failed; i++) {
        mas_label quantity = table->rows[i].quantity;
        mas_source *source = &audit->sources[quantity];
        if (source->end_row == 0) {
            *source = mas_source_of(mas_table_text(table, quantity));
            mas_take_rule(audit, mas_table_text(table, quantity), source);
            source->first_row = i;
        }
        source->end_row = i + 1;
    }
    if (!audit->pool.failed) {
        mas_allow_for_rounding(audit);
        order_rows(audit);
        audit->grain = mas_grain_create(table, (mas_grain_options){.rounding = audit->rounding});
        audit->pool.failed = audit->pool.failed || audit->grain == NULL;
    }
}

mas_status mas_auditor_open(mas_auditor *audit, const mas_table *candidate,
                            mas_audit_options options, mas_reference reference,
                            mas_verdict *verdict, mas_messages *messages)
{
    *audit = (mas_auditor){.table = candidate,
                           .options = options,
                           .reference = reference,
                           .variant = &audit->plain,
                           .generation = 1,
                           .verdict = verdict,
                           .messages = messages};
    audit->options.candidate_name = name_of(&options);
    mas_case frame = {0};
    if (options.model == NULL) {
        mas_frame_of_table(reference.table != NULL ? reference.table : candidate, &frame,
                           &audit->pool);
    }
    bool by_equations = options.model != NULL || reference.table == NULL;
    audit->status = audit->pool.failed                      ? mas_out_of_memory(messages)
                    : options.model == NULL && by_equations ? check_size(audit, &frame)
                                                            : MAS_OK;
    if (audit->status == MAS_OK && options.model != NULL) {
        audit->status = mas_forecast_work_open(audit);
    }
    if (audit->status == MAS_OK) {
        audit->status =
            options.model != NULL
                ? mas_variant_open(&audit->plain, audit->options.model,
                                   audit->plain.forecast->reach.audited, &audit->hypothesis,
                                   messages)
                : mas_variant_open(&audit->plain, &frame, 0, &audit->hypothesis, messages);
    }
    if (audit->status == MAS_OK) {
        mas_open_terms(audit);
        describe_table(audit);
    }
    if (mas_auditor_status(audit) == MAS_OK && options.model != NULL) {
        mas_take_forecast_rows(audit);
    }
    if (mas_auditor_status(audit) == MAS_OK && by_equations) {
        mas_take_own_values(audit);
    }
    return mas_auditor_status(audit);
}

mas_status mas_auditor_status(mas_auditor *audit)
{
    bool starved = audit->pool.failed || audit->plain.pool.failed || audit->edited.pool.failed ||
                   audit->scratch.failed || audit->verdict->pool.failed ||
                   (audit->grain != NULL && mas_grain_failed(audit->grain));
    return audit->status == MAS_OK && starved ? mas_out_of_memory(audit->messages) : audit->status;
}

void mas_auditor_free(mas_auditor *audit)
{
    mas_variant_free(&audit->edited);
    mas_variant_free(&audit->plain);
    mas_grain_free(audit->grain);
    mas_table_free(&audit->scratch);
    mas_pool_free(&audit->pool);
}
