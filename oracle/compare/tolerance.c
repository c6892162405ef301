#include "masoracle/tolerance.h"

#include <gsl/gsl_pow_int.h>
#include <math.h>
#include <stdlib.h>

mas_tolerance mas_default_tolerance(void)
{
    return (mas_tolerance){.rtol = 1e-9, .widen = true};
}

bool mas_within(mas_tolerance tolerance, double want, double got, double rounding)
{
    if (!isfinite(want) || !isfinite(got)) {
        return want == got;
    }
    return fabs(got - want) <= tolerance.atol + tolerance.rtol * fabs(want) + rounding;
}

double mas_relative_error(double want, double got)
{
    if (want == got) {
        return 0.0;
    }
    return want == 0.0 ? fabs(got) : fabs((got - want) / want);
}

/* The place of the first digit: 1 for units, 0 for tenths. */
static int leading_place(double value)
{
    return (int)floor(log10(fabs(value))) + 1;
}

/* The most digits and decimals that some rows show. */
typedef struct {
    int digits, decimals;
    size_t distinct; /* rows whose value differs from the one before */
    double last;
} evidence;

/* Zeros that only fill a whole number up to its units say nothing of its precision. */
static void add_evidence(evidence *seen, const mas_row *row)
{
    int places = leading_place(row->value);
    int digits = row->digits;
    int decimals = digits - places;
    if (decimals == 0) {
        while (digits > 1 && fmod(row->value, pow(10.0, places - digits + 1)) == 0.0) {
            digits--;
        }
    }
    seen->digits = digits > seen->digits ? digits : seen->digits;
    seen->decimals = decimals > seen->decimals ? decimals : seen->decimals;
    seen->distinct += row->value != seen->last;
    seen->last = row->value;
}

mas_precision *mas_printed_precisions(const mas_table *table)
{
    /* Fewer digits than this are round numbers, and fewer values could be short by chance. */
    const int least_digits = 3;
    const size_t least_values = 8;
    size_t count = mas_table_label_count(table);
    evidence whole_file = {0};
    evidence *seen = calloc(count, sizeof *seen);
    mas_precision *precisions = seen == NULL ? NULL : calloc(count, sizeof *precisions);
    for (size_t i = 0; i < table->count && precisions != NULL; i++) {
        const mas_row *row = &table->rows[i];
        if (row->digits > 0 && isnormal(row->value)) {
            add_evidence(&seen[row->quantity], row);
            add_evidence(&whole_file, row);
        }
    }
    for (size_t i = 0; i < count && precisions != NULL; i++) {
        bool enough = seen[i].digits >= least_digits && seen[i].distinct >= least_values;
        const evidence *used = enough ? &seen[i] : &whole_file;
        bool rounded = used->digits >= least_digits;
        precisions[i] = (mas_precision){rounded, rounded, used->digits, used->decimals};
    }
    free(seen);
    return precisions;
}

/* Much quicker than pow, and exact enough for an allowance. */
static double power_of_ten(int exponent)
{
    return abs(exponent) > 300 ? pow(10.0, exponent) : gsl_pow_int(10.0, exponent);
}

double mas_rounding(mas_precision precision, const mas_row *row)
{
    if (row->digits < 0) {
        precision = (mas_precision){.by_digits = true, .digits = -row->digits};
    }
    double unit = precision.by_decimals ? power_of_ten(-precision.decimals) : 0.0;
    if (precision.by_digits && isnormal(row->value)) {
        unit = fmax(unit, power_of_ten(leading_place(row->value) - precision.digits));
    }
    return 0.5 * unit;
}

bool mas_find_rounding(const mas_table *table, double *rounding)
{
    mas_precision *precisions = mas_printed_precisions(table);
    for (size_t i = 0; i < table->count && precisions != NULL; i++) {
        rounding[i] = mas_rounding(precisions[table->rows[i].quantity], &table->rows[i]);
    }
    free(precisions);
    return precisions != NULL;
}
