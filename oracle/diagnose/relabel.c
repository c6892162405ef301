/* Trying other readings of the labels and units. */
#include "diagnose/search.h"

/* Whether the table has a quantity that a view, once supposed, reads in another way. */
static bool changes_a_row(const mas_auditor *audit, const mas_view *view)
{
    for (mas_label label = 0; label < mas_table_label_count(audit->table); label++) {
        const mas_source *source = &audit->sources[label];
        if (source->about != NULL &&
            (view->axis == MAS_AXES ? mas_view_factor(audit, source) != 1.0
                                    : (source->about->axes & (1U << view->axis)) != 0)) {
            return true;
        }
    }
    return false;
}

static void try_view(mas_cause_search *work, mas_view view)
{
    mas_trial trial = {.hypothesis = work->adopted};
    trial.hypothesis.views[trial.hypothesis.view_count++] = view;
    trial.hypothesis.trusts_all = true;
    if (mas_suppose(work->audit, &trial.hypothesis) && changes_a_row(work->audit, &view)) {
        mas_consider(work, &trial, true);
    }
}

/* What a program may have in other units, and how the finding says so. */
static const struct {
    int numbers, biomass, weight, rest; /* powers of the factor */
    const char *words;
} units[] = {{1, 1, 0, 0, "numbers and biomass are"},
             {1, 0, 0, 0, "numbers are"},
             {0, 1, 0, 0, "biomasses are"},
             {0, 0, 1, 0, "weights are"},
             {0, 1, 1, 0, "weights and biomass are"},
             {1, 0, -1, 0, "weights make up for numbers, which are"},
             {1, 1, 1, 1, "all values are"}};

enum {
    UNITS = sizeof units / sizeof *units
};

static mas_view in_units(size_t which, double factor, mas_label quantity)
{
    return (mas_view){MAS_AXES,
                      .numbers = pow(factor, units[which].numbers),
                      .biomass = pow(factor, units[which].biomass),
                      .weight = pow(factor, units[which].weight),
                      .rest = pow(factor, units[which].rest),
                      .quantity = quantity};
}

static void try_units(mas_cause_search *work, mas_label quantity)
{
    const double factors[] = {1e3, 1e-3, 1e6, 1e-6};
    for (size_t which = 0; which < UNITS; which++) {
        /* One quantity has one unit. */
        bool single = units[which].numbers + units[which].biomass + units[which].weight == 1;
        for (size_t i = 0; i < sizeof factors / sizeof *factors; i++) {
            if (quantity == MAS_BLANK || single) {
                try_view(work, in_units(which, factors[i], quantity));
            }
        }
    }
}

static void try_swaps(mas_cause_search *work, mas_view view)
{
    const size_t most_swapped = 24;
    for (view.axis = MAS_POPULATION; view.axis <= MAS_SEX; view.axis++) {
        size_t length = work->audit->lengths[view.axis];
        for (view.one = 0; view.one < length && length <= most_swapped; view.one++) {
            for (view.other = view.one + 1; view.other < length; view.other++) {
                try_view(work, view);
            }
        }
    }
}

static void try_views_of(mas_cause_search *work, mas_label quantity)
{
    try_units(work, quantity);
    for (int shift = 1; shift >= -1; shift -= 2) {
        try_view(work, (mas_view){MAS_YEAR, shift, .quantity = quantity});
        try_view(work, (mas_view){MAS_AGE, shift, .quantity = quantity});
        for (mas_axis axis = MAS_POPULATION; axis <= MAS_AREA; axis++) {
            if (work->audit->lengths[axis] > 2) {
                try_view(work, (mas_view){axis, shift, .quantity = quantity});
            }
        }
    }
    try_swaps(work, (mas_view){.quantity = quantity});
    const mas_source *source = &work->audit->sources[quantity];
    if (source->period == MAS_MODEL_YEARS &&
        (source->term == MAS_TERM_NUMBERS || source->term == MAS_TERM_SPAWNING_BIOMASS)) {
        try_swaps(work, (mas_view){.quantity = quantity, .years_only = true});
    }
}

/* Of the whole result, and of each of the first few quantities that fail. */
void mas_try_views(mas_cause_search *work)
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

static const char *units_in_words(mas_verdict *verdict, const mas_view *view)
{
    double factor = view->numbers != 1.0   ? view->numbers
                    : view->biomass != 1.0 ? view->biomass
                                           : view->weight;
    size_t which = 0;
    for (; which + 1 < UNITS; which++) {
        mas_view same = in_units(which, factor, view->quantity);
        if (same.numbers == view->numbers && same.biomass == view->biomass &&
            same.weight == view->weight && same.rest == view->rest) {
            break;
        }
    }
    return mas_verdict_format(verdict, "%s taken to be %g times what they should be",
                              units[which].words, factor);
}

static const char *labels_in_words(mas_auditor *audit, const mas_view *view)
{
    const char *axis = mas_axis_name(view->axis);
    char labels[2][MAS_LABEL_SIZE];
    if (view->shift == 0) {
        return mas_verdict_format(
            audit->verdict, "the %s labels %s and %s are swapped", axis,
            mas_axis_label(mas_model(audit), view->axis, view->one, labels[0]),
            mas_axis_label(mas_model(audit), view->axis, view->other, labels[1]));
    }
    if (view->axis >= MAS_AGE) {
        return mas_verdict_format(audit->verdict, "each %s label is taken as 1 too %s", axis,
                                  view->shift > 0 ? "high" : "low");
    }
    size_t next = view->shift > 0 ? 1 : audit->lengths[view->axis] - 1;
    return mas_verdict_format(
        audit->verdict, "the %s labels are moved round by one, so that %s's values stand under %s",
        axis, mas_axis_label(mas_model(audit), view->axis, 0, labels[0]),
        mas_axis_label(mas_model(audit), view->axis, next, labels[1]));
}

mas_explanation mas_explain_view(mas_auditor *audit, const mas_view *view)
{
    static const char *const causes[MAS_ITEM] = {"populations_swapped", "areas_swapped",
                                                 "fleets_swapped",      "sexes_swapped",
                                                 "ages_shifted",        "years_shifted"};
    bool scaled = view->axis == MAS_AXES;
    const char *words = mas_verdict_format(audit->verdict, "%s, %s%s",
                                           scaled ? units_in_words(audit->verdict, view)
                                                  : labels_in_words(audit, view),
                                           view->quantity == MAS_BLANK ? "everywhere" : "in ",
                                           mas_table_text(audit->table, view->quantity));
    return (mas_explanation){scaled ? "constant_factor" : causes[view->axis], words,
                             .check = MAS_CHECKS};
}
