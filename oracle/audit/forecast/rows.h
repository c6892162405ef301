/* What the checks of a forecast's summaries and risks share. */
#ifndef MASORACLE_AUDIT_FORECAST_ROWS_H
#define MASORACLE_AUDIT_FORECAST_ROWS_H

#include "audit/forecast/forecast.h"

/* What a series is of, beside the measures of mas_forecast_measure. */
enum {
    MAS_FELL_SHORT = MAS_FORECAST_MEASURES, /* 1 if a catch could not be taken, else 0 */
    MAS_RECRUITMENT_DEVIATE,
    MAS_IMPLEMENTATION_DEVIATE,
    MAS_RESAMPLED_YEAR,
    MAS_SUBJECTS
};

/* One year of one series. A scope is the whole system (0), one population, one area or one fleet,
 * in that order; that of a recruitment deviate is its place. */
typedef struct {
    unsigned subject;
    size_t scope, year;
} mas_point;

typedef enum {
    MAS_MEAN, /* also a blank item, which is a single path's value */
    MAS_SD,
    MAS_PERCENTILE,
    MAS_REPLICATE,
    MAS_HISTORY,
    MAS_OTHER_ITEM
} mas_item_kind;

/* A row of the candidate. */
typedef struct mas_entry {
    mas_point point;
    mas_item_kind kind;
    double number; /* of a percentile or a replicate */
    const mas_row *row;
    struct mas_moments *moments; /* of a point's replicates, kept with the first; may be NULL */
} mas_entry;

typedef struct {
    mas_entry *first; /* in the order of their numbers */
    size_t count;
} mas_entries;

/* A point's value in each replicate. */
typedef struct {
    const double *values, *errors; /* `errors` is NULL where there are none */
    size_t count;
    double typical;      /* of masref's own: the series' largest mean in any year */
    unsigned char lacks; /* as in a figure */
} mas_sample;

/* What rests on a whole run of the model. */
enum {
    MAS_ASSUMES_RUN = MAS_ASSUMES_DYNAMICS | 1 << MAS_CHECK_CATCH | MAS_ASSUMES_NUMBERS
};

/* entries.c */

/* MAS_NOWHERE for a row of one population in one area, or of a fleet in a part of its range. */
size_t mas_forecast_scope(const mas_auditor *audit, const mas_claim *claim);

/* Its subject is MAS_SUBJECTS if the row is of no series. */
mas_entry mas_entry_of(const mas_auditor *audit, const mas_claim *claim);
void mas_list_entries(mas_auditor *audit);
mas_entries mas_entries_at(const mas_auditor *audit, mas_point point, mas_item_kind kind);

/* NULL if the candidate has no such row. */
const mas_row *mas_entry_row(const mas_auditor *audit, mas_point point, mas_item_kind kind,
                             double number);

/* The candidate's replicates, with their rounding. */
mas_sample mas_own_sample(const mas_auditor *audit, mas_point point, mas_pool *pool);

/* random_draws.c */

/* Whether a deviate or a past year that is drawn makes any difference; and whether any does. */
bool mas_draw_matters(const mas_auditor *audit, mas_point point);
bool mas_is_stochastic(const mas_auditor *audit);
mas_span mas_drawn_years(const mas_case *model);

/* path.c */

/* A measure, or MAS_FELL_SHORT, from the terms: of the population, area and fleet that `named`
 * picks in `at`. */
mas_figure mas_path_measure(mas_auditor *audit, unsigned subject, unsigned named, mas_cell at);
mas_figure mas_unfished_spawners(mas_auditor *audit, unsigned named, mas_cell at);

/* total_catch.c: what a year's total catch falls short by. */
mas_figure mas_total_shortfall(mas_auditor *audit, mas_cell at);

/* simulation.c: masref's own replicates. */

/* With its own random numbers, under the block or else a constant catch limit, unless that is NaN.
 */
mas_sample mas_simulated(mas_auditor *audit, mas_point point, double catch_limit);

/* With the candidate's deviates. A replicate that lacks some up to that year has NaN. */
mas_sample mas_replayed(mas_auditor *audit, mas_point point);

/* The limit or target of a scope that follows from MSY, by its name in `risk_threshold`. */
mas_figure mas_threshold_at_msy(mas_auditor *audit, size_t scope, const char *name);

/* statistics.c */

/* The mean, sd or percentile of a sample. */
mas_figure mas_summary_of(mas_sample sample, mas_item_kind kind, double percent, mas_pool *pool);

/* The same, with how far that of `others` replicates with other random numbers may lie from it on
 * the side of `got`. */
mas_figure mas_sampled_statistic(mas_sample sample, mas_item_kind kind, double percent,
                                 size_t others, double got, mas_pool *pool);

/* Likewise for the share of `count` replicates in which something happens. */
mas_figure mas_sampled_share(double share, size_t count, size_t others, double got);

/* summaries.c */
mas_figure mas_wanted_summary(mas_auditor *audit, mas_claim *claim, mas_entry entry,
                              mas_pool *pool);

/* The value that every replicate has, where nothing random has reached the row's. */
mas_figure mas_fixed_value(mas_auditor *audit, const mas_claim *claim, mas_point point);

/* A summary of masref's own replicates, for one of `others` replicates that came to `got`. */
mas_figure mas_expected_summary(mas_auditor *audit, mas_entry entry, size_t others, double got,
                                mas_pool *pool);

/* `want`, unless the row passes only within a Monte Carlo error that is over half of `size` on
 * either side, where it could hardly have failed. */
mas_figure mas_if_telling(mas_auditor *audit, mas_claim *claim, mas_figure want, double widest,
                          double size);

/* identities.c: `want`, unless the row breaks an identity, or can be checked only by one. */
mas_figure mas_with_identities(mas_auditor *audit, mas_claim *claim, mas_entry entry,
                               mas_figure want, mas_pool *pool);

/* replicates.c */
mas_figure mas_wanted_replicate(mas_auditor *audit, mas_claim *claim, mas_entry entry,
                                mas_pool *pool);
mas_figure mas_wanted_deviate(mas_auditor *audit, mas_claim *claim, mas_entry entry,
                              mas_pool *pool);

/* risks.c */
mas_figure mas_wanted_threshold(mas_auditor *audit, mas_claim *claim);
mas_figure mas_wanted_probability(mas_auditor *audit, mas_claim *claim, mas_pool *pool);

/* How many replicates lie behind the candidate's summaries. */
static inline size_t mas_replicates_run(const mas_forecast_work *work)
{
    return work->gives_all_replicates ? work->own_replicates : work->replicates;
}

static inline void mas_show_named(mas_auditor *audit, const char *name, double value)
{
    mas_show_input(audit, name, 0, (mas_cell){0}, value);
}

/* formulas.c. Each serves every summary and risk from one source, so that a slip is one finding. */
extern const char mas_path_formula[], mas_own_replicates_formula[], mas_replay_formula[],
    mas_monte_carlo_formula[];

#endif
