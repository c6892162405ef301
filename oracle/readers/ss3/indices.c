/* INDEX_2 and INDEX_1: what each index sees, what it expects, and its terms of the likelihood. */
#include <string.h>

#include "readers/ss3/more.h"

/* SS3's units of an index. */
enum {
    NUMBERS = 0,
    BIOMASS = 1,
    EFFORT = 2,
    SPAWNERS = 30,
    DEVIATION = 31,
    SPAWNERS_WITH_DEVIATION = 32,
    RECRUITS = 33,
    DEPLETION = 34
};

/* SS3 adds it before it takes the log of an amount. */
static const double tiny = 1e-6;

/* Each is NaN where the file does not say. */
typedef struct {
    const mas_ss3_line *first, *end, *summary;
    double units, error_type; /* the second: -1 normal, 0 lognormal, above 1 Student's t */
    bool proportional, powered, floats, unbiased, combined;
    double log_q, power;
} index_setup;

static double peek_at(const mas_ss3_line *header, const mas_ss3_line *line, const char *columns)
{
    size_t column = mas_ss3_column(header, columns);
    mas_ss3_use(line, column, MAS_PART_INPUT);
    return mas_ss3_peek(line, column);
}

static const mas_ss3_line *row_of_fleet(mas_ss3_table table, int number)
{
    for (const mas_ss3_line *line = table.first; line != table.end; line++) {
        if (mas_ss3_fleet_number(line) == number) {
            return line;
        }
    }
    return NULL;
}

/* The fleet's only parameter of a kind. One that varies by year has more, and gives NaN. */
static double q_parameter(mas_ss3_work *work, const char *kind, int number)
{
    mas_ss3_text *text = &work->ss3->text;
    const mas_ss3_section *section = mas_ss3_section_named(text, "PARAMETERS");
    const char *mark = mas_ss3_words(work, work->ss3->release < 33000 ? "_%d_" : "(%d)", number);
    const mas_ss3_line *found = NULL;
    for (const mas_ss3_line *line = section == NULL ? NULL : section->title;
         line != NULL && line < section->end; line++) {
        const char *label = mas_ss3_word(line, 1);
        bool varies = mas_ss3_is(label, "Q_env*|Q_dev*|Q_walk*");
        if ((varies || mas_ss3_is(label, kind)) && strstr(label, mark) != NULL) {
            if (varies || found != NULL) {
                return NAN;
            }
            found = line;
        }
    }
    return mas_ss3_number(text, found, 2);
}

static void read_setup(mas_ss3_work *work, mas_ss3_table summaries, int number, index_setup *setup)
{
    const mas_ss3_section *definitions = mas_ss3_section_named(&work->ss3->text, "DEFINITIONS");
    mas_ss3_table fleets = mas_ss3_table_with(definitions, "Fleet", "survey_units");
    const mas_ss3_line *header = summaries.header;
    const mas_ss3_line *line = setup->summary = row_of_fleet(summaries, number);
    const mas_ss3_line *fleet = row_of_fleet(fleets, number);
    setup->units = line != NULL ? peek_at(header, line, "Num=0/Bio=1")
                                : peek_at(fleets.header, fleet, "survey_units");
    setup->error_type = line != NULL ? peek_at(header, line, "Err_type")
                                     : peek_at(fleets.header, fleet, "survey_error");
    double link = peek_at(header, line, "Link");
    double old_power = peek_at(header, line, "Do_Power");
    double old_type = peek_at(header, line, "Qtype");
    setup->proportional = link == 1.0 || link == 2.0 || old_power == 0.0;
    setup->powered = link == 3.0 || old_power > 0.0;
    setup->floats = peek_at(header, line, "Float") == 1.0 || old_type == 0.0 || old_type == 1.0;
    setup->unbiased = peek_at(header, line, "BiasAdj") == 1.0 || old_type == 1.0;
    bool mirrors = link == 2.0 || old_type < 0.0;
    setup->floats = setup->floats && !mirrors;
    setup->log_q = setup->floats || mirrors || old_type > 2.0 || line == NULL
                       ? NAN
                       : q_parameter(work, "LnQ_base*", number);
    setup->power = setup->powered ? q_parameter(work, "Q_power*", number) : NAN;
}

