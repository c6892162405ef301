/* Limits and targets, and the share of the replicates that pass them (SDD 3.2.4.4.6). */
#include <stddef.h>
#include <string.h>

#include "audit/forecast/rows.h"
#include "masref/text.h"

typedef struct {
    const char *name;
    size_t offset; /* in mas_risk_settings */
    mas_forecast_measure measure;
    bool from_msy; /* where the case gives none */
} threshold;

#define THRESHOLD(name, measure, from_msy)                                                         \
    {                                                                                              \
#name, offsetof(mas_risk_settings, name), MAS_FORECAST_##measure, from_msy                 \
    }

static const threshold thresholds[] = {THRESHOLD(f_limit, F, true),
                                       THRESHOLD(f_target, F, false),
                                       THRESHOLD(harvest_rate_limit, HARVEST_RATE, false),
                                       THRESHOLD(harvest_rate_target, HARVEST_RATE, false),
                                       THRESHOLD(biomass_limit, SPAWNING_BIOMASS, true),
                                       THRESHOLD(biomass_target, SPAWNING_BIOMASS, true)};

typedef enum {
    ABOVE,
    BELOW,
    AT_LEAST,
    NEAR
} test;

static const struct {
    const char *quantity, *threshold; /* none for a shortfall */
    test test;
} events[] = {{"probability_overfishing", "f_limit", ABOVE},
              {"probability_above_harvest_limit", "harvest_rate_limit", ABOVE},
              {"probability_below_limit", "biomass_limit", BELOW},
              {"probability_reaching_target", "biomass_target", AT_LEAST},
              {"probability_near_target", "biomass_target", NEAR},
              {"probability_near_f_target", "f_target", NEAR},
              {"probability_near_harvest_target", "harvest_rate_target", NEAR},
              {"probability_shortfall", "", AT_LEAST}};

static const threshold *threshold_named(const char *name)
{
    for (size_t i = 0; i < sizeof thresholds / sizeof *thresholds; i++) {
        if (strcmp(thresholds[i].name, name) == 0) {
            return &thresholds[i];
        }
    }
    return NULL;
}

static double given_value(const mas_case *model, const threshold *kind)
{
    double value = NAN;
    memcpy(&value, (const char *)&model->forecast.risk + kind->offset, sizeof value);
    return value;
}

static bool is_relative(const mas_case *model, const threshold *kind)
{
    return kind->measure == MAS_FORECAST_SPAWNING_BIOMASS && !isnan(given_value(model, kind)) &&
           model->forecast.risk.biomass == MAS_RULE_RELATIVE;
}

/* A biomass in the case's units is the whole system's, which a part has only if it is all of it. */
static mas_figure of_case(mas_auditor *audit, const mas_claim *claim, const threshold *kind)
{
    const mas_case *model = mas_model(audit);
    size_t scope = mas_forecast_scope(audit, claim);
    mas_figure value = exact(given_value(model, kind));
    if (isnan(value.value) && kind->from_msy && scope != MAS_NOWHERE) {
        value = mas_threshold_at_msy(audit, scope, kind->name);
    } else if (is_relative(model, kind)) {
        mas_show_named(audit, "its share of the unfished", value.value);
        return product(value,
                       mas_unfished_spawners(audit, claim->named & MAS_PER_PLACE, claim->at));
    } else if (kind->measure == MAS_FORECAST_SPAWNING_BIOMASS &&
               (claim->named & MAS_PER_PLACE & audit->long_axes)) {
        value = exact(NAN);
    }
    return isnan(value.value) && value.lacks == 0
               ? mas_needs(audit, "that limit or target in forecast.risk; for a population or an "
                                  "area, a biomass as a share of the unfished")
               : value;
}

mas_figure mas_wanted_threshold(mas_auditor *audit, mas_claim *claim)
{
    const threshold *kind =
        threshold_named(mas_table_text(audit->table, claim->row->index[MAS_ITEM]));
    claim->formula =
        "a limit or target is that of forecast.risk, with a relative biomass × the "
        "unfished; or else F_MSY, the spawning biomass there, and half of it as the limit";
    if (kind == NULL) {
        return mas_needs(audit, "an item that names a limit or target, like f_limit");
    }
    return audit->plain.forecast->drawn != NULL && is_relative(mas_model(audit), kind)
               ? mas_needs(audit,
                           "a table without a path, as the draw has its own unfished biomass")
               : of_case(audit, claim, kind);
}

