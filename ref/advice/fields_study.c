/* The field table of a study. */
#include "advice/study.h"

static const mas_range version = {.low = 1, .high = 1, .words = "1, the only format so far"};
static const mas_range year_count = {.low = 1, .high = MAS_MOST_STUDY_YEARS, .words = "1 to 1000"};
static const mas_range replicate_count = {
    .low = 1, .high = MAS_MOST_STUDY_REPLICATES, .words = "1 to 1000000"};
static const mas_range error_cv = {.low = 0, .high = 10, .words = "0 to 10"};
static const mas_range model_weight = {
    .low = 0, .high = 1e6, .above_low = true, .words = "more than 0, up to 1000000"};

#define CASE_FILE(owner)                                                                           \
    .key = "case", .offset = offsetof(owner, file), .type = MAS_FIELD_TEXT, .required = true

static const mas_field change_fields[] = {
    {FIELD(mas_change, parameter, TEXT), .required = true, .meaning = "A path"},
    {FIELD(mas_change, values, NUMBERS), .count_offset = offsetof(mas_change, value_count),
     .required = true, .meaning = "One for all of its values, or each in the case's order"},
    {0}};
static const mas_block change_block = {.fields = change_fields, .size = sizeof(mas_change)};

static const mas_field operating_fields[] = {
    {FIELD(mas_operating_model, name, NAME), .required = true,
     .meaning = "Its label in results; without a /, and not `" MAS_ALL_MODELS "`"},
    {CASE_FILE(mas_operating_model), .meaning = "The true history, from the study's folder"},
    {FIELD(mas_operating_model, changes, LIST), .block = &change_block,
     .count_offset = offsetof(mas_operating_model, change_count),
     .meaning = "Where it departs from that case"},
    {FIELD(mas_operating_model, weight, NUMBER), .range = &model_weight, .fallback = "1",
     .meaning = "Its weight in the mean over operating models"},
    {0}};
static const mas_block operating_block = {.fields = operating_fields,
                                          .size = sizeof(mas_operating_model)};

#define OF_INDEX(member, kind)                                                                     \
    FIELD(mas_assessment, member, kind), .models = MODEL(MAS_ASSESS_INDEX)

static const mas_field assessment_fields[] = {
    {FIELD(mas_assessment, model, MODEL), CHOICES("perfect", "index", "fit", "command"),
     .fallback = "\"perfect\"", .meaning = "How the state of the stock is learnt"},
    {OF_INDEX(quantity, TEXT), .fallback = "\"survey_biomass\"",
     .meaning = "The operating model's observations that make the index"},
    {OF_INDEX(reference_years, BLOCK), .block = &mas_span_block,
     .meaning = "In these the state is known; absent, all that the first assessment sees"},
    {OF_INDEX(smoothing, INTEGER), .range = &year_count, .fallback = "1",
     .meaning = "The index is the mean of this many latest years"},
    {CASE_FILE(mas_assessment), .models = MODEL(MAS_ASSESS_FIT) | MODEL(MAS_ASSESS_COMMAND),
     .meaning = "The assessment's own case, from the study's folder"},
    {0}};
static const mas_block assessment_block = {.fields = assessment_fields,
                                           .size = sizeof(mas_assessment)};

static const mas_field strategy_fields[] = {
    {FIELD(mas_strategy, name, NAME), .required = true,
     .meaning = "Its label in results; without a /"},
    {FIELD(mas_strategy, manage, CHOICE), CHOICES("stock", "area"), .fallback = "\"stock\"",
     .meaning = "One assessment and one advice for everything, or one for each area"},
    {FIELD(mas_strategy, control, CHOICE), CHOICES("catch", "f"), .fallback = "\"catch\"",
     .meaning = "The advice is a catch limit, or the rule's F itself"},
    {FIELD(mas_strategy, interval, INTEGER), .range = &year_count, .fallback = "1",
     .meaning = "Years from one assessment to the next"},
    {FIELD(mas_strategy, lag, INTEGER), .range = &year_count, .fallback = "1",
     .meaning = "Years from the last data to the first year of advice"},
    {FIELD(mas_strategy, assessment, BLOCK), .block = &assessment_block,
     .meaning = "Absent, perfect knowledge"},
    {FIELD(mas_strategy, rule, BLOCK), .block = &mas_harvest_rule_block, .required = true,
     .meaning = "The harvest control rule, applied to each managed unit"},
    {0}};
static const mas_block strategy_block = {.fields = strategy_fields, .size = sizeof(mas_strategy)};

static const mas_field study_fields[] = {
    {.key = "masref_study",
     .offset = offsetof(mas_study, format),
     .type = MAS_FIELD_INTEGER,
     .range = &version,
     .required = true,
     .meaning = "The format version"},
    {FIELD(mas_study, title, TEXT), .fallback = "\"\"", .meaning = "For reports"},
    {FIELD(mas_study, years, INTEGER), .range = &year_count, .required = true,
     .meaning = "How many are managed, after the operating model's own"},
    {FIELD(mas_study, replicates, INTEGER), .range = &replicate_count, .fallback = "100",
     .meaning = "`--replicates` overrules it"},
    {FIELD(mas_study, seed, INTEGER), .range = &mas_not_negative, .fallback = "1",
     .meaning = "`--seed` overrules it"},
    {FIELD(mas_study, implementation_cv, NUMBER), .range = &error_cv, .fallback = "0",
     .meaning = "Of a fleet's catch or F about the advice; lognormal with mean 1"},
    {FIELD(mas_study, limit, NUMBER), .range = &mas_zero_to_one, .fallback = "0.2",
     .meaning = "The share of unfished spawning biomass that performance is judged against"},
    {FIELD(mas_study, lost, NUMBER), .range = &mas_zero_to_one, .fallback = "0.05",
     .meaning = "A population that falls below this share counts as lost"},
    {FIELD(mas_study, operating_models, LIST), .block = &operating_block, .required = true,
     .count_offset = offsetof(mas_study, operating_model_count), .most = 1000,
     .meaning = "What may be true"},
    {FIELD(mas_study, strategies, LIST), .block = &strategy_block, .required = true,
     .count_offset = offsetof(mas_study, strategy_count), .most = 1000,
     .meaning = "What may be done; the others are compared with the first"},
    {0}};
const mas_block mas_study_block = {.fields = study_fields, .size = sizeof(mas_study)};

void mas_study_print_reference(FILE *stream)
{
    fputs(
        "# A study's fields\n\n"
        "Printed by `masref reference study`. A study is the input of [`masref mse`](mse.md).\n\n",
        stream);
    mas_block_print_reference(&mas_study_block, stream);
}
