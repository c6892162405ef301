/* The modules of a FIMS file. Values are counted, since `dimensionality` can be wrong. */
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "readers/fims/fims.h"

/* How FIMS prints parameters, data and totals; derived quantities; and a density's lists. */
enum {
    DIGITS = 6,
    DERIVED_DECIMALS = 10,
    DENSITY_DECIMALS = 16
};

/* The lengths that a list may have, and whether the file may lack it. */
enum {
    ONE = 1U << 0U,
    AGES = 1U << 1U,
    YEARS = 1U << 2U,
    YEARS_BUT_ONE = 1U << 3U,
    YEARS_AND_ONE = 1U << 4U,
    CELLS = 1U << 5U,
    CELLS_AND_A_YEAR = 1U << 6U,
    SHAPES = 7,
    ANY_SHAPE = (1U << SHAPES) - 1,
    REQUIRED = 1U << SHAPES,
    OPTIONAL = 2U << SHAPES /* its absence is no sign of another version */
};

typedef struct {
    const char *name;
    fims_series *series;
    unsigned shapes;
} wanted_series;

static size_t length_of(const fims_file *file, unsigned shape, size_t bins)
{
    size_t years = file->years;
    const size_t lengths[SHAPES] = {
        1, bins, years, years - 1, years + 1, years * bins, (years + 1) * bins};
    return lengths[__builtin_ctz(shape)];
}

static bool has_shape(const fims_file *file, size_t count, unsigned shapes, size_t bins)
{
    bool found = false;
    for (unsigned shape = 1; shape < REQUIRED; shape *= 2) {
        found = found || ((shapes & shape) && length_of(file, shape, bins) == count);
    }
    return found;
}

static void expect_count(fims_document *document, const cJSON *place, const fims_series *series,
                         size_t count)
{
    if (series->count != count) {
        fims_refuse(document, place, "%s: %s: %zu values; expected %zu", document->section,
                    series->name, series->count, count);
    }
}

static cJSON *named_in(const cJSON *module, const char *list, const char *name)
{
    const cJSON *entries = fims_member(module, list);
    cJSON *entry = cJSON_IsArray(entries) ? entries->child : NULL;
    while (entry != NULL && strcmp(fims_text(entry, "name"), name) != 0) {
        entry = entry->next;
    }
    return entry;
}

/* A parameter or a derived quantity. A message gives the longest of its shapes. */
static void read_named(fims_document *document, const cJSON *module, wanted_series wanted,
                       size_t bins)
{
    fims_series *series = wanted.series;
    const cJSON *parameter = named_in(module, "parameters", wanted.name);
    const cJSON *entry =
        parameter != NULL ? parameter : named_in(module, "derived_quantities", wanted.name);
    cJSON *values = fims_member(entry, parameter != NULL ? "values" : "value");
    *series = (fims_series){wanted.name, .digits = parameter != NULL ? DIGITS : 0,
                            .decimals = parameter != NULL ? 0 : DERIVED_DECIMALS};
    fims_read_series(document, values, series);
    if (entry == NULL && (wanted.shapes & REQUIRED)) {
        fims_refuse(document, module, "%s: expected %s", document->section, wanted.name);
    } else if (entry == NULL && !(wanted.shapes & OPTIONAL)) {
        mas_leave_out(document->reading, "%s: %s, which the file lacks", document->section,
                      wanted.name);
    } else if (entry != NULL && !has_shape(document->file, series->count, wanted.shapes, bins) &&
               (series->count > 0 || !(wanted.shapes & OPTIONAL))) {
        unsigned longest = REQUIRED / 2;
        while (!(wanted.shapes & longest)) {
            longest /= 2;
        }
        expect_count(document, entry, series, length_of(document->file, longest, bins));
    }
}

static void read_all(fims_document *document, const cJSON *module, const wanted_series *list,
                     size_t bins)
{
    for (; list->name != NULL; list++) {
        read_named(document, module, *list, bins);
    }
}

/* A module is known if it has this type, and its parameters have these shapes. Otherwise they are
 * left unread. A length that fits no shape at all is damage. */
