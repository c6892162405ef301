/* The search for explanations. Each round adopts the one that puts most failures right, and only
 * whole groups count. Later rounds build on it, so independent faults are found in turn. */
#include <stdint.h>
#include <string.h>

#include "diagnose/diagnose.h"

typedef struct {
    mas_auditor *audit;
    mas_group *groups;
    mas_hypothesis adopted;
    mas_trial best;
    size_t gain, broken; /* of the best trial; `broken` is SIZE_MAX until it is counted */
    size_t open;         /* failures in open groups */
} search;

/* Rows that a shift takes out of the model prove nothing, so they must be the fewer. */
static size_t gain_of(search *work, const mas_trial *trial)
{
    size_t gain = 0;
    size_t outside = 0;
    bool usable = mas_suppose(work->audit, &trial->hypothesis);
    for (const mas_group *group = work->groups; group != NULL && usable; group = group->next) {
        bool fixed = group->open && mas_group_explained(work->audit, trial, group);
        gain += fixed ? group->count : 0;
        for (const mas_failure *failure = group->first;
             fixed && failure != NULL && trial->hypothesis.view_count > 0;
             failure = failure->next) {
            outside += !mas_claim_of(work->audit, failure->row).placed;
        }
    }
    return 2 * outside < gain ? gain : 0;
}

/* Of two that explain as much, the one that spoils fewer of the passing rows is better. With
 * `harmless`, it may spoil none. */
static void consider(search *work, const mas_trial *trial, bool harmless)
{
    size_t gain = gain_of(work, trial);
    if (gain == 0 || gain < work->gain || (gain == work->gain && work->broken == 0)) {
        return;
    }
    size_t broken = SIZE_MAX;
    if (harmless || gain == work->gain) {
        broken = mas_count_broken(work->audit, trial, harmless ? 0 : work->broken);
    }
    if (harmless && broken > 0) {
        return;
    }
    if (gain == work->gain && work->broken == SIZE_MAX) {
        mas_suppose(work->audit, &work->best.hypothesis);
        work->broken = mas_count_broken(work->audit, &work->best, SIZE_MAX);
    }
    if (gain > work->gain || broken < work->broken) {
        work->best = *trial;
        work->gain = gain;
        work->broken = broken;
    }
}

static mas_trial with_cause(mas_hypothesis hypothesis, const mas_cause *cause)
{
    hypothesis.causes[hypothesis.cause_count++] = cause;
    return (mas_trial){.hypothesis = hypothesis};
}

/* A fault that was found need not be in the code for these rows too, so each cause is also tried
 * without the earlier ones. */
static void try_catalogue(search *work)
{
    const mas_cause *const lists[] = {mas_equation_causes, mas_setting_causes, mas_misprint_causes};
    mas_hypothesis alone = work->adopted;
    alone.cause_count = 0;
    for (size_t list = 0; list < sizeof lists / sizeof(const mas_cause *); list++) {
        for (const mas_cause *cause = lists[list]; cause->name != NULL; cause++) {
            mas_trial trial = with_cause(work->adopted, cause);
            consider(work, &trial, false);
            if (work->adopted.cause_count > 0) {
                trial = with_cause(alone, cause);
                consider(work, &trial, false);
            }
        }
    }
}

static void try_view(search *work, mas_view view)
{
    mas_trial trial = {.hypothesis = work->adopted};
    trial.hypothesis.views[trial.hypothesis.view_count++] = view;
    trial.hypothesis.trusts_all = true;
    consider(work, &trial, true);
}

static void try_views_of(search *work, mas_label quantity)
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
static void try_views(search *work)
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

static bool fits(search *work, const mas_trial *trial, const mas_group *group)
{
    return mas_suppose(work->audit, &trial->hypothesis) &&
           mas_group_explained(work->audit, trial, group);
}

/* Two faults in one equation hide each other. Rows that need a whole run are too slow for this. */
static void try_pairs(search *work)
{
    const unsigned slow = MAS_ASSUMES_NUMBERS | MAS_ASSUMES_EQUILIBRIUM | MAS_ASSUMES_REFERENCE;
    mas_group *all = work->groups;
    for (mas_group *group = all; group != NULL && work->gain == 0; group = group->next) {
        if (!group->open || (group->assumed & slow) || group->check >= MAS_CHECK_TOTALS) {
            continue;
        }
        for (const mas_cause *one = mas_equation_causes; one->name != NULL; one++) {
            for (const mas_cause *other = one + 1; other->name != NULL; other++) {
                mas_trial trial = with_cause(with_cause(work->adopted, one).hypothesis, other);
                if (one->term != other->term && fits(work, &trial, group)) {
                    consider(work, &trial, false);
                }
            }
        }
    }
}

