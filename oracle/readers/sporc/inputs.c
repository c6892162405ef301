/* Where a fit of SPoRC keeps each thing, and where a simulation by its predecessor does. */
#include <stdio.h>
#include <string.h>

#include "masref/limits.h"
#include "readers/sporc/sporc.h"

static size_t bounded(mas_rdat *file, const mas_rdat_value *array, size_t dimension, size_t least,
                      size_t most, const char *what)
{
    size_t length = array->dim[dimension];
    if (length < least || length > most) {
        mas_rdat_fail(file, array, SIZE_MAX, "found %zu %s; expected %zu to %zu", length, what,
                      least, most);
        return least;
    }
    return length;
}

static void read_sizes(sporc_fit *fit)
{
    mas_rdat *file = fit->file;
    const bool simulated = fit->is_simulation;
    const char *prefix = simulated ? "" : "rep$";
    const mas_rdat_value *numbers = mas_rdat_array(file, MAS_RDAT_ANY_SHAPE, "%sNAA", prefix);
    if (numbers->rank != 4U + simulated) {
        mas_rdat_fail(file, numbers, SIZE_MAX,
                      "it has %zu dimensions, so this version of SPoRC is not read; expected %s",
                      numbers->rank,
                      simulated ? "year, region, age, sex and replicate"
                                : "region, year, age and sex");
    }
    fit->regions = bounded(file, numbers, simulated, 1, SPORC_MOST_REGIONS, "regions");
    fit->years = bounded(file, numbers, !simulated, 2, MAS_MOST_YEARS, "years") - 1;
    fit->ages = bounded(file, numbers, 2, 2, MAS_MOST_AGES, "ages");
    fit->sexes = bounded(file, numbers, 3, 1, 2, "sexes");
    fit->fleets.count = bounded(file, mas_rdat_array(file, MAS_RDAT_ANY_SHAPE, "%sFmort", prefix),
                                2, 1, SPORC_MOST_FLEETS, "fleets");
    fit->surveys.first = fit->fleets.count;
    fit->surveys.count =
        bounded(file, mas_rdat_optional(file, MAS_RDAT_ANY_SHAPE, "%ssrv_sel", prefix), 4, 0,
                SPORC_MOST_FLEETS, "surveys");
    fit->first_year = fit->first_age = 1;
}

static void read_simulation(sporc_fit *fit)
{
    sporc_gears *fleets = &fit->fleets;
    sporc_gears *surveys = &fit->surveys;
    fit->numbers = mas_sporc_need(fit, "NAA", "YrasX", 0.0);
    fit->z = mas_sporc_need(fit, "Z", "yrasX", 0.0);
    fit->m = mas_sporc_need(fit, "M", "yrasX", HUGE_VAL);
    fit->weight = fleets->weight = surveys->weight = mas_sporc_need(fit, "WAA", "yrasX", HUGE_VAL);
    fit->maturity = mas_sporc_need(fit, "Maturity_AA", "yrasX", 1.0);
    fit->movement = mas_sporc_need(fit, "movement_matrix", "rtyasX", HUGE_VAL);
    fit->f = mas_sporc_need(fit, "Fmort", "yrfX", HUGE_VAL);
    fit->spawning_biomass = mas_sporc_need(fit, "SSB", "yrX", 0.0);
    fit->biomass = mas_sporc_find(fit, "Total_Biom", "yrX");
    fit->catches.predicted = mas_sporc_find(fit, "True_Catch", "yrfX");
    fit->catches.observed = mas_sporc_find(fit, "Obs_Catch", "yrfX");
    fleets->selectivity = mas_sporc_need(fit, "fish_sel", "yrasfX", HUGE_VAL);
    fleets->at_age = mas_sporc_find(fit, "CAA", "yrasfX");
    fleets->ages = (sporc_composition){
        fleets->at_age, mas_sporc_find(fit, "Obs_FishAgeComps", "yrBsfX"), .of_ages = true};
    if (surveys->count > 0) {
        surveys->selectivity = mas_sporc_need(fit, "srv_sel", "yrasiX", HUGE_VAL);
        surveys->q = mas_sporc_need(fit, "srv_q", "yriX", HUGE_VAL);
        surveys->at_age = mas_sporc_find(fit, "Srv_IAA", "yrasiX");
        surveys->index.predicted = mas_sporc_find(fit, "True_SrvIdx", "yriX");
        surveys->index.observed = mas_sporc_find(fit, "Obs_SrvIdx", "yriX");
        surveys->ages = (sporc_composition){
            surveys->at_age, mas_sporc_find(fit, "Obs_SrvAgeComps", "yrBsiX"), .of_ages = true};
    }
}

/* The fleets' arrays and the surveys' differ in a word of their names, and in their last letter. */
typedef struct {
    const sporc_fit *fit;
    const char *word;
    char letter;
} family;

