/* The rows of ASAP's stock, catches and indices. */
#include <string.h>

#include "readers/asap/asap.h"

static void add_rows(asap_file *asap, const char *quantity, const mas_rdat_value *value,
                     const char *layout)
{
    mas_rdat_rows(asap->said.file, &asap->said.rows, quantity, 0, (mas_cell){0}, NULL, value,
                  layout);
}

static void state_fleet_f(asap_file *asap, const asap_fleet *fleet, bool discarded)
{
    mas_statements *said = &asap->said;
    mas_cell at = {.fleet = fleet->landed.gear};
    mas_open_series(said, discarded ? "f_of_discards" : "f_of_landings", MAS_CHECK_MORTALITY,
                    MAS_BY_FLEET | MAS_BY_AGE | MAS_BY_YEAR,
                    discarded ? "F × selectivity × share released × release mortality"
                              : "F × selectivity × (1 − share released)");
    for (size_t cell = 0; cell < asap->years * asap->ages; cell++) {
        at.year = cell % asap->years;
        at.age = cell / asap->years;
        mas_figure f = mas_cite(said, asap->full_f, MAS_AT(asap->full_f, at.fleet, at.year));
        f = product(f, mas_cite(said, fleet->selectivity, cell));
        mas_figure released = mas_cite(said, fleet->released, cell);
        f = product(f, discarded
                           ? product(released, mas_cite(said, asap->release_mortality, at.fleet))
                           : difference(exact(1.0), released));
        mas_state_at(said, at, discarded ? fleet->discarded_f : fleet->landed_f, cell, f);
    }
    mas_close_series(said);
}

static void state_fecundity(asap_file *asap)
{
    mas_statements *said = &asap->said;
    mas_open_series(said, "spawning_output_per_fish", MAS_CHECK_SPAWNING_BIOMASS,
                    MAS_BY_AGE | MAS_BY_YEAR, "fecundity = maturity × weight at spawning");
    for (size_t cell = 0; cell < asap->years * asap->ages && !asap->counts_eggs; cell++) {
        mas_figure mature = mas_cite(said, asap->maturity, cell);
        mas_state_at(said, (mas_cell){.year = cell % asap->years, .age = cell / asap->years},
                     asap->fecundity, cell,
                     product(mature, mas_cite(said, asap->spawning_weights, cell)));
    }
    mas_close_series(said);
}

static void state_expected_recruits(asap_file *asap)
{
    mas_statements *said = &asap->said;
    mas_open_series(said, "expected_recruits", MAS_CHECK_RECRUITMENT, MAS_BY_YEAR,
                    "α S/(β + S), with last year's spawning biomass S");
    for (size_t year = 0; year < asap->years; year++) {
        mas_figure parents = mas_cite(said, asap->spawners, year - (year > 0));
        if (year == 0) {
            mas_figure time = mas_cite(said, asap->spawning_time, 0);
            mas_figure young = decay(product(time, mas_cite(said, asap->z, 0)));
            young = product(young, mas_cite(said, asap->numbers, 0));
            parents = difference(parents, product(young, mas_cite(said, asap->fecundity, 0)));
        }
        mas_figure saturation = sum(exact(1.0), quotient(mas_cite(said, asap->beta, 0), parents));
        mas_state_at(said, (mas_cell){.year = year}, asap->expected_recruits, year,
                     quotient(mas_cite(said, asap->alpha, 0), saturation));
    }
    mas_close_series(said);
}

static void state_reported_f(asap_file *asap)
{
    mas_statements *said = &asap->said;
    mas_open_series(said, "reported_f", MAS_CHECK_MORTALITY, MAS_BY_YEAR,
                    "the mean F over the ages Freport.agemin to agemax, weighted as wtopt says");
    for (size_t year = 0; year < asap->years; year++) {
        mas_figure total = exact(0.0);
        mas_figure weights = exact(0.0);
        for (size_t age = asap->first_f_age; age < asap->end_f_age; age++) {
            size_t cell = MAS_AT(asap->f, year, age);
            mas_figure weight =
                asap->f_weighting > 1 ? mas_cite(said, asap->numbers, cell) : exact(1.0);
            if (asap->f_weighting == 3) {
                weight = product(weight, mas_cite(said, asap->january_weights, cell));
            }
            total = sum(total, product(weight, mas_cite(said, asap->f, cell)));
            weights = sum(weights, weight);
        }
        mas_state_at(said, (mas_cell){.year = year}, asap->reported_f, year,
                     quotient(total, weights));
    }
    mas_close_series(said);
}

