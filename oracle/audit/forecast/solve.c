/* The F that takes a catch, found by trying values in the audit's own equations. */
#include "audit/forecast/solve.h"

#include "masref/newton.h"

bool mas_owns_f(mas_auditor *audit, unsigned over, mas_cell step)
{
    mas_cell at = {.fleet = over & MAS_BY_FLEET ? 0 : step.fleet,
                   .year = step.year,
                   .season = over & MAS_BY_SEASON ? 0 : step.season};
    do {
        if (mas_applies(audit, MAS_TERM_F, at) && !mas_owns(audit, MAS_TERM_F, at)) {
            return false;
        }
    } while (mas_next_cell(mas_model(audit), over, &at));
    return true;
}

/* By the equation, since the candidate's own catch does not answer to a trial. */
static mas_figure catch_in_trial(const mas_catch_search *job, size_t fleet)
{
    mas_auditor *audit = job->audit;
    const mas_case *model = mas_model(audit);
    bool weighed =
        (job->over & MAS_BY_FLEET) || model->fleets[fleet].catch_unit == MAS_CATCH_BIOMASS;
    mas_cell at = {.fleet = fleet, .year = job->at.year, .season = job->at.season};
    mas_figure total = exact(0.0);
    do {
        if (mas_applies(audit, MAS_TERM_CATCH, at)) {
            mas_figure fish = mas_by_equation(audit, MAS_TERM_CATCH, at);
            total = sum(total,
                        weighed ? product(fish, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at)) : fish);
        }
    } while (total.lacks == 0 && mas_next_cell(model, job->over, &at));
    return total;
}

void mas_try_catch(const mas_catch_search *job, const double *values, double multiple)
{
    for (size_t i = 0; i < job->count; i++) {
        job->solutions[job->unknowns[i]].figure = exact(values[i] * multiple);
    }
    mas_forget_year(job->audit, job->at.year);
    for (size_t i = 0; i < job->count; i++) {
        job->solutions[job->unknowns[i]].taken = catch_in_trial(job, job->unknowns[i]);
    }
}

/* 0 when a catch is taken below the largest F, or falls short at it. */
static void residuals(void *context, const double *values, double *residual)
{
    const mas_catch_search *job = context;
    mas_try_catch(job, values, 1.0);
    for (size_t i = 0; i < job->count; i++) {
        const mas_solution *one = &job->solutions[job->unknowns[i]];
        residual[i] = log(fmax(one->taken.value / one->wanted.value, values[i] / job->most));
    }
}

/* Starts each unknown where a catch in proportion to F would put it. One whose fleet can catch
 * nothing is settled at once. Returns what is lacking, or 0. */
static unsigned start_search(mas_catch_search *job, double *values)
{
    const double slight = 1e-6;
    for (size_t i = 0; i < job->count; i++) {
        values[i] = job->most;
    }
    mas_try_catch(job, values, slight);
    size_t count = 0;
    for (size_t i = 0; i < job->count; i++) {
        mas_solution *one = &job->solutions[job->unknowns[i]];
        if (one->wanted.lacks != 0 || one->taken.lacks != 0) {
            return sum(one->wanted, one->taken).lacks;
        }
    }
    for (size_t i = 0; i < job->count; i++) {
        mas_solution *one = &job->solutions[job->unknowns[i]];
        if (one->taken.value > 0.0 && one->wanted.value > 0.0) {
            values[count] = job->most * fmin(1.0, slight * one->wanted.value / one->taken.value);
            job->unknowns[count++] = job->unknowns[i];
        } else {
            bool in_vain = (job->over & MAS_BY_FLEET) && one->wanted.value > 0.0;
            one->figure = exact(in_vain ? job->most : 0.0);
            one->taken = exact(0.0);
        }
    }
    job->count = count;
    return 0;
}

