/* The case that comes nearest to the report's model. The audit takes only its dimensions from it.
 */
#include <stdio.h>
#include <stdlib.h>

#include "masref/case_io.h"
#include "readers/ss3/parts.h"

typedef double cell_value(const mas_ss3 *ss3, int which, mas_cell at);

/* A value for each cell. One that is not known is the year before's, or else `otherwise`. */
typedef struct {
    unsigned axes;
    cell_value *value;
    int which;
    double otherwise, most;
} source;

static mas_shape shape_of(const mas_ss3 *ss3, unsigned axes, size_t *size)
{
    const struct {
        unsigned axis;
        const char *name;
        size_t length;
    } all[] = {
        {MAS_BY_YEAR, "year", ss3->years}, {MAS_BY_SEASON, "season", ss3->seasons},
        {MAS_BY_AREA, "area", ss3->areas}, {MAS_BY_POPULATION, "population", ss3->population_count},
        {MAS_BY_SEX, "sex", ss3->sexes},   {MAS_BY_AGE, "age", ss3->ages}};
    mas_shape shape = {0};
    size_t count = 0;
    *size = 1;
    for (size_t i = 0; i < sizeof all / sizeof *all; i++) {
        if (axes & all[i].axis) {
            shape.names[count] = all[i].name;
            shape.lengths[count++] = all[i].length;
            *size *= all[i].length;
        }
    }
    return shape;
}

static void add(mas_ss3 *ss3, cJSON *block, const char *key, cJSON *item)
{
    if (!cJSON_AddItemToObjectCS(block, key, item)) {
        cJSON_Delete(item);
        ss3->reading->pool.failed = true;
    }
}

static void add_parameter(mas_ss3 *ss3, cJSON *block, const char *key, source from, mas_cell at)
{
    size_t size = 0;
    mas_shape shape = shape_of(ss3, from.axes, &size);
    size_t year_size = from.axes & MAS_BY_YEAR ? size / ss3->years : size;
    double *values = calloc(size, sizeof *values);
    for (size_t i = 0; i < size && values != NULL; i++, mas_ss3_next(ss3, from.axes, &at)) {
        double value = from.value(ss3, from.which, at);
        values[i] = isfinite(value)
                        ? fmin(from.most > 0.0 ? fmax(value, 0.0) : value, fabs(from.most))
                    : i >= year_size ? values[i - year_size]
                                     : from.otherwise;
    }
    add(ss3, block, key, mas_parameter_document(shape, values));
    free(values);
}

static cJSON *add_block(mas_ss3 *ss3, cJSON *block, const char *key, const char *model)
{
    cJSON *added = cJSON_AddObjectToObject(block, key);
    if (model != NULL) {
        add(ss3, added, "model", cJSON_CreateString(model));
    }
    return added;
}

static cJSON *add_entry(mas_ss3 *ss3, cJSON *list, const char *name)
{
    cJSON *entry = cJSON_CreateObject();
    if (!cJSON_AddItemToArray(list, entry)) {
        cJSON_Delete(entry);
        entry = NULL;
    }
    add(ss3, entry, "name", cJSON_CreateString(name));
    return entry;
}

static double in_table(const mas_ss3 *ss3, int table, mas_cell at)
{
    return mas_ss3_at(ss3, (mas_ss3_age_table)table, at);
}

static source table_source(mas_ss3_age_table table, unsigned axes, double otherwise)
{
    return (source){axes | MAS_BY_SEX | MAS_BY_AGE | MAS_BY_YEAR, in_table, (int)table, otherwise,
                    HUGE_VAL};
}

/* A case's year has length 1, though SS3's may be shorter. */
static double year_length(const mas_ss3 *ss3)
{
    double total = 0.0;
    for (size_t season = 0; season < ss3->seasons; season++) {
        total += ss3->durations[season];
    }
    return fabs(total - 1.0) > 1e-4 ? total : 1.0;
}

static double natural_mortality(const mas_ss3 *ss3, int unused, mas_cell at)
{
    (void)unused;
    double m = mas_ss3_at(ss3, MAS_SS3_M, at) * year_length(ss3);
    return at.age + 1 < ss3->ages || m > 0.0 ? m : NAN;
}

