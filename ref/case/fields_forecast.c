/* The field table: forecasts and harvest control rules. */
#include "case/case_record.h"
#include "case/fields.h"

static const mas_range some_years = {.low = 1, .high = MAS_MOST_YEARS, .words = "1 to 10000"};
static const mas_range any_years = {.low = 0, .high = MAS_MOST_YEARS, .words = "0 to 10000"};
static const mas_range some_replicates = {
    .low = 1, .high = MAS_MOST_FORECAST_REPLICATES, .words = "1 to 10000000"};
static const mas_range log_spread = {.low = 0, .high = 10, .words = "0 to 10"};
static const mas_range up_to_1000 = {.low = 0, .high = 1000, .words = "0 to 1000"};

#define RULE(member) FIELD(mas_harvest_rule, member, NUMBER), .range = &mas_not_negative

static const mas_field rule_fields[] = {
    {RULE(f), .required = true, .meaning = "F, as on the reference-point grid, from `trigger` up"},
    {RULE(trigger), .fallback = "0",
     .meaning = "The female spawning biomass below which F falls in a straight line"},
    {RULE(limit), .fallback = "0", .meaning = "Where F reaches `f_min`; at most `trigger`"},
    {RULE(f_min), .fallback = "0", .meaning = "F from `limit` down"},
    {FIELD(mas_harvest_rule, biomass, CHOICE), CHOICES("relative", "absolute"),
     .fallback = "\"relative\"",
     .meaning = "`trigger` and `limit` are shares of the unfished, or in biomass units"},
    {RULE(max_change), .meaning = "The largest change of the catch, as a share of the last year's"},
    {RULE(max_catch), .meaning = "The largest catch, in biomass units"},
    {0}};
const mas_block mas_harvest_rule_block = {
    .fields = rule_fields, .size = sizeof(mas_harvest_rule), .marks_given = true};

#define YEARLY(owner, name, member, limits)                                                        \
    .key = (name), .type = MAS_FIELD_NUMBERS, .may_be_bare = true, .range = &(limits),             \
    .offset = offsetof(owner, member) + offsetof(mas_yearly, values),                              \
    .count_offset = offsetof(owner, member) + offsetof(mas_yearly, count)

static const mas_field plan_fields[] = {
    {FIELD(mas_fleet_plan, name, NAME), .required = true, .meaning = "One of the case's fleets"},
    {YEARLY(mas_fleet_plan, "f", f, up_to_1000), .meaning = "Its fully selected F in each year"},
    {YEARLY(mas_fleet_plan, "effort", effort, up_to_1000),
     .meaning = "Or its F as a multiple of its last year's"},
    {YEARLY(mas_fleet_plan, "catch", given_catch, mas_not_negative),
     .meaning = "Or its catch, in its `catch_unit`"},
    {0}};
static const mas_block plan_block = {.fields = plan_fields, .size = sizeof(mas_fleet_plan)};

const char *const mas_forecast_point_names[MAS_FORECAST_POINTS + 1] = {
    "f_msy", "f_max", "f_0_1", "f_spr", "f_depletion", "f_med", NULL};

static const mas_field reference_fields[] = {
    {FIELD(mas_f_reference, point, MODEL), .choices = mas_forecast_point_names, .required = true,
     .meaning = "The whole system's point, solved exactly under the case's `reference_points`"},
    {FIELD(mas_f_reference, percentage, NUMBER), .range = &mas_percentage_range, .required = true,
     .models = MODEL(MAS_AT_F_SPR) | MODEL(MAS_AT_F_DEPLETION), .meaning = "The X of F at X%"},
    {YEARLY(mas_f_reference, "share", share, up_to_1000), .fallback = "1",
     .meaning = "F is this multiple of the point, by year"},
    {0}};
static const mas_block reference_block = {
    .fields = reference_fields, .size = sizeof(mas_f_reference), .marks_given = true};

#define BY_PLACE(member)                                                                           \
    FIELD(mas_future_recruitment, member, PARAMETER), .axes = MAS_BY_POPULATION | MAS_BY_AREA,     \
                                                      .unlinkable = true

