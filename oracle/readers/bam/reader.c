/* Finds the parts of a BAM file: the stock, then fleets and indices by the columns of t.series. */
#include <string.h>

#include "readers/bam/bam.h"

static const mas_rdat_value *either(const mas_rdat_value *one, const mas_rdat_value *other)
{
    return one != NULL ? one : other;
}

/* The first of whole numbers that follow each other. */
static int first_label(mas_rdat *file, const mas_rdat_value *labels, size_t count, int least)
{
    int first = mas_rdat_whole_at(file, least, 9000, labels, 0);
    for (size_t i = 1; i < count; i++) {
        mas_rdat_whole_at(file, first + (int)i, first + (int)i, labels, i);
    }
    return first;
}

static const mas_rdat_value *curve_parameter(bam_file *bam, const char *name)
{
    return either(mas_bam_vector(bam, 1, "parms$BH.%s", name),
                  either(mas_bam_vector(bam, 1, "parms$Mean.%s", name),
                         mas_bam_vector(bam, 1, "parms$%s", name)));
}

static void find_stock(bam_file *bam)
{
    mas_rdat *file = bam->said.file;
    bam->z = mas_rdat_array(file, MAS_DIM(MAS_RDAT_ANY, MAS_RDAT_ANY), "Z.age");
    size_t years = bam->years = bam->z->dim[0];
    size_t ages = bam->ages = bam->z->dim[1];
    if (years < 1 || years > MAS_RDAT_MOST_YEARS || ages < 2 || ages > MAS_RDAT_MOST_AGES) {
        mas_rdat_fail(file, bam->z, SIZE_MAX, "expected 1 to %d years by 2 to %d ages",
                      MAS_RDAT_MOST_YEARS, MAS_RDAT_MOST_AGES);
        return;
    }
    bam->f = mas_rdat_array(file, MAS_DIM(years, ages), "F.age");
    size_t extra = mas_rdat_array(file, MAS_RDAT_ANY_SHAPE, "N.age")->dim[0] > years;
    bam->numbers = mas_rdat_array(file, MAS_DIM(years + extra, ages), "N.age");
    bam->m = mas_rdat_array(file, MAS_DIM(ages), "a.series$M");
    bam->first_age =
        first_label(file, mas_rdat_array(file, MAS_DIM(ages), "a.series$age"), ages, 0);
    const mas_rdat_value *labels = mas_rdat_array(file, MAS_DIM(MAS_RDAT_ANY), "t.series$year");
    bam->first_year =
        first_label(file, labels, labels->count > years ? labels->count : years, -9000);
    bam->spawners = mas_rdat_array(file, MAS_DIM(labels->count), "t.series$SSB");
    bam->deviations = mas_bam_vector(bam, years, "t.series$logR.dev");
    bam->midyear = mas_bam_matrix(bam, years, "N.age.mdyr");
    bam->spawning = mas_bam_matrix(bam, years, "N.age.spawn");
    bam->weights = mas_bam_vector(bam, ages, "a.series$wgt.mt");
    bam->output = either(mas_bam_vector(bam, ages, "a.series$reprod"),
                         mas_bam_vector(bam, ages, "a.series$reprod.endyr"));
    bam->initial_z = mas_bam_vector(bam, ages, "a.series$Z.initial");
    bam->spawning_time = mas_bam_vector(bam, 1, "parms$spawn.time");
    bam->r0 = curve_parameter(bam, "R0");
    bam->unfished_output = curve_parameter(bam, "Phi0");
    bam->bias_factor = curve_parameter(bam, "biascorr");
    bool is_mean = strcmp(mas_rdat_text(file, "info$rec.model"), "Mean") == 0;
    bam->steepness = is_mean ? NULL : curve_parameter(bam, "steep");
    const char *curve = mas_rdat_text(file, "info$rec.model");
    if (!is_mean && (bam->steepness == NULL || (*curve != '\0' && strncmp(curve, "BH", 2) != 0))) {
        bam->other_curve = "this stock's recruitment curve, which the file gives as neither "
                           "Beverton-Holt nor a mean";
    }
    if (*mas_bam_name(bam, "a.series", "gut", NULL) != '\0') {
        bam->other_weights = "to know which of this stock's weights are whole and which gutted";
    }
}

static const mas_rdat_value *selectivity_of(bam_file *bam, const char *name)
{
    return either(mas_bam_matrix(bam, bam->years, "sel.age$sel.m.%s", name),
                  mas_bam_vector(bam, bam->ages, "sel.age$sel.v.%s", name));
}

