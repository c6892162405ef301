/* The order in which a review panel reads findings. */
#ifndef MASORACLE_RANKING_H
#define MASORACLE_RANKING_H

#include "masoracle/verdict.h"

/* Puts the largest effect first, then those that are not known, and last the findings that have
 * none. Equals keep their order. An effect that was not measured becomes one that is not known. */
void mas_rank_by_effect(mas_verdict *verdict);

#endif
