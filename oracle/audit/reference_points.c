/* Reference points. A point's F is held against the exact one, to within a step of the grid, and
 * what is reported there against the equilibrium at the candidate's own F. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "audit/reference_points.h"
#include "masref/refpoints.h"
#include "masref/text.h"

/* What `refpoints` gives for one request. */
typedef struct mas_curve_table {
    mas_refpoint_options options;
    double percentage;
    mas_table table;
    mas_grain *grain; /* NULL if it could not be had */
    struct mas_curve_table *next;
} curve_table;

void mas_curve_tables_free(curve_table *tables)
{
    for (; tables != NULL; tables = tables->next) {
        mas_grain_free(tables->grain);
        mas_table_free(&tables->table);
    }
}

static const curve_table *table_for(mas_auditor *audit, mas_refpoint_options options,
                                    double percentage)
{
    mas_variant *variant = audit->variant;
    for (const curve_table *made = variant->curves; made != NULL; made = made->next) {
        if (made->options.f_step == options.f_step && made->options.f_max == options.f_max &&
            made->options.refine == options.refine && made->options.surface == options.surface &&
            made->percentage == percentage) {
            return made;
        }
    }
    curve_table *made = mas_pool_take(&variant->pool, 1, sizeof *made);
    if (made == NULL) {
        return NULL;
    }
    *made = (curve_table){options, percentage, .next = variant->curves};
    variant->curves = made;
    mas_case model = variant->model;
    mas_messages unheard = {0};
    model.reference_points.percentages = &percentage;
    model.reference_points.percentage_count = percentage > 0.0;
    mas_status status = mas_reference_points(&model, &options, &made->table, &unheard);
    made->grain = status == MAS_OK ? mas_grain_create(&made->table, (mas_grain_options){0}) : NULL;
    variant->pool.failed = variant->pool.failed || status == MAS_NO_MEMORY;
    return made;
}

static mas_figure looked_up(mas_auditor *audit, const curve_table *in, const char *quantity,
                            mas_key key)
{
    const mas_row *row =
        in == NULL || in->grain == NULL ? NULL : mas_find_row(audit, in->grain, quantity, key);
    return row == NULL ? lacking(MAS_LACKS_SETTING) : exact(row->value);
}

/* Points are for a population, an area or the whole. A row that names both is for the one that
 * there are several of. */
static mas_key scope_of(const mas_auditor *audit, const mas_claim *claim)
{
    mas_key key = mas_row_key(audit->table, claim->row);
    return (mas_key){.population = audit->long_axes & MAS_BY_POPULATION ? key.population : NULL,
                     .area = audit->long_axes & MAS_BY_AREA ? key.area : NULL,
                     .item = key.item};
}

/* The grid that a quantity's items show: their least F above 0, and their largest. */
static mas_refpoint_options grid_of(mas_auditor *audit, mas_label quantity)
{
    mas_source *source = &audit->sources[quantity];
    for (size_t i = 0, end = source->f_max > 0.0 ? 0 : audit->table->count; i < end; i++) {
        const mas_row *row = &audit->table->rows[i];
        const char *item = mas_table_text(audit->table, row->index[MAS_ITEM]);
        char first[MAS_NUMBER_SIZE];
        double f = 0.0;
        if (row->quantity == quantity && sscanf(item, "%31s", first) == 1 &&
            mas_parse_number(first, &f, NULL) && f > 0.0) {
            source->f_step = source->f_max > 0.0 ? fmin(source->f_step, f) : f;
            source->f_max = fmax(source->f_max, f);
        }
    }
    return (mas_refpoint_options){source->f_step, .f_max = fmax(source->f_max, 2 * source->f_step)};
}

