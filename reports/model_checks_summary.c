/* What the checks of a model found, in words. */
#include <math.h>
#include <string.h>

#include "markup.h"
#include "masreports/model_checks_report.h"

static void say_jitter(const mas_model_checks *checks, char *text)
{
    mas_say(text,
            "%zu of %zu starts reach the fit's minimum, %zu a higher one and %zu a lower one.",
            checks->same_starts, checks->of[MAS_JITTER].count, checks->worse_starts,
            checks->better_starts);
}

static void say_limit(double limit, char *text)
{
    char number[MAS_ROUNDED_SIZE];
    mas_say(text, "%s", isnan(limit) ? "(not reached)" : mas_rounded(limit, number));
}

static void say_profile(const mas_model_checks *checks, char *text)
{
    const mas_refits *points = &checks->of[MAS_PROFILE];
    const mas_refit *lowest = NULL;
    for (const mas_refit *point = points->refits; point < points->refits + points->count; point++) {
        if (point->converged && (lowest == NULL || point->objective < lowest->objective)) {
            lowest = point;
        }
    }
    char number[MAS_ROUNDED_SIZE];
    mas_say(text, "%s: of the values tried, %s fits best.", checks->options.profiled,
            lowest != NULL ? mas_rounded(lowest->setting, number) : "none");
    if (!isnan(checks->profile_lower) || !isnan(checks->profile_upper)) {
        mas_say(text, " 95%% interval: ");
        say_limit(checks->profile_lower, text);
        mas_say(text, " to ");
        say_limit(checks->profile_upper, text);
        mas_say(text, ".");
    }
}

static void say_retrospective(const mas_model_checks *checks, char *text)
{
    mas_say(text, "Mohn's rho%s",
            checks->of[MAS_RETROSPECTIVE].failed > 0 ? " needs every peel" : "");
    const char *separator = ":";
    for (const mas_trend *trend = checks->trends; trend < checks->trends + MAS_TREND_KINDS;
         trend++) {
        if (isfinite(trend->rho)) {
            mas_say(text, "%s %s %+.3f", separator, trend->quantity, trend->rho);
            separator = ",";
        }
    }
    mas_say(text, ".");
}

static void say_production_model(const mas_model_checks *checks, char *text)
{
    const mas_refit *refit = checks->of[MAS_PRODUCTION_MODEL].refits;
    const double *full = mas_trend_values(checks, &checks->base, MAS_TREND_SPAWNING_BIOMASS);
    const double *reduced = mas_trend_values(checks, refit, MAS_TREND_SPAWNING_BIOMASS);
    size_t last = checks->year_count - 1;
    if (refit->converged) {
        mas_say(text,
                "Its spawning biomass differs from the full fit's by %+.1f%% in the first year and "
                "%+.1f%% in the last.",
                100.0 * (reduced[0] / full[0] - 1.0), 100.0 * (reduced[last] / full[last] - 1.0));
    } else {
        mas_say(text, "Catches and indices alone gave no fit.");
    }
}

static void say_cross_validation(const mas_model_checks *checks, char *text)
{
    mas_say(text, "Predicting");
    const char *separator = " ";
    for (size_t i = 0; i < checks->part_count; i++) {
        if (checks->targets[i]) {
            mas_say(text, "%s%s", separator, checks->part_names[i]);
            separator = ", ";
        }
    }
    if (isnan(checks->cv_score)) {
        mas_say(text, ": a score needs every year.");
    } else {
        mas_say(text, ": the mean squared error%s is %.5g.",
                checks->options.log_errors ? " of logs" : "", checks->cv_score);
    }
}

static void say_reweighting(const mas_model_checks *checks, char *text)
{
    const mas_refits *rounds = &checks->of[MAS_REWEIGHTING];
    mas_say(text, "%s weights %s",
            checks->options.mcallister_ianelli ? "McAllister-Ianelli" : "Francis",
            checks->weights_settled ? "multiply the sample sizes" : "did not settle");
    const char *separator = " ";
    for (size_t i = 0; i < checks->part_count && checks->weights_settled; i++) {
        double multiplier = rounds->refits[rounds->count - 1].multipliers[i];
        if (!isnan(multiplier)) {
            mas_say(text, "%sof %s by %.3g", separator, checks->part_names[i], multiplier);
            separator = ", ";
        }
    }
    mas_say(text, ".");
}

