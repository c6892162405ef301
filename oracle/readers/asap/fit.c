/* ASAP's residuals, sample sizes and objective. */
#include <gsl/gsl_sf_gamma.h>
#include <string.h>

#include "readers/asap/asap.h"

static const double half_log_two_pi = 0.91893853320467274;

/* ASAP adds 1e-5 to both sides of a catch, so one of 0 has no residual that can be relied on. */
static mas_figure residual(asap_file *asap, const asap_series *series, size_t i)
{
    mas_statements *said = &asap->said;
    mas_figure observed = mas_cite_along(said, series->observed, i);
    mas_figure predicted = mas_cite_along(said, series->predicted, i);
    if (!(observed.value > 0.0 && predicted.value > 0.0)) {
        return lacking(MAS_LACKS_OBSERVATIONS);
    }
    mas_figure gap = log_of(quotient(observed, predicted));
    gap.error += series->gear < asap->fleet_count
                     ? 1e-5 * fabs(1.0 / observed.value - 1.0 / predicted.value)
                     : 0.0;
    return quotient(gap, root_of(log_variance(mas_cite_along(said, series->cv, i))));
}

static mas_figure recruit_residual(asap_file *asap, size_t year)
{
    mas_statements *said = &asap->said;
    mas_figure cv = mas_cite(said, mas_rdat_find(said->file, "control.parms$recruit.cv"), year);
    return quotient(mas_cite(said, asap->deviations, year), root_of(log_variance(cv)));
}

/* log σ + z²/2, and with the constants log(2π)/2 and the log of `scale`. */
static mas_figure lognormal(const asap_file *asap, mas_figure z, mas_figure cv, mas_figure scale)
{
    mas_figure term = scaled(sum(log_of(log_variance(cv)), square_of(z)), 0.5);
    return asap->has_constants ? sum(term, sum(exact(half_log_two_pi), log_of(scale))) : term;
}

static mas_figure series_objective(asap_file *asap, const asap_series *series)
{
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < series->count && series->lambda != 0.0; i++) {
        mas_figure z = residual(asap, series, i);
        mas_figure cv = mas_cite_along(&asap->said, series->cv, i);
        total =
            sum(total, lognormal(asap, z, cv, mas_cite_along(&asap->said, series->observed, i)));
    }
    return product(total, mas_printed(series->lambda, MAS_RDAT_DIGITS));
}

/* log(k!) of a count that was rounded to k. One that ends in .5 may have gone either way. */
static mas_figure log_factorial(mas_figure count, size_t *ties)
{
    if (!(count.value >= 0.0 && count.value < 1e9)) {
        return lacking(MAS_LACKS_OBSERVATIONS);
    }
    double low = gsl_sf_lnfact((unsigned)fmax(count.value - count.error + 0.5, 0.0));
    double high = gsl_sf_lnfact((unsigned)(count.value + count.error + 0.5));
    *ties += high > low;
    return (mas_figure){(low + high) / 2.0, .error = (high - low) / 2.0};
}

static mas_figure sample_size(asap_file *asap, const asap_series *series, size_t year)
{
    return series->shares == NULL ? exact(0.0) : mas_cite_along(&asap->said, series->sizes, year);
}

/* −n Σ o log p, and with the constants −log(n!) + Σ log((n o)!). */
static mas_figure shares_objective(asap_file *asap, const asap_series *series, size_t *ties)
{
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < series->count; i++) {
        size_t year = series->years[i];
        mas_figure size = sample_size(asap, series, year);
        if (!(size.value > 0.0)) {
            continue;
        }
        if (series->observed_shares->count == 0 || series->predicted_shares->count == 0) {
            return lacking(MAS_LACKS_OBSERVATIONS);
        }
        for (size_t age = series->first_age; age < series->end_age; age++) {
            size_t cell = MAS_AT(series->observed_shares, year, age);
            mas_figure count = product(size, mas_cite(&asap->said, series->observed_shares, cell));
            mas_figure share = mas_cite(&asap->said, series->predicted_shares, cell);
            total = is_zero(count) ? total : difference(total, product(count, log_of(share)));
            total = asap->has_constants ? sum(total, log_factorial(count, ties)) : total;
        }
        if (asap->has_constants) {
            /* A size that is not whole may have been cut or rounded. */
            double cut = floor(size.value);
            mas_figure whole = {(cut + size.value) / 2.0, .error = (size.value - cut) / 2.0};
            total = difference(total, log_factorial(whole, ties));
        }
    }
    return total;
}

