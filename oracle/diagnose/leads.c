/* From a lead to trials. A group gets only the causes that it needs, and must bear them all out. */
#include <stdint.h>
#include <string.h>

#include "diagnose/search.h"

static size_t rows_explained(mas_cause_search *work, const mas_trial *trial)
{
    size_t count = 0;
    bool usable = mas_suppose(work->audit, &trial->hypothesis);
    for (const mas_group *group = work->groups; group != NULL && usable; group = group->next) {
        count += group->open && mas_group_explained(work->audit, trial, group) ? group->count : 0;
    }
    return count;
}

static bool has_a_choice(const mas_cause_search *work)
{
    bool any = false;
    for (size_t i = work->adopted.cause_count; i < work->lead.cause_count; i++) {
        any = any || work->lead.causes[i]->edit != NULL;
    }
    return any;
}

/* What was adopted, and the rest of the lead. */
static mas_trial whole_lead(const mas_cause_search *work)
{
    mas_trial trial = {.hypothesis = work->adopted};
    for (size_t i = 0; i < work->lead.cause_count; i++) {
        trial.added +=
            mas_switch_cause(&trial.hypothesis, trial.hypothesis.cause_count, work->lead.causes[i]);
    }
    return trial;
}

bool mas_narrow(mas_cause_search *work, mas_trial *trial, const mas_group *group)
{
    size_t first = trial->hypothesis.cause_count - trial->added;
    size_t rows = group == NULL ? rows_explained(work, trial) : group->count;
    size_t broken = group == NULL && rows > 0 ? mas_count_broken(work->audit, trial, SIZE_MAX) : 0;
    for (size_t i = trial->hypothesis.cause_count; i-- > first && trial->added > 1 && rows > 0;) {
        mas_trial without = *trial;
        const mas_cause **causes = without.hypothesis.causes;
        memmove(causes + i, causes + i + 1,
                (--without.hypothesis.cause_count - i) * sizeof(const mas_cause *));
        without.added--;
        if (group == NULL ? rows_explained(work, &without) >= rows &&
                                mas_count_broken(work->audit, &without, broken) <= broken
                          : mas_trial_fits(work, &without, group)) {
            *trial = without;
        }
    }
    return rows > 0;
}

/* Some hundredth meets any constant error to three or four digits. So a number that was solved for
 * counts only if most of the group's rows are held to five, and no earlier equation is left wrong,
 * whose error it could be making up for. */
static bool could_be_any_number(mas_cause_search *work, const mas_trial *trial,
                                const mas_group *group)
{
    const double five_digits = 1e-4;
    const mas_auditor *audit = work->audit;
    bool solved = false;
    for (size_t i = work->adopted.cause_count; i < trial->hypothesis.cause_count; i++) {
        const mas_offer *offer = mas_offer_of(trial->hypothesis.causes[i]);
        solved = solved || (offer != NULL && mas_is_solved_for(offer->choice));
    }
    if (!solved || group == NULL) {
        return solved;
    }
    const mas_trial whole = whole_lead(work);
    for (const mas_group *other = work->groups; other != NULL; other = other->next) {
        if (other->open && other->check < group->check && !mas_trial_fits(work, &whole, other)) {
            return true;
        }
    }
    size_t fine = 0;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        const mas_row *row = failure->row;
        fine +=
            audit->rounding[row - audit->table->rows] + mas_first_wanted(audit, failure).error <=
            five_digits * fabs(row->value);
    }
    return 2 * fine <= group->count;
}

static void try_for(mas_cause_search *work, mas_trial trial, const mas_group *group)
{
    const double one_cause = 2.5; /* which every trial pays for */
    mas_narrow(work, &trial, group);
    trial.freedom =
        fmax(0.0, mas_cost_of(&trial.hypothesis, work->adopted.cause_count) - one_cause);
    if (!could_be_any_number(work, &trial, group)) {
        mas_consider(work, &trial, false);
    }
}

bool mas_follow_lead(mas_cause_search *work)
{
    mas_trial whole = whole_lead(work);
    if (whole.added == 0) {
        return false;
    }
    whole.leaves_nothing =
        rows_explained(work, &whole) == work->open && mas_count_broken(work->audit, &whole, 0) == 0;
    for (int few = 0; few <= 1; few++) {
        for (const mas_group *group = work->groups; group != NULL && work->gain == 0;
             group = group->next) {
            if (group->open && (group->count < MAS_FEW_ROWS) == few &&
                mas_trial_fits(work, &whole, group)) {
                try_for(work, whole, group);
            }
        }
    }
    /* Groups too small to bear a choice out alone may do so together. */
    if (work->gain == 0) {
        try_for(work, whole, NULL);
    }
    return work->gain > 0;
}

/* A slip can mimic a choice in one group: two areas that share `r0` look like halved recruits. So a
 * lead with a choice comes before a single cause that explains less. */
bool mas_prefer_lead(mas_cause_search *work)
{
    mas_trial whole = whole_lead(work);
    if (whole.added == 0 || (work->gain > 0 && !has_a_choice(work)) ||
        rows_explained(work, &whole) <= work->gain) {
        return false;
    }
    mas_cause_search before = *work;
    work->gain = 0;
    if (mas_follow_lead(work)) {
        return true;
    }
    *work = before;
    return false;
}

bool mas_lead_shows_case_exact(mas_cause_search *work)
{
    mas_auditor *audit = work->audit;
    double *case_error = audit->case_error;
    mas_trial whole = whole_lead(work);
    audit->case_error = NULL;
    bool is_exact = has_a_choice(work) && rows_explained(work, &whole) == work->open &&
                    mas_count_broken(audit, &whole, 0) == 0;
    audit->case_error = case_error;
    mas_suppose(audit, &work->adopted);
    return is_exact;
}
