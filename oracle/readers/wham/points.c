/* Reference points, for each year and from static means. An F is solved for here; what holds at it
 * is computed at the fit's own F. Every F is the sum over all fleets at the reference age. */
#include <gsl/gsl_errno.h>
#include <gsl/gsl_roots.h>
#include <string.h>

#include "readers/wham/checks.h"

/* Kept, since each takes many equilibria and a diagnosis asks again and again. */
struct wham_points {
    bool is_solved[2];
    double f[2];
    wham_life *lives[3]; /* by point, and then by stock */
};

static bool is_static(const wham_fit *fit, size_t year)
{
    return year == fit->sizes.years;
}

double mas_wham_point_f(const wham_fit *fit, size_t year, wham_point point)
{
    return point == WHAM_UNFISHED
               ? 0.0
               : exp(wham_at(&fit->point_f[point][is_static(fit, year)], (mas_cell){.year = year}));
}

double mas_wham_last_step(const wham_fit *fit, size_t year, wham_point point)
{
    const wham_array *steps = &fit->steps[point][is_static(fit, year)];
    size_t count = steps->length[!is_static(fit, year)];
    mas_cell at = {.year = year};
    double last = wham_entry(steps, at, count - 1);
    return exp(last) == mas_wham_point_f(fit, year, point)
               ? fabs(last - wham_entry(steps, at, count - 2))
               : NAN;
}

static wham_setting at_f(const wham_fit *fit, wham_setting setting, double f)
{
    setting.f_scale =
        f == 0.0 ? 0.0 : f / mas_wham_setting_f(fit, setting, fit->reference_ages[setting.year]);
    return setting;
}

static double predicted_recruits(const wham_fit *fit, mas_cell at)
{
    at.area = fit->stocks[at.population].region;
    return wham_at(&fit->expected, mas_at_age(at, 0));
}

/* XSPR_R_opt: 1 the year's recruits, 2 their mean, 3 the year's expected recruits, 4 their mean. */
static double chosen_recruits(const wham_fit *fit, mas_cell at)
{
    wham_input *recruits = fit->recruit_option > 2 ? predicted_recruits : mas_wham_recruits;
    if (fit->recruit_option % 2 == 1) {
        return at.year < fit->sizes.history ? recruits(fit, at) : NAN;
    }
    return fit->recruit_option == 0 || (is_static(fit, at.year) && fit->recruit_option != 2)
               ? NAN
               : mas_wham_mean(fit, &fit->recruit_years, recruits, at);
}

static double spr_recruits(const wham_fit *fit, size_t year, size_t stock)
{
    mas_cell at = {.population = stock, .year = year};
    if (fit->point_recruits.value == NULL) {
        return chosen_recruits(fit, at);
    }
    return wham_at(&fit->point_recruits,
                   is_static(fit, year) ? wham_in_year(at, fit->sizes.history - 1) : at);
}

static double stock_weight(const wham_fit *fit, size_t year, size_t stock)
{
    if (fit->stock_weights.value != NULL) {
        return wham_at(&fit->stock_weights, (mas_cell){.population = stock});
    }
    double total = 0.0;
    for (size_t other = 0; other < fit->sizes.stocks; other++) {
        total += spr_recruits(fit, year, other);
    }
    return fit->sizes.stocks == 1 ? 1.0 : spr_recruits(fit, year, stock) / total;
}

/* With φ spawners per recruit, R = (a − 1/φ)/b or log(aφ)/(bφ), and never below 0. */
static double curve_recruits(const wham_fit *fit, size_t year, size_t stock, double phi)
{
    mas_cell at = {.population = stock, .year = is_static(fit, year) ? 0 : year};
    double a = exp(mas_wham_log_a(fit, at));
    double b = exp(mas_wham_log_b(fit, at));
    return fmax(0.0, fit->stocks[stock].recruitment == WHAM_RICKER ? log(a * phi) / (b * phi)
                                                                   : (a - 1.0 / phi) / b);
}