/* N exp(-Z t) at a moment, or with a negative time N (1 - exp(-Z d))/Z over the season. */
static mas_figure seen(mas_auditor *audit, mas_cell at, bool weighed, mas_figure time)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_figure duration = mas_ss3_duration(audit, at.season);
    mas_figure total = exact(0.0);
    at.area = ss3->fleets[at.fleet].area;
    do {
        mas_figure z = mas_get(audit, MAS_TERM_Z, at);
        mas_figure share = time.value < 0.0 ? product(mean_decay(z), duration)
                                            : decay(product(z, quotient(time, duration)));
        share = product(share, mas_get(audit, MAS_TERM_SELECTIVITY, at));
        if (weighed) {
            share = product(share, mas_get(audit, MAS_TERM_GEAR_WEIGHT, at));
        } else if (ss3->fleets[at.fleet].discards) {
            share = product(share, mas_get(audit, MAS_TERM_RETENTION, at));
        }
        total = sum(total, product(mas_get(audit, MAS_TERM_NUMBERS, at), share));
    } while (mas_next_cell(mas_model(audit), MAS_BY_POPULATION | MAS_BY_SEX | MAS_BY_AGE, &at));
    return total;
}

/* An observation of a fleet that fishes all season may have a moment of its own, and the file does
 * not say which do. */
mas_figure mas_ss3_vulnerable(mas_auditor *audit, const mas_claim *claim, const mas_ss3_held *held)
{
    mas_cell at = claim->at;
    at.season = (claim->named & MAS_BY_SEASON) ? at.season : 0;
    if (!(mas_ss3_of(audit)->fleets[at.fleet].timing < 0.0)) {
        return seen(audit, at, held->weighed, held->time);
    }
    mas_figure all_season = seen(audit, at, held->weighed, exact(-1.0));
    if (all_season.lacks != 0 || mas_agrees(audit, all_season, claim->got)) {
        return all_season;
    }
    mas_figure moment = seen(audit, at, held->weighed, held->time);
    return moment.lacks == 0 && mas_agrees(audit, moment, claim->got) ? moment : all_season;
}

/* After the season's start, in years. */
static mas_figure time_in_season(mas_ss3_work *work)
{
    const mas_ss3 *ss3 = work->ss3;
    mas_figure month = mas_ss3_input(work, "Month");
    mas_figure time = isnan(month.value)
                          ? difference(mas_ss3_input(work, "Yr.frac|Yr.S"),
                                       exact(ss3->first_year + (double)work->at.year))
                          : scaled(difference(month, exact(1.0)), 1.0 / 12.0);
    for (size_t season = 0; season < work->at.season; season++) {
        time = difference(time, mas_ss3_rounded(ss3->durations[season]));
    }
    return time;
}

/* Why the amount that an index of abundance sees cannot be worked out; or NULL. */
static const char *lacked_by(mas_ss3_work *work, bool weighed, mas_figure time)
{
    const mas_ss3 *ss3 = work->ss3;
    const mas_ss3_fleet *fleet = &ss3->fleets[work->at.fleet];
    const mas_ss3_section *definitions = mas_ss3_section_named(&ss3->text, "DEFINITIONS");
    const mas_ss3_line *months = mas_ss3_line_starting(definitions, "Sum_of_months*");
    double parts = mas_ss3_peek(mas_ss3_line_starting(definitions, "N_sub_seasons*"), 1);
    double part = mas_ss3_input(work, "Subseas").value;
    double duration = ss3->durations[work->at.season];
    bool fishes = work->at.fleet < ss3->fleet_count;
    if (mas_ss3_ages_at(ss3, MAS_SS3_SELECTIVITY, work->at) == NULL ||
        (weighed && mas_ss3_ages_at(ss3, MAS_SS3_GEAR_WEIGHT, work->at) == NULL)) {
        return "the fleet's Asel2 and bodywt in AGE_SELEX, which 3.24 does not print for surveys";
    }
    if (!fleet->area_known || (fishes && isnan(fleet->timing))) {
        return "the fleet's area and timing, from DEFINITIONS";
    }
    if (weighed && fleet->discards) {
        return "the weights of the fish that are kept, which are printed for one year only";
    }
    if (fleet->timing < 0.0 && ss3->pope) {
        return "the rule for an index of a whole season under Pope's method";
    }
    if (!(time.value > -time.error && time.value < duration + time.error) ||
        fabs(mas_ss3_peek(months, 3) - 1.0) > 1e-3) {
        return "a time within its season, in a year of twelve months";
    }
    bool in_middle = isnan(part + parts) ? fabs(time.value - 0.5 * duration) <= time.error
                                         : part == floor(0.5 * parts) + 1.0;
    return in_middle ? NULL
                     : "selectivity and weights at the index's own time; they are printed for the "
                       "middle of the season only";
}