static fims_module read_module(fims_document *document, const cJSON *module, const char *type,
                               const wanted_series *list)
{
    const fims_file *file = document->file;
    const char *given = fims_text(module, "module_type");
    fims_module made = {strcmp(given, type) == 0, mas_pool_text(&document->reading->pool, given),
                        fims_line(module)};
    for (const wanted_series *wanted = list; wanted->name != NULL && made.known; wanted++) {
        const cJSON *entry = named_in(module, "parameters", wanted->name);
        size_t count = (size_t)cJSON_GetArraySize(fims_member(entry, "values"));
        made.known = (entry != NULL || (wanted->shapes & OPTIONAL)) &&
                     (has_shape(file, count, wanted->shapes, file->ages) ||
                      !has_shape(file, count, ANY_SHAPE, file->ages));
    }
    if (made.known) {
        read_all(document, module, list, file->ages);
    } else {
        mas_leave_out(document->reading,
                      "%s: the module '%.60s' on line %u, whose type or parameters are unknown",
                      document->section, given, (unsigned)made.line);
    }
    return made;
}

static void read_curve(fims_document *document, const cJSON *module, unsigned shapes,
                       fims_curve *curve)
{
    const wanted_series single[] = {{"inflection_point", &curve->inflection[0], shapes},
                                    {"slope", &curve->slope[0], shapes},
                                    {0}};
    const wanted_series both[] = {{"inflection_point_asc", &curve->inflection[0], shapes},
                                  {"slope_asc", &curve->slope[0], shapes},
                                  {"inflection_point_desc", &curve->inflection[1], shapes},
                                  {"slope_desc", &curve->slope[1], shapes},
                                  {0}};
    curve->limbs = strcmp(fims_text(module, "module_type"), "DoubleLogistic") == 0 ? 2 : 1;
    curve->module = curve->limbs == 2 ? read_module(document, module, "DoubleLogistic", both)
                                      : read_module(document, module, "Logistic", single);
}

static bool has_id(const cJSON *entry, const char *key, int id)
{
    const cJSON *own = fims_member(entry, key);
    return cJSON_IsNumber(own) && own->valuedouble == id;
}

/* The module of a section that the population names. */
static const cJSON *module_of(fims_document *document, const cJSON *population, const char *section,
                              const char *key)
{
    document->section = "populations";
    int id = fims_whole(document, population, key, 0, INT_MAX);
    const cJSON *list = fims_section(document, section, 1, FIMS_MOST_FLEETS);
    const cJSON *module = list == NULL ? NULL : list->child;
    while (module != NULL && !has_id(module, "module_id", id)) {
        module = module->next;
    }
    if (module == NULL) {
        fims_refuse(document, fims_member(population, key),
                    "populations: %s: expected the module_id of an entry of \"%s\"", key, section);
    }
    return module;
}

static void read_biology(fims_document *document, const cJSON *population)
{
    fims_file *file = document->file;
    const wanted_series growth[] = {{"weight_at_age", &file->weight, AGES | CELLS_AND_A_YEAR}, {0}};
    const wanted_series recruitment[] = {
        {"logit_steep", &file->logit_steepness, ONE},
        {"log_rzero", &file->log_r0, ONE},
        {"log_devs", &file->log_deviations, ONE | YEARS_BUT_ONE | OPTIONAL},
        {0}};
    const cJSON *module = module_of(document, population, "growth", "growth_id");
    file->growth = read_module(document, module, "EWAA", growth);
    module = module_of(document, population, "recruitment", "recruitment_id");
    file->recruitment = read_module(document, module, "Beverton-Holt", recruitment);
    module = module_of(document, population, "maturity", "maturity_id");
    read_curve(document, module, ONE, &file->maturity_curve);

    const cJSON *list = fims_section(document, "selectivity", 1, FIMS_MOST_FLEETS);
    file->curves = fims_take(document, (size_t)cJSON_GetArraySize(list), sizeof *file->curves);
    for (module = file->curves == NULL ? NULL : list->child; module != NULL;
         module = module->next) {
        read_curve(document, module, ONE | YEARS, &file->curves[file->curve_count++]);
    }
}

