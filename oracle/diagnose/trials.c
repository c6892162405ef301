/* Trying causes and constants, and which trial is the best. */
#include <stdint.h>

#include "audit/program.h"
#include "diagnose/search.h"

/* Hundreds of trials are made, so one that could fit by a chance of 1 in 1000 shows nothing. But
 * where errors are smaller than rounding, only the few choices that are as slight can fit, and then
 * they must leave no row wrong. */
static double beyond_chance(const mas_auditor *audit, double freedom)
{
    return audit->hidden_by_rounding ? 0.0 : 3.0 + freedom;
}

bool mas_can_bear_out(const mas_cause_search *work)
{
    const mas_auditor *audit = work->audit;
    double most = 0.0;
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        for (const mas_failure *failure = group->open ? group->first : NULL;
             failure != NULL && most < beyond_chance(audit, 0.0); failure = failure->next) {
            double got = failure->row->value;
            double least_allowed = audit->rounding[failure->row - audit->table->rows] *
                                       audit->options.tolerance.widen +
                                   MAS_LAST_BITS * fabs(got);
            most += fmax(0.0,
                         log10(fabs(got - mas_first_wanted(audit, failure).value) / least_allowed));
        }
    }
    return most >= beyond_chance(audit, 0.0);
}

/* Whether some failure is well beyond what rounding allows. */
static bool fails_clearly(const mas_auditor *audit, const mas_group *group)
{
    const double margin = 300.0;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        const mas_row *row = failure->row;
        mas_figure want = mas_first_wanted(audit, failure);
        double rounding = want.error + audit->rounding[row - audit->table->rows];
        if (!(fabs(row->value - want.value) <= margin * rounding)) {
            return true;
        }
    }
    return false;
}

/* Labels are not shown to be wrong everywhere by one quantity alone. */
static bool overreaches(mas_cause_search *work, const mas_trial *trial)
{
    const mas_hypothesis *supposed = &trial->hypothesis;
    const mas_view *view = &supposed->views[work->adopted.view_count];
    if (supposed->view_count == work->adopted.view_count || view->quantity != MAS_BLANK ||
        view->axis == MAS_AXES) {
        return false;
    }
    mas_label fixed = MAS_BLANK;
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->open && group->quantity != fixed &&
            mas_group_passes(work->audit, trial, group)) {
            if (fixed != MAS_BLANK) {
                return false;
            }
            fixed = group->quantity;
        }
    }
    return true;
}

/* Whether a choice that only the years' recruits can show leaves some of them wrong. */
static bool is_unproven(mas_cause_search *work, const mas_trial *trial)
{
    const mas_hypothesis *supposed = &trial->hypothesis;
    bool needs_recruits = false;
    for (size_t i = supposed->cause_count - trial->added; i < supposed->cause_count; i++) {
        const mas_offer *offer = mas_offer_of(supposed->causes[i]);
        needs_recruits = needs_recruits || (offer != NULL && offer->choice->needs_recruits);
    }
    for (const mas_group *group = work->groups; group != NULL && needs_recruits;
         group = group->next) {
        if (group->open && group->check == MAS_CHECK_RECRUITMENT && !group->first_year &&
            !mas_group_passes(work->audit, trial, group)) {
            return true;
        }
    }
    return false;
}

/* A deviation of 0 lets several choices meet the first year. One that also changes later years must
 * put those right too. */
static bool fails_after_first_year(mas_cause_search *work, const mas_trial *trial,
                                   mas_label quantity)
{
    const mas_hypothesis *supposed = &trial->hypothesis;
    mas_hypothesis before = *supposed;
    bool chooses = false;
    for (size_t i = 0; i < trial->added; i++) {
        chooses = supposed->causes[--before.cause_count]->edit != NULL || chooses;
    }
    bool changed = false;
    for (const mas_group *group = work->groups; group != NULL && chooses && !changed;
         group = group->next) {
        if (group->open && group->quantity == quantity && !group->first_year &&
            !mas_group_passes(work->audit, trial, group)) {
            const mas_row *row = group->first->row;
            double after = mas_supposed_value(work->audit, row).value;
            mas_suppose(work->audit, &before);
            changed =
                mas_distance(mas_supposed_value(work->audit, row).value, after) > MAS_LAST_BITS;
            mas_suppose(work->audit, supposed);
        }
    }
    return changed;
}

