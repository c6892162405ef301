/* The objective's parts, from the candidate's own predictions. */
#include <stdio.h>
#include <string.h>

#include "audit/dialect.h"
#include "audit/likelihood.h"
#include "masref/given_predictions.h"

/* What a row of `predicted` should be. */
typedef struct {
    mas_figure figure;
    bool known;
} kept_prediction;

typedef struct mas_likelihood_work {
    mas_run *run;
    mas_objective *objective;
    uint32_t generation;
    const mas_part_value *parts;
    size_t part_count;
    unsigned assumed;
    kept_prediction *predictions; /* by the candidate's row */
} likelihood_work;

void mas_likelihood_work_free(likelihood_work *work)
{
    if (work != NULL) {
        mas_objective_free(work->objective);
        mas_run_free(work->run);
    }
}

/* Rows are found by their labels, so not when those are being read in another way. */
static const mas_row *own_row(mas_auditor *audit, const char *quantity, mas_key key)
{
    return audit->hypothesis.view_count > 0 ? NULL
                                            : mas_find_row(audit, audit->grain, quantity, key);
}

/* The candidate's row at the observation's grain, or else the total of its cells. */
static mas_figure observable(mas_auditor *audit, const mas_observed_value *observed, mas_key key)
{
    const mas_row *row = own_row(audit, observed->component->quantity, key);
    if (row != NULL) {
        return mas_row_figure(audit, row);
    }
    mas_source source = mas_source_of(observed->component->quantity);
    mas_claim claim = {
        .source = &source, .at = observed->at, .named = observed->axes, .placed = true};
    if (source.period != MAS_MODEL_YEARS) {
        claim.at = mas_in_period(mas_model(audit), claim.at, source.period);
    }
    return source.term == MAS_NO_TERM ? lacking(MAS_LACKS_EQUATION) : mas_run_figure(audit, &claim);
}

static double predict(void *context, const mas_observed_value *observed, double *error)
{
    mas_auditor *audit = context;
    likelihood_work *work = audit->variant->likelihood;
    const mas_component *component = observed->component;
    mas_key key = mas_row_key(&audit->options.observations->table, observed->row);
    mas_figure figure = observable(audit, observed, key);
    if (component->likelihood < MAS_LIKELIHOOD_MULTINOMIAL) {
        figure = scaled(figure, component->catchability.values[0]);
    }
    char item[MAS_MESSAGE_SIZE];
    snprintf(item, sizeof item, "%s%s%s", observed->part, *key.item != '\0' ? " " : "", key.item);
    key.item = item;
    const mas_row *row = own_row(audit, "predicted", key);
    if (row != NULL) {
        work->predictions[row - audit->table->rows] = (kept_prediction){figure, true};
        figure = mas_row_figure(audit, row);
    }
    figure = mas_as_fitted(audit, observed->part, figure);
    work->assumed |= figure.assumed;
    *error = figure.error;
    return figure.value;
}

static likelihood_work *open_work(mas_auditor *audit)
{
    mas_variant *variant = audit->variant;
    likelihood_work *work = variant->likelihood = mas_pool_take(&variant->pool, 1, sizeof *work);
    kept_prediction *predictions =
        mas_pool_take(&variant->pool, audit->table->count, sizeof *predictions);
    if (work == NULL || predictions == NULL) {
        audit->status = mas_out_of_memory(audit->messages);
        return NULL;
    }
    work->predictions = predictions;
    audit->status = mas_run_create(&variant->model, &work->run, audit->messages);
    if (audit->status == MAS_OK) {
        audit->status =
            mas_objective_create(&variant->model, work->run, audit->options.observations, false,
                                 &work->objective, audit->messages);
    }
    return work;
}

static likelihood_work *evaluated(mas_auditor *audit)
{
    likelihood_work *work = audit->variant->likelihood;
    work = work != NULL ? work : open_work(audit);
    if (audit->status != MAS_OK || work == NULL) {
        return NULL;
    }
    if (work->generation != audit->generation) {
        mas_finding *worked = audit->worked;
        audit->worked = NULL;
        work->assumed = 0;
        work->generation = audit->generation;
        work->parts = mas_objective_parts_from(work->objective, predict, audit, &work->part_count);
        audit->worked = worked;
    }
    audit->status = work->parts == NULL ? mas_out_of_memory(audit->messages) : MAS_OK;
    return work->parts == NULL ? NULL : work;
}

static mas_figure part_figure(const likelihood_work *work, const mas_part_value *part)
{
    return isnan(part->value) ? lacking(MAS_LACKS_PREDICTIONS)
                              : (mas_figure){part->value, part->error, .assumed = work->assumed};
}

/* SDD eq. 62. */
static mas_figure whole_objective(mas_auditor *audit, const likelihood_work *work)
{
    mas_figure total = exact(0.0);
    for (const mas_part_value *part = work->parts; part < work->parts + work->part_count; part++) {
        const mas_row *row = own_row(audit, "objective", (mas_key){.item = part->name});
        mas_figure figure = row != NULL ? mas_row_figure(audit, row) : part_figure(work, part);
        mas_show_input(audit, part->name, 0, (mas_cell){0}, figure.value);
        total = sum(total, figure);
    }
    return total;
}

mas_figure mas_wanted_likelihood(mas_auditor *audit, mas_claim *claim)
{
    mas_key key = mas_row_key(audit->table, claim->row);
    bool predicted = strcmp(claim->source->about->name, "predicted") == 0;
    if (!predicted && strcmp(claim->source->about->name, "objective") != 0) {
        return lacking(MAS_LACKS_EQUATION);
    }
    if (audit->variant->start == NULL || audit->options.observations == NULL ||
        !mas_has_objective(mas_model(audit))) {
        return lacking(MAS_LACKS_OBSERVATIONS);
    }
    const likelihood_work *work = evaluated(audit);
    if (work == NULL) {
        return lacking(MAS_LACKS_OBSERVATIONS);
    }
    if (predicted) {
        const kept_prediction *kept = &work->predictions[claim->row - audit->table->rows];
        claim->formula = "a prediction is the model's value at the observation's grain";
        return kept->known ? kept->figure : lacking(MAS_LACKS_OBSERVATIONS);
    }
    if (*key.item == '\0') {
        claim->formula = "the objective is the sum of its parts (SDD eq. 62)";
        return whole_objective(audit, work);
    }
    claim->formula = "weight × Σ −log density, at the candidate's predictions (SDD eq. 63 to 72)";
    for (size_t i = 0; i < work->part_count; i++) {
        if (strcmp(work->parts[i].name, key.item) == 0) {
            return part_figure(work, &work->parts[i]);
        }
    }
    return lacking(MAS_LACKS_OBSERVATIONS);
}
