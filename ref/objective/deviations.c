/* The parts of the objective that are on deviations (SDD eq. 65 and 66). */
#include <math.h>

#include "objective/objective.h"

static bool is_of_recruitment(const mas_case *model, const mas_part *part)
{
    return part->deviations == &model->populations[part->population].recruitment.deviations;
}

static bool is_of_survival(const mas_case *model, const mas_part *part)
{
    return part->deviations == &model->populations[part->population].survival.deviations;
}

/* Where a value stands. One that is shared along an axis stands at its start; but survival
 * deviations start at the second age. */
static mas_cell cell_of(const mas_case *model, const mas_part *part, size_t i)
{
    const mas_cell *stride = &part->deviations->stride;
    return (mas_cell){.population = part->population,
                      .area = stride->area == 0 ? 0 : i / stride->area % model->area_count,
                      .age = stride->age == 0 ? is_of_survival(model, part)
                                              : i / stride->age % model->age_count,
                      .year = stride->year == 0 ? 0 : i / stride->year % model->year_count};
}

/* Whether a deviation moves any fish in a cell. The first age has no initial deviation. */
static bool acts_in(const mas_case *model, const mas_part *part, const mas_cell *at)
{
    if (is_of_recruitment(model, part)) {
        return mas_has_deviation(model, at->population, at->year);
    }
    return is_of_survival(model, part) ? mas_has_survival_deviation(model, at)
                                       : part->deviations->stride.age == 0 || at->age > 0;
}

/* Whether a part's deviation has a term, and its sigma. One that the years share has a term if it
 * acts in any of them. */
bool mas_deviation_has_term(const mas_case *model, const mas_part *part, size_t i, double *sigma)
{
    mas_cell at = cell_of(model, part, i);
    *sigma = mas_value(part->sigma, &at);
    bool acts = acts_in(model, part, &at);
    while (!acts && part->deviations->stride.year == 0 && ++at.year < model->year_count) {
        acts = acts_in(model, part, &at);
    }
    return acts;
}

/* One term for each value given. Recruitment deviations are the independent Lambda of SDD eq. 47,
 * so autocorrelation needs no more. */
double mas_deviations_nll(const mas_case *model, const mas_part *part)
{
    const mas_constants kept = mas_constants_kept(&model->observations, part->term->constants);
    double total = 0.0;
    for (size_t i = 0; i < part->deviations->count; i++) {
        double sigma = NAN;
        if (mas_deviation_has_term(model, part, i, &sigma)) {
            total += mas_deviation_nll_with(part->deviations->values[i], sigma,
                                            part->term->as_printed, kept);
        }
    }
    return total;
}

/* Whether sigma differs along an axis, among the cells that one deviation serves. `used` is then
 * where the term takes its sigma. */
static bool sigmas_differ(const mas_case *model, const mas_part *part, mas_axis axis,
                          mas_cell *used)
{
    for (size_t i = 0; i < part->deviations->count; i++) {
        double sigma = NAN;
        bool has_term = mas_deviation_has_term(model, part, i, &sigma);
        mas_cell at = *used = cell_of(model, part, i);
        for (size_t *along = mas_cell_member(&at, axis);
             has_term && *along < mas_axis_length(model, axis); ++*along) {
            if ((axis != MAS_YEAR || acts_in(model, part, &at)) &&
                mas_value(part->sigma, &at) != sigma) {
                return true;
            }
        }
    }
    return false;
}

/* A deviation that cells share is one random value, so it cannot have two standard deviations. */
void mas_warn_of_unequal_sigmas(const mas_case *model, const mas_part *part, mas_messages *messages)
{
    const mas_cell *stride = &part->deviations->stride;
    const struct {
        mas_axis axis;
        bool shared;
        const char *before_label;
    } axes[] = {{MAS_AREA, stride->area == 0, ""},
                {MAS_AGE, stride->age == 0 && is_of_survival(model, part), "age "},
                {MAS_YEAR, stride->year == 0 && is_of_recruitment(model, part), "year "}};
    for (size_t i = 0; i < sizeof axes / sizeof *axes; i++) {
        const mas_axis axis = axes[i].axis;
        mas_cell used;
        char label[MAS_LABEL_SIZE];
        if (axes[i].shared && mas_varies(part->sigma, axis) &&
            sigmas_differ(model, part, axis, &used)) {
            mas_warn(messages,
                     "%s: %s: the %ss share their deviations but differ in sigma, and this term "
                     "uses only that of %s%s (%g); give `deviations` by %s, or one `sigma` for all",
                     model->source, part->name, mas_axis_name(axis), axes[i].before_label,
                     mas_axis_label(model, axis, *mas_cell_member(&used, axis), label),
                     mas_value(part->sigma, &used), mas_axis_name(axis));
        }
    }
}
