/* The departures of the MAS authors' R programs that a case's `conventions` imitates, for
 * one-season models. Each function is called from the equation that it alters. What those programs
 * do by way of ordinary settings, such as rescaling selectivity, is set by the reader of their
 * input, and the faults that are not imitated are listed in docs/errata.md. */
#include "model/population/population.h"

/* Both programs count age 0 among an equilibrium's spawners. */
const double *mas_age_zero_in_equilibrium(const mas_step *step)
{
    return step->model->conventions == MAS_CONVENTIONS_DESIGN ? NULL : step->numbers;
}

/* In the first year they count the age 0 that it starts from; later, none. */
const double *mas_age_zero_in_year(const mas_run *run, size_t year, size_t population)
{
    bool given = run->model->populations[population].initial.numbers.given;
    return year == 0 ? mas_age_zero_in_equilibrium(given ? run->steps : run->initial->steps) : NULL;
}

/* 2021: the first year's age-0 recruits come from the initial equilibrium's spawners. */
const mas_step *mas_age_zero_parents(const mas_run *run, const mas_step *step)
{
    bool from_equilibrium = run->model->conventions == MAS_CONVENTIONS_R2021 && step->year == 0;
    return from_equilibrium ? run->initial->steps : step;
}

/* 2018: for the initial plus-group length, every area but the last uses the last area's M. */
double mas_plus_mortality_by_convention(const mas_equilibrium *equilibrium, mas_cell at, double z)
{
    const mas_case *model = equilibrium->model;
    size_t last_area = model->area_count - 1;
    if (model->conventions != MAS_CONVENTIONS_R2018 || !equilibrium->is_initial ||
        at.area == last_area) {
        return z;
    }
    at.area = last_area;
    return equilibrium->steps->natural_mortality[mas_cell_index(model, &at)];
}

/* 2021: the plus-group length is constant. 2018: from the third year it is averaged with the
 * unfished length by the survivors of two years before, and twice over for spawning. */
double mas_plus_length_by_convention(const mas_run *run, size_t year, size_t use, mas_cell at,
                                     double present)
{
    if (run->model->conventions == MAS_CONVENTIONS_R2021 || year < 2) {
        return present;
    }
    const mas_step *unfished = run->unfished->steps;
    const mas_step *survived = mas_run_step(run, year - 2, 0);
    double entering = unfished->length[use * unfished->cells + mas_cell_index(run->model, &at)];
    double length = mas_weighted_plus_length(survived, at, entering, present);
    if (use == MAS_USE_SPAWNING) {
        length = mas_weighted_plus_length(survived, at, entering, length);
    }
    return length;
}
