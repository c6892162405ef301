/* One season in the life of a cohort at equilibrium: how it dies and moves, and what it yields and
 * spawns. It is written here a second time, on purpose. */
#include <string.h>

#include "audit/equations/flow.h"
#include "audit/points/points.h"

/* The stock's `by_area` holds these for the age in hand, one after another. */
typedef enum {
    KILLING_F,
    NATURAL_MORTALITY,
    LEFT, /* the fish that are still to be moved */
    ROWS
} row;

void mas_allocate_season(mas_stock *stock, mas_pool *pool)
{
    size_t areas = stock->equilibrium->model->area_count;
    stock->by_area = mas_pool_take(pool, ROWS * areas, sizeof *stock->by_area);
    stock->pool = pool;
    stock->flow = mas_pool_doubles(pool, areas * areas);
}

static mas_figure *by_area(const mas_cohort *fish, row which)
{
    return &fish->stock->by_area[which * fish->model->area_count];
}

static mas_figure z_in(const mas_cohort *fish, size_t area)
{
    return sum(by_area(fish, KILLING_F)[area], by_area(fish, NATURAL_MORTALITY)[area]);
}

static const mas_step *step_of(const mas_cohort *fish, mas_cell at)
{
    return &fish->stock->equilibrium->steps[at.season];
}

static bool flows(const mas_cohort *fish, mas_cell at)
{
    return fish->moving && mas_moves_while_dying(fish->model, at);
}

/* F at age = the sum over fleets of F s (r + (1 - r) d). */
static void set_mortality(const mas_cohort *fish, mas_cell at)
{
    for (at.area = 0; at.area < fish->model->area_count; at.area++) {
        mas_figure f = exact(0.0);
        for (at.fleet = 0; at.fleet < fish->model->fleet_count; at.fleet++) {
            f = sum(f, product(mas_f_of_fleet(fish->stock, fish->f, at),
                               mas_killed_of(fish->stock, at)));
        }
        by_area(fish, KILLING_F)[at.area] = f;
        by_area(fish, NATURAL_MORTALITY)[at.area] = mas_at_age_of(fish->stock, MAS_AT_AGE_M, at);
    }
}

/* Sets the stock's `flow` to exp(xA), or to its mean over the step, where A = Q × the season's
 * length - diag(Z). Returns the share by which the errors of Z can change any entry. */
static double set_flow(const mas_cohort *fish, mas_cell at, double elapsed, bool mean)
{
    size_t areas = fish->model->area_count;
    const double *rates = mas_step_movement(step_of(fish, at), &at);
    double *flow = fish->stock->flow;
    double error = 0.0;
    for (size_t from = 0; from < areas; from++) {
        double leaving = 0.0;
        for (size_t to = 0; to < areas; to++) {
            flow[from * areas + to] =
                elapsed * fish->model->seasons[at.season] * rates[from * areas + to];
            leaving += flow[from * areas + to];
        }
        flow[from * areas + from] = -leaving - elapsed * z_in(fish, from).value;
        error = fmax(error, elapsed * z_in(fish, from).error);
    }
    if (!mas_exponentiate(areas, flow, mean, flow)) {
        fish->stock->pool->failed = true;
    }
    return growth_by(error);
}

/* One area's part of N × a [from][to] matrix, whose entries may be off by a share. */
static mas_figure arriving(const mas_cohort *fish, const mas_figure *numbers, const double *matrix,
                           double doubt, size_t to)
{
    size_t areas = fish->model->area_count;
    mas_figure total = exact(0.0);
    for (size_t from = 0; from < areas; from++) {
        double share = matrix[from * areas + to];
        total = sum(total, product(numbers[from], (mas_figure){share, .error = doubt * share}));
    }
    return total;
}

