/* The dialect of an assessment program: where its equations are not the audit's. Each is defined
 * beside that program's reader, and finds what the reader kept with mas_program_data. */
#ifndef MASORACLE_PROGRAM_H
#define MASORACLE_PROGRAM_H

#include "audit/auditor.h"
#include "masoracle/dialect.h"

/* A convention. With a term, its equation takes the place of the audit's own. */
typedef struct {
    const char *words;                 /* a sentence for the verdict, or "" */
    bool (*applies)(const void *data); /* to this file; NULL for always */
    mas_term term;
    mas_equation *equation;
    const char *formula; /* NULL to keep the term's */
} mas_habit;

/* The equation of a quantity that is no term: one that only this program has, or, if `about` has
 * only a name, one of masref's. It may set the claim's check and formula anew. */
typedef struct mas_row_rule {
    mas_quantity about;
    mas_check check;
    const char *formula;
    mas_figure (*wanted)(mas_auditor *audit, mas_claim *claim);
} mas_row_rule;

/* Each list may be NULL, and else ends with an entry that has no words or name. */
typedef struct mas_program {
    const mas_habit *habits;
    const mas_row_rule *rules;
    const mas_cause *faults; /* the program's known ones, which are tried before any other cause */
} mas_program;

static inline const mas_program *mas_program_of(const mas_auditor *audit)
{
    return audit->options.dialect == NULL ? NULL : audit->options.dialect->program;
}

static inline const void *mas_program_data(const mas_auditor *audit)
{
    return audit->options.dialect->data;
}

/* The audit's own equation of a term, for a habit that changes only some cells. */
mas_figure mas_usual(mas_auditor *audit, mas_term term, mas_cell at);

/* What a row should be without its rule (claims.c). */
mas_figure mas_usually_wanted(mas_auditor *audit, mas_claim *claim);

/* A number that was printed with so many significant digits; 0 for all. */
mas_figure mas_printed(double value, int digits);

/* For the audit itself. */
void mas_take_habits(mas_auditor *audit);
void mas_take_rule(const mas_auditor *audit, const char *quantity, mas_source *source);
double mas_input_error(const mas_auditor *audit, mas_term term, double value);

#endif
