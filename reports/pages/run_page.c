/* The report of `masref run`. */
#include "masreports/run_page.h"

#include <math.h>

#include "masreports/run_summary.h"
#include "pages/pages.h"

enum {
    PLACE = MAS_BY_POPULATION | MAS_BY_AREA,
    GROUP = PLACE | MAS_BY_SEX,
    FISH = MAS_BY_SEX | MAS_BY_AGE,
    FEW_PLACES = 8 /* more are shown by population and by area, not by both */
};

static const double LEDGER_TOLERANCE = 1e-9;

static void write_outcome(mas_page *page, const mas_run *run)
{
    mas_imbalance imbalance = mas_run_imbalance(run);
    bool balances = imbalance.numbers <= LEDGER_TOLERANCE && imbalance.biomass <= LEDGER_TOLERANCE;
    char dimensions[MAS_DIMENSIONS_SIZE];
    mas_page_banner(page, balances ? MAS_TONE_GOOD : MAS_TONE_DOUBTFUL,
                    balances ? "The run is complete and its ledger balances"
                             : "The run is complete, but its ledger does not balance",
                    "%s. The worst relative imbalance is %.1e in numbers and %.1e in biomass.",
                    mas_case_dimensions(run->model, dimensions), imbalance.numbers,
                    imbalance.biomass);
    mas_page_record(page, "Tolerance", "the ledger balances within %g, relative to its flows",
                    LEDGER_TOLERANCE);
}

static void start_place_row(mas_page *page, const mas_case *model, unsigned axes, mas_cell at)
{
    mas_page_cell(page, "%s, %s",
                  axes & MAS_BY_POPULATION ? model->populations[at.population].name : "all",
                  axes & MAS_BY_AREA ? model->areas[at.area] : "all");
}

static bool has_few_places(const mas_case *model)
{
    return model->population_count * model->area_count <= FEW_PLACES ||
           model->population_count == 1 || model->area_count == 1;
}

/* A row for each place, or else each population and each area, and one for them all. */
static void write_place_rows(mas_page *page, const mas_run *run,
                             void (*write_row)(mas_page *, const mas_run *, unsigned, mas_cell))
{
    const mas_case *model = run->model;
    bool few = has_few_places(model);
    const unsigned grains[] = {few ? PLACE : MAS_BY_POPULATION, few ? 0 : MAS_BY_AREA, 0};
    size_t count = model->population_count * model->area_count == 1 ? 1 : few ? 2 : 3;
    for (size_t i = 0; i < count; i++) {
        mas_cell at = {0};
        do {
            start_place_row(page, model, grains[i], at);
            write_row(page, run, PLACE & ~grains[i], at);
        } while (mas_next_cell(model, grains[i], &at));
    }
}

/* A quantity through the years, summed over some axes, with lines as in write_place_rows. */
static void write_by_place(mas_page *page, const mas_run *run, const char *title,
                           const char *quantity, unsigned summed)
{
    mas_run_plot plot = {title, .quantity = quantity, .along = MAS_YEAR, .lines = PLACE,
                         .summed = summed};
    if (has_few_places(run->model)) {
        mas_page_run_plot(page, run, plot);
        return;
    }
    for (mas_axis axis = MAS_POPULATION; axis <= MAS_AREA; axis++) {
        plot.title = mas_page_format(page, "%s, by %s", title, mas_axis_name(axis));
        plot.lines = 1U << axis;
        plot.summed = summed | (PLACE & ~plot.lines);
        mas_page_run_plot(page, run, plot);
    }
}

static void write_status_row(mas_page *page, const mas_run *run, unsigned over, mas_cell at)
{
    static const char *const quantities[] = {"unfished_spawning_biomass",
                                             "initial_spawning_biomass", "spawning_biomass"};
    at.year = run->model->year_count - 1;
    for (size_t i = 0; i < sizeof quantities / sizeof *quantities; i++) {
        mas_page_number(page, mas_run_total(run, quantities[i], ~(over | MAS_BY_SEASON), at));
    }
}

/* One population's female spawning biomass over that of the unfished equilibrium. */
static double share_of_unfished(const mas_run *run, const mas_cell *at)
{
    const unsigned kept = MAS_BY_POPULATION | MAS_BY_SEX | MAS_BY_YEAR;
    return mas_run_total(run, "spawning_biomass", kept, *at) /
           mas_run_total(run, "unfished_spawning_biomass", kept, *at);
}

