/* The models of an ensemble, as the table of models and the candidate's own rows describe them. */
#ifndef MASORACLE_AUDIT_ENSEMBLE_H
#define MASORACLE_AUDIT_ENSEMBLE_H

#include "audit/statistics/statistics.h"

typedef struct {
    const char *name;
    mas_fact fact; /* that the weights follow from; MAS_FACTS if there is none */
    const char *formula;
} mas_weighting_method;

/* The weights that the candidate should have. */
typedef struct {
    const mas_weighting_method *method; /* NULL if none can be checked */
    const char *needs;                  /* and then why */
    mas_figure *wanted;                 /* by model */
    double best, total;                 /* the least criterion, and the sum before it is made 1 */
    bool fits;                          /* every own weight agrees */
} mas_weighing;

/* Nothing here depends on what is supposed of the population, so it is computed once. */
typedef struct mas_ensemble_work {
    size_t count;
    const char **names;
    size_t *of_item;                          /* by label: 1 + the model that it names, or 0 */
    const mas_row **facts[MAS_FACT_WAIC + 1]; /* the candidate's, by model; each may be NULL */
    const mas_row **weights;
    size_t weight_count;
    bool has_priors;
    mas_weighing weighings[2]; /* as it is, and mended; `wanted` is NULL until it is needed */
    double *sorted;            /* the estimates; NULL until they are needed */
    bool other_trim_sought, fits_other_trim;
} mas_ensemble_work;

/* A row as it was printed, whatever units are being tried. */
static inline mas_figure mas_as_printed(const mas_auditor *audit, const mas_row *row)
{
    return (mas_figure){.value = row->value, .error = audit->rounding[row - audit->table->rows]};
}

/* criteria.c */

/* NULL if memory ran out. */
mas_ensemble_work *mas_ensemble_of(mas_auditor *audit);

/* Finds the model that a row's item names. Otherwise returns false, with what the row lacks. */
bool mas_claimed_model(mas_auditor *audit, const mas_claim *claim, size_t *model, mas_figure *lack);

/* What the table of models gives; else NaN. */
double mas_given_fact(const mas_auditor *audit, mas_fact fact, size_t model);

/* The candidate's own row, or `right` where there is none or the row is only its rounding. */
mas_figure mas_own_or_right(const mas_auditor *audit, const mas_row *row, mas_figure right,
                            bool mended);

/* A model's fact, chosen in that way. */
mas_figure mas_model_fact(mas_auditor *audit, mas_fact fact, size_t model, bool mended);

/* model_weights.c */

/* A model's weight, likewise. */
mas_figure mas_model_weight(mas_auditor *audit, size_t model, bool mended);

#endif
