/* The data, configuration and estimates of a SAM fit. A key counts from 0, and -1 is none. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "masref/limits.h"
#include "readers/sam/sam.h"

enum {
    FARTHEST_YEAR = 900000
};

/* NaN each. After a failure it is NULL, and the file has the error. */
static double *unknowns(const sam_fit *fit, size_t count)
{
    mas_rdat *file = fit->file;
    double *values = file->status == MAS_OK ? mas_pool_unknowns(&file->reading->pool, count) : NULL;
    if (values == NULL && file->status == MAS_OK) {
        file->status = mas_out_of_memory(file->messages);
    }
    return values;
}

static double share_of_logit(double logit)
{
    return 1.0 / (1.0 + exp(-logit));
}

/* An array by year and age, and perhaps by catch fleet, whose values are 0 to `most`. Unless it
 * must be whole, it may be absent, short of years, or have gaps. */
typedef struct {
    const char *path;
    double most;
    bool whole;
    const char *model, *estimates; /* with this switch on, these replace the data */
} yearly_input;

static double *yearly(sam_fit *fit, yearly_input input, size_t fleet)
{
    mas_rdat *file = fit->file;
    bool estimated =
        input.model != NULL && mas_rdat_number_or(file, 0.0, "conf$%s", input.model) > 0;
    const mas_rdat_value *array = (input.whole ? mas_rdat_array : mas_rdat_optional)(
        file, MAS_RDAT_ANY_SHAPE, "%s", estimated ? input.estimates : input.path);
    if (estimated) {
        fit->doubt = "the equations of a SAM fit that estimates weight, maturity or M";
    }
    if (array->count > 0 && (array->rank < 2 || array->rank > 3 || array->dim[1] != fit->ages)) {
        mas_rdat_fail(file, array, SIZE_MAX, "expected a row for each year and %zu ages",
                      fit->ages);
    }
    if (input.whole && array->dim[0] < fit->years) {
        mas_rdat_fail(file, array, SIZE_MAX, "it has %zu rows; expected one for each of %zu years",
                      array->dim[0], fit->years);
    }
    double *values = unknowns(fit, fit->years * fit->ages);
    for (size_t i = 0; values != NULL && i < fit->years * fit->ages; i++) {
        size_t year = i / fit->ages;
        size_t position = array->rank == 3 ? MAS_AT(array, year, i % fit->ages, fleet)
                                           : MAS_AT(array, year, i % fit->ages);
        double value = mas_rdat_take(array, position, MAS_RDAT_INPUT);
        values[i] = !estimated ? value : (input.most == 1.0 ? share_of_logit(value) : exp(value));
        if (isnan(value) ? input.whole : (values[i] < 0.0 || values[i] > input.most)) {
            mas_rdat_fail(file, array, position,
                          "found %g in year %d at age %d; expected a number %s", values[i],
                          fit->first_year + (int)year, fit->first_age + (int)(i % fit->ages),
                          input.most == 1.0 ? "from 0 to 1" : "that is 0 or more");
        }
    }
    return values;
}

static double exp_of(mas_rdat *file, const mas_rdat_value *logs, size_t position)
{
    const double largest_log = 300.0;
    double value = mas_rdat_take(logs, position, MAS_RDAT_INPUT);
    if (!(fabs(value) < largest_log)) {
        mas_rdat_fail(file, logs, position, "found %g; expected the log of an estimate", value);
    }
    return exp(value);
}

/* A key among `count` things; -1 if it is none, or if there are no keys. */
static int key_at(mas_rdat *file, const mas_rdat_value *keys, size_t position, size_t count)
{
    return mas_rdat_has(keys, position)
               ? mas_rdat_whole_at(file, -1, (int)count - 1, keys, position)
               : -1;
}

/* A fleet's estimates by age, which are `otherwise` where there is no key. */
static double *keyed(sam_fit *fit, const sam_gear *gear, const char *key_name, const char *name,
                     double otherwise)
{
    mas_rdat *file = fit->file;
    const mas_rdat_value *keys =
        mas_rdat_optional(file, MAS_DIM(fit->sam_fleets, fit->ages), "conf$%s", key_name);
    const mas_rdat_value *logs = mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "pl$%s", name);
    double *values = unknowns(fit, fit->ages);
    for (size_t age = 0; values != NULL && age < fit->ages; age++) {
        int key = key_at(file, keys, MAS_AT(keys, gear->number, age), logs->count);
        values[age] = key < 0 ? otherwise : exp_of(file, logs, (size_t)key);
    }
    return values;
}

