/* Writing a case in the forms that a program declares, where they say the same as the case's own.
 */
#include <math.h>
#include <string.h>

#include "masoracle/tolerance.h"
#include "masref/case_io.h"
#include "masref/curves.h"
#include "masref/run.h"
#include "suite/declaration/rules.h"

typedef struct {
    const mas_case *model;
    bool changed, out_of_memory;
} respelling;

/* What a new field holds in one cell, worked out from `source`. */
typedef cJSON *cell_value(const mas_case *model, const void *source, mas_cell at);

static unsigned axes_of(const mas_parameter *parameter)
{
    unsigned axes = 0;
    for (size_t i = 0; i < parameter->axis_count; i++) {
        axes |= 1U << parameter->by[i];
    }
    return axes;
}

/* Adds an item to a list, or under a key to an object, or else deletes it. */
static void attach(respelling *work, cJSON *parent, const char *key, cJSON *item)
{
    if (!(key != NULL ? cJSON_AddItemToObject(parent, key, item)
                      : cJSON_AddItemToArray(parent, item))) {
        cJSON_Delete(item);
        work->out_of_memory = true;
    }
}

static void replace(respelling *work, cJSON *object, const char *key, cJSON *item)
{
    cJSON_DeleteItemFromObjectCaseSensitive(object, key);
    attach(work, object, key, item);
    work->changed = true;
}

static cJSON *nested(respelling *work, const mas_axis *by, size_t count, cell_value *value,
                     const void *source, mas_cell at)
{
    if (count == 0) {
        return value(work->model, source, at);
    }
    cJSON *list = cJSON_CreateArray();
    size_t *position = mas_cell_member(&at, *by);
    for (*position = 0; *position < mas_axis_length(work->model, *by); ++*position) {
        attach(work, list, NULL, nested(work, by + 1, count - 1, value, source, at));
    }
    return list;
}

/* Gives the rule's field by these axes, and by any others that the rule insists on. */
static void put(respelling *work, const mas_rule *rule, cJSON *object, unsigned axes,
                cell_value *value, const void *source)
{
    mas_axis by[MAS_AXES];
    size_t count = 0;
    for (; rule->exact && count < rule->axis_count; count++) {
        by[count] = rule->order[count];
        axes &= ~(1U << by[count]);
    }
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if (axes & (1U << axis)) {
            by[count++] = axis;
        }
    }
    cJSON *item = nested(work, by, count, value, source, (mas_cell){0});
    if (count > 0) {
        const char *names[MAS_AXES];
        for (size_t i = 0; i < count; i++) {
            names[i] = mas_axis_name(by[i]);
        }
        cJSON *values = item;
        item = cJSON_CreateObject();
        attach(work, item, "by", cJSON_CreateStringArray(names, (int)count));
        attach(work, item, "values", values);
    }
    replace(work, object, rule->field->key, item);
}

static cJSON *own_value(const mas_case *model, const void *parameter, mas_cell at)
{
    (void)model;
    return cJSON_CreateNumber(mas_value(parameter, &at));
}

/* slope = 1 / rate = (a95 - a50) / log 19 */
static double slope_of(const mas_ogive *ogive, const mas_cell *at)
{
    if (ogive->a95.given) {
        return (mas_value(&ogive->a95, at) - mas_value(&ogive->a50, at)) / log(19.0);
    }
    return ogive->rate.given ? 1.0 / mas_value(&ogive->rate, at) : mas_value(&ogive->slope, at);
}

static cJSON *as_slope(const mas_case *model, const void *ogive, mas_cell at)
{
    (void)model;
    return cJSON_CreateNumber(slope_of(ogive, &at));
}

static cJSON *as_rate(const mas_case *model, const void *ogive, mas_cell at)
{
    (void)model;
    return cJSON_CreateNumber(1.0 / slope_of(ogive, &at));
}

static cJSON *as_a95(const mas_case *model, const void *source, mas_cell at)
{
    (void)model;
    const mas_ogive *ogive = source;
    return cJSON_CreateNumber(mas_value(&ogive->a50, &at) + log(19.0) * slope_of(ogive, &at));
}

static double before_rescaling(const mas_case *model, const mas_ogive *ogive, const mas_cell *at)
{
    const double age = model->ages.first + (double)at->age;
    const double a50 = mas_value(&ogive->a50, at);
    const double slope = slope_of(ogive, at);
    switch (ogive->model) {
    case MAS_OGIVE_DOUBLE_LOGISTIC:
        return mas_double_logistic(age, a50, slope, mas_value(&ogive->a50_descending, at),
                                   mas_value(&ogive->slope_descending, at));
    case MAS_OGIVE_THOMPSON:
        return mas_thompson(age, a50, slope, mas_value(&ogive->shape, at));
    default:
        return mas_logistic(age, a50, slope);
    }
}