/* Without its own table, it is that of the area which has most of the fish. */
static double weight(const mas_ss3 *ss3, int unused, mas_cell at)
{
    (void)unused;
    double value = mas_ss3_at(ss3, MAS_SS3_WEIGHT, at);
    double most = isnan(value) ? 0.0 : HUGE_VAL;
    for (at.area = 0; at.area < ss3->areas; at.area++) {
        double fish = mas_ss3_at(ss3, MAS_SS3_NUMBERS, at);
        value = fish > most ? mas_ss3_at(ss3, MAS_SS3_BIOMASS, at) / fish : value;
        most = fmax(most, fish);
    }
    return value;
}

/* Of the recruits of a year's spawning, those of a population that settle over some axes. */
static double settling(const mas_ss3 *ss3, unsigned over, mas_cell at)
{
    double total = 0.0;
    do {
        total += mas_ss3_settlers(ss3, at);
    } while (mas_ss3_next(ss3, over, &at));
    return total;
}

static double population_recruits(const mas_ss3 *ss3, mas_cell at)
{
    return settling(ss3, MAS_BY_AREA | MAS_BY_SEX, (mas_cell){at.population, .year = at.year});
}

static double area_share(const mas_ss3 *ss3, int unused, mas_cell at)
{
    (void)unused;
    double total = 0.0;
    at = ss3->shares_vary ? at : mas_ss3_in(ss3, at, MAS_SS3_VIRGIN);
    for (mas_cell each = {at.population, .year = at.year}; each.area < ss3->areas; each.area++) {
        total += fmax(0.0, settling(ss3, MAS_BY_SEX, each));
    }
    return isfinite(total) ? fmax(0.0, settling(ss3, MAS_BY_SEX, at)) / total : NAN;
}

static double female_fraction(const mas_ss3 *ss3, int unused, mas_cell at)
{
    (void)unused;
    at = mas_ss3_in(ss3, at, MAS_SS3_VIRGIN);
    return settling(ss3, MAS_BY_AREA, at) / population_recruits(ss3, at);
}

static double in_recruit_row(const mas_ss3 *ss3, int column, mas_cell at)
{
    return ss3->recruitment.years[at.year].columns[column].value;
}

/* With the regime, and whatever else lies between the curve and the recruits. */
static double curve_deviation(const mas_ss3 *ss3, int unused, mas_cell at)
{
    (void)unused;
    double deviation = in_recruit_row(ss3, MAS_SS3_DEVIATION, at);
    double sigma = ss3->recruitment.sigma;
    double whole =
        log(in_recruit_row(ss3, MAS_SS3_RECRUITS, at) /
            in_recruit_row(ss3, MAS_SS3_CURVE_RECRUITS, at)) +
        fmin(1.0, fmax(0.0, in_recruit_row(ss3, MAS_SS3_BIAS_SHARE, at))) * sigma * sigma / 2.0;
    return fabs(whole - deviation) < 1e-4 ? deviation : whole;
}

static double mean_deviation(const mas_ss3 *ss3, int unused, mas_cell at)
{
    (void)unused;
    return log(population_recruits(ss3, at) /
               population_recruits(ss3, mas_ss3_in(ss3, at, MAS_SS3_VIRGIN)));
}

/* A case's curve serves one population. Any other model keeps each year's recruits, as deviations
 * from their virgin number. */
static void add_recruitment(mas_ss3 *ss3, cJSON *population, mas_cell at)
{
    const mas_ss3_recruitment *curve = &ss3->recruitment;
    double r0 = population_recruits(ss3, mas_ss3_in(ss3, at, MAS_SS3_VIRGIN));
    r0 =
        isfinite(r0) && r0 >= 0.0 ? r0 : (curve->r0 > 0.0 && isfinite(curve->r0) ? curve->r0 : 1.0);
    bool has_curve = ss3->population_count == 1 && (curve->function == 3 || curve->function == 6) &&
                     !ss3->curve_varies && curve->steepness >= 0.2 && curve->steepness <= 1.0 &&
                     curve->sigma >= 0.0 && isfinite(curve->sigma) &&
                     mas_ss3_ages_at(ss3, MAS_SS3_FECUNDITY, at) != NULL;
    cJSON *block = add_block(ss3, population, "recruitment", has_curve ? "beverton_holt" : "mean");
    add(ss3, block, "r0", cJSON_CreateNumber(r0));
    add_parameter(
        ss3, block, "deviations",
        (source){MAS_BY_YEAR, has_curve ? curve_deviation : mean_deviation, .most = -HUGE_VAL}, at);
    if (has_curve) {
        add(ss3, block, "steepness", cJSON_CreateNumber(curve->steepness));
        add(ss3, block, "sigma", cJSON_CreateNumber(curve->sigma));
        add_parameter(ss3, block, "bias_ramp",
                      (source){MAS_BY_YEAR, in_recruit_row, MAS_SS3_BIAS_SHARE, 0.0, 1.0}, at);
    }
    if (ss3->sexes == 2) {
        add_parameter(ss3, block, "female_fraction", (source){0, female_fraction, 0, 0.5, 1.0}, at);
    }
    if (ss3->areas > 1) {
        add_parameter(
            ss3, block, "area_shares",
            (source){MAS_BY_AREA | MAS_BY_YEAR, area_share, 0, 1.0 / (double)ss3->areas, 1.0}, at);
    }
}

