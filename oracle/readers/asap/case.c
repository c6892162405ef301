/* ASAP's inputs and estimates as a case. */
#include "readers/asap/asap.h"

static cJSON *one_amount(mas_rdat *file, const mas_rdat_value *value, size_t position, double most)
{
    return cJSON_CreateNumber(mas_rdat_amount(file, value, position, most));
}

/* For a file without deviations: the one that gives its recruits. */
static double implied_deviation(const asap_file *asap, size_t year)
{
    double parents = mas_rdat_at(asap->spawners, year - 1);
    double deviation =
        log(mas_rdat_take(asap->numbers, year, MAS_RDAT_INPUT) *
            (1.0 + mas_rdat_at(asap->beta, 0) / parents) / mas_rdat_at(asap->alpha, 0));
    return isfinite(deviation) ? deviation : 0.0;
}

static void add_recruitment(asap_file *asap, cJSON *population)
{
    mas_rdat *file = asap->said.file;
    cJSON *block = cJSON_AddObjectToObject(population, "recruitment");
    bool flat = mas_rdat_amount(file, asap->beta, 0, INFINITY) == 0.0;
    cJSON_AddStringToObject(block, "model", flat ? "mean" : "beverton_holt");
    cJSON_AddItemToObject(block, flat ? "r0" : "alpha", one_amount(file, asap->alpha, 0, INFINITY));
    if (!flat) {
        cJSON_AddItemToObject(block, "beta", one_amount(file, asap->beta, 0, INFINITY));
    }
    double deviations[MAS_RDAT_MOST_YEARS];
    for (size_t year = 0; year < asap->years; year++) {
        deviations[year] = asap->deviations->count == 0 ? implied_deviation(asap, year)
                                                        : mas_rdat_at(asap->deviations, year);
        if (!isfinite(deviations[year])) {
            deviations[year] = mas_rdat_amount(file, asap->deviations, year, INFINITY);
        }
    }
    cJSON_AddItemToObject(block, "deviations", mas_by_year_and_age(deviations, asap->years, 1));
    cJSON_AddFalseToObject(block, "bias_correction");
}

/* Fecundity stands for both weight and maturity where the latter is no share. */
static void add_biology(asap_file *asap, cJSON *population)
{
    mas_rdat *file = asap->said.file;
    bool is_share = !asap->counts_eggs;
    for (size_t i = 0; i < asap->maturity->count; i++) {
        is_share = is_share && !(mas_rdat_at(asap->maturity, i) > 1.0);
    }
    if (!is_share && asap->fecundity->count == 0) {
        mas_rdat_fail(file, NULL, 0,
                      "fecundity is missing; expected it where spawning is not weight times a "
                      "share that is mature");
        return;
    }
    cJSON_AddItemToObject(population, "natural_mortality",
                          mas_rdat_schedule(file, asap->m, INFINITY));
    cJSON *weight = mas_empirical(mas_rdat_schedule(file, asap->january_weights, INFINITY));
    cJSON_AddItemToObject(
        weight, "spawning_at_age",
        mas_rdat_schedule(file, is_share ? asap->spawning_weights : asap->fecundity, INFINITY));
    cJSON_AddItemToObject(population, "weight", weight);
    cJSON_AddItemToObject(population, "maturity",
                          mas_empirical(is_share ? mas_rdat_schedule(file, asap->maturity, 1.0)
                                                 : cJSON_CreateNumber(1.0)));
    cJSON_AddItemToObject(population, "spawning_time",
                          one_amount(file, asap->spawning_time, 0, 1.0));
    const double *first =
        mas_rdat_amounts(file, (mas_strip){asap->numbers, 0, asap->years}, asap->ages, INFINITY);
    cJSON_AddItemToObject(cJSON_AddObjectToObject(population, "initial"), "numbers",
                          mas_by_year_and_age(first, 1, asap->ages));
}

