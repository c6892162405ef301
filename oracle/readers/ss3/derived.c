/* DERIVED_QUANTITIES by year, which repeat the time series or follow from it, and the tables that
 * repeat them in turn. */
#include <stdlib.h>
#include <string.h>

#include "readers/ss3/per_recruit.h"

typedef enum {
    SPAWNERS,
    LOG_SPAWNERS,
    RECRUITS,
    DEPLETION,
    SPR_RATIO,
    ANNUAL_F,
    DEAD_CATCH,
    KEPT_CATCH,
    KINDS
} yearly_kind;

static const char *const prefixes[KINDS] = {
    "SSB|SPB", "ln(SPB)|ln(SSB)", "Recr", "Bratio", "SPRratio", "F", "ForeCatch", "ForeCatchret"};

static const char *const f_lines = "F_report_basis*|F_std_report_basis*";

/* "" unless the line has just one word after its name. Further words tell of logs, or of means over
 * several years. */
static const char *basis_of(const mas_ss3_work *work, const char *names)
{
    const mas_ss3_line *line = mas_ss3_line_starting(work->derived, names);
    return line != NULL && line->count == 2 ? line->words[1] : "";
}

/* The whole number at the start of a text, and what follows it; NaN if there is none. */
static double leading_number(const char *text, const char **rest)
{
    size_t length = strspn(text, "0123456789");
    *rest = text + length;
    return length == 0 || length > 6 ? NAN : (double)strtol(text, NULL, 10);
}

static void read_ages(mas_ss3_work *work, const char *text)
{
    const mas_ss3 *ss3 = work->ss3;
    mas_ss3_f_measure *measure = &work->measure;
    bool unweighted = mas_ss3_is(text, "unweighted_*");
    double first = leading_number(text + (unweighted ? strlen("unweighted_") : 0), &text);
    double last = *text == '_' ? leading_number(text + 1, &text) : NAN;
    if (*text == '\0' && first <= last && last + 2.0 < (double)ss3->ages) {
        *measure = (mas_ss3_f_measure){
            unweighted ? MAS_SS3_UNWEIGHTED_Z_LESS_M : MAS_SS3_Z_LESS_M, (size_t)first,
            (size_t)last,
            mas_ss3_words(work, "mean over ages %g to %g%s", first, last,
                          unweighted ? "" : ", weighted by numbers"),
            (unweighted && ss3->areas * ss3->population_count * ss3->sexes > 1) || ss3->m_varies ||
                    (first == 0.0 && ss3->seasons > 1)
                ? ""
                : NULL};
    }
}

void mas_ss3_read_f_measure(mas_ss3_work *work)
{
    const mas_ss3 *ss3 = work->ss3;
    mas_ss3_f_measure *measure = &work->measure;
    const char *by_ages = "Z-M;_for_ages_";
    const char *with = strchr(basis_of(work, f_lines), ';');
    const char *text =
        with != NULL && mas_ss3_is(with, ";_with_F=*") ? with + strlen(";_with_F=") : "";
    bool plain = true;
    for (size_t fleet = 0; fleet < ss3->gear_count; fleet++) {
        plain = plain && ss3->fleets[fleet].type != 4;
    }
    if (mas_ss3_is(text, "Exploit(bio)|Exploit(num)")) {
        bool weighed = mas_ss3_is(text, "Exploit(bio)");
        measure->kind = weighed ? MAS_SS3_BIOMASS_CAUGHT : MAS_SS3_NUMBERS_CAUGHT;
        measure->words = weighed ? "catch over biomass" : "catch over numbers";
        plain = plain && (ss3->seasons == 1 || ss3->summary_age > 0);
    } else if (mas_ss3_is(text, "sum(full_Fs)")) {
        measure->kind = MAS_SS3_SUMMED_F;
        measure->words = "summed over fleets";
        plain = plain && ss3->areas == 1 && !ss3->pope;
        for (size_t fleet = 0; fleet < ss3->fleet_count; fleet++) {
            plain = plain && ss3->fleets[fleet].type != 2;
        }
    } else if (strncmp(text, by_ages, strlen(by_ages)) == 0) {
        read_ages(work, text + strlen(by_ages));
    }
    measure->doubt = plain && measure->doubt == NULL
                         ? NULL
                         : "the rule by which this version takes F over these fleets, areas, "
                           "seasons and morphs";
}

