#include "readers/ss3/benchmark.h"

#include <string.h>

static size_t period_of(const mas_ss3 *ss3, mas_ss3_period period)
{
    return ss3->years + period;
}

const mas_ss3_line *mas_ss3_profile_row(const mas_ss3_benchmark *benchmark, int loop)
{
    mas_ss3_table profile = benchmark->profile;
    size_t column = mas_ss3_column(profile.header, "SPRloop");
    const mas_ss3_line *found = NULL;
    for (const mas_ss3_line *line = profile.first; line != profile.end; line++) {
        found = mas_ss3_peek(line, column) == loop ? line : found;
    }
    return found;
}

const char *mas_ss3_fleet_column(mas_ss3_work *work, const mas_ss3_line *header, size_t fleet,
                                 bool kept)
{
    int number = work->ss3->fleets[fleet].number;
    const char *end = mas_ss3_words(work, "(%d)%s", number, kept ? "Ret" : "Dead");
    for (size_t column = 0; header != NULL && column < header->count; column++) {
        const char *found = strstr(header->words[column], end);
        if (found != NULL && found[strlen(end)] == '\0') {
            return header->words[column];
        }
    }
    return mas_ss3_words(work, kept ? "retained:_%d" : "catch:_%d", number);
}

/* Notes lie among its rows. */
static void find_profile(mas_ss3_benchmark *benchmark, mas_ss3_text *text)
{
    const mas_ss3_section *section = mas_ss3_section_named(text, "SPR/YPR_Profile");
    mas_ss3_table *profile = &benchmark->profile;
    *profile = mas_ss3_table_with(section, "Fmult", "SPR");
    size_t column = mas_ss3_column(profile->header, "Fmult");
    benchmark->largest = NAN;
    for (profile->end = profile->first; profile->header != NULL && profile->end < section->end &&
                                        !mas_ss3_is(mas_ss3_word(profile->end, 0), "|Finish|#*");
         profile->end++) {
        benchmark->largest = fmax(benchmark->largest, mas_ss3_peek(profile->end, column));
    }
    if (mas_ss3_column(profile->header, "SPRloop") != MAS_SS3_NO_COLUMN &&
        profile->end == text->lines + text->line_count) {
        mas_ss3_refuse(text, profile->end - 1,
                       "the file ends within the profile, and seems to be cut short; expected "
                       "'Finish SPR/YPR profile'");
    }
}

/* AGE_SELEX has the dead and the kept fish of a fleet that discards for one year only, which is
 * usually the benchmark's. */
static void take_discards(mas_ss3_benchmark *benchmark)
{
    mas_ss3_conditions *conditions = &benchmark->conditions;
    mas_ss3 *ss3 = conditions->work->ss3;
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(&ss3->text, "AGE_SELEX"), "Factor", "Morph");
    size_t first = mas_ss3_column(table.header, "0");
    for (const mas_ss3_line *line = table.first; line != table.end && first != MAS_SS3_NO_COLUMN;
         line++) {
        const char *factor = line->words[0];
        double *values = strcmp(factor, "dead_nums") == 0    ? conditions->dead
                         : strcmp(factor, "dead*wt") == 0    ? conditions->dead_weight
                         : strcmp(factor, "sel*ret*wt") == 0 ? conditions->kept_weight
                                                             : NULL;
        if (values == NULL || !mas_ss3_go_to_place(conditions->work, table.header, line)) {
            continue;
        }
        mas_cell at = conditions->work->at;
        double number = mas_ss3_peek(line, mas_ss3_column(table.header, "Morph"));
        if (at.fleet >= ss3->fleet_count || !ss3->fleets[at.fleet].discards ||
            !(number >= 1.0 && number <= (double)ss3->morph_count)) {
            continue;
        }
        mas_cell morph = ss3->morphs[(size_t)number - 1];
        size_t step = (morph.population * ss3->sexes + morph.sex) * ss3->seasons + at.season;
        for (size_t age = 0; age < ss3->ages && morph.population < ss3->population_count; age++) {
            values[(step * ss3->fleet_count + at.fleet) * ss3->ages + age] =
                mas_ss3_number(&ss3->text, line, first + age);
        }
        benchmark->doubt = "the benchmark years' retention, which is printed for another year";
    }
}