mas_figure mas_surface_value(mas_auditor *audit, const mas_claim *claim, const char *item)
{
    mas_refpoint_options grid = grid_of(audit, claim->row->quantity);
    mas_key key = mas_row_key(audit->table, claim->row);
    grid.surface = true;
    key.item = item;
    return audit->options.model == NULL
               ? lacking(MAS_LACKS_CASE)
               : looked_up(audit, table_for(audit, grid, 0.0), claim->source->about->name, key);
}

static mas_figure on_curve(mas_auditor *audit, mas_refpoint_options grid, const char *curve,
                           mas_key scope, double f)
{
    char item[MAS_NUMBER_SIZE];
    snprintf(item, sizeof item, "%.10g", f);
    scope.item = item;
    return looked_up(audit, table_for(audit, grid, 0.0), curve, scope);
}

static bool is_multiple(double f, double step)
{
    return fabs(f / step - round(f / step)) < 1e-7;
}

/* A curve at any F, and what the rounding of that F can change. */
static mas_figure curve_at(mas_auditor *audit, const char *curve, mas_key scope, mas_figure f)
{
    const mas_refpoint_options usual = {.f_step = 0.01, .f_max = 3.0};
    if (is_multiple(f.value, usual.f_step) && f.value <= usual.f_max) {
        return on_curve(audit, usual, curve, scope, f.value);
    }
    double at[] = {f.value, f.value + f.error};
    mas_figure values[2];
    for (size_t i = 0; i < 2; i++) {
        mas_refpoint_options grid = {.f_step = at[i], .f_max = 2.0 * at[i]};
        values[i] =
            i > 0 && f.error < 1e-12 ? values[0] : on_curve(audit, grid, curve, scope, at[i]);
    }
    values[0].error = fabs(values[1].value - values[0].value);
    return values[0];
}

/* Unless it is given, the step is 0.01, or the finer one of which F is a multiple. */
static double step_of(const mas_auditor *audit, double f)
{
    const double steps[] = {0.01, 0.001, 0.0001};
    for (size_t i = 0; i < sizeof steps / sizeof *steps && audit->options.f_step == 0.0; i++) {
        if (is_multiple(f, steps[i])) {
            return steps[i];
        }
    }
    return fmax(audit->options.f_step, 1e-7 * f);
}

static mas_figure exact_f(mas_auditor *audit, mas_claim *claim)
{
    mas_key scope = scope_of(audit, claim);
    double percentage = 0.0;
    mas_parse_number(scope.item, &percentage, NULL);
    mas_refpoint_options search = {.f_step = 0.05, .f_max = 10.0, .refine = true};
    percentage = percentage > 0.0 && percentage < 100.0 ? percentage : 0.0;
    mas_figure f =
        looked_up(audit, table_for(audit, search, percentage), claim->source->about->name, scope);
    f.error = step_of(audit, claim->got.value);
    claim->formula = "the point's definition (SDD 3.2.4.4.5), to within one step of the grid";
    return f;
}

static mas_figure own_value(mas_auditor *audit, const mas_claim *claim, const char *prefix,
                            const char *point)
{
    char name[MAS_MESSAGE_SIZE];
    snprintf(name, sizeof name, "%s%s", prefix, point);
    const mas_row *row =
        mas_find_row(audit, audit->grain, name, mas_row_key(audit->table, claim->row));
    if (row == NULL) {
        return lacking(MAS_LACKS_POINT);
    }
    mas_show_input(audit, name, claim->named, claim->at, row->value);
    return mas_row_figure(audit, row);
}

