/* The case of a FIMS file. It has one year more than the fit, for the numbers and biomass that FIMS
 * gives at its start; that year repeats the last one's M and F. What the reader does not know is
 * taken from the results, so that the case runs, and the dialect leaves it unchecked. */
#include <stdio.h>

#include "masref/case_io.h"
#include "masref/curves.h"
#include "readers/fims/fims.h"

typedef struct {
    const fims_file *file;
    const fims_fleet *fleet;
    const fims_series *series;
    double *values; /* room for every year and age */
} builder;

typedef double cell_value(const builder *from, size_t year, size_t age);

/* A failed fit may have any number, and is still to be read. */
static double within(double value, double least, double most)
{
    return fmin(fmax(value, least), most);
}

static double amount(double value)
{
    return within(value, 0.0, 1e100);
}

static cJSON *array(const builder *from, unsigned axes, cell_value *value)
{
    size_t years = axes & MAS_BY_YEAR ? from->file->years + 1 : 1;
    size_t ages = axes & MAS_BY_AGE ? from->file->ages : 1;
    for (size_t i = 0; i < years * ages; i++) {
        from->values[i] = value(from, i / ages, i % ages);
    }
    return mas_parameter_document((mas_shape){{"year", "age"}, .lengths = {years, ages}},
                                  from->values);
}

static size_t fitted_cell(const fims_file *file, size_t year, size_t age)
{
    return (year < file->years ? year : file->years - 1) * file->ages + age;
}

static double natural_mortality(const builder *from, size_t year, size_t age)
{
    return amount(fims_natural_mortality(from->file, year, age).value);
}

static double weight(const builder *from, size_t year, size_t age)
{
    const fims_side *index = &from->file->fleets->sides[FIMS_INDEX];
    size_t cell = fitted_cell(from->file, year, age);
    return amount(from->file->growth.known ? fims_weight(from->file, year, age).value
                                           : fims_value(&index->weight_at_age, cell) /
                                                 fims_value(&index->numbers_at_age, cell));
}

static double female_share(const builder *from, size_t year, size_t age)
{
    (void)year;
    return within(fims_female_share(from->file, age).value, 0.0, 1.0);
}

static double initial_numbers(const builder *from, size_t year, size_t age)
{
    (void)year;
    return amount(exp(fims_figure(&from->file->log_initial, age).value));
}

static double f_or_q(const builder *from, size_t year, size_t age)
{
    (void)age;
    return amount(from->series == &from->fleet->log_q
                      ? fims_catchability(from->fleet, year).value
                      : fims_fishing_mortality(from->file, from->fleet, year).value);
}

/* Of the fleet's selectivity, or without a fleet of maturity. */
static double share_at_age(const builder *from, size_t year, size_t age)
{
    const fims_file *file = from->file;
    const fims_fleet *fleet = from->fleet;
    const fims_curve *curve = fleet != NULL ? fleet->selectivity : &file->maturity_curve;
    size_t cell = fitted_cell(file, year, age);
    if (curve != NULL && curve->module.known) {
        return within(fims_on_curve(file, curve, year, age).value, 0.0, 1.0);
    }
    return fleet == NULL
               ? within(fims_value(&file->maturity, year * file->ages + age), 0.0, 1.0)
               : amount(fims_value(&fleet->sides[FIMS_INDEX].numbers_at_age, cell) /
                        (fims_catchability(fleet, year).value * fims_value(&file->numbers, cell)));
}

static double inflection(const builder *from, size_t year, size_t age)
{
    (void)age;
    return fims_figure(from->series, year).value - from->file->age_offset;
}

static double rate(const builder *from, size_t year, size_t age)
{
    (void)age;
    return fims_figure(from->series, year).value;
}

static double inverse_rate(const builder *from, size_t year, size_t age)
{
    return 1.0 / rate(from, year, age);
}

static bool lies_between(const fims_series *series, double least, double most)
{
    bool all = true;
    for (size_t i = 0; i < series->count; i++) {
        all = all && series->at[i].value > least && series->at[i].value < most;
    }
    return all;
}

/* A case's curves have no slope below 0, so one that has is given as a table. */
static cJSON *ogive(builder from, const fims_curve *curve)
{
    static const char *const middles[] = {"a50", "a50_descending"};
    static const char *const slopes[] = {"slope", "slope_descending"};
    const double huge = 1e100;
    cJSON *block = cJSON_CreateObject();
    bool plain = curve != NULL && curve->module.known;
    for (size_t limb = 0; plain && limb < curve->limbs; limb++) {
        plain = lies_between(&curve->inflection[limb], -huge, huge) &&
                lies_between(&curve->slope[limb], 1.0 / huge, huge);
    }
    bool single = plain && curve->limbs == 1;
    cJSON_AddStringToObject(block, "model",
                            single ? "logistic" : (plain ? "double_logistic" : "empirical"));
    if (!plain) {
        cJSON_AddItemToObject(block, "at_age",
                              array(&from, MAS_BY_YEAR | MAS_BY_AGE, share_at_age));
    }
    for (size_t limb = 0; plain && limb < (single ? 1U : 2U); limb++) {
        from.series = &curve->inflection[limb];
        cJSON_AddItemToObject(block, middles[limb], array(&from, MAS_BY_YEAR, inflection));
        from.series = &curve->slope[limb];
        cJSON_AddItemToObject(block, single ? "rate" : slopes[limb],
                              array(&from, MAS_BY_YEAR, single ? rate : inverse_rate));
    }
    return block;
}

