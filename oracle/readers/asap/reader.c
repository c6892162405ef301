/* Finds the parts of ASAP's file, and flags what cannot be meant in them. */
#include <string.h>

#include "readers/asap/asap.h"

static const mas_rdat_value *by_year_and_age(asap_file *asap, const char *path)
{
    return mas_rdat_array(asap->said.file, MAS_DIM(asap->years, asap->ages), "%s", path);
}

/* An element that the rest can do without. It is empty if the file lacks it. */
static const mas_rdat_value *if_given(asap_file *asap, mas_rdat_shape shape, const char *path)
{
    mas_rdat *file = asap->said.file;
    const mas_rdat_value *value = mas_rdat_optional(file, shape, "%s", path);
    if (value->count == 0) {
        int section = (int)strcspn(path, "$");
        mas_leave_out(
            file->reading, "what needs %.*s, which the file lacks",
            mas_rdat_find(file, "%.*s", section, path) == NULL ? section : (int)strlen(path), path);
    }
    return value;
}

static const mas_rdat_value *table_if_given(asap_file *asap, const char *path)
{
    return if_given(asap, MAS_DIM(asap->years, asap->ages), path);
}

static void find_stock(asap_file *asap)
{
    mas_rdat *file = asap->said.file;
    int first = asap->first_year = mas_rdat_whole(file, -100000, 100000, "parms$styr");
    int last = mas_rdat_whole(file, first, first + MAS_RDAT_MOST_YEARS - 1, "parms$endyr");
    int ages = mas_rdat_whole(file, 2, MAS_RDAT_MOST_AGES, "parms$nages");
    asap->years = (size_t)(last - first) + 1;
    asap->ages = (size_t)ages;
    asap->fleet_count = (size_t)mas_rdat_whole(file, 1, MAS_RDAT_MOST_GEARS, "parms$nfleets");
    asap->index_count = (size_t)mas_rdat_whole(file, 0, MAS_RDAT_MOST_GEARS, "parms$nindices");
    int youngest = mas_rdat_whole(file, 1, ages, "options$Freport.agemin");
    asap->first_f_age = (size_t)youngest - 1;
    asap->end_f_age = (size_t)mas_rdat_whole(file, youngest, ages, "options$Freport.agemax");
    asap->f_weighting = mas_rdat_whole(file, 1, 3, "options$Freport.wtopt");
    asap->counts_eggs = mas_rdat_whole(file, 0, 1, "options$isfecund") == 1;
    asap->has_constants = mas_rdat_number(file, "options$use.likelihood.constants") == 1.0;
    asap->q_walks = mas_rdat_number(file, "control.parms$phases$phase.q.devs") > 0.0;
    asap->spawning_time = mas_rdat_inputs(file, MAS_DIM(1), "options$frac.yr.spawn");

    asap->numbers = by_year_and_age(asap, "N.age");
    asap->z = by_year_and_age(asap, "Z.age");
    asap->f = table_if_given(asap, "F.age");
    asap->m = by_year_and_age(asap, "M.age");
    asap->maturity = by_year_and_age(asap, "maturity");
    asap->fecundity = table_if_given(asap, "fecundity");
    asap->spawning_weights = by_year_and_age(asap, "WAA.mats$WAA.ssb");
    asap->january_weights = by_year_and_age(asap, "WAA.mats$WAA.jan1");
    asap->catch_weights = table_if_given(asap, "WAA.mats$WAA.catch.all");

    mas_rdat_shape yearly = MAS_DIM(asap->years);
    asap->spawners = mas_rdat_array(file, yearly, "SSB");
    asap->reported_f = if_given(asap, yearly, "F.report");
    asap->recruits = if_given(asap, yearly, "SR.resids$recruits");
    asap->expected_recruits = if_given(asap, yearly, "SR.resids$R.no.devs");
    asap->deviations = mas_rdat_mark(if_given(asap, yearly, "SR.resids$logR.dev"), MAS_RDAT_INPUT);
    asap->objective = if_given(asap, MAS_DIM(1), "like$lk.total");
    asap->alpha = mas_rdat_inputs(file, MAS_DIM(1), "SR.parms$SR.alpha");
    asap->beta = mas_rdat_inputs(file, MAS_DIM(1), "SR.parms$SR.beta");
    asap->full_f = mas_rdat_array(file, MAS_DIM(asap->fleet_count, asap->years), "fleet.Fmult");
    asap->release_mortality =
        mas_rdat_array(file, MAS_DIM(asap->fleet_count), "initial.guesses$release.mort");
}

