/* From failed rows to findings: which follow from others, and what explains the rest. */
#ifndef MASORACLE_DIAGNOSE_H
#define MASORACLE_DIAGNOSE_H

#include "audit/auditor.h"
#include "diagnose/choices.h"

/* Adds the findings to the audit's verdict, after mas_judge_rows. Rows that failed only through a
 * misprint of another pass. */
void mas_diagnose(mas_auditor *audit);

/* The catalogue, after the choices. Each list ends with a NULL name; of causes that explain as
 * much, the first is named. */
extern const mas_cause mas_equation_causes[], mas_misprint_causes[];

/* The relative noise of arithmetic. */
#define MAS_LAST_BITS 1e-13

/* A row that failed. */
typedef struct mas_failure {
    const mas_row *row;
    struct mas_failure *next; /* in its group, in order of time */
    double want;              /* with the other findings allowed for; see mas_measure_groups */
} mas_failure;

/* What the row should be by the right equation. */
static inline mas_figure mas_first_wanted(const mas_auditor *audit, const mas_failure *failure)
{
    const mas_judgement *judged = &audit->judged[failure->row - audit->table->rows];
    return (mas_figure){.value = judged->want, .error = judged->error};
}

/* What accounts for some groups. */
typedef struct {
    const char *cause, *words; /* both NULL if nothing does */
    mas_check check;           /* MAS_CHECKS for that of its first group */
    const mas_cause *known;    /* the catalogue's entry, or NULL */
    size_t view;               /* 1 + the position of the adopted view, or 0 */
} mas_explanation;

/* Failures of one quantity at one grain by one equation. The first year stands apart, since
 * programs often have other code for it. */
typedef struct mas_group {
    mas_label quantity, item, population, area; /* the last two are blank until it is split */
    unsigned named;
    mas_check check;
    const char *formula;
    bool first_year;
    mas_failure *first, *last;
    size_t count;
    unsigned assumed; /* by any of its rows */
    bool open;        /* it neither has an explanation nor follows from a misprint */
    const mas_explanation *explanation;
    bool with_causes;               /* it is measured with the other findings' causes in place */
    bool settled;                   /* what it accounts for has been looked for */
    const struct mas_group *leader; /* that was shown to account for it, or NULL */
    struct mas_group *next;
} mas_group;

/* Whether an error anywhere before can have reached it. */
static inline bool mas_is_indirect(const mas_group *group)
{
    return group->assumed & (MAS_ASSUMES_NUMBERS | MAS_ASSUMES_REFERENCE);
}

/* A constant says how far values are off, but not why. */
static inline bool mas_lacks_a_reason(const mas_group *group)
{
    return group->explanation != NULL && group->explanation->known == NULL &&
           group->explanation->view == 0;
}

/* A hypothesis, and a constant by which wanted values are then changed. */
typedef struct {
    mas_hypothesis hypothesis;
    mas_figure factor, offset; /* 0 for none */
    mas_label multiplied;      /* the quantity that shows the factor */
    size_t added;              /* how many of its last causes are new */
    double freedom;            /* the further evidence that so many need, as a power of ten */
    bool leaves_nothing;       /* it is part of a lead under which no row is wrong */
} mas_trial;

/* hypotheses.c */

/* Drops every cause of the same finding. */
void mas_drop_cause(mas_hypothesis *hypothesis, const mas_cause *cause);

/* Whether an earlier cause is of the same finding. */
bool mas_repeats_a_cause(const mas_hypothesis *hypothesis, size_t position);

/* Whether two causes set one field or replace one equation. */
bool mas_causes_conflict(const mas_cause *one, const mas_cause *other);

/* Takes a cause out, or else puts it in place of those that it conflicts with. False if one of the
 * first `fixed` is in its way, or there is no room. */
bool mas_switch_cause(mas_hypothesis *hypothesis, size_t fixed, const mas_cause *cause);

/* Adds an offer's choice in all its gears or terms, unless it is solved for, and goes on to the
 * next choice. Returns how many causes that is. */
size_t mas_add_choice(mas_hypothesis *hypothesis, const mas_offer **offer);

/* Among how many sets the causes from `first` on were picked, as a power of ten. */
double mas_cost_of(const mas_hypothesis *hypothesis, size_t first);

/* groups.c */
mas_group *mas_group_failures(mas_auditor *audit);

/* Splits the open groups by population and area. False if none has several. */
bool mas_split_groups(mas_auditor *audit, mas_group **groups);

/* Which of two groups says more about a fault that both show. */
bool mas_tells_more(const mas_auditor *audit, const mas_group *one, const mas_group *other);

/* The next five are for the trial that is now supposed. */
bool mas_row_passes(mas_auditor *audit, const mas_trial *trial, const mas_row *row);
bool mas_group_passes(mas_auditor *audit, const mas_trial *trial, const mas_group *group);

/* How unlikely it is that the group passes by chance, as a power of ten. It is 0 if most of its
 * rows are now allowed so much that they could not have failed. */
double mas_group_evidence(mas_auditor *audit, const mas_trial *trial, const mas_group *group);

/* Whether it also keeps the rows like the group's that passed: those of the same equation, and of
 * populations, areas and fleets that the group has. */
bool mas_group_explained(mas_auditor *audit, const mas_trial *trial, const mas_group *group);

/* How many of a sample of the rows that passed would now fail. It stops counting past `most`. */
size_t mas_count_broken(mas_auditor *audit, const mas_trial *trial, size_t most);

/* followers.c: if recruits and the first age's numbers disagree, and the program went on with the
 * numbers, holds the recruits against them. */
void mas_choose_recruits(mas_auditor *audit);

/* search.c: gives groups their explanations, or closes them as following from a misprint. Returns
 * all that was adopted. */
mas_hypothesis mas_explain_groups(mas_offers *offers, mas_group **groups);

/* measure.c */

/* Sets each failure's wanted value so that it shows its own finding's error, and no other's. */
void mas_measure_groups(mas_auditor *audit, mas_group *groups, const mas_hypothesis *adopted);

/* What a group was measured under. */
mas_hypothesis mas_hypothesis_of(const mas_group *group, const mas_hypothesis *adopted);

/* In the candidate's units, with the equilibria solved again if need be. */
mas_figure mas_supposed_value(mas_auditor *audit, const mas_row *row);

/* |got - want| over the larger of the two: from 0 to 2, and 2 if either is not finite. */
double mas_distance(double want, double got);

/* implied_movement.c: from how far numbers at age are off. Its arrays are NULL if it cannot be had.
 */
mas_deviation mas_implied_movement(mas_auditor *audit, const mas_deviation *numbers,
                                   mas_pool *pool);

/* consequences.c: gives every open group an explanation, which is another's if that is shown to
 * account for it. */
void mas_gather_groups(mas_auditor *audit, mas_group *groups, const mas_hypothesis *adopted);

/* worked_value.c: the place, equation and inputs of a finding, from a group's most telling row.
 * Returns further words about it, or "". */
const char *mas_work_value(mas_auditor *audit, const mas_group *group,
                           const mas_hypothesis *adopted, mas_finding *finding);

/* edits.c: if a finding's cause is a choice. `edited` has the earlier findings' edits, and gets
 * this one. */
void mas_give_edit(const mas_offers *offers, cJSON *edited, const mas_group *groups,
                   const mas_hypothesis *adopted, const mas_cause *cause, mas_finding *finding);

/* pattern.c: where some groups' failures are and how large, in words. */
const char *mas_describe_pattern(mas_auditor *audit, const mas_group *groups,
                                 const mas_group *first);

#endif