static const char *needs_of(const wham_fit *fit, size_t year, wham_point point)
{
    const char *needs = is_static(fit, year) ? fit->unknown_statics : NULL;
    needs = fit->unknown_points != NULL ? fit->unknown_points : needs;
    for (size_t i = 0; i < fit->sizes.stocks && needs == NULL; i++) {
        const wham_stock *stock = &fit->stocks[i];
        mas_cell at = {.population = i};
        if (point != WHAM_MSY_POINT) {
            needs = isnan(stock_weight(fit, year, i) + fit->percent)
                        ? "percentSPR, and the recruits that weight the stocks"
                        : NULL;
        } else if (!wham_has_curve(stock) ||
                   isnan(mas_wham_log_a(fit, at) + mas_wham_log_b(fit, at))) {
            needs = "a stock-recruit curve for every stock";
        } else {
            needs = stock->yearly_curve && is_static(fit, year)
                        ? "a curve that is the same every year"
                        : fit->unknown_yield;
        }
    }
    return needs;
}

typedef struct {
    const wham_fit *fit;
    wham_setting setting;
    double target;
} search;

/* The stocks' weighted spawners per recruit, or their whole yield. */
static double outcome(const search *of, wham_point point, double f)
{
    const wham_fit *fit = of->fit;
    size_t year = of->setting.year;
    double total = 0.0;
    for (mas_cell at = {0}; at.population < fit->sizes.stocks; at.population++) {
        wham_life life = mas_wham_life(fit, at_f(fit, of->setting, f), at);
        if (point != WHAM_MSY_POINT) {
            total += stock_weight(fit, year, at.population) * life.spawning_biomass;
            continue;
        }
        double recruits = curve_recruits(fit, year, at.population, life.spawning_biomass);
        for (size_t fleet = 0; fleet < fit->sizes.fleets; fleet++) {
            total += recruits * life.yield[fleet];
        }
    }
    return total;
}

static double spawners_left(double log_f, void *data)
{
    const search *of = data;
    return outcome(of, WHAM_SPR_POINT, exp(log_f)) - of->target;
}

/* By five points, which is good to about 1e-12. Where nothing is left to yield, F is too high. */
static double yield_slope(double log_f, void *data)
{
    const double h = 1e-3;
    double yields[4];
    for (int i = 0; i < 4; i++) {
        yields[i] = outcome(data, WHAM_MSY_POINT, exp(log_f + h * (i < 2 ? i - 2 : i - 1)));
    }
    return yields[0] == 0.0
               ? -1.0
               : (8.0 * (yields[2] - yields[1]) - (yields[3] - yields[0])) / (12.0 * h);
}

/* The F at which a function of log F falls through 0, searched for from `start`. It is infinite if
 * that never happens, and 0 if the function is below 0 everywhere. */
static double falling_root(const wham_fit *fit, gsl_function function, double start)
{
    const double furthest = 25.0;
    const double close_enough = 1e-11;
    double near = fabs(log(start)) < furthest ? log(start) : 0.0;
    bool rises = GSL_FN_EVAL(&function, near) > 0.0;
    double step = rises ? 1e-3 : -1e-3;
    while ((GSL_FN_EVAL(&function, near + step) > 0.0) == rises) {
        near += step;
        step = copysign(fmin(8.0 * fabs(step), 1.0), step);
        if (fabs(near) > furthest) {
            return rises ? INFINITY : 0.0;
        }
    }
    mas_gsl_never_abort();
    gsl_root_fsolver *solver = gsl_root_fsolver_alloc(gsl_root_fsolver_brent);
    if (solver == NULL) {
        mas_wham_pool(fit)->failed = true;
        return NAN;
    }
    int status =
        gsl_root_fsolver_set(solver, &function, fmin(near, near + step), fmax(near, near + step));
    for (int i = 0;
         i < 100 && status == GSL_SUCCESS &&
         gsl_root_fsolver_x_upper(solver) - gsl_root_fsolver_x_lower(solver) > close_enough;
         i++) {
        status = gsl_root_fsolver_iterate(solver);
    }
    double root = status == GSL_SUCCESS ? exp(gsl_root_fsolver_root(solver)) : NAN;
    gsl_root_fsolver_free(solver);
    return root;
}

