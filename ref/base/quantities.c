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

/* Every row starts with its topic, which is a mas_topic without the prefix. */
#define ROW(about, key, grain, in, words, ...)                                                     \
    {.topic = MAS_TOPIC_##about,                                                                   \
     .name = (key),                                                                                \
     .axes = (grain),                                                                              \
     .unit = (in),                                                                                 \
     .meaning = (words),                                                                           \
     __VA_ARGS__},
#define SUMMED(topic, name, axes, unit, meaning)                                                   \
    ROW(topic, name, axes, unit, meaning, .aggregation = MAS_SUMMED)
#define SINGLE(topic, name, axes, unit, meaning)                                                   \
    ROW(topic, name, axes, unit, meaning, .aggregation = MAS_NOT_SUMMED)
#define RATIO(topic, name, axes, of, over, meaning)                                                \
    ROW(topic, name, axes, "ratio", meaning, .aggregation = MAS_RATIO, .numerator = (of),          \
        .denominator = (over))

/* A catch or a survey, by FLEETS or SURVEYS. */
#define TAKEN_NUMBERS(topic, name, axes, by, meaning)                                              \
    ROW(topic, name, axes, "numbers", meaning, .aggregation = MAS_SUMMED,                          \
        .taken_by = MAS_TAKEN_BY_##by)
#define TAKEN_BIOMASS(topic, name, axes, by, meaning)                                              \
    ROW(topic, name, axes, "biomass", meaning, .aggregation = MAS_SUMMED,                          \
        .taken_by = MAS_TAKEN_BY_##by, .weighed = true)

/* Compositions: one over age, which a run writes, and one that is only observed. */
#define SHARE(topic, name, axes, of, meaning)                                                      \
    ROW(topic, name, axes, "proportion", meaning, .aggregation = MAS_AGE_SHARE, .numerator = (of), \
        .shares_of = (of), .bins = MAS_AGE)
#define OBSERVED_SHARE(topic, name, axes, of, over, meaning)                                       \
    ROW(topic, name, axes, "proportion", meaning, .shares_of = (of), .bins = (over))

static const mas_quantity quantities[] = {
#include "quantities/population.inc"

#include "quantities/audited.inc"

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
