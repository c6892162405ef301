#include "masref/parameter.h"

#include <math.h>

static double stored(const mas_parameter *parameter, const mas_cell *at)
{
    return parameter->values[mas_parameter_offset(parameter, at)];
}

/* Environmental forcing (SDD 3.2.4.3). */
static double linked(double value, const mas_link *link, const mas_cell *at)
{
    for (; link != NULL; link = link->next) {
        double effect = stored(&link->coefficient, at) * stored(&link->source->value, at);
        value = link->form == MAS_LINK_ADDITIVE ? value + effect : value * exp(effect);
    }
    return value;
}

double mas_value(const mas_parameter *parameter, const mas_cell *at)
{
    if (parameter->values == NULL) {
        return NAN;
    }
    double value = stored(parameter, at);
    return parameter->links == NULL ? value : linked(value, parameter->links, at);
}

static void link_row(const mas_link *links, mas_cell at, size_t areas, double *row)
{
    double total = 0.0;
    for (at.area = 0; at.area < areas; at.area++) {
        if (row[at.area] != 0.0) {
            row[at.area] = linked(row[at.area], links, &at);
            total += row[at.area];
        }
    }
    for (size_t to = 0; to < areas && total > 0.0; to++) {
        row[to] /= total;
    }
}

void mas_matrix(const mas_parameter *parameter, const mas_cell *at, size_t areas, double *matrix)
{
    size_t offset = mas_parameter_offset(parameter, at);
    for (size_t from = 0; from < areas; from++) {
        double *row = &matrix[from * areas];
        for (size_t to = 0; to < areas; to++) {
            row[to] = parameter->values == NULL ? (double)(from == to)
                                                : parameter->values[offset + from * areas + to];
        }
        if (parameter->links != NULL) {
            link_row(parameter->links, *at, areas, row);
        }
    }
}

static bool is_by(const mas_parameter *parameter, mas_axis axis)
{
    for (size_t i = 0; i < parameter->axis_count; i++) {
        if (parameter->by[i] == axis) {
            return true;
        }
    }
    return false;
}

bool mas_varies(const mas_parameter *parameter, mas_axis axis)
{
    for (const mas_link *link = parameter->links; link != NULL; link = link->next) {
        if (is_by(&link->coefficient, axis) || is_by(&link->source->value, axis)) {
            return true;
        }
    }
    return is_by(parameter, axis);
}