/* `column` is the name under which it has its selectivity and weights. NULL after an error. */
static bam_gear *add_gear(bam_file *bam, char kind, const char *name, const char *column)
{
    mas_rdat *file = bam->said.file;
    if (bam->gear_count - (kind == 'U' ? bam->fleet_count : 0) >= MAS_RDAT_MOST_GEARS) {
        mas_rdat_fail(file, mas_rdat_find(file, "t.series"), 0,
                      "too many fleets or indices; expected at most %d of each",
                      MAS_RDAT_MOST_GEARS);
        return NULL;
    }
    const char *mark = kind == 'D' ? "_discards" : (kind == 'U' ? "_index" : "");
    char *label = mas_pool_text(&file->reading->pool, mas_rdat_words(file, "%s%s", name, mark));
    for (char *at = label; at != NULL && *at != '\0'; at++) {
        *at = (char)(*at == '.' ? '_' : *at);
    }
    const char *weights =
        mas_bam_name(bam, "size.age.fishery", mas_rdat_words(file, "wholewgt.%s.", column), ".");
    bam_gear *gear = &bam->gears[bam->gear_count];
    *gear =
        (bam_gear){name,
                   label,
                   kind,
                   bam->gear_count++,
                   .selectivity = selectivity_of(bam, column),
                   .weights = mas_bam_matrix(bam, bam->years, "size.age.fishery$%s", weights),
                   .numbers = mas_bam_matrix(bam, bam->years, "CLD.est.mats$%cn.%s", kind, name),
                   .biomass = mas_bam_matrix(bam, bam->years, "CLD.est.mats$%cw.%s", kind, name),
                   .observed = mas_bam_vector(bam, bam->years, "t.series$%c.%s.ob", kind, name),
                   .predicted = mas_bam_vector(bam, bam->years, "t.series$%c.%s.pr", kind, name),
                   .cv = mas_bam_vector(bam, bam->years, "t.series$cv.%c.%s", kind, name),
                   .form = -1};
    /* A composition is of the landings, if there are any of that name. */
    const mas_rdat_value *shares = mas_rdat_find(file, "comp.mats$acomp.%s.pr", column);
    for (size_t i = 0; i < gear->position; i++) {
        shares = bam->gears[i].shares == shares ? NULL : shares;
    }
    gear->shares =
        shares != NULL && shares->rank == 2 && shares->dim[1] <= bam->ages ? shares : NULL;
    return gear;
}

/* A column F.X, or for dead discards F.X.D or F.D.X. Others, like F.Fmsy, are ratios. */
static void add_fleet(bam_file *bam, const char *column)
{
    size_t length = strlen(column);
    const mas_rdat_value *f = mas_bam_vector(bam, bam->years, "t.series$F.%s", column);
    bool is_ratio = strcmp(column, "full") == 0 || strstr(column, "ratio") != NULL ||
                    (*column == 'F' && selectivity_of(bam, column) == NULL);
    if (is_ratio || f == NULL || length == 0) {
        return;
    }
    bool marked_last = length > 2 && strcmp(column + length - 2, ".D") == 0;
    bool marked_first = length > 2 && !marked_last && strncmp(column, "D.", 2) == 0;
    const char *name = mas_rdat_words(bam->said.file, "%.*s", (int)length - (marked_last ? 2 : 0),
                                      column + (marked_first ? 2 : 0));
    bam_gear *fleet = add_gear(bam, marked_last || marked_first ? 'D' : 'L', name, column);
    if (fleet != NULL) {
        fleet->f = f;
    }
}

static mas_figure fleets_f(bam_file *bam, mas_cell at)
{
    mas_figure total = exact(0.0);
    for (const bam_gear *fleet = bam->gears; fleet < bam->gears + bam->fleet_count; fleet++) {
        if (mas_rdat_has(fleet->f, at.year)) {
            mas_figure f = mas_cite(&bam->said, fleet->f, at.year);
            total = sum(total, product(f, mas_bam_cite(bam, fleet->selectivity, at)));
        }
    }
    return total;
}

/* Whether F.age is that of the fleets that were found, to its digits. `known` says whether they all
 * have a selectivity. */
static bool fleets_add_up(bam_file *bam, bool *known)
{
    *known = bam->fleet_count > 0;
    for (size_t cell = 0; cell < bam->f->count; cell++) {
        mas_cell at = {.year = cell % bam->years, .age = cell / bam->years};
        mas_figure want = fleets_f(bam, at);
        *known = *known && want.lacks == 0;
        mas_state_at(&bam->said, at, bam->f, cell, want);
    }
    bool adds_up = *known && mas_series_misfit(&bam->said, 0.0) == 0.0;
    mas_drop_series(&bam->said);
    return adds_up;
}

/* The name of a catch at age whose fleet has no column of F; NULL if there is none. */
static const char *catch_without_f(bam_file *bam)
{
    const mas_rdat_value *all = mas_rdat_find(bam->said.file, "CLD.est.mats");
    for (size_t i = 0; all != NULL && all->items != NULL && all->names != NULL && i < all->count;
         i++) {
        const char *name = all->names[i];
        bool found = (strncmp(name, "Ln.", 3) != 0 && strncmp(name, "Dn.", 3) != 0) ||
                     strcmp(name + 3, "total") == 0;
        for (size_t fleet = 0; fleet < bam->fleet_count; fleet++) {
            found = found || bam->gears[fleet].numbers == all->items[i];
        }
        if (!found) {
            return name;
        }
    }
    return NULL;
}