/* The share of a pattern and an area, in the table under a line of RECRUITMENT_DIST. */
static double listed_share(mas_ss3_work *work, const char *title, int pattern, size_t area)
{
    const mas_ss3_section *section = mas_ss3_section_named(&work->ss3->text, "RECRUITMENT_DIST");
    const mas_ss3_line *line = mas_ss3_line_starting(section, title);
    if (line == NULL || line + 1 == section->end) {
        return NAN;
    }
    mas_ss3_table table = mas_ss3_table_under(section, line + 1);
    double total = 0.0;
    for (line = table.first; line != table.end; line++) {
        mas_ss3_go_to(work, table.header, line);
        if (mas_ss3_input(work, "G_pattern").value == pattern &&
            mas_ss3_input(work, "Area").value == (double)area + 1.0) {
            total += mas_ss3_input(work, "Frac/sex|recr_dist_F").value;
        }
    }
    return total;
}

/* The virgin numbers have the first year's shares. */
static void take_shares(mas_ss3_benchmark *benchmark)
{
    mas_ss3_work *work = benchmark->conditions.work;
    const mas_ss3 *ss3 = work->ss3;
    for (size_t i = 0; i < ss3->population_count * ss3->sexes * ss3->areas; i++) {
        const mas_ss3_population *population = &ss3->populations[i / ss3->areas / ss3->sexes];
        double ratio =
            listed_share(work, "RECRUITMENT_DIST_Bmark", population->pattern, i % ss3->areas) /
            listed_share(work, "RECRUITMENT_DIST", population->pattern, i % ss3->areas);
        bool listed = isfinite(ratio) && ratio > 0.0;
        benchmark->conditions.recruits[i] *= listed ? ratio : 1.0;
        if ((!listed && benchmark->conditions.recruits[i] != 0.0) || population->settlement > 1) {
            benchmark->doubt = benchmark->unfished_doubt =
                "the benchmark years' shares of recruits";
        }
    }
}

/* Goes to a fleet's row of F at age for the benchmark, and gives its fleet, morph and season. */
static bool is_row_of_f(mas_ss3_work *work, const mas_ss3_line *header, const mas_ss3_line *line,
                        mas_cell *at)
{
    const mas_ss3 *ss3 = work->ss3;
    if (strcmp(line->words[0], "F") != 0 || mas_ss3_peek(line, 2) != ss3->first_year - 3.0) {
        return false;
    }
    mas_ss3_go_to_place(work, header, line);
    double number = mas_ss3_input(work, "Morph").value;
    if (work->at.fleet >= ss3->fleet_count || work->at.season >= ss3->seasons ||
        work->at.year != period_of(ss3, MAS_SS3_BENCHMARK) ||
        !(number >= 1.0 && number <= (double)ss3->morph_count)) {
        return false;
    }
    *at = work->at;
    at->population = ss3->morphs[(size_t)number - 1].population;
    at->sex = ss3->morphs[(size_t)number - 1].sex;
    return at->population < ss3->population_count;
}

/* A fleet's F at MSY is its F at age over its selectivity, where that is largest. The other ages
 * are held to it. */
