/* BAM's reference points, which are rows of its curves, and the stock's ratios to them. */
#include <string.h>

#include "masref/text.h"
#include "readers/bam/bam.h"

/* SIZE_MAX if the grid has no such F. */
static size_t row_at(const mas_rdat_value *grid, double f)
{
    for (size_t row = 0; grid != NULL && row < grid->count; row++) {
        if (mas_rdat_at(grid, row) == f) {
            return row;
        }
    }
    return SIZE_MAX;
}

/* How far a row is from being the point: with no target, the largest value is sought. */
static double distance(const mas_rdat_value *curve, size_t row, double target)
{
    return isnan(target) ? -mas_rdat_at(curve, row) : fabs(mas_rdat_at(curve, row) - target);
}

/* Rows that differ only beyond the printed digits are equally right. Returns whether it is the
 * grid's last. */
static bool state_point(bam_file *bam, const char *path, const mas_rdat_value *grid,
                        const mas_rdat_value *curve, double target)
{
    const mas_rdat_value *printed = mas_bam_vector(bam, 1, "%s", path);
    if (printed == NULL || grid == NULL || curve == NULL) {
        return false;
    }
    size_t best = 0;
    for (size_t row = 1; row < grid->count; row++) {
        best = distance(curve, row, target) < distance(curve, best, target) ? row : best;
    }
    size_t claimed = row_at(grid, mas_rdat_at(printed, 0));
    double rounding = 2.0 * mas_cite(&bam->said, curve, best).error;
    best = distance(curve, claimed, target) <= distance(curve, best, target) + rounding ? claimed
                                                                                        : best;
    mas_open_series(&bam->said, isnan(target) ? "f_msy" : "f_spr", MAS_CHECK_REFERENCE_POINTS, 0,
                    isnan(target)
                        ? "the F of the grid with the largest equilibrium landings in weight"
                        : "the F of the grid whose SPR is nearest to the target");
    bam->said.item = path;
    mas_state_one(&bam->said, path, mas_cite(&bam->said, grid, best));
    return claimed + 1 == grid->count;
}

static void flag_edge(bam_file *bam, const char *path)
{
    const mas_rdat_value *printed = mas_bam_vector(bam, 1, "%s", path);
    mas_finding *flag =
        mas_flag(bam->said.file->reading, MAS_CHECK_REFERENCE_POINTS, "point_on_grid_edge",
                 "%s, %.7g on line %u, is only the largest F of BAM's grid: the point "
                 "lies beyond it, or does not exist",
                 path, mas_rdat_at(printed, 0), printed->line);
    if (flag != NULL) {
        flag->effect = (mas_effect){true, 0.0, 0.0, NAN};
    }
}

/* A value is its curve's at the point's F. `name` and `column` are how both names begin. With
 * `recruits` the point has its own, so only the value for each recruit is the curve's. */
static void state_value(bam_file *bam, const char *list, const char *point, const char *name,
                        const char *column, const mas_rdat_value *recruits)
{
    mas_statements *said = &bam->said;
    const mas_rdat_value *grid = mas_bam_vector(bam, 1, "eq.series$F.eq");
    const mas_rdat_value *curve =
        mas_bam_vector(bam, 1, "eq.series$%s", mas_bam_name(bam, "eq.series", column, "knum"));
    size_t row = row_at(grid, mas_bam_number(bam, "%s$%s", list, point).value);
    mas_figure want = mas_cite(said, curve, row);
    if (recruits != NULL) {
        want = quotient(want, mas_cite(said, mas_bam_vector(bam, 1, "eq.series$R.eq"), row));
        want = product(want, mas_cite(said, recruits, 0));
    }
    mas_open_series(said, "value_at_point", MAS_CHECK_REFERENCE_POINTS, 0,
                    "the equilibrium curve's value at the point's F");
    said->item = mas_rdat_words(said->file, "%s$%s", list, mas_bam_name(bam, list, name, "knum"));
    mas_state_at(said, (mas_cell){0}, mas_bam_vector(bam, 1, "%s", said->item), 0, want);
    bool is_catch = (*column == 'L' || *column == 'D') && strstr(column, "knum") == NULL;
    mas_bam_close_unless(bam, is_catch ? bam->other_weights : NULL);
}

/* Those of a proxy, unless they are the curve's. */
static const mas_rdat_value *own_recruits(bam_file *bam, const char *list, const char *point)
{
    const mas_rdat_value *recruits = mas_bam_vector(bam, 1, "%s$R.%s", list, point);
    size_t row = row_at(mas_bam_vector(bam, 1, "eq.series$F.eq"),
                        mas_rdat_at(mas_bam_vector(bam, 1, "%s$%s", list, point), 0));
    double settled = mas_rdat_at(mas_bam_vector(bam, 1, "eq.series$R.eq"), row);
    if (!(fabs(mas_rdat_at(recruits, 0) - settled) > 0.002 * settled)) {
        return NULL;
    }
    mas_note_convention(bam->said.file->reading,
                        "The values at %s assume %.7g recruits, where the stock-recruit curve's "
                        "equilibrium has %.7g.",
                        point, mas_rdat_at(recruits, 0), settled);
    return recruits;
}