/* The sum over morphs and areas of the numbers that start a year at some ages. Each is weighed as
 * in a year, unless that is MAS_NOWHERE; and with `thinned`, M takes its share for the year. */
static mas_figure numbers_of(const mas_ss3 *ss3, size_t year, size_t first, size_t last,
                             size_t weights, bool thinned)
{
    mas_figure total = exact(year < ss3->years ? 0.0 : NAN);
    size_t count = ss3->population_count * ss3->sexes * ss3->areas;
    for (size_t i = 0; i < count && year < ss3->years; i++) {
        for (size_t age = first; age <= last; age++) {
            mas_cell at = {.population = i / ss3->areas / ss3->sexes,
                           .sex = i / ss3->areas % ss3->sexes,
                           .area = i % ss3->areas,
                           .age = age,
                           .year = year};
            mas_figure fish = mas_ss3_rounded(mas_ss3_at(ss3, MAS_SS3_NUMBERS, at));
            for (; thinned && at.season < ss3->seasons; at.season++) {
                mas_figure m = mas_ss3_rounded(mas_ss3_at(ss3, MAS_SS3_M, at));
                fish = product(fish, decay(scaled(m, ss3->durations[at.season])));
            }
            if (weights != MAS_NOWHERE) {
                at.year = weights;
                mas_figure weight = mas_ss3_rounded(mas_ss3_start_weight(ss3, at));
                weight.error = 1e-5 * weight.value;
                fish = product(fish, weight);
            }
            total = sum(total, fish);
        }
    }
    return total;
}

static mas_figure z_less_m(const mas_ss3 *ss3, size_t year, size_t first, size_t last)
{
    return mas_ss3_log(
        quotient(numbers_of(ss3, year, first, last, MAS_NOWHERE, true),
                 numbers_of(ss3, year + 1, first + 1, last + 1, MAS_NOWHERE, false)));
}

static mas_figure summary_total(const mas_ss3 *ss3, size_t year, size_t weights)
{
    return ss3->summary_age < 0
               ? exact(NAN)
               : numbers_of(ss3, year, (size_t)ss3->summary_age, ss3->ages - 1, weights, false);
}

static mas_figure annual_f(mas_ss3_work *work, size_t year)
{
    const mas_ss3 *ss3 = work->ss3;
    const mas_ss3_f_measure *measure = &work->measure;
    mas_figure total = exact(0.0);
    mas_cell at = {.year = year};
    switch (measure->kind) {
    case MAS_SS3_BIOMASS_CAUGHT:
        for (; at.area < ss3->areas; at.area++) {
            total = sum(
                total, mas_ss3_rounded(mas_ss3_series_at(ss3, MAS_SS3_SUMMARY_BIOMASS, at)->value));
        }
        return quotient(
            mas_ss3_shown(work, "dead catch", mas_ss3_year_total(ss3, MAS_SS3_DEAD_BIOMASS, year)),
            mas_ss3_shown(work, "summary biomass", total));
    case MAS_SS3_NUMBERS_CAUGHT:
        return quotient(
            mas_ss3_shown(work, "dead catch", mas_ss3_year_total(ss3, MAS_SS3_DEAD_NUMBERS, year)),
            mas_ss3_shown(work, "summary numbers", summary_total(ss3, year, MAS_NOWHERE)));
    case MAS_SS3_SUMMED_F:
        for (size_t i = 0; i < ss3->seasons * ss3->fleet_count; i++) {
            at.fleet = i % ss3->fleet_count;
            at.season = i / ss3->fleet_count;
            at.area = ss3->fleets[at.fleet].area;
            mas_figure f = mas_ss3_rounded(mas_ss3_series_at(ss3, MAS_SS3_F, at)->value);
            total =
                sum(total, ss3->pope ? f : product(f, mas_ss3_rounded(ss3->durations[at.season])));
        }
        return total;
    case MAS_SS3_Z_LESS_M:
        return z_less_m(ss3, year, measure->first_age, measure->last_age);
    case MAS_SS3_UNWEIGHTED_Z_LESS_M:
        for (size_t age = measure->first_age; age <= measure->last_age; age++) {
            total = sum(total, z_less_m(ss3, year, age, age));
        }
        return scaled(total, 1.0 / (double)(measure->last_age - measure->first_age + 1));
    default:
        return exact(NAN);
    }
}

