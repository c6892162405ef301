/* What can be observed, and its prediction from a run; also mean size (SDD 3.2.4.4.3.6). */
#include <gsl/gsl_cdf.h>
#include <math.h>
#include <string.h>

#include "masref/quantities.h"
#include "objective/objective.h"

/* Compositions over sex and age together, and of biomass, are EXT 16. */
bool mas_find_observable(const char *quantity, mas_observable *observable)
{
    const mas_quantity *about = mas_quantity_find(quantity);
    if (about == NULL) {
        return false;
    }
    *observable = (mas_observable){quantity, NULL, MAS_AXES, .axes = about->axes};
    if (about->shares_of != NULL) {
        observable->summed = observable->divisor = about->shares_of;
        observable->bins = about->bins;
        observable->bin_axes = 1U << about->bins | (about->over_sexes ? MAS_BY_SEX : 0);
    } else if (about->aggregation == MAS_RATIO) {
        observable->summed = about->numerator;
        observable->divisor = about->denominator;
    } else if (about->aggregation != MAS_SUMMED) {
        return false;
    }
    return mas_result_named(observable->summed) != NULL;
}

/* 1 for a single value. */
size_t mas_bin_count(const mas_case *model, const mas_observable *observable)
{
    if (observable->bins == MAS_ITEM) {
        return model->observations.length_bin_count;
    }
    if (mas_is_over_sex_and_age(observable)) {
        return model->sex_count * model->age_count;
    }
    return observable->bins == MAS_AXES ? 1 : mas_axis_length(model, observable->bins);
}

/* No composition of this case has more. */
size_t mas_most_bins(const mas_case *model)
{
    return model->sex_count * model->age_count + model->observations.length_bin_count;
}

bool mas_is_of_discards(const char *quantity)
{
    return strncmp(quantity, "discard_", strlen("discard_")) == 0;
}

static bool discards_in(const mas_case *model, const mas_cell *at)
{
    const mas_gear *gear = mas_case_gear(model, at->fleet);
    return mas_has_retention(gear) && mas_gear_works_in(gear, at->area);
}

/* Where a run keeps a catch or a survey; NULL for a gear of the other kind or in another area. */
static const double *kept_value(const mas_run *run, const mas_quantity *about, const mas_cell *at)
{
    const mas_case *model = run->model;
    const mas_step *step = mas_run_step(run, at->year, at->season);
    if ((about->taken_by == MAS_TAKEN_BY_FLEETS) != (at->fleet < model->fleet_count) ||
        !mas_gear_works_in(mas_case_gear(model, at->fleet), at->area)) {
        return NULL;
    }
    const double *values = about->weighed ? step->gear_biomass : step->gear_numbers;
    return &values[at->fleet * step->cells + mas_cell_index(model, at)];
}

/* The total of a quantity over every axis but those `named`. */
mas_sum mas_plan_sum(const mas_run *run, const char *quantity, mas_cell at, unsigned named,
                     bool with_lengths, mas_pool *pool)
{
    const mas_quantity *about = mas_quantity_find(quantity);
    unsigned over = about->axes & ~named;
    size_t most = 1;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (over & (1U << axis)) {
            *mas_cell_member(&at, axis) = 0;
            most *= mas_axis_length(run->model, axis);
        }
    }
    bool of_discards = mas_is_of_discards(quantity);
    bool kept = about->taken_by != MAS_NOT_TAKEN && !of_discards;
    mas_sum sum = {.computed = kept ? NULL : mas_result_named(quantity)};
    sum.cells = mas_pool_take(pool, sum.computed != NULL ? most : 0, sizeof *sum.cells);
    sum.values = mas_pool_take(pool, most, sizeof *sum.values);
    sum.lengths = with_lengths ? mas_pool_take(pool, most, sizeof *sum.lengths) : NULL;
    for (size_t i = 0; i < most && !pool->failed; i++, mas_next_cell(run->model, over, &at)) {
        const mas_step *step = mas_run_step(run, at.year, at.season);
        if (sum.computed != NULL) {
            sum.cells[sum.count] = at;
            sum.count += !of_discards || discards_in(run->model, &at);
            continue;
        }
        sum.values[sum.count] = kept_value(run, about, &at);
        if (sum.lengths != NULL) {
            sum.lengths[sum.count] = &step->length[(MAS_USE_GEAR + at.fleet) * step->cells +
                                                   mas_cell_index(run->model, &at)];
        }
        sum.count += sum.values[sum.count] != NULL;
    }
    return sum;
}

static double total_of(const mas_run *run, const mas_sum *sum)
{
    double total = 0.0;
    if (sum->computed == NULL) {
        for (size_t i = 0; i < sum->count; i++) {
            total += *sum->values[i];
        }
        return total;
    }
    for (size_t i = 0; i < sum->count; i++) {
        double value = sum->computed(run, &sum->cells[i]);
        total += isnan(value) ? 0.0 : value;
    }
    return total;
}

/* The normal length-at-age key. Above the mean it uses upper tails, which keep their digits. */
static double share_in_bin(const mas_observation_settings *settings, size_t bin, double mean,
                           double sd)
{
    double lower = bin == 0 ? -INFINITY : settings->length_bins[bin];
    double upper =
        bin + 1 == settings->length_bin_count ? INFINITY : settings->length_bins[bin + 1];
    if (sd == 0.0) {
        return lower <= mean && mean < upper;
    }
    return lower > mean
               ? gsl_cdf_gaussian_Q(lower - mean, sd) - gsl_cdf_gaussian_Q(upper - mean, sd)
               : gsl_cdf_gaussian_P(upper - mean, sd) - gsl_cdf_gaussian_P(lower - mean, sd);
}

static double total_in_bin(const mas_case *model, const mas_datum *datum, double cv)
{
    double total = 0.0;
    for (size_t i = 0; i < datum->sum.count; i++) {
        double length = *datum->sum.lengths[i];
        total += *datum->sum.values[i] *
                 share_in_bin(&model->observations, datum->bin, length, cv * length);
    }
    return total;
}

/* A share or mean of nothing is 0. */
void mas_predict(const mas_objective *objective, const mas_component *component, mas_sample *sample)
{
    double divisor = sample->divisor.count > 0 ? total_of(objective->run, &sample->divisor) : 1.0;
    double scale = divisor > 0.0 ? 1.0 / divisor : 0.0;
    scale *= mas_is_composition(component) ? 1.0 : component->catchability.values[0];
    for (size_t i = 0; i < sample->count; i++) {
        const mas_datum *datum = &sample->data[i];
        sample->expected[i] =
            scale * (datum->sum.lengths != NULL
                         ? total_in_bin(objective->model, datum, component->length_cv.values[0])
                         : total_of(objective->run, &datum->sum));
    }
}
