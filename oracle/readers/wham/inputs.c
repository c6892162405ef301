/* The fit's inputs at a cell, whatever the layout, in the years of the model and of its projection.
 */
#include <string.h>

#include "audit/terms.h"
#include "readers/wham/fit.h"

static double or_else(const wham_array *array, mas_cell at, double otherwise)
{
    return array->value == NULL ? otherwise : wham_at(array, at);
}

double mas_wham_season_length(const wham_fit *fit, mas_cell at)
{
    return or_else(&fit->season_lengths, at, 1.0);
}

double mas_wham_open_share(const wham_fit *fit, mas_cell at)
{
    return or_else(&fit->open, at, 1.0) != 0.0;
}

bool mas_wham_may_live(const wham_fit *fit, mas_cell at)
{
    return or_else(&fit->allowed, at, 1.0) != 0.0;
}

double mas_wham_m(const wham_fit *fit, mas_cell at)
{
    return wham_at(&fit->m, at);
}

double mas_wham_extra_m(const wham_fit *fit, mas_cell at)
{
    return or_else(&fit->extra_m, at, 0.0);
}

double mas_wham_f(const wham_fit *fit, mas_cell at)
{
    return wham_at(&fit->f, at);
}

double mas_wham_total_f(const wham_fit *fit, mas_cell at)
{
    double total = 0.0;
    for (at.fleet = 0; at.fleet < fit->sizes.fleets; at.fleet++) {
        total += mas_wham_f(fit, at);
    }
    return total;
}

double mas_wham_apical_f(const wham_fit *fit, mas_cell at)
{
    double largest = 0.0;
    for (at.age = 0; at.age < fit->sizes.ages; at.age++) {
        largest = fmax(largest, mas_wham_total_f(fit, at));
    }
    return largest;
}

/* As a case has it: the share that stays is what the others leave, and a rate of staying is 0. */
double mas_wham_movement(const wham_fit *fit, mas_cell at)
{
    if (at.area != at.fleet) {
        return wham_at(&fit->mu, at);
    }
    double staying = 1.0;
    for (at.fleet = 0; at.fleet < fit->sizes.regions; at.fleet++) {
        staying -= at.fleet == at.area ? 0.0 : wham_at(&fit->mu, at);
    }
    return fit->stocks[at.population].has_rates ? 0.0 : fmax(staying, 0.0);
}

static bool is_projected(const wham_fit *fit, mas_cell at)
{
    return at.year >= fit->sizes.history;
}

/* Nothing is observed in projected years, so an index keeps its last year's values. */
static mas_cell observed(const wham_fit *fit, mas_cell at)
{
    return is_projected(fit, at) ? wham_in_year(at, fit->sizes.history - 1) : at;
}

double mas_wham_maturity(const wham_fit *fit, mas_cell at)
{
    return wham_at(is_projected(fit, at) ? &fit->all_mature : &fit->mature, at);
}

double mas_wham_spawning_weight(const wham_fit *fit, mas_cell at)
{
    return is_projected(fit, at)
               ? wham_at(&fit->all_spawning_weights, at)
               : wham_entry(&fit->weights, at, fit->stocks[at.population].weights);
}

double mas_wham_gear_weight(const wham_fit *fit, mas_cell at)
{
    return is_projected(fit, at) && at.fleet < fit->sizes.fleets
               ? wham_at(&fit->all_catch_weights, at)
               : wham_entry(&fit->weights, observed(fit, at), fit->gears[at.fleet].weights);
}

double mas_wham_spawning_time(const wham_fit *fit, mas_cell at)
{
    return wham_at(is_projected(fit, at) ? &fit->all_spawning_times : &fit->spawning_time, at);
}

double mas_wham_index_time(const wham_fit *fit, mas_cell at)
{
    return wham_at(&fit->index_time, observed(fit, at));
}

double mas_wham_recruits(const wham_fit *fit, mas_cell at)
{
    at.area = fit->stocks[at.population].region;
    return wham_at(&fit->numbers, mas_at_age(at, 0));
}

