/* The sizes, the structure and the arrays that the dynamics rest on. */
#include "readers/wham/fit.h"

#include <stdio.h>
#include <string.h>

#include "masref/limits.h"

/* Of any amount or rate. The time that a matrix exponential takes grows with its entries. */
static const double largest = 1e20;

static const char *whole_path(const wham_fit *fit, const char *path, char buffer[MAS_PLACE_SIZE])
{
    bool is_data = strncmp(path, "data$", strlen("data$")) == 0;
    snprintf(buffer, MAS_PLACE_SIZE, "%s%s", is_data ? fit->data : "", path);
    return buffer;
}

const mas_rdat_value *mas_wham_find(const wham_fit *fit, const char *path)
{
    char buffer[MAS_PLACE_SIZE];
    return mas_rdat_find(fit->file, "%s", whole_path(fit, path, buffer));
}

double mas_wham_option(const wham_fit *fit, const char *path, double otherwise)
{
    const mas_rdat_value *value = mas_wham_find(fit, path);
    return mas_rdat_has(value, 0) ? mas_rdat_take(value, 0, MAS_RDAT_INPUT) : otherwise;
}

wham_array mas_wham_optional(const wham_fit *fit, const char *path, const char *layout,
                             const char *old_layout)
{
    const mas_rdat_value *value = mas_wham_find(fit, path);
    wham_array array = mas_wham_array(&fit->sizes, value, fit->is_old ? old_layout : layout);
    bool is_plain = fit->sizes.stocks * fit->sizes.regions * fit->sizes.seasons == 1;
    return array.value == NULL && !fit->is_old && is_plain
               ? mas_wham_array(&fit->sizes, value, old_layout)
               : array;
}

wham_array mas_wham_input(const wham_fit *fit, const char *path, const char *layout,
                          const char *old_layout)
{
    wham_array array = mas_wham_optional(fit, path, layout, old_layout);
    mas_rdat_mark(array.value, MAS_RDAT_INPUT);
    return array;
}

wham_array mas_wham_required(const wham_fit *fit, const char *path, const char *layout,
                             const char *old_layout)
{
    layout = fit->is_old ? old_layout : layout;
    wham_array array = mas_wham_array(&fit->sizes, mas_wham_find(fit, path), layout);
    if (array.value == NULL && layout != NULL) {
        char buffer[MAS_PLACE_SIZE];
        mas_rdat_shape shape = {.rank = strlen(layout)};
        for (size_t i = 0; i < shape.rank; i++) {
            shape.dim[i] =
                layout[i] == 'k' ? MAS_RDAT_ANY : mas_wham_length(&fit->sizes, layout[i]);
        }
        const mas_rdat_value *value =
            mas_rdat_array(fit->file, shape, "%s", whole_path(fit, path, buffer));
        mas_rdat_fail(fit->file, value, SIZE_MAX, "it is empty; expected numbers");
    }
    return array;
}

/* A required array whose numbers lie between two bounds. */
static wham_array bounded(const wham_fit *fit, const char *path, const char *layout,
                          const char *old_layout, double least, double most)
{
    wham_array array = mas_wham_required(fit, path, layout, old_layout);
    size_t indices[MAS_RDAT_MOST_RANK] = {0};
    for (bool more = array.value != NULL; more && fit->file->status == MAS_OK;
         more = mas_wham_next(&fit->sizes, array.layout, indices)) {
        mas_cell at = mas_wham_cell(&fit->sizes, array.layout, indices, (mas_cell){0});
        size_t position = mas_wham_position(&array, at, 0);
        double value = mas_rdat_at(array.value, position);
        if (!(value >= least && value <= most)) {
            mas_rdat_fail(fit->file, array.value, position,
                          "value %zu is %.10g; expected a number from %g to %g", position + 1,
                          value, least, most);
        }
    }
    return array;
}

static wham_array amounts(const wham_fit *fit, const char *path, const char *layout,
                          const char *old_layout)
{
    return bounded(fit, path, layout, old_layout, 0.0, largest);
}

