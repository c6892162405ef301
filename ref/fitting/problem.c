/* A case's objective as a function of its free parameters, with a copy for each thread. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#ifdef _OPENMP
#include <omp.h>
#endif

#include "case/case_record.h"
#include "case/estimation.h"
#include "masref/case_io.h"

struct mas_problem_work {
    mas_parameter **targets; /* by free parameter, in the problem's case */
    mas_problem **copies;    /* by thread, made when first needed; the first is the problem */
    int copy_count;
    mas_messages unread;
    bool *yearly;       /* by free parameter: no equilibrium depends on it */
    double *started_at; /* the x of the run's equilibria, if `started` */
    bool started;
};

static bool is_yearly(const mas_case *model, const mas_parameter *parameter)
{
    bool yearly = false;
    for (size_t i = 0; i < model->population_count; i++) {
        yearly = yearly || parameter == &model->populations[i].recruitment.deviations ||
                 parameter == &model->populations[i].survival.deviations;
    }
    for (size_t i = 0; i < model->fleet_count; i++) {
        yearly = yearly || parameter == &model->fleets[i].f;
    }
    return yearly;
}

static mas_status find_target(const mas_case *model, const mas_free_parameter *parameter,
                              mas_parameter **target, mas_messages *messages)
{
    const mas_case_entry *entry = NULL;
    if (mas_find_entry(model, parameter->path, &entry, messages) != MAS_OK) {
        mas_fail_within(messages, MAS_BAD_INPUT, "%s", model->source);
        return MAS_BAD_INPUT;
    }
    *target = entry->parameter;
    size_t last = parameter->offset > parameter->reference_offset ? parameter->offset
                                                                  : parameter->reference_offset;
    for (size_t i = 0; i < parameter->cell_count; i++) {
        if (parameter->cells[i] + last >= entry->parameter->count) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: has no cell for %s", model->source,
                            parameter->name);
        }
    }
    return MAS_OK;
}

