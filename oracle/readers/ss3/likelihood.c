/* LIKELIHOOD: each fleet's sums, the weighted parts and the total; and whether the fit ended well.
 */
#include <string.h>

#include "readers/ss3/more.h"

/* The parts of the total, and the row by fleet that each repeats. */
static const struct {
    const char *name, *by_fleet;
} parts[] = {{"Catch", "Catch_like:"},
             {"Equil_catch", "Init_equ_like:"},
             {"Survey", "Surv_like:"},
             {"Discard", "Disc_like:"},
             {"Mean_body_wt", "mnwt_like:"},
             {"Length_comp", "Length_like:"},
             {"Age_comp", "Age_like:"},
             {"Size_at_age", "sizeatage_like:"},
             {"SizeFreq|Morphcomp|Tag_comp|Tag_negbin|Recruitment|InitEQ_Regime|"
              "Forecast_Recruitment|Parm_priors|Parm_softbounds|Parm_devs|F_Ballpark|Crash_Pen",
              NULL}};
enum {
    PARTS = sizeof parts / sizeof *parts
};

static const mas_ss3_section *section_of(const mas_ss3_work *work)
{
    return mas_ss3_section_named(&work->ss3->text, "LIKELIHOOD");
}

static const mas_ss3_line *line_named(const mas_ss3_work *work, const char *names)
{
    return mas_ss3_line_starting(section_of(work), names);
}

bool mas_ss3_is_fitted(const mas_ss3_work *work)
{
    const char *use = mas_ss3_entry(work, "Use");
    return *use != '-' && !mas_ss3_is(use, "skip|0") &&
           !mas_ss3_is(mas_ss3_entry(work, "Like"), "|_|NA|BYCATCH");
}

void mas_ss3_hold_terms(mas_ss3_work *work, const char *sd, bool logged, double freedom)
{
    mas_figure observed = mas_ss3_input(work, "Obs");
    mas_figure expected = mas_ss3_input(work, "Exp");
    if (logged && observed.value < 0.0 && !work->has_negative) {
        work->has_negative = true;
        mas_finding *finding =
            mas_flag(work->ss3->reading, MAS_CHECK_LIKELIHOOD, "ss3_not_a_number",
                     "the observation in line %u is %g, so the log that its likelihood takes is "
                     "not a number",
                     (unsigned)work->line->number, observed.value);
        if (finding != NULL) {
            finding->place = (mas_place){"observation_residual", .line = work->line->number,
                                         .want = NAN, .got = observed.value};
        }
    }
    mas_ss3_hold(work, MAS_SS3_RESIDUAL, "Dev",
                 logged ? mas_ss3_log(quotient(observed, expected))
                        : difference(observed, expected),
                 logged ? "Dev = ln(Obs/Exp)" : "Dev = Obs - Exp");
    mas_figure residual = quotient(mas_ss3_input(work, "Dev"), mas_ss3_input(work, sd));
    mas_figure square = product(residual, residual);
    mas_ss3_hold(work, MAS_SS3_OBSERVATION_LIKELIHOOD, "Like",
                 freedom > 0.0 ? scaled(mas_ss3_log(sum(exact(1.0), scaled(square, 1.0 / freedom))),
                                        0.5 * (freedom + 1.0))
                               : scaled(square, 0.5),
                 freedom > 0.0 ? "Like = (v + 1)/2 × ln(1 + (Dev/SE)²/v), for v degrees of freedom"
                               : "Like = (Dev/SE)² / 2");
    mas_ss3_hold(work, MAS_SS3_OBSERVATION_LIKELIHOOD, "Like+log(s)",
                 sum(mas_ss3_input(work, "Like"), mas_ss3_log(mas_ss3_input(work, sd))),
                 "Like + ln(SE)");
}

/* The control file may leave the logs of the standard deviations out of the whole likelihood, and
 * the report does not say so. */
static mas_figure with_or_without(mas_figure with, mas_figure without, double got)
{
    return !mas_ss3_agree(with, mas_ss3_rounded(got)) &&
                   mas_ss3_agree(without, mas_ss3_rounded(got))
               ? without
               : with;
}

typedef struct {
    mas_figure plain, with_logs;
    bool any;
} fleet_sum;