static size_t count_of(const wham_fit *fit, const char *name, int least, int most)
{
    return (size_t)mas_rdat_whole(fit->file, least, most, "%sdata$%s", fit->data, name);
}

/* Entry `position` of a vector of the data. */
static int code_of(const wham_fit *fit, const char *name, size_t position, int least, size_t most)
{
    const mas_rdat_value *codes =
        mas_rdat_array(fit->file, MAS_RDAT_ANY_SHAPE, "%sdata$%s", fit->data, name);
    return mas_rdat_whole_at(fit->file, least, (int)most, codes, position);
}

/* From 0. The old layout has no pointers to its one region and season. */
static size_t place_of(const wham_fit *fit, const char *name, size_t position, size_t count)
{
    return fit->is_old ? 0 : (size_t)code_of(fit, name, position, 1, count) - 1;
}

static size_t weights_of(const wham_fit *fit, const char *name, size_t position)
{
    return (size_t)code_of(fit, name, position, 1, fit->weights.length[0]) - 1;
}

/* The old layout's projected years are left out, since its arrays do not all have them. */
static void read_sizes(wham_fit *fit)
{
    mas_rdat *file = fit->file;
    wham_sizes *sizes = &fit->sizes;
    fit->data = mas_rdat_find(file, "env$data") != NULL ? "env$" : "input$";
    fit->report = mas_rdat_list(file, "rep");
    fit->is_old = mas_rdat_array(file, MAS_RDAT_ANY_SHAPE, "rep$NAA")->rank == 2;
    sizes->stocks = fit->is_old ? 1 : count_of(fit, "n_stocks", 1, WHAM_MOST_STOCKS);
    sizes->regions = fit->is_old ? 1 : count_of(fit, "n_regions", 1, WHAM_MOST_REGIONS);
    sizes->seasons = fit->is_old ? 1 : count_of(fit, "n_seasons", 1, MAS_MOST_SEASONS);
    sizes->fleets = count_of(fit, "n_fleets", 1, WHAM_MOST_FLEETS);
    sizes->indices = count_of(fit, "n_indices", 1, WHAM_MOST_FLEETS);
    sizes->ages = count_of(fit, "n_ages", 2, WHAM_MOST_AGES);
    sizes->years = sizes->history = count_of(fit, "n_years_model", 2, WHAM_MOST_YEARS);
    if (mas_wham_option(fit, "data$n_years_proj", 0.0) != 0.0 && fit->is_old) {
        mas_leave_out(file->reading, "the projected years of a fit in WHAM's first layout");
    } else if (!fit->is_old) {
        sizes->years += count_of(fit, "n_years_proj", 0, WHAM_MOST_YEARS);
    }
    const mas_rdat_value *years = mas_rdat_find(file, "years");
    years = years != NULL ? years : mas_rdat_find(file, "input$years");
    fit->first_year = years == NULL ? 1 : mas_rdat_whole_at(file, -100000, 100000, years, 0);
}

