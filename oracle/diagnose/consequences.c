/* Which failures of no known cause belong together. One goes under another only if that is shown to
 * account for it. */
#include <string.h>

#include "diagnose/diagnose.h"

static double largest_distance(const mas_group *group)
{
    double largest = 0.0;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        largest = fmax(largest, mas_distance(failure->want, failure->row->value));
    }
    return largest;
}

/* Outside a run, quantities that share a formula share their calculation, as the curves per recruit
 * do. They go together if their errors are of one order. */
static bool same_equation(const mas_auditor *audit, const mas_group *one, const mas_group *other)
{
    const double one_order = 30.0;
    if (one->check != other->check || one->formula != other->formula || one->item != other->item) {
        return false;
    }
    return one->quantity == other->quantity ||
           (audit->sources[one->quantity].term == MAS_NO_TERM && one->formula != NULL &&
            fabs(log(largest_distance(one) / largest_distance(other))) < log(one_order));
}

static void join_equations(mas_auditor *audit, mas_group *groups)
{
    for (mas_group *first = groups; first != NULL; first = first->next) {
        mas_explanation *none = first->open ? mas_pool_take(&audit->pool, 1, sizeof *none) : NULL;
        for (mas_group *group = first; group != NULL && none != NULL; group = group->next) {
            if (group->open && same_equation(audit, first, group)) {
                none->check = first->check;
                group->open = false;
                group->explanation = none;
            }
        }
    }
}

static void add_to(const mas_auditor *audit, mas_deviation *deviation, const mas_row *row,
                   double want)
{
    mas_claim claim = mas_claim_of(audit, row);
    if (claim.placed && isfinite(want) && isfinite(row->value)) {
        deviation->want[mas_offset(&deviation->stride, claim.at)] += want;
        deviation->got[mas_offset(&deviation->stride, claim.at)] += row->value;
    }
}

static bool is_like(const mas_group *group, const mas_group *root)
{
    return group->explanation == root->explanation && group->quantity == root->quantity &&
           group->named == root->named && group->check == root->check && group->item == root->item;
}

/* Of a root's rows, and of the rows like them that passed. Its arrays are NULL if it is too large.
 */
static mas_deviation deviation_of(mas_auditor *audit, const mas_group *groups,
                                  const mas_group *root, unsigned axes, mas_pool *pool)
{
    const size_t most_cells = 20000000;
    const mas_source *source = &audit->sources[root->quantity];
    mas_deviation made = {.axes = axes};
    size_t size = mas_lay_out(mas_model(audit), axes, &made.stride);
    made.want = size > most_cells ? NULL : mas_pool_doubles(pool, 2 * size);
    if (made.want == NULL) {
        return made;
    }
    made.got = made.want + size;
    for (size_t i = source->first_row; i < source->end_row; i++) {
        const mas_row *row = &audit->table->rows[i];
        if (row->quantity == root->quantity && audit->judged[i].state == MAS_ROW_PASSED &&
            audit->judged[i].check == root->check &&
            mas_claim_of(audit, row).named == root->named) {
            add_to(audit, &made, row, row->value);
        }
    }
    for (; groups != NULL; groups = groups->next) {
        for (const mas_failure *failure = is_like(groups, root) ? groups->first : NULL;
             failure != NULL; failure = failure->next) {
            add_to(audit, &made, failure->row, failure->want);
        }
    }
    return made;
}

/* Whether at most a share of the group's errors is left, in sum and at the largest. The wanted
 * values are scaled by `ratios`, or without them worked again under what is supposed. */
static bool is_accounted_for(mas_auditor *audit, const mas_group *group,
                             const mas_deviation *ratios, double share)
{
    const size_t enough_to_refuse = 200;
    double before = 0.0;
    double after = 0.0;
    double largest_before = 0.0;
    double largest_after = 0.0;
    size_t count = 0;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        double got = failure->row->value;
        mas_figure want = ratios == NULL ? mas_supposed_value(audit, failure->row)
                                         : mas_deviated(audit, ratios, MAS_NO_TERM,
                                                        mas_claim_of(audit, failure->row).at,
                                                        exact(failure->want));
        before += mas_distance(failure->want, got);
        after += mas_distance(want.value, got);
        largest_before = fmax(largest_before, mas_distance(failure->want, got));
        largest_after = fmax(largest_after, mas_distance(want.value, got));
        if (++count % enough_to_refuse == 0 && after > 0.9 * before) {
            return false;
        }
    }
    return after <= share * before && largest_after <= sqrt(share) * largest_before;
}

static const mas_group *last_leader(const mas_group *group)
{
    while (group->leader != NULL) {
        group = group->leader;
    }
    return group;
}

