/* A bridging run's page. */
#include <math.h>
#include <string.h>

#include "bridge_words.h"
#include "masreports/bridge_report.h"
#include "pages/pages.h"
#include "pages/verdict_gaps.h"
#include "verdict_phrases.h"

typedef struct {
    mas_page *page;
    const mas_bridge *bridge;
    const char *names[2]; /* for legends and columns */
} sheet;

static const char *const titles[MAS_BRIDGE_POINTS] = {
    "Spawning biomass", "Depletion", "Biomass", "Recruits", "Fishing mortality", "Catch"};

/* The programs, if that tells the sides apart; else the files' names, if that does. */
static void name_sides(sheet *to, const mas_verdict *verdict)
{
    const char *const paths[] = {verdict->expected, verdict->candidate};
    for (size_t side = 0; side < 2; side++) {
        const char *slash = strrchr(paths[side], '/');
        to->names[side] = slash != NULL && slash[1] != '\0' ? slash + 1 : paths[side];
    }
    const char *const *programs = to->bridge->programs;
    if (programs[0] != NULL && programs[1] != NULL && strcmp(programs[0], programs[1]) != 0) {
        memcpy(to->names, programs, sizeof to->names);
    } else if (strcmp(to->names[0], to->names[1]) == 0) {
        to->names[0] = "Expected";
        to->names[1] = "Candidate";
    }
}

static void write_outcome(const sheet *to, const mas_verdict *verdict)
{
    const mas_bridge *bridge = to->bridge;
    bool passed = mas_verdict_passed(verdict);
    bool in_part = verdict->rows_not_checked > 0 || verdict->failed > 0;
    mas_page_banner(
        to->page, !passed ? MAS_TONE_BAD : (in_part ? MAS_TONE_DOUBTFUL : MAS_TONE_GOOD),
        mas_page_format(to->page, "%s%s", mas_outcome_words(verdict),
                        passed && verdict->failed > 0 ? ", with accepted findings" : ""),
        "The two share years %.0f to %.0f. %s %s%s", bridge->years[bridge->first_shared],
        bridge->years[bridge->last_shared],
        verdict->failed > 0
            ? mas_page_format(
                  to->page, "Of the %zu values compared, %zu differ by more than their tolerance.",
                  verdict->compared, verdict->failed)
            : mas_page_format(to->page, "The %zu values compared agree within their tolerance.",
                              verdict->compared),
        verdict->rows_not_checked > 0
            ? mas_page_format(to->page, "Another %zu of the candidate's could not be compared%s. ",
                              verdict->rows_not_checked, verdict->strict ? MAS_STRICT_WORDS : "")
            : "",
        passed ? "Agreement does not show that either is right." : "");
    for (size_t side = 0; side < 2; side++) {
        const char *program = bridge->programs[side];
        mas_page_fact(to->page, side == 0 ? "Expected" : "Candidate", "%s%s%s",
                      side == 0 ? verdict->expected : verdict->candidate,
                      program != NULL ? ", from " : "", program != NULL ? program : "");
    }
    if (verdict->finding_count > 0) {
        mas_page_heading(to->page, "Differences");
    }
    for (size_t i = 0; i < verdict->finding_count; i++) {
        const mas_finding *finding = &verdict->findings[i];
        mas_page_item(to->page, "%s. %s%s%s", finding->message,
                      finding->explanation != NULL ? finding->explanation : "",
                      finding->accepted != NULL ? " Accepted: " : "",
                      finding->accepted != NULL ? finding->accepted : "");
    }
}

static void write_terms(const sheet *to, const mas_verdict *verdict)
{
    if (verdict->gap_count + verdict->reading_count > 0) {
        mas_page_heading(to->page, "What the two measure");
    }
    for (size_t i = 0; i < verdict->gap_count; i++) {
        mas_page_item(to->page, "%s is not compared. It needs %s.", verdict->gaps[i].what,
                      verdict->gaps[i].needs);
    }
    for (size_t i = 0; i < verdict->reading_count; i++) {
        const mas_column_reading *reading = &verdict->readings[i];
        mas_page_item(to->page, "%s%s%s: %s", reading->file,
                      *reading->column != '\0' ? ", column " : "", reading->column,
                      reading->read_as);
    }
}

static const char *with_unit(const sheet *to, const char *name, const mas_bridge_series *series)
{
    return series->unit == NULL || series->unlike != NULL
               ? name
               : mas_page_format(to->page, "%s (%s)", name, series->unit);
}

