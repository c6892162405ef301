#include "planted/faulty_model.h"

#include <math.h>
#include <string.h>

#include "masref/quantities.h"
#include "masref/results.h"

enum {
    GROUPS = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEX,
    CELLS = GROUPS | MAS_BY_AGE
};

/* A step's arrays hold this model's own values. */
typedef struct {
    const mas_case *model;
    const char *fault;
    mas_step *years, *unfished, *initial, *spare;
} world;

static bool has(const world *run, const char *fault)
{
    return strcmp(run->fault, fault) == 0;
}

static void die(const world *run, mas_step *year)
{
    const mas_case *model = run->model;
    bool first_only = has(run, "one_fleet_in_z/first");
    bool last_only = has(run, "one_fleet_in_z/last");
    mas_cell at = {0};
    do {
        size_t cell = mas_cell_index(model, &at);
        double fishing = 0.0;
        for (size_t fleet = 0, seen = 0; fleet < model->fleet_count; fleet++) {
            double rate = year->f[fleet * year->places + mas_place_index(model, &at)] *
                          year->selectivity[fleet * year->cells + cell];
            if (mas_gear_works_in(&model->fleets[fleet], at.area) && !(first_only && seen++ > 0)) {
                fishing = (last_only ? 0.0 : fishing) + rate;
            }
        }
        year->z[cell] = year->natural_mortality[cell] + fishing;
    } while (mas_next_cell(model, CELLS, &at));
}

static double sex_share(const mas_step *year, size_t place, size_t sex)
{
    return sex == 0 ? year->curve[place].female_fraction : 1.0 - year->curve[place].female_fraction;
}

/* The fish that spawn, are caught and are surveyed in a cell. */
static double present(const world *run, const mas_step *year, mas_cell at)
{
    size_t areas = run->model->area_count;
    size_t here = at.area;
    if (!has(run, "movement_before_mortality/and_all_else")) {
        return year->numbers[mas_cell_index(run->model, &at)];
    }
    double total = 0.0;
    for (at.area = 0; at.area < areas; at.area++) {
        total += year->numbers[mas_cell_index(run->model, &at)] *
                 mas_step_movement(year, &at)[at.area * areas + here];
    }
    return total;
}

static double weight_of(const world *run, const mas_step *year, size_t use, size_t cell)
{
    bool late = has(run, "weights_of_year_before") && year > run->years;
    return (late ? year - 1 : year)->weight[use * year->cells + cell];
}

static void spawn(const world *run, mas_step *year)
{
    const mas_case *model = run->model;
    size_t youngest = model->ages.first == 0 || has(run, "first_age_left_out");
    size_t use = has(run, "spawning_weight_untimed") ? MAS_USE_START : MAS_USE_SPAWNING;
    bool untimed = has(run, "spawning_time_ignored");
    bool twice = has(run, "sex_ratio_twice/spawners");
    mas_cell at = {0};
    do {
        size_t place = mas_place_index(model, &at);
        double time = untimed ? 0.0 : year->elapsed[MAS_USE_SPAWNING * year->places + place];
        double total = 0.0;
        mas_cell fish = at;
        for (fish.age = youngest; fish.age < model->age_count; fish.age++) {
            size_t cell = mas_cell_index(model, &fish);
            total += present(run, year, fish) * exp(-time * year->z[cell]) * year->maturity[cell] *
                     weight_of(run, year, use, cell);
        }
        year->spawning_biomass[mas_group_index(model, &at)] =
            total * (twice ? sex_share(year, place, at.sex) : 1.0);
    } while (mas_next_cell(model, GROUPS, &at));
}

static double output(const world *run, const mas_step *year, size_t place)
{
    const double *biomass = &year->spawning_biomass[place * run->model->sex_count];
    return biomass[0] +
           (has(run, "spawners_of_both_sexes") && run->model->sex_count == 2 ? biomass[1] : 0.0);
}