/* Some stocks print a proxy's threshold as (1 − M) of its SSB, and divide by 0.75 of it. */
static void close_ratios(bam_file *bam, const char *bottom)
{
    mas_statements *said = &bam->said;
    double other =
        strncmp(bottom, "msst.", 5) != 0
            ? NAN
            : mas_rdat_at(mas_bam_vector(bam, 1, "parms$%s", bottom), 0) /
                  (0.75 * mas_rdat_at(mas_bam_vector(bam, 1, "parms$SSB.%s", bottom + 5), 0));
    bool has_other = false;
    if (isnormal(other) && !mas_bam_fits(bam)) {
        mas_scale_series(said, other);
        has_other = mas_series_misfit(said, 1e-6) == 0.0;
        mas_scale_series(said, 1.0 / other);
    }
    mas_bam_close_unless(
        bam, has_other ? mas_rdat_words(said->file,
                                        "one value of the threshold: the file divides by 0.75 of "
                                        "the point's SSB, and prints another as parms$%s",
                                        bottom)
                       : NULL);
}

static void state_ratios(bam_file *bam, const char *column, const char *top, const char *bottom)
{
    const mas_rdat_value *ratios = mas_bam_vector(bam, bam->years, "t.series$%s", column);
    const mas_rdat_value *tops = mas_bam_vector(bam, bam->years, "t.series$%s", top);
    const mas_rdat_value *point = mas_bam_vector(bam, 1, "parms$%s", bottom);
    mas_open_series(&bam->said, "ratio_to_point", MAS_CHECK_REFERENCE_POINTS, MAS_BY_YEAR,
                    "the year's value over the reference point");
    bam->said.item = column;
    for (mas_cell at = {0}; at.year < bam->years; at.year++) {
        mas_figure value = mas_cite(&bam->said, tops, at.year);
        mas_state_at(&bam->said, at, ratios, at.year,
                     quotient(value, mas_cite(&bam->said, point, 0)));
    }
    close_ratios(bam, bottom);
}

/* `path` holds the ratio of a year of t.series to a number of parms. */
static void state_ratio(bam_file *bam, const char *path, const char *top, size_t year,
                        const char *bottom)
{
    mas_figure value = mas_cite(&bam->said, mas_bam_vector(bam, 1, "t.series$%s", top), year);
    mas_bam_open_one(bam, "ratio_to_point", MAS_CHECK_REFERENCE_POINTS,
                     "the year's value over the reference point", path,
                     quotient(value, mas_bam_number(bam, "parms$%s", bottom)));
    close_ratios(bam, bottom);
}

/* A point like F30, or Fproxy, with what goes with it. */
static void state_proxy(bam_file *bam, const char *list, const char *point)
{
    static const char *const values[][3] = {{"R.", "", "R.eq"},           {"SSB.", "", "SSB.eq"},
                                            {"B.", "", "B.eq"},           {"L.", ".", "L.eq"},
                                            {"L.", ".knum", "L.eq.knum"}, {"D.", ".", "D.eq"},
                                            {"D.", ".knum", "D.eq.knum"}};
    mas_rdat *file = bam->said.file;
    double percent = NAN;
    if (strcmp(point, "Fproxy") == 0) {
        percent = 100.0 * mas_rdat_number_or(file, NAN, "spr.brps$SPR.proxy.level");
    } else if (*point != 'F' || strlen(point) != 3 ||
               !mas_parse_number(point + 1, &percent, NULL)) {
        return;
    }
    const char *path = mas_rdat_words(file, "%s$%s", list, point);
    bool is_repeated =
        strcmp(list, "parms") == 0 && mas_rdat_find(file, "spr.brps$%s", point) != NULL;
    if (percent > 0.0 &&
        state_point(bam, path, mas_bam_vector(bam, 1, "pr.series$F.spr"),
                    mas_bam_vector(bam, 1, "pr.series$SPR"), percent / 100.0) &&
        !is_repeated) {
        flag_edge(bam, path);
    }
    const mas_rdat_value *recruits = own_recruits(bam, list, point);
    for (size_t i = recruits != NULL; i < sizeof values / sizeof *values; i++) {
        state_value(bam, list, point,
                    mas_rdat_words(file, "%s%s%s", values[i][0], point, values[i][1]), values[i][2],
                    recruits);
    }
    state_ratio(bam, mas_rdat_words(file, "%s$SSBend.SSB%s", list, point), "SSB", bam->years - 1,
                mas_rdat_words(file, "SSB.%s", point));
    state_ratio(bam, mas_rdat_words(file, "%s$SSBend.MSST%s", list, point), "SSB", bam->years - 1,
                mas_rdat_words(file, "msst.%s", point));
    if (strcmp(list, "parms") == 0) {
        state_ratios(bam, mas_rdat_words(file, "F.%s.ratio", point), "F.full", point);
        state_ratios(bam, mas_rdat_words(file, "SSB.SSB%s", point), "SSB",
                     mas_rdat_words(file, "SSB.%s", point));
        state_ratios(bam, mas_rdat_words(file, "SSB.msst%s", point), "SSB",
                     mas_rdat_words(file, "msst.%s", point));
    }
}

