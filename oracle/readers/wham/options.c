/* What the likelihood, the reference points and the projection need. Where the fit lacks one of
 * these, or has an option that is not known here, only what depends on it goes unchecked. */
#include <stdio.h>
#include <string.h>

#include "readers/wham/fit.h"

static void read_estimates(wham_fit *fit)
{
    fit->log_numbers = mas_wham_optional(fit, "parList$log_NAA", "prna", "na");
    fit->log_first_numbers = fit->is_old ? mas_wham_input(fit, "parList$log_N1_pars", NULL, "k")
                                         : mas_wham_input(fit, "parList$log_N1", "prk", NULL);
    double form = mas_wham_option(fit, "data$F_config", 0.0);
    fit->f_accumulates = form == 1.0;
    if (fit->is_old || form == 1.0 || form == 2.0) {
        fit->f_parameters =
            mas_wham_input(fit, fit->is_old ? "rep$F" : "parList$F_pars", "hf", "hf");
    }
    fit->q = mas_wham_input(fit, "rep$q", "hi", "hi");
    fit->logit_q = mas_wham_input(fit, "rep$logit_q_mat", "hi", "hi");
    fit->q_lower = mas_wham_input(fit, "data$q_lower", "i", "i");
    fit->q_upper = mas_wham_input(fit, "data$q_upper", "i", "i");
    fit->mean_f_ages = mas_wham_input(fit, "data$Fbar_ages", "k", "k");

    const mas_rdat_value *blocks = mas_wham_find(fit, "rep$selAA");
    if (blocks != NULL && blocks->kind == MAS_RDAT_LIST) {
        fit->selectivity =
            mas_pool_take(&fit->file->reading->pool, blocks->count, sizeof *fit->selectivity);
        fit->block_count = fit->selectivity == NULL ? 0 : blocks->count;
        for (size_t i = 0; i < fit->block_count; i++) {
            fit->selectivity[i] = mas_wham_array(&fit->sizes, blocks->items[i], "ha");
            mas_rdat_mark(fit->selectivity[i].value, MAS_RDAT_INPUT);
        }
    }
}

static void read_series(wham_fit *fit)
{
    fit->catches = (wham_series){mas_wham_input(fit, "data$agg_catch", "hf", "hf"),
                                 mas_wham_input(fit, "data$use_agg_catch", "hf", "hf"),
                                 mas_wham_input(fit, "data$agg_catch_sigma", "hf", "hf"),
                                 mas_wham_input(fit, "parList$log_catch_sig_scale", "f", "f"),
                                 mas_wham_required(fit, "rep$pred_catch", "yf", "yf"),
                                 mas_wham_input(fit, "data$catch_paa", "fha", "fha"),
                                 mas_wham_input(fit, "data$use_catch_paa", "hf", "hf"),
                                 mas_wham_input(fit, "data$catch_Neff", "hf", "hf"),
                                 mas_wham_required(fit, "rep$pred_catch_paa", "fha", "hfa"),
                                 mas_wham_input(fit, "data$age_comp_model_fleets", "f", "f"),
                                 mas_wham_optional(fit, "parList$catch_paa_pars", "fk", "fk"),
                                 mas_wham_input(fit, "data$selblock_pointer_fleets", "hf", "hf")};
    fit->indices = (wham_series){mas_wham_input(fit, "data$agg_indices", "hi", "hi"),
                                 mas_wham_input(fit, "data$use_indices", "hi", "hi"),
                                 mas_wham_input(fit, "data$agg_index_sigma", "hi", "hi"),
                                 mas_wham_input(fit, "parList$log_index_sig_scale", "i", "i"),
                                 mas_wham_required(fit, "rep$pred_indices", "hi", "hi"),
                                 mas_wham_input(fit, "data$index_paa", "iha", "iha"),
                                 mas_wham_input(fit, "data$use_index_paa", "hi", "hi"),
                                 mas_wham_input(fit, "data$index_Neff", "hi", "hi"),
                                 mas_wham_required(fit, "rep$pred_index_paa", "iha", "hia"),
                                 mas_wham_input(fit, "data$age_comp_model_indices", "i", "i"),
                                 mas_wham_optional(fit, "parList$index_paa_pars", "ik", "ik"),
                                 mas_wham_input(fit, "data$selblock_pointer_indices", "hi", "hi")};
    fit->corrects_observations = mas_wham_option(fit, "data$bias_correct_oe", 0.0) == 1.0;
}

