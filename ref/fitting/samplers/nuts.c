/* The No-U-Turn sampler (SDD 5.1.5.4.3). A trajectory is doubled, forwards or backwards at random,
 * until it turns back; the next point is drawn from it in proportion to exp(-energy).
 *
 * Slopes are forward differences. A leapfrog step is reversible and keeps volume whatever function
 * of the position pushes it, and the energy uses the density itself, so an error in the slopes
 * lowers the acceptance but does not bias the draws. */
#include <math.h>
#include <string.h>

#include "fitting/samplers/chain.h"

enum {
    MOST_DOUBLINGS = 10
};

/* An end of the trajectory. */
typedef struct {
    double *point, *momentum, *slopes, log_density;
} trajectory_end;

/* A run of consecutive steps, in the order in which they were taken. */
typedef struct {
    double *first, *last, *sum; /* of the momenta */
    double *drawn, drawn_log_density;
    double log_weight; /* of the sum of exp(the starting energy - energy) */
} stretch;

struct mas_nuts_work {
    trajectory_end ends[2];
    stretch whole, added, second_halves[MOST_DOUBLINGS];
    double starting_energy, acceptance, steps;
};

static stretch new_stretch(mas_chain *chain)
{
    return (stretch){.first = mas_pool_doubles(&chain->pool, chain->dimension),
                     .last = mas_pool_doubles(&chain->pool, chain->dimension),
                     .sum = mas_pool_doubles(&chain->pool, chain->dimension),
                     .drawn = mas_pool_doubles(&chain->pool, chain->dimension)};
}

void mas_nuts_allocate(mas_chain *chain)
{
    struct mas_nuts_work *work = chain->nuts = mas_pool_take(&chain->pool, 1, sizeof *work);
    if (work == NULL) {
        return;
    }
    for (size_t side = 0; side < 2; side++) {
        work->ends[side].point = mas_pool_doubles(&chain->pool, chain->dimension);
        work->ends[side].momentum = mas_pool_doubles(&chain->pool, chain->dimension);
        work->ends[side].slopes = mas_pool_doubles(&chain->pool, chain->dimension);
    }
    work->whole = new_stretch(chain);
    work->added = new_stretch(chain);
    for (size_t depth = 0; depth < MOST_DOUBLINGS; depth++) {
        work->second_halves[depth] = new_stretch(chain);
    }
}

static void copy(const mas_chain *chain, double *to, const double *from)
{
    memcpy(to, from, chain->dimension * sizeof *to);
}

/* A slope is 0 where the difference would leave the support. */
static void find_slopes(const mas_chain *chain, trajectory_end *end)
{
    const double difference = 1e-4 * fmin(1.0, chain->strides->length);
    for (size_t column = 0; column < chain->dimension; column++) {
        mas_chain_move_along(chain, end->point, difference, column, chain->trial);
        double slope = (mas_chain_density(chain, chain->trial) - end->log_density) / difference;
        end->slopes[column] = isfinite(slope) ? slope : 0.0;
    }
}

static void push(const mas_chain *chain, trajectory_end *end, double time)
{
    for (size_t i = 0; i < chain->dimension; i++) {
        end->momentum[i] += time * end->slopes[i];
    }
}

static double energy_at(const mas_chain *chain, const trajectory_end *end)
{
    double energy = -end->log_density;
    for (size_t i = 0; i < chain->dimension; i++) {
        energy += end->momentum[i] * end->momentum[i] / 2.0;
    }
    return energy;
}

static void start_stretch(const mas_chain *chain, const trajectory_end *end, stretch *made)
{
    copy(chain, made->first, end->momentum);
    copy(chain, made->last, end->momentum);
    copy(chain, made->sum, end->momentum);
    copy(chain, made->drawn, end->point);
    made->drawn_log_density = end->log_density;
    made->log_weight = chain->nuts->starting_energy - energy_at(chain, end);
}

/* False if it diverges. */
static bool leapfrog(mas_chain *chain, trajectory_end *end, double time, stretch *made)
{
    push(chain, end, time / 2.0);
    mas_chain_move(chain, end->point, time, end->momentum, end->point);
    end->log_density = mas_chain_density(chain, end->point);
    if (isfinite(end->log_density)) {
        find_slopes(chain, end);
        push(chain, end, time / 2.0);
    }
    start_stretch(chain, end, made);
    chain->nuts->steps++;
    if (!(made->log_weight > -1000.0)) {
        chain->record.divergent++;
        return false;
    }
    chain->nuts->acceptance += fmin(1.0, exp(made->log_weight));
    return true;
}