/* Whether most of what Z leaves of an F is a.series$M, or else at least the same in each year. */
static bool leaves_one_m(bam_file *bam, bool of_fleets, bool as_printed)
{
    for (size_t cell = 0; cell < bam->z->count; cell++) {
        mas_cell at = {.year = cell % bam->years, .age = cell / bam->years};
        mas_cell first = {.age = at.age};
        mas_figure m = as_printed ? mas_bam_cite(bam, bam->m, at)
                                  : difference(mas_bam_cite(bam, bam->z, first),
                                               mas_bam_cite(bam, bam->f, first));
        mas_state_at(&bam->said, at, bam->z, cell,
                     sum(m, of_fleets ? fleets_f(bam, at) : mas_bam_cite(bam, bam->f, at)));
    }
    bool fits = as_printed ? mas_bam_fits(bam) : mas_series_misfit(&bam->said, 0.0) == 0.0;
    mas_drop_series(&bam->said);
    return fits;
}

static void find_mortality(bam_file *bam)
{
    mas_reading *reading = bam->said.file->reading;
    bool known = false;
    const char *stray = fleets_add_up(bam, &known) ? NULL : catch_without_f(bam);
    bam->lacks_a_fleet = stray != NULL || bam->fleet_count == 0;
    bam->fleets_make_f = known && stray == NULL;
    bam->m_makes_z = leaves_one_m(bam, false, true) || leaves_one_m(bam, true, true) ||
                     leaves_one_m(bam, false, false);
    if (stray != NULL) {
        mas_leave_out(reading,
                      "CLD.est.mats$%s, whose F is not in t.series, so F.age and the totals over "
                      "fleets are taken as they are",
                      stray);
    } else if (!known) {
        mas_leave_out(reading, "the selectivity of some fleet, so F.age is taken as it is");
    }
}

static void find_gears(bam_file *bam)
{
    const mas_rdat_value *series = mas_rdat_list(bam->said.file, "t.series");
    for (size_t i = 0; i < series->count; i++) {
        if (strncmp(series->names[i], "F.", 2) == 0) {
            add_fleet(bam, series->names[i] + 2);
        }
    }
    bam->fleet_count = bam->gear_count;
    find_mortality(bam);
    if (!bam->fleets_make_f) {
        bam->gears[bam->gear_count++] =
            (bam_gear){"other_fleets", "other_fleets", 'L', bam->fleet_count++, .form = -1};
    }
    for (size_t i = 0; i < series->count; i++) {
        const char *column = series->names[i];
        size_t length = strlen(column);
        if (length > 5 && strncmp(column, "U.", 2) == 0 &&
            strcmp(column + length - 3, ".pr") == 0) {
            const char *name = mas_rdat_words(bam->said.file, "%.*s", (int)length - 5, column + 2);
            bam_gear *index = add_gear(bam, 'U', name, name);
            if (index != NULL) {
                mas_bam_find_index_form(bam, index);
            }
        }
    }
}

static void pass_over_the_rest(mas_rdat *file)
{
    static const char *const reasons[][2] = {
        {"parm.cons", "parameters, whose curves and series are read instead"},
        {"parm.tvec", "parameters, whose curves and series are read instead"},
        {"parm.avec", "parameters, whose curves and series are read instead"},
        {"parm.tvec.cons", "the parameters' bounds"},
        {"parm.avec.cons", "the parameters' bounds"},
        {"sdnr", "diagnostics whose weights differ between stocks"},
        {"size.age.fishery", "lengths, and weights of years and fleets without a catch"},
        {"comp.mats", "observed compositions, and those of length"}};
    for (size_t i = 0; i < sizeof reasons / sizeof *reasons; i++) {
        mas_rdat_pass_over(mas_rdat_find(file, "%s", reasons[i][0]), reasons[i][1]);
    }
    mas_name_unknown_sections(file);
}

void mas_read_bam(mas_rdat *file)
{
    bam_file *bam = mas_pool_take(&file->reading->pool, 1, sizeof *bam);
    if (bam == NULL) {
        file->status = mas_out_of_memory(file->messages);
        return;
    }
    bam->said.file = file;
    const char *species = mas_rdat_text(file, "info$species");
    file->reading->program.name =
        *species == '\0' ? "BAM" : mas_rdat_words(file, "BAM, for %s", species);
    find_stock(bam);
    if (file->status == MAS_OK) {
        find_gears(bam);
    }
    if (file->status == MAS_OK) {
        mas_bam_make_case(bam);
    }
    if (file->status != MAS_OK) {
        return;
    }
    mas_open_statements(&bam->said, mas_bam_dialect(bam));
    mas_bam_state_stock(bam);
    mas_bam_state_catches(bam);
    mas_bam_state_surveys(bam);
    mas_bam_state_objective(bam);
    mas_bam_state_curves(bam);
    mas_bam_state_points(bam);
    mas_bam_summarise(bam);
    pass_over_the_rest(file);
    mas_close_statements(&bam->said);
}