static bool is_random(const wham_fit *fit, const char *parameter)
{
    const mas_rdat_value *names = mas_wham_find(fit, "input$random");
    for (size_t i = 0; names != NULL && names->kind == MAS_RDAT_TEXTS && i < names->count; i++) {
        if (strcmp(names->texts[i], parameter) == 0) {
            return true;
        }
    }
    return false;
}

static void read_process(wham_fit *fit)
{
    fit->log_sigma = mas_wham_input(fit, "parList$log_NAA_sigma", "pra", "k");
    fit->sigma_pointers = mas_wham_input(fit, "data$NAA_sigma_pointers", NULL, "a");
    fit->rho = mas_wham_input(fit, "parList$trans_NAA_rho", "prk", "k");
    fit->corrects_process = mas_wham_option(fit, "data$bias_correct_pe", 0.0) == 1.0;
    fit->decoupled = mas_wham_option(fit, "data$decouple_recruitment", 0.0) == 1.0;
    const mas_rdat_value *years = mas_wham_find(fit, "data$years_use");
    bool projects = mas_wham_option(fit, "data$n_years_proj", 0.0) != 0.0;
    fit->projection.on_curve = mas_wham_option(fit, "data$proj_R_opt", 1.0) == 1.0;
    if ((years != NULL && years->count != fit->sizes.years) ||
        (projects && (fit->is_old || !fit->projection.on_curve ||
                      mas_wham_option(fit, "data$proj_NAA_opt", 1.0) != 1.0))) {
        fit->unknown_process = "deviations that follow one process through all the years";
    } else if (mas_wham_option(fit, "data$use_alt_AR1", 0.0) != 0.0) {
        fit->unknown_process = "a fit without use_alt_AR1";
    }
    fit->projection.at_modes = fit->unknown_process == NULL && is_random(fit, "log_NAA");
}

/* Later versions have a table of years for each thing that is averaged; earlier ones, one list. */
static bool read_years(const wham_fit *fit, const char *stem, wham_years *years)
{
    static const char *const tables[WHAM_MEANS][2] = {
        {"M", "prk"},   {"L", "kr"},       {"move", "prk"},   {"sel", "kf"},
        {"mat", "prk"}, {"waassb", "prk"}, {"waacatch", "kf"}};
    bool complete = true;
    for (size_t i = 0; i < WHAM_MEANS; i++) {
        char path[MAS_PLACE_SIZE];
        snprintf(path, sizeof path, "%s_%s", stem, tables[i][0]);
        years[i] = (wham_years){mas_wham_input(fit, path, tables[i][1], NULL), true};
        if (years[i].list.value == NULL) {
            years[i] = (wham_years){mas_wham_input(fit, stem, "k", "k"), false};
        }
        complete = complete && (mas_wham_year_count(&years[i], (mas_cell){0}) > 0 ||
                                (i == WHAM_MEAN_MOVEMENT && fit->sizes.regions == 1));
    }
    return complete;
}

/* The first layout may weigh its yield per recruit by the whole catch's weights, or by each
 * fleet's. */
static bool has_one_catch_weight(const wham_fit *fit)
{
    double pointer = mas_wham_option(fit, "data$waa_pointer_totcatch", 0.0);
    size_t indices[3] = {0};
    bool same = true;
    for (bool more = pointer >= 1.0 && pointer <= (double)fit->weights.length[0]; more && same;
         more = mas_wham_next(&fit->sizes, "fha", indices)) {
        mas_cell at = mas_wham_cell(&fit->sizes, "fha", indices, (mas_cell){0});
        same = wham_entry(&fit->weights, at, (size_t)pointer - 1) == mas_wham_gear_weight(fit, at);
    }
    return same;
}

static bool read_reference_age(wham_fit *fit, const char *path, size_t position, size_t year)
{
    const mas_rdat_value *ages = mas_wham_find(fit, path);
    position = ages != NULL && ages->count == 1 ? 0 : position;
    double age = mas_rdat_take(ages, position, MAS_RDAT_INPUT);
    /* WHAM may choose the age anew after fitting, and need not tell input$data. */
    bool valid = age >= 1.0 && age <= (double)fit->sizes.ages && strcmp(fit->data, "env$") == 0;
    fit->reference_ages[year] = valid ? (size_t)age - 1 : fit->sizes.ages;
    return valid;
}