/* The case's, unless the candidate says that it used another. */
static mas_figure threshold_used(mas_auditor *audit, const mas_claim *claim, const threshold *kind)
{
    mas_key key = mas_row_key(audit->table, claim->row);
    key = (mas_key){.population = key.population, .area = key.area, .item = kind->name};
    const mas_row *row = mas_find_row(audit, audit->grain, "risk_threshold", key);
    mas_figure value = of_case(audit, claim, kind);
    bool differs = row != NULL && row->value > 0.0 &&
                   (value.lacks != 0 || !mas_agrees(audit, value, mas_row_figure(audit, row)));
    return differs ? mas_row_figure(audit, row) : value;
}

/* What is asked of each replicate. */
typedef struct {
    mas_point first;
    size_t years;
    test test;
    mas_figure threshold;
    double catch_limit; /* NaN for the block's fishing */
} question;

typedef enum {
    FROM_PATH,
    FROM_OWN_REPLICATES,
    FROM_OWN_DEVIATES,
    FROM_SIMULATION
} source;

/* Above 0 where it happens. Exactly at a threshold is at it, whichever way that was rounded. */
static mas_figure margin(const mas_case *model, const question *asked, mas_figure value)
{
    const double rounding = 1e-9;
    mas_figure figure = quotient(value, asked->threshold);
    double excess = figure.value - 1.0;
    figure.value = asked->test == ABOVE   ? excess - rounding
                   : asked->test == BELOW ? -excess - rounding
                   : asked->test == NEAR
                       ? model->forecast.risk.neighbourhood + rounding - fabs(excess)
                       : excess + rounding;
    return figure;
}

/* `one` is room for the value of a single path. A sample that cannot be had is empty. */
static mas_sample sample_from(mas_auditor *audit, const mas_claim *claim, source from,
                              const question *asked, mas_point point, mas_figure *one,
                              mas_pool *pool)
{
    if (from == FROM_PATH) {
        const mas_row *row = mas_entry_row(audit, point, MAS_MEAN, 0.0);
        mas_cell at = claim->at;
        at.year = point.year;
        *one = row != NULL
                   ? mas_row_figure(audit, row)
                   : mas_path_measure(audit, point.subject, claim->named & MAS_PER_PLACE, at);
        if (row != NULL) {
            mas_show_input(audit, audit->sources[row->quantity].about->name,
                           claim->named | MAS_BY_YEAR, at, one->value);
        }
        return (mas_sample){&one->value, &one->error, one->lacks == 0, .lacks = one->lacks};
    }
    if (from == FROM_OWN_REPLICATES) {
        mas_sample own = mas_own_sample(audit, point, pool);
        own.count = own.count == audit->plain.forecast->own_replicates ? own.count : 0;
        return own;
    }
    return from == FROM_OWN_DEVIATES ? mas_replayed(audit, point)
                                     : mas_simulated(audit, point, asked->catch_limit);
}

/* The share of the replicates in which it happens in some year. One that is within rounding of the
 * threshold counts as the candidate's row would have it. */
static mas_figure share_from(mas_auditor *audit, const mas_claim *claim, source from,
                             const question *asked, size_t *count, mas_pool *pool)
{
    unsigned char *sureness = NULL; /* by replicate: 1 if it may have happened, 2 if it has */
    mas_figure share = asked->threshold;
    for (mas_point point = asked->first; point.year < asked->first.year + asked->years;
         point.year++) {
        mas_figure one = exact(0.0);
        mas_sample sample = sample_from(audit, claim, from, asked, point, &one, pool);
        sureness = sureness != NULL ? sureness : mas_pool_take(pool, sample.count, 1);
        if (sample.count == 0 || sureness == NULL) {
            return lacking(sample.lacks != 0 ? sample.lacks : MAS_LACKS_EQUATION);
        }
        *count = sample.count;
        share.assumed |= one.assumed;
        for (size_t i = 0; i < sample.count; i++) {
            mas_figure value = {sample.values[i],
                                .error = sample.errors != NULL ? sample.errors[i] : 0.0};
            mas_figure by = margin(mas_model(audit), asked, value);
            if (isnan(by.value)) {
                return lacking(MAS_LACKS_EQUATION);
            }
            int sure = (by.value + by.error > 0.0) + (by.value - by.error > 0.0);
            sureness[i] = (unsigned char)(sure > sureness[i] ? sure : sureness[i]);
        }
    }
    double least = 0.0;
    double most = 0.0;
    for (size_t i = 0; i < *count && sureness != NULL; i++) {
        least += sureness[i] == 2;
        most += sureness[i] > 0;
    }
    double happened = fmin(most, fmax(least, round(claim->got.value * (double)*count)));
    mas_show_named(audit, "replicates in which it happens", happened);
    mas_show_named(audit, from == FROM_SIMULATION ? "masref's replicates" : "replicates",
                   (double)*count);
    return from_both(share, share, happened / (double)*count, 0.0);
}