/* [season][age][from][to], with rows that sum to 1. */
static void add_movement(mas_ss3 *ss3, cJSON *population, mas_cell at)
{
    size_t areas = ss3->areas;
    double *values = calloc(ss3->seasons * ss3->ages * areas * areas, sizeof *values);
    for (size_t i = 0; i < ss3->seasons * ss3->ages * areas && values != NULL; i++) {
        double *row = &values[i * areas];
        double total = 0.0;
        at.age = i / areas % ss3->ages;
        at.season = i / areas / ss3->ages;
        for (size_t to = 0; to < areas; to++) {
            row[to] = fmax(0.0, mas_ss3_at(ss3, MAS_SS3_MOVEMENT, mas_between(at, i % areas, to)));
            total += row[to];
        }
        for (size_t to = 0; to < areas; to++) {
            row[to] = isnormal(total) ? row[to] / total : (double)(to == i % areas);
        }
    }
    add(ss3, population, "movement",
        mas_parameter_document((mas_shape){{"season", "age"}, {ss3->seasons, ss3->ages}, areas},
                               values));
    add(ss3, population, "movement_timing",
        cJSON_CreateString(ss3->years_move_by_new_age ? "after_ageing" : "after_mortality"));
    free(values);
}

/* A case's first recruits are there from the first season. */
static double first_numbers(const mas_ss3 *ss3, int unused, mas_cell at)
{
    (void)unused;
    at.season = at.age == 0 ? ss3->populations[at.population].season : 0;
    return mas_ss3_at(ss3, MAS_SS3_NUMBERS, at);
}

static double season_length(const mas_ss3 *ss3, size_t season)
{
    double total = 0.0;
    for (size_t each = 0; each < ss3->seasons; each++) {
        total += ss3->durations[each];
    }
    return isnan(total) ? 1.0 / (double)ss3->seasons : ss3->durations[season] / total;
}

/* It stays clear of the season's ends, which rounding could move past it. */
static double spawning_time(const mas_ss3 *ss3)
{
    double start = 0.0;
    for (size_t season = 0; season < ss3->spawning_season; season++) {
        start += season_length(ss3, season);
    }
    return start + fmin(fmax(ss3->spawning_time / year_length(ss3), start > 0.0 ? 1e-9 : 0.0),
                        0.999999 * season_length(ss3, ss3->spawning_season));
}

static void add_population(mas_ss3 *ss3, cJSON *list, mas_cell at)
{
    const mas_ss3_population *own = &ss3->populations[at.population];
    char name[96];
    (void)snprintf(name, sizeof name, "pattern %d settlement %d platoon %d", own->pattern,
                   own->settlement, own->platoon);
    for (size_t i = 0; i < at.population; i++) {
        const mas_ss3_population *other = &ss3->populations[i];
        if (other->pattern == own->pattern && other->settlement == own->settlement &&
            other->platoon == own->platoon) {
            (void)snprintf(name, sizeof name, "morph %zu", at.population + 1);
        }
    }
    cJSON *population = add_entry(ss3, list, ss3->population_count == 1 ? "stock" : name);
    source m = table_source(MAS_SS3_M, MAS_BY_AREA | MAS_BY_SEASON, 0.2);
    m.value = natural_mortality;
    add_parameter(ss3, population, "natural_mortality", m, at);
    cJSON *block = add_block(ss3, population, "weight", "empirical");
    source weights = table_source(MAS_SS3_WEIGHT, MAS_BY_SEASON, 0.0);
    weights.value = weight;
    add_parameter(ss3, block, "at_age", weights, at);
    add_parameter(ss3, block, "spawning_at_age", table_source(MAS_SS3_FECUNDITY, 0, 0.0), at);
    add(ss3, add_block(ss3, population, "maturity", "empirical"), "at_age",
        cJSON_CreateNumber(1.0));
    add(ss3, population, "spawning_time", cJSON_CreateNumber(spawning_time(ss3)));
    if (ss3->female_share != 1.0) {
        add(ss3, population, "female_share", cJSON_CreateNumber(ss3->female_share));
    }
    add_recruitment(ss3, population, at);
    if (ss3->areas > 1) {
        add_movement(ss3, population, at);
    }
    block = add_block(ss3, population, "initial", NULL);
    add(ss3, block, "keeps_r0", cJSON_CreateBool(!ss3->recruitment.initial_from_curve));
    if (ss3->tables[MAS_SS3_NUMBERS].rows != NULL) {
        add_parameter(
            ss3, block, "numbers",
            (source){MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE, first_numbers, .most = HUGE_VAL}, at);
    }
}

