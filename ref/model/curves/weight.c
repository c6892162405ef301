#include <math.h>

#include "masref/curves.h"

/* SDD eq. 25 and 32. */
double mas_allometric_weight(double length, double a, double b)
{
    return a * pow(length, b);
}

/* The asymptotic weight at a given biomass (SDD eq. 30). */
double mas_density_dependent_weight(double w_inf, double gamma, double biomass)
{
    return w_inf - gamma * biomass;
}

/* A cohort's weight between two samples (SDD 3.2.4.1.6, case 2). */
double mas_interpolated_weight(double earlier, double later, double fraction)
{
    return (1.0 - fraction) * earlier + fraction * later;
}
