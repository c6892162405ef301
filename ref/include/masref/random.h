/* Random streams. Each piece of work has its own, so results do not depend on threads. */
#ifndef MASREF_RANDOM_H
#define MASREF_RANDOM_H

#include <gsl/gsl_rng.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The start of a seed's `stream`th stream; NULL when out of memory. Free it with gsl_rng_free. */
gsl_rng *mas_random_stream(uint64_t seed, uint64_t stream);

/* Moves a generator to the start of another stream. */
void mas_random_restart(gsl_rng *generator, uint64_t seed, uint64_t stream);

#ifdef __cplusplus
}
#endif

#endif
