#include "masref/given_predictions.h"

#include <math.h>

#include "objective/objective.h"

static void list_terms(const mas_part *part, mas_listed_part *listed, mas_pool *pool)
{
    size_t count = 0;
    for (size_t term = 0; term < part->sample_count; term++) {
        count += part->samples[term].count;
    }
    mas_observed_value *values = mas_pool_take(pool, count, sizeof *values);
    listed->terms = mas_pool_take(pool, part->sample_count, sizeof *listed->terms);
    for (size_t term = 0; term < part->sample_count && !pool->failed; term++) {
        const mas_sample *sample = &part->samples[term];
        listed->terms[listed->term_count++] =
            (mas_listed_term){values, sample->expected, sample->count, sample->whole};
        for (const mas_datum *datum = sample->data; datum < sample->data + sample->count; datum++) {
            *values++ = (mas_observed_value){part->name,  part->component, datum->row,  datum->at,
                                             datum->axes, datum->bin,      datum->error};
        }
    }
}

static void list_parameters(const mas_case *model, const mas_part *part, mas_listed_part *listed,
                            mas_pool *pool)
{
    listed->population = part->prior != NULL ? NULL : &model->populations[part->population];
    size_t most = part->prior != NULL ? part->value_count : part->deviations->count;
    listed->parameters = mas_pool_doubles(pool, most);
    listed->sigmas = mas_pool_doubles(pool, most);
    for (size_t i = 0; i < most && !pool->failed; i++) {
        size_t next = listed->parameter_count;
        listed->parameters[next] =
            part->prior != NULL ? *part->values[i] : part->deviations->values[i];
        listed->parameter_count +=
            part->prior != NULL || mas_deviation_has_term(model, part, i, &listed->sigmas[next]);
    }
    listed->nll = part->prior != NULL ? mas_prior_nll(part) : mas_deviations_nll(model, part);
}

const mas_listed_part *mas_objective_list(mas_objective *objective, size_t *count)
{
    mas_pool *pool = &objective->pool;
    *count = objective->part_count;
    mas_listed_part *list = mas_pool_take(pool, *count, sizeof *list);
    for (size_t i = 0; i < *count && !pool->failed; i++) {
        const mas_part *part = &objective->parts[i];
        list[i] = (mas_listed_part){part->name,
                                    part->weight,
                                    part->component,
                                    .prior = part->prior,
                                    .deviations = part->deviations,
                                    .term = part->term};
        if (part->component != NULL) {
            list_terms(part, &list[i], pool);
        } else {
            list_parameters(objective->model, part, &list[i], pool);
        }
    }
    return pool->failed ? NULL : list;
}

double mas_listed_nll(const mas_objective *objective, size_t part, size_t term, bool full)
{
    const mas_part *chosen = &objective->parts[part];
    return mas_sample_nll(objective, chosen->component, &chosen->samples[term], full);
}

/* Each bin enters a density by itself, but for the logistic-normal, and for a
 * Dirichlet-multinomial with some missing. */
double mas_listed_change(const mas_objective *objective, size_t part, size_t term, size_t value,
                         double other)
{
    const mas_component *component = objective->parts[part].component;
    mas_sample sample = objective->parts[part].samples[term];
    double *predicted = &sample.expected[value];
    mas_constants kept = mas_constants_kept(&objective->model->observations, component->constants);
    /* The others do not depend on the prediction. */
    kept = (mas_constants){.log_sigma = kept.log_sigma};
    if (component->likelihood != MAS_LIKELIHOOD_LOGISTIC_NORMAL &&
        (sample.whole || component->likelihood != MAS_LIKELIHOOD_DIRICHLET_MULTINOMIAL)) {
        sample.count = 1;
        sample.observed += value;
        sample.expected += value;
    }
    double given = *predicted;
    double before = mas_sample_nll_with(objective, component, &sample, kept);
    *predicted = other;
    double after = mas_sample_nll_with(objective, component, &sample, kept);
    *predicted = given;
    return after - before;
}

const mas_part_value *mas_objective_parts_from(mas_objective *objective, mas_predictor *predict,
                                               void *context, size_t *count)
{
    const mas_observation_settings *settings = &objective->model->observations;
    const mas_listed_part *parts = mas_objective_list(objective, count);
    mas_part_value *totals = mas_pool_take(&objective->pool, *count, sizeof *totals);
    double *errors = mas_pool_doubles(&objective->pool, objective->observations->table.count);
    for (size_t part = 0; part < *count && !objective->pool.failed; part++) {
        const mas_component *component = parts[part].component;
        double nll = parts[part].nll;
        double error = 0.0;
        for (size_t position = 0; position < parts[part].term_count; position++) {
            const mas_listed_term *term = &parts[part].terms[position];
            for (size_t i = 0; i < term->count; i++) {
                term->predicted[i] = predict(context, &term->values[i], &errors[i]);
                nll += isnan(term->predicted[i]) ? NAN : 0.0;
            }
            nll +=
                mas_sample_nll_with(objective, component, &objective->parts[part].samples[position],
                                    mas_constants_kept(settings, component->constants));
            for (size_t i = 0; i < term->count; i++) {
                double other = term->predicted[i] + errors[i];
                error += errors[i] > 0.0
                             ? fabs(mas_listed_change(objective, part, position, i, other))
                             : 0.0;
            }
        }
        double weight = parts[part].weight;
        totals[part] = (mas_part_value){parts[part].name, weight * nll, weight * error};
    }
    return objective->pool.failed ? NULL : totals;
}
