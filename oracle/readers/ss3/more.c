/* Holds numbers to what they should be, and gives that to the audit. */
#include "readers/ss3/more.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

static mas_figure wanted(mas_auditor *audit, mas_claim *claim);

#define RULE(quantity, check)                                                                      \
    {                                                                                              \
        {.name = (quantity),                                                                       \
         .axes = MAS_BY_FLEET | MAS_BY_YEAR | MAS_BY_SEASON | MAS_BY_ITEM,                         \
         .unit = ""},                                                                              \
            (check), "", wanted                                                                    \
    }

static const mas_row_rule rules[MAS_SS3_QUANTITIES + 1] = {
    RULE("index_vulnerable", MAS_CHECK_SURVEY),
    RULE("index_expected", MAS_CHECK_SURVEY),
    RULE("index_catchability", MAS_CHECK_SURVEY),
    RULE("catch_table", MAS_CHECK_TOTALS),
    RULE("catch_expected", MAS_CHECK_CATCH),
    RULE("discard_expected", MAS_CHECK_CATCH),
    RULE("observation_residual", MAS_CHECK_LIKELIHOOD),
    RULE("observation_likelihood", MAS_CHECK_LIKELIHOOD),
    RULE("fleet_likelihood", MAS_CHECK_LIKELIHOOD),
    RULE("likelihood_part", MAS_CHECK_LIKELIHOOD),
    RULE("derived_spawning_output", MAS_CHECK_TOTALS),
    RULE("derived_recruits", MAS_CHECK_TOTALS),
    RULE("derived_depletion", MAS_CHECK_TOTALS),
    RULE("annual_f", MAS_CHECK_TOTALS),
    RULE("derived_forecast_catch", MAS_CHECK_FORECAST),
    RULE("spr_ratio", MAS_CHECK_REFERENCE_POINTS),
    RULE("yearly_equilibrium", MAS_CHECK_REFERENCE_POINTS),
    RULE("benchmark_f_at_age", MAS_CHECK_REFERENCE_POINTS),
    RULE("reference_point", MAS_CHECK_REFERENCE_POINTS),
    RULE("yield_profile", MAS_CHECK_REFERENCE_POINTS),
    RULE("deviation_parameter", MAS_CHECK_RECRUITMENT),
    RULE("mortality_parameter", MAS_CHECK_MORTALITY)};

static const mas_ss3_held *held_of(const mas_auditor *audit, const mas_claim *claim)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_ss3_held *const *lines = ss3->more;
    const mas_row *row = claim->row;
    const mas_ss3_held *held = row->line <= ss3->text.line_count ? lines[row->line] : NULL;
    while (held != NULL && (held->item != row->index[MAS_ITEM] || claim->source->rule == NULL ||
                            rules[held->quantity].about.name != claim->source->rule->about.name)) {
        held = held->next_in_line;
    }
    return held;
}

static mas_figure wanted(mas_auditor *audit, mas_claim *claim)
{
    const mas_ss3_held *held = held_of(audit, claim);
    if (held == NULL) {
        return lacking(MAS_LACKS_EQUATION);
    }
    claim->formula = held->formula;
    if (held->by_terms) {
        return mas_ss3_vulnerable(audit, claim, held);
    }
    for (size_t i = 0; i < MAS_SS3_MOST_INPUTS && held->inputs[i].name != NULL; i++) {
        mas_show_input(audit, held->inputs[i].name, 0, claim->at, held->inputs[i].value);
    }
    return isnan(held->want.value) ? mas_needs(audit, held->needs) : held->want;
}

static mas_figure with_fault(mas_auditor *audit, const mas_claim *claim, mas_figure right,
                             mas_ss3_fault fault)
{
    const mas_ss3_held *held = held_of(audit, claim);
    return held != NULL && held->fault == fault && right.lacks == 0 && !isnan(held->faulty.value)
               ? held->faulty
               : right;
}

static mas_figure profile_biology(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    return with_fault(audit, claim, right, MAS_SS3_PROFILE_BIOLOGY);
}

static mas_figure profile_shares(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    return with_fault(audit, claim, right, MAS_SS3_PROFILE_SHARES);
}

