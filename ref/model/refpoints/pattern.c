/* What one F stands for: how it is shared among fleets, seasons and places, and how the fishing of
 * a year is stated as one number. */
#include <math.h>

#include "model/refpoints/basis.h"

double mas_effective_f(const mas_step *step, size_t fleet, size_t place)
{
    const mas_case *model = step->model;
    if (!mas_gear_works_in(&model->fleets[fleet], place % model->area_count)) {
        return 0.0;
    }
    return step->f[fleet * step->places + place] -
           log1p(-fmin(step->pulse[fleet], model->removal.max_harvest));
}

static double fleet_f(mas_fishing fishing, size_t season, size_t fleet, size_t place)
{
    const mas_step *step = &fishing.year[season];
    return fishing.f == NULL
               ? mas_effective_f(step, fleet, place)
               : fishing.f[(season * step->model->fleet_count + fleet) * step->places + place];
}

/* Summed F = sum over seasons and fleets of F. */
static double summed_f(mas_fishing fishing, size_t place)
{
    const mas_case *model = fishing.year->model;
    double total = 0.0;
    for (size_t season = 0; season < model->season_count; season++) {
        for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
            total += fleet_f(fishing, season, fleet, place);
        }
    }
    return total;
}

/* F at age = sum over seasons and fleets of F * selectivity * the share of the catch that dies. */
static double f_at_age(mas_fishing fishing, size_t place, size_t sex, size_t age)
{
    const mas_case *model = fishing.year->model;
    size_t cell = (place * model->sex_count + sex) * model->age_count + age;
    double total = 0.0;
    for (size_t season = 0; season < model->season_count; season++) {
        const mas_step *step = &fishing.year[season];
        for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
            total += fleet_f(fishing, season, fleet, place) *
                     step->selectivity[fleet * step->cells + cell] *
                     mas_step_killed(step, fleet, cell);
        }
    }
    return total;
}

/* Apical F = the largest F at age, of either sex. */
static double apical_f(mas_fishing fishing, size_t place)
{
    const mas_case *model = fishing.year->model;
    double largest = 0.0;
    for (size_t sex = 0; sex < model->sex_count; sex++) {
        for (size_t age = 0; age < model->age_count; age++) {
            largest = fmax(largest, f_at_age(fishing, place, sex, age));
        }
    }
    return largest;
}

/* Mean F = the females' F at age, averaged over `mean_f_ages`. */
static double mean_f(mas_fishing fishing, size_t place)
{
    const mas_case *model = fishing.year->model;
    const mas_span *ages = &model->reference_points.mean_f_ages;
    double total = 0.0;
    for (int age = ages->first; age <= ages->last; age++) {
        total += f_at_age(fishing, place, MAS_FEMALE, (size_t)(age - model->ages.first));
    }
    return total / (ages->last - ages->first + 1);
}

/* EXT 19. */
double mas_place_f(mas_fishing fishing, size_t place)
{
    switch (fishing.year->model->reference_points.f_measure) {
    case MAS_F_APICAL:
        return apical_f(fishing, place);
    case MAS_F_MEAN:
        return mean_f(fishing, place);
    default:
        return summed_f(fishing, place);
    }
}

static bool is_inhabited(const mas_case *model, size_t place)
{
    return model->populations[place / model->area_count].habitat[place % model->area_count];
}

double mas_scope_mean_f(mas_fishing fishing, size_t scope)
{
    const mas_case *model = fishing.year->model;
    double total = 0.0;
    double count = 0.0;
    for (size_t place = 0; place < fishing.year->places; place++) {
        if (mas_in_scope(model, scope, place) && is_inhabited(model, place)) {
            total += mean_f(fishing, place);
            count++;
        }
    }
    return count > 0.0 ? total / count : 0.0;
}

/* Mean: the mean over the places where the fish live. Apical: the largest in any place. Summed: the
 * sum over areas, in the population where that is largest (EXT 20). */