static const mas_field recruitment_fields[] = {
    {FIELD(mas_future_recruitment, from, MODEL),
     CHOICES("curve", "past_deviations", "past_recruits"), .fallback = "\"curve\"",
     .meaning = "The curve with lognormal error, the curve times a past year's multipliers, or a "
                "past year's recruits"},
    {BY_PLACE(sigma), .range = &log_spread, .models = MODEL(MAS_FROM_CURVE),
     .meaning = "The standard deviation of the innovations; absent, each population's own"},
    {BY_PLACE(autocorrelation), .range = &mas_autocorrelation_range,
     .models = MODEL(MAS_FROM_CURVE), .meaning = "Absent, each population's own"},
    {FIELD(mas_future_recruitment, correlation, NUMBER), .range = &mas_zero_to_one, .fallback = "0",
     .models = MODEL(MAS_FROM_CURVE),
     .meaning = "Of one year's innovations, between populations and areas"},
    {FIELD(mas_future_recruitment, years, BLOCK), .block = &mas_span_block,
     .models = MODEL(MAS_FROM_PAST_DEVIATIONS) | MODEL(MAS_FROM_PAST_RECRUITS),
     .meaning = "The years that are drawn from; absent, all"},
    {0}};
static const mas_block recruitment_block = {.fields = recruitment_fields,
                                            .size = sizeof(mas_future_recruitment)};

static const mas_field implementation_fields[] = {
    {FIELD(mas_implementation, bias, NUMBER), .range = &mas_positive, .fallback = "1",
     .meaning = "The mean of what is taken over what is set"},
    {FIELD(mas_implementation, sigma, NUMBER), .range = &log_spread, .fallback = "0",
     .meaning = "The standard deviation of its logarithm"},
    {0}};
static const mas_block implementation_block = {.fields = implementation_fields,
                                               .size = sizeof(mas_implementation)};

#define RISK(member) FIELD(mas_risk_settings, member, NUMBER), .range = &mas_positive

static const mas_field risk_fields[] = {
    {RISK(f_limit), .meaning = "Overfishing is an F above this; absent, `f_msy`"},
    {RISK(biomass_limit),
     .meaning = "Of female spawning biomass; absent, half of `spawning_biomass_msy`"},
    {RISK(biomass_target), .meaning = "Absent, `spawning_biomass_msy`"},
    {FIELD(mas_risk_settings, biomass, CHOICE), CHOICES("relative", "absolute"),
     .fallback = "\"relative\"",
     .meaning = "Those two are shares of the unfished, or the whole system's in biomass units"},
    {RISK(f_target), .meaning = "An F to be near"},
    {RISK(harvest_rate_limit),
     .meaning = "A limit on the catch over the biomass at the start of the year"},
    {RISK(harvest_rate_target), .meaning = "A harvest rate to be near"},
    {RISK(neighbourhood), .fallback = "0.1", .meaning = "Near is within this share of a target"},
    {FIELD(mas_risk_settings, catches, NUMBERS),
     .count_offset = offsetof(mas_risk_settings, catch_count), .range = &mas_not_negative,
     .most = 1000, .may_be_bare = true,
     .meaning = "The catch limits of `--risk`, rising; absent, from 0 to about twice the catch at "
                "`f_limit`"},
    {0}};
static const mas_block risk_block = {
    .fields = risk_fields, .size = sizeof(mas_risk_settings), .marks_given = true};

#define SETTING(member, kind) FIELD(mas_forecast_settings, member, kind)

static const mas_field forecast_fields[] = {
    {SETTING(years, INTEGER), .range = &some_years, .fallback = "10",
     .meaning = "How many, after the case's last"},
    {SETTING(replicates, INTEGER), .range = &some_replicates,
     .meaning = "Makes the forecast stochastic; absent, 1000 if this block names a random error"},
    {YEARLY(mas_forecast_settings, "f", f, up_to_1000),
     .meaning =
         "F as on the reference-point grid, by year; the last value of any such list goes on"},
    {SETTING(f_reference, BLOCK), .block = &reference_block,
     .meaning = "In place of `f`: a share of a reference point"},
    {YEARLY(mas_forecast_settings, "catch", total_catch, mas_not_negative),
     .meaning = "In place of `f`: the catch biomass of all fleets together"},
    {SETTING(fleets, LIST), .block = &plan_block,
     .count_offset = offsetof(mas_forecast_settings, fleet_count),
     .meaning =
         "Fleets with fishing of their own; the others follow `f`, or else keep their last year's"},
    {SETTING(rule, BLOCK), .block = &mas_harvest_rule_block,
     .meaning = "Sets F from the year before's spawning biomass"},
    {SETTING(rule_by_area, FLAG), .fallback = "false",
     .meaning = "Each area's F follows its own spawning biomass"},
    {SETTING(interim_years, INTEGER), .range = &any_years, .fallback = "0",
     .meaning = "The first years, which follow `f`, `catch` and `fleets` without error, whatever "
                "is tried after them"},
    {SETTING(states, TEXT),
     .meaning = "A result table of starting numbers, beside the case; absent, the case's own"},
    {SETTING(draws, TEXT),
     .meaning =
         "In place of `states`: draws of `masref sample`, on each of which the history is run"},
    {SETTING(recruitment, BLOCK), .block = &recruitment_block,
     .meaning = "Where random recruitment comes from"},
    {SETTING(implementation, BLOCK), .block = &implementation_block,
     .meaning = "Lognormal error in the F or catch that is set"},
    {SETTING(risk, BLOCK), .block = &risk_block,
     .meaning = "Limits and targets; with this block, a forecast gives their probabilities"},
    {SETTING(msy_years, INTEGER), .range = &some_years, .fallback = "100",
     .meaning = "The length of the runs of `--msy`, whose second half is averaged"},
    {0}};
