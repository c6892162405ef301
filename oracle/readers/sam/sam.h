/* A fit of SAM, the state-space assessment model (docs/programs/sam.md). */
#ifndef MASORACLE_SAM_H
#define MASORACLE_SAM_H

#include "readers/rdat/fits.h"

enum {
    SAM_MOST_FLEETS = 200,
    SAM_MOST_CELLS = 2000000 /* fleets x years x ages */
};

/* data$fleetTypes */
enum {
    SAM_CATCH = 0,
    SAM_SURVEY = 2,
    SAM_STOCK_INDEX = 3
};

/* conf$keyBiomassTreat: what an index without ages follows. */
enum {
    SAM_OF_SPAWNERS,
    SAM_OF_CATCH,
    SAM_OF_FISHABLE,
    SAM_IS_CATCH,
    SAM_IS_LANDINGS,
    SAM_OF_BIOMASS,
    SAM_OF_NUMBERS,
    SAM_INDEX_KINDS
};

/* A fleet that the case has, as a fleet or a survey. Arrays are [year][age], or else by age. */
typedef struct {
    size_t number; /* SAM's own, from 0 */
    const char *name;
    int type, follows;
    const char *doubt; /* see mas_fit_unless_doubted */

    double *f, *weight, *f_before_spawning, *landed_share, *landed_weight; /* of a catch */

    double time;
    double *q, *power; /* by age */
    size_t plus_age;   /* the age that counts the older ones too; else past the last */

    double *sd;                   /* by age */
    double *observed, *predicted; /* NaN where there is none */
} sam_gear;

/* An estimate that the fit holds a second time, under the name `item`. */
typedef struct sam_repeat {
    const char *item;
    double value;
    struct sam_repeat *next;
} sam_repeat;

/* Arrays are [year][age]. */
typedef struct {
    mas_rdat *file; /* only while it is read */
    size_t years, ages, fleets, gear_count, sam_fleets;
    int first_year, first_age, curve;
    size_t mean_f_from, mean_f_to;
    bool has_plus_group;
    double alpha, beta; /* NaN if the curve is not Ricker's or Beverton and Holt's */
    double *numbers, *m, *weight, *maturity, *m_before_spawning;
    double *catch_scale; /* NaN where catches are not scaled */
    sam_gear *gears;     /* the fleets first */
    sam_repeat *repeats;
    const char *doubt, *version_doubt;
    mas_fit_doubts *doubts;
} sam_fit;

static inline size_t sam_cell(const sam_fit *fit, mas_cell at)
{
    return at.year * fit->ages + at.age;
}

/* inputs.c: false after an error. */
bool mas_sam_read_inputs(sam_fit *fit);

/* states.c: what the estimated numbers imply. */
double mas_sam_f(const sam_fit *fit, size_t cell); /* of all fleets */
double mas_sam_spawning_biomass(const sam_fit *fit, size_t year);
double mas_sam_parents(const sam_fit *fit, size_t year);
double mas_sam_survivors(const sam_fit *fit, mas_cell at, bool plus_group);
double mas_sam_on_curve(const sam_fit *fit, double spawners);
double mas_sam_expected_recruits(const sam_fit *fit, size_t year); /* NaN if it is not known */
void mas_sam_note_process_error(const sam_fit *fit);

cJSON *mas_sam_case(const sam_fit *fit);
void mas_sam_rows(sam_fit *fit);
void mas_sam_summary(const sam_fit *fit);
extern const mas_program mas_sam_dialect;

#endif
