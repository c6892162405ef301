/* Writing a case as the R programs' input: the inverse of r_input.c. Where a block has fewer
 * indices than its parameter, the first value is written, and reading back shows whether that lost
 * any. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "case/r_blocks.h"
#include "case/r_exact.h"
#include "masref/case_io.h"
#include "masref/files.h"
#include "masref/r_input.h"
#include "masref/text.h"

/* The blocks that are one parameter of a population, by its place in the struct. */
#define MEMBER(member) offsetof(mas_population, member)
static const size_t members[R_BLOCKS] = {
    [R_SPAWNING_TIME] = MEMBER(spawning_time), [R_MORTALITY] = MEMBER(natural_mortality),
    [R_MATURITY_A50] = MEMBER(maturity.a50),   [R_MATURITY_SLOPE] = MEMBER(maturity.slope),
    [R_A_MIN] = MEMBER(growth.a_min),          [R_A_MAX] = MEMBER(growth.a_max),
    [R_L_MIN] = MEMBER(growth.l_min),          [R_L_MAX] = MEMBER(growth.l_max),
    [R_L_INF] = MEMBER(growth.l_inf),          [R_K] = MEMBER(growth.k),
    [R_WEIGHT_A] = MEMBER(weight.a),           [R_WEIGHT_B] = MEMBER(weight.b),
    [R_H] = MEMBER(recruitment.steepness),     [R_STEEPNESS] = MEMBER(recruitment.steepness),
    [R_R0] = MEMBER(recruitment.r0),           [R_SIGMA] = MEMBER(recruitment.sigma)};

static const double authors_unit = 1000.0;

/* The authors' unit, unless dividing the tolerance by it would round. */
static double spawning_unit(const mas_case *model)
{
    const double tolerance = model->equilibrium.tolerance;
    return tolerance / authors_unit * authors_unit == tolerance ? authors_unit : 1.0;
}

/* A value that the case lacks is never used: it belongs to the other growth model, say. */
static double value_or(const mas_parameter *parameter, const mas_cell *at, double absent)
{
    return parameter->values == NULL ? absent
                                     : parameter->values[mas_parameter_offset(parameter, at)];
}

/* The format has one time for all of an area's fleets, and one for its surveys. */
static double time_in_area(const mas_gear *gears, size_t count, const mas_cell *at)
{
    for (size_t gear = 0; gear < count; gear++) {
        if (gears[gear].area.index == at->area) {
            return value_or(&gears[gear].time, at, MAS_R_MID_YEAR);
        }
    }
    return MAS_R_MID_YEAR;
}

static double gender_fraction(const mas_case *model, const mas_cell *at)
{
    const double digits = 1e15; /* so that 1 - 0.57 is written 0.43 */
    const double female =
        value_or(&model->populations[at->population].recruitment.female_fraction, at, 0.0);
    if (model->sex_count == 1) {
        return 1.0;
    }
    return at->sex == MAS_FEMALE ? female : round((1.0 - female) * digits) / digits;
}

static double population_value(const mas_case *model, r_block block, const mas_cell *at, size_t to)
{
    const mas_population *population = &model->populations[at->population];
    const bool has_l_inf = population->growth.model == MAS_GROWTH_VON_BERTALANFFY;
    switch (block) {
    case R_START_TIME:
        return 0.0;
    case R_CATCH_TIME:
        return time_in_area(model->fleets, model->fleet_count, at);
    case R_SURVEY_TIME:
        return time_in_area(model->surveys, model->survey_count, at);
    case R_MOVEMENT:
        return mas_r_matrix_entry(&population->movement, at, model->area_count, at->area, to);
    case R_DISTRIBUTION:
        return mas_r_matrix_entry(&population->recruitment.distribution, at, model->area_count,
                                  at->area, to);
    case R_GROWTH_MODEL:
        return has_l_inf ? 2.0 : 1.0;
    case R_C:
        return value_or(has_l_inf ? &population->growth.a0 : &population->growth.c, at, 0.0);
    case R_SPAWNING_UNITS:
        return spawning_unit(model);
    case R_GENDER_FRACTION:
        return gender_fraction(model, at);
    default:
        return members[block] == 0 /* the other .model blocks */
                   ? 1.0
                   : value_or((const mas_parameter *)((const char *)population + members[block]),
                              at, 0.0);
    }
}

