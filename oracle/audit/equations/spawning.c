/* Spawning biomass and eggs. */
#include "audit/auditor.h"

static mas_figure spawning_time(mas_auditor *audit, mas_cell at)
{
    const mas_step *step = mas_schedules(audit, at);
    return step == NULL ? lacking(MAS_LACKS_CASE)
                        : exact(step->elapsed[MAS_USE_SPAWNING * step->places +
                                              mas_place_index(step->model, &at)]);
}

static mas_figure maturity(mas_auditor *audit, mas_cell at)
{
    const mas_step *step = mas_schedules(audit, at);
    return step == NULL ? lacking(MAS_LACKS_CASE)
                        : mas_ogive_at(audit, &step->model->populations[at.population].maturity, at,
                                       step->maturity[mas_cell_index(step->model, &at)]);
}

static mas_figure female_share(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    at = mas_parameter_cell(model, at);
    return exact(mas_value(&model->populations[at.population].female_share, &at));
}

/* The share of the step's F, or of its M, that acts before spawning. */
static mas_figure share_before(mas_auditor *audit, const char *name, const mas_parameter *share,
                               mas_cell at)
{
    if (!share->given) {
        return mas_get(audit, MAS_TERM_SPAWNING_TIME, at);
    }
    mas_show_parameter(audit, name, share, at);
    at = mas_parameter_cell(mas_model(audit), at);
    return exact(mas_value(share, &at));
}

/* N exp(−cF (Z − M) − cM M), as N exp(−cF Z) × exp(−(cM − cF) M). */
static mas_figure alive_at_spawning(mas_auditor *audit, mas_cell at, size_t year)
{
    const mas_population *population = &mas_model(audit)->populations[at.population];
    mas_figure of_f = share_before(audit, "f_before_spawning", &population->f_before_spawning, at);
    mas_figure alive = mas_fish_alive(audit, at, year, of_f);
    if (!population->f_before_spawning.given && !population->m_before_spawning.given) {
        return alive;
    }
    mas_figure of_m = share_before(audit, "m_before_spawning", &population->m_before_spawning, at);
    mas_figure m = mas_get(audit, MAS_TERM_NATURAL_MORTALITY, at);
    return product(alive, decay(product(difference(of_m, of_f), m)));
}

/* Age 0 never spawns, except that the R programs count the age 0 that a run starts from. */
static mas_figure spawners(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_cell counted = at;
    if (at.age == 0 && model->ages.first == 0) {
        if (model->conventions == MAS_CONVENTIONS_DESIGN ||
            (at.year > 0 && !mas_is_equilibrium(model, at))) {
            return exact(0.0);
        }
        if (at.year == 0 && !model->populations[at.population].initial.numbers.given) {
            counted = mas_in_period(model, at, MAS_INITIAL_YEAR);
        }
    }
    mas_figure alive = alive_at_spawning(audit, at, counted.year);
    mas_figure mature = product(alive, mas_get(audit, MAS_TERM_MATURITY, at));
    return mas_in_use(&model->populations[at.population].female_share)
               ? product(mature, mas_get(audit, MAS_TERM_FEMALE_SHARE, at))
               : mature;
}

/* SDD eq. 38 to 40. */
static mas_figure spawning_biomass(mas_auditor *audit, mas_cell at)
{
    mas_figure total = exact(0.0);
    for (at.age = 0; at.age < mas_model(audit)->age_count; at.age++) {
        mas_figure mature = mas_get(audit, MAS_TERM_SPAWNERS, at);
        if (!is_zero(mature)) {
            total = sum(total, product(mature, mas_get(audit, MAS_TERM_SPAWNING_WEIGHT, at)));
        }
    }
    return total;
}

