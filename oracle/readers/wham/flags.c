/* What cannot be meant though the equations hold, and what departs from them on purpose. */
#include <stdio.h>
#include <string.h>

#include "readers/rdat/fits.h"
#include "readers/wham/checks.h"

static void note_process_error(const wham_fit *fit)
{
    size_t indices[4] = {0};
    do {
        mas_cell at = mas_wham_cell(&fit->sizes, "aprh", indices, (mas_cell){0});
        if (mas_wham_is_estimated(fit, at) &&
            fit->stocks[at.population].process != WHAM_FIXED_RECRUITS) {
            mas_note_process_error(fit->file->reading,
                                   at.age == 0 ? "recruits, against those expected"
                                               : "numbers from age 2, against the survivors",
                                   exp(mas_wham_log_ratio(fit, at)));
        }
    } while (mas_wham_next(&fit->sizes, "aprh", indices));
}

typedef double by_age_and_region[WHAM_MOST_AGES][WHAM_MOST_REGIONS];

/* Takes a stock through a year in which no fish vanishes, and returns its spawning biomass. */
static double keep_fish(const wham_fit *fit, mas_cell at, by_age_and_region numbers)
{
    const wham_sizes *sizes = &fit->sizes;
    const wham_setting setting = {at.year, .f_scale = 1.0};
    by_age_and_region next = {{0}};
    double spawners = 0.0;
    for (at.age = 0; at.age < sizes->ages; at.age++) {
        double *fish = numbers[at.age];
        for (at.area = 0; at.area < sizes->regions; at.area++) {
            double factor = mas_wham_may_live(fit, at) ? exp(mas_wham_deviation(fit, at)) : 1.0;
            fish[at.area] =
                at.year == 0 || at.age == 0 ? wham_at(&fit->numbers, at) : fish[at.area] * factor;
            spawners += fish[at.area] * mas_wham_maturity(fit, at) *
                        mas_wham_spawning_weight(fit, at) *
                        mas_wham_fates(fit, setting, WHAM_UNTIL_SPAWNING, at)
                            ->share[at.area][fit->stocks[at.population].region];
        }
        const wham_fates *year = mas_wham_fates(fit, setting, WHAM_THE_YEAR, at);
        for (size_t route = 0; route < sizes->regions * sizes->regions; route++) {
            size_t from = route / sizes->regions;
            size_t to = route % sizes->regions;
            next[at.age + (at.age + 1 < sizes->ages)][to] += fish[from] * year->share[from][to];
        }
    }
    memcpy(numbers, next, sizeof next);
    return spawners;
}

/* On the spawning biomass of all stocks, with the same recruits, F and deviations. */
static mas_effect effect_of_vanishing(const wham_fit *fit, size_t stock)
{
    by_age_and_region numbers = {{0}};
    mas_effect effect = {true, 0.0, NAN, NAN};
    for (mas_cell at = {.population = stock}; at.year < fit->sizes.history; at.year++) {
        double kept = keep_fish(fit, at, numbers);
        double all = 0.0;
        for (mas_cell other = {.year = at.year}; other.population < fit->sizes.stocks;
             other.population++) {
            all += wham_at(&fit->spawning_biomass, other);
        }
        effect.spawning_biomass =
            fmax(effect.spawning_biomass, fabs(kept - wham_at(&fit->spawning_biomass, at)) / all);
    }
    return effect;
}

static void flag_vanishing_fish(const wham_fit *fit, size_t stock)
{
    const double next_to_none = 1e-12;
    size_t cells = 0;
    size_t region = 0;
    double least = INFINITY;
    double most = 0.0;
    for (mas_cell at = {.population = stock, .year = 1}; at.year < fit->sizes.years; at.year++) {
        double survivors = 0.0;
        double lost = 0.0;
        for (size_t i = fit->sizes.regions; i < fit->sizes.regions * fit->sizes.ages; i++) {
            at.area = i % fit->sizes.regions;
            at.age = i / fit->sizes.regions;
            double fish = wham_at(&fit->expected, at);
            survivors += fish;
            if (fish > 0.0 && !mas_wham_may_live(fit, at)) {
                region = cells++ == 0 ? at.area : region;
                lost += fish;
            }
        }
        least = fmin(least, lost / survivors);
        most = fmax(most, lost / survivors);
    }
    mas_finding *finding =
        most > next_to_none
            ? mas_flag(
                  fit->file->reading, MAS_CHECK_SURVIVAL, "fish_vanish",
                  "%.2g%% to %.2g%% of the survivors of %s vanish each 1 January: they end the "
                  "year where NAA_where is 0, as in %s (%zu values of pred_NAA)",
                  100.0 * least, 100.0 * most, fit->stocks[stock].name, fit->regions[region], cells)
            : NULL;
    if (finding != NULL) {
        finding->explanation =
            "They neither die nor are caught, and the reference points keep them. Set NAA_where to "
            "1 there, or bring them home by the end of the year. The effect is that of keeping "
            "them "
            "with the same recruits, F and deviations; a new fit would differ.";
        finding->effect = effect_of_vanishing(fit, stock);
    }
}

