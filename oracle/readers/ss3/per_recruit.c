#include "readers/ss3/per_recruit.h"

#include <string.h>

/* The most that printing changes an input, relative to it. */
static const double rounding = 5e-6;

const char *mas_ss3_equilibrium_needs(const mas_ss3 *ss3)
{
    return ss3->pope
               ? "a harvest rate well below its limit, under Pope's method; and the numbers, M, "
                 "selectivity, fecundity and weights of that equilibrium"
               : "the numbers, M, selectivity, fecundity and weights of that equilibrium, which "
                 "are not all printed";
}

struct mas_ss3_cohort {
    mas_figure *survival, *numbers, *z; /* [season][area][age] */
    mas_figure *exposure;               /* likewise: the catch for an F of 1 */
    mas_figure *alive, *moved;          /* by area */
    mas_figure *start, *unfished;       /* by age: numbers, and what M alone would leave of them */
    mas_figure *fleet_dead, *fleet_kept;
};

bool mas_ss3_conditions_open(mas_ss3_conditions *conditions, mas_ss3_work *work)
{
    const mas_ss3 *ss3 = work->ss3;
    mas_pool *pool = work->pool;
    size_t morphs = ss3->population_count * ss3->sexes;
    size_t cells = ss3->seasons * ss3->areas * ss3->ages;
    size_t gear_cells = morphs * ss3->seasons * ss3->fleet_count * ss3->ages;
    size_t size = sizeof(mas_figure);
    *conditions = (mas_ss3_conditions){
        .work = work,
        .f = mas_pool_doubles(pool, ss3->seasons * ss3->fleet_count),
        .most_harvest = 0.6,
        .m = mas_pool_doubles(pool, morphs * cells),
        .weight = mas_pool_doubles(pool, morphs * cells),
        .fecundity = mas_pool_doubles(pool, morphs * cells),
        .dead = mas_pool_doubles(pool, gear_cells),
        .dead_weight = mas_pool_doubles(pool, gear_cells),
        .kept_weight = mas_pool_doubles(pool, gear_cells),
        .recruits = mas_pool_doubles(pool, morphs * ss3->areas),
        .movement = mas_pool_take(pool, ss3->population_count * cells * ss3->areas, size),
        .cohort = mas_pool_take(pool, 1, sizeof *conditions->cohort)};
    struct mas_ss3_cohort cohort = {mas_pool_take(pool, cells, size),
                                    mas_pool_take(pool, cells, size),
                                    mas_pool_take(pool, cells, size),
                                    mas_pool_take(pool, cells, size),
                                    mas_pool_take(pool, ss3->areas, size),
                                    mas_pool_take(pool, ss3->areas, size),
                                    mas_pool_take(pool, ss3->ages, size),
                                    mas_pool_take(pool, ss3->ages, size),
                                    mas_pool_take(pool, ss3->fleet_count, size),
                                    mas_pool_take(pool, ss3->fleet_count, size)};
    if (pool->failed) {
        return false;
    }
    *conditions->cohort = cohort;
    mas_figure *rate = conditions->movement;
    for (size_t i = 0; i < ss3->population_count * cells * ss3->areas && ss3->areas > 1; i++) {
        size_t rest = i / ss3->ages / ss3->areas;
        mas_cell at = {.population = rest / ss3->areas / ss3->seasons,
                       .season = rest / ss3->areas % ss3->seasons,
                       .area = rest % ss3->areas,
                       .fleet = i / ss3->ages % ss3->areas,
                       .age = i % ss3->ages};
        double share = mas_ss3_at(ss3, MAS_SS3_MOVEMENT, at);
        double total = 0.0;
        for (at.fleet = 0; at.fleet < ss3->areas; at.fleet++) {
            total += mas_ss3_at(ss3, MAS_SS3_MOVEMENT, at);
        }
        /* Rounding must not make or lose fish. */
        rate[i] = share == 1.0 ? exact(1.0) : mas_ss3_rounded(share / total);
    }
    return true;
}

double mas_ss3_start_weight(const mas_ss3 *ss3, mas_cell at)
{
    double weight = mas_ss3_at(ss3, MAS_SS3_WEIGHT, at);
    for (at.area = 0; at.area < ss3->areas && !isfinite(weight); at.area++) {
        weight = mas_ss3_at(ss3, MAS_SS3_BIOMASS, at) / mas_ss3_at(ss3, MAS_SS3_NUMBERS, at);
    }
    /* Fish that have not yet settled have no weight, and need none. */
    const mas_ss3_population *population = &ss3->populations[at.population];
    bool settled =
        at.age * ss3->seasons + at.season >= population->age * ss3->seasons + population->season;
    return settled ? weight : 0.0;
}

