/* The candidate over the reference through time, and where by age and year the errors are. */
#include <math.h>
#include <string.h>

#include "pages/pages.h"

enum {
    PLACES_A_PLOT = 4,
    MOST_PLOTS = 24,
    MOST_MAPS = 8,
    MOST_RINGS = 60 /* more would hide the line beneath */
};

static const char *place_name(mas_page *page, const mas_trajectory *line)
{
    const char *name = mas_add_label(page, "", MAS_POPULATION, line->population);
    name = mas_add_label(page, name, MAS_AREA, line->area);
    return *name != '\0' ? name : "total";
}

static void write_lines(mas_page *page, const mas_verdict *verdict, const mas_trajectory *lines,
                        size_t count)
{
    bool rings = true;
    for (size_t i = 0; i < count; i++) {
        rings = rings && lines[i].count <= MOST_RINGS;
    }
    mas_plot plot = {
        .title = mas_in_words(page, lines->quantity),
        .caption = mas_page_format(page, "Solid lines are %s; %s are the candidate.",
                                   verdict->audited ? "what the equations give" : "the reference",
                                   rings ? "rings" : "dashed lines"),
        .x = {.label = "Year"},
        .y = {mas_quantity_label(page, lines->quantity), .from_zero = true}};
    for (size_t i = 0; i < count; i++) {
        const mas_trajectory *line = &lines[i];
        mas_plot_add(&plot, (mas_plot_series){place_name(page, line), MAS_LINE, line->count,
                                              line->years, line->want, .colour = mas_colour_at(i)});
        mas_plot_add(&plot, (mas_plot_series){NULL, rings ? MAS_RINGS : MAS_DASHED, line->count,
                                              line->years, line->got, .colour = mas_colour_at(i)});
    }
    if (count == 1) {
        plot.title = mas_page_format(page, "%s: %s", plot.title, plot.series[0].name);
        plot.caption = NULL;
        plot.series[0].name = verdict->audited ? "What the equations give" : "Reference";
        plot.series[1].name = "Candidate";
        plot.series[1].colour = MAS_VERMILION;
    }
    mas_page_plot(page, &plot);
}

static void write_trajectories(mas_page *page, const mas_verdict *verdict)
{
    const mas_trajectory *lines = verdict->trajectories;
    size_t first = 0;
    for (size_t plots = 0; first < verdict->trajectory_count && plots < MOST_PLOTS; plots++) {
        size_t count = 1;
        while (count < PLACES_A_PLOT && first + count < verdict->trajectory_count &&
               strcmp(lines[first + count].quantity, lines[first].quantity) == 0) {
            count++;
        }
        write_lines(page, verdict, &lines[first], count);
        first += count;
    }
    if (first < verdict->trajectory_count) {
        mas_page_text(page, "%zu more series are not drawn.", verdict->trajectory_count - first);
    }
}

static void write_map(mas_page *page, const mas_error_map *map)
{
    double *errors = mas_pool_doubles(&page->pool, map->age_count * map->year_count);
    if (errors == NULL) {
        return;
    }
    for (size_t i = 0; i < map->age_count * map->year_count; i++) {
        errors[i] = map->error[i] < 0.0 ? NAN : isnan(map->error[i]) ? INFINITY : map->error[i];
    }
    /* One scale for every report, so that rounding always looks pale and a fault dark. */
    mas_page_heat_map(
        page, &(mas_heat_map){mas_in_words(page, map->quantity), NULL, "Year", "Age (years)",
                              "Largest relative error", map->year_count, map->age_count, map->years,
                              map->ages, errors, MAS_SHADE_LOGARITHMIC, .low = 1e-11, .high = 1.0});
}

void mas_page_verdict_plots(mas_page *page, const mas_verdict *verdict)
{
    if (verdict->trajectory_count > 0) {
        mas_page_heading(page, "Through time");
        mas_page_text(
            page,
            "Each series is summed over the sexes, ages and fleets that the candidate gives.");
        write_trajectories(page, verdict);
    }
    if (verdict->error_map_count > 0) {
        mas_page_heading(page, "Error by age and year");
        mas_page_text(page, "Darker is worse, and white was not compared. A diagonal follows a "
                            "cohort, a row an age, and a column a year.");
    }
    for (size_t i = 0; i < verdict->error_map_count && i < MOST_MAPS; i++) {
        write_map(page, &verdict->error_maps[i]);
    }
    if (verdict->error_map_count > MOST_MAPS) {
        mas_page_text(page, "%zu more maps are not drawn.", verdict->error_map_count - MOST_MAPS);
    }
}