double mas_system_f(mas_fishing fishing)
{
    const mas_case *model = fishing.year->model;
    mas_f_measure measure = model->reference_points.f_measure;
    if (measure == MAS_F_MEAN) {
        return mas_scope_mean_f(fishing, 0);
    }
    double largest = 0.0;
    for (size_t population = 0; population < model->population_count; population++) {
        double over_areas = 0.0;
        for (size_t area = 0; area < model->area_count; area++) {
            double f = mas_place_f(fishing, population * model->area_count + area);
            over_areas = measure == MAS_F_APICAL ? fmax(over_areas, f) : over_areas + f;
        }
        largest = fmax(largest, over_areas);
    }
    return largest;
}

/* The pattern p = the mean F of `f_years`, or else the F of the last year (EXT 18). */
static double past_f(const mas_case *model, const mas_run *run, mas_cell at)
{
    const mas_span *window = &model->reference_points.f_years;
    const mas_gear *fleet = &model->fleets[at.fleet];
    size_t first = window->given ? (size_t)(window->first - model->years.first) : at.year;
    size_t last = window->given ? (size_t)(window->last - model->years.first) : at.year;
    double total = 0.0;
    for (at.year = first; at.year <= last && mas_gear_works_in(fleet, at.area); at.year++) {
        total += run == NULL ? mas_value(&fleet->f, &at)
                             : mas_effective_f(mas_run_step(run, at.year, at.season), at.fleet,
                                               mas_place_index(model, &at));
    }
    return total / (double)(last - first + 1);
}

/* Where there was no fishing, the fleets share equally and the seasons by their length. */
static void share_equally(const mas_step *year, size_t place, double *shares)
{
    const mas_case *model = year->model;
    for (size_t i = 0; i < model->season_count * model->fleet_count; i++) {
        shares[i * year->places + place] =
            mas_gear_works_in(&model->fleets[i % model->fleet_count], place % model->area_count) *
            model->seasons[i / model->fleet_count];
    }
}

/* Share = p / the measure of p. No factor gives an F to a pattern whose measure is 0. */
static void divide_by(const mas_step *year, size_t place, double measure, double *shares)
{
    for (size_t i = 0; i < year->model->season_count * year->model->fleet_count; i++) {
        double *share = &shares[i * year->places + place];
        *share = measure > 0.0 ? *share / measure : 0.0;
    }
}

static mas_status refuse_ages(const mas_case *model, size_t place, mas_messages *messages)
{
    const mas_span *ages = &model->reference_points.mean_f_ages;
    return mas_fail(messages, MAS_BAD_INPUT,
                    "%s: reference_points.mean_f_ages: expected ages that are fished, since F is "
                    "their mean; no female of ages %d to %d is, in population %s and area %s",
                    model->source, ages->first, ages->last,
                    model->populations[place / model->area_count].name,
                    model->areas[place % model->area_count]);
}

/* Each place is scaled by its own measure, or `as_fished` all by the system's (EXT 20). */
mas_status mas_share_f(const mas_step *year, const mas_run *run, size_t last_year,
                       mas_f_pattern kind, double *shares, mas_messages *messages)
{
    const mas_case *model = year->model;
    const mas_fishing pattern = {year, shares};
    bool as_fished = kind == MAS_PATTERN_AS_FISHED;
    bool any_fished = false;
    for (size_t i = 0; i < model->season_count * model->fleet_count * year->places; i++) {
        size_t place = i % year->places;
        mas_cell at = {place / model->area_count, place % model->area_count,
                       .fleet = i / year->places % model->fleet_count, .year = last_year,
                       .season = i / year->places / model->fleet_count};
        shares[i] = past_f(model, run, at);
        any_fished = any_fished || shares[i] > 0.0;
    }
    for (size_t place = 0; place < year->places; place++) {
        if (as_fished ? !any_fished : summed_f(pattern, place) == 0.0) {
            share_equally(year, place, shares);
        }
    }
    double system = mas_system_f(pattern);
    for (size_t place = 0; place < year->places; place++) {
        double measure = as_fished ? system : mas_place_f(pattern, place);
        if (measure == 0.0 && is_inhabited(model, place) && apical_f(pattern, place) > 0.0) {
            return refuse_ages(model, place, messages);
        }
        divide_by(year, place, measure, shares);
    }
    return MAS_OK;
}
