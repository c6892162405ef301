/* A sampling as a page: its outcome, intervals over the years, and each parameter's draws. */
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <string.h>

#include "masreports/plot.h"
#include "masreports/sampling_report.h"

enum {
    BINS = 40,
    TRACE_POINTS = 250,
    SHOWN = 4,          /* parameters whose plots are not folded away */
    MOST_PLOTTED = 200, /* parameters, or series over the years */
    MOST_FAILURES = 50
};

static bool from_chains(const mas_sampling *sampling)
{
    return sampling->options.method == MAS_BY_CHAINS;
}

static void write_outcome(mas_page *page, const mas_sampling *sampling,
                          const mas_messages *messages)
{
    const char *title = mas_sampling_title(&sampling->options);
    if (!sampling->trusted) {
        mas_page_banner(page, MAS_TONE_BAD,
                        from_chains(sampling) ? "Not converged" : "Too many refits failed",
                        "%s: %s.", title, messages->error);
    } else if (from_chains(sampling)) {
        mas_page_banner(page, messages->warning_count > 0 ? MAS_TONE_DOUBTFUL : MAS_TONE_GOOD,
                        "Converged",
                        "%s: %zu draws. No parameter has a scale reduction above %g, and the least "
                        "effective size is %.0f.",
                        title, sampling->draws.count, mas_largest_scale_reduction,
                        mas_worst_marginal(sampling)->effective_size);
    } else {
        mas_page_banner(page, messages->warning_count > 0 ? MAS_TONE_DOUBTFUL : MAS_TONE_GOOD,
                        title, "%zu draws around a fit that converged.", sampling->draws.count);
    }
    const mas_criterion criteria[] = {sampling->dic, sampling->waic};
    for (size_t i = 0; i < 2; i++) {
        if (!isnan(criteria[i].value)) {
            mas_page_fact(page, i == 0 ? "DIC" : "WAIC", "%.2f, with %.1f effective parameters",
                          criteria[i].value, criteria[i].effective_parameters);
        }
    }
}

/* Like "Recruits, area north". An axis of length 1 goes without saying. */
static void name_series(const mas_case *model, const mas_marginal *result, mas_plot *plot,
                        char title[MAS_MESSAGE_SIZE])
{
    bool f = strcmp(result->name, "fishing_mortality") == 0;
    bool recruits = strcmp(result->name, "recruits") == 0;
    snprintf(title, MAS_MESSAGE_SIZE, "%s",
             f          ? "Fishing mortality"
             : recruits ? "Recruits"
                        : "Spawning biomass");
    mas_cell at = result->at;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        char label[MAS_LABEL_SIZE];
        size_t used = strlen(title);
        if ((result->axes & (1U << axis)) && axis != MAS_YEAR && mas_axis_length(model, axis) > 1) {
            snprintf(title + used, MAS_MESSAGE_SIZE - used, ", %s %s", mas_axis_name(axis),
                     mas_axis_label(model, axis, *mas_cell_member(&at, axis), label));
        }
    }
    plot->title = title;
    plot->y.label = f ? "Fully selected F" : recruits ? "Numbers" : "Biomass";
}

static void plot_series(mas_page *page, const mas_case *model, const mas_marginal *results,
                        size_t count)
{
    double *room = mas_pool_doubles(&page->pool, (MAS_PERCENTILES + 2) * count);
    if (room == NULL) {
        return;
    }
    double *years = &room[MAS_PERCENTILES * count];
    double *estimates = years + count;
    for (size_t i = 0; i < count; i++) {
        years[i] = model->years.first + (double)results[i].at.year;
        estimates[i] = results[i].estimate;
        for (size_t j = 0; j < MAS_PERCENTILES; j++) {
            room[j * count + i] = results[i].percentiles[j];
        }
    }
    char title[MAS_MESSAGE_SIZE];
    mas_plot plot = {.x = {.label = "Year"}, .y = {.from_zero = true}};
    name_series(model, results, &plot, title);
    mas_plot_add(&plot,
                 (mas_plot_series){"95% and 50% of draws", MAS_BAND, count, years, NULL,
                                   &room[MAS_P2_5 * count], &room[MAS_P97_5 * count], MAS_BLUE});
    mas_plot_add(&plot,
                 (mas_plot_series){NULL, MAS_BAND, count, years, NULL, &room[MAS_P25 * count],
                                   &room[MAS_P75 * count], MAS_BLUE});
    mas_plot_add(&plot, (mas_plot_series){"Median", MAS_LINE, count, years, &room[MAS_P50 * count],
                                          .colour = MAS_BLUE});
    mas_plot_add(&plot, (mas_plot_series){"Estimate", MAS_RINGS, count, years, estimates,
                                          .colour = MAS_VERMILION});
    mas_page_plot(page, &plot);
}

