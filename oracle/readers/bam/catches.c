/* BAM's landings and dead discards, and the many totals that it prints of them. Numbers at age are
 * fish, and totals thousands; a weight in pounds or kilograms gives thousands of them. */
#include <string.h>

#include "readers/bam/bam.h"

static const unsigned by_fleet = MAS_BY_FLEET | MAS_BY_YEAR;

static void state_at_age(bam_file *bam, const bam_gear *fleet, bool weighed)
{
    const mas_rdat_value *caught = weighed ? fleet->biomass : fleet->numbers;
    const char *counted = fleet->kind == 'L' ? "catch_numbers" : "discard_numbers";
    mas_open_series(&bam->said, weighed ? "weight_removed" : counted, MAS_CHECK_CATCH,
                    by_fleet | MAS_BY_AGE,
                    weighed ? "the numbers caught × the fleet's weight/1000" : NULL);
    for (mas_cell at = {.fleet = fleet->position}; at.year < bam->years; at.year++) {
        for (at.age = 0; at.age < bam->ages; at.age++) {
            mas_figure want = mas_bam_cite(bam, weighed ? fleet->numbers : bam->numbers, at);
            if (weighed) {
                want = scaled(product(want, mas_bam_cite(bam, fleet->weights, at)), 0.001);
            } else {
                want = product(want, mas_bam_cite(bam, fleet->selectivity, at));
                want = product(want, mas_cite(&bam->said, fleet->f, at.year));
                want = product(want, mean_decay(mas_bam_cite(bam, bam->z, at)));
            }
            mas_state_at(&bam->said, at, caught, mas_bam_cell(caught, at), want);
        }
    }
    if (weighed) {
        mas_bam_close_catches(bam, caught, true);
    } else {
        mas_bam_close(bam);
    }
}

/* A series that sums one fleet, or with none all those of a kind; a vector also sums ages. */
typedef struct {
    const mas_rdat_value *value;
    const bam_gear *fleet;
    char kind;
    double per_fish;
} total;

/* Form 1 is in weight. */
static mas_figure total_at(bam_file *bam, const total *sought, mas_cell at, int form)
{
    bool by_age = sought->value->rank == 2;
    mas_figure found = exact(0.0);
    for (const bam_gear *fleet = bam->gears; fleet < bam->gears + bam->fleet_count; fleet++) {
        if (sought->fleet != NULL ? fleet != sought->fleet
                                  : fleet->kind != sought->kind || fleet->f == NULL) {
            continue;
        }
        for (size_t age = by_age ? at.age : 0; age < (by_age ? at.age + 1 : bam->ages); age++) {
            found = sum(found, mas_bam_cite(bam, form == 1 ? fleet->biomass : fleet->numbers,
                                            mas_at_age(at, age)));
        }
    }
    return form == 1 ? found : scaled(found, sought->per_fish);
}

static void state_total(bam_file *bam, const void *subject, int form)
{
    const total *sought = subject;
    bool by_age = sought->value->rank == 2;
    mas_cell at = {.fleet = sought->fleet == NULL ? 0 : sought->fleet->position};
    for (; at.year < bam->years; at.year++) {
        for (at.age = 0; at.age < (by_age ? bam->ages : 1); at.age++) {
            mas_state_at(&bam->said, at, sought->value,
                         by_age ? mas_bam_cell(sought->value, at) : at.year,
                         total_at(bam, sought, at, form));
        }
    }
}

/* Returns its form, which is found if `form` is -1; or -1. */
static int check_total(bam_file *bam, total sought, int form)
{
    if (sought.value == NULL || (sought.fleet == NULL && bam->lacks_a_fleet)) {
        return -1;
    }
    char path[MAS_PLACE_SIZE];
    bool by_age = sought.value->rank == 2;
    mas_open_series(&bam->said, "total_removed", MAS_CHECK_TOTALS,
                    (sought.fleet != NULL ? by_fleet : MAS_BY_YEAR) | (by_age ? MAS_BY_AGE : 0),
                    "a total is the sum of its parts");
    bam->said.item = mas_rdat_words(bam->said.file, "%s", mas_rdat_path(sought.value, path));
    if (form >= 0) {
        state_total(bam, &sought, form);
        mas_bam_close_catches(bam, sought.value, form == 1);
        return form;
    }
    form = mas_bam_best_form(bam, state_total, &sought, 2);
    bool has_both = sought.fleet->numbers != NULL && sought.fleet->biomass != NULL;
    return mas_bam_close_unless(bam, has_both
                                         ? bam->other_weights
                                         : "the fleet's catch at age in both numbers and weight")
               ? form
               : -1;
}

/* The elements of a list whose names begin with `start`, and go on with a unit. */
static void check_totals(bam_file *bam, const char *list, const char *start, total sought)
{
    const mas_rdat_value *all = mas_rdat_find(bam->said.file, "%s", list);
    size_t length = strlen(start);
    for (size_t i = 0; all != NULL && all->items != NULL && all->names != NULL && i < all->count;
         i++) {
        const mas_rdat_value *value = all->items[i];
        bool fits = value->dim[0] >= bam->years &&
                    (value->rank == 1 || (value->rank == 2 && value->dim[1] == bam->ages));
        if (fits && strncmp(all->names[i], start, length) == 0 &&
            strchr(all->names[i] + length, '.') == NULL) {
            sought.value = value;
            check_total(bam, sought, strstr(all->names[i] + length, "num") == NULL);
        }
    }
}

void mas_bam_state_catches(bam_file *bam)
{
    mas_rdat *file = bam->said.file;
    for (bam_gear *fleet = bam->gears; fleet < bam->gears + bam->fleet_count; fleet++) {
        state_at_age(bam, fleet, false);
        state_at_age(bam, fleet, true);
        fleet->form = check_total(bam, (total){fleet->predicted, fleet, fleet->kind, 0.001}, -1);
        check_totals(bam, "LD.pr.tseries", mas_rdat_words(file, "%c.%s.", fleet->kind, fleet->name),
                     (total){NULL, fleet, fleet->kind, 0.001});
    }
    for (const char *kind = "LD"; *kind != '\0'; kind++) {
        total all = {.kind = *kind, .per_fish = 1.0};
        for (int form = 0; form < 2; form++) {
            all.value =
                mas_bam_matrix(bam, bam->years, "CLD.est.mats$%c%c.total", *kind, "nw"[form]);
            check_total(bam, all, form);
        }
        all.per_fish = 0.001;
        check_totals(bam, "", mas_rdat_words(file, "%c.age.pred.", *kind), all);
        check_totals(bam, "t.series", mas_rdat_words(file, "total.%c.", *kind), all);
    }
}
