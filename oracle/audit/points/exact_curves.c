/* A stock's curves at any F. The reference gives the sizes at that F and solves for the recruits
 * that are produced; the sums over ages are the audit's own. */
#include <string.h>

#include "audit/points/points.h"

void mas_set_f(const mas_stock *stock, mas_equilibrium *equilibrium, mas_area_f f)
{
    const mas_case *model = equilibrium->model;
    mas_cell at = {0};
    do {
        mas_step *step = &equilibrium->steps[at.season];
        for (at.fleet = 0; at.fleet < model->fleet_count; at.fleet++) {
            step->f[at.fleet * step->places + mas_place_index(model, &at)] =
                mas_f_of_fleet(stock, f, at).value;
        }
    } while (mas_next_cell(model, MAS_PER_PLACE | MAS_BY_SEASON, &at));
}

static mas_status produce(mas_stock *stock, mas_recruits_from from, size_t sources)
{
    mas_equilibrium *equilibrium = stock->equilibrium;
    mas_messages unheard = {0};
    if (from != MAS_UNFISHED_RECRUITS) {
        return from == MAS_EQUILIBRIUM_RECRUITS
                   ? mas_equilibrium_solve(equilibrium, &unheard)
                   : mas_equilibrium_find_persisting(equilibrium, &unheard);
    }
    mas_status status = mas_equilibrium_prepare(equilibrium, &unheard);
    memcpy(equilibrium->production, stock->unfished_production, sources * sizeof(double));
    bool crowded = equilibrium->steps->weight != equilibrium->steps->uncrowded_weight;
    for (size_t population = 0;
         population < equilibrium->model->population_count && crowded && status == MAS_OK;
         population++) {
        mas_equilibrium_follow(equilibrium, population);
    }
    return status;
}

/* Each production may be off by `doubt` times its unfished value. */
static void sum_production(mas_stock *stock, mas_area_f f, double doubt, mas_sums *by_place,
                           const mas_age_probe *probe)
{
    const mas_step *step = stock->equilibrium->steps;
    for (size_t source = 0; source < step->model->season_count * step->places; source++) {
        stock->production[source] =
            (mas_figure){.value = stock->equilibrium->production[source],
                         .error = doubt * stock->unfished_production[source]};
    }
    memset(by_place, 0, step->places * sizeof *by_place);
    mas_follow_recruits(stock, f, true, by_place, probe);
}

/* Near the crash, recruits are a small difference of large numbers: a share of error in the output
 * per recruit moves them by several times that share of the unfished recruits. */
static double doubt_in_production(mas_stock *stock, mas_area_f f, mas_sums *by_place)
{
    const double leverage = 10.0;
    double share = 1e-13;
    if (stock->is_own) {
        sum_production(stock, f, 0.0, by_place, NULL);
        mas_figure output =
            mas_scope_sum(stock->equilibrium->model, MAS_WHOLE_SYSTEM, by_place, MAS_SUM_OUTPUT);
        share += output.value > 0.0 ? output.error / output.value : 0.0;
    }
    return leverage * share;
}

bool mas_sum_places(mas_stock *stock, mas_recruits_from from, mas_area_f f, mas_sums *by_place,
                    const mas_age_probe *probe)
{
    const mas_step *step = stock->equilibrium->steps;
    mas_set_f(stock, stock->equilibrium, f);
    if (produce(stock, from, step->model->season_count * step->places) != MAS_OK) {
        return false;
    }
    double doubt = from == MAS_EQUILIBRIUM_RECRUITS ? doubt_in_production(stock, f, by_place) : 0.0;
    sum_production(stock, f, doubt, by_place, probe);
    return true;
}

mas_figure mas_scope_sum(const mas_case *model, mas_scope scope, const mas_sums *by_place,
                         mas_sum which)
{
    mas_figure total = exact(0.0);
    for (size_t place = 0; place < model->population_count * model->area_count; place++) {
        total = mas_scope_has(model, scope, place) ? sum(total, by_place[place].of[which]) : total;
    }
    return total;
}