static cJSON *as_table(const mas_case *model, const void *source, mas_cell at)
{
    const mas_ogive *ogive = source;
    const double value = before_rescaling(model, ogive, &at);
    double largest = 0.0;
    for (at.age = 0; at.age < model->age_count && ogive->rescale; at.age++) {
        largest = fmax(largest, before_rescaling(model, ogive, &at));
    }
    return cJSON_CreateNumber(largest > 0.0 ? value / largest : value);
}

static void tabulate(respelling *work, const mas_rule *block, cJSON *object, const mas_ogive *ogive)
{
    const unsigned axes = MAS_BY_AGE | axes_of(&ogive->a50) | axes_of(&ogive->slope) |
                          axes_of(&ogive->a95) | axes_of(&ogive->rate) | axes_of(&ogive->shape) |
                          axes_of(&ogive->a50_descending) | axes_of(&ogive->slope_descending);
    while (object->child != NULL) {
        cJSON_DeleteItemFromArray(object, 0);
    }
    replace(work, object, "model", cJSON_CreateString("empirical"));
    if (!work->out_of_memory) {
        put(work, mas_rule_at(block, object, "at_age"), object, axes, as_table, ogive);
    }
}

static void respell_logistic(respelling *work, const mas_rule *block, cJSON *object,
                             const mas_ogive *ogive)
{
    static const char *const keys[] = {"slope", "a95", "rate"};
    static cell_value *const values[] = {as_slope, as_a95, as_rate};
    const size_t own = ogive->a95.given ? 1 : ogive->rate.given ? 2 : 0;
    size_t form = own;
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        const mas_rule *rule = mas_rule_at(block, object, keys[i]);
        if (rule->needed || (rule->taken && !mas_rule_at(block, object, keys[form])->taken)) {
            form = i;
        }
    }
    if (form != own) {
        const unsigned axes = axes_of(&ogive->slope) | axes_of(&ogive->a95) |
                              axes_of(&ogive->rate) |
                              (form == 1 || own == 1 ? axes_of(&ogive->a50) : 0);
        cJSON_DeleteItemFromObjectCaseSensitive(object, keys[own]);
        put(work, mas_rule_at(block, object, keys[form]), object, axes, values[form], ogive);
    }
}

static void respell_ogive(respelling *work, const mas_rule *block, cJSON *object,
                          const mas_ogive *ogive)
{
    const char *models = mas_model_rule(block)->values;
    if (mas_listed(models, mas_word_of(cJSON_GetObjectItem(object, "model")))) {
        if (ogive->model == MAS_OGIVE_LOGISTIC) {
            respell_logistic(work, block, object, ogive);
        }
    } else if (mas_listed(models, "empirical")) {
        tabulate(work, block, object, ogive);
    }
}

/* The natal area's row of `distribution`. */
static cJSON *as_share(const mas_case *model, const void *source, mas_cell at)
{
    const mas_recruitment *curve = source;
    const size_t natal = curve->natal_area.index;
    if (!curve->distribution.given) {
        return cJSON_CreateNumber(at.area == natal);
    }
    const size_t row = mas_parameter_offset(&curve->distribution, &at) + natal * model->area_count;
    return cJSON_CreateNumber(curve->distribution.values[row + at.area]);
}

/* The first area is the natal one. The others produce nothing, and would keep it. */
static cJSON *as_distribution(const mas_case *model, const void *shares, mas_cell at)
{
    cJSON *matrix = cJSON_CreateArray();
    respelling work = {.model = model};
    for (size_t from = 0; from < model->area_count; from++) {
        cJSON *row = cJSON_CreateArray();
        for (at.area = 0; at.area < model->area_count; at.area++) {
            attach(&work, row, NULL,
                   cJSON_CreateNumber(from == 0 ? mas_value(shares, &at) : from == at.area));
        }
        attach(&work, matrix, NULL, row);
    }
    if (work.out_of_memory) {
        cJSON_Delete(matrix);
        return NULL;
    }
    return matrix;
}