/* Form 0 is over three years, and the others over two, one, four and five. */
static void state_recent_f(bam_file *bam, const void *subject, int form)
{
    size_t years = (size_t)(form < 3 ? 3 - form : form + 1);
    mas_figure logs = exact(0.0);
    for (size_t back = 1; back <= years; back++) {
        logs = sum(logs, log_of(mas_cite(&bam->said, subject, bam->years - back)));
    }
    mas_bam_open_one(bam, "recent_f", MAS_CHECK_REFERENCE_POINTS,
                     "the geometric mean of the last years' F", "parms$Fend.mean",
                     decay(scaled(logs, -1.0 / (double)years)));
}

static void state_status(bam_file *bam)
{
    const mas_check check = MAS_CHECK_REFERENCE_POINTS;
    mas_statements *said = &bam->said;
    state_ratio(bam, "parms$Fend.Fmsy", "F.full", bam->years - 1, "Fmsy");
    state_ratio(bam, "parms$SSBend.SSBmsy", "SSB", bam->years - 1, "SSBmsy");
    state_ratio(bam, "parms$SSBend.MSST", "SSB", bam->years - 1, "msst");
    state_ratio(bam, "parms$Bstyr.B0", "B", 0, "B0");
    state_ratio(bam, "parms$SSBstyr.SSB0", "SSB", 0, "SSB0");
    state_ratio(bam, "parms$Rstyr.R0", "recruits", 0, "R0");
    mas_bam_best_form(bam, state_recent_f, mas_bam_vector(bam, 1, "t.series$F.full"), 5);
    mas_bam_close(bam);
    mas_bam_state_one(
        bam, "ratio_to_point", check, "the recent F over the reference point",
        "parms$Fend.Fmsy.mean",
        quotient(mas_bam_number(bam, "parms$Fend.mean"), mas_bam_number(bam, "parms$Fmsy")));
    mas_bam_state_one(bam, "unfished_output", check, "R0 × Phi0", "parms$SSB0",
                      product(mas_cite(said, bam->r0, 0), mas_cite(said, bam->unfished_output, 0)));
    mas_bam_open_one(bam, "unfished_recruits", check,
                     "the recruits that replace themselves with no fishing", "parms$R.virgin.bc",
                     mas_bam_equilibrium_recruits(bam, mas_cite(said, bam->unfished_output, 0)));
    mas_bam_close_unless(bam, bam->other_curve);
}

void mas_bam_state_points(bam_file *bam)
{
    static const char *const at_msy[][2] = {{"msy.", "L.eq"},     {"msy.knum", "L.eq.knum"},
                                            {"Dmsy.", "D.eq"},    {"Dmsy.knum", "D.eq.knum"},
                                            {"SSBmsy", "SSB.eq"}, {"Bmsy", "B.eq"},
                                            {"Rmsy", "R.eq"},     {"sprmsy", "spr.eq"}};
    static const char *const ratios[][3] = {{"F.Fmsy", "F.full", "Fmsy"},
                                            {"SSB.SSBmsy", "SSB", "SSBmsy"},
                                            {"SSB.msst", "SSB", "msst"},
                                            {"B.B0", "B", "B0"}};
    static const char *const lists[] = {"spr.brps", "parms"};
    if (state_point(
            bam, "parms$Fmsy", mas_bam_vector(bam, 1, "eq.series$F.eq"),
            mas_bam_vector(bam, 1, "eq.series$%s", mas_bam_name(bam, "eq.series", "L.eq", "knum")),
            NAN)) {
        flag_edge(bam, "parms$Fmsy");
    }
    for (size_t i = 0; i < sizeof at_msy / sizeof *at_msy; i++) {
        state_value(bam, "parms", "Fmsy", at_msy[i][0], at_msy[i][1], NULL);
    }
    for (size_t i = 0; i < sizeof ratios / sizeof *ratios; i++) {
        state_ratios(bam, ratios[i][0], ratios[i][1], ratios[i][2]);
    }
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        const mas_rdat_value *all = mas_rdat_find(bam->said.file, "%s", lists[i]);
        for (size_t entry = 0; all != NULL && all->names != NULL && entry < all->count; entry++) {
            state_proxy(bam, lists[i], all->names[entry]);
        }
    }
    state_status(bam);
}