static void write_intervals(mas_page *page, const mas_sampling *sampling)
{
    const mas_marginal *first = sampling->marginals + sampling->draws.width;
    const mas_marginal *end = sampling->marginals + sampling->marginal_count;
    mas_page_heading(page, "Intervals");
    for (size_t plotted = 0; first < end && plotted < MOST_PLOTTED; plotted++) {
        size_t count = 1;
        while (first + count < end && first[count].at.year > first[count - 1].at.year) {
            count++;
        }
        plot_series(page, sampling->model, first, count);
        first += count;
    }
    if (first < end) {
        mas_page_text(page, "The further series are in the result table.");
    }
}

static void plot_trace(mas_page *page, const mas_marginal *parameter,
                       const mas_chain_options *options)
{
    size_t stride = (options->draws + TRACE_POINTS - 1) / TRACE_POINTS;
    size_t count = options->draws / stride;
    double *x = mas_pool_doubles(&page->pool, (options->chains + 1) * count);
    char caption[MAS_MESSAGE_SIZE];
    snprintf(caption, sizeof caption, "A colour for each chain; one draw in %zu is shown.", stride);
    mas_plot plot = {.title = "Trace",
                     .caption = stride > 1 ? caption : "A colour for each chain.",
                     .x = {.label = "Draw"},
                     .y = {.label = "Value"}};
    for (size_t chain = 0; chain < options->chains && x != NULL; chain++) {
        double *y = &x[(chain + 1) * count];
        for (size_t i = 0; i < count; i++) {
            x[i] = (double)(i * stride + 1);
            y[i] = parameter->values[chain * options->draws + i * stride];
        }
        mas_plot_add(
            &plot, (mas_plot_series){NULL, MAS_THIN, count, x, y, .colour = mas_colour_at(chain)});
    }
    mas_page_plot(page, &plot);
}

/* A histogram that reaches a little past the central 95%, so that a long tail cannot flatten it. */
static void plot_density(mas_page *page, const mas_marginal *parameter, size_t count, bool titled)
{
    double span = parameter->percentiles[MAS_P97_5] - parameter->percentiles[MAS_P2_5];
    double least = 0.0;
    double most = 0.0;
    gsl_stats_minmax(&least, &most, parameter->values, 1, count);
    least = fmax(least, parameter->percentiles[MAS_P2_5] - span / 2.0);
    most = fmin(most, parameter->percentiles[MAS_P97_5] + span / 2.0);
    size_t bins = (size_t)fmin(BINS, ceil(sqrt((double)count)));
    double width = (most - least) / (double)bins;
    double x[BINS];
    double y[BINS] = {0};
    size_t beyond = 0;
    for (size_t i = 0; i < bins; i++) {
        x[i] = least + ((double)i + 0.5) * width;
    }
    for (size_t i = 0; i < count && width > 0.0; i++) {
        double value = parameter->values[i];
        if (value >= least && value <= most) {
            y[(size_t)fmin((value - least) / width, (double)bins - 1.0)] +=
                1.0 / ((double)count * width);
        } else {
            beyond++;
        }
    }
    char caption[MAS_MESSAGE_SIZE];
    snprintf(caption, sizeof caption, "%zu of the draws lie beyond the bars.", beyond);
    mas_plot plot = {.title = titled ? parameter->name : "Density",
                     .caption = !(width > 0.0) ? "The draws hardly differ."
                                : beyond > 0   ? caption
                                               : NULL,
                     .x = {.label = "Value"},
                     .y = {"Density", .from_zero = true}};
    mas_plot_add(&plot, (mas_plot_series){NULL, MAS_BARS, bins, x, y, .colour = MAS_SKY});
    mas_plot_mark(&plot, (mas_mark){"Estimate", MAS_MARK_VERTICAL, .x = parameter->estimate});
    mas_page_plot(page, &plot);
}

static void plot_parameter(mas_page *page, const mas_sampling *sampling,
                           const mas_marginal *parameter)
{
    if (from_chains(sampling)) {
        mas_page_subheading(page, "%s", parameter->name);
        plot_trace(page, parameter, &sampling->options.chains);
    }
    plot_density(page, parameter, sampling->draws.count, !from_chains(sampling));
}

/* Of chains, the parameter that has mixed worst comes first. */
static void write_draws(mas_page *page, const mas_sampling *sampling)
{
    size_t n = sampling->draws.width;
    const mas_marginal *first =
        from_chains(sampling) ? mas_worst_marginal(sampling) : sampling->marginals;
    mas_page_heading(page, from_chains(sampling) ? "Traces and densities" : "Densities");
    if (from_chains(sampling) && n > 1) {
        mas_page_text(page, "The parameter that has mixed worst comes first.");
    }
    plot_parameter(page, sampling, first);
    size_t plotted = 1;
    for (size_t i = 0; i < n && plotted < MOST_PLOTTED; i++) {
        if (&sampling->marginals[i] == first) {
            continue;
        }
        if (plotted++ == SHOWN) {
            mas_page_details(page, "%zu more", (n < MOST_PLOTTED ? n : MOST_PLOTTED) - SHOWN);
        }
        plot_parameter(page, sampling, &sampling->marginals[i]);
    }
    if (plotted > SHOWN) {
        mas_page_end(page);
    }
    if (plotted < n) {
        mas_page_text(page, "The last %zu parameters are not plotted.", n - plotted);
    }
}

