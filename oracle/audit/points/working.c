/* The setting in which one row of reference points is worked out. */
#include <stdio.h>
#include <string.h>

#include "audit/points/points.h"
#include "audit/reference_points.h"

void mas_curve_tables_free(mas_points_work *work)
{
    if (work != NULL) {
        mas_run_free(work->run);
    }
}

static mas_points_work *work_of(mas_variant *variant)
{
    if (variant->curves == NULL) {
        variant->curves = mas_pool_take(&variant->pool, 1, sizeof *variant->curves);
    }
    return variant->curves;
}

/* The run gives the past F, and the years that some points rest on. */
static void run_case(mas_variant *variant)
{
    mas_points_work *work = variant->curves;
    mas_status status = MAS_OK;
    if (variant->start != NULL) {
        mas_messages unheard = {0};
        status = mas_run_create(&variant->model, &work->run, &unheard);
        status = status == MAS_OK ? mas_run_all(work->run, &unheard) : status;
    }
    variant->pool.failed = variant->pool.failed || status == MAS_NO_MEMORY;
    work->opened = true;
    work->runs = status == MAS_OK;
}

mas_scope mas_scope_of(const mas_auditor *audit, const mas_claim *claim)
{
    unsigned named = claim->named & audit->long_axes;
    return (mas_scope){named & MAS_BY_POPULATION ? claim->at.population : MAS_NOWHERE,
                       named & MAS_BY_AREA ? claim->at.area : MAS_NOWHERE,
                       claim->row->index[MAS_POPULATION], claim->row->index[MAS_AREA]};
}

bool mas_start_working(mas_auditor *audit, mas_claim *claim, mas_working *working)
{
    *working =
        (mas_working){audit, &audit->variant->model, work_of(audit->variant), claim,
                      .scope = claim == NULL ? MAS_WHOLE_SYSTEM : mas_scope_of(audit, claim)};
    if (working->work == NULL || work_of(&audit->plain) == NULL ||
        mas_own_curves_of(audit) == NULL) {
        return false;
    }
    if (!working->work->opened) {
        run_case(audit->variant);
    }
    return true;
}

void mas_show(const mas_working *working, const char *name, double value)
{
    working->audit->worked = working->worked;
    mas_show_input(working->audit, name, 0, working->claim->at, value);
    working->audit->worked = NULL;
}

bool mas_differs(const mas_working *working, mas_figure right, mas_figure own)
{
    return own.lacks == 0 && right.lacks == 0 && isfinite(own.value) &&
           !mas_agrees(working->audit, right, own);
}

mas_figure mas_own_if_other(const mas_working *working, mas_figure right, mas_figure own)
{
    own.assumed = 0;
    return working->own && mas_differs(working, right, own) ? own : right;
}

/* A row may name more than its scope, as a year; then so do its neighbours, or else they do not. */
const mas_row *mas_point_row(const mas_working *working, const char *prefix, mas_sought point)
{
    mas_auditor *audit = working->audit;
    char name[MAS_MESSAGE_SIZE];
    snprintf(name, sizeof name, "%s%s", prefix, point.kind->name);
    mas_key key = mas_row_key(audit->table, working->claim->row);
    key.population = mas_table_text(audit->table, working->scope.population_label);
    key.area = mas_table_text(audit->table, working->scope.area_label);
    key.item = point.item;
    const mas_row *row = mas_find_row(audit, audit->grain, name, key);
    mas_key plain = {.population = key.population, .area = key.area, .item = key.item};
    return row != NULL ? row : mas_find_row(audit, audit->grain, name, plain);
}

uint64_t mas_stamp(const mas_working *working)
{
    const mas_auditor *audit = working->audit;
    const mas_stock *stock = mas_stock_of(working);
    uint64_t version = stock == NULL ? 1 : 2 * (uint64_t)stock->version + stock->is_own;
    return version << 32 | (audit->hypothesis.view_count > 0 ? audit->generation : 0);
}

mas_figure mas_needs_right_curves(const mas_working *working)
{
    return mas_needs(working->audit, "the curves put right, since it may only follow from them");
}