static bool may_follow(const mas_group *group, const mas_group *root)
{
    return mas_lacks_a_reason(group) && group->explanation != root->explanation &&
           !group->settled && group->leader == NULL;
}

static bool same_formula(const char *one, const char *other)
{
    return one != NULL && other != NULL && strcmp(one, other) == 0;
}

/* Numbers go wrong in their arrivals, which the plus group shares, and recruits where they settle.
 * Returns whether the formula is any term's. */
static bool act_on_equation(const mas_auditor *audit, const char *formula, mas_deviation *deviation)
{
    bool any = false;
    for (mas_term term = 1; term < MAS_TERMS; term++) {
        if (same_formula(audit->terms[term].entry.formula, formula) && term != MAS_TERM_RECRUITS &&
            term != MAS_TERM_YEARLY_RECRUITS) {
            bool arriving = term == MAS_TERM_NUMBERS && audit->options.model != NULL;
            deviation->acts_on[arriving ? MAS_TERM_ARRIVALS : term] = true;
            any = true;
        }
    }
    return any;
}

/* Leads the groups that a deviation puts nearly right. Rows of the root's own equation need not be
 * met as closely, since one slip's effect differs between a fished and an unfished stock. */
static void lead_with(mas_auditor *audit, mas_group *groups, const mas_group *root,
                      const mas_hypothesis *adopted, const mas_deviation *deviation)
{
    for (int with_causes = 0; with_causes <= (adopted->cause_count > 0); with_causes++) {
        mas_hypothesis hypothesis = *adopted;
        hypothesis.cause_count = with_causes ? hypothesis.cause_count : 0;
        hypothesis.deviation = deviation;
        mas_suppose(audit, &hypothesis);
        /* A fitted matrix must first meet the rows that it was fitted to. */
        if (deviation->acts_on[MAS_TERM_MOVEMENT] && !is_accounted_for(audit, root, NULL, 0.1)) {
            continue;
        }
        for (mas_group *group = groups; group != NULL; group = group->next) {
            if (may_follow(group, root) && group->with_causes == with_causes &&
                group->check <= MAS_CHECK_LIKELIHOOD &&
                is_accounted_for(audit, group, NULL,
                                 same_formula(group->formula, root->formula) ? 0.5 : 0.25)) {
                group->leader = root;
            }
        }
    }
    mas_suppose(audit, adopted);
}

/* Supposes that the root's equation is as far off in the cells that the candidate does not report,
 * such as those of the equilibria: by the same ratio, by the same difference, or for numbers by
 * another movement matrix. */
static void follow_equation(mas_auditor *audit, mas_group *groups, const mas_group *root,
                            const mas_hypothesis *adopted, mas_pool *pool)
{
    mas_deviation deviation = deviation_of(audit, groups, root, root->named, pool);
    if (deviation.want == NULL || !act_on_equation(audit, root->formula, &deviation)) {
        return;
    }
    mas_deviation movement = deviation.acts_on[MAS_TERM_ARRIVALS]
                                 ? mas_implied_movement(audit, &deviation, pool)
                                 : (mas_deviation){0};
    if (movement.want != NULL) {
        lead_with(audit, groups, root, adopted, &movement);
    }
    lead_with(audit, groups, root, adopted, &deviation);
    deviation.added = true;
    lead_with(audit, groups, root, adopted, &deviation);
}

/* The years and the equilibria have the same equations. Where one fails throughout both, and in the
 * equilibrium by no more than in the years, that is one finding. */
static void join_periods(const mas_auditor *audit, mas_group *groups)
{
    const size_t throughout = 4;
    const double about_as_much = 3.0;
    for (mas_group *group = groups; group != NULL; group = group->next) {
        const mas_source *source = &audit->sources[group->quantity];
        bool apart = source->period != MAS_MODEL_YEARS && source->term != MAS_NO_TERM &&
                     group->leader == NULL && mas_lacks_a_reason(group) &&
                     group->explanation->cause == NULL;
        for (const mas_group *other = groups; other != NULL && apart; other = other->next) {
            const mas_group *root = last_leader(other);
            if (audit->sources[other->quantity].term == source->term &&
                other->count >= throughout &&
                audit->sources[other->quantity].period == MAS_MODEL_YEARS &&
                other->named == (group->named | (other->named & (MAS_BY_YEAR | MAS_BY_SEASON))) &&
                same_formula(other->formula, group->formula) && root != group &&
                mas_lacks_a_reason(root) && !mas_is_indirect(other) &&
                2 * group->count * audit->lengths[MAS_YEAR] >= other->count &&
                largest_distance(group) <= about_as_much * largest_distance(root)) {
                group->explanation = root->explanation;
                apart = false;
            }
        }
    }
}

