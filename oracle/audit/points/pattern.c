/* How the grid's F is shared among fleets, seasons and places. */
#include "audit/points/points.h"

static size_t places_of(const mas_case *model)
{
    return model->population_count * model->area_count;
}

static size_t share_count(const mas_case *model)
{
    return model->season_count * model->fleet_count * places_of(model);
}

static size_t share_index(const mas_case *model, mas_cell at)
{
    return (at.season * model->fleet_count + at.fleet) * places_of(model) +
           mas_place_index(model, &at);
}

/* Steps through the seasons and the fleets, but not the surveys. False when it is back at the
 * start. */
static bool next_part(const mas_case *model, mas_cell *at)
{
    at->fleet = (at->fleet + 1) % model->fleet_count;
    return at->fleet > 0 || mas_next_cell(model, MAS_BY_SEASON, at);
}

/* Over the years of the pattern. Their count cancels from every share. */
static mas_figure past_f(const mas_working *working, mas_cell at)
{
    size_t last = 0;
    mas_figure total = exact(0.0);
    for (mas_pattern_years(working->model, &at.year, &last); at.year <= last; at.year++) {
        total = sum(total, mas_last_f(working, at));
    }
    return total;
}

/* Sets a place's past F, or else equal F for its fleets by the seasons' lengths. Returns the sum.
 */
static mas_figure fill_place(const mas_working *working, mas_cell at, bool equally,
                             mas_figure *pattern)
{
    const mas_case *model = working->model;
    mas_figure total = exact(0.0);
    do {
        mas_figure *part = &pattern[share_index(model, at)];
        *part = !mas_gear_works_in(&model->fleets[at.fleet], at.area) ? exact(0.0)
                : equally ? exact(model->seasons[at.season])
                          : past_f(working, at);
        total = sum(total, *part);
    } while (next_part(model, &at));
    return total;
}

void mas_gather_pattern(const mas_working *working, mas_figure *pattern)
{
    const mas_case *model = working->model;
    size_t places = places_of(model);
    mas_figure *weights = pattern + share_count(model);
    bool any_fished = false;
    mas_cell at = {0};
    do {
        size_t place = mas_place_index(model, &at);
        weights[place] = fill_place(working, at, false, pattern);
        any_fished = any_fished || weights[place].value != 0.0;
    } while (mas_next_cell(model, MAS_PER_PLACE, &at));
    do {
        size_t place = mas_place_index(model, &at);
        mas_figure total =
            weights[place].value != 0.0 ? weights[place] : fill_place(working, at, true, pattern);
        for (size_t i = place; i < share_count(model); i += places) {
            pattern[i] = share_count(model) == places ? exact(total.value != 0.0)
                                                      : quotient(pattern[i], total);
        }
        weights[place] = !mas_is_as_fished(model) || places == 1 ? exact(1.0)
                         : any_fished                            ? weights[place]
                                                                 : total;
    } while (mas_next_cell(model, MAS_PER_PLACE, &at));
}

typedef struct {
    const mas_stock *stock;
    const mas_figure *pattern;
    bool weighed; /* the places against each other */
} unscaled;

static mas_figure unscaled_f(void *context, mas_cell at)
{
    const unscaled *past = context;
    const mas_case *model = past->stock->equilibrium->model;
    mas_figure share = past->pattern[share_index(model, at)];
    return past->weighed
               ? product(share, past->pattern[share_count(model) + mas_place_index(model, &at)])
               : share;
}

static mas_figure killed(void *context, mas_cell at)
{
    return mas_killed_of(((const unscaled *)context)->stock, at);
}

/* Each place is divided by its own F, or all of them by the system's. */
void mas_scale_pattern(mas_stock *stock, const mas_figure *pattern)
{
    const mas_case *model = stock->equilibrium->model;
    unscaled apart = {stock, pattern, false};
    unscaled together = {stock, pattern, true};
    mas_cell place = {0};
    mas_figure system =
        mas_stated_f_of_system(&(mas_fleets){model, unscaled_f, killed, &together}, place);
    do {
        mas_figure own =
            model->reference_points.f_measure == MAS_F_SUMMED
                ? exact(1.0)
                : mas_stated_f_of_place(&(mas_fleets){model, unscaled_f, killed, &apart}, place);
        mas_cell at = place;
        do {
            size_t i = share_index(model, at);
            stock->shares[MAS_PATTERN_SAME_IN_EVERY_AREA][i] = quotient(pattern[i], own);
            stock->shares[MAS_PATTERN_AS_FISHED][i] = quotient(unscaled_f(&together, at), system);
        } while (next_part(model, &at));
    } while (mas_next_cell(model, MAS_PER_PLACE, &place));
}

mas_figure mas_f_of_fleet(const mas_stock *stock, mas_area_f fishing, mas_cell at)
{
    return scaled(stock->shares[fishing.pattern][share_index(stock->equilibrium->model, at)],
                  fishing.f[at.area]);
}