/* NULL when out of memory. */
static struct wham_points *kept_points(mas_auditor *audit, wham_setting setting)
{
    const wham_fit *fit = wham_fit_of(audit);
    struct wham_points **kept = mas_wham_kept_points(fit, setting);
    *kept = *kept != NULL ? *kept : mas_pool_take(mas_wham_pool(fit), 1, sizeof **kept);
    audit->pool.failed = audit->pool.failed || mas_wham_pool(fit)->failed;
    return *kept;
}

mas_figure mas_wham_solved_f(mas_auditor *audit, wham_setting setting, wham_point point)
{
    const wham_fit *fit = wham_fit_of(audit);
    const char *needs = needs_of(fit, setting.year, point);
    struct wham_points *kept = kept_points(audit, setting);
    if (needs != NULL || kept == NULL) {
        return mas_needs(audit, needs != NULL ? needs : "more memory");
    }
    if (!kept->is_solved[point]) {
        search of = {fit, setting, .target = 0.0};
        bool spr = point == WHAM_SPR_POINT;
        of.target = spr ? fit->percent / 100.0 * outcome(&of, WHAM_UNFISHED, 0.0) : 0.0;
        kept->f[point] = falling_root(fit, (gsl_function){spr ? spawners_left : yield_slope, &of},
                                      mas_wham_point_f(fit, setting.year, point));
        kept->is_solved[point] = true;
    }
    return exact(kept->f[point]);
}

/* A quantity's name says at which point it is. */
static wham_point point_of(const mas_claim *claim)
{
    const char *name = claim->source->about->name;
    return strstr(name, "msy") != NULL        ? WHAM_MSY_POINT
           : strstr(name, "unfished") != NULL ? WHAM_UNFISHED
                                              : WHAM_SPR_POINT;
}

/* WHAM takes a fixed number of Newton steps. Once they are small, what is left is less than the
 * last. */
static mas_figure point_f(mas_auditor *audit, mas_claim *claim)
{
    wham_setting setting = mas_wham_setting(audit, claim);
    mas_figure f = mas_wham_solved_f(audit, setting, point_of(claim));
    double step = mas_wham_last_step(wham_fit_of(audit), setting.year, point_of(claim));
    f.error += step < WHAM_SETTLED && isfinite(f.value) ? step * f.value : 0.0;
    return f;
}

static wham_setting fished_setting(mas_auditor *audit, const mas_claim *claim)
{
    const wham_fit *fit = wham_fit_of(audit);
    wham_setting setting = mas_wham_setting(audit, claim);
    double f = mas_wham_point_f(fit, setting.year, point_of(claim));
    mas_show_input(audit, "the fit's F at that point", 0, claim->at, f);
    return at_f(fit, setting, f);
}

static mas_figure unless_unknown(mas_auditor *audit, const mas_claim *claim, mas_figure figure)
{
    const char *needs =
        needs_of(wham_fit_of(audit), mas_wham_setting(audit, claim).year, point_of(claim));
    return needs != NULL ? mas_needs(audit, needs) : figure;
}

static mas_figure f_at_age(mas_auditor *audit, mas_claim *claim)
{
    return unless_unknown(audit, claim,
                          exact(mas_wham_covered_f(wham_fit_of(audit), claim,
                                                   fished_setting(audit, claim), claim->at.age)));
}

static mas_figure mean_f(mas_auditor *audit, mas_claim *claim)
{
    return unless_unknown(audit, claim,
                          mas_wham_mean_f(audit, claim, fished_setting(audit, claim)));
}

