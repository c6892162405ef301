/* The numbers of a FIMS file and what its parameters give, each with its rounding. A list that is
 * shorter than the years holds on to its last value. */
#include "readers/fims/fims.h"

mas_figure fims_figure(const fims_series *series, size_t position)
{
    if (series->count == 0) {
        return exact(NAN);
    }
    double value = series->at[position < series->count ? position : series->count - 1].value;
    return series->decimals > 0 ? (mas_figure){value, .error = 0.5 * pow(10.0, -series->decimals)}
                                : mas_printed(value, series->digits);
}

double fims_value(const fims_series *series, size_t position)
{
    double value = position < series->count ? series->at[position].value : NAN;
    return value == FIMS_MISSING ? NAN : value;
}

mas_figure fims_exp(mas_figure power)
{
    return decay(scaled(power, -1.0));
}

/* What was rounded to 0 may be anything down to the least double. */
mas_figure fims_log(mas_figure figure)
{
    const double least_log = -745.0;
    double low = figure.value > figure.error ? log(figure.value - figure.error) : least_log;
    double middle = log(figure.value == 0.0 ? figure.error : figure.value);
    return from_both(figure, figure, middle, fabs(middle - low));
}

/* Of one value, one for each age, or one for each year and age. */
static mas_figure in_cell(const fims_file *file, const fims_series *series, size_t year, size_t age)
{
    size_t years = series->count / file->ages;
    return fims_figure(series,
                       years == 0 ? 0 : (year < years ? year : years - 1) * file->ages + age);
}

mas_figure fims_natural_mortality(const fims_file *file, size_t year, size_t age)
{
    return fims_exp(in_cell(file, &file->log_m, year, age));
}

mas_figure fims_weight(const fims_file *file, size_t year, size_t age)
{
    return in_cell(file, &file->weight, year, age);
}

/* Version 0.9.3 has no such parameter, and takes half. */
mas_figure fims_female_share(const fims_file *file, size_t age)
{
    return file->female.count == 0 ? exact(0.5) : fims_figure(&file->female, age);
}

mas_figure fims_fishing_mortality(const fims_file *file, const fims_fleet *fleet, size_t year)
{
    mas_figure multiplier =
        file->log_f_multiplier.count == 0 ? exact(0.0) : fims_figure(&file->log_f_multiplier, year);
    return fims_exp(sum(fims_figure(&fleet->log_f, year), multiplier));
}

mas_figure fims_catchability(const fims_fleet *fleet, size_t year)
{
    return fims_exp(fims_figure(&fleet->log_q, year));
}

/* 1/(1 + exp(-x)) */
static mas_figure logistic(mas_figure x)
{
    double value = 1.0 / (1.0 + exp(-x.value));
    return from_both(x, x, value, value * (1.0 - value) * growth_by(x.error));
}

mas_figure fims_on_curve(const fims_file *file, const fims_curve *curve, size_t year, size_t age)
{
    mas_figure years_old = exact(file->first_age + file->age_offset + (double)age);
    mas_figure share = exact(1.0);
    for (size_t limb = 0; limb < curve->limbs; limb++) {
        mas_figure beyond = difference(years_old, fims_figure(&curve->inflection[limb], year));
        mas_figure risen = logistic(product(fims_figure(&curve->slope[limb], year), beyond));
        share = product(share, limb == 0 ? risen : difference(exact(1.0), risen));
    }
    return share;
}

/* h = 0.2 + 0.8/(1 + exp(-logit_steep)) */
mas_figure fims_steepness(const fims_file *file)
{
    return sum(exact(0.2), scaled(logistic(fims_figure(&file->logit_steepness, 0)), 0.8));
}

/* The unfished recruits of every year are R0 to more digits than log_rzero has. They are held
 * against that parameter themselves. */
mas_figure fims_r0(const fims_file *file)
{
    const fims_series *unfished = &file->unfished_numbers;
    return fims_value(unfished, 0) == fims_value(unfished, file->ages)
               ? fims_figure(unfished, 0)
               : fims_exp(fims_figure(&file->log_r0, 0));
}

bool fims_has_deviation(const fims_file *file, size_t year)
{
    return year > 0 && year < file->years;
}

/* NaN if the file does not give it. */
mas_figure fims_deviation(const fims_file *file, size_t year)
{
    const fims_density *density = file->log_recruits;
    if (!fims_has_deviation(file, year)) {
        return exact(0.0);
    }
    if (density != NULL) {
        return difference(fims_figure(&density->observed, year - 1),
                          fims_figure(&density->expected, year - 1));
    }
    return file->log_deviations.count + 1 == file->years
               ? fims_figure(&file->log_deviations, year - 1)
               : exact(NAN);
}

bool fims_has_failed(const fims_file *file)
{
    return !isfinite(fims_value(&file->objective, 0));
}

const fims_side *fims_sampled_side(const fims_fleet *fleet)
{
    return &fleet->sides[fleet->sides[FIMS_LANDINGS].data != NULL ? FIMS_LANDINGS : FIMS_INDEX];
}

bool fims_is_missing(const fims_series *data, size_t year, size_t bins)
{
    bool missing = false;
    for (size_t bin = 0; bin < bins; bin++) {
        missing = missing || isnan(fims_value(data, year * bins + bin));
    }
    return missing;
}

/* The sum of a year's counts that are not missing. */
mas_figure fims_sample_size(const fims_composition *composition, size_t year)
{
    mas_figure size = exact(0.0);
    for (size_t i = year * composition->bins; i < (year + 1) * composition->bins; i++) {
        if (!isnan(fims_value(composition->data, i))) {
            size = sum(size, fims_figure(composition->data, i));
        }
    }
    return size;
}

bool fims_lacks_ages(const fims_fleet *fleet, size_t year)
{
    return fleet->ages.data != NULL && fims_sample_size(&fleet->ages, year).value == 0.0;
}
