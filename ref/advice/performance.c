/* From the loops' raw results to performance measures and their statistics (SDD 5.4). */
#include <math.h>
#include <string.h>

#include "advice/loop.h"
#include "masref/statistics.h"

/* One scope of one loop. */
typedef struct {
    const mas_study *study;
    const mas_case *model;
    const double *raw;
    size_t scope;
} history;

static history history_of(const mas_study *study, const mas_replicates *replicates,
                          size_t replicate, size_t trial, size_t scope)
{
    const size_t operating = trial / study->strategy_count;
    const size_t start = mas_raw_start(study, operating, trial % study->strategy_count);
    return (history){study, study->operating_models[operating].model,
                     &mas_replicate(replicates, replicate)[start], scope};
}

/* Year 0 is the last of history. */
static double in_year(const history *of, int year, mas_raw_series series)
{
    return of->raw[mas_raw_index(of->model, (size_t)year, of->scope) + series];
}

/* Over the managed years in which it has a value. */
static double yearly_mean(const history *of, mas_raw_series series, bool absolute)
{
    double total = 0.0;
    int count = 0;
    for (int year = 1; year <= of->study->years; year++) {
        const double value = in_year(of, year, series);
        if (!isnan(value)) {
            total += absolute ? fabs(value) : value;
            count++;
        }
    }
    return count > 0 ? total / count : NAN;
}

/* Average annual variation: the sum of the changes over the sum of the catches. The first change is
 * from the last year of history. A fishery that stays shut has none. */
static double variability(const history *of)
{
    double changes = 0.0;
    double catches = 0.0;
    for (int year = 1; year <= of->study->years; year++) {
        changes += fabs(in_year(of, year, MAS_RAW_CATCH) - in_year(of, year - 1, MAS_RAW_CATCH));
        catches += in_year(of, year, MAS_RAW_CATCH);
    }
    return catches > 0.0 ? changes / catches : NAN;
}

static double share_below(const history *of, double level)
{
    int below = 0;
    for (int year = 1; year <= of->study->years; year++) {
        below += in_year(of, year, MAS_RAW_DEPLETION) < level;
    }
    return isnan(in_year(of, 0, MAS_RAW_DEPLETION)) ? NAN : (double)below / of->study->years;
}

/* For the whole system, the count of its populations that are. */
static double lost(const history *of)
{
    if (of->scope > 0) {
        return ceil(share_below(of, of->study->lost));
    }
    double count = 0.0;
    history population = *of;
    while (++population.scope <= of->model->population_count) {
        count += share_below(&population, of->study->lost) > 0.0;
    }
    return count;
}

static double measure(const history *of, mas_performance_measure which)
{
    switch (which) {
    case MAS_MEAN_CATCH:
        return yearly_mean(of, MAS_RAW_CATCH, false);
    case MAS_CATCH_VARIABILITY:
        return variability(of);
    case MAS_MEAN_DEPLETION:
        return yearly_mean(of, MAS_RAW_DEPLETION, false);
    case MAS_FINAL_DEPLETION:
        return in_year(of, of->study->years, MAS_RAW_DEPLETION);
    case MAS_TIME_BELOW_LIMIT:
        return share_below(of, of->study->limit);
    case MAS_EVER_BELOW_LIMIT:
        return ceil(share_below(of, of->study->limit));
    case MAS_LOST:
        return lost(of);
    default:
        return yearly_mean(of, MAS_RAW_ERROR, which == MAS_ESTIMATION_ERROR);
    }
}

static mas_performance describe(double *values, size_t count)
{
    const mas_description all = mas_describe(values, count);
    return (mas_performance){.mean = all.mean,
                             .se = all.se,
                             .p5 = mas_percentile(&all, 0.05),
                             .p50 = mas_percentile(&all, 0.5),
                             .p95 = mas_percentile(&all, 0.95),
                             .difference = NAN,
                             .difference_se = NAN};
}

typedef struct {
    const mas_study *study;
    const mas_replicates *replicates;
    double *values, *differences; /* [replicate] */
    mas_pool *pool;
} summariser;

/* In a trial past those of the operating models, their weighted mean. */
static double measure_in(const summariser *with, size_t replicate, size_t trial, size_t scope,
                         mas_performance_measure which)
{
    const mas_study *study = with->study;
    if (trial < study->operating_model_count * study->strategy_count) {
        const history one = history_of(study, with->replicates, replicate, trial, scope);
        return measure(&one, which);
    }
    double total = 0.0;
    double weights = 0.0;
    for (size_t i = 0; i < study->operating_model_count; i++) {
        const size_t under = i * study->strategy_count + trial % study->strategy_count;
        const history one = history_of(study, with->replicates, replicate, under, scope);
        total += study->operating_models[i].weight * measure(&one, which);
        weights += study->operating_models[i].weight;
    }
    return total / weights;
}

static mas_performance summarise_measure(const summariser *with, size_t trial, size_t scope,
                                         mas_performance_measure which)
{
    const size_t count = with->replicates->count;
    const size_t first = trial - trial % with->study->strategy_count;
    for (size_t i = 0; i < count; i++) {
        with->values[i] = measure_in(with, i, trial, scope, which);
        with->differences[i] =
            trial == first ? NAN : with->values[i] - measure_in(with, i, first, scope, which);
    }
    mas_performance found = describe(with->values, count);
    const mas_performance paired = describe(with->differences, count);
    found.difference = paired.mean;
    found.difference_se = paired.se;
    return found;
}

