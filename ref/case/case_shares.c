/* Shares that sum to 1 only to their printed digits, like 0.333 three times, are rescaled. What is
 * further off is left for the validation to refuse. */
#include <float.h>
#include <math.h>

#include "case/case_record.h"

/* One decimal or one digit is too coarse to tell rounding from a slip, as in 0.3 three times. */
enum {
    FEWEST_DIGITS = 2
};

/* Of a share below 1: -1 for 0.33, -2 for 0.033. A 1 may be a rounded 0.999. */
static int exponent_of(double share)
{
    return (int)fmin(-1.0, floor(log10(share)));
}

static int decimals_of(double share)
{
    int decimals = 0;
    for (double scale = 1.0; decimals < DBL_DIG && round(share * scale) / scale != share;
         decimals++) {
        scale *= 10.0;
    }
    return decimals;
}

/* How far rounding can have moved the sum. Trailing zeros are lost, so every share is taken to have
 * the decimals, or the significant digits, of the longest. A 0 is exact. */
static double rounding_of(const double *shares, size_t count)
{
    int decimals = 0;
    int digits = 0;
    for (size_t i = 0; i < count; i++) {
        if (shares[i] > 0.0) {
            decimals = (int)fmax(decimals, decimals_of(shares[i]));
            digits = (int)fmax(digits, decimals_of(shares[i]) + exponent_of(shares[i]) + 1);
        }
    }
    double total = 0.0;
    for (size_t i = 0; i < count && decimals >= FEWEST_DIGITS; i++) {
        if (shares[i] > 0.0) {
            int last = digits < FEWEST_DIGITS ? -decimals : exponent_of(shares[i]) + 1 - digits;
            double single = (double)(float)shares[i] == shares[i] ? FLT_EPSILON * shares[i] : 0.0;
            total += fmax(single, pow(10.0, fmax(last, -decimals))) / 2.0;
        }
    }
    return total;
}

/* Each share counts `times` over. Returns the sum that they had, or 1 if they are left alone. A sum
 * that only ties could give, like 0.75 + 0.24, is more likely a slip. */
static double rescale(double *shares, size_t count, double times)
{
    const double short_of_a_tie = 0.999;
    double total = 0.0;
    for (size_t i = 0; i < count; i++) {
        total += shares[i] >= 0.0 && shares[i] <= 1.0 ? times * shares[i] : NAN;
    }
    if (isnan(total) || mas_sums_to_one(total) ||
        fabs(total - 1.0) >= short_of_a_tie * times * rounding_of(shares, count)) {
        return 1.0;
    }
    for (size_t i = 0; i < count; i++) {
        shares[i] /= total;
    }
    return total;
}

static void warn(const mas_case *model, const char *path, double total, mas_messages *messages)
{
    if (total != 1.0) {
        mas_warn(messages,
                 "%s: %s: shares sum to %.12g, which is 1 only to their printed digits; they are "
                 "rescaled to sum to 1",
                 model->source, path, total);
    }
}

/* A row is `length` shares that lie `stride` apart. The warning gives the sum that was furthest
 * off. */
static void rescale_rows(const mas_case *model, const mas_parameter *parameter, size_t length,
                         size_t stride, double times, mas_messages *messages)
{
    double furthest = 1.0;
    for (size_t row = 0; parameter->values != NULL && row < parameter->count / length; row++) {
        double shares[MAS_MOST_AREAS + MAS_MOST_SEASONS];
        double *first = &parameter->values[row / stride * stride * length + row % stride];
        for (size_t i = 0; i < length; i++) {
            shares[i] = first[i * stride];
        }
        double total = rescale(shares, length, times);
        for (size_t i = 0; i < length; i++) {
            first[i * stride] = shares[i];
        }
        furthest = fabs(total - 1.0) > fabs(furthest - 1.0) ? total : furthest;
    }
    warn(model, mas_path_of(model, parameter), furthest, messages);
}

/* Shares along one of a parameter's axes; a single value stands for all of them. */
static void rescale_along(const mas_case *model, const mas_parameter *shares, mas_axis axis,
                          mas_messages *messages)
{
    mas_cell strides = shares->stride;
    size_t stride = *mas_cell_member(&strides, axis);
    size_t length = mas_axis_length(model, axis);
    if (shares->given && stride > 0) {
        rescale_rows(model, shares, length, stride, 1.0, messages);
    } else if (shares->given) {
        rescale_rows(model, shares, 1, 1, (double)length, messages);
    }
}

/* A time at which a season started still is one, and does not slip into the season before. */
static void follow_seasons(const mas_case *model, const mas_parameter *time, double old_year)
{
    for (size_t i = 0; time->values != NULL && i < time->count; i++) {
        for (size_t season = 1; season < model->season_count; season++) {
            double start = mas_season_start(model, season);
            if (fabs(time->values[i] - start * old_year) < 1e-12) {
                time->values[i] = start;
                break;
            }
        }
    }
}

void mas_rescale_shares(mas_case *model, mas_messages *messages)
{
    double year = rescale(model->seasons, model->season_count, 1.0);
    warn(model, "seasons", year, messages);
    for (size_t gear = 0; gear < mas_gear_count(model) && year != 1.0; gear++) {
        follow_seasons(model, &mas_case_gear(model, gear)->time, year);
    }
    for (size_t i = 0; i < model->population_count; i++) {
        const mas_population *population = &model->populations[i];
        if (year != 1.0) {
            follow_seasons(model, &population->spawning_time, year);
        }
        rescale_rows(model, &population->movement, model->area_count, 1, 1.0, messages);
        rescale_rows(model, &population->recruitment.distribution, model->area_count, 1, 1.0,
                     messages);
        rescale_along(model, &population->recruitment.season_share, MAS_SEASON, messages);
        rescale_along(model, &population->recruitment.area_shares, MAS_AREA, messages);
    }
}
