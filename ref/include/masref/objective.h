/* The objective function: likelihoods of observations, deviations, priors and penalties (SDD eq.
 * 62). */
#ifndef MASREF_OBJECTIVE_H
#define MASREF_OBJECTIVE_H

#include "masref/observations.h"
#include "masref/random.h"
#include "masref/run.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct mas_objective mas_objective;

/* Whether a case has observations, priors or penalties. */
bool mas_has_objective(const mas_case *model);

/* The observations in `path`, or if that is NULL in the case's own file. If it has none, each
 * component gets a row without a value for every year. */
mas_status mas_case_observations(const mas_case *model, const char *path,
                                 mas_observations *observations, mas_messages *messages);

/* Matches observations to the cells of a run of `model`. All three must outlive it. With
 * `to_simulate`, a component whose values are all missing keeps its rows. `run` may be NULL if
 * every prediction will be given (given_predictions.h). */
mas_status mas_objective_create(mas_case *model, const mas_run *run, mas_observations *observations,
                                bool to_simulate, mas_objective **objective,
                                mas_messages *messages);
void mas_objective_free(mas_objective *objective);

/* The objective of the run as it now is. It allocates nothing and looks up no name. An observation
 * or a parameter that has no probability is MAS_BAD_INPUT, and is named. */
mas_status mas_objective_evaluate(mas_objective *objective, double *value, mas_messages *messages);

/* Adds the last evaluation's parts, predictions and residuals to a table. */
mas_status mas_objective_table(const mas_objective *objective, mas_table *table,
                               mas_messages *messages);

/* Creates, evaluates and tabulates the objective of a finished run. */
mas_status mas_objective_results(mas_case *model, const mas_run *run,
                                 mas_observations *observations, mas_table *table,
                                 mas_messages *messages);

/* Runs a case, and adds its results and any objective to a table. */
mas_status mas_case_all_results(mas_case *model, mas_table *table, mas_messages *messages);

/* Replaces the observations' values by draws around the run's predictions. */
mas_status mas_simulate_observations(mas_objective *objective, gsl_rng *generator,
                                     mas_messages *messages);

/* A copy of a case with new deviations of recruitment and survival, wherever it gives a sigma. */
mas_status mas_simulate_deviations(const mas_case *model, gsl_rng *generator, mas_case **drawn,
                                   mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