static double recruit_share(const world *run, const mas_step *year, size_t place, size_t sex)
{
    double share = sex_share(year, place, sex);
    if (has(run, "sex_ratio_unwanted") && run->model->sex_count == 1) {
        return 0.5;
    }
    return has(run, "sex_ratio_twice/recruits") ? share * share
           : has(run, "sex_ratio_missing")      ? 1.0
           : has(run, "sex_ratio_even")         ? 1.0 / (double)run->model->sex_count
                                                : share;
}

/* `parents` is NULL for unfished recruitment. */
static void recruit(const world *run, mas_step *year, const mas_step *parents)
{
    const mas_case *model = run->model;
    size_t areas = model->area_count;
    memset(year->recruits, 0, year->groups * sizeof *year->recruits);
    for (size_t from = 0; from < year->places; from++) {
        const mas_stock_recruit *curve = &year->curve[from];
        double depletion =
            parents == NULL ? 1.0 : output(run, parents, from) / output(run, run->unfished, from);
        double h = curve->steepness;
        double born = year->multiplier[from] * 4 * h * curve->r0 * depletion /
                      (1 - h + depletion * (5 * h - 1));
        size_t first = from - from % areas;
        for (size_t to = first; to < first + areas; to++) {
            double spread = has(run, "distribution_absent") ? to == from
                            : has(run, "distribution_transposed")
                                ? year->distribution[to * areas + from - first]
                                : year->distribution[from * areas + to - first];
            for (size_t sex = 0; sex < model->sex_count; sex++) {
                year->recruits[to * model->sex_count + sex] +=
                    born * spread * recruit_share(run, year, from, sex);
            }
        }
    }
    for (size_t group = 0; group < year->groups; group++) {
        year->numbers[group * model->age_count] = year->recruits[group];
    }
}

static void pass_on(const world *run, const mas_step *year, double *next)
{
    const mas_case *model = run->model;
    size_t areas = model->area_count;
    size_t plus = model->age_count - 1;
    size_t age_ahead = has(run, "movement_by_wrong_age");
    bool absent = has(run, "movement_absent");
    size_t moving = model->age_count - has(run, "plus_group_not_moving") -
                    2 * (size_t)has(run, "plus_group_not_moving/nor_entrants");
    bool transposed = has(run, "movement_transposed");
    bool moves_first =
        has(run, "movement_before_mortality") || has(run, "movement_before_mortality/and_all_else");
    size_t surviving = model->age_count - has(run, "plus_group_not_accumulating") -
                       2 * (size_t)has(run, "plus_group_dropped");
    memset(next, 0, year->cells * sizeof *next);
    mas_cell from = {0};
    do {
        mas_cell mover = from;
        mover.age += from.age < plus ? age_ahead : 0;
        const double *matrix = mas_step_movement(year, &mover);
        mas_cell to = from;
        for (to.area = 0; to.area < areas && from.age < surviving; to.area++) {
            double share = absent || from.age >= moving ? to.area == from.area
                           : transposed                 ? matrix[to.area * areas + from.area]
                                                        : matrix[from.area * areas + to.area];
            next[mas_cell_index(model, &to) + (from.age < plus)] +=
                year->numbers[mas_cell_index(model, &from)] * share *
                exp(-year->z[mas_cell_index(model, moves_first ? &to : &from)]);
        }
    } while (mas_next_cell(model, CELLS, &from));
}

static void observe(const world *run, mas_step *year, mas_cell at)
{
    const mas_case *model = run->model;
    size_t cell = mas_cell_index(model, &at);
    size_t place = mas_place_index(model, &at);
    size_t slot = at.fleet * year->cells + cell;
    double fish = present(run, year, at) * year->selectivity[slot];
    if (at.fleet < model->fleet_count) {
        double f = year->f[at.fleet * year->places + place];
        double z = has(run, "one_fleet_in_z/catch")
                       ? year->natural_mortality[cell] + f * year->selectivity[slot]
                       : year->z[cell];
        fish *= has(run, "catch_at_midstep") ? f * exp(-z / 2) : f / z * (1.0 - exp(-z));
    } else {
        double time = year->elapsed[(MAS_USE_GEAR + at.fleet) * year->places + place];
        fish *= has(run, "survey_time_ignored") ? 1.0 : exp(-time * year->z[cell]);
        fish *= has(run, "catchability_missing")
                    ? 1.0
                    : year->catchability[(at.fleet - model->fleet_count) * year->places + place];
    }
    size_t use = has(run, "gear_weight_untimed")       ? MAS_USE_START
                 : has(run, "gear_weight_of_spawning") ? MAS_USE_SPAWNING
                                                       : MAS_USE_GEAR + at.fleet;
    year->gear_numbers[slot] = fish;
    year->gear_biomass[slot] = fish * weight_of(run, year, use, cell);
}

