/* Cases, ensembles and command lines. What is accepted is also put to use. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "cli.h"
#include "fuzz.h"
#include "masoracle/suite.h"
#include "masref/case_io.h"
#include "masref/draws.h"
#include "masref/ensemble.h"
#include "masref/estimation.h"
#include "masref/run.h"

enum {
    SMALL_MODEL = 3000, /* cells; a larger model would spend the time outside the parser */
    MOST_WORDS = 32
};

static bool is_quick(const mas_case *model)
{
    double cells = 1.0;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        cells *= fmax(1.0, (double)mas_axis_length(model, axis));
    }
    return cells <= SMALL_MODEL && model->equilibrium.method != MAS_METHOD_ITERATE;
}

static void any_case(const fuzz_input *input)
{
    mas_case *model = NULL;
    mas_case *again = NULL;
    mas_estimation *estimation = NULL;
    mas_table results = {0};
    mas_messages messages = {0};
    if (fuzz_accepted(mas_case_parse(input->text, "input", &model, &messages), &messages)) {
        require(mas_case_write(model, input->scratch, &messages) == MAS_OK);
        require(mas_case_read(input->scratch, &again, &messages) == MAS_OK);
        if (is_quick(model)) {
            fuzz_accepted(mas_case_results(model, &results, &messages), &messages);
            fuzz_accepted(mas_estimation_create(model, &estimation, &messages), &messages);
        }
    }
    mas_table_free(&results);
    mas_estimation_free(estimation);
    mas_case_free(again);
    mas_case_free(model);
}

static void about(const fuzz_input *input)
{
    mas_about read = {0};
    mas_pool pool = {0};
    mas_messages messages = {0};
    if (fuzz_accepted(mas_about_read(input->path, &read, &pool, &messages), &messages)) {
        require(read.tier != NULL && *read.title != '\0' && read.equations.count > 0);
    }
    mas_pool_free(&pool);
}

static void weigh(mas_ensemble *ensemble, const char *method)
{
    const mas_ensemble_options options = {.weights = method, .cutoff = NAN, .trim = 0.1};
    mas_table results = {0};
    mas_messages messages = {0};
    fuzz_accepted(mas_ensemble_results(ensemble, &options, &results, &messages), &messages);
    mas_table_free(&results);
}

static void models(const fuzz_input *input)
{
    static const char *const methods[] = {NULL, "equal", "bic", "bayesian", "inverse_variance"};
    mas_ensemble ensemble = {0};
    mas_messages messages = {0};
    if (fuzz_accepted(mas_ensemble_read(&input->path, 1, &ensemble, &messages), &messages)) {
        for (size_t i = 0; i < sizeof methods / sizeof *methods; i++) {
            weigh(&ensemble, methods[i]);
        }
    }
    mas_ensemble_free(&ensemble);
}

static void columns(const fuzz_input *input)
{
    mas_ensemble ensemble = {.count = 2, .names = (const char *[]){"Base run", "low M"}};
    mas_messages messages = {0};
    double *values = NULL;
    size_t rows = 0;
    if (fuzz_accepted(mas_ensemble_read_columns(&ensemble, input->path, &values, &rows, &messages),
                      &messages)) {
        for (size_t i = 0; i < rows * ensemble.count; i++) {
            require(isfinite(values[i]));
        }
    }
    mas_ensemble_free(&ensemble);
}

static void draws(const fuzz_input *input)
{
    const char *text =
        "{\"masref\": 1, \"areas\": [\"a\", \"b\"], \"ages\": {\"first\": 1, \"plus\": 2},"
        "\"years\": {\"first\": 1, \"last\": 1}, \"populations\": [{\"name\": \"p\","
        "\"natural_mortality\": 0.3, \"weight\": {\"model\": \"empirical\", \"at_age\": 2},"
        "\"maturity\": {\"model\": \"empirical\", \"at_age\": 1},"
        "\"recruitment\": {\"model\": \"mean\", \"r0\": 9}, \"movement\": [[0.7, 0.3], [0, 1]]}],"
        "\"estimate\": [{\"parameter\": \"populations.p.recruitment.r0\"},"
        "{\"parameter\": \"populations.p.movement\"}]}";
    mas_case *model = NULL;
    mas_estimation *estimation = NULL;
    mas_draws read = {0};
    mas_draws again = {0};
    mas_messages messages = {0};
    require(mas_case_parse(text, "case.json", &model, &messages) == MAS_OK);
    require(mas_estimation_create(model, &estimation, &messages) == MAS_OK);
    if (fuzz_accepted(mas_draws_read(input->path, estimation, model, &read, &messages),
                      &messages)) {
        require(mas_draws_write(&read, estimation, input->scratch, &messages) == MAS_OK);
        require(mas_draws_read(input->scratch, estimation, model, &again, &messages) == MAS_OK);
        require(again.count == read.count);
        for (size_t i = 0; i < read.count * read.width; i++) {
            require(again.values[i] == read.values[i]);
        }
    }
    mas_draws_free(&read);
    mas_draws_free(&again);
    mas_estimation_free(estimation);
    mas_case_free(model);
}

/* One word a line. Only eval is run, because it opens no file and starts no program. */
static void arguments(const fuzz_input *input)
{
    char *text = strdup(input->text);
    const char *words[MOST_WORDS];
    size_t count = 0;
    for (char *word = strtok(text, "\n"); word && count < MOST_WORDS; word = strtok(NULL, "\n")) {
        words[count++] = word;
    }
    cli_arguments parsed;
    mas_table results = {0};
    mas_messages messages = {0};
    if (count > 0 && fuzz_accepted(cli_parse(words, count, &parsed, &messages), &messages) &&
        strcmp(words[0], "eval") == 0) {
        fuzz_accepted(parsed.command->compute(&parsed, &results, NULL, &messages), &messages);
    }
    mas_table_free(&results);
    free(text);
}

/* The two kinds of case differ in their seeds. */
const fuzz_target fuzz_model_targets[] = {
    {"case", any_case},   {"r_input", any_case}, {"about", about},         {"models", models},
    {"columns", columns}, {"draws", draws},      {"arguments", arguments}, {0}};
