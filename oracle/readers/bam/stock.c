/* The rows of BAM's mortality, numbers and biomass. */
#include "readers/bam/bam.h"

static const unsigned by_cell = MAS_BY_YEAR | MAS_BY_AGE;

static mas_cell cell_of(const bam_file *bam, size_t position)
{
    return (mas_cell){.year = position / bam->ages, .age = position % bam->ages};
}

static void state_cell(bam_file *bam, const mas_rdat_value *value, mas_cell at, mas_figure want)
{
    mas_state_at(&bam->said, at, value, mas_bam_cell(value, at), want);
}

static void state_mortality(bam_file *bam)
{
    mas_statements *said = &bam->said;
    if (bam->fleets_make_f) {
        mas_rdat_rows(said->file, &said->rows, "f_at_age", 0, (mas_cell){0}, NULL, bam->f, "ya");
    }
    mas_open_series(said, "total_mortality", MAS_CHECK_MORTALITY, by_cell,
                    bam->fleets_make_f && bam->m_makes_z ? NULL : "Z = M + F");
    for (size_t i = 0; i < bam->z->count; i++) {
        mas_cell at = cell_of(bam, i);
        mas_figure m = mas_bam_cite(bam, bam->m, at);
        state_cell(bam, bam->z, at, sum(m, mas_bam_cite(bam, bam->f, at)));
    }
    if (bam->m_makes_z) {
        mas_close_series(said);
    } else {
        mas_doubt_series(said, "an M that changes by year, which is not in the file");
    }
}

static void state_numbers(bam_file *bam)
{
    for (size_t i = bam->ages; i < bam->numbers->count; i++) {
        mas_cell at = cell_of(bam, i);
        bool is_last = at.year == bam->years;
        if (at.age > 0) {
            mas_rdat_row(bam->said.file, &bam->said.rows, is_last ? "final_numbers" : "numbers",
                         is_last ? MAS_BY_AGE : by_cell, at, NULL, bam->numbers,
                         mas_bam_cell(bam->numbers, at));
        }
    }
}

static void state_start(bam_file *bam)
{
    mas_statements *said = &bam->said;
    const mas_rdat_value *f = mas_bam_vector(bam, bam->ages, "a.series$F.initial");
    const mas_rdat_value *settled = mas_bam_vector(bam, bam->ages, "a.series$Nage.eq.init");
    const mas_rdat_value *deviations = mas_bam_vector(bam, bam->ages, "a.series$log.Nage.init.dev");
    mas_open_series(said, "initial_total_mortality", MAS_CHECK_INITIAL_STATE, MAS_BY_AGE,
                    "Z = M + F");
    for (mas_cell at = {0}; at.age < bam->ages; at.age++) {
        mas_figure m = mas_bam_cite(bam, bam->m, at);
        state_cell(bam, bam->initial_z, at, sum(m, mas_bam_cite(bam, f, at)));
    }
    mas_bam_close(bam);
    mas_open_series(said, "initial_equilibrium_numbers", MAS_CHECK_INITIAL_STATE, MAS_BY_AGE,
                    "N = the age before × exp(−Z.initial), with a plus group");
    for (mas_cell at = {.age = 1}; at.age < bam->ages; at.age++) {
        mas_figure fish = mas_cite(said, settled, at.age - 1);
        fish = product(fish, decay(mas_cite(said, bam->initial_z, at.age - 1)));
        if (at.age + 1 == bam->ages) {
            fish = quotient(fish,
                            difference(exact(1.0), decay(mas_bam_cite(bam, bam->initial_z, at))));
        }
        state_cell(bam, settled, at, fish);
    }
    mas_bam_close(bam);
    /* Stocks differ most in the first year's recruits, so those are a series of their own. */
    mas_open_series(said, "first_year_numbers", MAS_CHECK_INITIAL_STATE, by_cell,
                    "N = the initial equilibrium × exp(deviation)");
    for (mas_cell at = {0}; at.age < bam->ages; at.age++) {
        mas_figure fish = mas_bam_cite(bam, settled, at);
        mas_figure deviation = mas_bam_cite(bam, at.age == 0 ? bam->deviations : deviations, at);
        state_cell(bam, bam->numbers, at, product(fish, decay(scaled(deviation, -1.0))));
        if (at.age == 0 || at.age + 1 == bam->ages) {
            mas_bam_close_unless(bam, at.age == 0 ? "this stock's equation for its first recruits"
                                                  : NULL);
        }
    }
}

static void state_alive(bam_file *bam, const mas_rdat_value *alive, bool at_spawning)
{
    mas_open_series(&bam->said, at_spawning ? "numbers_at_spawning" : "midyear_numbers",
                    MAS_CHECK_SURVIVAL, by_cell, "N × exp(−time × Z), with that year's Z");
    for (size_t i = 0; i < bam->z->count; i++) {
        mas_cell at = cell_of(bam, i);
        mas_figure fish = mas_bam_cite(bam, bam->numbers, at);
        mas_figure time = at_spawning ? mas_cite(&bam->said, bam->spawning_time, 0) : exact(0.5);
        state_cell(bam, alive, at,
                   product(fish, decay(product(time, mas_bam_cite(bam, bam->z, at)))));
        if (i + 1 == bam->ages && bam->initial_z == NULL &&
            mas_series_misfit(&bam->said, 0.0) > 0.0) {
            mas_doubt_series(&bam->said,
                             "a.series$Z.initial, by which BAM reduces the first year's numbers");
        }
    }
    mas_bam_close(bam);
}

