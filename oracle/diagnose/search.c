/* The search for explanations. Each round adopts the one that puts most failures right, and only
 * whole groups count. Later rounds build on it, so independent faults are found in turn. */
#include "diagnose/search.h"

#include <string.h>

#include "audit/program.h"

static mas_explanation explain_cause(const mas_cause *cause)
{
    return (mas_explanation){cause->name, cause->words, cause->check, .known = cause};
}

static mas_explanation explain_best(const mas_cause_search *work)
{
    const mas_trial *best = &work->best;
    mas_verdict *verdict = work->audit->verdict;
    if (best->factor.value != 0.0) {
        return (mas_explanation){"constant_factor",
                                 mas_verdict_format(verdict,
                                                    "the right ones are multiplied by %.6g",
                                                    best->factor.value),
                                 .check = MAS_CHECKS};
    }
    if (best->offset.value != 0.0) {
        return (mas_explanation){
            "constant_added",
            mas_verdict_format(verdict, "%.3g is added to the right ones", best->offset.value),
            .check = MAS_CHECKS};
    }
    if (best->hypothesis.view_count > work->adopted.view_count) {
        mas_explanation viewed =
            mas_explain_view(work->audit, &best->hypothesis.views[work->adopted.view_count]);
        viewed.view = best->hypothesis.view_count;
        return viewed;
    }
    return explain_cause(best->hypothesis.causes[best->hypothesis.cause_count - best->added]);
}

/* The same cause in other rows is the same finding. */
static const mas_explanation *kept(mas_cause_search *work, mas_explanation explanation)
{
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->explanation != NULL && group->explanation->words == explanation.words &&
            group->explanation->check == explanation.check) {
            return group->explanation;
        }
    }
    mas_explanation *copy = mas_pool_take(&work->audit->pool, 1, sizeof *copy);
    return copy == NULL ? NULL : memcpy(copy, &explanation, sizeof *copy);
}

/* Rows that need two causes are in both findings, so the second gets a copy of the group. */
static void close_group(mas_cause_search *work, mas_group *group,
                        const mas_explanation *explanation)
{
    if (group->explanation == NULL) {
        group->open = false;
        group->explanation = explanation;
        return;
    }
    mas_group *copy = mas_pool_take(&work->audit->pool, 1, sizeof *copy);
    mas_failure *failures = mas_pool_take(&work->audit->pool, group->count, sizeof *failures);
    if (copy == NULL || failures == NULL) {
        return;
    }
    *copy = *group;
    copy->explanation = explanation;
    copy->first = failures;
    group->next = copy;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        *failures =
            (mas_failure){failure->row, .next = failure->next == NULL ? NULL : failures + 1};
        failures++;
    }
}

/* A row that now has no wanted value does not count. */
static bool fails_somewhere(mas_auditor *audit, const mas_trial *trial, const mas_group *group)
{
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        if (!mas_row_passes(audit, trial, failure->row) &&
            mas_supposed_value(audit, failure->row).lacks == 0) {
            return true;
        }
    }
    return false;
}

/* A cause that was found earlier may be needed for these rows too. */
static void share_group(mas_cause_search *work, mas_group *group, const mas_trial *closing)
{
    for (size_t i = 0; i < closing->hypothesis.cause_count; i++) {
        const mas_cause *cause = closing->hypothesis.causes[i];
        mas_trial without = *closing;
        mas_drop_cause(&without.hypothesis, cause);
        if ((group->explanation == NULL || group->explanation->words != cause->words) &&
            !mas_repeats_a_cause(&closing->hypothesis, i) &&
            mas_suppose(work->audit, &without.hypothesis) &&
            fails_somewhere(work->audit, &without, group)) {
            close_group(work, group, kept(work, explain_cause(cause)));
        }
    }
}

/* Whether the new causes of a trial are of more than one finding. */
static bool adds_several(const mas_trial *trial)
{
    const mas_hypothesis *found = &trial->hypothesis;
    bool several = false;
    for (size_t i = found->cause_count - trial->added; i < found->cause_count; i++) {
        several =
            several || found->causes[i]->words != found->causes[found->cause_count - 1]->words;
    }
    return several;
}

static void adopt_best(mas_cause_search *work)
{
    size_t added = work->best.added;
    bool several = adds_several(&work->best);
    mas_auditor *audit = work->audit;
    const mas_hypothesis *found = &work->best.hypothesis;
    bool viewed = found->view_count > work->adopted.view_count;
    mas_explanation first = explain_best(work);
    bool misprint = !viewed && added == 1 &&
                    found->causes[found->cause_count - 1]->misprint != NULL &&
                    first.check == MAS_CHECKS;
    const mas_explanation *explanation = kept(work, first);
    mas_suppose(audit, found);
    for (mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->open && mas_group_explained(audit, &work->best, group) &&
            mas_group_evidence(audit, &work->best, group) > 0.0) {
            /* Misprints in different parts of the model are slips of their own. */
            first.check = group->check;
            if (!several) {
                close_group(work, group, misprint ? kept(work, first) : explanation);
            }
            for (const mas_failure *row = group->first; row != NULL && viewed; row = row->next) {
                audit->judged[row->row - audit->table->rows].state = MAS_ROW_PASSED;
            }
            if (several || found->cause_count > added) {
                share_group(work, group, &work->best);
                mas_suppose(audit, found);
            }
        }
    }
    work->last_view = viewed ? explanation : work->last_view;
    if (viewed) {
        work->adopted = *found;
        work->adopted.trusts_all = false;
    }
    for (size_t i = found->cause_count - added; i < found->cause_count; i++) {
        if (found->causes[i]->misprint == NULL) {
            work->adopted.causes[work->adopted.cause_count++] = found->causes[i];
        }
    }
}