static void write_numbers_map(mas_page *page, const mas_run *run)
{
    const mas_case *model = run->model;
    double *numbers = mas_pool_doubles(&page->pool, model->age_count * model->year_count);
    if (numbers == NULL) {
        return;
    }
    mas_result *value = mas_result_named("numbers");
    mas_cell at = {0};
    do {
        numbers[at.age * model->year_count + at.year] = mas_result_total(run, value, GROUP, at);
    } while (mas_next_cell(model, MAS_BY_AGE | MAS_BY_YEAR, &at));
    mas_page_heat_map(
        page, &(mas_heat_map){"Numbers at age, all populations and areas", NULL, "Year",
                              "Age (years)", mas_quantity_label(page, "numbers"), model->year_count,
                              model->age_count, mas_axis_numbers(page, model, MAS_YEAR),
                              mas_axis_numbers(page, model, MAS_AGE), numbers,
                              .shading = MAS_SHADE_LOGARITHMIC});
}

static void write_stock(mas_page *page, const mas_run *run)
{
    const mas_case *model = run->model;
    const char *spawners = mas_page_format(page, "Spawning biomass (%s)", model->sexes[MAS_FEMALE]);
    mas_page_heading(page, "The stock");
    mas_page_subheading(page, "%s, in %s", spawners,
                        mas_spawning_unit(page) != NULL ? mas_spawning_unit(page)
                                                        : "the case's units");
    mas_page_table(page, mas_page_format(page, "Population, area|>Unfished|>Initial|>Year %d",
                                         model->years.last));
    write_place_rows(page, run, write_status_row);
    write_by_place(page, run, spawners, "spawning_biomass", MAS_BY_SEASON);
    mas_page_run_plot(page, run,
                      (mas_run_plot){"Spawning biomass as a share of unfished", "Share",
                                     .value = share_of_unfished, .along = MAS_YEAR,
                                     .lines = MAS_BY_POPULATION});
    write_by_place(page, run, "Biomass at the start of the year", "biomass", FISH);
    write_by_place(page, run, "Recruits", "recruits", MAS_BY_SEX | MAS_BY_SEASON);
    if (model->fleet_count > 0) {
        write_by_place(page, run, "Catch by all fleets", "catch_biomass",
                       FISH | MAS_BY_FLEET | MAS_BY_SEASON);
    }
    write_numbers_map(page, run);
}

static void write_gears(mas_page *page, const mas_run *run)
{
    const unsigned all = PLACE | FISH | MAS_BY_SEASON;
    const mas_run_plot plots[] = {
        {"Catch by fleet", NULL, "catch_biomass", NULL, MAS_YEAR, MAS_BY_FLEET, all, false},
        {"Fully selected F", "F (per year)", "fishing_mortality", NULL, MAS_YEAR,
         PLACE | MAS_BY_FLEET, MAS_BY_SEASON, false},
        {"Survey index", NULL, "survey_biomass", NULL, MAS_YEAR, MAS_BY_FLEET, all, true}};
    if (mas_gear_count(run->model) > 0) {
        mas_page_heading(page, "Fleets and surveys");
    }
    for (size_t i = 0; i < sizeof plots / sizeof *plots; i++) {
        mas_page_run_plot(page, run, plots[i]);
    }
    mas_page_selectivity(page, run);
}

static void write_biology(mas_page *page, const mas_run *run)
{
    const mas_run_plot plots[] = {
        {"Length at the start of the year", NULL, "length", NULL, MAS_AGE, GROUP, 0, false},
        {"Weight at the start of the year", NULL, "weight", NULL, MAS_AGE, GROUP, 0, false},
        {"Maturity", NULL, "maturity", NULL, MAS_AGE, GROUP, 0, false},
        {"Natural mortality", "M (per year)", "natural_mortality", NULL, MAS_AGE, GROUP,
         MAS_BY_SEASON, false}};
    mas_page_heading(page, "Biology at age");
    for (size_t i = 0; i < sizeof plots / sizeof *plots; i++) {
        mas_page_run_plot(page, run, plots[i]);
    }
}

static void write_movement(mas_page *page, const mas_run *run)
{
    mas_page_heading(page, "Movement");
    mas_page_leavers(page, run);
    write_by_place(page, run, "Biomass that arrives from other areas", "immigrant_biomass",
                   MAS_BY_SEX | MAS_BY_SEASON);
    mas_page_matrices(page, run);
}