mas_figure mas_needs_equilibrium(const mas_working *working)
{
    return mas_needs(working->audit, "a case for which `masref refpoints` finds that equilibrium");
}

/* The sums at one F for the whole system. */
typedef struct mas_kept_sums {
    double f;
    mas_recruits_from from;
    uint32_t version;
    bool found;
    mas_sums *by_place;
} kept_sums;

/* Each F of the candidate's grid has two places of its own, and others share the rest. */
static kept_sums *slot_for(const mas_working *working, mas_stock *stock, mas_recruits_from from,
                           double f)
{
    const size_t most_places_kept = 65521;
    const mas_own_curves *own = mas_own_curves_of(working->audit);
    size_t shared = (most_places_kept / (stock->equilibrium->steps->places + 3)) | 1;
    size_t on_grid = own->step > 0.0 ? (size_t)round(own->top / own->step) + 1 : 0;
    if (stock->kept == NULL) {
        stock->kept =
            mas_pool_take(&working->audit->variant->pool, shared + 2 * on_grid, sizeof(kept_sums));
    }
    uint64_t bits = 0;
    memcpy(&bits, &f, sizeof bits);
    size_t slot = (size_t)((((bits * UINT64_C(0x9E3779B97F4A7C15)) >> 24) + from) % shared);
    if (on_grid > 0 && from != MAS_PERSISTING_RECRUITS && f >= 0.0 && f <= own->top &&
        mas_is_multiple(exact(f), own->step)) {
        slot = shared + 2 * (size_t)round(f / own->step) + from;
    }
    return stock->kept == NULL ? NULL : &stock->kept[slot];
}

/* NULL if they cannot be had. They last until the next call. With a probe they are made anew. */
static const mas_sums *sums_at(const mas_working *working, mas_recruits_from from, double f,
                               const mas_age_probe *probe)
{
    const mas_case *model = working->model;
    mas_pool *pool = &working->audit->variant->pool;
    mas_stock *stock = mas_stock_of(working);
    mas_area_work *areas = mas_area_work_of(working);
    size_t places = model->population_count * model->area_count;
    kept_sums *kept = stock == NULL || areas == NULL ? NULL : slot_for(working, stock, from, f);
    if (kept == NULL) {
        return NULL;
    }
    if (kept->by_place == NULL) {
        kept->by_place = mas_pool_take(pool, places, sizeof *kept->by_place);
    }
    if (kept->by_place != NULL &&
        (kept->version != stock->version || fabs(kept->f - f) > 1e-15 * fabs(f) ||
         kept->from != from || probe != NULL)) {
        for (size_t area = 0; area < model->area_count; area++) {
            areas->even[area] = f;
        }
        mas_area_f fishing = {areas->even, model->reference_points.f_pattern};
        *kept = (kept_sums){f, from, stock->version,
                            mas_sum_places(stock, from, fishing, kept->by_place, probe),
                            kept->by_place};
        if (kept->found && from == MAS_EQUILIBRIUM_RECRUITS) {
            mas_follow_recruits(stock, fishing, false, kept->by_place, probe);
        }
    }
    return kept->found ? kept->by_place : NULL;
}

static const struct {
    mas_recruits_from from;
    mas_sum sum;
} recipes[] = {[MAS_CURVE_YPR] = {MAS_UNFISHED_RECRUITS, MAS_SUM_YIELD},
               [MAS_CURVE_SBPR] = {MAS_UNFISHED_RECRUITS, MAS_SUM_SPAWNERS},
               [MAS_CURVE_SPR] = {MAS_UNFISHED_RECRUITS, MAS_SUM_OUTPUT},
               [MAS_CURVE_OUTPUT] = {MAS_UNFISHED_RECRUITS, MAS_SUM_OUTPUT},
               [MAS_CURVE_MEAN_F] = {MAS_UNFISHED_RECRUITS, MAS_SUM_F},
               [MAS_CURVE_YIELD] = {MAS_EQUILIBRIUM_RECRUITS, MAS_SUM_YIELD},
               [MAS_CURVE_YIELD_CLOSED] = {MAS_EQUILIBRIUM_RECRUITS, MAS_SUM_YIELD_CLOSED},
               [MAS_CURVE_SPAWNERS] = {MAS_EQUILIBRIUM_RECRUITS, MAS_SUM_SPAWNERS},
               [MAS_CURVE_RECRUITS] = {MAS_EQUILIBRIUM_RECRUITS, MAS_SUM_RECRUITS},
               [MAS_CURVE_PERSISTING] = {MAS_PERSISTING_RECRUITS, MAS_SUM_RECRUITS}};

