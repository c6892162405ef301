/* A case that was copied from a report has rounded values too. Their effect is measured by moving
 * each of them by half a unit in its last digit, up or down at random, a few times over. */
#include <gsl/gsl_rng.h>

#include "audit/auditor.h"
#include "masref/case_io.h"
#include "masref/random.h"
#include "verdict/precision.h"

enum {
    LEAST_DIGITS = 5, /* fewer are more likely to have been typed, and so to be exact */
    MOST_DIGITS = 9,
    COPIES = 12
};

typedef struct {
    int digits, decimals;
    size_t count; /* of values that have from LEAST_DIGITS to MOST_DIGITS */
    double last;
    gsl_rng *generator;
    const mas_case *moved; /* the copy whose values are being moved */
} case_rounding;

static void read_digits(mas_parameter *parameter, bool is_matrix, void *context)
{
    (void)is_matrix;
    case_rounding *seen = context;
    for (size_t i = 0; i < parameter->count && parameter->given; i++) {
        double value = parameter->values[i];
        mas_precision own = isnormal(value) ? mas_precision_of(value) : (mas_precision){0};
        if (own.digits >= LEAST_DIGITS && own.digits <= MOST_DIGITS && value != seen->last) {
            seen->digits = own.digits > seen->digits ? own.digits : seen->digits;
            seen->decimals = own.decimals > seen->decimals ? own.decimals : seen->decimals;
            seen->count++;
            seen->last = value;
        }
    }
}

static case_rounding rounding_of(const mas_case *model)
{
    case_rounding seen = {0};
    mas_case_each_parameter(model, read_digits, &seen);
    seen.digits = seen.count >= 2 && seen.decimals > 0 ? seen.digits : 0;
    return seen;
}

bool mas_case_looks_rounded(const mas_case *model)
{
    return model != NULL && rounding_of(model).digits > 0;
}

static bool sums_to_one(const mas_case *model, const mas_parameter *parameter)
{
    for (size_t i = 0; i < model->population_count; i++) {
        const mas_population *population = &model->populations[i];
        const mas_recruitment *recruitment = &population->recruitment;
        if (parameter == &population->movement || parameter == &recruitment->distribution ||
            parameter == &recruitment->area_shares || parameter == &recruitment->season_share) {
            return true;
        }
    }
    return false;
}

/* Round numbers stay, and so do those with every digit, unless they are shares that were rescaled
 * to sum to 1. */
static void move_values(mas_parameter *parameter, bool is_matrix, void *context)
{
    (void)is_matrix;
    const case_rounding *seen = context;
    bool are_shares = sums_to_one(seen->moved, parameter);
    mas_precision precision = {true, seen->decimals >= LEAST_DIGITS, seen->digits, seen->decimals};
    for (size_t i = 0; i < parameter->count && parameter->given; i++) {
        double *value = &parameter->values[i];
        int digits = isnormal(*value) ? mas_precision_of(*value).digits : 0;
        bool is_round = digits < 2 || (fabs(*value) < 1.0 && fmod(*value, 0.125) == 0.0);
        if (!is_round && (digits <= MOST_DIGITS || are_shares)) {
            double half_unit = mas_rounding(precision, &(mas_row){.value = *value});
            *value += gsl_rng_uniform(seen->generator) < 0.5 ? half_unit : -half_unit;
        }
    }
}

/* Each row's wanted value, NaN where there is none: from the candidate's own values, and after
 * those from the case alone. */
static void wanted_values(mas_auditor *audit, const mas_case *model, double *wanted)
{
    const mas_table *table = audit->table;
    mas_audit_options options = audit->options;
    mas_messages unheard = {0};
    mas_verdict unread = {0};
    mas_auditor other;
    options.model = model;
    mas_status status =
        mas_auditor_open(&other, table, options, (mas_reference){0}, &unread, &unheard);
    for (size_t way = 0; way < 2; way++) {
        for (size_t i = 0; i < table->count; i++) {
            size_t position = audit->order[i];
            mas_figure want = lacking(MAS_LACKS_CASE);
            if (status == MAS_OK) {
                mas_claim claim = mas_claim_of(&other, &table->rows[position]);
                want = mas_wanted(&other, &claim);
            }
            wanted[way * table->count + position] = want.lacks == 0 ? want.value : NAN;
        }
        for (mas_term term = 1; term < MAS_TERMS; term++) {
            other.terms[term].own = NULL;
        }
        other.generation++;
    }
    status = status == MAS_OK ? mas_auditor_status(&other) : status;
    audit->pool.failed = audit->pool.failed || status == MAS_NO_MEMORY;
    mas_auditor_free(&other);
    mas_verdict_free(&unread);
}

/* The root mean square change of each wanted value. */
static void measure_spread(mas_auditor *audit, case_rounding *seen, const double *wanted,
                           double *moved, double *spread)
{
    size_t count = 2 * audit->table->count;
    for (int copy = 0; copy < COPIES && !audit->pool.failed; copy++) {
        mas_messages unheard = {0};
        mas_case *model = NULL;
        mas_status status = mas_case_copy(audit->options.model, &model, &unheard);
        audit->pool.failed = status == MAS_NO_MEMORY;
        if (status != MAS_OK) {
            return;
        }
        seen->moved = model;
        mas_case_each_parameter(model, move_values, seen);
        wanted_values(audit, model, moved);
        mas_case_free(model);
        for (size_t i = 0; i < count; i++) {
            spread[i] = isfinite(moved[i] - wanted[i])
                            ? hypot(spread[i], (moved[i] - wanted[i]) / sqrt(COPIES))
                            : spread[i];
        }
    }
}

/* Of the rows that would show the case's rounding: those that agree with the case as it is written,
 * and those that miss it by no more than rounding could do. */
