/* What BAM computes with the recent pattern of fishing: curves per recruit and in equilibrium, and
 * a projection. */
#include <string.h>

#include "masref/text.h"
#include "readers/bam/bam.h"

typedef enum {
    OUTPUT,
    BIOMASS,
    LANDED,
    LANDED_WEIGHT,
    DISCARDED,
    DISCARDED_WEIGHT,
    MEASURES
} measure;

typedef struct {
    size_t ages;
    mas_figure time, m[MAS_RDAT_MOST_AGES], killed[MAS_RDAT_MOST_AGES];
    mas_figure each[MEASURES]
                   [MAS_RDAT_MOST_AGES]; /* of a fish; for a catch, with its selectivity */
} pattern;

static void cite_by_age(bam_file *bam, const mas_rdat_value *value, mas_figure *figures)
{
    for (size_t age = 0; age < bam->ages; age++) {
        figures[age] = mas_cite(&bam->said, value, age);
    }
    mas_rdat_mark(value, MAS_RDAT_INPUT);
}

static void cite_pattern(bam_file *bam, pattern *recent)
{
    recent->ages = bam->ages;
    recent->time = mas_cite(&bam->said, bam->spawning_time, 0);
    cite_by_age(bam, bam->m_makes_z ? bam->m : NULL, recent->m);
    cite_by_age(bam, mas_bam_vector(bam, bam->ages, "sel.age$sel.v.wgted.tot"), recent->killed);
    cite_by_age(bam, bam->output, recent->each[OUTPUT]);
    cite_by_age(bam, bam->weights, recent->each[BIOMASS]);
    for (measure counted = LANDED; counted < MEASURES; counted += 2) {
        char kind = counted == LANDED ? 'L' : 'D';
        const char *name = mas_bam_name(
            bam, "a.series", mas_rdat_words(bam->said.file, "wholewgt.wgted.%c", kind), NULL);
        cite_by_age(bam, mas_bam_vector(bam, bam->ages, "sel.age$sel.v.wgted.%c", kind),
                    recent->each[counted]);
        cite_by_age(bam, mas_bam_vector(bam, bam->ages, "a.series$%s", name),
                    recent->each[counted + 1]);
        for (size_t age = 0; age < bam->ages; age++) {
            recent->each[counted + 1][age] =
                product(recent->each[counted + 1][age], recent->each[counted][age]);
            recent->each[counted][age] = scaled(recent->each[counted][age], 0.001);
        }
    }
    mas_drop_series(&bam->said);
}

static void find_z(const pattern *recent, mas_figure f, mas_figure *z)
{
    for (size_t age = 0; age < recent->ages; age++) {
        z[age] = sum(recent->m[age], product(f, recent->killed[age]));
    }
}

static mas_figure measured(const pattern *recent, measure what, const mas_figure *fish,
                           const mas_figure *z, mas_figure f)
{
    mas_figure total = exact(0.0);
    for (size_t age = 0; age < recent->ages; age++) {
        mas_figure share = what == OUTPUT    ? decay(product(recent->time, z[age]))
                           : what == BIOMASS ? exact(1.0)
                                             : product(f, mean_decay(z[age]));
        total = sum(total, product(product(fish[age], share), recent->each[what][age]));
    }
    return total;
}

static mas_figure per_recruit(const pattern *recent, measure what, mas_figure f)
{
    mas_figure z[MAS_RDAT_MOST_AGES];
    mas_figure fish[MAS_RDAT_MOST_AGES];
    find_z(recent, f, z);
    mas_survivorship(z, recent->ages, fish);
    return measured(recent, what, fish, z, f);
}

typedef enum {
    PER_RECRUIT,
    PER_THOUSAND,
    IN_EQUILIBRIUM,
    OVER_UNFISHED,
    RECRUITS
} scale;

typedef struct {
    const char *quantity, *list, *start; /* the column is the first with that start */
    measure what;
    scale how;
} curve;

static mas_figure on_curve(bam_file *bam, const pattern *recent, const curve *sought,
                           const mas_rdat_value *const by_f[3], size_t row)
{
    mas_figure f = mas_cite(&bam->said, by_f[0], row);
    switch (sought->how) {
    case RECRUITS: {
        /* Stocks differ in the few recruits that they give one that has collapsed. */
        mas_figure recruits = mas_bam_equilibrium_recruits(bam, mas_cite(&bam->said, by_f[1], row));
        return recruits.value > 10.0 ? recruits : lacking(MAS_LACKS_EQUATION);
    }
    case OVER_UNFISHED:
        return quotient(mas_cite(&bam->said, by_f[1], row), mas_cite(&bam->said, by_f[1], 0));
    case IN_EQUILIBRIUM:
        return product(mas_cite(&bam->said, by_f[2], row), per_recruit(recent, sought->what, f));
    default:
        return scaled(per_recruit(recent, sought->what, f),
                      sought->how == PER_THOUSAND ? 1000.0 : 1.0);
    }
}