/* What the years' F is divided by. */
static mas_figure f_scale(mas_ss3_work *work)
{
    const char *basis = basis_of(work, f_lines);
    const char *rest = "";
    if (strncmp(basis, "(F)/(F", strlen("(F)/(F")) == 0) {
        leading_number(basis + strlen("(F)/(F"), &rest);
    }
    return mas_ss3_is(basis, "_abs_F;*") ? exact(1.0)
           : mas_ss3_is(rest, "%SPR);*") ? mas_ss3_derived(work, "annF_SPR|Fstd_SPR|Fstd_SPRtgt")
           : mas_ss3_is(rest, "msy);*")  ? mas_ss3_derived(work, "annF_MSY|Fstd_MSY")
           : mas_ss3_is(rest, "_at_B*")  ? mas_ss3_derived(work, "annF_Btgt|Fstd_Btgt")
                                         : exact(NAN);
}

static void hold_f(mas_ss3_work *work, size_t year)
{
    const mas_ss3 *ss3 = work->ss3;
    const mas_ss3_line *mean =
        mas_ss3_line_starting(mas_ss3_section_named(&ss3->text, "EXPLOITATION"), "F_std");
    bool averaged = mas_ss3_is(mas_ss3_word(mean, 1), "averaged") && mas_ss3_peek(mean, 5) > 1.0;
    mas_figure scale = averaged ? exact(NAN) : f_scale(work);
    mas_figure got = mas_ss3_rounded(mas_ss3_peek(work->line, 1));
    work->doubt = work->measure.doubt;
    mas_ss3_held *held =
        mas_ss3_hold(work, MAS_SS3_ANNUAL_F, NULL, quotient(annual_f(work, year), scale),
                     "the year's F, as F_report_basis defines it");
    held->needs = "a known F_report_basis, and for Z - M the numbers of the next year";
    if (work->measure.kind == MAS_SS3_BIOMASS_CAUGHT && year >= ss3->history && year > 0) {
        mas_figure dead = quotient(mas_ss3_year_total(ss3, MAS_SS3_DEAD_BIOMASS, year), scale);
        mas_figure before = quotient(dead, summary_total(ss3, year, year - 1));
        held->fault = MAS_SS3_FORECAST_WEIGHTS;
        held->faulty = year > ss3->history || mas_ss3_agree(before, got)
                           ? before
                           : quotient(dead, summary_total(ss3, year, ss3->years - 1));
        if (isnan(held->faulty.value) && !isnan(held->want.value) &&
            !mas_ss3_agree(held->want, got)) {
            mas_hint(ss3->reading, "annual_f",
                     "In a forecast, SS3 may divide by a summary biomass with another year's "
                     "weights. NUMBERS_AT_AGE and the weights would show whether it does here.");
        }
    }
    if (year < ss3->history && work->measure.words != NULL && !isnan(got.value * scale.value)) {
        mas_label label = MAS_BLANK;
        mas_table *summary = work->summary->writer.table;
        if (!mas_table_find_label(summary, "f_measure", &label)) {
            mas_table_add(summary, "f_measure", (mas_key){.item = work->measure.words}, 1.0);
        }
        mas_program_row(work->summary, "fishing_mortality", MAS_BY_YEAR, work->at, NULL,
                        got.value * scale.value, work->line->number);
    }
}