static mas_figure f01_ratios(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    return with_fault(audit, claim, right, MAS_SS3_F01_RATIOS);
}

static mas_figure forecast_weights(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    return with_fault(audit, claim, right, MAS_SS3_FORECAST_WEIGHTS);
}

static const mas_cause faults[] = {
    {"ss3_profile_biology", MAS_CHECK_REFERENCE_POINTS,
     "the SPR/YPR profile takes the fecundity and weights of the last year, though the reference "
     "points take those of the benchmark years",
     .misprint = profile_biology},
    {"ss3_profile_shares", MAS_CHECK_REFERENCE_POINTS,
     "the SPR/YPR profile shares out recruits as the first year does, though the reference points "
     "take the shares of the benchmark years",
     .misprint = profile_shares},
    {"ss3_f01_ratios", MAS_CHECK_REFERENCE_POINTS,
     "SSB_F01 is a ratio to the unfished spawning output, and SPR_F01 is that ratio over the "
     "recruits",
     .misprint = f01_ratios},
    {"ss3_forecast_f_weights", MAS_CHECK_TOTALS,
     "a forecast's exploitation rate divides by a summary biomass with the weights of another "
     "year: the one before, or the forecast's last. This affects the F that is reported for "
     "forecast years, and the tables that repeat it. It does not affect the forecast's catch, "
     "numbers or spawning output, the past years or the reference points",
     .misprint = forecast_weights},
    {0}};

const mas_program mas_ss3_more = {.rules = rules, .faults = faults};

const char *mas_ss3_words(mas_ss3_work *work, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *words = mas_pool_format(work->pool, format, arguments);
    va_end(arguments);
    return words;
}

void mas_ss3_go_to(mas_ss3_work *work, const mas_ss3_line *header, const mas_ss3_line *line)
{
    work->header = header;
    work->line = line;
    work->axes = 0;
    work->at = (mas_cell){0};
    work->label = NULL;
    work->input_count = 0;
}

/* Early releases of 3.24 print a fleet as "2_SURVEY". */
static double number_before_name(const char *word)
{
    size_t digits = strspn(word, "0123456789");
    return digits > 0 && digits < 7 && word[digits] == '_' ? (double)strtol(word, NULL, 10) : NAN;
}

double mas_ss3_fleet_number(const mas_ss3_line *line)
{
    double number = mas_ss3_peek(line, 0);
    return isnan(number) ? number_before_name(mas_ss3_word(line, 0)) : number;
}

/* 0 if the line has no such column, and -1 for a number that is no position. */
static int whole_number(mas_ss3_work *work, const char *columns)
{
    size_t column = mas_ss3_column(work->header, columns);
    if (column == MAS_SS3_NO_COLUMN) {
        return 0;
    }
    double value = number_before_name(mas_ss3_word(work->line, column));
    value = isnan(value) ? mas_ss3_number(&work->ss3->text, work->line, column) : value;
    return value == floor(value) && fabs(value) < 1e6 ? (int)value : -1;
}

bool mas_ss3_go_to_place(mas_ss3_work *work, const mas_ss3_line *header, const mas_ss3_line *line)
{
    const mas_ss3 *ss3 = work->ss3;
    mas_ss3_go_to(work, header, line);
    bool initial = mas_ss3_is(mas_ss3_entry(work, "Yr|Year"), "INIT");
    int year = initial ? ss3->first_year - 1 : whole_number(work, "Yr|Year");
    int fleet = whole_number(work, "Fleet");
    int season = whole_number(work, "Seas");
    work->axes = (fleet == 0 ? 0 : MAS_BY_FLEET) | (season == 0 ? 0 : MAS_BY_SEASON);
    work->at.fleet = fleet == 0 ? 0 : mas_ss3_gear_position(ss3, fleet);
    work->at.year = mas_ss3_year_position(ss3, year);
    work->at.season = season == 0 ? 0 : (size_t)season - 1;
    work->axes |= initial ? 0 : MAS_BY_YEAR;
    work->label = initial ? "of the initial equilibrium" : NULL;
    if (fleet != 0 && work->at.fleet != MAS_NOWHERE) {
        work->at.area = ss3->fleets[work->at.fleet].area;
    }
    return work->at.fleet != MAS_NOWHERE && (initial || work->at.year < ss3->years) &&
           work->at.season < ss3->seasons;
}