mas_status mas_estimation_apply(const mas_estimation *estimation, const double *x, mas_case *model,
                                mas_messages *messages)
{
    for (size_t i = 0; i < estimation->count; i++) {
        mas_parameter *target = NULL;
        if (find_target(model, &estimation->parameters[i], &target, messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        target->given = true;
        mas_write_free(estimation, x, i, target->values);
    }
    return MAS_OK;
}

mas_status mas_estimation_read(const mas_estimation *estimation, const mas_case *model, double *x,
                               mas_messages *messages)
{
    for (size_t i = 0; i < estimation->count; i++) {
        const mas_free_parameter *parameter = &estimation->parameters[i];
        mas_parameter *target = NULL;
        if (find_target(model, parameter, &target, messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        x[i] = mas_within_bounds(estimation, i, mas_read_free(parameter, target->values));
    }
    return MAS_OK;
}

/* A parameter is marked as given before the run and the objective are laid out, since both depend
 * on that. The case's own warnings were given when it was read. */
static mas_status prepare(mas_problem *problem, const mas_case *model, mas_messages *messages)
{
    const mas_estimation *estimation = problem->estimation;
    mas_parameter **targets = problem->work->targets;
    mas_status status = mas_case_copy(model, &problem->model, messages);
    for (size_t i = 0; i < estimation->count && status == MAS_OK; i++) {
        status = find_target(problem->model, &estimation->parameters[i], &targets[i], messages);
        if (status == MAS_OK) {
            targets[i]->given = true;
            problem->work->yearly[i] = is_yearly(problem->model, targets[i]);
        }
    }
    status = status == MAS_OK ? mas_case_validate(problem->model, messages) : status;
    status = status == MAS_OK ? mas_run_create(problem->model, &problem->run, messages) : status;
    return status == MAS_OK
               ? mas_objective_create(problem->model, problem->run, problem->observations, false,
                                      &problem->objective, messages)
               : status;
}

mas_status mas_problem_create(const mas_estimation *estimation, const mas_case *model,
                              mas_observations *observations, mas_problem **problem,
                              mas_messages *messages)
{
    *problem = NULL;
    mas_problem *made = calloc(1, sizeof *made);
    if (made == NULL) {
        return mas_out_of_memory(messages);
    }
    *made = (mas_problem){.estimation = estimation, .observations = observations};
    made->point = mas_pool_doubles(&made->pool, estimation->count);
    made->work = mas_pool_take(&made->pool, 1, sizeof *made->work);
    if (made->work != NULL) {
        made->work->targets =
            mas_pool_take(&made->pool, estimation->count, sizeof(mas_parameter *));
        made->work->yearly = mas_pool_take(&made->pool, estimation->count, sizeof(bool));
        made->work->started_at = mas_pool_doubles(&made->pool, estimation->count);
    }
    mas_status status = made->work == NULL || made->pool.failed ? mas_out_of_memory(messages)
                                                                : prepare(made, model, messages);
    if (status == MAS_OK) {
        *problem = made;
    } else {
        mas_problem_free(made);
    }
    return status;
}

void mas_problem_free(mas_problem *problem)
{
    if (problem == NULL) {
        return;
    }
    for (int i = 1; problem->work != NULL && i < problem->work->copy_count; i++) {
        mas_problem_free(problem->work->copies[i]);
    }
    mas_objective_free(problem->objective);
    mas_run_free(problem->run);
    mas_case_free(problem->model);
    mas_pool_free(&problem->pool);
    free(problem);
}

static mas_status move_to(mas_problem *problem, const double *x, mas_messages *messages)
{
    const mas_estimation *estimation = problem->estimation;
    problem->evaluations++;
    problem->work->started = false;
    for (size_t i = 0; i < estimation->count; i++) {
        if (!(isfinite(x[i]) && x[i] >= estimation->lower[i] && x[i] <= estimation->upper[i])) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s: %s is outside its bounds",
                            problem->model->source, estimation->parameters[i].name);
        }
    }
    for (size_t i = 0; i < estimation->count; i++) {
        mas_write_free(estimation, x, i, problem->work->targets[i]->values);
    }
    return estimation->tied ? mas_case_validate(problem->model, messages) : MAS_OK;
}

mas_status mas_problem_run(mas_problem *problem, const double *x, mas_messages *messages)
{
    mas_status status = move_to(problem, x, messages);
    return status == MAS_OK ? mas_run_all(problem->run, messages) : status;
}

mas_status mas_problem_evaluate(mas_problem *problem, const double *x, double *value,
                                mas_messages *messages)
{
    mas_status status = mas_problem_run(problem, x, messages);
    return status == MAS_OK ? mas_objective_evaluate(problem->objective, value, messages) : status;
}

double mas_problem_value(mas_problem *problem, const double *x)
{
    double value = INFINITY;
    mas_status status = mas_problem_evaluate(problem, x, &value, &problem->work->unread);
    return status == MAS_OK ? value : INFINITY;
}

double mas_nearby_value(mas_problem *own, const double *x)
{
    struct mas_problem_work *work = own->work;
    size_t count = own->estimation->count;
    bool same_start = work->started;
    for (size_t i = 0; i < count && same_start; i++) {
        same_start = work->yearly[i] || x[i] == work->started_at[i];
    }
    mas_status status = move_to(own, x, &work->unread);
    if (status == MAS_OK) {
        status = same_start ? mas_run_again(own->run, &work->unread)
                            : mas_run_all(own->run, &work->unread);
    }
    double value = INFINITY;
    status =
        status == MAS_OK ? mas_objective_evaluate(own->objective, &value, &work->unread) : status;
    work->started = status == MAS_OK;
    memcpy(work->started_at, x, count * sizeof *x);
    return status == MAS_OK ? value : INFINITY;
}

#ifdef _OPENMP
/* How many threads have a copy. One that cannot be made only costs speed. */
static int make_copies(mas_problem *problem)
{
    struct mas_problem_work *work = problem->work;
    if (work->copies != NULL) {
        return work->copy_count;
    }
    int wanted = omp_get_max_threads();
    work->copies = mas_pool_take(&problem->pool, (size_t)wanted, sizeof(mas_problem *));
    if (work->copies == NULL) {
        return 1;
    }
    work->copies[work->copy_count++] = problem;
    while (work->copy_count < wanted &&
           mas_problem_create(problem->estimation, problem->model, problem->observations,
                              &work->copies[work->copy_count], &work->unread) == MAS_OK) {
        work->copy_count++;
    }
    return work->copy_count;
}

static void each_in_threads(mas_problem *problem, size_t count, mas_problem_task *task,
                            void *context)
{
    const struct mas_problem_work *work = problem->work;
#pragma omp parallel for schedule(dynamic) num_threads(work->copy_count)
    for (size_t i = 0; i < count; i++) {
        task(work->copies[omp_get_thread_num()], i, context);
    }
    for (int i = 1; i < work->copy_count; i++) {
        problem->evaluations += work->copies[i]->evaluations;
        work->copies[i]->evaluations = 0;
    }
}
#endif

void mas_problem_each(mas_problem *problem, size_t count, mas_problem_task *task, void *context)
{
#ifdef _OPENMP
    const size_t worth_threads = 8;
    if (count >= worth_threads && omp_get_level() == 0 && make_copies(problem) > 1) {
        each_in_threads(problem, count, task, context);
        return;
    }
#endif
    for (size_t i = 0; i < count; i++) {
        task(problem, i, context);
    }
}
