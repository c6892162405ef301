/* A row of the candidate: the cells that it covers, and the value that it should have. */
#include "audit/auditor.h"
#include "audit/dialect.h"
#include "audit/equilibrium_notes.h"
#include "audit/forecast/forecast.h"
#include "audit/likelihood.h"
#include "audit/program.h"
#include "audit/reference_points.h"

static bool is_placed(const mas_case *model, const mas_claim *claim)
{
    mas_cell at = claim->at;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if ((claim->named & (1U << axis)) &&
            *mas_cell_member(&at, axis) >= mas_axis_length(model, axis)) {
            return false;
        }
    }
    return true;
}

mas_claim mas_claim_of(const mas_auditor *audit, const mas_row *row)
{
    const mas_case *model = mas_model(audit);
    const mas_source *source = &audit->sources[row->quantity];
    size_t positions[MAS_ITEM];
    mas_claim claim = {.row = row, .source = source, .check = source->check, .placed = true};
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        positions[axis] = audit->positions[axis][row->index[axis]];
        claim.named |= row->index[axis] != MAS_BLANK ? 1U << axis : 0;
        claim.placed = claim.placed && positions[axis] < audit->lengths[axis];
    }
    claim.at = (mas_cell){positions[0], positions[1], positions[2], positions[3],
                          positions[4], positions[5], positions[6]};
    if (audit->hypothesis.view_count > 0) {
        claim.placed = mas_view_cell(audit, source, source->term, claim.named, -1, &claim.at) &&
                       is_placed(model, &claim);
    }
    if (source->period != MAS_MODEL_YEARS) {
        claim.at = mas_in_period(model, claim.at, source->period);
    }
    claim.got = mas_row_figure(audit, row);
    return claim;
}

/* The axes over which a row is a total, or a common value. */
static unsigned open_axes(const mas_auditor *audit, const mas_claim *claim)
{
    return claim->source->about->axes & ~claim->named & audit->long_axes;
}

bool mas_is_of_a_term(const mas_auditor *audit, const mas_claim *claim)
{
    return claim->source->term != MAS_NO_TERM && claim->row->index[MAS_ITEM] == MAS_BLANK &&
           (claim->named & ~claim->source->about->axes & audit->long_axes) == 0;
}

/* In an equilibrium's numbers, an age 0 that may enter in any season is the year's recruits. */
static mas_term term_at(const mas_case *model, mas_term term, mas_cell at)
{
    return term == MAS_TERM_NUMBERS && mas_is_equilibrium(model, at) && at.age == 0 &&
                   model->ages.first == 0 && model->season_count > 1
               ? MAS_TERM_YEARLY_RECRUITS
               : term;
}

static bool next_cell(const mas_case *model, unsigned over, mas_cell *at)
{
    return over != 0 && mas_next_cell(model, over, at);
}

/* The row that names more axes has the cell. */
static void take_cell(mas_auditor *audit, const mas_claim *claim, mas_cell at)
{
    mas_term_state *state = &audit->terms[term_at(mas_model(audit), claim->source->term, at)];
    if (state->own == NULL) {
        state->own = mas_pool_take(&audit->pool, state->size, sizeof *state->own);
    }
    uint32_t *owner = state->own == NULL ? NULL : &state->own[mas_offset(&state->stride, at)];
    if (owner != NULL &&
        (*owner == 0 ||
         __builtin_popcount(claim->named) >
             __builtin_popcount(mas_claim_of(audit, &audit->table->rows[*owner - 1]).named))) {
        *owner = (uint32_t)(claim->row - audit->table->rows) + 1;
    }
    if (mas_is_equilibrium(mas_model(audit), at) && claim->got.value > 0.0) {
        audit->solved_rounding =
            fmax(audit->solved_rounding, fmin(1e-4, claim->got.error / claim->got.value));
    }
}

