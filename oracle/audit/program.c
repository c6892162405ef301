#include "audit/program.h"

#include <string.h>

mas_figure mas_usual(mas_auditor *audit, mas_term term, mas_cell at)
{
    return audit->terms[term].usual(audit, at);
}

mas_figure mas_printed(double value, int digits)
{
    bool rounded = digits > 0 && isnormal(value);
    return (mas_figure){
        value, .error = rounded ? 0.5 * pow(10.0, floor(log10(fabs(value))) + 1 - digits) : 0.0};
}

void mas_take_habits(mas_auditor *audit)
{
    const mas_program *program = mas_program_of(audit);
    if (program == NULL) {
        return;
    }
    int digits = audit->options.dialect->input_digits;
    audit->input_rounding = digits > 0 ? 5.0 * pow(10.0, -digits) : 0.0;
    for (const mas_habit *habit = program->habits; habit != NULL && habit->words != NULL; habit++) {
        mas_term_state *state = &audit->terms[habit->term];
        if (habit->term != MAS_NO_TERM &&
            (habit->applies == NULL || habit->applies(mas_program_data(audit)))) {
            state->supposed = state->entry.equation = habit->equation;
            state->entry.formula = habit->formula != NULL ? habit->formula : state->entry.formula;
        }
    }
}

void mas_take_rule(const mas_auditor *audit, const char *quantity, mas_source *source)
{
    const mas_program *program = mas_program_of(audit);
    for (const mas_row_rule *rule = program == NULL ? NULL : program->rules;
         rule != NULL && rule->about.name != NULL; rule++) {
        if (strcmp(rule->about.name, quantity) == 0) {
            source->about = source->about != NULL ? source->about : &rule->about;
            source->check = rule->check;
            source->rule = rule;
        }
    }
}

/* The most that the case's rounding can move a term that is taken from it. Recruits rest on R0 and
 * steepness, and a bias correction on its ramp and twice on sigma. */
double mas_input_error(const mas_auditor *audit, mas_term term, double value)
{
    static const unsigned char inputs[MAS_TERMS] = {[MAS_TERM_NATURAL_MORTALITY] = 1,
                                                    [MAS_TERM_SELECTIVITY] = 1,
                                                    [MAS_TERM_RETENTION] = 1,
                                                    [MAS_TERM_DISCARD_MORTALITY] = 1,
                                                    [MAS_TERM_F] = 1,
                                                    [MAS_TERM_WEIGHT] = 1,
                                                    [MAS_TERM_SPAWNING_WEIGHT] = 1,
                                                    [MAS_TERM_GEAR_WEIGHT] = 1,
                                                    [MAS_TERM_MOVEMENT] = 1,
                                                    [MAS_TERM_FIRST_NUMBERS] = 1,
                                                    [MAS_TERM_MATURITY] = 1,
                                                    [MAS_TERM_FEMALE_SHARE] = 1,
                                                    [MAS_TERM_DEVIATION] = 1,
                                                    [MAS_TERM_BIAS] = 3,
                                                    [MAS_TERM_PRODUCTION] = 2,
                                                    [MAS_TERM_SEX_SHARE] = 1,
                                                    [MAS_TERM_DISTRIBUTION] = 1,
                                                    [MAS_TERM_CATCHABILITY] = 1};
    return inputs[term] == 0 ? 0.0 : inputs[term] * audit->input_rounding * fabs(value);
}