static void respell_one_curve(respelling *work, const mas_rule *block, cJSON *object,
                              const mas_recruitment *curve)
{
    const mas_rule *shares = mas_rule_at(block, object, "area_shares");
    const mas_rule *natal = mas_rule_at(block, object, "natal_area");
    const mas_rule *distribution = mas_rule_at(block, object, "distribution");
    if (curve->natal_area.given && shares->taken &&
        (!natal->taken || (curve->distribution.given && !distribution->taken))) {
        cJSON_DeleteItemFromObjectCaseSensitive(object, "natal_area");
        cJSON_DeleteItemFromObjectCaseSensitive(object, "distribution");
        put(work, shares, object, MAS_BY_AREA | axes_of(&curve->distribution), as_share, curve);
    } else if (curve->area_shares.given && !shares->taken && natal->taken) {
        cJSON_DeleteItemFromObjectCaseSensitive(object, "area_shares");
        replace(work, object, "natal_area", cJSON_CreateString(work->model->areas[0]));
        put(work, distribution, object, axes_of(&curve->area_shares) & ~(unsigned)MAS_BY_AREA,
            as_distribution, &curve->area_shares);
    }
}

/* `members` is the struct that was read from `object`. */
static void respell_block(respelling *work, const mas_rule *block, cJSON *object,
                          const char *members)
{
    if (mas_listed("maturity,selectivity,retention", block->field->key)) {
        respell_ogive(work, block, object, (const mas_ogive *)members);
    } else if (strcmp(block->path, "recruitment") == 0) {
        respell_one_curve(work, block, object, (const mas_recruitment *)members);
    }
    for (const mas_rule *rule = block + 1; rule < block->end; rule = rule->end) {
        const mas_field *field = rule->field;
        cJSON *item = cJSON_GetObjectItemCaseSensitive(object, field->key);
        const char *member = members + field->offset;
        if (item == NULL || !mas_rule_applies(rule, object)) {
            continue;
        }
        if (field->type == MAS_FIELD_BLOCK) {
            respell_block(work, rule, item, member);
        } else if (field->type == MAS_FIELD_LIST) {
            member = *(const char *const *)member;
            for (cJSON *entry = item->child; entry != NULL; entry = entry->next) {
                respell_block(work, rule, entry, member);
                member += field->block->size;
            }
        } else if (field->type == MAS_FIELD_PARAMETER && rule->exact) {
            const mas_parameter *parameter = (const mas_parameter *)member;
            if (parameter->given) {
                put(work, rule, object, axes_of(parameter), own_value, parameter);
            }
        }
    }
}

/* The forms can differ at their edges: a `spawning_time` by season is not one number repeated, and
 * a prior may be on the very field that was replaced. So the reference has the last word. */
static mas_status check_same_results(const mas_case *model, const mas_case *respelt)
{
    const mas_tolerance tolerance = {.rtol = 1e-10, .atol = 1e-14};
    mas_messages unheard = {0};
    mas_table want = {0};
    mas_table got = {0};
    mas_status status = mas_case_results(model, &want, &unheard);
    if (status == MAS_BAD_INPUT && model->year_count == 0) {
        status = MAS_OK; /* it is for reference points, and has no run */
    } else if (status == MAS_OK) {
        status = mas_case_results(respelt, &got, &unheard);
    }
    status = status == MAS_OK && want.count != got.count ? MAS_FAILED_CHECK : status;
    for (size_t i = 0; i < want.count && status == MAS_OK; i++) {
        if (!mas_within(tolerance, want.rows[i].value, got.rows[i].value, 0.0)) {
            status = MAS_FAILED_CHECK;
        }
    }
    mas_table_free(&want);
    mas_table_free(&got);
    return status;
}

mas_status mas_declaration_respell(const mas_declaration *declaration, const mas_case *model,
                                   mas_case **respelt, mas_messages *messages)
{
    *respelt = NULL;
    cJSON *document = mas_case_document(model);
    respelling work = {.model = model, .out_of_memory = document == NULL};
    if (document != NULL && model->link_count == 0) {
        respell_block(&work, declaration->root, document, (const char *)model);
    }
    mas_status status = work.out_of_memory ? MAS_NO_MEMORY : MAS_OK;
    if (status == MAS_OK && work.changed) {
        status = mas_case_from_document(document, model->source, respelt, &(mas_messages){0});
        status = status == MAS_OK ? check_same_results(model, *respelt) : status;
    }
    cJSON_Delete(document);
    if (status != MAS_OK) {
        mas_case_free(*respelt);
        *respelt = NULL;
    }
    return status == MAS_NO_MEMORY ? mas_out_of_memory(messages) : MAS_OK;
}