static void add_fleet(asap_file *asap, const asap_fleet *fleet, cJSON *document)
{
    mas_rdat *file = asap->said.file;
    size_t position = fleet->landed.gear;
    cJSON *gear = mas_add_gear(document, "fleets", fleet->landed.name,
                               mas_rdat_schedule(file, fleet->selectivity, INFINITY));
    const double *f = mas_rdat_amounts(file, (mas_strip){asap->full_f, position, asap->fleet_count},
                                       asap->years, INFINITY);
    cJSON_AddItemToObject(gear, "f", mas_by_year_and_age(f, asap->years, 1));
    cJSON_AddItemToObject(gear, "weight_at_age",
                          mas_rdat_schedule(file, fleet->landed.weights, INFINITY));
    double *kept =
        mas_rdat_amounts(file, (mas_strip){fleet->released, 0, 1}, fleet->released->count, 1.0);
    if (kept == NULL || !fleet->releases) {
        return;
    }
    for (size_t i = 0; i < fleet->released->count; i++) {
        kept[i] = 1.0 - kept[i];
    }
    cJSON_AddItemToObject(gear, "retention",
                          mas_empirical(mas_by_year_and_age(kept, asap->years, asap->ages)));
    cJSON_AddItemToObject(gear, "discard_mortality",
                          one_amount(file, asap->release_mortality, position, 1.0));
    mas_rdat_mark(fleet->discarded.weights, MAS_RDAT_INPUT);
}

static void add_index(asap_file *asap, const asap_index *index, cJSON *document)
{
    mas_rdat *file = asap->said.file;
    const asap_series *series = &index->series;
    size_t position = series->gear - asap->fleet_count;
    size_t years = index->lender != NULL ? asap->years : 1;
    mas_strip source = index->lender != NULL
                           ? (mas_strip){index->lender->selectivity, 0, 1}
                           : (mas_strip){asap->index_selectivity, position, asap->index_count};
    double *selectivity = mas_rdat_amounts(file, source, years * asap->ages, INFINITY);
    for (size_t i = 0; i < years * asap->ages && selectivity != NULL; i++) {
        selectivity[i] *= i / years >= series->first_age && i / years < series->end_age;
    }
    cJSON *gear = mas_add_gear(document, "surveys", series->name,
                               mas_by_year_and_age(selectivity, years, asap->ages));
    double time = index->month == -1.0 ? 0.5 : (index->month - 1.0) / 12.0;
    cJSON_AddNumberToObject(gear, "time", fmin(fmax(time, 0.0), 1.0));
    bool is_lost = mas_rdat_has(asap->q, position) && !isfinite(mas_rdat_at(asap->q, position));
    if (is_lost) {
        mas_flag_failed_fit(file, asap->q, position, "which is not a finite number");
        mas_leave_out(file->reading, "the predictions of %s, whose q is not a finite number",
                      series->name);
    }
    cJSON_AddItemToObject(gear, "catchability",
                          is_lost ? cJSON_CreateNumber(0.0)
                                  : one_amount(file, asap->q, position, INFINITY));
    if (series->weights->count > 0) {
        cJSON_AddItemToObject(gear, "weight_at_age",
                              mas_rdat_schedule(file, series->weights, INFINITY));
    }
}

void mas_asap_make_case(asap_file *asap)
{
    cJSON *population = NULL;
    cJSON *document = mas_stock_document(
        "An assessment in ASAP",
        (mas_span){.first = asap->first_year, .last = asap->first_year + (int)asap->years - 1},
        (mas_span){.first = 1, .last = (int)asap->ages}, &population);
    /* The file states none; these are the custom. */
    cJSON *units = cJSON_AddObjectToObject(document, "units");
    cJSON_AddStringToObject(units, "numbers", "thousands");
    cJSON_AddStringToObject(units, "weight", "kg");
    cJSON_AddStringToObject(units, "biomass", "t");
    cJSON_AddStringToObject(units, "spawning_biomass", asap->counts_eggs ? "eggs" : "t");
    add_biology(asap, population);
    add_recruitment(asap, population);
    for (size_t fleet = 0; fleet < asap->fleet_count; fleet++) {
        add_fleet(asap, &asap->fleets[fleet], document);
    }
    for (size_t index = 0; index < asap->index_count; index++) {
        add_index(asap, &asap->indices[index], document);
    }
    mas_rdat_make_case(asap->said.file, document);
}
