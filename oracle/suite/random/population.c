/* One random population. Weights are near 1 and recruits near 100,000, whatever the models. */
#include "suite/random/draw.h"

enum {
    BIOLOGY = MAS_BY_AREA | MAS_BY_SEX | MAS_BY_YEAR,
    PLACE_AND_YEAR = MAS_BY_AREA | MAS_BY_YEAR
};

static void draw_mortality(const mas_draw *draw, cJSON *population)
{
    static const char *const models[] = {"hoenig", "then", "hamel"};
    const unsigned possible = mas_draw_models(draw, population, "natural_mortality", models, 3);
    if (mas_draw_feature(draw, MAS_FEATURE_LONGEVITY, 0.2) && possible != 0) {
        const size_t form = mas_draw_among(draw, possible, mas_draw_below(draw, 3));
        cJSON *block = mas_add_block(population, "natural_mortality", models[form]);
        mas_draw_parameter(draw, block, "maximum_age", 12.0, 25.0, 0, BIOLOGY);
    } else {
        mas_draw_parameter(draw, population, "natural_mortality", 0.15, 0.5, 0,
                           BIOLOGY | MAS_BY_AGE | MAS_BY_SEASON);
    }
}

static void draw_sizes_at_two_ages(const mas_draw *draw, cJSON *growth)
{
    cJSON_AddNumberToObject(growth, "a_min", mas_draw_between(draw, 0.5, 1.0));
    cJSON_AddNumberToObject(growth, "a_max", mas_draw_between(draw, 7.0, 10.0));
    mas_draw_parameter(draw, growth, "l_min", 18.0, 28.0, 0, BIOLOGY);
    mas_draw_parameter(draw, growth, "l_max", 55.0, 75.0, 0, BIOLOGY);
}

/* Returns whether the curve is a von Bertalanffy one. */
static bool draw_growth(const mas_draw *draw, cJSON *population)
{
    enum {
        MODIFIED = 4,
        PLAIN
    };
    static const char *const models[] = {
        "schnute_exponential",      "schnute_gompertz", "schnute_power", "schnute",
        "modified_von_bertalanffy", "von_bertalanffy"};
    size_t form = mas_draw_feature(draw, MAS_FEATURE_SCHNUTE, 0.3) ? mas_draw_below(draw, MODIFIED)
                  : mas_draw_chance(draw, 0.5)                     ? MODIFIED
                                                                   : PLAIN;
    form =
        mas_draw_among(draw, mas_draw_models(draw, population, "growth", models, PLAIN + 1), form);
    cJSON *growth = mas_add_block(population, "growth", models[form]);
    if (form < MODIFIED) {
        draw_sizes_at_two_ages(draw, growth);
        if (form % 2 == 1) {
            mas_draw_parameter(draw, growth, "alpha", 0.1, 0.5, 0, BIOLOGY);
        }
        if (form >= 2) {
            mas_draw_parameter(draw, growth, "beta", 0.3, 2.0, 0, BIOLOGY);
        }
        return false;
    }
    if (form == MODIFIED) {
        draw_sizes_at_two_ages(draw, growth);
        mas_draw_parameter(draw, growth, "c", 0.5, 0.85, 0, BIOLOGY);
    } else {
        mas_draw_parameter(draw, growth, "l_inf", 60.0, 80.0, 0, BIOLOGY);
        mas_draw_parameter(draw, growth, "k", 0.2, 0.45, 0, BIOLOGY);
        mas_draw_parameter(draw, growth, "a0", -1.2, -0.1, 0, BIOLOGY);
    }
    return true;
}

