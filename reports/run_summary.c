#include "masreports/run_summary.h"

#include <math.h>
#include <string.h>

#include "masref/quantities.h"
#include "masref/results.h"

const char *mas_case_title(const mas_case *model)
{
    return *model->title != '\0' ? model->title : model->source;
}

const char *mas_case_dimensions(const mas_case *model, char buffer[MAS_DIMENSIONS_SIZE])
{
    static const char *const conventions[] = {"design", "r2018", "r2021"};
    static const char *const nouns[] = {"population", "area", "fleet", "survey", "season"};
    const size_t counts[] = {model->population_count, model->area_count, model->fleet_count,
                             model->survey_count, model->season_count};
    size_t shown = sizeof counts / sizeof *counts - (model->season_count == 1);
    int used = 0;
    for (size_t i = 0; i < shown; i++) {
        used += snprintf(&buffer[used], (size_t)(MAS_DIMENSIONS_SIZE - used), "%zu %s%s, ",
                         counts[i], nouns[i], counts[i] == 1 ? "" : "s");
    }
    snprintf(&buffer[used], (size_t)(MAS_DIMENSIONS_SIZE - used),
             "ages %d to %d+, years %d to %d; %s conventions", model->ages.first, model->ages.plus,
             model->years.first, model->years.last, conventions[model->conventions]);
    return buffer;
}

void mas_print_case_heading(const mas_case *model, FILE *stream)
{
    char dimensions[MAS_DIMENSIONS_SIZE];
    fprintf(stream, "%s\n%s\n", mas_case_title(model), mas_case_dimensions(model, dimensions));
}

double mas_run_total(const mas_run *run, const char *quantity, unsigned kept, mas_cell at)
{
    unsigned over = mas_quantity_find(quantity)->axes & ~kept;
    double sum = mas_result_total(run, mas_result_named(quantity), over, at);
    return isnan(sum) ? 0.0 : sum;
}

static void print_equilibria(const mas_run *run, FILE *stream)
{
    const mas_case *model = run->model;
    const unsigned kept = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEX;
    int width = (int)strlen("population");
    mas_cell at = {0};
    do {
        width = (int)fmax(width, fmax((double)strlen(model->populations[at.population].name),
                                      (double)strlen(model->areas[at.area])));
    } while (mas_next_cell(model, MAS_BY_POPULATION | MAS_BY_AREA, &at));
    fprintf(stream, "\nEquilibrium spawning biomass (%s), ", model->sexes[MAS_FEMALE]);
    if (model->equilibrium.method == MAS_METHOD_ITERATE) {
        fprintf(stream, "after %zu and %zu iterations\n", run->unfished->iterations,
                run->initial->iterations);
    } else {
        fputs("solved exactly\n", stream);
    }
    fprintf(stream, "  %-*s  %-*s %16s %16s\n", width, "population", width, "area", "unfished",
            "initial");
    do {
        fprintf(stream, "  %-*s  %-*s %16.10g %16.10g\n", width,
                model->populations[at.population].name, width, model->areas[at.area],
                mas_run_total(run, "unfished_spawning_biomass", kept, at),
                mas_run_total(run, "initial_spawning_biomass", kept, at));
    } while (mas_next_cell(model, MAS_BY_POPULATION | MAS_BY_AREA, &at));
}

/* About a dozen years, with the first and the last. */
static void print_years(const mas_run *run, FILE *stream)
{
    const mas_case *model = run->model;
    size_t every = 1 + (model->year_count - 1) / 12;
    fprintf(stream, "\nAll populations and areas\n  %6s %16s %16s %16s\n", "year",
            "spawning biomass", "recruits", "catch biomass");
    for (mas_cell at = {0}; at.year < model->year_count; at.year++) {
        if (at.year % every == 0 || at.year + 1 == model->year_count) {
            fprintf(stream, "  %6d %16.10g %16.10g %16.10g\n", model->years.first + (int)at.year,
                    mas_run_total(run, "spawning_biomass", MAS_BY_YEAR | MAS_BY_SEX, at),
                    mas_run_total(run, "recruits", MAS_BY_YEAR, at),
                    model->fleet_count > 0 ? mas_run_total(run, "catch_biomass", MAS_BY_YEAR, at)
                                           : 0.0);
        }
    }
}

void mas_print_run_summary(const mas_run *run, FILE *stream)
{
    mas_imbalance imbalance = mas_run_imbalance(run);
    mas_print_case_heading(run->model, stream);
    print_equilibria(run, stream);
    print_years(run, stream);
    fprintf(stream,
            "\nWorst imbalance of the ledger: %.1e in numbers, %.1e in biomass (relative)\n",
            imbalance.numbers, imbalance.biomass);
}
