/* From failed rows to findings: which follow from others, and what explains the rest. */
#ifndef MASORACLE_DIAGNOSE_H
#define MASORACLE_DIAGNOSE_H

#include "audit/auditor.h"

/* Adds the findings to the audit's verdict, after mas_judge_rows. Rows that failed only through a
 * misprint of another pass. */
void mas_diagnose(mas_auditor *audit);

/* The catalogue. Each list ends with a NULL name; of causes that explain as much, the first is
 * named. */
extern const mas_cause mas_equation_causes[], mas_setting_causes[], mas_misprint_causes[];

/* A row that failed. */
typedef struct mas_failure {
    const mas_row *row;
    struct mas_failure *next; /* in its group, in order of time */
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
    unsigned assumed; /* by any of its rows; MAS_ASSUMES_PLUS_LENGTH only if by all */
    bool open;        /* it neither has an explanation nor follows from a misprint */
    const mas_explanation *explanation;
    struct mas_group *next;
} mas_group;

/* A hypothesis, and a constant by which wanted values are then changed. */
typedef struct {
    mas_hypothesis hypothesis;
    mas_figure factor, offset; /* 0 for none */
} mas_trial;

/* groups.c */
mas_group *mas_group_failures(mas_auditor *audit);

/* Splits the open groups by population and area. False if none has several. */
bool mas_split_groups(mas_auditor *audit, mas_group **groups);

/* These four are for the trial that is now supposed. */
bool mas_row_passes(mas_auditor *audit, const mas_trial *trial, const mas_row *row);
bool mas_group_passes(mas_auditor *audit, const mas_trial *trial, const mas_group *group);

/* Whether it also keeps the rows like the group's that passed: those of the same equation, and of
 * populations, areas and fleets that the group has. */
bool mas_group_explained(mas_auditor *audit, const mas_trial *trial, const mas_group *group);

/* How many of a sample of the rows that passed would now fail. It stops counting past `most`. */
size_t mas_count_broken(mas_auditor *audit, const mas_trial *trial, size_t most);

/* search.c: gives groups their explanations, or closes them as following from a misprint. */
void mas_explain_groups(mas_auditor *audit, mas_group **groups);

/* pattern.c: where some groups' failures are and how large, in words. */
const char *mas_describe_pattern(mas_auditor *audit, const mas_group *groups,
                                 const mas_group *first);

#endif
