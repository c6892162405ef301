/* Trying other readings of the labels and units. */
#include "diagnose/search.h"

static void try_view(mas_search *work, mas_view view)
{
    mas_trial trial = {.hypothesis = work->adopted};
    trial.hypothesis.views[trial.hypothesis.view_count++] = view;
    trial.hypothesis.trusts_all = true;
    mas_consider(work, &trial, true);
}

static void try_views_of(mas_search *work, mas_label quantity)
{
    const size_t most_swapped = 24;
    const double factors[] = {1e3, 1e-3, 1e6, 1e-6};
    for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
        double k = factors[i];
        try_view(work, (mas_view){MAS_AXES, .numbers = k, .biomass = k, .quantity = quantity});
        try_view(work, (mas_view){MAS_AXES, .numbers = k, .biomass = 1.0, .quantity = quantity});
        try_view(work, (mas_view){MAS_AXES, .numbers = 1.0, .biomass = k, .quantity = quantity});
    }
    for (int shift = 1; shift >= -1; shift -= 2) {
        try_view(work, (mas_view){MAS_YEAR, shift, .quantity = quantity});
        try_view(work, (mas_view){MAS_AGE, shift, .quantity = quantity});
    }
    for (mas_axis axis = MAS_POPULATION; axis <= MAS_SEX; axis++) {
        size_t length = work->audit->lengths[axis];
        for (size_t one = 0; one < length && length <= most_swapped; one++) {
            for (size_t other = one + 1; other < length; other++) {
                try_view(work, (mas_view){axis, .one = one, .other = other, .quantity = quantity});
            }
        }
    }
}

/* Of the whole result, and of each of the first few quantities that fail. */
void mas_try_views(mas_search *work)
{
    enum {
        MOST_QUANTITIES = 6
    };
    mas_label tried[MOST_QUANTITIES + 1] = {MAS_BLANK};
    size_t count = 1;
    for (const mas_group *group = work->groups; group != NULL && count <= MOST_QUANTITIES;
         group = group->next) {
        size_t known = 0;
        while (known < count && tried[known] != group->quantity) {
            known++;
        }
        tried[count] = group->quantity;
        count += group->open && known == count;
    }
    for (size_t i = 0; i < count && work->gain < work->open; i++) {
        try_views_of(work, tried[i]);
    }
}

mas_explanation mas_explain_view(mas_auditor *audit, const mas_view *view)
{
    static const char *const causes[MAS_ITEM] = {"populations_swapped", "areas_swapped",
                                                 "fleets_swapped",      "sexes_swapped",
                                                 "ages_shifted",        "years_shifted"};
    mas_verdict *verdict = audit->verdict;
    const char *scope =
        view->quantity == MAS_BLANK
            ? "everywhere"
            : mas_verdict_format(verdict, "in %s", mas_table_text(audit->table, view->quantity));
    if (view->axis == MAS_AXES) {
        const char *what = view->numbers == view->biomass ? "numbers and biomass are"
                           : view->biomass == 1.0         ? "numbers are"
                                                          : "biomass is";
        return (mas_explanation){
            "constant_factor",
            mas_verdict_format(verdict, "%s taken as %g times the case's units, %s", what,
                               view->biomass == 1.0 ? view->numbers : view->biomass, scope),
            MAS_CHECKS};
    }
    char labels[2][MAS_LABEL_SIZE];
    const char *words =
        view->shift != 0
            ? mas_verdict_format(verdict, "each %s label is taken as 1 too %s, %s",
                                 mas_axis_name(view->axis), view->shift > 0 ? "high" : "low", scope)
            : mas_verdict_format(
                  verdict, "the %s labels %s and %s are swapped, %s", mas_axis_name(view->axis),
                  mas_axis_label(mas_model(audit), view->axis, view->one, labels[0]),
                  mas_axis_label(mas_model(audit), view->axis, view->other, labels[1]), scope);
    return (mas_explanation){causes[view->axis], words, MAS_CHECKS};
}
