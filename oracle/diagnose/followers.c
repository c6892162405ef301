/* Failures that merely follow from a misprint. */
#include "diagnose/search.h"

/* A row that is right, given the right value in place of a misprint, passes. */
static void acquit(mas_search *work, const mas_failure *failure)
{
    if (work->adopted.cause_count + work->adopted.view_count == 0) {
        mas_judge_row(work->audit, failure->row);
    }
}

/* A few wrong values of a recursive term also spoil the values that come next. */
static bool drop_followers(mas_search *work, const mas_trial *trial, mas_group *group)
{
    size_t count = group->count;
    for (mas_failure **link = &group->first; *link != NULL;) {
        bool follows = mas_row_passes(work->audit, trial, (*link)->row);
        group->count -= follows;
        if (follows) {
            acquit(work, *link);
        }
        *link = follows ? (*link)->next : *link;
        link = follows ? link : &(*link)->next;
    }
    group->open = group->count > 0;
    return group->count < count;
}

/* A value that is wrong only in print was not what the program went on with. Rows that pass with
 * the right value in its place merely follow from it. */
void mas_look_past_misprints(mas_search *work, mas_term term)
{
    const size_t few = 12;
    mas_auditor *audit = work->audit;
    mas_trial trial = {.hypothesis = work->adopted};
    bool helps = audit->terms[term].distrusted;
    audit->terms[term].distrusted = true;
    mas_suppose(audit, &trial.hypothesis);
    for (mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->open && mas_group_passes(audit, &trial, group)) {
            group->open = false;
            helps = true;
            for (const mas_failure *failure = group->first; failure != NULL;
                 failure = failure->next) {
                acquit(work, failure);
            }
        } else if (group->open && group->count <= few && term == MAS_TERM_NUMBERS &&
                   group->check == MAS_CHECK_SURVIVAL) {
            helps = drop_followers(work, &trial, group) || helps;
        }
    }
    audit->terms[term].distrusted = helps;
}
