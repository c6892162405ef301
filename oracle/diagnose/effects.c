/* A finding's own rows show its effect in one step. To see what it does over the years, the
 * equations are run freely: from the inputs alone, without the candidate's values. A known cause is
 * run with and without. What is left between the run with every cause and the candidate's own
 * values is the effect of a finding that has no equation, if there is only one. */
#include "diagnose/effects.h"

#include <stdlib.h>
#include <string.h>

#include "audit/program.h"
#include "masref/objective.h"
#include "masref/text.h"

typedef enum {
    SPAWNERS,
    FISHING,
    POINTS,
    KINDS
} kind;

/* A row that advice rests on. */
typedef struct {
    const mas_row *row;
    kind kind;
    mas_figure with_causes; /* in the free run with every cause */
    mas_figure right, faulty;
} watched;

struct mas_effects {
    mas_auditor *audit;
    const mas_group *groups;
    const mas_hypothesis *adopted;
    watched *rows; /* the parts of each total stand together */
    size_t count;
    uint32_t *positions;     /* by the table's row: 1 + its position among those, or 0 */
    unsigned char *states;   /* likewise: how it was judged */
    size_t unexplained;      /* findings that may be in the dynamics, and cannot be run */
    double left_over[KINDS]; /* what the causes do not account for */
    size_t runs;
};

static bool holds(const char *name, const char *part)
{
    return strstr(name, part) != NULL;
}

/* A program's own quantities are told by their names. */
static kind kind_by_year(const char *name)
{
    const char *last_word = strrchr(name, '_');
    if (holds(name, "spawning_biomass") || holds(name, "spawning_output") ||
        holds(name, "depletion") || strcmp(name, "eggs") == 0) {
        return holds(name, "per_recruit") ? KINDS : SPAWNERS;
    }
    return holds(name, "fishing_mortality") || strncmp(name, "f_", strlen("f_")) == 0 ||
                   (last_word != NULL && strcmp(last_word, "_f") == 0)
               ? FISHING
               : KINDS;
}

/* A row of a curve has its F as its item. */
static kind kind_of(const mas_auditor *audit, const mas_row *row)
{
    const mas_source *source = &audit->sources[row->quantity];
    const char *name = mas_table_text(audit->table, row->quantity);
    const char *item = mas_table_text(audit->table, row->index[MAS_ITEM]);
    if (source->about == NULL || source->check == MAS_CHECK_LIKELIHOOD ||
        source->about->aspect == MAS_ASPECT_CODE) {
        return KINDS;
    }
    if (holds(name, "unfished_spawning")) {
        return *item == '\0' ? POINTS : KINDS;
    }
    if (row->index[MAS_YEAR] != MAS_BLANK && (*item == '\0' || strcmp(item, "mean") == 0)) {
        return kind_by_year(name);
    }
    double f = 0.0;
    return source->check == MAS_CHECK_REFERENCE_POINTS && row->index[MAS_AGE] == MAS_BLANK &&
                   !mas_is_standard_error(audit->table, row) &&
                   (source->about->point != NULL || !mas_parse_number(item, &f, NULL))
               ? POINTS
               : KINDS;
}

/* A year's spawners, or its F, are summed over places, sexes and fleets. */
static int by_total(const void *one, const void *other)
{
    const watched *first = one;
    const watched *second = other;
    if (first->row->quantity != second->row->quantity) {
        return first->row->quantity < second->row->quantity ? -1 : 1;
    }
    const mas_label *ours = first->row->index;
    const mas_label *theirs = second->row->index;
    if (ours[MAS_YEAR] != theirs[MAS_YEAR]) {
        return ours[MAS_YEAR] < theirs[MAS_YEAR] ? -1 : 1;
    }
    return first->kind == POINTS ? memcmp(ours, theirs, sizeof first->row->index) : 0;
}

static bool was_checked(mas_row_state state)
{
    return state == MAS_ROW_PASSED || state == MAS_ROW_FAILED;
}

