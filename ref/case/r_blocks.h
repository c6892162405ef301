/* An input file of the R programs as named arrays. */
#ifndef MASREF_IO_R_BLOCKS_H
#define MASREF_IO_R_BLOCKS_H

#include <stdbool.h>

#include "masref/pool.h"
#include "masref/status.h"

typedef enum {
    R_NO_DIMENSION,
    R_BY_POPULATION,
    R_BY_AREA,
    R_BY_DESTINATION,
    R_BY_GENDER,
    R_BY_AGE,
    R_BY_YEAR,
    R_BY_FLEET,
    R_BY_SURVEY,
    R_DIMENSIONS
} r_dimension;

/* In the order of the authors' files. Each block comes after those that give its size or say
 * whether it is needed. */
typedef enum {
    R_VERBOSE,
    R_POPULATIONS,
    R_AGES,
    R_FIRST_AGE,
    R_OLDEST_AGE,
    R_GENDERS,
    R_AREAS,
    R_FLEETS,
    R_FLEET_AREA,
    R_SURVEYS,
    R_SURVEY_AREA,
    R_YEARS,
    R_SEASONS,
    R_MAX_ITERATIONS,
    R_CRITERION,
    R_NUMBERS_UNITS,
    R_BIOMASS_UNITS,
    R_MAX_F,
    R_F_STEP,
    R_START_TIME,
    R_SPAWNING_TIME,
    R_CATCH_TIME,
    R_SURVEY_TIME,
    R_MOVEMENT,
    R_DISTRIBUTION,
    R_MORTALITY,
    R_MATURITY_MODEL,
    R_MATURITY_A50,
    R_MATURITY_SLOPE,
    R_GROWTH_MODEL,
    R_A_MIN,
    R_A_MAX,
    R_L_MIN,
    R_L_MAX,
    R_L_INF,
    R_K,
    R_C,
    R_WEIGHT_MODEL,
    R_WEIGHT_A,
    R_WEIGHT_B,
    R_SPAWNING_UNITS,
    R_GENDER_FRACTION,
    R_RECRUITMENT_MODEL,
    R_H,
    R_STEEPNESS,
    R_R0,
    R_SIGMA,
    R_INITIAL_F,
    R_F,
    R_FLEET_MODEL,
    R_FLEET_A50,
    R_FLEET_SLOPE,
    R_SURVEY_MODEL,
    R_SURVEY_A50,
    R_SURVEY_SLOPE,
    R_BLOCKS
} r_block;

typedef enum {
    R_ALWAYS,
    R_NEVER, /* it changes no result */
    R_IN_2018,
    R_IN_2021,
    R_FOR_GROWTH_1,
    R_FOR_GROWTH_2
} r_needed;

typedef struct {
    const char *name;
    r_needed needed;
    r_dimension dimensions[5]; /* the first varies fastest, as in R; ends with R_NO_DIMENSION */
} r_layout;

/* Positions counted from 0. */
typedef struct {
    size_t along[R_DIMENSIONS];
} r_place;

typedef struct {
    const char *source;
    mas_messages *messages;
    mas_pool pool;
    struct {
        size_t line; /* of its header; 0 if the file lacks it */
        size_t count;
        const double *values;
    } blocks[R_BLOCKS];
    size_t sizes[R_DIMENSIONS]; /* set by mas_r_check */
} r_file;

const r_layout *mas_r_layout(r_block block);

mas_status mas_r_read_blocks(r_file *file, const char *text);

/* Afterwards every needed block is whole, and a case can represent the file. */
mas_status mas_r_check(r_file *file);

bool mas_r_is_2021(const r_file *file);

/* Whether the file's format and growth models use the block. */
bool mas_r_is_needed(const r_file *file, r_block block);

/* How many values the file's sizes call for. */
size_t mas_r_count(const r_file *file, r_block block);

double mas_r_value(const r_file *file, r_block block, r_place place);

/* Where the block's value number `position`, counted from 0, belongs. */
r_place mas_r_place(const r_file *file, r_block block, size_t position);

#endif
