#include "forecast_words.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/refpoints.h"
#include "masref/text.h"

const mas_event_words mas_forecast_events[] = {
    {"probability_overfishing", "Overfishing", "overfishing", false},
    {"probability_above_harvest_limit", "Harvest rate above its limit", "rate > limit", false},
    {"probability_below_limit", "Biomass below its limit", "below limit", false},
    {"probability_reaching_target", "Biomass at its target or above", "at target", true},
    {"probability_near_target", "Biomass near its target", "near target", true},
    {"probability_near_f_target", "F near its target", "F on target", true},
    {"probability_near_harvest_target", "Harvest rate near its target", "rate on target", true},
    {"probability_shortfall", "Catch not taken in full", "catch short", false},
    {0}};

double mas_forecast_value(const mas_forecast *forecast, const mas_table *table,
                          const char *quantity, mas_key key, long year)
{
    char label[MAS_LABEL_SIZE];
    key.year = mas_forecast_year(forecast, year, label);
    return mas_table_value(table, quantity, key);
}

bool mas_forecast_shows_year(const mas_forecast *forecast, size_t year)
{
    size_t years = forecast->options.years;
    return year % (1 + (years - 1) / 12) == 0 || year + 1 == years;
}

/* Like "at 0.75 times f_spr 40% (0.2057)". */
static void describe_reference(const mas_forecast *forecast, char *text, size_t size)
{
    const mas_f_reference *reference = &forecast->model->forecast.f_reference;
    char share[32] = "";
    char percentage[32] = "";
    if (reference->share.count > 1) {
        snprintf(share, sizeof share, "yearly shares of ");
    } else if (reference->share.values[0] != 1.0) {
        snprintf(share, sizeof share, "%.10g times ", reference->share.values[0]);
    }
    if (reference->point == MAS_AT_F_SPR || reference->point == MAS_AT_F_DEPLETION) {
        snprintf(percentage, sizeof percentage, " %.10g%%", reference->percentage);
    }
    snprintf(text, size, "at %s%s%s (%.6g)%s", share, mas_forecast_point_names[reference->point],
             percentage, mas_forecast_reference_f(forecast),
             forecast->model->forecast.fleet_count > 0 ? ", but for the fleets that are named"
                                                       : "");
}

const char *mas_describe_forecast(const mas_forecast *forecast, char text[MAS_MESSAGE_SIZE])
{
    const mas_forecast_options *options = &forecast->options;
    const mas_forecast_settings *settings = &forecast->model->forecast;
    char fishing[160] = "at the last year's F";
    char interim[64] = "";
    char replicates[64] = "deterministic";
    if (!isnan(options->f)) {
        snprintf(fishing, sizeof fishing, "at F = %.10g", options->f);
    } else if (!isnan(options->total_catch)) {
        snprintf(fishing, sizeof fishing, "at a catch of %.10g", options->total_catch);
    } else if (forecast->member_count > 1) {
        snprintf(fishing, sizeof fishing, "with each case's own fishing");
    } else if (settings->rule.given) {
        snprintf(fishing, sizeof fishing, "under the case's harvest control rule");
    } else if (settings->f_reference.given) {
        describe_reference(forecast, fishing, sizeof fishing);
    } else if (settings->f.count + settings->total_catch.count + settings->fleet_count > 0) {
        snprintf(fishing, sizeof fishing, "with the fishing of the case's forecast block");
    }
    if (forecast->interim_years > 0) {
        snprintf(interim, sizeof interim, " after %zu interim year%s", forecast->interim_years,
                 forecast->interim_years == 1 ? "" : "s");
    }
    if (forecast->random) {
        snprintf(replicates, sizeof replicates, "%zu replicate%s%s, seed %lu", options->replicates,
                 options->replicates == 1 ? "" : "s",
                 forecast->member_count > 1 ? " of each model" : "", (unsigned long)options->seed);
    }
    int last = forecast->model->years.last;
    snprintf(text, MAS_MESSAGE_SIZE, "Years %d to %d %s%s; %s", last + 1,
             last + (int)options->years, fishing, interim, replicates);
    return text;
}

double mas_curve_catch(const mas_table *table, const mas_row *row, const char *quantity)
{
    const mas_label *index = row->index;
    double amount = NAN;
    bool fits = index[MAS_POPULATION] == MAS_BLANK && index[MAS_AREA] == MAS_BLANK &&
                index[MAS_YEAR] == MAS_BLANK &&
                strcmp(mas_table_text(table, row->quantity), quantity) == 0 &&
                mas_parse_number(mas_table_text(table, index[MAS_ITEM]), &amount, NULL);
    return fits ? amount : NAN;
}

bool mas_describe_search(const mas_forecast *forecast, const mas_table *table, const mas_row *row,
                         char sought[MAS_MESSAGE_SIZE], char found[MAS_MESSAGE_SIZE])
{
    const char *quantity = mas_table_text(table, row->quantity);
    mas_key key = mas_row_key(table, row);
    bool at_edge = row->value == MAS_POINT_AT_EDGE;
    const char *otherwise = NULL;
    if (strcmp(quantity, "status_constant_catch") == 0) {
        snprintf(sought, MAS_MESSAGE_SIZE,
                 "Largest constant catch with a probability of %s of at most %g in every year",
                 strcmp(key.item, "f_limit") == 0 ? "overfishing" : "biomass below its limit",
                 forecast->options.probability);
        snprintf(found, MAS_MESSAGE_SIZE, "%.9g", mas_table_value(table, "constant_catch", key));
        otherwise =
            at_edge ? "no catch is that risky" : "none; the risk is higher even without fishing";
    } else if (strcmp(quantity, "status_rebuild") == 0) {
        snprintf(sought, MAS_MESSAGE_SIZE,
                 "F that has %s%s at its target in year %d with probability %g",
                 *key.population != '\0' ? "population " : "the whole system", key.population,
                 forecast->model->years.last + (int)forecast->options.years,
                 forecast->options.rebuilding);
        snprintf(found, MAS_MESSAGE_SIZE, "%.6g", mas_table_value(table, "f_rebuild", key));
        otherwise = at_edge ? "any F up to removal.max_f" : "none; not even F = 0";
    } else if (strcmp(quantity, "status_msy_stochastic") == 0) {
        snprintf(sought, MAS_MESSAGE_SIZE, "F with the largest mean yield in the long run");
        snprintf(found, MAS_MESSAGE_SIZE, "%.4g (yield %.9g, spawning biomass %.9g)",
                 mas_table_value(table, "f_msy_stochastic", key),
                 mas_table_value(table, "msy_stochastic", key),
                 mas_table_value(table, "spawning_biomass_msy_stochastic", key));
        otherwise =
            at_edge ? "none; the yield still rises at removal.max_f" : "none; there is no yield";
    }
    if (otherwise != NULL && row->value != MAS_POINT_FOUND) {
        snprintf(found, MAS_MESSAGE_SIZE, "%s", otherwise);
    }
    return otherwise != NULL;
}