/* By stock. NULL when out of memory. */
static const wham_life *lives_at(mas_auditor *audit, wham_setting setting, wham_point point)
{
    const wham_fit *fit = wham_fit_of(audit);
    struct wham_points *kept = kept_points(audit, setting);
    if (kept != NULL && kept->lives[point] == NULL) {
        wham_life *lives = mas_pool_take(mas_wham_pool(fit), fit->sizes.stocks, sizeof *lives);
        for (mas_cell at = {0}; lives != NULL && at.population < fit->sizes.stocks;
             at.population++) {
            lives[at.population] = mas_wham_life(fit, setting, at);
        }
        kept->lives[point] = lives;
    }
    return kept == NULL ? NULL : kept->lives[point];
}

typedef enum {
    RECRUITS,
    SPAWNERS,
    YIELD
} measure;

typedef enum {
    EACH_ALIKE,
    BY_WEIGHT,
    BY_RECRUITS
} weighting;

/* The sum over the stocks and fleets that a row covers. */
static mas_figure total(mas_auditor *audit, const mas_claim *claim, measure what, weighting how)
{
    const wham_fit *fit = wham_fit_of(audit);
    wham_point point = point_of(claim);
    wham_setting setting = fished_setting(audit, claim);
    const char *needs = needs_of(fit, setting.year, point);
    needs = needs == NULL && what == YIELD ? fit->unknown_yield : needs;
    const wham_life *lives = needs == NULL ? lives_at(audit, setting, point) : NULL;
    if (lives == NULL) {
        return mas_needs(audit, needs != NULL ? needs : "more memory");
    }
    double all = 0.0;
    for (size_t stock = 0; stock < fit->sizes.stocks; stock++) {
        if ((claim->named & MAS_BY_POPULATION) && stock != claim->at.population) {
            continue;
        }
        double phi = lives[stock].spawning_biomass;
        double each = what == SPAWNERS ? phi : (double)(what == RECRUITS);
        for (size_t fleet = 0; what == YIELD && fleet < fit->sizes.fleets; fleet++) {
            each += mas_wham_covers(fit, claim, fleet) ? lives[stock].yield[fleet] : 0.0;
        }
        all += each * (how == EACH_ALIKE         ? 1.0
                       : how == BY_WEIGHT        ? stock_weight(fit, setting.year, stock)
                       : point == WHAM_MSY_POINT ? curve_recruits(fit, setting.year, stock, phi)
                                                 : spr_recruits(fit, setting.year, stock));
    }
    return wham_known(audit, all, "an XSPR_R_opt that masref knows");
}

static mas_figure recruits(mas_auditor *audit, mas_claim *claim)
{
    return total(audit, claim, RECRUITS, BY_RECRUITS);
}

static mas_figure spawning_biomass(mas_auditor *audit, mas_claim *claim)
{
    return total(audit, claim, SPAWNERS, BY_RECRUITS);
}

static mas_figure yield(mas_auditor *audit, mas_claim *claim)
{
    return total(audit, claim, YIELD, BY_RECRUITS);
}

static mas_figure yield_per_recruit(mas_auditor *audit, mas_claim *claim)
{
    return total(audit, claim, YIELD, EACH_ALIKE);
}

static mas_figure spawners_per_recruit(mas_auditor *audit, mas_claim *claim)
{
    if ((claim->named & MAS_BY_POPULATION) || wham_fit_of(audit)->sizes.stocks == 1) {
        return total(audit, claim, SPAWNERS, EACH_ALIKE);
    }
    return point_of(claim) == WHAM_MSY_POINT
               ? quotient(spawning_biomass(audit, claim), recruits(audit, claim))
               : total(audit, claim, SPAWNERS, BY_WEIGHT);
}

static mas_figure recruits_for_spr(mas_auditor *audit, mas_claim *claim)
{
    return wham_known(audit, chosen_recruits(wham_fit_of(audit), claim->at),
                      "an XSPR_R_opt that masref knows");
}

