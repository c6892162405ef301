/* A WHAM fit, as the R package writes it. */
#include <stdio.h>
#include <string.h>

#include "readers/rdat/fits.h"
#include "readers/wham/checks.h"

static const char *program_name(mas_rdat *file)
{
    const char *version = mas_rdat_text(file, "wham_version");
    char name[MAS_PLACE_SIZE];
    int length = (int)strspn(version, "0123456789.");
    snprintf(name, sizeof name, "WHAM%s%.*s", length > 0 ? " " : "", length, version);
    return mas_pool_text(&file->reading->pool, name);
}

static double year_label(const wham_fit *fit, const wham_years *years, size_t k)
{
    return fit->first_year + wham_entry(&years->list, (mas_cell){0}, k + years->counted);
}

static bool is_stale(const wham_fit *fit, const char *name)
{
    const mas_rdat_value *given = mas_rdat_find(fit->file, "input$data$%s", name);
    const mas_rdat_value *ran = mas_rdat_find(fit->file, "env$data$%s", name);
    bool stale = false;
    for (size_t i = 0; mas_rdat_has(given, i) && mas_rdat_has(ran, i); i++) {
        stale = stale || mas_rdat_at(given, i) != mas_rdat_at(ran, i);
    }
    return stale;
}

static void note_conventions(const wham_fit *fit)
{
    mas_reading *reading = fit->file->reading;
    if (fit->point_f[WHAM_SPR_POINT][false].value != NULL && fit->unknown_points == NULL) {
        mas_note_convention(reading,
                            "The F of a reference point is the sum over all fleets%s at the age "
                            "which_F_age, and f_spr is for %g%% of spawning biomass per recruit.",
                            fit->sizes.regions > 1 ? ", of all regions," : "", fit->percent);
    }
    if (fit->point_f[WHAM_SPR_POINT][true].value != NULL && fit->unknown_statics == NULL) {
        const wham_years *years = &fit->statics[WHAM_MEAN_F];
        double first = year_label(fit, years, 0);
        double last = year_label(fit, years, mas_wham_year_count(years, (mas_cell){0}) - 1);
        char span[MAS_PLACE_SIZE];
        snprintf(span, sizeof span, first == last ? "%g alone" : "%g to %g", first, last);
        mas_note_convention(reading,
                            "Reference points without a year are WHAM's static ones. They rest on "
                            "the fishing of %s, and their F is that of age %zu.",
                            span, fit->reference_ages[fit->sizes.years] + 1);
    }
    if (fit->is_old && fit->stocks[0].process != WHAM_FIXED_RECRUITS) {
        mas_note_convention(reading,
                            "NAA_devs starts in the second year%s, and means nothing at ages "
                            "that are not random.",
                            fit->corrects_process ? ", includes σ²/2" : "");
    }
    if (strcmp(fit->data, "env$") != 0) {
        mas_note_convention(reading, "The fit has no env$data, so input$data stands in for it. Its "
                                     "which_F_age may not be what ran, and is not used.");
    } else if (is_stale(fit, "which_F_age")) {
        mas_note_convention(reading,
                            "input$data$which_F_age is not what ran; the one in env$data is.");
    }
    if (fit->corrects_observations) {
        mas_note_convention(reading, "Predicted catches and indices are means: the likelihood "
                                     "lowers their logs by σ²/2.");
    }
}

static void add_hints(const wham_fit *fit)
{
    mas_reading *reading = fit->file->reading;
    mas_hint(reading,
             "catch_objective index_objective catch_composition_objective "
             "index_composition_objective",
             "WHAM fits the copy of the data in obsvec, which an edit of the data alone misses.");
    for (size_t i = 0; fit->open.value != NULL && i < fit->open.value->count; i++) {
        if (mas_rdat_at(fit->open.value, i) == 0.0) {
            mas_hint(reading, "yearly_fate",
                     "A fleet has a closed season, in which WHAM may leave its F unset.");
            break;
        }
    }
    mas_hint(reading, "estimated_numbers fleet_f",
             "It would also differ if rep was made at other parameters than those of parList.");
}

static void give_reasons(const wham_fit *fit)
{
    static const char *const reasons[][2] = {
        {"rep$all_NAA", "it repeats NAA and pred_NAA"},
        {"rep$annual_Ps", "the rest says that dead fish stay dead"},
        {"rep$seasonal_Ps_terminal_year", "the rest says that dead fish stay dead"},
        {"rep$trans_mu_base", "movement is taken from rep$mu"},
        {"parList$mu_re", "movement is taken from rep$mu"},
        {"parList$M_re", "M is taken from rep$MAA"},
        {"parList$selpars_re", "selectivity is taken from rep$selAA"},
        {"rep$selpars_re_mats", "selectivity is taken from rep$selAA"},
        {"rep$selpars", "selectivity is taken from rep$selAA"},
        {"data$obs", "it repeats the observations"},
        {"data$obsvec", "it repeats the observations"},
        {"input$map", "it says which parameters were estimated"}};
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++) {
        mas_rdat_pass_over(mas_wham_find(fit, reasons[i][0]), reasons[i][1]);
    }
    if (strcmp(fit->data, "env$") == 0) {
        mas_rdat_pass_over(mas_wham_find(fit, "input$data"), "env$data is what ran");
    }
}

void mas_read_wham(mas_rdat *file)
{
    mas_reading *reading = file->reading;
    wham_fit *fit = mas_pool_take(&reading->pool, 1, sizeof *fit);
    mas_program *program = mas_pool_take(&reading->pool, 1, sizeof *program);
    if (fit != NULL && program != NULL) {
        fit->file = file;
        file->section_depth = 2;
        reading->program.name = program_name(file);
        if (mas_wham_read_fit(fit) && mas_wham_open_work(fit) &&
            mas_rdat_make_case(file, mas_wham_case(fit))) {
            *program = (mas_program){mas_wham_habits, mas_wham_rows(fit), mas_wham_faults};
        }
        if (program->rules != NULL) {

            reading->dialect.program = program;
            reading->dialect.data = fit;
            mas_wham_read_parts(fit);
            mas_wham_flag(fit);
            note_conventions(fit);
            add_hints(fit);
            give_reasons(fit);
            mas_fit_count_unwritten(file);
            mas_wham_summarise(fit);
        }
        fit->file = NULL;
    }
    if (file->status == MAS_OK && reading->pool.failed) {
        file->status = mas_out_of_memory(file->messages);
    }
}