/* Returns whether there is a growth curve. */
static bool draw_size(const mas_draw *draw, cJSON *population)
{
    static const char *const models[] = {"allometric", "empirical"};
    const bool drawn = mas_draw_feature(draw, MAS_FEATURE_EMPIRICAL_WEIGHT, 0.25) ||
                       !mas_draw_takes(draw, population, "growth");
    bool empirical =
        mas_draw_among(draw, mas_draw_models(draw, population, "weight", models, 2), drawn) == 1;
    bool grows = !empirical || mas_draw_if(draw, population, "growth", mas_draw_chance(draw, 0.4));
    bool has_asymptote = grows && draw_growth(draw, population);
    cJSON *weight = mas_add_block(population, "weight", models[empirical]);
    if (empirical) {
        bool timed = mas_draw_if(draw, weight, "time", mas_draw_chance(draw, 0.5));
        mas_draw_parameter(draw, weight, "at_age", 0.3, 3.0, MAS_BY_AGE,
                           BIOLOGY | (timed ? 0 : MAS_BY_SEASON));
        if (timed) {
            mas_draw_parameter(draw, weight, "time", 0.1, 0.9, 0, 0);
        }
    } else {
        mas_draw_parameter(draw, weight, "a", 0.8e-5, 1.2e-5, 0, BIOLOGY);
        mas_draw_parameter(draw, weight, "b", 2.95, 3.05, 0, BIOLOGY);
        if (has_asymptote && mas_draw_feature(draw, MAS_FEATURE_DENSITY_DEPENDENCE, 0.25)) {
            mas_draw_parameter(draw, weight, "density_dependence", 5e-8, 3e-7, 0, PLACE_AND_YEAR);
        }
    }
    if (mas_draw_if(draw, weight, "spawning_at_age",
                    mas_draw_feature(draw, MAS_FEATURE_EMPIRICAL_WEIGHT, 0.15) &&
                        !mas_draw_needs(draw, weight, "spawning_at_start"))) {
        mas_draw_parameter(draw, weight, "spawning_at_age", 0.3, 3.0, MAS_BY_AGE, BIOLOGY);
    }
    return grows;
}

static void draw_fecundity(const mas_draw *draw, cJSON *population, cJSON *recruitment, bool grows)
{
    static const char *const models[] = {"proportional", "linear"};
    const unsigned possible = mas_draw_models(draw, population, "fecundity", models, grows ? 2 : 1);
    if (possible == 0) {
        return;
    }
    if (mas_draw_among(draw, possible, grows && mas_draw_chance(draw, 0.5)) == 1) {
        cJSON *fecundity = mas_add_block(population, "fecundity", "linear");
        mas_draw_parameter(draw, fecundity, "intercept", -1.4, -0.2, 0, PLACE_AND_YEAR);
        mas_draw_parameter(draw, fecundity, "slope", 0.05, 0.07, 0, PLACE_AND_YEAR);
    } else {
        cJSON *fecundity = mas_add_block(population, "fecundity", "proportional");
        mas_draw_parameter(draw, fecundity, "eggs_per_weight", 0.7, 2.0, 0, PLACE_AND_YEAR);
    }
    if (mas_draw_chance(draw, 0.7)) {
        cJSON_AddStringToObject(recruitment, "spawning_output", "eggs");
    }
}

static cJSON *draw_curve(const mas_draw *draw, cJSON *population)
{
    enum {
        STEEP_BEVERTON_HOLT,
        STEEP_RICKER,
        MEAN,
        BEVERTON_HOLT,
        RICKER,
        SHEPHERD
    };
    static const char *const models[] = {"beverton_holt", "ricker", "mean",
                                         "beverton_holt", "ricker", "shepherd"};
    size_t form = mas_draw_feature(draw, MAS_FEATURE_OTHER_CURVES, 0.6)
                      ? 1 + mas_draw_below(draw, SHEPHERD)
                      : STEEP_BEVERTON_HOLT;
    unsigned possible = mas_draw_models(draw, population, "recruitment", models, SHEPHERD + 1);
    if (!mas_draw_takes(draw, population, "recruitment.steepness") ||
        mas_draw_needs(draw, population, "recruitment.alpha")) {
        possible &= ~(1U << STEEP_BEVERTON_HOLT | 1U << STEEP_RICKER);
    }
    if (!mas_draw_takes(draw, population, "recruitment.alpha") ||
        !mas_draw_takes(draw, population, "recruitment.beta") ||
        mas_draw_needs(draw, population, "recruitment.steepness")) {
        possible &= ~(1U << BEVERTON_HOLT | 1U << RICKER);
    }
    form = mas_draw_among(draw, possible, form);
    cJSON *curve = mas_add_block(population, "recruitment", models[form]);
    if (form <= MEAN) {
        mas_draw_parameter(draw, curve, "r0", 5e4, 2e5, 0, PLACE_AND_YEAR);
    }
    if (form < MEAN) {
        mas_draw_parameter(draw, curve, "steepness", 0.45, 0.95, 0, PLACE_AND_YEAR);
    } else if (form == BEVERTON_HOLT) {
        mas_draw_parameter(draw, curve, "alpha", 5e4, 2e5, 0, PLACE_AND_YEAR);
        mas_draw_parameter(draw, curve, "beta", 5e3, 2e4, 0, PLACE_AND_YEAR);
    } else if (form == RICKER) {
        mas_draw_parameter(draw, curve, "alpha", 2.0, 5.0, 0, PLACE_AND_YEAR);
        mas_draw_parameter(draw, curve, "beta", 0.8e-5, 2e-5, 0, PLACE_AND_YEAR);
    } else if (form == SHEPHERD) {
        mas_draw_parameter(draw, curve, "alpha", 2.0, 5.0, 0, PLACE_AND_YEAR);
        mas_draw_parameter(draw, curve, "beta", 2e4, 5e4, 0, PLACE_AND_YEAR);
        mas_draw_parameter(draw, curve, "c", 0.8, 1.8, 0, PLACE_AND_YEAR);
    }
    return curve;
}