static void state_part(asap_file *asap, const char *path, const char *formula, mas_figure want)
{
    mas_statements *said = &asap->said;
    if (want.lacks != 0) {
        mas_leave_out(said->file->reading, "%s, which rests on a value that is 0, NA or missing",
                      path);
    }
    mas_open_series(said, "objective", MAS_CHECK_LIKELIHOOD, 0, formula);
    said->item = strchr(path, '$') + strlen("$lk.");
    mas_state_one(said, path, want);
}

#define LOGNORMAL                                                                                  \
    "λ Σ (log σ + z²/2), with σ² = log(1 + cv²), and with the constants if they are on"

/* The parts of the series from `first` up to `end`. */
static void state_parts(asap_file *asap, size_t first, size_t end, const char *of_totals,
                        const char *of_shares)
{
    mas_figure total = exact(0.0);
    for (size_t i = first; i < end; i++) {
        total = sum(total, series_objective(asap, mas_asap_series(asap, i)));
    }
    state_part(asap, of_totals, LOGNORMAL, total);
    size_t ties = 0;
    total = exact(0.0);
    for (size_t i = first; i < end; i++) {
        total = sum(total, shares_objective(asap, mas_asap_series(asap, i), &ties));
    }
    state_part(asap, of_shares,
               "−Σ n × observed × log(predicted), with the multinomial's constant if that is on",
               total);
    if (ties > 0 && total.lacks == 0) {
        mas_note_convention(asap->said.file->reading,
                            "The constant of %s rounds counts, and %zu of them end in .5 as "
                            "printed. So that part is held only to lie between %.6g and %.6g.",
                            of_shares, ties, total.value - total.error, total.value + total.error);
    }
}

/* Only where ASAP counted every residual. */
static void state_root_mean(asap_file *asap, const char *name, mas_figure squares, double count)
{
    mas_statements *said = &asap->said;
    bool counted = mas_rdat_number_or(said->file, NAN, "RMSE.n$rmse.n.%s", name) == count;
    mas_open_series(said, "root_mean_square_residual", MAS_CHECK_LIKELIHOOD, 0,
                    "the root of the mean square of the standardised residuals");
    said->item = name;
    mas_state_one(said, mas_rdat_words(said->file, "RMSE$rmse.%s", name),
                  counted ? root_of(quotient(squares, exact(count))) : lacking(MAS_LACKS_EQUATION));
}

static void state_recruits(asap_file *asap)
{
    mas_statements *said = &asap->said;
    mas_rdat *file = said->file;
    const mas_rdat_value *residuals = mas_rdat_find(file, "SR.resids$SR.std.resid");
    const mas_rdat_value *cvs =
        mas_rdat_array(file, MAS_DIM(asap->years), "control.parms$recruit.cv");
    if (!(mas_rdat_number(file, "control.parms$phases$phase.recruit.devs") > 0.0)) {
        return;
    }
    mas_open_series(said, "recruitment_residual", MAS_CHECK_LIKELIHOOD, MAS_BY_YEAR,
                    "deviation/σ, with σ² = log(1 + cv²)");
    for (size_t year = 0; year < asap->years; year++) {
        mas_state_at(said, (mas_cell){.year = year}, residuals, year, recruit_residual(asap, year));
    }
    mas_close_series(said);
    mas_figure squares = exact(0.0);
    for (size_t year = 0; year < asap->years; year++) {
        squares = sum(squares, square_of(recruit_residual(asap, year)));
    }
    state_root_mean(asap, "recruit.devs", squares, (double)asap->years);
    mas_figure total = exact(0.0);
    for (size_t year = 0; year < asap->years; year++) {
        mas_figure z = recruit_residual(asap, year);
        mas_figure cv = mas_cite(said, cvs, year);
        total = sum(total, lognormal(asap, z, cv, mas_cite(said, asap->expected_recruits, year)));
    }
    state_part(
        asap, "like$lk.Recruit.devs", LOGNORMAL,
        product(
            total,
            mas_cite(said, mas_rdat_find(file, "control.parms$singles$lambda.recruit.devs"), 0)));
}

