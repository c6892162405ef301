/* BAM's inputs and estimates as a case. Weights are in metric tons. */
#include <string.h>

#include "readers/bam/bam.h"

/* `otherwise` where the file has none. */
static cJSON *schedule(bam_file *bam, const mas_rdat_value *value, double otherwise, double unit)
{
    size_t years = value != NULL && value->rank == 2 ? bam->years : 1;
    double *values = mas_pool_doubles(&bam->said.file->reading->pool, years * bam->ages);
    for (size_t i = 0; i < years * bam->ages && values != NULL; i++) {
        size_t cell = mas_bam_cell(value, (mas_cell){.year = i % years, .age = i / years});
        values[i] = value == NULL ? otherwise
                                  : unit * mas_rdat_amount(bam->said.file, value, cell, INFINITY);
    }
    return mas_by_year_and_age(values, years, bam->ages);
}

static double amount_or(bam_file *bam, const mas_rdat_value *value, size_t position,
                        double otherwise)
{
    return mas_rdat_has(value, position)
               ? mas_rdat_amount(bam->said.file, value, position, INFINITY)
               : otherwise;
}

/* What `total` leaves of F.age, or else of the fleets that were read, by year and age. */
static cJSON *remainder_of(bam_file *bam, const mas_rdat_value *total)
{
    double *left =
        mas_rdat_amounts(bam->said.file, (mas_strip){total, 0, 1}, total->count, INFINITY);
    for (size_t i = 0; i < total->count && left != NULL; i++) {
        mas_cell at = {.year = i % bam->years, .age = i / bam->years};
        for (size_t fleet = 0; fleet < bam->fleet_count && total == bam->f; fleet++) {
            const bam_gear *gear = &bam->gears[fleet];
            left[i] -= amount_or(bam, gear->f, at.year, 0.0) *
                       amount_or(bam, gear->selectivity, mas_bam_cell(gear->selectivity, at), 0.0);
        }
        left[i] = fmax(left[i] - (total == bam->f ? 0.0 : amount_or(bam, bam->f, i, 0.0)), 0.0);
    }
    return mas_by_year_and_age(left, bam->years, bam->ages);
}

/* The case's deviations give the file's recruits, bias factors and all. */
static void add_recruitment(bam_file *bam, cJSON *population)
{
    double r0 = amount_or(bam, bam->r0, 0, 0.0);
    double h = amount_or(bam, bam->steepness, 0, 1.0);
    double beta = amount_or(bam, bam->unfished_output, 0, 0.0) * r0 * (1.0 - h) / (5.0 * h - 1.0);
    bool curved = beta > 0.0 && isfinite(beta);
    double alpha = curved ? 4.0 * h * r0 / (5.0 * h - 1.0) : (r0 > 0.0 ? r0 : 1.0);
    double deviations[MAS_RDAT_MOST_YEARS] = {0};
    for (size_t year = 1; year < bam->years; year++) {
        double parents = mas_rdat_at(bam->spawners, year - (bam->first_age > 0));
        double deviation = log(MAS_CELL(bam->numbers, year, 0) /
                               (curved ? alpha * parents / (beta + parents) : alpha));
        deviations[year] = isfinite(deviation) ? deviation : 0.0;
    }
    cJSON *block = cJSON_AddObjectToObject(population, "recruitment");
    cJSON_AddStringToObject(block, "model", curved ? "beverton_holt" : "mean");
    cJSON_AddNumberToObject(block, curved ? "alpha" : "r0", alpha);
    if (curved) {
        cJSON_AddNumberToObject(block, "beta", beta);
    }
    cJSON_AddItemToObject(block, "deviations", mas_by_year_and_age(deviations, bam->years, 1));
    cJSON_AddFalseToObject(block, "bias_correction");
}

static void add_biology(bam_file *bam, cJSON *population)
{
    mas_rdat *file = bam->said.file;
    cJSON_AddItemToObject(population, "natural_mortality",
                          bam->m_makes_z ? schedule(bam, bam->m, 0.0, 1.0)
                                         : remainder_of(bam, bam->z));
    cJSON *weight = mas_empirical(schedule(bam, bam->weights, 1.0, 1.0));
    cJSON_AddItemToObject(weight, "spawning_at_age", schedule(bam, bam->output, 1.0, 1.0));
    cJSON_AddItemToObject(population, "weight", weight);
    cJSON_AddItemToObject(population, "maturity", mas_empirical(cJSON_CreateNumber(1.0)));
    cJSON_AddNumberToObject(
        population, "spawning_time",
        bam->spawning_time == NULL ? 0.0 : mas_rdat_amount(file, bam->spawning_time, 0, 1.0));
    const double *first = mas_rdat_amounts(file, (mas_strip){bam->numbers, 0, bam->numbers->dim[0]},
                                           bam->ages, INFINITY);
    cJSON_AddItemToObject(cJSON_AddObjectToObject(population, "initial"), "numbers",
                          mas_by_year_and_age(first, 1, bam->ages));
    if (bam->weights == NULL || bam->output == NULL || bam->spawning_time == NULL) {
        mas_leave_out(file->reading, "what needs a.series$wgt.mt, a.series$reprod or "
                                     "parms$spawn.time, since the file lacks one of them");
    }
}