static void draw_spawning_seasons(const mas_draw *draw, cJSON *population, cJSON *recruitment)
{
    size_t seasons = draw->length[MAS_SEASON];
    bool several = seasons > 1 && mas_draw_feature(draw, MAS_FEATURE_SEASONAL_SPAWNING, 0.4) &&
                   mas_draw_may_vary(draw, population, "spawning_time", MAS_SEASON);
    mas_draw_time(draw, population, "spawning_time", PLACE_AND_YEAR, several);
    if (several && mas_draw_chance(draw, 0.6)) {
        double shares[MAS_DRAWN_SEASONS] = {0};
        double share = mas_draw_between(draw, 0.1, 0.4);
        size_t first = mas_draw_below(draw, seasons);
        shares[first] = share;
        shares[first + 1 < seasons ? first + 1 : 0] = 1.0 - share;
        mas_add_by_season(draw, recruitment, "season_share", shares);
    }
}

static void draw_deviations(const mas_draw *draw, cJSON *block, unsigned always, unsigned sometimes)
{
    mas_draw_parameter(draw, block, "deviations", -0.6, 0.6, always, sometimes);
    mas_draw_parameter(draw, block, "sigma", 0.2, 0.7, 0, 0);
    if (mas_draw_chance(draw, 0.3)) {
        cJSON_AddFalseToObject(block, "bias_correction");
    }
}

static void add_area_names(cJSON *block, const char *key, size_t first, size_t end)
{
    cJSON *names = cJSON_AddArrayToObject(block, key);
    for (size_t area = first; area < end && names != NULL; area++) {
        cJSON_AddItemToArray(names, cJSON_CreateString(mas_draw_area_name(area)));
    }
}

/* Closes the way from the habitat's first area to its last, and says so in `adjacency`. */
static void add_adjacency(cJSON *population, size_t areas, size_t habitat, bool *open)
{
    open[habitat - 1] = false;
    cJSON *rows = cJSON_AddArrayToObject(population, "adjacency");
    for (size_t from = 0; from < areas && rows != NULL; from++) {
        int row[MAS_DRAWN_AREAS] = {0};
        for (size_t to = 0; to < areas; to++) {
            row[to] = from != to && open[from * areas + to];
        }
        cJSON_AddItemToArray(rows, cJSON_CreateIntArray(row, (int)areas));
    }
}

