#include "forecast_risks.h"

#include <math.h>
#include <string.h>

#include "markup.h"
#include "masref/text.h"

typedef struct {
    const char *quantity;
    const char *as_risk;  /* follows "30% risk" */
    const char *as_fact;  /* where nothing is random */
    const char *if_unset; /* NULL if a forecast need not have it */
} harm;

/* Of equal risks, the first is the worse. All but the last are of limits. */
static const harm harms[] = {
    {"probability_below_limit", "that spawning biomass falls below its limit",
     "Spawning biomass falls below its limit", "spawning biomass"},
    {"probability_overfishing", "of overfishing", "There is overfishing", "F"},
    {"probability_above_harvest_limit", "that the harvest rate goes above its limit",
     "The harvest rate goes above its limit", NULL},
    {"probability_shortfall", "that the catch cannot be taken in full",
     "The catch cannot be taken in full", NULL}};

enum {
    HARMS = sizeof harms / sizeof *harms,
    RISKS = 2 * HARMS
};

/* A row without a year is for "at least once", but leaves out the interim years. */
static bool is_a_risk(const mas_forecast *forecast, const mas_table *table, const mas_row *row)
{
    double year = 0.0;
    return row->index[MAS_ITEM] == MAS_BLANK &&
           (!mas_parse_number(mas_table_text(table, row->index[MAS_YEAR]), &year, NULL) ||
            year <= forecast->model->years.last + (double)forecast->interim_years);
}

/* For each harm, the whole system's row after the interim; and then, for each again, the likeliest
 * of all its rows if that is likelier. NULL where there is none. */
static void find_rows(const mas_forecast *forecast, const mas_table *table,
                      const mas_row *rows[RISKS])
{
    for (size_t i = 0; i < HARMS; i++) {
        mas_label quantity = MAS_BLANK;
        const mas_row *whole = NULL;
        const mas_row *worst = NULL;
        mas_table_find_label(table, harms[i].quantity, &quantity);
        for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
            if (row->quantity == quantity && is_a_risk(forecast, table, row)) {
                bool is_whole =
                    memcmp(row->index, (mas_label[MAS_AXES]){0}, sizeof row->index) == 0;
                whole = is_whole ? row : whole;
                worst = worst == NULL || row->value > worst->value ? row : worst;
            }
        }
        rows[i] = whole;
        rows[HARMS + i] = whole == NULL || worst->value > whole->value ? worst : NULL;
    }
}

/* Nothing short of certain is rounded to 100%. */
static void say_risk(const mas_forecast *forecast, const mas_table *table, const harm *what,
                     const mas_row *row, char *line)
{
    const double nearly_certain = 0.9995;
    const double noise = 1e-9;
    mas_key key = mas_row_key(table, row);
    if (!forecast->random && forecast->member_count == 1) {
        mas_say(line, "%s", what->as_fact);
    } else if (row->value >= nearly_certain && row->value < 1.0 - noise) {
        mas_say(line, "Over 99.9%% risk %s", what->as_risk);
    } else {
        mas_say(line, "%.3g%% risk %s", 100.0 * row->value, what->as_risk);
    }
    if (*key.population != '\0' || *key.area != '\0') {
        mas_say(line, " in %s %s%s", *key.area != '\0' ? "area" : "population", key.population,
                key.area);
    }
    if (*key.year != '\0') {
        mas_say(line, " in year %s, an interim year", key.year);
    }
}

static void say_no_risk(const mas_forecast *forecast, mas_risks *risks, size_t limits)
{
    char *line = risks->lines[risks->count++];
    if (limits == 0) {
        mas_say(line, "The risks were not assessed");
        return;
    }
    mas_say(line, "No limit%s is breached", risks->is_partial ? " that is known" : "");
    if (forecast->random) {
        size_t count = forecast->options.replicates * forecast->member_count;
        mas_say(line, " in %zu replicate%s", count, count == 1 ? "" : "s");
    }
}

/* The position of the likeliest row that is left; RISKS if none is above 0. */
static size_t likeliest(const mas_row *const rows[RISKS])
{
    size_t best = RISKS;
    for (size_t i = 0; i < RISKS; i++) {
        if (rows[i] != NULL && rows[i]->value > (best < RISKS ? rows[best]->value : 0.0)) {
            best = i;
        }
    }
    return best;
}

void mas_find_risks(const mas_forecast *forecast, const mas_table *table, mas_risks *risks)
{
    const mas_row *rows[RISKS];
    bool unset[HARMS];
    size_t limits = 0;
    *risks = (mas_risks){0};
    find_rows(forecast, table, rows);
    for (size_t i = 0; i < HARMS; i++) {
        unset[i] = forecast->has_risk && rows[i] == NULL && harms[i].if_unset != NULL;
        risks->is_partial = risks->is_partial || unset[i];
        limits += rows[i] != NULL && i + 1 < HARMS;
    }
    for (size_t next = likeliest(rows); next < RISKS; next = likeliest(rows)) {
        risks->worst = fmax(risks->worst, rows[next]->value);
        say_risk(forecast, table, &harms[next % HARMS], rows[next], risks->lines[risks->count++]);
        rows[next] = NULL;
    }
    if (risks->count == 0) {
        say_no_risk(forecast, risks, limits);
    } else if (forecast->random || forecast->member_count > 1) {
        for (size_t i = 0; i + 1 < HARMS; i++) {
            if (rows[i] != NULL) {
                say_risk(forecast, table, &harms[i], rows[i], risks->lines[risks->count++]);
            }
        }
        mas_say(risks->lines[risks->count++],
                "A risk is the chance that it happens in at least one year");
    }
    for (size_t i = 0; i < HARMS; i++) {
        if (unset[i]) {
            mas_say(risks->lines[risks->count++], "The risk %s is not known, since %s has no limit",
                    harms[i].as_risk, harms[i].if_unset);
        }
    }
    if (!forecast->has_risk) {
        mas_say(risks->lines[risks->count++],
                "A risk block in the case, or --risk, holds F and spawning biomass to limits");
    }
}