/* A row of a matrix by gear and year. */
static mas_strip row_of(asap_file *asap, size_t gears, size_t row, const char *path)
{
    return (mas_strip){mas_rdat_array(asap->said.file, MAS_DIM(gears, asap->years), "%s", path),
                       row, gears};
}

/* `kind` is "catch" or "discard". */
static void find_removals(asap_file *asap, asap_series *series, const char *kind,
                          const char *lambda)
{
    mas_rdat *file = asap->said.file;
    size_t fleets = asap->fleet_count;
    size_t fleet = series->gear;
    const char *name = series->name;
    series->observed = row_of(asap, fleets, fleet, mas_rdat_words(file, "%s.obs", kind));
    series->predicted = row_of(asap, fleets, fleet, mas_rdat_words(file, "%s.pred", kind));
    series->residuals = row_of(asap, fleets, fleet, mas_rdat_words(file, "%s.std.resid", kind));
    series->sizes = row_of(asap, fleets, fleet, mas_rdat_words(file, "fleet.%s.Neff.init", kind));
    series->effective_sizes =
        row_of(asap, fleets, fleet, mas_rdat_words(file, "fleet.%s.Neff.est", kind));
    series->cv = (mas_strip){
        mas_rdat_array(file, MAS_DIM(asap->years, fleets), "control.parms$%s.tot.cv", kind),
        fleet * asap->years, 1};
    series->lambda =
        mas_rdat_at(mas_rdat_inputs(file, MAS_DIM(fleets), "control.parms$%s", lambda), fleet);
    series->multiplier =
        (mas_strip){mas_rdat_find(file, "Neff.stage2.mult$Neff.stage2.mult.%s", kind), fleet, 1};
    series->weights = by_year_and_age(asap, mas_rdat_words(file, "WAA.mats$WAA.%s.%s", kind, name));
    series->observed_shares =
        table_if_given(asap, mas_rdat_words(file, "catch.comp.mats$%s.%s.ob", kind, name));
    series->predicted_shares =
        table_if_given(asap, mas_rdat_words(file, "catch.comp.mats$%s.%s.pr", kind, name));
}

static void find_fleet(asap_file *asap, size_t position, const size_t *all_years)
{
    mas_rdat *file = asap->said.file;
    asap_fleet *fleet = &asap->fleets[position];
    const char *name = mas_rdat_words(file, "fleet%zu", position + 1);
    mas_rdat_shape each = MAS_DIM(asap->fleet_count);
    int youngest = mas_rdat_whole_at(file, 1, (int)asap->ages,
                                     mas_rdat_array(file, each, "fleet.sel.start.age"), position);
    int oldest = mas_rdat_whole_at(file, youngest, (int)asap->ages,
                                   mas_rdat_array(file, each, "fleet.sel.end.age"), position);
    fleet->landed = (asap_series){name,
                                  position,
                                  "catch_biomass",
                                  "catch_proportion",
                                  (size_t)youngest - 1,
                                  (size_t)oldest,
                                  .count = asap->years,
                                  .years = all_years};
    fleet->discarded = fleet->landed;
    fleet->discarded.total = "discard_biomass";
    fleet->discarded.shares = "discard_proportion";
    find_removals(asap, &fleet->landed, "catch", "lambda.catch.tot");
    find_removals(asap, &fleet->discarded, "discard", "lambda.Discard.tot");
    fleet->selectivity =
        by_year_and_age(asap, mas_rdat_words(file, "fleet.sel.mats$sel.m.%s", name));
    fleet->released =
        by_year_and_age(asap, mas_rdat_words(file, "fleet.prop.release$prop.release.%s", name));
    fleet->landed_f = table_if_given(asap, mas_rdat_words(file, "fleet.FAA$FAA.directed.%s", name));
    fleet->discarded_f =
        table_if_given(asap, mas_rdat_words(file, "fleet.FAA$FAA.discarded.%s", name));
    fleet->directed =
        mas_rdat_at(mas_rdat_inputs(file, each, "control.parms$directed.fleet"), position) == 1.0;
    for (size_t i = 0; i < fleet->released->count; i++) {
        fleet->releases = fleet->releases || mas_rdat_at(fleet->released, i) != 0.0;
    }
}

