/* Counts the rows that were checked, and says which could not be. */
#include "audit/auditor.h"
#include "verdict/tally.h"

typedef struct {
    mas_tally tally;
    size_t lacking[MAS_MOST_LACKS];
} quantity_count;

static const char *need_of(mas_auditor *audit, mas_label quantity, unsigned lacks)
{
    static const char *const needs[MAS_LACKS_END] = {
        [MAS_LACKS_CASE] = "the case",
        [MAS_LACKS_SETTING] = "a case in which it exists",
        [MAS_LACKS_OBSERVATIONS] = "a case with that part of the objective, and its observations",
        [MAS_LACKS_PREDICTIONS] = "rows of `predicted`, or of what was observed",
        [MAS_LACKS_EQUATION] =
            "a result that has it, for `masref compare`, as there is no one-step equation for it"};
    if (lacks > MAS_TERMS) {
        return lacks < MAS_LACKS_END
                   ? needs[lacks]
                   : mas_verdict_format(audit->verdict, "%s", audit->needs[lacks]);
    }
    const char *name = audit->terms[lacks].entry.name;
    if (lacks == audit->sources[quantity].term) {
        name = mas_verdict_format(audit->verdict, "%s at every index", name);
    }
    return audit->options.model == NULL
               ? mas_verdict_format(audit->verdict, "the case, or at least the candidate's %s",
                                    name)
               : mas_verdict_format(audit->verdict, "the candidate's %s", name);
}

static void add_gap(mas_verdict *verdict, mas_gap gap)
{
    mas_gap *slot = mas_verdict_add_gap(verdict);
    if (slot != NULL) {
        *slot = gap;
    }
}

static void report_quantity(mas_auditor *audit, mas_label quantity, const quantity_count *count,
                            const char *const *known)
{
    mas_verdict *verdict = audit->verdict;
    mas_tally_report(&count->tally, audit->table, known, mas_quantity_count(), verdict);
    for (unsigned lacks = 1; lacks < MAS_MOST_LACKS; lacks++) {
        size_t rows = count->lacking[lacks];
        if (rows > 0) {
            const char *what = mas_verdict_format(verdict, "%s (%zu row%s)",
                                                  mas_table_text(audit->table, quantity), rows,
                                                  rows == 1 ? "" : "s");
            add_gap(verdict, (mas_gap){audit->sources[quantity].check, what,
                                       need_of(audit, quantity, lacks)});
        }
    }
}

void mas_report_idle_checks(mas_auditor *audit)
{
    static const char *const needs[MAS_CHECKS] = {
        "total_mortality, fishing_mortality or selectivity",
        "length or weight",
        "the equilibria, or the first year's numbers at age",
        "numbers at age",
        "the oldest age's numbers",
        "spawning_biomass",
        "recruits, or the first age's numbers",
        "catch_numbers or catch_biomass",
        "survey_numbers or survey_biomass",
        "totals, proportions or the ledger, beside their parts",
        "objective, by part",
        "f_msy, msy and the like",
        "criteria, model_weight or averages",
        "forecast_spawning_biomass and the like"};
    mas_verdict *verdict = audit->verdict;
    unsigned listed = 0;
    for (size_t i = 0; i < verdict->gap_count; i++) {
        listed |= 1U << verdict->gaps[i].check;
    }
    for (mas_check check = 0; check < MAS_CHECKS; check++) {
        if (verdict->checks[check].compared == 0 && !(listed & (1U << check))) {
            add_gap(verdict, (mas_gap){check, MAS_WHOLE_CHECK,
                                       mas_verdict_format(
                                           verdict, "rows of %s%s", needs[check],
                                           audit->options.model == NULL ? ", and the case" : "")});
        }
    }
}

static void count_row(mas_auditor *audit, size_t position, quantity_count *count)
{
    const mas_row *row = &audit->table->rows[position];
    const mas_judgement *judged = &audit->judged[position];
    if (judged->lacks == 0) {
        mas_tolerance tolerance = audit->options.tolerance;
        size_t failed = count->tally.failed;
        mas_tally_value(&count->tally, tolerance,
                        (mas_witness){audit->table, row, row->line, judged->want, row->value},
                        judged->error + (tolerance.widen ? audit->rounding[position] : 0.0));
        count->tally.sampled = count->tally.sampled || judged->sampled;
        audit->verdict->checks[judged->check].compared++;
        audit->verdict->checks[judged->check].failed += count->tally.failed - failed;
    } else if (audit->sources[row->quantity].about == NULL) {
        mas_tally_unchecked(&count->tally, MAS_NOTE_UNKNOWN_QUANTITY, row);
    } else if (judged->lacks == MAS_LACKS_PLACE || judged->lacks == MAS_LACKS_FINER_GRAIN) {
        mas_tally_unchecked(
            &count->tally,
            judged->lacks == MAS_LACKS_PLACE ? MAS_NOTE_UNKNOWN_INDEX : MAS_NOTE_AMBIGUOUS, row);
    } else {
        count->lacking[judged->lacks]++;
    }
}

void mas_count_rows(mas_auditor *audit, const bool *chosen, double *want)
{
    const mas_table *table = audit->table;
    size_t labels = mas_table_label_count(table);
    quantity_count **counts = mas_pool_take(&audit->pool, labels, sizeof(quantity_count *));
    const char **known = mas_pool_take(&audit->pool, mas_quantity_count(), sizeof *known);
    for (size_t i = 0; i < table->count && !audit->pool.failed; i++) {
        if (chosen != NULL && !chosen[i]) {
            continue;
        }
        quantity_count **count = &counts[table->rows[i].quantity];
        *count = *count != NULL ? *count : mas_pool_take(&audit->pool, 1, sizeof **count);
        want[i] = audit->judged[i].want;
        if (*count != NULL) {
            count_row(audit, i, *count);
        }
    }
    for (size_t i = 0; i < mas_quantity_count() && !audit->pool.failed; i++) {
        known[i] = mas_quantity_at(i)->name;
    }
    for (mas_label label = 0; label < labels && !audit->pool.failed; label++) {
        if (counts[label] != NULL) {
            report_quantity(audit, label, counts[label], known);
        }
    }
}