static void take_listed_f(mas_ss3_benchmark *benchmark)
{
    mas_ss3_work *work = benchmark->conditions.work;
    mas_ss3 *ss3 = work->ss3;
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(&ss3->text, "AGE_SELEX"), "Factor", "Morph");
    size_t first = mas_ss3_column(table.header, "0");
    struct apex {
        double selectivity, f;
        const mas_ss3_line *line;
        size_t age;
    } *apexes = mas_pool_take(work->pool, ss3->seasons * ss3->fleet_count, sizeof *apexes);
    for (int pass = 0; pass < 2 && apexes != NULL && first != MAS_SS3_NO_COLUMN; pass++) {
        for (const mas_ss3_line *line = table.first; line != table.end; line++) {
            mas_cell at;
            if (!is_row_of_f(work, table.header, line, &at)) {
                continue;
            }
            struct apex *apex = &apexes[at.season * ss3->fleet_count + at.fleet];
            work->axes = MAS_BY_FLEET | MAS_BY_SEASON;
            work->label = mas_ss3_words(work, "years old, morph %s", mas_ss3_entry(work, "Morph"));
            for (at.age = 0; at.age < ss3->ages; at.age++) {
                double selectivity = mas_ss3_at(ss3, MAS_SS3_SELECTIVITY, at);
                if (pass == 0 && selectivity > apex->selectivity) {
                    *apex =
                        (struct apex){selectivity, mas_ss3_number(&ss3->text, line, first + at.age),
                                      line, at.age};
                    benchmark->pattern[apex - apexes] = apex->f / selectivity;
                } else if (pass == 1 && apex->f > 0.0 &&
                           (line != apex->line || at.age != apex->age)) {
                    mas_figure f =
                        quotient(mas_ss3_rounded(apex->f), mas_ss3_rounded(apex->selectivity));
                    work->input_count = 0;
                    mas_ss3_hold(
                        work, MAS_SS3_BENCHMARK_F, mas_ss3_word(table.header, first + at.age),
                        product(mas_ss3_shown(work, "F", f),
                                mas_ss3_shown(work, "Asel2", mas_ss3_rounded(selectivity))),
                        "the benchmark's F at age is the fleet's F times Asel2");
                }
            }
        }
    }
}

static bool is_fixed(const mas_ss3_benchmark *benchmark, size_t position)
{
    const mas_ss3 *ss3 = benchmark->conditions.work->ss3;
    int type = ss3->fleets[position % ss3->fleet_count].type;
    return type == 4 || (type == 2 && benchmark->fixed_bycatch);
}

/* Of the F that scales with Fmult. */
static double pattern_total(const mas_ss3_benchmark *benchmark)
{
    const mas_ss3 *ss3 = benchmark->conditions.work->ss3;
    double total = 0.0;
    for (size_t i = 0; i < ss3->seasons * ss3->fleet_count; i++) {
        total += is_fixed(benchmark, i) ? 0.0 : benchmark->pattern[i];
    }
    return total;
}

static void rescale_pattern(mas_ss3_benchmark *benchmark)
{
    const mas_ss3 *ss3 = benchmark->conditions.work->ss3;
    double total = pattern_total(benchmark);
    for (size_t i = 0; i < ss3->seasons * ss3->fleet_count; i++) {
        benchmark->pattern[i] /= is_fixed(benchmark, i) ? 1.0 : total;
    }
}

/* Each fleet's share of F is made to give its share of the profile's largest catch. */
static void fit_pattern(mas_ss3_benchmark *benchmark)
{
    const int rounds = 40;
    mas_ss3_work *work = benchmark->conditions.work;
    const mas_ss3 *ss3 = work->ss3;
    mas_ss3_table profile = benchmark->profile;
    size_t column = mas_ss3_column(profile.header, "Tot_Catch|Catch");
    const mas_ss3_line *best = NULL;
    for (const mas_ss3_line *line = profile.first; line != profile.end; line++) {
        bool other_pattern =
            mas_ss3_peek(line, mas_ss3_column(profile.header, "SPRloop")) == MAS_SS3_LAST_F_LOOP;
        if (!other_pattern && mas_ss3_peek(line, column) > fmax(mas_ss3_peek(best, column), 0.0)) {
            best = line;
        }
    }
    mas_ss3_go_to(work, profile.header, best);
    for (int round = 0; round < rounds && best != NULL; round++) {
        mas_ss3_per_recruit each =
            mas_ss3_at_multiple(benchmark, mas_ss3_input(work, "Fmult"), true);
        for (size_t i = 0; i < ss3->seasons * ss3->fleet_count; i++) {
            size_t fleet = i % ss3->fleet_count;
            const char *name = mas_ss3_fleet_column(work, profile.header, fleet, false);
            double ratio = mas_ss3_input(work, name).value / each.fleet_dead[fleet].value;
            benchmark->pattern[i] *= isfinite(ratio) && !is_fixed(benchmark, i) ? ratio : 1.0;
        }
        rescale_pattern(benchmark);
    }
    benchmark->pattern_error = 4e-5;
}

