/* Random numbers, parameters and matrices as JSON. */
#include "suite/random/draw.h"

#include <math.h>
#include <string.h>

double mas_draw_between(const mas_draw *draw, double low, double high)
{
    /* Three digits keep a saved case readable. */
    double value = low + (high - low) * gsl_rng_uniform_pos(draw->generator);
    if (low == high) {
        return low;
    }
    double scale = pow(10.0, 2.0 - floor(log10(fmax(fabs(low), fabs(high)))));
    return scale < 1.0 ? round(value) : round(value * scale) / scale;
}

size_t mas_draw_below(const mas_draw *draw, size_t count)
{
    return gsl_rng_uniform_int(draw->generator, count);
}

bool mas_draw_chance(const mas_draw *draw, double probability)
{
    return gsl_rng_uniform(draw->generator) < probability;
}

bool mas_draw_feature(const mas_draw *draw, mas_feature feature, double probability)
{
    return (draw->features & (1U << feature)) && mas_draw_chance(draw, probability);
}

const char *mas_draw_area_name(size_t area)
{
    static const char *const names[MAS_DRAWN_AREAS] = {"north", "east", "south", "west"};
    return names[area];
}

cJSON *mas_add_block(cJSON *parent, const char *key, const char *model)
{
    cJSON *block = cJSON_AddObjectToObject(parent, key);
    if (model != NULL) {
        cJSON_AddStringToObject(block, "model", model);
    }
    return block;
}

/* What fills each cell of an array: a number in a range, or else a matrix. */
typedef struct {
    double low, high;
    const bool *open;
    const mas_rule *rule; /* may be NULL */
} filling;

/* Hundredths, handed out in random lots among the open entries. */
cJSON *mas_draw_row(const mas_draw *draw, const bool *open)
{
    size_t areas = draw->length[MAS_AREA];
    double row[MAS_DRAWN_AREAS] = {0};
    size_t left = 100;
    size_t last = areas;
    for (size_t to = 0; to < areas; to++) {
        if (open[to]) {
            size_t lot = 1 + mas_draw_below(draw, left * 2 / 3);
            row[to] = (double)lot;
            left -= lot;
            last = to;
        }
    }
    for (size_t to = 0; to < areas; to++) {
        row[to] = (row[to] + (to == last ? (double)left : 0.0)) / 100.0;
    }
    return cJSON_CreateDoubleArray(row, (int)areas);
}

static cJSON *draw_values(const mas_draw *draw, const mas_axis *axes, size_t count,
                          const filling *fill)
{
    if (count == 0 && fill->open == NULL) {
        const double value = mas_draw_between(draw, fill->low, fill->high);
        return cJSON_CreateNumber(
            fill->rule != NULL ? fmin(fill->rule->high, fmax(fill->rule->low, value)) : value);
    }
    cJSON *list = cJSON_CreateArray();
    size_t length = draw->length[count == 0 ? MAS_AREA : axes[0]];
    for (size_t i = 0; i < length && list != NULL; i++) {
        cJSON_AddItemToArray(list, count == 0 ? mas_draw_row(draw, &fill->open[i * length])
                                              : draw_values(draw, axes + 1, count - 1, fill));
    }
    return list;
}

void mas_attach(cJSON *block, const char *key, cJSON *item)
{
    if (!cJSON_AddItemToObject(block, key, item)) {
        cJSON_Delete(item);
    }
}

static void add_array(cJSON *block, const char *key, const mas_axis *axes, size_t count,
                      cJSON *values)
{
    if (count == 0) {
        mas_attach(block, key, values);
        return;
    }
    const char *names[MAS_AXES];
    for (size_t i = 0; i < count; i++) {
        names[i] = mas_axis_name(axes[i]);
    }
    cJSON *array = mas_add_block(block, key, NULL);
    mas_attach(array, "by", cJSON_CreateStringArray(names, (int)count));
    mas_attach(array, "values", values);
}

static void draw_array(const mas_draw *draw, cJSON *block, const char *key, const filling *fill,
                       unsigned always, unsigned sometimes)
{
    mas_axis axes[MAS_AXES] = {0};
    size_t count = 0;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        bool optional = (sometimes & (1U << axis)) && draw->length[axis] > 1;
        if ((always & (1U << axis)) ||
            (optional && (axis == MAS_YEAR ? mas_draw_feature(draw, MAS_FEATURE_TIME_VARYING, 0.12)
                                           : mas_draw_chance(draw, 0.4)))) {
            size_t place = mas_draw_below(draw, count + 1);
            axes[count++] = axes[place];
            axes[place] = axis;
        }
    }
    if (fill->rule != NULL && fill->rule->exact) {
        count = fill->rule->axis_count;
        memcpy(axes, fill->rule->order, sizeof axes);
    }
    add_array(block, key, axes, count, draw_values(draw, axes, count, fill));
}

