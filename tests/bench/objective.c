/* One run and evaluation of an objective, without I/O. The aim is under 60 us for the case of
 * NOAA's model comparison project, which is read from MASREF_OUTSIDE_DATA. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "masref/case_io.h"
#include "masref/objective.h"

int main(void)
{
    const char *outside = getenv("MASREF_OUTSIDE_DATA");
    if (outside == NULL) {
        puts("Skipped: MASREF_OUTSIDE_DATA is not set");
        return 0;
    }
    char path[4096];
    snprintf(path, sizeof path, "%s/assamc/fit.json", outside);
    mas_messages messages = {0};
    mas_case *model = NULL;
    mas_run *run = NULL;
    mas_observations observations = {0};
    mas_objective *objective = NULL;
    bool ran =
        mas_case_read(path, &model, &messages) == MAS_OK &&
        mas_run_create(model, &run, &messages) == MAS_OK &&
        mas_case_observations(model, NULL, &observations, &messages) == MAS_OK &&
        mas_objective_create(model, run, &observations, false, &objective, &messages) == MAS_OK;
    const int repeats = 50000;
    double value = NAN;
    clock_t start = clock();
    for (int i = 0; i < repeats && ran; i++) {
        ran = mas_run_all(run, &messages) == MAS_OK &&
              mas_objective_evaluate(objective, &value, &messages) == MAS_OK;
    }
    printf("%.15g in %.1f us %s\n", value,
           1e6 * (double)(clock() - start) / CLOCKS_PER_SEC / repeats, messages.error);
    mas_objective_free(objective);
    mas_observations_free(&observations);
    mas_run_free(run);
    mas_case_free(model);
    return !ran;
}