/* The habitat is the first few areas; returns how many. */
static size_t draw_space(const mas_draw *draw, cJSON *population, cJSON *recruitment)
{
    size_t areas = draw->length[MAS_AREA];
    size_t habitat =
        areas -
        (areas > 1 && mas_draw_if(draw, population, "habitat",
                                  mas_draw_feature(draw, MAS_FEATURE_HABITAT, 0.25) &&
                                      !mas_draw_needs(draw, population, "initial.numbers")));
    bool open[MAS_DRAWN_AREAS * MAS_DRAWN_AREAS] = {0};
    for (size_t from = 0; from < habitat; from++) {
        for (size_t to = 0; to < habitat; to++) {
            open[from * areas + to] = true;
        }
    }
    if (habitat < areas) {
        add_area_names(population, "habitat", 0, habitat);
    }
    if (areas > 1 && mas_draw_if(draw, recruitment, "natal_area",
                                 mas_draw_feature(draw, MAS_FEATURE_NATAL_HOMING, 0.2))) {
        cJSON_AddStringToObject(recruitment, "natal_area",
                                mas_draw_area_name(mas_draw_below(draw, habitat)));
    } else if (habitat > 1 && mas_draw_feature(draw, MAS_FEATURE_HABITAT, 0.25)) {
        add_area_names(recruitment, "spawning_areas", 1, habitat);
    }
    if (areas > 1 && mas_draw_if(draw, recruitment, "distribution", mas_draw_chance(draw, 0.8))) {
        mas_draw_matrix(draw, recruitment, "distribution", open, MAS_BY_YEAR | MAS_BY_SEASON);
    }
    if (habitat > 1 && mas_draw_feature(draw, MAS_FEATURE_HABITAT, 0.25)) {
        add_adjacency(population, areas, habitat, open);
    }
    if (areas > 1 && (mas_draw_chance(draw, 0.9) || mas_draw_needs(draw, population, "movement") ||
                      mas_draw_needs(draw, population, "movement_rates") ||
                      mas_draw_needs(draw, population, "movement_timing"))) {
        mas_draw_matrix(draw, population, "movement", open,
                        MAS_BY_SEX | MAS_BY_AGE | MAS_BY_YEAR | MAS_BY_SEASON);
    }
    return habitat;
}

void mas_draw_population(const mas_draw *draw, cJSON *population)
{
    draw_mortality(draw, population);
    bool grows = draw_size(draw, population);
    mas_draw_ogive(draw, population, "maturity", BIOLOGY);
    cJSON *recruitment = draw_curve(draw, population);
    if (draw->length[MAS_SEX] == 2) {
        mas_draw_parameter(draw, recruitment, "female_fraction", 0.35, 0.65, 0, PLACE_AND_YEAR);
    }
    draw_spawning_seasons(draw, population, recruitment);
    if (mas_draw_if(draw, population, "fecundity",
                    mas_draw_feature(draw, MAS_FEATURE_FECUNDITY, 0.3) ||
                        mas_draw_needs(draw, recruitment, "spawning_output"))) {
        draw_fecundity(draw, population, recruitment, grows);
    }
    if (mas_draw_if(draw, recruitment, "deviations",
                    mas_draw_feature(draw, MAS_FEATURE_DEVIATIONS, 0.5))) {
        draw_deviations(draw, recruitment, MAS_BY_YEAR, MAS_BY_AREA | MAS_BY_SEASON);
        if (mas_draw_chance(draw, 0.4)) {
            mas_draw_parameter(draw, recruitment, "autocorrelation", -0.4, 0.7, 0, MAS_BY_AREA);
        }
    }
    bool everywhere = draw_space(draw, population, recruitment) == draw->length[MAS_AREA];
    if (mas_draw_feature(draw, MAS_FEATURE_INITIAL_STATE, 0.3) ||
        mas_draw_needs(draw, population, "initial.numbers") ||
        mas_draw_needs(draw, population, "initial.deviations")) {
        cJSON *initial = mas_add_block(population, "initial", NULL);
        const bool by_numbers =
            everywhere && !mas_draw_if(draw, initial, "deviations", !mas_draw_chance(draw, 0.5)) &&
            !mas_draw_needs(draw, initial, "first_recruits");
        if (mas_draw_if(draw, initial, "numbers", by_numbers)) {
            mas_draw_parameter(draw, initial, "numbers", 2e3, 5e4, MAS_BY_AGE,
                               MAS_BY_AREA | MAS_BY_SEX);
        } else {
            draw_deviations(draw, initial, MAS_BY_AGE, MAS_BY_AREA | MAS_BY_SEX);
        }
    }
}
