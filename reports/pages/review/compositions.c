/* Fits to age compositions: mean age, residuals, and each year's sample. */
#include <math.h>

#include "masref/statistics.h"
#include "pages/review/assessment.h"

enum {
    OPEN_GEARS = 4,
    MOST_DRAWN = 40,
    PANELS_IN_ALL = 600, /* shared among the gears, so that the page stays small */
    LEAST_PANELS = 24
};

/* The times that have a sample, each with its shares at age. */
typedef struct {
    const char *name;
    size_t count, ages;
    bool seasonal;
    size_t *slots;
    double *times, *sizes;        /* a size is NaN where it is not known */
    double *observed, *predicted; /* [sample][age] */
} samples;

/* A user's table may have the numbers at age and not their shares. */
static const double *find_predicted(const mas_assessment *from, mas_selection wanted,
                                    const char *numbers)
{
    wanted.item = NULL;
    double *shares = mas_select(from, wanted);
    if (shares != NULL) {
        return shares;
    }
    wanted.quantity = numbers;
    wanted.summed = MAS_BY_POPULATION | MAS_BY_AREA | MAS_BY_SEX | (MAS_BY_SEASON & ~wanted.along);
    shares = mas_select(from, wanted);
    size_t ages = from->model->age_count;
    for (size_t time = 0; shares != NULL && time < mas_time_count(from, wanted.along); time++) {
        double total = 0.0;
        for (size_t age = 0; age < ages; age++) {
            total += shares[time * ages + age];
        }
        for (size_t age = 0; age < ages; age++) {
            shares[time * ages + age] /= total;
        }
    }
    return shares;
}

static samples find_samples(const mas_assessment *from, const char *quantity, const char *numbers,
                            size_t gear)
{
    mas_pool *pool = &from->page->pool;
    mas_selection wanted = {quantity, "observed", MAS_BY_YEAR | MAS_BY_SEASON | MAS_BY_AGE,
                            MAS_BY_FLEET, .at = {.fleet = gear}};
    double *observed = mas_select(from, wanted);
    if (observed == NULL) {
        wanted.along = MAS_BY_YEAR | MAS_BY_AGE;
        observed = mas_select(from, wanted);
    }
    const double *predicted = observed == NULL ? NULL : find_predicted(from, wanted, numbers);
    if (predicted == NULL) {
        return (samples){0};
    }
    wanted.item = "n";
    wanted.along &= ~(unsigned)MAS_BY_AGE;
    wanted.first = MAS_BY_AGE;
    const double *sizes = mas_select(from, wanted);
    size_t times = mas_time_count(from, wanted.along);
    size_t ages = from->model->age_count;
    samples found = {mas_cell_name(from->page, from->model, MAS_BY_FLEET, wanted.at),
                     0,
                     ages,
                     (wanted.along & MAS_BY_SEASON) && from->model->season_count > 1,
                     mas_pool_take(pool, times, sizeof *found.slots),
                     mas_pool_doubles(pool, times),
                     mas_pool_doubles(pool, times),
                     observed,
                     mas_pool_doubles(pool, times * ages)};
    for (size_t time = 0; time < times && !pool->failed; time++) {
        bool any = false;
        for (size_t age = 0; age < ages; age++) {
            size_t at = time * ages + age;
            any = any || (observed[at] > 0.0 && !isnan(predicted[at]));
            found.observed[found.count * ages + age] = observed[at];
            found.predicted[found.count * ages + age] = predicted[at];
        }
        found.slots[found.count] = time;
        found.times[found.count] = mas_time_at(from, wanted.along, time);
        found.sizes[found.count] = sizes != NULL && sizes[time] > 0.0 ? sizes[time] : NAN;
        found.count += any;
    }
    return found;
}

static bool has_sizes(const samples *of)
{
    size_t i = 0;
    while (i < of->count && isnan(of->sizes[i])) {
        i++;
    }
    return i < of->count;
}

/* The mean of age to a power, over the ages that have both shares. */
static double moment(const samples *of, const double *ages, const double *shares, size_t sample,
                     double power)
{
    double sum = 0.0;
    double total = 0.0;
    for (size_t at = sample * of->ages, age = 0; age < of->ages; at++, age++) {
        if (!isnan(of->observed[at]) && !isnan(of->predicted[at])) {
            sum += shares[at] * pow(ages[age], power);
            total += shares[at];
        }
    }
    return sum / total;
}

/* The standard error of a mean age is sqrt(variance of the predicted ages / n). */
static void draw_mean_age(mas_page *page, const samples *of, const double *ages)
{
    double *observed = mas_pool_doubles(&page->pool, 4 * of->count);
    if (observed == NULL) {
        return;
    }
    double *predicted = observed + of->count;
    double *low = predicted + of->count;
    double *high = low + of->count;
    for (size_t i = 0; i < of->count; i++) {
        observed[i] = moment(of, ages, of->observed, i, 1.0);
        predicted[i] = moment(of, ages, of->predicted, i, 1.0);
        double variance = moment(of, ages, of->predicted, i, 2.0) - predicted[i] * predicted[i];
        double half = mas_normal_975 * sqrt(variance / of->sizes[i]);
        low[i] = observed[i] - half;
        high[i] = observed[i] + half;
    }
    bool sized = has_sizes(of);
    mas_plot plot = {.title = mas_page_format(page, "%s: mean age", of->name),
                     .x = {.label = "Year"},
                     .y = {.label = "Mean age (years)"}};
    mas_plot_add(&plot, (mas_plot_series){sized ? "Observed, with 95% interval" : "Observed",
                                          MAS_POINTS, of->count, of->times, observed,
                                          sized ? low : NULL, sized ? high : NULL, MAS_BLACK});
    mas_plot_add(&plot, (mas_plot_series){"Predicted", MAS_LINE, of->count, of->times, predicted,
                                          .colour = MAS_BLUE});
    mas_page_plot(page, &plot);
}

