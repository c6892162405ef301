/* The equations of statistical rows, and what they share.
 *
 * Each takes its inputs from the candidate's own nearest rows. With `mended`, an own row that is
 * itself wrong gives way to its right value: a value that is wrong only in print was not what the
 * program went on with. */
#ifndef MASORACLE_AUDIT_STATISTICS_H
#define MASORACLE_AUDIT_STATISTICS_H

#include "audit/auditor.h"
#include "masref/estimation.h"
#include "masref/given_predictions.h"

typedef mas_figure mas_statistic(mas_auditor *audit, mas_claim *claim, bool mended);

/* A figure that holds while audit->generation does. */
typedef struct {
    mas_figure figure;
    uint32_t generation;
} mas_passing_figure;

/* How a quantity that can be observed follows from the terms. */
typedef struct {
    mas_source source; /* of a share, that of the numbers */
    mas_axis bins;     /* what a share is over, MAS_ITEM for length; else MAS_AXES */
    double length_cv;
    unsigned bin_axes; /* those as a set, with sex beside age if it is over both */
} mas_observable_plan;

/* One observation, and the candidate's rows for it; each may be NULL. */
typedef struct {
    const mas_observed_value *observed;
    size_t part;
    const mas_observable_plan *plan;
    const mas_row *quantity, *predicted, *residual;
    mas_passing_figure modelled;
    mas_passing_figure *all_bins; /* what a share is of; one for each composition */
    const mas_listed_term *term;
    mas_passing_figure *centres; /* a logistic-normal's mean log ratio: as given, then mended */
} mas_match_of_rows;

/* The objective of one variant of the case. */
typedef struct mas_likelihood_work {
    mas_run *run;
    mas_objective *objective;
    const mas_listed_part *parts;
    size_t part_count;
    mas_match_of_rows *matches; /* by the observations' row */
    mas_match_of_rows **of_row; /* by the candidate's row, for `predicted` and `residual` */
    double *errors;             /* room for the bins of one term */
    mas_estimation *estimation; /* NULL until a parameter is asked for, or if it has none */
    bool estimation_sought;
    mas_passing_figure *sharpened; /* by the candidate's row; NULL until one is rounded */
} mas_likelihood_work;

static inline const char *mas_item_of(const mas_auditor *audit, const mas_row *row)
{
    return mas_table_text(audit->table, row->index[MAS_ITEM]);
}

static inline bool mas_is_of_shares(const mas_component *component)
{
    return component->likelihood >= MAS_LIKELIHOOD_MULTINOMIAL;
}

/* The constants that the case keeps, in a part that is not a prior. */
static inline mas_constants mas_constants_in(const mas_auditor *audit, const mas_listed_part *part)
{
    return mas_constants_kept(&mas_model(audit)->observations, part->component != NULL
                                                                   ? part->component->constants
                                                                   : part->term->constants);
}

/* likelihood.c */

/* An own row's value, or with `mended` its right one if it is wrong. While terms are sharpened, so
 * is this. */
mas_figure mas_own_figure(mas_auditor *audit, const mas_row *row, bool mended);

/* The candidate's row that has only this item, or NULL. */
const mas_row *mas_item_row(mas_auditor *audit, const char *quantity, const char *item);

/* Shows an input that has no indices. */
void mas_show_value(mas_auditor *audit, const char *name, double value);
void mas_show_item(mas_auditor *audit, const char *name, const char *item, double value);

/* work.c */

/* The variant's, made when first needed; NULL if memory ran out. */
mas_likelihood_work *mas_work_of(mas_auditor *audit);

/* The same with its objective; NULL if the case has none. */
mas_likelihood_work *mas_objective_work(mas_auditor *audit);
mas_match_of_rows *mas_match_of(const mas_auditor *audit, const mas_observed_value *observed);

/* The part that a row's item names, or NULL. */
const mas_listed_part *mas_part_of(mas_auditor *audit, const mas_claim *claim);

/* predictions.c */
mas_observable_plan mas_plan_observable(const char *quantity, const mas_component *component);

/* The candidate's own prediction, or else what follows from its other rows. */
mas_figure mas_predicted_figure(mas_auditor *audit, mas_match_of_rows *match, bool mended);

/* Puts those of a term into its `predicted`, and their errors into the work's. Returns 0, with what
 * they assume or lack. */
mas_figure mas_predict_term(mas_auditor *audit, const mas_listed_term *term, bool mended);

/* A figure whose error has no bound cannot be checked. */
mas_figure mas_if_bounded(mas_auditor *audit, mas_figure figure);

/* The observation that a row of `predicted` or `residual` is for; else NULL, with what it lacks. */
mas_match_of_rows *mas_claimed_match(mas_auditor *audit, const mas_claim *claim, mas_figure *lack);
void mas_show_observed(mas_auditor *audit, const char *name, const mas_observed_value *observed,
                       double value);
mas_statistic mas_wanted_prediction, mas_wanted_share;

/* residuals.c */

/* Shows an observation, its prediction, and the sd, CV or n of its error. */
void mas_show_fit(mas_auditor *audit, const mas_observed_value *observed, double predicted);

/* Minus the log density of a normal or lognormal term, at the prediction that it holds. */
double mas_normal_term(const mas_listed_term *term, mas_constants kept);

/* What a part's Σ −log density gains with the sd that the candidate's residuals show, where those
 * are wrong; else 0. Its terms must hold their predictions. */
mas_figure mas_gain_by_own_sd(mas_auditor *audit, const mas_listed_part *part);
mas_statistic mas_wanted_residual, mas_wanted_rmse;

/* logistic_normal.c */

/* Minus the log density of a term that holds its predictions, which have these errors. */
mas_figure mas_logistic_normal_term(const mas_listed_term *term, const double *errors,
                                    mas_constants kept);

/* NaN where there is none. */
mas_figure mas_logistic_normal_residual_of(mas_auditor *audit, const mas_match_of_rows *match,
                                           mas_figure predicted, bool mended);

/* deviation_terms.c */
typedef struct {
    double count, logs, squares; /* of the terms: how many, Σ log σ and Σ ½ z² */
    double nll;                  /* with the constants that the case keeps */
} mas_deviation_sums;

mas_deviation_sums mas_sum_deviations(const mas_case *model, const mas_listed_part *part);

/* formulas.c */
const char *mas_part_formula(const mas_auditor *audit, const mas_listed_part *part);

/* data_weights.c */
mas_statistic mas_wanted_mcallister_ianelli, mas_wanted_francis;

/* objective.c */
mas_statistic mas_wanted_objective, mas_wanted_log_likelihood, mas_wanted_observation_count,
    mas_wanted_parameter_count, mas_wanted_checksum;

/* estimates.c */
mas_statistic mas_wanted_parameter;

/* What a row needs that only another command can make again; NULL if it is no such row. */
const char *mas_command_to_compare(const mas_auditor *audit, const mas_claim *claim);

/* criteria.c, model_weights.c and averages.c */
mas_statistic mas_wanted_model_fact, mas_wanted_model_weight, mas_wanted_average;

#endif