typedef struct {
    const char *name, *quantity;
    double sign;
} flow;

static const flow every_flow[] = {{"Recruits", "recruit_biomass", 1.0},
                                  {"Growth", "growth_biomass", 1.0},
                                  {"Arrivals", "immigrant_biomass", 1.0},
                                  {"Departures", "emigrant_biomass", -1.0},
                                  {"Natural deaths", "natural_death_biomass", -1.0},
                                  {"Catch", "catch_biomass", -1.0},
                                  {"Dead discards", "dead_discard_biomass", -1.0},
                                  {"Survival deviations", "survival_gain_biomass", 1.0}};

enum {
    ALWAYS_SHOWN = 6,
    FLOWS = sizeof every_flow / sizeof *every_flow
};

/* Those that the run has. Returns how many. */
static size_t list_flows(const mas_run *run, flow flows[FLOWS])
{
    size_t count = 0;
    for (size_t i = 0; i < FLOWS; i++) {
        mas_result *value = mas_result_named(every_flow[i].quantity);
        if (i < ALWAYS_SHOWN ||
            !isnan(mas_result_total(run, value, MAS_BY_POPULATION, (mas_cell){0}))) {
            flows[count++] = every_flow[i];
        }
    }
    return count;
}

static void write_ledger_row(mas_page *page, const mas_run *run, unsigned over, mas_cell at)
{
    const unsigned kept = PLACE & ~over;
    const unsigned first_step = kept | MAS_BY_YEAR | MAS_BY_SEASON;
    flow flows[FLOWS];
    size_t count = list_flows(run, flows);
    mas_page_number(page, mas_run_total(run, "biomass", first_step, at) -
                              mas_run_total(run, "recruit_biomass", first_step, at));
    for (size_t i = 0; i < count; i++) {
        mas_page_number(page, flows[i].sign * mas_run_total(run, flows[i].quantity, kept, at));
    }
    mas_page_number(page, mas_run_total(run, "final_biomass", kept, at));
}

static void write_ledger(mas_page *page, const mas_run *run)
{
    const mas_case *model = run->model;
    const double *years = mas_axis_numbers(page, model, MAS_YEAR);
    flow flows[FLOWS];
    size_t count = list_flows(run, flows);
    const char *names[FLOWS];
    double totals[FLOWS] = {0};
    mas_plot plot = {.title = "Gains and losses by year",
                     .x = {.label = "Year"},
                     .y = {.label = mas_quantity_label(page, "biomass")}};
    for (size_t i = 0; i < count; i++) {
        double *values = mas_pool_doubles(&page->pool, model->year_count);
        if (values == NULL) {
            return;
        }
        for (mas_cell at = {0}; at.year < model->year_count; at.year++) {
            values[at.year] =
                flows[i].sign * mas_run_total(run, flows[i].quantity, MAS_BY_YEAR, at);
            totals[i] += values[at.year];
        }
        names[i] = flows[i].name;
        if (totals[i] != 0.0) {
            mas_plot_add(&plot,
                         (mas_plot_series){names[i], model->year_count > 1 ? MAS_LINE : MAS_POINTS,
                                           model->year_count, years, .y = values});
        }
    }
    mas_page_heading(page, "The ledger");
    mas_page_text(page, "Each flow is worked out on its own, so the stock at the start plus the "
                        "flows must give the stock at the end (SDD App. 7).");
    mas_page_plot(page, &plot);
    mas_page_bars(page, &(mas_bar_chart){"Gains and losses over all years",
                                         mas_page_format(page, "%s.", plot.y.label), count, names,
                                         totals});
    mas_page_details(page, "The ledger by population and area, in biomass over all years");
    mas_page_table(page, "Population, area|>Start");
    for (size_t i = 0; i < count; i++) {
        mas_page_column(page, names[i], true);
    }
    mas_page_column(page, "End", true);
    write_place_rows(page, run, write_ledger_row);
    mas_page_end(page);
}

void mas_page_run(mas_page *page, const mas_run *run, const mas_objective *objective,
                  const mas_table *table)
{
    page->units = run->model->units;
    write_outcome(page, run);
    write_stock(page, run);
    write_gears(page, run);
    if (objective != NULL) {
        mas_page_fits(page, run->model, objective, table);
    }
    write_biology(page, run);
    if (run->model->area_count > 1) {
        write_movement(page, run);
    }
    write_ledger(page, run);
}
