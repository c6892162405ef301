/* From spawning output to the fish that settle, and the first year's numbers. */
#include "readers/ss3/parts.h"

enum {
    RICKER = 2,
    BEVERTON_HOLT = 3,
    NO_CURVE = 4,
    FLAT_TOPPED = 6,
    SURVIVAL_CURVE = 7
};

double mas_ss3_curve(const mas_ss3_recruitment *recruitment, double spawners, double s0, double r0)
{
    double h = recruitment->steepness;
    double s = spawners + 0.1;
    s = recruitment->function == FLAT_TOPPED && s > s0 ? s0 : s;
    switch (recruitment->function) {
    case RICKER:
        return r0 * s / s0 * exp(h * (1.0 - s / s0));
    case BEVERTON_HOLT:
    case FLAT_TOPPED:
        return 4.0 * h * r0 * s / (s0 * (1.0 - h) + s * (5.0 * h - 1.0));
    case NO_CURVE:
        return r0;
    case SURVIVAL_CURVE:
        return s *
               exp(log(r0 / s0) * (1.0 - h * (1.0 - pow(s / s0, recruitment->third_parameter))));
    default:
        return NAN;
    }
}

static mas_figure column_of(mas_auditor *audit, const mas_ss3_recruit_row *row,
                            mas_ss3_recruit_column column)
{
    static const char *const names[MAS_SS3_RECRUIT_COLUMNS] = {"spawning output",
                                                               "the curve's recruits",
                                                               "recruits with the regime",
                                                               "bias-adjusted recruits",
                                                               "recruits",
                                                               "deviation",
                                                               "share of the bias adjustment"};
    mas_figure figure = mas_ss3_printed(audit, row->columns[column].value, "SPAWN_RECRUIT");
    mas_show_input(audit, names[column], 0, (mas_cell){0}, figure.value);
    return figure;
}

/* Each input is moved by its rounding in turn. */
static mas_figure on_curve(mas_auditor *audit, mas_figure spawners)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_ss3_recruitment moved = ss3->recruitment;
    double s = spawners.value;
    double value = mas_ss3_curve(&moved, s, moved.s0, moved.r0);
    if (ss3->curve_varies || isnan(value)) {
        return mas_needs(audit, "a stock-recruit curve that masref knows, and that does not vary");
    }
    double error = fabs(mas_ss3_curve(&moved, s + spawners.error, moved.s0, moved.r0) - value);
    double *const inputs[] = {&moved.r0, &moved.s0, &moved.steepness, &moved.third_parameter};
    static const char *const names[] = {"R0", "S0", "steepness", "the curve's third parameter"};
    for (size_t i = 0; i < (moved.function == SURVIVAL_CURVE ? 4U : 3U); i++) {
        double input = *inputs[i];
        mas_show_input(audit, names[i], 0, (mas_cell){0}, input);
        *inputs[i] += mas_printed(input, MAS_SS3_DIGITS).error;
        error += fabs(mas_ss3_curve(&moved, s, moved.s0, moved.r0) - value);
        *inputs[i] = input;
    }
    return from_both(spawners, spawners, value, error);
}

static const mas_ss3_recruit_row *row_of(const mas_auditor *audit, const mas_claim *claim)
{
    return &mas_ss3_of(audit)->recruitment.years[mas_ss3_cell_of(audit, claim).year];
}

static mas_figure expected_recruits(mas_auditor *audit, mas_claim *claim)
{
    return on_curve(audit, column_of(audit, row_of(audit, claim), MAS_SS3_SPAWNERS));
}

static mas_figure regime_recruits(mas_auditor *audit, mas_claim *claim)
{
    return column_of(audit, row_of(audit, claim), MAS_SS3_CURVE_RECRUITS);
}

/* b σ²/2 */
static mas_figure bias_of(mas_auditor *audit, const mas_ss3_recruit_row *row)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    if (ss3->recruitment.function == NO_CURVE) {
        return exact(0.0);
    }
    mas_figure sigma = mas_ss3_printed(audit, ss3->curve_varies ? NAN : ss3->recruitment.sigma,
                                       "a sigmaR that does not vary");
    mas_show_input(audit, "σ", 0, (mas_cell){0}, sigma.value);
    return product(column_of(audit, row, MAS_SS3_BIAS_SHARE), scaled(product(sigma, sigma), 0.5));
}

