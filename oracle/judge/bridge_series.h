/* A bridge while it is being made. */
#ifndef MASORACLE_BRIDGE_SERIES_H
#define MASORACLE_BRIDGE_SERIES_H

#include "judge/bridge_side.h"

/* One quantity of both sides, brought to the same terms. */
typedef struct {
    mas_bridge_series series;
    bool *has[2];     /* by value, since one that a side has may be NaN */
    double *rounding; /* likewise, of both sides together */
} mas_bridge_pair;

/* Says in the verdict what was converted, or taken on trust. False if neither side has the
 * quantity, or the verdict's pool failed. */
bool mas_pair_series(mas_bridge_side sides[2], const mas_bridge *bridge, mas_bridge_pair *pair,
                     mas_verdict *verdict);

#endif
