/* CATCH and DISCARD_OUTPUT: what is expected of each fleet, and its terms of the likelihood. */
#include "readers/ss3/more.h"

enum {
    IN_BIOMASS = 1,
    IN_NUMBERS = 2
};

/* NaN if TIME_SERIES lacks it. */
static mas_figure of_series(const mas_ss3_work *work, mas_ss3_series series)
{
    const mas_ss3_value *value = mas_ss3_series_at(work->ss3, series, work->at);
    return mas_ss3_rounded(value->line == work->line ? NAN : value->value);
}

static void hold_repeats(mas_ss3_work *work)
{
    static const char *const columns[MAS_SS3_SERIES] = {
        [MAS_SS3_F] = "F",
        [MAS_SS3_SELECTED_BIOMASS] = "sel_bio",
        [MAS_SS3_DEAD_BIOMASS] = "dead_bio|kill_bio",
        [MAS_SS3_RETAINED_BIOMASS] = "ret_bio",
        [MAS_SS3_SELECTED_NUMBERS] = "sel_num",
        [MAS_SS3_DEAD_NUMBERS] = "dead_num|kill_num",
        [MAS_SS3_RETAINED_NUMBERS] = "ret_num"};
    for (mas_ss3_series series = 0; series < MAS_SS3_SERIES; series++) {
        if (columns[series] != NULL && !isnan(of_series(work, series).value)) {
            mas_ss3_hold(work, MAS_SS3_CATCH_REPEATED, columns[series], of_series(work, series),
                         "CATCH repeats TIME_SERIES");
        }
    }
}

/* Where the units are not stated, they are those in which the catch is nearer. */
static mas_figure retained(mas_ss3_work *work)
{
    int units = work->ss3->fleets[work->at.fleet].catch_units;
    if (units == 0) {
        double expected = mas_ss3_input(work, "Exp").value;
        units = fabs(mas_ss3_input(work, "ret_bio").value - expected) <=
                        fabs(mas_ss3_input(work, "ret_num").value - expected)
                    ? IN_BIOMASS
                    : IN_NUMBERS;
        work->input_count = 0;
    }
    return mas_ss3_input(work, units == IN_NUMBERS ? "ret_num" : "ret_bio");
}

static void hold_catch(mas_ss3_work *work)
{
    bool multiplied = mas_ss3_column(work->header, "Mult") != MAS_SS3_NO_COLUMN;
    const char *fitted = multiplied ? "Exp*Mult" : "Exp";
    hold_repeats(work);
    mas_ss3_hold(work, MAS_SS3_CATCH_EXPECTED, "Exp", retained(work),
                 "Exp is the retained catch, in the fleet's units");
    if (multiplied) {
        mas_ss3_hold(work, MAS_SS3_CATCH_EXPECTED, fitted,
                     product(mas_ss3_input(work, "Exp"), mas_ss3_input(work, "Mult")),
                     "Exp × Mult");
    }
    mas_figure observed = mas_ss3_input(work, "Obs");
    if (observed.value > 0.0 && *mas_ss3_entry(work, "se") != '-' &&
        !mas_ss3_is(mas_ss3_entry(work, "Like"), "BYCATCH")) {
        mas_figure ratio = quotient(mas_ss3_input(work, fitted), observed);
        mas_figure residual = quotient(mas_ss3_log(scaled(sum(ratio, exact(0.1)), 1.0 / 1.1)),
                                       mas_ss3_input(work, "se"));
        /* The fleet may have an index as well. */
        work->label = work->label != NULL ? work->label : "of the catch";
        mas_ss3_hold(work, MAS_SS3_OBSERVATION_LIKELIHOOD, "Like",
                     scaled(product(residual, residual), 0.5),
                     "Like = (ln(1.1 Obs / (Exp × Mult + 0.1 Obs)) / se)² / 2");
    }
}

