/* A step in which catch is taken all at once, when a share c of it has elapsed. Z acts before and
 * after that pulse (SDD eq. 51 to 56, corrected: see the errata). */
#include <math.h>

#include "masref/curves.h"
#include "model/population/population.h"

bool mas_has_pulse(const mas_step *step)
{
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        if (step->pulse[fleet] > 0.0) {
            return true;
        }
    }
    return false;
}

/* The share of a cell that the fleets want: the sum over fleets of u * selectivity * the share
 * killed. */
static double wanted_share(const mas_step *step, size_t cell)
{
    double wanted = 0.0;
    for (size_t fleet = 0; fleet < step->model->fleet_count; fleet++) {
        wanted += step->pulse[fleet] * step->selectivity[fleet * step->cells + cell] *
                  mas_step_killed(step, fleet, cell);
    }
    return wanted;
}

/* The pulse takes U = min(wanted, max_harvest) of the exp(-c Z) that reach it, and a fleet that
 * wants too much is scaled down with the others. A unit of F takes a Baranov catch on each side of
 * the pulse (SDD eq. 51 to 56). */
void mas_take_pulse(mas_step *step, size_t cell)
{
    double z = step->z[cell];
    double before = step->pulse_time;
    double after = 1.0 - before;
    double most = step->model->removal.max_harvest;
    double wanted = wanted_share(step, cell);
    double taken = fmin(wanted, most);
    double scaled_down = most / fmax(wanted, most);
    double reached = exp(-before * z);
    step->pulsed[cell] = taken;
    step->pulse_exposure[cell] = reached * scaled_down;
    step->exposure[cell] = mas_baranov_catch(1.0, before, before * z) +
                           mas_baranov_catch(reached * (1.0 - taken), after, after * z);
}

/* Catch = N * selectivity * (F * catch per unit of F + u * catch per unit of pulse) (SDD eq. 51).
 */
double mas_catch_with_pulse(const mas_step *step, size_t fleet, size_t place, size_t cell)
{
    return mas_present(step, step->numbers, cell) * step->selectivity[fleet * step->cells + cell] *
           (step->f[fleet * step->places + place] * step->exposure[cell] +
            step->pulse[fleet] * step->pulse_exposure[cell]);
}