/* As in beyond_chance: choices, where no error was above 0.1%.
 */
static bool is_slight(const mas_cause_search *work, const mas_trial *trial)
{
    const mas_hypothesis *supposed = &trial->hypothesis;
    bool slight = trial->added > 0;
    for (size_t i = supposed->cause_count - trial->added; i < supposed->cause_count; i++) {
        slight = slight && supposed->causes[i]->edit != NULL;
    }
    for (const mas_group *group = work->groups; group != NULL && slight; group = group->next) {
        for (const mas_failure *failure = group->open ? group->first : NULL; failure != NULL;
             failure = failure->next) {
            slight = slight && mas_distance(mas_first_wanted(work->audit, failure).value,
                                            failure->row->value) < 1e-3;
        }
    }
    return slight;
}

/* Rows that a shift takes out of the model prove nothing, so they must be the fewer. Many a wrong
 * model meets a few coarse values, so those count only if the trial leaves no row wrong. */
static size_t gain_of(mas_cause_search *work, const mas_trial *trial)
{
    double evidence = 0.0;
    size_t gain = 0;
    size_t outside = 0;
    bool clear = false;
    bool after_first_year = false;
    mas_label quantity = MAS_BLANK;
    bool usable = mas_suppose(work->audit, &trial->hypothesis);
    for (const mas_group *group = work->groups; group != NULL && usable; group = group->next) {
        double shown = group->open && mas_group_explained(work->audit, trial, group)
                           ? mas_group_evidence(work->audit, trial, group)
                           : 0.0;
        bool fixed = shown > 0.0;
        evidence += shown;
        after_first_year = after_first_year || (fixed && !group->first_year);
        quantity = fixed ? group->quantity : quantity;
        gain += fixed ? group->count : 0;
        clear = clear ||
                (fixed && !work->audit->hidden_by_rounding && fails_clearly(work->audit, group));
        for (const mas_failure *failure = group->first;
             fixed && failure != NULL && trial->hypothesis.view_count > 0;
             failure = failure->next) {
            outside += !mas_claim_of(work->audit, failure->row).placed;
        }
    }
    if (gain == 0 || (!after_first_year && fails_after_first_year(work, trial, quantity))) {
        return 0;
    }
    /* A shift also takes the other table's first or last year or age out of the comparison, and
     * with it any one misprint there. */
    size_t views = trial->hypothesis.view_count;
    if (gain == 1 && views > work->adopted.view_count &&
        trial->hypothesis.views[views - 1].shift != 0) {
        return 0;
    }
    bool proven = evidence >= beyond_chance(work->audit, trial->freedom);
    if (2 * outside >= gain || !(proven || is_slight(work, trial)) || is_unproven(work, trial)) {
        return 0;
    }
    return (clear && proven) || trial->leaves_nothing ||
                   (gain == work->open && mas_count_broken(work->audit, trial, 0) == 0)
               ? gain
               : 0;
}

/* An assessment program's slip is in all its years. A few values that a general cause happens to
 * meet are more likely one changed number. */
static bool is_too_slight(const mas_cause_search *work, const mas_trial *trial, size_t gain)
{
    const size_t few = 4;
    const mas_program *program = mas_program_of(work->audit);
    const mas_hypothesis *supposed = &trial->hypothesis;
    if (program == NULL || gain > few) {
        return false;
    }
    const mas_cause *fault = trial->added == 1 ? program->faults : NULL;
    while (fault != NULL && fault->name != NULL &&
           fault != supposed->causes[supposed->cause_count - 1]) {
        fault++;
    }
    return fault == NULL || fault->name == NULL;
}

