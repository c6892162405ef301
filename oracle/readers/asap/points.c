/* ASAP's unfished stock and its reference points. */
#include "readers/asap/asap.h"

/* The last year's schedules. Fishing is scaled so that the largest F of the landings is 1. */
typedef struct {
    size_t ages;
    mas_figure m[MAS_RDAT_MOST_AGES], fecundity[MAS_RDAT_MOST_AGES], weight[MAS_RDAT_MOST_AGES];
    mas_figure landed[MAS_RDAT_MOST_AGES], killed[MAS_RDAT_MOST_AGES];
    mas_figure time;
} schedules;

static void cite_biology(asap_file *asap, size_t year, schedules *year_of)
{
    year_of->ages = asap->ages;
    year_of->time = mas_cite(&asap->said, asap->spawning_time, 0);
    for (size_t age = 0; age < asap->ages; age++) {
        year_of->m[age] = mas_cite(&asap->said, asap->m, MAS_AT(asap->m, year, age));
        year_of->fecundity[age] =
            mas_cite(&asap->said, asap->fecundity, MAS_AT(asap->m, year, age));
    }
}

static void cite_last_year(asap_file *asap, schedules *last)
{
    mas_figure largest = exact(0.0);
    cite_biology(asap, asap->years - 1, last);
    for (size_t age = 0; age < asap->ages; age++) {
        size_t cell = MAS_AT(asap->m, asap->years - 1, age);
        last->weight[age] = mas_cite(&asap->said, asap->catch_weights, cell);
        last->killed[age] = mas_cite(&asap->said, asap->f, cell);
        last->landed[age] = exact(0.0);
        for (size_t fleet = 0; fleet < asap->fleet_count; fleet++) {
            last->landed[age] =
                sum(last->landed[age], mas_cite(&asap->said, asap->fleets[fleet].landed_f, cell));
        }
        largest = larger(largest, last->landed[age]);
    }
    for (size_t age = 0; age < asap->ages; age++) {
        last->killed[age] = quotient(last->killed[age], exact(largest.value));
        last->landed[age] = quotient(last->landed[age], exact(largest.value));
    }
}

static mas_figure spawners_at(const schedules *last, double f)
{
    mas_figure z[MAS_RDAT_MOST_AGES];
    for (size_t age = 0; age < last->ages; age++) {
        z[age] = sum(last->m[age], scaled(last->killed[age], f));
    }
    return mas_spawners_per_recruit(z, last->ages, last->fecundity, last->time);
}

/* The slope of Y = Σ l w s F E(Z), where l falls with the F of younger ages, and E is
 * (1 − exp(−Z))/Z, or 1/Z in the plus group. */
static mas_figure yield_slope(const schedules *last, double f)
{
    mas_figure slope = exact(0.0);
    mas_figure fish = exact(1.0);
    mas_figure killed_before = exact(0.0);
    for (size_t age = 0; age < last->ages; age++) {
        bool plus = age + 1 == last->ages;
        mas_figure z = sum(last->m[age], scaled(last->killed[age], f));
        mas_figure exposure = plus ? quotient(exact(1.0), z) : mean_decay(z);
        mas_figure falling = quotient(difference(exposure, plus ? exact(0.0) : decay(z)), z);
        mas_figure loss =
            sum(product(last->killed[age], falling), product(killed_before, exposure));
        slope = sum(slope, product(product(fish, product(last->weight[age], last->landed[age])),
                                   difference(exposure, scaled(loss, f))));
        fish = product(fish, decay(z));
        killed_before = sum(killed_before, last->killed[age]);
    }
    return slope;
}

/* The F at which a falling curve has a share of its value at 0. */
typedef struct {
    const char *name, *quantity, *item, *formula;
    mas_figure (*curve)(const schedules *last, double f);
    double share, top; /* ASAP searches from 0 to `top` */
} point;

static mas_figure excess(const schedules *last, const point *sought, double f)
{
    return difference(sought->curve(last, f), scaled(sought->curve(last, 0.0), sought->share));
}

/* ASAP halves its range 20 times, and takes slopes over a step of 1e-5. */
static mas_figure solve(const schedules *last, const point *sought)
{
    const double step = 1e-5;
    double low = 0.0;
    double high = sought->top;
    for (int i = 0; i < 40; i++) {
        double middle = (low + high) / 2.0;
        *(excess(last, sought, middle).value < 0.0 ? &high : &low) = middle;
    }
    mas_figure here = excess(last, sought, high);
    double slope = (excess(last, sought, high + step).value - here.value) / step;
    double by_rounding = high < sought->top ? here.error / fabs(slope) : 0.0;
    return (mas_figure){high, by_rounding + ldexp(sought->top, -20) + step, .lacks = here.lacks};
}

static void state_point(asap_file *asap, const point *sought)
{
    mas_statements *said = &asap->said;
    schedules last;
    cite_last_year(asap, &last);
    mas_figure f = solve(&last, sought);
    mas_figure mean = exact(0.0);
    for (size_t age = asap->first_f_age; age < asap->end_f_age; age++) {
        mean = sum(mean,
                   scaled(last.killed[age], 1.0 / (double)(asap->end_f_age - asap->first_f_age)));
    }
    const char *path = mas_rdat_words(said->file, "Fref$%s", sought->name);
    mas_open_series(said, sought->quantity, MAS_CHECK_REFERENCE_POINTS, 0, sought->formula);
    said->item = sought->item;
    mas_state_one(said, path, product(f, mean));
    const mas_rdat_value *printed = mas_rdat_find(said->file, "%s", path);
    if (f.lacks == 0 && f.value == sought->top &&
        mas_rdat_at(printed, 0) > 0.999 * f.value * mean.value) {
        mas_finding *flag =
            mas_flag(said->file->reading, MAS_CHECK_REFERENCE_POINTS, "point_on_grid_edge",
                     "%s, %.7g on line %u, is only the end of ASAP's search: no full F up to %g "
                     "meets its condition",
                     sought->name, mas_rdat_at(printed, 0), printed->line, sought->top);
        if (flag != NULL) {
            flag->effect = (mas_effect){true, 0.0, 0.0, NAN};
        }
    }
}

