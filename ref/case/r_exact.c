/* Holding a case against what its text reads back as. Every row of the field table is compared
 * unless it is excused here, so a field that is added to cases cannot be lost unnoticed. */
#include "case/r_exact.h"

#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "case/case_record.h"
#include "case/fields.h"
#include "masref/text.h"

enum {
    MOST_REASONS = 4 /* that fit in a message */
};

/* The format numbers these from 1. */
static const char *const labels[] = {"title", "units", "name", "years", "sexes", "areas", NULL};

static const char *const for_other_commands[] = {
    "reference_points", "observations", "priors", "penalties", "estimate", "forecast", NULL};

/* These act only through a catch, deviations or links, which are refused; or they only restrict
 * other values; or both programs' conventions overrule them. */
static const char *const without_effect[] = {"removal",         "catch_unit",      "sigma",
                                             "autocorrelation", "bias_correction", "environment",
                                             "adjacency",       "update",          NULL};

typedef struct {
    const mas_case *model;
    const mas_gear *gear; /* the one being compared, or NULL */
    size_t count;
    char reasons[MAS_MESSAGE_SIZE];
} objections;

MAS_PRINTF(3, 4)
static void object(objections *found, const char *path, const char *format, ...)
{
    char reason[MAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);
    if (found->count++ < MOST_REASONS) {
        mas_append(found->reasons, "; ", "%s: %s", path, reason);
    }
}

static mas_status conclude(objections *found, mas_messages *messages)
{
    if (found->count > MOST_REASONS) {
        mas_append(found->reasons, "; ", "and %zu more", found->count - MOST_REASONS);
    }
    return found->count == 0 ? MAS_OK : mas_fail(messages, MAS_BAD_INPUT, "%s", found->reasons);
}

static void require(objections *found, bool met, const char *list, const char *name,
                    const char *key, const char *expected)
{
    if (!met) {
        char path[MAS_MESSAGE_SIZE];
        snprintf(path, sizeof path, "%s.%s.%s", list, name, key);
        object(found, path, "expected %s", expected);
    }
}

static bool is_logistic_by_slope(const mas_ogive *ogive)
{
    return ogive->model == MAS_OGIVE_LOGISTIC && ogive->slope.given;
}

static void check_population(objections *found, const mas_population *population)
{
    const bool is_2021 = found->model->conventions == MAS_CONVENTIONS_R2021;
    const mas_growth_model growth = population->growth.model;
    const mas_recruitment *recruitment = &population->recruitment;
    const struct {
        bool met;
        const char *key, *expected;
    } forms[] = {
        {population->natural_mortality.values != NULL, "natural_mortality", "numbers, not a model"},
        {growth == MAS_GROWTH_MODIFIED_VON_BERTALANFFY ||
             (is_2021 && growth == MAS_GROWTH_VON_BERTALANFFY),
         "growth",
         is_2021 ? "von_bertalanffy or modified_von_bertalanffy" : "modified_von_bertalanffy"},
        {population->weight.model == MAS_WEIGHT_ALLOMETRIC, "weight", "allometric"},
        {is_logistic_by_slope(&population->maturity), "maturity", "logistic with a slope"},
        {recruitment->model == MAS_RECRUITMENT_BEVERTON_HOLT && recruitment->r0.values != NULL,
         "recruitment", "beverton_holt with r0 and steepness"}};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        require(found, forms[i].met, "populations", population->name, forms[i].key,
                forms[i].expected);
    }
}

mas_status mas_r_check_forms(const mas_case *model, mas_messages *messages)
{
    objections found = {.model = model};
    if (model->conventions == MAS_CONVENTIONS_DESIGN) {
        object(&found, "conventions", "expected r2018 or r2021, found design");
        return conclude(&found, messages); /* the rest depends on which */
    }
    if (model->season_count > 1) {
        object(&found, "seasons", "expected one, found %zu", model->season_count);
    }
    if (model->conventions == MAS_CONVENTIONS_R2018 && model->ages.first != 0) {
        object(&found, "ages.first", "expected 0, found %d", model->ages.first);
    }
    for (size_t position = 0; position < model->population_count; position++) {
        check_population(&found, &model->populations[position]);
    }
    for (size_t position = 0; position < mas_gear_count(model); position++) {
        const mas_gear *gear = mas_case_gear(model, position);
        require(&found, is_logistic_by_slope(&gear->selectivity),
                position < model->fleet_count ? "fleets" : "surveys", gear->name, "selectivity",
                "logistic with a slope");
    }
    return conclude(&found, messages);
}