typedef struct {
    size_t exact, narrow;
    double share; /* the largest spread over its value */
} witnesses;

static void add_witness(const mas_auditor *audit, const mas_row *row, double want, double spread,
                        witnesses *seen)
{
    mas_figure got = mas_row_figure(audit, row);
    seen->share = isnormal(want) ? fmax(seen->share, spread / fabs(want)) : seen->share;
    if (!mas_agrees(audit, exact(got.value + spread / 6.0), got)) {
        bool agrees = mas_agrees(audit, exact(want), got);
        seen->exact += agrees;
        seen->narrow +=
            !agrees && mas_agrees(audit, (mas_figure){want, .error = 4.0 * spread}, got);
    }
}

/* Four times the spread is about seven standard deviations of what rounding does. Where the
 * candidate shows that the case is exact, in a quantity or in all, no more is allowed than is lost
 * in its own rounding. */
static void allow(const mas_auditor *audit, const double *wanted, const double *spread,
                  witnesses *by_quantity, double *allowed)
{
    const mas_table *table = audit->table;
    const size_t few = 10; /* as many as one misprint spoils */
    witnesses all = {0};
    for (size_t i = 0; i < 2 * table->count; i++) {
        const mas_row *row = &table->rows[i % table->count];
        add_witness(audit, row, wanted[i], spread[i], &by_quantity[row->quantity]);
        add_witness(audit, row, wanted[i], spread[i], &all);
    }
    for (size_t i = 0; i < 2 * table->count; i++) {
        witnesses own = by_quantity[table->rows[i % table->count].quantity];
        bool is_exact = own.exact + own.narrow >= 4
                            ? own.exact >= 3 * own.narrow && own.narrow <= few
                            : all.exact > 9 * all.narrow;
        /* A value that is 0 or unknown only until its inputs are sharpened has the others' spread.
         */
        double value = table->rows[i % table->count].value;
        double most = 4.0 * (!isnormal(wanted[i])
                                 ? fmin(own.share > 0.0 ? own.share : all.share, 1e-4) * fabs(value)
                                 : spread[i]);
        allowed[i] = is_exact ? fmin(most, 4.0 * audit->rounding[i % table->count]) : most;
    }
}

static bool is_signed_sum(mas_term term)
{
    return term == MAS_TERM_GROWTH || mas_is_survival_gain(term);
}

/* Gains and losses may cancel, so their sums are as large as the largest of them. */
static double largest_signed_sum(const mas_auditor *audit)
{
    double largest = 0.0;
    for (size_t i = 0; i < audit->table->count; i++) {
        if (is_signed_sum(audit->sources[audit->table->rows[i].quantity].term)) {
            largest = fmax(largest, fabs(audit->judged[i].want));
        }
    }
    return largest;
}

static bool has_small_failure(const mas_auditor *audit, int digits)
{
    double small = 100.0 * pow(10.0, -digits);
    double largest = largest_signed_sum(audit);
    for (size_t i = 0; i < audit->table->count; i++) {
        const mas_judgement *judged = &audit->judged[i];
        bool is_signed = is_signed_sum(audit->sources[audit->table->rows[i].quantity].term);
        mas_figure want = {judged->want,
                           .error =
                               judged->error + small * (is_signed ? largest : fabs(judged->want))};
        if (judged->state == MAS_ROW_FAILED &&
            mas_agrees(audit, want, mas_row_figure(audit, &audit->table->rows[i]))) {
            return true;
        }
    }
    return false;
}

bool mas_allow_for_rounded_case(mas_auditor *audit)
{
    size_t count = audit->table->count;
    if (!audit->options.tolerance.widen || !mas_case_looks_rounded(audit->options.model)) {
        return false;
    }
    case_rounding seen = rounding_of(audit->options.model);
    if (!has_small_failure(audit, seen.digits)) {
        return false;
    }
    mas_pool pool = {0};
    double *wanted = mas_pool_doubles(&pool, 2 * count);
    double *moved = mas_pool_doubles(&pool, 2 * count);
    double *spread = mas_pool_doubles(&pool, 2 * count);
    double *allowed = mas_pool_doubles(&audit->pool, 2 * count);
    witnesses *by_quantity =
        mas_pool_take(&pool, mas_table_label_count(audit->table), sizeof *by_quantity);
    seen.generator = mas_random_stream(1, 0);
    audit->pool.failed = audit->pool.failed || pool.failed || seen.generator == NULL;
    if (!audit->pool.failed) {
        wanted_values(audit, audit->options.model, wanted);
        measure_spread(audit, &seen, wanted, moved, spread);
        allow(audit, wanted, spread, by_quantity, allowed);
    }
    for (size_t i = 0; i < count && !audit->pool.failed; i++) {
        mas_figure want = {audit->judged[i].want,
                           .error = audit->judged[i].error + fmax(allowed[i], allowed[count + i])};
        if (audit->judged[i].state == MAS_ROW_FAILED &&
            mas_agrees(audit, want, mas_row_figure(audit, &audit->table->rows[i]))) {
            audit->case_error = allowed;
            audit->verdict->case_digits = seen.digits;
        }
    }
    gsl_rng_free(seen.generator);
    mas_pool_free(&pool);
    return audit->case_error != NULL;
}

double mas_case_error(const mas_auditor *audit, const mas_row *row, bool whole_run)
{
    if (audit->case_error == NULL) {
        return 0.0;
    }
    const double *in_one_step = &audit->case_error[row - audit->table->rows];
    double error = whole_run ? fmax(*in_one_step, in_one_step[audit->table->count]) : *in_one_step;
    return error / mas_view_factor(audit, &audit->sources[row->quantity]);
}
