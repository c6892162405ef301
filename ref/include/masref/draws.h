/* Draws of a case's free parameters, as `masref sample` writes them: a CSV file with the columns
 * `chain`, `iteration` and one for each parameter, on the natural scale.
 *
 *     mas_estimation_create(model, &estimation, messages);
 *     mas_draws_read(path, estimation, model, &draws, messages);
 *     mas_draw_apply(estimation, mas_draw(&draws, replicate % draws.count), own_case, messages);
 */
#ifndef MASREF_DRAWS_H
#define MASREF_DRAWS_H

#include "masref/estimation.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Start with `mas_draws draws = {0};`. */
typedef struct {
    size_t count, width;       /* draws, and the estimation's parameters */
    size_t *chain, *iteration; /* by draw, from 1 */
    double *values;            /* [draw][parameter] */
    mas_pool pool;
} mas_draws;

static inline double *mas_draw(const mas_draws *draws, size_t position)
{
    return &draws->values[position * draws->width];
}

/* Makes room for `most` draws, and leaves the count at 0. False when out of memory. */
bool mas_draws_reserve(mas_draws *draws, size_t most, size_t width);
void mas_draws_free(mas_draws *draws);

/* A path of "-" is standard output. */
mas_status mas_draws_write(const mas_draws *draws, const mas_estimation *estimation,
                           const char *path, mas_messages *messages);

/* Needs a column for each free parameter, in any order, and refuses a draw that does not make a
 * valid case of `model`. Free the draws whatever the status. */
mas_status mas_draws_read(const char *path, const mas_estimation *estimation, const mas_case *model,
                          mas_draws *draws, mas_messages *messages);

/* Puts one draw into a case. A movement row's reference share takes what the free ones leave. */
mas_status mas_draw_apply(const mas_estimation *estimation, const double *values, mas_case *model,
                          mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
