/* From spawners to recruits in each area and sex (SDD 3.2.4.1.12, CS1 1.8 and 1.9). */
#include <math.h>

#include "masref/curves.h"
#include "model/population/population.h"

/* One curve for all areas is kept in the first area where the population lives. */
static size_t pooled_area(const mas_case *model, const mas_population *population)
{
    if (population->recruitment.natal_area.given) {
        return population->recruitment.natal_area.index;
    }
    size_t area = 0;
    while (area + 1 < model->area_count && !population->habitat[area]) {
        area++;
    }
    return area;
}

/* The part of its curve's recruits that an area produces in a season. SDD 3.2.4.1.12. */
static double producing_share(const mas_case *model, const mas_cell *at)
{
    const mas_population *population = &model->populations[at->population];
    const mas_recruitment *recruitment = &population->recruitment;
    if (!population->habitat[at->area] || !recruitment->spawning_areas[at->area] ||
        (mas_pools_spawners(population) && pooled_area(model, population) != at->area)) {
        return 0.0;
    }
    if (!mas_varies(&population->spawning_time, MAS_SEASON)) {
        return mas_season_at(model, mas_value(&population->spawning_time, at)) == at->season;
    }
    return recruitment->season_share.given ? mas_value(&recruitment->season_share, at)
                                           : model->seasons[at->season];
}

/* Q[from][to] is `distribution`, or with one curve for all areas the share of `to` (EXT 3). */
static void fill_distribution(const mas_recruitment *recruitment, mas_cell at, size_t areas,
                              double *matrix)
{
    mas_matrix(&recruitment->distribution, &at, areas, matrix);
    for (size_t from = 0; from < areas && recruitment->area_shares.given; from++) {
        for (at.area = 0; at.area < areas; at.area++) {
            matrix[from * areas + at.area] = mas_value(&recruitment->area_shares, &at);
        }
    }
}

void mas_schedule_recruitment(mas_step *step)
{
    const mas_case *model = step->model;
    size_t areas = model->area_count;
    mas_cell at = mas_step_origin(step);
    do {
        const mas_recruitment *recruitment = &model->populations[at.population].recruitment;
        step->curve[mas_place_index(model, &at)] = (mas_stock_recruit){
            .model = recruitment->model,
            /* Without a curve, each area produces one recruit. */
            .r0 =
                recruitment->model == MAS_RECRUITMENT_NONE ? 1.0 : mas_value(&recruitment->r0, &at),
            .steepness = mas_value(&recruitment->steepness, &at),
            .alpha = mas_value(&recruitment->alpha, &at),
            .beta = mas_value(&recruitment->beta, &at),
            .c = mas_value(&recruitment->c, &at),
            .share = producing_share(model, &at),
            .female_fraction =
                model->sex_count == 1 ? 1.0 : mas_value(&recruitment->female_fraction, &at)};
        if (at.area == 0) {
            fill_distribution(recruitment, at, areas,
                              &step->distribution[at.population * areas * areas]);
        }
    } while (mas_next_cell(model, MAS_EACH_PLACE, &at));
}

/* The recruits that a spawning output gives, by one of the curves in curves/stock_recruit.c. */
static double on_curve(const mas_stock_recruit *curve, double spawners, double unfished)
{
    bool by_steepness = !isnan(curve->r0);
    switch (curve->model) {
    case MAS_RECRUITMENT_BEVERTON_HOLT:
        return by_steepness
                   ? mas_beverton_holt_steepness(spawners, unfished, curve->r0, curve->steepness)
                   : mas_beverton_holt(spawners, curve->alpha, curve->beta);
    case MAS_RECRUITMENT_RICKER:
        return by_steepness ? mas_ricker_steepness(spawners, unfished, curve->r0, curve->steepness)
                            : mas_ricker(spawners, curve->alpha, curve->beta);
    case MAS_RECRUITMENT_SHEPHERD:
        return mas_shepherd(spawners, curve->alpha, curve->beta, curve->c);
    default:
        return curve->r0;
    }
}

/* Unfished production where the curve states it, and else a value near the curve's top, from which
 * to solve. 0 if the area produces nothing. */
double mas_recruitment_scale(const mas_stock_recruit *curve)
{
    if (!isnan(curve->r0)) {
        return curve->share * curve->r0;
    }
    switch (curve->model) {
    case MAS_RECRUITMENT_BEVERTON_HOLT:
        return curve->share * curve->alpha;
    case MAS_RECRUITMENT_RICKER:
        return curve->share * mas_ricker(1.0 / curve->beta, curve->alpha, curve->beta);
    default:
        return curve->share * mas_shepherd(curve->beta, curve->alpha, curve->beta, curve->c);
    }
}