static bool watch_rows(mas_effects *work)
{
    mas_auditor *audit = work->audit;
    const mas_table *table = audit->table;
    work->positions = mas_pool_take(&audit->pool, table->count, sizeof *work->positions);
    work->states = mas_pool_take(&audit->pool, table->count, sizeof *work->states);
    size_t count = 0;
    for (size_t i = 0; i < table->count && !audit->pool.failed; i++) {
        const mas_row *row = &table->rows[i];
        /* Rows at age are most of a table, and only F is among them. */
        bool may_be = row->index[MAS_AGE] == MAS_BLANK ||
                      audit->sources[row->quantity].check == MAS_CHECK_MORTALITY;
        work->states[i] = audit->judged[i].state;
        work->positions[i] = may_be && was_checked(work->states[i]) && kind_of(audit, row) != KINDS;
        count += work->positions[i];
    }
    work->rows = mas_pool_take(&audit->pool, count, sizeof *work->rows);
    if (audit->pool.failed) {
        return false;
    }
    for (size_t i = 0; i < table->count; i++) {
        if (work->positions[i] > 0) {
            work->rows[work->count++] =
                (watched){&table->rows[i], .kind = kind_of(audit, &table->rows[i])};
        }
    }
    qsort(work->rows, count, sizeof *work->rows, by_total);
    for (size_t i = 0; i < count; i++) {
        work->positions[work->rows[i].row - table->rows] = (uint32_t)i + 1;
    }
    return true;
}

static mas_figure own_figure(const mas_effects *work, const mas_row *row)
{
    const mas_auditor *audit = work->audit;
    return (mas_figure){row->value, .error = audit->rounding[row - audit->table->rows]};
}

/* The largest relative difference between `faulty` and `right` in any total of each kind; NaN for a
 * kind that has no rows, or has one without a value. Slight rounding is no difference. */
static void find_largest(const mas_effects *work, double largest[KINDS])
{
    const double slight = 1e-4;
    const double arithmetic = 1e-10;
    bool unknown[KINDS] = {false};
    mas_figure right = exact(0.0);
    mas_figure faulty = exact(0.0);
    largest[SPAWNERS] = largest[FISHING] = largest[POINTS] = NAN;
    for (const watched *at = work->rows; at < work->rows + work->count; at++) {
        if (at->right.value == at->faulty.value) {
            right.value += at->right.value;
            faulty.value += at->faulty.value;
        } else {
            right = sum(right, at->right);
            faulty = sum(faulty, at->faulty);
        }
        if (at + 1 < work->rows + work->count && by_total(at, at + 1) == 0) {
            continue;
        }
        double size = fabs(right.value);
        double gap = fabs(faulty.value - right.value);
        double allowed = faulty.error + fmin(right.error, slight * size) + arithmetic * size;
        double share = gap <= allowed ? 0.0 : gap / size;
        unknown[at->kind] = unknown[at->kind] || !isfinite(share);
        largest[at->kind] = unknown[at->kind] ? NAN : fmax(largest[at->kind], share);
        right = faulty = exact(0.0);
    }
}

static bool is_in_equilibrium(const mas_auditor *audit, const mas_row *row)
{
    mas_period period = audit->sources[row->quantity].period;
    return period == MAS_UNFISHED_YEAR || period == MAS_INITIAL_YEAR;
}

static bool fails_in_equilibrium(const mas_effects *work)
{
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->count > 0 && is_in_equilibrium(work->audit, group->first->row)) {
            return true;
        }
    }
    return false;
}

/* The equations pass over an ambiguous row. One that could not be checked has nothing to take its
 * place, and an equilibrium that holds throughout needs no solving. */
static void set_own_values_aside(mas_effects *work)
{
    mas_auditor *audit = work->audit;
    bool keeps_equilibria = !fails_in_equilibrium(work);
    for (size_t i = 0; i < audit->table->count; i++) {
        const mas_row *row = &audit->table->rows[i];
        if (was_checked(work->states[i]) && audit->sources[row->quantity].term != MAS_NO_TERM &&
            !(keeps_equilibria && is_in_equilibrium(audit, row))) {
            audit->judged[i].state = MAS_ROW_AMBIGUOUS;
        }
    }
}

/* masref's reference points are not made of the terms, so a run does not reach them. */
static mas_figure value_in_run(mas_auditor *audit, const mas_row *row)
{
    mas_claim claim = mas_claim_of(audit, row);
    if (claim.source->rule != NULL) {
        return mas_supposed_value(audit, row);
    }
    if (!mas_is_of_a_term(audit, &claim)) {
        return exact(row->value);
    }
    mas_figure value = mas_run_figure(audit, &claim);
    if (value.lacks == 0 && (value.assumed & MAS_ASSUMES_EQUILIBRIUM) &&
        mas_solve_equilibria(audit)) {
        value = mas_run_figure(audit, &claim);
    }
    return scaled(value, mas_view_factor(audit, claim.source));
}

