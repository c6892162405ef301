/* Causes that act together hide each other: none puts a group right alone. But their effects on the
 * logs of the wanted values nearly add up. So each is tried once, the set whose effects best make
 * up a group's errors is found by arithmetic, and all is measured again from there.
 *
 * That only gives a lead. Whether any of it is a finding is decided as for every other trial. */
#ifndef MASORACLE_COMBINATION_H
#define MASORACLE_COMBINATION_H

#include "diagnose/search.h"

enum {
    MOST_GROUPS = 24,
    SAMPLE = 32,
    MOST_CANDIDATES = 256,
    MOST_IN_MOVE = 16,
    MOST_SOLVED = 3
};

/* Some failures of one group. Their errors are in units of what they are allowed. */
typedef struct {
    const mas_group *group;
    const mas_row *rows[SAMPLE];
    double allowed[SAMPLE];
    size_t count;
} sample;

typedef double errors[SAMPLE];

/* A cause that may be put in or taken out, or a choice whose number is to be solved for. */
typedef struct {
    const mas_cause *cause;
    bool solved_for;
    double number;          /* at which `effect` was measured */
    errors *effect, *slope; /* by group: on the errors; and for each unit of mas_on_scale */
    double cost;
    bool measured, idle;
    bool conflicts[MOST_CANDIDATES];
} candidate;

typedef struct {
    mas_cause_search *work;
    mas_pool pool;
    sample samples[MOST_GROUPS];
    errors present[MOST_GROUPS]; /* under `lead` */
    candidate *candidates;
    size_t sample_count, count, trials_left;
    mas_hypothesis lead;
    bool has_paid, has_fitted; /* a group that is not small came much nearer; is right */
    bool solves;               /* for numbers */
    bool singly;               /* in one group at a time */
} climb;

/* Candidates to switch, and the numbers of those that are solved for. */
typedef struct {
    size_t members[MOST_IN_MOVE];
    double numbers[MOST_IN_MOVE];
    size_t count;
    double score;
} move;

/* A number that cannot be 0 is a factor, and acts through its log. */
static inline double mas_on_scale(const mas_choice *choice, double number)
{
    return choice->low > 0.0 ? log(number) : number;
}

/* samples.c */
double mas_sample_error(mas_auditor *audit, const sample *rows, size_t position);
bool mas_all_pass(const errors of, size_t count);
bool mas_is_fitted(const climb *search, size_t group);
bool mas_spend_trial(climb *search, const mas_hypothesis *hypothesis);
void mas_measure_candidates(climb *search);

/* The digits by which a typical row is off. */
double mas_digits_off(const errors of, size_t count);

/* In powers of ten, like the costs of causes. Neighbouring rows tell much the same, so only a few
 * count. */
double mas_misfit(const errors of, size_t count);

/* The worst row of each stretch of the group, so that the sample passes only if the group does. */
void mas_take_sample(mas_auditor *audit, sample *rows, errors present);

/* moves.c */

/* The first step towards the best move, and that move. With `sparing`, no candidate is switched
 * that would alone spoil a group that is right. */
void mas_plan_move(const climb *search, size_t group, bool sparing, move moves[2]);

#endif