static void read_population(fims_document *document)
{
    fims_file *file = document->file;
    const wanted_series wanted[] = {
        {"log_M", &file->log_m, ONE | AGES | CELLS | REQUIRED},
        {"log_f_multiplier", &file->log_f_multiplier, ONE | YEARS | OPTIONAL},
        {"log_init_naa", &file->log_initial, AGES | REQUIRED},
        {"proportion_female", &file->female, ONE | AGES | OPTIONAL},
        {"numbers_at_age", &file->numbers, CELLS_AND_A_YEAR | REQUIRED},
        {"mortality_M", &file->m, CELLS},
        {"mortality_F", &file->f, CELLS},
        {"mortality_Z", &file->z, CELLS},
        {"sum_selectivity", &file->summed_selectivity, CELLS},
        {"proportion_mature_at_age", &file->maturity, CELLS_AND_A_YEAR},
        {"expected_recruitment", &file->recruits, YEARS_AND_ONE},
        {"biomass", &file->biomass, YEARS_AND_ONE},
        {"spawning_biomass", &file->spawning_biomass, YEARS_AND_ONE | REQUIRED},
        {"spawning_biomass_ratio", &file->ratio, YEARS_AND_ONE},
        {"unfished_numbers_at_age", &file->unfished_numbers, CELLS_AND_A_YEAR},
        {"unfished_biomass", &file->unfished_biomass, YEARS_AND_ONE},
        {"unfished_spawning_biomass", &file->unfished_spawning_biomass, YEARS_AND_ONE},
        {"total_landings_numbers", &file->landed_numbers, YEARS},
        {"total_landings_weight", &file->landed_weight, YEARS},
        {0}};
    const cJSON *list = fims_section(document, "populations", 1, FIMS_MOST_FLEETS);
    if (list != NULL) {
        file->population_count = (size_t)cJSON_GetArraySize(list);
        read_all(document, list->child, wanted, file->ages);
        read_biology(document, list->child);
    }
}

/* The file's `data`, in their order. */
typedef struct {
    const cJSON *list;
    fims_series *series;
} data_list;

static data_list read_data(fims_document *document)
{
    data_list data = {.list = fims_section(document, "data", 0, FIMS_MOST_DENSITIES)};
    data.series = fims_take(document, (size_t)cJSON_GetArraySize(data.list), sizeof *data.series);
    fims_series *series = data.series;
    for (const cJSON *entry = series == NULL ? NULL : data.list->child; entry != NULL;
         entry = entry->next, series++) {
        *series = (fims_series){"data", .digits = DIGITS};
        fims_read_series(document, fims_member(entry, "value"), series);
    }
    return data;
}

/* NULL if the holder names none. With a count of 0, any length will do. */
static const fims_series *data_named(fims_document *document, data_list data, const cJSON *holder,
                                     const char *key, size_t count)
{
    int id = fims_whole(document, holder, key, FIMS_MISSING, INT_MAX);
    if (id == FIMS_MISSING || document->status != MAS_OK) {
        return NULL;
    }
    const fims_series *series = data.series;
    for (const cJSON *entry = data.list->child; entry != NULL; entry = entry->next, series++) {
        if (has_id(entry, "id", id)) {
            expect_count(document, entry, series, count > 0 ? count : series->count);
            return series;
        }
    }
    fims_refuse(document, fims_member(holder, key),
                "%s: %s: expected the id of an entry of \"data\"", document->section, key);
    return NULL;
}

/* `data_ids` is a list of objects with one key each. */
static const fims_series *fleet_data(fims_document *document, data_list data, const cJSON *module,
                                     const char *key, size_t bins)
{
    const cJSON *ids = fims_member(module, "data_ids");
    const cJSON *holder = cJSON_IsArray(ids) ? ids->child : NULL;
    while (holder != NULL && fims_member(holder, key) == NULL) {
        holder = holder->next;
    }
    const fims_series *series = data_named(document, data, holder != NULL ? holder : module, key,
                                           document->file->years * bins);
    return bins > 0 ? series : NULL;
}

