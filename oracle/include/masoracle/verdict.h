/* What a judging command found. Every report is written from this one structure. */
#ifndef MASORACLE_VERDICT_H
#define MASORACLE_VERDICT_H

#include "masoracle/tolerance.h"
#include "masref/pool.h"
#include "masref/table.h"

#ifdef __cplusplus
extern "C" {
#endif

/* In the order in which a time step computes them. */
typedef enum {
    MAS_CHECK_MORTALITY,
    MAS_CHECK_SIZE,
    MAS_CHECK_INITIAL_STATE,
    MAS_CHECK_SURVIVAL,
    MAS_CHECK_PLUS_GROUP,
    MAS_CHECK_SPAWNING_BIOMASS,
    MAS_CHECK_RECRUITMENT,
    MAS_CHECK_CATCH,
    MAS_CHECK_SURVEY,
    MAS_CHECK_TOTALS,
    MAS_CHECK_LIKELIHOOD,
    MAS_CHECK_REFERENCE_POINTS,
    MAS_CHECK_ENSEMBLE,
    MAS_CHECK_FORECAST,
    MAS_CHECKS
} mas_check;

const char *mas_check_name(mas_check check);
mas_check mas_check_of_quantity(const char *quantity);

/* Whether a value is wrong whatever the case: NaN, infinite, or an amount below 0. */
bool mas_is_impossible(const char *quantity, double value);

/* One value, worked: where it is, what was wanted and what was got. */
typedef struct {
    const char *quantity;        /* NULL if there is no such place */
    const char *index[MAS_AXES]; /* "" where blank */
    uint32_t line;               /* in the candidate's file; 0 if it is not one row there */
    double want, got, error;     /* the error is mas_relative_error */
    const char *file;            /* that has the line, if the candidate is several; else NULL */
} mas_place;

typedef struct {
    const char *quantity;
    size_t compared, failed;
    mas_place worst;         /* among the failures, if there are any */
    mas_place first_failure; /* by year, season and age */
    size_t widened;          /* values that passed only by the allowance for printed digits */
    double widest;           /* the largest error among those */
    /* The least relative error that would show beyond the allowance for rounding, in three quarters
     * of the values that are not 0. It is 0 where an error of 1% would show. */
    double resolution;
    double largest_error; /* of the failures, NaN aside */
    bool impossible;      /* one of them is NaN, infinite or a negative amount */
    bool sampled;         /* some values were allowed Monte Carlo error */
} mas_summary;

/* A number that went into a worked value. */
typedef struct {
    const char *name; /* like "numbers (area 1, age 2, year 1)" */
    double value;
} mas_input;

/* How far a finding moves what advice rests on: the largest relative change. NaN if not known. */
typedef struct {
    bool measured;
    double spawning_biomass, f, reference_points;
} mas_effect;

enum {
    MAS_MOST_INPUTS = 12
};

typedef struct {
    mas_check check;
    const char *cause;   /* NULL when none fits */
    const char *message; /* the whole finding in one sentence */
    mas_place place;
    size_t failed;           /* how many values it covers */
    const char *explanation; /* the cause in plain words, or else the pattern; may be NULL */
    const char *equation;    /* what should hold, with its source; may be NULL */
    mas_input inputs[MAS_MOST_INPUTS]; /* what gave `place.want` */
    size_t input_count;
    const char *accepted;   /* the user's reason for living with it, or NULL */
    bool more_inputs;       /* there were more than the list holds */
    double largest_error;   /* the largest mas_relative_error of the values that it covers */
    bool impossible;        /* one of them is NaN, infinite or a negative amount */
    const char *case_edit;  /* a JSON Patch after which the case says what was done, or NULL */
    const char *edit_words; /* the same edit, like "set fleets.trawl.weighed_at_start to true" */
    bool of_input; /* no equation fails: an input or a result cannot be meant. `failed` is then 0 */
    mas_effect effect;
} mas_finding;

/* How a column of the candidate was read, where that is more than its heading says. */
typedef struct {
    const char *file, *column; /* the column is "" for the whole file */
    const char *read_as;       /* like "spawning_biomass, sex female" */
} mas_column_reading;

/* An equation that could not be checked. */
typedef struct {
    mas_check check;
    const char *what, *needs; /* like "catch_biomass", "the case" */
} mas_gap;

/* The `what` of a check for which the candidate has no rows. */
#define MAS_WHOLE_CHECK "the whole check"

/* A quantity through time, summed over all but population and area. */
typedef struct {
    const char *quantity, *population, *area; /* "" where summed over */
    size_t count;
    const double *years, *want, *got;
} mas_trajectory;

/* The largest mas_relative_error of a quantity at each age and year. */
typedef struct {
    const char *quantity;
    size_t age_count, year_count;
    const double *ages, *years; /* ascending */
    const double *error;        /* [age][year]; negative where nothing was compared; may be NaN */
} mas_error_map;

/* Why rows were not checked, the most serious first. */
typedef enum {
    MAS_NOTE_UNKNOWN_INDEX,    /* a known quantity at a place that the reference lacks */
    MAS_NOTE_AMBIGUOUS,        /* a blank index over values that differ and cannot be summed */
    MAS_NOTE_UNKNOWN_QUANTITY, /* the reference has no such quantity */
    MAS_NOTE_INCOMPLETE,       /* a total or share of which the other table holds only a part */
    MAS_NOTE_UNREAD,           /* a part of another program's file; it has no rows */
    MAS_NOTE_LEFT_OUT,         /* some of a quantity's rows are not in the candidate */
    MAS_NOTE_ABSENT,           /* none of them is */
    MAS_NOTE_FINER,            /* parts that went into no total that was compared */
    MAS_NOTE_KINDS
} mas_note_kind;

const char *mas_note_kind_name(mas_note_kind kind);

typedef struct {
    mas_note_kind kind;
    size_t rows;
    const char *message;
    const char *nearest; /* the known name nearest to an unknown quantity, or NULL */
    mas_place example;   /* names the quantity; holds no values */
} mas_note;

typedef enum {
    MAS_PART_CHECKED, /* its values are rows of the result */
    MAS_PART_INPUT,   /* the equations take its values as they are */
    MAS_PART_NOT_READ
} mas_part_use;

/* Some numbers of another program's file. A section may be listed once for each use. */
typedef struct mas_file_part {
    const char *name;
    mas_part_use use;
    size_t values;
    const char *reason; /* why it is not read; may be NULL */
    struct mas_file_part *next;
} mas_file_part;

/* Random departures that a model has on purpose, as ratios to what its equation expects. */
typedef struct mas_process_error {
    const char *what; /* like "numbers at ages 2 to 8, against the survivors" */
    size_t count;
    double least, most, log_sd; /* the last is the root mean square of their logs */
    struct mas_process_error *next;
} mas_process_error;

typedef struct mas_convention {
    const char *words; /* a whole sentence */
    struct mas_convention *next;
} mas_convention;

/* What is said of an assessment program's own file. */
typedef struct {
    const char *name; /* with its version; NULL if the candidate is no such file */
    mas_convention *conventions;
    mas_process_error *process_errors;
    mas_file_part *parts;
} mas_program_account;

/* Start with `mas_verdict verdict = {0};`. It owns its texts, so it outlives the tables. After a
 * failed allocation `pool.failed` is set. */
typedef struct {
    const char *expected, *candidate; /* names for reports; may be NULL */
    mas_tolerance tolerance;
    size_t compared, failed, widened;
    mas_summary *summaries;
    mas_finding *findings; /* root causes first */
    mas_note *notes;       /* what was not checked */
    size_t summary_count, finding_count, note_count;
    mas_pool pool;
    bool audited; /* wanted values come from the candidate's own, one step at a time */
    struct {
        size_t compared, failed;
    } checks[MAS_CHECKS];
    mas_gap *gaps;
    mas_trajectory *trajectories;
    mas_error_map *error_maps;
    size_t gap_count, trajectory_count, error_map_count;
    size_t rows, rows_not_checked; /* of the candidate */
    size_t rows_missing;           /* that it lacks, of its own quantities and at their grain */
    bool strict;                   /* a row that was not checked fails it; the caller sets this */
    int case_digits; /* to which the case was taken to be rounded; 0 if it was taken to be exact */
    mas_column_reading *readings;
    size_t reading_count;
    mas_program_account program;
} mas_verdict;

/* Some rows were not checked, or a part of an assessment program's file was not understood. */
bool mas_verdict_is_partial(const mas_verdict *verdict);

/* Something was compared, and there is no failure but those of accepted findings. A strict verdict
 * is also not partial. */
bool mas_verdict_passed(const mas_verdict *verdict);

/* How many parts of other programs' files were not read. */
size_t mas_verdict_unread(const mas_verdict *verdict);

/* Warns of rows that were not checked and of parts that were not read, if there are any. */
void mas_verdict_warn(const mas_verdict *verdict, mas_messages *messages);

/* Each adds a zeroed entry, which stays in place until the next of its type is added. NULL when
 * out of memory. */
mas_summary *mas_verdict_add_summary(mas_verdict *verdict);
mas_finding *mas_verdict_add_finding(mas_verdict *verdict);
mas_note *mas_verdict_add_note(mas_verdict *verdict);
mas_column_reading *mas_verdict_add_reading(mas_verdict *verdict);
mas_gap *mas_verdict_add_gap(mas_verdict *verdict);
mas_trajectory *mas_verdict_add_trajectory(mas_verdict *verdict);
mas_error_map *mas_verdict_add_error_map(mas_verdict *verdict);

/* Text that the verdict owns; "" when out of memory. */
const char *mas_verdict_format(mas_verdict *verdict, const char *format, ...) MAS_PRINTF(2, 3);

/* The place of a row, without values, in texts that the verdict owns. */
mas_place mas_verdict_place(mas_verdict *verdict, const mas_table *table, const mas_row *row);

void mas_verdict_free(mas_verdict *verdict);

enum {
    MAS_PLACE_SIZE = 256
};

/* Writes "area 2, sex female, age 3", cut short if need be. Returns `buffer`. */
const char *mas_place_text(const mas_place *place, char buffer[MAS_PLACE_SIZE]);

#ifdef __cplusplus
}
#endif

#endif
