#include "judge/bridge_side.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "audit/auditor.h"
#include "masref/text.h"
#include "verdict/names.h"

static const char females[] = "mature females";
static const char both_sexes[] = "mature fish of both sexes";

double mas_unit_factor(const char *from, const char *to)
{
    static const struct {
        const char *name;
        bool is_mass;
        double size;
    } units[] = {{"g", true, 1e-3},
                 {"kg", true, 1.0},
                 {"t", true, 1e3},
                 {"mt", true, 1e3},
                 {"tonnes", true, 1e3},
                 {"metric tons", true, 1e3},
                 {"kt", true, 1e6},
                 {"1000 t", true, 1e6},
                 {"lb", true, 0.45359237},
                 {"klb", true, 453.59237},
                 {"1000 lb", true, 453.59237},
                 {"fish", false, 1.0},
                 {"thousands", false, 1e3},
                 {"1000 fish", false, 1e3},
                 {"1000s", false, 1e3},
                 {"millions", false, 1e6}};
    const size_t count = sizeof units / sizeof *units;
    for (size_t one = 0; one < count; one++) {
        for (size_t other = 0; other < count && mas_same_word(from, units[one].name); other++) {
            if (mas_same_word(to, units[other].name) &&
                units[one].is_mass == units[other].is_mass) {
                return units[one].size / units[other].size;
            }
        }
    }
    return mas_same_word(from, to) ? 1.0 : NAN;
}

static bool is(const mas_table *table, const mas_row *row, const char *quantity)
{
    return strcmp(mas_table_text(table, row->quantity), quantity) == 0;
}

/* The words of a summary's row like f_measure; NULL if it has none. */
static const char *stated(const mas_table *summary, const char *quantity)
{
    for (const mas_row *row = summary->rows; row < summary->rows + summary->count; row++) {
        if (is(summary, row, quantity)) {
            return mas_table_text(summary, row->index[MAS_ITEM]);
        }
    }
    return NULL;
}

static bool has_row(const mas_table *table, const char *quantity, mas_axis axis, const char *label)
{
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (row->index[MAS_ITEM] == MAS_BLANK && is(table, row, quantity) &&
            strcmp(mas_table_text(table, row->index[axis]), label) == 0) {
            return true;
        }
    }
    return false;
}

static void find_years(mas_bridge_side *side)
{
    const mas_table *table = side->table;
    side->first_year = INT_MAX;
    side->last_year = INT_MIN;
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        int year = 0;
        for (mas_bridge_part part = 0; part < MAS_BRIDGE_POINTS; part++) {
            if (row->index[MAS_ITEM] == MAS_BLANK && is(table, row, mas_bridge_part_names[part]) &&
                mas_whole_number(mas_table_text(table, row->index[MAS_YEAR]), &year)) {
                side->first_year = year < side->first_year ? year : side->first_year;
                side->last_year = year > side->last_year ? year : side->last_year;
            }
        }
    }
}

static void describe_program(mas_bridge_side *side, const mas_case *model)
{
    const mas_table *summary = side->table;
    side->f_measure = stated(summary, "f_measure");
    side->point_measure = stated(summary, "f_point_measure");
    side->point_measure = side->point_measure != NULL ? side->point_measure : side->f_measure;
    side->spawning_measure = stated(summary, "spawning_measure");
    double age = mas_table_value(summary, "recruit_age", (mas_key){0});
    side->recruit_age = isnan(age) ? side->recruit_age : age;
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        const char *name = model->fleets[fleet].name;
        side->has_whole_catch =
            side->has_whole_catch && (has_row(summary, "catch_biomass", MAS_FLEET, name) ||
                                      !has_row(summary, "catch_numbers", MAS_FLEET, name));
    }
}

/* Where it has the spawners by sex, it takes those that the program opposite counts. */
static void describe_table(mas_bridge_side *side, const mas_reading *other)
{
    const mas_table *table = side->table;
    const char *theirs = stated(&other->summary, "spawning_measure");
    if (theirs != NULL && strcmp(theirs, both_sexes) == 0 &&
        has_row(table, "spawning_biomass", MAS_SEX, "male")) {
        side->spawning_measure = both_sexes;
    } else if (has_row(table, "spawning_biomass", MAS_SEX, "female")) {
        side->spawning_measure = females;
        side->spawners_sex = "female";
    }
    const mas_row *first = NULL;
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (row->index[MAS_ITEM] != MAS_BLANK || !is(table, row, "fishing_mortality")) {
            continue;
        }
        first = first != NULL ? first : row;
        if (row->index[MAS_AREA] != first->index[MAS_AREA] ||
            row->index[MAS_POPULATION] != first->index[MAS_POPULATION]) {
            side->f_measure = "summed over fleets, areas and populations";
            return;
        }
        side->f_measure =
            row->index[MAS_FLEET] != MAS_BLANK ? "summed over fleets" : side->f_measure;
    }
}

