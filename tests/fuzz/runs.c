/* What one command leaves for another, and studies. */
#include <cjson/cJSON.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "base/shard_file.h"
#include "fuzz.h"
#include "masref/forecast.h"
#include "masref/json.h"
#include "masref/study.h"

/* A forecast's starting numbers, and its weights. */
static void states(const fuzz_input *input)
{
    const mas_case *model = fuzz_case("cases/forecast-risk-from-states/case.json");
    mas_forecast_model models[] = {{.model = model, .name = "a"},
                                   {.model = model, .name = "b.json"}};
    mas_states read = {0};
    mas_messages messages = {0};
    if (fuzz_accepted(mas_states_read(input->path, model, &read, &messages), &messages)) {
        require(read.count > 0);
        for (size_t i = 0; i < read.count * model->age_count; i++) {
            require(isfinite(read.numbers[i]) && read.numbers[i] >= 0.0);
        }
    }
    mas_pool_free(&read.pool);
    if (fuzz_accepted(mas_forecast_read_weights(input->path, models, 2, &messages), &messages)) {
        require(isfinite(models[0].weight) && isfinite(models[1].weight));
    }
}

/* No mutation would keep the checksum right, so an input without one is given it. */
static const char *with_checksum(const fuzz_input *input)
{
    cJSON *document = NULL;
    mas_messages messages = {0};
    const bool lacks_one = mas_json_parse(input->text, "input", &document, &messages) == MAS_OK &&
                           cJSON_IsObject(document) && !cJSON_HasObjectItem(document, "checksum");
    if (lacks_one) {
        char sum[sizeof "0123456789abcdef"];
        snprintf(sum, sizeof sum, "%016" PRIx64, mas_shard_checksum(document));
        cJSON_AddStringToObject(document, "checksum", sum);
        require(mas_json_write(document, input->scratch, &messages) == MAS_OK);
    }
    cJSON_Delete(document);
    return lacks_one ? input->scratch : input->path;
}

static void shard(const fuzz_input *input)
{
    const char *path = with_checksum(input);
    mas_shard_set *set = NULL;
    mas_messages messages = {0};
    if (fuzz_accepted(mas_shard_set_read(&path, 1, &set, &messages), &messages)) {
        const mas_replicates *stated = &set->files->results;
        const mas_sharding sharding = {.merged = set, .fingerprint = set->files->fingerprint};
        mas_replicates results = {0};
        require(stated->held == stated->count);
        if (stated->count > 0) {
            fuzz_accepted(
                mas_replicates_begin(&sharding, stated->count, stated->width, &results, &messages),
                &messages);
        }
        mas_replicates_free(&results);
    }
    mas_shard_set_free(set);
}

/* A study names other files. Without a slash or an escape, those can only be in its own folder. */
static void study(const fuzz_input *input)
{
    fuzz_link(input, FUZZ_SOURCE "/examples/mse/operating-model.json", "operating-model.json");
    fuzz_link(input, FUZZ_SOURCE "/examples/mse/one-stock.json", "one-stock.json");
    mas_study *read = NULL;
    mas_messages messages = {0};
    if (strpbrk(input->text, "/\\") == NULL &&
        fuzz_accepted(mas_study_read(input->path, &read, &messages), &messages)) {
        require(read->operating_model_count > 0 && read->strategy_count > 0);
    }
    mas_study_free(read);
}

const fuzz_target fuzz_run_targets[] = {
    {"states", states}, {"shard", shard}, {"study", study}, {0}};
