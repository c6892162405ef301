/* The .rdat file of the Beaufort Assessment Model (docs/programs/bam.md). BAM is a separate program
 * for each stock, and its file says little of the equations. So a series is held to the
 * known form that fits it best. Only where stocks truly differ is one that fits none not checked.
 */
#ifndef MASORACLE_BAM_H
#define MASORACLE_BAM_H

#include "readers/rdat/statements.h"

enum {
    BAM_LONGEST_CURVE = 100000 /* values of F; further ones are not read */
};

/* A fleet's landings, its dead discards, or an index. What the file lacks is NULL. */
typedef struct {
    const char *name;  /* as in its columns of t.series, without the mark of discards */
    const char *label; /* in the case */
    char kind;         /* L, D or U, as those columns begin */
    size_t position;
    const mas_rdat_value *f, *selectivity, *weights;
    const mas_rdat_value *numbers, *biomass; /* caught, by year and age */
    const mas_rdat_value *observed, *predicted, *cv;
    const mas_rdat_value *shares; /* predicted, by the years that it names */
    int form;                     /* of `predicted`; -1 if it is none that is known */
} bam_gear;

typedef struct {
    mas_statements said;
    int first_year, first_age;
    size_t years, ages;
    size_t fleet_count, gear_count; /* a last fleet may stand for those that could not be read */
    bam_gear gears[2 * MAS_RDAT_MOST_GEARS + 1];
    const mas_rdat_value *numbers, *z, *f, *midyear, *spawning; /* by year and age */
    const mas_rdat_value *m, *weights, *output, *initial_z;     /* by age */
    const mas_rdat_value *spawners, *deviations;                /* by year */
    const mas_rdat_value *spawning_time, *r0, *steepness, *unfished_output, *bias_factor;
    bool fleets_make_f, m_makes_z;
    bool lacks_a_fleet; /* there is a catch without its F */
    /* What a series needs that differs for one of these reasons; NULL if the file has no sign of
     * it. */
    const char *other_curve, *other_weights;
    bool output_varies;  /* the file gives only the last year's */
    mas_cause faults[2]; /* with their effects on this file */
} bam_file;

/* forms.c */

/* A vector of at least so many numbers, or a matrix of at least so many years and of the file's
 * ages. NULL if there is no such thing. One of another shape is an error, or where
 * stocks differ in that is named as not read. */
const mas_rdat_value *mas_bam_vector(bam_file *bam, size_t length, const char *path, ...)
    MAS_PRINTF(3, 4);
const mas_rdat_value *mas_bam_matrix(bam_file *bam, size_t years, const char *path, ...)
    MAS_PRINTF(3, 4);

/* The name of a list's first element that begins with `start` and does not contain `without`; ""
 * if there is none. */
const char *mas_bam_name(bam_file *bam, const char *list, const char *start, const char *without);

/* From a matrix by year and age, or a vector by age. */
size_t mas_bam_cell(const mas_rdat_value *value, mas_cell at);
mas_figure mas_bam_cite(bam_file *bam, const mas_rdat_value *value, mas_cell at);

/* A number that a path finds. */
mas_figure mas_bam_number(bam_file *bam, const char *path, ...) MAS_PRINTF(2, 3);

/* Whether at least half of the open series is within 0.2% of its equation. */
bool mas_bam_fits(const bam_file *bam);

/* Holds the open series to its equation. */
void mas_bam_close(bam_file *bam);

/* The same, but if it does not fit and `doubt` says what it then needs, its rows are not checked.
 * Returns whether it fits. */
bool mas_bam_close_unless(bam_file *bam, const char *doubt);

/* The same for catches, which `printed` may have in another unit, or gutted. */
void mas_bam_close_catches(bam_file *bam, const mas_rdat_value *printed, bool weighed);

/* Opens a series of one number, and states it. */
void mas_bam_open_one(bam_file *bam, const char *quantity, mas_check check, const char *formula,
                      const char *path, mas_figure want);

/* The same, and holds it to that. */
void mas_bam_state_one(bam_file *bam, const char *quantity, mas_check check, const char *formula,
                       const char *path, mas_figure want);

/* States the open series in one of its forms. */
typedef void bam_form(bam_file *bam, const void *subject, int form);

/* The form that fits best, which is left stated. */
int mas_bam_best_form(bam_file *bam, bam_form *state, const void *subject, int forms);

/* dialect.c */
mas_program mas_bam_dialect(bam_file *bam);

/* case.c */
void mas_bam_make_case(bam_file *bam);

/* The metric tons in a thousand of a fleet's unit of weight; 0 if that is not known. */
double mas_bam_tons(const bam_gear *fleet);

/* recruits.c */
void mas_bam_state_recruits(bam_file *bam);
mas_figure mas_bam_expected_recruits(bam_file *bam, size_t year);
mas_figure mas_bam_equilibrium_recruits(bam_file *bam, mas_figure output_per_recruit);

/* surveys.c */
void mas_bam_state_surveys(bam_file *bam);
void mas_bam_find_index_form(bam_file *bam, bam_gear *index);
double mas_bam_index_time(const bam_file *bam, const bam_gear *index);
mas_figure mas_bam_catchability(bam_file *bam, const bam_gear *index, size_t year);

/* NULL for an index in numbers. They are to be multiplied by `unit`. */
const mas_rdat_value *mas_bam_index_weights(bam_file *bam, const bam_gear *index, double *unit);

/* The year of a composition's row; past the last if it is none of the file's. */
size_t mas_bam_year_of(const bam_file *bam, const mas_rdat_value *shares, size_t row);

/* curves.c */
void mas_bam_state_curves(bam_file *bam);

/* The name of its list. */
const char *mas_bam_projection(bam_file *bam);

/* The others, each in the file of its name. */
void mas_bam_state_stock(bam_file *bam);
void mas_bam_state_catches(bam_file *bam);
void mas_bam_state_objective(bam_file *bam);
void mas_bam_state_points(bam_file *bam);
void mas_bam_summarise(bam_file *bam);

#endif
