/* The one table of result quantities. */
#ifndef MASREF_QUANTITIES_H
#define MASREF_QUANTITIES_H

#include <stdbool.h>

#include "masref/axes.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What a blank index means. */
typedef enum {
    MAS_NOT_SUMMED, /* nothing is added up */
    MAS_SUMMED,     /* the total over that index */
    MAS_AGE_SHARE,  /* the total of `numerator`, as a share of its total over ages; 0 of 0 is 0 */
    MAS_RATIO       /* the total of `numerator` over the total of `denominator`, each over the
                       indices that it has; 0 where the denominator is 0 */
} mas_aggregation;

/* The part of the model that a quantity belongs to. A verdict counts it under that check. */
typedef enum {
    MAS_TOPIC_MORTALITY,
    MAS_TOPIC_SIZE,
    MAS_TOPIC_INITIAL_STATE,
    MAS_TOPIC_SURVIVAL,
    MAS_TOPIC_SPAWNING_BIOMASS,
    MAS_TOPIC_RECRUITMENT,
    MAS_TOPIC_CATCH,
    MAS_TOPIC_SURVEY,
    MAS_TOPIC_TOTALS,
    MAS_TOPIC_LIKELIHOOD,
    MAS_TOPIC_REFERENCE_POINTS,
    MAS_TOPIC_ENSEMBLE,
    MAS_TOPIC_FORECAST
} mas_topic;

/* What a quantity of the reference points says about its point or optimum. */
typedef enum {
    MAS_ASPECT_OTHER,
    MAS_ASPECT_F,
    MAS_ASPECT_CODE, /* a status, or a yes or no */
    MAS_ASPECT_MEAN_F,
    MAS_ASPECT_YPR,
    MAS_ASPECT_SBPR,
    MAS_ASPECT_YIELD,
    MAS_ASPECT_SPAWNERS,
    MAS_ASPECT_RECRUITS
} mas_aspect;

/* Whose fish a total counts. */
typedef enum {
    MAS_NOT_TAKEN,
    MAS_TAKEN_BY_FLEETS,
    MAS_TAKEN_BY_SURVEYS
} mas_taken_by;

typedef struct {
    const char *name;
    unsigned axes; /* its finest grain */
    mas_aggregation aggregation;
    const char *unit, *meaning;
    const char *numerator, *denominator;
    mas_topic topic;
    const char *shares_of; /* the total that a composition divides up; NULL if it is none */
    mas_axis bins;         /* what a composition is over; MAS_ITEM for length */
    mas_taken_by taken_by; /* only for the numbers and the biomass of a catch or a survey */
    bool weighed;          /* it is the biomass of those two */
    const char *point;     /* the reference point that it is taken at, like "msy"; or NULL */
    mas_aspect aspect;
    bool over_sexes; /* a composition over age whose bins are each sex's ages */
} mas_quantity;

size_t mas_quantity_count(void);
const mas_quantity *mas_quantity_at(size_t position);

/* NULL if there is none of that name. */
const mas_quantity *mas_quantity_find(const char *name);

#ifdef __cplusplus
}
#endif

#endif