static void read_arrays(wham_fit *fit)
{
    fit->numbers = amounts(fit, "rep$NAA", "prya", "ya");
    fit->expected = mas_wham_required(fit, "rep$pred_NAA", "prya", "ya");
    fit->deviations = mas_wham_required(fit, "rep$NAA_devs", "prya", NULL);
    fit->spawning_biomass = mas_wham_required(fit, "rep$SSB", "yp", "y");
    fit->m = amounts(fit, "rep$MAA", "prya", "ya");
    fit->f = amounts(fit, "rep$FAA", "fya", "yfa");
    fit->q_at_age = amounts(fit, "rep$QAA", "iha", "hia");
    fit->weights = mas_wham_required(fit, "data$waa", "kha", "kha");
    fit->mature = bounded(fit, "data$mature", "pha", "ha", 0.0, 1.0);
    fit->spawning_time = amounts(fit, "data$fracyr_SSB", "hp", "h");
    fit->index_time = bounded(fit, "data$fracyr_indices", "hi", "hi", -largest, largest);
    fit->season_lengths = bounded(fit, "data$fracyr_seasons", "t", NULL, 0.0, 1.0);
    fit->open = bounded(fit, "data$fleet_seasons", "ft", NULL, 0.0, 1.0);
    fit->allowed = bounded(fit, "data$NAA_where", "pra", NULL, 0.0, 1.0);
    if (mas_wham_find(fit, "rep$L") != NULL) {
        fit->extra_m = amounts(fit, "rep$L", "yr", NULL);
    }
    if (fit->sizes.regions > 1) {
        fit->mu = bounded(fit, "rep$mu", "patyrd", NULL, -largest, largest);
        fit->mu_base = mas_wham_optional(fit, "rep$trans_mu_base", "patyrk", NULL);
        fit->can_move = mas_wham_optional(fit, "data$can_move", "ptrd", NULL);
    }
    if (fit->sizes.years > fit->sizes.history) {
        fit->all_spawning_weights = amounts(fit, "rep$waa_ssb", "pya", NULL);
        fit->all_catch_weights = amounts(fit, "rep$waa_catch", "fya", NULL);
        fit->all_mature = bounded(fit, "rep$mature_all", "pya", NULL, 0.0, 1.0);
        fit->all_spawning_times = amounts(fit, "rep$fracyr_SSB_all", "yp", NULL);
    }
    fit->curve = mas_wham_optional(fit, "parList$mean_rec_pars", "pk", "k");
    fit->log_a = mas_wham_optional(fit, "rep$log_SR_a", "yp", "y");
    fit->log_b = mas_wham_optional(fit, "rep$log_SR_b", "yp", "y");
    fit->effects = mas_wham_optional(fit, "rep$Ecov_lm_R", "pyk", NULL);
    fit->links = fit->is_old ? mas_wham_optional(fit, "data$Ecov_how", NULL, "k")
                             : mas_wham_optional(fit, "data$Ecov_how_R", "kp", NULL);
}

static void read_recruitment(wham_fit *fit, size_t position)
{
    wham_stock *stock = &fit->stocks[position];
    mas_cell at = {.population = position};
    double link = 0.0;
    for (size_t k = 0; k < fit->links.length[0]; k++) {
        link = fmax(link, wham_entry(&fit->links, at, k));
    }
    stock->recruitment = code_of(fit, "recruit_model", position, 0, 1000);
    stock->yearly_curve = link > 0.0 || mas_wham_option(fit, "data$use_steepness", 0.0) != 0.0;
    bool links_known =
        link == 0.0 || wham_has_curve(stock) ||
        (link == 1.0 && stock->recruitment == WHAM_MEAN_RECRUITS && fit->effects.value != NULL);
    if (stock->recruitment < WHAM_RANDOM_WALK || stock->recruitment > WHAM_RICKER) {
        stock->unknown_recruits = "a recruit_model from 1 to 4";
    } else if (stock->process == WHAM_FIXED_RECRUITS) {
        stock->unknown_recruits = "recruits that are random effects";
    } else if (!links_known || mas_wham_option(fit, "data$use_gauss_T_rec", 0.0) != 0.0) {
        stock->unknown_recruits = "the yearly effect of the environment on recruits";
    } else if (!isfinite(wham_has_curve(stock) ? mas_wham_log_a(fit, at) + mas_wham_log_b(fit, at)
                                               : mas_wham_expected_recruits(fit, at))) {
        stock->unknown_recruits = "the parameters of recruitment";
    }
}

static void read_stock(wham_fit *fit, size_t position)
{
    wham_stock *stock = &fit->stocks[position];
    stock->region = place_of(fit, "spawn_regions", position, fit->sizes.regions);
    stock->season = place_of(fit, "spawn_seasons", position, fit->sizes.seasons);
    stock->weights = weights_of(fit, "waa_pointer_ssb", position);
    stock->has_rates = fit->sizes.regions > 1 && code_of(fit, "mig_type", position, 0, 1) == 1;
    int process = fit->is_old ? code_of(fit, "n_NAA_sigma", 0, 0, WHAM_MOST_AGES)
                              : code_of(fit, "NAA_re_model", position, 0, WHAM_RANDOM_AGES);
    stock->process = process < WHAM_RANDOM_AGES ? (wham_process)process : WHAM_RANDOM_AGES;
    stock->first_numbers = code_of(fit, "N1_model", position, 0, 1000);
    read_recruitment(fit, position);
}

