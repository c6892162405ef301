/* Groups of failures into findings, roots first. */
#include <string.h>

#include "diagnose/diagnose.h"

static size_t start_of(const mas_auditor *audit, const mas_group *group)
{
    return mas_time_of(audit, group->first->row);
}

/* Whether an error anywhere before can have reached it. */
static bool is_indirect(const mas_group *group)
{
    return group->assumed & (MAS_ASSUMES_NUMBERS | MAS_ASSUMES_REFERENCE);
}

/* Which of two groups says more about a fault that both show. A one-step equation does more than a
 * whole run, and the dynamics more than the equilibria that are made of them. */
static bool tells_more(const mas_auditor *audit, const mas_group *one, const mas_group *other)
{
    const mas_group *both[] = {one, other};
    size_t ranks[2][5];
    for (size_t i = 0; i < 2; i++) {
        size_t check = 2 * (size_t)both[i]->check;
        size_t start = start_of(audit, both[i]);
        bool indirect = is_indirect(both[i]);
        check = both[i]->check == MAS_CHECK_INITIAL_STATE && !indirect ? 2 * MAS_CHECK_CATCH - 1
                                                                       : check;
        /* Recruits older than 0 are there before their year's spawning. */
        if (both[i]->check == MAS_CHECK_RECRUITMENT && indirect &&
            mas_model(audit)->ages.first > 0) {
            check = 2 * MAS_CHECK_SPAWNING_BIOMASS - 1;
        }
        memcpy(ranks[i],
               (size_t[]){indirect, indirect ? start : check, indirect ? check : start,
                          audit->sources[both[i]->quantity].term,
                          (size_t)-__builtin_popcount(both[i]->named)},
               sizeof ranks[i]);
    }
    size_t key = 0;
    while (key < 4 && ranks[0][key] == ranks[1][key]) {
        key++;
    }
    return ranks[0][key] < ranks[1][key];
}

/* Of the open groups, or of those with an explanation; its own check comes before others. */
static mas_group *most_telling(const mas_auditor *audit, mas_group *groups,
                               const mas_explanation *explanation)
{
    mas_check wanted = explanation == NULL ? MAS_CHECKS : explanation->check;
    mas_group *best = NULL;
    for (mas_group *group = groups; group != NULL; group = group->next) {
        if (explanation == NULL ? !group->open : group->explanation != explanation) {
            continue;
        }
        if (best == NULL || ((group->check == wanted) != (best->check == wanted)
                                 ? group->check == wanted
                                 : tells_more(audit, group, best))) {
            best = group;
        }
    }
    return best;
}

/* A group follows from a root if it went through the root's equations without an own value to
 * start afresh from. */
static bool follows(const mas_group *group, const mas_group *root)
{
    return (group->check == root->check && group->formula == root->formula) ||
           (group->assumed & (1U << root->check)) ||
           (root->check == MAS_CHECK_MORTALITY && (group->assumed & MAS_ASSUMES_PLUS_LENGTH)) ||
           (group->assumed & root->assumed & MAS_ASSUMES_NUMBERS);
}

static void gather_unexplained(mas_auditor *audit, mas_group *groups)
{
    for (const mas_group *root = most_telling(audit, groups, NULL); root != NULL;
         root = most_telling(audit, groups, NULL)) {
        mas_explanation *none = mas_pool_take(&audit->pool, 1, sizeof *none);
        if (none == NULL) {
            return;
        }
        none->check = root->check;
        for (mas_group *group = groups; group != NULL; group = group->next) {
            if (group->open && follows(group, root)) {
                group->open = false;
                group->explanation = none;
            }
        }
    }
}

/* Among those of its first year, the earliest season's youngest age. */
static const mas_failure *earliest_failure(const mas_auditor *audit, const mas_group *group)
{
    const mas_failure *best = group->first;
    size_t start = start_of(audit, group);
    for (const mas_failure *failure = best;
         failure != NULL && mas_time_of(audit, failure->row) == start; failure = failure->next) {
        mas_cell one = mas_claim_of(audit, failure->row).at;
        mas_cell other = mas_claim_of(audit, best->row).at;
        if (one.season != other.season ? one.season < other.season : one.age < other.age) {
            best = failure;
        }
    }
    return best;
}

static void work_cell(mas_auditor *audit, const mas_failure *failure, mas_finding *finding)
{
    mas_claim claim = mas_claim_of(audit, failure->row);
    audit->worked = finding;
    mas_wanted(audit, &claim);
    audit->worked = NULL;
    finding->equation = claim.formula;
    finding->place = mas_verdict_place(audit->verdict, audit->table, failure->row);
    finding->place.line = failure->row->line;
    finding->place.want = mas_first_wanted(audit, failure).value;
    finding->place.got = failure->row->value;
    finding->place.error = mas_relative_error(finding->place.want, failure->row->value);
}

/* "from year 2, ", "in year 2, " or nothing. */
static const char *when(mas_auditor *audit, const mas_group *groups, const mas_group *first)
{
    const mas_row *row = first->first->row;
    bool goes_on = false;
    for (; groups != NULL; groups = groups->next) {
        bool alike =
            groups->explanation == first->explanation && groups->quantity == first->quantity;
        for (const mas_failure *failure = alike ? groups->first : NULL; failure != NULL && !goes_on;
             failure = failure->next) {
            goes_on = failure->row->index[MAS_YEAR] != row->index[MAS_YEAR];
        }
    }
    return row->index[MAS_YEAR] == MAS_BLANK
               ? ""
               : mas_verdict_format(audit->verdict, "%s year %s, ", goes_on ? "from" : "in",
                                    mas_table_text(audit->table, row->index[MAS_YEAR]));
}

