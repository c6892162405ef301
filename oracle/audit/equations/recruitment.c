/* From spawners to the recruits of each area and sex (SDD eq. 44 to 48). */
#include "audit/forecast/forecast.h"
#include "masref/curves.h"

/* Before the first year the spawners are the initial equilibrium's. */
mas_figure mas_lagged_output(mas_auditor *audit, mas_cell at, size_t lag)
{
    const mas_case *model = mas_model(audit);
    if (!mas_is_equilibrium(model, at)) {
        at.year = at.year >= lag ? at.year - lag : model->year_count + MAS_INITIAL_YEAR;
    }
    return mas_get(audit, MAS_TERM_OUTPUT, at);
}

static mas_figure parents(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    bool from_equilibrium = model->conventions == MAS_CONVENTIONS_R2021 && at.year == 0;
    return mas_lagged_output(audit, at, (size_t)model->ages.first + from_equilibrium);
}

bool mas_deviates_in(const mas_case *model, mas_cell at)
{
    const mas_population *population = &model->populations[at.population];
    const mas_span *years = &population->recruitment.deviation_years;
    int year = model->years.first + (int)at.year;
    return (!years->given || (years->first <= year && year <= years->last)) &&
           (at.year > 0 || population->initial.first_recruits == MAS_FIRST_FROM_CURVE);
}

/* SDD eq. 47, from a stationary start in the first year that has one. */
static mas_figure deviation(mas_auditor *audit, mas_cell at)
{
    const mas_recruitment *recruitment = &mas_model(audit)->populations[at.population].recruitment;
    if (mas_is_forecast(mas_model(audit), at)) {
        return mas_forecast_deviation(audit, at);
    }
    if (!mas_deviates_in(mas_model(audit), at)) {
        return exact(0.0);
    }
    double phi = mas_value(&recruitment->autocorrelation, &at);
    double innovation = mas_value(&recruitment->deviations, &at);
    mas_cell before = at;
    before.year--;
    if (at.year == 0 || phi == 0.0 || !mas_deviates_in(mas_model(audit), before)) {
        return exact(innovation / sqrt(1.0 - phi * phi));
    }
    return sum(scaled(mas_get(audit, MAS_TERM_DEVIATION, before), phi), exact(innovation));
}

/* A year that has no deviation may list 0, or the value that it ignores. */
static mas_figure listed_deviation(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    if (!model->years.given) {
        return lacking(MAS_LACKS_CASE);
    }
    if (mas_is_forecast(model, at) || mas_deviates_in(model, at)) {
        return mas_get(audit, MAS_TERM_DEVIATION, at);
    }
    const mas_row *own = mas_own_row(audit, MAS_TERM_LISTED_DEVIATION, at);
    return own != NULL && own->value == 0.0
               ? exact(0.0)
               : exact(mas_value(&model->populations[at.population].recruitment.deviations, &at));
}

/* b σ²/(1 − φ²)/2, with the year's own b and σ. */
static mas_figure bias(mas_auditor *audit, mas_cell at)
{
    const mas_recruitment *recruitment = &mas_model(audit)->populations[at.population].recruitment;
    if (mas_is_forecast(mas_model(audit), at)) {
        return mas_forecast_bias(audit, at);
    }
    if (!recruitment->deviations.given || !recruitment->bias_correction ||
        !mas_deviates_in(mas_model(audit), at)) {
        return exact(0.0);
    }
    double phi = mas_value(&recruitment->autocorrelation, &at);
    double sigma = mas_value(&recruitment->sigma, &at);
    return exact(mas_value(&recruitment->bias_ramp, &at) * sigma * sigma / (1.0 - phi * phi) / 2.0);
}

static double on_curve(const mas_stock_recruit *curve, double spawners, double unfished)
{
    bool ricker = curve->model == MAS_RECRUITMENT_RICKER;
    if (curve->model == MAS_RECRUITMENT_SHEPHERD) {
        return mas_shepherd(spawners, curve->alpha, curve->beta, curve->c);
    }
    if (isnan(curve->r0)) {
        return (ricker ? mas_ricker : mas_beverton_holt)(spawners, curve->alpha, curve->beta);
    }
    return (ricker ? mas_ricker_steepness
                   : mas_beverton_holt_steepness)(spawners, unfished, curve->r0, curve->steepness);
}

