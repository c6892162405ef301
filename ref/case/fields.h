/* What the files of the field table share. */
#ifndef MASREF_IO_FIELDS_H
#define MASREF_IO_FIELDS_H

#include "masref/fields.h"

/* The start of a row whose key is its member's name. */
#define FIELD(owner, member, kind)                                                                 \
    .key = #member, .offset = offsetof(owner, member), .type = MAS_FIELD_##kind
#define CHOICES(...) .choices = ((const char *const[]){__VA_ARGS__, NULL})
#define MODEL(model) (1U << (model))

enum {
    BY_PLACE_AND_TIME = MAS_BY_AREA | MAS_BY_YEAR | MAS_BY_SEASON,
    BY_BIOLOGY = BY_PLACE_AND_TIME | MAS_BY_SEX
};

extern const mas_range mas_not_negative, mas_positive, mas_zero_to_one, mas_inside_zero_to_one,
    mas_autocorrelation_range, mas_percentage_range;

extern const mas_block mas_population_block, mas_fleet_block, mas_survey_block;
extern const mas_block mas_growth_block, mas_weight_block, mas_fecundity_block;
extern const mas_block mas_span_block, mas_reference_block, mas_harvest_rule_block,
    mas_forecast_block;
extern const mas_block mas_observations_block, mas_prior_block, mas_penalty_block,
    mas_estimate_block;
extern const mas_block mas_maturity_block, mas_selectivity_block, mas_retention_block;

/* A span that is given must lie within `first` to `last`. */
mas_status mas_check_span(const mas_span *span, const char *path, int first, int last,
                          mas_messages *messages);

mas_status mas_settle_reference_points(mas_case *model, mas_messages *messages);
mas_status mas_settle_forecast(mas_case *model, mas_messages *messages);

static inline bool mas_field_applies(const mas_field *field, int model)
{
    return field->models == 0 || (field->models & MODEL(model)) != 0;
}

/* Adds to the text in a buffer of MAS_MESSAGE_SIZE, after `separator` unless it is the first. */
void mas_append(char *text, const char *separator, const char *format, ...) MAS_PRINTF(3, 4);

/* As mas_fields_print_reference, for any table. */
void mas_block_print_reference(const mas_block *block, FILE *stream);

/* These write a list with commas, and return `text`. `models` is as in a row. */
const char *mas_list_axes(unsigned axes, char text[MAS_MESSAGE_SIZE]);
const char *mas_list_choices(const mas_field *field, unsigned models, char text[MAS_MESSAGE_SIZE]);

#endif