void mas_draw_parameter(const mas_draw *draw, cJSON *block, const char *key, double low,
                        double high, unsigned always, unsigned sometimes)
{
    draw_array(draw, block, key, &(filling){low, high, NULL, mas_draw_rule(draw, block, key)},
               always, sometimes);
}

void mas_draw_matrix(const mas_draw *draw, cJSON *block, const char *key, const bool *open,
                     unsigned sometimes)
{
    draw_array(draw, block, key, &(filling){.open = open, .rule = mas_draw_rule(draw, block, key)},
               0, sometimes);
}

static cJSON *first_along(const cJSON *values, int depth)
{
    if (depth == 0) {
        return cJSON_Duplicate(cJSON_GetArrayItem(values, 0), true);
    }
    cJSON *list = cJSON_CreateArray();
    for (int i = 0; i < cJSON_GetArraySize(values) && list != NULL; i++) {
        cJSON_AddItemToArray(list, first_along(cJSON_GetArrayItem(values, i), depth - 1));
    }
    return list;
}

void mas_drop_axis(cJSON *block, const char *key, mas_axis axis)
{
    cJSON *array = cJSON_GetObjectItem(block, key);
    cJSON *by = cJSON_GetObjectItem(array, "by");
    for (int depth = 0; depth < cJSON_GetArraySize(by); depth++) {
        if (strcmp(cJSON_GetArrayItem(by, depth)->valuestring, mas_axis_name(axis)) == 0) {
            cJSON *values = first_along(cJSON_GetObjectItem(array, "values"), depth);
            cJSON_DeleteItemFromArray(by, depth);
            const bool bare = by->child == NULL;
            cJSON_ReplaceItemInObject(bare ? block : array, bare ? key : "values", values);
            return;
        }
    }
}

void mas_add_by_season(const mas_draw *draw, cJSON *block, const char *key, const double *values)
{
    add_array(block, key, &(mas_axis){MAS_SEASON}, 1,
              cJSON_CreateDoubleArray(values, (int)draw->length[MAS_SEASON]));
}

void mas_draw_time(const mas_draw *draw, cJSON *block, const char *key, unsigned sometimes,
                   bool each_season)
{
    const double margin = 0.02;
    size_t chosen = mas_draw_below(draw, draw->length[MAS_SEASON]);
    double times[MAS_DRAWN_SEASONS] = {0};
    double start = 0.0;
    for (size_t season = 0; season < draw->length[MAS_SEASON]; season++) {
        double end = start + draw->seasons[season];
        times[season] = mas_draw_between(draw, start + margin, end - margin);
        if (season == chosen && !each_season) {
            mas_draw_parameter(draw, block, key, start + margin, end - margin, 0, sometimes);
        }
        start = end;
    }
    if (each_season) {
        mas_add_by_season(draw, block, key, times);
    }
}

void mas_draw_ogive(const mas_draw *draw, cJSON *parent, const char *key, unsigned sometimes)
{
    enum {
        LOGISTIC,
        DOUBLE_LOGISTIC,
        THOMPSON,
        EMPIRICAL
    };
    static const char *const models[] = {"logistic", "double_logistic", "thompson", "empirical"};
    size_t model = mas_draw_feature(draw, MAS_FEATURE_OTHER_OGIVES, 0.5)
                       ? 1 + mas_draw_below(draw, EMPIRICAL)
                       : LOGISTIC;
    model = mas_draw_among(draw, mas_draw_models(draw, parent, key, models, EMPIRICAL + 1), model);
    cJSON *ogive = mas_add_block(parent, key, models[model]);
    double first = draw->first_age;
    double span = (double)draw->length[MAS_AGE];
    if (model == EMPIRICAL) {
        mas_draw_parameter(draw, ogive, "at_age", 0.05, 1.0, MAS_BY_AGE, sometimes);
    } else {
        mas_draw_parameter(draw, ogive, "a50", first + 0.2 * span, first + 0.5 * span, 0,
                           sometimes);
        mas_draw_parameter(draw, ogive, "slope", 0.3, 1.2, 0, sometimes);
    }
    if (model == THOMPSON) {
        mas_draw_parameter(draw, ogive, "shape", 0.05, 0.4, 0, sometimes);
    }
    if (model == DOUBLE_LOGISTIC) {
        mas_draw_parameter(draw, ogive, "a50_descending", first + 0.6 * span, first + span, 0,
                           sometimes);
        mas_draw_parameter(draw, ogive, "slope_descending", 0.5, 1.5, 0, sometimes);
    }
    if (mas_draw_chance(draw, 0.3)) {
        cJSON_AddTrueToObject(ogive, "rescale");
    }
}