/* A total is a cell's value if it covers just that one. A common value is every cell's. */
static void take_cells(mas_auditor *audit, const mas_claim *claim)
{
    unsigned over = open_axes(audit, claim);
    bool summed = claim->source->about->aggregation == MAS_SUMMED;
    mas_cell at = claim->at;
    mas_cell only = at;
    size_t count = over == 0;
    for (bool more = over != 0; more && (!summed || count < 2);
         more = mas_next_cell(mas_model(audit), over, &at)) {
        if (!claim->placed || mas_applies(audit, claim->source->term, at)) {
            only = at;
            count++;
            if (!summed) {
                take_cell(audit, claim, at);
            }
        }
    }
    if (count == 1) {
        take_cell(audit, claim, only);
    }
}

static bool has_slots(mas_cell at)
{
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (*mas_cell_member(&at, axis) == MAS_NOWHERE) {
            return false;
        }
    }
    return true;
}

void mas_take_own_values(mas_auditor *audit)
{
    const mas_table *table = audit->table;
    bool any_common = false;
    for (size_t i = 0; i < table->count && !audit->pool.failed; i++) {
        mas_claim claim = mas_claim_of(audit, &table->rows[i]);
        if (mas_is_of_a_term(audit, &claim) && claim.source->divisor == MAS_NO_TERM &&
            (claim.placed || has_slots(claim.at))) {
            take_cells(audit, &claim);
            any_common = any_common || open_axes(audit, &claim) != 0;
        }
    }
    for (size_t i = 0; i < table->count && any_common && !audit->pool.failed; i++) {
        mas_claim claim = mas_claim_of(audit, &table->rows[audit->order[i]]);
        if (mas_is_of_a_term(audit, &claim) && claim.source->about->aggregation == MAS_NOT_SUMMED &&
            open_axes(audit, &claim) != 0 &&
            mas_run_figure(audit, &claim).lacks == MAS_LACKS_FINER_GRAIN) {
            audit->judged[audit->order[i]].state = MAS_ROW_AMBIGUOUS;
        }
    }
    audit->generation++;
}

bool mas_agrees(const mas_auditor *audit, mas_figure want, mas_figure got)
{
    mas_tolerance tolerance = audit->options.tolerance;
    return mas_within(tolerance, want.value, got.value,
                      want.error + (tolerance.widen ? got.error : 0.0));
}

/* Numbers come from one of four equations. */
static void name_equation(mas_auditor *audit, mas_claim *claim, mas_term term, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_term_entry *entry = &audit->terms[term].entry;
    if (term == MAS_TERM_NUMBERS && (claim->named & MAS_BY_AGE) && at.season == 0) {
        mas_term rule = at.age == 0                      ? MAS_TERM_SETTLED
                        : at.year == 0                   ? MAS_TERM_FIRST_NUMBERS
                        : at.age + 1 == model->age_count ? MAS_TERM_PLUS_GROUP
                                                         : term;
        entry = &audit->terms[rule].entry;
    }
    claim->formula = mas_worded(audit, entry->term, at, mas_formula_at(audit, entry, at));
    claim->check = mas_is_equilibrium(model, at) ? MAS_CHECK_INITIAL_STATE : entry->check;
}

/* A row is held against its equation, and a total against the candidate's own parts. */
static mas_figure over_cells(mas_auditor *audit, mas_claim *claim)
{
    const mas_case *model = mas_model(audit);
    bool summed = claim->source->about->aggregation == MAS_SUMMED;
    unsigned over = open_axes(audit, claim);
    mas_figure result = summed ? exact(0.0) : lacking(MAS_LACKS_PLACE);
    bool first = true;
    mas_cell at = claim->at;
    claim->check = MAS_CHECK_TOTALS;
    claim->formula = summed ? "a total is the sum of its parts"
                            : "a value is the same at every level at which it is reported";
    do {
        mas_term term = term_at(model, claim->source->term, at);
        if (!mas_applies(audit, term, at)) {
            continue;
        }
        const mas_row *owner = mas_own_row(audit, term, at);
        bool own = owner != NULL && owner == claim->row;
        mas_figure part = own ? mas_by_equation(audit, term, at) : mas_get(audit, term, at);
        if (own || owner == NULL) {
            name_equation(audit, claim, term, at);
        }
        if (!summed && !first && part.lacks == 0 && !mas_agrees(audit, result, part)) {
            return lacking(MAS_LACKS_FINER_GRAIN);
        }
        result = summed ? sum(result, part) : part;
        first = false;
    } while ((first || result.lacks == 0) && next_cell(model, over, &at));
    return result;
}

