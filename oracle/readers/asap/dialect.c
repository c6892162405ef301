/* Where ASAP's equations are not the audit's. */
#include "readers/asap/asap.h"

static mas_figure printed(const mas_rdat_value *value, size_t position)
{
    return mas_printed(mas_rdat_at(value, position), MAS_RDAT_DIGITS);
}

static mas_figure settled(mas_auditor *audit, mas_cell at)
{
    const asap_file *asap = mas_program_data(audit);
    if (asap->deviations->count == 0 && at.year < asap->years) {
        return printed(asap->numbers, at.year);
    }
    if (at.year > 0) {
        return mas_usual(audit, MAS_TERM_SETTLED, at);
    }
    mas_figure parents = exact(0.0);
    for (at.age = 1; at.age < asap->ages; at.age++) {
        parents = sum(parents, product(mas_get(audit, MAS_TERM_SPAWNERS, at),
                                       mas_get(audit, MAS_TERM_SPAWNING_WEIGHT, at)));
    }
    mas_figure saturation = sum(exact(1.0), quotient(printed(asap->beta, 0), parents));
    return product(quotient(printed(asap->alpha, 0), saturation),
                   decay(scaled(printed(asap->deviations, 0), -1.0)));
}

static const asap_fleet *fleet_at(const mas_auditor *audit, mas_cell at)
{
    return &((const asap_file *)mas_program_data(audit))->fleets[at.fleet];
}

static const asap_index *index_at(const mas_auditor *audit, mas_cell at)
{
    const asap_file *asap = mas_program_data(audit);
    return &asap->indices[at.fleet - asap->fleet_count];
}

static bool is_counted(const mas_auditor *audit, mas_cell at)
{
    const asap_series *series = &fleet_at(audit, at)->landed;
    return at.age >= series->first_age && at.age < series->end_age;
}

static mas_figure landed(mas_auditor *audit, mas_cell at)
{
    return is_counted(audit, at) ? mas_usual(audit, MAS_TERM_CATCH, at) : exact(0.0);
}

/* It was the share released that was rounded. */
static mas_figure retention(mas_auditor *audit, mas_cell at)
{
    const mas_rdat_value *released = fleet_at(audit, at)->released;
    mas_figure kept = mas_usual(audit, MAS_TERM_RETENTION, at);
    kept.error += printed(released, MAS_AT(released, at.year, at.age)).error;
    return kept;
}

static mas_figure dead_discards(mas_auditor *audit, mas_cell at)
{
    return is_counted(audit, at) ? product(mas_usual(audit, MAS_TERM_DISCARDS, at),
                                           mas_get(audit, MAS_TERM_DISCARD_MORTALITY, at))
                                 : exact(0.0);
}

static mas_figure discard_biomass(mas_auditor *audit, mas_cell at)
{
    const mas_rdat_value *weights = fleet_at(audit, at)->discarded.weights;
    mas_figure weight = printed(weights, MAS_AT(weights, at.year, at.age));
    mas_show_input(audit, "weight of discards", MAS_BY_AGE | MAS_BY_YEAR, at, weight.value);
    return product(mas_get(audit, MAS_TERM_DISCARDS, at), weight);
}

static mas_figure survey_time(mas_auditor *audit, mas_cell at)
{
    mas_figure month = mas_printed(index_at(audit, at)->month, MAS_RDAT_DIGITS);
    return scaled(difference(month, exact(1.0)), 1.0 / 12.0);
}

static mas_figure surveyed(mas_auditor *audit, mas_cell at)
{
    if (index_at(audit, at)->month != -1.0) {
        return mas_usual(audit, MAS_TERM_SURVEY, at);
    }
    mas_figure seen = product(mas_get(audit, MAS_TERM_CATCHABILITY, at),
                              mas_get(audit, MAS_TERM_SELECTIVITY, at));
    return product(product(seen, mas_get(audit, MAS_TERM_NUMBERS, at)),
                   mean_decay(mas_get(audit, MAS_TERM_Z, at)));
}

static bool any_fleet(const asap_file *asap, bool releasing)
{
    bool found = false;
    for (size_t i = 0; i < asap->fleet_count; i++) {
        const asap_series *series = &asap->fleets[i].landed;
        found = found || (releasing ? asap->fleets[i].releases
                                    : series->first_age > 0 || series->end_age < asap->ages);
    }
    return found;
}

static bool releases(const void *data)
{
    return any_fleet(data, true);
}

static bool omits_ages(const void *data)
{
    return any_fleet(data, false);
}

static bool has_yearly_mean(const void *data)
{
    const asap_file *asap = data;
    bool found = false;
    for (size_t i = 0; i < asap->index_count; i++) {
        found = found || asap->indices[i].month == -1.0;
    }
    return found;
}

static const mas_habit habits[] = {
    {.words = "Spawning biomass counts the mature fish of both sexes."},
    {"Recruits have no bias correction. Those of the first year come from that year's spawners of "
     "age 2 and older.",
     .term = MAS_TERM_SETTLED, .equation = settled,
     .formula = "R = α S/(β + S) × exp(deviation), with last year's spawning biomass S"},
    {.words = "Steepness, R0, S0 and the reference points refer to the last year's biology and "
              "selectivity."},
    {"A survey comes after (month - 1)/12 of the year.", .term = MAS_TERM_SURVEY_TIME,
     .equation = survey_time},
    {"An index whose month is -1 sees the mean numbers of the year.", has_yearly_mean,
     MAS_TERM_SURVEY, .equation = surveyed},
    {"A fleet's catch counts only the ages from its first to its last, whatever it kills.",
     omits_ages, MAS_TERM_CATCH, .equation = landed},
    {"A fleet releases a given share of each age.", releases, MAS_TERM_RETENTION,
     .equation = retention},
    {"Discards count only the released fish that die.", releases, MAS_TERM_DISCARDS, dead_discards,
     "D = N × selectivity × released × release mortality × F × (1 − exp(−Z))/Z"},
    {"Discards have their own weights at age.", releases, MAS_TERM_DISCARD_BIOMASS, discard_biomass,
     "discard biomass = D × weight of discards"},
    {0}};

/* ASAP raises a share to 1e-15, so that it has a log. */
static mas_figure raised(mas_figure share)
{
    share.error += 1.000001e-15;
    return share;
}

static mas_figure raised_share(mas_auditor *audit, mas_claim *claim)
{
    return raised(mas_usually_wanted(audit, claim));
}

static mas_figure share_of_biomass(mas_auditor *audit, mas_claim *claim)
{
    mas_figure part = mas_get(audit, MAS_TERM_SURVEY_BIOMASS, claim->at);
    return raised(quotient(part, mas_total(audit, MAS_TERM_SURVEY_BIOMASS, MAS_BY_AGE, claim->at)));
}

static const mas_row_rule rules[] = {
    {{.name = "catch_proportion"}, MAS_CHECK_CATCH, .wanted = raised_share},
    {{.name = "discard_proportion"}, MAS_CHECK_CATCH, .wanted = raised_share},
    {{.name = "survey_proportion"}, MAS_CHECK_SURVEY, .wanted = raised_share},
    {{.name = "survey_biomass_proportion"},
     MAS_CHECK_SURVEY,
     "an age's share of the index's biomass",
     share_of_biomass},
    {.wanted = NULL}};

const mas_program mas_asap_dialect = {.habits = habits, .rules = rules};
