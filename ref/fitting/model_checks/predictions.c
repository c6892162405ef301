/* Observations beside what the full fit and a refit predict for them. */
#include <math.h>
#include <string.h>

#include "fitting/model_checks/refit.h"

/* Whether a part holds an index of abundance: a total, and not one of a catch or of
 * discards. */
bool mas_holds_index(const mas_part *part)
{
    const mas_observable *observable = &part->observable;
    return part->sample_count > 0 && observable->divisor == NULL &&
           !mas_is_of_discards(observable->summed) &&
           strncmp(observable->summed, "catch_", strlen("catch_")) != 0;
}

/* Lists the observations that name a year, of the chosen parts. Without room it only counts. */
static void list_predictions(const mas_model_checks *checks, const bool *parts, mas_refits *refits)
{
    refits->prediction_count = 0;
    for (size_t i = 0; i < checks->part_count; i++) {
        const mas_part *part = &checks->problem->objective->parts[i];
        for (size_t j = 0; j < part->sample_count && parts[i]; j++) {
            const mas_sample *sample = &part->samples[j];
            for (size_t k = 0; k < sample->count && (sample->data->axes & MAS_BY_YEAR); k++) {
                if (refits->predictions != NULL) {
                    refits->predictions[refits->prediction_count] = (mas_prediction){
                        sample->data[k].row, i, sample->data->at.year, sample->expected[k], NAN};
                }
                refits->prediction_count++;
            }
        }
    }
}

void mas_plan_predictions(mas_model_checks *checks, const bool *parts, mas_refits *refits)
{
    list_predictions(checks, parts, refits);
    refits->predictions =
        mas_pool_take(&checks->pool, refits->prediction_count, sizeof *refits->predictions);
    list_predictions(checks, parts, refits);
}

/* Takes those of one year, or of all if `year` is NULL, from an evaluated problem. Its rows may be
 * copies, so they are matched by their positions. */
void mas_take_predictions(const mas_model_checks *checks, const mas_problem *problem,
                          const mas_refits *refits, const size_t *year)
{
    const mas_row *own_rows = problem->observations->table.rows;
    const mas_row *rows = checks->problem->observations->table.rows;
    mas_prediction *next = refits->predictions;
    const mas_prediction *end = next + refits->prediction_count;
    for (size_t i = 0; i < problem->objective->part_count; i++) {
        const mas_part *part = &problem->objective->parts[i];
        for (size_t j = 0; j < part->sample_count; j++) {
            const mas_sample *sample = &part->samples[j];
            for (size_t k = 0; k < sample->count && next < end; k++) {
                if (sample->data[k].row - own_rows != next->row - rows) {
                    continue;
                }
                if (year == NULL || *year == next->year) {
                    next->refitted = sample->expected[k];
                }
                next++;
            }
        }
    }
}
