/* The equations of the rows that are no term of the audit, or that are of an equilibrium. */
#include "readers/ss3/parts.h"

/* The sum of a figure over the morphs and ages that a row does not name. */
static mas_figure summed(mas_auditor *audit, const mas_claim *claim, mas_equation *equation)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_cell at = mas_ss3_cell_of(audit, claim);
    unsigned over = (MAS_SS3_MORPH | MAS_BY_AGE | MAS_BY_AREA) & ~claim->named;
    if (claim->named & MAS_BY_FLEET) {
        if (at.fleet >= ss3->fleet_count) {
            return lacking(MAS_LACKS_PLACE);
        }
        at.area = ss3->fleets[at.fleet].area;
        over &= ~(unsigned)MAS_BY_AREA;
    }
    mas_figure total = exact(0.0);
    do {
        total = sum(total, equation(audit, at));
    } while (total.lacks == 0 && mas_ss3_next(ss3, over, &at));
    return total;
}

static mas_figure equilibrium_numbers(mas_auditor *audit, mas_claim *claim)
{
    return mas_ss3_stepped(audit, claim->at);
}

static mas_figure mid_season_numbers(mas_auditor *audit, mas_claim *claim)
{
    mas_cell at = mas_ss3_cell_of(audit, claim);
    mas_figure z = mas_ss3_knows_z(audit, at) ? mas_get(audit, MAS_TERM_Z, at)
                                              : mas_get(audit, MAS_TERM_STEADY_RATE, at);
    mas_figure alive = decay(scaled(z, 0.5));
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    if (ss3->pope && at.year >= ss3->history && at.year < ss3->years) {
        mas_figure m = mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at);
        mas_figure after = decay(difference(z, scaled(m, 0.5)));
        alive = scaled(sum(decay(scaled(m, 0.5)), after), 0.5);
        claim->formula = "in a forecast by Pope's method, mid-season N is the mean of the numbers "
                         "before and after the catch";
    }
    return product(mas_get(audit, MAS_TERM_NUMBERS, at), alive);
}

static mas_figure yearly_z(mas_auditor *audit, mas_claim *claim)
{
    mas_cell at = mas_ss3_cell_of(audit, claim);
    return quotient(mas_get(audit, MAS_TERM_Z, at), mas_ss3_duration(audit, at.season));
}

static mas_figure fleet_f_at_age(mas_auditor *audit, mas_claim *claim)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    mas_cell at = mas_ss3_cell_of(audit, claim);
    mas_figure f = mas_ss3_printed_f(audit, at);
    mas_show_input(audit, "F", MAS_BY_FLEET | MAS_SS3_STEP, at, f.value);
    f = product(f, mas_get(audit, MAS_TERM_SELECTIVITY, at));
    return ss3->f_at_age_is_dead ? product(f, mas_ss3_fate(ss3, audit, MAS_SS3_DEAD, at)) : f;
}

static mas_figure biomass_of(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_BIOMASS, at);
}

static mas_figure old_biomass_of(mas_auditor *audit, mas_cell at)
{
    return (int)at.age < mas_ss3_of(audit)->summary_age ? exact(0.0) : biomass_of(audit, at);
}

static mas_figure settled_biomass_of(mas_auditor *audit, mas_cell at)
{
    bool is_new = at.age == 0 && mas_ss3_of(audit)->populations[at.population].season >= at.season;
    return is_new ? exact(0.0) : biomass_of(audit, at);
}

/* From age 0 it may be summed before the season's recruits arrive. */
static mas_figure summary_biomass(mas_auditor *audit, mas_claim *claim)
{
    mas_figure all = summed(audit, claim, old_biomass_of);
    if (mas_ss3_of(audit)->summary_age > 0 || all.lacks != 0 ||
        mas_agrees(audit, all, claim->got)) {
        return all;
    }
    mas_figure settled = summed(audit, claim, settled_biomass_of);
    return mas_agrees(audit, settled, claim->got) ? settled : all;
}

static mas_figure output_of(mas_auditor *audit, mas_cell at)
{
    at.season = mas_ss3_of(audit)->spawning_season;
    mas_figure fish = mas_get(audit, MAS_TERM_SPAWNERS, at);
    return is_zero(fish) ? fish : product(fish, mas_get(audit, MAS_TERM_SPAWNING_WEIGHT, at));
}