static mas_figure probability(mas_auditor *audit, mas_claim *claim, const question *asked,
                              mas_pool *pool)
{
    static const char *const formulas[] = {mas_path_formula, mas_own_replicates_formula,
                                           mas_replay_formula, mas_monte_carlo_formula};
    const mas_forecast_work *work = audit->plain.forecast;
    bool one_path = work->replicates == 0 && (work->start.draws == NULL || work->drawn != NULL);
    mas_figure share = lacking(MAS_LACKS_EQUATION);
    size_t count = 0;
    for (source from = FROM_PATH; from <= FROM_SIMULATION && share.lacks != 0; from++) {
        bool usable = from == FROM_PATH ? one_path : !one_path && work->gives_all_replicates;
        if (from == FROM_SIMULATION || (usable && isnan(asked->catch_limit))) {
            claim->formula = formulas[from];
            share = share_from(audit, claim, from, asked, &count, pool);
            share.assumed |= from >= FROM_OWN_DEVIATES ? MAS_ASSUMES_RUN : 0;
        }
    }
    if (share.lacks == 0 && claim->formula == mas_monte_carlo_formula && mas_is_stochastic(audit)) {
        size_t others = mas_replicates_run(work);
        share.error = mas_sampled_share(share.value, count, others, claim->got.value).error;
        mas_show_named(audit, "replicates that the candidate is taken to have run", (double)others);
        mas_show_named(audit, "Monte Carlo error allowed", share.error);
        double widest = fmax(mas_sampled_share(share.value, count, others, 0.0).error,
                             mas_sampled_share(share.value, count, others, 1.0).error);
        share = mas_if_telling(audit, claim, share, widest, 1.0);
    }
    return share;
}

/* Each draw's relative limit follows its own unfished biomass. */
static void set_threshold(mas_auditor *audit, const mas_claim *claim, const threshold *kind,
                          question *asked)
{
    const mas_case *model = mas_model(audit);
    if (kind == NULL) {
        asked->first.subject = MAS_FELL_SHORT;
        asked->threshold = exact(1.0);
        return;
    }
    bool by_draw = is_relative(model, kind) && audit->plain.forecast->start.draws != NULL;
    asked->first.subject = by_draw ? MAS_FORECAST_DEPLETION : kind->measure;
    asked->threshold =
        by_draw ? exact(given_value(model, kind)) : threshold_used(audit, claim, kind);
    mas_show_named(audit, kind->name, asked->threshold.value);
}

mas_figure mas_wanted_probability(mas_auditor *audit, mas_claim *claim, mas_pool *pool)
{
    const mas_case *model = mas_model(audit);
    const mas_forecast_settings *settings = &model->forecast;
    const char *item = mas_table_text(audit->table, claim->row->index[MAS_ITEM]);
    size_t event = 0;
    while (event + 1 < sizeof events / sizeof *events &&
           strcmp(events[event].quantity, claim->source->about->name) != 0) {
        event++;
    }
    question asked = {{0, mas_forecast_scope(audit, claim), claim->at.year},
                      1,
                      events[event].test,
                      .catch_limit = NAN};
    if (*item != '\0' && !(mas_parse_number(item, &asked.catch_limit, NULL) &&
                           asked.catch_limit >= 0.0 && isfinite(asked.catch_limit))) {
        return mas_needs(audit, "a blank item, or a constant catch limit there");
    }
    if (asked.first.scope == MAS_NOWHERE) {
        return mas_needs(audit, "a row for the whole system, or for just a population or area");
    }
    if (!(claim->named & MAS_BY_YEAR)) {
        if (audit->plain.forecast->reach.other_span || settings->interim_years >= settings->years) {
            return mas_needs(audit,
                             "a case whose forecast.years is the table's, beyond any interim");
        }
        asked.first.year = mas_history_length(model) + (size_t)settings->interim_years;
        asked.years = (size_t)(settings->years - settings->interim_years);
    }
    set_threshold(audit, claim, threshold_named(events[event].threshold), &asked);
    return asked.threshold.lacks != 0 ? asked.threshold : probability(audit, claim, &asked, pool);
}
