/* The biology and the F of projected years. Their fish are checked as any other year's. */
#include "readers/wham/checks.h"

mas_figure mas_wham_projected_value(mas_auditor *audit, mas_claim *claim, wham_mean what,
                                    mas_cell at)
{
    const wham_fit *fit = wham_fit_of(audit);
    const wham_years *years = &fit->projected[what];
    claim->check = MAS_CHECK_FORECAST;
    claim->formula = "a projected value is the mean over the years chosen for it";
    double mean = NAN;
    if (what == WHAM_MEAN_MOVEMENT && fit->projection.mean_movement) {
        mean = mas_wham_mean_movement(fit, years, mas_wham_setting(audit, claim).faults, at);
    } else if (what == WHAM_MEAN_M && fit->projection.mean_m) {
        mean = mas_wham_mean(fit, years, mas_wham_m, at);
    } else if (what == WHAM_MEAN_MATURITY && fit->projection.mean_maturity) {
        mean = mas_wham_mean(fit, years, mas_wham_maturity, at);
    } else if (what == WHAM_MEAN_SPAWNING_WEIGHT && fit->projection.mean_weights) {
        mean = mas_wham_mean(fit, years, mas_wham_spawning_weight, at);
    } else if (what == WHAM_MEAN_CATCH_WEIGHT && fit->projection.mean_weights) {
        mean = mas_wham_mean(fit, years, mas_wham_gear_weight, at);
    }
    return wham_known(audit, mean, "a projection that takes it as the mean of past years");
}

/* The codes of proj_F_opt. */
enum {
    LAST_F = 1,
    MEAN_F,
    SHARE_OF_SPR_F,
    GIVEN_F,
    GIVEN_CATCH,
    SHARE_OF_MSY_F
};

/* The fit's F is right if scaling it by the catch given over the catch taken leaves it as it is. */
static mas_figure f_for_catch(mas_auditor *audit, mas_cell at, double given)
{
    const wham_fit *fit = wham_fit_of(audit);
    double taken = 0.0;
    for (at.fleet = 0; at.fleet < fit->sizes.fleets; at.fleet++) {
        taken += wham_at(&fit->catches.predicted, at);
    }
    mas_show_input(audit, "the catch given", MAS_BY_YEAR, at, given);
    mas_show_input(audit, "the catch taken", MAS_BY_YEAR, at, taken);
    return exact(given == 0.0 ? 0.0 : mas_wham_total_f(fit, at) * given / taken);
}

/* The sum over fleets at the cell's age, which is the reference age. */
static mas_figure f_level(mas_auditor *audit, double option, mas_cell at)
{
    const wham_fit *fit = wham_fit_of(audit);
    if (option == SHARE_OF_SPR_F || option == SHARE_OF_MSY_F) {
        bool spr = option == SHARE_OF_SPR_F;
        double percent = spr ? fit->projection.spr_percent : fit->projection.msy_percent;
        mas_figure point = mas_wham_solved_f(audit, (wham_setting){.year = at.year},
                                             spr ? WHAM_SPR_POINT : WHAM_MSY_POINT);
        mas_show_input(audit, "F at the reference point", MAS_BY_YEAR, at, point.value);
        return product(point, wham_known(audit, percent / 100.0, "one percentage of that F"));
    }
    double given = wham_at(&fit->projection.given, at);
    if (isnan(given) || (option != GIVEN_F && option != GIVEN_CATCH)) {
        return mas_needs(audit, "a proj_F_opt from 1 to 6, with one F or catch for all fleets");
    }
    return option == GIVEN_F ? exact(given) : f_for_catch(audit, at, given);
}

mas_figure mas_wham_projected_f(mas_auditor *audit, mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    const wham_years *years = &fit->projected[WHAM_MEAN_F];
    mas_cell at = claim->at;
    double option = wham_at(&fit->projection.option, at);
    claim->check = MAS_CHECK_FORECAST;
    claim->formula =
        "projected F = the last year's, or the mean F at age scaled as proj_F_opt asks";
    mas_show_input(audit, "proj_F_opt", MAS_BY_YEAR, at, option);
    if (option == LAST_F) {
        return exact(mas_wham_f(fit, wham_in_year(at, fit->sizes.history - 1)));
    }
    mas_figure mean = wham_known(audit, mas_wham_mean(fit, years, mas_wham_f, at), "avg_years_ind");
    if (option == MEAN_F) {
        return mean;
    }
    if (fit->reference_ages[at.year] == fit->sizes.ages) {
        return mas_needs(audit, "env$data$which_F_age");
    }
    double total = 0.0;
    at.age = fit->reference_ages[at.year];
    for (at.fleet = 0; at.fleet < fit->sizes.fleets; at.fleet++) {
        total += mas_wham_mean(fit, years, mas_wham_f, at);
    }
    return product(quotient(mean, exact(total)), f_level(audit, option, at));
}