static double step_f(const mas_ss3 *ss3, int initial, mas_cell at)
{
    at = initial ? mas_ss3_in(ss3, at, MAS_SS3_INITIAL) : at;
    double f = mas_ss3_series_at(ss3, MAS_SS3_F, at)->value;
    return ss3->pope ? -log1p(-f) : f * ss3->durations[at.season];
}

static double landed_numbers(const mas_ss3 *ss3, int unused, mas_cell at)
{
    (void)unused;
    return mas_ss3_series_at(ss3, MAS_SS3_RETAINED_NUMBERS, at)->value;
}

/* The share that is kept, or of the rest the share that dies. */
static double fate(const mas_ss3 *ss3, int table, mas_cell at)
{
    double kept = mas_ss3_fate(ss3, NULL, MAS_SS3_RETAINED, at).value;
    return table == MAS_SS3_RETAINED
               ? kept
               : (mas_ss3_fate(ss3, NULL, MAS_SS3_DEAD, at).value - kept) / (1.0 - kept);
}

static void add_fishing(mas_ss3 *ss3, cJSON *gear, mas_cell at)
{
    const unsigned cells = MAS_SS3_MORPH | MAS_BY_AGE | MAS_SS3_STEP;
    if (ss3->pope) {
        add_parameter(ss3, gear, "catch", (source){MAS_SS3_STEP, landed_numbers, .most = HUGE_VAL},
                      at);
        add(ss3, gear, "catch_unit", cJSON_CreateString("numbers"));
    } else {
        add_parameter(ss3, gear, "f", (source){MAS_SS3_STEP, step_f, false, 0.0, HUGE_VAL}, at);
    }
    add_parameter(ss3, gear, "initial_f", (source){MAS_BY_SEASON, step_f, true, 0.0, HUGE_VAL}, at);
    if (ss3->fleets[at.fleet].discards) {
        add_parameter(ss3, add_block(ss3, gear, "retention", "empirical"), "at_age",
                      (source){cells, fate, MAS_SS3_RETAINED, 1.0, 1.0}, at);
        add_parameter(ss3, gear, "discard_mortality", (source){cells, fate, MAS_SS3_DEAD, 1.0, 1.0},
                      at);
    }
}

static void add_gear(mas_ss3 *ss3, cJSON *list, mas_cell at)
{
    const unsigned axes = MAS_BY_POPULATION | MAS_BY_SEASON;
    const mas_ss3_fleet *fleet = &ss3->fleets[at.fleet];
    cJSON *gear = add_entry(ss3, list, fleet->name);
    char area[MAS_LABEL_SIZE];
    (void)snprintf(area, sizeof area, "%zu", fleet->area + 1);
    add(ss3, gear, "area", cJSON_CreateString(area));
    add_parameter(ss3, add_block(ss3, gear, "selectivity", "empirical"), "at_age",
                  table_source(MAS_SS3_SELECTIVITY, axes, 0.0), at);
    if (mas_ss3_ages_at(ss3, MAS_SS3_GEAR_WEIGHT, at) != NULL) {
        add_parameter(ss3, gear, "weight_at_age", table_source(MAS_SS3_GEAR_WEIGHT, axes, 0.0), at);
    }
    if (at.fleet < ss3->fleet_count) {
        add_fishing(ss3, gear, at);
        return;
    }
    bool timed = fleet->survey_time >= 0.0 && fleet->survey_time <= 1.0;
    add(ss3, gear, "time", cJSON_CreateNumber(timed ? fleet->survey_time : 0.5));
    bool known = fleet->catchability > 0.0 && isfinite(fleet->catchability);
    add(ss3, gear, "catchability", cJSON_CreateNumber(known ? fleet->catchability : 1.0));
}

