/* From one set of causes to a better one, for as long as that pays. */
#include <string.h>

#include "diagnose/combination/combination.h"

static void add_candidate(climb *search, const mas_cause *cause, bool solved_for)
{
    if (search->count == MOST_CANDIDATES) {
        return;
    }
    candidate *one = &search->candidates[search->count];
    *one = (candidate){cause, solved_for, .number = solved_for ? mas_offer_of(cause)->number : 0.0};
    one->effect =
        mas_pool_take(&search->pool, search->sample_count * (1 + solved_for), sizeof(errors));
    if (one->effect == NULL) {
        return;
    }
    one->slope = one->effect + search->sample_count;
    for (size_t i = 0; i <= search->count; i++) {
        one->conflicts[i] = search->candidates[i].conflicts[search->count] =
            mas_causes_conflict(cause, search->candidates[i].cause);
    }
    search->count++;
}

/* A move as it really turns out. */
typedef struct {
    mas_hypothesis lead;
    const mas_offer *solved[MOST_IN_MOVE];
    errors present[MOST_GROUPS];
    double gain;
} outcome;

/* It must do all groups together more good than it costs. Or else it must spoil none that was
 * right, and put this one right, or where groups are taken singly, bring it nearer. */
static void try_move(climb *search, size_t group, const move *made, outcome *result)
{
    size_t fixed = search->work->adopted.cause_count;
    bool usable = made->count > 0;
    *result = (outcome){search->lead, .gain = 0.0};
    for (size_t place = 0; place < made->count && usable; place++) {
        const candidate *one = &search->candidates[made->members[place]];
        const mas_cause *cause = one->cause;
        if (one->solved_for) {
            result->solved[place] = mas_offer_at(search->work->offers, mas_offer_of(cause)->choice,
                                                 made->numbers[place]);
            cause = result->solved[place] == NULL ? NULL : &result->solved[place]->cause;
        }
        usable = cause != NULL && mas_switch_cause(&result->lead, fixed, cause);
    }
    if (!usable || !mas_spend_trial(search, &result->lead)) {
        return;
    }
    double for_all = mas_cost_of(&search->lead, fixed) - mas_cost_of(&result->lead, fixed);
    double for_this = for_all;
    for (size_t other = 0; other < search->sample_count; other++) {
        const sample *rows = &search->samples[other];
        for (size_t i = 0; i < rows->count; i++) {
            result->present[other][i] = mas_sample_error(search->work->audit, rows, i);
        }
        double gain = mas_misfit(search->present[other], rows->count) -
                      mas_misfit(result->present[other], rows->count);
        bool passes = mas_all_pass(result->present[other], rows->count);
        for_all += gain;
        for_this += other == group ? gain : 0.0;
        if (!passes && (other == group ? !search->singly : mas_is_fitted(search, other))) {
            for_this = -INFINITY;
        }
    }
    result->gain = search->singly ? for_this : fmax(for_all, for_this);
}

/* What was measured of the candidates that it touches no longer holds. */
static void take_move(climb *search, const move *made, const outcome *result)
{
    search->lead = result->lead;
    memcpy(search->present, result->present, sizeof search->present);
    for (size_t place = 0; place < made->count; place++) {
        candidate *one = &search->candidates[made->members[place]];
        for (size_t i = 0; i < search->count; i++) {
            search->candidates[i].measured = search->candidates[i].measured && !one->conflicts[i];
        }
        if (result->solved[place] != NULL) {
            one->number = result->solved[place]->number;
            add_candidate(search, &result->solved[place]->cause, false);
        }
    }
}

/* Returns the digits by which the group came nearer. */
static double improve(climb *search, size_t group)
{
    size_t rows = search->samples[group].count;
    double before = mas_digits_off(search->present[group], rows);
    move best = {0};
    outcome outcomes[2];
    outcomes[0].gain = 1e-6;
    double seen[4];
    size_t tried = 0;
    for (int sparing = 1; sparing >= 0; sparing--) {
        move moves[2];
        mas_plan_move(search, group, sparing, moves);
        for (const move *made = moves; made < moves + 2; made++) {
            bool is_new = true;
            for (size_t i = 0; i < tried; i++) {
                is_new = is_new && seen[i] != made->score;
            }
            seen[tried++] = made->score;
            outcomes[1].gain = 0.0;
            if (is_new) {
                try_move(search, group, made, &outcomes[1]);
            }
            if (outcomes[1].gain > outcomes[0].gain) {
                outcomes[0] = outcomes[1];
                best = *made;
            }
        }
    }
    if (best.count > 0) {
        take_move(search, &best, &outcomes[0]);
    }
    return mas_is_fitted(search, group) ? INFINITY
                                        : before - mas_digits_off(search->present[group], rows);
}

