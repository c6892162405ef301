/* The estimates in an output of C++ MAS or r4MAS, and a case with them filled in. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masoracle/documents.h"
#include "masref/case_io.h"
#include "masref/step.h"
#include "readers/cpp.h"

static int small_number(const char *text)
{
    return (int)fmin(1e6, fabs((double)strtol(text, NULL, 10)));
}

/* Names are like `q_1` and `fishing_mortality[3][0]_2`. Older files repeat `idevsf_1_a_2` for
 * population 1's females in area 2, in order of age. */
static mas_cpp_estimate parse_name(const char *name, const mas_cpp_estimate *before)
{
    const char *last = strrchr(name, '_');
    const char *bracket = strchr(name, '[');
    mas_cpp_estimate estimate = {.id = last == NULL ? 0 : small_number(last + 1),
                                 .index = bracket == NULL ? -1 : small_number(bracket + 1)};
    const char *end = bracket != NULL ? bracket : (last != NULL ? last : name + strlen(name));
    snprintf(estimate.stem, sizeof estimate.stem, "%.*s", (int)(end - name), name);
    if (strncmp(name, "idevs", strlen("idevs")) == 0 && strlen(name) > strlen("idevsf_")) {
        snprintf(estimate.stem, sizeof estimate.stem, "%c_initial_deviations",
                 name[strlen("idevs")]);
        estimate.area = estimate.id;
        estimate.id = small_number(name + strlen("idevsf_"));
        bool repeated = before != NULL && strcmp(before->stem, estimate.stem) == 0 &&
                        before->id == estimate.id && before->area == estimate.area;
        estimate.index = repeated ? before->index + 1 : 0;
    }
    return estimate;
}

/* Counts, and stores too unless `list` is NULL. The F that a run starts from is solved for, and so
 * is taken as one more estimate. */
static void gather(const cJSON *document, mas_cpp_estimates *found)
{
    const cJSON *block = mas_cpp_member(document, "estimated_parameters");
    const cJSON *dynamics = mas_cpp_member(document, "population_dynamics");
    for (const cJSON *one = NULL; (one = mas_cpp_next(block, "parameter", one)) != NULL;
         found->count++) {
        if (found->list != NULL) {
            mas_cpp_estimate *slot = &found->list[found->count];
            *slot = parse_name(mas_cpp_text(one, "name"), found->count > 0 ? slot - 1 : NULL);
            slot->value = mas_cpp_number(one, "value", NAN);
        }
    }
    for (const cJSON *fish = NULL; (fish = mas_cpp_next(dynamics, "population", fish)) != NULL;) {
        for (const cJSON *area = NULL; (area = mas_cpp_next(fish, "area", area)) != NULL;
             found->count++) {
            if (found->list != NULL) {
                found->list[found->count] = (mas_cpp_estimate){
                    "initial_f", mas_cpp_id(fish, "id"), -1, mas_cpp_id(area, "id"),
                    .value = mas_cpp_number(mas_cpp_member(area, "females"), "initial_f", NAN)};
            }
        }
    }
}

mas_cpp_estimates mas_cpp_read_estimates(mas_cpp_file *output)
{
    mas_cpp_estimates found = {0};
    gather(output->document, &found);
    found = (mas_cpp_estimates){
        mas_pool_take(&output->reading->pool, found.count, sizeof *found.list), 0};
    if (found.list != NULL) {
        gather(output->document, &found);
    }
    return found;
}

static mas_cpp_estimate *find(const mas_cpp_estimates *estimates, const char *words, int id,
                              int index, int area)
{
    for (size_t i = 0; i < estimates->count; i++) {
        mas_cpp_estimate *one = &estimates->list[i];
        if (one->id != id || one->index != index || (one->area != 0 && one->area != area) ||
            strlen(one->stem) < strlen(words) || !isfinite(one->value)) {
            continue;
        }
        const char *end = one->stem + strlen(one->stem) - strlen(words);
        if (strcmp(end, words) == 0 && (end == one->stem || end[-1] == '_')) {
            return one;
        }
    }
    return NULL;
}

