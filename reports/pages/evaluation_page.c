/* The page of a management strategy evaluation. */
#include <math.h>

#include "masreports/evaluation_report.h"
#include "masreports/plot.h"

enum {
    TITLE_SIZE = 256
};

static const char *scope_name(const mas_scope_performance *scope, char text[TITLE_SIZE])
{
    const mas_key *key = &scope->key;
    snprintf(text, TITLE_SIZE, "%s%s",
             key->population != NULL ? "Population "
             : key->area != NULL     ? "Area "
                                     : "Whole system",
             key->population != NULL ? key->population
             : key->area != NULL     ? key->area
                                     : "");
    return text;
}

static void put_percent(mas_page *page, double share)
{
    if (isnan(share)) {
        mas_page_number(page, share);
    } else {
        mas_page_cell(page, "%.1f%%", 100.0 * share);
    }
}

static void put_banner(mas_page *page, const mas_evaluation *evaluation)
{
    const mas_study *study = evaluation->study;
    size_t assessments = 0;
    size_t failures = 0;
    bool untried = false;
    for (size_t i = 0; i < study->operating_model_count * study->strategy_count; i++) {
        const mas_trial *trial = &evaluation->trials[i];
        assessments += trial->assessments;
        failures += trial->failures;
        untried = untried || trial->failures == trial->assessments;
    }
    mas_page_banner(page,
                    untried        ? MAS_TONE_BAD
                    : failures > 0 ? MAS_TONE_DOUBTFUL
                                   : MAS_TONE_PLAIN,
                    untried        ? "A strategy was never applied"
                    : failures > 0 ? "Some assessments failed"
                                   : "Every assessment gave advice",
                    "%zu of %zu assessments failed. Replicates: %d, on the same random numbers for "
                    "every strategy. Years managed: %d.",
                    failures, assessments, study->replicates, study->years);
    for (size_t i = 0; i < evaluation->trial_count; i++) {
        const mas_trial *trial = &evaluation->trials[i];
        if (trial->first_failure != NULL) {
            mas_page_item(page,
                          "%s under %s: %zu of %zu failed, and left the advice as it was. The "
                          "first: %s",
                          trial->strategy->name, trial->operating->name, trial->failures,
                          trial->assessments, trial->first_failure);
        }
    }
}

/* Mean catch against something that it costs, a point for each strategy. */
static void plot_trade_off(mas_page *page, const mas_trial *trials, size_t count, mas_plot *plot,
                           const double *costs)
{
    plot->y = (mas_plot_axis){.label = "Mean catch"};
    plot->x.from_zero = true;
    for (size_t i = 0; i < count; i++) {
        const mas_performance *caught = &trials[i].scopes[0].measures[MAS_MEAN_CATCH];
        const bool spread = !isnan(caught->p5);
        mas_plot_add(plot, (mas_plot_series){trials[i].strategy->name, MAS_POINTS, 1, &costs[i],
                                             &caught->mean, spread ? &caught->p5 : NULL,
                                             spread ? &caught->p95 : NULL, mas_colour_at(i)});
    }
    mas_page_plot(page, plot);
}

static void put_trade_offs(mas_page *page, const mas_study *study, const mas_trial *trials)
{
    const size_t count = study->strategy_count;
    const bool pooled = trials->operating == NULL;
    double *risks = mas_pool_doubles(&page->pool, count);
    double *changes = mas_pool_doubles(&page->pool, count);
    if (risks == NULL || changes == NULL) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        const mas_performance *whole = trials[i].scopes[0].measures;
        risks[i] = 100.0 * (pooled ? whole[MAS_TIME_BELOW_LIMIT].mean
                                   : mas_worst_time_below_limit(&trials[i]));
        changes[i] = 100.0 * whole[MAS_CATCH_VARIABILITY].mean;
    }
    const char *caption = pooled
                              ? "Higher and further left is better."
                              : "Higher and further left is better. Bars hold 90% of replicates.";
    plot_trade_off(page, trials, count,
                   &(mas_plot){.title = "Catch against risk",
                               .caption = caption,
                               .x.label = pooled ? "Whole system below limit (% of years)"
                                                 : "Worst population below limit (% of years)"},
                   risks);
    plot_trade_off(page, trials, count,
                   &(mas_plot){.title = "Catch against its variability",
                               .caption = caption,
                               .x.label = "Mean change from year to year (%)"},
                   changes);
}

static void put_measures(mas_page *page, const mas_study *study, const mas_trial *trials,
                         size_t scope)
{
    mas_page_table(page, "Strategy|>Catch|>Against the first|>Variation|>Depletion|>Years below|"
                         ">Ever below|>Lost|>Bias");
    for (size_t i = 0; i < study->strategy_count; i++) {
        const mas_performance *of = trials[i].scopes[scope].measures;
        const mas_performance *caught = &of[MAS_MEAN_CATCH];
        const double first = trials[0].scopes[scope].measures[MAS_MEAN_CATCH].mean;
        mas_page_cell(page, "%s", trials[i].strategy->name);
        mas_page_number(page, caught->mean);
        if (first > 0.0 && !isnan(caught->difference_se)) {
            mas_page_cell(page, "%+.1f%% \xC2\xB1 %.1f", 100.0 * caught->difference / first,
                          100.0 * caught->difference_se / first);
        } else {
            put_percent(page, first > 0.0 ? caught->difference / first : NAN);
        }
        put_percent(page, of[MAS_CATCH_VARIABILITY].mean);
        put_percent(page, of[MAS_MEAN_DEPLETION].mean);
        put_percent(page, of[MAS_TIME_BELOW_LIMIT].mean);
        put_percent(page, of[MAS_EVER_BELOW_LIMIT].mean);
        mas_page_number(page, of[MAS_LOST].mean);
        put_percent(page, of[MAS_ESTIMATION_BIAS].mean);
    }
}

