/* Choices about how steep a logistic is. One curve has four measures of that:
 *
 *     slope = 1/rate = width/log(19),   width = a95 - a50
 *
 * The number in the case may be meant as another of them, or be the rounding of a round one. */
#include <string.h>

#include "diagnose/choices.h"
#include "verdict/precision.h"

typedef enum {
    AS_SLOPE,
    AS_RATE,
    AS_A95,
    AS_WIDTH,
    MEASURES
} measure;

/* The case has the first, the number is meant as the second, and the third is round. */
#define VARIANT(given, meant, round) (((given)*MEASURES + (meant)) * MEASURES + (round))

static double to_slope(measure from, double value, double a50)
{
    return from == AS_SLOPE  ? value
           : from == AS_RATE ? 1.0 / value
                             : (from == AS_A95 ? value - a50 : value) / log(19.0);
}

static double from_slope(measure to, double slope)
{
    return to == AS_SLOPE ? slope : to == AS_RATE ? 1.0 / slope : slope * log(19.0);
}

/* The rate or width with the fewest decimals that rounds to what was typed. It must have clearly
 * fewer than that rounding leaves open, or there would always be one. NaN if there is none. */
static double round_measure(measure meant, measure round, double typed)
{
    mas_precision precision = mas_precision_of(typed);
    double half_unit = 0.5 * pow(10.0, -precision.decimals);
    double one_end = from_slope(round, to_slope(meant, typed - half_unit, 0.0));
    double other_end = from_slope(round, to_slope(meant, typed + half_unit, 0.0));
    double reach = 0.5 * fabs(one_end - other_end);
    bool looks_rounded = precision.digits >= 2 && precision.digits < MAS_FULL_DIGITS - 3;
    for (int decimals = 0; looks_rounded && pow(10.0, -decimals) > 6.0 * reach; decimals++) {
        double value = mas_to_decimals(0.5 * (one_end + other_end), decimals);
        if (fabs(value - 0.5 * (one_end + other_end)) <= reach) {
            return value;
        }
    }
    return NAN;
}

static bool same_axes(const mas_parameter *one, const mas_parameter *other)
{
    return one->axis_count == other->axis_count &&
           memcmp(one->by, other->by, one->axis_count * sizeof *one->by) == 0;
}

/* What the case is to hold for one value: in the measure `kept`, or NaN if there is no such. */
static double converted(measure meant, measure round, measure kept, double typed, double a50)
{
    measure exact = round != meant ? round : meant;
    double value = round != meant ? round_measure(meant, round, typed) : typed;
    double slope = to_slope(exact, value, a50);
    if (!(slope > 0.0 && isfinite(slope)) ||
        (round != meant && fabs(slope / to_slope(meant, typed, a50) - 1.0) < 1e-12)) {
        return NAN;
    }
    return kept == exact    ? value
           : kept == AS_A95 ? mas_to_decimals(a50 + value, 12)
                            : from_slope(kept, slope);
}

/* The case gets the field that says it plainly, unless it must keep the one that it has. */
static void offer_measure(mas_offers *offers)
{
    static const char *const keys[MEASURES] = {"slope", "rate", "a95", "a95"};
    const mas_ogive *ogive = offers->ogive;
    measure given = offers->choice->variant / (MEASURES * MEASURES);
    measure meant = offers->choice->variant / MEASURES % MEASURES;
    measure round = offers->choice->variant % MEASURES;
    const mas_parameter *typed = given == AS_SLOPE ? &ogive->slope : &ogive->rate;
    const mas_parameter *a50 = &ogive->a50;
    bool has_a50 = a50->count == 1 || typed->count == 1 || same_axes(a50, typed);
    if (!typed->given || a50->count == 0 || typed->count == 0 || (meant == AS_A95 && !has_a50)) {
        return;
    }
    measure kept = round == AS_WIDTH ? AS_A95 : round;
    if (ogive->model != MAS_OGIVE_LOGISTIC || mas_is_named_elsewhere(offers, keys[given]) ||
        (kept == AS_A95 && (!has_a50 || mas_is_named_elsewhere(offers, "a50")))) {
        kept = given;
    }
    bool by_a50 = (kept == AS_A95 || meant == AS_A95) && a50->count > typed->count;
    size_t count = by_a50 ? a50->count : typed->count;
    double *values = mas_pool_doubles(&offers->audit->pool, count);
    for (size_t i = 0; i < count; i++) {
        if (values == NULL ||
            isnan(values[i] = converted(meant, round, kept, typed->values[i % typed->count],
                                        a50->values[i % a50->count]))) {
            return;
        }
    }
    mas_set_like(offers, keys[kept], by_a50 ? "a50" : keys[given], values);
    if (kept != given) {
        mas_set_field(offers, keys[given], NULL);
    }
}

#define MEASURE(name, given, meant, round, words)                                                  \
    {                                                                                              \
        name, MAS_CHECKS, words, MAS_IN_OGIVES, .offer = offer_measure,                            \
                                                .variant = VARIANT(given, meant, round)            \
    }

static const char rounded_words[] =
    "a logistic has a round a95, of which the case has only the rounded slope or rate";

const mas_choice mas_ogive_choices[] = {
    MEASURE("slope_as_rate", AS_SLOPE, AS_RATE, AS_RATE,
            "a logistic's `slope` multiplies age − a50, as a rate does"),
    MEASURE("slope_as_rate", AS_SLOPE, AS_RATE, AS_WIDTH,
            "a logistic's `slope` is the rounded rate of a round a95"),
    MEASURE("rate_as_slope", AS_RATE, AS_SLOPE, AS_SLOPE,
            "a logistic's `rate` divides age − a50, as a slope does"),
    MEASURE("slope_as_a95", AS_SLOPE, AS_A95, AS_A95, "a logistic's `slope` is the age at 95%"),
    MEASURE("slope_as_a95", AS_SLOPE, AS_WIDTH, AS_WIDTH,
            "a logistic's `slope` is the years from 50% to 95%"),
    MEASURE("slope_rounded", AS_SLOPE, AS_SLOPE, AS_WIDTH, rounded_words),
    MEASURE("slope_rounded", AS_RATE, AS_RATE, AS_WIDTH, rounded_words),
    MEASURE("slope_rounded", AS_SLOPE, AS_SLOPE, AS_RATE,
            "a logistic has a round rate, of which the case has only the rounded slope"),
    {.name = NULL}};
