/* A case with newly drawn deviations of recruitment and survival (SDD 3.2.4.4.7). */
#include <cjson/cJSON.h>
#include <gsl/gsl_randist.h>

#include "masref/case_io.h"
#include "masref/objective.h"

/* Independent normal deviations over some axes. Autocorrelation is the model's to add. */
typedef struct {
    const mas_case *model;
    const mas_population *population;
    mas_cell first; /* its population, and where values that are shared along an axis stand */
    bool of_survival;
    unsigned axes;
    gsl_rng *generator;
} drawing;

/* One that would have no effect is 0. It still takes its turn, so the others stay as they were. */
static double draw_at(const drawing *draw, mas_cell at)
{
    const mas_population *population = draw->population;
    const mas_parameter *sigma =
        draw->of_survival ? &population->survival.sigma : &population->recruitment.sigma;
    double drawn = gsl_ran_gaussian(draw->generator, mas_value(sigma, &at));
    bool acts = draw->of_survival ? at.age > 0 && at.year > 0
                                  : mas_has_deviation(draw->model, at.population, at.year);
    return acts ? drawn : 0.0;
}

/* Nested lists over the axes from `axis` on; NULL when out of memory. */
static cJSON *draw_values(const drawing *draw, mas_axis axis, mas_cell at)
{
    if (axis == MAS_ITEM) {
        return cJSON_CreateNumber(draw_at(draw, at));
    }
    if (!(draw->axes & (1U << axis))) {
        return draw_values(draw, axis + 1, at);
    }
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; i < mas_axis_length(draw->model, axis) && list != NULL; i++) {
        *mas_cell_member(&at, axis) = i;
        if (!cJSON_AddItemToArray(list, draw_values(draw, axis + 1, at))) {
            cJSON_Delete(list);
            list = NULL;
        }
    }
    return list;
}

/* Takes the values over, unless they are NULL. False when out of memory. */
static bool replace_deviations(cJSON *block, unsigned axes, cJSON *values)
{
    cJSON_DeleteItemFromObjectCaseSensitive(block, "deviations");
    cJSON *array = cJSON_AddObjectToObject(block, "deviations");
    cJSON *by = cJSON_AddArrayToObject(array, "by");
    bool whole = by != NULL;
    for (mas_axis axis = 0; axis < MAS_ITEM && whole; axis++) {
        whole = !(axes & (1U << axis)) ||
                cJSON_AddItemToArray(by, cJSON_CreateString(mas_axis_name(axis)));
    }
    whole = whole && cJSON_AddItemToObject(array, "values", values);
    if (!whole) {
        cJSON_Delete(values);
    }
    return whole;
}

/* By area and year. Under one curve for all areas, those of the habitat's first area count. */
static bool draw_recruitment(drawing draw, cJSON *block)
{
    draw.axes = MAS_BY_AREA | MAS_BY_YEAR;
    cJSON *by_area = draw_values(&draw, MAS_POPULATION, draw.first);
    if (!draw.population->recruitment.area_shares.given) {
        return replace_deviations(block, draw.axes, by_area);
    }
    int first = 0;
    while (!draw.population->habitat[first]) {
        first++;
    }
    cJSON *by_year = cJSON_DetachItemFromArray(by_area, first);
    cJSON_Delete(by_area);
    return replace_deviations(block, MAS_BY_YEAR, by_year);
}

/* Cells that share a deviation in the case still do, and it has the sigma of its term. */
static bool draw_survival(drawing draw, cJSON *block)
{
    const mas_parameter *given = &draw.population->survival.deviations;
    draw.of_survival = true;
    draw.axes = given->axis_count > 0 ? 0 : MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE | MAS_BY_YEAR;
    for (size_t i = 0; i < given->axis_count; i++) {
        draw.axes |= 1U << given->by[i];
    }
    draw.first.age = 1;
    draw.first.year = draw.model->year_count > 1;
    return replace_deviations(block, draw.axes, draw_values(&draw, MAS_POPULATION, draw.first));
}

mas_status mas_simulate_deviations(const mas_case *model, gsl_rng *generator, mas_case **drawn,
                                   mas_messages *messages)
{
    cJSON *document = mas_case_document(model);
    const cJSON *populations = cJSON_GetObjectItem(document, "populations");
    bool whole = document != NULL;
    bool any = false;
    for (size_t i = 0; i < model->population_count && whole; i++) {
        const mas_population *population = &model->populations[i];
        const cJSON *written = cJSON_GetArrayItem(populations, (int)i);
        const drawing draw = {model, population, {.population = i}, .generator = generator};
        if (population->recruitment.sigma.given) {
            any = true;
            whole = draw_recruitment(draw, cJSON_GetObjectItem(written, "recruitment"));
        }
        if (population->survival.sigma.given && whole) {
            any = true;
            whole = draw_survival(draw, cJSON_GetObjectItem(written, "survival"));
        }
    }
    mas_status status = !whole ? mas_out_of_memory(messages)
                        : any  ? mas_case_from_document(document, model->source, drawn, messages)
                               : mas_fail(messages, MAS_BAD_INPUT,
                                          "%s: populations: expected a recruitment.sigma or a "
                                           "survival.sigma to draw deviations with",
                                          model->source);
    cJSON_Delete(document);
    return status;
}