/* Fmult is the plain sum of F over the fleets and seasons that it scales. Where the benchmark's F
 * is not printed, the last year's stands in for a start. */
static void take_pattern(mas_ss3_benchmark *benchmark)
{
    const mas_ss3 *ss3 = benchmark->conditions.work->ss3;
    size_t count = ss3->seasons * ss3->fleet_count;
    size_t fishing = 0;
    take_listed_f(benchmark);
    bool listed = pattern_total(benchmark) > 0.0;
    for (size_t i = 0; i < count; i++) {
        mas_cell at = {.fleet = i % ss3->fleet_count,
                       .year = ss3->history - 1,
                       .season = i / ss3->fleet_count};
        fishing += benchmark->pattern[i] != 0.0;
        if (!listed) {
            benchmark->pattern[i] = fmax(mas_ss3_series_at(ss3, MAS_SS3_F, at)->value, 1e-12);
        }
    }
    double multiple = mas_ss3_peek(mas_ss3_profile_row(benchmark, MAS_SS3_MSY_LOOP),
                                   mas_ss3_column(benchmark->profile.header, "Fmult"));
    double with_bycatch = pattern_total(benchmark);
    benchmark->fixed_bycatch = true;
    if (pattern_total(benchmark) != with_bycatch) {
        benchmark->doubt = "how the F of bycatch is set";
        benchmark->fixed_bycatch =
            !(fabs(with_bycatch - multiple) < fabs(pattern_total(benchmark) - multiple));
    }
    rescale_pattern(benchmark);
    benchmark->pattern_error = fishing > 1 ? 1.5e-5 : 0.0;
    if (!listed && count > 1) {
        benchmark->doubt =
            "the benchmark years' F by fleet and season, which is printed from 3.30.15";
        fit_pattern(benchmark);
    }
}

/* Weights at the start of the season are printed for the benchmark in few versions. */
static void take_steady_weights(mas_ss3_benchmark *benchmark)
{
    const mas_ss3 *ss3 = benchmark->conditions.work->ss3;
    double *weight = benchmark->conditions.weight;
    if (!isnan(weight[ss3->ages - 1]) || mas_ss3_varies(ss3, MAS_SS3_WEIGHT)) {
        return;
    }
    size_t cells = ss3->seasons * ss3->areas * ss3->ages;
    for (size_t i = 0; i < ss3->population_count * ss3->sexes * cells; i++) {
        mas_cell at = {.population = i / cells / ss3->sexes,
                       .sex = i / cells % ss3->sexes,
                       .season = i % cells / ss3->ages / ss3->areas,
                       .area = i / ss3->ages % ss3->areas,
                       .age = i % ss3->ages};
        weight[i] = mas_ss3_start_weight(ss3, at);
    }
}

static bool take_conditions(mas_ss3_benchmark *benchmark, mas_ss3_work *work, mas_ss3_fault fault)
{
    const mas_ss3 *ss3 = work->ss3;
    size_t year = period_of(ss3, MAS_SS3_BENCHMARK);
    if (!mas_ss3_conditions_open(&benchmark->conditions, work)) {
        return false;
    }
    mas_ss3_take_conditions(
        &benchmark->conditions,
        (mas_ss3_sources){year, fault == MAS_SS3_PROFILE_BIOLOGY ? ss3->years - 1 : year,
                          period_of(ss3, MAS_SS3_VIRGIN)});
    /* The profile starts at the limit of the harvest rate. */
    benchmark->conditions.most_harvest =
        fmin(benchmark->conditions.most_harvest, benchmark->largest - 0.3);
    take_steady_weights(benchmark);
    take_discards(benchmark);
    if (ss3->shares_vary && fault != MAS_SS3_PROFILE_SHARES) {
        take_shares(benchmark);
    }
    return true;
}

bool mas_ss3_faulty_benchmark(mas_ss3_benchmark *faulty, const mas_ss3_benchmark *right,
                              mas_ss3_fault fault)
{
    *faulty = *right;
    return take_conditions(faulty, right->conditions.work, fault);
}

