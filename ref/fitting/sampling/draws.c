/* Draws of the free parameters, and putting one into a case. */
#include "masref/draws.h"

#include "masref/case_io.h"

bool mas_draws_reserve(mas_draws *draws, size_t most, size_t width)
{
    draws->count = 0;
    draws->width = width;
    draws->chain = mas_pool_take(&draws->pool, most, sizeof *draws->chain);
    draws->iteration = mas_pool_take(&draws->pool, most, sizeof *draws->iteration);
    draws->values = mas_pool_take(&draws->pool, most, width * sizeof *draws->values);
    return !draws->pool.failed;
}

void mas_draws_free(mas_draws *draws)
{
    mas_pool_free(&draws->pool);
    *draws = (mas_draws){0};
}

/* Free shares that were rounded may sum to a little over 1. */
static double reference_share(const mas_free_parameter *share, const double *values)
{
    double left = 1.0;
    for (size_t i = 0; i < share->row_count; i++) {
        left -= values[share->row_first + i];
    }
    return left < 0.0 && left > -1e-12 ? 0.0 : left;
}

mas_status mas_draw_apply(const mas_estimation *estimation, const double *values, mas_case *model,
                          mas_messages *messages)
{
    mas_parameter *target = NULL;
    for (size_t i = 0; i < estimation->count; i++) {
        const mas_free_parameter *parameter = &estimation->parameters[i];
        if ((i == 0 || parameter->path != parameter[-1].path) &&
            mas_case_parameter(model, parameter->path, &target, messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        target->given = true;
        for (size_t cell = 0; cell < parameter->cell_count; cell++) {
            double *held = &target->values[parameter->cells[cell]];
            held[parameter->offset] = values[i];
            if (parameter->scale == MAS_SCALE_SIMPLEX) {
                held[parameter->reference_offset] = reference_share(parameter, values);
            }
        }
    }
    return MAS_OK;
}
