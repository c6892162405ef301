/* Recruits from spawners. No spawners give no recruits, also where the formula is 0/0. */
#include <math.h>

#include "masref/curves.h"

/* R = alpha S / (beta + S), the alternative form under SDD eq. 44. */
double mas_beverton_holt(double spawners, double alpha, double beta)
{
    if (spawners == 0.0) {
        return 0.0;
    }
    return alpha * spawners / (beta + spawners);
}

/* R = 4 h R0 S / (S0 (1 - h) + S (5 h - 1)) (SDD eq. 44). */
double mas_beverton_holt_steepness(double spawners, double unfished_spawners, double r0,
                                   double steepness)
{
    if (spawners == 0.0) {
        return 0.0;
    }
    return r0 * (4.0 * steepness * spawners /
                 (unfished_spawners * (1.0 - steepness) + spawners * (5.0 * steepness - 1.0)));
}

/* R = alpha S exp(-beta S) (SDD eq. 45). */
double mas_ricker(double spawners, double alpha, double beta)
{
    return alpha * spawners * exp(-beta * spawners);
}

/* R = R0 (S / S0) exp(1.25 log(5 h) (1 - S / S0)): SDD eq. 45 with the alpha and beta of the note
 * "Initial population distribution", whose beta is corrected (see the errata). */
double mas_ricker_steepness(double spawners, double unfished_spawners, double r0, double steepness)
{
    if (spawners == 0.0) {
        return 0.0;
    }
    double depletion = spawners / unfished_spawners;
    return r0 * depletion * exp(1.25 * log(5.0 * steepness) * (1.0 - depletion));
}

/* R = alpha S / (1 + (S / beta)^c) (SDD eq. 46). */
double mas_shepherd(double spawners, double alpha, double beta, double c)
{
    return alpha * spawners / (1.0 + pow(spawners / beta, c));
}

/* The spawning biomass at which one area's curve replaces itself, or 0: S = alpha SBPR - beta
 * (SDD eq. 80). */
double mas_beverton_holt_equilibrium(double sbpr, double alpha, double beta)
{
    return fmax(0.0, alpha * sbpr - beta);
}

/* S = log(alpha SBPR) / beta (SDD eq. 81). */
double mas_ricker_equilibrium(double sbpr, double alpha, double beta)
{
    return fmax(0.0, log(alpha * sbpr) / beta);
}

/* S = beta (alpha SBPR - 1)^(1 / c) (SDD eq. 82). */
double mas_shepherd_equilibrium(double sbpr, double alpha, double beta, double c)
{
    return beta * pow(fmax(0.0, alpha * sbpr - 1.0), 1.0 / c);
}

/* The standard deviation of an autocorrelated series whose innovations have `sigma` (SDD eq. 47,
 * corrected: see the errata). */
double mas_stationary_sigma(double sigma, double autocorrelation)
{
    return sigma / sqrt((1.0 - autocorrelation) * (1.0 + autocorrelation));
}

/* exp(deviation - sigma^2 / 2), the last factor of SDD eq. 44 to 47, whose mean is 1. A sigma of 0
 * leaves it uncorrected. */
double mas_lognormal_multiplier(double deviation, double sigma)
{
    return exp(deviation - 0.5 * sigma * sigma);
}
