/* What reference points take from the years: the run's values, or the candidate's where they
 * differ. */
#include <gsl/gsl_statistics_double.h>

#include "audit/points/points.h"

static const mas_step *step_of(const mas_working *working, mas_cell at)
{
    return mas_run_step(working->work->run, at.year, at.season);
}

static mas_figure in_year(const mas_working *working, mas_term term, mas_cell at, double run_value)
{
    mas_auditor *audit = working->audit;
    bool reported = audit->terms[term].own != NULL ||
                    (term != MAS_TERM_F && audit->terms[MAS_TERM_NUMBERS].own != NULL);
    /* What made the curves wrong may be in years that the candidate does not show. */
    if (!reported && term != MAS_TERM_F && mas_curves_are_wrong(working)) {
        return mas_needs_right_curves(working);
    }
    return working->own && reported && mas_applies(audit, term, at)
               ? mas_own_if_other(working, exact(run_value), mas_get(audit, term, at))
               : exact(run_value);
}

/* A pulse counts as the F that takes as much. */
mas_figure mas_last_f(const mas_working *working, mas_cell at)
{
    const mas_case *model = working->model;
    if (working->work->run == NULL) {
        return exact(mas_value(&model->fleets[at.fleet].f, &at));
    }
    const mas_step *step = step_of(working, at);
    double f = step->f[at.fleet * step->places + mas_place_index(model, &at)];
    return sum(in_year(working, MAS_TERM_F, at, f),
               rate_taking(capped(exact(step->pulse[at.fleet]), model->removal.max_harvest)));
}

static mas_figure first_biomass(const mas_working *working, mas_cell at)
{
    const mas_step *step = step_of(working, at);
    mas_figure total = exact(0.0);
    do {
        size_t cell = mas_cell_index(working->model, &at);
        total = sum(total, in_year(working, MAS_TERM_BIOMASS, at,
                                   step->numbers[cell] * step->weight[cell]));
    } while (mas_next_cell(working->model, MAS_BY_SEX | MAS_BY_AGE, &at));
    return total;
}

static mas_figure year_f(void *context, mas_cell at)
{
    return mas_last_f(context, at);
}

static mas_figure year_killed(void *context, mas_cell at)
{
    const mas_working *working = context;
    const mas_step *step = step_of(working, at);
    size_t cell = at.fleet * step->cells + mas_cell_index(working->model, &at);
    mas_figure right = exact(step->selectivity[cell]);
    if (step->retention != NULL) {
        right = mas_lethal(right, exact(step->retention[cell]), step->discard_mortality[cell]);
    }
    return working->own
               ? mas_own_if_other(working, right, mas_lethal_selectivity(working->audit, at))
               : right;
}

/* The whole system's, or else the mean over the scope's fished places by their biomass. */
mas_figure mas_year_f(const mas_working *working, size_t year)
{
    const mas_case *model = working->model;
    mas_working reading = *working;
    const mas_fleets fleets = {model, year_f, year_killed, &reading};
    mas_cell place = {.year = year};
    if (mas_is_as_fished(model)) {
        return mas_stated_f_of_system(&fleets, place);
    }
    mas_figure weighted = exact(0.0);
    mas_figure biomass = exact(0.0);
    mas_working weighing = *working;
    weighing.own = working->own && model->population_count * model->area_count > 1;
    do {
        if (mas_has_fleet(model, place.area) &&
            mas_scope_has(model, working->scope, mas_place_index(model, &place))) {
            mas_figure here = first_biomass(&weighing, place);
            weighted = sum(weighted, product(mas_stated_f_of_place(&fleets, place), here));
            biomass = sum(biomass, here);
        }
    } while (mas_next_cell(model, MAS_PER_PLACE, &place));
    return quotient(weighted, biomass);
}

static mas_figure year_sum(const mas_working *working, size_t year, mas_sum which)
{
    const mas_case *model = working->model;
    unsigned over = MAS_PER_PLACE | MAS_BY_SEASON | (which == MAS_SUM_RECRUITS ? MAS_BY_SEX : 0);
    mas_figure total = exact(0.0);
    mas_cell at = {.sex = MAS_FEMALE, .year = year};
    do {
        const mas_step *step = step_of(working, at);
        size_t place = mas_place_index(model, &at);
        size_t group = mas_group_index(model, &at);
        if (!mas_scope_has(model, working->scope, place)) {
            continue;
        }
        if (which == MAS_SUM_RECRUITS) {
            total = sum(total, in_year(working, MAS_TERM_RECRUITS, at, step->recruits[group]));
        } else if (which == MAS_SUM_OUTPUT &&
                   model->populations[at.population].recruitment.spawning_output ==
                       MAS_OUTPUT_EGGS) {
            total = sum(total, in_year(working, MAS_TERM_EGGS, at, step->eggs[place]));
        } else {
            total = sum(total, in_year(working, MAS_TERM_SPAWNING_BIOMASS, at,
                                       step->spawning_biomass[group]));
        }
    } while (mas_next_cell(model, over, &at));
    return total;
}

mas_figure mas_year_spawners(const mas_working *working, size_t year)
{
    return year_sum(working, year, MAS_SUM_SPAWNERS);
}

mas_span mas_dynamic_years(const mas_case *model)
{
    const mas_span *window = &model->reference_points.dynamic_years;
    return window->given ? *window : model->years;
}

mas_figure mas_mean_recruits_of_window(const mas_working *working)
{
    mas_span years = mas_dynamic_years(working->model);
    mas_figure total = exact(0.0);
    for (int year = years.first; year <= years.last; year++) {
        total = sum(total, year_sum(working, (size_t)(year - working->model->years.first),
                                    MAS_SUM_RECRUITS));
    }
    return scaled(total, 1.0 / (years.last - years.first + 1));
}

/* 1 over the median of recruits per unit of the output that spawned them. */
mas_figure mas_replacing_output(const mas_working *working)
{
    const mas_case *model = working->model;
    const mas_area_work *room = mas_area_work_of(working);
    size_t lag = (size_t)model->ages.first;
    size_t count = 0;
    double doubt = 0.0;
    for (size_t year = lag; year < model->year_count && room != NULL; year++) {
        mas_figure output = year_sum(working, year - lag, MAS_SUM_OUTPUT);
        mas_figure survival = quotient(year_sum(working, year, MAS_SUM_RECRUITS), output);
        if (survival.lacks != 0) {
            return survival;
        }
        if (output.value > 0.0) {
            room->by_year[count++] = survival.value;
            doubt = fmax(doubt, survival.error / survival.value);
        }
    }
    double output = count == 0 ? NAN : 1.0 / gsl_stats_median(room->by_year, 1, count);
    return (mas_figure){.value = output, .error = doubt * output};
}