static size_t year_of(const wham_fit *fit, const wham_place *place)
{
    return place->axes & MAS_BY_YEAR ? place->at.year : fit->sizes.years;
}

/* A year without fishing has no pattern of F to scale. */
static bool if_fished(const wham_fit *fit, wham_place *place)
{
    size_t year = year_of(fit, place);
    return mas_wham_setting_f(fit, (wham_setting){.year = year}, fit->reference_ages[year]) != 0.0;
}

/* Where the F is no number, that is the one finding. */
static bool has_spr_f(const wham_fit *fit, wham_place *place)
{
    return if_fished(fit, place) &&
           isnormal(mas_wham_point_f(fit, year_of(fit, place), WHAM_SPR_POINT));
}

static bool has_msy_f(const wham_fit *fit, wham_place *place)
{
    return if_fished(fit, place) &&
           isnormal(mas_wham_point_f(fit, year_of(fit, place), WHAM_MSY_POINT));
}

#define POINT(element, layout, quantity, wanted, formula, place)                                   \
    {                                                                                              \
        element, layout, "y", WHAM_LOGGED | WHAM_STATIC, quantity, MAS_CHECK_REFERENCE_POINTS,     \
            wanted, formula, place                                                                 \
    }
#define SBPR "one recruit's spawning biomass over its life; for all stocks, a weighted mean"
#define YPR "one recruit's catch in weight over its life"
#define SCALED "the F at age, scaled to the point's F at which_F_age"

const wham_check mas_wham_point_checks[] = {
    {"R_XSPR", "yp", NULL, 0, "recruits_spr", MAS_CHECK_REFERENCE_POINTS, recruits_for_spr,
     "the recruits that XSPR_R_opt chooses", NULL},
    POINT("log_FXSPR", "y", "f_spr", point_f,
          "the F that leaves percentSPR of the unfished spawning biomass per recruit", if_fished),
    POINT("log_SPR0", "yP", "unfished_sbpr", spawners_per_recruit, SBPR, NULL),
    POINT("log_SPR_FXSPR", "yP", "sbpr_spr", spawners_per_recruit, SBPR, has_spr_f),
    POINT("log_YPR_FXSPR", "pFy", "ypr_spr", yield_per_recruit, YPR, has_spr_f),
    POINT("log_SSB_FXSPR", "yP", "spawning_biomass_spr", spawning_biomass,
          "R_XSPR × spawning biomass per recruit", has_spr_f),
    POINT("log_Y_FXSPR", "yG", "yield_spr", yield, "R_XSPR × yield per recruit", has_spr_f),
    POINT("log_FAA_XSPR", "Gya", "f_at_age_spr", f_at_age, SCALED, has_spr_f),
    POINT("log_Fbar_XSPR", "yG", "mean_f_spr", mean_f, "the mean over Fbar_ages of " SCALED,
          has_spr_f),
    POINT("log_FMSY", "y", "f_msy", point_f, "the F with the largest yield of all stocks together",
          if_fished),
    POINT("log_SPR_MSY", "yP", "sbpr_msy", spawners_per_recruit, SBPR, has_msy_f),
    POINT("log_YPR_MSY", "FPy", "ypr_msy", yield_per_recruit, YPR, has_msy_f),
    POINT("log_R_MSY", "yP", "recruits_msy", recruits,
          "the recruits at which the curve meets the spawning biomass per recruit", has_msy_f),
    POINT("log_SSB_MSY", "yP", "spawning_biomass_msy", spawning_biomass,
          "equilibrium recruits × spawning biomass per recruit", has_msy_f),
    POINT("log_MSY", "FPy", "msy", yield, "equilibrium recruits × yield per recruit", has_msy_f),
    POINT("log_FAA_MSY", "Fya", "f_at_age_msy", f_at_age, SCALED, has_msy_f),
    {.element = NULL}};
