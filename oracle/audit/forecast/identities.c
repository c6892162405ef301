/* What must hold among a random forecast's own rows, whatever its random numbers were. */
#include "audit/forecast/rows.h"

/* The row of another point with the same item. One that is itself beyond the Monte Carlo error has
 * failed already, and is not held against a second row. */
static mas_figure beside(mas_auditor *audit, mas_entry other, mas_pool *pool)
{
    const mas_row *row = mas_entry_row(audit, other.point, other.kind, other.number);
    if (row == NULL) {
        return lacking(MAS_LACKS_EQUATION);
    }
    mas_figure got = mas_row_figure(audit, row);
    mas_finding *worked = audit->worked;
    audit->worked = NULL;
    mas_figure want =
        other.kind == MAS_REPLICATE
            ? got
            : mas_expected_summary(audit, other, mas_replicates_run(audit->plain.forecast),
                                   got.value, pool);
    audit->worked = worked;
    if (worked != NULL) {
        mas_claim claim = mas_claim_of(audit, row);
        const char *name = mas_verdict_format(audit->verdict, "%s %s", claim.source->about->name,
                                              mas_table_text(audit->table, row->index[MAS_ITEM]));
        mas_show_input(audit, name, claim.named, claim.at, got.value);
    }
    return want.lacks != 0 || mas_agrees(audit, want, got) ? got : lacking(MAS_LACKS_EQUATION);
}

static mas_figure sum_of_scopes(mas_auditor *audit, mas_entry part, size_t first, size_t count,
                                mas_pool *pool)
{
    unsigned subject = part.point.subject;
    bool adds_up = subject != MAS_FORECAST_DEPLETION && subject != MAS_FORECAST_F &&
                   subject != MAS_FORECAST_HARVEST_RATE &&
                   (part.kind == MAS_MEAN || part.kind == MAS_REPLICATE);
    bool has_parts = part.point.scope == 0 && count > 0 && adds_up;
    mas_figure total = has_parts ? exact(0.0) : lacking(MAS_LACKS_EQUATION);
    for (size_t i = 0; i < count && total.lacks == 0; i++) {
        part.point.scope = first + i;
        total = sum(total, beside(audit, part, pool));
    }
    return total;
}

/* Each draw has an unfished biomass of its own, and a mean of ratios is no ratio of means. */
static mas_figure ratio(mas_auditor *audit, const mas_claim *claim, mas_entry entry, mas_pool *pool)
{
    mas_entry top = entry;
    if (entry.point.subject == MAS_FORECAST_DEPLETION &&
        audit->plain.forecast->start.draws == NULL) {
        top.point.subject = MAS_FORECAST_SPAWNING_BIOMASS;
        mas_figure spawners = beside(audit, top, pool);
        return quotient(spawners,
                        mas_unfished_spawners(audit, claim->named & MAS_PER_PLACE, claim->at));
    }
    if (entry.point.subject != MAS_FORECAST_HARVEST_RATE || entry.kind != MAS_REPLICATE) {
        return lacking(MAS_LACKS_EQUATION);
    }
    top.point.subject = MAS_FORECAST_CATCH_BIOMASS;
    entry.point.subject = MAS_FORECAST_BIOMASS;
    mas_figure caught = beside(audit, top, pool);
    return quotient(caught, beside(audit, entry, pool));
}

/* The row itself, or the percentile before it if that is larger. */
static mas_figure in_order(mas_auditor *audit, const mas_claim *claim, mas_entry entry,
                           mas_pool *pool)
{
    mas_entries all = mas_entries_at(audit, entry.point, MAS_PERCENTILE);
    while (all.count > 0 && all.first[all.count - 1].number >= entry.number) {
        all.count--;
    }
    mas_figure lower = entry.kind == MAS_PERCENTILE && all.count > 0
                           ? beside(audit, all.first[all.count - 1], pool)
                           : lacking(MAS_LACKS_EQUATION);
    return lower.value > claim->got.value ? lower : lacking(MAS_LACKS_EQUATION);
}

typedef enum {
    OVER_AREAS,
    OVER_POPULATIONS,
    OVER_FLEETS,
    RATIO,
    ORDER,
    IDENTITIES
} identity;

/* `telling` is false for one that a wrong value could well meet. */
static mas_figure by_identity(mas_auditor *audit, const mas_claim *claim, mas_entry entry,
                              identity which, bool *telling, mas_pool *pool)
{
    const mas_case *model = mas_model(audit);
    const size_t firsts[] = {1 + model->population_count, 1,
                             1 + model->population_count + model->area_count};
    const size_t counts[] = {model->area_count, model->population_count, model->fleet_count};
    *telling = which < RATIO ? counts[which] > 1 : which == RATIO;
    return which < RATIO    ? sum_of_scopes(audit, entry, firsts[which], counts[which], pool)
           : which == RATIO ? ratio(audit, claim, entry, pool)
                            : in_order(audit, claim, entry, pool);
}

mas_figure mas_with_identities(mas_auditor *audit, mas_claim *claim, mas_entry entry,
                               mas_figure want, mas_pool *pool)
{
    static const char formula[] =
        "the forecast's rows agree with each other: a whole is the sum of its areas, populations "
        "or "
        "fleets; depletion = spawning biomass / unfished; harvest rate = catch / biomass; no "
        "percentile is below the one before";
    for (identity which = 0; which < IDENTITIES; which++) {
        bool telling = false;
        mas_finding *worked = audit->worked;
        audit->worked = NULL;
        mas_figure figure = by_identity(audit, claim, entry, which, &telling, pool);
        audit->worked = worked;
        if (figure.lacks == 0 && !mas_agrees(audit, figure, claim->got)) {
            claim->formula = formula;
            return by_identity(audit, claim, entry, which, &telling, pool);
        }
        if (figure.lacks == 0 && want.lacks != 0 && telling) {
            claim->formula = formula;
            want = figure;
        }
    }
    return want;
}