static double inhabited_places(const mas_working *working)
{
    const mas_case *model = working->model;
    double count = 0.0;
    for (size_t place = 0; place < model->population_count * model->area_count; place++) {
        count += mas_scope_has(model, working->scope, place) &&
                 model->populations[place / model->area_count].habitat[place % model->area_count];
    }
    return count;
}

mas_figure mas_exact_curve(const mas_working *working, mas_curve curve, double f)
{
    const mas_case *model = working->model;
    if (curve == MAS_CURVE_SPR) {
        mas_figure output = mas_exact_curve(working, MAS_CURVE_OUTPUT, f);
        return quotient(output, mas_exact_curve(working, MAS_CURVE_OUTPUT, 0.0));
    }
    bool per_recruit = recipes[curve].from == MAS_UNFISHED_RECRUITS;
    if (!per_recruit && !mas_has_recruitment(model)) {
        return mas_needs(working->audit, "a case with `recruitment` in every population");
    }
    const mas_sums *by_place = sums_at(working, recipes[curve].from, f, NULL);
    if (by_place == NULL) {
        return mas_needs_equilibrium(working);
    }
    mas_figure total = mas_scope_sum(model, working->scope, by_place, recipes[curve].sum);
    if (curve == MAS_CURVE_MEAN_F) {
        return quotient(total, exact(inhabited_places(working)));
    }
    return per_recruit
               ? quotient(total, mas_scope_sum(model, working->scope, by_place, MAS_SUM_RECRUITS))
               : total;
}

/* They add up to the curve. Where there are too many to list, ages are taken together. */
void mas_show_terms_by_age(const mas_working *working, mas_curve curve, double f)
{
    const mas_case *model = working->model;
    mas_verdict *verdict = working->audit->verdict;
    if (working->worked == NULL || recipes[curve].sum == MAS_SUM_RECRUITS) {
        return;
    }
    mas_age_probe probe = {working->scope, recipes[curve].sum,
                           mas_pool_doubles(&working->audit->pool, model->age_count)};
    const mas_sums *by_place =
        probe.by_age == NULL ? NULL : sums_at(working, recipes[curve].from, f, &probe);
    if (by_place == NULL) {
        return;
    }
    mas_figure total = mas_scope_sum(model, working->scope, by_place, probe.sum);
    double unit = quotient(mas_exact_curve(working, curve, f), total).value;
    size_t last = model->age_count - 1;
    size_t room = MAS_MOST_INPUTS - 1 - working->worked->input_count;
    size_t together = (last + room - 1) / room;
    for (size_t first = 0; first < last; first += together) {
        size_t end = first + together < last ? first + together : last;
        int youngest = model->ages.first + (int)first;
        double term = 0.0;
        for (size_t age = first; age < end; age++) {
            term += probe.by_age[age];
        }
        mas_show(working,
                 end == first + 1 ? mas_verdict_format(verdict, "term of age %d", youngest)
                                  : mas_verdict_format(verdict, "terms of ages %d to %d", youngest,
                                                       model->ages.first + (int)end - 1),
                 unit * term);
    }
    mas_show(working,
             mas_verdict_format(verdict,
                                model->reference_points.plus_group
                                    ? "term of the plus group (age %d)"
                                    : "term of age %d",
                                model->ages.plus),
             unit * probe.by_age[last]);
}
