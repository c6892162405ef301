/* An array as a case's parameter. */
#include "readers/reader.h"

static size_t axis_count(const mas_shape *shape)
{
    size_t count = 0;
    while (count < MAS_SHAPE_AXES && shape->names[count] != NULL) {
        count++;
    }
    return count;
}

/* How many values lie under one position of the axis before `axis`. */
static size_t block_size(const mas_shape *shape, size_t axis)
{
    size_t size = shape->areas > 0 ? shape->areas * shape->areas : 1;
    for (; axis < axis_count(shape); axis++) {
        size *= shape->lengths[axis];
    }
    return size;
}

static bool varies(const mas_shape *shape, size_t axis, const double *values)
{
    size_t stride = block_size(shape, axis + 1);
    size_t block = block_size(shape, axis);
    for (size_t start = 0; start < block_size(shape, 0); start += block) {
        for (size_t i = start + stride; i < start + block; i++) {
            if (values[i] != values[i - stride]) {
                return true;
            }
        }
    }
    return false;
}

static cJSON *nested(const mas_shape *shape, const bool *kept, size_t axis, const double *values)
{
    bool inside = axis == axis_count(shape);
    if (inside && shape->areas == 0) {
        return cJSON_CreateNumber(*values);
    }
    if (!inside && !kept[axis]) {
        return nested(shape, kept, axis + 1, values);
    }
    cJSON *list = cJSON_CreateArray();
    for (size_t i = 0; list != NULL && i < (inside ? shape->areas : shape->lengths[axis]); i++) {
        cJSON_AddItemToArray(
            list, inside ? cJSON_CreateDoubleArray(&values[i * shape->areas], (int)shape->areas)
                         : nested(shape, kept, axis + 1, &values[i * block_size(shape, axis + 1)]));
    }
    return list;
}

cJSON *mas_parameter_document(mas_shape shape, const double *values)
{
    bool kept[MAS_SHAPE_AXES] = {false};
    const char *names[MAS_SHAPE_AXES];
    int count = 0;
    for (size_t axis = 0; axis < axis_count(&shape) && values != NULL; axis++) {
        kept[axis] = varies(&shape, axis, values);
        names[count] = shape.names[axis];
        count += kept[axis];
    }
    if (count == 0) {
        return values == NULL ? NULL : nested(&shape, kept, 0, values);
    }
    cJSON *parameter = cJSON_CreateObject();
    if (parameter != NULL) {
        cJSON_AddItemToObjectCS(parameter, "by", cJSON_CreateStringArray(names, count));
        cJSON_AddItemToObjectCS(parameter, "values", nested(&shape, kept, 0, values));
    }
    return parameter;
}