static void add_fleet(bam_file *bam, const bam_gear *fleet, cJSON *document)
{
    bool is_rest = fleet->f == NULL;
    cJSON *gear = mas_add_gear(document, "fleets", fleet->label,
                               is_rest ? remainder_of(bam, bam->f)
                                       : schedule(bam, fleet->selectivity, 0.0, 1.0));
    double f[MAS_RDAT_MOST_YEARS];
    for (size_t year = 0; year < bam->years; year++) {
        f[year] = amount_or(bam, fleet->f, year, is_rest ? 1.0 : 0.0);
    }
    cJSON_AddItemToObject(gear, "f", mas_by_year_and_age(f, bam->years, 1));
    if (fleet->kind == 'D') {
        cJSON_AddItemToObject(gear, "retention", mas_empirical(cJSON_CreateNumber(0.0)));
    }
    if (fleet->weights != NULL && mas_bam_tons(fleet) > 0.0) {
        cJSON_AddItemToObject(gear, "weight_at_age",
                              schedule(bam, fleet->weights, 0.0, mas_bam_tons(fleet) / 1000.0));
    }
}

static void add_index(bam_file *bam, const bam_gear *index, cJSON *document)
{
    cJSON *gear = mas_add_gear(document, "surveys", index->label,
                               schedule(bam, index->selectivity, 0.0, 1.0));
    double unit = 1.0;
    const mas_rdat_value *weights = mas_bam_index_weights(bam, index, &unit);
    if (weights != NULL) {
        cJSON_AddItemToObject(gear, "weight_at_age", schedule(bam, weights, 0.0, unit));
    }
    cJSON_AddNumberToObject(gear, "time", mas_bam_index_time(bam, index));
    double q[MAS_RDAT_MOST_YEARS];
    for (size_t year = 0; year < bam->years; year++) {
        double given = mas_bam_catchability(bam, index, year).value;
        q[year] = isfinite(given) && given >= 0.0 ? given : (year > 0 ? q[year - 1] : 0.0);
    }
    mas_drop_series(&bam->said);
    cJSON_AddItemToObject(gear, "catchability", mas_by_year_and_age(q, bam->years, 1));
}

static void add_units(bam_file *bam, cJSON *document)
{
    static const char *const units[][2] = {
        {"numbers", "naa"}, {"biomass", "biomass"}, {"spawning_biomass", "ssb"}};
    cJSON *block = cJSON_AddObjectToObject(document, "units");
    for (size_t i = 0; i < sizeof units / sizeof *units; i++) {
        const char *unit = mas_rdat_text(bam->said.file, "info$units.%s", units[i][1]);
        if (*unit != '\0') {
            cJSON_AddStringToObject(block, units[i][0],
                                    strcmp(unit, "metric tons") == 0   ? "t"
                                    : strcmp(unit, "number fish") == 0 ? "fish"
                                                                       : unit);
        }
    }
}

double mas_bam_tons(const bam_gear *fleet)
{
    char path[MAS_PLACE_SIZE];
    const char *unit = strrchr(mas_rdat_path(fleet->weights, path), '.');
    return unit == NULL ? 0.0 : (strcmp(unit, ".lb") == 0 ? 0.45359237 : strcmp(unit, ".kg") == 0);
}

void mas_bam_make_case(bam_file *bam)
{
    cJSON *population = NULL;
    cJSON *document = mas_stock_document(
        bam->said.file->reading->program.name,
        (mas_span){.first = bam->first_year, .last = bam->first_year + (int)bam->years - 1},
        (mas_span){.first = bam->first_age, .last = bam->first_age + (int)bam->ages - 1},
        &population);
    add_units(bam, document);
    cJSON *points = cJSON_AddObjectToObject(document, "reference_points");
    cJSON_AddStringToObject(points, "f_pattern", "as_fished");
    cJSON_AddStringToObject(points, "f_measure", "apical");
    add_biology(bam, population);
    add_recruitment(bam, population);
    for (size_t i = 0; i < bam->gear_count; i++) {
        (i < bam->fleet_count ? add_fleet : add_index)(bam, &bam->gears[i], document);
    }
    mas_rdat_make_case(bam->said.file, document);
}