/* It has few rows, or only one year's. */
static bool is_small(const mas_group *group)
{
    return group->count < MAS_FEW_ROWS || (group->first_year && mas_is_indirect(group));
}

/* A few rows are met by many a wrong set, so they wait for the others. */
static bool comes_before(const mas_auditor *audit, const mas_group *one, const mas_group *other)
{
    return is_small(one) != is_small(other) ? is_small(other) : mas_tells_more(audit, one, other);
}

/* A code, or an F that may be a grid's, says nothing of how near a trial is. */
static bool has_a_distance(const mas_auditor *audit, const mas_group *group)
{
    const mas_quantity *about = audit->sources[group->quantity].about;
    return about != NULL && about->aspect != MAS_ASPECT_F && about->aspect != MAS_ASPECT_CODE &&
           group->check <= MAS_CHECK_REFERENCE_POINTS;
}

static void choose_groups(climb *search)
{
    const mas_auditor *audit = search->work->audit;
    for (const mas_group *group = search->work->groups; group != NULL; group = group->next) {
        if (!group->open || !has_a_distance(audit, group)) {
            continue;
        }
        size_t slot = search->sample_count;
        search->sample_count += slot < MOST_GROUPS;
        for (; slot > 0 && comes_before(audit, group, search->samples[slot - 1].group); slot--) {
            if (slot < MOST_GROUPS) {
                search->samples[slot].group = search->samples[slot - 1].group;
            }
        }
        if (slot < MOST_GROUPS) {
            search->samples[slot].group = group;
        }
    }
}

/* A slip that a choice of the same name stands for is left to that choice. */
static void list_candidates(climb *search)
{
    const mas_offer *offers = search->work->offers->first;
    for (const mas_offer *offer = offers; offer != NULL; offer = offer->next) {
        add_candidate(search, &offer->cause, mas_is_solved_for(offer->choice));
    }
    for (const mas_cause *cause = mas_equation_causes; cause->name != NULL; cause++) {
        bool wanted = cause->equation != NULL && !search->work->audit->hidden_by_rounding;
        for (const mas_offer *offer = offers; offer != NULL && wanted; offer = offer->next) {
            wanted = strcmp(offer->cause.name, cause->name) != 0;
        }
        if (wanted) {
            add_candidate(search, cause, false);
        }
    }
}

/* A trial takes the longer the larger the case. */
static size_t most_trials(const mas_auditor *audit)
{
    double cells = (double)audit->terms[MAS_TERM_CATCH].size;
    return (size_t)((audit->options.thorough ? 4.0 : 1.0) * fmin(500.0, 2e7 / fmax(1.0, cells)));
}

/* Returns whether another pass is worth its time. An unknown fault is brought a little nearer by
 * many a cause, and a small group is often met by chance while a larger one is still wrong. */
static bool improve_each(climb *search)
{
    bool thorough = search->work->audit->options.thorough;
    double progress = thorough ? 0.3 : 1.0; /* digits */
    bool pays = false;
    bool in_doubt = false;
    for (size_t group = 0; group < search->sample_count; group++) {
        bool small = is_small(search->samples[group].group);
        bool nearer = !mas_is_fitted(search, group) && improve(search, group) > progress;
        bool fitted = mas_is_fitted(search, group);
        pays = pays || (nearer && (!small || !in_doubt || thorough));
        in_doubt = in_doubt || (!small && !fitted);
        search->has_fitted = search->has_fitted || (!small && fitted);
        if (nearer && search->singly && !fitted) {
            break;
        }
    }
    search->has_paid = search->has_paid || pays;
    return pays;
}

