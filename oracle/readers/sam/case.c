/* A SAM fit as a case, whose deviations in recruitment and survival give the estimated numbers. */
#include "readers/sam/sam.h"

typedef struct {
    const sam_fit *fit;
    const double *values; /* [year][age] */
    double level;         /* the mean recruits, or the unfished spawning biomass of a curve */
    bool has_curve;
} source;

/* A weight that is missing is that of the latest year that has one. */
static double listed(const void *data, mas_cell at)
{
    const source *from = data;
    while (at.year > 0 && isnan(from->values[sam_cell(from->fit, at)])) {
        at.year--;
    }
    return fmax(from->values[sam_cell(from->fit, at)], 0.0);
}

static double share(const void *data, mas_cell at)
{
    return fmin(listed(data, at), 1.0);
}

static double largest(const void *data, mas_cell at)
{
    double most = 0.0;
    for (at.age = 0; at.age < ((const source *)data)->fit->ages; at.age++) {
        most = fmax(most, listed(data, at));
    }
    return most;
}

static double selectivity(const void *data, mas_cell at)
{
    double most = largest(data, at);
    return most > 0.0 ? listed(data, at) / most : 0.0;
}

/* A case has one share before spawning for all ages: here their mean, by mature biomass. */
static double over_spawners(const void *data, mas_cell at)
{
    const sam_fit *fit = ((const source *)data)->fit;
    double first = listed(data, at);
    double weighted = 0.0;
    double total = 0.0;
    for (at.age = 0; at.age < fit->ages; at.age++) {
        size_t cell = sam_cell(fit, at);
        double mature = fit->numbers[cell] * fit->maturity[cell] * fit->weight[cell];
        weighted += mature * (listed(data, at) - first);
        total += mature;
    }
    return fmin(fmax(first + (total > 0.0 ? weighted / total : 0.0), 0.0), 1.0);
}

/* A case always has a plus group. */
static double survival_deviation(const void *data, mas_cell at)
{
    const sam_fit *fit = ((const source *)data)->fit;
    double survivors = at.year == 0 || at.age == 0 ? 0.0 : mas_sam_survivors(fit, at, true);
    return survivors > 0.0 ? log(fit->numbers[sam_cell(fit, at)] / survivors) : 0.0;
}

/* The spawning biomass as the case has it. */
static double spawners_in(const sam_fit *fit, mas_cell at)
{
    double of_f = over_spawners(&(source){fit, .values = fit->gears->f_before_spawning}, at);
    double of_m = over_spawners(&(source){fit, .values = fit->m_before_spawning}, at);
    double total = 0.0;
    for (size_t cell = at.year * fit->ages; cell < (at.year + 1) * fit->ages; cell++) {
        total += fit->numbers[cell] * exp(-of_f * mas_sam_f(fit, cell) - of_m * fit->m[cell]) *
                 fmin(fit->maturity[cell], 1.0) * fit->weight[cell];
    }
    return total;
}

/* Before its first year a case has the spawners of its unfished equilibrium. */
static double recruitment_deviation(const void *data, mas_cell at)
{
    const source *from = data;
    const sam_fit *fit = from->fit;
    double expected = from->level;
    if (from->has_curve) {
        size_t lag = (size_t)fit->first_age;
        expected = mas_sam_on_curve(
            fit, at.year < lag ? from->level : spawners_in(fit, (mas_cell){.year = at.year - lag}));
    }
    double deviation = log(fit->numbers[at.year * fit->ages] / expected);
    return isfinite(deviation) ? deviation : 0.0;
}

/* Where the curve meets the first year's replacement line. Not above 0 if it does not. */
static double unfished_spawners(const sam_fit *fit)
{
    double m_before =
        over_spawners(&(source){fit, .values = fit->m_before_spawning}, (mas_cell){0});
    double per_recruit = 0.0;
    double alive = 1.0;
    for (size_t age = 0; age < fit->ages; age++) {
        double fish = age + 1 == fit->ages ? alive / -expm1(-fit->m[age]) : alive;
        per_recruit +=
            fish * exp(-m_before * fit->m[age]) * fmin(fit->maturity[age], 1.0) * fit->weight[age];
        alive *= exp(-fit->m[age]);
    }
    double slope = fit->alpha * per_recruit;
    return (fit->curve == 1 ? log(slope) : slope - 1.0) / fit->beta;
}

static void add(cJSON *object, const char *key, mas_cell lengths, mas_fit_value *value, source from)
{
    cJSON_AddItemToObjectCS(object, key, mas_fit_parameter(lengths, (mas_cell){0}, value, &from));
}