/* Priors and penalties are taken as printed. One whose parameters are not estimated is not added,
 * whatever is printed for it. */
static void state_total(asap_file *asap)
{
    static const char *const phased[][2] = {{"Recruit.devs", "recruit.devs"},
                                            {"q.year1", "q.year1"},
                                            {"q.devs", "q.devs"},
                                            {"Fmult.year1.total", "Fmult.year1"},
                                            {"Fmult.devs.total", "Fmult.devs"},
                                            {"N.year1", "N.year1.devs"},
                                            {"SR.steepness", "steepness"},
                                            {"SR.scaler", "SR.scaler"}};
    mas_rdat *file = asap->said.file;
    const mas_rdat_value *printed = asap->objective;
    if (printed->count == 0) {
        return;
    }
    if (mas_rdat_has(printed, 0) && !isfinite(mas_rdat_at(printed, 0))) {
        mas_flag_failed_fit(file, printed, 0, "which is not a finite number");
    }
    for (size_t i = 0; i < sizeof phased / sizeof *phased; i++) {
        if (mas_rdat_number_or(file, 0.0, "like$lk.%s", phased[i][0]) != 0.0 &&
            mas_rdat_number_or(file, 1.0, "control.parms$phases$phase.%s", phased[i][1]) <= 0.0) {
            mas_leave_out(file->reading,
                          "like$lk.total, since lk.%s is printed for what was not estimated",
                          phased[i][0]);
            return;
        }
    }
    const mas_rdat_value *parts = mas_rdat_list(file, "like");
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < parts->count; i++) {
        if (parts->items[i] != printed) {
            total = sum(total, mas_cite(&asap->said, parts->items[i], 0));
        }
    }
    state_part(asap, "like$lk.total", "the objective is the sum of its parts", total);
}

static void state_residuals(asap_file *asap, const asap_series *series)
{
    mas_statements *said = &asap->said;
    const mas_rdat_value *sigmas = mas_rdat_find(said->file, "index.sigma$%s", series->name);
    mas_open_series(said, "standardised_residual", MAS_CHECK_LIKELIHOOD, MAS_BY_FLEET | MAS_BY_YEAR,
                    "log(observed/predicted)/σ, with σ² = log(1 + cv²)");
    said->item = series->total;
    for (size_t i = 0; i < series->count; i++) {
        mas_state_at(said, (mas_cell){.fleet = series->gear, .year = series->years[i]},
                     series->residuals.value, mas_along(series->residuals, i),
                     residual(asap, series, i));
    }
    mas_close_series(said);
    mas_rdat_pass_over(series->residuals.value, "years without an observation");
    mas_open_series(said, "log_sd", MAS_CHECK_LIKELIHOOD, MAS_BY_FLEET | MAS_BY_YEAR,
                    "σ² = log(1 + cv²)");
    for (size_t i = 0; i < series->count && sigmas != NULL; i++) {
        mas_state_at(said, (mas_cell){.fleet = series->gear, .year = series->years[i]}, sigmas, i,
                     root_of(log_variance(mas_cite_along(said, series->cv, i))));
    }
    mas_close_series(said);
}

/* McAllister and Ianelli's. */
static void state_effective_sizes(asap_file *asap, const asap_series *series)
{
    mas_statements *said = &asap->said;
    mas_open_series(said, "effective_sample_size", MAS_CHECK_LIKELIHOOD, MAS_BY_FLEET | MAS_BY_YEAR,
                    "Σ p (1 − p)/Σ (observed − p)², over ages");
    said->item = series->shares;
    for (size_t i = 0; i < series->count; i++) {
        size_t year = series->years[i];
        if (!(sample_size(asap, series, year).value > 0.0)) {
            continue;
        }
        mas_figure expected = exact(0.0);
        mas_figure found = exact(0.0);
        for (size_t age = series->first_age; age < series->end_age; age++) {
            size_t cell = MAS_AT(series->observed_shares, year, age);
            mas_figure share = mas_cite(said, series->predicted_shares, cell);
            expected = sum(expected, product(share, difference(exact(1.0), share)));
            found = sum(
                found, square_of(difference(mas_cite(said, series->observed_shares, cell), share)));
        }
        mas_state_at(said, (mas_cell){.fleet = series->gear, .year = year},
                     series->effective_sizes.value, mas_along(series->effective_sizes, year),
                     quotient(expected, found));
    }
    mas_close_series(said);
    mas_rdat_pass_over(series->effective_sizes.value, "years without a sample");
}

