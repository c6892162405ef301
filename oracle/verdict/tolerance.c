#include "masoracle/tolerance.h"

#include <math.h>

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
