/* A term's value: the candidate's own, or its equation's. */
#include <string.h>

#include "audit/auditor.h"
#include "audit/program.h"
#include "masref/limits.h"

typedef struct mas_kept_figure {
    mas_figure figure;
    uint32_t generation;
} kept_figure;

const mas_case *mas_model(const mas_auditor *audit)
{
    return &audit->variant->extended;
}

size_t mas_lay_out(const mas_case *model, unsigned axes, mas_cell *stride)
{
    static const mas_axis fastest_first[] = {MAS_AGE,   MAS_SEX,    MAS_AREA, MAS_POPULATION,
                                             MAS_FLEET, MAS_SEASON, MAS_YEAR};
    size_t size = 1;
    for (size_t i = 0; i < MAS_ITEM; i++) {
        mas_axis axis = fastest_first[i];
        *mas_cell_member(stride, axis) = axes & (1U << axis) ? size : 0;
        size *= axes & (1U << axis) ? mas_slot_count(model, axis) : 1;
    }
    return size;
}

void mas_open_terms(mas_auditor *audit)
{
    const mas_term_entry *const lists[] = {
        mas_mortality_terms, mas_size_terms,     mas_movement_terms,
        mas_survival_terms,  mas_spawning_terms, mas_recruitment_terms,
        mas_gear_terms,      mas_ledger_terms,   mas_forecast_terms};
    for (size_t list = 0; list < sizeof lists / sizeof(const mas_term_entry *); list++) {
        for (const mas_term_entry *entry = lists[list]; entry->term != MAS_NO_TERM; entry++) {
            mas_term_state *state = &audit->terms[entry->term];
            *state = (mas_term_state){
                .entry = *entry, .supposed = entry->equation, .usual = entry->equation};
            state->size = mas_lay_out(mas_model(audit), entry->axes | MAS_BY_YEAR | MAS_BY_SEASON,
                                      &state->stride);
        }
    }
    mas_take_habits(audit);
}

bool mas_is_input(const mas_auditor *audit, mas_term term)
{
    return term != MAS_NO_TERM &&
           (audit->terms[term].entry.check <= MAS_CHECK_SIZE || term == MAS_TERM_MATURITY);
}

size_t mas_offset(const mas_cell *stride, mas_cell at)
{
    return at.population * stride->population + at.area * stride->area + at.fleet * stride->fleet +
           at.sex * stride->sex + at.age * stride->age + at.year * stride->year +
           at.season * stride->season;
}

const mas_row *mas_own_row(const mas_auditor *audit, mas_term term, mas_cell at)
{
    const mas_term_state *state = &audit->terms[term];
    if (state->own == NULL ||
        (audit->hypothesis.view_count > 0 &&
         !mas_view_cell(audit, NULL, term, state->entry.axes | MAS_BY_YEAR, 1, &at))) {
        return NULL;
    }
    uint32_t owner = state->own[mas_offset(&state->stride, at)];
    return owner == 0 ? NULL : &audit->table->rows[owner - 1];
}

bool mas_is_rounded(const mas_auditor *audit, const mas_row *row)
{
    const double too_fine_to_matter = 1e-11;
    return audit->rounding[row - audit->table->rows] >
           too_fine_to_matter * (fabs(row->value) + 1e-4);
}

static const mas_row *trusted_row(const mas_auditor *audit, mas_term term, mas_cell at)
{
    const mas_row *row = mas_own_row(audit, term, at);
    if (row == NULL || !isfinite(row->value)) {
        return NULL;
    }
    /* The F for a given catch is sharpened by solving for it. */
    if (term == MAS_TERM_F && audit->terms[MAS_TERM_NUMBERS].sharpened &&
        audit->options.model != NULL && audit->case_error == NULL && mas_is_rounded(audit, row) &&
        mas_has_catch(mas_model(audit), at)) {
        return NULL;
    }
    mas_row_state state = audit->judged[row - audit->table->rows].state;
    return state == MAS_ROW_AMBIGUOUS ||
                   (state == MAS_ROW_FAILED && audit->terms[term].distrusted &&
                    !audit->hypothesis.trusts_all)
               ? NULL
               : row;
}

bool mas_is_sharpened(const mas_auditor *audit, mas_term term, mas_cell at)
{
    const mas_row *row = audit->terms[term].sharpened ? trusted_row(audit, term, at) : NULL;
    return row != NULL && mas_is_rounded(audit, row);
}

bool mas_owns(const mas_auditor *audit, mas_term term, mas_cell at)
{
    return trusted_row(audit, term, at) != NULL;
}

mas_figure mas_needs(mas_auditor *audit, const char *words)
{
    unsigned code = MAS_LACKS_END;
    while (code + 1 < MAS_MOST_LACKS && audit->needs[code] != NULL &&
           strcmp(audit->needs[code], words) != 0) {
        code++;
    }
    audit->needs[code] = words;
    return lacking(code);
}

