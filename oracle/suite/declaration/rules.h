/* A declaration is a rule for each row of the field table, in that table's tree. */
#ifndef MASORACLE_RULES_H
#define MASORACLE_RULES_H

#include <cjson/cJSON.h>

#include "masoracle/declaration.h"
#include "masref/fields.h"

/* Rules lie in one array, each followed by those within it. */
typedef struct mas_rule {
    const mas_field *field;
    const char *path; /* like "fleets.f"; those within a population do without "populations." */
    struct mas_rule *parent, *end;
    bool taken;         /* a case may give the field */
    bool needed;        /* a case must give it */
    const char *values; /* of a model, a choice, a flag or a text, between commas; NULL for any */
    double low, high;   /* of a number, or of the length of a list */
    unsigned axes;
    mas_axis order[MAS_AXES]; /* of the axes, which counts if `exact` */
    size_t axis_count;
    bool exact;
} mas_rule;

/* One thing that a word says the program can do: a field, or one of its axes or values. */
typedef struct {
    const char *words; /* like "fleets.f[area]" */
    const char *path, *value;
    mas_axis axis; /* MAS_AXES for none */
    bool several;  /* entries of a list */
} mas_claim;

struct mas_declaration {
    mas_rule *root;
    const char *source, *words;
    const char *commands; /* between commas; NULL for any */
    bool options;         /* of those commands */
    mas_claim *claims;
    size_t claim_count;
    mas_pool pool;
};

/* The rules by which a case may have only what it must have. NULL if the pool fails. */
mas_rule *mas_rules_create(mas_pool *pool);

/* Whether a list between commas has the word. NULL has every word. */
bool mas_listed(const char *list, const char *word);

/* The axes without which a field has no use, like the age of `at_age`. */
unsigned mas_own_axes(const mas_field *field);

/* The rule of a block's `model`; NULL if it has none. */
const mas_rule *mas_model_rule(const mas_rule *block);

/* Of the rules in a block that share a key, whether this is the one for the block's `object`. */
bool mas_rule_applies(const mas_rule *rule, const cJSON *object);

/* The rule for a key, or for a path like "initial.numbers", within `object`. That may be NULL. */
const mas_rule *mas_rule_at(const mas_rule *block, const cJSON *object, const char *path);

/* Whether a case may give the field, and the blocks around it. */
bool mas_rule_taken(const mas_rule *rule);

/* Whether a case must give the field: it is marked, or its default is not among its values. */
bool mas_rule_needed(const mas_rule *rule);

/* Whether a case of these dimensions has any use for the field. */
bool mas_rule_has_use(const mas_rule *rule, size_t areas, size_t sexes);

/* Whether a block that is left out has its fields' defaults, as `initial` has, and `growth` not. */
bool mas_rule_has_defaults(const mas_rule *block);

/* A text, or "true" or "false"; else "". */
const char *mas_word_of(const cJSON *item);

/* Applies one word, like "fleets.f[year,area]". It may change the word, and keeps pointers to it.
 */
mas_status mas_apply_word(mas_declaration *declaration, char *word, mas_messages *messages);

/* Note the claims of a word that has been applied. `values` lie between commas, or are NULL. */
void mas_claim_rule(mas_declaration *declaration, const mas_rule *rule, bool by_axes,
                    const char *values);
void mas_claim_values(mas_declaration *declaration, const char *path, const char *values);

#endif
