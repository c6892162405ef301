/* Drawing the parts of a random case. */
#ifndef MASORACLE_DRAW_H
#define MASORACLE_DRAW_H

#include <cjson/cJSON.h>

#include "masoracle/random_case.h"
#include "masref/random.h"
#include "suite/declaration/rules.h"

enum {
    MAS_DRAWN_AREAS = 4,
    MAS_DRAWN_SEASONS = 3
};

typedef struct {
    gsl_rng *generator;
    unsigned features;
    size_t length[MAS_AXES];
    int first_age, first_year;
    double seasons[MAS_DRAWN_SEASONS];
    mas_conventions text;            /* the R program whose input must hold the case; or 0 */
    const mas_declaration *declared; /* that the case must fit; or NULL */
    cJSON *document;
} mas_draw;

double mas_draw_between(const mas_draw *draw, double low, double high);
size_t mas_draw_below(const mas_draw *draw, size_t count);
bool mas_draw_chance(const mas_draw *draw, double probability);

/* True by chance, if the feature is allowed. */
bool mas_draw_feature(const mas_draw *draw, mas_feature feature, double probability);

/* The declaration's rule for a key, or a path like "initial.numbers", in a block of the document.
 * Without a declaration there is none: everything is taken, and nothing is needed. */
const mas_rule *mas_draw_rule(const mas_draw *draw, const cJSON *block, const char *path);
bool mas_draw_takes(const mas_draw *draw, const cJSON *block, const char *path);
bool mas_draw_needs(const mas_draw *draw, const cJSON *block, const char *path);
bool mas_draw_may(const mas_draw *draw, const cJSON *block, const char *path, const char *value);
/* Along an axis, and over any values. */
bool mas_draw_may_vary(const mas_draw *draw, const cJSON *block, const char *path, mas_axis axis);

/* Whether to give a field: as was `drawn`, unless it is not taken or is needed. */
bool mas_draw_if(const mas_draw *draw, const cJSON *block, const char *path, bool drawn);

/* The set of those `models` that a block may have. */
unsigned mas_draw_models(const mas_draw *draw, const cJSON *parent, const char *key,
                         const char *const *models, size_t count);

/* What was `drawn` if it is in the set, or else one that is. */
size_t mas_draw_among(const mas_draw *draw, unsigned possible, size_t drawn);

/* A count or a label: what was `drawn` if it is declared, or else one from `low` to `high` that is.
 */
double mas_draw_within(const mas_draw *draw, const char *path, double drawn, double low,
                       double high);

/* Drops the fields and axes that are not taken, but for one path, and adds the defaults that are
 * needed. */
void mas_draw_trim(const mas_draw *draw, const char *spared);

const char *mas_draw_area_name(size_t area);

/* Adds a block, with a "model" unless that is NULL. */
cJSON *mas_add_block(cJSON *parent, const char *key, const char *model);

/* Adds a parameter over all of the axes `always` and some of `sometimes`, in a random order. */
void mas_draw_parameter(const mas_draw *draw, cJSON *block, const char *key, double low,
                        double high, unsigned always, unsigned sometimes);

/* Adds a matrix whose rows sum to 1 over the entries that are `open`, [from][to]. */
void mas_draw_matrix(const mas_draw *draw, cJSON *block, const char *key, const bool *open,
                     unsigned sometimes);

/* Adds an array by season. */
void mas_add_by_season(const mas_draw *draw, cJSON *block, const char *key, const double *values);

/* Adds a time within one season, or one in each season. */
void mas_draw_time(const mas_draw *draw, cJSON *block, const char *key, unsigned sometimes,
                   bool each_season);

void mas_draw_ogive(const mas_draw *draw, cJSON *parent, const char *key, unsigned sometimes);
void mas_draw_population(const mas_draw *draw, cJSON *population);

/* Adds an item to a block, or deletes it if it cannot. */
void mas_attach(cJSON *block, const char *key, cJSON *item);

/* Adds an `equilibrium` that is iterated. */
void mas_add_iteration(cJSON *document);

/* Adds a `plus_group` whose mean length starts at an age, and returns it. */
cJSON *mas_draw_plus_ages(const mas_draw *draw, cJSON *document, size_t first);

/* Adds an entry named like "fleet2" to a list. */
cJSON *mas_add_named(cJSON *list, const char *prefix, size_t position);

/* Changes a drawn case to use the features beyond MAS_ALL_FEATURES. */
void mas_draw_choices(const mas_draw *draw, cJSON *document);

/* An array keeps only its first values along an axis. Anything else is left as it is. */
void mas_drop_axis(cJSON *block, const char *key, mas_axis axis);

/* Shares of 1 over the `open` areas, in a list. */
cJSON *mas_draw_row(const mas_draw *draw, const bool *open);

/* All of a case for the R programs' input but its dimensions. */
void mas_draw_text_case(const mas_draw *draw, cJSON *document);

#endif
