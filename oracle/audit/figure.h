/* A number together with how far rounding may have moved it, and what it rests on. */
#ifndef MASORACLE_FIGURE_H
#define MASORACLE_FIGURE_H

#include <math.h>
#include <stdbool.h>

typedef struct {
    double value, error;
    unsigned assumed;    /* the checks whose equations stood in for the candidate's own values */
    unsigned char lacks; /* a mas_term without which it is not known; else 0 */
} mas_figure;

static inline mas_figure exact(double value)
{
    return (mas_figure){.value = value};
}

static inline mas_figure lacking(unsigned term)
{
    return (mas_figure){.value = NAN, .lacks = (unsigned char)term};
}

static inline bool is_zero(mas_figure figure)
{
    return figure.value == 0.0 && figure.error == 0.0;
}

/* The result of an operation on two figures. An error is a bound, to which each part adds. */
static inline mas_figure from_both(mas_figure one, mas_figure other, double value, double error)
{
    return (mas_figure){value, error, one.assumed | other.assumed,
                        one.lacks != 0 ? one.lacks : other.lacks};
}

static inline mas_figure sum(mas_figure one, mas_figure other)
{
    return from_both(one, other, one.value + other.value, one.error + other.error);
}

/* What is left after cancellation has fewer good digits than a double holds. */
static inline mas_figure difference(mas_figure one, mas_figure other)
{
    return from_both(one, other, one.value - other.value,
                     one.error + other.error + 1e-14 * fabs(other.value));
}

/* 0 times what is not known is 0. */
static inline mas_figure product(mas_figure one, mas_figure other)
{
    if ((other.lacks != 0 && is_zero(one)) || (one.lacks != 0 && is_zero(other))) {
        return exact(0.0);
    }
    return from_both(one, other, one.value * other.value,
                     fabs(one.value) * other.error + (fabs(other.value) + other.error) * one.error);
}

static inline mas_figure scaled(mas_figure figure, double factor)
{
    return product(figure, exact(factor));
}

/* A share of nothing is 0; one of what was rounded to nothing can be anything. */
static inline mas_figure quotient(mas_figure top, mas_figure bottom)
{
    double value = bottom.value == 0.0 ? 0.0 : top.value / bottom.value;
    double least = fabs(bottom.value) - bottom.error;
    return from_both(top, bottom, value,
                     least > 0.0 ? (top.error + fabs(value) * bottom.error) / least
                                 : (bottom.error > 0.0 ? 1e30 : 0.0));
}

static inline mas_figure capped(mas_figure figure, double most)
{
    figure.value = figure.value > most ? most : figure.value;
    return figure;
}

/* How much larger than 1 exp(error) is. It stays finite, so that 0 times it is 0. */
static inline double growth_by(double error)
{
    return error == 0.0 ? 0.0 : expm1(fmin(error, 50.0));
}

/* exp(-rate) */
static inline mas_figure decay(mas_figure rate)
{
    double value = exp(-rate.value);
    return from_both(rate, rate, value, value * growth_by(rate.error));
}

/* The rate that takes a share: -log(1 - share). */
static inline mas_figure rate_taking(mas_figure share)
{
    return from_both(share, share, -log1p(-share.value),
                     share.error / fmax(1.0 - share.value - share.error, 1e-30));
}

/* (1 - exp(-rate)) / rate */
static inline mas_figure mean_decay(mas_figure rate)
{
    double value = rate.value == 0.0 ? 1.0 : -expm1(-rate.value) / rate.value;
    return from_both(rate, rate, value, value * growth_by(0.5 * rate.error));
}

#endif