/* `year` is -1 for the initial equilibrium and -2 for the unfished. */
static void prepare(const world *run, mas_step *step, int year)
{
    const mas_case *model = run->model;
    mas_messages messages = {0};
    mas_cell at = {.year = year < 0 ? 0 : (size_t)year};
    mas_step_schedule(step, at.year, NULL, &messages);
    do {
        const mas_recruitment *recruitment = &model->populations[at.population].recruitment;
        size_t place = mas_place_index(model, &at);
        mas_cell asked = at;
        asked.year /= has(run, "wrong_year_index") ? model->age_count : 1;
        for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
            const mas_gear *gear = &model->fleets[fleet];
            step->f[fleet * step->places + place] =
                year == -2 ? 0.0 : mas_value(year == -1 ? &gear->initial_f : &gear->f, &asked);
        }
        double phi = mas_value(&recruitment->autocorrelation, &at);
        double shock = has(run, "deviations_missing/still_corrected")
                           ? 0.0
                           : mas_value(&recruitment->deviations, &at);
        double variance = recruitment->deviations.given
                              ? pow(mas_value(&recruitment->sigma, &at), 2) / (1 - phi * phi)
                              : 0.0;
        double times =
            has(run, "bias_correction_unwanted") ? 1.0
            : has(run, "bias_correction_missing")
                ? 0.0
                : recruitment->bias_correction * (1.0 + has(run, "bias_correction_doubled"));
        step->deviation[place] =
            year <= 0 ? shock / sqrt(1 - phi * phi) : phi * step[-1].deviation[place] + shock;
        step->multiplier[place] = year < 0 || has(run, "deviations_missing")
                                      ? 1.0
                                      : exp(step->deviation[place] - times * variance / 2);
    } while (mas_next_cell(model, MAS_BY_POPULATION | MAS_BY_AREA, &at));
    die(run, step);
}

static void settle(const world *run, mas_step *year, const mas_step *parents)
{
    double change = 1.0;
    for (int round = 0; round < 3000 && change > 1e-13; round++) {
        pass_on(run, year, run->spare->numbers);
        memcpy(year->survivors, year->numbers, year->cells * sizeof(double));
        memcpy(year->numbers, run->spare->numbers, year->cells * sizeof(double));
        recruit(run, year, parents);
        spawn(run, year);
        change = 0.0;
        for (size_t cell = 0; cell < year->cells; cell++) {
            change = fmax(change, fabs(year->numbers[cell] - year->survivors[cell]) /
                                      (year->numbers[cell] + 1e-300));
        }
    }
}

static void start_with_stray_factor(const world *run)
{
    const mas_case *model = run->model;
    mas_cell at = {0};
    do {
        size_t cell = mas_cell_index(model, &at);
        double rate = 0.5 + run->years->natural_mortality[cell];
        for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
            rate += mas_gear_works_in(&model->fleets[fleet], at.area) *
                    mas_value(&model->fleets[fleet].initial_f, &at);
        }
        run->years->numbers[cell] = run->unfished->numbers[cell] * exp(-rate);
    } while (mas_next_cell(model, CELLS, &at));
}

