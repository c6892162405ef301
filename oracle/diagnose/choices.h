/* Causes that amount to other settings in the case. Each is a list of changes to the case's
 * document: the case that is tried is loaded from it, and the finding prints the same changes. */
#ifndef MASORACLE_CHOICES_H
#define MASORACLE_CHOICES_H

#include "audit/auditor.h"
#include "verdict/case_edit.h"

/* The blocks that a choice is made in. A program has one rule for all populations, but each gear,
 * curve at age and term of the objective may have its own. */
typedef enum {
    MAS_IN_CASE,
    MAS_IN_POPULATIONS,
    MAS_IN_GEARS,
    MAS_IN_OGIVES,
    MAS_IN_TERMS
} mas_choice_scope;

typedef struct mas_offers mas_offers;

typedef struct {
    const char *name;
    mas_check check;   /* as in mas_cause */
    const char *words; /* likewise; causes with the same words are one finding */
    mas_choice_scope scope;

    /* Most choices set one field of the block to `value`, or to a number that is solved for, or
     * with NULL remove it. `absent` is what holds without the field. */
    const char *key, *value, *absent;
    bool (*applies)(const mas_offers *offers); /* NULL for always */
    void (*offer)(mas_offers *offers);         /* for the others, in place of those */
    int variant;                               /* for `offer` to read */

    /* If these differ, the edit has a number between them that is solved for. `nearest`, if not
     * NULL, gives the nearest that a person would choose. */
    double low, high;
    double (*nearest)(double number);

    /* A field of the block that the edit goes against. If the case states it, the candidate did not
     * follow its own input, so the edit is only put in words. */
    const char *overrides;

    bool is_slip;        /* no defensible convention, so its finding gives no edit */
    bool needs_recruits; /* the initial state alone cannot tell it from others */
} mas_choice;

/* Each list ends with a NULL name, and this one with NULL. */
extern const mas_choice mas_case_choices[], mas_ogive_choices[], mas_recruitment_choices[],
    mas_statistic_choices[];
extern const mas_choice *const mas_choice_lists[];

/* A choice as it is made in one block, or in all populations. */
typedef struct mas_offer {
    mas_cause cause;
    const mas_choice *choice;
    double number;      /* that was solved for */
    const char *stated; /* the pointer of a field that it overrides, or NULL */
    struct mas_offer *next;
} mas_offer;

/* NULL for a cause that is no choice. */
static inline const mas_offer *mas_offer_of(const mas_cause *cause)
{
    return cause != NULL && cause->edit != NULL ? (const mas_offer *)cause : NULL;
}

static inline bool mas_is_solved_for(const mas_choice *choice)
{
    return choice->low < choice->high;
}

struct mas_offers {
    mas_auditor *audit;
    const mas_case *model;
    cJSON *document;
    unsigned failing; /* a bit for each check with a failure */
    mas_offer *first; /* those of one choice follow each other */

    /* What is being offered: the block, and what it is of. The others are NULL. */
    const mas_choice *choice;
    double number; /* `offer` may move it to the nearest that makes sense */
    const char *block;
    const mas_population *population;
    const mas_gear *gear;
    const mas_ogive *ogive;
    const mas_component *component;
    const mas_deviation_term *term;

    mas_change *changes, *last_change;
    const char *stated;
    bool refused;
};

/* Lists what can be tried for the audit's failures. Without a case that is nothing. */
void mas_offers_open(mas_offers *offers, mas_auditor *audit);
void mas_offers_free(mas_offers *offers);

/* The nearest number that a choice which is solved for can have. */
double mas_number_near(const mas_choice *choice, double number);

/* Such a choice at one number. NULL if it changes nothing. */
const mas_offer *mas_offer_at(mas_offers *offers, const mas_choice *choice, double number);

/* For `offer` and `applies`. A key is a path within the block, like "initial/keeps_r0". */
const cJSON *mas_field_item(const mas_offers *offers, const char *key);

/* Whether a link, a prior, a penalty or `estimate` names such a field. */
bool mas_is_named_elsewhere(const mas_offers *offers, const char *key);

/* The value is JSON, or NULL to remove the field. Neither does anything if that is so already. */
void mas_set_field(mas_offers *offers, const char *key, const char *value);
void mas_set_number(mas_offers *offers, const char *key, double value);

/* Deletes the item. */
void mas_set_item(mas_offers *offers, const char *key, cJSON *item);

/* Sets a field to values in the shape of another's. */
void mas_set_like(mas_offers *offers, const char *key, const char *like, const double *values);

/* What the case means without the field, for a change inside it to build on. */
void mas_spell_out(mas_offers *offers, const char *key, const char *value);

/* The nearest number with so many decimals. */
double mas_to_decimals(double value, int decimals);

#endif