static void state_curve(bam_file *bam, const pattern *recent, const curve *sought)
{
    static const char *const formulas[] = {
        "Σ over ages for one recruit, with Z = M + F × sel.v.wgted.tot",
        "Σ over ages for one recruit, with Z = M + F × sel.v.wgted.tot",
        "R.eq × the Σ over ages for one recruit, with Z = M + F × sel.v.wgted.tot",
        "spawners per recruit, over those with no fishing",
        "the recruits that replace themselves, with the curve's bias factor"};
    bool of_equilibria = strcmp(sought->list, "eq.series") == 0;
    const mas_rdat_value *values = mas_bam_vector(
        bam, 1, "%s$%s", sought->list, mas_bam_name(bam, sought->list, sought->start, "knum"));
    const mas_rdat_value *const by_f[] = {
        mas_bam_vector(bam, 1, of_equilibria ? "eq.series$F.eq" : "pr.series$F.spr"),
        mas_bam_vector(bam, 1, of_equilibria ? "eq.series$spr.eq" : "pr.series$spr"),
        mas_bam_vector(bam, 1, "eq.series$R.eq")};
    mas_open_series(&bam->said, sought->quantity, MAS_CHECK_REFERENCE_POINTS, 0,
                    formulas[sought->how]);
    for (size_t row = 0; values != NULL && mas_rdat_has(by_f[0], row) && row < BAM_LONGEST_CURVE;
         row++) {
        char label[MAS_NUMBER_SIZE];
        bam->said.item = mas_pool_text(&bam->said.file->reading->pool,
                                       mas_format_number(mas_rdat_at(by_f[0], row), label));
        mas_state_at(&bam->said, (mas_cell){0}, values, row,
                     on_curve(bam, recent, sought, by_f, row));
    }
    if (sought->what >= LANDED) {
        mas_bam_close_catches(bam, values,
                              sought->what == LANDED_WEIGHT || sought->what == DISCARDED_WEIGHT);
    } else {
        mas_bam_close_unless(bam, sought->how == RECRUITS ? bam->other_curve : NULL);
    }
}

static void state_static_spr(bam_file *bam, const pattern *recent)
{
    const mas_rdat_value *ratios = mas_bam_vector(bam, bam->years, "t.series$SPR.static");
    mas_figure unfished = per_recruit(recent, OUTPUT, exact(0.0));
    mas_figure z[MAS_RDAT_MOST_AGES];
    mas_open_series(&bam->said, "static_spr", MAS_CHECK_REFERENCE_POINTS, MAS_BY_YEAR,
                    "spawners per recruit at the year's Z, over those with no fishing");
    for (mas_cell at = {0}; at.year < bam->years && !bam->output_varies; at.year++) {
        for (at.age = 0; at.age < bam->ages; at.age++) {
            z[at.age] = mas_bam_cite(bam, bam->z, at);
        }
        mas_state_at(
            &bam->said, at, ratios, at.year,
            quotient(mas_spawners_per_recruit(z, bam->ages, recent->each[OUTPUT], recent->time),
                     unfished));
    }
    mas_bam_close(bam);
    char path[MAS_PLACE_SIZE];
    if (bam->unfished_output != NULL && !bam->output_varies) {
        mas_bam_state_one(
            bam, "unfished_output_per_recruit", MAS_CHECK_REFERENCE_POINTS,
            "Σ survivorship × exp(−time × M) × reprod",
            mas_rdat_words(bam->said.file, "%s", mas_rdat_path(bam->unfished_output, path)),
            unfished);
    }
}

/* The last year's selectivities, weighted by the fleets' shares of recent F, with a largest of 1.
 */
