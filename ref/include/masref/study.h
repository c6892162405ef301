/* A study: the operating models and strategies of a management strategy evaluation (docs/mse.md).
 * Its own field table says what each member may hold. */
#ifndef MASREF_STUDY_H
#define MASREF_STUDY_H

#include <stdio.h>

#include "masref/case.h"
#include "masref/harvest_rule.h"
#include "masref/observations.h"

#ifdef __cplusplus
extern "C" {
#endif

/* New values for one parameter of an operating model's case. */
typedef struct {
    const char *parameter;
    double *values;
    size_t value_count;
} mas_change;

typedef struct {
    const char *name, *file;
    double weight;
    mas_change *changes;
    size_t change_count;

    mas_case *model;               /* with the changes made */
    mas_observations observations; /* of all years, past and future; empty if no strategy looks */
} mas_operating_model;

typedef enum {
    MAS_ASSESS_PERFECT,
    MAS_ASSESS_INDEX,
    MAS_ASSESS_FIT,
    MAS_ASSESS_COMMAND
} mas_assessment_model;

typedef struct {
    mas_assessment_model model;
    const char *quantity; /* these three are for an index */
    mas_span reference_years;
    int smoothing;
    const char *file; /* for a fit or a command */

    /* That file's case. Each fleet whose F is not estimated has a catch by year, yet to be set. */
    mas_case *assessed;
} mas_assessment;

typedef enum {
    MAS_MANAGE_STOCK,
    MAS_MANAGE_AREA
} mas_management_unit;

typedef enum {
    MAS_CONTROL_CATCH,
    MAS_CONTROL_F
} mas_management_control;

typedef struct {
    const char *name;
    mas_management_unit manage;
    mas_management_control control;
    int interval, lag;
    mas_assessment assessment;
    mas_harvest_rule rule;
} mas_strategy;

typedef struct {
    int format;
    const char *title; /* "" if none */
    int years, replicates, seed;
    double implementation_cv, limit, lost;
    mas_operating_model *operating_models;
    mas_strategy *strategies;
    size_t operating_model_count, strategy_count;

    const char *source;  /* the file's name, for messages */
    const char **inputs; /* the paths of the other files that were read */
    size_t input_count;
    mas_pool pool;
} mas_study;

/* In results, the name of the weighted mean over operating models. */
#define MAS_ALL_MODELS "all"

/* Reads a study and the cases that it names, and checks them against each other. */
mas_status mas_study_read(const char *path, mas_study **study, mas_messages *messages);
void mas_study_free(mas_study *study);

/* Prints every field as Markdown tables, one a block. */
void mas_study_print_reference(FILE *stream);

#ifdef __cplusplus
}
#endif

#endif
