/* SPR_SERIES: the equilibrium that each year's F and biology would give. */
#include "readers/ss3/per_recruit.h"

typedef struct {
    mas_ss3_per_recruit fished, unfished;
} yearly_equilibria;

static yearly_equilibria solve_year(mas_ss3_conditions *conditions, size_t year)
{
    const mas_ss3 *ss3 = conditions->work->ss3;
    size_t count = ss3->seasons * ss3->fleet_count;
    yearly_equilibria both;
    mas_ss3_take_conditions(
        conditions,
        (mas_ss3_sources){year, year, ss3->shares_vary ? year : ss3->years + MAS_SS3_VIRGIN});
    for (size_t i = 0; i < count; i++) {
        conditions->f[i] = 0.0;
    }
    both.unfished = mas_ss3_equilibrium(conditions);
    conditions->f_error = 5e-6;
    for (size_t i = 0; i < count; i++) {
        const mas_ss3_fleet *fleet = &ss3->fleets[i % ss3->fleet_count];
        mas_cell at = {.area = fleet->area,
                       .fleet = i % ss3->fleet_count,
                       .year = year,
                       .season = i / ss3->fleet_count};
        conditions->f[i] = mas_ss3_series_at(ss3, MAS_SS3_F, at)->value;
        /* The share that dies is a ratio of two printed catches. */
        conditions->f_error = fleet->releases_live ? 1.5e-5 : conditions->f_error;
    }
    both.fished = mas_ss3_equilibrium(conditions);
    return both;
}

static void hold(mas_ss3_work *work, const char *columns, mas_figure want, const char *formula)
{
    mas_ss3_hold(work, MAS_SS3_YEARLY_EQUILIBRIUM, columns, want, formula)->needs =
        mas_ss3_equilibrium_needs(work->ss3);
}

static void hold_year(mas_ss3_work *work, const yearly_equilibria *both)
{
    static const char *const unfished = "SSBzero|SPBzero|SSB_unfished_eq";
    static const char *const fished = "SSBfished|SPBfished|SSBfished_eq";
    static const char *const formula =
        "the equilibrium of R0 recruits, with the year's biology and F";
    mas_figure r0 = mas_ss3_rounded(work->ss3->recruitment.r0);
    const char *doubt = work->doubt;
    hold(work, "Bio_all|Bio_all_eq", product(r0, both->fished.biomass), formula);
    hold(work, "Bio_Smry|Bio_Smry_eq", product(r0, both->fished.summary_biomass), formula);
    hold(work, fished, product(r0, both->fished.spawners), formula);
    hold(work, unfished, product(r0, both->unfished.spawners),
         "the equilibrium of R0 recruits, with the year's biology and no F");
    hold(work, "SSBfished/R|SPBfished/R", both->fished.spawners,
         "spawning output per recruit, with the year's biology and F");
    hold(work, "YPR|Y/R", both->fished.dead,
         "dead catch per recruit, with the year's biology and F");
    work->doubt = NULL;
    hold(work, "SPR", quotient(mas_ss3_input(work, fished), mas_ss3_input(work, unfished)),
         "SPR is the fished spawning output over the unfished");
    work->doubt = doubt;
}

void mas_ss3_add_spr_series(mas_ss3_work *work)
{
    const mas_ss3 *ss3 = work->ss3;
    mas_ss3_table table =
        mas_ss3_table_with(mas_ss3_section_named(&ss3->text, "SPR_SERIES*"), "Yr|Year", "SPR");
    mas_ss3_conditions conditions;
    yearly_equilibria *years = mas_pool_take(work->pool, ss3->years, sizeof *years);
    if ((table.header == NULL && work->derived == NULL) ||
        !mas_ss3_conditions_open(&conditions, work)) {
        return;
    }
    for (size_t year = 0; year < ss3->years; year++) {
        years[year] = solve_year(&conditions, year);
        work->spr[year] = quotient(years[year].fished.spawners, years[year].unfished.spawners);
    }
    /* Versions differ in which year's biology a forecast's equilibria take, and in how they count
     * an age in the generation time. */
    enum {
        HISTORY,
        FORECAST,
        GENERATION
    };
    const char *doubt = mas_ss3_equilibrium_doubt(ss3);
    for (int pass = HISTORY; pass <= GENERATION; pass++) {
        work->doubt = doubt != NULL        ? doubt
                      : pass == FORECAST   ? "the biology that the forecast's equilibria take"
                      : pass == GENERATION ? "this version's rule for the generation time"
                      : ss3->shares_vary   ? "the recruits' shares that each equilibrium takes"
                                           : NULL;
        for (const mas_ss3_line *line = table.first; line != table.end; line++) {
            mas_ss3_go_to(work, table.header, line);
            if (isnan(mas_ss3_peek(line, 0)) || !mas_ss3_go_to_place(work, table.header, line) ||
                !(work->axes & MAS_BY_YEAR)) {
                continue;
            }
            const yearly_equilibria *both = &years[work->at.year];
            if (pass == GENERATION) {
                hold(work, "GenTime",
                     quotient(both->unfished.spawners_by_age, both->unfished.spawners),
                     "the mean age of unfished spawning output");
            } else if ((pass == FORECAST) == (work->at.year >= ss3->history)) {
                hold_year(work, both);
                work->spr[work->at.year] = mas_ss3_input(work, "SPR");
            }
        }
        mas_ss3_settle(work);
    }
}