/* An error in a catch moves its F by that error over the slope of the catch. */
static void add_errors(const mas_catch_search *job, const double *values, double *slopes)
{
    const double step = 1e-4;
    mas_try_catch(job, values, 1.0 + step);
    for (size_t i = 0; i < job->count; i++) {
        slopes[i] = job->solutions[job->unknowns[i]].taken.value;
    }
    mas_try_catch(job, values, 1.0);
    for (size_t i = 0; i < job->count; i++) {
        mas_solution *one = &job->solutions[job->unknowns[i]];
        double slope = fabs(slopes[i] - one->taken.value) / (step * values[i]);
        double error = one->taken.error + one->wanted.error;
        bool at_most = one->taken.value + error < one->wanted.value * (1.0 - 1e-9);
        one->figure = from_both(one->wanted, one->taken, values[i],
                                at_most || error == 0.0 ? 0.0 : fmin(error / slope, job->most));
    }
}

void mas_find_catch(mas_catch_search *job)
{
    mas_pool *pool = &job->pool;
    mas_newton newton = {0};
    mas_newton_allocate(&newton, job->count, pool);
    double *slopes = mas_pool_doubles(pool, job->count);
    unsigned lacks = pool->failed ? MAS_TERM_F : start_search(job, newton.unknowns);
    if (lacks == 0 && job->count > 0) {
        lacks = mas_newton_solve(&newton, job->count, residuals, job) ? 0 : MAS_TERM_F;
    }
    if (lacks == 0) {
        add_errors(job, newton.unknowns, slopes);
    }
    for (size_t i = 0; i < job->count && lacks != 0; i++) {
        mas_solution *one = &job->solutions[job->unknowns[i]];
        one->figure = one->taken = lacking(lacks);
    }
}

void mas_end_catch_search(mas_catch_search *job)
{
    mas_forget_year(job->audit, job->at.year);
    job->audit->pool.failed = job->audit->pool.failed || job->pool.failed;
    mas_pool_free(&job->pool);
}

/* All fleets that lack an F are solved together, because they share Z (SDD eq. 57). */
static void solve_step(mas_auditor *audit, mas_cell at, mas_solution *by_fleet)
{
    const mas_case *model = mas_model(audit);
    mas_catch_search job = {audit, at, MAS_PER_CELL, model->removal.max_f, .solutions = by_fleet};
    job.unknowns = mas_pool_take(&job.pool, model->fleet_count, sizeof *job.unknowns);
    for (at.fleet = 0; at.fleet < model->fleet_count; at.fleet++) {
        by_fleet[at.fleet] = (mas_solution){audit->generation, .figure = lacking(MAS_TERM_F)};
        if (!job.pool.failed && mas_has_catch(model, at) && !mas_owns_f(audit, MAS_PER_PLACE, at)) {
            by_fleet[at.fleet].wanted = mas_catch_given(audit, at);
            job.unknowns[job.count++] = at.fleet;
        }
    }
    mas_find_catch(&job);
    mas_end_catch_search(&job);
}

mas_solution *mas_room_for_solutions(mas_auditor *audit, mas_solution **solutions, size_t each_year)
{
    if (*solutions == NULL) {
        *solutions = mas_pool_take(&audit->plain.pool, mas_model(audit)->year_count * each_year,
                                   sizeof **solutions);
    }
    return *solutions;
}

mas_figure mas_solved_f(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_solution *all = mas_room_for_solutions(audit, &audit->plain.forecast->fleet_solutions,
                                               model->season_count * model->fleet_count);
    if (all == NULL) {
        return lacking(MAS_TERM_F);
    }
    mas_solution *by_fleet = &all[(at.year * model->season_count + at.season) * model->fleet_count];
    if (by_fleet->generation != audit->generation) {
        mas_finding *worked = audit->worked;
        audit->worked = NULL;
        solve_step(audit, at, by_fleet);
        audit->worked = worked;
    }
    return by_fleet[at.fleet].figure;
}