static size_t column_of(const mas_ss3_work *work, const char *columns)
{
    return work->header == NULL ? 1 : mas_ss3_column(work->header, columns);
}

static const char *name_of(const mas_ss3_work *work, size_t column)
{
    return work->header == NULL ? mas_ss3_word(work->line, 0) : mas_ss3_word(work->header, column);
}

const char *mas_ss3_entry(const mas_ss3_work *work, const char *columns)
{
    return mas_ss3_word(work->line, column_of(work, columns));
}

mas_figure mas_ss3_shown(mas_ss3_work *work, const char *name, mas_figure figure)
{
    if (work->input_count < MAS_SS3_MOST_INPUTS && !isnan(figure.value)) {
        work->inputs[work->input_count++] = (mas_input){name, figure.value};
    }
    return figure;
}

mas_figure mas_ss3_input(mas_ss3_work *work, const char *columns)
{
    size_t column = column_of(work, columns);
    return mas_ss3_shown(work, name_of(work, column),
                         mas_ss3_rounded(mas_ss3_number(&work->ss3->text, work->line, column)));
}

mas_figure mas_ss3_derived(mas_ss3_work *work, const char *labels)
{
    const mas_ss3_line *line = mas_ss3_line_starting(work->derived, labels);
    return mas_ss3_shown(work, mas_ss3_word(line, 0),
                         mas_ss3_rounded(mas_ss3_number(&work->ss3->text, line, 1)));
}

mas_ss3_held *mas_ss3_hold(mas_ss3_work *work, mas_ss3_quantity quantity, const char *columns,
                           mas_figure want, const char *formula)
{
    const mas_ss3_line *line = work->line;
    size_t column = column_of(work, columns);
    size_t input_count = work->input_count;
    work->input_count = 0;
    if (line == NULL || column == MAS_SS3_NO_COLUMN) {
        return &work->spare;
    }
    double got = mas_ss3_peek(line, column);
    want.value = isfinite(want.value) && isfinite(want.error) ? want.value : NAN;
    /* SS3 prints NaN for 0 over 0, and for the log of a catch of 0. Any other is read, and so is
     * flagged if it makes no row. */
    bool harmless = want.value == 0.0 ||
                    (isnan(want.value) &&
                     (quantity == MAS_SS3_RESIDUAL || quantity == MAS_SS3_INDEX_CATCHABILITY));
    if (isnan(got) && !(harmless && mas_ss3_is_nan(line, column))) {
        got = mas_ss3_number(&work->ss3->text, line, column);
    }
    bool has_none = isnan(got) && (mas_ss3_is_blank(line, column) || !(fabs(want.value) > 0.0));
    mas_ss3_held *held = has_none ? NULL : mas_pool_take(work->pool, 1, sizeof *held);
    if (held == NULL) {
        return &work->spare;
    }
    const char *item = name_of(work, column);
    if (work->label != NULL) {
        item = *work->label == '\0' ? NULL : mas_ss3_words(work, "%s %s", item, work->label);
    }
    mas_program_row(work->rows, rules[quantity].about.name, work->axes, work->at, item, got,
                    line->number);
    *held = (mas_ss3_held){quantity,
                           line,
                           column,
                           mas_table_label(work->rows->writer.table, item),
                           want,
                           formula,
                           "numbers that this file does not print",
                           .doubt = work->doubt,
                           .next_in_line = work->held[line->number],
                           .next_doubted = work->doubted};
    memcpy(held->inputs, work->inputs, input_count * sizeof *held->inputs);
    work->held[line->number] = held;
    work->doubted = work->doubt != NULL ? held : work->doubted;
    return held;
}

static bool differs(const mas_ss3_held *held)
{
    mas_figure got = mas_ss3_rounded(mas_ss3_peek(held->line, held->column));
    return !isnan(held->want.value) && !mas_ss3_agree(held->want, got) &&
           !(held->fault != MAS_SS3_NO_FAULT && mas_ss3_agree(held->faulty, got));
}

