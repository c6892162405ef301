/* A sampling on the terminal. */
#include <math.h>
#include <string.h>

#include "masreports/sampling_report.h"

const char *mas_sampling_title(const mas_sampling_options *options)
{
    static const char *const methods[] = {"Multivariate normal draws", "Parametric bootstrap",
                                          "Residual bootstrap"};
    static const char *const samplers[] = {"Metropolis-Hastings", "Metropolis-within-Gibbs",
                                           "No-U-Turn sampler"};
    return options->method == MAS_BY_CHAINS ? samplers[options->chains.sampler]
                                            : methods[options->method];
}

static void print_marginal(const char *name, int width, const mas_marginal *marginal, bool chains,
                           FILE *stream)
{
    fprintf(stream, "  %-*s %11.5g %11.5g %10.4g %11.5g %11.5g", width, name, marginal->estimate,
            marginal->mean, marginal->sd, marginal->percentiles[MAS_P2_5],
            marginal->percentiles[MAS_P97_5]);
    if (chains) {
        fprintf(stream, " %9.0f %9.3f%s", marginal->effective_size, marginal->largest_reduction,
                marginal->converged ? "" : " !");
    }
    fputc('\n', stream);
}

static void print_marginals(const mas_sampling *sampling, FILE *stream)
{
    bool chains = sampling->options.method == MAS_BY_CHAINS;
    size_t n = sampling->draws.width;
    int width = (int)strlen("spawning_biomass in 10000");
    for (size_t i = 0; i < n; i++) {
        width = (int)fmax(width, (double)strlen(sampling->marginals[i].name));
    }
    fprintf(stream, "\n  %-*s %11s %11s %10s %11s %11s%s\n", width, "", "estimate", "mean", "sd",
            "2.5%", "97.5%", chains ? " effective reduction" : "");
    for (size_t i = 0; i < sampling->marginal_count; i++) {
        const mas_marginal *marginal = &sampling->marginals[i];
        if (i < n) {
            print_marginal(marginal->name, width, marginal, chains, stream);
        } else if (marginal->axes == (MAS_BY_SEX | MAS_BY_YEAR) &&
                   marginal->at.year + 1 == sampling->model->year_count) {
            char name[MAS_MESSAGE_SIZE];
            snprintf(name, sizeof name, "%s in %d", marginal->name, sampling->model->years.last);
            print_marginal(name, width, marginal, chains, stream);
        }
    }
}

void mas_print_sampling(const mas_sampling *sampling, FILE *stream)
{
    const mas_sampling_options *options = &sampling->options;
    fprintf(stream, "%s: %zu draws", mas_sampling_title(options), sampling->draws.count);
    if (options->method == MAS_BY_CHAINS) {
        fprintf(stream, " in %zu chain%s, %s", options->chains.chains,
                options->chains.chains == 1 ? "" : "s",
                sampling->trusted ? "converged" : "NOT CONVERGED");
    } else if (options->method != MAS_BY_NORMAL_DRAWS) {
        fprintf(stream, "; %zu of %zu refits failed", sampling->failed, sampling->refits.count);
    }
    fputc('\n', stream);
    print_marginals(sampling, stream);
    if (!isnan(sampling->dic.value)) {
        fprintf(stream, "\nDIC  %.2f, with %.1f effective parameters\n", sampling->dic.value,
                sampling->dic.effective_parameters);
    }
    if (!isnan(sampling->waic.value)) {
        fprintf(stream, "WAIC %.2f, with %.1f effective parameters\n", sampling->waic.value,
                sampling->waic.effective_parameters);
    }
}