/* SDD eq. 41 and 43. */
static mas_figure eggs(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_fecundity *fecundity = &model->populations[at.population].fecundity;
    at.sex = MAS_FEMALE;
    mas_cell given = mas_parameter_cell(model, at);
    if (fecundity->model != MAS_FECUNDITY_LINEAR) {
        return fecundity->model == MAS_FECUNDITY_NONE
                   ? lacking(model->years.given ? MAS_LACKS_SETTING : MAS_LACKS_CASE)
                   : scaled(mas_get(audit, MAS_TERM_SPAWNING_BIOMASS, at),
                            mas_value(&fecundity->eggs_per_weight, &given));
    }
    mas_figure total = exact(0.0);
    for (at.age = 0; at.age < model->age_count; at.age++) {
        given.age = at.age;
        mas_figure each = sum(exact(mas_value(&fecundity->intercept, &given)),
                              scaled(mas_get(audit, MAS_TERM_SPAWNING_LENGTH, at),
                                     mas_value(&fecundity->slope, &given)));
        each.value = each.value < 0.0 ? 0.0 : each.value;
        total = sum(total, product(mas_get(audit, MAS_TERM_SPAWNERS, at), each));
    }
    return total;
}

/* The divisor of any year's depletion. */
static mas_figure unfished_biomass(mas_auditor *audit, mas_cell at)
{
    return mas_get(audit, MAS_TERM_SPAWNING_BIOMASS,
                   mas_in_period(mas_model(audit), at, MAS_UNFISHED_YEAR));
}

/* What drives an area's stock-recruit curve: with natal homing, or one curve for all areas, the
 * spawners of every area. */
static mas_figure output(mas_auditor *audit, mas_cell at)
{
    const mas_recruitment *recruitment = &mas_model(audit)->populations[at.population].recruitment;
    at.sex = MAS_FEMALE;
    return mas_total(
        audit,
        recruitment->spawning_output == MAS_OUTPUT_EGGS ? MAS_TERM_EGGS : MAS_TERM_SPAWNING_BIOMASS,
        recruitment->natal_area.given || recruitment->area_shares.given ? MAS_BY_AREA : 0, at);
}

const mas_term_entry mas_spawning_terms[] = {
    {MAS_TERM_SPAWNING_TIME, "share of the step before spawning", spawning_time,
     MAS_CHECK_SPAWNING_BIOMASS, .axes = MAS_PER_PLACE},
    {MAS_TERM_MATURITY, "maturity", maturity, MAS_CHECK_SPAWNING_BIOMASS, MAS_PER_CELL,
     MAS_WHERE_SPAWNED, .formula = "the case's curve at whole ages (SDD eq. 37)"},
    {MAS_TERM_FEMALE_SHARE, "female_share", female_share, MAS_CHECK_SPAWNING_BIOMASS,
     .axes = MAS_PER_PLACE | MAS_BY_AGE},
    {MAS_TERM_SPAWNERS, NULL, spawners, MAS_CHECK_SPAWNING_BIOMASS, .axes = MAS_PER_CELL},
    {MAS_TERM_SPAWNING_BIOMASS, "spawning_biomass", spawning_biomass, MAS_CHECK_SPAWNING_BIOMASS,
     MAS_PER_GROUP, MAS_WHERE_SPAWNED,
     .formula = "SB = Σ N × exp(−time × Z) × maturity × weight, over ages (SDD eq. 38 to 40)"},
    {MAS_TERM_UNFISHED_BIOMASS, NULL, unfished_biomass, MAS_CHECK_SPAWNING_BIOMASS, MAS_PER_GROUP,
     .extent = MAS_WHERE_SPAWNED},
    {MAS_TERM_EGGS, "eggs", eggs, MAS_CHECK_SPAWNING_BIOMASS, MAS_PER_PLACE, MAS_WHERE_SPAWNED,
     .formula = "eggs = Σ mature females × eggs each (SDD eq. 41 to 43)"},
    {MAS_TERM_OUTPUT, NULL, output, MAS_CHECK_RECRUITMENT, .axes = MAS_PER_PLACE},
    {.term = MAS_NO_TERM}};