bool mas_ss3_varies(const mas_ss3 *ss3, mas_ss3_age_table table)
{
    bool by_fleet = table == MAS_SS3_SELECTIVITY || table == MAS_SS3_GEAR_WEIGHT;
    unsigned over = MAS_BY_POPULATION | MAS_BY_SEX | MAS_BY_AGE | (by_fleet ? MAS_BY_FLEET : 0);
    mas_cell at = {0};
    if (by_fleet && ss3->fleet_count == 0) {
        return false;
    }
    do {
        double first = NAN;
        for (mas_cell cell = at; cell.year < ss3->history; cell.year++) {
            double value = table == MAS_SS3_WEIGHT ? mas_ss3_start_weight(ss3, cell)
                                                   : mas_ss3_at(ss3, table, cell);
            first = cell.year == 0 ? value : first;
            if (fabs(value - first) > 4.0 * rounding * first) {
                return true;
            }
        }
    } while (mas_ss3_next(ss3, over, &at));
    return false;
}

static void copy_ages(const mas_ss3 *ss3, mas_ss3_age_table table, mas_cell at, size_t year,
                      double *values)
{
    at.year = year;
    const mas_ss3_ages *row = mas_ss3_ages_at(ss3, table, at);
    bool any = false;
    for (size_t age = 0; age < ss3->ages; age++) {
        values[age] = row == NULL ? NAN : row->ages[age].value;
        any = any || values[age] != 0.0;
    }
    /* The forecast's last rows may be left at 0. */
    if (!any && year >= ss3->history && table != MAS_SS3_M) {
        values[0] = table == MAS_SS3_SELECTIVITY && year >= ss3->years ? 0.0 : NAN;
    }
}

/* With discards, the weights of dead and of kept fish are not printed by year. */
static void take_fleet(mas_ss3_conditions *conditions, mas_ss3_sources sources, mas_cell at,
                       size_t offset)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    const mas_ss3_fleet *fleet = &ss3->fleets[at.fleet];
    double *dead = conditions->dead + offset;
    double *dead_weight = conditions->dead_weight + offset;
    double *kept_weight = conditions->kept_weight + offset;
    at.area = fleet->area;
    copy_ages(ss3, MAS_SS3_SELECTIVITY, at, sources.year, dead);
    copy_ages(ss3, MAS_SS3_GEAR_WEIGHT, at, sources.biology, dead_weight);
    at.year = sources.year;
    for (at.age = 0; at.age < ss3->ages; at.age++) {
        size_t age = at.age;
        if (fleet->releases_live && dead[age] != 0.0) {
            dead[age] *= mas_ss3_fate(ss3, NULL, MAS_SS3_DEAD, at).value;
        }
        dead_weight[age] = fleet->releases_live ? NAN : dead[age] * dead_weight[age];
        kept_weight[age] = fleet->discards ? NAN : dead_weight[age];
    }
}

/* The numbers at settlement, over the recruits that they came of. */
static double share_of_recruits(const mas_ss3 *ss3, mas_cell at, size_t year)
{
    at.year = year;
    return mas_ss3_settlers(ss3, at) / ss3->recruitment.years[year].columns[MAS_SS3_RECRUITS].value;
}

void mas_ss3_take_conditions(mas_ss3_conditions *conditions, mas_ss3_sources sources)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    size_t offset = 0;
    size_t gear_offset = 0;
    for (size_t morph = 0; morph < ss3->population_count * ss3->sexes; morph++) {
        mas_cell at = {.population = morph / ss3->sexes, .sex = morph % ss3->sexes};
        for (at.area = 0; at.area < ss3->areas; at.area++) {
            conditions->recruits[morph * ss3->areas + at.area] =
                share_of_recruits(ss3, at, sources.shares);
        }
        for (at.season = 0; at.season < ss3->seasons; at.season++) {
            at.fleet = 0;
            for (at.area = 0; at.area < ss3->areas; at.area++, offset += ss3->ages) {
                copy_ages(ss3, MAS_SS3_M, at, sources.year, conditions->m + offset);
                mas_cell cell = at;
                for (cell.year = sources.biology, cell.age = 0;
                     at.season == 0 && cell.age < ss3->ages; cell.age++) {
                    conditions->weight[offset + cell.age] = mas_ss3_start_weight(ss3, cell);
                }
                copy_ages(ss3, MAS_SS3_FECUNDITY, at, sources.biology,
                          conditions->fecundity + offset);
            }
            for (; at.fleet < ss3->fleet_count; at.fleet++, gear_offset += ss3->ages) {
                take_fleet(conditions, sources, at, gear_offset);
            }
        }
    }
}

