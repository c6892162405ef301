#include <string.h>

#include "html.h"
#include "masreports/sampling_report.h"
#include "problem.h"
#include "shards.h"

static mas_status read_method(const cli_arguments *arguments, mas_sampling_options *options,
                              mas_messages *messages)
{
    /* In the order of mas_sampling_method, and then of mas_sampler. */
    static const char *const names[] = {"normal",     "parametric", "residual",
                                        "metropolis", "gibbs",      "nuts"};
    const char *name = cli_text(arguments, "--method");
    size_t chosen = 0;
    mas_status status = cli_choose(
        "method", name != NULL ? name : "normal", names, sizeof names / sizeof *names,
        "expected normal, parametric, residual, metropolis, gibbs or nuts", &chosen, messages);
    options->method = chosen < MAS_BY_CHAINS ? (mas_sampling_method)chosen : MAS_BY_CHAINS;
    options->chains.sampler = (mas_sampler)(chosen - options->method);
    return status;
}

static mas_status check_options_suit(const cli_arguments *arguments, mas_sampling_method method,
                                     mas_messages *messages)
{
    static const char *const for_chains[] = {"--chains", "--warmup", "--thin", "--no-jacobian"};
    for (size_t i = 0; i < sizeof for_chains / sizeof *for_chains; i++) {
        if (method != MAS_BY_CHAINS && cli_text(arguments, for_chains[i]) != NULL) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: expected --method metropolis, gibbs or nuts with it",
                            for_chains[i]);
        }
    }
    bool sharded = cli_text(arguments, "--shard") != NULL || arguments->merged != NULL;
    return sharded && (method == MAS_BY_CHAINS || method == MAS_BY_NORMAL_DRAWS)
               ? mas_fail(messages, MAS_BAD_INPUT,
                          "--shard: expected --method parametric or residual with it")
               : MAS_OK;
}

/* `thin` is left at 0 unless it is given. */
static mas_status read_options(const cli_arguments *arguments, mas_sampling_options *options,
                               mas_messages *messages)
{
    mas_chain_options *chains = &options->chains;
    *chains = (mas_chain_options){.chains = 4, .draws = 1000, .progress = cli_progress()};
    options->without_jacobian = cli_text(arguments, "--no-jacobian") != NULL;
    mas_status status = read_method(arguments, options, messages);
    status = status == MAS_OK ? check_options_suit(arguments, options->method, messages) : status;
    chains->warmup = chains->sampler == MAS_NUTS ? 300 : 1000;
    const struct {
        const char *option;
        size_t low, high, *value;
    } counts[] = {{"--count", MAS_FEWEST_DRAWS, MAS_MOST_DRAWS, &chains->draws},
                  {"--chains", 1, MAS_MOST_CHAINS, &chains->chains},
                  {"--warmup", 0, MAS_MOST_DRAWS, &chains->warmup},
                  {"--thin", 1, MAS_MOST_DRAWS, &chains->thin}};
    for (size_t i = 0; i < sizeof counts / sizeof *counts && status == MAS_OK; i++) {
        status = cli_count(arguments, counts[i].option, counts[i].low, counts[i].high,
                           counts[i].value, messages);
    }
    return status == MAS_OK ? cli_seed(arguments, &chains->seed, messages) : status;
}

static mas_status write_page(const cli_arguments *arguments, const mas_problem *problem,
                             const mas_sampling *sampling, mas_messages *messages)
{
    mas_page page;
    mas_status status =
        cli_page_open(arguments, "Sampling", problem->model->title, &page, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_page_sampling(&page, sampling, messages);
    return mas_page_finish(&page, messages);
}

static mas_status report(const cli_arguments *arguments, const mas_problem *problem,
                         const mas_sampling *sampling, mas_table *table, FILE *summary,
                         mas_messages *messages)
{
    const char *path = cli_text(arguments, "--draws");
    mas_status status = mas_sampling_table(sampling, table, messages);
    if (status == MAS_OK && path != NULL) {
        status = mas_draws_write(&sampling->draws, problem->estimation, path, messages);
    }
    if (status == MAS_OK && cli_text(arguments, "--html") != NULL) {
        status = write_page(arguments, problem, sampling, messages);
    }
    if (status == MAS_OK && summary != NULL) {
        mas_print_sampling(sampling, cli_text_stream(arguments));
    }
    return status;
}

static mas_status sample(const cli_arguments *arguments, mas_sampling_options options,
                         mas_problem *problem, mas_table *table, FILE *summary,
                         mas_messages *messages)
{
    /* A random walk needs about an iteration for each parameter to get anywhere. */
    if (options.chains.thin == 0) {
        options.chains.thin =
            options.chains.sampler == MAS_METROPOLIS ? problem->estimation->count : 1;
    }
    mas_sampling sampling = {0};
    mas_status status = mas_sample_parameters(problem, &options, &sampling, messages);
    if ((status == MAS_OK || status == MAS_FAILED_CHECK) && sampling.whole) {
        mas_status written = report(arguments, problem, &sampling, table, summary, messages);
        status = written == MAS_OK ? status : written;
    }
    mas_sampling_free(&sampling);
    return status;
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    mas_pool pool = {0};
    mas_sharding sharding = {0};
    mas_sampling_options options = {.sharding = &sharding};
    cli_problem read = {0};
    mas_status status = read_options(arguments, &options, messages);
    status = status == MAS_OK ? cli_sharding(arguments, &sharding, &pool, messages) : status;
    status = status == MAS_OK ? cli_problem_read(arguments, &read, messages) : status;
    status = status == MAS_OK ? cli_shard_parts(&sharding, messages) : status;
    status = status == MAS_OK ? mas_sharding_file(&sharding, read.observations.source, messages)
                              : status;
    status = status == MAS_OK ? sample(arguments, options, read.problem, table, summary, messages)
                              : status;
    cli_problem_free(&read);
    mas_pool_free(&pool);
    return status;
}

const cli_command cli_sample_command = {
    .name = "sample",
    .operands = "CASE",
    .summary = "draw a case's free parameters: normal, bootstrap or Markov chains",
    .description =
        "Fits CASE, then draws its free parameters: from the fit's normal approximation, by\n"
        "refitting to simulated observations (parametric) or to resampled residuals, or from the\n"
        "posterior (metropolis, gibbs, nuts). Sums up the parameters, spawning biomass, recruits\n"
        "and F. Exits 1 if the chains have not converged, or more than 5% of the refits failed.",
    .examples = "  masref sample examples/small-fit.json --draws draws.csv\n"
                "  masref sample examples/small-fit.json --method residual --count 200\n"
                "  masref sample examples/small-fit.json --method gibbs --html sample.html\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"--method", "NAME",
                 "normal (default), parametric, residual, metropolis, gibbs or nuts", false},
                {"--count", "NUMBER", "draws, or draws of each chain; by default 1000", false},
                {"--chains", "NUMBER", "by default 4", false},
                {"--warmup", "NUMBER",
                 "draws that tune each chain and are dropped; by default 1000, for nuts 300",
                 false},
                {"--thin", "NUMBER",
                 "iterations a draw; by default 1, for metropolis one a parameter", false},
                {"--no-jacobian", NULL, "take the objective as a density on the estimation scales",
                 false},
                CLI_SEED_OPTION,
                CLI_OBSERVATIONS_OPTION,
                CLI_SHARD_OPTIONS,
                {"--draws", "FILE", "write the draws, for coda or 'masref forecast'", true},
                CLI_HTML_OPTION,
                CLI_TABLE_OPTION},
    .compute = compute};