static void read_gears(wham_fit *fit)
{
    const wham_sizes *sizes = &fit->sizes;
    for (size_t i = 0; i < sizes->fleets; i++) {
        fit->gears[i] = (wham_gear){.region = place_of(fit, "fleet_regions", i, sizes->regions),
                                    .weights = weights_of(fit, "waa_pointer_fleets", i),
                                    .weighed = true};
    }
    for (size_t i = 0; i < sizes->indices; i++) {
        fit->gears[sizes->fleets + i] =
            (wham_gear){.region = place_of(fit, "index_regions", i, sizes->regions),
                        .season = place_of(fit, "index_seasons", i, sizes->seasons),
                        .weights = weights_of(fit, "waa_pointer_indices", i),
                        .weighed = code_of(fit, "units_indices", i, 1, 2) == 1,
                        .shares_weighed = code_of(fit, "units_index_paa", i, 1, 2) == 1};
    }
}

static const char *kept_text(const wham_fit *fit, const char *format, ...) MAS_PRINTF(2, 3);

static const char *kept_text(const wham_fit *fit, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *text = mas_pool_format(&fit->file->reading->pool, format, values);
    va_end(values);
    return text;
}

/* NULL unless there are so many, and none is empty or there twice. */
static const char **names_of(const wham_fit *fit, const char *kind, size_t count)
{
    const mas_rdat_value *names = mas_rdat_find(fit->file, "input$%s_names", kind);
    bool usable = names != NULL && names->kind == MAS_RDAT_TEXTS && names->count == count;
    for (size_t i = 0; usable && i < count * count; i++) {
        const char *name = names->texts[i / count];
        usable =
            *name != '\0' && (i / count == i % count || strcmp(name, names->texts[i % count]) != 0);
    }
    return usable ? names->texts : NULL;
}

static const char *name_of(const wham_fit *fit, const char **names, const char *kind, size_t i)
{
    return names != NULL ? names[i] : kept_text(fit, "%s_%zu", kind, i + 1);
}

static void read_names(wham_fit *fit)
{
    const wham_sizes *sizes = &fit->sizes;
    const char **stocks = names_of(fit, "stock", sizes->stocks);
    const char **regions = names_of(fit, "region", sizes->regions);
    const char **fleets = names_of(fit, "fleet", sizes->fleets);
    const char **indices = names_of(fit, "index", sizes->indices);
    for (size_t i = 0; i < sizes->stocks; i++) {
        fit->stocks[i].name = name_of(fit, stocks, "stock", i);
    }
    for (size_t i = 0; i < sizes->regions; i++) {
        fit->regions[i] = name_of(fit, regions, "region", i);
        fit->fates[i] = kept_text(fit, "to %s", fit->regions[i]);
    }
    for (size_t i = 0; i < sizes->fleets; i++) {
        fit->gears[i].name = name_of(fit, fleets, "fleet", i);
        fit->fates[sizes->regions + i] = kept_text(fit, "caught by %s", fit->gears[i].name);
    }
    fit->fates[sizes->regions + sizes->fleets] = "other deaths";
    for (size_t i = 0; i < sizes->indices; i++) {
        const char *name = name_of(fit, indices, "index", i);
        for (size_t fleet = 0; fleet < sizes->fleets; fleet++) {
            bool taken = strcmp(name, fit->gears[fleet].name) == 0;
            name = taken ? kept_text(fit, "%s (index)", name) : name;
        }
        fit->gears[sizes->fleets + i].name = name;
    }
}

bool mas_wham_read_fit(wham_fit *fit)
{
    const mas_status *status = &fit->file->status;
    read_sizes(fit);
    if (*status == MAS_OK) {
        read_arrays(fit);
    }
    for (size_t i = 0; i < fit->sizes.stocks && *status == MAS_OK; i++) {
        read_stock(fit, i);
    }
    if (*status == MAS_OK) {
        read_gears(fit);
        read_names(fit);
        mas_wham_read_options(fit);
    }
    return *status == MAS_OK;
}