static void state_weighted_selectivity(bam_file *bam, const char *kinds, const char *name)
{
    mas_figure all[MAS_RDAT_MOST_AGES] = {0};
    mas_figure part[MAS_RDAT_MOST_AGES] = {0};
    mas_figure largest = exact(0.0);
    for (const bam_gear *fleet = bam->gears; fleet < bam->gears + bam->fleet_count; fleet++) {
        mas_figure share = mas_bam_number(bam, "parms$F.prop.%c.%s", fleet->kind, fleet->name);
        share = share.lacks == 0 ? share
                                 : mas_bam_number(bam, "parms$F.prop.%s%s", fleet->name,
                                                  fleet->kind == 'D' ? ".D" : "");
        for (mas_cell at = {.year = bam->years - 1}; at.age < bam->ages; at.age++) {
            mas_figure f = product(share, mas_bam_cite(bam, fleet->selectivity, at));
            all[at.age] = sum(all[at.age], f);
            part[at.age] = strchr(kinds, fleet->kind) != NULL ? sum(part[at.age], f) : part[at.age];
            largest = larger(largest, all[at.age]);
        }
    }
    mas_open_series(&bam->said, "recent_selectivity", MAS_CHECK_REFERENCE_POINTS, MAS_BY_AGE,
                    "Σ F.prop × the last year's selectivity, over its largest for all fleets");
    bam->said.item = name;
    const mas_rdat_value *printed = mas_bam_vector(bam, bam->ages, "sel.age$sel.v.wgted.%s", name);
    for (mas_cell at = {0}; at.age < bam->ages && !bam->lacks_a_fleet; at.age++) {
        mas_state_at(&bam->said, at, printed, at.age, quotient(part[at.age], largest));
    }
    mas_bam_close(bam);
}

static void grow_older(size_t ages, mas_figure *fish, const mas_figure *z, mas_figure recruits)
{
    mas_figure oldest = product(fish[ages - 1], decay(z[ages - 1]));
    for (size_t age = ages - 1; age > 0; age--) {
        fish[age] = product(fish[age - 1], decay(z[age - 1]));
    }
    fish[ages - 1] = sum(fish[ages - 1], oldest);
    fish[0] = recruits;
}

const char *mas_bam_projection(bam_file *bam)
{
    return mas_rdat_find(bam->said.file, "projection") != NULL ? "projection" : "proj.t.series";
}

/* From the last year's survivors, with the F and the recruits that are printed. MEASURES stands
 * for the numbers at age. */
static void state_projected(bam_file *bam, const pattern *recent, measure what)
{
    static const char *const about[MEASURES + 1][2] = {{"projected_spawning_biomass", "SSB."},
                                                       {"projected_biomass", "B."},
                                                       {"projected_numbers_landed", "L.knum"},
                                                       {"projected_weight_landed", "L."},
                                                       {"projected_numbers_discarded", "D.knum"},
                                                       {"projected_weight_discarded", "D."},
                                                       {"projected_numbers", ""}};
    mas_statements *said = &bam->said;
    const char *list = mas_bam_projection(bam);
    const mas_rdat_value *f = mas_bam_vector(bam, 1, "%s$F.proj", list);
    const mas_rdat_value *recruits = mas_bam_vector(bam, 1, "%s$R.proj", list);
    const mas_rdat_value *printed =
        what == MEASURES ? mas_bam_matrix(bam, 1, "proj.N.age")
                         : mas_bam_vector(bam, 1, "%s$%s", list,
                                          mas_bam_name(bam, list, about[what][1], "knum"));
    mas_figure fish[MAS_RDAT_MOST_AGES];
    mas_figure z[MAS_RDAT_MOST_AGES];
    mas_open_series(
        said, about[what][0], MAS_CHECK_FORECAST, what == MEASURES ? MAS_BY_AGE : 0,
        "the last year's fish, carried on with R.proj and Z = M + F.proj × sel.v.wgted.tot");
    for (mas_cell at = {.year = bam->years - 1}; at.age < bam->ages; at.age++) {
        fish[at.age] = mas_bam_cite(bam, bam->numbers, at);
        z[at.age] = mas_bam_cite(bam, bam->z, at);
    }
    for (size_t year = 0; f != NULL && year < f->count && year < MAS_RDAT_MOST_YEARS; year++) {
        mas_figure level = mas_cite(said, f, year);
        grow_older(bam->ages, fish, z, mas_cite(said, recruits, year));
        find_z(recent, level, z);
        said->item = mas_rdat_words(said->file, "%d", bam->first_year + (int)(bam->years + year));
        for (mas_cell at = {0}; at.age < (what == MEASURES ? bam->ages : 1); at.age++) {
            mas_state_at(said, at, printed, what == MEASURES ? MAS_AT(printed, year, at.age) : year,
                         what == MEASURES ? fish[at.age] : measured(recent, what, fish, z, level));
        }
    }
    if (what == LANDED_WEIGHT || what == DISCARDED_WEIGHT) {
        mas_bam_close_catches(bam, printed, true);
    } else {
        mas_bam_close(bam);
    }
}