/* Of two that explain as much, the one that spoils fewer of the passing rows is better. */
void mas_consider(mas_cause_search *work, const mas_trial *trial, bool harmless)
{
    size_t gain = gain_of(work, trial);
    if (gain == 0 || is_too_slight(work, trial, gain) ||
        (gain < work->open && overreaches(work, trial)) || gain < work->gain ||
        (gain == work->gain && work->broken == 0)) {
        return;
    }
    size_t broken = SIZE_MAX;
    if (harmless || gain == work->gain) {
        broken = mas_count_broken(work->audit, trial, harmless ? 0 : work->broken);
    }
    if (harmless && broken > 0) {
        return;
    }
    if (gain == work->gain && work->broken == SIZE_MAX) {
        mas_suppose(work->audit, &work->best.hypothesis);
        work->broken = mas_count_broken(work->audit, &work->best, SIZE_MAX);
    }
    if (gain > work->gain || broken < work->broken) {
        work->best = *trial;
        work->gain = gain;
        work->broken = broken;
    }
}

static mas_trial with_cause(mas_trial trial, const mas_cause *cause)
{
    trial.hypothesis.causes[trial.hypothesis.cause_count++] = cause;
    trial.added++;
    return trial;
}

/* Each choice is tried in all its gears or terms at once, and then in those that need it. */
static void try_choices(mas_cause_search *work, const mas_hypothesis *earlier)
{
    for (const mas_offer *offer = work->offers->first; offer != NULL;) {
        mas_trial trial = {.hypothesis = *earlier};
        trial.added = mas_add_choice(&trial.hypothesis, &offer);
        if (trial.added == 1 || (trial.added > 1 && mas_narrow(work, &trial, NULL))) {
            mas_consider(work, &trial, false);
        }
    }
}

/* Where a known fault reproduces half of a group or more, the other rows have an error of their
 * own, and become a group of their own. */
static void set_others_aside(mas_auditor *audit, const mas_trial *trial, mas_group *group)
{
    size_t met = 0;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        met += mas_row_passes(audit, trial, failure->row);
    }
    mas_group *others = met < group->count && 2 * met >= group->count
                            ? mas_pool_take(&audit->pool, 1, sizeof *others)
                            : NULL;
    if (others == NULL) {
        return;
    }
    mas_failure *failure = group->first;
    group->count = 0;
    *others = *group;
    group->next = others;
    for (mas_failure *next = NULL; failure != NULL; failure = next) {
        mas_group *home = mas_row_passes(audit, trial, failure->row) ? group : others;
        next = failure->next;
        failure->next = NULL;
        *(home->count++ == 0 ? &home->first : &home->last->next) = failure;
        home->last = failure;
    }
}

void mas_try_known_faults(mas_cause_search *work)
{
    const mas_program *program = mas_program_of(work->audit);
    for (const mas_cause *fault = program == NULL ? NULL : program->faults;
         fault != NULL && fault->name != NULL; fault++) {
        mas_trial trial = with_cause((mas_trial){.hypothesis = work->adopted}, fault);
        bool usable = mas_suppose(work->audit, &trial.hypothesis);
        for (mas_group *group = work->groups; group != NULL && usable; group = group->next) {
            if (group->open) {
                set_others_aside(work->audit, &trial, group);
            }
        }
        mas_consider(work, &trial, false);
    }
}

/* A fault that was found need not be in the code for these rows too, so each cause is also tried
 * without the earlier faults. The earlier choices stay. */
void mas_try_catalogue(mas_cause_search *work)
{
    const mas_cause *const lists[] = {mas_equation_causes, mas_misprint_causes};
    mas_trial earlier[2] = {{.hypothesis = work->adopted}, {.hypothesis = work->adopted}};
    for (size_t i = 0; i < work->adopted.cause_count; i++) {
        if (work->adopted.causes[i]->edit == NULL) {
            mas_drop_cause(&earlier[1].hypothesis, work->adopted.causes[i]);
        }
    }
    size_t ways = 1 + (earlier[1].hypothesis.cause_count < work->adopted.cause_count);
    for (size_t way = 0; way < ways; way++) {
        try_choices(work, &earlier[way].hypothesis);
    }
    for (size_t list = 0; list < 2 && !work->audit->hidden_by_rounding; list++) {
        for (const mas_cause *cause = lists[list]; cause->name != NULL; cause++) {
            for (size_t way = 0; way < ways; way++) {
                mas_trial trial = with_cause(earlier[way], cause);
                mas_consider(work, &trial, false);
            }
        }
    }
}

bool mas_trial_fits(mas_cause_search *work, const mas_trial *trial, const mas_group *group)
{
    return mas_suppose(work->audit, &trial->hypothesis) &&
           mas_group_explained(work->audit, trial, group);
}

