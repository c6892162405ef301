/* BAM's indices and age compositions. The file does not say when an index sees the fish, nor
 * whether it weighs them: a form is a time, and one of the weights or none. */
#include "masref/text.h"
#include "readers/bam/bam.h"

enum {
    MIDYEAR,
    START,
    SPAWNING,
    TIMES
};

enum {
    UNWEIGHED,
    IN_TONS,
    IN_KILOPOUNDS,
    AS_ITS_FLEET,
    WEIGHINGS
};

static const mas_rdat_value *weights_of(bam_file *bam, const bam_gear *index, int form,
                                        double *unit)
{
    *unit = form / TIMES == AS_ITS_FLEET ? 0.001 : 1.0;
    switch (form / TIMES) {
    case IN_TONS:
        return bam->weights;
    case IN_KILOPOUNDS:
        return mas_bam_vector(bam, bam->ages, "a.series$wgt.klb");
    case AS_ITS_FLEET:
        return index->weights;
    default:
        return NULL;
    }
}

const mas_rdat_value *mas_bam_index_weights(bam_file *bam, const bam_gear *index, double *unit)
{
    return weights_of(bam, index, index->form, unit);
}

double mas_bam_index_time(const bam_file *bam, const bam_gear *index)
{
    const double times[TIMES] = {0.5, 0.0, mas_rdat_at(bam->spawning_time, 0)};
    return index->form < 0 || isnan(times[index->form % TIMES]) ? 0.5 : times[index->form % TIMES];
}

/* By age, before q. Those of a fleet are its catch. */
static void cite_seen(bam_file *bam, const bam_gear *gear, size_t year, int form, mas_figure *seen)
{
    const mas_rdat_value *const alive[TIMES] = {bam->midyear, bam->numbers, bam->spawning};
    double unit = 1.0;
    const mas_rdat_value *weights = weights_of(bam, gear, form, &unit);
    for (mas_cell at = {.year = year}; at.age < bam->ages; at.age++) {
        mas_figure fish =
            mas_bam_cite(bam, gear->kind == 'U' ? alive[form % TIMES] : gear->numbers, at);
        fish = gear->kind == 'U' ? product(fish, mas_bam_cite(bam, gear->selectivity, at)) : fish;
        seen[at.age] =
            form < TIMES ? fish : scaled(product(fish, mas_bam_cite(bam, weights, at)), unit);
    }
}

/* A fishery's q may also drift, and depend on density. */
mas_figure mas_bam_catchability(bam_file *bam, const bam_gear *index, size_t year)
{
    const mas_rdat_value *yearly = mas_bam_vector(bam, bam->years, "t.series$q.%s", index->name);
    const mas_rdat_value *drift =
        mas_bam_vector(bam, bam->years, "t.series$q.%s.rate.mult", index->name);
    const mas_rdat_value *density = mas_bam_vector(bam, bam->years, "t.series$q.DD.mult");
    mas_figure q = mas_rdat_has(yearly, year) ? mas_cite(&bam->said, yearly, year)
                                              : mas_bam_number(bam, "parms$q.%s", index->name);
    if (mas_rdat_has(drift, year)) {
        q = product(q, mas_cite(&bam->said, drift, year));
        q = mas_rdat_has(density, year) ? product(q, mas_cite(&bam->said, density, year)) : q;
    }
    return q;
}

static void state_index(bam_file *bam, const void *subject, int form)
{
    const bam_gear *index = subject;
    mas_figure seen[MAS_RDAT_MOST_AGES];
    for (mas_cell at = {.fleet = index->position}; at.year < bam->years; at.year++) {
        if (!mas_rdat_has(index->predicted, at.year) ||
            mas_rdat_at(index->predicted, at.year) <= 0.0) {
            continue;
        }
        mas_figure q = mas_bam_catchability(bam, index, at.year);
        mas_figure total = exact(0.0);
        cite_seen(bam, index, at.year, form, seen);
        for (size_t age = 0; age < bam->ages; age++) {
            total = sum(total, seen[age]);
        }
        mas_state_at(&bam->said, at, index->predicted, at.year, product(q, total));
    }
}

/* A form of which the index is one multiple in every year, or -1. No other timing or weights would
 * give that, so the index or its q is wrong; but a power of ten may be a unit. */
static int proportional_form(bam_file *bam, const bam_gear *index)
{
    mas_statements *said = &bam->said;
    int best = -1;
    double least = INFINITY;
    bool is_unit = false;
    for (int form = 0; form < TIMES * WEIGHINGS; form++) {
        state_index(bam, index, form);
        double ratio = mas_series_ratio(said);
        double power = fabs(log10(fabs(ratio)));
        mas_scale_series(said, ratio);
        if (said->count > said->closed + 2 && isfinite(power) &&
            mas_series_misfit(said, 1e-6) == 0.0) {
            is_unit = is_unit || fabs(power - round(power)) < 1e-5;
            best = power < least ? form : best;
            least = fmin(least, power);
        }
        mas_drop_series(said);
    }
    return is_unit ? -1 : best;
}