static mas_figure equilibrium_output(mas_auditor *audit, mas_claim *claim)
{
    return summed(audit, claim, output_of);
}

static mas_figure kept_of(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_CATCH, at);
}

static mas_figure kept_biomass_of(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_CATCH_BIOMASS, at);
}

static mas_figure discarded_of(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_DISCARDS, at);
}

static mas_figure selected_of(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_of(audit)->fleets[at.fleet].discards ? mas_ss3_selected(audit, at)
                                                        : kept_of(audit, at);
}

static mas_figure selected_biomass_of(mas_auditor *audit, mas_cell at)
{
    return product(selected_of(audit, at), mas_get(audit, MAS_TERM_GEAR_WEIGHT, at));
}

static mas_figure dying_of(mas_auditor *audit, mas_cell at)
{
    return product(selected_of(audit, at),
                   mas_ss3_fate(mas_ss3_of(audit), audit, MAS_SS3_DEAD, at));
}

/* A year's total is held against the printed ages, where there are any. */
static mas_figure dead_of(mas_auditor *audit, mas_cell at)
{
    const mas_ss3 *ss3 = mas_ss3_of(audit);
    return ss3->fleets[at.fleet].discards && at.year < ss3->years &&
                   mas_ss3_ages_at(ss3, MAS_SS3_DEAD_CATCH, at) != NULL
               ? mas_ss3_figure(audit, MAS_SS3_DEAD_CATCH, at)
               : dying_of(audit, at);
}

static mas_figure dead_biomass_of(mas_auditor *audit, mas_cell at)
{
    return mas_ss3_of(audit)->fleets[at.fleet].releases_live
               ? product(dead_of(audit, at), mas_needs(audit, MAS_SS3_NEEDS_DEAD_WEIGHTS))
               : selected_biomass_of(audit, at);
}

/* A year's row of one of masref's quantities is the audit's to check. */
#define TERM_RULE(name, equation)                                                                  \
    static mas_figure name(mas_auditor *audit, mas_claim *claim)                                   \
    {                                                                                              \
        return claim->row->index[MAS_ITEM] == MAS_BLANK ? mas_usually_wanted(audit, claim)         \
                                                        : summed(audit, claim, equation);          \
    }

TERM_RULE(biomass, biomass_of)
TERM_RULE(catch_numbers, kept_of)
TERM_RULE(catch_biomass, kept_biomass_of)
TERM_RULE(discard_numbers, discarded_of)

static mas_figure selected_numbers(mas_auditor *audit, mas_claim *claim)
{
    return summed(audit, claim, selected_of);
}

static mas_figure selected_biomass(mas_auditor *audit, mas_claim *claim)
{
    return summed(audit, claim, selected_biomass_of);
}

static mas_figure dead_numbers(mas_auditor *audit, mas_claim *claim)
{
    return summed(audit, claim, claim->named & MAS_BY_AGE ? dying_of : dead_of);
}

static mas_figure dead_biomass(mas_auditor *audit, mas_claim *claim)
{
    return summed(audit, claim, dead_biomass_of);
}

static mas_figure initial_catch_without_f(mas_auditor *audit, const mas_claim *claim,
                                          mas_figure right)
{
    const mas_row_rule *rule = claim->source->rule;
    if (rule == NULL || (rule->wanted != catch_numbers && rule->wanted != dead_numbers) ||
        claim->row->index[MAS_ITEM] == MAS_BLANK || !(claim->named & MAS_BY_AGE) ||
        right.lacks != 0) {
        return right;
    }
    double f =
        mas_ss3_series_at(mas_ss3_of(audit), MAS_SS3_F, mas_ss3_cell_of(audit, claim))->value;
    return quotient(right, mas_printed(f, MAS_SS3_DIGITS));
}

const mas_cause mas_ss3_faults[] = {
    {"ss3_initial_catch_lacks_f", MAS_CHECK_CATCH,
     "the initial equilibrium's catch at age is printed without its factor F. Only the INIT rows "
     "of CATCH_AT_AGE are wrong: the catch totals, the fit, spawning output, F and the reference "
     "points are not affected",
     .misprint = initial_catch_without_f, .effect = {true, 0.0, 0.0, 0.0}},
    {.name = NULL}};

