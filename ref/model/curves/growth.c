#include <math.h>

#include "masref/curves.h"

/* SDD eq. 22. */
double mas_von_bertalanffy_length(double age, double l_inf, double k, double a0)
{
    return l_inf * -expm1(-k * (age - a0));
}

/* (1 - exp(-rate (age - a_min))) / (1 - exp(-rate (a_max - a_min))), which runs from 0 at a_min to
 * 1 at a_max. It is a straight line at rate 0, and expm1 keeps it accurate near there. */
static double progress(double age, double a_min, double a_max, double rate)
{
    if (rate == 0.0) {
        return (age - a_min) / (a_max - a_min);
    }
    return expm1(-rate * (age - a_min)) / expm1(-rate * (a_max - a_min));
}

/* SDD eq. 23, with c^x written as exp(x log c). */
double mas_modified_von_bertalanffy_length(double age, double a_min, double a_max, double l_min,
                                           double l_max, double c)
{
    return l_min + (l_max - l_min) * progress(age, a_min, a_max, -log(c));
}

/* SDD eq. 26; beta = 0 gives eq. 27, alpha = 0 eq. 28, and both eq. 29. Eq. 26 is divided through
 * by l_min^beta so that it stays accurate as beta nears 0. NaN where the curve has no length. */
double mas_schnute_length(double age, double a_min, double a_max, double l_min, double l_max,
                          double alpha, double beta)
{
    double share = progress(age, a_min, a_max, alpha);
    double log_ratio = log(l_max / l_min);
    if (beta == 0.0) {
        return l_min * exp(log_ratio * share);
    }
    return l_min * exp(log1p(expm1(beta * log_ratio) * share) / beta);
}

/* SDD eq. 24, with the exponent a_max - a_min (see the errata). */
mas_von_bertalanffy mas_von_bertalanffy_from_modified(double a_min, double a_max, double l_min,
                                                      double l_max, double c)
{
    double k = -log(c);
    double l_inf = l_min + (l_max - l_min) / -expm1(-k * (a_max - a_min));
    return (mas_von_bertalanffy){l_inf, k, a_min + log1p(-l_min / l_inf) / k};
}

/* The inverse of SDD eq. 24. */
mas_modified_von_bertalanffy mas_modified_from_von_bertalanffy(double a_min, double a_max,
                                                               double l_inf, double k, double a0)
{
    return (mas_modified_von_bertalanffy){mas_von_bertalanffy_length(a_min, l_inf, k, a0),
                                          mas_von_bertalanffy_length(a_max, l_inf, k, a0), exp(-k)};
}
