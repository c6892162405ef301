/* Rows of PARAMETERS that a table repeats as they are. Those that reach the tables through a curve
 * or as an offset are not read. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "readers/ss3/more.h"

/* Of a label like "Main_RecrDev_1971" or "Early_InitAge_3"; NaN if SPAWN_RECRUIT has none. */
static double deviation_of(const mas_ss3 *ss3, const char *label)
{
    const mas_ss3_recruitment *recruitment = &ss3->recruitment;
    const char *digits = strrchr(label, '_') + 1;
    if (strlen(digits) > 6 || recruitment->deviation_method > 2 || ss3->has_cycle) {
        return NAN;
    }
    long number = strtol(digits, NULL, 10);
    long year = strstr(label, "InitAge") != NULL ? -number : number - ss3->first_year;
    if (year <= -(long)ss3->ages || year >= (long)ss3->years) {
        return NAN;
    }
    const mas_ss3_value *value =
        &(year < 0 ? &recruitment->early[-year] : &recruitment->years[year])
             ->columns[MAS_SS3_DEVIATION];
    return value->line == NULL ? NAN : value->value;
}

/* The first pattern's females have an M of their own, whatever the offsets. */
static double constant_m(const mas_ss3 *ss3, const char *label)
{
    const mas_ss3_section *section = mas_ss3_section_named(&ss3->text, "Natural_Mortality");
    bool uniform =
        mas_ss3_is(label, "NatM_uniform*") ||
        (section != NULL && mas_ss3_column(section->title, "Method:_0") != MAS_SS3_NO_COLUMN) ||
        mas_ss3_peek(mas_ss3_line_starting(section, "Method:"), 1) == 0.0;
    return uniform && !ss3->m_varies && ss3->populations[0].pattern == 1
               ? mas_ss3_at(ss3, MAS_SS3_M, (mas_cell){.age = ss3->ages - 1})
               : NAN;
}

/* A label ends in the fleet's number and name, with nothing between them. */
static double initial_f(const mas_ss3 *ss3, const char *label)
{
    mas_cell at = mas_ss3_in(ss3, (mas_cell){0}, MAS_SS3_INITIAL);
    const char *rest = label + strlen("InitF_");
    if (mas_ss3_is(rest, "seas_*")) {
        at.season = strtoul(rest + strlen("seas_"), NULL, 10) - 1;
        rest = strstr(rest, "_flt_");
        rest = rest == NULL ? "" : rest + strlen("_flt_");
    }
    for (; at.fleet < ss3->fleet_count && at.season < ss3->seasons && !ss3->pope; at.fleet++) {
        char number[16];
        size_t length = (size_t)snprintf(number, sizeof number, "%d", ss3->fleets[at.fleet].number);
        if (strncmp(rest, number, length) == 0 &&
            strcmp(rest + length, ss3->fleets[at.fleet].name) == 0) {
            return mas_ss3_series_at(ss3, MAS_SS3_F, at)->value;
        }
    }
    return NAN;
}

static void hold(mas_ss3_work *work, mas_ss3_quantity quantity, double value, const char *formula)
{
    if (!isnan(value)) {
        mas_figure want = mas_ss3_rounded(value);
        want.error += 1e-14; /* a deviation is the log of a ratio, so 0 may be printed as 1e-16 */
        mas_ss3_hold(work, quantity, "Value", want, formula);
    }
}

void mas_ss3_add_parameters(mas_ss3_work *work)
{
    const mas_ss3 *ss3 = work->ss3;
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(&ss3->text, "PARAMETERS"), "Label", "Value");
    for (const mas_ss3_line *line = table.first; line != table.end; line++) {
        const char *label = mas_ss3_word(line, 1);
        mas_ss3_go_to(work, table.header, line);
        work->label = mas_ss3_words(work, "of %.80s", label);
        if (mas_ss3_is(label, "Early_InitAge_*|Main_InitAge_*|Early_RecrDev_*|Main_RecrDev_*|"
                              "Late_RecrDev_*|ForeRecr_*")) {
            hold(work, MAS_SS3_DEVIATION_PARAMETER, deviation_of(ss3, label),
                 "the parameter is the deviation in SPAWN_RECRUIT");
        } else if (mas_ss3_is(label, "NatM_uniform_Fem_GP_1|NatM_p_1_Fem_GP_1")) {
            hold(work, MAS_SS3_MORTALITY_PARAMETER, constant_m(ss3, label),
                 "the parameter is the M in Natural_Mortality");
        } else if (mas_ss3_is(label, "InitF_*")) {
            hold(work, MAS_SS3_MORTALITY_PARAMETER, initial_f(ss3, label),
                 "the parameter is the F of the INIT row in TIME_SERIES");
        }
    }
}