static void read_catch(sam_fit *fit, sam_gear *gear, size_t fleet)
{
    mas_rdat *file = fit->file;
    const mas_rdat_value *keys =
        mas_rdat_array(file, MAS_DIM(fit->sam_fleets, fit->ages), "conf$keyLogFsta");
    const mas_rdat_value *logs = mas_rdat_array(file, MAS_DIM(MAS_RDAT_ANY, fit->years), "pl$logF");
    gear->f = unknowns(fit, fit->years * fit->ages);
    for (size_t i = 0; gear->f != NULL && i < fit->years * fit->ages; i++) {
        int state = key_at(file, keys, MAS_AT(keys, gear->number, i % fit->ages), logs->dim[0]);
        gear->f[i] =
            state < 0 ? 0.0 : exp_of(file, logs, MAS_AT(logs, (size_t)state, i / fit->ages));
    }
    gear->weight = yearly(
        fit,
        (yearly_input){"data$catchMeanWeight", HUGE_VAL, false, "catchWeightModel", "pl$logCW"},
        fleet);
    gear->f_before_spawning = yearly(fit, (yearly_input){"data$propF", 1.0, .whole = true}, fleet);
    gear->landed_share = yearly(fit, (yearly_input){"data$landFrac", .most = HUGE_VAL}, fleet);
    gear->landed_weight =
        yearly(fit, (yearly_input){"data$landMeanWeight", .most = HUGE_VAL}, fleet);
}

static double of_fleet(const sam_fit *fit, const sam_gear *gear, const char *path, double otherwise)
{
    const mas_rdat_value *values = mas_rdat_optional(fit->file, MAS_RDAT_ANY_SHAPE, "%s", path);
    return mas_rdat_has(values, gear->number) ? mas_rdat_take(values, gear->number, MAS_RDAT_INPUT)
                                              : otherwise;
}

static void read_survey(sam_fit *fit, sam_gear *gear)
{
    mas_rdat *file = fit->file;
    const mas_rdat_value *times =
        mas_rdat_array(file, MAS_DIM(fit->sam_fleets), "data$sampleTimes");
    gear->time = mas_rdat_take(times, gear->number, MAS_RDAT_INPUT);
    if (!isfinite(gear->time)) {
        mas_rdat_fail(file, times, gear->number, "expected a time of year for %s", gear->name);
    }
    gear->q = keyed(fit, gear, "keyLogFpar", "logFpar", NAN);
    gear->power = keyed(fit, gear, "keyQpow", "logQpow", 1.0);
    double youngest = of_fleet(fit, gear, "data$minAgePerFleet", NAN) - fit->first_age;
    double oldest = of_fleet(fit, gear, "data$maxAgePerFleet", NAN) - fit->first_age;
    if (gear->type == SAM_SURVEY && of_fleet(fit, gear, "conf$maxAgePlusGroup", 0.0) == 1.0 &&
        oldest >= 0.0 && oldest + 1.0 < (double)fit->ages) {
        gear->plus_age = (size_t)oldest;
        gear->doubt = "the equation of a SAM survey that has a plus group of its own";
    }
    for (size_t age = 0; gear->power != NULL && age < fit->ages; age++) {
        if (isnan(gear->q[age])) {
            bool unseen = (double)age < youngest || (double)age > oldest;
            gear->q[age] = gear->type == SAM_SURVEY && unseen ? 0.0 : 1.0;
        }
        if (gear->power[age] != 1.0) {
            gear->doubt = "the equation of a SAM survey that follows a power of the numbers";
        }
    }
    if (gear->type == SAM_STOCK_INDEX) {
        double follows = of_fleet(fit, gear, "conf$keyBiomassTreat", -1.0);
        gear->follows =
            follows >= 0.0 && follows < SAM_INDEX_KINDS ? (int)follows : SAM_INDEX_KINDS;
        gear->doubt = "the equation of this kind of index without ages (conf$keyBiomassTreat)";
    }
}

/* SAM's fleets may have no names, or the same one. */
static const char *name_of(const sam_fit *fit, size_t number)
{
    const mas_rdat_value *names = mas_rdat_find(fit->file, "data$fleetNames");
    bool named = names != NULL && names->kind == MAS_RDAT_TEXTS && names->count == fit->sam_fleets;
    const char *own = named ? names->texts[number] + strspn(names->texts[number], " \t") : "";
    bool alone = *own != '\0';
    for (size_t i = 0; named && i < names->count; i++) {
        alone = alone && (i == number || strstr(names->texts[i], own) == NULL);
    }
    size_t length = strlen(own);
    while (length > 0 && own[length - 1] == ' ') {
        length--;
    }
    char name[MAS_PLACE_SIZE];
    if (alone && length < sizeof name) {
        snprintf(name, sizeof name, "%.*s", (int)length, own);
    } else {
        snprintf(name, sizeof name, "fleet %zu", number + 1);
    }
    return mas_pool_text(&fit->file->reading->pool, name);
}