static void add_frame(mas_ss3 *ss3, cJSON *document)
{
    static const char *const sexes[] = {"female", "male", "pooled"};
    add(ss3, document, "masref", cJSON_CreateNumber(1));
    cJSON *block = add_block(ss3, document, "units", NULL);
    add(ss3, block, "numbers", cJSON_CreateString("thousands"));
    add(ss3, block, "weight", cJSON_CreateString("kg"));
    add(ss3, block, "biomass", cJSON_CreateString("t"));
    add(ss3, block, "spawning_biomass",
        cJSON_CreateString(mas_ss3_spawns_weight(ss3) ? "t" : "spawning output"));
    block = add_block(ss3, document, "ages", NULL);
    add(ss3, block, "first", cJSON_CreateNumber(0));
    add(ss3, block, "plus", cJSON_CreateNumber((double)ss3->ages - 1));
    block = add_block(ss3, document, "years", NULL);
    add(ss3, block, "first", cJSON_CreateNumber(ss3->first_year));
    add(ss3, block, "last", cJSON_CreateNumber(ss3->first_year + (double)ss3->years - 1));
    add(ss3, document, "sexes",
        cJSON_CreateStringArray(ss3->sexes == 2 ? sexes : sexes + 2, (int)ss3->sexes));
    char labels[MAS_SS3_MOST_AREAS][2 * MAS_LABEL_SIZE];
    const char *areas[MAS_SS3_MOST_AREAS];
    for (size_t area = 0; area < ss3->areas; area++) {
        (void)snprintf(labels[area], sizeof labels[area], "%zu", area + 1);
        areas[area] = labels[area];
    }
    add(ss3, document, "areas", cJSON_CreateStringArray(areas, (int)ss3->areas));
    double seasons[MAS_SS3_MOST_SEASONS];
    for (size_t season = 0; season < ss3->seasons; season++) {
        seasons[season] = season_length(ss3, season);
    }
    add(ss3, document, "seasons", cJSON_CreateDoubleArray(seasons, (int)ss3->seasons));
    if (ss3->pope) {
        block = add_block(ss3, document, "removal", NULL);
        add(ss3, block, "method", cJSON_CreateString("pulse"));
        add(ss3, block, "max_harvest", cJSON_CreateNumber(0.999));
    }
}

/* A case cannot do without these, so it has to say what stands in their place. */
static void name_missing_inputs(mas_ss3 *ss3)
{
    const mas_cell first = {0};
    const struct {
        bool missing;
        const char *input, *instead;
    } inputs[] = {{isnan(natural_mortality(ss3, 0, first)), "M", "0.2"},
                  {isnan(weight(ss3, 0, mas_at_age(first, ss3->ages - 1))), "weights", "0"},
                  {isnan(mas_ss3_at(ss3, MAS_SS3_FECUNDITY, first)), "fecundity", "0"},
                  {isnan(mas_ss3_at(ss3, MAS_SS3_MOVEMENT, first)), "movement", "none"},
                  {isnan(ss3->durations[0]), "the seasons' lengths", "equal seasons"},
                  {ss3->fleet_count > 0 && isnan(mas_ss3_at(ss3, MAS_SS3_SELECTIVITY, first)),
                   "selectivity", "0"},
                  {ss3->fleet_count == 0 || isnan(step_f(ss3, false, first)), "F", "0"}};
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        if (inputs[i].missing) {
            mas_leave_out(ss3->reading,
                          "%s, which the file does not give: no check uses the %s that a converted "
                          "case has instead",
                          inputs[i].input, inputs[i].instead);
        }
    }
}

void mas_ss3_make_case(mas_ss3 *ss3)
{
    if (ss3->text.status != MAS_OK) {
        return;
    }
    cJSON *document = cJSON_CreateObject();
    add_frame(ss3, document);
    cJSON *list = cJSON_AddArrayToObject(document, "populations");
    for (size_t population = 0; population < ss3->population_count; population++) {
        add_population(ss3, list, (mas_cell){.population = population});
    }
    for (size_t gear = 0; gear < ss3->gear_count; gear++) {
        if (gear == 0 || gear == ss3->fleet_count) {
            list = cJSON_AddArrayToObject(document, gear < ss3->fleet_count ? "fleets" : "surveys");
        }
        add_gear(ss3, list, (mas_cell){.fleet = gear});
    }
    name_missing_inputs(ss3);
    ss3->text.status = ss3->reading->pool.failed
                           ? mas_out_of_memory(ss3->text.messages)
                           : mas_case_from_document(document, ss3->text.path, &ss3->reading->model,
                                                    ss3->text.messages);
    cJSON_Delete(document);
}