/* Past a misprint, the causes and views that were adopted may put a group right. */
static void close_with_adopted(mas_cause_search *work)
{
    const mas_trial trial = {.hypothesis = work->adopted};
    for (mas_group *group = work->groups; group != NULL; group = group->next) {
        if (!group->open && group->explanation == NULL && group->count > 0) {
            share_group(work, group, &trial);
            group->explanation = group->explanation != NULL ? group->explanation : work->last_view;
            group->open = group->explanation == NULL;
        }
    }
}

static void count_open(mas_cause_search *work)
{
    work->gain = 0;
    work->open = 0;
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        work->open += group->open ? group->count : 0;
    }
}

static void start_round(mas_cause_search *work)
{
    bool failing[MAS_TERMS] = {false};
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        const mas_source *source = &work->audit->sources[group->quantity];
        failing[source->term] =
            failing[source->term] || (source->divisor == MAS_NO_TERM && group->count > 0);
    }
    for (mas_term term = 1; term < MAS_TERMS; term++) {
        if (failing[term] && work->audit->terms[term].own != NULL) {
            mas_look_past_misprints(work, term);
        }
    }
    close_with_adopted(work);
    count_open(work);
}

static void try_constants(mas_cause_search *work)
{
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->open) {
            mas_try_constants(work, group);
        }
    }
    work->took_constant = work->gain > 0;
}

static void find_lead(mas_cause_search *work)
{
    work->lead = mas_find_lead(work);
    work->had_lead = work->has_lead = true;
}

/* A lead is looked for at the start, and again only when nothing else is found. */
static void try_lead(mas_cause_search *work)
{
    if (!work->has_lead && (!work->had_lead || work->gain == 0)) {
        find_lead(work);
    }
    work->follows_lead = work->has_lead && mas_prefer_lead(work);
    work->lead.cause_count = work->follows_lead ? work->lead.cause_count : 0;
}

/* A constant changes nothing for the other rows, so the causes wait until no more constants are
 * found. An error that only finer values show can be a choice's, but is too small for the rest. */
static void find_best(mas_cause_search *work, bool split)
{
    bool only_choices = work->audit->hidden_by_rounding;
    mas_try_known_faults(work);
    if (work->gain > 0) {
        return;
    }
    if (work->took_constant) {
        try_constants(work);
    }
    work->follows_lead = work->follows_lead && mas_follow_lead(work);
    if (work->gain > 0) {
        return;
    }
    mas_try_catalogue(work);
    /* A reader gave a program's rows their labels and its case, so those are not in doubt. */
    if (mas_program_of(work->audit) != NULL) {
        if (!split && work->gain == 0) {
            try_constants(work);
        }
        return;
    }
    if (!split && work->gain < work->open && !only_choices) {
        mas_try_views(work);
    }
    if (!split && work->gain < work->open) {
        try_lead(work);
    }
    if (!split && work->gain == 0 && !only_choices) {
        mas_try_pairs(work);
    }
    work->has_lead = work->has_lead && (work->gain == 0 || work->follows_lead);
    if (!split && work->gain == 0 && !only_choices) {
        try_constants(work);
    }
}

/* The smaller of several choices can pass for the rounding of the case. If with them all no row
 * needs that allowance, the rows are judged again without it. */
static void question_rounded_case(mas_cause_search *work)
{
    mas_auditor *audit = work->audit;
    count_open(work);
    find_lead(work);
    if (mas_lead_shows_case_exact(work)) {
        memset(audit->case_error, 0, 2 * audit->table->count * sizeof *audit->case_error);
        audit->verdict->case_digits = 0;
        mas_judge_rows(audit);
        work->groups = mas_group_failures(audit);
    }
}

mas_hypothesis mas_explain_groups(mas_offers *offers, mas_group **groups)
{
    const int most_rounds = 40;
    mas_auditor *audit = offers->audit;
    mas_cause_search work = {audit, offers, .groups = *groups};
    bool split = false;
    if (audit->case_error != NULL) {
        question_rounded_case(&work);
    }
    for (int round = 0; round < most_rounds && mas_auditor_status(audit) == MAS_OK; round++) {
        start_round(&work);
        if (work.open == 0 || !mas_can_bear_out(&work) ||
            work.adopted.cause_count + 2 > MAS_MOST_CAUSES ||
            work.adopted.view_count == MAS_MOST_SUPPOSED) {
            break;
        }
        find_best(&work, split);
        if (work.gain > 0) {
            adopt_best(&work);
        } else if (split || audit->hidden_by_rounding || !mas_split_groups(audit, &work.groups)) {
            break;
        } else {
            split = true;
        }
    }
    *groups = work.groups;
    return work.adopted;
}
