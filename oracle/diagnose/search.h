/* What the parts of the search for explanations share. */
#ifndef MASORACLE_SEARCH_H
#define MASORACLE_SEARCH_H

#include "diagnose/diagnose.h"

/* A group of fewer is met by many a wrong set of causes. */
enum {
    MAS_FEW_ROWS = 4
};

typedef struct {
    mas_auditor *audit;
    mas_offers *offers;
    mas_group *groups;
    mas_hypothesis adopted;
    const mas_explanation *last_view; /* of those adopted, or NULL */
    bool took_constant;               /* in the last round */
    mas_trial best;
    size_t gain, broken; /* of the best trial; `broken` is SIZE_MAX until it is counted */
    size_t open;         /* failures in open groups */
    mas_hypothesis lead; /* causes that seem to act together; see combination/ */
    bool had_lead, has_lead, follows_lead; /* ever; for what is now adopted; in the last round */
} mas_cause_search;

/* trials.c */

/* Whether the open failures are large or many enough to show that any trial is right. */
bool mas_can_bear_out(const mas_cause_search *work);

/* Keeps the trial if it is the best so far. With `harmless`, it may spoil no passing row. */
void mas_consider(mas_cause_search *work, const mas_trial *trial, bool harmless);
bool mas_trial_fits(mas_cause_search *work, const mas_trial *trial, const mas_group *group);
void mas_try_known_faults(mas_cause_search *work);
void mas_try_catalogue(mas_cause_search *work);
void mas_try_pairs(mas_cause_search *work);
void mas_try_constants(mas_cause_search *work, const mas_group *group);

/* combination/climb.c: what was adopted, and the further causes that bring the open groups nearest.
 */
mas_hypothesis mas_find_lead(mas_cause_search *work);

/* leads.c */

/* Drops the new causes that a group does not need, or with NULL, that no open group or passing row
 * needs. False if the trial explains none. */
bool mas_narrow(mas_cause_search *work, mas_trial *trial, const mas_group *group);

/* Each returns whether a part of the lead is now the best trial. The first is for when there is
 * none yet. */
bool mas_follow_lead(mas_cause_search *work);
bool mas_prefer_lead(mas_cause_search *work);

/* Whether every row passes under the lead, with no allowance for a rounded case. */
bool mas_lead_shows_case_exact(mas_cause_search *work);

/* relabel.c */
void mas_try_views(mas_cause_search *work);
mas_explanation mas_explain_view(mas_auditor *audit, const mas_view *view);

/* followers.c: closes the groups that fail only through wrong own values of a term. */
void mas_look_past_misprints(mas_cause_search *work, mas_term term);

#endif
