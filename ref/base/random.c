#include "masref/random.h"

#include "masref/status.h"

void mas_random_restart(gsl_rng *generator, uint64_t seed, uint64_t stream)
{
    /* The Mersenne Twister takes 32 bits. Multiplying by 2^64 over the golden ratio puts nearby
     * seeds far apart in them, and one seed's streams then follow each other without repeating. */
    uint64_t first = ((seed + 1) * UINT64_C(0x9E3779B97F4A7C15)) >> 32;
    gsl_rng_set(generator, (unsigned long)((first + stream) & UINT32_MAX));
}

gsl_rng *mas_random_stream(uint64_t seed, uint64_t stream)
{
    mas_gsl_never_abort();
    gsl_rng *generator = gsl_rng_alloc(gsl_rng_mt19937);
    if (generator != NULL) {
        mas_random_restart(generator, seed, stream);
    }
    return generator;
}