/* Of a stock without a curve. Where they cannot be computed, they are the fit's own. */
double mas_wham_expected_recruits(const wham_fit *fit, mas_cell at)
{
    const wham_stock *stock = &fit->stocks[at.population];
    if (stock->unknown_recruits != NULL) {
        at.area = stock->region;
        return stock->process == WHAM_FIXED_RECRUITS || at.year == 0
                   ? mas_wham_recruits(fit, at)
                   : wham_at(&fit->expected, mas_at_age(at, 0));
    }
    if (stock->recruitment == WHAM_RANDOM_WALK) {
        return mas_wham_recruits(fit, wham_in_year(at, at.year - (at.year > 0)));
    }
    double log_mean = wham_at(&fit->curve, at);
    for (size_t k = 0; k < fit->links.length[0]; k++) {
        log_mean += wham_entry(&fit->links, at, k) == 1.0 ? wham_entry(&fit->effects, at, k) : 0.0;
    }
    return exp(log_mean);
}

double mas_wham_log_a(const wham_fit *fit, mas_cell at)
{
    return fit->stocks[at.population].yearly_curve ? wham_at(&fit->log_a, at)
                                                   : wham_entry(&fit->curve, at, 0);
}

double mas_wham_log_b(const wham_fit *fit, mas_cell at)
{
    return fit->stocks[at.population].yearly_curve ? wham_at(&fit->log_b, at)
                                                   : wham_entry(&fit->curve, at, 1);
}

bool mas_wham_is_estimated(const wham_fit *fit, mas_cell at)
{
    const wham_stock *stock = &fit->stocks[at.population];
    return at.year > 0 && mas_wham_may_live(fit, at) &&
           (at.age == 0 ? at.area == stock->region : stock->process == WHAM_RANDOM_AGES);
}

bool mas_wham_lists_deviations(const wham_fit *fit, size_t stock)
{
    return !fit->is_old && fit->stocks[stock].process != WHAM_FIXED_RECRUITS;
}

double mas_wham_log_ratio(const wham_fit *fit, mas_cell at)
{
    return log(wham_at(&fit->numbers, at) / wham_at(&fit->expected, at));
}

/* A case's deviation. Where fish may not live it is so low that none is left. */
double mas_wham_deviation(const wham_fit *fit, mas_cell at)
{
    const double leaves_nothing = -1000.0;
    if (!mas_wham_may_live(fit, at)) {
        return at.year > 0 && wham_at(&fit->expected, at) > 0.0 ? leaves_nothing : 0.0;
    }
    if (!mas_wham_is_estimated(fit, at) ||
        fit->stocks[at.population].process == WHAM_FIXED_RECRUITS) {
        return 0.0;
    }
    double deviation = mas_wham_lists_deviations(fit, at.population) ? wham_at(&fit->deviations, at)
                                                                     : mas_wham_log_ratio(fit, at);
    return isfinite(deviation) ? deviation : 0.0;
}

size_t mas_wham_year_count(const wham_years *years, mas_cell at)
{
    if (years->list.value == NULL) {
        return 0;
    }
    size_t length = years->list.length[strchr(years->list.layout, 'k') - years->list.layout];
    if (!years->counted) {
        return length;
    }
    double count = wham_entry(&years->list, at, 0);
    return count >= 0.0 && count < (double)length ? (size_t)count : 0;
}

double mas_wham_mean(const wham_fit *fit, const wham_years *years, wham_input *input, mas_cell at)
{
    size_t count = mas_wham_year_count(years, at);
    double total = count == 0 ? NAN : 0.0;
    for (size_t k = 0; k < count; k++) {
        double year = wham_entry(&years->list, at, k + years->counted);
        total += year >= 0.0 && year < (double)fit->sizes.years
                     ? input(fit, wham_in_year(at, (size_t)year))
                     : NAN;
    }
    return total / (double)count;
}
