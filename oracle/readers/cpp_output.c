/* The output of C++ MAS and r4MAS, in each of its three layouts. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "readers/cpp.h"

typedef struct {
    mas_cpp_file *file;
    size_t years, ages;
    int first_age;
    mas_purpose purpose;
} output;

typedef enum {
    BY_YEAR = 1,
    BY_AGE = 2,
    BY_BOTH = 3,
    BY_EITHER = 4 /* by year, and by age too if it has that many values */
} layout;

static const struct {
    const char *key, *quantity;
    layout by;
} arrays[] = {{"numbers_at_age", "numbers", BY_BOTH},
              {"N", "numbers", BY_BOTH},
              {"abundance", "numbers", BY_YEAR},
              {"biomass", "biomass", BY_YEAR},
              {"recruits", "recruits", BY_YEAR},
              {"spawning_stock_biomass", "spawning_biomass", BY_YEAR},
              {"fishing_mortality", "fishing_mortality", BY_YEAR},
              {"catch_at_age", "catch_numbers", BY_BOTH},
              {"catch_numbers_at_age", "catch_numbers", BY_BOTH},
              {"C", "catch_numbers", BY_BOTH},
              {"catch_abundance", "catch_numbers", BY_YEAR},
              {"catch_biomass_at_age", "catch_biomass", BY_BOTH},
              {"CB", "catch_biomass", BY_BOTH},
              {"catch_biomass", "catch_biomass", BY_EITHER},
              {"catch_proportion_at_age", "catch_proportion", BY_BOTH},
              {"survey_numbers_at_age", "survey_numbers", BY_BOTH},
              {"SN", "survey_numbers", BY_BOTH},
              {"survey_biomass_at_age", "survey_biomass", BY_BOTH},
              {"SNB", "survey_biomass", BY_BOTH},
              {"survey_biomass", "survey_biomass", BY_EITHER},
              {"survey_proportion_at_age", "survey_proportion", BY_BOTH},
              {"fleet_biomass", "catch_biomass", BY_YEAR},
              {"fleet_proportion_at_age", "catch_proportion", BY_BOTH},
              {"length_at_season_start", "length", BY_BOTH},
              {"length_at_spawning", "spawning_length", BY_BOTH},
              {"length_at_catch", "catch_length", BY_BOTH},
              {"length_at_survey", "survey_length", BY_BOTH},
              {"initial_numbers_equilibrium", "unfished_numbers", BY_AGE},
              {"unfished_spawning_biomass_equilibrium", "unfished_spawning_biomass", 0},
              {"SB0", "unfished_spawning_biomass", 0},
              {"initial_f", "initial_fishing_mortality", 0}};

static bool is(const char *text, const char *other)
{
    return strcmp(text, other) == 0;
}

static void add_array(output *in, const cJSON *member, const char *quantity, layout by,
                      mas_numbered at, mas_observations *observed)
{
    mas_reading *reading = in->file->reading;
    mas_cpp_array array = mas_cpp_flatten(in->file, member);
    size_t ages = by & BY_AGE || (by == BY_EITHER && array.count > in->years) ? in->ages : 0;
    size_t years = by & BY_YEAR || by == BY_EITHER ? in->years : 0;
    size_t columns = ages > 0 ? ages : 1;
    size_t not_numbers = 0;
    if (array.count != (years > 0 ? years : 1) * columns) {
        mas_cpp_refuse(in->file, NULL, member->string,
                       "as many values as nyears and nages ask for");
        return;
    }
    for (size_t i = 0; i < array.count; i++) {
        not_numbers += isnan(array.values[i]) != 0;
    }
    if (not_numbers == array.count && strstr(quantity, "length") != NULL) {
        mas_leave_out(reading, "lengths, which are all NaN");
        return;
    }
    for (size_t i = 0; i < array.count; i++) {
        at.year = years > 0 ? (int)(i / columns) + 1 : 0;
        at.age = ages > 0 ? (int)(i % columns) + 1 : 0;
        mas_table *table = observed != NULL ? &observed->table : &reading->table;
        mas_row row = mas_numbered_row(reading->model, table, quantity, at, in->first_age);
        row.value = observed != NULL && array.values[i] == -999.0 ? NAN : array.values[i];
        if (observed != NULL) {
            mas_observations_add(observed, &row, (mas_observation_error){NAN, NAN, NAN});
        } else {
            mas_table_append(table, &row);
        }
    }
}

/* Lengths at the catch and the survey hold for each of the area's gears, which only the case
 * names. */