static void move(const mas_cohort *fish, const double *matrix, double doubt, mas_figure *numbers)
{
    size_t areas = fish->model->area_count;
    mas_figure *left = by_area(fish, LEFT);
    memcpy(left, numbers, areas * sizeof *left);
    for (size_t to = 0; to < areas; to++) {
        numbers[to] = arriving(fish, left, matrix, doubt, to);
    }
}

void mas_add_term(const mas_cohort *fish, mas_sum which, mas_cell at, mas_figure term)
{
    size_t place = mas_place_index(fish->model, &at);
    const mas_age_probe *probe = fish->probe;
    fish->by_place[place].of[which] = sum(fish->by_place[place].of[which], term);
    if (probe != NULL && probe->sum == which && mas_scope_has(fish->model, probe->scope, place)) {
        probe->by_age[at.age] += term.value;
    }
}

/* A parameter's mean over the years whose biology the step has. */
static double window_mean(const mas_step *step, const mas_parameter *parameter, mas_cell at)
{
    double total = 0.0;
    for (at.year = step->year - step->earlier_years; at.year <= step->year; at.year++) {
        total += mas_value(parameter, &at);
    }
    return total / (double)(step->earlier_years + 1);
}

/* What one mature female gives the stock-recruit curve (SDD eq. 41 and 43). */
static mas_figure output_each(const mas_step *step, mas_cell at, mas_figure weight)
{
    const mas_population *population = &step->model->populations[at.population];
    const mas_fecundity *fecundity = &population->fecundity;
    if (population->recruitment.spawning_output != MAS_OUTPUT_EGGS) {
        return weight;
    }
    if (fecundity->model != MAS_FECUNDITY_LINEAR) {
        return scaled(weight, window_mean(step, &fecundity->eggs_per_weight, at));
    }
    double length = step->length[MAS_USE_SPAWNING * step->cells + mas_cell_index(step->model, &at)];
    return exact(fmax(0.0, window_mean(step, &fecundity->intercept, at) +
                               window_mean(step, &fecundity->slope, at) * length));
}

/* C_F or C_M: that of the reference points, or else the population's, or else the time of spawning.
 */
static double share_before(const mas_step *step, double of_points, const mas_parameter *own,
                           mas_cell at, double elapsed)
{
    return !isnan(of_points) ? of_points : own->given ? window_mean(step, own, at) : elapsed;
}

/* N exp(-C_F F - C_M M), or N exp(xA) for fish that move meanwhile. */
static mas_figure alive_to_spawn(const mas_cohort *fish, mas_cell at, const mas_figure *numbers,
                                 double elapsed)
{
    if (flows(fish, at) && elapsed > 0.0) {
        double doubt = set_flow(fish, at, elapsed, false);
        return arriving(fish, numbers, fish->stock->flow, doubt, at.area);
    }
    const mas_reference_settings *settings = &fish->model->reference_points;
    const mas_population *population = &fish->model->populations[at.population];
    const mas_step *step = step_of(fish, at);
    double of_f = share_before(step, settings->f_before_spawning, &population->f_before_spawning,
                               at, elapsed);
    double of_m = share_before(step, settings->m_before_spawning, &population->m_before_spawning,
                               at, elapsed);
    return product(numbers[at.area],
                   decay(sum(scaled(by_area(fish, KILLING_F)[at.area], of_f),
                             scaled(by_area(fish, NATURAL_MORTALITY)[at.area], of_m))));
}