/* A basis prints its percentage without its decimals, so only a round one is sure. */
static mas_figure percentage(mas_ss3_work *work, const char *text, const char **rest)
{
    double percent = leading_number(text, rest);
    if (fmod(percent, 5.0) != 0.0) {
        work->doubt = "the decimals of the percentage in its basis";
    }
    return exact(percent / 100.0);
}

static mas_figure spawners_of(const mas_ss3 *ss3, size_t year)
{
    double listed = ss3->recruitment.years[year].columns[MAS_SS3_SPAWNERS].value;
    return !isnan(listed) || ss3->changes_sex
               ? mas_ss3_rounded(listed)
               : mas_ss3_year_total(ss3, MAS_SS3_SPAWNING_OUTPUT, year);
}

static mas_figure depletion(mas_ss3_work *work, size_t year)
{
    const mas_ss3 *ss3 = work->ss3;
    const char *basis = basis_of(work, "B_ratio_denominator*");
    mas_figure share = percentage(work, basis, &basis);
    basis += strncmp(basis, "%*", 2) == 0 ? 2 : strlen(basis);
    mas_figure whole = mas_ss3_is(basis, "Virgin_Biomass")
                           ? mas_ss3_derived(work, "SSB_Virgin|SPB_Virgin")
                       : mas_ss3_is(basis, "B_MSY")           ? mas_ss3_derived(work, "SSB_MSY")
                       : mas_ss3_is(basis, "StartYr_Biomass") ? spawners_of(ss3, 0)
                       : mas_ss3_is(basis, "EndYr_Biomass")   ? spawners_of(ss3, ss3->history - 1)
                                                              : exact(NAN);
    return quotient(mas_ss3_shown(work, "spawning output", spawners_of(ss3, year)),
                    product(share, whole));
}

static mas_figure spr_ratio(mas_ss3_work *work, size_t year)
{
    const mas_ss3 *ss3 = work->ss3;
    const char *ratio = "(1-SPR)/(1-SPR_";
    const char *basis = basis_of(work, "SPR_report_basis*|SPR_ratio_basis*|SPR_std_report_basis*");
    mas_figure spr = mas_ss3_shown(work, "SPR", work->spr[year]);
    mas_figure lost = difference(exact(1.0), spr);
    if (mas_ss3_section_named(&ss3->text, "SPR_SERIES*") == NULL) {
        work->doubt =
            mas_ss3_equilibrium_doubt(ss3) != NULL || ss3->shares_vary || year >= ss3->history
                ? "SPR_SERIES"
                : NULL;
    }
    if (strncmp(basis, ratio, strlen(ratio)) != 0) {
        return mas_ss3_is(basis, "1-SPR") ? lost : mas_ss3_is(basis, "SPR") ? spr : exact(NAN);
    }
    basis += strlen(ratio);
    mas_figure target = mas_ss3_is(basis, "MSY)")    ? mas_ss3_derived(work, "SPR_MSY")
                        : mas_ss3_is(basis, "at_B*") ? mas_ss3_derived(work, "SPR_Btgt")
                                                     : percentage(work, basis, &basis);
    return strchr(basis, ';') != NULL ? exact(NAN) : quotient(lost, difference(exact(1.0), target));
}

static void hold_catch(mas_ss3_work *work, mas_ss3_series series, size_t year)
{
    for (size_t fleet = 0; fleet < work->ss3->gear_count; fleet++) {
        if (work->ss3->fleets[fleet].type == 2 || work->ss3->fleets[fleet].type == 4) {
            work->doubt = "which bycatch fleets count in a forecast's catch";
        }
    }
    mas_ss3_hold(work, MAS_SS3_FORECAST_CATCH, NULL, mas_ss3_year_total(work->ss3, series, year),
                 "a forecast's catch is the sum over fleets and seasons in TIME_SERIES");
}

