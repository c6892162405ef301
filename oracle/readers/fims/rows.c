/* The result table of a FIMS file, and the account of its numbers. Within a year, a row comes after
 * those that it follows from. */
#include <stdio.h>
#include <string.h>

#include "readers/fims/fims.h"

enum {
    MOST_RULES = 40,
    BY_YEAR = MAS_BY_YEAR,
    BY_AGE = MAS_BY_YEAR | MAS_BY_AGE
};

typedef struct {
    fims_file *file;
    mas_reading *reading;
    mas_program_rows rows;
    mas_row_rule *rules;
    fims_origin of; /* the owners of what is being written */
} writer;

static void list_rule(writer *out, const fims_rule *rule, unsigned axes)
{
    mas_row_rule *slot = out->rules;
    while (slot->about.name != NULL && strcmp(slot->about.name, rule->quantity) != 0) {
        slot++;
    }
    axes |= slot->about.axes;
    *slot = (mas_row_rule){{rule->quantity, axes, .unit = "", .meaning = rule->formula},
                           rule->check,
                           rule->formula,
                           fims_wanted};
}

/* Whether FIMS is bound to take 0/0 or log 0 there. It makes lengths from the expected sample of
 * ages, which is 0 in a year without any. */
static bool has_no_value(const fims_file *file, const fims_origin *of)
{
    bool of_lengths = of->fleet != NULL && of->composition == &of->fleet->lengths;
    if (fims_has_failed(file) || (of_lengths && fims_lacks_ages(of->fleet, of->year))) {
        return true;
    }
    if (of->fleet == NULL ||
        (of->composition == NULL && of->density == NULL && of->series != &of->side->log_expected)) {
        return false;
    }
    return is_zero(of->side->kind == FIMS_INDEX
                       ? fims_catchability(of->fleet, of->year)
                       : fims_fishing_mortality(file, of->fleet, of->year));
}

static const char *item_of(const fims_origin *of, unsigned axes, size_t bins,
                           char item[MAS_PLACE_SIZE])
{
    const char *name = of->density != NULL ? of->density->name : "";
    if (bins > 1 && !(axes & MAS_BY_AGE)) {
        snprintf(item, MAS_PLACE_SIZE, "%s%slength bin %zu", name, *name != '\0' ? ", " : "",
                 of->bin + 1);
    } else if (of->series->count > 1 && !(axes & MAS_BY_YEAR)) {
        snprintf(item, MAS_PLACE_SIZE, "%s, value %zu", name, of->position + 1);
    } else {
        return *name != '\0' ? name : NULL;
    }
    return item;
}

/* A missing observation is no row. A result that is not a number is one, and fails, unless the fit
 * failed or it has no value. */
static void write_series(writer *out, fims_series *series, const fims_rule *rule, unsigned axes,
                         size_t bins)
{
    const fims_file *file = out->file;
    const mas_table *table = &out->reading->table;
    fims_origin of = out->of;
    of.series = series;
    of.rule = rule;
    axes |= of.side != NULL ? MAS_BY_FLEET : 0;
    size_t first_year = of.density != NULL && of.density->fleet == NULL;
    out->rows.digits = series->digits;
    out->rows.decimals = series->decimals;
    if (rule->equation != NULL && series->count > 0) {
        list_rule(out, rule, axes);
    }
    for (of.position = 0; of.position < series->count && !table->failed; of.position++) {
        char item[MAS_PLACE_SIZE];
        fims_number *number = &series->at[of.position];
        double value = fims_value(series, of.position);
        of.year = of.position / bins;
        of.bin = of.position % bins;
        if (rule == &fims_observed_rule && isnan(value) &&
            isnan(fims_value(of.density->observed_from, of.position))) {
            continue;
        }
        if (!isfinite(value) && has_no_value(file, &of)) {
            number->undefined = true;
            mas_leave_out(out->reading, "%s: %s, where FIMS could not compute it", series->section,
                          series->name);
            continue;
        }
        mas_cell at = {.fleet = of.side != NULL ? of.side->gear : 0,
                       .age = axes & MAS_BY_AGE ? of.bin : 0,
                       .year = axes & MAS_BY_YEAR ? of.year + first_year : 0};
        file->origins[table->count] = of;
        mas_program_row(&out->rows, rule->quantity, axes, at, item_of(&of, axes, bins, item), value,
                        number->line);
        number->row = (uint32_t)table->count;
    }
}

static void write_population(writer *out)
{
    static const fims_rule m = {.quantity = "natural_mortality"};
    static const fims_rule f = {.quantity = "f_at_age"};
    static const fims_rule z = {.quantity = "total_mortality"};
    static const fims_rule maturity = {.quantity = "maturity"};
    static const fims_rule recruits = {.quantity = "recruits"};
    static const fims_rule numbers = {.quantity = "numbers"};
    static const fims_rule biomass = {.quantity = "biomass"};
    static const fims_rule spawning_biomass = {.quantity = "spawning_biomass"};
    fims_file *file = out->file;
    write_series(out, &file->m, &m, BY_AGE, file->ages);
    write_series(out, &file->f, &f, BY_AGE, file->ages);
    write_series(out, &file->z, &z, BY_AGE, file->ages);
    write_series(out, &file->summed_selectivity, &fims_summed_selectivity_rule, BY_AGE, file->ages);
    write_series(out, &file->maturity, &maturity, BY_AGE, file->ages);
    write_series(out, &file->recruits, &recruits, BY_YEAR, 1);
    write_series(out, &file->numbers, &numbers, BY_AGE, file->ages);
    write_series(out, &file->biomass, &biomass, BY_YEAR, 1);
    write_series(out, &file->spawning_biomass, &spawning_biomass, BY_YEAR, 1);
    write_series(out, &file->unfished_numbers, &fims_unfished_numbers_rule, BY_AGE, file->ages);
    write_series(out, &file->unfished_biomass, &fims_unfished_biomass_rule, BY_YEAR, 1);
    write_series(out, &file->unfished_spawning_biomass, &fims_unfished_spawners_rule, BY_YEAR, 1);
    write_series(out, &file->ratio, &fims_ratio_rule, BY_YEAR, 1);
}