enum {
    CELL = MAS_PER_CELL | MAS_SS3_STEP | MAS_BY_ITEM,
    GEAR_CELL = CELL | MAS_BY_FLEET
};

#define STEADY "an equilibrium's N = Σ N × exp(−Z) × movement, over the areas of the step before"

const mas_row_rule mas_ss3_rules[] = {
    {{.name = "unfished_numbers"}, MAS_CHECK_INITIAL_STATE, STEADY, equilibrium_numbers},
    {{.name = "initial_numbers"}, MAS_CHECK_INITIAL_STATE, STEADY, equilibrium_numbers},
    {{.name = "unfished_spawning_biomass"},
     MAS_CHECK_INITIAL_STATE,
     MAS_SS3_OUTPUT_FORMULA,
     equilibrium_output},
    {{.name = "initial_spawning_biomass"},
     MAS_CHECK_INITIAL_STATE,
     MAS_SS3_OUTPUT_FORMULA,
     equilibrium_output},
    {{.name = "biomass"}, MAS_CHECK_TOTALS, "biomass = Σ N × weight", biomass},
    {{.name = "catch_numbers"},
     MAS_CHECK_CATCH,
     "C = Σ fish selected × the share kept",
     catch_numbers},
    {{.name = "catch_biomass"}, MAS_CHECK_CATCH, "catch biomass = Σ C × bodywt", catch_biomass},
    {{.name = "discard_numbers"},
     MAS_CHECK_CATCH,
     "D = fish selected × (1 − the share kept)",
     discard_numbers},
    {{"mid_season_numbers", CELL, MAS_SUMMED, "numbers", "Numbers in the middle of the season",
      .topic = MAS_TOPIC_SURVIVAL},
     MAS_CHECK_SURVIVAL,
     "mid-season N = N × exp(−Z/2)",
     mid_season_numbers},
    {{"yearly_total_mortality", CELL, MAS_NOT_SUMMED, "per year", "A season's Z, as a yearly rate",
      .topic = MAS_TOPIC_MORTALITY},
     MAS_CHECK_MORTALITY,
     "Z = M + Σ F × selectivity × the share that dies",
     yearly_z},
    {{"f_at_age_by_fleet", GEAR_CELL, MAS_NOT_SUMMED, "per year", "A fleet's F at age",
      .topic = MAS_TOPIC_MORTALITY},
     MAS_CHECK_MORTALITY,
     "F at age = F × selectivity",
     fleet_f_at_age},
    {{"summary_biomass", CELL, MAS_SUMMED, "biomass", "Biomass from the summary age up",
      .topic = MAS_TOPIC_TOTALS},
     MAS_CHECK_TOTALS,
     "summary biomass = Σ N × weight, from the summary age",
     summary_biomass},
    {{"selected_numbers", GEAR_CELL, MAS_SUMMED, "numbers", "Fish caught, whether kept or not",
      .topic = MAS_TOPIC_CATCH},
     MAS_CHECK_CATCH,
     "fish selected = N × selectivity × F × (1 − exp(−Z))/Z",
     selected_numbers},
    {{"selected_biomass", GEAR_CELL, MAS_SUMMED, "biomass", "Their weight",
      .topic = MAS_TOPIC_CATCH},
     MAS_CHECK_CATCH,
     "selected biomass = Σ fish selected × bodywt",
     selected_biomass},
    {{"dead_numbers", GEAR_CELL, MAS_SUMMED, "numbers", "Fish kept, and discards that die",
      .topic = MAS_TOPIC_CATCH},
     MAS_CHECK_CATCH,
     "dead fish = Σ fish selected × the share that dies",
     dead_numbers},
    {{"dead_biomass", GEAR_CELL, MAS_SUMMED, "biomass", "Their weight", .topic = MAS_TOPIC_CATCH},
     MAS_CHECK_CATCH,
     "dead biomass = Σ dead fish × bodywt",
     dead_biomass},
    {.about.name = NULL}};
