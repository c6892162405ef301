/* How far each finding moves spawning biomass, F and the reference points (docs/compare.md,
 * "Effects"). All parameters keep their values, since nothing is fitted again. */
#ifndef MASORACLE_EFFECTS_H
#define MASORACLE_EFFECTS_H

#include "diagnose/diagnose.h"

typedef struct mas_effects mas_effects;

/* After mas_gather_groups. It is in the audit's pool; NULL when that is out of memory. Both
 * functions change what the audit supposes. */
mas_effects *mas_effects_open(mas_auditor *audit, const mas_group *groups,
                              const mas_hypothesis *adopted);

/* The reader's own, for a program's fault that has one. */
mas_effect mas_effect_of(mas_effects *work, const mas_explanation *explanation);

#endif
