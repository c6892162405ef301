/* ASAP's assessment in the terms that all programs share. */
#include <string.h>

#include "readers/asap/asap.h"

static void add_fit(asap_file *asap, mas_program_rows *rows, const asap_series *series)
{
    const unsigned yearly = MAS_BY_FLEET | MAS_BY_YEAR;
    mas_rdat *file = asap->said.file;
    const char *shares = series->gear < asap->fleet_count ? series->shares : "survey_proportion";
    for (size_t i = 0; i < series->count; i++) {
        mas_cell at = {.fleet = series->gear, .year = series->years[i]};
        double cv = mas_rdat_at(series->cv.value, mas_along(series->cv, i));
        mas_rdat_row(file, rows, series->total, yearly, at, NULL, series->predicted.value,
                     mas_along(series->predicted, i));
        mas_rdat_row(file, rows, series->total, yearly, at, "observed", series->observed.value,
                     mas_along(series->observed, i));
        mas_program_row(rows, series->total, yearly, at, "log_sd", sqrt(log1p(cv * cv)), 0);
        size_t sample = mas_along(series->sizes, at.year);
        if (!(mas_rdat_at(series->sizes.value, sample) > 0.0)) {
            continue;
        }
        mas_rdat_row(file, rows, shares, yearly, at, "n", series->sizes.value, sample);
        for (; at.age < asap->ages; at.age++) {
            size_t cell = MAS_AT(series->observed_shares, at.year, at.age);
            mas_rdat_row(file, rows, shares, yearly | MAS_BY_AGE, at, NULL,
                         series->predicted_shares, cell);
            mas_rdat_row(file, rows, shares, yearly | MAS_BY_AGE, at, "observed",
                         series->observed_shares, cell);
        }
    }
}

static void add_measures(const asap_file *asap, mas_table *summary)
{
    static const char *const weightings[] = {"", ", weighted by numbers", ", weighted by biomass"};
    const char *mean =
        mas_rdat_words(asap->said.file, "mean over ages %zu to %zu%s", asap->first_f_age + 1,
                       asap->end_f_age, weightings[asap->f_weighting - 1]);
    mas_table_add(summary, "f_measure", (mas_key){.item = mean}, 1.0);
    mas_table_add(summary, "spawning_measure",
                  (mas_key){.item = asap->counts_eggs ? "eggs" : "mature fish of both sexes"}, 1.0);
}

void mas_asap_summarise(asap_file *asap)
{
    static const char *const taken[][4] = {
        {"spawning_biomass", NULL, "SSB", "y"},
        {"biomass", NULL, "tot.jan1.B", "y"},
        {"recruits", NULL, "SR.resids$recruits", "y"},
        {"recruits", "expected", "SR.resids$R.no.devs", "y"},
        {"recruitment_deviation", NULL, "SR.resids$logR.dev", "y"},
        {"fishing_mortality", NULL, "F.report", "y"},
        {"numbers", NULL, "N.age", "ya"},
        {"unfished_spawning_biomass", NULL, "SR.parms$SR.S0", NULL},
        {"f_spr", "30", "Fref$F30", NULL},
        {"f_spr", "40", "Fref$F40", NULL},
        {"f_0_1", NULL, "Fref$F01", NULL},
        {"f_max", NULL, "Fref$Fmax", NULL}};
    mas_rdat *file = asap->said.file;
    mas_program_rows rows;
    mas_program_rows_open(&rows, file->reading->model, &file->reading->summary, MAS_RDAT_DIGITS);
    for (size_t i = 0; i < sizeof taken / sizeof *taken; i++) {
        const mas_rdat_value *value = mas_rdat_find(file, "%s", taken[i][2]);
        if (taken[i][3] != NULL) {
            mas_rdat_rows(file, &rows, taken[i][0], 0, (mas_cell){0}, taken[i][1], value,
                          taken[i][3]);
        } else {
            mas_rdat_row(file, &rows, taken[i][0], 0, (mas_cell){0}, taken[i][1], value, 0);
        }
    }
    mas_rdat_rows(file, &rows, "spawning_biomass", 0, (mas_cell){.year = 1}, "parents",
                  asap->spawners, "y");
    for (size_t i = 0; mas_asap_series(asap, i) != NULL; i++) {
        const asap_series *series = mas_asap_series(asap, i);
        if (strcmp(series->total, "discard_biomass") != 0 || asap->fleets[series->gear].releases) {
            add_fit(asap, &rows, series);
        }
    }
    add_measures(asap, &file->reading->summary);
    mas_rdat_close_rows(file, &rows);
}