static mas_figure value_at_point(mas_auditor *audit, mas_claim *claim, const char *measure,
                                 const char *point)
{
    mas_key scope = scope_of(audit, claim);
    bool msy = strncmp(point, "msy", strlen("msy")) == 0;
    bool per_recruit = strcmp(measure, "ypr") == 0 || strcmp(measure, "sbpr") == 0;
    mas_figure f = own_value(audit, claim, "f_", point);
    if (f.lacks != 0 || !(f.value >= 0.0 && f.value < 100.0)) {
        return lacking(MAS_LACKS_POINT);
    }
    claim->formula = "the equilibrium at the candidate's own F for that point (MSY steps 2 to 8)";
    if (per_recruit && !msy) {
        return curve_at(audit, measure, scope, f);
    }
    char curve[MAS_MESSAGE_SIZE];
    const char *total = !per_recruit ? measure : (*measure == 'y' ? "yield" : "spawning_biomass");
    snprintf(curve, sizeof curve, "equilibrium_%s%s", total,
             *total == 'y' && strcmp(point, "msy_closed") == 0 ? "_closed" : "");
    mas_figure figure = curve_at(audit, curve, scope, f);
    return per_recruit ? quotient(figure, curve_at(audit, "equilibrium_recruits", scope, f))
                       : figure;
}

/* What a quantity measures at which point, as in spawning_biomass_msy. NULL if it is no such. */
static const char *measure_of(const char *name, const char **point)
{
    static const char *const measures[] = {"f",     "ypr",      "sbpr",
                                           "yield", "recruits", "spawning_biomass"};
    *point = name;
    for (size_t i = 0; i < sizeof measures / sizeof *measures; i++) {
        size_t length = strlen(measures[i]);
        if (strncmp(name, measures[i], length) == 0 && name[length] == '_') {
            *point = name + length + 1;
            return measures[i];
        }
    }
    return strncmp(name, "msy", strlen("msy")) == 0 ? "yield" : NULL;
}

/* MSY eq. 21 to 26, which need no case. */
static mas_figure from_own_recruits(mas_auditor *audit, mas_claim *claim, const char *measure,
                                    const char *point)
{
    bool yield = measure != NULL && strcmp(measure, "yield") == 0;
    if (strcmp(point, "msy") != 0 ||
        !(yield || (measure != NULL && strcmp(measure, "spawning_biomass") == 0))) {
        return lacking(MAS_LACKS_CASE);
    }
    claim->formula = "a total at MSY is the value per recruit × recruits (MSY eq. 21 to 26)";
    mas_figure each = own_value(audit, claim, yield ? "ypr_" : "sbpr_", point);
    mas_figure total = product(each, own_value(audit, claim, "recruits_", point));
    return total.lacks != 0 ? lacking(MAS_LACKS_CASE) : total;
}

mas_figure mas_wanted_reference_point(mas_auditor *audit, mas_claim *claim)
{
    const char *name = claim->source->about->name;
    const char *item = mas_row_key(audit->table, claim->row).item;
    const char *point = NULL;
    const char *measure = measure_of(name, &point);
    double f = 0.0;
    if (!claim->placed || mas_is_standard_error(audit->table, claim->row)) {
        return lacking(claim->placed ? MAS_LACKS_EQUATION : MAS_LACKS_PLACE);
    }
    if (audit->options.model == NULL) {
        return from_own_recruits(audit, claim, measure, point);
    }
    if (strncmp(name, "surface_", strlen("surface_")) == 0) {
        claim->formula = "the equilibrium at each area's F (MSY steps 2 to 8)";
        return mas_surface_value(audit, claim, item);
    }
    if (claim->source->about <= mas_quantity_find("equilibrium_recruits")) {
        claim->formula = "the equilibrium at that F (SDD eq. 74 to 79; MSY steps 2 to 8)";
        return mas_parse_number(item, &f, NULL)
                   ? on_curve(audit, grid_of(audit, claim->row->quantity), name,
                              scope_of(audit, claim), f)
                   : lacking(MAS_LACKS_PLACE);
    }
    if (measure != NULL && strcmp(measure, "f") == 0) {
        return exact_f(audit, claim);
    }
    /* A dynamic point has its own biology, and at the crash F every total is a limit. */
    return measure == NULL || strcmp(point, "dynamic") == 0 || strcmp(point, "crash") == 0
               ? lacking(MAS_LACKS_EQUATION)
               : value_at_point(audit, claim, measure, point);
}