static bool is_amount(const mas_auditor *audit, const mas_group *group)
{
    const mas_source *source = &audit->sources[group->quantity];
    return source->term != MAS_NO_TERM && source->about->aggregation == MAS_SUMMED &&
           group->item == MAS_BLANK;
}

/* Rows that rest on numbers which the candidate does not give follow from a wrong stock if they are
 * off by the same ratio, place by place and year by year. */
static void follow_stock(mas_auditor *audit, mas_group *groups, const mas_group *root,
                         mas_pool *pool)
{
    mas_term term = audit->sources[root->quantity].term;
    mas_deviation ratios = {.axes = ~0U};
    if (term != MAS_TERM_NUMBERS && term != MAS_TERM_BIOMASS && term != MAS_TERM_SPAWNING_BIOMASS) {
        return;
    }
    for (mas_group *group = groups; group != NULL; group = group->next) {
        if (!may_follow(group, root) || !mas_is_indirect(group) || !is_amount(audit, group)) {
            continue;
        }
        if (ratios.axes != (root->named & group->named)) {
            ratios = deviation_of(audit, groups, root, root->named & group->named, pool);
        }
        if (ratios.want != NULL && is_accounted_for(audit, group, &ratios, 0.25)) {
            group->leader = root;
        }
    }
}

static const mas_group *group_of(const mas_group *groups, const mas_row *row)
{
    for (; groups != NULL && row != NULL; groups = groups->next) {
        for (const mas_failure *failure = groups->quantity == row->quantity ? groups->first : NULL;
             failure != NULL; failure = failure->next) {
            if (failure->row == row) {
                return groups;
            }
        }
    }
    return NULL;
}

/* The wrong value from which a group's rows rightly follow, by an equation that needs no case. */
static const mas_row *wrong_input(mas_auditor *audit, const mas_group *group)
{
    mas_finding unread = {0};
    audit->failed_input = NULL;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        mas_claim claim = mas_claim_of(audit, failure->row);
        audit->worked = audit->failed_input == NULL ? &unread : NULL;
        mas_figure want = mas_is_of_a_term(audit, &claim) ? mas_run_figure(audit, &claim)
                                                          : lacking(MAS_LACKS_EQUATION);
        audit->worked = NULL;
        if (want.lacks != 0 || !mas_agrees(audit, want, claim.got) || audit->failed_input == NULL) {
            return NULL;
        }
    }
    return audit->failed_input;
}

/* Between two tables, a catch that is right for the candidate's own numbers follows from those. */
static void follow_own_values(mas_auditor *audit, mas_group *groups)
{
    const size_t most_cells = 20000000;
    if (audit->terms[MAS_TERM_CATCH].size > most_cells) {
        return;
    }
    mas_suppose(audit, &(mas_hypothesis){0});
    mas_take_own_values(audit);
    for (mas_group *group = groups; group != NULL; group = group->next) {
        const mas_group *leader =
            mas_lacks_a_reason(group) ? group_of(groups, wrong_input(audit, group)) : NULL;
        if (leader != NULL && leader->explanation != NULL && last_leader(leader) != group &&
            leader->explanation != group->explanation) {
            group->leader = leader;
        }
    }
}

static mas_group *next_root(const mas_auditor *audit, mas_group *groups)
{
    mas_group *root = NULL;
    for (mas_group *group = groups; group != NULL; group = group->next) {
        if (group->explanation != NULL && !group->settled && group->leader == NULL &&
            (root == NULL || mas_tells_more(audit, group, root))) {
            root = group;
        }
    }
    return root;
}

void mas_gather_groups(mas_auditor *audit, mas_group *groups, const mas_hypothesis *adopted)
{
    join_equations(audit, groups);
    if (audit->options.model == NULL && audit->reference.table != NULL) {
        follow_own_values(audit, groups);
    }
    mas_suppose(audit, adopted);
    for (mas_group *root = next_root(audit, groups); root != NULL;
         root = next_root(audit, groups)) {
        mas_pool pool = {0};
        for (mas_group *group = groups; group != NULL; group = group->next) {
            group->settled = group->settled || (group->leader == NULL && is_like(group, root));
        }
        if (mas_lacks_a_reason(root) && !mas_is_indirect(root)) {
            follow_equation(audit, groups, root, adopted, &pool);
        }
        if (mas_lacks_a_reason(root) && root->item == MAS_BLANK) {
            follow_stock(audit, groups, root, &pool);
        }
        audit->pool.failed = audit->pool.failed || pool.failed;
        mas_pool_free(&pool);
    }
    join_periods(audit, groups);
    for (mas_group *group = groups; group != NULL; group = group->next) {
        group->explanation = last_leader(group)->explanation;
    }
}