static void read_gear(sam_fit *fit, size_t number, int type)
{
    sam_gear *gear = &fit->gears[fit->gear_count++];
    *gear = (sam_gear){number, name_of(fit, number), type, .plus_age = fit->ages};
    gear->sd = keyed(fit, gear, "keyVarObs", "logSdLogObs", NAN);
    gear->observed = unknowns(fit, fit->years * fit->ages);
    gear->predicted = unknowns(fit, fit->years * fit->ages);
    if (type == SAM_CATCH) {
        read_catch(fit, gear, fit->fleets++);
    } else {
        read_survey(fit, gear);
    }
}

static void read_gears(sam_fit *fit)
{
    mas_rdat *file = fit->file;
    const mas_rdat_value *types = mas_rdat_array(file, MAS_DIM(fit->sam_fleets), "data$fleetTypes");
    for (int catches = 1; catches >= 0; catches--) {
        for (size_t number = 0; number < fit->sam_fleets && file->status == MAS_OK; number++) {
            int type = mas_rdat_whole_at(file, 0, 1000, types, number);
            if (catches ? type == SAM_CATCH : (type == SAM_SURVEY || type == SAM_STOCK_INDEX)) {
                read_gear(fit, number, type);
            } else if (catches && type != SAM_SURVEY && type != SAM_STOCK_INDEX) {
                mas_leave_out(file->reading, "the predictions for %s, a fleet of SAM's type %d%s",
                              name_of(fit, number), type, type == 5 ? " (tags)" : "");
            }
        }
    }
    if (fit->fleets == 0) {
        mas_rdat_fail(file, types, SIZE_MAX, "expected a fleet of type 0, which has catches");
    }
}

static void read_catch_scale(sam_fit *fit)
{
    mas_rdat *file = fit->file;
    fit->catch_scale = unknowns(fit, fit->years * fit->ages);
    const mas_rdat_value *years =
        mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "conf$keyScaledYears");
    const mas_rdat_value *keys = mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "conf$keyParScaledYA");
    const mas_rdat_value *logs = mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "pl$logScale");
    double count = mas_rdat_number_or(file, 0.0, "conf$noScaledYears");
    for (size_t i = 0; i < years->count && (double)i < count && file->status == MAS_OK; i++) {
        int year =
            mas_rdat_whole_at(file, -FARTHEST_YEAR, FARTHEST_YEAR, years, i) - fit->first_year;
        for (size_t age = 0; age < fit->ages && year >= 0 && (size_t)year < fit->years; age++) {
            int key = key_at(file, keys, MAS_AT(keys, i, age), logs->count);
            fit->catch_scale[(size_t)year * fit->ages + age] =
                key < 0 ? NAN : exp_of(file, logs, (size_t)key);
        }
    }
}

static void read_sizes(sam_fit *fit)
{
    mas_rdat *file = fit->file;
    fit->first_age = mas_rdat_whole(file, 0, MAS_MOST_AGES, "conf$minAge");
    int last_age =
        mas_rdat_whole(file, fit->first_age + 1, fit->first_age + MAS_MOST_AGES - 1, "conf$maxAge");
    fit->ages = (size_t)(last_age - fit->first_age) + 1;
    fit->years = (size_t)mas_rdat_whole(file, 1, MAS_MOST_YEARS, "data$noYears");
    fit->sam_fleets = (size_t)mas_rdat_whole(file, 1, SAM_MOST_FLEETS, "data$noFleets");
    const mas_rdat_value *years = mas_rdat_array(file, MAS_DIM(fit->years), "data$years");
    fit->first_year = mas_rdat_whole_at(file, -FARTHEST_YEAR, FARTHEST_YEAR, years, 0);
    for (int i = 0; i < (int)years->count; i++) {
        mas_rdat_whole_at(file, fit->first_year + i, fit->first_year + i, years, (size_t)i);
    }
    if (fit->sam_fleets * fit->years * fit->ages > SAM_MOST_CELLS) {
        mas_rdat_fail(file, years, SIZE_MAX, "expected at most %d fleets times years times ages",
                      SAM_MOST_CELLS);
    }
    const mas_rdat_value *range = mas_rdat_array(file, MAS_DIM(2), "conf$fbarRange");
    int from = mas_rdat_whole_at(file, fit->first_age, last_age, range, 0);
    fit->mean_f_from = (size_t)(from - fit->first_age);
    fit->mean_f_to = (size_t)(mas_rdat_whole_at(file, from, last_age, range, 1) - fit->first_age);
    const mas_rdat_value *plus = mas_rdat_array(file, MAS_RDAT_ANY_SHAPE, "conf$maxAgePlusGroup");
    fit->has_plus_group = mas_rdat_whole_at(file, 0, 1, plus, 0) == 1;
}

