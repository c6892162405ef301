#include <math.h>
#include <string.h>

#include "masreports/evaluation_report.h"

double mas_worst_time_below_limit(const mas_trial *trial)
{
    double worst = NAN;
    for (size_t scope = 1; scope < trial->scope_count; scope++) {
        if (trial->scopes[scope].key.population != NULL) {
            worst = fmax(worst, trial->scopes[scope].measures[MAS_TIME_BELOW_LIMIT].mean);
        }
    }
    return worst;
}

/* Of the managed unit in which it is largest. */
static double largest_bias(const mas_trial *trial)
{
    double largest = NAN;
    for (size_t scope = 0; scope < trial->scope_count; scope++) {
        const double bias = trial->scopes[scope].measures[MAS_ESTIMATION_BIAS].mean;
        largest = isnan(largest) || fabs(bias) > fabs(largest) ? bias : largest;
    }
    return largest;
}

static void print_percent(double share, FILE *stream)
{
    if (isnan(share)) {
        fprintf(stream, " %9s", "-");
    } else {
        fprintf(stream, " %8.1f%%", 100.0 * share);
    }
}

static void print_trial(const mas_trial *trial, int width, FILE *stream)
{
    const mas_performance *of = trial->scopes[0].measures;
    char rounded[MAS_ROUNDED_SIZE];
    fprintf(stream, "  %-*s %12s", width, trial->strategy->name,
            mas_rounded(of[MAS_MEAN_CATCH].mean, rounded));
    print_percent(of[MAS_CATCH_VARIABILITY].mean, stream);
    print_percent(of[MAS_MEAN_DEPLETION].mean, stream);
    print_percent(of[MAS_TIME_BELOW_LIMIT].mean, stream);
    print_percent(mas_worst_time_below_limit(trial), stream);
    fprintf(stream, " %5.2f", of[MAS_LOST].mean);
    print_percent(largest_bias(trial), stream);
    fprintf(stream, "  %zu of %zu\n", trial->failures, trial->assessments);
}

void mas_print_evaluation(const mas_evaluation *evaluation, FILE *stream)
{
    const mas_study *study = evaluation->study;
    int width = (int)strlen("Strategy");
    for (size_t i = 0; i < study->strategy_count; i++) {
        width = (int)fmax(width, (double)strlen(study->strategies[i].name));
    }
    fprintf(stream, "%s\nMeans of %d replicate%s of %d year%s, from seed %d\n",
            *study->title != '\0' ? study->title : study->source, study->replicates,
            study->replicates == 1 ? "" : "s", study->years, study->years == 1 ? "" : "s",
            study->seed);
    for (size_t i = 0; i < evaluation->trial_count; i++) {
        const mas_trial *trial = &evaluation->trials[i];
        if (trial->strategy == study->strategies) {
            fprintf(stream, "\n%s%s\n  %-*s %12s %9s %9s %9s %9s %5s %9s  %s\n",
                    trial->operating != NULL ? "Operating model: " : "Weighted mean of the models",
                    trial->operating != NULL ? trial->operating->name : "", width, "Strategy",
                    "Catch", "Variation", "Depletion", "Below", "Worst", "Lost", "Bias", "Failed");
        }
        print_trial(trial, width, stream);
    }
    fprintf(stream,
            "\nDepletion: spawning biomass over unfished. Below: the years with that under %g, for "
            "the whole\nsystem; Worst: for the population with most. Lost: populations ever under "
            "%g. Bias: of the\nassessed spawning biomass, in the unit where it is largest. Failed: "
            "assessments.\n",
            study->limit, study->lost);
}
