/* Newton steps within the bounds, which take a fit to the limit of the gradient's accuracy. */
#include <math.h>
#include <string.h>

#include "case/estimation.h"

/* Holds the parameters that the gradient presses against a bound. The gradient at the end of a
 * logit scale is only rounding. */
void mas_hold_at_bounds(mas_search *search)
{
    const mas_estimation *estimation = search->problem->estimation;
    mas_fit_result *fit = search->fit;
    fit->largest_gradient = 0.0;
    for (size_t i = 0; i < fit->count; i++) {
        double rounding = 100.0 * mas_rounding_of(fit->objective) / search->steps[i];
        fit->status[i] = MAS_ESTIMATED;
        if (mas_is_fixed(search->options->fixed, i)) {
            fit->status[i] = MAS_HELD_FIXED;
        } else if (fit->x[i] == estimation->lower[i] && fit->gradient[i] >= -rounding) {
            fit->status[i] = MAS_AT_LOWER_BOUND;
        } else if (fit->x[i] == estimation->upper[i] && fit->gradient[i] <= rounding) {
            fit->status[i] = MAS_AT_UPPER_BOUND;
        } else {
            fit->largest_gradient = fmax(fit->largest_gradient, fabs(fit->gradient[i]));
        }
        search->held[i] = fit->status[i] != MAS_ESTIMATED;
    }
}

/* Sets the Newton direction of the other parameters, and its length. */
bool mas_measure_distance(mas_search *search)
{
    mas_fit_result *fit = search->fit;
    mas_hold_at_bounds(search);
    bool found = mas_curvature_find(search);
    fit->distance = found ? mas_newton_direction(&search->curvature, fit->count, fit->gradient,
                                                 search->direction)
                          : INFINITY;
    return isfinite(fit->distance);
}

/* Takes the trial point unless it is worse by more than `allowance`. `direction` becomes the move.
 */
static bool accept(mas_search *search, double allowance)
{
    mas_fit_result *fit = search->fit;
    double value = mas_problem_value(search->problem, search->trial);
    if (!(value < fit->objective + allowance)) {
        return false;
    }
    fit->objective = value;
    for (size_t i = 0; i < fit->count; i++) {
        search->direction[i] = search->trial[i] - fit->x[i];
        fit->x[i] = search->trial[i];
    }
    return true;
}

/* Returns the share of the Newton step that was taken. The last steps gain less than the
 * objective's rounding, so a whole step may seem to lose that much. */
static double move_downhill(mas_search *search)
{
    const int most_halvings = 30;
    const mas_estimation *estimation = search->problem->estimation;
    const mas_fit_result *fit = search->fit;
    for (int halving = 0; halving < most_halvings; halving++) {
        double share = ldexp(1.0, -halving);
        for (size_t i = 0; i < fit->count; i++) {
            search->trial[i] =
                mas_within_bounds(estimation, i, fit->x[i] + share * search->direction[i]);
        }
        if (accept(search, halving == 0 ? 10.0 * mas_rounding_of(fit->objective) : 0.0)) {
            return share;
        }
    }
    return 0.0;
}

/* A logit never reaches its end by steps, as the gradient fades on the way. */
static bool jump_to_ends(mas_search *search)
{
    const double far_out = 7.0;
    const mas_estimation *estimation = search->problem->estimation;
    const mas_fit_result *fit = search->fit;
    bool jumped = false;
    for (size_t i = 0; i < fit->count; i++) {
        mas_scale scale = estimation->parameters[i].scale;
        double end = fit->x[i] < 0.0 ? estimation->lower[i] : estimation->upper[i];
        if ((scale == MAS_SCALE_LOGIT || scale == MAS_SCALE_SIMPLEX) && fit->x[i] != end &&
            fabs(fit->x[i]) > far_out && !mas_is_fixed(search->options->fixed, i)) {
            memcpy(search->trial, fit->x, fit->count * sizeof *fit->x);
            search->trial[i] = end;
            jumped = accept(search, mas_rounding_of(fit->objective)) || jumped;
        }
    }
    return jumped;
}