double mas_cpp_estimated(const mas_cpp_estimates *estimates, const char *words, int id, int index,
                         int area, double fallback)
{
    mas_cpp_estimate *one = find(estimates, words, id, index, area);
    if (one == NULL) {
        return fallback;
    }
    one->used = true;
    return one->value;
}

static void set(cJSON *block, const char *key, cJSON *value)
{
    cJSON_DeleteItemFromObjectCaseSensitive(block, key);
    if (!cJSON_AddItemToObject(block, key, value)) {
        cJSON_Delete(value);
    }
}

static void set_number(cJSON *block, const char *key, double value)
{
    if (!isnan(value)) {
        set(block, key, cJSON_CreateNumber(value));
    }
}

typedef struct {
    const mas_cpp_estimates *estimates;
    const mas_case *model;
    mas_pool *pool;
} filling;

static double single(const filling *with, const char *words, int id)
{
    return mas_cpp_estimated(with->estimates, words, id, -1, 1, NAN);
}

/* Adds one series to `values`. Unless it has every value, none of them counts as used. */
static bool series(const filling *with, const char *words, int id, size_t count, double *values)
{
    bool whole = values != NULL;
    for (size_t i = 0; i < count && whole; i++) {
        whole = find(with->estimates, words, id, (int)i, 1) != NULL;
    }
    for (size_t i = 0; i < count && whole; i++) {
        values[i] = mas_cpp_estimated(with->estimates, words, id, (int)i, 1, NAN);
    }
    return whole;
}

static void set_by_year(const filling *with, cJSON *block, const char *key, const char *words,
                        int id)
{
    size_t years = with->model->year_count;
    double *values = mas_pool_doubles(with->pool, years);
    if (series(with, words, id, years, values)) {
        set(block, key, mas_parameter_document((mas_shape){{"year"}, .lengths = {years}}, values));
    }
}

static void fill_population(const filling *with, cJSON *population)
{
    cJSON *recruitment = cJSON_GetObjectItem(population, "recruitment");
    set_number(recruitment, "r0", exp(single(with, "log_R0", 1)));
    set_number(recruitment, "steepness", single(with, "h", 1));
    set_number(recruitment, "sigma", single(with, "sigma_r", 1));
    set_by_year(with, recruitment, "deviations", "recruitment_deviations", 1);
    size_t ages = with->model->age_count;
    double *values = mas_pool_doubles(with->pool, 2 * ages);
    if (with->model->sex_count == 2 && series(with, "f_initial_deviations", 1, ages, values) &&
        series(with, "m_initial_deviations", 1, ages, values + ages)) {
        cJSON *initial = cJSON_CreateObject();
        set(initial, "deviations",
            mas_parameter_document((mas_shape){{"sex", "age"}, .lengths = {2, ages}}, values));
        set(initial, "bias_correction", cJSON_CreateFalse());
        set(population, "initial", initial);
    }
}

/* Selectivities are numbered through the fleets and then the surveys. */
static void fill_gears(const filling *with, cJSON *document)
{
    const mas_case *model = with->model;
    for (int position = 0; position < (int)mas_gear_count(model); position++) {
        int survey = position - (int)model->fleet_count;
        cJSON *gear =
            cJSON_GetArrayItem(cJSON_GetObjectItem(document, survey < 0 ? "fleets" : "surveys"),
                               survey < 0 ? position : survey);
        mas_ogive_model shape = mas_case_gear(model, (size_t)position)->selectivity.model;
        cJSON *curve = cJSON_GetObjectItem(gear, "selectivity");
        if (shape == MAS_OGIVE_DOUBLE_LOGISTIC) {
            set_number(curve, "a50", single(with, "alpha_asc", position + 1));
            set_number(curve, "slope", 1.0 / single(with, "beta_asc", position + 1));
            set_number(curve, "a50_descending", single(with, "alpha_desc", position + 1));
            set_number(curve, "slope_descending", 1.0 / single(with, "beta_desc", position + 1));
        } else if (shape == MAS_OGIVE_LOGISTIC) {
            set_number(curve, "a50", single(with, "selectivity_a50", position + 1));
            set_number(curve, "slope", single(with, "selectivity_s", position + 1));
            set_number(curve, "slope", single(with, "selectivity_slope", position + 1));
        }
        if (survey >= 0) {
            set_number(gear, "catchability", single(with, "q", survey + 1));
        } else {
            set_by_year(with, gear, "f", "fishing_mortality", position + 1);
            set_number(gear, "initial_f",
                       single(with, "initial_f", 1) / (double)model->fleet_count);
        }
    }
}

