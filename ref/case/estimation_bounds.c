/* Where a free parameter starts, and how far it may go. */
#include <math.h>
#include <string.h>

#include "case/estimation.h"
#include "masref/fields.h"

/* The logit and simplex scales stop 2e-9 short of their ends, where differences are all rounding.
 */
static const double widest_logit = 20.0;

static void narrow(mas_free_parameter *parameter, double low, double high)
{
    parameter->low = fmax(parameter->low, low); /* these pass over NaN */
    parameter->high = fmin(parameter->high, high);
}

static void narrow_to_uniform_priors(const mas_case *model, mas_free_parameter *parameter)
{
    for (size_t i = 0; i < model->prior_count; i++) {
        const mas_prior *prior = &model->priors[i];
        for (size_t path = 0; path < prior->parameter_count; path++) {
            if (prior->active && prior->model == MAS_PRIOR_UNIFORM &&
                strcmp(prior->parameter[path], parameter->path) == 0) {
                narrow(parameter, prior->lower.values[0], prior->upper.values[0]);
            }
        }
    }
}

/* An end that the field's range leaves out is moved just inside, unless the scale never gets
 * there. */
static void narrow_to_range(const mas_range *range, double start, mas_free_parameter *parameter)
{
    if (range == NULL) {
        return;
    }
    const double margin = 1e-9;
    bool reaches_high = parameter->scale != MAS_SCALE_LOGIT;
    bool reaches_low = reaches_high && (parameter->scale != MAS_SCALE_LOG || range->low > 0.0);
    double low = range->low;
    double high = range->high;
    narrow(parameter, range->above_low && reaches_low ? low + margin * (start - low) : low,
           range->below_high && reaches_high ? high - margin * (high - start) : high);
}

/* The objective jumps where spawning or a survey passes into another season. */
static void narrow_to_season(const mas_case *model, const mas_parameter *source, double start,
                             mas_free_parameter *parameter)
{
    bool is_event = strcmp(mas_case_field(model, source)->key, "spawning_time") == 0;
    for (size_t i = 0; i < model->survey_count; i++) {
        is_event = is_event || source == &model->surveys[i].time;
    }
    if (is_event && model->season_count > 1) {
        size_t season =
            mas_varies(source, MAS_SEASON) ? parameter->at.season : mas_season_at(model, start);
        narrow(parameter, fmin(start, mas_season_start(model, season)),
               fmax(start, mas_season_start(model, season + 1) - 1e-9));
    }
}

static mas_status check_start(const mas_free_parameter *parameter, double value,
                              mas_messages *messages)
{
    double low = parameter->low;
    double high = parameter->high;
    if (!(low < high)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "expected a lower bound below the upper, found %.12g and %.12g", low, high);
    }
    if (parameter->scale == MAS_SCALE_LOG && value <= 0.0) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "expected a starting value above 0 on the log scale, found %.12g", value);
    }
    bool logit = parameter->scale == MAS_SCALE_LOGIT;
    if (logit && !isfinite(high - low)) {
        return mas_fail(messages, MAS_BAD_INPUT, "the logit scale needs `%s`",
                        isfinite(low) ? "upper" : "lower");
    }
    if (logit ? value <= low || value >= high : value < low || value > high) {
        return mas_fail(
            messages, MAS_BAD_INPUT,
            "expected a starting value %sbetween the bounds %.12g and %.12g, found %.12g",
            logit ? "strictly " : "", low, high, value);
    }
    return MAS_OK;
}

static mas_status check_shared(const mas_free_parameter *parameter, const double *values,
                               mas_messages *messages)
{
    const size_t offsets[] = {parameter->offset, parameter->reference_offset};
    for (size_t i = 0; i < 2 * parameter->cell_count; i++) {
        double first = values[parameter->cells[0] + offsets[i % 2]];
        double value = values[parameter->cells[i / 2] + offsets[i % 2]];
        if (value != first) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "expected one starting value in shared cells, found %.12g and %.12g",
                            first, value);
        }
    }
    return MAS_OK;
}

mas_status mas_settle_free(const mas_case *model, const mas_estimated *entry,
                           const mas_parameter *source, mas_estimation *estimation, size_t position,
                           mas_messages *messages)
{
    mas_free_parameter *parameter = &estimation->parameters[position];
    const mas_range *range = mas_case_field(model, source)->range;
    double value = source->values[parameter->cells[0] + parameter->offset];
    bool simplex = parameter->scale == MAS_SCALE_SIMPLEX;
    if (simplex && !(isnan(entry->lower) && isnan(entry->upper))) {
        return mas_fail(messages, MAS_BAD_INPUT, "shares that sum to 1 take no lower or upper");
    }
    if (range != NULL && range->whole) {
        return mas_fail(messages, MAS_BAD_INPUT, "holds whole numbers, which cannot be estimated");
    }
    parameter->low = parameter->scale == MAS_SCALE_LOG ? 0.0 : -INFINITY;
    parameter->high = INFINITY;
    narrow_to_range(range, value, parameter);
    narrow_to_season(model, source, value, parameter);
    if (!simplex) {
        narrow(parameter, entry->lower, entry->upper);
        narrow_to_uniform_priors(model, parameter);
    }
    if (check_start(parameter, value, messages) != MAS_OK ||
        check_shared(parameter, source->values, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    bool open = simplex || parameter->scale == MAS_SCALE_LOGIT;
    estimation->lower[position] = open ? -widest_logit : mas_to_scale(parameter, parameter->low);
    estimation->upper[position] = open ? widest_logit : mas_to_scale(parameter, parameter->high);
    estimation->start[position] =
        mas_within_bounds(estimation, position, mas_read_free(parameter, source->values));
    return MAS_OK;
}