/* The BFGS formula corrects the Hessian along the last move, which saves computing it again. */
static void update_hessian(mas_search *search)
{
    mas_fit_result *fit = search->fit;
    size_t count = fit->count;
    const double *move = search->direction;
    double *change = search->last_gradient;
    double *expected = search->scratch;
    double along_change = 0.0;
    double along_expected = 0.0;
    for (size_t i = 0; i < count; i++) {
        change[i] = fit->gradient[i] - change[i];
        expected[i] = 0.0;
        for (size_t j = 0; j < count; j++) {
            expected[i] += fit->hessian[i * count + j] * move[j];
        }
        along_change += move[i] * change[i];
        along_expected += move[i] * expected[i];
    }
    for (size_t i = 0; i < count && along_change > 0.0 && along_expected > 0.0; i++) {
        for (size_t j = 0; j < count; j++) {
            fit->hessian[i * count + j] +=
                change[i] * change[j] / along_change - expected[i] * expected[j] / along_expected;
        }
    }
}

/* The cheap gradient serves until the minimum is near. */
static bool find_gradient(mas_search *search)
{
    mas_fit_result *fit = search->fit;
    return mas_gradient_by_steps(search->problem, fit->x, search->options->fixed,
                                 fit->distance < 0.01 ? MAS_FOURTH_ORDER : MAS_SECOND_ORDER,
                                 search->steps, fit->gradient);
}

static bool renew(mas_search *search, const double *hessian, mas_difference_order order)
{
    const mas_fit_options *options = search->options;
    mas_fit_result *fit = search->fit;
    mas_choose_steps(search->problem, fit->x, options->fixed, search->steps, search->curvatures);
    if (hessian != NULL) {
        memcpy(fit->hessian, hessian, fit->count * fit->count * sizeof *hessian);
    }
    return find_gradient(search) &&
           (hessian != NULL || mas_problem_hessian(search->problem, fit->x, options->fixed, order,
                                                   options->progress, fit->hessian));
}

/* A Hessian costs as much as count / 2 accurate gradients, so it is renewed when that many steps
 * have not been enough, or when a step fails. A failure with a new Hessian ends the search. */
void mas_newton_steps(mas_search *search, const double *hessian)
{
    mas_fit_result *fit = search->fit;
    size_t most = search->options->most_iterations;
    size_t patience = 10 + fit->count / 2;
    most = most > 0 ? most : 200 + 4 * patience;
    double aim = mas_fit_tolerance * (search->options->standard_errors ? 1e-3 : 1e-1);
    size_t age = 1;         /* steps since an accurate Hessian; the first is a rough one */
    size_t close_steps = 0; /* many are taken only along a flat direction */
    fit->distance = INFINITY;
    bool usable = renew(search, hessian, MAS_FIRST_ORDER);
    for (size_t step = 0;; step++) {
        double before = fit->distance;
        if (!usable || !mas_measure_distance(search)) {
            fit->distance = INFINITY;
            return;
        }
        close_steps += fit->distance < 0.5 * mas_fit_tolerance;
        bool stalled = fit->distance > 0.5 * before &&
                       fit->distance < (close_steps > 10 ? 0.5 : 0.1) * mas_fit_tolerance;
        bool jumped = step < most && fit->distance < 0.1 && jump_to_ends(search);
        if (!jumped && (step >= most || fit->distance < aim || stalled)) {
            return;
        }
        double share = jumped ? 1.0 : move_downhill(search);
        if (share == 0.0 && age == 0) {
            return;
        }
        mas_report_progress(search->options->progress, "Newton steps", ++fit->newton_steps, 0);
        memcpy(search->last_gradient, fit->gradient, fit->count * sizeof *fit->gradient);
        age = share < 0.01 || age >= patience ? 0 : age + 1;
        usable = age == 0 ? renew(search, NULL, MAS_FOURTH_ORDER) : find_gradient(search);
        if (usable && age > 0 && !jumped) {
            update_hessian(search);
        }
    }
}