static void add_for_gears(output *in, const cJSON *member, const char *quantity, mas_numbered at)
{
    mas_reading *reading = in->file->reading;
    const mas_case *model = reading->model;
    if (model == NULL) {
        mas_leave_out(reading, "%s, for want of a case that names the gears", member->string);
        return;
    }
    mas_row place = mas_numbered_row(model, &reading->table, quantity, at, 0);
    for (size_t position = 0; position < mas_gear_count(model); position++) {
        const mas_gear *gear = mas_case_gear(model, position);
        size_t start = reading->table.count;
        if ((position < model->fleet_count) == (*quantity == 'c') &&
            (!gear->area.given || is(model->areas[gear->area.index],
                                     mas_table_text(&reading->table, place.index[MAS_AREA])))) {
            add_array(in, member, quantity, BY_BOTH, at, NULL);
        }
        for (size_t i = start; i < reading->table.count; i++) {
            reading->table.rows[i].index[MAS_FLEET] = mas_table_label(&reading->table, gear->name);
        }
    }
}

/* `females` is what the block's F, which has no sex here, should equal. */
static void read_member(output *in, const cJSON *block, const cJSON *member, const cJSON *females,
                        mas_numbered at, mas_observations *observed)
{
    size_t i = 0;
    while (i < sizeof arrays / sizeof *arrays && !is(arrays[i].key, member->string)) {
        i++;
    }
    if (i == sizeof arrays / sizeof *arrays) {
        mas_leave_out(in->file->reading,
                      is(member->string, "initial_numbers")
                          ? "%s, which repeats the first year's numbers"
                          : "%s",
                      member->string);
        return;
    }
    const char *quantity = arrays[i].quantity;
    if (mas_cpp_member(member, "variance") != NULL) {
        mas_leave_out(in->file->reading, "the variance of %s", member->string);
    }
    if (member != mas_cpp_member(block, member->string) && strstr(quantity, "length") != NULL) {
        if (!is(quantity, "length") && !is(quantity, "spawning_length")) {
            mas_leave_out(in->file->reading, "a second %s", member->string);
            return;
        }
        quantity = is(quantity, "length") ? "weight" : "spawning_weight";
    }
    if (strstr(quantity, "fishing_mortality") != NULL && block != females) {
        if (!cJSON_Compare(member, mas_cpp_member(females, member->string), true)) {
            mas_leave_out(in->file->reading, "%s of %s, which differs from the females'",
                          member->string, block->string);
        }
    } else if (is(quantity, "catch_length") || is(quantity, "survey_length")) {
        add_for_gears(in, member, quantity, at);
    } else {
        at.sex = strstr(quantity, "fishing_mortality") != NULL ? 0 : at.sex;
        add_array(in, member, quantity, arrays[i].by, at, observed);
    }
}

/* A population, area, fleet or survey. */
static void read_sexes(output *in, const cJSON *owner, mas_numbered at)
{
    static const char *const keys[] = {"undifferentiated", "females", "males"};
    mas_cpp_list_others(in->file, owner,
                        " id description undifferentiated females males MSY area areas observed ",
                        "the output's");
    for (at.sex = 0; at.sex < 3; at.sex++) {
        const cJSON *block = mas_cpp_member(owner, keys[at.sex]);
        for (const cJSON *member = cJSON_IsObject(block) ? block->child : NULL; member != NULL;
             member = member->next) {
            if (!is(member->string, "MSY")) {
                read_member(in, block, member, mas_cpp_member(owner, "females"), at, NULL);
            }
        }
    }
}

static void add_point(output *in, const cJSON *block, const char *key, const char *quantity,
                      const char *item, double factor, mas_numbered at)
{
    mas_reading *reading = in->file->reading;
    if (mas_cpp_member(block, key) != NULL) {
        mas_row row = mas_numbered_row(reading->model, &reading->table, quantity, at, 0);
        row.index[MAS_ITEM] = mas_table_label(&reading->table, item);
        row.value = factor * mas_cpp_number(block, key, NAN);
        mas_table_append(&reading->table, &row);
    }
}

/* Spawners are the females'. They are per female recruit there, and here per recruit of either
 * sex. */