static void read_point_arrays(wham_fit *fit)
{
    static const char *const names[] = {"FXSPR", "FMSY"};
    for (size_t i = 0; i < 4; i++) {
        char path[MAS_PLACE_SIZE];
        const char *ending = i % 2 == 1 ? "_static" : "";
        const char *layout = i % 2 == 1 ? "k" : "yk";
        snprintf(path, sizeof path, "rep$log_%s%s", names[i / 2], ending);
        fit->point_f[i / 2][i % 2] = mas_wham_optional(fit, path, layout, layout);
        snprintf(path, sizeof path, "rep$log_%s_iter%s", names[i / 2], ending);
        fit->steps[i / 2][i % 2] = mas_wham_optional(fit, path, layout, layout);
    }
    fit->point_recruits = mas_wham_optional(fit, "rep$R_XSPR", "yp", NULL);
    fit->recruit_years.list = mas_wham_input(fit, "data$XSPR_R_avg_yrs", "k", "k");
    if (mas_wham_option(fit, "data$SPR_weight_type", 0.0) == 1.0) {
        fit->stock_weights = mas_wham_required(fit, "data$SPR_weights", "p", NULL);
    }
}

static void read_points(wham_fit *fit)
{
    read_point_arrays(fit);
    fit->percent = mas_wham_option(fit, "data$percentSPR", NAN);
    double option = mas_wham_option(fit, "data$XSPR_R_opt", 0.0);
    fit->recruit_option = option >= 1.0 && option <= 4.0 ? (int)option : 0;
    for (size_t year = 0; year < fit->sizes.years; year++) {
        if (!read_reference_age(fit, "data$which_F_age", year, year)) {
            fit->unknown_points = "env$data$which_F_age";
        }
    }
    if (mas_wham_option(fit, "data$bias_correct_brps", 0.0) != 0.0) {
        fit->unknown_points = "reference points without bias_correct_brps";
    }
    if (!(read_years(fit, "data$avg_years_ind_static", fit->statics) ||
          read_years(fit, "data$avg_years_ind", fit->statics)) ||
        !read_reference_age(fit, "data$which_F_age_static", 0, fit->sizes.years)) {
        fit->unknown_statics = "the years and the age of the static reference points";
    }
    if (fit->is_old && !has_one_catch_weight(fit)) {
        fit->unknown_yield = "fleets whose weights are those of the whole catch";
    }
}

static bool is_placeholder(const wham_fit *fit, const char *path)
{
    const mas_rdat_value *value = mas_wham_find(fit, path);
    return value == NULL || value->count <= 1;
}

static void read_projection(wham_fit *fit)
{
    bool averages = read_years(fit, "data$avg_years_ind", fit->projected);
    fit->projection.option = mas_wham_input(fit, "data$proj_F_opt", "j", NULL);
    fit->projection.given = mas_wham_input(fit, "data$proj_Fcatch", "j", NULL);
    if (is_placeholder(fit, "data$percentFXSPR") && is_placeholder(fit, "data$percentFMSY")) {
        fit->projection.spr_percent = mas_wham_option(fit, "data$percentFXSPR", NAN);
        fit->projection.msy_percent = mas_wham_option(fit, "data$percentFMSY", NAN);
    } else {
        fit->projection.spr_percent = fit->projection.msy_percent = NAN;
    }
    fit->projection.mean_m = averages && mas_wham_option(fit, "data$proj_M_opt", 0.0) == 2.0;
    fit->projection.mean_movement =
        averages && mas_wham_option(fit, "data$proj_mu_opt", 0.0) == 2.0;
    fit->projection.mean_weights = averages && is_placeholder(fit, "data$waa_proj");
    fit->projection.mean_maturity = averages && is_placeholder(fit, "data$mature_proj");
}

void mas_wham_read_options(wham_fit *fit)
{
    read_estimates(fit);
    read_series(fit);
    read_process(fit);
    read_points(fit);
    if (fit->sizes.years > fit->sizes.history) {
        read_projection(fit);
    }
}