static void hold_abundance(mas_ss3_work *work, bool weighed)
{
    mas_figure time = time_in_season(work);
    const char *needs = lacked_by(work, weighed, time);
    mas_ss3_held *held = mas_ss3_hold(
        work, MAS_SS3_INDEX_VULNERABLE, "Vuln_bio", exact(NAN),
        work->ss3->fleets[work->at.fleet].timing < 0.0
            ? "the sum of N (1 - exp(-Z d))/Z × Asel2 of kept fish, times bodywt if in weight"
            : "the sum of N exp(-Z t) × Asel2, times bodywt if in weight");
    held->needs = needs;
    held->by_terms = needs == NULL;
    held->weighed = weighed;
    held->time = time;
}

/* What an index of anything else sees. */
static mas_figure special_amount(mas_ss3_work *work, int units)
{
    const mas_ss3 *ss3 = work->ss3;
    mas_cell at = work->at;
    const mas_ss3_value *year = ss3->recruitment.years[at.year].columns;
    mas_figure factor = mas_ss3_exp(mas_ss3_rounded(year[MAS_SS3_DEVIATION].value));
    if (units == EFFORT) {
        return at.fleet < ss3->fleet_count
                   ? mas_ss3_rounded(mas_ss3_series_at(ss3, MAS_SS3_F, at)->value)
                   : exact(NAN);
    }
    at.season = ss3->spawning_season;
    mas_figure spawners =
        mas_ss3_rounded(mas_ss3_series_at(ss3, MAS_SS3_SPAWNING_OUTPUT, at)->value);
    switch (units) {
    case SPAWNERS:
        return spawners;
    case DEVIATION:
        return factor;
    case SPAWNERS_WITH_DEVIATION:
        return product(spawners, factor);
    case RECRUITS:
        return mas_ss3_rounded(year[MAS_SS3_RECRUITS].value);
    case DEPLETION:
        return quotient(sum(spawners, exact(tiny)), mas_ss3_rounded(ss3->recruitment.s0));
    default:
        return exact(NAN);
    }
}

static void hold_amount(mas_ss3_work *work, const index_setup *setup)
{
    if (setup->units == NUMBERS || setup->units == BIOMASS) {
        hold_abundance(work, setup->units == BIOMASS);
        return;
    }
    work->doubt = "the rule of an index that is not of abundance";
    mas_ss3_hold(work, MAS_SS3_INDEX_VULNERABLE, "Vuln_bio",
                 special_amount(work, fabs(setup->units) < 100.0 ? (int)setup->units : -1),
                 "the F, spawning output, recruits or depletion that the index's units name")
        ->needs = "units that are known: 0 to 2, or 30 to 34";
}

static void hold_expected(mas_ss3_work *work, const index_setup *setup)
{
    bool logged = setup->error_type >= 0.0;
    bool known = setup->proportional || !isnan(setup->power);
    work->doubt = setup->proportional && setup->error_type == 0.0 && setup->units <= DEPLETION &&
                          !setup->combined
                      ? NULL
                      : "the rule of this link, error type or super-period";
    mas_figure amount = mas_ss3_input(work, "Vuln_bio");
    if (!known) {
        work->doubt = setup->combined ? work->doubt : NULL;
        mas_ss3_hold(work, MAS_SS3_INDEX_EXPECTED, "Exp",
                     product(mas_ss3_input(work, "Eff_Q"), amount), "Exp = Eff_Q × Vuln_bio");
        return;
    }
    amount = sum(amount, exact(logged ? tiny : 0.0));
    if (setup->powered) {
        mas_figure power = mas_ss3_shown(work, "Q_power", mas_ss3_rounded(setup->power));
        amount = mas_ss3_exp(product(mas_ss3_log(amount), sum(exact(1.0), power)));
    }
    mas_ss3_hold(work, MAS_SS3_INDEX_EXPECTED, "Exp",
                 product(mas_ss3_input(work, "Calc_Q"), amount),
                 setup->powered ? "Exp = Calc_Q × (Vuln_bio + 1e-6)^(1 + power)"
                                : "Exp = Calc_Q × (Vuln_bio + 1e-6)");
    mas_ss3_hold(work, MAS_SS3_INDEX_CATCHABILITY, "Eff_Q",
                 quotient(mas_ss3_input(work, "Exp"), mas_ss3_input(work, "Vuln_bio")),
                 "Eff_Q = Exp / Vuln_bio");
}

