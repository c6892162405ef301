/* Makes a case say what a candidate did, from the edits of its findings (docs/audit.md). */
#ifndef MASORACLE_ADOPT_H
#define MASORACLE_ADOPT_H

#include "masoracle/audit.h"

#ifdef __cplusplus
extern "C" {
#endif

/* One finding's edit, as it was applied. */
typedef struct mas_adopted_edit {
    const char *cause, *message, *case_edit, *edit_words; /* as in the finding */
    struct mas_adopted_edit *next;
} mas_adopted_edit;

/* Start with `mas_adoption adoption = {0};`, and free it whatever the status. */
typedef struct {
    mas_adopted_edit *edits; /* in order; NULL if there was none */
    mas_case *model;         /* with the edits; NULL if there was none */
    mas_verdict verdict;     /* of the candidate against that case */
    mas_pool pool;
} mas_adoption;

/* Applies the edits of a verdict from mas_audit with the same candidate and options, and audits
 * again, until no finding has a new edit. An edit after which the case would not load is left out.
 */
mas_status mas_adopt(const mas_table *candidate, mas_audit_options options,
                     const mas_verdict *verdict, mas_adoption *adoption, mas_messages *messages);

void mas_adoption_free(mas_adoption *adoption);

#ifdef __cplusplus
}
#endif

#endif