/* The F of a closed season is then whatever was in memory, so nothing that follows can be checked.
 */
static void flag_closed_fleets(const wham_fit *fit)
{
    const double next_to_none = 1e-14;
    const wham_sizes *sizes = &fit->sizes;
    wham_array fates = mas_wham_optional(fit, "rep$seasonal_Ps_terminal_year", "ptasS", NULL);
    size_t indices[4] = {0};
    for (bool more = fates.value != NULL; more; more = mas_wham_next(sizes, "ftpa", indices)) {
        mas_cell at = mas_wham_cell(sizes, "ftpa", indices, (mas_cell){0});
        const wham_gear *fleet = &fit->gears[at.fleet];
        if (mas_wham_open_share(fit, at) != 0.0) {
            continue;
        }
        double caught = wham_at(&fates, mas_between(at, fleet->region, sizes->regions + at.fleet));
        if (!(fabs(caught) <= next_to_none)) {
            mas_finding *finding = mas_flag(
                fit->file->reading, MAS_CHECK_MORTALITY, "wham_closed_fleet_fishes",
                "%s is closed in season %zu, yet in the last year it then catches %.3g%% of the "
                "age-%zu fish of %s in %s",
                fleet->name, at.season + 1, 100.0 * caught, at.age + 1,
                fit->stocks[at.population].name, fit->regions[fleet->region]);
            if (finding != NULL) {
                finding->explanation = "Where fleet_seasons is 0, WHAM reads F from memory that it "
                                       "never set. Numbers, catch and reference points all rest on "
                                       "that F, and the fit does not hold it.";
            }
            mas_unread(fit->file->reading, MAS_CHECK_MORTALITY,
                       "the F that closed fleets had, which the fit does not hold");
            return;
        }
    }
}

static void flag_early_index(const wham_fit *fit, size_t gear)
{
    for (mas_cell at = {.fleet = gear}; at.year < fit->sizes.history; at.year++) {
        double time = mas_wham_index_time(fit, at);
        if (time < 0.0 && (wham_at(&fit->indices.used, at) == 1.0 ||
                           wham_at(&fit->indices.shares_used, at) == 1.0)) {
            mas_flag(fit->file->reading, MAS_CHECK_SURVEY, "survey_before_year",
                     "%s is taken %.3g years before its %s starts, first in %d: fracyr_indices is "
                     "below 0",
                     fit->gears[gear].name, -time, fit->gears[gear].season == 0 ? "year" : "season",
                     fit->first_year + (int)at.year);
            return;
        }
    }
}

/* Newton steps follow the optimiser, so its complaint counts only if a gradient is left. */
static void flag_failed_fit(const wham_fit *fit)
{
    const double large = 0.01;
    const double small = 1e-4;
    mas_rdat *file = fit->file;
    if (mas_rdat_find(file, "opt") == NULL && *mas_rdat_text(file, "err") == '\0') {
        mas_note_convention(file->reading,
                            "The model was run at given parameters, and not fitted.");
        return;
    }
    const mas_rdat_value *gradients = mas_rdat_find(file, "final_gradient");
    double gradient = gradients == NULL ? NAN : 0.0;
    for (size_t i = 0; gradients != NULL && i < gradients->count; i++) {
        double value = mas_rdat_take(gradients, i, MAS_RDAT_INPUT);
        gradient = isnan(value) ? INFINITY : fmax(gradient, fabs(value));
    }
    bool singular = mas_wham_option(fit, "na_sdrep", 0.0) == 1.0 ||
                    mas_wham_option(fit, "sdrep$pdHess", 1.0) == 0.0;
    bool stopped = mas_wham_option(fit, "opt$convergence", 1.0) != 0.0 && !(gradient <= small);
    bool lost = mas_fit_lacks_objective(file, "opt");
    if (lost || singular || stopped || gradient > large) {
        char size[MAS_PLACE_SIZE] = "the fit holds no gradient";
        if (!isnan(gradient)) {
            snprintf(size, sizeof size, "its largest gradient is %.2g", gradient);
        }
        mas_finding *finding =
            mas_flag(file->reading, MAS_CHECK_LIKELIHOOD, "failed_fit", "the fit failed: %s%s%s%s",
                     size, lost ? ", and its objective is not a finite number" : "",
                     stopped ? ", and the optimiser did not converge" : "",
                     singular ? ", and its Hessian gives no standard errors" : "");
        if (finding != NULL) {
            finding->explanation = "The estimates may not be the most likely ones, or the data may "
                                   "not tell some parameters apart.";
        }
    }
}

void mas_wham_flag(const wham_fit *fit)
{
    note_process_error(fit);
    flag_closed_fleets(fit);
    for (size_t stock = 0; stock < fit->sizes.stocks; stock++) {
        flag_vanishing_fish(fit, stock);
    }
    for (size_t index = 0; index < fit->sizes.indices; index++) {
        flag_early_index(fit, fit->sizes.fleets + index);
    }
    flag_failed_fit(fit);
}