void mas_ss3_hold_fleet_sums(mas_ss3_work *work, mas_ss3_table table, const char *row,
                             const char *doubt)
{
    const mas_ss3 *ss3 = work->ss3;
    const mas_ss3_line *totals = line_named(work, row);
    const mas_ss3_line *header = line_named(work, "Fleet:");
    fleet_sum *sums = mas_pool_take(work->pool, ss3->gear_count, sizeof *sums);
    bool initial = mas_ss3_is(row, "Init_equ_like:");
    bool of_catch = initial || mas_ss3_is(row, "Catch_like:");
    bool has_logs = mas_ss3_column(table.header, "Like+log(s)") != MAS_SS3_NO_COLUMN;
    if (totals == NULL || header == NULL || sums == NULL) {
        return;
    }
    for (const mas_ss3_line *line = table.first; line != table.end; line++) {
        /* An index may have an observation of an equilibrium, which is no year. */
        mas_ss3_go_to_place(work, table.header, line);
        bool counts =
            !of_catch ||
            (mas_ss3_input(work, "Obs").value > 0.0 && mas_ss3_input(work, "se").value > 0.0 &&
             (initial ? !(work->axes & MAS_BY_YEAR) : work->at.year < ss3->history));
        if (counts && work->at.fleet < ss3->gear_count && mas_ss3_is_fitted(work)) {
            fleet_sum *fleet = &sums[work->at.fleet];
            fleet->plain = sum(fleet->plain, mas_ss3_input(work, "Like"));
            fleet->with_logs =
                sum(fleet->with_logs, mas_ss3_input(work, has_logs ? "Like+log(s)" : "Like"));
            fleet->any = true;
        }
    }

    for (size_t fleet = 0; fleet < ss3->gear_count; fleet++) {
        const char *number = mas_ss3_words(work, "%d", ss3->fleets[fleet].number);
        size_t column = mas_ss3_column(header, number);
        double got = mas_ss3_peek(totals, column);
        /* What has no weight need not be computed. */
        if (sums[fleet].any && !(got == 0.0 && mas_ss3_peek(totals - 1, column) == 0.0)) {
            mas_ss3_go_to(work, header, totals);
            work->axes = MAS_BY_FLEET;
            work->at.fleet = fleet;
            work->label = mas_ss3_words(work, "in %.*s", (int)strlen(row) - 1, row);
            work->doubt = doubt;
            mas_ss3_hold(work, MAS_SS3_FLEET_LIKELIHOOD, number,
                         with_or_without(sums[fleet].with_logs, sums[fleet].plain, got),
                         "a fleet's likelihood is the sum of its observations' terms");
            mas_ss3_settle(work);
        }
    }
}

/* The samples of a fleet in one season, weighted by their sizes. */
static void summarize_mean_ages(mas_ss3_work *work, mas_ss3_table table)
{
    const mas_ss3 *ss3 = work->ss3;
    size_t steps = ss3->years * ss3->seasons;
    struct mean_age {
        double size, observed, expected;
        mas_cell at;
        size_t line;
    } *means = table.header == NULL
                   ? NULL
                   : mas_pool_take(work->pool, ss3->gear_count * steps, sizeof *means);
    for (const mas_ss3_line *line = table.first; line != table.end && means != NULL; line++) {
        if (!mas_ss3_go_to_place(work, table.header, line) || !(work->axes & MAS_BY_YEAR) ||
            !mas_ss3_is_fitted(work)) {
            continue;
        }
        mas_cell at = work->at;
        struct mean_age *mean = &means[at.fleet * steps + at.year * ss3->seasons + at.season];
        double size = mas_ss3_peek(line, mas_ss3_column(table.header, "Nsamp_adj|Nsamp"));
        double observed = mas_ss3_peek(line, mas_ss3_column(table.header, "All_obs_mean"));
        double expected = mas_ss3_peek(line, mas_ss3_column(table.header, "All_exp_mean"));
        if (size > 0.0 && isfinite(size + observed + expected)) {
            *mean = (struct mean_age){mean->size + size, mean->observed + size * observed,
                                      mean->expected + size * expected, at, line->number};
        }
    }
    for (size_t i = 0; i < ss3->gear_count * steps && means != NULL; i++) {
        const struct mean_age *mean = &means[i];
        const char *name = mean->at.fleet < ss3->fleet_count ? "catch_mean_age" : "survey_mean_age";
        unsigned axes = MAS_BY_FLEET | MAS_BY_YEAR | MAS_BY_SEASON;
        if (mean->size > 0.0) {
            mas_program_row(work->summary, name, axes, mean->at, NULL, mean->expected / mean->size,
                            mean->line);
            mas_program_row(work->summary, name, axes, mean->at, "observed",
                            mean->observed / mean->size, mean->line);
            mas_program_row(work->summary, name, axes, mean->at, "n", mean->size, mean->line);
        }
    }
}

