/* WHAM's known faults in its reference points. docs/programs/wham.md describes each. */
#include <string.h>

#include "readers/wham/checks.h"

/* The first faults replace no term: the rules look whether they are supposed. */
static mas_figure in_the_rules(mas_auditor *audit, mas_cell at)
{
    (void)audit;
    (void)at;
    return lacking(MAS_LACKS_EQUATION);
}

static mas_figure where_search_stopped(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    const char *quantity = mas_table_text(audit->table, claim->row->quantity);
    bool spr = strcmp(quantity, "f_spr") == 0;
    return (spr || strcmp(quantity, "f_msy") == 0) &&
                   mas_wham_last_step(wham_fit_of(audit), mas_wham_setting(audit, claim).year,
                                      spr ? WHAM_SPR_POINT : WHAM_MSY_POINT) >= WHAM_SETTLED
               ? claim->got
               : right;
}

/* The first three are in the order of their bits. */
const mas_cause mas_wham_faults[] = {
    {"wham_mean_loses_movement_rates", MAS_CHECK_REFERENCE_POINTS,
     "reference points and projections lose each region's rate of movement to the next, put the "
     "second region's in place of its rate to the first, and take the last year's rate over the "
     "number of years as the mean",
     .equation = in_the_rules},
    {"wham_mean_m_of_wrong_years", MAS_CHECK_REFERENCE_POINTS,
     "reference points average M over the whole table of years, its count and padding included, so "
     "that yearly points take half their M from the second year and static ones lean to the first",
     .equation = in_the_rules},
    {"wham_second_year_extra_mortality", MAS_CHECK_REFERENCE_POINTS,
     "every year's reference points take the second year's extra mortality L",
     .equation = in_the_rules},
    {"wham_search_unfinished", MAS_CHECK_REFERENCE_POINTS,
     "the search for F stops after its fixed number of steps, while it is still moving",
     .misprint = where_search_stopped},
    {.name = NULL}};

wham_setting mas_wham_setting(const mas_auditor *audit, const mas_claim *claim)
{
    wham_setting setting = {claim->named & MAS_BY_YEAR ? claim->at.year
                                                       : wham_fit_of(audit)->sizes.years,
                            .f_scale = 1.0};
    for (size_t i = 0; i < audit->hypothesis.cause_count; i++) {
        for (unsigned fault = 0; 1U << fault < WHAM_FAULT_SETS; fault++) {
            setting.faults |=
                audit->hypothesis.causes[i] == &mas_wham_faults[fault] ? 1U << fault : 0;
        }
    }
    return setting;
}
