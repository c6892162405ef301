/* The case under a hypothesis: its settings, schedules and equilibria. */
#include "audit/auditor.h"
#include "audit/forecast/forecast.h"
#include "audit/likelihood.h"
#include "audit/reference_points.h"
#include "masref/case_io.h"
#include "verdict/case_edit.h"

/* Loaded like any other case, so that only what a user could write is tried. */
static mas_status load_edited(mas_variant *variant, const mas_case *model,
                              const mas_hypothesis *hypothesis, mas_messages *messages)
{
    cJSON *document = NULL;
    bool whole = true;
    for (size_t i = 0; i < hypothesis->cause_count && whole; i++) {
        if (hypothesis->causes[i]->edit != NULL) {
            document = document != NULL ? document : mas_case_document(model);
            whole = document != NULL && mas_apply_changes(document, hypothesis->causes[i]->edit);
        }
    }
    mas_status status =
        !whole ? mas_out_of_memory(messages)
        : document == NULL
            ? MAS_OK
            : mas_case_from_document(document, model->source, &variant->edited_case, messages);
    cJSON_Delete(document);
    variant->pool.failed = variant->pool.failed || status == MAS_NO_MEMORY;
    return status;
}

/* Four times the furthest that the iteration stopped from the exact equilibria. One that stopped
 * far away gives no allowance, which would let anything pass. */
static double slack_of(const mas_run *run)
{
    const mas_equilibrium *const pairs[][2] = {{run->unfished, run->exact_unfished},
                                               {run->initial, run->exact_initial}};
    double furthest = 0.0;
    for (size_t pair = 0; pair < 2; pair++) {
        for (size_t cell = 0; cell < run->steps->cells; cell++) {
            double want = pairs[pair][1]->steps->numbers[cell];
            double got = pairs[pair][0]->steps->numbers[cell];
            furthest = want > 0.0 ? fmax(furthest, mas_relative_error(want, got)) : furthest;
        }
    }
    return furthest < 1e-3 ? 4.0 * furthest : 0.0;
}

mas_status mas_variant_open(mas_variant *variant, const mas_case *model, size_t forecast_years,
                            const mas_hypothesis *hypothesis, mas_messages *messages)
{
    mas_case *copy = &variant->model;
    variant->years = mas_pool_take(&variant->pool, model->year_count + 1, sizeof(mas_step *));
    mas_status status = variant->years == NULL ? mas_out_of_memory(messages)
                                               : load_edited(variant, model, hypothesis, messages);
    if (status != MAS_OK) {
        return status;
    }
    *copy = variant->edited_case != NULL ? *variant->edited_case : *model;
    variant->extended = *copy;
    variant->extended.year_count += forecast_years;
    if (!copy->years.given || !mas_has_recruitment(copy)) {
        return MAS_OK;
    }
    variant->first_year = *copy;
    variant->first_year.year_count = 1;
    status = mas_run_create(&variant->first_year, &variant->start, messages);
    status = status == MAS_OK ? mas_run_start(variant->start, messages) : status;
    variant->slack = status == MAS_OK ? slack_of(variant->start) : 0.0;
    return status;
}

void mas_variant_free(mas_variant *variant)
{
    mas_curve_tables_free(variant->curves);
    mas_likelihood_work_free(variant->likelihood);
    mas_run_free(variant->start);
    mas_forecast_work_free(variant->forecast);
    mas_case_free(variant->edited_case);
    mas_pool_free(&variant->pool);
    *variant = (mas_variant){0};
}

static mas_step *schedule_year(mas_auditor *audit, size_t year)
{
    mas_variant *variant = audit->variant;
    const mas_case *model = &variant->model;
    const mas_step *first = variant->years[0];
    mas_step *steps = mas_steps_allocate(model, model->season_count, &variant->pool);
    /* An edit that was only being tried may be what fails, and then it just explains nothing. */
    mas_messages unheard = {0};
    bool on_trial = variant != &audit->plain;
    mas_status status = steps == NULL ? mas_out_of_memory(audit->messages) : MAS_OK;
    for (size_t season = 0; season < model->season_count && steps != NULL && status == MAS_OK;
         season++) {
        steps[season].steady = year == model->year_count;
        status = mas_step_schedule(&steps[season], year - steps[season].steady,
                                   first == NULL ? NULL : &first[season],
                                   on_trial ? &unheard : audit->messages);
    }
    audit->status =
        status == MAS_OK || (on_trial && status == MAS_BAD_INPUT) ? audit->status : status;
    return status == MAS_OK ? steps : NULL;
}

const mas_step *mas_schedules(mas_auditor *audit, mas_cell at)
{
    mas_variant *variant = audit->variant;
    const mas_run *start = variant->start;
    if (start == NULL || audit->status != MAS_OK) {
        return NULL;
    }
    if (mas_is_equilibrium(&variant->extended, at)) {
        bool unfished = mas_is_period(&variant->extended, at, MAS_UNFISHED_YEAR);
        return &(unfished ? start->unfished : start->initial)->steps[at.season];
    }
    /* Every year of a forecast has the schedules of the year after the last. */
    size_t after = variant->model.year_count;
    size_t year = start->steps->varying == 0 ? 0 : (at.year < after ? at.year : after);
    if (variant->years[year] == NULL) {
        variant->years[year] = schedule_year(audit, year);
    }
    return variant->years[year] == NULL ? NULL : &variant->years[year][at.season];
}

static size_t next_edit(const mas_hypothesis *hypothesis, size_t position)
{
    while (position < hypothesis->cause_count && hypothesis->causes[position]->edit == NULL) {
        position++;
    }
    return position;
}

/* Whether the causes that edit the case are the same in both. */
static bool same_edits(const mas_hypothesis *one, const mas_hypothesis *other)
{
    size_t i = next_edit(one, 0);
    size_t j = next_edit(other, 0);
    while (i < one->cause_count && j < other->cause_count && one->causes[i] == other->causes[j]) {
        i = next_edit(one, i + 1);
        j = next_edit(other, j + 1);
    }
    return i == one->cause_count && j == other->cause_count;
}

bool mas_suppose(mas_auditor *audit, const mas_hypothesis *hypothesis)
{
    static const mas_hypothesis nothing = {0};
    bool usable = true;
    if (!same_edits(&audit->hypothesis, hypothesis)) {
        mas_variant_free(&audit->edited);
        audit->variant = &audit->plain;
        if (!same_edits(&nothing, hypothesis)) {
            mas_messages unheard = {0};
            size_t later = audit->plain.extended.year_count - audit->plain.model.year_count;
            usable = audit->options.model != NULL &&
                     mas_variant_open(&audit->edited, audit->options.model, later, hypothesis,
                                      &unheard) == MAS_OK;
            audit->variant = usable ? &audit->edited : &audit->plain;
        }
    }
    audit->hypothesis = usable ? *hypothesis : nothing;
    for (mas_term term = 0; term < MAS_TERMS; term++) {
        audit->terms[term].supposed = audit->terms[term].entry.equation;
    }
    for (size_t i = 0; i < audit->hypothesis.cause_count; i++) {
        audit->terms[hypothesis->causes[i]->term].supposed = hypothesis->causes[i]->equation;
        for (const mas_replacement *also = hypothesis->causes[i]->also;
             also != NULL && also->term != MAS_NO_TERM; also++) {
            audit->terms[also->term].supposed = also->equation;
        }
    }
    audit->generation++;
    audit->is_solved = false;
    return usable;
}
