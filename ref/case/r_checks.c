/* Whether an input of the R programs is whole, and whether a case can represent it. The ranges of
 * ordinary parameters are left to the validation of that case. */
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "case/r_blocks.h"
#include "masref/limits.h"
#include "masref/text.h"

static const char *const dimension_names[R_DIMENSIONS] = {
    "", "population", "area", "destination", "gender", "age", "year", "fleet", "survey"};

MAS_PRINTF(3, 4)
static mas_status refuse(const r_file *file, r_block block, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(file->messages->error, MAS_MESSAGE_SIZE, format, arguments);
    va_end(arguments);
    return mas_fail_within(file->messages, MAS_BAD_INPUT, "%s: line %zu: %s", file->source,
                           file->blocks[block].line, mas_r_layout(block)->name);
}

/* "population 2, area 1": a place, or the block's sizes. */
static const char *describe(r_block block, const size_t *numbers, size_t first,
                            char text[MAS_MESSAGE_SIZE])
{
    text[0] = '\0';
    for (const r_dimension *dimension = mas_r_layout(block)->dimensions; *dimension; dimension++) {
        const size_t used = strlen(text);
        snprintf(text + used, MAS_MESSAGE_SIZE - used, "%s%s %zu", used ? ", " : "",
                 dimension_names[*dimension], numbers[*dimension] + first);
    }
    return text;
}

static bool uses_growth_model(const r_file *file, double model)
{
    for (size_t i = 0; i < file->blocks[R_GROWTH_MODEL].count; i++) {
        if (file->blocks[R_GROWTH_MODEL].values[i] == model) {
            return true;
        }
    }
    return !mas_r_is_2021(file) && model == 1.0;
}

bool mas_r_is_needed(const r_file *file, r_block block)
{
    switch (mas_r_layout(block)->needed) {
    case R_NEVER:
        return false;
    case R_IN_2018:
        return !mas_r_is_2021(file);
    case R_IN_2021:
        return mas_r_is_2021(file);
    case R_FOR_GROWTH_1:
        return uses_growth_model(file, 1.0);
    case R_FOR_GROWTH_2:
        return uses_growth_model(file, 2.0);
    default:
        return true;
    }
}

/* Also forgets extra values, which the R programs never read. */
static mas_status check_count(r_file *file, r_block block)
{
    const r_layout *layout = mas_r_layout(block);
    const size_t found = file->blocks[block].count;
    const size_t expected = mas_r_count(file, block);
    if (file->blocks[block].line == 0 && expected > 0) {
        return mas_fail(file->messages, MAS_BAD_INPUT,
                        "%s: %s: the block is missing; expected a line \"# %s\" and its values",
                        file->source, layout->name, layout->name);
    }
    if (found < expected) {
        char sizes[MAS_MESSAGE_SIZE];
        return layout->dimensions[0]
                   ? refuse(file, block, "expected %zu values (sizes: %s), found %zu", expected,
                            describe(block, file->sizes, 0, sizes), found)
                   : refuse(file, block, "expected a value, found none");
    }
    if (found > expected) {
        mas_warn(file->messages,
                 "%s: line %zu: %s: %zu values where %zu are needed; the first are used",
                 file->source, file->blocks[block].line, layout->name, found, expected);
    }
    file->blocks[block].count = expected;
    return MAS_OK;
}

/* False if the block's values need not be whole numbers. */
static bool whole_range(const r_file *file, r_block block, size_t *least, size_t *most)
{
    const struct {
        r_block block;
        size_t least, most;
    } ranges[] = {
        {R_POPULATIONS, 1, MAS_MOST_ENTRIES},
        {R_AGES, 2, MAS_MOST_AGES},
        {R_FIRST_AGE, 0, MAS_OLDEST_AGE},
        {R_OLDEST_AGE, file->sizes[R_BY_AGE] + 1, MAS_OLDEST_AGE},
        {R_GENDERS, 1, 2},
        {R_AREAS, 1, MAS_MOST_AREAS},
        {R_FLEETS, 0, MAS_MOST_ENTRIES},
        {R_FLEET_AREA, 1, file->sizes[R_BY_AREA]},
        {R_SURVEYS, 0, MAS_MOST_ENTRIES},
        {R_SURVEY_AREA, 1, file->sizes[R_BY_AREA]},
        {R_YEARS, 1, MAS_MOST_YEARS},
        {R_MAX_ITERATIONS, 1, INT_MAX},
        {R_GROWTH_MODEL, 1, 2},
    };
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        if (ranges[i].block == block) {
            *least = ranges[i].least;
            *most = ranges[i].most;
            return true;
        }
    }
    return false;
}