static void show_curve(mas_auditor *audit, const mas_stock_recruit *curve, mas_cell at)
{
    static const char *const names[] = {"r0", "steepness", "alpha", "beta", "c"};
    const double values[] = {curve->r0, curve->steepness, curve->alpha, curve->beta, curve->c};
    for (size_t i = 0; i < sizeof names / sizeof *names && audit->worked != NULL; i++) {
        if (!isnan(values[i])) {
            mas_show_input(audit, names[i], MAS_PER_PLACE, at, values[i]);
        }
    }
}

static mas_figure expected_recruits(mas_auditor *audit, const mas_stock_recruit *curve, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    bool stated = !isnan(curve->r0);
    show_curve(audit, curve, at);
    if (curve->model == MAS_RECRUITMENT_MEAN ||
        (stated && mas_is_period(model, at, MAS_UNFISHED_YEAR))) {
        return exact(curve->r0);
    }
    mas_figure spawners = mas_get(audit, MAS_TERM_PARENTS, at);
    mas_figure unfished =
        stated ? mas_get(audit, MAS_TERM_OUTPUT, mas_in_period(model, at, MAS_UNFISHED_YEAR))
               : exact(0.0);
    double value = on_curve(curve, spawners.value, unfished.value);
    return from_both(
        spawners, unfished, value,
        fabs(on_curve(curve, spawners.value + spawners.error, unfished.value) - value) +
            fabs(on_curve(curve, spawners.value, unfished.value + unfished.error) - value));
}

/* `at` has the year in which they enter and the season in which they were spawned. */
static mas_figure production(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_step *step = mas_schedules(audit, at);
    if (step == NULL) {
        return lacking(MAS_LACKS_CASE);
    }
    if (mas_is_period(model, at, MAS_INITIAL_YEAR) &&
        model->populations[at.population].initial.keeps_r0) {
        return mas_get(audit, MAS_TERM_PRODUCTION, mas_in_period(model, at, MAS_UNFISHED_YEAR));
    }
    const mas_stock_recruit *curve = &step->curve[mas_place_index(model, &at)];
    if (curve->share == 0.0 || curve->r0 == 0.0) {
        return exact(0.0);
    }
    mas_figure recruits = scaled(expected_recruits(audit, curve, at), curve->share);
    if (mas_is_equilibrium(model, at)) {
        return recruits;
    }
    mas_figure deviation = mas_get(audit, MAS_TERM_DEVIATION, at);
    return product(recruits, decay(difference(mas_get(audit, MAS_TERM_BIAS, at), deviation)));
}

static mas_figure sex_share(mas_auditor *audit, mas_cell at)
{
    const mas_step *step = mas_schedules(audit, at);
    if (step == NULL) {
        return lacking(MAS_LACKS_CASE);
    }
    double female = step->curve[mas_place_index(step->model, &at)].female_fraction;
    return exact(at.sex == MAS_FEMALE ? female : 1.0 - female);
}

/* One curve for all areas is the curve of one of them, which gives each area its share. */
static mas_figure distribution(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_parameter *shares = &model->populations[at.population].recruitment.area_shares;
    if (shares->given) {
        at = mas_parameter_cell(model, at);
        at.area = at.fleet;
        return exact(mas_value(shares, &at));
    }
    const mas_step *step = mas_schedules(audit, at);
    return step == NULL ? lacking(MAS_LACKS_CASE)
                        : exact(step->distribution[mas_place_index(step->model, &at) *
                                                       step->model->area_count +
                                                   at.fleet]);
}

/* SDD eq. 48, for one season's spawning. */
static mas_figure spread(mas_auditor *audit, mas_cell at)
{
    mas_figure total = exact(0.0);
    for (size_t from = 0; from < mas_model(audit)->area_count; from++) {
        mas_cell route = mas_between(at, from, at.area);
        mas_figure produced = mas_get(audit, MAS_TERM_PRODUCTION, route);
        if (!is_zero(produced)) {
            produced = product(produced, mas_get(audit, MAS_TERM_SEX_SHARE, route));
            total = sum(total, product(produced, mas_get(audit, MAS_TERM_DISTRIBUTION, route)));
        }
    }
    return total;
}

/* The initial equilibrium's first age is its recruits, unless they enter season by season. */
static mas_figure initial_recruits(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    at = mas_in_period(model, at, MAS_INITIAL_YEAR);
    if (model->ages.first > 0 || model->season_count == 1) {
        return at.season == 0 ? mas_get(audit, MAS_TERM_NUMBERS, at) : exact(0.0);
    }
    mas_figure fish = mas_get(audit, MAS_TERM_SETTLED, at);
    return mas_is_iterated(audit) ? fish : mas_with_slack(audit, fish);
}