/* The largest share of a projected year's spawning biomass that a first cohort would have been. */
static double missing_share(bam_file *bam, const pattern *recent, double recruits)
{
    const char *list = mas_bam_projection(bam);
    const mas_rdat_value *f = mas_bam_vector(bam, 1, "%s$F.proj", list);
    const mas_rdat_value *spawners =
        mas_bam_vector(bam, 1, "%s$%s", list, mas_bam_name(bam, list, "SSB.", "knum"));
    mas_figure fish[MAS_RDAT_MOST_AGES] = {exact(recruits)};
    mas_figure z[MAS_RDAT_MOST_AGES];
    double largest = NAN;
    for (size_t year = 0; mas_rdat_has(f, year) && year < MAS_RDAT_MOST_YEARS; year++) {
        mas_figure level = exact(mas_rdat_at(f, year));
        find_z(recent, level, z);
        mas_figure lost = measured(recent, OUTPUT, fish, z, level);
        largest =
            fmax(largest,
                 lost.lacks != 0 ? NAN : lost.value / (lost.value + mas_rdat_at(spawners, year)));
        grow_older(bam->ages, fish, z, exact(0.0));
    }
    return largest;
}

static void flag_missing_recruits(bam_file *bam, const pattern *recent)
{
    const mas_rdat_value *recruits = mas_bam_vector(bam, 1, "%s$R.proj", mas_bam_projection(bam));
    mas_finding *flag =
        mas_rdat_at(recruits, 0) == 0.0 && mas_rdat_at(recruits, 1) > 0.0
            ? mas_flag(bam->said.file->reading, MAS_CHECK_FORECAST, "projection_without_recruits",
                       "The projection has no recruits in its first year, %d (R.proj on line %u), "
                       "and %.7g in the next, so every projected year lacks that cohort",
                       bam->first_year + (int)bam->years, recruits->line, mas_rdat_at(recruits, 1))
            : NULL;
    if (flag != NULL) {
        flag->effect =
            (mas_effect){true, missing_share(bam, recent, mas_rdat_at(recruits, 1)), 0.0, 0.0};
        flag->explanation = "The effect is on the projected years, had the first as many recruits "
                            "as the next. The assessment's own years are not affected.";
    }
}

void mas_bam_state_curves(bam_file *bam)
{
    static const curve curves[] = {
        {"sbpr", "pr.series", "spr", OUTPUT, PER_RECRUIT},
        {"spr", "pr.series", "SPR", OUTPUT, OVER_UNFISHED},
        {"ypr", "pr.series", "ypr", LANDED_WEIGHT, PER_THOUSAND},
        {"equilibrium_sbpr", "eq.series", "spr.eq", OUTPUT, PER_RECRUIT},
        {"equilibrium_recruits", "eq.series", "R.eq", OUTPUT, RECRUITS},
        {"equilibrium_spawning_biomass", "eq.series", "SSB.eq", OUTPUT, IN_EQUILIBRIUM},
        {"equilibrium_biomass", "eq.series", "B.eq", BIOMASS, IN_EQUILIBRIUM},
        {"equilibrium_yield", "eq.series", "L.eq", LANDED_WEIGHT, IN_EQUILIBRIUM},
        {"equilibrium_numbers_landed", "eq.series", "L.eq.knum", LANDED, IN_EQUILIBRIUM},
        {"equilibrium_weight_discarded", "eq.series", "D.eq", DISCARDED_WEIGHT, IN_EQUILIBRIUM},
        {"equilibrium_numbers_discarded", "eq.series", "D.eq.knum", DISCARDED, IN_EQUILIBRIUM}};
    state_weighted_selectivity(bam, "L", "L");
    state_weighted_selectivity(bam, "D", "D");
    state_weighted_selectivity(bam, "LD", "tot");
    pattern recent;
    cite_pattern(bam, &recent);
    state_static_spr(bam, &recent);
    for (size_t i = 0; i < sizeof curves / sizeof *curves; i++) {
        state_curve(bam, &recent, &curves[i]);
    }
    for (measure what = 0; what <= MEASURES; what++) {
        state_projected(bam, &recent, what);
    }
    flag_missing_recruits(bam, &recent);
}