/* Those alive × maturity × female share × weight. Only the R programs let age 0 spawn. */
static void spawn(const mas_cohort *fish, mas_cell at, const mas_figure *numbers)
{
    const mas_case *model = fish->model;
    const mas_step *step = step_of(fish, at);
    const mas_parameter *females = &model->populations[at.population].female_share;
    double elapsed = step->elapsed[MAS_USE_SPAWNING * step->places + mas_place_index(model, &at)];
    if (isnan(elapsed) ||
        (at.age == 0 && model->ages.first == 0 && model->conventions == MAS_CONVENTIONS_DESIGN)) {
        return;
    }
    mas_figure mature = product(alive_to_spawn(fish, at, numbers, elapsed),
                                mas_at_age_of(fish->stock, MAS_AT_AGE_MATURITY, at));
    mature = mas_in_use(females) ? scaled(mature, window_mean(step, females, at)) : mature;
    mas_figure weight = mas_at_age_of(fish->stock, MAS_AT_AGE_SPAWNING_WEIGHT, at);
    mas_add_term(fish, MAS_SUM_SPAWNERS, at, product(mature, weight));
    mas_add_term(fish, MAS_SUM_OUTPUT, at, product(mature, output_each(step, at, weight)));
}

/* The yield is the step's mean numbers × F s r × weight, over the fleets. */
static void land(const mas_cohort *fish, mas_cell at, mas_figure mean_numbers)
{
    const mas_stock *stock = fish->stock;
    for (at.fleet = 0; at.fleet < fish->model->fleet_count; at.fleet++) {
        if (mas_gear_works_in(&fish->model->fleets[at.fleet], at.area)) {
            mas_figure f = product(mas_f_of_fleet(stock, fish->f, at),
                                   mas_at_age_of(stock, MAS_AT_AGE_SELECTIVITY, at));
            mas_figure landed =
                product(product(mean_numbers, f), mas_at_age_of(stock, MAS_AT_AGE_RETENTION, at));
            mas_add_term(fish, fish->moving ? MAS_SUM_YIELD : MAS_SUM_YIELD_CLOSED, at,
                         product(landed, mas_at_age_of(stock, MAS_AT_AGE_CATCH_WEIGHT, at)));
        }
    }
}

/* The mean numbers are N (1 - exp(-Z)) / Z for fish that stay. */
static void add_terms(const mas_cohort *fish, mas_cell at, const mas_figure *numbers)
{
    const mas_case *model = fish->model;
    const mas_span *ages = &model->reference_points.mean_f_ages;
    int age = model->ages.first + (int)at.age;
    double doubt = flows(fish, at) ? set_flow(fish, at, 1.0, true) : 0.0;
    for (at.area = 0; at.area < model->area_count; at.area++) {
        land(fish, at,
             flows(fish, at) ? arriving(fish, numbers, fish->stock->flow, doubt, at.area)
                             : product(numbers[at.area], mean_decay(z_in(fish, at.area))));
    }
    for (at.area = 0; at.area < model->area_count && fish->moving && at.sex == MAS_FEMALE;
         at.area++) {
        spawn(fish, at, numbers);
        if (ages->given && age >= ages->first && age <= ages->last &&
            model->populations[at.population].habitat[at.area]) {
            mas_add_term(
                fish, MAS_SUM_F, at,
                scaled(by_area(fish, KILLING_F)[at.area], 1.0 / (ages->last - ages->first + 1)));
        }
    }
}

void mas_pass_season(const mas_cohort *fish, mas_cell at, mas_figure *numbers, bool counted)
{
    const mas_case *model = fish->model;
    const mas_step *step = step_of(fish, at);
    bool moves_first = mas_moves_first(model, at);
    set_mortality(fish, at);
    if (fish->moving && moves_first) {
        move(fish, mas_step_movement(step, &at), 0.0, numbers);
    }
    if (counted) {
        add_terms(fish, at, numbers);
    }
    if (flows(fish, at)) {
        double doubt = set_flow(fish, at, 1.0, false);
        move(fish, fish->stock->flow, doubt, numbers);
        return;
    }
    for (size_t area = 0; area < model->area_count; area++) {
        numbers[area] = product(numbers[area], decay(z_in(fish, area)));
    }
    if (fish->moving && !moves_first) {
        at.age += mas_moves_by_next_age(model, at) && at.age + 1 < model->age_count;
        move(fish, mas_step_movement(step, &at), 0.0, numbers);
    }
}