static double r0_of(const fims_file *file)
{
    return amount(file->recruitment.known ? fims_r0(file).value : fims_value(&file->numbers, 0));
}

/* A case's recruits come from the spawners of as many years before as their age, and by the right
 * spawners per recruit. So its deviations are those that give the recruits of FIMS. */
static double deviation(const builder *from, size_t year, size_t age)
{
    const fims_file *file = from->file;
    size_t lag = (size_t)file->first_age;
    double expected = r0_of(file);
    if (file->recruitment.known && year >= lag) {
        double unfished = expected * fims_spawners_per_recruit(NULL, file, FIMS_RIGHTLY).value;
        expected = mas_beverton_holt_steepness(fims_value(&file->spawning_biomass, year - lag),
                                               unfished, expected, fims_steepness(file).value);
    }
    const double rounding = 1e-4;
    double implied = log(fims_value(&file->numbers, year * file->ages + age) / expected);
    double stated = fims_deviation(file, year).value;
    return year == 0 || !isfinite(implied) ? 0.0
                                           : (fabs(implied - stated) < rounding ? stated : implied);
}

static cJSON *population(const builder *from)
{
    const fims_file *file = from->file;
    const unsigned cells = MAS_BY_YEAR | MAS_BY_AGE;
    cJSON *made = cJSON_CreateObject();
    cJSON_AddStringToObject(made, "name", "1");
    cJSON_AddItemToObject(made, "natural_mortality", array(from, cells, natural_mortality));
    cJSON *block = cJSON_AddObjectToObject(made, "weight");
    cJSON_AddStringToObject(block, "model", "empirical");
    cJSON_AddItemToObject(block, "at_age", array(from, cells, weight));
    cJSON_AddItemToObject(made, "maturity", ogive(*from, &file->maturity_curve));
    cJSON_AddItemToObject(made, "female_share", array(from, MAS_BY_AGE, female_share));
    block = cJSON_AddObjectToObject(made, "recruitment");
    cJSON_AddStringToObject(block, "model", file->recruitment.known ? "beverton_holt" : "mean");
    cJSON_AddNumberToObject(block, "r0", r0_of(file));
    if (file->recruitment.known) {
        cJSON_AddNumberToObject(block, "steepness", within(fims_steepness(file).value, 0.2, 1.0));
    }
    cJSON_AddItemToObject(block, "deviations", array(from, MAS_BY_YEAR, deviation));
    cJSON_AddFalseToObject(block, "bias_correction");
    block = cJSON_AddObjectToObject(made, "initial");
    cJSON_AddItemToObject(block, "numbers", array(from, MAS_BY_AGE, initial_numbers));
    return made;
}

static cJSON *gear(builder from, const fims_fleet *fleet, fims_side_kind kind)
{
    char name[MAS_MESSAGE_SIZE];
    bool second = kind == FIMS_INDEX && fleet->sides[FIMS_LANDINGS].has_gear;
    snprintf(name, sizeof name, second ? "%s (index)" : "%s", fleet->name);
    cJSON *made = cJSON_CreateObject();
    from.fleet = fleet;
    from.series = kind == FIMS_INDEX ? &fleet->log_q : &fleet->log_f;
    cJSON_AddStringToObject(made, "name", name);
    cJSON_AddItemToObject(made, "selectivity", ogive(from, fleet->selectivity));
    cJSON_AddItemToObject(made, kind == FIMS_INDEX ? "catchability" : "f",
                          array(&from, MAS_BY_YEAR, f_or_q));
    return made;
}

static void add_span(cJSON *document, const char *key, const char *end, int first, size_t count)
{
    cJSON *block = cJSON_AddObjectToObject(document, key);
    cJSON_AddNumberToObject(block, "first", first);
    cJSON_AddNumberToObject(block, end, first + (double)count - 1.0);
}

mas_status fims_make_case(fims_file *file, const char *source, mas_reading *reading,
                          mas_messages *messages)
{
    static const char *const pooled[] = {"pooled"};
    builder from = {file, .values = mas_pool_doubles(&reading->pool, file->numbers.count)};
    cJSON *document = reading->pool.failed ? NULL : cJSON_CreateObject();
    if (document == NULL) {
        return mas_out_of_memory(messages);
    }
    cJSON_AddNumberToObject(document, "masref", 1);
    cJSON_AddStringToObject(document, "title", "A catch-at-age model of FIMS");
    cJSON *units = cJSON_AddObjectToObject(document, "units");
    cJSON_AddStringToObject(units, "numbers", "fish");
    cJSON_AddStringToObject(units, "weight", "t");
    cJSON_AddStringToObject(units, "biomass", "t");
    add_span(document, "ages", "plus", file->first_age, file->ages);
    add_span(document, "years", "last", 1, file->years + 1);
    cJSON_AddItemToObject(document, "sexes", cJSON_CreateStringArray(pooled, 1));
    cJSON_AddItemToArray(cJSON_AddArrayToObject(document, "populations"), population(&from));
    for (fims_side_kind kind = 0; kind < FIMS_SIDES; kind++) {
        cJSON *list = cJSON_AddArrayToObject(document, kind == FIMS_INDEX ? "surveys" : "fleets");
        for (size_t i = 0; i < file->fleet_count; i++) {
            if (file->fleets[i].sides[kind].has_gear) {
                cJSON_AddItemToArray(list, gear(from, &file->fleets[i], kind));
            }
        }
    }
    mas_status status = mas_case_from_document(document, source, &reading->model, messages);
    cJSON_Delete(document);
    return status;
}