static bool is_round(mas_figure factor)
{
    double power = pow(10.0, round(log10(fabs(factor.value))));
    double slack = factor.error + 1e-9 * fabs(factor.value);
    return (power != 1.0 && fabs(factor.value - power) <= slack) ||
           fabs(factor.value - 2.0) <= slack || fabs(factor.value - 0.5) <= slack;
}

/* A constant is taken from the failure that shows it best. It must be well known, and either round
 * or borne out by values that differ. */
static void try_constants(search *work, const mas_group *group)
{
    const double known_to = 0.01;
    mas_figure factor = {.error = INFINITY};
    mas_figure offset = {.error = INFINITY};
    size_t different = 0;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        mas_figure want = mas_first_wanted(work->audit, failure);
        mas_figure got = mas_row_figure(work->audit, failure->row);
        mas_figure ratio = quotient(got, want);
        mas_figure excess = difference(got, want);
        factor = ratio.error < factor.error && isnormal(ratio.value) ? ratio : factor;
        offset = excess.error < offset.error ? excess : offset;
        different += mas_relative_error(mas_first_wanted(work->audit, group->first).value,
                                        want.value) > known_to;
    }
    mas_trial trial = {.hypothesis = work->adopted, .factor = factor};
    if (factor.error < known_to * fabs(factor.value - 1.0) &&
        (different >= 2 || is_round(factor)) && fits(work, &trial, group)) {
        consider(work, &trial, false);
    }
    trial = (mas_trial){.hypothesis = work->adopted, .offset = offset};
    if (offset.error < known_to * fabs(offset.value) && different >= 2 &&
        fits(work, &trial, group)) {
        consider(work, &trial, false);
    }
}

static mas_explanation explain_view(mas_auditor *audit, const mas_view *view)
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

/* `added` causes of the best trial are new. */
static mas_explanation explain_best(const search *work, size_t added)
{
    const mas_trial *best = &work->best;
    mas_verdict *verdict = work->audit->verdict;
    if (best->factor.value != 0.0) {
        return (mas_explanation){"constant_factor",
                                 mas_verdict_format(verdict,
                                                    "the right ones are multiplied by %.6g",
                                                    best->factor.value),
                                 MAS_CHECKS};
    }
    if (best->offset.value != 0.0) {
        return (mas_explanation){
            "constant_added",
            mas_verdict_format(verdict, "%.3g is added to the right ones", best->offset.value),
            MAS_CHECKS};
    }
    if (best->hypothesis.view_count > work->adopted.view_count) {
        return explain_view(work->audit, &best->hypothesis.views[work->adopted.view_count]);
    }
    const mas_cause *cause = best->hypothesis.causes[best->hypothesis.cause_count - added];
    return (mas_explanation){cause->name, cause->words, cause->check};
}

/* The same cause in other rows is the same finding. */
static const mas_explanation *kept(search *work, mas_explanation explanation)
{
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->explanation != NULL && group->explanation->words == explanation.words &&
            group->explanation->check == explanation.check) {
            return group->explanation;
        }
    }
    mas_explanation *copy = mas_pool_take(&work->audit->pool, 1, sizeof *copy);
    return copy == NULL ? NULL : memcpy(copy, &explanation, sizeof *copy);
}

/* The second cause of a pair gets a copy of the group. */
static void close_group(search *work, mas_group *group, const mas_explanation *explanation,
                        const mas_explanation *second)
{
    group->open = false;
    group->explanation = explanation;
    mas_group *copy = second == NULL ? NULL : mas_pool_take(&work->audit->pool, 1, sizeof *copy);
    if (copy != NULL) {
        *copy = *group;
        copy->explanation = second;
        group->next = copy;
    }
}

static void adopt_best(search *work, size_t added)
{
    mas_auditor *audit = work->audit;
    const mas_hypothesis *found = &work->best.hypothesis;
    bool viewed = found->view_count > work->adopted.view_count;
    mas_explanation first = explain_best(work, added);
    bool misprint = !viewed && added == 1 &&
                    found->causes[found->cause_count - 1]->misprint != NULL &&
                    first.check == MAS_CHECKS;
    const mas_explanation *explanation = kept(work, first);
    const mas_explanation *second = added == 2 ? kept(work, explain_best(work, 1)) : NULL;
    mas_suppose(audit, found);
    for (mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->open && mas_group_explained(audit, &work->best, group)) {
            /* Misprints in different parts of the model are slips of their own. */
            first.check = group->check;
            close_group(work, group, misprint ? kept(work, first) : explanation, second);
            for (const mas_failure *row = group->first; row != NULL && viewed; row = row->next) {
                audit->judged[row->row - audit->table->rows].state = MAS_ROW_PASSED;
            }
        }
    }
    if (viewed) {
        work->adopted = *found;
        work->adopted.trusts_all = false;
    }
    for (size_t i = found->cause_count - (viewed ? 0 : added); i < found->cause_count; i++) {
        if (found->causes[i]->misprint == NULL) {
            work->adopted.causes[work->adopted.cause_count++] = found->causes[i];
        }
    }
}

