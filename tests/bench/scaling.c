/* The time of one run as years, ages and populations grow. The aim is a constant time per cell. */
#include <cjson/cJSON.h>
#include <stdio.h>
#include <time.h>

#include "masref/case_io.h"
#include "masref/run.h"

static const char *const population_text =
    "{\"name\": \"%d\", \"natural_mortality\": 0.2, \"spawning_time\": 0.3,"
    " \"growth\": {\"model\": \"von_bertalanffy\", \"l_inf\": 80, \"k\": 0.2, \"a0\": -0.5},"
    " \"weight\": {\"model\": \"allometric\", \"a\": 1e-5, \"b\": 3},"
    " \"maturity\": {\"model\": \"logistic\", \"a50\": 3, \"slope\": 0.5},"
    " \"recruitment\": {\"model\": \"beverton_holt\", \"r0\": 1e6, \"steepness\": 0.7},"
    " \"movement\": [[0.8, 0.2], [0.3, 0.7]]}";

static const char *const case_text =
    "{\"masref\": 1, \"ages\": {\"first\": 1, \"plus\": %d}, \"years\": {\"first\": 1, \"last\": "
    "%d},"
    " \"areas\": [\"a\", \"b\"], \"populations\": [], \"fleets\": [{\"name\": \"f\", \"f\": 0.2,"
    " \"initial_f\": 0.1, \"selectivity\": {\"model\": \"logistic\", \"a50\": 3, \"slope\": 1}}]}";

static bool measure(int years, int ages, int populations)
{
    char text[1024];
    snprintf(text, sizeof text, case_text, ages, years);
    cJSON *document = cJSON_Parse(text);
    for (int i = 0; i < populations; i++) {
        snprintf(text, sizeof text, population_text, i);
        cJSON_AddItemToArray(cJSON_GetObjectItem(document, "populations"), cJSON_Parse(text));
    }
    mas_messages messages = {0};
    mas_case *model = NULL;
    mas_run *run = NULL;
    bool ran = mas_case_from_document(document, "benchmark", &model, &messages) == MAS_OK &&
               mas_run_create(model, &run, &messages) == MAS_OK;
    const int repeats = 200;
    clock_t start = clock();
    for (int i = 0; i < repeats && ran; i++) {
        ran = mas_run_all(run, &messages) == MAS_OK;
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC / repeats;
    printf("%4d years %4d ages %3d populations: %8.0f us, %5.1f ns a cell %s\n", years, ages,
           populations, 1e6 * seconds, 1e9 * seconds / (4.0 * years * ages * populations),
           messages.error);
    mas_run_free(run);
    mas_case_free(model);
    cJSON_Delete(document);
    return ran;
}

int main(void)
{
    return !(measure(40, 20, 2) && measure(400, 20, 2) && measure(40, 200, 2) &&
             measure(40, 20, 20));
}