static void state_exploitable(asap_file *asap)
{
    mas_statements *said = &asap->said;
    const mas_rdat_value *biomass =
        mas_rdat_optional(said->file, MAS_DIM(asap->years), "exploitable.B");
    mas_open_series(said, "selected_biomass", MAS_CHECK_TOTALS, MAS_BY_YEAR,
                    "Σ N × catch weight × F/(the largest F), over ages");
    for (size_t year = 0; year < asap->years; year++) {
        mas_figure total = exact(0.0);
        mas_figure largest = exact(0.0);
        for (size_t cell = year; cell < asap->numbers->count; cell += asap->years) {
            mas_figure f = mas_cite(said, asap->f, cell);
            mas_figure fish = product(f, mas_cite(said, asap->numbers, cell));
            total = sum(total, product(fish, mas_cite(said, asap->catch_weights, cell)));
            largest = larger(largest, f);
        }
        mas_state_at(said, (mas_cell){.year = year}, biomass, year, quotient(total, largest));
    }
    mas_close_series(said);
}

static bool lacks_weights(asap_file *asap, const asap_series *series, const char *quantity)
{
    bool lacks = strstr(quantity, "biomass") != NULL && series->weights->count == 0;
    if (lacks) {
        mas_leave_out(asap->said.file->reading, "the %s of %s, whose weights are not in the file",
                      quantity, series->name);
    }
    return lacks;
}

static void add_predictions(asap_file *asap, const asap_series *series)
{
    mas_rdat *file = asap->said.file;
    bool walks = asap->q_walks && series->gear >= asap->fleet_count;
    if (walks) {
        mas_leave_out(file->reading, "the random walk of q (phase.q.devs), so each index is "
                                     "checked in its first year only");
    }
    bool is_index = series->gear >= asap->fleet_count;
    if (is_index && !isfinite(mas_rdat_at(asap->q, series->gear - asap->fleet_count))) {
        return;
    }
    /* ASAP raises shares to 1e-15, even those of a fleet that discards nothing. */
    bool is_empty = !is_index && series == &asap->fleets[series->gear].discarded &&
                    !asap->fleets[series->gear].releases;
    size_t totals = lacks_weights(asap, series, series->total) ? 0 : (walks ? 1 : series->count);
    bool has_shares = series->shares != NULL && !lacks_weights(asap, series, series->shares);
    for (size_t i = 0; i < series->count; i++) {
        mas_cell at = {.fleet = series->gear, .year = series->years[i]};
        if (i < totals) {
            mas_rdat_row(file, &asap->said.rows, series->total, MAS_BY_FLEET | MAS_BY_YEAR, at,
                         NULL, series->predicted.value, mas_along(series->predicted, i));
        }
        for (; at.age < asap->ages && has_shares; at.age++) {
            size_t cell = MAS_AT(series->predicted_shares, at.year, at.age);
            if (!(is_empty && fabs(mas_rdat_at(series->predicted_shares, cell)) <= 1e-15)) {
                mas_rdat_row(file, &asap->said.rows, series->shares,
                             MAS_BY_FLEET | MAS_BY_YEAR | MAS_BY_AGE, at, NULL,
                             series->predicted_shares, cell);
            }
        }
    }
}

void mas_asap_state_dynamics(asap_file *asap)
{
    mas_rdat *file = asap->said.file;
    for (size_t fleet = 0; fleet < asap->fleet_count; fleet++) {
        state_fleet_f(asap, &asap->fleets[fleet], false);
        state_fleet_f(asap, &asap->fleets[fleet], true);
    }
    add_rows(asap, "f_at_age", asap->f, "ya");
    add_rows(asap, "total_mortality", asap->z, "ya");
    add_rows(asap, "recruits", asap->recruits, "y");
    /* The first year's numbers are estimates, but for its recruits. */
    for (size_t cell = 0; cell < asap->numbers->count; cell++) {
        mas_cell at = {.year = cell % asap->years, .age = cell / asap->years};
        if (at.age == 0 ? asap->deviations->count > 0 : at.year > 0) {
            mas_rdat_row(file, &asap->said.rows, "numbers", MAS_BY_AGE | MAS_BY_YEAR, at, NULL,
                         asap->numbers, cell);
        }
    }
    state_fecundity(asap);
    add_rows(asap, "spawning_biomass", asap->spawners, "y");
    add_rows(asap, "biomass", mas_rdat_optional(file, MAS_DIM(asap->years), "tot.jan1.B"), "y");
    state_expected_recruits(asap);
    state_reported_f(asap);
    state_exploitable(asap);
    for (size_t i = 0; mas_asap_series(asap, i) != NULL; i++) {
        add_predictions(asap, mas_asap_series(asap, i));
    }
}
