#include "masoracle/adopt.h"

#include <string.h>

#include "masref/case_io.h"
#include "verdict/case_edit.h"

/* Returns the end of the list, or NULL if the edit is in it: the findings then go round in circles.
 */
static mas_adopted_edit **place_for(mas_adoption *adoption, const char *case_edit)
{
    mas_adopted_edit **link = &adoption->edits;
    while (*link != NULL && strcmp((*link)->case_edit, case_edit) != 0) {
        link = &(*link)->next;
    }
    return *link == NULL ? link : NULL;
}

static mas_status adopt_edit(const mas_case *original, const mas_finding *finding,
                             mas_adoption *adoption, bool *changed, mas_messages *messages)
{
    mas_adopted_edit **link =
        finding->case_edit == NULL ? NULL : place_for(adoption, finding->case_edit);
    if (link == NULL) {
        return MAS_OK;
    }
    mas_messages unheard = {0};
    mas_case *model = NULL;
    cJSON *document = mas_case_document(adoption->model != NULL ? adoption->model : original);
    mas_status status = document != NULL && mas_apply_patch(document, finding->case_edit)
                            ? mas_case_from_document(document, original->source, &model, &unheard)
                            : MAS_NO_MEMORY;
    cJSON_Delete(document);
    if (status != MAS_OK) {
        return status == MAS_NO_MEMORY ? mas_out_of_memory(messages) : MAS_OK;
    }
    mas_case_free(adoption->model);
    adoption->model = model;
    *changed = true;
    mas_pool *pool = &adoption->pool;
    *link = mas_pool_take(pool, 1, sizeof **link);
    if (*link != NULL) {
        **link = (mas_adopted_edit){mas_pool_text(pool, finding->cause),
                                    mas_pool_text(pool, finding->message),
                                    mas_pool_text(pool, finding->case_edit),
                                    mas_pool_text(pool, finding->edit_words), NULL};
    }
    return pool->failed ? mas_out_of_memory(messages) : MAS_OK;
}

mas_status mas_adopt(const mas_table *candidate, mas_audit_options options,
                     const mas_verdict *verdict, mas_adoption *adoption, mas_messages *messages)
{
    const int most_rounds = 8;
    const mas_case *original = options.model;
    mas_status status = MAS_OK;
    bool changed = true;
    for (int round = 0; round < most_rounds && changed && status == MAS_OK; round++) {
        changed = false;
        for (size_t i = 0; i < verdict->finding_count && status == MAS_OK; i++) {
            status = adopt_edit(original, &verdict->findings[i], adoption, &changed, messages);
        }
        if (changed && status == MAS_OK) {
            mas_verdict_free(&adoption->verdict);
            options.model = adoption->model;
            status = mas_audit(candidate, options, &adoption->verdict, messages);
            verdict = &adoption->verdict;
        }
    }
    return status;
}

void mas_adoption_free(mas_adoption *adoption)
{
    mas_case_free(adoption->model);
    mas_verdict_free(&adoption->verdict);
    mas_pool_free(&adoption->pool);
    *adoption = (mas_adoption){0};
}