/* A row that is right, given the right value in place of a misprint, passes. */
static void acquit(search *work, const mas_failure *failure)
{
    if (work->adopted.cause_count + work->adopted.view_count == 0) {
        mas_judge_row(work->audit, failure->row);
    }
}

/* A few wrong values of a recursive term also spoil the values that come next. */
static bool drop_followers(search *work, const mas_trial *trial, mas_group *group)
{
    size_t count = group->count;
    for (mas_failure **link = &group->first; *link != NULL;) {
        bool follows = mas_row_passes(work->audit, trial, (*link)->row);
        group->count -= follows;
        if (follows) {
            acquit(work, *link);
        }
        *link = follows ? (*link)->next : *link;
        link = follows ? link : &(*link)->next;
    }
    group->open = group->count > 0;
    return group->count < count;
}

/* A value that is wrong only in print was not what the program went on with. Rows that pass with
 * the right value in its place merely follow from it. */
static void look_past_misprints(search *work, mas_term term)
{
    const size_t few = 12;
    mas_auditor *audit = work->audit;
    mas_trial trial = {.hypothesis = work->adopted};
    bool helps = audit->terms[term].distrusted;
    audit->terms[term].distrusted = true;
    mas_suppose(audit, &trial.hypothesis);
    for (mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->open && mas_group_passes(audit, &trial, group)) {
            group->open = false;
            helps = true;
            for (const mas_failure *failure = group->first; failure != NULL;
                 failure = failure->next) {
                acquit(work, failure);
            }
        } else if (group->open && group->count <= few && term == MAS_TERM_NUMBERS &&
                   group->check == MAS_CHECK_SURVIVAL) {
            helps = drop_followers(work, &trial, group) || helps;
        }
    }
    audit->terms[term].distrusted = helps;
}

static void start_round(search *work)
{
    bool failing[MAS_TERMS] = {false};
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        const mas_source *source = &work->audit->sources[group->quantity];
        failing[source->term] = failing[source->term] || source->divisor == MAS_NO_TERM;
    }
    for (mas_term term = 1; term < MAS_TERMS; term++) {
        if (failing[term] && work->audit->terms[term].own != NULL) {
            look_past_misprints(work, term);
        }
    }
    work->gain = 0;
    work->open = 0;
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        work->open += group->open ? group->count : 0;
    }
}

/* Whether a group went through an earlier equation that is itself still unexplained. */
static bool may_follow(const search *work, const mas_group *group)
{
    for (const mas_group *root = work->groups; root != NULL; root = root->next) {
        if (root->open && root->check < group->check && root->check != MAS_CHECK_INITIAL_STATE &&
            (group->assumed & (1U << root->check))) {
            return true;
        }
    }
    return false;
}

/* Returns how many causes of the catalogue the best trial adds. */
static size_t find_best(search *work, bool split)
{
    try_catalogue(work);
    if (split) {
        return 1;
    }
    if (work->gain < work->open) {
        try_views(work);
    }
    if (work->gain > 0) {
        return 1;
    }
    try_pairs(work);
    if (work->gain > 0) {
        return 2;
    }
    for (const mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->open && !may_follow(work, group)) {
            try_constants(work, group);
        }
    }
    return 0;
}

void mas_explain_groups(mas_auditor *audit, mas_group **groups)
{
    const int most_rounds = 40;
    search work = {.audit = audit, .groups = *groups};
    bool split = false;
    for (int round = 0; round < most_rounds && mas_auditor_status(audit) == MAS_OK; round++) {
        start_round(&work);
        if (work.open == 0 || work.adopted.cause_count + 2 > MAS_MOST_SUPPOSED ||
            work.adopted.view_count == MAS_MOST_SUPPOSED) {
            break;
        }
        size_t added = find_best(&work, split);
        if (work.gain > 0) {
            adopt_best(&work, added);
        } else if (split || !mas_split_groups(audit, &work.groups)) {
            break;
        } else {
            split = true;
        }
    }
    *groups = work.groups;
}