mas_figure mas_row_figure(const mas_auditor *audit, const mas_row *row)
{
    mas_figure figure = {.value = row->value, .error = audit->rounding[row - audit->table->rows]};
    return audit->hypothesis.view_count == 0
               ? figure
               : scaled(figure, 1.0 / mas_view_factor(audit, &audit->sources[row->quantity]));
}

mas_figure mas_right(mas_auditor *audit, mas_term term, mas_cell at)
{
    return audit->terms[term].entry.equation(audit, at);
}

mas_figure mas_by_equation(mas_auditor *audit, mas_term term, mas_cell at)
{
    /* A chain of steps without any own value is followed only so far, for the stack's sake. All
     * that led there then ends at once, since a circle of equations would branch without end. */
    audit->too_deep =
        audit->depth > MAS_LONGEST_AUDITED_CHAIN || (audit->too_deep && audit->depth > 0);
    if (audit->too_deep) {
        return lacking(MAS_TERM_NUMBERS);
    }
    audit->depth++;
    mas_figure figure = audit->terms[term].supposed(audit, at);
    audit->depth--;
    if (audit->input_rounding > 0.0 && figure.lacks == 0) {
        figure.error += mas_input_error(audit, term, figure.value);
    }
    const mas_deviation *deviation = audit->hypothesis.deviation;
    if (deviation != NULL && deviation->acts_on[term]) {
        figure = mas_deviated(audit, deviation, term, at, figure);
    }
    figure.assumed |= 1U << audit->terms[term].entry.check;
    return figure;
}

static bool still_holds(const mas_auditor *audit, const mas_term_state *state,
                        const kept_figure *kept)
{
    return audit->mortality_kept_since > 0 && state->entry.check == MAS_CHECK_MORTALITY &&
           kept->generation >= audit->mortality_kept_since;
}

static mas_figure computed_once(mas_auditor *audit, mas_term term, mas_cell at)
{
    mas_term_state *state = &audit->terms[term];
    if (state->kept == NULL) {
        state->kept = mas_pool_take(&audit->pool, state->size, sizeof *state->kept);
    }
    if (state->kept == NULL) {
        return lacking(term);
    }
    kept_figure *kept = &state->kept[mas_offset(&state->stride, at)];
    if (kept->generation != audit->generation && !still_holds(audit, state, kept)) {
        /* What depends on itself, as a pulse on its own recruits, needs the candidate's numbers. */
        *kept = (kept_figure){lacking(MAS_TERM_NUMBERS), audit->generation};
        kept->figure = mas_by_equation(audit, term, at);
    }
    return kept->figure;
}

/* Whether a value follows from an F that is being tried. If a rounded one gave way to its equation
 * only where they agree, the catch would jump with F, and the search might find no root. */
static bool is_on_trial(const mas_auditor *audit, mas_term term, mas_cell at)
{
    return audit->on_trial != NULL && audit->on_trial->year == at.year &&
           audit->on_trial->season == at.season &&
           (term == MAS_TERM_Z || term == MAS_TERM_SPAWNING_BIOMASS || term == MAS_TERM_EGGS);
}

/* Rounding is an allowance for a printed number, never for the truth. So an M of 0.2 that agrees
 * with the case's is exactly the case's. A difference that the user tolerates stays in the error.
 */
static mas_figure own_value(mas_auditor *audit, mas_term term, mas_cell at, const mas_row *row)
{
    const mas_term_state *state = &audit->terms[term];
    mas_figure own = mas_row_figure(audit, row);
    own.error = state->as_printed ? 0.0 : own.error;
    if (!state->sharpened || own.error == 0.0 || !mas_is_rounded(audit, row) ||
        mas_rests_on_itself(mas_model(audit), term, at)) {
        return own;
    }
    bool is_looked_up = term == MAS_TERM_NATURAL_MORTALITY || term == MAS_TERM_SELECTIVITY ||
                        term == MAS_TERM_MATURITY;
    mas_figure sharp =
        is_looked_up ? mas_by_equation(audit, term, at) : computed_once(audit, term, at);
    sharp.error += mas_case_error(audit, row, true);
    if (sharp.lacks == 0 && is_on_trial(audit, term, at)) {
        return sharp;
    }
    if (sharp.lacks != 0 || !mas_agrees(audit, sharp, own)) {
        return own;
    }
    sharp.error += audit->options.tolerance.widen ? 0.0 : fabs(own.value - sharp.value);
    sharp.assumed = 0;
    return sharp.error < own.error ? sharp : own;
}

void mas_forget_year(mas_auditor *audit, size_t year)
{
    for (mas_term_state *state = audit->terms; state < audit->terms + MAS_TERMS; state++) {
        if (state->kept != NULL) {
            memset(&state->kept[year * state->stride.year], 0,
                   state->stride.year * sizeof *state->kept);
        }
    }
}