static void scale_numbers(cJSON *item, double factor)
{
    if (item != NULL && cJSON_IsNumber(item)) {
        cJSON_SetNumberHelper(item, item->valuedouble * factor);
    }
    for (cJSON *inner = item == NULL ? NULL : item->child; inner != NULL; inner = inner->next) {
        scale_numbers(inner, factor);
    }
}

static void to_kilograms(cJSON *object, const char *key, const void *unused)
{
    (void)unused;
    scale_numbers(cJSON_GetObjectItem(object, key), 1000.0);
}

/* The weights are under the second of two keys for length. */
static bool weighs_in_thousandths(mas_cpp_file *output, const cJSON *females)
{
    const mas_case *model = output->reading->model;
    const cJSON *weights = mas_cpp_next(females, "length_at_season_start", NULL);
    weights = weights == NULL ? NULL : mas_cpp_next(females, "length_at_season_start", weights);
    mas_cpp_array printed = mas_cpp_flatten(output, weights);
    mas_step *step = mas_steps_allocate(model, 1, &output->reading->pool);
    mas_messages unheard = {0};
    return printed.count > 1 && step != NULL &&
           mas_step_schedule(step, 0, NULL, &unheard) == MAS_OK &&
           fabs(printed.values[1] / step->uncrowded_weight[1] / 1000.0 - 1.0) < 1e-6;
}

/* An output does not say in which units it ran, but shows them. */
static void match_units(mas_cpp_file *output, cJSON *document)
{
    const cJSON *dynamics = mas_cpp_member(output->document, "population_dynamics");
    if (weighs_in_thousandths(output, mas_cpp_first_females(output))) {
        cJSON *weight =
            cJSON_GetObjectItem(cJSON_GetObjectItem(document, "populations")->child, "weight");
        to_kilograms(weight, "a", NULL);
        to_kilograms(weight, "at_age", NULL);
        to_kilograms(weight, "spawning_at_age", NULL);
        mas_document_visit(document, "weight_at_age", to_kilograms, NULL);
        mas_warn(output->messages,
                 "%s: its weights are 1000 times the case's, which is read in those units",
                 output->source);
    }
    for (const cJSON *survey = NULL; (survey = mas_cpp_next(dynamics, "survey", survey)) != NULL;) {
        const cJSON *all = mas_cpp_member(survey, "undifferentiated");
        cJSON *own = cJSON_GetArrayItem(cJSON_GetObjectItem(document, "surveys"),
                                        mas_cpp_id(survey, "id") - 1);
        if (own != NULL && !cJSON_HasObjectItem(own, "weight_at_age") &&
            cJSON_Compare(mas_cpp_member(mas_cpp_member(all, "survey_numbers_at_age"), "values"),
                          mas_cpp_member(mas_cpp_member(all, "survey_biomass_at_age"), "values"),
                          true)) {
            set_number(own, "weight_at_age", 1.0);
            mas_warn(output->messages,
                     "%s: a survey's biomass equals its numbers, so its weights are taken as 1",
                     output->source);
        }
    }
}

/* With several populations or areas, only a config says what each id belongs to. */
void mas_cpp_fill_case(mas_cpp_file *output, const mas_cpp_estimates *estimates)
{
    mas_reading *reading = output->reading;
    mas_case *given = reading->model;
    if (given->population_count > 1 || given->area_count > 1 || given->season_count > 1) {
        return;
    }
    cJSON *document = mas_case_document(given);
    if (document == NULL) {
        output->status = mas_out_of_memory(output->messages);
        return;
    }
    filling with = {estimates, given, &reading->pool};
    fill_population(&with, cJSON_GetObjectItem(document, "populations")->child);
    fill_gears(&with, document);
    match_units(output, document);
    output->status =
        mas_case_from_document(document, given->source, &reading->model, output->messages);
    mas_warn(output->messages, "%s: its estimates replace the values in %s", output->source,
             given->source);
    cJSON_Delete(document);
    mas_case_free(given);
}