static cJSON *by_year_and_age(const sam_fit *fit, mas_fit_value *value, const double *values)
{
    return mas_fit_parameter((mas_cell){.age = fit->ages, .year = fit->years}, (mas_cell){0}, value,
                             &(source){fit, .values = values});
}

static void add_recruitment(cJSON *population, const sam_fit *fit)
{
    cJSON *block = cJSON_AddObjectToObject(population, "recruitment");
    source from = {fit, .level = unfished_spawners(fit)};
    from.has_curve = isfinite(from.level) && from.level > 0.0 && fit->first_age > 0;
    if (from.has_curve) {
        bool ricker = fit->curve == 1;
        cJSON_AddStringToObject(block, "model", ricker ? "ricker" : "beverton_holt");
        cJSON_AddNumberToObject(block, "alpha", ricker ? fit->alpha : fit->alpha / fit->beta);
        cJSON_AddNumberToObject(block, "beta", ricker ? fit->beta : 1.0 / fit->beta);
    } else {
        from.level = 0.0;
        for (size_t year = 0; year < fit->years; year++) {
            from.level += fit->numbers[year * fit->ages] / (double)fit->years;
        }
        cJSON_AddStringToObject(block, "model", "mean");
        cJSON_AddNumberToObject(block, "r0", from.level);
    }
    add(block, "deviations", (mas_cell){.year = fit->years}, recruitment_deviation, from);
    cJSON_AddFalseToObject(block, "bias_correction");
}

static void add_population(cJSON *population, const sam_fit *fit)
{
    const mas_cell by_year = {.year = fit->years};
    cJSON_AddItemToObjectCS(population, "natural_mortality", by_year_and_age(fit, listed, fit->m));
    mas_fit_add_empirical(population, "weight", by_year_and_age(fit, listed, fit->weight));
    mas_fit_add_empirical(population, "maturity", by_year_and_age(fit, share, fit->maturity));
    add(population, "f_before_spawning", by_year, over_spawners,
        (source){fit, .values = fit->gears->f_before_spawning});
    add(population, "m_before_spawning", by_year, over_spawners,
        (source){fit, .values = fit->m_before_spawning});
    add_recruitment(population, fit);
    cJSON_AddItemToObjectCS(cJSON_AddObjectToObject(population, "survival"), "deviations",
                            by_year_and_age(fit, survival_deviation, NULL));
    add(cJSON_AddObjectToObject(population, "initial"), "numbers", (mas_cell){.age = fit->ages},
        listed, (source){fit, .values = fit->numbers});
}

static void add_fleet(cJSON *fleet, const sam_fit *fit, const sam_gear *gear)
{
    mas_fit_add_empirical(fleet, "selectivity", by_year_and_age(fit, selectivity, gear->f));
    add(fleet, "f", (mas_cell){.year = fit->years}, largest, (source){fit, .values = gear->f});
    cJSON_AddItemToObjectCS(fleet, "weight_at_age", by_year_and_age(fit, listed, gear->weight));
}

/* An index without ages is a survey of the mature fish, or else of all. */
static void add_survey(cJSON *survey, const sam_fit *fit, const sam_gear *gear)
{
    source q = {fit, .values = gear->q};
    bool has_ages = gear->type == SAM_SURVEY;
    mas_fit_add_empirical(
        survey, "selectivity",
        has_ages ? mas_fit_parameter((mas_cell){.age = fit->ages}, (mas_cell){0}, selectivity, &q)
        : gear->follows == SAM_OF_SPAWNERS ? by_year_and_age(fit, share, fit->maturity)
                                           : cJSON_CreateNumber(1.0));
    add(survey, "catchability", (mas_cell){0}, has_ages ? largest : listed, q);
    cJSON_AddNumberToObject(
        survey, "time", has_ages ? mas_fit_survey_time(fit->file, gear->name, gear->time) : 0.0);
}

cJSON *mas_sam_case(const sam_fit *fit)
{
    cJSON *document =
        mas_fit_case(fit->file, fit->first_age, fit->ages, fit->first_year, fit->years);
    cJSON_AddItemToObjectCS(document, "sexes",
                            cJSON_CreateStringArray((const char *const[]){"both"}, 1));
    add_population(mas_fit_add_entry(document, "populations", "stock"), fit);
    for (const sam_gear *gear = fit->gears; gear < fit->gears + fit->gear_count; gear++) {
        if (gear->type == SAM_CATCH) {
            add_fleet(mas_fit_add_entry(document, "fleets", gear->name), fit, gear);
        } else {
            add_survey(mas_fit_add_entry(document, "surveys", gear->name), fit, gear);
        }
    }
    return document;
}