static mas_figure value_of(mas_auditor *audit, mas_term term, mas_cell at)
{
    const mas_row *row = audit->terms[term].own == NULL ? NULL : trusted_row(audit, term, at);
    if (row != NULL) {
        return own_value(audit, term, at, row);
    }
    mas_figure figure = audit->terms[term].entry.kept && audit->worked == NULL
                            ? computed_once(audit, term, at)
                            : mas_by_equation(audit, term, at);
    if (term == MAS_TERM_NUMBERS && at.year <= mas_model(audit)->year_count) {
        figure.assumed |= MAS_ASSUMES_NUMBERS;
    }
    const mas_term_entry *entry = &audit->terms[term].entry;
    if (figure.lacks == MAS_LACKS_CASE && entry->formula != NULL && entry->name != NULL) {
        figure.lacks = (unsigned char)term;
    }
    return figure;
}

/* A named term is shown as an input, and what lies behind it is not. */
static mas_figure shown(mas_auditor *audit, mas_term term, mas_cell at)
{
    const mas_term_entry *entry = &audit->terms[term].entry;
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure figure = value_of(audit, term, at);
    audit->worked = worked;
    const char *name = entry->name;
    unsigned axes = entry->axes | MAS_BY_YEAR | MAS_BY_SEASON;
    const mas_recruitment *recruitment = &mas_model(audit)->populations[at.population].recruitment;
    if (term == MAS_TERM_BIAS && mas_in_use(&recruitment->bias_ramp) &&
        !mas_is_forecast(mas_model(audit), at)) {
        name = "bias_ramp × σ²/2";
    } else if (term == MAS_TERM_DISTRIBUTION && recruitment->area_shares.given) {
        name = "area's share";
        at.area = at.fleet;
    } else if (term == MAS_TERM_MOVEMENT || term == MAS_TERM_DISTRIBUTION) {
        const char *const *areas = mas_model(audit)->areas;
        if (term == MAS_TERM_MOVEMENT && mas_moves_while_dying(mas_model(audit), at)) {
            name = "the step's rate of movement";
        }
        name = mas_verdict_format(audit->verdict, "%s from area %s to %s", name, areas[at.area],
                                  areas[at.fleet]);
        axes &= audit->long_axes & MAS_BY_AREA ? ~(unsigned)MAS_BY_AREA : 0;
    }
    if (axes != 0 && *name != '\0' && figure.lacks == 0) {
        mas_show_input(audit, name, axes, at, figure.value);
    }
    const mas_row *row = trusted_row(audit, term, at);
    mas_row_state state =
        row == NULL ? MAS_ROW_PASSED : audit->judged[row - audit->table->rows].state;
    const mas_row **first =
        state == MAS_ROW_FAILED ? &audit->failed_input : &audit->unchecked_input;
    *first = state != MAS_ROW_PASSED && *first == NULL ? row : *first;
    return figure;
}

mas_figure mas_get(mas_auditor *audit, mas_term term, mas_cell at)
{
    return audit->worked != NULL && audit->terms[term].entry.name != NULL
               ? shown(audit, term, at)
               : value_of(audit, term, at);
}

/* Without schedules, any season may have spawning or a survey. */
static bool happens(mas_auditor *audit, size_t use, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_step *step = model->season_count == 1 ? NULL : mas_schedules(audit, at);
    return step == NULL || !isnan(step->elapsed[use * step->places + mas_place_index(model, &at)]);
}

bool mas_applies(mas_auditor *audit, mas_term term, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_extent extent = audit->terms[term].entry.extent;
    if (extent == MAS_EVERYWHERE || extent == MAS_WHERE_SPAWNED) {
        return extent == MAS_EVERYWHERE || happens(audit, MAS_USE_SPAWNING, at);
    }
    if (at.fleet >= mas_gear_count(model) ||
        !mas_gear_works_in(mas_case_gear(model, at.fleet), at.area)) {
        return false;
    }
    return at.fleet < model->fleet_count
               ? extent != MAS_WHERE_SURVEYED
               : extent != MAS_WHERE_FISHED && happens(audit, MAS_USE_GEAR + at.fleet, at);
}

bool mas_gears_unknown(const mas_auditor *audit, mas_term term)
{
    const mas_case *model = mas_model(audit);
    mas_extent extent = audit->terms[term].entry.extent;
    return audit->options.model == NULL &&
           ((extent == MAS_WHERE_FISHED && model->fleet_count == 0) ||
            (extent == MAS_WHERE_SURVEYED && model->survey_count == 0));
}

mas_figure mas_total(mas_auditor *audit, mas_term term, unsigned over, mas_cell at)
{
    if (mas_gears_unknown(audit, term)) {
        return lacking(MAS_LACKS_CASE);
    }
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (over & (1U << axis)) {
            *mas_cell_member(&at, axis) = 0;
        }
    }
    mas_figure total = exact(0.0);
    size_t ages = over & MAS_BY_AGE ? mas_model(audit)->age_count : 1;
    do {
        for (size_t age = 0, end = mas_applies(audit, term, at) ? ages : 0; age < end; age++) {
            total = sum(total, mas_get(audit, term, mas_at_age(at, at.age + age)));
        }
    } while (total.lacks == 0 && (over & audit->long_axes & ~(unsigned)MAS_BY_AGE) != 0 &&
             mas_next_cell(mas_model(audit), over & ~(unsigned)MAS_BY_AGE, &at));
    return total;
}