/* Sets each `right`. The rows go in order of time, which keeps the chains of equations short. */
static bool run_freely(mas_effects *work, const mas_hypothesis *hypothesis)
{
    const size_t most_runs = 12;
    mas_auditor *audit = work->audit;
    if (audit->options.model == NULL || work->count == 0 || work->runs++ >= most_runs ||
        !mas_suppose(audit, hypothesis)) {
        return false;
    }
    set_own_values_aside(work);
    for (size_t i = 0; i < audit->table->count; i++) {
        uint32_t position = work->positions[audit->order[i]];
        if (position > 0) {
            watched *at = &work->rows[position - 1];
            at->right = value_in_run(audit, at->row);
            at->right.value = at->right.lacks == 0 ? at->right.value : NAN;
        }
    }
    for (size_t i = 0; i < audit->table->count; i++) {
        audit->judged[i].state = work->states[i];
    }
    mas_suppose(audit, work->adopted);
    return true;
}

static bool may_be_in_dynamics(const mas_group *group)
{
    return group->check <= MAS_CHECK_RECRUITMENT ||
           (group->check <= MAS_CHECK_TOTALS && mas_is_indirect(group));
}

/* What a finding's groups show of it. */
typedef struct {
    unsigned checks;
    bool in_dynamics;
    bool beside_terms; /* it is in a quantity that a run does not set aside */
    const mas_group *first;
} finding_reach;

static finding_reach reach_of(const mas_effects *work, const mas_explanation *explanation)
{
    finding_reach reach = {0};
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->explanation == explanation && group->count > 0) {
            reach.checks |= 1U << group->check;
            reach.in_dynamics = reach.in_dynamics || may_be_in_dynamics(group);
            reach.beside_terms =
                reach.beside_terms || work->audit->sources[group->quantity].term == MAS_NO_TERM;
            reach.first = reach.first != NULL ? reach.first : group;
        }
    }
    return reach;
}

static bool can_be_run(const mas_explanation *explanation)
{
    return explanation->known != NULL && explanation->known->misprint == NULL;
}

/* Rows that are wrong by a finding outside the dynamics say nothing of those. */
static void measure_left_over(mas_effects *work)
{
    bool ran = run_freely(work, work->adopted);
    for (watched *at = work->rows; at < work->rows + work->count; at++) {
        at->with_causes = at->right = ran ? at->right : exact(NAN);
        at->faulty = own_figure(work, at->row);
    }
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        bool apart = !reach_of(work, group->explanation).in_dynamics;
        for (const mas_failure *failure = apart ? group->first : NULL; failure != NULL;
             failure = failure->next) {
            uint32_t position = work->positions[failure->row - work->audit->table->rows];
            if (position > 0) {
                work->rows[position - 1].faulty = work->rows[position - 1].right;
            }
        }
    }
    find_largest(work, work->left_over);
}

mas_effects *mas_effects_open(mas_auditor *audit, const mas_group *groups,
                              const mas_hypothesis *adopted)
{
    mas_effects *work = mas_pool_take(&audit->pool, 1, sizeof *work);
    if (work == NULL) {
        return NULL;
    }
    *work = (mas_effects){audit, groups, .adopted = adopted};
    bool in_dynamics = false;
    for (const mas_group *group = groups; group != NULL; group = group->next) {
        finding_reach reach = reach_of(work, group->explanation);
        if (group->explanation != NULL && reach.first == group && reach.in_dynamics) {
            in_dynamics = true;
            work->unexplained += !can_be_run(group->explanation) && group->explanation->view == 0;
        }
    }
    if (!watch_rows(work)) {
        return NULL;
    }
    if (in_dynamics) {
        measure_left_over(work);
    }
    return work;
}

