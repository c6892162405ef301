/* The library functions that `masref eval` can call, as data. */
#ifndef MASREF_EVAL_FUNCTIONS_H
#define MASREF_EVAL_FUNCTIONS_H

#include "masref/fields.h"
#include "masref/table.h"

enum {
    EVAL_MOST_ARGUMENTS = 8
};

typedef struct {
    const char *name;
    const mas_range *range; /* NULL for any finite number */
    bool list;              /* taken whole; lists given for other arguments are taken in turn */
    bool optional;
    bool own_length; /* a list that need not be as long as the other lists */
} eval_argument;

/* One call. Arguments are in the order of the function's description. */
typedef struct {
    double number[EVAL_MOST_ARGUMENTS];      /* NaN if left out */
    const double *list[EVAL_MOST_ARGUMENTS]; /* NULL if left out */
    size_t length[EVAL_MOST_ARGUMENTS];
    size_t turn; /* from 1, when lists are taken in turn; else 0 */
    mas_table *table;
    mas_pool *pool;
    mas_messages *messages;
} eval_call;

typedef struct {
    const char *name, *outputs, *source;
    eval_argument arguments[EVAL_MOST_ARGUMENTS];
    /* Exactly one of these. All but the last give the one output named in `outputs`. */
    double (*of1)(double);
    double (*of2)(double, double);
    double (*of3)(double, double, double);
    double (*of4)(double, double, double, double);
    double (*of5)(double, double, double, double, double);
    mas_status (*call)(const eval_call *call);
} eval_function;

void eval_output(const eval_call *call, const char *name, double value);
void eval_output_list(const eval_call *call, const char *name, const double *values, size_t count);

/* The side of a list that must be a square matrix, or 0 with the error set. */
size_t eval_square(const eval_call *call, size_t argument);

/* The rows of a list that must be a matrix of so many columns, or 0 with the error set. */
size_t eval_rows(const eval_call *call, size_t argument, double columns);

/* Calls a function on words like "age=1,2,3". */
mas_status eval_words(const eval_function *function, const char *const *words, size_t count,
                      mas_table *table, mas_messages *messages);

extern const mas_range eval_positive, eval_not_negative, eval_proportion, eval_inside_0_and_1,
    eval_correlation, eval_count, eval_switch;

/* Each list ends with a function that has no name. */
extern const eval_function eval_population_functions[], eval_likelihood_functions[],
    eval_statistics_functions[], eval_chain_functions[];

#endif