mas_figure mas_run_figure(mas_auditor *audit, mas_claim *claim)
{
    const mas_source *source = claim->source;
    if (!claim->placed) {
        return lacking(MAS_LACKS_PLACE);
    }
    if (mas_gears_unknown(audit, source->term)) {
        return lacking(MAS_LACKS_CASE);
    }
    if (source->divisor == MAS_NO_TERM) {
        return over_cells(audit, claim);
    }
    bool share = source->about->aggregation == MAS_AGE_SHARE;
    unsigned over = open_axes(audit, claim);
    unsigned below = audit->terms[source->divisor].entry.axes | MAS_BY_YEAR | MAS_BY_SEASON;
    below = share ? over | MAS_BY_AGE : below & ~claim->named;
    over = (audit->terms[source->term].entry.axes | over) & ~claim->named;
    mas_figure figure = quotient(mas_total(audit, source->term, over, claim->at),
                                 mas_total(audit, source->divisor, below, claim->at));
    bool derived = figure.assumed & (1U << audit->terms[source->term].entry.check);
    claim->check = derived ? audit->terms[source->term].entry.check : MAS_CHECK_TOTALS;
    claim->formula = share ? "a proportion is an age's numbers over those of all ages (CS1 2.3.7)"
                           : "a ratio is of the two totals";
    return figure;
}

/* What follows from the parameters alone cannot be due to the equilibria. With a given catch, which
 * `catch_shortfall` shows, mortality can. */
static bool is_first_schedule(const mas_auditor *audit, const mas_claim *claim)
{
    mas_label label = MAS_BLANK;
    return claim->check <= MAS_CHECK_SIZE && claim->at.year == 0 &&
           (claim->check == MAS_CHECK_SIZE ||
            !mas_table_find_label(audit->reference.table, "catch_shortfall", &label));
}

/* With no equation to go by, any earlier part of the model, or an estimate, may be behind a
 * difference. */
static mas_figure from_reference(mas_auditor *audit, mas_claim *claim)
{
    const mas_reference *reference = &audit->reference;
    mas_figure want = exact(reference->want[claim->row - audit->table->rows]);
    want.error = reference->rounding[claim->row - audit->table->rows];
    if (isnan(want.value) || (audit->hypothesis.view_count > 0 && !claim->placed)) {
        return lacking(isnan(want.value) ? MAS_LACKS_EQUATION : MAS_LACKS_PLACE);
    }
    if (audit->hypothesis.view_count > 0) {
        mas_grain_key key = mas_grain_key_of_row(reference->grain, audit->table, claim->row);
        for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
            char buffer[MAS_LABEL_SIZE];
            size_t position = *mas_cell_member(&claim->at, axis);
            if (claim->named & (1U << axis)) {
                mas_table_find_label(reference->table,
                                     mas_axis_label(mas_model(audit), axis, position, buffer),
                                     &key.index[axis]);
            }
        }
        mas_found found = mas_grain_find(reference->grain, key);
        want = found.match >= MAS_EXACT ? exact(found.value) : lacking(MAS_LACKS_EQUATION);
        want.error = found.rounding;
    }
    claim->check = mas_is_standard_error(audit->table, claim->row) ? MAS_CHECK_LIKELIHOOD
                                                                   : claim->source->check;
    if (claim->check == MAS_CHECK_SURVIVAL && claim->source->term == MAS_TERM_NUMBERS) {
        name_equation(audit, claim, MAS_TERM_NUMBERS, claim->at);
    }
    claim->formula = NULL;

    want.assumed = claim->check == MAS_CHECK_LIKELIHOOD ? (1U << MAS_CHECK_LIKELIHOOD) - 1
                   : claim->check > MAS_CHECK_SIZE      ? MAS_ASSUMES_DYNAMICS
                                                        : 0;
    want.assumed |= 1U << MAS_CHECK_LIKELIHOOD;
    want.assumed |= is_first_schedule(audit, claim) ? 0 : MAS_ASSUMES_REFERENCE;
    if (claim->check == MAS_CHECK_SIZE && claim->at.age + 1 == mas_model(audit)->age_count) {
        want.assumed |= MAS_ASSUMES_PLUS_LENGTH;
    }
    return want;
}