static void plot_paths(mas_page *page, const mas_study *study, const mas_trial *trials,
                       size_t scope, bool catches)
{
    const size_t count = (size_t)study->years + 1;
    char name[TITLE_SIZE];
    char title[2 * TITLE_SIZE];
    snprintf(title, sizeof title, "%s: %s", scope_name(&trials->scopes[scope], name),
             catches ? "catch" : "spawning biomass over unfished");
    mas_plot plot = {.title = title,
                     .caption = "Medians, and bands that hold 90% of replicates.",
                     .x.label = "Year",
                     .y = {catches ? "Catch" : "Depletion", .from_zero = true}};
    mas_pool pool = {0};
    for (size_t i = 0; i < study->strategy_count; i++) {
        const mas_scope_performance *own = &trials[i].scopes[scope];
        const mas_performance *path = catches ? own->catches : own->depletions;
        double *years = mas_pool_doubles(&pool, 4 * count);
        if (years == NULL) {
            page->pool.failed = true;
            break;
        }
        double *median = years + count;
        double *low = median + count;
        double *high = low + count;
        for (size_t year = 0; year < count; year++) {
            years[year] = trials->operating->model->years.last + (double)year;
            median[year] = path[year].p50;
            low[year] = path[year].p5;
            high[year] = path[year].p95;
        }
        mas_plot_add(&plot, (mas_plot_series){trials[i].strategy->name, MAS_LINE, count, years,
                                              median, low, high, mas_colour_at(i)});
    }
    if (!catches) {
        mas_plot_mark(&plot, (mas_mark){"Limit", MAS_MARK_HORIZONTAL, .y = study->limit});
    }
    mas_page_plot(page, &plot);
    mas_pool_free(&pool);
}

static void put_operating_model(mas_page *page, const mas_study *study, const mas_trial *trials)
{
    mas_page_heading(page, "Operating model: %s", trials->operating->name);
    put_trade_offs(page, study, trials);
    put_measures(page, study, trials, 0);
    plot_paths(page, study, trials, 0, true);
    for (size_t scope = 0; scope <= trials->operating->model->population_count; scope++) {
        plot_paths(page, study, trials, scope, false);
    }
    mas_page_details(page, "Each population and area");
    for (size_t scope = 1; scope < trials->scope_count; scope++) {
        char name[TITLE_SIZE];
        mas_page_subheading(page, "%s", scope_name(&trials->scopes[scope], name));
        put_measures(page, study, trials, scope);
    }
    mas_page_end(page);
}

static void put_strategies(mas_page *page, const mas_study *study)
{
    static const char *const methods[] = {[MAS_ASSESS_PERFECT] = "perfect knowledge",
                                          [MAS_ASSESS_INDEX] = "index",
                                          [MAS_ASSESS_FIT] = "fit",
                                          [MAS_ASSESS_COMMAND] = "outside command"};
    mas_page_heading(page, "The strategies");
    mas_page_table(page, "Strategy|Manages|Advises|Assessment|>Every (years)|>Lag|>F|>Trigger|"
                         ">Least F from");
    for (size_t i = 0; i < study->strategy_count; i++) {
        const mas_strategy *strategy = &study->strategies[i];
        mas_page_cell(page, "%s", strategy->name);
        mas_page_cell(page, strategy->manage == MAS_MANAGE_AREA ? "each area" : "one stock");
        mas_page_cell(page, strategy->control == MAS_CONTROL_F ? "F" : "catch");
        mas_page_cell(page, "%s", methods[strategy->assessment.model]);
        mas_page_cell(page, "%d", strategy->interval);
        mas_page_cell(page, "%d", strategy->lag);
        mas_page_number(page, strategy->rule.f);
        mas_page_number(page, strategy->rule.trigger);
        mas_page_number(page, strategy->rule.limit);
    }
}

static void put_definitions(mas_page *page, const mas_study *study)
{
    mas_page_heading(page, "The measures");
    mas_page_fact(page, "Catch", "Biomass a year. Like every measure, a mean over replicates.");
    mas_page_fact(page, "Against the first",
                  "The difference in catch from the first strategy, and its standard error.");
    mas_page_fact(page, "Variation",
                  "The sum of the yearly changes in catch over the total catch.");
    mas_page_fact(page, "Depletion", "Female spawning biomass as a share of the unfished.");
    mas_page_fact(page, "Years below", "The share of years with depletion under the limit, %g%%.",
                  100.0 * study->limit);
    mas_page_fact(page, "Ever below", "The share of replicates that have such a year.");
    mas_page_fact(page, "Lost",
                  "How many populations fall under %g%% in some year; for one population or area, "
                  "the chance that it does.",
                  100.0 * study->lost);
    mas_page_fact(page, "Bias",
                  "The relative error of the assessed spawning biomass, where that "
                  "is a unit that the strategy manages.");
}

void mas_page_evaluation(mas_page *page, const mas_evaluation *evaluation)
{
    const mas_study *study = evaluation->study;
    const size_t tried = study->operating_model_count * study->strategy_count;
    put_banner(page, evaluation);
    if (evaluation->trial_count > tried) {
        mas_page_heading(page, "Weighted mean of the operating models");
        put_trade_offs(page, study, &evaluation->trials[tried]);
        put_measures(page, study, &evaluation->trials[tried], 0);
    }
    for (size_t i = 0; i < tried; i += study->strategy_count) {
        put_operating_model(page, study, &evaluation->trials[i]);
    }
    put_strategies(page, study);
    put_definitions(page, study);
    mas_page_record(page, "Seed", "%d", study->seed);
}
