#include <limits.h>
#include <math.h>
#include <string.h>

#include "html.h"
#include "masref/case_io.h"
#include "masref/limits.h"
#include "masref/text.h"
#include "masreports/forecast_report.h"
#include "masreports/run_summary.h"

enum {
    MOST_PERCENTILES = 99
};

static mas_status read_quantities(const char *text, mas_forecast_options *options, mas_pool *pool,
                                  mas_messages *messages)
{
    cli_list list =
        cli_split(text != NULL ? text : "spawning_biomass,recruits,catch_biomass,f", pool);
    for (size_t i = 0; i < list.count; i++) {
        size_t measure = 0;
        if (cli_choose("quantity", list.words[i], mas_forecast_measure_names, MAS_FORECAST_MEASURES,
                       "`masref forecast --help` lists them", &measure, messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
        options->summarised[measure] = true;
    }
    return MAS_OK;
}

static mas_status read_percentiles(const char *text, mas_forecast_options *options, mas_pool *pool,
                                   mas_messages *messages)
{
    cli_list list = cli_split(text == NULL                ? "5,25,50,75,95"
                              : strcmp(text, "none") == 0 ? NULL
                                                          : text,
                              pool);
    double *values = mas_pool_doubles(pool, list.count);
    options->percentiles = values;
    options->percentile_count = list.count;
    for (size_t i = 0; i < list.count && values != NULL; i++) {
        if (i == MOST_PERCENTILES || !mas_parse_number(list.words[i], &values[i], NULL) ||
            !(values[i] >= 0.0 && values[i] <= 100.0) ||
            (i > 0 && values[i] < values[i - 1] + 1e-6)) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "--percentiles: expected none, or up to %d rising numbers from 0 to "
                            "100 like 5,50,95, not '%s'",
                            MOST_PERCENTILES, text);
        }
    }
    return MAS_OK;
}

static mas_status check_together(const cli_arguments *arguments, mas_messages *messages)
{
    static const char *const exclusive[][2] = {
        {"--f", "--catch"}, {"--states", "--draws"}, {"--each", "--html"}};
    for (size_t i = 0; i < sizeof exclusive / sizeof *exclusive; i++) {
        if (cli_text(arguments, exclusive[i][0]) != NULL &&
            cli_text(arguments, exclusive[i][1]) != NULL) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s cannot be used together with %s",
                            exclusive[i][0], exclusive[i][1]);
        }
    }
    if (arguments->operand_count > 1 &&
        (cli_text(arguments, "--states") != NULL || cli_text(arguments, "--draws") != NULL)) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "--states and --draws are for one case; give each of several its own "
                        "forecast.states or forecast.draws");
    }
    return MAS_OK;
}