/* Age 0 enters in the season of its birth, and an older first age at the start of the year. */
static mas_figure settled(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_initial *initial = &model->populations[at.population].initial;
    at.age = 0;
    if (mas_is_period(model, at, MAS_YEAR_AFTER)) {
        return exact(0.0);
    }
    if (at.year == 0 && initial->numbers.given) {
        return exact(at.season == 0 ? mas_value(&initial->numbers, &at) : 0.0);
    }
    if (at.year == 0 && initial->first_recruits == MAS_FIRST_AS_EQUILIBRIUM) {
        return initial_recruits(audit, at);
    }
    if (mas_has_given_recruits(audit, at)) {
        return mas_given_recruits(audit, at);
    }
    if (mas_is_equilibrium(model, at) && mas_is_iterated(audit)) {
        const mas_step *step = mas_schedules(audit, at);
        return step == NULL ? lacking(MAS_LACKS_CASE)
                            : exact(step->recruits[mas_group_index(model, &at)]);
    }
    if (model->ages.first == 0) {
        return spread(audit, at);
    }
    mas_figure total = exact(0.0);
    for (mas_cell spawned = at; at.season == 0 && spawned.season < model->season_count;
         spawned.season++) {
        total = sum(total, spread(audit, spawned));
    }
    return total;
}

/* Where the candidate gives only the first age's numbers, those are its recruits. */
static mas_figure recruits(mas_auditor *audit, mas_cell at)
{
    at.age = 0;
    bool from_numbers = at.season == 0 && mas_own_row(audit, MAS_TERM_RECRUITS, at) == NULL &&
                        mas_owns(audit, MAS_TERM_NUMBERS, at);
    return mas_get(audit, from_numbers ? MAS_TERM_NUMBERS : MAS_TERM_SETTLED, at);
}

static mas_figure yearly_recruits(mas_auditor *audit, mas_cell at)
{
    mas_figure total = mas_total(audit, MAS_TERM_SETTLED, MAS_BY_SEASON, at);
    return mas_is_iterated(audit) ? total : mas_with_slack(audit, total);
}

#define RECRUITS                                                                                           \
    "R = Σ curve(spawners) × exp(deviation − σ²/2) × sex's share × distribution, over areas (SDD " \
    "eq. 44 to 48); the first age holds them"

const mas_term_entry mas_recruitment_terms[] = {
    {MAS_TERM_PARENTS, NULL, parents, MAS_CHECK_RECRUITMENT, .axes = MAS_PER_PLACE},
    {MAS_TERM_DEVIATION, "deviation", deviation, MAS_CHECK_RECRUITMENT, MAS_PER_PLACE,
     .kept = true},
    {MAS_TERM_LISTED_DEVIATION, "recruitment_deviation", listed_deviation, MAS_CHECK_RECRUITMENT,
     MAS_PER_PLACE,
     .formula = "ε = autocorrelation × last year's ε + the case's deviation (SDD eq. 47)"},
    {MAS_TERM_BIAS, "σ²/2", bias, MAS_CHECK_RECRUITMENT, .axes = MAS_PER_PLACE},
    {MAS_TERM_PRODUCTION, NULL, production, MAS_CHECK_RECRUITMENT, MAS_PER_PLACE, .kept = true},
    {MAS_TERM_SEX_SHARE, "sex's share", sex_share, MAS_CHECK_RECRUITMENT, .axes = MAS_PER_GROUP},
    {MAS_TERM_DISTRIBUTION, "distribution", distribution, MAS_CHECK_RECRUITMENT,
     .axes = MAS_PER_PLACE},
    {MAS_TERM_SETTLED, NULL, settled, MAS_CHECK_RECRUITMENT, MAS_PER_GROUP, .formula = RECRUITS},
    {MAS_TERM_RECRUITS, "recruits", recruits, MAS_CHECK_RECRUITMENT, MAS_PER_GROUP,
     .formula = RECRUITS},
    {MAS_TERM_YEARLY_RECRUITS, "recruits", yearly_recruits, MAS_CHECK_RECRUITMENT, MAS_PER_GROUP,
     .formula = RECRUITS},
    {.term = MAS_NO_TERM}};
