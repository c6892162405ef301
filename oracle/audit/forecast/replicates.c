/* One replicate's values and deviates. Where no equation leads to a value, the replicates of its
 * year can still be wrong together; that they are not makes none of them checked. */
#include "audit/forecast/rows.h"

/* The mean and sd of the candidate's replicates at a point, and what they should be. */
typedef struct mas_moments {
    uint32_t generation;
    double own[2], wanted[2];
    bool agree;
} moments;

/* Fewer than 3 in 10¹² standard normal deviates lie further from 0. */
static const double furthest_deviate = 7.0;

/* Deviates are standard normal. The cube root of a variance is nearly normal (Wilson, Hilferty). */
static mas_figure moment_of_deviates(mas_item_kind kind, size_t count, double got)
{
    const double standard_errors = 6.0;
    if (kind == MAS_MEAN) {
        return (mas_figure){0.0, .error = standard_errors / sqrt((double)count)};
    }
    double spread = 2.0 / (9.0 * fmax(1.0, (double)count - 1.0));
    double root = 1.0 - spread + (got > 1.0 ? 1.0 : -1.0) * standard_errors * sqrt(spread);
    double limit = pow(fmax(0.0, root), 1.5) * sqrt(1.0 - 1.0 / (double)count);
    return (mas_figure){1.0, .error = fabs(limit - 1.0)};
}

/* Those that are not possible fail on their own. */
static mas_sample possible_values(const mas_auditor *audit, mas_point point, mas_pool *pool)
{
    mas_sample all = mas_own_sample(audit, point, pool);
    double *values = mas_pool_doubles(pool, all.count);
    double *errors = mas_pool_doubles(pool, all.count);
    double limit = point.subject > MAS_FELL_SHORT ? furthest_deviate : INFINITY;
    size_t count = 0;
    for (size_t i = 0; i < all.count && !pool->failed; i++) {
        if (fabs(all.values[i]) < limit) {
            values[count] = all.values[i];
            errors[count++] = all.errors[i];
        }
    }
    return (mas_sample){values, errors, .count = count};
}

static void find_moments(mas_auditor *audit, mas_point point, moments *found, mas_pool *pool)
{
    mas_sample own = possible_values(audit, point, pool);
    *found = (moments){audit->generation, .agree = true};
    for (mas_item_kind kind = MAS_MEAN; kind <= MAS_SD && own.count > 0; kind++) {
        mas_figure got = mas_summary_of(own, kind, 0.0, pool);
        mas_figure want = point.subject > MAS_FELL_SHORT
                              ? moment_of_deviates(kind, own.count, got.value)
                              : mas_expected_summary(audit, (mas_entry){point, .kind = kind},
                                                     own.count, got.value, pool);
        found->own[kind] = got.value;
        found->wanted[kind] = want.value;
        found->agree = found->agree && (want.lacks != 0 || mas_agrees(audit, want, got));
    }
}

/* If the replicates' mean or sd is wrong, the value that the row would have with the right ones. */
static mas_figure among_replicates(mas_auditor *audit, mas_claim *claim, mas_point point,
                                   mas_pool *pool)
{
    static const char *const names[][2] = {{"the replicates' mean", "the mean wanted"},
                                           {"the replicates' sd", "the sd wanted"}};
    mas_entries rows = mas_entries_at(audit, point, MAS_REPLICATE);
    if (rows.count > 0 && rows.first->moments == NULL) {
        rows.first->moments = mas_pool_take(&audit->plain.pool, 1, sizeof(moments));
    }
    moments *found = rows.count > 0 ? rows.first->moments : NULL;
    if (found != NULL && found->generation != audit->generation) {
        mas_finding *worked = audit->worked;
        audit->worked = NULL;
        find_moments(audit, point, found, pool);
        audit->worked = worked;
    }
    if (found == NULL || found->agree) {
        return lacking(MAS_LACKS_EQUATION);
    }
    for (mas_item_kind kind = MAS_MEAN; kind <= MAS_SD; kind++) {
        mas_show_named(audit, names[kind][0], found->own[kind]);
        mas_show_named(audit, names[kind][1], found->wanted[kind]);
    }
    double standardised = found->own[MAS_SD] > 0.0
                              ? (claim->got.value - found->own[MAS_MEAN]) / found->own[MAS_SD]
                              : 1.0;
    mas_figure want = exact(found->wanted[MAS_MEAN] + standardised * found->wanted[MAS_SD]);
    return mas_agrees(audit, want, claim->got) ? lacking(MAS_LACKS_EQUATION) : want;
}