/* States a column of t.series as a sum over ages, each weighted if there are weights. */
static void state_sums(bam_file *bam, const mas_rdat_value *sums, const mas_rdat_value *cells,
                       const mas_rdat_value *weights, size_t first_year, size_t end_year)
{
    for (mas_cell at = {.year = first_year}; at.year < end_year; at.year++) {
        mas_figure total = exact(0.0);
        for (at.age = 0; at.age < bam->ages; at.age++) {
            mas_figure cell = mas_bam_cite(bam, cells, at);
            total =
                sum(total, weights == NULL ? cell : product(cell, mas_bam_cite(bam, weights, at)));
        }
        mas_state_at(&bam->said, at, sums, at.year, total);
    }
}

static void state_spawners(bam_file *bam)
{
    mas_statements *said = &bam->said;
    if (bam->output == NULL) {
        return;
    }
    mas_open_series(said, "spawning_biomass", MAS_CHECK_SPAWNING_BIOMASS, MAS_BY_YEAR,
                    "SSB = Σ N.age.spawn × reprod, over ages");
    state_sums(bam, bam->spawners, bam->spawning, bam->output, 0, bam->years);
    bam->output_varies = mas_bam_vector(bam, 1, "a.series$reprod") == NULL &&
                         mas_series_misfit(said, 0.0) * (double)bam->years > 1.5;
    if (bam->output_varies) {
        mas_drop_series(said);
        state_sums(bam, bam->spawners, bam->spawning, bam->output, 0, bam->years - 1);
        mas_doubt_series(said, "each year's reprod, and the file gives only the last year's");
        state_sums(bam, bam->spawners, bam->spawning, bam->output, bam->years - 1, bam->years);
    }
    mas_bam_close(bam);
}

static void state_totals(bam_file *bam)
{
    mas_statements *said = &bam->said;
    const mas_rdat_value *biomass = mas_bam_matrix(bam, bam->years, "B.age");
    mas_open_series(said, "biomass", MAS_CHECK_TOTALS, by_cell, NULL);
    for (size_t i = 0; i < bam->z->count; i++) {
        mas_cell at = cell_of(bam, i);
        mas_figure fish = mas_bam_cite(bam, bam->numbers, at);
        state_cell(bam, biomass, at, product(fish, mas_bam_cite(bam, bam->weights, at)));
    }
    mas_bam_close(bam);
    mas_open_series(said, "total_biomass", MAS_CHECK_TOTALS, MAS_BY_YEAR, "Σ B.age, over ages");
    state_sums(bam, mas_bam_vector(bam, bam->years, "t.series$B"), biomass, NULL, 0, bam->years);
    mas_bam_close(bam);
    mas_open_series(said, "total_numbers", MAS_CHECK_TOTALS, MAS_BY_YEAR, "Σ N.age, over ages");
    state_sums(bam, mas_bam_vector(bam, bam->years, "t.series$N"), bam->numbers, NULL, 0,
               bam->years);
    mas_bam_close(bam);
}

static void state_yearly_f(bam_file *bam)
{
    mas_statements *said = &bam->said;
    const mas_rdat_value *apical = mas_bam_vector(bam, bam->years, "t.series$F.full");
    mas_open_series(said, "apical_f", MAS_CHECK_MORTALITY, MAS_BY_YEAR, "the largest F at age");
    for (mas_cell at = {0}; at.year < bam->years; at.year++) {
        mas_figure largest = exact(0.0);
        for (at.age = 0; at.age < bam->ages; at.age++) {
            largest = larger(largest, mas_bam_cite(bam, bam->f, at));
        }
        mas_state_at(said, at, apical, at.year, largest);
    }
    mas_bam_close(bam);
    const mas_rdat_value *summed = mas_bam_vector(bam, bam->years, "t.series$Fsum");
    mas_open_series(said, "summed_f", MAS_CHECK_MORTALITY, MAS_BY_YEAR, "Σ F, over fleets");
    for (mas_cell at = {0}; at.year < bam->years && !bam->lacks_a_fleet; at.year++) {
        mas_figure total = exact(0.0);
        for (size_t fleet = 0; fleet < bam->fleet_count; fleet++) {
            const mas_rdat_value *f = bam->gears[fleet].f;
            total = mas_rdat_has(f, at.year) ? sum(total, mas_cite(said, f, at.year)) : total;
        }
        mas_state_at(said, at, summed, at.year, total);
    }
    mas_bam_close(bam);
}

void mas_bam_state_stock(bam_file *bam)
{
    state_mortality(bam);
    state_yearly_f(bam);
    state_start(bam);
    state_numbers(bam);
    mas_bam_state_recruits(bam);
    state_alive(bam, bam->spawning, true);
    state_alive(bam, bam->midyear, false);
    state_spawners(bam);
    state_totals(bam);
}
