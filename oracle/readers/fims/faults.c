/* The known faults of FIMS, each with its effect on this file, and a fit that failed. */
#include <string.h>

#include "readers/fims/fims.h"

static mas_figure short_numbers(fims_work *work)
{
    return fims_unfished_numbers(work, FIMS_WITH_SHORT_PLUS_GROUP);
}

static mas_figure high_ratio(fims_work *work)
{
    return fims_ratio(work, FIMS_WITH_SHORT_PLUS_GROUP);
}

/* FIMS applies its yearly step once within the first year, and takes that for the equilibrium. */
static mas_figure short_plus_group(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    const fims_rule *rule = fims_origin_of(audit, claim)->rule;
    return rule == &fims_unfished_numbers_rule ? fims_by_equation(audit, claim, short_numbers)
           : rule == &fims_ratio_rule          ? fims_by_equation(audit, claim, high_ratio)
                                               : right;
}

static mas_figure by_m_arrived_at(mas_auditor *audit, mas_cell at)
{
    return fims_production(audit, at, FIMS_BY_M_ARRIVED_AT);
}

/* The number of a missing year is used as the position of a cell. */
static mas_figure zeroed_cell(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    const fims_file *file = mas_program_data(audit);
    const fims_origin *of = fims_origin_of(audit, claim);
    return of->rule == &fims_density_rules[FIMS_MULTINOMIAL] && of->composition != NULL &&
                   of->position < file->years &&
                   fims_is_missing(&of->density->observed, of->position, of->density->bins)
               ? exact(0.0)
               : right;
}

MAS_PRINTF(2, 3)
static const char *worded(mas_pool *pool, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *words = mas_pool_format(pool, format, arguments);
    va_end(arguments);
    return words;
}

/* An effect on the ratio counts as one on spawning biomass, and the unfished stock is a reference
 * point. What a new fit would make of the right curve is not known. */
const mas_cause *fims_faults(const fims_file *file, mas_pool *pool)
{
    double right = fims_spawners_per_recruit(NULL, file, FIMS_RIGHTLY).value;
    double short_one = fims_spawners_per_recruit(NULL, file, FIMS_WITH_SHORT_PLUS_GROUP).value;
    double shifted = fims_spawners_per_recruit(NULL, file, FIMS_BY_M_ARRIVED_AT).value;
    double ratio_excess = right / short_one - 1.0;
    double excess = shifted / right - 1.0;
    const char *of_ratio =
        isfinite(ratio_excess)
            ? worded(pool,
                     ". Unfished spawning biomass is then %.3g%% too low, and every spawning "
                     "biomass ratio %.3g%% too high",
                     100.0 * (1.0 - short_one / right), 100.0 * ratio_excess)
            : "";
    const mas_cause faults[] = {
        {"fims_unfished_plus_group", MAS_CHECK_INITIAL_STATE,
         worded(pool,
                "the first year's unfished plus group is its entrants × (1 + exp(−M)), and not its "
                "entrants/(1 − exp(−M))%s",
                of_ratio),
         .misprint = short_plus_group,
         .effect = {true, ratio_excess, 0.0, 1.0 - short_one / right}},
        {"fims_spawners_per_recruit", MAS_CHECK_RECRUITMENT,
         worded(
             pool,
             "unfished spawners per recruit survive by the M of the age that they reach, and not "
             "of the age that they leave. The stock-recruit curve then takes %.6g for %.6g, "
             "which is %.3g%% too %s",
             shifted, right, 100.0 * fabs(excess), excess > 0.0 ? "high" : "low"),
         MAS_TERM_PRODUCTION, by_m_arrived_at, .effect = {true, NAN, NAN, fabs(excess)}},
        {"fims_multinomial_cells_zeroed", MAS_CHECK_LIKELIHOOD,
         "each missing year of a composition puts a 0 into the cell of the report that has that "
         "year's number. The density's total and the fit are not touched",
         .misprint = zeroed_cell, .effect = {.measured = true}},
        {.name = NULL}};
    mas_cause *kept = mas_pool_take(pool, 1, sizeof faults);
    return kept == NULL ? NULL : memcpy(kept, faults, sizeof faults);
}

/* Why a density is not a number, as far as the file shows it. */
static const char *reason_for(const fims_file *file, const fims_density *density, mas_pool *pool)
{
    const fims_fleet *fleet = density->fleet;
    const char *opening = worded(pool, "The lpdf_value of %s, on line %u, is not a number.",
                                 density->name, (unsigned)density->total.at->line);
    for (size_t year = 0;
         fleet != NULL && density->composition == &fleet->lengths && year < file->years; year++) {
        if (fims_lacks_ages(fleet, year) && !fims_is_missing(density->data, year, density->bins) &&
            fims_is_missing(&density->expected, year, density->bins)) {
            return worded(
                pool,
                "%s In year %zu, fleet %s has lengths but no ages. FIMS makes length "
                "shares from the expected ages after scaling those to the observed total, "
                "which is then 0, so the shares are 0/0.",
                opening, year + 1, fleet->name);
        }
    }
    return opening;
}

void fims_flag_failed_fit(const fims_file *file, mas_reading *reading)
{
    mas_finding *finding =
        fims_has_failed(file)
            ? mas_flag(reading, MAS_CHECK_LIKELIHOOD, "failed_fit",
                       "the fit failed: its objective is not a number, which FIMS writes as -999, "
                       "so no value in the file is an estimate")
            : NULL;
    if (finding == NULL) {
        return;
    }
    finding->place = (mas_place){"objective", .line = file->objective.at->line};
    for (size_t i = 0; i < file->density_count && finding->explanation == NULL; i++) {
        if (!isfinite(fims_value(&file->densities[i].total, 0))) {
            finding->explanation = reason_for(file, &file->densities[i], &reading->pool);
        }
    }
}
