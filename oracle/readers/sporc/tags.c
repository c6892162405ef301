/* Tagged fish in a simulation by SPoRC's predecessor. They die by M and by the fleets' full F. In
 * their arrays a cell's `year` counts the years at liberty, and `population` is the cohort. */
#include <stdio.h>
#include <string.h>

#include "readers/sporc/sporc.h"

/* Column 0 of the releases has each cohort's region, and column 1 its year. */
static size_t of_release(const sporc_fit *fit, size_t cohort, size_t column)
{
    double position = mas_sporc_at(&fit->tags.releases, (mas_cell){cohort, .season = column}) - 1.0;
    return position >= 0.0 && position < 1e6 ? (size_t)position : SIZE_MAX / 2;
}

static mas_cell in_its_year(const sporc_fit *fit, mas_cell at)
{
    at.year += of_release(fit, at.population, 1);
    return at;
}

static double tag_f(const sporc_fit *fit, mas_cell at)
{
    double f = 0.0;
    for (at.fleet = 0; at.fleet < fit->fleets.count; at.fleet++) {
        f += mas_sporc_at(&fit->f, in_its_year(fit, at));
    }
    return f;
}

static double tag_z(const sporc_fit *fit, mas_cell at)
{
    return mas_sporc_at(&fit->m, in_its_year(fit, at)) + tag_f(fit, at);
}

static double time_at_risk(const sporc_fit *fit, mas_cell at)
{
    return at.year == 0 ? fit->tags.first_year_share : 1.0;
}

/* A cohort's tags in a year at liberty, after a time of that year's mortality. */
static double cohort_after(const sporc_fit *fit, size_t cohort, size_t year, double time)
{
    double total = 0.0;
    for (size_t i = 0; i < fit->regions * fit->sexes * fit->ages; i++) {
        mas_cell at = {cohort, i % fit->regions, .sex = i / fit->regions % fit->sexes,
                       .age = i / fit->regions / fit->sexes, .year = year};
        total += mas_sporc_at(&fit->tags.available, at) *
                 (time > 0.0 ? exp(-time * tag_z(fit, at)) : 1.0);
    }
    return total;
}

/* The file does not hold the share of the year that follows a release, but its survivors show it.
 */
static double share_shown_by(const sporc_fit *fit, size_t cohort)
{
    double survivors = cohort_after(fit, cohort, 1, 0.0);
    double share = 1.0;
    for (int halving = 1; halving < 54; halving++) {
        double less = share - ldexp(1.0, -halving);
        share = cohort_after(fit, cohort, 0, less) <= survivors ? less : share;
    }
    return share;
}

static bool is_all_zero(const sporc_fit *fit, const char *name)
{
    const mas_rdat_value *values = mas_rdat_optional(fit->file, MAS_RDAT_ANY_SHAPE, "%s", name);
    bool zero = true;
    for (size_t i = 0; i < values->count; i++) {
        zero = mas_rdat_take(values, i, MAS_RDAT_INPUT) == 0.0 && zero;
    }
    return zero;
}

void mas_sporc_read_tags(sporc_fit *fit)
{
    mas_rdat *file = fit->file;
    sporc_tags *tags = &fit->tags;
    if (mas_rdat_find(file, "Tag_Release_Ind") == NULL) {
        if (mas_rdat_number_or(file, 0.0, "data$UseTagging") == 1.0) {
            mas_leave_out(file->reading,
                          "the tags, whose part of the likelihood is taken as it is");
        } else if (mas_rdat_find(file, "Tag_Avail") != NULL) {
            mas_leave_out(file->reading,
                          "the tags, as the file does not say when they were released");
        }
        return;
    }
    tags->releases = mas_sporc_input(fit, "Tag_Release_Ind", "CB");
    tags->released = mas_sporc_input(fit, "Tag_Fish", "CasX");
    tags->reporting = mas_sporc_input(fit, "Tag_Reporting", "yrX");
    tags->available = mas_sporc_find(fit, "Tag_Avail", "YCrasX");
    tags->recaptured = mas_sporc_find(fit, "Pred_Tag_Recap", "YCrasX");
    tags->lose_more =
        !is_all_zero(fit, "Tag_Shed") || !is_all_zero(fit, "Tag_Ind_Mort") || fit->fleets.count > 1;
    /* The middle one of three, so that one wrong value does not mislead. */
    double one = share_shown_by(fit, 0);
    bool has_three = tags->available.length.population > 2;
    double two = has_three ? share_shown_by(fit, 1) : one;
    double three = has_three ? share_shown_by(fit, 2) : one;
    tags->first_year_share = fmax(fmin(one, two), fmin(fmax(one, two), three));
    mas_note_convention(
        file->reading,
        "Tagged fish die by M and the full F. Their survivors show that they are at "
        "risk for %.4g of the year of their release.",
        tags->first_year_share);
}

