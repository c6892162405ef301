/* What the parts of the search for explanations share. */
#ifndef MASORACLE_SEARCH_H
#define MASORACLE_SEARCH_H

#include "diagnose/diagnose.h"

typedef struct {
    mas_auditor *audit;
    mas_group *groups;
    mas_hypothesis adopted;
    const mas_explanation *last_view; /* of those adopted, or NULL */
    bool took_constant;               /* in the last round */
    mas_trial best;
    size_t gain, broken; /* of the best trial; `broken` is SIZE_MAX until it is counted */
    size_t open;         /* failures in open groups */
} mas_cause_search;

/* trials.c */

/* Whether the open failures are large or many enough to show that any trial is right. */
bool mas_can_bear_out(const mas_cause_search *work);

/* Keeps the trial if it is the best so far. With `harmless`, it may spoil no passing row. */
void mas_consider(mas_cause_search *work, const mas_trial *trial, bool harmless);
void mas_try_catalogue(mas_cause_search *work);
void mas_try_pairs(mas_cause_search *work);
void mas_try_constants(mas_cause_search *work, const mas_group *group);

/* relabel.c */
void mas_try_views(mas_cause_search *work);
mas_explanation mas_explain_view(mas_auditor *audit, const mas_view *view);

/* followers.c: closes the groups that fail only through wrong own values of a term. */
void mas_look_past_misprints(mas_cause_search *work, mas_term term);

#endif
