/* Hands the model, which cannot see the field table, the parameters behind its schedules. */
#include "case/case_record.h"
#include "case/fields.h"

static void add_block(const mas_block *block, size_t start, const mas_schedule_input **inputs,
                      mas_pool *pool);

/* `start` is the offset of the field's struct within the population or gear. */
static void add_field(const mas_field *field, size_t start, const mas_schedule_input **inputs,
                      mas_pool *pool)
{
    if (field->with_model != NULL) {
        add_field(field->with_model, start, inputs, pool);
    }
    if (field->type == MAS_FIELD_BLOCK) {
        add_block(field->block, start + field->offset, inputs, pool);
    }
    if ((field->type != MAS_FIELD_PARAMETER && field->type != MAS_FIELD_MATRIX) || field->control) {
        return;
    }
    mas_schedule_input *input = mas_pool_take(pool, 1, sizeof *input);
    if (input != NULL) {
        *input = (mas_schedule_input){start + field->offset,
                                      field->schedules != 0 ? field->schedules : ~0U, *inputs};
        *inputs = input;
    }
}

static void add_block(const mas_block *block, size_t start, const mas_schedule_input **inputs,
                      mas_pool *pool)
{
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        add_field(field, start, inputs, pool);
    }
}

mas_status mas_list_schedule_inputs(mas_case *model, mas_messages *messages)
{
    add_block(&mas_population_block, 0, &model->population_inputs, &model->pool);
    add_block(&mas_fleet_block, 0, &model->fleet_inputs, &model->pool);
    add_block(&mas_survey_block, 0, &model->survey_inputs, &model->pool);
    return model->pool.failed ? mas_out_of_memory(messages) : MAS_OK;
}