/* Pearson's is (observed - predicted) / sqrt(predicted (1 - predicted) / n). */
static void draw_residuals(mas_page *page, const samples *of, const double *ages)
{
    const double strong = 4.0;
    double first = floor(of->times[0]);
    size_t columns = (size_t)(of->times[of->count - 1] - first) + 1;
    double *years = mas_pool_doubles(&page->pool, columns);
    double *cells = mas_pool_unknowns(&page->pool, columns * of->ages);
    if (page->pool.failed) {
        return;
    }
    for (size_t i = 0; i < columns; i++) {
        years[i] = first + (double)i;
    }
    bool sized = has_sizes(of);
    for (size_t at = 0; at < of->count * of->ages; at++) {
        size_t sample = at / of->ages;
        double share = of->predicted[at];
        double residual = (of->observed[at] - share) /
                          (sized ? sqrt(share * (1.0 - share) / of->sizes[sample]) : 1.0);
        double *cell = &cells[at % of->ages * columns + (size_t)(of->times[sample] - first)];
        *cell = isnan(*cell) || fabs(residual) > fabs(*cell) ? residual : *cell;
    }
    mas_page_heat_map(
        page, &(mas_heat_map){mas_page_format(page, "%s: residuals at age", of->name),
                              of->seasonal ? "Of a year's seasons, the largest is shown." : NULL,
                              "Year", "Age (years)",
                              sized ? "Pearson residual" : "Observed \u2212 predicted share",
                              columns, of->ages, years, ages, cells, MAS_SHADE_DIVERGING,
                              .low = sized ? -strong : 0.0, .high = sized ? strong : 0.0});
}

static void draw_years(const mas_assessment *from, const samples *of, const double *ages,
                       size_t most)
{
    mas_page *page = from->page;
    size_t count = of->count < most ? of->count : most;
    size_t first = of->count - count;
    const char **names = mas_pool_take(&page->pool, count, sizeof *names);
    if (names == NULL) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        names[i] = mas_page_format(page, of->seasonal ? "%.0f, season %zu" : "%.0f",
                                   floor(of->times[first + i]),
                                   of->slots[first + i] % from->model->season_count + 1);
    }
    mas_page_panels(
        page, &(mas_panels){
                  mas_page_format(page, "%s: shares at age, year by year", of->name),
                  mas_page_format(
                      page, "Bars are observed and lines predicted, against age in years.%s",
                      first == 0 ? ""
                                 : mas_page_format(page, " These are the last %zu of %zu samples.",
                                                   count, of->count)),
                  count, of->ages, names, ages, &of->observed[first * of->ages],
                  &of->predicted[first * of->ages]});
}

void mas_page_compositions(const mas_assessment *from)
{
    static const char *const kinds[][3] = {{"catch_proportion", "catch_numbers", ", catch"},
                                           {"discard_proportion", "discard_numbers", ", discards"},
                                           {"survey_proportion", "survey_numbers", ""}};
    const size_t kind_count = sizeof kinds / sizeof *kinds;
    mas_page *page = from->page;
    samples found[MOST_DRAWN + 1];
    size_t count = 0;
    for (size_t turn = 0; turn < kind_count * mas_gear_count(from->model) && count <= MOST_DRAWN;
         turn++) {
        const char *const *kind = kinds[turn % kind_count];
        found[count] = find_samples(from, kind[0], kind[1], turn / kind_count);
        if (found[count].count > 0) {
            found[count].name = mas_page_format(page, "%s%s", found[count].name, kind[2]);
            count++;
        }
    }
    const double *ages = mas_axis_numbers(page, from->model, MAS_AGE);
    if (count == 0 || ages == NULL) {
        return;
    }
    mas_page_heading(page, "Age compositions");
    size_t panels = PANELS_IN_ALL / count > LEAST_PANELS ? PANELS_IN_ALL / count : LEAST_PANELS;
    for (size_t i = 0; i < count && i < MOST_DRAWN; i++) {
        if (i == OPEN_GEARS) {
            mas_page_details(page, "Further fleets and surveys");
        }
        draw_mean_age(page, &found[i], ages);
        draw_residuals(page, &found[i], ages);
        draw_years(from, &found[i], ages, panels);
    }
    if (count > MOST_DRAWN) {
        mas_page_text(page, "Only the first %d compositions are drawn.", MOST_DRAWN);
    }
    if (count > OPEN_GEARS) {
        mas_page_end(page);
    }
}