/* NaN for a kind in which none of its rows fail. */
static void measure_directly(mas_effects *work, const mas_explanation *explanation,
                             double sizes[KINDS])
{
    for (watched *at = work->rows; at < work->rows + work->count; at++) {
        at->right = at->faulty = exact(at->row->value);
    }
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        for (const mas_failure *failure = group->explanation == explanation ? group->first : NULL;
             failure != NULL; failure = failure->next) {
            uint32_t position = work->positions[failure->row - work->audit->table->rows];
            if (position > 0) {
                work->rows[position - 1].right = exact(failure->want);
            }
        }
    }
    find_largest(work, sizes);
    for (kind which = 0; which < KINDS; which++) {
        sizes[which] = sizes[which] > 0.0 ? sizes[which] : NAN;
    }
}

/* A run that does not lead to the candidate's own values, though every finding is in it, is not the
 * candidate's model, and shows nothing. */
static void measure_over_years(mas_effects *work, const mas_explanation *explanation,
                               double sizes[KINDS])
{
    const double near_enough = 0.1;
    sizes[SPAWNERS] = sizes[FISHING] = sizes[POINTS] = NAN;
    if (!can_be_run(explanation)) {
        for (kind which = 0; which < KINDS && explanation->view == 0; which++) {
            bool is_its_own = work->unexplained == 1 || work->left_over[which] == 0.0;
            sizes[which] = is_its_own ? work->left_over[which] : NAN;
        }
        return;
    }
    mas_hypothesis without = *work->adopted;
    mas_drop_cause(&without, explanation->known);
    if (!run_freely(work, &without)) {
        return;
    }
    for (watched *at = work->rows; at < work->rows + work->count; at++) {
        at->right.error = 0.0;
        at->faulty = exact(at->with_causes.value);
    }
    find_largest(work, sizes);
    for (kind which = 0; which < KINDS && work->unexplained == 0; which++) {
        sizes[which] = work->left_over[which] <= near_enough * sizes[which] ? sizes[which] : NAN;
    }
}

/* Where it may have been, what is predicted has a say in every estimate. */
static bool may_be_fitted(const mas_auditor *audit)
{
    return audit->options.model == NULL || mas_program_of(audit) != NULL ||
           mas_has_objective(audit->options.model);
}

/* 0 for each kind that a finding outside the dynamics cannot touch, and else NaN. */
static void rule_out(const mas_auditor *audit, unsigned checks, double sizes[KINDS])
{
    const unsigned of_estimates = 1U << MAS_CHECK_LIKELIHOOD | 1U << MAS_CHECK_ENSEMBLE;
    const unsigned of_predictions = 1U << MAS_CHECK_CATCH | 1U << MAS_CHECK_SURVEY;
    const unsigned of_points = 1U << MAS_CHECK_CATCH | 1U << MAS_CHECK_REFERENCE_POINTS;
    bool touches_all =
        (checks & of_estimates) || ((checks & of_predictions) && may_be_fitted(audit));
    sizes[SPAWNERS] = sizes[FISHING] =
        touches_all || (checks & 1U << MAS_CHECK_FORECAST) ? NAN : 0.0;
    sizes[POINTS] = touches_all || (checks & of_points) ? NAN : 0.0;
}

mas_effect mas_effect_of(mas_effects *work, const mas_explanation *explanation)
{
    if (explanation->known != NULL && explanation->known->effect.measured) {
        return explanation->known->effect;
    }
    if (work == NULL) {
        return (mas_effect){0};
    }
    finding_reach reach = reach_of(work, explanation);
    double sizes[KINDS];
    double direct[KINDS];
    if (reach.in_dynamics) {
        measure_over_years(work, explanation, sizes);
    } else {
        rule_out(work->audit, reach.checks, sizes);
    }
    measure_directly(work, explanation, direct);
    /* That a run does not move them does not show that a new fit, or a new search, would not. */
    bool moves_fit = may_be_fitted(work->audit) && fmax(sizes[SPAWNERS], direct[SPAWNERS]) != 0.0;
    bool known = false;
    for (kind which = 0; which < KINDS; which++) {
        bool doubtful = reach.in_dynamics && sizes[which] == 0.0 &&
                        (which == POINTS || reach.beside_terms || (which == FISHING && moves_fit));
        sizes[which] = fmax(doubtful ? NAN : sizes[which], direct[which]);
        known = known || !isnan(sizes[which]);
    }
    return (mas_effect){known, sizes[SPAWNERS], sizes[FISHING], sizes[POINTS]};
}