/* A run has F at age, and so can give F as the program opposite measures it. */
static void take_their_f(mas_bridge_side *side, const mas_case *model, const mas_reading *other)
{
    const char *theirs = stated(&other->summary, "f_measure");
    if (theirs == NULL || model->population_count * model->area_count * model->season_count > 1) {
        return;
    }
    side->is_f_apical = strcmp(theirs, "apical") == 0;
    side->f_ages = (mas_span){side->is_f_apical, model->ages.first, model->ages.plus};
    for (int first = model->ages.first; first <= model->ages.plus; first++) {
        for (int last = first; last <= model->ages.plus && !side->f_ages.given; last++) {
            char words[MAS_MESSAGE_SIZE];
            snprintf(words, sizeof words, "mean over ages %d to %d", first, last);
            side->f_ages = (mas_span){strcmp(words, theirs) == 0, first, last};
        }
    }
    side->f_measure = side->f_ages.given ? theirs : side->f_measure;
}

mas_status mas_bridge_side_open(mas_bridge_side *side, const char *name, const mas_reading *reading,
                                const mas_reading *other, mas_messages *messages)
{
    const mas_case *model = reading->model;
    bool is_summary = reading->program.name != NULL;
    *side = (mas_bridge_side){name, is_summary ? &reading->summary : &reading->table, is_summary,
                              .recruit_age = NAN, .has_whole_catch = true};
    if (model != NULL) {
        side->recruit_age = model->ages.first;
        side->units = model->units;
        if (side->units.spawning_biomass == NULL) {
            side->units.spawning_biomass = side->units.biomass;
        }
    } else {
        mas_status status =
            mas_settle_names(&side->table, name, (mas_known_names){0}, &side->renamed, messages);
        if (status != MAS_OK) {
            return status;
        }
    }
    if (is_summary && model != NULL) {
        describe_program(side, model);
    } else {
        describe_table(side, other);
    }
    find_years(side);
    double *rounding = mas_pool_doubles(&side->pool, side->table->count);
    bool is_run = model != NULL && !is_summary;
    if (is_run) {
        take_their_f(side, model, other);
    }
    if (rounding != NULL && (is_run || mas_find_rounding(side->table, rounding))) {
        side->grain = mas_grain_create(side->table, (mas_grain_options){.rounding = rounding});
    }
    return side->grain == NULL ? mas_out_of_memory(messages) : MAS_OK;
}

void mas_bridge_side_free(mas_bridge_side *side)
{
    mas_grain_free(side->grain);
    mas_table_free(&side->renamed);
    mas_table_free(&side->scratch);
    mas_pool_free(&side->pool);
}

static mas_grain_key key_of(mas_bridge_side *side, const char *quantity, mas_key key)
{
    side->scratch.count = 0;
    mas_table_add(&side->scratch, quantity, key, 0.0);
    return side->scratch.failed
               ? (mas_grain_key){0}
               : mas_grain_key_of_row(side->grain, &side->scratch, side->scratch.rows);
}

/* A table's F is not summed by itself. Of its rows, the coarsest are taken. */
static mas_found summed_f(mas_bridge_side *side, mas_grain_key key)
{
    const unsigned axes = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_FLEET | MAS_BY_SEASON;
    mas_found found = mas_grain_find(side->grain, key);
    for (unsigned further = 1; further <= axes && found.match != MAS_EXACT; further++) {
        mas_parts parts =
            (further & ~axes) == 0 ? mas_grain_parts(side->grain, key, further) : (mas_parts){0};
        if (parts.count > 0) {
            return (mas_found){MAS_TOTAL, parts.value, .rounding = parts.rounding};
        }
    }
    return found;
}

/* F at age is Z - M. There is none where the sexes differ in it. */
static mas_found f_over_ages(mas_bridge_side *side, mas_key key)
{
    mas_found f = {.match = MAS_TOTAL};
    const mas_span *ages = &side->f_ages;
    for (int age = ages->first; age <= ages->last; age++) {
        char label[MAS_LABEL_SIZE];
        snprintf(label, sizeof label, "%d", age);
        key.age = label;
        mas_found z = mas_grain_find(side->grain, key_of(side, "total_mortality", key));
        mas_found m = mas_grain_find(side->grain, key_of(side, "natural_mortality", key));
        if (z.match < MAS_EXACT || m.match < MAS_EXACT) {
            return (mas_found){.match = MAS_ABSENT};
        }
        f.value = side->is_f_apical
                      ? fmax(f.value, z.value - m.value)
                      : f.value + (z.value - m.value) / (ages->last - ages->first + 1);
    }
    return f;
}

mas_found mas_bridge_total(mas_bridge_side *side, const char *quantity, mas_key key)
{
    if (strcmp(quantity, "catch_biomass") == 0 && !side->has_whole_catch) {
        return (mas_found){.match = MAS_ABSENT};
    }
    if (strcmp(quantity, "fishing_mortality") == 0) {
        return side->f_ages.given ? f_over_ages(side, key)
                                  : summed_f(side, key_of(side, quantity, key));
    }
    /* A stock is counted at the start of the year, and its spawners may be of one sex. */
    mas_key narrower = key;
    if (strcmp(quantity, "biomass") == 0 || strcmp(quantity, "numbers") == 0) {
        narrower.season = "1";
    } else if (strstr(quantity, "spawning_") != NULL) {
        narrower.sex = side->spawners_sex;
    }
    mas_found found = mas_grain_find(side->grain, key_of(side, quantity, narrower));
    return found.match >= MAS_EXACT ? found
                                    : mas_grain_find(side->grain, key_of(side, quantity, key));
}