static void read_version(sam_fit *fit)
{
    mas_rdat *file = fit->file;
    const char *version = mas_rdat_text(file, "Version");
    char name[MAS_PLACE_SIZE];
    snprintf(name, sizeof name, "SAM%s%.16s", *version == '\0' ? "" : " ", version);
    file->reading->program.name = mas_pool_text(&file->reading->pool, name);
    long minor = strncmp(version, "0.", 2) == 0 ? strtol(version + 2, NULL, 10) : 0;
    if (minor < 5 || minor > 9) {
        fit->version_doubt = "the equation that this version of SAM has for it";
    }
    const mas_rdat_value *seasons = mas_rdat_find(file, "conf$seasonTimes");
    if (mas_rdat_find(file, "data$sampleTimesStart") != NULL ||
        (seasons != NULL && seasons->count > 2)) {
        fit->doubt = "the equations of a SAM fit whose fleets work for a part of the year";
    }
}

static void read_curve(sam_fit *fit)
{
    mas_rdat *file = fit->file;
    fit->curve = mas_rdat_whole(file, -1000, 10000, "conf$stockRecruitmentModelCode");
    const mas_rdat_value *both = mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "pl$rec_pars");
    fit->alpha = fit->beta = NAN;
    if (fit->curve == 1 || fit->curve == 2) {
        fit->alpha = exp(both->count == 2 ? mas_rdat_take(both, 0, MAS_RDAT_INPUT)
                                          : mas_rdat_number_or(file, NAN, "pl$rec_loga"));
        fit->beta = exp(both->count == 2 ? mas_rdat_take(both, 1, MAS_RDAT_INPUT)
                                         : mas_rdat_number_or(file, NAN, "pl$rec_logb"));
    } else if (fit->curve != 0) {
        mas_leave_out(file->reading, "the process error in recruitment, whose model has code %d",
                      fit->curve);
    }
}

bool mas_sam_read_inputs(sam_fit *fit)
{
    mas_rdat *file = fit->file;
    read_sizes(fit);
    read_version(fit);
    read_curve(fit);
    const mas_rdat_value *logs = mas_rdat_array(file, MAS_DIM(fit->ages, fit->years), "pl$logN");
    fit->numbers = unknowns(fit, logs->count);
    for (size_t i = 0; fit->numbers != NULL && i < logs->count; i++) {
        fit->numbers[i] = exp_of(file, logs, i);
    }
    fit->m =
        yearly(fit, (yearly_input){"data$natMor", HUGE_VAL, true, "mortalityModel", "pl$logNM"}, 0);
    fit->weight = yearly(
        fit, (yearly_input){"data$stockMeanWeight", HUGE_VAL, true, "stockWeightModel", "pl$logSW"},
        0);
    /* Some stocks' maturity is a measure of fecundity, and passes 1. */
    bool estimated = mas_rdat_number_or(file, 0.0, "conf$matureModel") > 0;
    fit->maturity = yearly(fit,
                           (yearly_input){"data$propMat", estimated ? 1.0 : HUGE_VAL, true,
                                          "matureModel", "pl$logitMO"},
                           0);
    fit->m_before_spawning = yearly(fit, (yearly_input){"data$propM", 1.0, .whole = true}, 0);
    read_catch_scale(fit);
    fit->gears = mas_pool_take(&file->reading->pool, fit->sam_fleets, sizeof *fit->gears);
    fit->doubts = mas_fit_doubts_for(file, fit->sam_fleets);
    if (fit->gears != NULL && file->status == MAS_OK) {
        read_gears(fit);
    }
    if (file->reading->pool.failed && file->status == MAS_OK) {
        file->status = mas_out_of_memory(file->messages);
    }
    return file->status == MAS_OK;
}