bool mas_ss3_settle(mas_ss3_work *work)
{
    const mas_ss3_held *worst = NULL;
    double most = 0.0;
    bool several = false;
    for (const mas_ss3_held *held = work->doubted; held != NULL; held = held->next_doubted) {
        if (differs(held)) {
            double gap =
                mas_relative_error(held->want.value, mas_ss3_peek(held->line, held->column));
            several = several || (worst != NULL && worst->line != held->line);
            worst = worst == NULL || gap > most ? held : worst;
            most = fmax(most, gap);
        }
    }
    /* A 0 agrees under any presumption. */
    size_t agreeing = 0;
    for (const mas_ss3_held *held = work->doubted; held != NULL && worst != NULL;
         held = held->next_doubted) {
        agreeing += held->line != worst->line && fabs(held->want.value) > 0.0;
    }
    bool stands = worst == NULL || (!several && agreeing > 1);
    if (worst != NULL && stands) {
        mas_hint(work->ss3->reading, rules[worst->quantity].about.name,
                 "The check of line %u presumes %s. The other lines agree with that.",
                 (unsigned)worst->line->number, worst->doubt);
    }
    for (mas_ss3_held *held = work->doubted; held != NULL && !stands; held = held->next_doubted) {
        if (differs(held) && !isnan(mas_ss3_peek(held->line, held->column))) {
            held->want.value = NAN;
            held->needs = mas_ss3_words(
                work,
                "%s. These values DISAGREE with what masref presumes of that, by up to %.3g%% "
                "(line %u): either they are wrong or the presumption is",
                held->doubt, 100.0 * most, (unsigned)worst->line->number);
        }
    }
    work->doubt = NULL;
    work->doubted = NULL;
    return stands;
}

mas_figure mas_ss3_year_total(const mas_ss3 *ss3, mas_ss3_series series, size_t year)
{
    bool by_fleet = series >= MAS_SS3_F;
    mas_figure total = exact(0.0);
    bool any = false;
    for (size_t season = 0; season < ss3->seasons; season++) {
        for (size_t i = 0; i < (by_fleet ? ss3->fleet_count : ss3->areas); i++) {
            mas_cell at = {.area = by_fleet ? ss3->fleets[i].area : i,
                           .fleet = by_fleet ? i : 0,
                           .year = year,
                           .season = season};
            double value = mas_ss3_series_at(ss3, series, at)->value;
            any = any || !isnan(value);
            total = isnan(value) ? total : sum(total, mas_ss3_rounded(value));
        }
    }
    return any ? total : exact(NAN);
}

void mas_ss3_read_more(mas_ss3 *ss3)
{
    ss3->more =
        mas_pool_take(&ss3->reading->pool, ss3->text.line_count + 1, sizeof(mas_ss3_held *));
}

void mas_ss3_add_more(mas_ss3 *ss3, mas_program_rows *rows, mas_program_rows *summary)
{
    mas_ss3_work work = {
        ss3,       &ss3->reading->pool,
        rows,      summary,
        ss3->more, .derived = mas_ss3_section_named(&ss3->text, "DERIVED_QUANTITIES")};
    work.spr = mas_pool_take(work.pool, ss3->years, sizeof *work.spr);
    if (work.pool->failed) {
        return;
    }
    mas_ss3_add_parameters(&work);
    mas_ss3_add_indices(&work);
    mas_ss3_add_catches(&work);
    mas_ss3_add_likelihood(&work);
    mas_ss3_read_f_measure(&work);
    mas_ss3_add_spr_series(&work);
    mas_ss3_add_derived(&work);
    mas_ss3_add_points(&work);
    for (size_t line = 0; line <= ss3->text.line_count; line++) {
        for (const mas_ss3_held *held = work.held[line]; held != NULL; held = held->next_in_line) {
            if (held->by_terms || !isnan(held->want.value)) {
                mas_ss3_use(held->line, held->column, MAS_PART_CHECKED);
            }
        }
    }
}