static void hold_year(mas_ss3_work *work, yearly_kind kind, size_t year)
{
    const mas_ss3 *ss3 = work->ss3;
    const char *repeats = "DERIVED_QUANTITIES repeats SPAWN_RECRUIT";
    switch (kind) {
    case SPAWNERS:
        mas_ss3_hold(work, MAS_SS3_DERIVED_SPAWNERS, NULL, spawners_of(ss3, year), repeats);
        break;
    case LOG_SPAWNERS:
        mas_ss3_hold(work, MAS_SS3_DERIVED_SPAWNERS, NULL, mas_ss3_log(spawners_of(ss3, year)),
                     "the log of the spawning output");
        break;
    case RECRUITS:
        mas_ss3_hold(work, MAS_SS3_DERIVED_RECRUITS, NULL,
                     mas_ss3_rounded(ss3->recruitment.years[year].columns[MAS_SS3_RECRUITS].value),
                     repeats);
        break;
    case DEPLETION:
        mas_ss3_hold(work, MAS_SS3_DEPLETION, NULL, depletion(work, year),
                     "the spawning output over B_ratio_denominator")
            ->needs = "a known B_ratio_denominator";
        break;
    case SPR_RATIO:
        mas_ss3_hold(work, MAS_SS3_SPR_RATIO, NULL, spr_ratio(work, year),
                     "the year's SPR, as its report basis defines it")
            ->needs = "the year's SPR, and a known report basis";
        break;
    case ANNUAL_F:
        hold_f(work, year);
        break;
    default:
        hold_catch(work, kind == DEAD_CATCH ? MAS_SS3_DEAD_BIOMASS : MAS_SS3_RETAINED_BIOMASS,
                   year);
    }
}

/* Puts each line like "SSB_1971" or "Recr_Virgin" in its place: [kind][year or period]. */
static void find_lines(mas_ss3_work *work, const mas_ss3_line **lines)
{
    const mas_ss3 *ss3 = work->ss3;
    for (const mas_ss3_line *line = work->derived->title; line < work->derived->end; line++) {
        const char *label = mas_ss3_word(line, 0);
        const char *end = strchr(label, '_');
        if (end == NULL) {
            continue;
        }
        const char *prefix = mas_ss3_words(work, "%.*s", (int)(end - label), label);
        const char *rest = "";
        double number = leading_number(end + 1, &rest);
        size_t year = number >= ss3->first_year && *rest == '\0'
                          ? mas_ss3_year_position(ss3, (int)number)
                      : mas_ss3_is(rest, "Virgin")  ? ss3->years + MAS_SS3_VIRGIN
                      : mas_ss3_is(rest, "Initial") ? ss3->years + MAS_SS3_INITIAL
                                                    : MAS_NOWHERE;
        for (yearly_kind kind = 0; kind < KINDS && year != MAS_NOWHERE; kind++) {
            if (mas_ss3_is(prefix, prefixes[kind]) && (year < ss3->years || kind <= RECRUITS)) {
                lines[kind * (ss3->years + MAS_SS3_PERIODS) + year] = line;
            }
        }
    }
}