void mas_bam_find_index_form(bam_file *bam, bam_gear *index)
{
    int form = mas_bam_best_form(bam, state_index, index, TIMES * WEIGHINGS);
    bool fits = mas_bam_fits(bam);
    mas_drop_series(&bam->said);
    index->form = fits ? form : proportional_form(bam, index);
}

size_t mas_bam_year_of(const bam_file *bam, const mas_rdat_value *shares, size_t row)
{
    double year = NAN;
    mas_parse_number(mas_rdat_label(shares, 0, row), &year, NULL);
    year -= bam->first_year;
    return year >= 0.0 && year < (double)bam->years ? (size_t)year : bam->years;
}

/* Ages are misread by the matrix of ageing error, and those beyond the last column join it. */
static void state_shares(bam_file *bam, const void *subject, int form)
{
    const bam_gear *gear = subject;
    const mas_rdat_value *errors = mas_bam_matrix(bam, bam->ages, "age.error$error.mat");
    size_t columns = gear->shares->dim[1];
    mas_figure seen[MAS_RDAT_MOST_AGES];
    for (size_t row = 0; row < gear->shares->dim[0] && row < bam->years; row++) {
        mas_cell at = {.fleet = gear->position, .year = mas_bam_year_of(bam, gear->shares, row)};
        for (; at.age < columns && at.year < bam->years; at.age++) {
            mas_figure total = exact(0.0);
            mas_figure part = exact(0.0);
            cite_seen(bam, gear, at.year, form, seen);
            for (size_t age = 0; age < bam->ages; age++) {
                total = sum(total, seen[age]);
                for (size_t read = at.age; read < (at.age + 1 == columns ? bam->ages : at.age + 1);
                     read++) {
                    size_t cell = MAS_AT(errors, read, age);
                    mas_figure chance =
                        errors == NULL ? exact(read == age)
                                       : mas_printed(mas_rdat_at(errors, cell), MAS_RDAT_DIGITS);
                    part = sum(part, product(chance, seen[age]));
                }
            }
            mas_state_at(&bam->said, at, gear->shares, MAS_AT(gear->shares, row, at.age),
                         quotient(part, total));
        }
    }
    mas_rdat_mark(errors, MAS_RDAT_INPUT);
}

static void note_form(bam_file *bam, const char *what, const bam_gear *index, int form)
{
    static const char *const times[TIMES] = {"at mid-year", "at the start of the year",
                                             "at spawning"};
    mas_note_convention(bam->said.file->reading,
                        "The %s %s is of %s %s. The file does not say so, but its values show it.",
                        what, index->name, form < TIMES ? "numbers" : "biomass",
                        times[form % TIMES]);
}

void mas_bam_state_surveys(bam_file *bam)
{
    static const char other_form[] =
        "the time and the measure of this index, which differ between stocks";
    const unsigned yearly = MAS_BY_FLEET | MAS_BY_YEAR;
    for (const bam_gear *gear = bam->gears; gear < bam->gears + bam->gear_count; gear++) {
        bool is_index = gear->kind == 'U';
        if (is_index) {
            mas_open_series(&bam->said, gear->form < TIMES ? "survey_numbers" : "survey_biomass",
                            MAS_CHECK_SURVEY, yearly,
                            "q × Σ selectivity × the fish alive, or their weight, over ages");
            if (gear->form < 0) {
                mas_bam_best_form(bam, state_index, gear, TIMES * WEIGHINGS);
            } else {
                state_index(bam, gear, gear->form);
            }
            if (bam->said.count == bam->said.closed) {
                mas_leave_out(bam->said.file->reading,
                              "the index %s, whose selectivity or q was not found", gear->name);
            }
            if (mas_bam_close_unless(bam, gear->form < 0 ? other_form : NULL)) {
                note_form(bam, "index", gear, gear->form);
            }
        }
        if (gear->shares != NULL) {
            mas_open_series(&bam->said, is_index ? "survey_composition" : "catch_composition",
                            is_index ? MAS_CHECK_SURVEY : MAS_CHECK_CATCH, yearly | MAS_BY_AGE,
                            "an age's share of the fish caught, after any ageing error");
            int form =
                mas_bam_best_form(bam, state_shares, gear, is_index ? TIMES * (IN_TONS + 1) : 1);
            if (mas_bam_close_unless(bam, is_index ? other_form : NULL) && is_index) {
                note_form(bam, "age composition of", gear, form);
            }
        }
    }
}
