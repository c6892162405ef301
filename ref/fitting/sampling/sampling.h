/* The parts of sampling. Each way of drawing fills `points`, [draw][parameter] on the estimation
 * scale, and the count and labels of `sampling->draws`, for which there is room. */
#ifndef MASREF_INFERENCE_SAMPLING_H
#define MASREF_INFERENCE_SAMPLING_H

#include "masref/sampling.h"

/* bootstrap.c */
mas_status mas_draw_normal(mas_problem *problem, mas_sampling *sampling, double *points,
                           mas_messages *messages);
mas_status mas_draw_refits(mas_problem *problem, mas_sampling *sampling, double *points,
                           mas_messages *messages);

/* posterior.c */
mas_status mas_draw_posterior(mas_problem *problem, mas_sampling *sampling, double *points,
                              mas_messages *messages);

/* evaluate.c */

/* Lists the marginals and their estimates. The problem must be at its minimum. */
mas_status mas_plan_marginals(const mas_problem *problem, mas_sampling *sampling,
                              mas_messages *messages);

/* Gives each draw its natural values and results, and chains their criteria. */
mas_status mas_evaluate_draws(mas_problem *problem, mas_sampling *sampling, const double *points,
                              mas_messages *messages);

/* marginals.c */
mas_status mas_summarise_draws(mas_sampling *sampling, mas_messages *messages);

static inline size_t mas_draws_wanted(const mas_sampling_options *options)
{
    return options->chains.draws * (options->method == MAS_BY_CHAINS ? options->chains.chains : 1);
}

static inline void mas_label_draw(mas_draws *draws, size_t chain, size_t iteration)
{
    draws->chain[draws->count] = chain;
    draws->iteration[draws->count++] = iteration;
}

#endif
