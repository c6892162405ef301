/* The field table: harvest control rules. */
#include "io/fields.h"
#include "masref/harvest_rule.h"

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
