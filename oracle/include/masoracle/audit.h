/* Holds a result against the model's equations, one step at a time (docs/audit.md). */
#ifndef MASORACLE_AUDIT_H
#define MASORACLE_AUDIT_H

#include "masoracle/verdict.h"
#include "masref/case.h"
#include "masref/ensemble.h"
#include "masref/observations.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    mas_tolerance tolerance;
    const mas_case *model;          /* NULL to check what the result alone allows */
    mas_observations *observations; /* the case's; may be NULL */
    double f_step;                  /* of the candidate's grid of F; 0 to tell from its values */
    const char *candidate_name;     /* for reports; may be NULL */

    /* For a result of model averaging; either may be NULL. A method that is NULL, or a cut-off or
     * a trim that is NaN, is not stated. */
    const mas_ensemble *models;
    const mas_ensemble_options *weighting;

    const struct mas_dialect *dialect; /* from the reader of its files; may be NULL */
    bool thorough; /* search longer for modelling choices that hide each other */
} mas_audit_options;

/* Fills an empty verdict, which the caller frees whatever the status. A failed check is MAS_OK; a
 * result of which nothing can be checked is MAS_BAD_INPUT. */
mas_status mas_audit(const mas_table *candidate, mas_audit_options options, mas_verdict *verdict,
                     mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
