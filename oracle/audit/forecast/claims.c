/* The rows of a forecast that are not simply terms in its years. */
#include <string.h>

#include "audit/forecast/rows.h"

static bool is_final(const mas_claim *claim)
{
    return claim->source->period == MAS_YEAR_AFTER && (claim->source->about->axes & MAS_BY_AGE);
}

static bool lacks_its_draw(const mas_forecast_work *work)
{
    return work->start.draws != NULL && work->drawn == NULL;
}

bool mas_is_forecast_claim(const mas_auditor *audit, const mas_claim *claim)
{
    const mas_forecast_work *work = audit->plain.forecast;
    const mas_source *source = claim->source;
    if (source->check == MAS_CHECK_FORECAST || work == NULL) {
        return source->check == MAS_CHECK_FORECAST;
    }
    if (is_final(claim)) {
        return source->term == MAS_NO_TERM || (work->reach.final > 0 && lacks_its_draw(work));
    }
    const mas_case *model = mas_model(audit);
    return source->term != MAS_NO_TERM && mas_is_forecast(model, claim->at) &&
           (lacks_its_draw(work) || (source->term == MAS_TERM_SHORTFALL &&
                                     !(claim->named & (MAS_BY_FLEET | MAS_BY_SEASON)) &&
                                     mas_has_total_catch(model, claim->at)));
}

/* The table's own years end before those of its summaries. */
static mas_figure earlier_final(mas_auditor *audit, mas_claim *claim)
{
    const mas_case *model = mas_model(audit);
    bool weighed = strcmp(claim->source->about->unit, "biomass") == 0;
    mas_figure total = exact(0.0);
    mas_cell at = claim->at;
    at.year = mas_history_length(model) + audit->plain.forecast->reach.final;
    claim->formula = audit->terms[weighed ? MAS_TERM_BIOMASS : MAS_TERM_NUMBERS].entry.formula;
    do {
        mas_figure fish = at.age == 0 ? exact(0.0) : mas_stepped_numbers(audit, at);
        total = sum(total, weighed ? product(fish, mas_get(audit, MAS_TERM_WEIGHT, at)) : fish);
    } while (mas_next_cell(model, MAS_PER_CELL & ~claim->named, &at));
    return total;
}

static mas_figure of_a_run(mas_auditor *audit, mas_claim *claim)
{
    const mas_forecast_work *work = audit->plain.forecast;
    if (is_final(claim) && work->reach.final > work->reach.audited) {
        return mas_needs(audit, "a case whose forecast reaches the table's last year, which they "
                                "come after");
    }
    if (!claim->placed) {
        return lacking(MAS_LACKS_PLACE);
    }
    if (lacks_its_draw(work) && !(is_final(claim) && work->reach.final == 0)) {
        return mas_needs(audit, "a case whose forecast.draws has just this path's draw");
    }
    if (is_final(claim)) {
        return earlier_final(audit, claim);
    }
    claim->formula = "shortfall = the catch set for all fleets − the catch taken";
    return mas_total_shortfall(audit, claim->at);
}

static bool is_probability(const mas_claim *claim)
{
    return strcmp(claim->source->about->unit, "probability") == 0;
}

/* Whether each label but the year is one of the case's, on an axis that the quantity has. */
static bool has_place(const mas_auditor *audit, const mas_claim *claim)
{
    mas_cell at = claim->at;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        size_t length = axis == MAS_FLEET ? mas_model(audit)->fleet_count : audit->lengths[axis];
        if ((claim->named & (1U << axis)) && axis != MAS_YEAR &&
            *mas_cell_member(&at, axis) >= length) {
            return false;
        }
    }
    return (claim->named & ~claim->source->about->axes & audit->long_axes) == 0;
}

static mas_figure of_a_forecast(mas_auditor *audit, mas_claim *claim, mas_pool *pool)
{
    const mas_case *model = mas_model(audit);
    bool is_threshold = strcmp(claim->source->about->name, "risk_threshold") == 0;
    if (!has_place(audit, claim)) {
        return lacking(MAS_LACKS_PLACE);
    }
    mas_entry entry = mas_entry_of(audit, claim);
    if (audit->plain.forecast->is_ensemble) {
        return mas_needs(audit, "`masref compare` with the table of `masref forecast` on all the "
                                "ensemble's cases, as one case does not give it");
    }
    if (entry.point.subject == MAS_SUBJECTS && !is_threshold && !is_probability(claim)) {
        return mas_needs(audit, "`masref compare` with the table of `masref forecast` and the same "
                                "--probability, --rebuild or --msy, which the case does not hold");
    }
    if (audit->variant->start == NULL) {
        return mas_needs(audit, "a case with years and recruitment");
    }
    if (is_threshold) {
        return mas_wanted_threshold(audit, claim);
    }
    bool summary = entry.point.subject < MAS_FORECAST_MEASURES;
    bool has_year = claim->named & MAS_BY_YEAR;
    if (!has_year && !is_probability(claim)) {
        return mas_needs(audit, "a year");
    }
    if (has_year ? !claim->placed || !(summary || mas_is_forecast(model, claim->at))
                 : !model->forecast.given) {
        return mas_needs(audit, "a case whose `forecast` block has those years");
    }
    return summary                 ? mas_wanted_summary(audit, claim, entry, pool)
           : is_probability(claim) ? mas_wanted_probability(audit, claim, pool)
                                   : mas_wanted_deviate(audit, claim, entry, pool);
}

mas_figure mas_wanted_forecast(mas_auditor *audit, mas_claim *claim)
{
    if (claim->source->check != MAS_CHECK_FORECAST) {
        return of_a_run(audit, claim);
    }
    mas_pool pool = {0};
    mas_figure want = audit->plain.forecast == NULL ? lacking(MAS_LACKS_CASE)
                                                    : of_a_forecast(audit, claim, &pool);
    audit->pool.failed = audit->pool.failed || pool.failed;
    mas_pool_free(&pool);
    mas_figure within = exact(fmin(1.0, fmax(0.0, claim->got.value)));
    if (want.lacks != 0 && is_probability(claim) && !mas_agrees(audit, within, claim->got)) {
        claim->formula = "a probability lies in 0 to 1";
        return within;
    }
    return want;
}