static void hold_repeats(mas_ss3_work *work, const char *title, const mas_ss3_line **lines)
{
    static const struct {
        const char *columns;
        yearly_kind kind;
        mas_ss3_quantity quantity;
    } repeats[] = {{"SSB|SPB", SPAWNERS, MAS_SS3_DERIVED_SPAWNERS},
                   {"Deplete", DEPLETION, MAS_SS3_DEPLETION},
                   {"SPR_report|SPR_std", SPR_RATIO, MAS_SS3_SPR_RATIO},
                   {"F_report|F_std|F/Fmsy", ANNUAL_F, MAS_SS3_ANNUAL_F}};
    const mas_ss3 *ss3 = work->ss3;
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(&ss3->text, title), "Yr|Year", "SPR|B/Bmsy|Seas");
    /* Its other columns have the fleets' names. */
    bool only_f = mas_ss3_is(title, "EXPLOITATION");
    mas_figure msy_spawners = mas_ss3_derived(work, "SSB_MSY");
    const char *label = mas_ss3_words(work, "in %.*s", (int)strcspn(title, "*"), title);
    for (const mas_ss3_line *line = table.first; line != table.end; line++) {
        if (isnan(mas_ss3_peek(line, 0)) || !mas_ss3_go_to_place(work, table.header, line) ||
            !(work->axes & MAS_BY_YEAR) || work->at.season > 0) {
            continue;
        }
        work->axes = MAS_BY_YEAR;
        work->label = label;
        for (size_t i = 0; i < sizeof repeats / sizeof *repeats; i++) {
            double first = mas_ss3_peek(
                lines[repeats[i].kind * (ss3->years + MAS_SS3_PERIODS) + work->at.year], 1);
            if (fabs(first) > 0.0 && (!only_f || repeats[i].kind == ANNUAL_F)) {
                mas_ss3_hold(work, repeats[i].quantity, repeats[i].columns, mas_ss3_rounded(first),
                             "the table repeats DERIVED_QUANTITIES");
            }
        }
        if (msy_spawners.value > 0.0) {
            mas_ss3_hold(work, MAS_SS3_DEPLETION, "B/Bmsy",
                         quotient(spawners_of(ss3, work->at.year), msy_spawners),
                         "the spawning output over SSB_MSY");
        }
    }
}

static bool any_computed(const mas_ss3 *ss3, const mas_ss3_line *const *years)
{
    size_t count = 0;
    for (size_t year = 0; year < ss3->history; year++) {
        count += fabs(mas_ss3_peek(years[year], 1)) > 0.0;
    }
    return 2 * count > ss3->history;
}

void mas_ss3_add_derived(mas_ss3_work *work)
{
    const mas_ss3 *ss3 = work->ss3;
    size_t slots = ss3->years + MAS_SS3_PERIODS;
    const mas_ss3_line **lines = mas_pool_take(work->pool, KINDS * slots, sizeof(mas_ss3_line *));
    if (work->derived == NULL || lines == NULL) {
        return;
    }
    find_lines(work, lines);
    bool computed = false;
    for (size_t i = 0; i < KINDS * slots; i++) {
        size_t year = i % slots;
        computed = year == 0 ? any_computed(ss3, lines + i) : computed && year < ss3->history;
        if (year > 0 && year + 1 < ss3->years && lines[i] == NULL && lines[i - 1] != NULL &&
            lines[i + 1] != NULL) {
            mas_leave_out(ss3->reading,
                          "the row for %d that DERIVED_QUANTITIES lacks after %.40s, line %u",
                          ss3->first_year + (int)year, lines[i - 1]->words[0],
                          (unsigned)lines[i - 1]->number);
        }
        if (year == 0 || year == ss3->history) {
            mas_ss3_settle(work);
        }
        /* A run that stops early, or makes no forecast, leaves these at 0. */
        if (lines[i] != NULL && (computed || mas_ss3_peek(lines[i], 1) != 0.0)) {
            mas_ss3_go_to(work, NULL, lines[i]);
            work->axes = year < ss3->years ? MAS_BY_YEAR : 0;
            work->at.year = year < ss3->years ? year : 0;
            yearly_kind kind = (yearly_kind)(i / slots);
            work->label =
                year < ss3->years && kind != LOG_SPAWNERS && kind != KEPT_CATCH ? "" : NULL;
            hold_year(work, kind, year);
        }
    }
    mas_ss3_settle(work);
    hold_repeats(work, "SPR_SERIES*", lines);
    hold_repeats(work, "Kobe_Plot", lines);
    hold_repeats(work, "EXPLOITATION", lines);
}