bool mas_ss3_benchmark_open(mas_ss3_benchmark *benchmark, mas_ss3_work *work)
{
    const mas_ss3 *ss3 = work->ss3;
    *benchmark = (mas_ss3_benchmark){
        .pattern = mas_pool_doubles(work->pool, ss3->seasons * ss3->fleet_count),
        .doubt = mas_ss3_equilibrium_doubt(ss3),
        .unfished_doubt = mas_ss3_equilibrium_doubt(ss3)};
    find_profile(benchmark, &work->ss3->text);
    if (!take_conditions(benchmark, work, MAS_SS3_NO_FAULT)) {
        return false;
    }
    take_pattern(benchmark);
    if ((ss3->release < 33016 || ss3->release > 33022) &&
        (mas_ss3_varies(ss3, MAS_SS3_FECUNDITY) || mas_ss3_varies(ss3, MAS_SS3_GEAR_WEIGHT) ||
         (ss3->release < 33016 && mas_ss3_varies(ss3, MAS_SS3_SELECTIVITY)))) {
        benchmark->doubt = benchmark->unfished_doubt =
            "this version's rule for a benchmark whose inputs vary by year";
    }
    if (ss3->has_regime) {
        benchmark->doubt = benchmark->unfished_doubt = "the regime that the benchmark takes";
    }
    if (ss3->recruitment.function != 3 && ss3->recruitment.function != 6) {
        benchmark->doubt = "the equilibrium of this stock-recruit curve";
    }
    benchmark->r0 = mas_ss3_derived(work, "Recr_unfished");
    benchmark->s0 = mas_ss3_derived(work, "SSB_unfished");
    if (!(benchmark->r0.value * benchmark->s0.value > 0.0)) {
        benchmark->r0 = mas_ss3_rounded(ss3->recruitment.r0);
        benchmark->s0 =
            product(benchmark->r0, mas_ss3_at_multiple(benchmark, exact(0.0), false).spawners);
    }
    benchmark->unfished = quotient(benchmark->s0, benchmark->r0);
    if (mas_ss3_derived(work, "SSB_for_SRR_bench").value > 0.0) {
        benchmark->s0 = mas_ss3_derived(work, "SSB_for_SRR_bench");
        benchmark->r0 = mas_ss3_derived(work, "R0_for_SRR_bench");
    }
    return true;
}

mas_ss3_per_recruit mas_ss3_at_multiple(mas_ss3_benchmark *benchmark, mas_figure multiple,
                                        bool bycatch)
{
    mas_ss3_conditions *conditions = &benchmark->conditions;
    const mas_ss3 *ss3 = conditions->work->ss3;
    for (size_t i = 0; i < ss3->seasons * ss3->fleet_count; i++) {
        double factor = is_fixed(benchmark, i) ? (double)bycatch : multiple.value;
        conditions->f[i] = factor == 0.0 ? 0.0 : factor * benchmark->pattern[i];
    }
    conditions->f_error =
        benchmark->pattern_error + (multiple.value > 0.0 ? multiple.error / multiple.value : 0.0);
    return mas_ss3_equilibrium(conditions);
}

/* With r the spawning output per recruit over S0/R0:
 *   Beverton-Holt  R = R0 (4 h r - (1 - h)) / ((5 h - 1) r)
 *   Ricker         R = R0 (1 + ln(r)/h) / r */
mas_figure mas_ss3_equilibrium_recruits(const mas_ss3_benchmark *benchmark, mas_figure spawners)
{
    const mas_ss3_recruitment *recruitment = &benchmark->conditions.work->ss3->recruitment;
    mas_figure one = exact(1.0);
    mas_figure h = mas_ss3_rounded(recruitment->steepness);
    mas_figure ratio = quotient(product(spawners, benchmark->r0), benchmark->s0);
    switch (recruitment->function) {
    case 2:
        return product(benchmark->r0, quotient(sum(one, quotient(mas_ss3_log(ratio), h)), ratio));
    case 3:
    case 6:
        return product(benchmark->r0,
                       quotient(difference(scaled(h, 4.0), quotient(difference(one, h), ratio)),
                                difference(scaled(h, 5.0), one)));
    case 4:
        return benchmark->r0;
    default:
        return exact(NAN);
    }
}