static mas_status read_options(const cli_arguments *arguments, mas_forecast_options *options,
                               mas_pool *pool, mas_messages *messages)
{
    *options = (mas_forecast_options){.f = NAN,
                                      .total_catch = NAN,
                                      .probability = NAN,
                                      .rebuilding = NAN,
                                      .each = cli_text(arguments, "--each") != NULL,
                                      .risk_curves = cli_text(arguments, "--risk") != NULL,
                                      .msy = cli_text(arguments, "--msy") != NULL,
                                      .progress = cli_progress()};
    if (cli_count(arguments, "--years", 1, MAS_MOST_YEARS, &options->years, messages) != MAS_OK ||
        cli_count(arguments, "--replicates", 1, MAS_MOST_FORECAST_REPLICATES, &options->replicates,
                  messages) != MAS_OK ||
        cli_seed(arguments, &options->seed, messages) != MAS_OK ||
        cli_number(arguments, "--f", 0.0, 1e3, &options->f, messages) != MAS_OK ||
        cli_number(arguments, "--catch", 0.0, 1e300, &options->total_catch, messages) != MAS_OK ||
        cli_number(arguments, "--probability", 0.001, 0.999, &options->probability, messages) !=
            MAS_OK ||
        cli_number(arguments, "--rebuild", 0.001, 0.999, &options->rebuilding, messages) !=
            MAS_OK ||
        read_quantities(cli_text(arguments, "--quantities"), options, pool, messages) != MAS_OK ||
        read_percentiles(cli_text(arguments, "--percentiles"), options, pool, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    return pool->failed ? mas_out_of_memory(messages) : check_together(arguments, messages);
}

/* What is read for one operand. */
typedef struct {
    mas_case *model;
    mas_states states;
    mas_estimation *estimation;
    mas_draws draws;
    char start_path[PATH_MAX]; /* "" if it starts from the case */
} input;

/* The command line comes before the case's own files. */
static mas_status read_starts(const cli_arguments *arguments, input *own, mas_forecast_model *given,
                              mas_messages *messages)
{
    const mas_forecast_settings *settings = &own->model->forecast;
    const char *states = cli_text(arguments, "--states");
    const char *draws = cli_text(arguments, "--draws");
    bool from_draws = draws != NULL || (states == NULL && settings->draws != NULL);
    if (states != NULL || draws != NULL) {
        snprintf(own->start_path, sizeof own->start_path, "%s", from_draws ? draws : states);
    } else if (settings->states != NULL || settings->draws != NULL) {
        mas_case_file(own->model, from_draws ? settings->draws : settings->states, own->start_path,
                      sizeof own->start_path);
    } else {
        return MAS_OK;
    }
    mas_status status = cli_protect(arguments, own->start_path, messages);
    if (!from_draws) {
        given->states = &own->states;
        return status == MAS_OK
                   ? mas_states_read(own->start_path, own->model, &own->states, messages)
                   : status;
    }
    status =
        status == MAS_OK ? mas_estimation_create(own->model, &own->estimation, messages) : status;
    given->estimation = own->estimation;
    given->draws = &own->draws;
    return status == MAS_OK
               ? mas_draws_read(own->start_path, own->estimation, own->model, &own->draws, messages)
               : status;
}

static mas_status read_models(const cli_arguments *arguments, input *inputs,
                              mas_forecast_model *models, mas_messages *messages)
{
    const char *weights = cli_text(arguments, "--weights");
    mas_status status = MAS_OK;
    for (size_t i = 0; i < arguments->operand_count && status == MAS_OK; i++) {
        for (size_t earlier = 0; earlier < i; earlier++) {
            if (strcmp(arguments->operands[earlier], arguments->operands[i]) == 0) {
                return mas_fail(messages, MAS_BAD_INPUT,
                                "%s: given twice; expected each model once",
                                arguments->operands[i]);
            }
        }
        status = mas_case_read(arguments->operands[i], &inputs[i].model, messages);
        models[i] = (mas_forecast_model){
            .model = inputs[i].model, .name = arguments->operands[i], .weight = 1.0};
        status =
            status == MAS_OK ? read_starts(arguments, &inputs[i], &models[i], messages) : status;
    }
    if (status == MAS_OK && weights != NULL) {
        status = cli_protect(arguments, weights, messages);
        status = status == MAS_OK ? mas_forecast_read_weights(weights, models,
                                                              arguments->operand_count, messages)
                                  : status;
    }
    return status;
}

static mas_status write_page(const cli_arguments *arguments, const mas_forecast *forecast,
                             const mas_table *results, mas_messages *messages)
{
    mas_page page;
    const char *title =
        forecast->member_count > 1 ? "An ensemble of models" : mas_case_title(forecast->model);
    mas_status status = cli_page_open(arguments, "Forecast", title, &page, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_page_forecast(&page, forecast, results);
    return mas_page_finish(&page, messages);
}

/* One case without errors has the table of a run, with summaries only beside what else was asked.
 */
static mas_status report(const cli_arguments *arguments, const mas_forecast *forecast,
                         mas_table *table, FILE *summary, mas_messages *messages)
{
    bool is_run = !forecast->random && arguments->operand_count == 1;
    bool only_run =
        is_run && !forecast->has_risk && !forecast->options.msy && !forecast->options.each;
    bool has_page = cli_text(arguments, "--html") != NULL;
    mas_table aside = {0};
    mas_table *results = only_run ? &aside : table;
    mas_status status = MAS_OK;
    if (!only_run || has_page || summary != NULL) {
        status = mas_forecast_results(forecast, results, messages);
    }
    if (status == MAS_OK && has_page) {
        status = write_page(arguments, forecast, results, messages);
    }
    if (status == MAS_OK && summary != NULL) {
        mas_print_forecast(forecast, results, summary);
    } else if (status == MAS_OK && is_run) {
        status = mas_forecast_run_table(forecast, table, messages);
    }
    mas_table_free(&aside);
    return status;
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    mas_forecast_options options = {0};
    mas_forecast forecast = {0};
    mas_pool pool = {0};
    input *inputs = mas_pool_take(&pool, arguments->operand_count, sizeof *inputs);
    mas_forecast_model *models = mas_pool_take(&pool, arguments->operand_count, sizeof *models);
    mas_status status = pool.failed ? mas_out_of_memory(messages)
                                    : read_options(arguments, &options, &pool, messages);
    if (status == MAS_OK && options.each && summary != NULL) {
        status = mas_fail(messages, MAS_BAD_INPUT,
                          "--each adds rows to the table; expected -o FILE too");
    }
    status = status == MAS_OK ? read_models(arguments, inputs, models, messages) : status;
    status = status == MAS_OK ? mas_forecast_open(&forecast, models, arguments->operand_count,
                                                  &options, messages)
                              : status;
    status = status == MAS_OK ? report(arguments, &forecast, table, summary, messages) : status;
    mas_forecast_close(&forecast);
    for (size_t i = 0; i < arguments->operand_count && inputs != NULL; i++) {
        mas_draws_free(&inputs[i].draws);
        mas_estimation_free(inputs[i].estimation);
        mas_pool_free(&inputs[i].states.pool);
        mas_case_free(inputs[i].model);
    }
    mas_pool_free(&pool);
    return status;
}

const cli_command cli_forecast_command = {
    .name = "forecast",
    .operands = "CASE...",
    .summary = "carry a case or an ensemble on past its last year, and give the risks",
    .description =
        "Follows the case's `forecast` block; without one, the last year's F. A deterministic\n"
        "forecast has the table of `run`, which goes on in the following years. A stochastic one\n"
        "has means, spreads and percentiles. Several cases are an ensemble. The quantities are\n"
        "spawning_biomass, depletion, biomass, recruits, catch_biomass, f and harvest_rate.\n"
        "Nothing is fitted here: give the case from 'masref fit --fitted', or --draws.",
    .examples =
        "  masref forecast examples/case-study-1.json --years 30 --f 0.42 -o forecast.csv\n"
        "  masref forecast examples/case-study-1-forecast.json --risk --html forecast.html\n"
        "  masref forecast examples/case-study-1-forecast.json --probability 0.4 --rebuild 0.5\n"
        "  masref forecast one.json two.json --weights averaged.csv --replicates 1000\n",
    .least_operands = 1,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {{"--years", "COUNT", "by default the block's, or 10", false},
                {"--f", "NUMBER", "fish at this F, as on the reference-point grid", false},
                {"--catch", "BIOMASS", "take this catch each year, by all fleets together", false},
                {"--replicates", "COUNT", "make the forecast stochastic", false},
                CLI_SEED_OPTION,
                {"--states", "FILE", "start from the numbers in this result table", false},
                {"--draws", "FILE", "start from these draws of `masref sample`", false},
                {"--weights", "FILE", "the table of `masref ensemble`; by default equal weights",
                 false},
                {"--quantities", "LIST", "by default spawning_biomass,recruits,catch_biomass,f",
                 false},
                {"--percentiles", "LIST",
                 "by default 5,25,50,75,95; none needs no memory for replicates", false},
                {"--each", NULL, "also write each replicate's values and deviates", false},
                {"--risk", NULL, "give the probabilities over a range of catch limits", false},
                {"--probability", "P", "find the catch limits that have this risk", false},
                {"--rebuild", "P",
                 "find the F that is at the target in the last year with probability P", false},
                {"--msy", NULL, "find the F with the largest mean yield in long runs", false},
                CLI_TABLE_OPTION,
                CLI_HTML_OPTION},
    .compute = compute};
