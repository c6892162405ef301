/* Taking a given catch: by the F that yields it, or as a pulse. */
#include <math.h>

#include "model/population/population.h"

/* What a fleet could select and land of a cell at the start of the step, in its catch unit. Fish
 * that move by rates may come later, so their mean over the step is taken. */
static double selectable(const mas_step *step, size_t fleet, size_t cell)
{
    bool in_numbers = step->model->fleets[fleet].catch_unit == MAS_CATCH_NUMBERS;
    double numbers = mas_moves_by_rates(step, cell) ? mas_mean_numbers(step, cell)
                                                    : mas_present(step, step->numbers, cell);
    return numbers * step->selectivity[fleet * step->cells + cell] *
           mas_step_retained(step, fleet, cell) *
           (in_numbers ? 1.0 : step->weight[(MAS_USE_GEAR + fleet) * step->cells + cell]);
}

static double available_at_start(const mas_step *step, size_t fleet)
{
    double total = 0.0;
    for (size_t cell = 0; cell < step->cells; cell++) {
        total += selectable(step, fleet, cell);
    }
    return total;
}

static double available_to_pulse(const mas_step *step, size_t fleet)
{
    double total = 0.0;
    for (size_t cell = 0; cell < step->cells; cell++) {
        total += selectable(step, fleet, cell) * mas_alive(step, cell, step->pulse_time);
    }
    return total;
}

static void set_f(mas_step *step, size_t fleet, double f)
{
    for (size_t place = 0; place < step->places; place++) {
        step->f[fleet * step->places + place] = f;
    }
}

/* The fleets whose F is an unknown are those with a target and an F above 0. */
static bool is_unknown(const mas_step *step, size_t fleet)
{
    return step->target_catch[fleet] > 0.0 && step->f[fleet * step->places] > 0.0;
}

/* A fleet's residual is 0 when it takes its catch below max_f, or falls short at max_f. */
static void catch_residuals(void *context, const double *f, double *residual)
{
    mas_step *step = context;
    const mas_case *model = step->model;
    for (size_t fleet = 0, unknown = 0; fleet < model->fleet_count; fleet++) {
        if (is_unknown(step, fleet)) {
            set_f(step, fleet, f[unknown++]);
        }
    }
    mas_step_mortality(step);
    for (size_t fleet = 0, unknown = 0; fleet < model->fleet_count; fleet++) {
        if (is_unknown(step, fleet)) {
            residual[unknown] = log(fmax(mas_step_catch(step, fleet) / step->target_catch[fleet],
                                         f[unknown] / model->removal.max_f));
            unknown++;
        }
    }
}

/* All fleets are solved together, because they share Z (SDD eq. 57). */
static mas_status solve_for_f(mas_step *step, mas_newton *newton, mas_messages *messages)
{
    const mas_case *model = step->model;
    size_t count = 0;
    if (step->reaching != NULL) {
        mas_step_mortality(step);
    }
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        double available = step->target_catch[fleet] > 0.0 ? available_at_start(step, fleet) : 0.0;
        if (available > 0.0) {
            /* The share of the stock that is wanted is a little less than the F that takes it. */
            set_f(step, fleet, fmin(step->target_catch[fleet] / available, model->removal.max_f));
        }
        if (is_unknown(step, fleet)) {
            newton->unknowns[count++] = step->f[fleet * step->places];
        }
    }
    if (!mas_newton_solve(newton, count, catch_residuals, step)) {
        return mas_fail(messages, MAS_NOT_CONVERGED,
                        "%s: no F was found for the catch of year %d, season %zu; last distance %g",
                        model->source, model->years.first + (int)step->year, step->season + 1,
                        newton->distance);
    }
    return MAS_OK;
}

/* SDD eq. 51 to 54: the catch is shared out by what the fleet can select at that moment. */
static void set_pulses(mas_step *step)
{
    mas_step_mortality(step);
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        if (step->target_catch[fleet] > 0.0) {
            double available = available_to_pulse(step, fleet);
            step->pulse[fleet] = available > 0.0 ? step->target_catch[fleet] / available : 0.0;
        }
    }
    mas_step_mortality(step);
}

mas_status mas_step_fish(mas_step *step, mas_newton *newton, mas_messages *messages)
{
    const mas_case *model = step->model;
    const double rounding = 1e-11;
    bool any_target = false;
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        step->pulse[fleet] = 0.0;
        step->shortfall[fleet] = 0.0;
        if (!isnan(step->target_catch[fleet])) {
            set_f(step, fleet, 0.0);
            any_target = true;
        }
    }
    if (!any_target) {
        mas_step_mortality(step);
    } else if (model->removal.method == MAS_REMOVAL_PULSE) {
        set_pulses(step);
    } else if (solve_for_f(step, newton, messages) != MAS_OK) {
        return MAS_NOT_CONVERGED;
    }
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        double target = step->target_catch[fleet];
        if (target > 0.0) {
            double missing = target - mas_step_catch(step, fleet);
            step->shortfall[fleet] = missing > rounding * target ? missing : 0.0;
        }
    }
    return MAS_OK;
}
