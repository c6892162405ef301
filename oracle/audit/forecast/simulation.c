/* masref's own replicates of the case's forecast. They do not depend on the hypothesis, so each set
 * is run once. */
#include "audit/forecast/rows.h"

typedef struct mas_simulation {
    mas_auditor *audit;
    double catch_limit; /* NaN for the block's fishing */
    bool replays;       /* the candidate's deviates */
    mas_point nudged;   /* these are moved by their rounding */
    size_t count, years, scopes, series;
    double *values, *errors; /* [series][year][replicate] */
    double *typical;         /* [series] */
    unsigned char lacks;
    struct mas_simulation *next;
} simulation;

/* Each subject in each scope, and then each fleet's catch. */
static size_t series_of(const simulation *run, unsigned subject, size_t scope)
{
    return (scope < run->scopes ? subject : MAS_FELL_SHORT) * run->scopes + scope;
}

static double value_of(const simulation *run, size_t series, const mas_year_outcome *year)
{
    size_t subject = series / run->scopes;
    if (subject > MAS_FELL_SHORT) {
        return year->fleet_catch[series - (MAS_FELL_SHORT + 1) * run->scopes];
    }
    return subject == MAS_FELL_SHORT
               ? year->fell_short
               : mas_measure_of(&year->totals[series % run->scopes], (mas_forecast_measure)subject);
}

/* Puts the candidate's draw in `value`. False if it gives none that can be used, and one matters.
 */
static bool take_draw(const simulation *run, mas_point point, size_t replicate, double *value)
{
    const mas_auditor *audit = run->audit;
    mas_span years = mas_drawn_years(mas_model(audit));
    const mas_row *row = mas_entry_row(audit, point, MAS_REPLICATE, (double)replicate + 1.0);
    if (row == NULL || !(point.subject == MAS_RESAMPLED_YEAR
                             ? row->value >= years.first && row->value <= years.last
                             : fabs(row->value) < 10.0)) {
        return !mas_draw_matters(audit, point);
    }
    bool nudged = point.subject == run->nudged.subject && point.scope == run->nudged.scope &&
                  point.year == run->nudged.year;
    *value = row->value + (nudged ? mas_row_figure(audit, row).error : 0.0);
    return true;
}

/* False if some of the year's draws are missing. The outcome's `deviates` may be NULL. */
static bool take_year_draws(const simulation *run, size_t replicate, size_t year,
                            mas_year_outcome *outcome)
{
    const mas_case *model = mas_model(run->audit);
    double past = model->years.first + (double)outcome->resampled;
    year += mas_history_length(model);
    bool whole = take_draw(run, (mas_point){MAS_RESAMPLED_YEAR, 0, year}, replicate, &past);
    whole = whole && take_draw(run, (mas_point){MAS_IMPLEMENTATION_DEVIATE, 0, year}, replicate,
                               &outcome->implementation_deviate);
    outcome->resampled = (size_t)(past - model->years.first);
    for (size_t place = 0; place < model->population_count * model->area_count && whole; place++) {
        whole = take_draw(run, (mas_point){MAS_RECRUITMENT_DEVIATE, place, year}, replicate,
                          outcome->deviates != NULL ? &outcome->deviates[place] : &past);
    }
    return whole;
}

static void replay_draws(const void *context, size_t replicate, size_t year,
                         mas_year_outcome *outcome)
{
    take_year_draws(context, replicate, year, outcome);
}

/* After a nudge, what it changed is an error, with a little more for curvature. */
static void keep_replicate(void *context, size_t replicate, const mas_year_outcome *years)
{
    const simulation *run = context;
    bool known = true;
    for (size_t year = 0; year < run->years; year++) {
        known = known &&
                (!run->replays || take_year_draws(run, replicate, year, &(mas_year_outcome){0}));
        for (size_t series = 0; series < run->series; series++) {
            size_t cell = (series * run->years + year) * run->count + replicate;
            double value = known ? value_of(run, series, &years[year]) : NAN;
            if (run->nudged.subject == MAS_SUBJECTS) {
                run->values[cell] = value;
            } else {
                run->errors[cell] += 1.25 * fabs(value - run->values[cell]);
            }
        }
    }
}