static void write_table(const sheet *to, bool of_points)
{
    mas_page *page = to->page;
    bool started = false;
    for (const mas_bridge_series *series = to->bridge->series; series != NULL;
         series = series->next) {
        if ((series->part == MAS_BRIDGE_POINTS) != of_points) {
            continue;
        }
        if (!started) {
            mas_page_heading(page, "%s",
                             of_points
                                 ? "Reference points"
                                 : mas_page_format(page, "The last shared year, %.0f",
                                                   to->bridge->years[to->bridge->last_shared]));
            mas_page_table(page, "Quantity");
            mas_page_column(page, to->names[0], true);
            mas_page_column(page, to->names[1], true);
            mas_page_column(page, "Difference", true);
            if (!of_points) {
                mas_page_column(page, "Largest in any year", true);
            }
            mas_page_column(page, "Tolerance", true);
            mas_page_column(page, of_points ? "Outcome" : "In all years", false);
            started = true;
        }
        mas_bridge_line line = mas_bridge_line_of(to->bridge, series);
        const char *name = of_points
                               ? mas_page_format(page, "%s%s%s", series->quantity,
                                                 *series->item != '\0' ? " " : "", series->item)
                               : titles[series->part];
        mas_page_cell(page, "%s", with_unit(to, name, series));
        mas_page_number(page, line.values[0]);
        mas_page_number(page, line.values[1]);
        mas_page_cell(page, "%s", line.difference);
        if (!of_points) {
            mas_page_cell(page, "%s", line.largest);
        }
        mas_page_cell(page, "%s", line.tolerance);
        mas_page_badge(page,
                       series->compared == 0 ? MAS_TONE_PLAIN
                       : series->failed > 0  ? MAS_TONE_BAD
                                             : MAS_TONE_GOOD,
                       line.outcome);
    }
}

/* Over its mean in the years that both sides have. NULL if the pool failed. */
static const double *as_trend(const sheet *to, const mas_bridge_series *series, size_t side)
{
    double *trend = mas_pool_doubles(&to->page->pool, series->count);
    double total = 0.0;
    double count = 0.0;
    for (size_t i = 0; i < series->count; i++) {
        if (isfinite(series->values[0][i] + series->values[1][i])) {
            total += series->values[side][i];
            count += 1.0;
        }
    }
    for (size_t i = 0; i < series->count && trend != NULL; i++) {
        trend[i] = series->values[side][i] * count / total;
    }
    return trend;
}

static void overlay(const sheet *to, const mas_bridge_series *series)
{
    const char *title = titles[series->part];
    bool as_trends = series->unlike != NULL;
    mas_plot plot = {
        .title = title,
        .caption =
            as_trends ? "The two measure different things, so only their trends are shown." : NULL,
        .x = {.label = "Year"},
        .y = {as_trends ? "Relative to its own mean" : with_unit(to, title, series),
              .from_zero = true}};
    for (size_t side = 0; side < 2; side++) {
        const double *values = as_trends ? as_trend(to, series, side) : series->values[side];
        if (values != NULL) {
            mas_plot_add(&plot, (mas_plot_series){to->names[side],
                                                  series->count == 1 ? MAS_POINTS
                                                  : side == 0        ? MAS_LINE
                                                                     : MAS_DASHED,
                                                  series->count, to->bridge->years, values,
                                                  .colour = mas_colour_at(side)});
        }
    }
    mas_page_plot(to->page, &plot);
}

static void plot_difference(const sheet *to, const mas_bridge_series *series)
{
    size_t count = series->count;
    double *percent = mas_pool_doubles(&to->page->pool, 3 * count);
    if (percent == NULL) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        percent[i] = 100.0 * mas_bridge_difference(series, i);
        percent[count + i] = -100.0 * series->rtol;
        percent[2 * count + i] = 100.0 * series->rtol;
    }
    mas_plot plot = {.title = mas_page_format(to->page, "%s: difference", titles[series->part]),
                     .x = {.label = "Year"},
                     .y = {.label = "Percent of the expected value"}};
    if (series->rtol > mas_default_tolerance().rtol) {
        mas_plot_add(&plot, (mas_plot_series){"Tolerance", MAS_BAND, count, to->bridge->years,
                                              .low = percent + count, .high = percent + 2 * count,
                                              .colour = MAS_GREY});
    }
    mas_plot_add(&plot,
                 (mas_plot_series){to->names[1], series->compared > 1 ? MAS_LINE : MAS_POINTS,
                                   count, to->bridge->years, percent, .colour = mas_colour_at(1)});
    mas_plot_mark(&plot, (mas_mark){NULL, MAS_MARK_HORIZONTAL, .y = 0.0});
    mas_page_plot(to->page, &plot);
}

void mas_page_bridge(mas_page *page, const mas_bridge *bridge, const mas_verdict *verdict)
{
    sheet to = {.page = page, .bridge = bridge};
    name_sides(&to, verdict);
    write_outcome(&to, verdict);
    write_terms(&to, verdict);
    write_table(&to, false);
    write_table(&to, true);
    mas_page_heading(page, "The two assessments");
    /* What is compared comes first, so that each plot has its differences beside it. */
    for (int compared = 1; compared >= 0; compared--) {
        for (const mas_bridge_series *series = bridge->series;
             series != NULL && series->part != MAS_BRIDGE_POINTS; series = series->next) {
            if (compared ? series->compared > 0 : series->unlike != NULL) {
                overlay(&to, series);
            }
            if (compared && series->compared > 0) {
                plot_difference(&to, series);
            }
        }
    }
    mas_verdict notes = *verdict;
    notes.gap_count = 0;
    mas_page_verdict_gaps(page, &notes);
}
