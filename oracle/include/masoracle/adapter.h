/* Running another implementation on a case (docs/validate.md). */
#ifndef MASORACLE_ADAPTER_H
#define MASORACLE_ADAPTER_H

#include "masoracle/declaration.h"
#include "masref/case.h"
#include "masref/observations.h"
#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
    MAS_UNSUPPORTED_EXIT = 77
};

/* What stands for the last words of a program that printed none. */
#define MAS_NO_REASON "no message"

typedef struct {
    const char *command;                /* for the shell; {case} and {out} stand for paths */
    double timeout;                     /* seconds */
    bool as_text;                       /* it reads the R programs' input, not JSON */
    const mas_declaration *declaration; /* what it takes; or NULL */
    const char *const *words;           /* that {command} stands for; if there are none, `run` */
    size_t word_count;
} mas_adapter;

typedef enum {
    MAS_ADAPTER_ANSWERED,
    MAS_ADAPTER_UNSUPPORTED,
    /* The error says how. If the results' `failed` is set, masref lacked memory or disk. */
    MAS_ADAPTER_BROKE
} mas_adapter_outcome;

mas_status mas_adapter_check(const mas_adapter *adapter, mas_messages *messages);

/* Whether its command has the placeholder {command}. */
bool mas_adapter_takes_commands(const mas_adapter *adapter);

/* Gives it the file at `path`; or if `model` is not NULL, that case as JSON or as text. Text
 * has positions for labels, so the results are given the case's; and a case that it cannot hold is
 * MAS_ADAPTER_UNSUPPORTED. */
mas_adapter_outcome mas_adapter_run(const mas_adapter *adapter, const char *path,
                                    const mas_case *model, mas_table *results,
                                    mas_messages *messages);

/* A mas_outside_assessment (masref/strategy_evaluation.h) whose context is a mas_adapter. The
 * program may answer at any grain from which the wanted rows can be summed. */
bool mas_adapter_assess(const void *adapter, const mas_case *model,
                        const mas_observations *observations, mas_table *wanted,
                        mas_messages *messages);

/* The command as a shell script, which the caller frees. The paths are never part of it: the
 * placeholders become the shell's own arguments, quoted to suit where they stand. NULL when out of
 * memory. */
char *mas_adapter_script(const char *command);

#ifdef __cplusplus
}
#endif

#endif