static bool is_rounded(const mas_auditor *audit, mas_point draws)
{
    mas_entries given = mas_entries_at(audit, draws, MAS_REPLICATE);
    for (size_t i = 0; i < given.count && mas_draw_matters(audit, draws); i++) {
        if (mas_row_figure(audit, given.first[i].row).error > 1e-12) {
            return true;
        }
    }
    return false;
}

static mas_status run_replicates(simulation *run, const mas_forecast *forecast,
                                 mas_messages *messages)
{
    const mas_case *model = mas_model(run->audit);
    size_t draws = model->population_count * model->area_count + 1; /* in a year */
    mas_status status = mas_forecast_visit(forecast, keep_replicate, run, messages);
    for (size_t i = 0; i < draws * run->years && run->replays && status == MAS_OK; i++) {
        size_t year = mas_history_length(model) + i / draws;
        run->nudged = i % draws == 0 ? (mas_point){MAS_IMPLEMENTATION_DEVIATE, 0, year}
                                     : (mas_point){MAS_RECRUITMENT_DEVIATE, i % draws - 1, year};
        if (is_rounded(run->audit, run->nudged)) {
            status = mas_forecast_visit(forecast, keep_replicate, run, messages);
        }
    }
    for (size_t i = 0; i < run->series * run->years; i++) {
        mas_sample year = {&run->values[i * run->count], .count = run->count};
        run->typical[i / run->years] =
            fmax(run->typical[i / run->years], mas_summary_of(year, MAS_MEAN, 0.0, NULL).value);
    }
    return status;
}

/* `model` is room for the case, which has limits and targets only if they are wanted. */
static mas_status open_forecast(const mas_auditor *audit, mas_case *model, bool with_risk,
                                mas_forecast_options options, mas_forecast *forecast,
                                mas_messages *messages)
{
    mas_forecast_model start = audit->plain.forecast->start;
    *model = *start.model;
    model->forecast.risk.given = with_risk;
    start.model = model;
    options.f = options.probability = options.rebuilding = NAN;
    return mas_forecast_open(forecast, &start, 1, &options, messages);
}

static mas_figure after_failure(mas_auditor *audit, mas_status status)
{
    audit->pool.failed = audit->pool.failed || status == MAS_NO_MEMORY;
    return mas_needs(audit, "a case that `masref forecast` can run, which will say what is amiss");
}

/* If nothing is random, just those that the candidate ran. A catch limit is one of many, and each
 * of its years is a search, so it has fewer. */
static size_t replicates_for(const simulation *run)
{
    const size_t room = 8000000; /* values */
    const size_t least = 400;
    const size_t usual = 2000;
    const size_t most = 10000;
    const mas_forecast_work *work = run->audit->plain.forecast;
    size_t starts = work->start_count;
    size_t count = mas_replicates_run(work);
    if (run->replays) {
        return starts > 1 ? count : work->own_replicates;
    }
    if (!mas_is_stochastic(run->audit)) {
        return count % starts == 0 ? starts : count;
    }
    count = count < usual ? usual : (count < most ? count : most);
    size_t fitting = isnan(run->catch_limit) ? room / (run->series * run->years) : 0;
    count = count < fitting ? count : (fitting > least ? fitting : least);
    return (count + starts - 1) / starts * starts;
}