/* Francis (2011), method TA1.8. */
static void state_multiplier(asap_file *asap, const asap_series *series)
{
    mas_statements *said = &asap->said;
    mas_figure total = exact(0.0);
    mas_figure squares = exact(0.0);
    double count = 0.0;
    for (size_t i = 0; i < series->count; i++) {
        mas_figure size = sample_size(asap, series, series->years[i]);
        mas_figure observed = exact(0.0);
        mas_figure mean = exact(0.0);
        mas_figure square = exact(0.0);
        for (size_t age = series->first_age; age < series->end_age && size.value > 0.0; age++) {
            size_t cell = MAS_AT(series->observed_shares, series->years[i], age);
            double years_old = (double)age + 1.0;
            mas_figure part = scaled(mas_cite(said, series->predicted_shares, cell), years_old);
            observed =
                sum(observed, scaled(mas_cite(said, series->observed_shares, cell), years_old));
            mean = sum(mean, part);
            square = sum(square, scaled(part, years_old));
        }
        mas_figure z = quotient(difference(observed, mean),
                                root_of(quotient(difference(square, square_of(mean)), size)));
        total = sum(total, z);
        squares = sum(squares, square_of(z));
        count += size.value > 0.0;
    }
    mas_open_series(said, "francis_multiplier", MAS_CHECK_LIKELIHOOD, MAS_BY_FLEET,
                    "1 over the variance of the standardised residuals of mean age");
    said->item = series->shares;
    mas_figure spread = difference(squares, quotient(square_of(total), exact(count)));
    mas_state_at(said, (mas_cell){.fleet = series->gear},
                 count > 1.0 ? series->multiplier.value : NULL, series->multiplier.first,
                 quotient(exact(count - 1.0), spread));
    mas_close_series(said);
    mas_rdat_pass_over(series->multiplier.value, "series with fewer than two samples");
}

/* Of the series from `first` up to `end`. */
static void state_rmse(asap_file *asap, size_t first, size_t end, const char *name)
{
    mas_figure squares = exact(0.0);
    double count = 0.0;
    for (size_t position = first; position < end; position++) {
        const asap_series *series = mas_asap_series(asap, position);
        for (size_t i = 0; i < series->count; i++) {
            squares = sum(squares, square_of(residual(asap, series, i)));
        }
        count += (double)series->count;
    }
    state_root_mean(asap, name, squares, count);
}

void mas_asap_state_fit(asap_file *asap)
{
    size_t fleets = asap->fleet_count;
    size_t end = 2 * fleets + asap->index_count;
    for (size_t i = 0; i < end; i++) {
        const asap_series *series = mas_asap_series(asap, i);
        state_residuals(asap, series);
        state_effective_sizes(asap, series);
        state_multiplier(asap, series);
        if (i >= 2 * fleets) {
            state_rmse(asap, i, i + 1, series->name);
            state_part(
                asap,
                mas_rdat_words(asap->said.file, "like.additional$lk.index.fit.%s", series->name),
                LOGNORMAL, series_objective(asap, series));
        }
    }
    state_rmse(asap, 0, fleets, "catch.tot");
    state_rmse(asap, 2 * fleets, end, "ind.total");
    state_parts(asap, 0, fleets, "like$lk.catch.total", "like$lk.catch.age.comp");
    state_parts(asap, fleets, 2 * fleets, "like$lk.discard.total", "like$lk.discards.age.comp");
    state_parts(asap, 2 * fleets, end, "like$lk.index.fit.total", "like$lk.index.age.comp");
    state_recruits(asap);
    state_total(asap);
}