/* ln q = sum((ln(Obs/Vuln_bio) + b SE²/2) / SE²) / sum(1/SE²), with b = 1 if it is adjusted for
 * bias. The sum is taken about the printed q, so that the weights' rounding counts for little. */
static mas_figure floating_q(mas_ss3_work *work, const mas_ss3_line *header,
                             const index_setup *setup)
{
    mas_figure about = exact(peek_at(header, setup->first, "Calc_Q"));
    mas_figure total = exact(0.0);
    mas_figure weights = exact(0.0);
    for (const mas_ss3_line *line = setup->first; line != setup->end; line++) {
        mas_ss3_go_to(work, header, line);
        if (mas_ss3_is_fitted(work)) {
            mas_figure sd = mas_ss3_input(work, "SE");
            mas_figure weight = quotient(exact(1.0), product(sd, sd));
            mas_figure amount = sum(mas_ss3_input(work, "Vuln_bio"), exact(tiny));
            mas_figure ratio = quotient(mas_ss3_input(work, "Obs"), product(about, amount));
            total = sum(sum(total, product(mas_ss3_log(ratio), weight)),
                        exact(setup->unbiased ? 0.5 : 0.0));
            weights = sum(weights, weight);
        }
    }
    return weights.value > 0.0 ? product(about, mas_ss3_exp(quotient(total, weights))) : exact(NAN);
}

static void summarize(mas_ss3_work *work, const index_setup *setup)
{
    const char *quantity =
        setup->units == BIOMASS || setup->units == SPAWNERS ? "survey_biomass" : "survey_numbers";
    size_t line = work->line->number;
    double expected = mas_ss3_input(work, "Exp").value;
    if (!(setup->units <= DEPLETION && setup->units != EFFORT && expected >= 0.0)) {
        return;
    }
    mas_program_row(work->summary, quantity, work->axes, work->at, NULL, expected, line);
    if (mas_ss3_is_fitted(work)) {
        mas_program_row(work->summary, quantity, work->axes, work->at, "observed",
                        mas_ss3_input(work, "Obs").value, line);
    }
    if (mas_ss3_is_fitted(work) && setup->error_type >= 0.0) {
        mas_program_row(work->summary, quantity, work->axes, work->at, "log_sd",
                        mas_ss3_input(work, "SE").value, line);
    }
}

static void hold_summary(mas_ss3_work *work, const mas_ss3_line *header,
                         const mas_ss3_line *summary_header, const index_setup *setup, size_t fleet)
{
    mas_figure squares = exact(0.0);
    double count = 0.0;
    for (const mas_ss3_line *line = setup->first; line != setup->end; line++) {
        mas_ss3_go_to(work, header, line);
        if (mas_ss3_is_fitted(work)) {
            mas_figure residual = mas_ss3_input(work, "Dev");
            squares = sum(squares, product(residual, residual));
            count++;
        }
    }
    mas_ss3_go_to(work, summary_header, setup->summary);
    work->axes = MAS_BY_FLEET;
    work->at.fleet = fleet;
    work->doubt = setup->error_type == 0.0 && !setup->combined ? NULL : "lognormal errors";
    mas_ss3_hold(work, MAS_SS3_RESIDUAL, "RMSE|r.m.s.e.",
                 mas_ss3_exp(scaled(mas_ss3_log(scaled(squares, 1.0 / count)), 0.5)),
                 "the root of the mean of Dev²");
    mas_ss3_settle(work);
    const mas_ss3_section *likelihood = mas_ss3_section_named(&work->ss3->text, "LIKELIHOOD");
    size_t column = mas_ss3_column(mas_ss3_line_starting(likelihood, "Fleet:"),
                                   mas_ss3_words(work, "%d", work->ss3->fleets[fleet].number));
    double listed = mas_ss3_peek(mas_ss3_line_starting(likelihood, "Surv_like:"), column);
    mas_ss3_hold(work, MAS_SS3_FLEET_LIKELIHOOD, "logL", mas_ss3_rounded(listed),
                 "INDEX_1 repeats the fleet's Surv_like");
    double q = peek_at(header, setup->first, "Calc_Q");
    if (setup->floats || !isnan(setup->log_q)) {
        mas_ss3_hold(work, MAS_SS3_INDEX_CATCHABILITY, "Q|Qbase", mas_ss3_rounded(q),
                     "INDEX_1 repeats a catchability that does not vary");
    }
}