static void show_draws(mas_auditor *audit, mas_entry entry)
{
    const mas_case *model = mas_model(audit);
    size_t places = model->population_count * model->area_count;
    for (mas_point draw = entry.point; draw.year >= mas_history_length(model); draw.year--) {
        for (size_t i = 0; i < places + 2; i++) {
            draw.subject = MAS_RECRUITMENT_DEVIATE + (i < places ? 0 : (unsigned)(i - places) + 1);
            draw.scope = i < places ? i : 0;
            const mas_row *row = mas_entry_row(audit, draw, MAS_REPLICATE, entry.number);
            if (row != NULL && mas_draw_matters(audit, draw)) {
                mas_claim given = mas_claim_of(audit, row);
                mas_show_input(audit, given.source->about->name, given.named, given.at, row->value);
            }
        }
    }
}

mas_figure mas_wanted_replicate(mas_auditor *audit, mas_claim *claim, mas_entry entry,
                                mas_pool *pool)
{
    mas_sample replayed = mas_replayed(audit, entry.point);
    size_t replicate = (size_t)entry.number - 1;
    if (replayed.lacks != 0) {
        return lacking(replayed.lacks);
    }
    if (replicate < replayed.count && !isnan(replayed.values[replicate])) {
        claim->formula = mas_replay_formula;
        if (audit->worked != NULL) {
            show_draws(audit, entry);
        }
        return (mas_figure){replayed.values[replicate], replayed.errors[replicate],
                            .assumed = MAS_ASSUMES_RUN};
    }
    claim->formula = mas_monte_carlo_formula;
    mas_figure want = mas_fixed_value(audit, claim, entry.point);
    want = want.lacks == 0 ? want : among_replicates(audit, claim, entry.point, pool);
    want.assumed |= MAS_ASSUMES_RUN;
    return want.lacks == 0
               ? want
               : mas_with_identities(
                     audit, claim, entry,
                     mas_needs(audit, "that replicate's deviates up to that year: its rows of "
                                      "recruitment_deviate, implementation_deviate or "
                                      "resampled_year, as `masref forecast --each` writes them"),
                     pool);
}

/* A draw has no equation. It is right if its distribution could have given it. */
mas_figure mas_wanted_deviate(mas_auditor *audit, mas_claim *claim, mas_entry entry, mas_pool *pool)
{
    double got = claim->got.value;
    if (!isfinite(got)) {
        return lacking(MAS_LACKS_EQUATION);
    }
    if (entry.kind != MAS_REPLICATE && claim->row->index[MAS_ITEM] != MAS_BLANK) {
        return mas_needs(audit, "in `item` a replicate's number, or a blank for a single path");
    }
    if (entry.point.scope == MAS_NOWHERE) {
        return mas_needs(audit, "the population and area that it was drawn for");
    }
    if (entry.point.subject == MAS_RESAMPLED_YEAR) {
        mas_span years = mas_drawn_years(mas_model(audit));
        claim->formula = "a past year is drawn from forecast.recruitment.years";
        return exact(fmin(years.last, fmax(years.first, round(got))));
    }
    claim->formula = "a year's deviates have mean 0 and sd 1, within Monte Carlo error, and none "
                     "lies beyond ±7";
    mas_figure want = entry.kind == MAS_REPLICATE && mas_draw_matters(audit, entry.point)
                          ? among_replicates(audit, claim, entry.point, pool)
                          : lacking(MAS_LACKS_EQUATION);
    return want.lacks == 0 ? want : exact(fmin(furthest_deviate, fmax(-furthest_deviate, got)));
}