/* The other quantities in a finding. */
static const char *others(mas_auditor *audit, const mas_group *groups, const mas_group *first)
{
    const size_t most_listed = 6;
    const char *list = "";
    size_t count = 0;
    for (const mas_group *group = groups; group != NULL; group = group->next) {
        const mas_group *earlier = groups;
        while (earlier->explanation != group->explanation || earlier->quantity != group->quantity) {
            earlier = earlier->next;
        }
        if (group->explanation == first->explanation && group->quantity != first->quantity &&
            earlier == group && count++ < most_listed) {
            list = mas_verdict_format(audit->verdict, "%s%s%s", list, count > 1 ? ", " : "",
                                      mas_table_text(audit->table, group->quantity));
        }
    }
    return count > most_listed
               ? mas_verdict_format(audit->verdict, "%s and %zu more", list, count - most_listed)
               : list;
}

static void put_in_words(mas_auditor *audit, const mas_group *groups, const mas_group *first,
                         mas_finding *finding)
{
    mas_verdict *verdict = audit->verdict;
    const char *quantity = finding->place.quantity;
    const char *item = mas_table_text(audit->table, first->item);
    const mas_quantity *about = audit->sources[first->quantity].about;
    bool totals = first->check == MAS_CHECK_TOTALS && about != NULL &&
                  about->aggregation == MAS_SUMMED &&
                  (about->axes & audit->long_axes & ~first->named);
    const char *values =
        strcmp(quantity, "numbers") == 0 && *item == '\0' && !totals
            ? quantity
            : mas_verdict_format(verdict, *item == '\0' ? "%s of %s" : "%s of %s (%s)",
                                 totals ? "totals" : "values", quantity, item);
    const char *start = when(audit, groups, first);
    const char *also = others(audit, groups, first);
    if (finding->cause != NULL) {
        finding->message = mas_verdict_format(verdict, "%syour %s match when %s", start, values,
                                              first->explanation->words);
        finding->explanation =
            *also == '\0' ? NULL : mas_verdict_format(verdict, "It explains %s.", also);
        return;
    }
    finding->message =
        mas_verdict_format(verdict, "%syour %s are wrong, by no known cause", start, values);
    finding->explanation = mas_verdict_format(
        verdict, *also == '\0' ? "%s" : "%s Also wrong, and maybe for the same reason: %s.",
        mas_describe_pattern(audit, groups, first), also);
}

static void cover(const mas_auditor *audit, const mas_group *group, mas_finding *finding)
{
    const char *quantity = mas_table_text(audit->table, group->quantity);
    finding->failed += group->count;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        double got = failure->row->value;
        finding->largest_error =
            fmax(finding->largest_error,
                 mas_relative_error(mas_first_wanted(audit, failure).value, got));
        finding->impossible = finding->impossible || mas_is_impossible(quantity, got);
    }
}

/* Named causes come first, and then the earlier. */
static void add_in_order(mas_auditor *audit, const mas_finding *finding, size_t start,
                         size_t *starts)
{
    mas_verdict *verdict = audit->verdict;
    if (mas_verdict_add_finding(verdict) == NULL) {
        return;
    }
    size_t slot = verdict->finding_count - 1;
    start = (finding->cause == NULL ? mas_model(audit)->year_count + 1 + MAS_FIRST_YEAR_TIME : 0) +
            start;
    start = start * MAS_CHECKS + finding->check;
    for (; slot > 0 && start < starts[slot - 1]; slot--) {
        verdict->findings[slot] = verdict->findings[slot - 1];
        starts[slot] = starts[slot - 1];
    }
    verdict->findings[slot] = *finding;
    starts[slot] = start;
}

void mas_diagnose(mas_auditor *audit)
{
    mas_group *groups = mas_auditor_status(audit) == MAS_OK ? mas_group_failures(audit) : NULL;
    if (groups == NULL) {
        return;
    }
    mas_explain_groups(audit, &groups);
    gather_unexplained(audit, groups);
    size_t count = 0;
    for (const mas_group *group = groups; group != NULL; group = group->next) {
        count++;
    }
    size_t *starts = mas_pool_take(&audit->pool, count, sizeof *starts);
    for (mas_term term = 0; term < MAS_TERMS; term++) {
        audit->terms[term].distrusted = false;
    }
    mas_suppose(audit, &(mas_hypothesis){0});
    for (const mas_group *group = groups; group != NULL && starts != NULL; group = group->next) {
        const mas_explanation *explanation = group->explanation;
        if (explanation == NULL || group != most_telling(audit, groups, explanation)) {
            continue;
        }
        mas_finding finding = {.check = explanation->check != MAS_CHECKS ? explanation->check
                                                                         : group->check,
                               .cause = explanation->cause};
        for (const mas_group *other = groups; other != NULL; other = other->next) {
            if (other->explanation == explanation) {
                cover(audit, other, &finding);
            }
        }
        work_cell(audit, earliest_failure(audit, group), &finding);
        put_in_words(audit, groups, group, &finding);
        add_in_order(audit, &finding, start_of(audit, group), starts);
    }
}