/* SS3's units of discards: 1 those of the catch, 2 a share of it, 3 numbers. */
static mas_figure discarded(mas_ss3_work *work, double units)
{
    int catch_units = units == 3.0 ? IN_NUMBERS : work->ss3->fleets[work->at.fleet].catch_units;
    bool numbers = catch_units == IN_NUMBERS;
    if (catch_units == 0 || !(units >= 1.0 && units <= 3.0)) {
        return exact(NAN);
    }
    mas_figure selected = mas_ss3_shown(
        work, "selected",
        of_series(work, numbers ? MAS_SS3_SELECTED_NUMBERS : MAS_SS3_SELECTED_BIOMASS));
    mas_figure kept = mas_ss3_shown(
        work, "retained",
        of_series(work, numbers ? MAS_SS3_RETAINED_NUMBERS : MAS_SS3_RETAINED_BIOMASS));
    return units == 2.0 ? difference(exact(1.0), quotient(kept, selected))
                        : difference(selected, kept);
}

/* The error type is -2 for lognormal, -1 or 0 for normal, and above 1 for Student's t. */
static void add_discards(mas_ss3_work *work, mas_ss3_table table, const mas_ss3_line *setup)
{
    mas_ss3_text *text = &work->ss3->text;
    double fleet = mas_ss3_number(text, setup, 0);
    double units = mas_ss3_number(text, setup, 1);
    double error_type = mas_ss3_number(text, setup, 2);
    for (int pass = 0; pass < 2; pass++) {
        for (const mas_ss3_line *line = table.first; line != table.end; line++) {
            if (mas_ss3_fleet_number(line) != fleet ||
                !mas_ss3_go_to_place(work, table.header, line) ||
                work->at.fleet >= work->ss3->fleet_count) {
                continue;
            }
            work->label = "of discards";
            if (pass == 0 && mas_ss3_is(mas_ss3_entry(work, "SuprPer|Supr_Per"), "|_")) {
                work->doubt = units == 1.0 ? NULL : "the rule of these units";
                mas_ss3_hold(work, MAS_SS3_DISCARD_EXPECTED, "Exp", discarded(work, units),
                             "discards are the selected catch less the retained");
            } else if (pass == 1 && mas_ss3_is_fitted(work)) {
                work->doubt = error_type == -2.0 ? NULL : "the rule of this error type";
                mas_ss3_hold_terms(work, "Std_use", error_type == -2.0, error_type);
            }
        }
        mas_ss3_settle(work);
    }
}

void mas_ss3_add_catches(mas_ss3_work *work)
{
    const mas_ss3_text *text = &work->ss3->text;
    mas_ss3_table table = mas_ss3_table_with(mas_ss3_section_named(text, "CATCH"), "Fleet", "Obs");
    for (const mas_ss3_line *line = table.first; line != table.end; line++) {
        if (mas_ss3_go_to_place(work, table.header, line) &&
            work->at.fleet < work->ss3->fleet_count) {
            hold_catch(work);
        }
    }
    /* Pope's method takes the catch as it is, and has no such part. */
    if (!work->ss3->pope) {
        mas_ss3_hold_fleet_sums(work, table, "Catch_like:", NULL);
    }
    mas_ss3_hold_fleet_sums(work, table, "Init_equ_like:", NULL);

    table = mas_ss3_table_with(mas_ss3_section_named(text, "DISCARD_OUTPUT"), "Fleet", "Obs");
    const mas_ss3_section *section = mas_ss3_section_named(text, "DISCARD_SPECIFICATION");
    mas_ss3_table setups =
        mas_ss3_table_under(section, mas_ss3_line_starting(section, "#_Fleet|Fleet"));
    const char *unknown = "the rule of this error type";
    const char *doubt = setups.header == NULL ? unknown : NULL;
    for (const mas_ss3_line *setup = setups.first;
         setup != setups.end && (size_t)(setup - setups.first) < work->ss3->gear_count; setup++) {
        add_discards(work, table, setup);
        doubt = mas_ss3_peek(setup, 2) == -2.0 ? doubt : unknown;
    }
    mas_ss3_hold_fleet_sums(work, table, "Disc_like:", doubt);
}
