/* The limits on what masref reads and on the work it takes on. docs/limits.md states each. */
#ifndef MASREF_LIMITS_H
#define MASREF_LIMITS_H

#ifdef __cplusplus
extern "C" {
#endif

/* Files */
enum {
    MAS_LARGEST_FILE_MIB = 512,
    MAS_DEEPEST_NESTING = 100,
    MAS_MOST_VALUES = 10000000, /* in JSON, or in the R programs' input */
    MAS_MOST_COLUMNS = 16383,
    MAS_MOST_ROWS = 20000000, /* in a table, read or computed */
    MAS_MOST_MODELS = 10000   /* in an ensemble */
};

/* Dimensions */
enum {
    MAS_MOST_AGES = 1000,
    MAS_OLDEST_AGE = 10000,
    MAS_MOST_YEARS = 10000,
    MAS_MOST_SEASONS = 366,
    MAS_MOST_AREAS = 500,
    MAS_MOST_ENTRIES = 10000, /* in any other list */
    MAS_MOST_STEPS = 100000,  /* years x seasons */
    MAS_MOST_SOURCES = 1000,  /* areas x seasons: an equilibrium's unknowns */
    /* populations x areas x sexes x ages x years x seasons x (areas + fleets + surveys) */
    MAS_MOST_CELLS = 500000000,
    MAS_LARGEST_RUN_MIB = 4096,
    MAS_MOST_AUDITED_CELLS = 200000000, /* the product of the lengths of a table's indices */
    MAS_MOST_CONFIG_VALUES = 20000000   /* in the arrays of a model read from a C++ MAS config */
};

/* Work */
enum {
    MAS_MOST_FORECAST_REPLICATES = 10000000,
    MAS_MOST_GRID_POINTS = 1000000,
    MAS_MOST_FREE_PARAMETERS = 2000, /* whose Hessian takes 8 million runs */
    MAS_MOST_DRAWS = 1000000,
    MAS_MOST_CHAINS = 64,
    MAS_MOST_REFITS = 10000, /* in one model check */
    MAS_MOST_STUDY_YEARS = 1000,
    MAS_MOST_STUDY_REPLICATES = 1000000,
    MAS_MOST_SHARDS = 100000,
    MAS_MOST_EQUILIBRIUM_ITERATIONS = 1000000,
    MAS_LONGEST_AUDITED_CHAIN = 6000, /* of equations that lead to one value */
    MAS_MOST_WORK_TRILLIONS = 10      /* a year's cells, times the years that a job steps through */
};

#ifdef __cplusplus
}
#endif

#endif
