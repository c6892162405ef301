/* BAM's stock-recruit curve: Beverton-Holt by steepness, or a mean. */
#include "readers/bam/bam.h"

/* R = 4 h R0 S/(R0 φ0 (1 − h) + (5 h − 1) S) */
mas_figure mas_bam_expected_recruits(bam_file *bam, size_t year)
{
    mas_statements *said = &bam->said;
    mas_figure r0 = mas_cite(said, bam->r0, 0);
    if (bam->steepness == NULL) {
        return r0;
    }
    mas_figure h = mas_cite(said, bam->steepness, 0);
    mas_figure parents = mas_cite(said, bam->spawners, year - (bam->first_age > 0));
    mas_figure unfished = product(r0, mas_cite(said, bam->unfished_output, 0));
    return quotient(product(scaled(h, 4.0), r0),
                    sum(product(quotient(unfished, parents), difference(exact(1.0), h)),
                        difference(scaled(h, 5.0), exact(1.0))));
}

/* R = R0 (4 h b φ − φ0 (1 − h))/((5 h − 1) φ), with the bias factor b. */
mas_figure mas_bam_equilibrium_recruits(bam_file *bam, mas_figure output_per_recruit)
{
    mas_statements *said = &bam->said;
    mas_figure r0 = mas_cite(said, bam->r0, 0);
    mas_figure bias = mas_cite(said, bam->bias_factor, 0);
    if (bam->steepness == NULL) {
        return product(r0, bias);
    }
    mas_figure h = mas_cite(said, bam->steepness, 0);
    mas_figure fished = quotient(mas_cite(said, bam->unfished_output, 0), output_per_recruit);
    return quotient(product(r0, difference(product(scaled(h, 4.0), bias),
                                           product(fished, difference(exact(1.0), h)))),
                    difference(scaled(h, 5.0), exact(1.0)));
}

typedef struct {
    size_t first, end;
} span;

/* In form 0 they have the bias factor. */
static void state_years(bam_file *bam, const void *subject, int form)
{
    const span *years = subject;
    for (mas_cell at = {.year = years->first}; at.year < years->end; at.year++) {
        mas_figure recruits = mas_bam_expected_recruits(bam, at.year);
        mas_figure deviation = mas_cite(&bam->said, bam->deviations, at.year);
        if (is_zero(deviation) && form == 0) {
            recruits = product(recruits, mas_cite(&bam->said, bam->bias_factor, 0));
        }
        mas_state_at(&bam->said, at, bam->numbers, mas_bam_cell(bam->numbers, at),
                     product(recruits, decay(scaled(deviation, -1.0))));
    }
}

/* Stocks differ in the years that have no deviation, so each run of years is a series. */
void mas_bam_state_recruits(bam_file *bam)
{
    static const char formula[] = "R = curve(spawning biomass) × exp(deviation), or in a year "
                                  "without a deviation × exp(σ²/2)";
    mas_statements *said = &bam->said;
    char path[MAS_PLACE_SIZE];
    mas_bam_state_one(bam, "bias_factor", MAS_CHECK_RECRUITMENT, "exp(σ²/2)",
                      mas_rdat_words(said->file, "%s", mas_rdat_path(bam->bias_factor, path)),
                      decay(scaled(square_of(mas_bam_number(bam, "parms$R.sigma.par")), -0.5)));
    for (span years = {1, 1}; years.first < bam->numbers->dim[0]; years.first = years.end) {
        bool plain = mas_rdat_at(bam->deviations, years.first) == 0.0;
        do {
            years.end++;
        } while (years.end < bam->years &&
                 (mas_rdat_at(bam->deviations, years.end) == 0.0) == plain);
        bool is_after = years.first == bam->years;
        mas_open_series(said, is_after ? "final_recruits" : "recruits", MAS_CHECK_RECRUITMENT,
                        is_after ? 0 : MAS_BY_YEAR, formula);
        mas_bam_best_form(bam, state_years, &years, 2);
        mas_bam_close_unless(bam, bam->other_curve);
    }
    const mas_rdat_value *listed = mas_bam_vector(bam, bam->years, "t.series$recruits");
    mas_open_series(said, "listed_recruits", MAS_CHECK_RECRUITMENT, MAS_BY_YEAR,
                    "recruits are the numbers of the first age");
    for (mas_cell at = {0}; at.year < bam->years; at.year++) {
        mas_state_at(said, at, listed, at.year, mas_bam_cite(bam, bam->numbers, at));
    }
    mas_bam_close(bam);
}
