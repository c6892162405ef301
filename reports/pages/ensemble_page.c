/* An ensemble's page: the models and their weights, and then the averages. */
#include "masreports/ensemble_page.h"

#include <math.h>
#include <string.h>

#include "pages/ensemble_averages.h"
#include "pages/pages.h"

typedef struct {
    mas_page *page;
    const mas_ensemble *ensemble;
    const mas_table *table;
    const char *method;
    double *weights;
} sheet;

static const char *const fact_headers[MAS_FACTS] = {
    "Log likelihood", "Parameters", "Observations", "AIC",   "AICc",     "BIC",     "DIC",
    "WAIC",           "CV score",   "Log marginal", "Prior", "Estimate", "Variance"};

static size_t count_with(const mas_ensemble *ensemble, mas_fact fact)
{
    size_t count = 0;
    for (size_t model = 0; model < ensemble->count; model++) {
        count += !isnan(ensemble->facts[fact][model]);
    }
    return count;
}

/* The information criterion that gives the weights, or MAS_FACTS. */
static mas_fact criterion_of(const sheet *to)
{
    for (mas_fact fact = MAS_FACT_AIC; fact <= MAS_FACT_WAIC; fact++) {
        if (strcmp(to->method, mas_fact_name(fact)) == 0) {
            return fact;
        }
    }
    return MAS_FACTS;
}

static double overall(const sheet *to, const char *quantity)
{
    return to->ensemble->results == NULL ? mas_table_value(to->table, quantity, (mas_key){0}) : NAN;
}

static const char *rounded(mas_page *page, double value)
{
    char text[MAS_ROUNDED_SIZE];
    return mas_page_format(page, "%s", mas_rounded(value, text));
}

static void banner(const sheet *to, double cutoff)
{
    mas_page *page = to->page;
    size_t count = to->ensemble->count;
    size_t best = 0;
    size_t as_heavy = 0;
    for (size_t model = 0; model < count; model++) {
        best = to->weights[model] > to->weights[best] ? model : best;
    }
    for (size_t model = 0; model < count; model++) {
        as_heavy += to->weights[model] == to->weights[best];
    }
    const char *heaviest =
        mas_page_format(page, "%s %.3g%% of the weight%s",
                        as_heavy == 1 ? mas_page_format(page, "%s has", to->ensemble->names[best])
                                      : mas_page_format(page, "%zu models have", as_heavy),
                        100.0 * to->weights[best], as_heavy == 1 ? "" : " each");
    double mean = overall(to, "mean");
    double error = sqrt(overall(to, "variance"));
    const char *average = mas_page_format(page, "The average is %s%s%s", rounded(page, mean),
                                          isnan(error) ? "" : ", with a standard error of ",
                                          isnan(error) ? "" : rounded(page, error));
    mas_fact criterion = criterion_of(to);
    bool is_cut = !isnan(cutoff) && (criterion != MAS_FACTS || strcmp(to->method, "bayesian") == 0);
    mas_page_banner(
        page, MAS_TONE_PLAIN, isnan(mean) ? heaviest : average, "%zu model%s. Weights: %s%s.%s",
        count, count == 1 ? "" : "s", criterion != MAS_FACTS ? fact_headers[criterion] : to->method,
        is_cut ? mas_page_format(page, ", and none for a model over %g behind the best", cutoff)
               : "",
        isnan(mean) ? "" : mas_page_format(page, " %s.", heaviest));
}

/* A criterion is read by its differences, so it keeps its decimals. */
static void write_fact(mas_page *page, mas_fact fact, double value)
{
    bool by_differences = fact == MAS_FACT_LOG_LIKELIHOOD || fact == MAS_FACT_LOG_MARGINAL ||
                          (fact >= MAS_FACT_AIC && fact <= MAS_FACT_WAIC);
    if (by_differences && isfinite(value)) {
        mas_page_cell(page, "%.2f", value);
    } else {
        mas_page_number(page, value);
    }
}

static void write_weights(const sheet *to)
{
    const mas_ensemble *ensemble = to->ensemble;
    mas_fact criterion = criterion_of(to);
    double lowest = INFINITY;
    mas_page_table(to->page, "Model|Weight");
    if (criterion != MAS_FACTS) {
        mas_page_column(to->page, mas_page_format(to->page, "\u0394%s", fact_headers[criterion]),
                        true);
        for (size_t model = 0; model < ensemble->count; model++) {
            lowest = fmin(lowest, ensemble->facts[criterion][model]);
        }
    }
    for (size_t model = 0; model < ensemble->count; model++) {
        mas_page_cell(to->page, "%zu. %s", model + 1, ensemble->names[model]);
        mas_page_meter(to->page, MAS_TONE_GOOD, to->weights[model],
                       mas_page_format(to->page, "%.3f", to->weights[model]));
        if (criterion != MAS_FACTS) {
            write_fact(to->page, criterion, ensemble->facts[criterion][model] - lowest);
        }
    }
}