static bool is_among(const char *key, const char *const *keys)
{
    while (*keys != NULL && strcmp(key, *keys) != 0) {
        keys++;
    }
    return *keys != NULL;
}

static bool same_number(double own, double back)
{
    return own == back || (isnan(own) && isnan(back));
}

static void compare_numbers(objections *found, const char *path, double own, double back)
{
    char texts[2][MAS_NUMBER_SIZE];
    if (!same_number(own, back)) {
        object(found, path, "expected %s, found %s",
               isnan(back) ? "none" : mas_format_number(back, texts[0]),
               isnan(own) ? "none" : mas_format_number(own, texts[1]));
    }
}

/* A cell's value; or of a matrix, the first entry that differs, if any does. */
static void values_in(const objections *found, const mas_field *field,
                      const mas_parameter *const pair[2], const mas_cell *at, double values[2])
{
    const size_t areas = found->model->area_count;
    const bool is_matrix = field->type == MAS_FIELD_MATRIX;
    values[0] = values[1] = 0.0;
    for (size_t i = 0; i < (is_matrix ? areas * areas : 1) && values[0] == values[1]; i++) {
        for (size_t side = 0; side < 2; side++) {
            values[side] = is_matrix
                               ? mas_r_matrix_entry(pair[side], at, areas, i / areas, i % areas)
                               : mas_value(pair[side], at);
        }
    }
    if (found->gear != NULL && pair[0] == &found->gear->time && isnan(values[0])) {
        values[0] = MAS_R_MID_YEAR;
    }
}

static void compare_parameters(objections *found, const mas_field *field, const char *path,
                               const mas_parameter *own, const mas_parameter *back)
{
    if (strcmp(field->key, "deviations") == 0 && own->given) {
        object(found, path, "expected none"); /* even zeros bring the bias correction */
        return;
    }
    if (strcmp(field->key, "female_fraction") == 0 && found->model->sex_count == 1) {
        return;
    }
    unsigned axes = mas_varying_axes(own) | mas_varying_axes(back);
    mas_cell at = {0};
    if (found->gear != NULL) {
        axes &= ~(unsigned)MAS_BY_AREA;
        at.area = found->gear->area.index;
    }
    double values[2];
    do {
        values_in(found, field, (const mas_parameter *const[]){own, back}, &at, values);
    } while (same_number(values[0], values[1]) && mas_next_cell(found->model, axes, &at));
    char cell[MAS_MESSAGE_SIZE];
    compare_numbers(found, mas_describe_cell(found->model, path, axes, at, cell), values[0],
                    values[1]);
}

static void compare_blocks(objections *found, const mas_block *block, const char *path,
                           const char *own, const char *back);

static void compare_lists(objections *found, const mas_field *field, const char *path,
                          const char *own, const char *back)
{
    const size_t count = *(const size_t *)(own + field->count_offset);
    if (count != *(const size_t *)(back + field->count_offset)) {
        object(found, path, "expected none");
        return;
    }
    const bool gears = field->block == &mas_fleet_block || field->block == &mas_survey_block;
    for (size_t i = 0; i < count; i++) {
        const char *entry = *(char *const *)(own + field->offset) + i * field->block->size;
        char inner[MAS_MESSAGE_SIZE] = "";
        found->gear = gears ? (const mas_gear *)entry : NULL;
        mas_append(inner, "", "%s.%s", path,
                   gears ? found->gear->name : ((const mas_population *)entry)->name);
        compare_blocks(found, field->block, inner, entry,
                       *(char *const *)(back + field->offset) + i * field->block->size);
    }
    found->gear = NULL;
}

static void compare_areas(objections *found, const char *path, const mas_area_choice *own,
                          const mas_area_choice *back)
{
    if (found->model->area_count > 1 && (own->given != back->given || own->index != back->index)) {
        object(found, path, "expected %s", back->given ? "one area" : "none");
    }
}

