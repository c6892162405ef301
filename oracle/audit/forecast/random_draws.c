/* What a single path of a forecast starts from, and its recruitment and implementation errors. */
#include "audit/forecast/rows.h"

static bool is_random(const mas_auditor *audit)
{
    return audit->plain.forecast->replicates > 0;
}

/* The block's parameter comes before the population's own of the last year. */
static double chosen(const mas_case *model, const mas_parameter *of_block, const mas_parameter *own,
                     mas_cell at)
{
    at = (mas_cell){
        .population = at.population, .area = at.area, .year = mas_history_length(model) - 1};
    double value = mas_value(of_block->given ? of_block : own, &at);
    return isnan(value) ? 0.0 : value;
}

static double sigma_at(const mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    return is_random(audit) ? chosen(model, &model->forecast.recruitment.sigma,
                                     &model->populations[at.population].recruitment.sigma, at)
                            : 0.0;
}

static double autocorrelation_at(const mas_case *model, mas_cell at)
{
    return chosen(model, &model->forecast.recruitment.autocorrelation,
                  &model->populations[at.population].recruitment.autocorrelation, at);
}

mas_span mas_drawn_years(const mas_case *model)
{
    return model->forecast.recruitment.years.given ? model->forecast.recruitment.years
                                                   : model->years;
}

bool mas_draw_matters(const mas_auditor *audit, mas_point point)
{
    const mas_case *model = mas_model(audit);
    const mas_forecast_settings *settings = &model->forecast;
    bool from_curve = settings->recruitment.from == MAS_FROM_CURVE;
    if (point.subject == MAS_IMPLEMENTATION_DEVIATE) {
        return settings->implementation.sigma > 0.0 &&
               point.year >= mas_history_length(model) + (size_t)settings->interim_years;
    }
    if (point.subject == MAS_RESAMPLED_YEAR) {
        return !from_curve && mas_drawn_years(model).last > mas_drawn_years(model).first;
    }
    mas_cell at = {.population = point.scope / model->area_count,
                   .area = point.scope % model->area_count};
    return from_curve && sigma_at(audit, at) > 0.0;
}

bool mas_is_stochastic(const mas_auditor *audit)
{
    const mas_case *model = mas_model(audit);
    bool stochastic = model->forecast.implementation.sigma > 0.0 ||
                      mas_draw_matters(audit, (mas_point){.subject = MAS_RESAMPLED_YEAR});
    for (size_t place = 0; place < model->population_count * model->area_count; place++) {
        stochastic =
            stochastic || mas_draw_matters(audit, (mas_point){MAS_RECRUITMENT_DEVIATE, place, 0});
    }
    return stochastic;
}

static mas_figure own_draw(mas_auditor *audit, mas_point point, const char *words)
{
    const mas_row *row = mas_entry_row(audit, point, MAS_MEAN, 0.0);
    if (row == NULL) {
        return mas_needs(audit, words);
    }
    mas_figure draw = mas_row_figure(audit, row);
    mas_show_named(audit, mas_table_text(audit->table, row->quantity), draw.value);
    return draw;
}

/* bias × exp(σz − σ²/2), after the interim. */
mas_figure mas_implementation_factor(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    const mas_implementation *error = &model->forecast.implementation;
    if (mas_forecast_position(model, at) < (size_t)model->forecast.interim_years) {
        return exact(1.0);
    }
    if (error->bias != 1.0) {
        mas_show_named(audit, "implementation bias", error->bias);
    }
    if (error->sigma == 0.0) {
        return exact(error->bias);
    }
    mas_figure deviate = own_draw(
        audit, (mas_point){MAS_IMPLEMENTATION_DEVIATE, 0, at.year},
        "rows of implementation_deviate with a blank item, as the forecast's fishing is random");
    return scaled(decay(scaled(deviate, -error->sigma)),
                  error->bias * exp(-error->sigma * error->sigma / 2.0));
}

