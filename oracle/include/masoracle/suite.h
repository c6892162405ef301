/* The case suite: folders that each hold an input, its known answer and where that came from. */
#ifndef MASORACLE_SUITE_H
#define MASORACLE_SUITE_H

#include "masoracle/adapter.h"
#include "masoracle/verdict.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_DIGITS_IGNORED,
    MAS_DIGITS_ROUNDED,  /* each expected value may be off by half a unit in its last place */
    MAS_DIGITS_TRUNCATED /* or be up to one unit nearer to 0 */
} mas_digits_rule;

typedef struct {
    const char *name;
    double rtol;
    mas_digits_rule digits;
} mas_tier;

typedef struct {
    const char **texts;
    size_t count;
} mas_texts;

/* A folder's about.json. */
typedef struct {
    const char *title, *origin, *source, *catches;
    const mas_tier *tier;
    mas_texts equations, tags, command;
} mas_about;

typedef enum {
    MAS_CASE_PASSED,
    MAS_CASE_FAILED,  /* it ran, and a value is wrong or missing */
    MAS_CASE_ERRORED, /* it could not be read or run */
    MAS_CASE_UNSUPPORTED,
    MAS_CASE_NOT_CHOSEN
} mas_outcome;

typedef struct {
    const char *name, *folder;
    mas_about about;
    mas_outcome outcome;
    size_t compared, failed;
    size_t left_out; /* expected values that another program does not give */
    double worst_error;
    mas_pool pool;
    const char *message; /* the first wrong value, or the error; NULL if it passed */
    const char *cause;   /* of the first finding, if another program failed it and one fits */
    const char *finding; /* that finding in one sentence, with or without a cause; or NULL */
    /* Another program's rows, which are also held against a whole run of the reference. */
    size_t rows, rows_not_checked, rows_failed;
    const char *unchecked; /* an example of what was left out or not checked; or NULL */
    bool too_little;       /* so much was that --strict fails it (docs/validate.md) */
    bool not_offered;      /* it is unsupported, and the program never saw it */
    bool *tested; /* by claim of the program's declaration; NULL without one, or if not offered */
} mas_suite_case;

/* Nothing was wrong, but values were left out or rows were not checked. */
static inline bool mas_case_in_part(const mas_suite_case *entry)
{
    return (entry->outcome == MAS_CASE_PASSED || entry->outcome == MAS_CASE_UNSUPPORTED) &&
           entry->left_out + entry->rows_not_checked > 0;
}

/* The unsupported cases that have one reason. */
typedef struct {
    const char *words;
    const char *example; /* the first of them */
    size_t count;
    bool not_offered;
} mas_reason;

#define MAS_OTHER_REASONS "other reasons"

/* Start with `mas_suite suite = {0};`. */
typedef struct {
    mas_suite_case *cases;
    size_t count, passed, failed, errored, unsupported;
    size_t pinned; /* of those that passed: they show no change, and verify nothing */
    mas_pool pool;
    size_t in_part, too_little; /* cases compared in part, and those of them that --strict fails */
    mas_reason *reasons;        /* the commonest first */
    size_t reason_count;
    size_t not_offered; /* of the unsupported cases */
    mas_texts untested; /* what the program declares, and no case that was compared has */
} mas_suite;

/* Lists the claims that are not `tested`. The declaration must outlive the suite. */
void mas_suite_list_untested(mas_suite *suite, const mas_declaration *declaration,
                             const bool *tested);

/* Counts more cases under a reason, whose texts are copied. If the pool fails, it does nothing. */
void mas_suite_add_reason(mas_suite *suite, mas_reason reason);

/* Gives the results of a masref command line, the command's name first. */
typedef mas_status mas_case_runner(const char *const *words, size_t count, mas_table *table,
                                   mas_messages *messages);

typedef struct {
    mas_case_runner *runner;
    const mas_adapter *adapter; /* if not NULL, it runs the cases instead */
    bool as_text;               /* it reads the R programs' input */
    double least_rtol;
    const char *tag; /* only cases that have it; NULL for all */
    int jobs;
} mas_suite_options;

/* Some case passed, and none failed or errored. */
static inline bool mas_suite_passed(const mas_suite *suite)
{
    return suite->passed > 0 && suite->failed == 0 && suite->errored == 0;
}

/* `folder` is one case, or holds cases. Finding none is MAS_BAD_INPUT. */
mas_status mas_suite_run(const char *folder, const mas_suite_options *options, mas_suite *suite,
                         mas_messages *messages);
void mas_suite_free(mas_suite *suite);

mas_status mas_about_read(const char *path, mas_about *about, mas_pool *pool,
                          mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