static mas_figure input(double value)
{
    return (mas_figure){value, .error = rounding * fabs(value)};
}

/* Baranov: survival exp(-Z d), and catch F (1 - exp(-Z d))/Z.
 * Pope: survival exp(-M d) (1 - harvest), and catch H exp(-M d/2). */
static void find_survival(const mas_ss3_conditions *conditions, size_t morph)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    struct mas_ss3_cohort *cohort = conditions->cohort;
    size_t cells = ss3->seasons * ss3->areas * ss3->ages;
    memset(cohort->z, 0, cells * sizeof *cohort->z);
    for (size_t i = 0; i < ss3->seasons * ss3->fleet_count; i++) {
        size_t area = ss3->fleets[i % ss3->fleet_count].area;
        mas_figure *z = &cohort->z[(i / ss3->fleet_count * ss3->areas + area) * ss3->ages];
        const double *dead =
            &conditions->dead[(morph * ss3->seasons * ss3->fleet_count + i) * ss3->ages];
        for (size_t age = 0; age < ss3->ages && conditions->f[i] != 0.0; age++) {
            z[age].value += conditions->f[i] * dead[age];
        }
    }
    for (size_t cell = 0; cell < cells; cell++) {
        double length = ss3->durations[cell / ss3->ages / ss3->areas];
        mas_figure duration = ss3->seasons > 1 ? input(length) : exact(length);
        mas_figure m = input(conditions->m[morph * cells + cell]);
        mas_figure f = cohort->z[cell];
        f.error = f.value * (conditions->f_error + rounding);
        if (ss3->pope) {
            f.value = f.value > conditions->most_harvest ? NAN : f.value;
            cohort->z[cell] = sum(m, quotient(rate_taking(f), duration));
            cohort->exposure[cell] = decay(scaled(product(m, duration), 0.5));
        } else {
            cohort->z[cell] = sum(m, f);
            cohort->exposure[cell] =
                product(duration, mean_decay(product(cohort->z[cell], duration)));
        }
        cohort->survival[cell] = decay(product(cohort->z[cell], duration));
    }
}

static void move(const mas_ss3_conditions *conditions, size_t population, size_t season, size_t age)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    struct mas_ss3_cohort *cohort = conditions->cohort;
    size_t areas = ss3->areas;
    age += ss3->equilibria_move_by_new_age && season + 1 == ss3->seasons && age + 1 < ss3->ages;
    const mas_figure *rates =
        &conditions->movement[(population * ss3->seasons + season) * areas * areas * ss3->ages];
    memset(cohort->moved, 0, areas * sizeof *cohort->moved);
    for (size_t i = 0; i < areas * areas; i++) {
        cohort->moved[i % areas] =
            sum(cohort->moved[i % areas],
                product(cohort->alive[i / areas], rates[i * ss3->ages + age]));
    }
    memcpy(cohort->alive, cohort->moved, areas * sizeof *cohort->moved);
}

/* To three times the plus age. A geometric tail follows, at the last season's Z. */
static void follow_cohort(const mas_ss3_conditions *conditions, size_t morph)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    const mas_ss3_population *population = &ss3->populations[morph / ss3->sexes];
    struct mas_ss3_cohort *cohort = conditions->cohort;
    size_t plus = ss3->ages - 1;
    memset(cohort->numbers, 0, ss3->seasons * ss3->areas * ss3->ages * sizeof *cohort->numbers);
    memset(cohort->alive, 0, ss3->areas * sizeof *cohort->alive);
    for (size_t step = 0; step < (3 * plus + 1) * ss3->seasons; step++) {
        size_t age = step / ss3->seasons < plus ? step / ss3->seasons : plus;
        size_t season = step % ss3->seasons;
        for (size_t area = 0; area < ss3->areas; area++) {
            size_t cell = (season * ss3->areas + area) * ss3->ages + age;
            mas_figure *alive = &cohort->alive[area];
            if (step == population->age * ss3->seasons + population->season) {
                *alive = input(conditions->recruits[morph * ss3->areas + area]);
                alive->error *= 2.0;
            } else if (step == 3 * plus * ss3->seasons) {
                mas_figure z =
                    cohort->z[((ss3->seasons - 1) * ss3->areas + area) * ss3->ages + age];
                *alive = quotient(*alive, difference(exact(1.0), decay(z)));
            }
            cohort->numbers[cell] = sum(cohort->numbers[cell], *alive);
            *alive = product(*alive, cohort->survival[cell]);
        }
        if (ss3->areas > 1) {
            move(conditions, morph / ss3->sexes, season, age);
        }
    }
}

