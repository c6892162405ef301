/* How far some rows of each group are off, and what each candidate does to that. */
#include <float.h>

#include "diagnose/combination/combination.h"

double mas_sample_error(mas_auditor *audit, const sample *rows, size_t position)
{
    double got = rows->rows[position]->value;
    mas_figure want = mas_supposed_value(audit, rows->rows[position]);
    bool by_ratio = got > 0.0 && want.value > 0.0 && rows->group->check != MAS_CHECK_LIKELIHOOD;
    return want.lacks != 0 ? NAN
                           : (by_ratio ? got * log(got / want.value) : got - want.value) /
                                 rows->allowed[position];
}

bool mas_all_pass(const errors of, size_t count)
{
    bool pass = true;
    for (size_t i = 0; i < count; i++) {
        pass = pass && fabs(of[i]) <= 1.0;
    }
    return pass;
}

double mas_digits_off(const errors of, size_t count)
{
    double squares = 0.0;
    for (size_t i = 0; i < count; i++) {
        squares += of[i] * of[i];
    }
    return isfinite(squares) ? 0.5 * log10(0.25 + squares / fmax(1.0, (double)count)) : 400.0;
}

double mas_misfit(const errors of, size_t count)
{
    const double most_rows = 10.0;
    const double for_passing = 3.0;
    return fmin((double)count, most_rows) * mas_digits_off(of, count) -
           (mas_all_pass(of, count) ? for_passing : 0.0);
}

void mas_take_sample(mas_auditor *audit, sample *rows, errors present)
{
    const size_t of_curves = 6; /* each of these rows takes an equilibrium */
    const mas_tolerance tolerance = audit->options.tolerance;
    const mas_group *group = rows->group;
    size_t most = group->check == MAS_CHECK_REFERENCE_POINTS ? of_curves : SAMPLE;
    size_t stretch = (group->count + most - 1) / most;
    size_t seen = 0;
    bool taken = false;
    rows->count = 0;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        const mas_row *row = failure->row;
        mas_figure want = mas_supposed_value(audit, row);
        sample one = {group, {row}, .count = 1};
        one.allowed[0] =
            want.error + tolerance.atol + DBL_MIN +
            (tolerance.widen ? audit->rounding[row - audit->table->rows] : 0.0) +
            fmax(tolerance.rtol, MAS_LAST_BITS) * fabs(row->value != 0.0 ? row->value : want.value);
        double error = mas_sample_error(audit, &one, 0);
        taken = taken && seen % stretch != 0;
        seen++;
        if (isfinite(error) && (!taken || fabs(error) > fabs(present[rows->count - 1]))) {
            rows->count += !taken;
            taken = true;
            rows->rows[rows->count - 1] = row;
            rows->allowed[rows->count - 1] = one.allowed[0];
            present[rows->count - 1] = error;
        }
    }
}

bool mas_is_fitted(const climb *search, size_t group)
{
    return mas_all_pass(search->present[group], search->samples[group].count);
}

bool mas_spend_trial(climb *search, const mas_hypothesis *hypothesis)
{
    search->trials_left -= search->trials_left > 0;
    return mas_suppose(search->work->audit, hypothesis);
}

/* Slips are looked for only in the equations of a run. One that needs the equilibria solved again
 * is slow to try, so it waits until choices have put something right. */
static bool is_tried_on(const climb *search, const mas_cause *cause, const mas_group *group)
{
    bool slow =
        group->assumed & (MAS_ASSUMES_NUMBERS | MAS_ASSUMES_EQUILIBRIUM | MAS_ASSUMES_PLUS_LENGTH);
    return cause->edit != NULL ||
           (group->check < MAS_CHECK_TOTALS && (!slow || search->has_fitted));
}

/* Of a cause that is switched. Returns whether it has any on a group that is still wrong. */
static bool measure_effect(climb *search, const mas_cause *cause, errors *effect)
{
    mas_hypothesis other = search->lead;
    bool usable = mas_switch_cause(&other, search->work->adopted.cause_count, cause) &&
                  mas_spend_trial(search, &other);
    bool any = false;
    for (size_t group = 0; group < search->sample_count; group++) {
        const sample *rows = &search->samples[group];
        bool wanted = usable && is_tried_on(search, cause, rows->group);
        for (size_t i = 0; i < rows->count; i++) {
            effect[group][i] =
                wanted ? mas_sample_error(search->work->audit, rows, i) - search->present[group][i]
                       : 0.0;
            any = any || (fabs(effect[group][i]) > 0.01 && !mas_is_fitted(search, group));
        }
    }
    return any;
}

/* At two numbers, the first of which is the last that was found. */
static bool measure_slope(climb *search, candidate *one)
{
    const mas_choice *choice = mas_offer_of(one->cause)->choice;
    double step = 0.1 * (choice->high - choice->low);
    step = one->number + step > choice->high ? -step : step;
    const mas_offer *near = mas_offer_at(search->work->offers, choice, one->number);
    const mas_offer *far = mas_offer_at(search->work->offers, choice, one->number + step);
    if (near == NULL || far == NULL || near->number == far->number) {
        return false;
    }
    one->number = near->number;
    bool any = measure_effect(search, &near->cause, one->effect);
    any = measure_effect(search, &far->cause, one->slope) || any;
    for (size_t group = 0; group < search->sample_count; group++) {
        for (size_t i = 0; i < SAMPLE; i++) {
            one->slope[group][i] =
                (one->slope[group][i] - one->effect[group][i]) /
                (mas_on_scale(choice, far->number) - mas_on_scale(choice, near->number));
        }
    }
    return any;
}

void mas_measure_candidates(climb *search)
{
    size_t fixed = search->work->adopted.cause_count;
    for (candidate *one = search->candidates; one < search->candidates + search->count; one++) {
        mas_hypothesis other = search->lead;
        one->measured =
            !one->idle && search->trials_left > 0 && mas_switch_cause(&other, fixed, one->cause);
        if (one->measured) {
            one->cost = mas_cost_of(&other, fixed) - mas_cost_of(&search->lead, fixed);
            one->measured = one->solved_for ? measure_slope(search, one)
                                            : measure_effect(search, one->cause, one->effect);
            one->idle = !one->measured && (one->cause->edit != NULL || search->has_fitted) &&
                        other.cause_count > search->lead.cause_count;
        }
    }
}