static mas_ss3_table add_compositions(mas_ss3_work *work, const char *title, const char *row)
{
    mas_ss3 *ss3 = work->ss3;
    mas_ss3_section *section = mas_ss3_section_named(&ss3->text, title);
    mas_ss3_table table = mas_ss3_table_with(section, "Fleet", "Like");
    if (section != NULL) {
        section->reason = "the compositions themselves are in CompReport.sso";
    }
    mas_ss3_hold_fleet_sums(
        work, table, row,
        ss3->release >= 33000 && ss3->release < 33016
            ? "samples' terms of the Dirichlet-multinomial, which this version may lack"
            : NULL);
    return table;
}

/* sum(dev²)/(2 sigma²) + ln(sigma) sum(b). Deviations after the main ones have another part. */
static void hold_recruitment(mas_ss3_work *work)
{
    mas_ss3 *ss3 = work->ss3;
    const mas_ss3_recruitment *recruitment = &ss3->recruitment;
    const mas_ss3_line *line = line_named(work, "Recruitment");
    mas_figure squares = {.error = 1e-20}; /* a deviation of 0 may be printed as 1e-16 */
    mas_figure shares = exact(0.0);
    bool any = false;
    for (size_t i = 0; i < ss3->years + ss3->ages; i++) {
        const mas_ss3_recruit_row *row =
            i < ss3->years ? &recruitment->years[i] : &recruitment->early[i - ss3->years];
        mas_figure deviation = mas_ss3_rounded(row->columns[MAS_SS3_DEVIATION].value);
        if (row->era != NULL && !isnan(deviation.value)) {
            any = true;
            shares = sum(shares, mas_ss3_rounded(row->columns[MAS_SS3_BIAS_SHARE].value));
            if (!mas_ss3_is(row->era, "Late|Fore*")) {
                squares = sum(squares, product(deviation, deviation));
            }
        }
    }
    mas_ss3_go_to(work, NULL, line);
    mas_figure sigma = mas_ss3_shown(work, "sigmaR", mas_ss3_rounded(recruitment->sigma));
    mas_figure lambda =
        mas_ss3_shown(work, "lambda", mas_ss3_rounded(mas_ss3_number(&ss3->text, line, 2)));
    mas_ss3_shown(work, "sum of squared deviations", squares);
    mas_ss3_shown(work, "sum of bias adjustments", shares);
    mas_figure plain = quotient(squares, scaled(product(sigma, sigma), 2.0));
    mas_figure whole = sum(plain, product(mas_ss3_log(sigma), shares));
    bool usual = mas_ss3_parameter(ss3, "SR_autocorr") == 0.0 && !ss3->curve_varies &&
                 recruitment->deviation_method <= 2;
    if (!(squares.value > squares.error)) {
        mas_hint(ss3->reading, "likelihood_part",
                 "If this is the Recruitment line: every deviation is 0, and SS3 may count "
                 "deviations that it does not estimate in another way.");
    }
    work->doubt = usual ? NULL
                        : "deviations of the usual kind, with no autocorrelation and one "
                          "sigma";
    mas_ss3_hold(
        work, MAS_SS3_LIKELIHOOD, NULL,
        any ? with_or_without(product(lambda, whole), product(lambda, plain), mas_ss3_peek(line, 1))
            : exact(NAN),
        "lambda × (sum(dev²) / (2 sigma²) + ln(sigma) × sum(bias adjustment))")
        ->needs = "the deviations of SPAWN_RECRUIT";
    mas_ss3_settle(work);
}

static void hold_weighted_sum(mas_ss3_work *work, const mas_ss3_line *line)
{
    const mas_ss3_line *lambdas = line - 1;
    mas_ss3_text *text = &work->ss3->text;
    if (strstr(mas_ss3_word(lambdas, 0), "_lambda:") == NULL) {
        return;
    }
    mas_figure total = exact(0.0);
    for (size_t column = 2; column < line->count; column++) {
        double lambda = mas_ss3_number(text, lambdas, column);
        mas_figure weight = lambda == floor(lambda) ? exact(lambda) : mas_ss3_rounded(lambda);
        total = sum(total, product(weight, mas_ss3_rounded(mas_ss3_number(text, line, column))));
    }
    mas_ss3_go_to(work, NULL, line);
    mas_ss3_hold(work, MAS_SS3_LIKELIHOOD, NULL, total,
                 "the sum of each fleet's likelihood times its lambda");
}

