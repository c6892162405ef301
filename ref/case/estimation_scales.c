/* Between a parameter's value and the scale on which it is estimated. */
#include <math.h>

#include "case/estimation.h"

/* 1 over the reference share of a row. */
static double row_total(const mas_free_parameter *parameter, const double *x)
{
    double total = 1.0;
    for (size_t i = 0; i < parameter->row_count; i++) {
        total += exp(x[parameter->row_first + i]);
    }
    return total;
}

static double logistic(double x)
{
    return 1.0 / (1.0 + exp(-x));
}

double mas_natural_value(const mas_estimation *estimation, const double *x, size_t position)
{
    const mas_free_parameter *parameter = &estimation->parameters[position];
    double value = x[position];
    switch (parameter->scale) {
    case MAS_SCALE_SIMPLEX:
        return exp(value) / row_total(parameter, x);
    case MAS_SCALE_LOGIT:
        return parameter->low + (parameter->high - parameter->low) * logistic(value);
    case MAS_SCALE_LOG:
        /* exp(log(bound)) can round to either side of the bound. */
        return value == estimation->lower[position]   ? parameter->low
               : value == estimation->upper[position] ? parameter->high
                                                      : exp(value);
    default:
        return value;
    }
}

/* On the simplex, `value` is the share over the reference share. */
double mas_to_scale(const mas_free_parameter *parameter, double value)
{
    if (parameter->scale == MAS_SCALE_LOGIT) {
        return log((value - parameter->low) / (parameter->high - value));
    }
    return parameter->scale == MAS_SCALE_LINEAR ? value : log(value);
}

bool mas_set_natural_value(const mas_estimation *estimation, double *x, size_t position,
                           double value)
{
    const mas_free_parameter *parameter = &estimation->parameters[position];
    if (parameter->scale == MAS_SCALE_SIMPLEX) {
        value *= (row_total(parameter, x) - exp(x[position])) / (1.0 - value);
    }
    double scaled = mas_to_scale(parameter, value);
    if (!isfinite(scaled) || mas_within_bounds(estimation, position, scaled) != scaled) {
        return false;
    }
    x[position] = scaled;
    return true;
}

double mas_natural_derivative(const mas_estimation *estimation, const double *x, size_t of,
                              size_t by)
{
    const mas_free_parameter *parameter = &estimation->parameters[of];
    if (parameter->scale == MAS_SCALE_SIMPLEX && by >= parameter->row_first &&
        by < parameter->row_first + parameter->row_count) {
        return mas_natural_value(estimation, x, of) *
               ((double)(of == by) - mas_natural_value(estimation, x, by));
    }
    if (of != by) {
        return 0.0;
    }
    if (parameter->scale == MAS_SCALE_LOGIT) {
        return (parameter->high - parameter->low) * logistic(x[of]) * logistic(-x[of]);
    }
    return parameter->scale == MAS_SCALE_LOG ? exp(x[of]) : 1.0;
}

/* A row's determinant is the product of all its shares, the reference share included. */
double mas_log_jacobian(const mas_estimation *estimation, const double *x, double *gradient)
{
    double total = 0.0;
    for (size_t i = 0; i < estimation->count; i++) {
        const mas_free_parameter *parameter = &estimation->parameters[i];
        double slope = 0.0;
        if (parameter->scale == MAS_SCALE_SIMPLEX) {
            double shares = (double)parameter->row_count + 1.0;
            total += x[i] - (i == parameter->row_first ? shares * log(row_total(parameter, x)) : 0);
            slope = 1.0 - shares * mas_natural_value(estimation, x, i);
        } else if (parameter->scale == MAS_SCALE_LOGIT) {
            total += log(mas_natural_derivative(estimation, x, i, i));
            slope = 1.0 - 2.0 * logistic(x[i]);
        } else if (parameter->scale == MAS_SCALE_LOG) {
            total += x[i];
            slope = 1.0;
        }
        if (gradient != NULL) {
            gradient[i] = slope;
        }
    }
    return total;
}

double mas_read_free(const mas_free_parameter *parameter, const double *values)
{
    const double *cell = &values[parameter->cells[0]];
    double value = cell[parameter->offset];
    return mas_to_scale(parameter, parameter->scale == MAS_SCALE_SIMPLEX
                                       ? value / cell[parameter->reference_offset]
                                       : fmin(fmax(value, parameter->low), parameter->high));
}

void mas_write_free(const mas_estimation *estimation, const double *x, size_t position,
                    double *values)
{
    const mas_free_parameter *parameter = &estimation->parameters[position];
    double value = mas_natural_value(estimation, x, position);
    for (size_t i = 0; i < parameter->cell_count; i++) {
        double *cell = &values[parameter->cells[i]];
        cell[parameter->offset] = value;
        if (parameter->scale == MAS_SCALE_SIMPLEX && position == parameter->row_first) {
            cell[parameter->reference_offset] = 1.0 / row_total(parameter, x);
        }
    }
}

double mas_within_bounds(const mas_estimation *estimation, size_t position, double x)
{
    return fmin(fmax(x, estimation->lower[position]), estimation->upper[position]);
}

/* A change in x that would matter. A linear parameter that cannot be negative may be in any unit,
 * like a catchability of 1e-7, so its own size is the measure. */
double mas_typical_size(const mas_estimation *estimation, const double *x, size_t position)
{
    const mas_free_parameter *parameter = &estimation->parameters[position];
    double size = 1.0;
    if (parameter->scale == MAS_SCALE_LINEAR) {
        double start = fabs(estimation->start[position]);
        double least = parameter->low < 0.0 ? 1.0 : 0.01 * (start > 0.0 ? start : 1.0);
        size = fmax(fabs(x[position]), least);
    }
    return fmin(size, estimation->upper[position] - estimation->lower[position]);
}