/* The sum over ages of some fish times an input, which is itself a product of two. */
static mas_figure total_of(const mas_figure *fish, const double *each, size_t first, size_t ages)
{
    mas_figure total = exact(0.0);
    for (size_t age = first; age < ages; age++) {
        total.value += fish[age].value * each[age];
        total.error += fish[age].error * each[age];
    }
    total.error += 2.0 * rounding * total.value;
    return total;
}

static void add_stock(const mas_ss3_conditions *conditions, size_t morph, size_t area,
                      mas_ss3_per_recruit *result)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    struct mas_ss3_cohort *cohort = conditions->cohort;
    size_t year_cells = ss3->areas * ss3->ages;
    size_t offset = morph * ss3->seasons * year_cells;
    size_t first = area * ss3->ages;
    size_t summary_age = ss3->summary_age < 0 ? 0 : (size_t)ss3->summary_age;
    const mas_figure *numbers = &cohort->numbers[first];
    const double *weight = &conditions->weight[offset + first];
    result->biomass = sum(result->biomass, total_of(numbers, weight, 0, ss3->ages));
    result->summary_biomass =
        sum(result->summary_biomass, total_of(numbers, weight, summary_age, ss3->ages));
    for (size_t age = 0; age < ss3->ages; age++) {
        double m = 0.0;
        for (size_t season = 0; season < ss3->seasons; season++) {
            m += conditions->m[offset + season * year_cells + first + age] * ss3->durations[season];
        }
        cohort->start[age] = sum(cohort->start[age], numbers[age]);
        cohort->unfished[age].value += numbers[age].value * exp(-m);
        if (age >= summary_age) {
            result->summary_numbers = sum(result->summary_numbers, numbers[age]);
        }
        size_t cell = ss3->spawning_season * year_cells + first + age;
        if (morph % ss3->sexes == MAS_FEMALE && (age > 0 || ss3->equilibria_count_age_0)) {
            mas_figure output = product(
                product(cohort->numbers[cell], decay(scaled(cohort->z[cell], ss3->spawning_time))),
                input(conditions->fecundity[offset + cell] * ss3->female_share));
            result->spawners = sum(result->spawners, output);
            result->spawners_by_age = sum(result->spawners_by_age, scaled(output, (double)age));
        }
    }
}

static void add_catches(const mas_ss3_conditions *conditions, size_t morph,
                        mas_ss3_per_recruit *result)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    struct mas_ss3_cohort *cohort = conditions->cohort;
    size_t ages = ss3->ages;
    for (size_t cell = 0; cell < ss3->seasons * ss3->areas * ages; cell++) {
        cohort->exposure[cell] = product(cohort->exposure[cell], cohort->numbers[cell]);
    }
    for (size_t i = 0; i < ss3->seasons * ss3->fleet_count; i++) {
        size_t fleet = i % ss3->fleet_count;
        size_t offset = (morph * ss3->seasons * ss3->fleet_count + i) * ages;
        mas_figure f = {conditions->f[i], .error = conditions->f[i] * conditions->f_error};
        const mas_figure *fish =
            &cohort->exposure[(i / ss3->fleet_count * ss3->areas + ss3->fleets[fleet].area) * ages];
        if (f.value != 0.0) {
            mas_figure dead = product(f, total_of(fish, conditions->dead_weight + offset, 0, ages));
            mas_figure kept = product(f, total_of(fish, conditions->kept_weight + offset, 0, ages));
            result->fleet_dead[fleet] = sum(result->fleet_dead[fleet], dead);
            result->fleet_kept[fleet] = sum(result->fleet_kept[fleet], kept);
            result->dead = sum(result->dead, dead);
            result->kept = sum(result->kept, kept);
            result->dead_numbers =
                sum(result->dead_numbers,
                    product(f, total_of(fish, conditions->dead + offset, 0, ages)));
        }
    }
}