static void simulate(simulation *run)
{
    const uint64_t seed = 20180601; /* any that a candidate is unlikely to share */
    mas_auditor *audit = run->audit;
    mas_pool *pool = &audit->plain.pool;
    const mas_case *model = mas_model(audit);
    run->years = (size_t)model->forecast.years;
    run->scopes = 1 + model->population_count + model->area_count;
    run->series = (MAS_FELL_SHORT + 1) * run->scopes + model->fleet_count;
    run->count = replicates_for(run);
    mas_forecast_options options = {.replicates =
                                        audit->plain.forecast->replicates > 0 ? run->count : 0,
                                    .seed = seed,
                                    .total_catch = run->catch_limit,
                                    .set_luck = run->replays ? replay_draws : NULL,
                                    .luck = run};
    mas_case copy;
    mas_forecast forecast;
    mas_messages unheard = {0};
    mas_status status = open_forecast(audit, &copy, false, options, &forecast, &unheard);
    size_t cells = status == MAS_OK ? run->series * run->years * run->count : 0;
    run->values = mas_pool_doubles(pool, cells);
    run->errors = run->replays ? mas_pool_doubles(pool, cells) : NULL;
    run->typical = mas_pool_doubles(pool, run->series);
    status = pool->failed ? MAS_NO_MEMORY : status;
    status = status == MAS_OK ? run_replicates(run, &forecast, &unheard) : status;
    run->lacks = status == MAS_OK ? 0 : after_failure(audit, status).lacks;
    mas_forecast_close(&forecast);
}

static mas_sample sample_of(mas_auditor *audit, mas_point point, double catch_limit, bool replays)
{
    simulation **link = &audit->plain.forecast->simulations;
    while (*link != NULL && ((*link)->replays != replays ||
                             (isnan(catch_limit) ? !isnan((*link)->catch_limit)
                                                 : (*link)->catch_limit != catch_limit))) {
        link = &(*link)->next;
    }
    if (*link == NULL) {
        *link = mas_pool_take(&audit->plain.pool, 1, sizeof **link);
        if (*link == NULL) {
            return (mas_sample){.lacks = after_failure(audit, MAS_NO_MEMORY).lacks};
        }
        **link = (simulation){audit, catch_limit, replays, .nudged.subject = MAS_SUBJECTS};
        simulate(*link);
    }
    const simulation *run = *link;
    if (run->lacks != 0) {
        return (mas_sample){.lacks = run->lacks};
    }
    size_t series = series_of(run, point.subject, point.scope);
    size_t first =
        (series * run->years + point.year - mas_history_length(mas_model(audit))) * run->count;
    return (mas_sample){&run->values[first], replays ? &run->errors[first] : NULL, run->count,
                        .typical = run->typical[series]};
}

mas_sample mas_simulated(mas_auditor *audit, mas_point point, double catch_limit)
{
    return sample_of(audit, point, catch_limit, false);
}

mas_sample mas_replayed(mas_auditor *audit, mas_point point)
{
    const mas_forecast_work *work = audit->plain.forecast;
    /* Every replicate up to the highest is run, which a stray number must not ask for. */
    return work->own_replicates > work->entry_count + work->replicates
               ? (mas_sample){.lacks = mas_needs(audit, "replicates numbered from 1").lacks}
               : sample_of(audit, point, NAN, true);
}

mas_figure mas_threshold_at_msy(mas_auditor *audit, size_t scope, const char *name)
{
    const double found_to = 1e-6; /* a maximum is flat, so its place is known less well than it */
    mas_forecast_work *work = audit->plain.forecast;
    if (work->threshold_lacks == 0 && !work->has_thresholds) {
        mas_case copy;
        mas_forecast forecast;
        mas_messages unheard = {0};
        mas_status status = open_forecast(
            audit, &copy, true, (mas_forecast_options){.total_catch = NAN}, &forecast, &unheard);
        if (status == MAS_OK) {
            mas_write_thresholds(&forecast, &work->thresholds);
            status = mas_table_status(&work->thresholds, &unheard);
        }
        work->has_thresholds = status == MAS_OK;
        work->threshold_lacks = status == MAS_OK ? 0 : after_failure(audit, status).lacks;
        mas_forecast_close(&forecast);
    }
    mas_key key = mas_forecast_key(&(mas_forecast){.model = work->start.model}, scope);
    key.item = name;
    double value = mas_table_value(&work->thresholds, "risk_threshold", key);
    return work->has_thresholds ? (mas_figure){value, .error = found_to * value}
                                : lacking(work->threshold_lacks);
}
