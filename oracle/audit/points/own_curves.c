/* The rows of the candidate's curves, and the grid and rounding of F that its table shows. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "audit/points/points.h"
#include "masref/text.h"

const char *const mas_curve_names[MAS_CURVES] = {"ypr",
                                                 "sbpr",
                                                 "spr",
                                                 "equilibrium_yield",
                                                 "equilibrium_yield_closed",
                                                 "equilibrium_spawning_biomass",
                                                 "equilibrium_recruits"};

mas_curve mas_curve_named(const char *name)
{
    mas_curve curve = 0;
    while (curve < MAS_CURVES && strcmp(mas_curve_names[curve], name) != 0) {
        curve++;
    }
    return curve;
}

/* A short item, like 0.25, is the F that was used. A long one has been rounded. */
bool mas_read_f(const char **item, mas_figure *f)
{
    const int rounded_from = 6;
    char word[MAS_NUMBER_SIZE];
    int digits = 0;
    *item += strspn(*item, " ");
    size_t length = strcspn(*item, " ");
    snprintf(word, sizeof word, "%.*s", (int)length, *item);
    *item += length;
    *f = exact(0.0);
    if (length >= sizeof word || !mas_parse_number(word, &f->value, &digits) ||
        !(f->value >= 0.0 && isfinite(f->value))) {
        return false;
    }
    if (digits >= rounded_from && digits < 15 && f->value > 0.0) {
        f->error = 0.5 * pow(10.0, floor(log10(f->value)) + 1 - digits);
    }
    return true;
}

bool mas_is_multiple(mas_figure f, double step)
{
    return fabs(f.value - step * round(f.value / step)) <= f.error + 1e-9 * fabs(f.value);
}

static int by_curve(const mas_node *node, mas_curve curve, mas_label population, mas_label area)
{
    const mas_label *index = node->row->index;
    return node->curve != curve ? (node->curve < curve ? -1 : 1)
           : index[MAS_POPULATION] != population
               ? (index[MAS_POPULATION] < population ? -1 : 1)
               : (index[MAS_AREA] > area) - (index[MAS_AREA] < area);
}

static int by_curve_alone(const mas_node *one, const mas_node *other)
{
    return by_curve(one, other->curve, other->row->index[MAS_POPULATION],
                    other->row->index[MAS_AREA]);
}

static int by_curve_and_f(const void *first, const void *second)
{
    const mas_node *one = first;
    const mas_node *other = second;
    int order = by_curve_alone(one, other);
    return order != 0 ? order : (one->f.value > other->f.value) - (one->f.value < other->f.value);
}

/* How many rows come before the curve, or with `past` 1 before its end. */
static size_t position_of(const mas_own_curves *own, mas_curve curve, mas_scope scope, int past)
{
    size_t low = 0;
    for (size_t high = own->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (by_curve(&own->nodes[middle], curve, scope.population_label, scope.area_label) < past) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const mas_node *mas_nodes_of(const mas_working *working, mas_curve curve, size_t *count)
{
    const mas_own_curves *own = mas_own_curves_of(working->audit);
    size_t first = position_of(own, curve, working->scope, 0);
    *count = position_of(own, curve, working->scope, 1) - first;
    return own->nodes + first;
}

/* The name of a row of reference points, and else "". */
static const char *name_of(const mas_auditor *audit, const mas_row *row)
{
    const mas_source *source = &audit->sources[row->quantity];
    return source->check == MAS_CHECK_REFERENCE_POINTS && source->about != NULL
               ? source->about->name
               : "";
}

static void list_nodes(const mas_auditor *audit, mas_own_curves *own)
{
    own->count = 0;
    for (size_t i = 0; i < audit->table->count; i++) {
        mas_node node = {.row = &audit->table->rows[i]};
        const char *name = name_of(audit, node.row);
        const char *item = mas_table_text(audit->table, node.row->index[MAS_ITEM]);
        node.curve = *name == '\0' ? MAS_CURVES : mas_curve_named(name);
        if (node.curve < MAS_CURVES && mas_read_f(&item, &node.f) && *item == '\0') {
            if (own->nodes != NULL) {
                own->nodes[own->count] = node;
            }
            own->count++;
        }
    }
}

/* The items make a grid if a curve has three in a row, and all are multiples of the least gap. */
static void find_grid(mas_own_curves *own)
{
    double gap = INFINITY;
    double top = 0.0;
    bool three = false;
    for (size_t i = 0; i < own->count; i++) {
        const mas_node *node = &own->nodes[i];
        top = fmax(top, node->f.value);
        if (i > 0 && by_curve_alone(node, node - 1) == 0 && node->f.value > node[-1].f.value) {
            gap = fmin(gap, node->f.value - node[-1].f.value);
            three = three || (i > 1 && by_curve_alone(node, node - 2) == 0);
        }
    }
    bool regular = three && top / gap <= MAS_MOST_GRID_POINTS;
    double step = top / round(top / gap);
    for (size_t i = 0; i < own->count && regular; i++) {
        regular = mas_is_multiple((mas_figure){own->nodes[i].f.value, .error = 1e-3 * step}, step);
    }
    own->step = regular ? step : 0.0;
    own->top = regular ? top : 0.0;
}

/* One F of 0.2 does not show that it was rounded to tenths. */
static double widest_rounding(const mas_own_curves *own, double f)
{
    return own->in_tenths ? INFINITY : (f < 1.0 ? 0.005 : 0.05 * f);
}

mas_figure mas_f_figure(mas_auditor *audit, const mas_row *row)
{
    if (audit->options.tolerance.widen) {
        double *rounding = &audit->rounding[row - audit->table->rows];
        *rounding = fmin(*rounding, widest_rounding(mas_own_curves_of(audit), row->value));
    }
    return mas_row_figure(audit, row);
}

static void look_at_values(mas_auditor *audit, mas_own_curves *own)
{
    const size_t many = 20;
    size_t values = 0;
    size_t tenths = 0;
    size_t points = 0;
    size_t on_grid = 0;
    for (size_t i = 0; i < audit->table->count; i++) {
        const mas_row *row = &audit->table->rows[i];
        const char *name = name_of(audit, row);
        if (*name != '\0' && strstr(name, "status") == NULL) {
            values++;
            tenths += mas_is_multiple(exact(row->value), 0.1);
        }
        if (strncmp(name, "f_", strlen("f_")) == 0 && own->step > 0.0) {
            points++;
            on_grid +=
                mas_is_multiple((mas_figure){row->value, .error = audit->rounding[i]}, own->step);
        }
    }
    own->in_tenths = values >= many && tenths == values;
    own->points_on_it = own->step > 0.0 && 2 * on_grid >= points;
}

const mas_own_curves *mas_own_curves_of(mas_auditor *audit)
{
    mas_points_work *work = audit->plain.curves;
    if (work->own != NULL) {
        return work->own;
    }
    mas_own_curves own = {0};
    list_nodes(audit, &own);
    own.nodes = mas_pool_take(&audit->pool, own.count, sizeof *own.nodes);
    work->own = own.nodes == NULL ? NULL : mas_pool_take(&audit->pool, 1, sizeof own);
    if (work->own != NULL) {
        list_nodes(audit, &own);
        qsort(own.nodes, own.count, sizeof *own.nodes, by_curve_and_f);
        find_grid(&own);
        look_at_values(audit, &own);
        *work->own = own;
    }
    return work->own;
}