mas_figure mas_usually_wanted(mas_auditor *audit, mas_claim *claim)
{
    if (audit->reference.table != NULL && audit->options.model == NULL) {
        return lacking(MAS_LACKS_CASE);
    }
    if (mas_is_forecast_claim(audit, claim)) {
        return mas_wanted_forecast(audit, claim);
    }
    if (mas_is_of_a_term(audit, claim)) {
        mas_figure want = mas_run_figure(audit, claim);
        mas_figure parts = want.lacks != 0 ? mas_sum_of_rows(audit, claim) : want;
        return parts.lacks == 0 ? parts : want;
    }
    if (mas_is_statistic(audit, claim)) {
        return mas_wanted_statistic(audit, claim);
    }
    if (claim->source->check == MAS_CHECK_INITIAL_STATE) {
        return mas_wanted_equilibrium_note(audit, claim);
    }
    return claim->source->check == MAS_CHECK_REFERENCE_POINTS
               ? mas_wanted_reference_point(audit, claim)
               : lacking(MAS_LACKS_EQUATION);
}

static mas_figure by_kind(mas_auditor *audit, mas_claim *claim)
{
    const mas_row_rule *rule = claim->source->rule;
    if (rule == NULL) {
        return mas_usually_wanted(audit, claim);
    }
    claim->formula = rule->formula;
    return claim->placed ? rule->wanted(audit, claim) : lacking(MAS_LACKS_PLACE);
}

/* Some values are wrong whatever the case. A row that is plainly about something else may be
 * negative, as a mark for a missing value is. */
static bool is_impossible(const mas_auditor *audit, const mas_claim *claim, mas_figure want)
{
    double value = claim->row->value;
    return want.lacks == 0 || want.lacks == MAS_LACKS_PLACE
               ? !isfinite(value) && !isfinite(want.value)
               : mas_is_impossible(mas_table_text(audit->table, claim->row->quantity), value);
}

mas_figure mas_wanted(mas_auditor *audit, mas_claim *claim)
{
    mas_figure want = mas_unless_unread(audit, claim, by_kind(audit, claim));
    if (want.lacks != 0 && audit->reference.table != NULL &&
        (want.lacks != MAS_LACKS_PLACE || audit->hypothesis.view_count == 0)) {
        mas_figure held = from_reference(audit, claim);
        want = held.lacks == MAS_LACKS_EQUATION ? want : held;
    }
    want.error += mas_case_error(audit, claim->row,
                                 claim->source->term == MAS_TERM_NUMBERS &&
                                     audit->terms[MAS_TERM_NUMBERS].sharpened &&
                                     mas_is_rounded(audit, claim->row));
    if (is_impossible(audit, claim, want)) {
        claim->check = claim->source->check;
        claim->formula = isfinite(claim->row->value) ? "whatever the case, it is 0 or more"
                                                     : "whatever the case, it is a finite number";
        claim->needs = want.lacks >= MAS_LACKS_END ? audit->needs[want.lacks] : NULL;
        want = exact(isfinite(claim->row->value) ? 0.0 : NAN);
    }
    for (size_t i = 0; i < audit->hypothesis.cause_count; i++) {
        const mas_cause *cause = audit->hypothesis.causes[i];
        want = cause->misprint != NULL ? cause->misprint(audit, claim, want) : want;
    }
    return want;
}

const mas_row *mas_find_row(mas_auditor *audit, mas_grain *grain, const char *quantity, mas_key key)
{
    audit->scratch.count = 0;
    mas_table_add(&audit->scratch, quantity, key, 0.0);
    if (audit->scratch.failed) {
        return NULL;
    }
    return mas_grain_find(grain, mas_grain_key_of_row(grain, &audit->scratch, audit->scratch.rows))
        .row;
}