const mas_block mas_forecast_block = {.fields = forecast_fields,
                                      .size = sizeof(mas_forecast_settings)};

static mas_status settle_plan(mas_case *model, mas_fleet_plan *plan, const char *const *names,
                              mas_messages *messages)
{
    char path[MAS_MESSAGE_SIZE];
    snprintf(path, sizeof path, "forecast.fleets.%s", plan->name);
    if ((plan->f.count > 0) + (plan->effort.count > 0) + (plan->given_catch.count > 0) != 1) {
        return mas_refuse(messages, path, "expected exactly one of f, effort and catch");
    }
    if (plan->given_catch.count > 0 && model->forecast.total_catch.count > 0) {
        return mas_refuse(messages, path,
                          "catch cannot be used together with forecast.catch; give one of them");
    }
    return mas_find_name(messages, "forecast.fleets", "fleet", plan->name, names,
                         model->fleet_count, &plan->fleet);
}

static mas_status check_settings(const mas_case *model, mas_messages *messages)
{
    const mas_forecast_settings *settings = &model->forecast;
    bool planned = settings->f.count + settings->total_catch.count + settings->fleet_count > 0 ||
                   settings->f_reference.given;
    if (model->fleet_count == 0 && (planned || settings->rule.given)) {
        return mas_refuse(messages, "forecast", "sets the fishing, but the case has no fleets");
    }
    if (settings->f.count > 0 && settings->total_catch.count > 0) {
        return mas_refuse(messages, "forecast.f",
                          "cannot be used together with forecast.catch; give one of them");
    }
    if (settings->f_reference.given && settings->f.count + settings->total_catch.count > 0) {
        return mas_refuse(messages, "forecast.f_reference",
                          "cannot be used together with forecast.%s; give one of them",
                          settings->f.count > 0 ? "f" : "catch");
    }
    if (settings->rule.given && settings->f_reference.given && settings->interim_years == 0) {
        return mas_refuse(messages, "forecast.rule",
                          "would replace f_reference in every year; expected interim_years for it");
    }
    if (settings->rule.given && planned && settings->interim_years == 0) {
        return mas_refuse(
            messages, "forecast.rule",
            "would replace f, catch and fleets in every year; expected interim_years for those");
    }
    if (settings->states != NULL && settings->draws != NULL) {
        return mas_refuse(messages, "forecast.states",
                          "cannot be used together with forecast.draws; give one of them");
    }
    if (settings->rule_by_area && !settings->rule.given) {
        return mas_refuse(messages, "forecast.rule", "missing; rule_by_area needs it");
    }
    for (size_t i = 1; i < settings->risk.catch_count; i++) {
        if (settings->risk.catches[i] <= settings->risk.catches[i - 1]) {
            return mas_refuse(messages, "forecast.risk.catches",
                              "expected rising values, found %.12g after %.12g",
                              settings->risk.catches[i], settings->risk.catches[i - 1]);
        }
    }
    return mas_harvest_rule_check(&settings->rule, "forecast.rule", messages);
}

mas_status mas_settle_forecast(mas_case *model, mas_messages *messages)
{
    const char **names = mas_pool_take(&model->pool, model->fleet_count, sizeof *names);
    if (names == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t fleet = 0; fleet < model->fleet_count; fleet++) {
        names[fleet] = model->fleets[fleet].name;
    }
    model->forecast.given =
        cJSON_IsObject(cJSON_GetObjectItemCaseSensitive(model->record->document, "forecast"));
    mas_status status = check_settings(model, messages);
    for (size_t i = 0; i < model->forecast.fleet_count && status == MAS_OK; i++) {
        status = settle_plan(model, &model->forecast.fleets[i], names, messages);
    }
    return status;
}