static mas_figure adjusted_recruits(mas_auditor *audit, mas_claim *claim)
{
    const mas_ss3_recruit_row *row = row_of(audit, claim);
    return product(column_of(audit, row, MAS_SS3_REGIME_RECRUITS), decay(bias_of(audit, row)));
}

static mas_figure deviation_of(mas_auditor *audit, const mas_ss3_recruit_row *row)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    return ss3->has_cycle || ss3->recruitment.deviation_method > 2
               ? mas_needs(audit, "deviations about the curve (methods 1 and 2), with no cycle")
               : column_of(audit, row, MAS_SS3_DEVIATION);
}

/* The initial equilibrium keeps R0, or else is on the curve, without the 0.1. */
static mas_figure equilibrium_recruits(mas_auditor *audit, mas_claim *claim)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    const mas_ss3_recruitment *recruitment = &ss3->recruitment;
    const mas_ss3_recruit_row *row = row_of(audit, claim);
    bool initial = row == &recruitment->years[ss3->years + MAS_SS3_INITIAL];
    claim->check = MAS_CHECK_INITIAL_STATE;
    claim->formula = "an equilibrium's recruits are R0, or the curve's if steepness is applied";
    if (initial && (ss3->has_regime || ss3->curve_varies || !recruitment->initial_known ||
                    (recruitment->initial_from_curve && recruitment->function != BEVERTON_HOLT))) {
        return mas_needs(audit, "an initial equilibrium with no shift of regime, at R0 or on "
                                "Beverton and Holt's curve");
    }
    if (initial && recruitment->initial_from_curve) {
        return on_curve(audit, difference(column_of(audit, row, MAS_SS3_SPAWNERS), exact(0.1)));
    }
    return column_of(audit, &recruitment->years[ss3->years + MAS_SS3_VIRGIN],
                     MAS_SS3_CURVE_RECRUITS);
}

static mas_figure total_recruits(mas_auditor *audit, mas_claim *claim)
{
    if (!(claim->named & MAS_BY_YEAR)) {
        return equilibrium_recruits(audit, claim);
    }
    const mas_ss3_recruit_row *row = row_of(audit, claim);
    return product(column_of(audit, row, MAS_SS3_ADJUSTED_RECRUITS),
                   decay(scaled(deviation_of(audit, row), -1.0)));
}

static double on_ramp(const double *ramp, double year)
{
    if (year <= ramp[0] || year > ramp[3]) {
        return year > ramp[0] && year <= ramp[2] ? ramp[4] : 0.0;
    }
    return ramp[4] * (year <= ramp[1]   ? (year - ramp[0]) / (ramp[1] - ramp[0])
                      : year <= ramp[2] ? 1.0
                                        : (ramp[3] - year) / (ramp[3] - ramp[2]));
}

static mas_figure bias_ramp(mas_auditor *audit, mas_claim *claim)
{
    static const char *const names[] = {"last year without it", "first year with all of it",
                                        "last year with all of it", "first recent year without it",
                                        "largest adjustment"};
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_ss3_recruitment moved = ss3->recruitment;
    double year = ss3->first_year + (double)claim->at.year;
    mas_figure share = exact(on_ramp(moved.ramp, year));
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        mas_figure input = mas_printed(moved.ramp[i], MAS_SS3_DIGITS);
        mas_show_input(audit, names[i], 0, claim->at, input.value);
        moved.ramp[i] = input.value + input.error;
        double above = fabs(on_ramp(moved.ramp, year) - share.value);
        moved.ramp[i] = input.value - input.error;
        share.error += fmax(above, fabs(on_ramp(moved.ramp, year) - share.value));
        moved.ramp[i] = input.value;
    }
    return share;
}

/* exp(M × delay), by which fish that settle within a season are raised to its start. */
static mas_figure head_start(mas_auditor *audit, mas_cell at)
{
    const mas_ss3_population *population = &mas_ss3_of(audit)->populations[at.population];
    if (population->delay == 0.0) {
        return exact(1.0);
    }
    mas_figure delay = mas_ss3_printed(audit, population->delay, "RECRUITMENT_DIST");
    at.age = population->age;
    at.season = population->season;
    return decay(scaled(product(mas_ss3_figure(audit, MAS_SS3_M, at), delay), -1.0));
}

