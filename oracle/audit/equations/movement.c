/* Where the fish are during a step: they move after they die, before it, or while they do. */
#include "audit/equations/flow.h"

static mas_figure movement(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    size_t route = at.area * model->area_count + at.fleet;
    if (mas_moves_while_dying(model, at)) {
        const mas_parameter *rates = &model->populations[at.population].movement_rates;
        at = mas_parameter_cell(model, at);
        return exact(rates->values[mas_parameter_offset(rates, &at) + route] *
                     model->seasons[at.season]);
    }
    const mas_step *step = mas_schedules(audit, at);
    if (step == NULL) {
        return model->area_count == 1 ? exact(1.0) : lacking(MAS_LACKS_CASE);
    }
    return exact(mas_step_movement(step, &at)[route]);
}

static mas_figure numbers_of(mas_auditor *audit, mas_cell at, size_t year)
{
    at.year = year;
    return mas_get(audit, MAS_TERM_NUMBERS, at);
}

/* N′ = Σ N × movement, over the areas left. */
static mas_figure moved_from(mas_auditor *audit, mas_cell at, size_t year)
{
    mas_figure total = exact(0.0);
    for (size_t from = 0; from < mas_model(audit)->area_count; from++) {
        mas_cell route = mas_between(at, from, at.area);
        mas_figure fish = numbers_of(audit, route, year);
        total = sum(total, product(fish, mas_get(audit, MAS_TERM_MOVEMENT, route)));
    }
    return total;
}

static mas_figure moved_numbers(mas_auditor *audit, mas_cell at)
{
    return moved_from(audit, at, at.year);
}

/* N̄ = the integral of N exp(xA) over the step. */
static mas_figure mean_numbers(mas_auditor *audit, mas_cell at)
{
    return mas_flowed_numbers(audit, at, at.year, MAS_FLOW_MEAN, 1.0);
}

mas_figure mas_fish_present(mas_auditor *audit, mas_cell at, size_t year)
{
    if (!mas_moves_first(mas_model(audit), at)) {
        return numbers_of(audit, at, year);
    }
    return year == at.year ? mas_get(audit, MAS_TERM_MOVED_NUMBERS, at)
                           : moved_from(audit, at, year);
}

mas_figure mas_fish_alive(mas_auditor *audit, mas_cell at, size_t year, mas_figure elapsed)
{
    if (mas_moves_while_dying(mas_model(audit), at) && !is_zero(elapsed)) {
        mas_figure fish = mas_flowed_numbers(audit, at, year, MAS_FLOW_UNTIL, elapsed.value);
        return from_both(fish, elapsed, fish.value, fish.error);
    }
    mas_figure fish = mas_fish_present(audit, at, year);
    return product(fish, mas_alive_at(audit, at, elapsed));
}

mas_figure mas_fish_at_risk(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    return mas_get(audit,
                   mas_moves_while_dying(model, at) ? MAS_TERM_MEAN_NUMBERS
                   : mas_moves_first(model, at)     ? MAS_TERM_MOVED_NUMBERS
                                                    : MAS_TERM_NUMBERS,
                   at);
}

static mas_figure survivors(mas_auditor *audit, mas_cell at)
{
    if (mas_moves_while_dying(mas_model(audit), at)) {
        return mas_flowed_numbers(audit, at, at.year, MAS_FLOW_END, 1.0);
    }
    mas_figure fish = mas_fish_present(audit, at, at.year);
    return product(fish, decay(mas_get(audit, MAS_TERM_Z, at)));
}

/* Survivors × movement, by the age that they had or, at a birthday, by the next. Fish that move
 * first are N × movement, and those that move while they die N̄ × the rate. */
static inline mas_figure moving(mas_auditor *audit, const mas_case *model, mas_cell route)
{
    mas_term movers = mas_moves_while_dying(model, route) ? MAS_TERM_MEAN_NUMBERS
                      : mas_moves_first(model, route)     ? MAS_TERM_NUMBERS
                                                          : MAS_TERM_SURVIVORS;
    mas_figure fish = mas_get(audit, movers, route);
    if (mas_moves_by_next_age(model, route) && route.age + 1 < model->age_count) {
        route.age++;
    }
    return product(fish, mas_get(audit, MAS_TERM_MOVEMENT, route));
}

mas_figure mas_fish_moving(mas_auditor *audit, mas_cell route)
{
    return moving(audit, mas_model(audit), route);
}

/* SDD eq. 49. Fish that have moved in the step stay where it ends. */
static mas_figure arrivals(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    if (mas_moves_first(model, at) || mas_moves_while_dying(model, at)) {
        return mas_get(audit, MAS_TERM_SURVIVORS, at);
    }
    mas_figure total = exact(0.0);
    for (size_t from = 0; from < model->area_count; from++) {
        total = sum(total, moving(audit, model, mas_between(at, from, at.area)));
    }
    return total;
}

const mas_term_entry mas_movement_terms[] = {
    {MAS_TERM_MOVEMENT, "movement", movement, MAS_CHECK_SURVIVAL, .axes = MAS_PER_CELL},
    {MAS_TERM_MOVED_NUMBERS, NULL, moved_numbers, MAS_CHECK_SURVIVAL, MAS_PER_CELL, .kept = true},
    {MAS_TERM_MEAN_NUMBERS, "mean numbers", mean_numbers, MAS_CHECK_SURVIVAL, MAS_PER_CELL,
     .kept = true},
    {MAS_TERM_SURVIVORS, NULL, survivors, MAS_CHECK_SURVIVAL, MAS_PER_CELL, .kept = true},
    {MAS_TERM_ARRIVALS, NULL, arrivals, MAS_CHECK_SURVIVAL, .axes = MAS_PER_CELL},
    {.term = MAS_NO_TERM}};