/* Whether the momenta at both ends still point along the sum of all, given in two parts. */
static bool goes_on(const mas_chain *chain, const double *first, const double *last,
                    const double *part, const double *rest)
{
    double at_first = 0.0;
    double at_last = 0.0;
    for (size_t i = 0; i < chain->dimension; i++) {
        at_first += first[i] * (part[i] + rest[i]);
        at_last += last[i] * (part[i] + rest[i]);
    }
    return at_first > 0.0 && at_last > 0.0;
}

/* Appends `next` to `into`; false if the two have turned. Each is also tried with the nearest step
 * of the other, or a trajectory that has gone once round would pass. `favour_next` takes its point
 * whenever it weighs more, which moves further and is valid only for the whole trajectory. */
static bool join(mas_chain *chain, stretch *into, const stretch *next, bool favour_next)
{
    bool straight = goes_on(chain, into->first, next->last, into->sum, next->sum) &&
                    goes_on(chain, into->first, next->first, into->sum, next->first) &&
                    goes_on(chain, into->last, next->last, into->last, next->sum);
    double log_weight = fmax(into->log_weight, next->log_weight) +
                        log1p(exp(-fabs(into->log_weight - next->log_weight)));
    if (gsl_rng_uniform(chain->generator) <
        exp(next->log_weight - (favour_next ? into->log_weight : log_weight))) {
        copy(chain, into->drawn, next->drawn);
        into->drawn_log_density = next->drawn_log_density;
    }
    into->log_weight = log_weight;
    copy(chain, into->last, next->last);
    for (size_t i = 0; i < chain->dimension; i++) {
        into->sum[i] += next->sum[i];
    }
    return straight;
}

/* Takes 2^depth steps from an end; false if any part of them diverges or turns. */
static bool extend(mas_chain *chain, trajectory_end *end, double time, size_t depth, stretch *made)
{
    if (depth == 0) {
        return leapfrog(chain, end, time, made);
    }
    stretch *second = &chain->nuts->second_halves[depth];
    return extend(chain, end, time, depth - 1, made) &&
           extend(chain, end, time, depth - 1, second) && join(chain, made, second, false);
}

static void start_trajectory(mas_chain *chain)
{
    struct mas_nuts_work *work = chain->nuts;
    trajectory_end *ends = work->ends;
    ends[0].log_density = ends[1].log_density = chain->log_density;
    copy(chain, ends[0].point, chain->point);
    mas_chain_draw_noise(chain, ends[0].momentum);
    find_slopes(chain, &ends[0]);
    copy(chain, ends[1].point, ends[0].point);
    copy(chain, ends[1].momentum, ends[0].momentum);
    copy(chain, ends[1].slopes, ends[0].slopes);
    work->starting_energy = energy_at(chain, &ends[0]);
    work->acceptance = work->steps = 0.0;
    start_stretch(chain, &ends[0], &work->whole);
}

double mas_nuts_iteration(mas_chain *chain)
{
    struct mas_nuts_work *work = chain->nuts;
    start_trajectory(chain);
    bool growing = true;
    for (size_t depth = 0; depth < MOST_DOUBLINGS && growing; depth++) {
        size_t side = gsl_rng_uniform_int(chain->generator, 2);
        copy(chain, work->whole.first, work->ends[1 - side].momentum);
        copy(chain, work->whole.last, work->ends[side].momentum);
        double time = side == 1 ? chain->strides->length : -chain->strides->length;
        growing = extend(chain, &work->ends[side], time, depth, &work->added) &&
                  join(chain, &work->whole, &work->added, true);
    }
    chain->record.cut_short += growing;
    copy(chain, chain->point, work->whole.drawn);
    chain->log_density = work->whole.drawn_log_density;
    double acceptance = work->acceptance / work->steps;
    if (chain->tuning) {
        mas_tune_by_dual_averaging(chain->strides, 0.8 - acceptance);
    }
    return acceptance;
}
