/* A finished fit as rows, words and files. Each takes the problem as mas_fit left it. */
#ifndef MASREF_FIT_RESULTS_H
#define MASREF_FIT_RESULTS_H

#include "masref/fit.h"
#include "masref/refpoints.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Adds the fitted run and its objective, the criteria, the parameters and the checks. With a
 * covariance it adds `se` rows too. With `points`, it adds reference points and theirs. */
mas_status mas_fit_table(mas_problem *problem, const mas_fit_result *fit,
                         const mas_refpoint_options *points, mas_table *table,
                         mas_messages *messages);

/* NaN unless both are MAS_ESTIMATED with a covariance. */
double mas_fit_correlation(const mas_fit_result *fit, size_t one, size_t other);

/* Like "at its lower bound". */
const char *mas_parameter_status_name(mas_parameter_status status);

/* Warns of parameters at bounds and of high correlations. If the fit did not converge it says why,
 * and returns MAS_FAILED_CHECK. */
mas_status mas_fit_verdict(const mas_problem *problem, const mas_fit_result *fit,
                           mas_messages *messages);

/* A square CSV table, like the covariance, whose first column `row` and header hold the names.
 * Parameters that are not MAS_ESTIMATED get NA, or with `unidentified_too` only those held. */
mas_status mas_write_fit_matrix(const mas_estimation *estimation, const mas_fit_result *fit,
                                const double *matrix, bool unidentified_too, const char *path,
                                mas_messages *messages);

/* The problem's case with its present values, naming its observations from its new folder. */
mas_status mas_write_fitted_case(const mas_problem *problem, const char *path,
                                 mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