static void say_self_test(const mas_model_checks *checks, char *text)
{
    const mas_refits *replicates = &checks->of[MAS_SELF_TEST];
    const mas_recovery *last =
        &checks->recovery[mas_trend_offset(checks, MAS_TREND_SPAWNING_BIOMASS) +
                          checks->year_count - 1];
    if (replicates->failed == replicates->count) {
        mas_say(text, "No replicate gave a fit.");
        return;
    }
    double coverage = 0.0;
    for (size_t i = 0; i < checks->estimation->count; i++) {
        coverage += checks->recovery[i].coverage / (double)checks->estimation->count;
    }
    mas_say(text, "The parameters' 95%% intervals hold the truth %.0f%% of the time.",
            100.0 * coverage);
    if (isfinite(last->coverage) && isfinite(last->median_relative_error)) {
        mas_say(text,
                " The last spawning biomass has a median error of %+.1f%% and %.0f%% coverage.",
                100.0 * last->median_relative_error, 100.0 * last->coverage);
    }
}

static const struct {
    const char *title;
    void (*say)(const mas_model_checks *checks, char *text);
} wording[MAS_MODEL_CHECKS] = {{"Jittered starts", say_jitter},
                               {"Likelihood profile", say_profile},
                               {"Retrospective", say_retrospective},
                               {"Production model", say_production_model},
                               {"Cross-validation", say_cross_validation},
                               {"Reweighting", say_reweighting},
                               {"Self-test", say_self_test}};

const char *mas_model_check_title(mas_model_check check)
{
    return wording[check].title;
}

const char *mas_model_check_finding(const mas_model_checks *checks, mas_model_check check,
                                    char text[MAS_MESSAGE_SIZE])
{
    text[0] = '\0';
    wording[check].say(checks, text);
    return text;
}

/* Each part less its lowest value, so that a 0 shows where it fits best. */
static void print_profile(const mas_model_checks *checks, FILE *stream)
{
    const mas_refits *points = &checks->of[MAS_PROFILE];
    fprintf(stream, "  %12s %10s", "value", "total");
    for (size_t i = 0; i < checks->part_count; i++) {
        fprintf(stream, " %10s", checks->part_names[i]);
    }
    for (const mas_refit *point = points->refits; point < points->refits + points->count; point++) {
        fprintf(stream, "\n  %12.6g", point->setting);
        if (!point->converged) {
            fprintf(stream, " %10s", "failed");
            continue;
        }
        fprintf(stream, " %10.3f", mas_profile_rise(checks, point, checks->part_count));
        for (size_t i = 0; i < checks->part_count; i++) {
            fprintf(stream, " %*.3f", (int)fmax(10.0, (double)strlen(checks->part_names[i])),
                    mas_profile_rise(checks, point, i));
        }
    }
    fputc('\n', stream);
}

static void print_failures(const mas_refits *refits, FILE *stream)
{
    enum {
        MOST_SHOWN = 5
    };
    size_t shown = 0;
    for (size_t i = 0; i < refits->count && shown < MOST_SHOWN; i++) {
        if (!refits->refits[i].converged) {
            fprintf(stream, "  Failed: %s: %s\n", refits->refits[i].label,
                    refits->refits[i].failure);
            shown++;
        }
    }
    if (refits->failed > shown) {
        fprintf(stream, "  and %zu more, which --html lists\n", refits->failed - shown);
    }
}

void mas_print_model_checks(const mas_model_checks *checks, FILE *stream)
{
    fprintf(stream, "Full fit: free parameters %zu, objective %.10g; %s%s\n",
            checks->estimation->count, checks->base.objective,
            checks->base.converged ? "converged" : "FAILED: ", checks->base.failure);
    for (mas_model_check check = 0; check < MAS_MODEL_CHECKS; check++) {
        const mas_refits *refits = &checks->of[check];
        char text[MAS_MESSAGE_SIZE];
        if (refits->unsuited != NULL) {
            fprintf(stream, "\n%s: passed over; %s\n", wording[check].title, refits->unsuited);
        } else if (refits->made) {
            fprintf(stream, "\n%s: %zu refit%s, %zu failed\n  %s\n", wording[check].title,
                    refits->count, refits->count == 1 ? "" : "s", refits->failed,
                    mas_model_check_finding(checks, check, text));
            if (check == MAS_PROFILE) {
                print_profile(checks, stream);
            }
            print_failures(refits, stream);
        }
    }
}