/* The recruits of a year's spawning that the numbers at age show, over some axes. */
static mas_figure shown_recruits(mas_auditor *audit, unsigned over, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_figure total = exact(0.0);
    do {
        mas_figure fish = mas_ss3_printed(audit, mas_ss3_settlers(ss3, at),
                                          "NUMBERS_AT_AGE, for the year of settlement");
        total = is_zero(fish) ? total : sum(total, quotient(fish, head_start(audit, at)));
    } while (mas_ss3_next(ss3, over, &at));
    return total;
}

mas_figure mas_ss3_recruit_share(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    if (ss3->population_count * ss3->areas * ss3->sexes == 1) {
        return exact(1.0);
    }
    return quotient(shown_recruits(audit, 0, at),
                    shown_recruits(audit, MAS_PER_GROUP, (mas_cell){.year = at.year}));
}

/* R × share × exp(M × delay). The shares are the virgin year's. Where they vary, only their sum can
 * be checked. */
static mas_figure settled(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    const mas_ss3_population *population = &ss3->populations[at.population];
    if (at.season != population->season) {
        return exact(0.0);
    }
    if (at.year < population->lag) {
        return mas_needs(audit, "the recruits that were spawned before the first year");
    }
    at.year -= at.year < ss3->years ? population->lag : 0;
    mas_figure share =
        mas_ss3_recruit_share(audit, ss3->shares_vary ? at : mas_ss3_in(ss3, at, MAS_SS3_VIRGIN));
    mas_show_input(audit, "share of the recruits", MAS_PER_GROUP, at, share.value);
    mas_figure fish =
        product(column_of(audit, &ss3->recruitment.years[at.year], MAS_SS3_RECRUITS), share);
    return product(fish, head_start(audit, at));
}

/* Versions differ on the season whose row has an area's recruits, so the year's rows are summed. */
static mas_figure area_recruits(mas_auditor *audit, mas_claim *claim)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_cell at = mas_ss3_cell_of(audit, claim);
    for (size_t i = 0; i < ss3->population_count; i++) {
        if (ss3->populations[i].lag > 0 && at.year < ss3->years) {
            return mas_needs(audit, "recruits that settle in the year of their spawning");
        }
    }
    mas_figure fish = shown_recruits(audit, MAS_SS3_MORPH, at);
    if (fish.lacks != 0 && ss3->areas == 1) {
        fish = column_of(audit, &ss3->recruitment.years[at.year], MAS_SS3_RECRUITS);
    }
    for (at.season = 0; at.season < ss3->seasons; at.season++) {
        double other = mas_ss3_series_at(ss3, MAS_SS3_AREA_RECRUITS, at)->value;
        if (at.season != claim->at.season && !isnan(other)) {
            fish = difference(fish, mas_printed(other, MAS_SS3_DIGITS));
        }
    }
    return claim->got.value == 0.0 && fabs(fish.value) <= fish.error ? exact(0.0) : fish;
}

/* The initial equilibrium × exp(deviation − b σ²/2), of the year in which the fish were spawned. */
static mas_figure first_numbers(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    const mas_ss3_recruit_row *row = &ss3->recruitment.early[at.age];
    mas_figure fish = mas_get(audit, MAS_TERM_NUMBERS, mas_ss3_in(ss3, at, MAS_SS3_INITIAL));
    if (ss3->recruitment.years->era == NULL) {
        return product(fish, mas_needs(audit, "the early deviations, from SPAWN_RECRUIT"));
    }
    return row->era == NULL
               ? fish
               : product(fish, decay(difference(bias_of(audit, row), deviation_of(audit, row))));
}

#define CURVE                                                                                      \
    "One stock-recruit curve serves all areas and morphs, and 0.1 is added to its spawning "       \
    "output."

const mas_habit mas_ss3_recruit_habits[] = {
    {CURVE, NULL, MAS_TERM_SETTLED, settled,
     "N = the year's recruits × the share of the area and morph × exp(M × delay of settlement)"},
    {"The first year's numbers are the initial equilibrium's, with the early recruitment "
     "deviations.",
     NULL, MAS_TERM_FIRST_NUMBERS, first_numbers,
     "N = the initial equilibrium × exp(deviation − b σ²/2), of the year of spawning"},
    {.words = NULL}};