static void write_parameters(mas_page *page, const mas_sampling *sampling)
{
    mas_page_heading(page, "Parameters");
    mas_page_fold(page, sampling->draws.width, "All %zu parameters", sampling->draws.width);
    mas_page_table(page, "Parameter|>Estimate|>Mean|>SD|>2.5%|>Median|>97.5%");
    for (size_t i = 0; i < sampling->draws.width; i++) {
        const mas_marginal *parameter = &sampling->marginals[i];
        mas_page_cell(page, "%s", parameter->name);
        mas_page_number(page, parameter->estimate);
        mas_page_number(page, parameter->mean);
        mas_page_number(page, parameter->sd);
        for (size_t j = MAS_P2_5; j < MAS_PERCENTILES; j += MAS_P50) {
            mas_page_number(page, parameter->percentiles[j]);
        }
    }
    mas_page_end_fold(page, sampling->draws.width);
}

static void write_convergence(mas_page *page, const mas_sampling *sampling)
{
    const mas_chain_options *options = &sampling->options.chains;
    mas_page_heading(page, "Convergence");
    mas_page_text(page,
                  "Each chain kept %zu draws after dropping %zu, with %zu iteration%s a draw.",
                  options->draws, options->warmup, options->thin, options->thin == 1 ? "" : "s");
    bool nuts = options->sampler == MAS_NUTS;
    mas_page_table(page, nuts ? "Chain|>Acceptance|>Step|>Divergent|>Cut short"
                              : "Chain|>Acceptance|>Step");
    for (size_t i = 0; i < options->chains; i++) {
        mas_page_cell(page, "%zu", i + 1);
        mas_page_cell(page, "%.2f", sampling->records[i].acceptance);
        mas_page_number(page, sampling->records[i].step);
        if (nuts) {
            mas_page_cell(page, "%zu", sampling->records[i].divergent);
            mas_page_cell(page, "%zu", sampling->records[i].cut_short);
        }
    }
    mas_page_text(
        page,
        "A parameter passes with a scale reduction of at most %g, for whole chains and for "
        "their halves, and an effective size of at least %g. Geweke's z is the chains' "
        "farthest from 0, and stationarity is Heidelberger and Welch's. Those two tests "
        "decide nothing here: a sound chain fails them now and then.",
        mas_largest_scale_reduction, mas_least_effective_size);
    size_t failing = 0;
    for (size_t i = 0; i < sampling->draws.width; i++) {
        failing += !sampling->marginals[i].converged;
    }
    mas_page_fold(page, sampling->draws.width, "Each of %zu parameters; failing: %zu",
                  sampling->draws.width, failing);
    mas_page_table(page, "Parameter|Result|>Scale reduction|>Effective size|>Monte Carlo error|"
                         ">Geweke's z|>Stationary chains");
    for (size_t i = 0; i < sampling->draws.width; i++) {
        const mas_marginal *parameter = &sampling->marginals[i];
        mas_page_cell(page, "%s", parameter->name);
        mas_page_badge(page, parameter->converged ? MAS_TONE_GOOD : MAS_TONE_BAD,
                       parameter->converged ? "pass" : "fail");
        mas_page_number(page, parameter->largest_reduction);
        mas_page_number(page, floor(parameter->effective_size));
        mas_page_number(page, parameter->monte_carlo_error);
        mas_page_number(page, round(100.0 * parameter->geweke) / 100.0);
        mas_page_cell(page, "%zu of %zu", parameter->stationary, options->chains);
    }
    mas_page_end_fold(page, sampling->draws.width);
}

static void write_failures(mas_page *page, const mas_sampling *sampling)
{
    mas_page_heading(page, "Failed refits");
    mas_page_table(page, ">Replicate|Reason");
    size_t listed = 0;
    for (size_t i = 0; i < sampling->refits.count && listed < MOST_FAILURES; i++) {
        if (mas_replicate_note(&sampling->refits, i) != NULL) {
            mas_page_cell(page, "%zu", i + 1);
            mas_page_cell(page, "%s", mas_replicate_note(&sampling->refits, i));
            listed++;
        }
    }
    if (listed < sampling->failed) {
        mas_page_text(page, "And %zu more.", sampling->failed - listed);
    }
}

void mas_page_sampling(mas_page *page, const mas_sampling *sampling, const mas_messages *messages)
{
    mas_page_record(page, "Seed", "%llu", (unsigned long long)sampling->options.chains.seed);
    write_outcome(page, sampling, messages);
    write_intervals(page, sampling);
    write_draws(page, sampling);
    write_parameters(page, sampling);
    if (from_chains(sampling)) {
        write_convergence(page, sampling);
    } else if (sampling->failed > 0) {
        write_failures(page, sampling);
    }
}