static void hold_total(mas_ss3_work *work)
{
    const mas_ss3_section *section = section_of(work);
    const mas_ss3_line *first = line_named(work, "TOTAL");
    mas_figure total = exact(0.0);
    for (const mas_ss3_line *line = first == NULL ? NULL : first + 1;
         line != NULL && line < section->end && !mas_ss3_is(mas_ss3_word(line, 0), "|_|#*|Fleet:");
         line++) {
        size_t part = 0;
        while (part < PARTS && !mas_ss3_is(line->words[0], parts[part].name)) {
            part++;
        }
        if (strstr(line->words[0], "info_only") != NULL) {
            continue;
        }
        mas_ss3_go_to(work, NULL, line);
        total = sum(total, mas_ss3_input(work, NULL));
        if (part == PARTS) {
            work->doubt = mas_ss3_words(work, "the weight of %.40s in the total", line->words[0]);
        }
    }
    mas_ss3_go_to(work, NULL, first);
    mas_ss3_hold(work, MAS_SS3_LIKELIHOOD, NULL, total, "the total is the sum of its parts");
    mas_ss3_settle(work);
}

static void flag_fit(mas_ss3_work *work, const mas_ss3_line *line, const char *message)
{
    mas_finding *finding =
        mas_flag(work->ss3->reading, MAS_CHECK_LIKELIHOOD, "failed_fit", "%s", message);
    if (finding != NULL) {
        finding->place =
            (mas_place){"likelihood_part", .line = line->number, .got = mas_ss3_peek(line, 1)};
        finding->explanation = "The estimates, and all that follows from them, may not be those "
                               "that fit the data best.";
    }
}

/* SS3 itself asks for a gradient below 1e-4, which accepted fits often miss by a little. */
static void check_fit(mas_ss3_work *work)
{
    const double largest_gradient = 0.1;
    const double largest_penalty = 0.01;
    mas_ss3_text *text = &work->ss3->text;
    const mas_ss3_line *active =
        mas_ss3_line_starting(mas_ss3_section_named(text, "PARAMETERS"), "Active_count*");
    const mas_ss3_line *line = mas_ss3_line_starting(text->sections, "Convergence_Level:");
    double gradient = fabs(mas_ss3_peek(line, 1));
    mas_ss3_use(line, 1, MAS_PART_INPUT);
    if (mas_ss3_peek(active, 1) == 0.0) {
        mas_note_convention(work->ss3->reading,
                            "No parameter is estimated, so the gradient is not judged.");
    } else if (line != NULL && line->count > 2 && !(gradient <= largest_gradient)) {
        flag_fit(work, line,
                 mas_ss3_words(work, "the fit did not converge: its largest gradient is %.40s",
                               line->words[1]));
    }
    line = line_named(work, "Crash_Pen");
    if (mas_ss3_peek(line, 1) > largest_penalty) {
        flag_fit(work, line,
                 mas_ss3_words(work,
                               "the fit has a crash penalty of %.40s: the stock cannot bear a "
                               "catch or an initial F that it was given",
                               line->words[1]));
    }
    line = line_named(work, "TOTAL");
    if (line != NULL && !isfinite(mas_ss3_peek(line, 1))) {
        flag_fit(work, line, "the fit failed: its total likelihood is not a number");
    }
}

void mas_ss3_add_likelihood(mas_ss3_work *work)
{
    add_compositions(work, "FIT_LEN_COMPS", "Length_like:");
    summarize_mean_ages(work, add_compositions(work, "FIT_AGE_COMPS", "Age_like:"));
    hold_recruitment(work);
    for (size_t part = 0; parts[part].by_fleet != NULL; part++) {
        const mas_ss3_line *by_fleet = line_named(work, parts[part].by_fleet);
        if (by_fleet != NULL) {
            hold_weighted_sum(work, by_fleet);
            mas_ss3_go_to(work, NULL, line_named(work, parts[part].name));
            mas_ss3_hold(work, MAS_SS3_LIKELIHOOD, NULL, mas_ss3_rounded(mas_ss3_peek(by_fleet, 1)),
                         "a part repeats the total of its row by fleet");
        }
    }
    hold_total(work);
    check_fit(work);
}