static void add_rows(const sporc_fit *fit, mas_program_rows *rows, const char *quantity,
                     const sporc_array *array)
{
    mas_cell at = {0};
    do {
        mas_cell row = in_its_year(fit, at);
        char item[MAS_PLACE_SIZE];
        snprintf(item, sizeof item, "cohort %d", (int)at.population + 1);
        row.population = 0;
        if (row.year < fit->years) {
            mas_rdat_row(fit->file, rows, quantity,
                         MAS_BY_AREA | MAS_BY_SEX | MAS_BY_AGE | MAS_BY_YEAR, row, item,
                         array->value, mas_sporc_position(array, at));
        }
    } while (mas_sporc_next(array, &at));
}

void mas_sporc_tag_rows(const sporc_fit *fit, mas_program_rows *rows)
{
    add_rows(fit, rows, "tags_available", &fit->tags.available);
    add_rows(fit, rows, "tag_recaptures", &fit->tags.recaptured);
}

static mas_cell tag_cell(const mas_auditor *audit, const mas_claim *claim)
{
    mas_cell at = claim->at;
    at.population = mas_sporc_item(audit, claim);
    at.year -= of_release(sporc_fit_of(audit), at.population, 1);
    return at;
}

/* The tags of a cell before they move: those released, or last year's survivors. */
static double before_moving(const sporc_fit *fit, mas_cell at)
{
    if (at.year == 0) {
        return at.area == of_release(fit, at.population, 0) ? mas_sporc_at(&fit->tags.released, at)
                                                            : 0.0;
    }
    double tags = 0.0;
    mas_cell from = at;
    from.year--;
    for (from.age = at.age - 1; at.age > 0 && from.age < at.age + (at.age + 1 == fit->ages);
         from.age++) {
        tags += mas_sporc_at(&fit->tags.available, from) *
                exp(-time_at_risk(fit, from) * tag_z(fit, from));
    }
    return tags;
}

mas_figure mas_sporc_tags_available(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    mas_cell at = tag_cell(audit, claim);
    double tags = 0.0;
    for (size_t from = 0; from < fit->regions; from++) {
        mas_cell route = mas_between(at, from, at.area);
        tags += before_moving(fit, route) * mas_sporc_at(&fit->movement, in_its_year(fit, route));
    }
    return exact(tags);
}

mas_figure mas_sporc_recaptures(mas_auditor *audit, mas_claim *claim)
{
    const sporc_fit *fit = sporc_fit_of(audit);
    mas_cell at = tag_cell(audit, claim);
    const mas_input inputs[] = {{"tags", mas_sporc_at(&fit->tags.available, at)},
                                {"reporting rate", mas_sporc_at(&fit->tags.reporting, claim->at)},
                                {"F", tag_f(fit, at)},
                                {"time at risk", time_at_risk(fit, at)}};
    mas_figure recaptures = mean_decay(exact(time_at_risk(fit, at) * tag_z(fit, at)));
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        mas_show_input(audit, inputs[i].name, 0, claim->at, inputs[i].value);
        recaptures = scaled(recaptures, inputs[i].value);
    }
    mas_show_input(audit, "Z", 0, claim->at, tag_z(fit, at));
    return recaptures;
}

mas_figure mas_sporc_undiminished_f(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    return strcmp(mas_table_text(audit->table, claim->row->quantity), "tag_recaptures") == 0
               ? scaled(right, 1.0 / time_at_risk(sporc_fit_of(audit), tag_cell(audit, claim)))
               : right;
}