static bool genders_sum_to_one(const r_file *file, r_place place)
{
    const double rounding = 1e-9;
    double sum = 0.0;
    for (size_t gender = 0; gender < file->sizes[R_BY_GENDER]; gender++) {
        place.along[R_BY_GENDER] = gender;
        sum += mas_r_value(file, R_GENDER_FRACTION, place);
    }
    return fabs(sum - 1.0) <= rounding;
}

/* What was expected in place of a value that a case cannot represent, or NULL. */
static const char *objection(const r_file *file, r_block block, r_place place)
{
    const double value = mas_r_value(file, block, place);
    const r_place first_area = {.along[R_BY_POPULATION] = place.along[R_BY_POPULATION]};
    switch (block) {
    case R_SEASONS:
        return value == 1.0 ? NULL : "1, as this format has no values by season";
    case R_START_TIME:
        return value == 0.0 ? NULL : "0, as numbers are counted at the start of the year";
    case R_GROWTH_MODEL:
        return value == mas_r_value(file, block, first_area)
                   ? NULL
                   : "the same model in all of a population's areas";
    case R_MATURITY_MODEL:
    case R_FLEET_MODEL:
    case R_SURVEY_MODEL:
        return value == 1.0 ? NULL : "1 (logistic)";
    case R_WEIGHT_MODEL:
        return value == 1.0 ? NULL : "1 (allometric)";
    case R_RECRUITMENT_MODEL:
        return value == 1.0 ? NULL : "1 (Beverton-Holt)";
    case R_SPAWNING_UNITS:
        return value > 0.0 && value == file->blocks[block].values[0]
                   ? NULL
                   : "the same positive unit for every population and area";
    case R_GENDER_FRACTION:
        return genders_sum_to_one(file, place) ? NULL : "fractions that sum to 1 over genders";
    case R_INITIAL_F:
    case R_F:
        return value == 0.0 || mas_r_value(file, R_FLEET_AREA, place) ==
                                   (double)(place.along[R_BY_AREA] + 1)
                   ? NULL
                   : "0 outside the fleet's FleetArea";
    default:
        return NULL;
    }
}

static mas_status check_values(const r_file *file, r_block block)
{
    size_t least = 0;
    size_t most = 0;
    const bool whole = whole_range(file, block, &least, &most);
    char range[MAS_MESSAGE_SIZE];
    snprintf(range, sizeof range, "a whole number from %zu to %zu", least, most);
    for (size_t i = 0; i < file->blocks[block].count; i++) {
        const double value = file->blocks[block].values[i];
        const r_place place = mas_r_place(file, block, i);
        const bool in_range =
            value == floor(value) && value >= (double)least && value <= (double)most;
        const char *expected = whole && !in_range ? range : objection(file, block, place);
        if (expected) {
            char number[MAS_NUMBER_SIZE];
            char where[MAS_MESSAGE_SIZE];
            describe(block, place.along, 1, where);
            return refuse(file, block, "expected %s, found %s%s%s", expected,
                          mas_format_number(value, number), *where ? " for " : "", where);
        }
    }
    return MAS_OK;
}

static void note_size(r_file *file, r_block block)
{
    static const r_block counts[R_DIMENSIONS] = {
        R_BLOCKS, R_POPULATIONS, R_AREAS, R_AREAS, R_GENDERS, R_AGES, R_YEARS, R_FLEETS, R_SURVEYS};
    for (int dimension = 0; dimension < R_DIMENSIONS; dimension++) {
        if (counts[dimension] == block) {
            file->sizes[dimension] = (size_t)file->blocks[block].values[0];
        }
    }
}

/* The two programs compute differently, so a mixture of their blocks cannot be passed over. */
static mas_status check_unneeded(const r_file *file, r_block block)
{
    const r_needed needed = mas_r_layout(block)->needed;
    if (file->blocks[block].line == 0 || needed == R_NEVER) {
        return MAS_OK;
    }
    if (needed == R_IN_2018) {
        return refuse(file, block, "a block of the 2018 format, in a file that has RecAge");
    }
    if (!mas_r_is_2021(file)) {
        return refuse(file, block, "a block of the 2021 format, but RecAge is missing");
    }
    mas_warn(file->messages, "%s: line %zu: %s: not used by this Growth.model", file->source,
             file->blocks[block].line, mas_r_layout(block)->name);
    return MAS_OK;
}

static mas_status check_block(r_file *file, r_block block)
{
    if (!mas_r_is_needed(file, block)) {
        return check_unneeded(file, block);
    }
    mas_status status = check_count(file, block);
    if (status == MAS_OK) {
        status = check_values(file, block);
    }
    if (status == MAS_OK) {
        note_size(file, block);
    }
    return status;
}

mas_status mas_r_check(r_file *file)
{
    mas_status status = MAS_OK;
    for (int block = 0; block < R_BLOCKS && status == MAS_OK; block++) {
        status = check_block(file, (r_block)block);
    }
    return status;
}
