/* What assessment scientists call the result quantities: a part of the table of quantities. */
#ifndef MASREF_USUAL_NAMES_H
#define MASREF_USUAL_NAMES_H

#include "masref/quantities.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Each list has spaces between its members. */
typedef struct {
    const char *names;    /* "#" stands for a percentage, which is the item */
    const char *quantity; /* NULL if the reader must choose among the others */
    const char *at_age;   /* its meaning in a table by age, if that differs */
    const char *on_curve; /* its meaning in a table by F, if that differs */
    const char *others;   /* what else people mean by it */
    const char *item;
    mas_taken_by one_of; /* it is one fleet's or one survey's, and never a total over them */
    bool females;        /* unless it names a sex */
    bool first_season;   /* unless it names a season */
    bool doubtful;       /* the other meanings are common */
} mas_usual_name;

size_t mas_usual_name_count(void);
const mas_usual_name *mas_usual_name_at(size_t position);

/* Names for a part of the objective. */
typedef struct {
    const char *names;
    const char *parts; /* a term for deviations, or the quantities that a component observes */
} mas_usual_part;

size_t mas_usual_part_count(void);
const mas_usual_part *mas_usual_part_at(size_t position);

#ifdef __cplusplus
}
#endif

#endif