#define YEARLY(name, meaning)                                                                      \
    {name,    MAS_BY_YEAR | MAS_BY_ITEM,     MAS_NOT_SUMMED, "numbers",                            \
     meaning, .topic = MAS_TOPIC_RECRUITMENT},                                                     \
        MAS_CHECK_RECRUITMENT

const mas_row_rule mas_ss3_recruit_rules[] = {
    {YEARLY("expected_recruits", "The curve's recruits"), "R = curve(spawning output + 0.1)",
     expected_recruits},
    {YEARLY("regime_recruits", "The same, with any shift of regime"),
     "with no shift of regime, they are the curve's", regime_recruits},
    {YEARLY("bias_adjusted_recruits", "The same, less the bias adjustment"),
     "R = recruits with the regime × exp(−b σ²/2)", adjusted_recruits},
    {YEARLY("total_recruits", "The recruits of a year's spawning"),
     "R = bias-adjusted recruits × exp(deviation)", total_recruits},
    {YEARLY("bias_ramp", "The share of the bias adjustment that a year gets"),
     "b rises between the first two breakpoints, and falls between the last two", bias_ramp},
    {{"area_recruits", MAS_BY_AREA | MAS_SS3_STEP | MAS_BY_ITEM, MAS_SUMMED, "numbers",
      "The recruits that settle in an area", .topic = MAS_TOPIC_RECRUITMENT},
     MAS_CHECK_RECRUITMENT,
     "an area's recruits are the fish that settle in it",
     area_recruits},
    {.about.name = NULL}};

/* A regime is an input, and after the main years so is whatever the forecast asked for. A year
 * whose deviation is not estimated has no bias adjustment. */
static void add_year(const mas_ss3 *ss3, mas_program_rows *rows, mas_cell at)
{
    const mas_ss3_recruit_row *row = &ss3->recruitment.years[at.year];
    const mas_ss3_value *columns = row->columns;
    const double *ramp = ss3->recruitment.ramp;
    mas_ss3_check(rows, "expected_recruits", MAS_BY_YEAR, at, NULL,
                  columns[MAS_SS3_CURVE_RECRUITS]);
    if (!ss3->has_regime && at.year < ss3->history && !mas_ss3_is(row->era, "Late|Fore*")) {
        mas_ss3_check(rows, "regime_recruits", MAS_BY_YEAR, at, NULL,
                      columns[MAS_SS3_REGIME_RECRUITS]);
    }
    mas_ss3_check(rows, "bias_adjusted_recruits", MAS_BY_YEAR, at, NULL,
                  columns[MAS_SS3_ADJUSTED_RECRUITS]);
    if (columns[MAS_SS3_BIAS_SHARE].value != 0.0 && ramp[4] > 0.0 && !isnan(ramp[0] + ramp[3])) {
        mas_ss3_check(rows, "bias_ramp", MAS_BY_YEAR, at, NULL, columns[MAS_SS3_BIAS_SHARE]);
    }
}

void mas_ss3_add_recruit_rows(mas_ss3 *ss3, mas_program_rows *rows)
{
    for (mas_cell at = {0}; at.year < ss3->years + MAS_SS3_PERIODS; at.year++) {
        const mas_ss3_recruit_row *row = &ss3->recruitment.years[at.year];
        if (row->era != NULL) {
            mas_ss3_check_output(ss3, rows, 0, at, row->columns[MAS_SS3_SPAWNERS]);
            if (at.year < ss3->years) {
                add_year(ss3, rows, at);
            }
            mas_ss3_check_in_time(ss3, rows, "total_recruits", 0, at,
                                  row->columns[MAS_SS3_RECRUITS]);
        }
        do {
            mas_ss3_check_in_time(ss3, rows, "area_recruits", MAS_BY_AREA | MAS_BY_SEASON, at,
                                  *mas_ss3_series_at(ss3, MAS_SS3_AREA_RECRUITS, at));
        } while (mas_ss3_next(ss3, MAS_BY_AREA | MAS_BY_SEASON, &at));
    }
}
