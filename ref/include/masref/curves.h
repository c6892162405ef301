/* The model's curves: scalars in, scalar out. Each cites its source where it is defined. */
#ifndef MASREF_CURVES_H
#define MASREF_CURVES_H

#ifdef __cplusplus
extern "C" {
#endif

/* Growth */

double mas_von_bertalanffy_length(double age, double l_inf, double k, double a0);
double mas_modified_von_bertalanffy_length(double age, double a_min, double a_max, double l_min,
                                           double l_max, double c);
double mas_schnute_length(double age, double a_min, double a_max, double l_min, double l_max,
                          double alpha, double beta);

typedef struct {
    double l_inf, k, a0;
} mas_von_bertalanffy;

typedef struct {
    double l_min, l_max, c;
} mas_modified_von_bertalanffy;

mas_von_bertalanffy mas_von_bertalanffy_from_modified(double a_min, double a_max, double l_min,
                                                      double l_max, double c);
mas_modified_von_bertalanffy mas_modified_from_von_bertalanffy(double a_min, double a_max,
                                                               double l_inf, double k, double a0);

/* Weight and fecundity */

double mas_allometric_weight(double length, double a, double b);
double mas_density_dependent_weight(double w_inf, double gamma, double biomass);
double mas_interpolated_weight(double earlier, double later, double fraction);
double mas_proportional_eggs(double weight, double eggs_per_weight);
double mas_linear_eggs(double length, double intercept, double slope);

/* Maturity and selectivity */

double mas_logistic(double age, double a50, double slope);
double mas_logistic_by_a95(double age, double a50, double a95);
double mas_logistic_by_rate(double age, double a50, double rate);
double mas_double_logistic(double age, double a50, double slope, double a50_descending,
                           double slope_descending);
double mas_thompson(double age, double a50, double slope, double shape);

/* Mortality */

double mas_hoenig_mortality(double maximum_age);
double mas_then_mortality(double maximum_age);
double mas_hamel_mortality(double maximum_age);
double mas_mean_survival(double z);
double mas_baranov_catch(double numbers, double f, double z);

/* Stock and recruitment */

double mas_beverton_holt(double spawners, double alpha, double beta);
double mas_beverton_holt_steepness(double spawners, double unfished_spawners, double r0,
                                   double steepness);
double mas_ricker(double spawners, double alpha, double beta);
double mas_ricker_steepness(double spawners, double unfished_spawners, double r0, double steepness);
double mas_shepherd(double spawners, double alpha, double beta, double c);
double mas_beverton_holt_equilibrium(double sbpr, double alpha, double beta);
double mas_ricker_equilibrium(double sbpr, double alpha, double beta);
double mas_shepherd_equilibrium(double sbpr, double alpha, double beta, double c);
double mas_stationary_sigma(double sigma, double autocorrelation);
double mas_lognormal_multiplier(double deviation, double sigma);

#ifdef __cplusplus
}
#endif

#endif
