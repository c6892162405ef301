/* The exact F of one of the whole system's points, for a forecast to fish at. */
#include <math.h>

#include "model/refpoints/basis.h"

static mas_point find_point(const mas_grid *grid, const mas_f_reference *wanted, double *scratch)
{
    switch (wanted->point) {
    case MAS_AT_F_MSY:
        return mas_find_maximum(grid, 0, MAS_YIELD);
    case MAS_AT_F_MAX:
        return mas_find_maximum(grid, 0, MAS_YPR);
    case MAS_AT_F_0_1:
        return mas_find_f_0_1(grid, 0);
    case MAS_AT_F_SPR:
        return mas_find_percentage(grid, 0, MAS_OUTPUT_PER_RECRUIT, wanted->percentage);
    case MAS_AT_F_DEPLETION:
        return mas_find_percentage(grid, 0, MAS_SPAWNERS, wanted->percentage);
    default:
        return mas_find_f_med(grid, 0, scratch);
    }
}

/* EXT 21. */
mas_status mas_exact_point(const mas_case *model, const mas_run *run, const mas_f_reference *wanted,
                           mas_point *point, mas_messages *messages)
{
    /* The usual grid, and longer ones for a point that lies beyond it. */
    static const mas_refpoint_options grids[] = {{.f_step = 0.01, .f_max = 3.0, .refine = true},
                                                 {.f_step = 0.1, .f_max = 30.0, .refine = true},
                                                 {.f_step = 1.0, .f_max = 400.0, .refine = true}};
    mas_basis basis;
    mas_basis_open(&basis, model, run, model->reference_points.biology_years, messages);
    double *scratch = mas_pool_doubles(&basis.pool, model->year_count);
    *point = (mas_point){MAS_POINT_AT_EDGE, NAN};
    for (size_t i = 0; i < sizeof grids / sizeof *grids && point->status == MAS_POINT_AT_EDGE;
         i++) {
        mas_grid grid = mas_make_grid(&basis, &grids[i], true);
        *point = basis.status == MAS_OK ? find_point(&grid, wanted, scratch) : *point;
    }
    mas_status status = basis.status;
    mas_basis_free(&basis);
    return status;
}