/* A setting is listed for the indices that were used, or else for all that were available. */
static mas_strip setting(asap_file *asap, size_t index, const char *name)
{
    mas_rdat *file = asap->said.file;
    const mas_rdat_value *all =
        mas_rdat_inputs(file, MAS_DIM(MAS_RDAT_ANY), "control.parms$%s", name);
    const mas_rdat_value *used = mas_rdat_find(file, "initial.guesses$index.use.flag");
    size_t seen = 0;
    for (size_t i = 0; all->count != asap->index_count && used != NULL && i < used->count; i++) {
        if (used->count == all->count && mas_rdat_at(used, i) == 1.0 && seen++ == index) {
            return (mas_strip){all, i, 1};
        }
    }
    return (mas_strip){mas_rdat_array(file, MAS_DIM(asap->index_count), "control.parms$%s", name),
                       index, 1};
}

static int whole_setting(asap_file *asap, size_t index, const char *name, int least, int most)
{
    mas_strip found = setting(asap, index, name);
    return mas_rdat_whole_at(asap->said.file, least, most, found.value, found.first);
}

static void find_observations(asap_file *asap, asap_series *series)
{
    mas_rdat *file = asap->said.file;
    const mas_rdat_value *labels =
        mas_rdat_array(file, MAS_DIM(MAS_RDAT_ANY), "index.year$%s", series->name);
    size_t *years = mas_pool_take(&file->reading->pool, labels->count, sizeof *years);
    int year = asap->first_year - 1;
    for (size_t i = 0; i < labels->count && years != NULL && file->status == MAS_OK; i++) {
        year =
            mas_rdat_whole_at(file, year + 1, asap->first_year + (int)asap->years - 1, labels, i);
        years[series->count++] = (size_t)(year - asap->first_year);
    }
    series->years = years;
    mas_strip *const strips[] = {&series->observed, &series->predicted, &series->residuals,
                                 &series->cv};
    static const char *const lists[] = {"obs", "pred", "std.resid", "cv"};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        *strips[i] = (mas_strip){
            mas_rdat_array(file, MAS_DIM(labels->count), "index.%s$%s", lists[i], series->name), 0,
            1};
    }
}

