#include <math.h>

#include "masref/curves.h"

/* SDD eq. 41, for one fish. */
double mas_proportional_eggs(double weight, double eggs_per_weight)
{
    return eggs_per_weight * weight;
}

/* SDD eq. 42. A fitted line passes below 0 at small lengths, where a fish has no eggs. */
double mas_linear_eggs(double length, double intercept, double slope)
{
    return fmax(0.0, intercept + slope * length);
}
