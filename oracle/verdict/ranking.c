#include "verdict/ranking.h"

#include <math.h>

/* The largest of the three if that is above 0; else 0 if one is not known, and -1 if all are 0. */
static double weight_of(mas_effect effect)
{
    double largest = fmax(effect.spawning_biomass, fmax(effect.f, effect.reference_points));
    if (largest > 0.0) {
        return largest;
    }
    return isnan(effect.spawning_biomass + effect.f + effect.reference_points) ? 0.0 : -1.0;
}

void mas_rank_by_effect(mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->finding_count; i++) {
        mas_finding finding = verdict->findings[i];
        if (!finding.effect.measured) {
            finding.effect = (mas_effect){true, NAN, NAN, NAN};
        }
        mas_finding *slot = &verdict->findings[i];
        for (; slot > verdict->findings && weight_of(slot[-1].effect) < weight_of(finding.effect);
             slot--) {
            slot[0] = slot[-1];
        }
        *slot = finding;
    }
}