/* A * in the path stands for the word, and a g in the layouts for the letter. */
static sporc_array member(family of, const char *path, const char *layouts, bool is_input)
{
    char whole[MAS_PLACE_SIZE];
    char letters[MAS_PLACE_SIZE];
    int before = (int)strcspn(path, "*");
    snprintf(whole, sizeof whole, "%.*s%s%s", before, path, of.word, path + before + 1);
    snprintf(letters, sizeof letters, "%s", layouts);
    for (char *letter = strchr(letters, 'g'); letter != NULL; letter = strchr(letter, 'g')) {
        *letter = of.letter;
    }
    return (is_input ? mas_sporc_input : mas_sporc_find)(of.fit, whole, letters);
}

static sporc_composition read_composition(family of, sporc_array expected, bool of_ages)
{
    return (sporc_composition){expected,
                               member(of, "data$Obs*Comps", "ryBsg", true),
                               member(of, "data$Use*Comps", "ryg", true),
                               member(of, "data$ISS_*Comps", "rysg", true),
                               member(of, "data$Wt_*Comps", "rysg rsg", true),
                               member(of, "data$*Comps_Type", "yg", true),
                               member(of, "data$*Comps_LikeType", "g", true),
                               member(of, "rep$*Comps_nLL", "rysg", false),
                               of_ages};
}

static void read_gears(const sporc_fit *fit, sporc_gears *gears, bool fishing)
{
    const char letter = fishing ? 'f' : 'i';
    const family small = {fit, fishing ? "fish" : "srv", letter};
    const family capital = {fit, fishing ? "Fish" : "Srv", letter};
    const char *layout = fishing ? "ryasf" : "ryasi";
    const char *weights = fishing ? "data$WAA_fish" : "data$WAA_srv";
    gears->selectivity =
        mas_sporc_need(fit, fishing ? "rep$fish_sel" : "rep$srv_sel", layout, HUGE_VAL);
    gears->weight = mas_rdat_find(fit->file, "%s", weights) == NULL
                        ? fit->weight
                        : mas_sporc_need(fit, weights, layout, HUGE_VAL);
    gears->q = fishing ? mas_sporc_input(fit, "rep$fish_q", "ryf")
                       : mas_sporc_need(fit, "rep$srv_q", "ryi", HUGE_VAL);
    gears->index_type = member(small, "data$*_idx_type", "rg g", true);
    gears->at_age = mas_sporc_find(fit, fishing ? "rep$CAA" : "rep$SrvIAA", layout);
    if (fit->length_key.value != NULL) {
        gears->at_length =
            mas_sporc_find(fit, fishing ? "rep$CAL" : "rep$SrvIAL", fishing ? "ryBsf" : "ryBsi");
    }
    gears->index = (sporc_series){member(capital, "rep$Pred*Idx", "ryg", false),
                                  member(capital, "data$Obs*Idx", "ryg", true),
                                  member(capital, "data$Use*Idx", "ryg", true),
                                  member(capital, "data$Obs*Idx_SE", "ryg", true),
                                  member(capital, "rep$*Idx_nLL", "ryg", false),
                                  member(small, "data$addto*idx", "X", true)};
    gears->ages = read_composition((family){fit, fishing ? "FishAge" : "SrvAge", letter},
                                   gears->at_age, true);
    gears->lengths = read_composition((family){fit, fishing ? "FishLen" : "SrvLen", letter},
                                      gears->at_length, false);
}

/* Labels that do not count up by 1 are replaced by positions. */
static int first_label(const sporc_fit *fit, const char *name, size_t count, int least, int most)
{
    const mas_rdat_value *labels = mas_rdat_array(fit->file, MAS_DIM(count), "data$%s", name);
    double first = mas_rdat_at(labels, 0);
    bool counts_up = first >= least && first <= most && first == floor(first);
    for (size_t i = 0; i < count; i++) {
        counts_up = mas_rdat_take(labels, i, MAS_RDAT_INPUT) == first + (double)i && counts_up;
    }
    if (!counts_up) {
        mas_leave_out(fit->file->reading, "data$%s, in whose place they are counted from 1", name);
    }
    return counts_up ? (int)first : 1;
}

/* A fit does not name its version, so the one that was examined is told by what it holds. */
static const char *doubt_about(mas_rdat *file)
{
    bool as_examined = mas_rdat_find(file, "data$t_srv") == NULL &&
                       mas_rdat_find(file, "data$WAA_fish") != NULL &&
                       mas_rdat_find(file, "data$addtocomp") != NULL &&
                       mas_rdat_find(file, "data$Catch_Constant") != NULL &&
                       mas_rdat_find(file, "data$likelihoods") != NULL &&
                       mas_rdat_find(file, "rep$Dynamic_SSB0") != NULL;
    if (mas_rdat_number_or(file, 1.0, "data$likelihoods") != 1.0 ||
        mas_rdat_number_or(file, 0.0, "data$sablefish_ADMB") != 0.0) {
        return "the equations by which SPoRC mimics the ADMB model of sablefish";
    }
    return as_examined ? NULL : "the equation that this version of SPoRC has for it";
}