static double gear_value(const mas_gear *gear, r_block block, mas_cell at)
{
    const bool works_here = at.area == gear->area.index;
    at.area = gear->area.index;
    switch (block) {
    case R_INITIAL_F:
        return works_here ? value_or(&gear->initial_f, &at, 0.0) : 0.0;
    case R_F:
        return works_here ? value_or(&gear->f, &at, 0.0) : 0.0;
    case R_FLEET_A50:
    case R_SURVEY_A50:
        return value_or(&gear->selectivity.a50, &at, 0.0);
    case R_FLEET_SLOPE:
    case R_SURVEY_SLOPE:
        return value_or(&gear->selectivity.slope, &at, 0.0);
    default:
        return (double)(gear->area.index + 1);
    }
}

static double single_value(const mas_case *model, r_block block)
{
    const mas_plus_group *plus = &model->plus_group;
    const double averaged = plus->given ? plus->last_age - plus->first_age + 1 : 1;
    const double values[R_BLOCKS] = {[R_POPULATIONS] = (double)model->population_count,
                                     [R_AGES] = (double)model->age_count,
                                     [R_FIRST_AGE] = model->ages.first,
                                     [R_OLDEST_AGE] = (double)model->age_count + averaged,
                                     [R_GENDERS] = (double)model->sex_count,
                                     [R_AREAS] = (double)model->area_count,
                                     [R_FLEETS] = (double)model->fleet_count,
                                     [R_SURVEYS] = (double)model->survey_count,
                                     [R_YEARS] = (double)model->year_count,
                                     [R_SEASONS] = (double)model->season_count,
                                     [R_MAX_ITERATIONS] = model->equilibrium.max_iterations,
                                     [R_CRITERION] =
                                         model->equilibrium.tolerance / spawning_unit(model),
                                     [R_NUMBERS_UNITS] = authors_unit,
                                     [R_BIOMASS_UNITS] = authors_unit,
                                     [R_MAX_F] = 1.0,
                                     [R_F_STEP] = 0.25};
    return values[block];
}

static double block_value(const mas_case *model, r_block block, r_place place)
{
    const r_dimension *dimensions = mas_r_layout(block)->dimensions;
    const mas_cell at = {.population = place.along[R_BY_POPULATION],
                         .area = place.along[R_BY_AREA],
                         .sex = place.along[R_BY_GENDER],
                         .age = place.along[R_BY_AGE],
                         .year = place.along[R_BY_YEAR]};
    for (const r_dimension *dimension = dimensions; *dimension; dimension++) {
        if (*dimension == R_BY_FLEET || *dimension == R_BY_SURVEY) {
            const mas_gear *gears = *dimension == R_BY_FLEET ? model->fleets : model->surveys;
            return gear_value(&gears[place.along[*dimension]], block, at);
        }
    }
    return *dimensions ? population_value(model, block, &at, place.along[R_BY_DESTINATION])
                       : single_value(model, block);
}

/* The programs find a block by counting lines, so each must take as many as they skip (the listing
 * in CS1): as a rule, one for each position of its last index. */
static size_t line_count(const r_file *file, r_block block)
{
    const r_dimension *last = mas_r_layout(block)->dimensions;
    if (last[0] == R_NO_DIMENSION || last[1] == R_NO_DIMENSION) {
        return 1;
    }
    while (last[1] != R_NO_DIMENSION) {
        last++;
    }
    if (block >= R_START_TIME && block <= R_SURVEY_TIME) {
        return file->sizes[R_BY_POPULATION];
    }
    return file->sizes[*last] * (*last == R_BY_DESTINATION ? file->sizes[R_BY_POPULATION] : 1);
}

static bool is_written(const r_file *file, r_block block)
{
    if (block == R_MAX_F || block == R_F_STEP) {
        return mas_r_is_2021(file);
    }
    return mas_r_layout(block)->needed == R_NEVER || mas_r_is_needed(file, block);
}

