/* An axis's limits and its ticks, at 1, 2 or 5 times a power of ten. */
#include <math.h>
#include <string.h>

#include "html/figure.h"

static const double LARGEST = 1e300; /* so that no difference overflows */
static const double SLACK = 1e-9;    /* of a step, for rounding */

bool mas_can_draw(double value, bool logarithmic)
{
    return fabs(value) <= LARGEST && (!logarithmic || value >= 1.0 / LARGEST);
}

void mas_extent_add(mas_extent *extent, double value, bool logarithmic)
{
    if (mas_can_draw(value, logarithmic)) {
        extent->least = extent->any && extent->least < value ? extent->least : value;
        extent->most = extent->any && extent->most > value ? extent->most : value;
        extent->fractional = extent->fractional || value != floor(value);
        extent->any = true;
    }
}

static double round_step(double span)
{
    double least = span / 6.0;
    double power = pow(10.0, floor(log10(least)));
    double leading = least / power - SLACK;
    return power * (leading <= 1.0 ? 1.0 : leading <= 2.0 ? 2.0 : leading <= 5.0 ? 5.0 : 10.0);
}

static const char *const multiples[] = {"thousands", "millions", "billions", "trillions"};

/* Thousands of thousands are millions. False unless the label's unit is such a word. */
static bool merge_multiple(mas_ruler *scale, const char *label, int thousands)
{
    const int count = sizeof multiples / sizeof *multiples;
    const char *unit = label != NULL ? strrchr(label, '(') : NULL;
    for (int i = 0; unit != NULL && unit > label && thousands > 0 && i + thousands < count; i++) {
        size_t length = strlen(multiples[i]);
        if (strncmp(unit + 1, multiples[i], length) == 0 && strcmp(unit + 1 + length, ")") == 0) {
            snprintf(scale->multiple, MAS_TICK_SIZE, " (%s)", multiples[i + thousands]);
            scale->replaced = strlen(unit) + 1;
            return true;
        }
    }
    return false;
}

/* The power of ten that the axis's label takes over from its ticks. */
static int take_multiple(mas_ruler *scale, const char *label)
{
    double largest = fmax(fabs(scale->low), fabs(scale->high));
    if (largest >= 1e-3 && largest < 2e4) {
        return 0;
    }
    int power = 3 * (int)floor(log10(largest) / 3.0);
    if (merge_multiple(scale, label, power / 3)) {
        return power;
    }
    if (power >= 3 && power <= 9) {
        snprintf(scale->multiple, MAS_TICK_SIZE, ", %s", multiples[power / 3 - 1]);
    } else {
        snprintf(scale->multiple, MAS_TICK_SIZE, ", in units of 1e%d", power);
    }
    return power;
}

static void even_ticks(mas_ruler *scale, const char *label, double step)
{
    double unit = pow(10.0, take_multiple(scale, label));
    int decimals = (int)fmin(fmax(0.0, -floor(log10(step / unit) + SLACK)), 15.0);
    double first = ceil(scale->low / step - SLACK);
    for (size_t i = 0; i < MAS_MOST_TICKS && first + i <= scale->high / step + SLACK; i++) {
        scale->ticks[i] = (first + i) * step + 0.0;
        snprintf(scale->tick_texts[i], MAS_TICK_SIZE, "%.*f", decimals, scale->ticks[i] / unit);
        scale->tick_count++;
    }
}

static void power_ticks(mas_ruler *scale, int step)
{
    static const int leading[] = {1, 2, 5};
    size_t per_power = scale->high - scale->low <= 2.0 ? 3 : 1;
    for (int power = step * (int)floor(scale->low / step); power <= scale->high; power += step) {
        for (size_t i = 0; i < per_power && scale->tick_count < MAS_MOST_TICKS; i++) {
            double value = leading[i] * pow(10.0, power);
            if (log10(value) < scale->low - SLACK || log10(value) > scale->high + SLACK) {
                continue;
            }
            char *text = scale->tick_texts[scale->tick_count];
            if (power >= -3 && power <= 4) {
                snprintf(text, MAS_TICK_SIZE, "%g", value);
            } else {
                snprintf(text, MAS_TICK_SIZE, "%de%d", leading[i], power);
            }
            scale->ticks[scale->tick_count++] = value;
        }
    }
}

static mas_ruler logarithmic_scale(mas_extent extent, bool fixed)
{
    mas_ruler scale = {.logarithmic = true, .high = 1.0};
    if (extent.any) {
        scale.low = fixed ? log10(extent.least) : floor(log10(extent.least));
        scale.high = fixed ? log10(extent.most) : ceil(log10(extent.most));
        scale.high = scale.high > scale.low ? scale.high : scale.low + 1.0;
    }
    power_ticks(&scale, (int)fmax(1.0, round_step(scale.high - scale.low)));
    return scale;
}

mas_ruler mas_ruler_make(const mas_plot_axis *axis, mas_extent extent, bool rounded)
{
    bool fixed = axis->low < axis->high && mas_can_draw(axis->low, axis->logarithmic) &&
                 mas_can_draw(axis->high, axis->logarithmic);
    if (fixed) {
        extent = (mas_extent){axis->low, axis->high, true, extent.fractional || !extent.any};
    }
    if (axis->logarithmic) {
        return logarithmic_scale(extent, fixed);
    }
    if (axis->from_zero && !fixed) {
        mas_extent_add(&extent, 0.0, false);
    }
    mas_ruler scale = {.low = extent.least, .high = extent.most};
    double size = fmax(fabs(scale.low), fabs(scale.high));
    if (scale.high - scale.low <= 1e-9 * size || size < 1.0 / LARGEST) {
        /* All one value, but for rounding. */
        double half = size < 1.0 / LARGEST || (!extent.fractional && size < 1e4) ? 1.0 : 0.1 * size;
        scale.low -= axis->from_zero ? 0.0 : half;
        scale.high += half;
    }
    double step = round_step(scale.high - scale.low);
    step = extent.fractional || rounded ? step : fmax(step, 1.0);
    if (!fixed && rounded) {
        scale.low = step * floor(scale.low / step + SLACK);
        scale.high = step * ceil(scale.high / step - SLACK);
    } else if (!fixed) {
        double margin = 0.03 * (scale.high - scale.low);
        scale.low -= axis->from_zero && scale.low == 0.0 ? 0.0 : margin;
        scale.high += margin;
    }
    even_ticks(&scale, axis->label, step);
    return scale;
}

double mas_ruler_at(const mas_ruler *scale, double value)
{
    const double far_outside = 50.0;
    double share =
        ((scale->logarithmic ? log10(value) : value) - scale->low) / (scale->high - scale->low);
    share = share > far_outside ? far_outside : share > -far_outside ? share : -far_outside;
    return scale->start + share * (scale->end - scale->start);
}
