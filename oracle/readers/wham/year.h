/* What becomes of one fish in a season or a year, and of one recruit in its life. */
#ifndef MASORACLE_WHAM_YEAR_H
#define MASORACLE_WHAM_YEAR_H

#include "readers/wham/fit.h"

/* The slips in WHAM's averages, as bits. */
enum {
    WHAM_LOSES_RATES = 1,
    WHAM_AVERAGES_TABLE = 2,
    WHAM_SECOND_YEAR_L = 4,
    WHAM_FAULT_SETS = 8
};

/* The conditions of a year, or with `sizes.years` the means of the static reference points. */
typedef struct {
    size_t year;
    unsigned faults;
    double f_scale; /* multiplies every fleet's F */
} wham_setting;

/* [from][fate], for one fish of the cell's stock and age. */
typedef struct {
    double share[WHAM_MOST_REGIONS][WHAM_MOST_FATES];
} wham_fates;

typedef enum {
    WHAM_THE_SEASON,
    WHAM_THE_YEAR,
    WHAM_UNTIL_SPAWNING
} wham_span;

typedef struct {
    double spawning_biomass, yield[WHAM_MOST_FLEETS];
    double numbers[WHAM_MOST_AGES]; /* at the start of the year, in the cell's region */
} wham_life;

/* Sets the fit's `work`. False when out of memory. */
bool mas_wham_open_work(wham_fit *fit);

/* An input as a setting has it. */
double mas_wham_setting_value(const wham_fit *fit, wham_setting setting, wham_mean what,
                              mas_cell at);

/* The mean movement over some years. */
double mas_wham_mean_movement(const wham_fit *fit, const wham_years *years, unsigned faults,
                              mas_cell at);

/* The sum of the fleets' F at an age, unscaled. */
double mas_wham_setting_f(const wham_fit *fit, wham_setting setting, size_t age);

/* It holds until the next call. */
const wham_fates *mas_wham_fates(const wham_fit *fit, wham_setting setting, wham_span span,
                                 mas_cell at);

/* For one recruit of the cell's stock, which enters where that spawns. */
wham_life mas_wham_life(const wham_fit *fit, wham_setting setting, mas_cell at);

/* Room for the results of points.c: one pointer for each set of faults and year. */
struct wham_points **mas_wham_kept_points(const wham_fit *fit, wham_setting setting);
mas_pool *mas_wham_pool(const wham_fit *fit);

#endif