/* The values are kept in `file`, where they decide which later blocks are needed. */
static mas_status print_block(const mas_case *model, r_file *file, r_block block, FILE *stream)
{
    const size_t count = mas_r_count(file, block);
    if (count > MAS_MOST_VALUES) {
        return mas_fail(file->messages, MAS_BAD_INPUT, "%s: more than the limit of %d values",
                        mas_r_layout(block)->name, MAS_MOST_VALUES);
    }
    double *values = mas_pool_doubles(&file->pool, count + 1);
    if (values == NULL) {
        return mas_out_of_memory(file->messages);
    }
    file->blocks[block].values = values;
    file->blocks[block].count = count;
    bool whole = fprintf(stream, "# %s\n", mas_r_layout(block)->name) > 0;
    const size_t lines = line_count(file, block);
    for (size_t line = 0, i = 0; line < lines; line++) {
        for (const char *gap = ""; i < (line + 1) * count / lines; i++, gap = " ") {
            char number[MAS_NUMBER_SIZE];
            values[i] = block_value(model, block, mas_r_place(file, block, i));
            whole = whole && fprintf(stream, "%s%s", gap, mas_format_number(values[i], number)) > 0;
        }
        whole = whole && fputc('\n', stream) != EOF;
    }
    return whole ? MAS_OK : mas_out_of_memory(file->messages);
}

static mas_status print_blocks(const mas_case *model, char **text, mas_messages *messages)
{
    r_file file = {.messages = messages,
                   .blocks[R_FIRST_AGE].line = model->conventions == MAS_CONVENTIONS_R2021,
                   .sizes = {[R_BY_POPULATION] = model->population_count,
                             [R_BY_AREA] = model->area_count,
                             [R_BY_DESTINATION] = model->area_count,
                             [R_BY_GENDER] = model->sex_count,
                             [R_BY_AGE] = model->age_count,
                             [R_BY_YEAR] = model->year_count,
                             [R_BY_FLEET] = model->fleet_count,
                             [R_BY_SURVEY] = model->survey_count}};
    size_t size = 0;
    FILE *stream = open_memstream(text, &size);
    if (stream == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_status status = MAS_OK;
    for (r_block block = 0; block < R_BLOCKS && status == MAS_OK; block++) {
        status = is_written(&file, block) ? print_block(model, &file, block, stream) : MAS_OK;
    }
    mas_pool_free(&file.pool);
    return fclose(stream) == 0 && *text != NULL ? status : mas_out_of_memory(messages);
}

/* The caller frees both, whatever the status. */
static mas_status there_and_back(const mas_case *model, char **text, mas_case **back,
                                 mas_messages *messages)
{
    *text = NULL;
    *back = NULL;
    mas_status status = mas_r_check_forms(model, messages);
    status = status == MAS_OK ? print_blocks(model, text, messages) : status;
    status = status == MAS_OK ? mas_case_parse(*text, "input.txt", back, messages) : status;
    status = status == MAS_OK ? mas_r_check_same(model, *back, messages) : status;
    return status != MAS_BAD_INPUT
               ? status
               : mas_fail_within(messages, status, "%s: the R programs' format cannot hold it",
                                 model->source);
}

mas_status mas_r_input_text(const mas_case *model, char **text, mas_messages *messages)
{
    mas_case *back = NULL;
    const mas_status status = there_and_back(model, text, &back, messages);
    if (status == MAS_OK) {
        mas_r_warn_left_out(model, back, messages);
    } else {
        free(*text);
        *text = NULL;
    }
    mas_case_free(back);
    return status;
}

mas_status mas_r_input_case(const mas_case *model, mas_case **numbered, mas_messages *messages)
{
    char *text = NULL;
    const mas_status status = there_and_back(model, &text, numbered, messages);
    if (status != MAS_OK) {
        mas_case_free(*numbered);
        *numbered = NULL;
    }
    free(text);
    return status;
}

mas_status mas_r_input_write(const mas_case *model, const char *path, mas_messages *messages)
{
    char *text = NULL;
    mas_output output;
    mas_status status = mas_r_input_text(model, &text, messages);
    status = status == MAS_OK ? mas_output_open(&output, path, messages) : status;
    if (status == MAS_OK) {
        fputs(text, output.stream);
        status = mas_output_finish(&output, messages);
    }
    free(text);
    return status;
}