/* ln(what M alone would leave) - ln(what is left). The rounding of the numbers is in both, and
 * only shifts the weights of the ages. */
static mas_figure z_less_m(const mas_ss3_conditions *conditions)
{
    const mas_ss3_f_measure *measure = &conditions->work->measure;
    const struct mas_ss3_cohort *cohort = conditions->cohort;
    double unfished = 0.0;
    double logs = 0.0;
    mas_figure left = exact(0.0);
    for (size_t age = measure->first_age; age <= measure->last_age; age++) {
        unfished += cohort->unfished[age].value;
        left = sum(left, cohort->start[age + 1]);
        logs += log(cohort->unfished[age].value / cohort->start[age + 1].value);
    }
    double f = measure->kind == MAS_SS3_Z_LESS_M
                   ? log(unfished / left.value)
                   : logs / (double)(measure->last_age - measure->first_age + 1);
    return (mas_figure){f, .error = 1e-14 + fabs(f) * (conditions->f_error + 2.0 * rounding +
                                                       left.error / left.value)};
}

static mas_figure annual_f(const mas_ss3_conditions *conditions, const mas_ss3_per_recruit *result)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    double total = 0.0;
    switch (conditions->work->measure.kind) {
    case MAS_SS3_BIOMASS_CAUGHT:
        return quotient(result->dead, result->summary_biomass);
    case MAS_SS3_NUMBERS_CAUGHT:
        return quotient(result->dead_numbers, result->summary_numbers);
    case MAS_SS3_SUMMED_F:
        for (size_t i = 0; i < ss3->seasons * ss3->fleet_count; i++) {
            total += conditions->f[i] * (ss3->pope ? 1.0 : ss3->durations[i / ss3->fleet_count]);
        }
        return (mas_figure){total, .error = total * (conditions->f_error + rounding)};
    case MAS_SS3_UNKNOWN_F:
        return exact(NAN);
    default:
        return z_less_m(conditions);
    }
}

mas_ss3_per_recruit mas_ss3_equilibrium(const mas_ss3_conditions *conditions)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    struct mas_ss3_cohort *cohort = conditions->cohort;
    mas_ss3_per_recruit result = {.fleet_dead = cohort->fleet_dead,
                                  .fleet_kept = cohort->fleet_kept};
    memset(cohort->fleet_dead, 0, ss3->fleet_count * sizeof(mas_figure));
    memset(cohort->fleet_kept, 0, ss3->fleet_count * sizeof(mas_figure));
    memset(cohort->start, 0, ss3->ages * sizeof(mas_figure));
    memset(cohort->unfished, 0, ss3->ages * sizeof(mas_figure));
    for (size_t morph = 0; morph < ss3->population_count * ss3->sexes; morph++) {
        double recruits = 0.0;
        for (size_t area = 0; area < ss3->areas; area++) {
            recruits += conditions->recruits[morph * ss3->areas + area];
        }
        if (recruits == 0.0) {
            continue;
        }
        find_survival(conditions, morph);
        follow_cohort(conditions, morph);
        for (size_t area = 0; area < ss3->areas; area++) {
            add_stock(conditions, morph, area, &result);
        }
        add_catches(conditions, morph, &result);
    }
    if (ss3->summary_age < 0) {
        result.summary_biomass = result.summary_numbers = exact(NAN);
    }
    result.annual_f = annual_f(conditions, &result);
    return result;
}

const char *mas_ss3_equilibrium_doubt(const mas_ss3 *ss3)
{
    for (size_t fleet = 0; fleet < ss3->gear_count; fleet++) {
        if (ss3->fleets[fleet].type == 4) {
            return "the rule for predators in an equilibrium";
        }
    }
    for (size_t i = 0; i < ss3->population_count; i++) {
        if (ss3->populations[i].delay > 0.0 || ss3->populations[i].lag > 0) {
            return "the rule for late settlement in an equilibrium";
        }
    }
    return ss3->changes_sex       ? "the rates at which fish change sex"
           : ss3->movement_varies ? "the movement of each year, which is printed for the last only"
           : ss3->m_varies        ? "the M of that equilibrium"
           : ss3->curve_varies    ? "the stock-recruit parameters of that equilibrium"
           : ss3->has_cycle       ? "the rule for a cycle of recruitment in an equilibrium"
           : ss3->spawning_time != 0.0 || ss3->female_share != 1.0
               ? "this version's rule for the time of spawning and the female share"
               : NULL;
}
