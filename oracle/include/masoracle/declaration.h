/* What another program says that it takes (docs/validate.md). */
#ifndef MASORACLE_DECLARATION_H
#define MASORACLE_DECLARATION_H

#include "masref/case.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mas_declaration mas_declaration;

/* Reads the `masref-takes:` lines of a text, which `source` names in messages. If there are none,
 * the declaration is NULL. */
mas_status mas_declaration_parse(const char *text, const char *source,
                                 mas_declaration **declaration, mas_messages *messages);

/* The same for a shell command, or else for the first file named in it that has such lines. */
mas_status mas_declaration_find(const char *command, mas_declaration **declaration,
                                mas_messages *messages);

void mas_declaration_free(mas_declaration *declaration);

const char *mas_declaration_source(const mas_declaration *declaration);

/* Its words, on one line. */
const char *mas_declaration_words(const mas_declaration *declaration);

/* MAS_OK if it takes this case under this command line of masref, the command's name first. Else
 * MAS_FAILED_CHECK, and the error is the first obstacle, like "it needs fleets.f[area]". The model
 * is NULL for a command that has none. */
mas_status mas_declaration_takes(const mas_declaration *declaration, const mas_case *model,
                                 const char *const *words, size_t count, mas_messages *messages);

/* The same model in the declared forms, like a logistic by `a95` in place of `slope`. It is NULL if
 * no form needs changing, or if the change would alter the results. It may still not be taken. */
mas_status mas_declaration_respell(const mas_declaration *declaration, const mas_case *model,
                                   mas_case **respelt, mas_messages *messages);

/* The things that its words claim, one at a time, like "movement" or "fleets.f[area]". */
size_t mas_declaration_claim_count(const mas_declaration *declaration);
const char *mas_declaration_claim(const mas_declaration *declaration, size_t index);

/* Sets `tested`, which has a place for each claim, for those that this case puts to the test. */
mas_status mas_declaration_mark(const mas_declaration *declaration, const mas_case *model,
                                const char *const *words, size_t count, bool *tested,
                                mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
