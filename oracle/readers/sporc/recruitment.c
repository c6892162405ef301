/* The inputs of SPoRC's recruitment. */
#include "readers/sporc/sporc.h"

static void read_simulated(sporc_fit *fit)
{
    sporc_recruitment *recruitment = &fit->recruitment;
    sporc_array r0 = mas_sporc_need(fit, "r0", "yrX", HUGE_VAL);
    sporc_array sigma = mas_sporc_need(fit, "sigmaR", "yr", HUGE_VAL);
    sporc_array deviations = mas_sporc_input(fit, "ln_rec_devs", "yrX");
    recruitment->sex_ratio = mas_sporc_need(fit, "rec_sexratio", "yrsX", 1.0);
    recruitment->deviation_years = fit->years;
    for (mas_cell at = {0}; at.area < fit->regions; at.area++) {
        for (at.year = 0; at.year < fit->years; at.year++) {
            recruitment->r0[sporc_place(fit, at)] = mas_sporc_at(&r0, at);
            recruitment->sigma[sporc_place(fit, at)] = mas_sporc_at(&sigma, at);
            recruitment->deviation[sporc_place(fit, at)] = mas_sporc_at(&deviations, at);
            recruitment->ramp[at.year] = 1.0;
        }
    }
}

/* Recruits that cannot be checked are, for the case, deviations from their mean. */
static void take_as_reported(sporc_fit *fit, const char *unknown)
{
    const double least_share = 1e-300;
    sporc_recruitment *recruitment = &fit->recruitment;
    recruitment->unknown = unknown;
    recruitment->has_curve = false;
    recruitment->deviation_years = fit->years;
    for (mas_cell at = {0}; at.area < fit->regions; at.area++) {
        double mean = least_share;
        for (at.year = 0; at.year < fit->years; at.year++) {
            mean += fmax(mas_sporc_at(&recruitment->reported, at), 0.0) / (double)fit->years;
        }
        for (at.year = 0; at.year < fit->years; at.year++) {
            size_t place = sporc_place(fit, at);
            recruitment->r0[place] = mean;
            recruitment->sigma[place] = recruitment->ramp[at.year] = 0.0;
            recruitment->deviation[place] =
                log(fmax(mas_sporc_at(&recruitment->reported, at) / mean, least_share));
        }
    }
}

static void read_fitted(sporc_fit *fit)
{
    mas_rdat *file = fit->file;
    sporc_recruitment *recruitment = &fit->recruitment;
    recruitment->reported = mas_sporc_need(fit, "rep$Rec", "ry", 0.0);
    recruitment->sex_ratio = mas_rdat_find(file, "rep$sexratio") != NULL
                                 ? mas_sporc_need(fit, "rep$sexratio", "rys s", 1.0)
                                 : mas_sporc_need(fit, "data$sexratio", "s rys", 1.0);
    recruitment->moves = mas_rdat_number_or(file, 0.0, "data$do_recruits_move") == 1.0;
    double model = mas_rdat_number_or(file, NAN, "data$rec_model");
    recruitment->has_curve = model == 1.0;
    if (recruitment->has_curve) {
        recruitment->steepness = mas_sporc_need(fit, "rep$h_trans", "r X", 1.0);
        recruitment->is_global = mas_rdat_number_or(file, 0.0, "data$rec_dd") == 1.0;
        recruitment->lag = (size_t)mas_rdat_whole(file, 0, (int)fit->ages, "data$rec_lag");
    }
    sporc_array r0 = mas_sporc_input(fit, "rep$R0", "r X");
    sporc_array shares = mas_sporc_input(fit, "rep$Rec_trans_prop", "r");
    sporc_array ramp = mas_sporc_input(fit, "rep$bias_ramp", "y");
    sporc_array deviations = mas_sporc_estimates(fit, "ln_RecDevs", "rY");
    sporc_array log_sigma = mas_sporc_estimates(fit, "ln_sigmaR", "B");
    recruitment->first_sigma = exp(mas_sporc_at(&log_sigma, (mas_cell){0}));
    recruitment->is_ramped = mas_rdat_number_or(file, 0.0, "data$do_rec_bias_ramp") == 1.0;
    double second_from = mas_rdat_number_or(file, 0.0, "data$sigmaR_switch");
    recruitment->deviation_years =
        deviations.length.year < fit->years ? deviations.length.year : fit->years;
    bool known = deviations.value != NULL;
    for (mas_cell at = {0}; at.area < fit->regions; at.area++) {
        for (at.year = 0; at.year < fit->years; at.year++) {
            size_t place = sporc_place(fit, at);
            at.season = (double)at.year + 1.0 >= second_from;
            recruitment->r0[place] =
                mas_sporc_at(&r0, at) *
                (r0.length.area > 1 ? 1.0
                                    : mas_sporc_or(&shares, at, fit->regions == 1 ? 1.0 : NAN));
            recruitment->sigma[place] = exp(mas_sporc_at(&log_sigma, at));
            recruitment->ramp[at.year] = mas_sporc_at(&ramp, at);
            recruitment->deviation[place] =
                at.year < recruitment->deviation_years ? mas_sporc_at(&deviations, at) : 0.0;
            known = known && isfinite(recruitment->r0[place] + recruitment->sigma[place] +
                                      recruitment->ramp[at.year] + recruitment->deviation[place]);
        }
    }
    if (model != 0.0 && model != 1.0) {
        take_as_reported(fit, "the equation of this data$rec_model");
    } else if (!known) {
        take_as_reported(fit, "R0, the bias ramp, and the estimates of ln_RecDevs and ln_sigmaR, "
                              "with the fit's parameters and mapping");
    }
}

void mas_sporc_read_recruitment(sporc_fit *fit)
{
    mas_pool *pool = &fit->file->reading->pool;
    sporc_recruitment *recruitment = &fit->recruitment;
    recruitment->r0 = mas_pool_doubles(pool, fit->regions * fit->years);
    recruitment->deviation = mas_pool_doubles(pool, fit->regions * fit->years);
    recruitment->sigma = mas_pool_doubles(pool, fit->regions * fit->years);
    recruitment->ramp = mas_pool_doubles(pool, fit->years);
    if (pool->failed) {
        fit->file->status = mas_out_of_memory(fit->file->messages);
        return;
    }
    (fit->is_simulation ? read_simulated : read_fitted)(fit);
}