static void read_points(output *in, const cJSON *population, mas_numbered at)
{
    static const char *const percentages[] = {"30", "35", "40"};
    const cJSON *all = mas_cpp_member(population, "MSY");
    const cJSON *females = mas_cpp_member(mas_cpp_member(population, "females"), "MSY");
    const cJSON *area = mas_cpp_next(population, "area", NULL);
    double recruits[2];
    for (int sex = 0; sex < 2; sex++) {
        mas_cpp_array numbers = mas_cpp_flatten(
            in->file, mas_cpp_member(mas_cpp_member(area, sex == 0 ? "females" : "males"),
                                     "initial_numbers_equilibrium"));
        recruits[sex] = numbers.count > 0 ? numbers.values[0] : NAN;
    }
    add_point(in, all, "F_msy", "f_msy", "", 1.0, at);
    add_point(in, all, "msy", "msy", "", 1.0, at);
    add_point(in, all, "R_msy", "recruits_msy", "", 1.0, at);
    add_point(in, females, "SSB_msy", "spawning_biomass_msy", "", 1.0, at);
    add_point(in, females, "spr_msy", "sbpr_msy", "", recruits[0] / (recruits[0] + recruits[1]),
              at);
    for (size_t i = 0; i < sizeof percentages / sizeof *percentages; i++) {
        char key[MAS_LABEL_SIZE];
        snprintf(key, sizeof key, "F%s", percentages[i]);
        add_point(in, all, key, "f_spr", percentages[i], 1.0, at);
        snprintf(key, sizeof key, "SSB_F%s_msy", percentages[i]);
        add_point(in, females, key, "spawning_biomass_spr", percentages[i], 1.0, at);
    }
    if (all != NULL) {
        mas_leave_out(
            in->file->reading,
            "MSY by area and for males, and its members spr_F0, SR_*, B_*, E_*, spr_F* and R_F*");
    }
}

/* The case's own name for the component of a quantity and gear, or else the usual one. */
static void name_component(output *in, const char *quantity, mas_numbered at, char *name,
                           size_t size)
{
    mas_reading *reading = in->file->reading;
    const mas_case *model = reading->model;
    mas_row row = mas_numbered_row(model, &reading->table, "objective", at, 0);
    const char *gear = mas_table_text(&reading->table, row.index[MAS_FLEET]);
    snprintf(name, size, "%s.%s", quantity, gear);
    for (size_t i = 0; model != NULL && i < model->observations.component_count; i++) {
        const mas_component *component = &model->observations.components[i];
        if (is(component->quantity, quantity) && component->fleet != NULL &&
            is(component->fleet, gear) && strspn(component->name, "0123456789") == 0) {
            snprintf(name, size, "%s", component->name);
        }
    }
}

/* Names are like catch_biomass_undifferentiated_fleet_1_likelihood_component. */
static void read_likelihood(output *in, const cJSON *component)
{
    static const char *const kinds[][2] = {
        {"catch_biomass_undifferentiated_fleet_", "catch_biomass"},
        {"catch_proportion_undifferentiated_fleet_", "catch_proportion"},
        {"survey_index_undifferentiated_survey_", "survey_biomass"},
        {"survey_proportion_undifferentiated_survey_", "survey_proportion"}};
    const mas_case *model = in->file->reading->model;
    const char *name = mas_cpp_text(component, "name");
    char item[MAS_MESSAGE_SIZE];
    snprintf(item, sizeof item, "%s", name);
    if (is(name, "recruitment_likelihood") && model != NULL && model->population_count == 1) {
        snprintf(item, sizeof item, "recruitment_deviations.%s", model->populations->name);
    }
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++) {
        if (strncmp(name, kinds[i][0], strlen(kinds[i][0])) == 0) {
            int id = (int)fmin(1e6, fabs(strtod(name + strlen(kinds[i][0]), NULL)));
            name_component(in, kinds[i][1],
                           i < 2 ? (mas_numbered){.fleet = id} : (mas_numbered){.survey = id}, item,
                           sizeof item);
        }
    }
    mas_cpp_note_likelihood(in->file->reading, item, mas_cpp_text(component, "function"));
    if (model == NULL || in->purpose != MAS_TO_RUN || !mas_cpp_is_padded(in->file->reading, item)) {
        add_point(in, component, "value", "objective", item, 1.0, (mas_numbered){0});
    }
}

/* Under the program's own names. One that is repeated gets its position. */
static void read_estimates(output *in)
{
    const cJSON *block = mas_cpp_member(in->file->document, "estimated_parameters");
    mas_cpp_array errors = mas_cpp_flatten(in->file, mas_cpp_member(block, "standard_deviation"));
    mas_table *table = &in->file->reading->table;
    size_t position = 0;
    for (const cJSON *one = NULL; (one = mas_cpp_next(block, "parameter", one)) != NULL;
         position++) {
        const char *name = mas_cpp_text(one, "name");
        char item[MAS_MESSAGE_SIZE];
        mas_label known = MAS_BLANK;
        snprintf(item, sizeof item, mas_table_find_label(table, name, &known) ? "%s %zu" : "%s",
                 name, position + 1);
        mas_table_add(table, "parameter", (mas_key){.item = item},
                      mas_cpp_number(one, "value", NAN));
        if (position < errors.count) {
            mas_table_add(table, "parameter_se", (mas_key){.item = item}, errors.values[position]);
        }
    }
}

