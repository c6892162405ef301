/* BAM's assessment in the terms that all programs share. */
#include "readers/bam/bam.h"

static const unsigned yearly = MAS_BY_FLEET | MAS_BY_YEAR;

/* Catches become fish and metric tons. */
static void add_totals(bam_file *bam, mas_program_rows *rows, const bam_gear *gear)
{
    static const char *const quantities[][2] = {{"catch_numbers", "catch_biomass"},
                                                {"discard_numbers", "discard_biomass"},
                                                {"survey_numbers", "survey_biomass"}};
    double unit = 1.0;
    bool is_index = gear->kind == 'U';
    bool weighed = is_index ? mas_bam_index_weights(bam, gear, &unit) != NULL : gear->form == 1;
    const char *quantity = quantities[is_index ? 2 : gear->kind == 'D'][weighed];
    double factor = is_index ? 1.0 : (weighed ? mas_bam_tons(gear) : 1000.0 * (gear->form == 0));
    for (mas_cell at = {.fleet = gear->position}; at.year < bam->years && factor > 0.0; at.year++) {
        double observed = mas_rdat_at(gear->observed, at.year);
        double cv = mas_rdat_at(gear->cv, at.year);
        if (observed >= 0.0 && mas_rdat_has(gear->predicted, at.year)) {
            mas_program_row(rows, quantity, yearly, at, NULL,
                            factor * mas_rdat_at(gear->predicted, at.year), 0);
            mas_program_row(rows, quantity, yearly, at, "observed", factor * observed, 0);
        }
        if (observed >= 0.0 && cv > 0.0) {
            mas_program_row(rows, quantity, yearly, at, "log_sd", sqrt(log1p(cv * cv)), 0);
        }
    }
}

static void add_shares(bam_file *bam, mas_program_rows *rows, const bam_gear *gear)
{
    mas_rdat *file = bam->said.file;
    const char *quantity = gear->kind == 'U' ? "survey_proportion" : "catch_proportion";
    const char *mark = gear->kind == 'D' ? ".D" : "";
    const mas_rdat_value *observed =
        mas_rdat_find(file, "comp.mats$acomp.%s%s.ob", gear->name, mark);
    const mas_rdat_value *sizes =
        mas_bam_vector(bam, bam->years, "t.series$acomp.%s%s.n", gear->name, mark);
    for (size_t row = 0; gear->shares != NULL && row < gear->shares->dim[0]; row++) {
        mas_cell at = {.fleet = gear->position, .year = mas_bam_year_of(bam, gear->shares, row)};
        if (at.year < bam->years && mas_rdat_at(sizes, at.year) > 0.0) {
            mas_rdat_row(file, rows, quantity, yearly, at, "n", sizes, at.year);
        }
        for (; at.year < bam->years && at.age < gear->shares->dim[1]; at.age++) {
            mas_rdat_row(file, rows, quantity, yearly | MAS_BY_AGE, at, NULL, gear->shares,
                         MAS_AT(gear->shares, row, at.age));
            mas_rdat_row(file, rows, quantity, yearly | MAS_BY_AGE, at, "observed", observed,
                         MAS_AT(observed, row, at.age));
        }
    }
}

static void add_recruits(bam_file *bam, mas_program_rows *rows)
{
    mas_rdat *file = bam->said.file;
    size_t lag = bam->first_age > 0;
    for (mas_cell at = {0}; at.year < bam->years; at.year++) {
        double expected = mas_bam_expected_recruits(bam, at.year).value;
        mas_drop_series(&bam->said);
        mas_rdat_row(file, rows, "recruits", MAS_BY_YEAR, at, NULL, bam->numbers, at.year);
        mas_rdat_row(file, rows, "spawning_biomass", MAS_BY_YEAR, at, "parents", bam->spawners,
                     at.year - lag);
        if (at.year >= lag && expected > 0.0) {
            mas_program_row(rows, "recruits", MAS_BY_YEAR, at, "expected", expected, 0);
        }
    }
}

static void add_projection(bam_file *bam, mas_table *summary)
{
    const char *list = mas_bam_projection(bam);
    const mas_rdat_value *spawners = mas_bam_vector(bam, 1, "%s$SSB.proj", list);
    const mas_rdat_value *landed =
        mas_bam_vector(bam, 1, "%s$%s", list, mas_bam_name(bam, list, "L.", "knum"));
    double tons = mas_bam_tons(bam->gears);
    for (size_t year = 0; spawners != NULL && year < spawners->count && year < MAS_RDAT_MOST_YEARS;
         year++) {
        mas_key key = {.year = mas_rdat_words(bam->said.file, "%d",
                                              bam->first_year + (int)(bam->years + year))};
        mas_table_add_finite(summary, "forecast_spawning_biomass", key,
                             mas_rdat_at(spawners, year));
        mas_table_add_finite(summary, "forecast_catch", key,
                             tons > 0.0 ? tons * mas_rdat_at(landed, year) : NAN);
    }
}

void mas_bam_summarise(bam_file *bam)
{
    static const char *const series[][2] = {{"spawning_biomass", "SSB"},
                                            {"biomass", "B"},
                                            {"fishing_mortality", "F.full"},
                                            {"recruitment_deviation", "logR.dev"}};
    static const char *const points[][3] = {{"unfished_spawning_biomass", NULL, "parms$SSB0"},
                                            {"f_msy", NULL, "parms$Fmsy"},
                                            {"spawning_biomass_msy", NULL, "parms$SSBmsy"},
                                            {"f_spr", "30", "spr.brps$F30"},
                                            {"f_spr", "40", "spr.brps$F40"}};
    mas_rdat *file = bam->said.file;
    mas_table *summary = &file->reading->summary;
    mas_program_rows rows;
    mas_program_rows_open(&rows, file->reading->model, summary, MAS_RDAT_DIGITS);
    for (size_t i = 0; i < sizeof series / sizeof *series; i++) {
        mas_rdat_rows(file, &rows, series[i][0], 0, (mas_cell){0}, NULL,
                      mas_bam_vector(bam, 1, "t.series$%s", series[i][1]), "y");
    }
    mas_rdat_rows(file, &rows, "numbers", 0, (mas_cell){0}, NULL, bam->numbers, "ya");
    add_recruits(bam, &rows);
    for (const bam_gear *gear = bam->gears; gear < bam->gears + bam->gear_count; gear++) {
        add_totals(bam, &rows, gear);
        add_shares(bam, &rows, gear);
    }
    for (size_t i = 0; i < sizeof points / sizeof *points; i++) {
        mas_rdat_row(file, &rows, points[i][0], 0, (mas_cell){0}, points[i][1],
                     mas_bam_vector(bam, 1, "%s", points[i][2]), 0);
    }
    double msy =
        mas_rdat_at(mas_bam_vector(bam, 1, "parms$%s", mas_bam_name(bam, "parms", "msy.", "knum")),
                    0) *
        mas_bam_tons(bam->gears);
    mas_table_add_finite(summary, "msy", (mas_key){0}, msy > 0.0 ? msy : NAN);
    add_projection(bam, summary);
    mas_table_add(summary, "f_measure", (mas_key){.item = "apical"}, 1.0);
    mas_table_add(summary, "spawning_measure", (mas_key){.item = "as a.series$reprod defines it"},
                  1.0);
    mas_rdat_close_rows(file, &rows);
}