typedef enum {
    AMOUNTS,
    EXPECTATIONS,
    CATCHABILITIES,
    TERMS,
    PASSES
} index_pass;

static void hold_catchability(mas_ss3_work *work, const index_setup *setup, mas_figure q)
{
    bool plain = setup->proportional && !setup->combined && setup->error_type == 0.0 &&
                 setup->units <= DEPLETION && work->ss3->release >= (setup->floats ? 33016 : 0);
    work->doubt = plain && !(setup->floats && setup->unbiased)
                      ? NULL
                      : "the rule for this kind of catchability";
    if (!isnan(q.value)) {
        mas_ss3_hold(work, MAS_SS3_INDEX_CATCHABILITY, "Calc_Q", q,
                     setup->floats ? "ln q is the mean of ln(Obs/Vuln_bio), weighted by 1/SE²"
                                   : "q = exp(LnQ_base), of PARAMETERS");
    }
}

/* Each kind of number is held in a pass of its own, so that a doubt about one spares the others. */
static void add_index(mas_ss3_work *work, const mas_ss3_line *header, const index_setup *setup)
{
    mas_figure q = setup->floats ? floating_q(work, header, setup)
                                 : mas_ss3_exp(mas_ss3_rounded(setup->log_q));
    for (index_pass pass = AMOUNTS; pass < PASSES; pass++) {
        mas_cell before = {.year = MAS_NOWHERE};
        for (const mas_ss3_line *line = setup->first; line != setup->end; line++) {
            if (!mas_ss3_go_to_place(work, header, line) || !(work->axes & MAS_BY_YEAR)) {
                continue;
            }
            bool repeats = work->at.year == before.year && work->at.season == before.season;
            work->label = repeats ? mas_ss3_words(work, "in line %u", line->number) : NULL;
            before = work->at;
            if (pass == AMOUNTS) {
                hold_amount(work, setup);
            } else if (pass == EXPECTATIONS) {
                hold_expected(work, setup);
            } else if (pass == CATCHABILITIES) {
                hold_catchability(work, setup, q);
            } else if (mas_ss3_is_fitted(work)) {
                work->doubt = setup->error_type == 0.0 ? NULL : "the rule of this error type";
                mas_ss3_hold_terms(work, "SE", !(setup->error_type < 0.0), setup->error_type);
            }
            if (pass == TERMS && !repeats) {
                summarize(work, setup);
            }
        }
        mas_ss3_settle(work);
    }
}

void mas_ss3_add_indices(mas_ss3_work *work)
{
    mas_ss3_text *text = &work->ss3->text;
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(text, "INDEX_2"), "Fleet", "Obs");
    mas_ss3_table summaries =
        mas_ss3_table_with(mas_ss3_section_named(text, "INDEX_1"), "Fleet", "Err_type");
    size_t fleets = 0;
    const char *doubt = NULL;
    for (const mas_ss3_line *line = table.first; line != table.end && text->status == MAS_OK;) {
        double stated = mas_ss3_fleet_number(line);
        int number = stated >= 1.0 && stated < 1e6
                         ? (int)stated
                         : mas_ss3_label(text, line, 0, "fleet", 1, 999999);
        index_setup setup = {.first = line};
        for (; line != table.end && (line == setup.first || mas_ss3_fleet_number(line) == number);
             line++) {
            mas_ss3_go_to(work, table.header, line);
            setup.combined =
                setup.combined || !mas_ss3_is(mas_ss3_entry(work, "SuprPer|Supr_Per"), "|_");
        }
        setup.end = line;
        size_t fleet = mas_ss3_gear_position(work->ss3, number);
        if (fleet == MAS_NOWHERE) {
            continue;
        }
        if (++fleets > work->ss3->gear_count) {
            mas_ss3_refuse(text, setup.first, "fleet %d again; expected each fleet's rows together",
                           number);
        }
        read_setup(work, summaries, number, &setup);
        if (setup.error_type != 0.0 || setup.combined) {
            doubt = "the rule of this error type or super-period";
        }
        add_index(work, table.header, &setup);
        hold_summary(work, table.header, summaries.header, &setup, fleet);
    }
    mas_ss3_hold_fleet_sums(work, table, "Surv_like:", doubt);
}