static void compare_members(objections *found, const mas_field *field, const char *path,
                            const void *own, const void *back)
{
    switch (field->type) {
    case MAS_FIELD_PARAMETER:
    case MAS_FIELD_MATRIX:
        compare_parameters(found, field, path, own, back);
        break;
    case MAS_FIELD_NUMBER:
        compare_numbers(found, path, *(const double *)own, *(const double *)back);
        break;
    case MAS_FIELD_INTEGER:
        compare_numbers(found, path, *(const int *)own, *(const int *)back);
        break;
    case MAS_FIELD_FLAG:
        if (*(const bool *)own != *(const bool *)back) {
            object(found, path, "expected %s", *(const bool *)back ? "true" : "false");
        }
        break;
    case MAS_FIELD_CHOICE:
    case MAS_FIELD_MODEL:
        if (*(const int *)own != *(const int *)back) {
            const char *expected = field->choices[*(const int *)back];
            object(found, path, "expected %s, found %s", *expected != '\0' ? expected : "none",
                   field->choices[*(const int *)own]);
        }
        break;
    case MAS_FIELD_AREA:
        compare_areas(found, path, own, back);
        break;
    case MAS_FIELD_AREA_SET:
        if (memcmp(*(bool *const *)own, *(bool *const *)back,
                   found->model->area_count * sizeof(bool)) != 0) {
            object(found, path, "expected every area");
        }
        break;
    case MAS_FIELD_BLOCK:
        compare_blocks(found, field->block, path, own, back);
        break;
    default:
        object(found, path, "it has no place in the format");
    }
}

static void compare_blocks(objections *found, const mas_block *block, const char *path,
                           const char *own, const char *back)
{
    int form = 0;
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        if (!mas_field_applies(field, form) || is_among(field->key, labels) ||
            is_among(field->key, for_other_commands) || is_among(field->key, without_effect) ||
            strcmp(field->key, "seasons") == 0) {
            continue;
        }
        char inner[MAS_MESSAGE_SIZE] = "";
        mas_append(inner, "", "%s%s%s", path, *path != '\0' ? "." : "", field->key);
        if (field->type == MAS_FIELD_LIST) {
            compare_lists(found, field, inner, own, back);
        } else {
            compare_members(found, field, inner, own + field->offset, back + field->offset);
        }
        if (field->type == MAS_FIELD_MODEL) {
            form = *(const int *)(back + field->offset);
            if (form != *(const int *)(own + field->offset)) {
                return;
            }
        }
    }
}

mas_status mas_r_check_same(const mas_case *model, const mas_case *back, mas_messages *messages)
{
    objections found = {.model = model};
    mas_case own = *model;
    if (!own.plus_group.given) {
        /* It then has the size of its first age, which is a mean over that age alone. */
        own.plus_group.first_age = own.plus_group.last_age = own.ages.plus;
    }
    compare_blocks(&found, &mas_case_block, "", (const char *)&own, (const char *)back);
    return conclude(&found, messages);
}

static bool same_labels(const mas_case *model, const mas_case *back, mas_axis axis)
{
    bool same = true;
    for (size_t i = 0; i < mas_axis_length(model, axis) && same; i++) {
        char buffers[2][MAS_LABEL_SIZE];
        same = strcmp(mas_axis_label(model, axis, i, buffers[0]),
                      mas_axis_label(back, axis, i, buffers[1])) == 0;
    }
    return same;
}

void mas_r_warn_left_out(const mas_case *model, const mas_case *back, mas_messages *messages)
{
    char axes[MAS_MESSAGE_SIZE] = "";
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (!same_labels(model, back, axis)) {
            mas_append(axes, ", ", "%s", mas_axis_name(axis));
        }
    }
    if (*axes != '\0') {
        mas_warn(messages, "%s: the text has positions in place of the labels of %s", model->source,
                 axes);
    }
    for (const char *const *key = for_other_commands; *key != NULL; key++) {
        if (cJSON_HasObjectItem(model->record->document, *key)) {
            mas_warn(messages, "%s: %s: left out, as the text holds only what a run needs",
                     model->source, *key);
        }
    }
}
