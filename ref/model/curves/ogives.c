/* Maturity and selectivity at age. `slope` is a width in years: smaller is steeper. */
#include <math.h>

#include "masref/curves.h"

/* SDD eq. 37 and 59. If exp overflows the result is 0, as it should be. */
double mas_logistic(double age, double a50, double slope)
{
    return 1.0 / (1.0 + exp(-(age - a50) / slope));
}

/* The same curve, through 0.95 at a95 (EXT 1). */
double mas_logistic_by_a95(double age, double a50, double a95)
{
    return 1.0 / (1.0 + exp(-log(19.0) * (age - a50) / (a95 - a50)));
}

/* The same curve, with a rate per year: larger is steeper (EXT 1). */
double mas_logistic_by_rate(double age, double a50, double rate)
{
    return 1.0 / (1.0 + exp(-rate * (age - a50)));
}

/* SDD eq. 61. 1 - logistic is the mirrored logistic, which keeps its digits in the tail. */
double mas_double_logistic(double age, double a50, double slope, double a50_descending,
                           double slope_descending)
{
    return mas_logistic(age, a50, slope) * mas_logistic(age, a50_descending, -slope_descending);
}

/* SDD eq. 60, whose peak is 1. Below a50 the fraction is divided through by exp(x), so that it
 * cannot become infinity over infinity. */
double mas_thompson(double age, double a50, double slope, double shape)
{
    double x = -(age - a50) / slope;
    double scale = pow((1.0 - shape) / shape, shape) / (1.0 - shape);
    if (x > 0.0) {
        return scale * exp((shape - 1.0) * x) / (exp(-x) + 1.0);
    }
    return scale * exp(shape * x) / (1.0 + exp(x));
}
