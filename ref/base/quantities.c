#include "masref/quantities.h"

#include <string.h>

/* Grains that recur. The season is blank in a one-season model. */
enum {
    PLACE = MAS_BY_POPULATION | MAS_BY_AREA,
    GROUP = PLACE | MAS_BY_SEX,
    CELL = GROUP | MAS_BY_AGE,
    STEP = MAS_BY_YEAR | MAS_BY_SEASON,
    GEAR = MAS_BY_FLEET
};

#define SUMMED(name, axes, unit, meaning) {name, axes, MAS_SUMMED, unit, meaning, NULL, NULL},
#define SINGLE(name, axes, unit, meaning) {name, axes, MAS_NOT_SUMMED, unit, meaning, NULL, NULL},
#define SHARE(name, axes, of, meaning) {name, axes, MAS_AGE_SHARE, "proportion", meaning, of, NULL},
#define RATIO(name, axes, of, over, meaning) {name, axes, MAS_RATIO, "ratio", meaning, of, over},

static const mas_quantity quantities[] = {
#include "quantities/population.inc"
#include "quantities/refpoints.inc"

#include "quantities/objective.inc"

#include "quantities/inference.inc"

#include "quantities/sampling.inc"

#include "quantities/diagnostics.inc"

#include "quantities/forecast.inc"

#include "quantities/strategy.inc"
};

size_t mas_quantity_count(void)
{
    return sizeof quantities / sizeof *quantities;
}

const mas_quantity *mas_quantity_at(size_t position)
{
    return &quantities[position];
}

const mas_quantity *mas_quantity_find(const char *name)
{
    for (size_t i = 0; i < mas_quantity_count(); i++) {
        if (strcmp(quantities[i].name, name) == 0) {
            return &quantities[i];
        }
    }
    return NULL;
}
