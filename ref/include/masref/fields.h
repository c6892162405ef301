/* The table of a case's fields. Reading, validation, parameter paths, writing and the reference
 * page all come from it: a new field is a member of a struct in case.h and a row here. */
#ifndef MASREF_FIELDS_H
#define MASREF_FIELDS_H

#include <stdio.h>

#include "masref/case.h"
#include "masref/limits.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a field holds, and the type of its member. */
typedef enum {
    MAS_FIELD_PARAMETER, /* mas_parameter */
    MAS_FIELD_MATRIX,    /* mas_parameter with areas x areas values in each cell */
    MAS_FIELD_NUMBER,    /* double; NaN when absent */
    MAS_FIELD_INTEGER,   /* int */
    MAS_FIELD_FLAG,      /* bool */
    MAS_FIELD_TEXT,      /* const char *; NULL when absent */
    MAS_FIELD_NAME,      /* const char *: an entry's label in paths; its position when absent */
    MAS_FIELD_CHOICE,    /* an enum */
    MAS_FIELD_MODEL,     /* an enum that says which of the block's later rows apply */
    MAS_FIELD_AREA,      /* mas_area_choice */
    MAS_FIELD_AREA_SET,  /* bool * by area; all true when absent */
    MAS_FIELD_NAMES,     /* const char ** and a count; all different */
    MAS_FIELD_NUMBERS,   /* double * and a count */
    MAS_FIELD_BLOCK,     /* a struct; when absent, its members hold their defaults */
    MAS_FIELD_LIST       /* a pointer to structs, and a count */
} mas_field_type;

typedef struct {
    double low, high;
    bool above_low, below_high; /* the end itself is left out */
    bool not_one, whole;
    const char *words; /* to follow "expected" */
} mas_range;

typedef struct mas_block mas_block;
typedef struct mas_field mas_field;

struct mas_field {
    const char *key;
    size_t offset;
    mas_field_type type;
    unsigned axes;          /* that a parameter may be given by */
    const mas_range *range; /* NULL for any finite number */
    const char *fallback;   /* the default, as JSON; NULL if there is none */
    unsigned models;        /* bit m is set if the row applies to model m; 0 for all */
    bool required;          /* and, for a list, not empty */
    bool unlinkable;
    const char *const *choices;  /* in the enum's order, then NULL; "" cannot be chosen */
    const mas_block *block;      /* of a block, or of each entry of a list */
    size_t count_offset;         /* of a list's size_t count */
    size_t most;                 /* entries in a list; 0 for MAS_MOST_ENTRIES */
    const mas_field *with_model; /* the row to use instead for an object with a "model" */
    /* Runs once the field is read, to check and derive what later fields depend on. */
    mas_status (*settle)(mas_case *model, mas_messages *messages);
    const char *meaning;
    bool may_be_bare; /* a list of one number may be written as that number */
    /* For a parameter of a population or a gear: the schedules that are made anew each year if it
     * varies by year. 0 stands for all, which is slower but never wrong. */
    unsigned schedules;
    bool control; /* it is in no schedule, but is read afresh at every step, as F is */
};

/* The rows of one struct, in the order of reading. Rows for different models may share a key. */
struct mas_block {
    const mas_field *fields; /* ends with a row that has no key */
    size_t size;
    bool marks_given; /* the struct starts with a bool that says whether the block was there */
};

/* The top level of a case. */
extern const mas_block mas_case_block;

/* Whether a value is finite and within a range, which may be NULL. */
bool mas_in_range(const mas_range *range, double value);

/* The row of one of a case's parameters; NULL if it has no path. */
const mas_field *mas_case_field(const mas_case *model, const mas_parameter *parameter);

/* Prints every field as Markdown tables, one a block. */
void mas_fields_print_reference(FILE *stream);

/* Prints the JSON Schema of a case. */
mas_status mas_fields_print_schema(FILE *stream, mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
