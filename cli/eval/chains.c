/* Diagnostics of Markov chains, for `masref eval`. */
#include <math.h>

#include "eval/functions.h"
#include "masref/chain_statistics.h"

/* The first argument, cut into `count` chains; NaN is one. */
static mas_status read_chains(const eval_call *call, double count, mas_chains *chains)
{
    size_t total = call->length[0];
    *chains = (mas_chains){call->list[0], isnan(count) ? 1 : (size_t)count, 0};
    chains->length = total / chains->count;
    if (total % chains->count != 0 || chains->length < 3) {
        return mas_fail(call->messages, MAS_BAD_INPUT,
                        "draws: expected %zu chain%s of one length, 3 or more, not %zu values",
                        chains->count, chains->count == 1 ? "" : "s", total);
    }
    return MAS_OK;
}

static mas_status effective_size(const eval_call *call)
{
    mas_chains chains;
    mas_status status = read_chains(call, call->number[1], &chains);
    if (status == MAS_OK) {
        eval_output(call, "effective_size", mas_effective_size(&chains));
        eval_output(call, "monte_carlo_error", mas_monte_carlo_error(&chains));
    }
    return status;
}

static mas_status geweke(const eval_call *call)
{
    double first = isnan(call->number[1]) ? 0.1 : call->number[1];
    double last = isnan(call->number[2]) ? 0.5 : call->number[2];
    if (first + last > 1.0) {
        return mas_fail(call->messages, MAS_BAD_INPUT,
                        "first and last overlap; expected a sum of at most 1, not %g",
                        first + last);
    }
    eval_output(call, "z", mas_geweke(call->list[0], call->length[0], first, last));
    return MAS_OK;
}

static mas_status gelman_rubin(const eval_call *call)
{
    if (call->number[1] < 2.0) {
        return mas_fail(call->messages, MAS_BAD_INPUT, "chains: expected 2 or more, not 1");
    }
    mas_chains chains;
    mas_status status = read_chains(call, call->number[1], &chains);
    if (status == MAS_OK) {
        mas_scale_reduction factor = mas_gelman_rubin(&chains);
        eval_output(call, "scale_reduction", factor.estimate);
        eval_output(call, "scale_reduction_upper", factor.upper);
    }
    return status;
}

static mas_status heidelberger_welch(const eval_call *call)
{
    mas_stationarity test = mas_heidelberger_welch(call->list[0], call->length[0]);
    eval_output(call, "stationary", test.stationary);
    eval_output(call, "p_value", test.p_value);
    if (test.stationary) {
        double accuracy = isnan(call->number[1]) ? 0.1 : call->number[1];
        eval_output(call, "start", (double)test.start);
        eval_output(call, "mean", test.mean);
        eval_output(call, "half_width", test.half_width);
        eval_output(call, "accurate", test.half_width <= accuracy * fabs(test.mean));
    }
    return MAS_OK;
}

const eval_function eval_chain_functions[] = {
    {"effective_size",
     "effective_size monte_carlo_error",
     "SDD 3.2.4.4.4.1",
     {{.name = "draws", .list = true}, {.name = "chains", .range = &eval_count, .optional = true}},
     .call = effective_size},
    {"geweke",
     "z",
     "SDD 3.2.4.4.4.1",
     {{.name = "draws", .list = true},
      {.name = "first", .range = &eval_inside_0_and_1, .optional = true},
      {.name = "last", .range = &eval_inside_0_and_1, .optional = true}},
     .call = geweke},
    {"gelman_rubin",
     "scale_reduction scale_reduction_upper",
     "SDD 3.2.4.4.4.1",
     {{.name = "draws", .list = true}, {.name = "chains", .range = &eval_count}},
     .call = gelman_rubin},
    {"heidelberger_welch",
     "stationary p_value start mean half_width accurate",
     "SDD 3.2.4.4.4.1",
     {{.name = "draws", .list = true},
      {.name = "accuracy", .range = &eval_positive, .optional = true}},
     .call = heidelberger_welch},
    {0},
};
