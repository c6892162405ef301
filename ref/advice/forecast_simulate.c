/* Every replicate of every member, a batch at a time, so that memory does not grow with their
 * count. */
#include "advice/forecast.h"
#include "base/threads.h"
#include "model/refpoints/basis.h"

mas_year_outcome *mas_year_outcomes(const mas_case *model, size_t count, mas_pool *pool)
{
    size_t scopes = mas_scope_count(model);
    size_t places = model->population_count * model->area_count;
    mas_year_outcome *outcomes = mas_pool_take(pool, count, sizeof *outcomes);
    mas_year_totals *totals = mas_pool_take(pool, count * scopes, sizeof *totals);
    double *catches = mas_pool_doubles(pool, count * model->fleet_count);
    double *deviates = mas_pool_doubles(pool, count * places);
    for (size_t i = 0; i < count && !pool->failed; i++) {
        outcomes[i].totals = &totals[i * scopes];
        outcomes[i].fleet_catch = &catches[i * model->fleet_count];
        outcomes[i].deviates = &deviates[i * places];
    }
    return pool->failed ? NULL : outcomes;
}

typedef struct {
    const mas_forecast *forecast;
    const mas_policy *policy;
    mas_sample_visitor *visit;
    void *context;
    size_t batch;
    mas_year_outcome *outcomes; /* [replicate of the batch][year] */
    mas_first_failure failure;
} simulation;

/* Says whether to go on. */
static bool visit_batch(const simulation *job, size_t first_sample, size_t count)
{
    for (size_t i = 0; i < count && job->failure.status == MAS_OK; i++) {
        job->visit(job->context, first_sample + i, &job->outcomes[i * job->policy->years]);
        mas_report_progress(job->forecast->options.progress, job->policy->stage,
                            first_sample + i + 1, mas_sample_count(job->forecast));
    }
    return job->failure.status == MAS_OK;
}

static void simulate_member(simulation *job, size_t member)
{
    size_t replicates = job->forecast->options.replicates;
    bool going = true;
#pragma omp parallel if (replicates > 1)
    {
        mas_messages own = {0};
        mas_replicator replicator;
        mas_status opened = mas_replicator_open(&replicator, job->forecast,
                                                &job->forecast->members[member], job->policy, &own);
        for (size_t first = 0; first < replicates && going; first += job->batch) {
            size_t count = first + job->batch < replicates ? job->batch : replicates - first;
#pragma omp for schedule(dynamic, 4)
            for (size_t i = 0; i < count; i++) {
                mas_status status =
                    opened == MAS_OK
                        ? mas_replicate_forecast(&replicator, first + i,
                                                 &job->outcomes[i * job->policy->years], &own)
                        : opened;
                mas_note_outcome(&job->failure, first + i, status, own.error);
            }
#pragma omp single
            going = visit_batch(job, member * replicates + first, count);
        }
        mas_replicator_close(&replicator);
    }
}

mas_status mas_forecast_simulate(const mas_forecast *forecast, const mas_policy *policy,
                                 mas_sample_visitor *visit, void *context, mas_messages *messages)
{
    const size_t years_in_a_batch = 8192;
    const size_t least_batch = 16;
    simulation job = {.forecast = forecast,
                      .policy = policy,
                      .visit = visit,
                      .context = context,
                      .batch = least_batch + years_in_a_batch / policy->years,
                      .failure.messages = messages};
    job.batch = job.batch < forecast->options.replicates ? job.batch : forecast->options.replicates;
    for (size_t member = 0; member < forecast->member_count && job.failure.status == MAS_OK;
         member++) {
        mas_pool pool = {0};
        job.outcomes = mas_year_outcomes(forecast->members[member].given.model,
                                         job.batch * policy->years, &pool);
        if (job.outcomes == NULL) {
            job.failure.status = mas_out_of_memory(messages);
        } else {
            simulate_member(&job, member);
        }
        mas_pool_free(&pool);
    }
    return job.failure.status;
}