/* The output that an area's curve sees: its own, or if one curve serves all areas the whole
 * population's. */
double mas_pooled_output(const mas_case *model, const mas_cell *at, const double *output)
{
    const double *by_area = &output[at->population * model->area_count];
    if (!mas_pools_spawners(&model->populations[at->population])) {
        return by_area[at->area];
    }
    double total = 0.0;
    for (size_t area = 0; area < model->area_count; area++) {
        total += by_area[area];
    }
    return total;
}

/* Production = lognormal multiplier * the season's share * curve(S, S0). An area with no share or
 * an R0 of 0 produces nothing, and may have no S0 to divide by. */
void mas_step_produce(const mas_step *step, size_t population, const double *output,
                      const double *unfished_output, double *production)
{
    const mas_case *model = step->model;
    for (mas_cell at = {.population = population}; at.area < model->area_count; at.area++) {
        size_t place = mas_place_index(model, &at);
        const mas_stock_recruit *curve = &step->curve[place];
        production[place] = 0.0;
        if (curve->share > 0.0 && curve->r0 != 0.0) {
            production[place] = step->multiplier[place] * curve->share *
                                on_curve(curve, mas_pooled_output(model, &at, output),
                                         mas_pooled_output(model, &at, unfished_output));
        }
    }
}

/* Recruits[to] = sum over `from` of production[from] * Q[from][to] * the sex's fraction in `from`
 * (SDD eq. 48). */
void mas_step_settle(const mas_step *spawned_in, size_t population, const double *production,
                     double *recruits)
{
    const mas_case *model = spawned_in->model;
    size_t areas = model->area_count;
    for (size_t from = 0; from < areas; from++) {
        size_t source = population * areas + from;
        double female_fraction = spawned_in->curve[source].female_fraction;
        for (mas_cell to = {.population = population}; to.area < areas; to.area++) {
            double arriving =
                production[source] * spawned_in->distribution[source * areas + to.area];
            for (to.sex = 0; to.sex < model->sex_count; to.sex++) {
                recruits[mas_group_index(model, &to)] +=
                    arriving * (to.sex == MAS_FEMALE ? female_fraction : 1.0 - female_fraction);
            }
        }
    }
}

/* The sigma for whose bias a place's given deviation is corrected; 0 if it is not. A `bias_ramp` b
 * leaves b sigma^2 of the variance (EXT 7). */
double mas_corrected_sigma(const mas_case *model, const mas_cell *at)
{
    const mas_recruitment *recruitment = &model->populations[at->population].recruitment;
    if (!recruitment->deviations.given || !recruitment->bias_correction ||
        !mas_has_deviation(model, at->population, at->year)) {
        return 0.0;
    }
    return sqrt(mas_value(&recruitment->bias_ramp, at)) *
           mas_stationary_sigma(mas_value(&recruitment->sigma, at),
                                mas_value(&recruitment->autocorrelation, at));
}

/* Deviation = phi * last year's + innovation (SDD eq. 47), from a stationary start if the year
 * before has none (EXT 4). */
void mas_step_deviate(mas_step *step, const mas_step *year_before)
{
    const mas_case *model = step->model;
    mas_cell at = mas_step_origin(step);
    for (at.population = 0; at.population < model->population_count; at.population++) {
        const mas_recruitment *recruitment = &model->populations[at.population].recruitment;
        for (at.area = 0; at.area < model->area_count; at.area++) {
            size_t place = mas_place_index(model, &at);
            double phi = mas_value(&recruitment->autocorrelation, &at);
            double innovation = mas_value(&recruitment->deviations, &at);
            double sigma = mas_corrected_sigma(model, &at);
            if (!mas_has_deviation(model, at.population, at.year)) {
                step->deviation[place] = 0.0;
            } else if (year_before == NULL ||
                       !mas_has_deviation(model, at.population, year_before->year)) {
                step->deviation[place] = innovation * mas_stationary_sigma(1.0, phi);
            } else {
                step->deviation[place] = phi * year_before->deviation[place] + innovation;
            }
            step->multiplier[place] = mas_lognormal_multiplier(step->deviation[place], sigma);
        }
    }
}
