/* A fit of the Woods Hole Assessment Model, in either of its layouts. The older has one stock,
 * region and season. A cell's `fleet` counts the fleets and then the indices. */
#ifndef MASORACLE_WHAM_FIT_H
#define MASORACLE_WHAM_FIT_H

#include <math.h>

#include "readers/wham/array.h"

enum {
    WHAM_MOST_STOCKS = 20,
    WHAM_MOST_REGIONS = 20,
    WHAM_MOST_FLEETS = 100, /* and as many indices */
    WHAM_MOST_AGES = 200,
    WHAM_MOST_YEARS = 500, /* and as many projected ones */
    WHAM_MOST_FATES = WHAM_MOST_REGIONS + WHAM_MOST_FLEETS + 1
};

/* WHAM's own codes. */
typedef enum {
    WHAM_FIXED_RECRUITS,
    WHAM_RANDOM_RECRUITS,
    WHAM_RANDOM_AGES
} wham_process;

enum {
    WHAM_RANDOM_WALK = 1,
    WHAM_MEAN_RECRUITS,
    WHAM_BEVERTON_HOLT,
    WHAM_RICKER
};

typedef struct {
    const char *name;
    size_t region, season, weights; /* of its spawning */
    bool has_rates;                 /* its fish move while they die */
    wham_process process;
    int recruitment, first_numbers;
    bool yearly_curve;            /* a and b are `log_SR_a` and `log_SR_b`, not the parameters */
    const char *unknown_recruits; /* what its expected recruits need, or NULL */
} wham_stock;

typedef struct {
    const char *name;
    size_t region, season, weights; /* only an index has a season */
    bool weighed, shares_weighed;
} wham_gear;

/* What the fit holds of its fleets, and again of its indices. */
typedef struct {
    wham_array observed, used, sigma, log_sigma_scale, predicted;
    wham_array shares, shares_used, sample_size, predicted_shares, share_model, share_parameters;
    wham_array blocks; /* of selectivity */
} wham_series;

/* The years over which something is averaged, counted from 0. */
typedef struct {
    wham_array list;
    bool counted; /* the list starts with their number, and is padded with 0 */
} wham_years;

typedef enum {
    WHAM_MEAN_M,
    WHAM_MEAN_L,
    WHAM_MEAN_MOVEMENT,
    WHAM_MEAN_F,
    WHAM_MEAN_MATURITY,
    WHAM_MEAN_SPAWNING_WEIGHT,
    WHAM_MEAN_CATCH_WEIGHT,
    WHAM_MEANS
} wham_mean;

typedef struct {
    mas_rdat *file; /* only while it is being read */
    const char *data;
    const mas_rdat_value *report;
    bool is_old;
    wham_sizes sizes;
    int first_year;
    wham_stock stocks[WHAM_MOST_STOCKS];
    wham_gear gears[2 * WHAM_MOST_FLEETS];
    const char *regions[WHAM_MOST_REGIONS], *fates[WHAM_MOST_FATES];

    wham_array season_lengths, open, allowed, can_move, mu, mu_base, m, extra_m, f, q_at_age;
    wham_array weights, mature, spawning_time, index_time;
    wham_array all_spawning_weights, all_catch_weights, all_mature, all_spawning_times;
    wham_array numbers, expected, deviations, log_numbers, log_first_numbers, spawning_biomass;
    wham_array curve, log_a, log_b, effects, links;
    wham_array f_parameters, q, logit_q, q_lower, q_upper, mean_f_ages, *selectivity;
    size_t block_count;
    bool f_accumulates;

    wham_series catches, indices;
    wham_array log_sigma, sigma_pointers, rho;
    bool corrects_observations, corrects_process, decoupled;
    const char *unknown_process; /* what the deviations' density needs, or NULL */

    /* A year of `sizes.years` stands for the static points, and an age of `sizes.ages` for none. */
    size_t reference_ages[2 * WHAM_MOST_YEARS + 1];
    wham_years projected[WHAM_MEANS], statics[WHAM_MEANS], recruit_years;
    wham_array point_recruits, stock_weights, point_f[2][2], steps[2][2]; /* [point][is static] */
    double percent;
    int recruit_option;
    const char *unknown_points, *unknown_statics, *unknown_yield;

    struct {
        wham_array option, given;
        double spr_percent, msy_percent;
        bool mean_m, mean_movement, mean_weights, mean_maturity, on_curve, at_modes;
    } projection;
    struct wham_work *work;
} wham_fit;

/* fit.c */

/* False after an error. */
bool mas_wham_read_fit(wham_fit *fit);

/* A path that starts with "data$" is in the data that ran. */
const mas_rdat_value *mas_wham_find(const wham_fit *fit, const char *path);
double mas_wham_option(const wham_fit *fit, const char *path, double otherwise);

/* The layout of the fit's own version is tried first. A NULL one is not tried. */
wham_array mas_wham_optional(const wham_fit *fit, const char *path, const char *layout,
                             const char *old_layout);
wham_array mas_wham_required(const wham_fit *fit, const char *path, const char *layout,
                             const char *old_layout);

/* The same as the optional one, with all its numbers marked as inputs. */
wham_array mas_wham_input(const wham_fit *fit, const char *path, const char *layout,
                          const char *old_layout);

/* options.c: what only the likelihood, the reference points and the projection need. */
void mas_wham_read_options(wham_fit *fit);

/* inputs.c */
typedef double wham_input(const wham_fit *fit, mas_cell at);

wham_input mas_wham_season_length, mas_wham_open_share, mas_wham_m, mas_wham_extra_m, mas_wham_f,
    mas_wham_movement, mas_wham_maturity, mas_wham_spawning_weight, mas_wham_gear_weight,
    mas_wham_spawning_time, mas_wham_index_time, mas_wham_recruits, mas_wham_expected_recruits,
    mas_wham_log_a, mas_wham_log_b, mas_wham_log_ratio, mas_wham_deviation;

/* The sum over fleets, and its largest value over ages. */
wham_input mas_wham_total_f, mas_wham_apical_f;

/* NaN without such years. */
double mas_wham_mean(const wham_fit *fit, const wham_years *years, wham_input *input, mas_cell at);
size_t mas_wham_year_count(const wham_years *years, mas_cell at);

/* Whether the numbers of a cell are estimated, and not only what is expected. */
bool mas_wham_is_estimated(const wham_fit *fit, mas_cell at);
bool mas_wham_may_live(const wham_fit *fit, mas_cell at);

/* Whether `NAA_devs` holds the stock's log ratios as they are. */
bool mas_wham_lists_deviations(const wham_fit *fit, size_t stock);

static inline bool wham_has_curve(const wham_stock *stock)
{
    return stock->recruitment == WHAM_BEVERTON_HOLT || stock->recruitment == WHAM_RICKER;
}

static inline const wham_series *wham_series_of(const wham_fit *fit, mas_cell at)
{
    return at.fleet < fit->sizes.fleets ? &fit->catches : &fit->indices;
}

static inline mas_cell wham_in_year(mas_cell at, size_t year)
{
    at.year = year;
    return at;
}

/* case.c */
cJSON *mas_wham_case(const wham_fit *fit);

/* A time since the start of a season, as near to it as a case can have it. */
double mas_wham_time_within(const wham_fit *fit, size_t season, double time);

/* flags.c: what cannot be meant, and the process error. */
void mas_wham_flag(const wham_fit *fit);

/* summary.c */
void mas_wham_summarise(const wham_fit *fit);

#endif
