/* Fish that move while they die. With N a row of numbers over the areas, and x the share of the
 * step that has elapsed,
 *
 *     dN/dx = N A,  so  N(x) = N exp(x A).
 *
 * A[from][to] is the rate of movement times the season's length, and A[from][from] is minus the sum
 * of Z and of all the rates out of that area. In one area, exp(x A) is the usual exp(-x Z). */
#include <gsl/gsl_linalg.h>
#include <math.h>

#include "model/population/population.h"

bool mas_has_rates(const mas_step *step, size_t cell)
{
    return step->model->populations[mas_cell_at(step, cell).population].movement_rates.given;
}

/* By area of origin, the share of the fish that is alive in a cell's area at a moment. */
double *mas_reaching(const mas_step *step, size_t moment, size_t cell)
{
    return &step->reaching[(moment * step->cells + cell) * step->model->area_count];
}

/* N(moment)[to] = sum over `from` of N[from] * the share that reaches `to`. */
double mas_numbers_reaching(const mas_step *step, size_t moment, const double *numbers, size_t cell)
{
    const double *share = mas_reaching(step, moment, cell);
    double total = 0.0;
    mas_cell from = mas_cell_at(step, cell);
    for (from.area = 0; from.area < step->model->area_count; from.area++) {
        total += numbers[mas_cell_index(step->model, &from)] * share[from.area];
    }
    return total;
}

/* Writes x A into the top left corner of a matrix. */
static void write_rates(const mas_step *step, mas_cell at, double elapsed, gsl_matrix *matrix)
{
    const mas_case *model = step->model;
    const double *rates = mas_step_movement(step, &at);
    for (at.area = 0; at.area < model->area_count; at.area++) {
        double leaving = 0.0;
        for (size_t to = 0; to < model->area_count; to++) {
            double rate = rates[at.area * model->area_count + to] * model->seasons[step->season];
            gsl_matrix_set(matrix, at.area, to, elapsed * rate);
            leaving += rate;
        }
        double z = step->z[mas_cell_index(model, &at)];
        gsl_matrix_set(matrix, at.area, at.area, -elapsed * (z + leaving));
    }
}

/* GSL would square an infinite matrix without end. */
static void exponentiate(const gsl_matrix *matrix, gsl_matrix *result)
{
    if (isfinite(gsl_matrix_max(matrix) - gsl_matrix_min(matrix))) {
        gsl_linalg_exponential_ss(matrix, result, GSL_PREC_DOUBLE);
    } else {
        gsl_matrix_set_all(result, NAN);
    }
}

static void keep_column(mas_step *step, size_t moment, const mas_cell *to, const gsl_matrix *matrix,
                        size_t column)
{
    double *share = mas_reaching(step, moment, mas_cell_index(step->model, to));
    for (size_t from = 0; from < step->model->area_count; from++) {
        share[from] = gsl_matrix_get(matrix, from, column);
    }
}

/* One exponential gives both exp(A) and its mean over the step (Van Loan 1978):
 *
 *     exp | A  I |  =  | exp(A)  the integral of exp(x A) from 0 to 1 |
 *         | 0  0 |     | 0       I                                    | */
static void follow_to_the_end(mas_step *step, mas_cell at)
{
    size_t areas = step->model->area_count;
    size_t size = 2 * areas;
    gsl_matrix_view blocks = gsl_matrix_view_array(step->exponent, size, size);
    gsl_matrix_view result = gsl_matrix_view_array(step->exponent + size * size, size, size);
    gsl_matrix_set_zero(&blocks.matrix);
    write_rates(step, at, 1.0, &blocks.matrix);
    for (size_t area = 0; area < areas; area++) {
        gsl_matrix_set(&blocks.matrix, area, areas + area, 1.0);
    }
    exponentiate(&blocks.matrix, &result.matrix);
    for (at.area = 0; at.area < areas; at.area++) {
        keep_column(step, MAS_AT_END, &at, &result.matrix, at.area);
        keep_column(step, MAS_ON_AVERAGE, &at, &result.matrix, areas + at.area);
    }
}

/* exp(x A), for spawning or a survey, whose x may differ between areas. */
static void follow_to_use(mas_step *step, size_t use, mas_cell at)
{
    size_t areas = step->model->area_count;
    gsl_matrix_view rates = gsl_matrix_view_array(step->exponent, areas, areas);
    gsl_matrix_view result = gsl_matrix_view_array(step->exponent + areas * areas, areas, areas);
    double last = NAN;
    for (at.area = 0; at.area < areas; at.area++) {
        double elapsed = step->elapsed[use * step->places + mas_place_index(step->model, &at)];
        if (isnan(elapsed)) {
            gsl_matrix_set_zero(&result.matrix);
        } else if (elapsed != last) {
            write_rates(step, at, elapsed, &rates.matrix);
            exponentiate(&rates.matrix, &result.matrix);
        }
        last = elapsed;
        keep_column(step, MAS_AT_USE + use, &at, &result.matrix, at.area);
    }
}

/* Works out every moment's shares for one population, from the step's Z (EXT 12). */
void mas_follow_rates(mas_step *step, mas_cell at)
{
    const mas_case *model = step->model;
    do {
        follow_to_the_end(step, at);
        follow_to_use(step, MAS_USE_SPAWNING, at);
        for (size_t survey = 0; survey < model->survey_count; survey++) {
            follow_to_use(step, MAS_USE_GEAR + model->fleet_count + survey, at);
        }
    } while (mas_next_cell(model, MAS_BY_SEX | MAS_BY_AGE, &at));
}