static void go_on_while_it_pays(climb *search)
{
    const int most_passes = 8;
    mas_auditor *audit = search->work->audit;
    bool pays = true;
    for (int pass = 0; pass < most_passes && pays && search->trials_left > 0; pass++) {
        bool fitted = mas_suppose(audit, &search->lead);
        for (size_t group = 0; group < search->sample_count; group++) {
            mas_take_sample(audit, &search->samples[group], search->present[group]);
            fitted = fitted && mas_is_fitted(search, group);
        }
        if (fitted || mas_auditor_status(audit) != MAS_OK) {
            return;
        }
        mas_measure_candidates(search);
        pays = improve_each(search);
    }
}

/* Whether the groups that were put right stay so. */
static bool serves_as_well(climb *search, const mas_hypothesis *other)
{
    bool serves = mas_spend_trial(search, other);
    for (size_t group = 0; group < search->sample_count && serves; group++) {
        const sample *rows = &search->samples[group];
        for (size_t i = 0; i < rows->count && serves && mas_is_fitted(search, group); i++) {
            serves = fabs(mas_sample_error(search->work->audit, rows, i)) <= 1.0;
        }
    }
    return serves;
}

/* Keeps only the causes that put a group right. */
static void start_afresh(climb *search)
{
    size_t fixed = search->work->adopted.cause_count;
    for (size_t i = search->lead.cause_count; i-- > fixed;) {
        mas_hypothesis without = search->lead;
        mas_switch_cause(&without, fixed, without.causes[i]);
        search->lead = serves_as_well(search, &without) ? without : search->lead;
    }
    go_on_while_it_pays(search);
}

static const mas_group *first_wrong(const climb *search)
{
    for (size_t group = 0; group < search->sample_count; group++) {
        if (!mas_is_fitted(search, group)) {
            return search->samples[group].group;
        }
    }
    return NULL;
}

/* A free number makes up for much that is missing, and so leads astray. Numbers are therefore
 * solved for last. */
static void solve_for_the_rest(climb *search)
{
    bool thorough = search->work->audit->options.thorough;
    for (size_t i = 0; i < search->count && first_wrong(search) != NULL; i++) {
        search->solves =
            search->solves || (search->candidates[i].solved_for && !search->candidates[i].idle);
    }
    if (!search->solves) {
        return;
    }
    search->singly = !mas_is_indirect(first_wrong(search));
    if (!search->singly && (search->has_paid || thorough)) {
        go_on_while_it_pays(search);
    }
    if (first_wrong(search) != NULL && (search->singly || thorough)) {
        start_afresh(search);
    }
}

/* One slip looks simpler than the same thing chosen for each of three gears, but is not. */
static void put_choices_for_slips(climb *search)
{
    size_t fixed = search->work->adopted.cause_count;
    for (size_t i = search->lead.cause_count; i-- > fixed;) {
        mas_hypothesis without = search->lead;
        mas_drop_cause(&without, without.causes[i]);
        const mas_offer *offer = search->work->offers->first;
        bool is_needed_slip =
            search->lead.causes[i]->edit == NULL && !serves_as_well(search, &without);
        while (is_needed_slip && offer != NULL) {
            mas_hypothesis other = without;
            if (mas_add_choice(&other, &offer) > 1 && serves_as_well(search, &other)) {
                search->lead = other;
                break;
            }
        }
    }
}

mas_hypothesis mas_find_lead(mas_cause_search *work)
{
    mas_auditor *audit = work->audit;
    mas_pool pool = {0};
    climb *search = audit->options.model == NULL ? NULL : mas_pool_take(&pool, 1, sizeof *search);
    mas_hypothesis lead = work->adopted;
    if (search != NULL) {
        *search = (climb){work, .trials_left = most_trials(audit), .lead = lead};
        search->candidates = mas_pool_take(&search->pool, MOST_CANDIDATES, sizeof(candidate));
        choose_groups(search);
    }
    if (search != NULL && !search->pool.failed && search->sample_count > 0) {
        /* The allowance for a rounded case would hide the smaller causes. */
        double *case_error = audit->case_error;
        audit->case_error = NULL;
        mas_gsl_never_abort();
        list_candidates(search);
        go_on_while_it_pays(search);
        solve_for_the_rest(search);
        put_choices_for_slips(search);
        audit->case_error = case_error;
        mas_suppose(audit, &work->adopted);
        lead = search->lead;
    }
    audit->pool.failed =
        audit->pool.failed || pool.failed || (search != NULL && search->pool.failed);
    if (search != NULL) {
        mas_pool_free(&search->pool);
    }
    mas_pool_free(&pool);
    return lead;
}