static void write_fleet(writer *out, fims_fleet *fleet)
{
    size_t ages = out->file->ages;
    size_t lengths = fleet->lengths.bins;
    for (fims_side *side = fleet->sides; side < fleet->sides + FIMS_SIDES; side++) {
        const fims_side_rules *rules = &fims_rules_of_side[side->kind];
        const fims_amount_rules *amounts = side->has_gear ? &rules->of_gear : &rules->without_gear;
        out->of = (fims_origin){.fleet = fleet, .side = side};
        write_series(out, &side->numbers_at_age, &amounts->numbers_at_age, BY_AGE, ages);
        write_series(out, &side->weight_at_age, &amounts->weight_at_age, BY_AGE, ages);
        write_series(out, &side->numbers, &amounts->numbers, BY_YEAR, 1);
        write_series(out, &side->weight, &amounts->weight, BY_YEAR, 1);
        write_series(out, &side->expected, &rules->expected, BY_YEAR, 1);
        write_series(out, &side->log_expected, &rules->log_expected, BY_YEAR, 1);
        write_series(out, &side->numbers_at_length, &rules->at_length, BY_YEAR, lengths);
    }
    out->of = (fims_origin){
        .fleet = fleet, .side = fims_sampled_side(fleet), .composition = &fleet->ages};
    const fims_side_rules *rules = &fims_rules_of_side[out->of.side->kind];
    write_series(out, &fleet->ages.proportion, &rules->age_proportion, BY_AGE, ages);
    write_series(out, &fleet->ages.expected, &fims_expected_ages_rule, BY_AGE, ages);
    out->of.composition = &fleet->lengths;
    write_series(out, &fleet->lengths.proportion, &rules->length_proportion, BY_YEAR, lengths);
    write_series(out, &fleet->lengths.expected, &fims_expected_lengths_rule, BY_YEAR, lengths);
}

static void write_density(writer *out, fims_density *density)
{
    const fims_file *file = out->file;
    const fims_fleet *fleet = density->fleet;
    bool of_recruits =
        density == file->log_recruits || (density->observed_from == &file->log_deviations &&
                                          density->observed.count + 1 == file->years);
    unsigned axes = fleet != NULL || of_recruits ? BY_YEAR : 0;
    out->of =
        (fims_origin){.fleet = fleet, .composition = density->composition, .density = density};
    if (fleet != NULL) {
        bool of_index = density->data == fleet->sides[FIMS_INDEX].data;
        out->of.side = of_index ? &fleet->sides[FIMS_INDEX] : fims_sampled_side(fleet);
        axes = density->composition == &fleet->ages ? BY_AGE : axes;
    }
    if (density->observed_from != NULL) {
        write_series(out, &density->observed, &fims_observed_rule, axes, density->bins);
    }
    if (density->expected_from != NULL) {
        write_series(out, &density->expected, &fims_expected_rule, axes, density->bins);
    }
    write_series(out, &density->values, &fims_density_rules[density->family], axes, density->bins);
    write_series(out, &density->total, &fims_density_total_rule, 0, 1);
}

static void count_series(const fims_series *series, mas_reading *reading)
{
    size_t rows = 0;
    size_t undefined = 0;
    for (size_t i = 0; i < series->count; i++) {
        rows += series->at[i].row > 0;
        undefined += series->at[i].undefined;
    }
    mas_count_part(reading, series->section, MAS_PART_CHECKED, rows, NULL);
    mas_count_part(reading, series->section, MAS_PART_INPUT, series->count - rows - undefined,
                   NULL);
    mas_count_part(reading, "results that are not numbers", MAS_PART_NOT_READ, undefined,
                   "FIMS could not compute them");
}

mas_status fims_write_rows(fims_file *file, mas_program *program, mas_reading *reading,
                           mas_messages *messages)
{
    size_t most = 1;
    for (const fims_series *series = file->all; series != NULL; series = series->next) {
        most += series->count;
    }
    file->origins = mas_pool_take(&reading->pool, most, sizeof *file->origins);
    writer out = {file, reading,
                  .rules = mas_pool_take(&reading->pool, MOST_RULES, sizeof *out.rules)};
    if (reading->pool.failed) {
        return mas_out_of_memory(messages);
    }
    program->rules = out.rules;
    mas_program_rows_open(&out.rows, reading->model, &reading->table, 0);
    write_population(&out);
    for (size_t i = 0; i < file->fleet_count; i++) {
        write_fleet(&out, &file->fleets[i]);
    }
    out.of = (fims_origin){0};
    if (file->population_count == 1) {
        const fims_amount_rules *landings = &fims_rules_of_side[FIMS_LANDINGS].of_gear;
        write_series(&out, &file->landed_numbers, &landings->numbers, BY_YEAR, 1);
        write_series(&out, &file->landed_weight, &landings->weight, BY_YEAR, 1);
    }
    for (size_t i = 0; i < file->density_count; i++) {
        write_density(&out, &file->densities[i]);
    }
    out.of = (fims_origin){0};
    write_series(&out, &file->objective, &fims_objective_rule, 0, 1);
    for (const fims_series *series = file->all; series != NULL; series = series->next) {
        count_series(series, reading);
    }
    return mas_row_writer_close(&out.rows.writer, messages);
}