static void read_side(fims_document *document, const cJSON *module, fims_side *side, size_t lengths)
{
    bool index = side->kind == FIMS_INDEX;
    const wanted_series wanted[] = {
        {index ? "index_numbers_at_age" : "landings_numbers_at_age", &side->numbers_at_age,
         CELLS | REQUIRED},
        {index ? "index_weight_at_age" : "landings_weight_at_age", &side->weight_at_age, CELLS},
        {index ? "index_numbers" : "landings_numbers", &side->numbers, YEARS},
        {index ? "index_weight" : "landings_weight", &side->weight, YEARS},
        {index ? "index_expected" : "landings_expected", &side->expected, YEARS},
        {index ? "log_index_expected" : "log_landings_expected", &side->log_expected, YEARS},
        {0}};
    read_all(document, module, wanted, document->file->ages);
    read_named(document, module,
               (wanted_series){index ? "index_numbers_at_length" : "landings_numbers_at_length",
                               &side->numbers_at_length, lengths > 0 ? CELLS : CELLS | OPTIONAL},
               lengths);
}

static void read_fleet(fims_document *document, data_list data, const cJSON *module,
                       fims_fleet *fleet)
{
    const fims_file *file = document->file;
    fims_whole(document, module, "n_ages", (int)file->ages, (int)file->ages);
    fims_whole(document, module, "n_years", (int)file->years, (int)file->years);
    size_t lengths = (size_t)fims_whole(document, module, "n_lengths", 0, FIMS_MOST_LENGTHS);
    unsigned of_lengths = lengths > 0 ? CELLS : CELLS | OPTIONAL;
    const wanted_series by_age[] = {{"log_Fmort", &fleet->log_f, ONE | YEARS | REQUIRED},
                                    {"log_q", &fleet->log_q, ONE | YEARS | REQUIRED},
                                    {"agecomp_proportion", &fleet->ages.proportion, CELLS},
                                    {"agecomp_expected", &fleet->ages.expected, CELLS},
                                    {0}};
    const wanted_series by_length[] = {
        {"lengthcomp_proportion", &fleet->lengths.proportion, of_lengths},
        {"lengthcomp_expected", &fleet->lengths.expected, of_lengths},
        {0}};
    fleet->name = mas_pool_text(&document->reading->pool, fims_text(module, "fleet"));
    fleet->ages.bins = file->ages;
    fleet->lengths.bins = lengths;
    read_all(document, module, by_age, file->ages);
    read_all(document, module, by_length, lengths);
    fleet->ages.data = fleet_data(document, data, module, "agecomp", file->ages);
    fleet->lengths.data = fleet_data(document, data, module, "lengthcomp", lengths);
    for (fims_side_kind kind = 0; kind < FIMS_SIDES; kind++) {
        fims_side *side = &fleet->sides[kind];
        side->kind = kind;
        side->data =
            fleet_data(document, data, module, kind == FIMS_INDEX ? "index" : "landings", 1);
        read_side(document, module, side, lengths);
    }
}

static void read_density_list(fims_document *document, const cJSON *block, const char *key,
                              fims_series *series)
{
    bool is_short = strcmp(key, "observed_values") == 0 || strcmp(key, "lpdf_value") == 0;
    *series = (fims_series){key, .digits = is_short ? DIGITS : 0,
                            .decimals = is_short ? 0 : DENSITY_DECIMALS};
    fims_read_series(document, fims_member(block, key), series);
    if (series->count == 0) {
        fims_refuse(document, block, "%s: expected %s", document->section, key);
    }
}