static mas_performance *summarise_years(const summariser *with, size_t trial, size_t scope,
                                        mas_raw_series series)
{
    const int years = with->study->years;
    mas_performance *found = mas_pool_take(with->pool, (size_t)years + 1, sizeof *found);
    for (int year = 0; year <= years && found != NULL; year++) {
        for (size_t i = 0; i < with->replicates->count; i++) {
            const history one = history_of(with->study, with->replicates, i, trial, scope);
            with->values[i] = in_year(&one, year, series);
        }
        found[year] = describe(with->values, with->replicates->count);
    }
    return found;
}

/* A replicate's note has a line for each trial. */
static const char *failure_in(const summariser *with, size_t replicate, size_t trial)
{
    const char *line = mas_replicate_note(with->replicates, replicate);
    line = line != NULL ? line : "";
    for (size_t i = 0; i < trial && strchr(line, '\n') != NULL; i++) {
        line = strchr(line, '\n') + 1;
    }
    char text[MAS_MESSAGE_SIZE];
    snprintf(text, sizeof text, "replicate %zu, %.*s", replicate + 1, (int)strcspn(line, "\n"),
             line);
    return mas_pool_text(with->pool, text);
}

static void count_failures(const summariser *with, size_t position, mas_trial *trial)
{
    for (size_t i = 0; i < with->replicates->count; i++) {
        const history one = history_of(with->study, with->replicates, i, position, 0);
        for (int year = 1; year <= with->study->years; year++) {
            trial->assessments += !isnan(in_year(&one, year, MAS_RAW_FAILED));
            trial->failures += in_year(&one, year, MAS_RAW_FAILED) > 0.0;
        }
        if (trial->failures > 0 && trial->first_failure == NULL) {
            trial->first_failure = failure_in(with, i, position);
        }
    }
}

static void summarise_trial(const summariser *with, size_t position, mas_trial *trials)
{
    const mas_study *study = with->study;
    const size_t operating = position / study->strategy_count;
    const size_t strategy = position % study->strategy_count;
    const bool pooled = operating == study->operating_model_count;
    mas_trial *trial = &trials[position];
    trial->strategy = &study->strategies[strategy];
    trial->operating = pooled ? NULL : &study->operating_models[operating];
    trial->scope_count = pooled ? 1 : mas_scope_count(trial->operating->model);
    trial->scopes = mas_pool_take(with->pool, trial->scope_count, sizeof *trial->scopes);
    for (size_t scope = 0; scope < trial->scope_count && trial->scopes != NULL; scope++) {
        mas_scope_performance *own = &trial->scopes[scope];
        for (mas_performance_measure which = 0; which < MAS_PERFORMANCE_MEASURES; which++) {
            mas_performance *found = &own->measures[which];
            *found = summarise_measure(with, position, scope, which);
            if (pooled) {
                found->p5 = found->p50 = found->p95 = NAN;
            }
        }
        if (!pooled) {
            own->key = mas_scope_key(trial->operating->model, scope);
            own->catches = summarise_years(with, position, scope, MAS_RAW_CATCH);
            own->depletions = summarise_years(with, position, scope, MAS_RAW_DEPLETION);
        }
    }
    if (!pooled) {
        count_failures(with, position, trial);
    }
    for (size_t i = strategy; pooled && i < position; i += study->strategy_count) {
        trial->assessments += trials[i].assessments;
        trial->failures += trials[i].failures;
    }
}

mas_status mas_evaluation_summarise(const mas_study *study, const mas_replicates *replicates,
                                    mas_evaluation *evaluation, mas_messages *messages)
{
    mas_pool *pool = &evaluation->pool;
    const size_t models = study->operating_model_count;
    const summariser with = {study, replicates, mas_pool_doubles(pool, replicates->count),
                             mas_pool_doubles(pool, replicates->count), pool};
    evaluation->study = study;
    evaluation->trial_count = (models + (models > 1)) * study->strategy_count;
    evaluation->trials = mas_pool_take(pool, evaluation->trial_count, sizeof *evaluation->trials);
    for (size_t i = 0; i < evaluation->trial_count && !pool->failed; i++) {
        summarise_trial(&with, i, evaluation->trials);
    }
    return pool->failed ? mas_out_of_memory(messages) : MAS_OK;
}

void mas_evaluation_free(mas_evaluation *evaluation)
{
    mas_pool_free(&evaluation->pool);
    *evaluation = (mas_evaluation){0};
}

mas_status mas_evaluation_check(const mas_evaluation *evaluation, mas_messages *messages)
{
    mas_status status = MAS_OK;
    for (size_t i = 0; i < evaluation->trial_count; i++) {
        const mas_trial *trial = &evaluation->trials[i];
        if (trial->first_failure == NULL) {
            continue;
        }
        mas_warn(messages, "\"%s\" under \"%s\": %zu of %zu assessments failed; the first: %s",
                 trial->strategy->name, trial->operating->name, trial->failures, trial->assessments,
                 trial->first_failure);
        if (trial->failures == trial->assessments && status == MAS_OK) {
            status = mas_fail(messages, MAS_FAILED_CHECK,
                              "every assessment of \"%s\" under \"%s\" failed, so its results are "
                              "those of the last year's fishing carried on",
                              trial->strategy->name, trial->operating->name);
        }
    }
    return status;
}