enum {
    PER_RECRUIT,
    SPAWNERS,
    RECRUITS,
    STEEPNESS,
    UNFISHED_VALUES
};

static mas_figure unfished(asap_file *asap, size_t which, size_t year)
{
    mas_figure alpha = mas_cite(&asap->said, asap->alpha, 0);
    mas_figure beta = mas_cite(&asap->said, asap->beta, 0);
    schedules year_of;
    cite_biology(asap, year, &year_of);
    mas_figure each =
        mas_spawners_per_recruit(year_of.m, asap->ages, year_of.fecundity, year_of.time);
    const mas_figure values[] = {
        each, difference(product(alpha, each), beta), difference(alpha, quotient(beta, each)),
        quotient(exact(1.0), sum(exact(1.0), quotient(scaled(beta, 4.0), product(alpha, each))))};
    return values[which];
}

static void state_unfished(asap_file *asap, size_t which)
{
    static const char *const about[UNFISHED_VALUES][4] = {
        {"unfished_output_per_recruit", "φ = Σ survivorship × exp(−time × M) × fecundity",
         "SR.annual.parms$s.per.r.vec", "SR.parms$SR.SPR0"},
        {"unfished_output", "S0 = α φ − β", "SR.annual.parms$S0.vec", "SR.parms$SR.S0"},
        {"unfished_recruits", "R0 = α − β/φ", "SR.annual.parms$R0.vec", "SR.parms$SR.R0"},
        {"steepness", "h = α φ/(4 β + α φ)", "SR.annual.parms$steepness.vec",
         "SR.parms$SR.steepness"}};
    mas_statements *said = &asap->said;
    const char *const *words = about[which];
    const mas_rdat_value *yearly =
        mas_rdat_optional(said->file, MAS_DIM(asap->years), "%s", words[2]);
    mas_open_series(said, words[0], MAS_CHECK_REFERENCE_POINTS, MAS_BY_YEAR, words[1]);
    for (size_t year = 0; year < asap->years; year++) {
        mas_state_at(said, (mas_cell){.year = year}, yearly, year, unfished(asap, which, year));
    }
    mas_close_series(said);
    mas_open_series(said, words[0], MAS_CHECK_REFERENCE_POINTS, 0, words[1]);
    said->item = "of the curve";
    mas_state_one(said, words[3], unfished(asap, which, asap->years - 1));
}

static void note_first_year(asap_file *asap)
{
    mas_figure first = unfished(asap, SPAWNERS, 0);
    mas_figure last = unfished(asap, SPAWNERS, asap->years - 1);
    mas_drop_series(&asap->said);
    if (first.lacks == 0 && fabs(first.value - last.value) > first.error + last.error) {
        mas_note_convention(
            asap->said.file->reading,
            "Unfished spawning biomass is %.6g with the last year's biology, as in SR.S0. With the "
            "first year's, which `masref run` takes for a converted case, it is %.6g.",
            last.value, first.value);
    }
}

void mas_asap_state_points(asap_file *asap)
{
    static const point points[] = {
        {"F30", "mean_f_spr", "30", "the mean F that leaves 30% of the spawners per recruit",
         spawners_at, 0.3, 5.0},
        {"F40", "mean_f_spr", "40", "the mean F that leaves 40% of the spawners per recruit",
         spawners_at, 0.4, 5.0},
        {"F01", "mean_f_0_1", NULL,
         "the mean F at which yield per recruit has a tenth of its first slope", yield_slope, 0.1,
         5.0},
        {"Fmax", "mean_f_max", NULL, "the mean F of the largest yield per recruit", yield_slope,
         0.0, 10.0}};
    for (size_t which = 0; which < UNFISHED_VALUES; which++) {
        state_unfished(asap, which);
    }
    note_first_year(asap);
    const char *option = asap->f_weighting > 1 ? "a weighted mean F (Freport.wtopt)" : NULL;
    for (size_t fleet = 0; fleet < asap->fleet_count; fleet++) {
        option = asap->fleets[fleet].directed ? option : "a fleet that is not directed";
    }
    if (option != NULL) {
        mas_leave_out(asap->said.file->reading, "the reference points (Fref) of a run with %s",
                      option);
        mas_rdat_pass_over(mas_rdat_find(asap->said.file, "Fref"), option);
        return;
    }
    bool has_pattern =
        asap->f->count > 0 && asap->catch_weights->count > 0 && asap->fecundity->count > 0;
    for (size_t fleet = 0; fleet < asap->fleet_count; fleet++) {
        has_pattern = has_pattern && asap->fleets[fleet].landed_f->count > 0;
    }
    for (size_t i = 0; i < sizeof points / sizeof *points && has_pattern; i++) {
        state_point(asap, &points[i]);
    }
    mas_open_series(&asap->said, "current_f", MAS_CHECK_REFERENCE_POINTS, 0,
                    "the last year's reported F");
    mas_state_one(&asap->said, "Fref$Fcurrent",
                  mas_cite(&asap->said, asap->reported_f, asap->years - 1));
}