static void read_parameters(sporc_fit *fit)
{
    mas_rdat *file = fit->file;
    if (mas_rdat_number_or(file, 1.0, "data$est_all_regional_F") == 1.0) {
        fit->log_mean_f = mas_sporc_estimates(fit, "ln_F_mean", "rf");
        fit->f_deviations = mas_sporc_estimates(fit, "ln_F_devs", "ryf");
    }
    fit->log_sd_f = mas_sporc_estimates(fit, "ln_sigmaF", "rf");
    fit->catches.sd = mas_sporc_estimates(fit, "ln_sigmaC", "rf ryf");
    fit->initial_deviations = mas_sporc_estimates(fit, "ln_InitDevs", "rA");
    fit->initial_f = mas_rdat_number_or(file, NAN, "rep$init_F");
    fit->initial_method = mas_rdat_number_or(file, NAN, "data$init_age_strc");
    fit->initial_deviates = mas_rdat_number_or(file, NAN, "data$equil_init_age_strc");
    fit->added_to_shares = mas_rdat_number_or(file, 0.001, "data$addtocomp");
    const mas_rdat_value *prior = mas_rdat_find(file, "data$M_prior");
    if (prior != NULL && prior->kind == MAS_RDAT_NUMBERS && prior->count == 2 &&
        mas_rdat_number_or(file, 0.0, "data$Use_M_prior") == 1.0) {
        fit->log_m = mas_sporc_estimates(fit, "ln_M", "X");
        fit->m_prior[0] = mas_rdat_take(prior, 0, MAS_RDAT_INPUT);
        fit->m_prior[1] = mas_rdat_take(prior, 1, MAS_RDAT_INPUT);
    }
}

static void read_fit(sporc_fit *fit)
{
    const int farthest_year = 900000;
    mas_rdat *file = fit->file;
    if (mas_rdat_find(file, "data") == NULL) {
        mas_rdat_fail(file, NULL, 0,
                      "data is missing; expected the data list that the model was given, as after "
                      "fit$data <- input_list$data");
    }
    fit->first_year = first_label(fit, "years", fit->years, -farthest_year, farthest_year);
    fit->first_age = first_label(fit, "ages", fit->ages, 0, MAS_MOST_AGES);
    fit->doubt = doubt_about(file);
    fit->spawning_time = mas_sporc_or((sporc_array[]){mas_sporc_input(fit, "data$t_spawn", "X")},
                                      (mas_cell){0}, 0.0);
    fit->numbers = mas_sporc_need(fit, "rep$NAA", "rYas", 0.0);
    fit->z = mas_sporc_need(fit, "rep$ZAA", "ryas", 0.0);
    fit->m = mas_sporc_need(fit, "rep$natmort", "ryas", HUGE_VAL);
    fit->weight = mas_sporc_need(fit, "data$WAA", "ryas", HUGE_VAL);
    fit->maturity = mas_sporc_need(fit, "data$MatAA", "ryas", 1.0);
    fit->f = mas_sporc_need(fit, "rep$Fmort", "ryf", HUGE_VAL);
    if (fit->regions > 1) {
        fit->movement = mas_sporc_need(fit, "rep$Movement", "rtyas", HUGE_VAL);
    }
    fit->spawning_biomass = mas_sporc_need(fit, "rep$SSB", "ry", 0.0);
    fit->biomass = mas_sporc_find(fit, "rep$Total_Biom", "ry");
    fit->survey_time = mas_sporc_input(fit, "data$t_srv", "ri i");
    fit->ageing_error = mas_sporc_input(fit, "data$AgeingError", "yaB aB");
    if (mas_rdat_number_or(file, 0.0, "data$fit_lengths") == 1.0) {
        fit->length_key = mas_sporc_input(fit, "data$SizeAgeTrans", "ryBas");
    }
    fit->catch_type = mas_sporc_input(fit, "data$Catch_Type", "yf");
    fit->catches = (sporc_series){mas_sporc_find(fit, "rep$PredCatch", "ryf"),
                                  mas_sporc_input(fit, "data$ObsCatch", "ryf"),
                                  mas_sporc_input(fit, "data$UseCatch", "ryf"),
                                  .terms = mas_sporc_find(fit, "rep$Catch_nLL", "ryf"),
                                  .constant = mas_sporc_input(fit, "data$Catch_Constant", "f")};
    read_gears(fit, &fit->fleets, true);
    if (fit->surveys.count > 0) {
        read_gears(fit, &fit->surveys, false);
    }
    read_parameters(fit);
}

void mas_sporc_read_inputs(sporc_fit *fit)
{
    mas_rdat *file = fit->file;
    read_sizes(fit);
    (fit->is_simulation ? read_simulation : read_fit)(fit);
    fit->doubts = mas_fit_doubts_for(file, fit->fleets.count + fit->surveys.count);
    mas_cell at = {0};
    do {
        size_t position = mas_sporc_position(&fit->numbers, at);
        double fish = mas_rdat_at(fit->numbers.value, position);
        if (at.year == 0 && !(isfinite(fish) && fish >= 0.0)) {
            mas_rdat_fail(file, fit->numbers.value, position,
                          "found %g in the first year; expected a number that is 0 or more", fish);
        }
    } while (mas_sporc_next(&fit->numbers, &at));
}
