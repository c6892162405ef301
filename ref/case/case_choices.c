/* Validation: modelling choices that need another field, or that rule one out. */
#include <stdio.h>

#include "case/case_choices.h"
#include "case/case_record.h"
#include "case/fields.h"

typedef struct {
    bool broken;
    const char *key, *problem;
} rule;

static mas_status check_all(const rule *rules, size_t count, const char *list, const char *name,
                            mas_messages *messages)
{
    for (size_t i = 0; i < count; i++) {
        if (rules[i].broken) {
            return mas_fail(messages, MAS_BAD_INPUT, "%s.%s.%s: %s", list, name, rules[i].key,
                            rules[i].problem);
        }
    }
    return MAS_OK;
}

static mas_status check_logistic(const mas_case *model, const mas_ogive *ogive,
                                 mas_messages *messages)
{
    if (ogive->model != MAS_OGIVE_LOGISTIC) {
        return MAS_OK;
    }
    int forms = ogive->slope.given + ogive->a95.given + ogive->rate.given;
    if (forms != 1) {
        const mas_parameter *named = forms == 0 || ogive->slope.given ? &ogive->slope : &ogive->a95;
        return mas_refuse(messages, mas_path_of(model, named),
                          "%sexpected one of slope, a95 and rate%s", forms == 0 ? "missing; " : "",
                          forms == 0 ? "" : ", found several");
    }
    unsigned axes = mas_varying_axes(&ogive->a50) | mas_varying_axes(&ogive->a95);
    mas_cell at = {0};
    do {
        double a50 = mas_value(&ogive->a50, &at);
        double a95 = mas_value(&ogive->a95, &at);
        if (a95 <= a50) {
            mas_refuse(messages, "", "expected more than a50 (%.12g), found %.12g", a50, a95);
            return mas_refuse_cell(model, &ogive->a95, axes, at, messages);
        }
    } while (ogive->a95.given && mas_next_cell(model, axes, &at));
    return MAS_OK;
}

/* One curve has one value of each parameter. */
static mas_status check_one_curve(const mas_case *model, const mas_recruitment *curve,
                                  mas_messages *messages)
{
    const mas_parameter *parameters[] = {&curve->r0,
                                         &curve->steepness,
                                         &curve->alpha,
                                         &curve->beta,
                                         &curve->c,
                                         &curve->female_fraction,
                                         &curve->deviations,
                                         &curve->sigma,
                                         &curve->autocorrelation,
                                         &curve->bias_ramp,
                                         NULL};
    for (const mas_parameter **each = parameters; *each != NULL; each++) {
        if (mas_varies(*each, MAS_AREA)) {
            return mas_refuse(messages, mas_path_of(model, *each),
                              "cannot vary by area, because area_shares gives all areas one curve");
        }
    }
    return MAS_OK;
}

static bool has_pulses(const mas_case *model)
{
    bool any_catch = false;
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        any_catch = any_catch || model->fleets[fleet].given_catch.given;
    }
    return any_catch && model->removal.method == MAS_REMOVAL_PULSE;
}

static bool spawns_everywhere(const mas_case *model, const mas_recruitment *curve)
{
    bool everywhere = true;
    for (size_t area = 0; area < model->area_count; area++) {
        everywhere = everywhere && curve->spawning_areas[area];
    }
    return everywhere;
}

mas_status mas_check_choices(const mas_case *model, const mas_population *fish,
                             mas_messages *messages)
{
    const mas_recruitment *curve = &fish->recruitment;
    const bool shares = curve->area_shares.given;
    const bool rates = fish->movement_rates.given;
    const rule rules[] = {
        {fish->weight.spawning_at_start && fish->weight.spawning_at_age.given,
         "weight.spawning_at_start",
         "cannot be used together with spawning_at_age; give one of them"},
        {mas_in_use(&fish->female_share) && model->sex_count > 1, "female_share",
         "is for a pooled model; with two sexes, give recruitment.female_fraction"},
        {shares && (curve->natal_area.given || curve->distribution.given ||
                    !spawns_everywhere(model, curve)),
         "recruitment.area_shares",
         "cannot be used together with natal_area, distribution or spawning_areas"},
        {fish->initial.first_recruits == MAS_FIRST_AS_EQUILIBRIUM && fish->initial.numbers.given,
         "initial.first_recruits", "cannot be \"equilibrium\" when initial.numbers gives them"},
        {rates && fish->movement.given, "movement_rates",
         "cannot be used together with movement; give one of them"},
        {rates && fish->movement_timing != MAS_MOVE_AFTER_MORTALITY, "movement_timing",
         "cannot be used with movement_rates, by which fish move all through the step"},
        {rates && (fish->f_before_spawning.given || fish->m_before_spawning.given),
         "movement_rates", "cannot be used together with f_before_spawning or m_before_spawning"},
        {rates && has_pulses(model), "movement_rates",
         "cannot be used with a catch that is taken as a pulse"}};
    char span[MAS_MESSAGE_SIZE];
    snprintf(span, sizeof span, "populations.%s.recruitment.deviation_years", fish->name);
    mas_status status =
        check_all(rules, sizeof rules / sizeof *rules, "populations", fish->name, messages);
    status = status == MAS_OK ? check_logistic(model, &fish->maturity, messages) : status;
    status = status == MAS_OK && shares ? check_one_curve(model, curve, messages) : status;
    return status == MAS_OK ? mas_check_span(&curve->deviation_years, span, model->years.first,
                                             model->years.last, messages)
                            : status;
}

mas_status mas_check_gear_choices(const mas_case *model, size_t position, mas_messages *messages)
{
    const mas_gear *gear = mas_case_gear(model, position);
    const rule rules[] = {{gear->weighed_at_start && gear->weight_at_age.given, "weighed_at_start",
                           "cannot be used together with weight_at_age; give one of them"},
                          {mas_in_use(&gear->discard_mortality) && !mas_has_retention(gear),
                           "retention", "missing; discard_mortality needs it"}};
    mas_status status =
        check_all(rules, sizeof rules / sizeof *rules,
                  position < model->fleet_count ? "fleets" : "surveys", gear->name, messages);
    status = status == MAS_OK ? check_logistic(model, &gear->selectivity, messages) : status;
    return status == MAS_OK ? check_logistic(model, &gear->retention, messages) : status;
}
