/* The audit of a case's forecast: its years, which have the history's terms but for F and
 * recruitment, and its summaries and risks. */
#ifndef MASORACLE_AUDIT_FORECAST_H
#define MASORACLE_AUDIT_FORECAST_H

#include "audit/auditor.h"
#include "audit/points/stated_f.h"
#include "masref/forecast.h"

/* reach.c */

/* How far a table goes, in years after the case's last. */
typedef struct {
    size_t path;     /* its quantities of a run, within the forecast's years */
    size_t audited;  /* those or its summaries */
    size_t final;    /* the years that its `final_numbers` come after */
    bool other_span; /* its summaries end in another year than the forecast */
} mas_reach;

mas_reach mas_reach_of(const mas_table *table, const mas_case *model, mas_pool *pool);

/* work.c */

/* An F, or the factor on a year's pattern of F, that takes a catch. */
typedef struct {
    uint32_t generation;
    mas_figure figure;
    mas_figure wanted, taken; /* the catch */
} mas_solution;

typedef struct mas_forecast_work {
    mas_reach reach;
    mas_forecast_model start; /* the case, with its states or draws */
    mas_states states;
    mas_draws draws;
    mas_estimation *estimation;
    mas_case *drawn; /* the case with its only draw, which a single path is of; else NULL */
    size_t start_count;
    size_t replicates; /* that the candidate is taken to have run; 0 if it is deterministic */

    mas_solution *fleet_solutions; /* [year][season][fleet], NULL until it is needed */
    mas_solution *year_solutions;  /* [year], likewise */

    struct mas_entry *entries; /* see rows.h */
    size_t entry_count;
    size_t own_replicates; /* the highest number of one that the candidate gives */
    bool gives_all_replicates, is_ensemble;
    bool has_path; /* it gives rows of one path, or that path's deviates */
    struct mas_simulation *simulations;
    mas_table thresholds;
    bool has_thresholds;
    unsigned char threshold_lacks; /* why they could not be had */
} mas_forecast_work;

/* Fills just the reach and the start, whose files are read if the candidate goes into the forecast.
 * Free the work whatever the status. */
mas_status mas_read_forecast_start(mas_forecast_work *work, const mas_case *model,
                                   const mas_table *candidate, mas_messages *messages);

/* It belongs to the plain variant, and serves under every hypothesis. */
mas_status mas_forecast_work_open(mas_auditor *audit);

/* The rest, once the candidate's rows have their places. */
void mas_take_forecast_rows(mas_auditor *audit);
void mas_forecast_work_free(mas_forecast_work *work);

/* A year's position among the forecast's. */
static inline size_t mas_forecast_position(const mas_case *model, mas_cell at)
{
    return at.year - mas_history_length(model);
}

/* claims.c */
bool mas_is_forecast_claim(const mas_auditor *audit, const mas_claim *claim);
mas_figure mas_wanted_forecast(mas_auditor *audit, mas_claim *claim);

/* fishing.c. The cells are in the forecast's years. */
bool mas_follows_rule(const mas_case *model, mas_cell at);

/* Whether F is scaled to a catch of all fleets together, or may have to be. */
bool mas_has_total_catch(const mas_case *model, mas_cell at);

/* NULL if the fleet has none of its own in that year. */
const mas_fleet_plan *mas_plan_of(const mas_case *model, mas_cell at);
mas_figure mas_planned_catch(mas_auditor *audit, mas_cell at);

/* For a fleet without a catch of its own. */
mas_figure mas_forecast_f(mas_auditor *audit, mas_cell at);

/* In any year: F, with a pulse counted as the F that takes as much. */
mas_figure mas_effective_rate(mas_auditor *audit, mas_cell at);

/* In any year: those rates, with the selectivity that goes with them. */
mas_fleets mas_fleets_of_path(mas_auditor *audit);

/* The largest sum of a term over a place's fleets and seasons. */
mas_figure mas_largest_sum(mas_auditor *audit, mas_term term, mas_cell year);

/* solve.c */

/* Whether the candidate gives F wherever it applies along some axes. */
bool mas_owns_f(mas_auditor *audit, unsigned over, mas_cell at);

/* In any year: the F that takes a fleet's catch, where the candidate gives none. */
mas_figure mas_solved_f(mas_auditor *audit, mas_cell at);

/* total_catch.c: for a year that has one. */
mas_solution mas_solve_year(mas_auditor *audit, mas_cell at);

/* random_draws.c */
mas_figure mas_implementation_factor(mas_auditor *audit, mas_cell at);
mas_figure mas_forecast_deviation(mas_auditor *audit, mas_cell at);
mas_figure mas_forecast_bias(mas_auditor *audit, mas_cell at);

/* Whether a step's recruits are a state's or a past year's, whatever the spawners; and those. */
bool mas_has_given_recruits(const mas_auditor *audit, mas_cell at);
mas_figure mas_given_recruits(mas_auditor *audit, mas_cell at);

#endif