static void read_density(fims_document *document, data_list data, const cJSON *module,
                         fims_density *density)
{
    static const char *const families[] = {"normal", "log_normal", "multinomial"};
    const cJSON *block = fims_member(module, "density_component");
    const char *type = fims_text(module, "module_type");
    char name[MAS_LABEL_SIZE];
    snprintf(name, sizeof name, "density %zu", document->file->density_count);
    density->name = mas_pool_text(&document->reading->pool, name);
    density->module.line = fims_line(module);
    const char *input = fims_text(module, "input_type");
    bool of_data = strcmp(input, "data") == 0;
    density->random = strcmp(input, "random_effects") == 0;
    for (fims_family family = 0; family <= FIMS_MULTINOMIAL; family++) {
        if (strcmp(type, families[family]) == 0) {
            density->family = family;
            density->module.known = of_data || density->random || strcmp(input, "prior") == 0;
        }
    }
    block = block != NULL ? block : module;
    read_density_list(document, block, "lpdf_value", &density->total);
    if (!density->module.known) {
        mas_leave_out(document->reading, "%s on line %u, whose type '%.60s' of '%.60s' is unknown",
                      name, (unsigned)density->module.line, type, input);
        return;
    }
    read_density_list(document, block, "value", &density->values);
    read_density_list(document, block, "observed_values", &density->observed);
    read_density_list(document, block, "expected_values", &density->expected);
    if (density->family != FIMS_MULTINOMIAL) {
        read_density_list(document, block, "log_sd_values", &density->log_sd);
    }
    if (of_data) {
        density->data = data_named(document, data, module, "observed_data_id", 0);
    }
    size_t count = density->data != NULL ? density->data->count : density->observed.count;
    expect_count(document, fims_member(block, "lpdf_value"), &density->total, 1);
    expect_count(document, fims_member(block, "observed_values"), &density->observed, count);
    expect_count(document, fims_member(block, "value"), &density->values, count);
    if (density->expected.count != 1 &&
        (density->expected.count < count || density->data != NULL)) {
        expect_count(document, fims_member(block, "expected_values"), &density->expected, count);
    }
    if (density->log_sd.count > 1) {
        expect_count(document, fims_member(block, "log_sd_values"), &density->log_sd, count);
    }
}

void fims_read_modules(fims_document *document)
{
    fims_file *file = document->file;
    const cJSON *root = document->root;
    if (strcmp(fims_text(root, "name"), "CatchAtAge") != 0) {
        fims_refuse(document, fims_member(root, "name"),
                    "name: expected \"CatchAtAge\", the only model of FIMS that is known");
    }
    document->section = "objective";
    read_density_list(document, root, "objective_function_value", &file->objective);
    file->objective.digits = DIGITS;
    file->objective.decimals = 0;
    data_list data = read_data(document);
    const cJSON *fleets = fims_section(document, "fleets", 1, FIMS_MOST_FLEETS);
    file->fleets = fims_take(document, (size_t)cJSON_GetArraySize(fleets), sizeof *file->fleets);
    if (file->fleets == NULL) {
        return;
    }
    file->ages = (size_t)fims_whole(document, fleets->child, "n_ages", 2, FIMS_MOST_AGES);
    file->years = (size_t)fims_whole(document, fleets->child, "n_years", 1, FIMS_MOST_YEARS);
    for (const cJSON *module = fleets->child; module != NULL; module = module->next) {
        read_fleet(document, data, module, &file->fleets[file->fleet_count++]);
    }
    const cJSON *ids = fims_member(root, "fleet_ids");
    if ((size_t)cJSON_GetArraySize(ids) > file->fleet_count) {
        fims_refuse(document, fleets, "fleets: %zu entries; expected the %d of fleet_ids",
                    file->fleet_count, cJSON_GetArraySize(ids));
    }
    read_population(document);
    const cJSON *list = fims_section(document, "density_components", 0, FIMS_MOST_DENSITIES);
    file->densities =
        fims_take(document, (size_t)cJSON_GetArraySize(list), sizeof *file->densities);
    for (const cJSON *module = file->densities == NULL ? NULL : list->child; module != NULL;
         module = module->next) {
        read_density(document, data, module, &file->densities[file->density_count++]);
    }
    if (document->status == MAS_OK && document->reading->pool.failed) {
        document->status = mas_out_of_memory(document->messages);
    }
}