static void write_facts(const sheet *to)
{
    const mas_ensemble *ensemble = to->ensemble;
    mas_fact known[MAS_FACTS];
    size_t count = 0;
    for (mas_fact fact = 0; fact < MAS_FACTS; fact++) {
        known[count] = fact;
        count += count_with(ensemble, fact) > 0;
    }
    if (count == 0) {
        return;
    }
    mas_page_subheading(to->page, "What is known of each");
    mas_page_table(to->page, "Model");
    for (size_t i = 0; i < count; i++) {
        mas_page_column(to->page, fact_headers[known[i]], true);
    }
    for (size_t model = 0; model < ensemble->count; model++) {
        mas_page_cell(to->page, "%s", ensemble->names[model]);
        for (size_t i = 0; i < count; i++) {
            write_fact(to->page, known[i], ensemble->facts[known[i]][model]);
        }
    }
}

static void plot_estimates(const sheet *to, double mean, double reach)
{
    size_t count = to->ensemble->count;
    const double *estimates = to->ensemble->facts[MAS_FACT_ESTIMATE];
    double *low = mas_pool_doubles(&to->page->pool, 2 * count);
    if (low == NULL) {
        return;
    }
    double *high = low + count;
    for (size_t model = 0; model < count; model++) {
        double own = MAS_NORMAL_95 * sqrt(to->ensemble->facts[MAS_FACT_VARIANCE][model]);
        low[model] = estimates[model] - own;
        high[model] = estimates[model] + own;
    }
    const double ends[] = {0.0, (double)count + 1.0};
    const double lows[] = {mean - reach, mean - reach};
    const double highs[] = {mean + reach, mean + reach};
    const double means[] = {mean, mean};
    mas_plot plot = {.title = "Estimates",
                     .caption = "An interval is 1.96 standard errors on either side.",
                     .x = {"Model, as numbered above", .low = ends[0], .high = ends[1]},
                     .y = {.label = "Estimate"}};
    if (!isnan(reach)) {
        mas_plot_add(&plot, (mas_plot_series){"95% interval of the average", MAS_BAND, 2, ends,
                                              .low = lows, .high = highs, .colour = MAS_GREY});
    }
    mas_plot_add(&plot,
                 (mas_plot_series){"Average", MAS_LINE, 2, ends, means, .colour = MAS_BLACK});
    mas_plot_add(&plot, (mas_plot_series){"Each model", MAS_POINTS, count, NULL, estimates, low,
                                          high, MAS_BLUE});
    mas_page_plot(to->page, &plot);
}

static void write_average(const sheet *to)
{
    static const struct {
        const char *quantity, *words;
        bool is_variance;
    } rows[] = {{"mean", "Weighted mean", false},
                {"variance", "Its standard error, within and between models", true},
                {"variance_revised", "The same by the revised formula", true},
                {"variance_with_covariances", "The same from the covariances", true},
                {"median", "Median, without weights", false},
                {"trimmed_mean", "Trimmed mean, without weights", false}};
    mas_page_heading(to->page, "The average");
    mas_page_table(to->page, "Statistic|>Value");
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        double value = overall(to, rows[i].quantity);
        if (!isnan(value)) {
            mas_page_cell(to->page, "%s", rows[i].words);
            mas_page_number(to->page, rows[i].is_variance ? sqrt(value) : value);
        }
    }
    plot_estimates(to, overall(to, "mean"), MAS_NORMAL_95 * sqrt(overall(to, "variance")));
}

void mas_page_ensemble(mas_page *page, const mas_ensemble *ensemble,
                       const mas_ensemble_options *options, const mas_table *table)
{
    bool has_aicc = count_with(ensemble, MAS_FACT_AICC) == ensemble->count;
    sheet to = {page, ensemble, table,
                options->weights != NULL ? options->weights : (has_aicc ? "aicc" : "aic"),
                mas_pool_doubles(&page->pool, ensemble->count)};
    if (to.weights == NULL) {
        return;
    }
    for (size_t model = 0; model < ensemble->count; model++) {
        to.weights[model] =
            mas_table_value(table, "model_weight", (mas_key){.item = ensemble->names[model]});
    }
    banner(&to, options->cutoff);
    mas_page_heading(page, "Models");
    write_weights(&to);
    write_facts(&to);
    if (ensemble->results != NULL) {
        mas_page_averaged_results(page, ensemble, table);
    } else if (!isnan(overall(&to, "mean"))) {
        write_average(&to);
    }
}