static void find_index(asap_file *asap, size_t position)
{
    mas_rdat *file = asap->said.file;
    asap_index *index = &asap->indices[position];
    asap_series *series = &index->series;
    size_t count = asap->index_count;
    series->name = mas_rdat_words(file, "ind%02zu", position + 1);
    series->gear = asap->fleet_count + position;
    series->total = whole_setting(asap, position, "index.units.aggregate", 1, 2) == 1
                        ? "survey_biomass"
                        : "survey_numbers";
    int youngest = whole_setting(asap, position, "index.sel.start.age", 1, (int)asap->ages);
    series->first_age = (size_t)youngest - 1;
    series->end_age =
        (size_t)whole_setting(asap, position, "index.sel.end.age", youngest, (int)asap->ages);
    int lender = whole_setting(asap, position, "index.sel.choice", -1, (int)asap->fleet_count);
    index->lender = lender > 0 ? &asap->fleets[lender - 1] : NULL;
    mas_strip month = setting(asap, position, "index.month");
    index->month = mas_rdat_at(month.value, month.first);
    if (!isfinite(index->month)) {
        mas_rdat_fail(file, month.value, month.first, "expected a month, or -1");
    }
    mas_strip lambda = setting(asap, position, "lambda.ind");
    series->lambda = mas_rdat_at(lambda.value, lambda.first);
    series->weights = mas_rdat_optional(file, MAS_DIM(asap->years, asap->ages),
                                        "WAA.mats$index.WAA.%s", series->name);
    find_observations(asap, series);
    if (whole_setting(asap, position, "index.age.comp.flag", -1, 1) == 1) {
        series->shares = whole_setting(asap, position, "index.units.proportions", 1, 2) == 1
                             ? "survey_biomass_proportion"
                             : "survey_proportion";
        series->observed_shares =
            table_if_given(asap, mas_rdat_words(file, "index.comp.mats$%s.ob", series->name));
        series->predicted_shares =
            table_if_given(asap, mas_rdat_words(file, "index.comp.mats$%s.pr", series->name));
        series->sizes = row_of(asap, count, position, "index.Neff.init");
        series->effective_sizes = row_of(asap, count, position, "index.Neff.est");
        series->multiplier = (mas_strip){
            mas_rdat_find(file, "Neff.stage2.mult$Neff.stage2.mult.index"), position, 1};
    }
    asap->index_selectivity = mas_rdat_array(file, MAS_DIM(count, asap->ages), "index.sel");
    asap->q = mas_rdat_array(file, MAS_DIM(count), "q.indices");
}

/* One that is not fitted may be a negative code for none. */
static void check_observed(asap_file *asap, const asap_series *series)
{
    for (size_t i = 0; i < series->count; i++) {
        size_t position = mas_along(series->observed, i);
        double observed = mas_rdat_at(series->observed.value, position);
        if (mas_rdat_has(series->observed.value, position) &&
            (!isfinite(observed) || (observed < 0.0 && series->lambda != 0.0))) {
            mas_rdat_fail(asap->said.file, series->observed.value, position,
                          "found %.7g for %s in %d; expected a finite number, 0 or more", observed,
                          series->name, asap->first_year + (int)series->years[i]);
        }
    }
}

static bool is_early(const asap_index *index)
{
    return index->month < 1.0 && index->month != -1.0;
}

/* How many times larger an index is than if its month were read as a fraction of the year. */
static double inflation(const asap_file *asap, const asap_index *index, size_t year)
{
    const asap_series *series = &index->series;
    bool weighed = strcmp(series->total, "survey_biomass") == 0;
    double as_run = 0.0;
    double as_meant = 0.0;
    for (size_t age = series->first_age; age < series->end_age; age++) {
        double seen = MAS_CELL(asap->numbers, year, age) *
                      (weighed ? MAS_CELL(series->weights, year, age) : 1.0) *
                      (index->lender != NULL ? MAS_CELL(index->lender->selectivity, year, age)
                                             : MAS_CELL(asap->index_selectivity,
                                                        series->gear - asap->fleet_count, age));
        as_run += seen * exp(-MAS_CELL(asap->z, year, age) * (index->month - 1.0) / 12.0);
        as_meant += seen * exp(-MAS_CELL(asap->z, year, age) * index->month);
    }
    return as_run / as_meant;
}

