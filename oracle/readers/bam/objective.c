/* The lognormal parts of BAM's objective, and its totals. */
#include <string.h>

#include "readers/bam/bam.h"

/* The forms differ in the constant that is added to both sides. */
static void state_part(bam_file *bam, const void *subject, int form)
{
    static const double constants[] = {1e-4, 1e-5, 0.0};
    const bam_gear *gear = subject;
    mas_statements *said = &bam->said;
    mas_figure total = gear->observed == NULL ? lacking(MAS_LACKS_OBSERVATIONS) : exact(0.0);
    for (size_t year = 0; year < bam->years; year++) {
        if (mas_rdat_at(gear->observed, year) >= 0.0) {
            mas_figure observed = sum(mas_cite(said, gear->observed, year), exact(constants[form]));
            mas_figure predicted =
                sum(mas_cite(said, gear->predicted, year), exact(constants[form]));
            total = sum(total, quotient(square_of(log_of(quotient(observed, predicted))),
                                        scaled(log_variance(mas_cite(said, gear->cv, year)), 2.0)));
        }
    }
    mas_state_at(said, (mas_cell){0},
                 mas_bam_vector(bam, 1, "like$lk.%c.%s", gear->kind, gear->name), 0, total);
}

static bool is_of_data(const char *name)
{
    static const char *const starts[] = {"lk.L.", "lk.D.", "lk.U.", "lk.lenc.", "lk.agec."};
    bool found = false;
    for (size_t i = 0; i < sizeof starts / sizeof *starts; i++) {
        found = found || strncmp(name, starts[i], strlen(starts[i])) == 0;
    }
    return found && strstr(name, ".RW") == NULL;
}

static void open_total(bam_file *bam, const mas_rdat_value *like, bool of_data)
{
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < like->count; i++) {
        const char *name = like->names[i];
        bool is_part = strncmp(name, "lk.", 3) == 0 && strcmp(name, "lk.total") != 0 &&
                       strstr(name, ".data") == NULL;
        if (is_part && (!of_data || is_of_data(name))) {
            total = sum(total, mas_bam_number(bam, "like[[%zu]]", i + 1));
        }
    }
    mas_bam_open_one(bam, "objective", MAS_CHECK_LIKELIHOOD, "a total is the sum of its parts",
                     of_data ? "like$lk.unwgt.data" : "like$lk.total", total);
}

/* Penalties are printed before their weights. */
static bool has_weighted_penalty(bam_file *bam)
{
    static const char *const penalties[][2] = {
        {"Nage.init", "Nage.init"}, {"SRfit", "R"}, {"SRearly", "R.init"},
        {"SRend", "R.end"},         {"fullF", ""},  {"Ftune", ""}};
    mas_rdat *file = bam->said.file;
    bool found = false;
    for (size_t i = 0; i < sizeof penalties / sizeof *penalties; i++) {
        found = found || (mas_rdat_number_or(file, 0.0, "like$lk.%s", penalties[i][0]) != 0.0 &&
                          mas_rdat_number_or(file, 0.0, "like$w.%s", penalties[i][1]) != 1.0);
    }
    return found;
}

static void flag_failure(bam_file *bam)
{
    const double largest_gradient = 0.1;
    const mas_rdat_value *total = mas_bam_vector(bam, 1, "like$lk.total");
    const mas_rdat_value *gradient = mas_bam_vector(bam, 1, "like$gradient.max");
    if (mas_rdat_has(total, 0) && !isfinite(mas_rdat_at(total, 0))) {
        mas_flag_failed_fit(bam->said.file, total, 0, "which is not a finite number");
    }
    if (mas_rdat_has(gradient, 0) &&
        !(fabs(mas_rdat_take(gradient, 0, MAS_RDAT_INPUT)) <= largest_gradient)) {
        mas_flag_failed_fit(bam->said.file, gradient, 0,
                            "and at a minimum it would be far below 0.1");
    }
}

void mas_bam_state_objective(bam_file *bam)
{
    mas_rdat *file = bam->said.file;
    const mas_rdat_value *like = mas_rdat_find(file, "like");
    if (like == NULL || like->names == NULL) {
        return;
    }
    flag_failure(bam);
    for (const bam_gear *gear = bam->gears; gear < bam->gears + bam->gear_count; gear++) {
        const char *path = mas_rdat_words(file, "like$lk.%c.%s", gear->kind, gear->name);
        if (mas_rdat_at(mas_bam_vector(bam, 1, "%s", path), 0) == 0.0) {
            mas_note_convention(
                file->reading, "%c.%s is predicted but not fitted: its part of the objective is 0.",
                gear->kind, gear->name);
            continue;
        }
        mas_open_series(&bam->said, "objective", MAS_CHECK_LIKELIHOOD, 0,
                        "Σ log((observed + c)/(predicted + c))²/(2 log(1 + cv²)), with c = 0.0001");
        bam->said.item = path;
        mas_bam_best_form(bam, state_part, gear, 3);
        /* Stocks differ in whether a printed cv has its weight, and discards their mortality. */
        double weight = gear->kind == 'U' ? mas_rdat_number_or(file, NAN, "like$w.U.%s", gear->name)
                                          : mas_rdat_number_or(file, NAN, "like$w.L");
        mas_bam_close_unless(bam, gear->kind != 'D' && weight == 1.0
                                      ? NULL
                                      : "the way in which this stock's program weights that part");
    }
    open_total(bam, like, true);
    mas_bam_close(bam);
    open_total(bam, like, false);
    if (has_weighted_penalty(bam) && mas_series_misfit(&bam->said, 0.0) > 0.0) {
        mas_doubt_series(&bam->said,
                         "the weighted penalties, which are printed before their weights");
    } else {
        mas_bam_close(bam);
    }
}
