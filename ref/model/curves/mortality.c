#include <math.h>

#include "masref/curves.h"

/* SDD eq. 14. */
double mas_hoenig_mortality(double maximum_age)
{
    return 4.31 / pow(maximum_age, 1.01);
}

/* SDD eq. 15. */
double mas_then_mortality(double maximum_age)
{
    return 4.899 / pow(maximum_age, 0.916);
}

/* SDD eq. 16. */
double mas_hamel_mortality(double maximum_age)
{
    return 4.374 / maximum_age;
}

/* (1 - exp(-z)) / z: the share alive, averaged over a step (SDD eq. 58). expm1(x) is
 * exp(x) - 1, and stays accurate near 0. */
double mas_mean_survival(double z)
{
    if (z == 0.0) {
        return 1.0;
    }
    return -expm1(-z) / z;
}

/* One fleet's catch in a step is N F (1 - exp(-Z)) / Z (SDD eq. 58, corrected so that Z holds every
 * fleet: see the errata). */
double mas_baranov_catch(double numbers, double f, double z)
{
    return numbers * f * mas_mean_survival(z);
}