static int id_of(output *in, const cJSON *block, const char *kind)
{
    if (mas_cpp_id(block, "id") == 0) {
        mas_cpp_refuse(in->file, NULL, kind, "an id, counted from 1");
    }
    return mas_cpp_id(block, "id");
}

static void read_gears(output *in, const cJSON *dynamics, const char *kind, bool observed)
{
    for (const cJSON *gear = NULL; (gear = mas_cpp_next(dynamics, kind, gear)) != NULL;) {
        mas_numbered at = {0};
        *(*kind == 'f' ? &at.fleet : &at.survey) = id_of(in, gear, kind);
        read_sexes(in, gear, at);
        const cJSON *data = mas_cpp_member(gear, "observed");
        for (const cJSON *member = cJSON_IsObject(data) ? data->child : NULL; member != NULL;
             member = member->next) {
            at.sex = mas_cpp_sex(member);
            if (observed) {
                read_member(in, data, member, NULL, at, &in->file->reading->observations);
            } else {
                mas_leave_out(in->file->reading, "the output's copy of the observed values");
            }
        }
    }
}

/* The oldest layout has its dimensions at the top, and no list of ages. */
static output open_output(mas_cpp_file *file, const cJSON *dynamics)
{
    const mas_case *model = file->reading->model;
    const cJSON *sized = mas_cpp_member(dynamics, "nyears") != NULL ? dynamics : file->document;
    mas_cpp_array ages = mas_cpp_flatten(file, mas_cpp_member(dynamics, "ages"));
    output in = {file, (size_t)mas_cpp_id(sized, "nyears"), (size_t)mas_cpp_id(sized, "nages"),
                 .first_age = model != NULL ? model->ages.first : 0};
    if (ages.count > 0 && ages.values[0] >= 0.0 && ages.values[0] < 1e5) {
        in.first_age = (int)ages.values[0];
    }
    if (in.years == 0 || in.ages == 0) {
        mas_cpp_refuse(file, NULL, in.years == 0 ? "nyears" : "nages", "a count");
    }
    if (mas_cpp_id(sized, "nseasons") != 1) {
        mas_cpp_refuse(file, NULL, "nseasons", "1, the only number with which the program runs");
    }
    return in;
}

void mas_cpp_read_output(mas_cpp_file *file, bool observed, mas_purpose purpose)
{
    const cJSON *dynamics = mas_cpp_member(file->document, "population_dynamics");
    const cJSON *metrics = mas_cpp_member(file->document, "metrics");
    output in = open_output(file, dynamics);
    in.purpose = purpose;
    if (file->status != MAS_OK) {
        return;
    }
    for (const cJSON *fish = NULL; (fish = mas_cpp_next(dynamics, "population", fish)) != NULL;) {
        mas_numbered at = {.population = id_of(&in, fish, "population")};
        read_sexes(&in, fish, at);
        read_points(&in, fish, at);
        for (const cJSON *area = NULL; (area = mas_cpp_next(fish, "area", area)) != NULL;) {
            at.area = id_of(&in, area, "area");
            read_sexes(&in, area, at);
        }
    }
    for (const cJSON *area = NULL; (area = mas_cpp_next(dynamics, "area", area)) != NULL;) {
        read_sexes(&in, area, (mas_numbered){.area = id_of(&in, area, "area")});
    }
    read_gears(&in, dynamics, "fleet", observed);
    read_gears(&in, dynamics, "survey", observed);
    for (const cJSON *part = NULL;
         (part = mas_cpp_next(metrics, "likelihood_component", part)) != NULL;) {
        read_likelihood(&in, part);
    }
    read_estimates(&in);
    mas_cpp_list_others(file, file->document,
                        " nyears nseasons nages metrics estimated_parameters population_dynamics ",
                        "the output's");
    mas_cpp_list_others(file, dynamics,
                        " nyears nseasons nareas nages nfleets nsurveys ages population "
                        "populations area areas fleet fleets survey surveys ",
                        "the output's");
    mas_leave_out(file->reading, "fit statistics, residuals, gradients and covariances");
}