/* The sum of some of a group's wanted values, by which to tell whether a cause touches them. NaN if
 * they need a whole run or an equilibrium, which is too slow to repeat for every pair. */
static double fingerprint(mas_cause_search *work, const mas_hypothesis *hypothesis,
                          const mas_group *group)
{
    const unsigned slow = MAS_ASSUMES_NUMBERS | MAS_ASSUMES_EQUILIBRIUM | MAS_ASSUMES_REFERENCE;
    const size_t sample = 100;
    double total = 0.0;
    size_t seen = 0;
    mas_suppose(work->audit, hypothesis);
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        if (seen++ % (group->count / sample * 2 + 1) == 0) {
            mas_claim claim = mas_claim_of(work->audit, failure->row);
            mas_figure want = mas_wanted(work->audit, &claim);
            total +=
                want.assumed & slow ? NAN : (isnormal(want.value) ? log(fabs(want.value)) : 0.0);
        }
    }
    return total;
}

static void try_pairs_in(mas_cause_search *work, const mas_group *group)
{
    enum {
        MOST_TOUCHING = 32
    };
    const mas_cause *touching[MOST_TOUCHING];
    const mas_trial earlier = {.hypothesis = work->adopted};
    size_t count = 0;
    double untouched = fingerprint(work, &work->adopted, group);
    for (const mas_cause *cause = mas_equation_causes;
         cause->name != NULL && count < MOST_TOUCHING && !isnan(untouched); cause++) {
        mas_trial trial = with_cause(earlier, cause);
        if (fabs(fingerprint(work, &trial.hypothesis, group) - untouched) > 0.0) {
            touching[count++] = cause;
        }
    }
    for (size_t one = 0; one < count; one++) {
        for (size_t other = one + 1; other < count; other++) {
            mas_trial trial = with_cause(with_cause(earlier, touching[one]), touching[other]);
            if (touching[one]->term != touching[other]->term &&
                mas_trial_fits(work, &trial, group)) {
                mas_consider(work, &trial, false);
            }
        }
    }
}

/* Two faults in one equation hide each other. */
void mas_try_pairs(mas_cause_search *work)
{
    for (const mas_group *group = work->groups; group != NULL && work->gain == 0;
         group = group->next) {
        if (group->open && group->check < MAS_CHECK_TOTALS) {
            try_pairs_in(work, group);
        }
    }
}

static bool is_round(mas_figure factor)
{
    double power = pow(10.0, round(log10(fabs(factor.value))));
    double slack = factor.error + 1e-9 * fabs(factor.value);
    return (power != 1.0 && fabs(factor.value - power) <= slack) ||
           fabs(factor.value - 2.0) <= slack || fabs(factor.value - 0.5) <= slack;
}

/* A constant is taken from the failure that shows it best. It must be well known, and either round
 * or borne out by values that differ. */
void mas_try_constants(mas_cause_search *work, const mas_group *group)
{
    const double known_to = 0.01;
    mas_figure factor = {.error = INFINITY};
    mas_figure offset = {.error = INFINITY};
    size_t different = 0;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        mas_figure want = mas_first_wanted(work->audit, failure);
        mas_figure got = mas_row_figure(work->audit, failure->row);
        mas_figure ratio = quotient(got, want);
        mas_figure excess = difference(got, want);
        factor = ratio.error < factor.error && isnormal(ratio.value) ? ratio : factor;
        offset = excess.error < offset.error ? excess : offset;
        different += mas_relative_error(mas_first_wanted(work->audit, group->first).value,
                                        want.value) > known_to;
    }
    mas_trial trial = {
        .hypothesis = work->adopted, .factor = factor, .multiplied = group->quantity};
    if (factor.error < known_to * fabs(factor.value - 1.0) &&
        (different >= 2 || is_round(factor)) && mas_trial_fits(work, &trial, group)) {
        mas_consider(work, &trial, false);
    }
    trial = (mas_trial){.hypothesis = work->adopted, .offset = offset};
    if (offset.error < known_to * fabs(offset.value) && different >= 2 &&
        mas_trial_fits(work, &trial, group)) {
        mas_consider(work, &trial, false);
    }
}