static void take_year(const world *run, size_t position)
{
    const mas_case *model = run->model;
    mas_step *year = &run->years[position];
    size_t lag = has(run, "recruitment_lag/last")
                     ? 1
                     : (size_t)model->ages.first + has(run, "recruitment_lag/early");
    lag -= has(run, "recruitment_lag/late") && lag > 0;
    prepare(run, year, (int)position);
    bool stray = position == 0 && has(run, "initial_stray_factor");
    if (stray) {
        start_with_stray_factor(run);
    }
    for (size_t group = 0; group < year->groups && lag == 0 && !stray; group++) {
        year->numbers[group * model->age_count] = 0.0;
    }
    spawn(run, year);
    recruit(run, year, position < lag ? run->initial : year - lag);
    for (size_t group = 0; group < year->groups && position == 0; group++) {
        if (stray) {
            start_with_stray_factor(run);
        }
        if (has(run, "first_recruits_of_equilibrium")) {
            year->recruits[group] = run->initial->recruits[group];
            year->numbers[group * model->age_count] = year->recruits[group];
        }
        year->recruits[group] +=
            has(run, "deviation_added") ? year->deviation[group / model->sex_count] : 0.0;
    }
    spawn(run, year);
    mas_cell at = {0};
    do {
        observe(run, year, at);
    } while (mas_next_cell(model, CELLS | MAS_BY_FLEET, &at));
    pass_on(run, year, year[1].numbers);
}

static void write_array(mas_row_writer *writer, const mas_case *model, const char *quantity,
                        const double *values, size_t year)
{
    unsigned axes = mas_quantity_find(quantity)->axes;
    mas_label name = mas_table_label(writer->table, quantity);
    mas_cell at = {.year = year};
    size_t cells =
        model->population_count * model->area_count * model->sex_count * model->age_count;
    do {
        bool geared = axes & MAS_BY_FLEET;
        if (!geared || ((at.fleet < model->fleet_count) == (*quantity == 'c') &&
                        mas_gear_works_in(mas_case_gear(model, at.fleet), at.area))) {
            size_t index = axes & MAS_BY_AGE ? at.fleet * cells + mas_cell_index(model, &at)
                                             : mas_group_index(model, &at);
            mas_row_write(writer, name, axes, at, MAS_BLANK, values[index]);
        }
    } while (mas_next_cell(model, axes & ~(unsigned)MAS_BY_YEAR, &at));
}

static void write_results(const world *run, mas_table *table)
{
    const mas_case *model = run->model;
    mas_messages messages = {0};
    mas_row_writer writer;
    mas_row_writer_open(&writer, model, table);
    write_array(&writer, model, "unfished_numbers", run->unfished->numbers, 0);
    write_array(&writer, model, "unfished_spawning_biomass", run->unfished->spawning_biomass, 0);
    write_array(&writer, model, "initial_numbers", run->initial->numbers, 0);
    write_array(&writer, model, "initial_spawning_biomass", run->initial->spawning_biomass, 0);
    for (size_t year = 0; year < model->year_count; year++) {
        const mas_step *step = &run->years[year];
        write_array(&writer, model, "total_mortality", step->z, year);
        write_array(&writer, model, "numbers", step->numbers, year);
        write_array(&writer, model, "spawning_biomass", step->spawning_biomass, year);
        write_array(&writer, model, "recruits", step->recruits, year);
        write_array(&writer, model, "catch_numbers", step->gear_numbers, year);
        write_array(&writer, model, "catch_biomass", step->gear_biomass, year);
        write_array(&writer, model, "survey_numbers", step->gear_numbers, year);
        write_array(&writer, model, "survey_biomass", step->gear_biomass, year);
    }
    mas_row_writer_close(&writer, &messages);
}

void run_faulty_model(const mas_case *model, const char *fault, mas_table *table)
{
    mas_pool pool = {0};
    mas_step *steps = mas_steps_allocate(model, model->year_count + 4, &pool);
    world run = {model, fault, steps + 3, steps, steps + 1, steps + 2};
    size_t size = steps->cells * sizeof(double);
    prepare(&run, run.unfished, -2);
    settle(&run, run.unfished, NULL);
    prepare(&run, run.initial, -1);
    memcpy(run.initial->numbers, run.unfished->numbers, size);
    spawn(&run, run.initial);
    settle(&run, run.initial, run.initial);
    memcpy(run.years->numbers,
           (has(&run, "initial_state_unfished") ? run.unfished : run.initial)->numbers, size);
    for (size_t year = 0; year < model->year_count; year++) {
        take_year(&run, year);
    }
    write_results(&run, table);
    mas_pool_free(&pool);
}