/* A term in the past year that was drawn. */
static mas_figure as_in_past(mas_auditor *audit, mas_term term, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    mas_span years = mas_drawn_years(model);
    mas_figure year =
        years.first == years.last
            ? exact(years.first)
            : own_draw(audit, (mas_point){MAS_RESAMPLED_YEAR, 0, at.year},
                       "rows of resampled_year with a blank item, as the forecast's recruitment is "
                       "random");
    if (year.lacks != 0) {
        return year;
    }
    if (!(year.value >= model->years.first && year.value <= model->years.last)) {
        return mas_needs(audit, "a year of the case's history to draw from");
    }
    at.year = (size_t)(year.value - model->years.first);
    return mas_get(audit, term, at);
}

/* SDD eq. 47: ε = φ × last year's ε + σz. */
mas_figure mas_forecast_deviation(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    if (model->forecast.recruitment.from != MAS_FROM_CURVE) {
        return as_in_past(audit, MAS_TERM_DEVIATION, at);
    }
    mas_figure innovation = exact(0.0);
    if (sigma_at(audit, at) > 0.0) {
        mas_point point = {MAS_RECRUITMENT_DEVIATE, mas_place_index(model, &at), at.year};
        innovation = scaled(own_draw(audit, point,
                                     "rows of recruitment_deviate with a blank item, as the "
                                     "forecast's recruitment is random"),
                            sigma_at(audit, at));
    }
    at.year--;
    return sum(scaled(mas_get(audit, MAS_TERM_DEVIATION, at), autocorrelation_at(model, at)),
               innovation);
}

/* v/2, where v = φ² × last year's v + σ², summed here from the history's last. */
mas_figure mas_forecast_bias(mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    if (model->forecast.recruitment.from != MAS_FROM_CURVE) {
        return as_in_past(audit, MAS_TERM_BIAS, at);
    }
    if (!model->populations[at.population].recruitment.bias_correction) {
        return exact(0.0);
    }
    double phi = autocorrelation_at(model, at);
    double sigma = sigma_at(audit, at);
    double faded = pow(phi * phi, (double)mas_forecast_position(model, at) + 1.0);
    /* A cause that changes this term does so in the forecast's year, and must not act twice. */
    mas_figure last = mas_right(audit, MAS_TERM_BIAS, mas_parameter_cell(model, at));
    return sum(scaled(last, faded), exact(sigma * sigma / 2.0 * (1.0 - faded) / (1.0 - phi * phi)));
}

bool mas_is_given_state(const mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    return model->forecast.states != NULL && at.season == 0 && mas_is_forecast(model, at) &&
           mas_forecast_position(model, at) == 0;
}

mas_figure mas_state_numbers(mas_auditor *audit, mas_cell at)
{
    const mas_states *states = &audit->plain.forecast->states;
    if (states->count > 1) {
        return mas_needs(audit, "a case whose forecast.states has just this path's state");
    }
    double numbers = states->numbers[mas_cell_index(mas_model(audit), &at)];
    mas_show_input(audit, "the state's numbers", MAS_PER_CELL, at, numbers);
    return exact(numbers);
}

static bool has_recruits_of_state(const mas_auditor *audit, mas_cell at)
{
    return mas_is_given_state(audit, at) && audit->plain.forecast->states.has_recruits;
}

bool mas_has_given_recruits(const mas_auditor *audit, mas_cell at)
{
    const mas_case *model = mas_model(audit);
    return mas_is_forecast(model, at) &&
           (model->forecast.recruitment.from == MAS_FROM_PAST_RECRUITS ||
            has_recruits_of_state(audit, at));
}

mas_figure mas_given_recruits(mas_auditor *audit, mas_cell at)
{
    return has_recruits_of_state(audit, at) ? mas_state_numbers(audit, at)
                                            : as_in_past(audit, MAS_TERM_RECRUITS, at);
}