static void flag_months(asap_file *asap)
{
    mas_rdat *file = asap->said.file;
    const char *early = "";
    const char *meant = "";
    double largest = 0.0;
    for (const asap_index *index = asap->indices; index < asap->indices + asap->index_count;
         index++) {
        const asap_series *series = &index->series;
        double least = INFINITY;
        double most = 0.0;
        for (size_t i = 0; i < series->count && is_early(index) && index->month > 0.0; i++) {
            least = fmin(least, inflation(asap, index, series->years[i]));
            most = fmax(most, inflation(asap, index, series->years[i]));
        }
        if (most > largest) {
            largest = most;
            meant = mas_rdat_words(file,
                                   " If fractions of the year were meant, %s is %.2f to %.2f times "
                                   "what that timing gives with the same q.",
                                   series->name, least, most);
        }
        if (is_early(index)) {
            early = mas_rdat_words(file, "%s%s%s (month %g)", early, *early == '\0' ? "" : ", ",
                                   series->name, index->month);
        } else if (index->month > 13.0) {
            mas_flag(file->reading, MAS_CHECK_SURVEY, "survey_after_year",
                     "%s is timed after the year ends, in month %g", series->name, index->month);
        }
    }
    mas_finding *flag =
        *early == '\0'
            ? NULL
            : mas_flag(file->reading, MAS_CHECK_SURVEY, "survey_before_year",
                       "These indices are timed before 1 January, by index.month on line %u: %s",
                       setting(asap, 0, "index.month").value->line, early);
    if (flag != NULL) {
        flag->explanation = mas_rdat_words(
            file,
            "ASAP takes (month - 1)/12 of the year's mortality before a survey, so a month below 1 "
            "sees more fish than start the year.%s",
            meant);
    }
}

static void pass_over_the_rest(mas_rdat *file)
{
    static const char *const settings[] = {
        "initial.guesses",  "control.parms",      "sel.input.mats", "fleet.sel.blocks",
        "fleet.sel.option", "index.year.counter", "index.nobs",     "RMSE.n"};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        mas_rdat_pass_over(mas_rdat_find(file, "%s", settings[i]),
                           "starting values, settings and counts that no equation here needs");
    }
    mas_rdat_pass_over(mas_rdat_find(file, "index.comp.mats"),
                       "indices and years without a composition");
    mas_rdat_pass_over(mas_rdat_find(file, "catch.comp.mats"),
                       "shares without a sample, or without discards");
    mas_rdat_pass_over(mas_rdat_find(file, "WAA.mats"),
                       "weights of discards that no equation needs");
    mas_rdat_pass_over(mas_rdat_find(file, "catch.obs"), "years without a catch");
    mas_rdat_pass_over(mas_rdat_find(file, "discard.obs"), "years without discards");
    mas_name_unknown_sections(file);
}

void mas_read_asap(mas_rdat *file)
{
    mas_pool *pool = &file->reading->pool;
    asap_file *asap = mas_pool_take(pool, 1, sizeof *asap);
    size_t *all_years = mas_pool_take(pool, MAS_RDAT_MOST_YEARS, sizeof *all_years);
    if (asap == NULL || all_years == NULL) {
        file->status = mas_out_of_memory(file->messages);
        return;
    }
    asap->said.file = file;
    const char *program = mas_rdat_text(file, "info$program");
    file->reading->program.name = strcmp(program, "ASAP3") == 0 ? "ASAP 3" : program;
    if (strcmp(program, "ASAP3") != 0) {
        mas_leave_out(file->reading, "whatever %s has changed: the file is read as ASAP 3's",
                      program);
    }
    find_stock(asap);
    for (size_t year = 0; year < asap->years; year++) {
        all_years[year] = year;
    }
    for (size_t fleet = 0; fleet < asap->fleet_count; fleet++) {
        find_fleet(asap, fleet, all_years);
    }
    for (size_t index = 0; index < asap->index_count; index++) {
        find_index(asap, index);
    }
    for (size_t i = 0; file->status == MAS_OK && mas_asap_series(asap, i) != NULL; i++) {
        check_observed(asap, mas_asap_series(asap, i));
    }
    if (file->status == MAS_OK) {
        mas_asap_make_case(asap);
    }
    if (file->status != MAS_OK) {
        return;
    }
    mas_open_statements(&asap->said, mas_asap_dialect);
    mas_asap_state_dynamics(asap);
    mas_asap_state_fit(asap);
    mas_asap_state_points(asap);
    flag_months(asap);
    mas_asap_summarise(asap);
    pass_over_the_rest(file);
    mas_close_statements(&asap->said);
}
