/* Groups of failures into findings, roots first. */
#include <string.h>

#include "audit/program.h"
#include "diagnose/diagnose.h"
#include "diagnose/effects.h"

/* Of a finding's own groups; its own check comes before others. NULL if they all went to others. */
static const mas_group *most_telling(const mas_auditor *audit, const mas_group *groups,
                                     const mas_explanation *explanation)
{
    mas_check wanted = explanation->check;
    const mas_group *best = NULL;
    for (const mas_group *group = groups; group != NULL; group = group->next) {
        if (group->explanation == explanation && group->leader == NULL &&
            (best == NULL || ((group->check == wanted) != (best->check == wanted)
                                  ? group->check == wanted
                                  : mas_tells_more(audit, group, best)))) {
            best = group;
        }
    }
    return best;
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

/* A sentence that lists the finding's other quantities: those that it accounts for, or the rest. */
static const char *others(mas_auditor *audit, const mas_group *groups, const mas_group *first,
                          bool led, const char *opening)
{
    const size_t most_listed = 6;
    const char *list = "";
    size_t count = 0;
    memset(audit->marks, 0, mas_table_label_count(audit->table));
    audit->marks[first->quantity] = true;
    for (; groups != NULL; groups = groups->next) {
        if (groups->explanation == first->explanation && !audit->marks[groups->quantity] &&
            (groups->leader != NULL) == led) {
            audit->marks[groups->quantity] = true;
            list = count++ >= most_listed
                       ? list
                       : mas_verdict_format(audit->verdict, "%s%s%s", list, count > 1 ? ", " : "",
                                            mas_table_text(audit->table, groups->quantity));
        }
    }
    if (count > most_listed) {
        list = mas_verdict_format(audit->verdict, "%s and %zu more", list, count - most_listed);
    }
    return count == 0 ? "" : mas_verdict_format(audit->verdict, " %s %s.", opening, list);
}

static bool changes_numbers(const mas_auditor *audit, const mas_group *group)
{
    mas_term term = audit->sources[group->quantity].term;
    return group->check <= MAS_CHECK_RECRUITMENT &&
           (group->check != MAS_CHECK_SIZE || term == MAS_TERM_SPAWNING_LENGTH ||
            term == MAS_TERM_SPAWNING_WEIGHT);
}

/* A slip in the years' equations is in those of the equilibria too, and so can show before it
 * starts. The recruits that follow from a year's spawners cannot. */
static bool starts_later(const mas_auditor *audit, const mas_group *root, const mas_group *group)
{
    size_t start = mas_time_of(audit, group->first->row);
    return root->check == MAS_CHECK_RECRUITMENT && start >= MAS_FIRST_YEAR_TIME &&
           mas_time_of(audit, root->first->row) > start;
}

/* The finding on the dynamics that starts first, if it may have spoilt these rows. */
static const mas_group *possible_root(const mas_auditor *audit, const mas_group *groups,
                                      const mas_group *first)
{
    const mas_group *root = NULL;
    bool reachable = mas_is_indirect(first) ||
                     (first->assumed & (MAS_ASSUMES_EQUILIBRIUM | MAS_ASSUMES_PLUS_LENGTH));
    for (; groups != NULL && reachable; groups = groups->next) {
        if (mas_lacks_a_reason(groups) && groups->explanation != first->explanation &&
            groups->leader == NULL && changes_numbers(audit, groups) &&
            !starts_later(audit, groups, first) &&
            mas_tells_more(audit, groups, root != NULL ? root : first)) {
            root = groups;
        }
    }
    return root;
}

static const char *subject_of(mas_auditor *audit, const mas_group *first)
{
    const char *quantity = mas_table_text(audit->table, first->quantity);
    const char *item = mas_table_text(audit->table, first->item);
    const mas_quantity *about = audit->sources[first->quantity].about;
    bool totals = first->check == MAS_CHECK_TOTALS && about != NULL &&
                  about->aggregation == MAS_SUMMED &&
                  (about->axes & audit->long_axes & ~first->named);
    return strcmp(quantity, "numbers") == 0 && *item == '\0' && !totals
               ? "numbers"
               : mas_verdict_format(audit->verdict, *item == '\0' ? "%s of %s" : "%s of %s (%s)",
                                    totals ? "totals" : "values", quantity, item);
}

static void put_in_words(mas_auditor *audit, const mas_group *groups, const mas_group *first,
                         const char *remarks, mas_finding *finding)
{
    mas_verdict *verdict = audit->verdict;
    const char *values = subject_of(audit, first);
    const char *start = when(audit, groups, first);
    bool of_program = mas_program_of(audit) != NULL;
    const char *whose = of_program ? "the program's" : "your";
    const char *alike =
        others(audit, groups, first, false,
               finding->cause != NULL ? "It explains" : "The same equation fails in");
    const char *also =
        mas_verdict_format(verdict, "%s%s", alike,
                           others(audit, groups, first, true, "It accounts for the errors in"));
    if (finding->cause != NULL) {
        const char *words = mas_verdict_format(verdict, "%s%s", also, remarks);
        finding->message = mas_verdict_format(verdict, "%s%s %s match when %s", start, whose,
                                              values, first->explanation->words);
        finding->explanation = *words == '\0' ? NULL : words + 1;
        return;
    }
    const mas_group *root = possible_root(audit, groups, first);
    finding->message =
        audit->unchecked_input == NULL
            ? mas_verdict_format(verdict, "%s%s %s %s, by no known cause", start, whose, values,
                                 of_program ? "do not follow from the rest of its file"
                                            : "are wrong")
            : mas_verdict_format(
                  verdict, "%s%s %s disagree with %s own %s, and nothing shows which is right",
                  start, whose, values, of_program ? "its" : "your",
                  mas_table_text(audit->table, audit->unchecked_input->quantity));
    finding->explanation = mas_verdict_format(
        verdict, "%s%s%s%s", mas_describe_pattern(audit, groups, first), also, remarks,
        root == NULL
            ? ""
            : mas_verdict_format(
                  verdict, " This may follow from the finding on %s, but that could not be shown.",
                  audit->sources[root->quantity].term == MAS_TERM_NUMBERS
                      ? mas_check_name(root->check)
                      : mas_table_text(audit->table, root->quantity)));
}

static void cover(const mas_auditor *audit, const mas_group *group, mas_finding *finding)
{
    const char *quantity = mas_table_text(audit->table, group->quantity);
    finding->failed += group->count;
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        double got = failure->row->value;
        finding->largest_error =
            fmax(finding->largest_error, mas_relative_error(failure->want, got));
        finding->impossible = finding->impossible || mas_is_impossible(quantity, got);
    }
}

/* Named causes come first, and then the earlier; but none comes before one that it may follow. */
static size_t rank_of(const mas_auditor *audit, const mas_group *groups, const mas_group *first)
{
    const mas_explanation *explanation = first->explanation;
    mas_check check = explanation->check != MAS_CHECKS ? explanation->check : first->check;
    size_t start = mas_time_of(audit, first->first->row);
    if (explanation->cause != NULL) {
        return start * MAS_CHECKS + check;
    }
    size_t rank =
        (mas_model(audit)->year_count + 1 + MAS_FIRST_YEAR_TIME + start) * MAS_CHECKS + check;
    const mas_group *root = possible_root(audit, groups, first);
    size_t root_rank = root != NULL ? rank_of(audit, groups, root) + 1 : 0;
    return rank > root_rank ? rank : root_rank;
}

/* What is kept beside each finding. */
typedef struct {
    size_t rank;
    const mas_cause *known;
} finding_notes;

static void add_in_order(mas_verdict *verdict, const mas_finding *finding, finding_notes own,
                         finding_notes *notes)
{
    if (mas_verdict_add_finding(verdict) == NULL) {
        return;
    }
    size_t slot = verdict->finding_count - 1;
    for (; slot > 0 && own.rank < notes[slot - 1].rank; slot--) {
        verdict->findings[slot] = verdict->findings[slot - 1];
        notes[slot] = notes[slot - 1];
    }
    verdict->findings[slot] = *finding;
    notes[slot] = own;
}

/* In the findings' order, in which the edits can be applied one after another. */
static void give_edits(const mas_offers *offers, const mas_group *groups,
                       const mas_hypothesis *adopted, const finding_notes *notes)
{
    mas_auditor *audit = offers->audit;
    cJSON *edited = cJSON_Duplicate(offers->document, true);
    audit->pool.failed = audit->pool.failed || (edited == NULL && offers->document != NULL);
    for (size_t i = 0; i < audit->verdict->finding_count && mas_auditor_status(audit) == MAS_OK;
         i++) {
        mas_give_edit(offers, edited, groups, adopted, notes[i].known,
                      &audit->verdict->findings[i]);
    }
    cJSON_Delete(edited);
}

void mas_diagnose(mas_auditor *audit)
{
    if (mas_auditor_status(audit) != MAS_OK) {
        return;
    }
    mas_choose_recruits(audit);
    mas_group *groups = mas_group_failures(audit);
    if (groups == NULL) {
        return;
    }
    mas_offers offers;
    mas_offers_open(&offers, audit);
    const mas_hypothesis adopted = mas_explain_groups(&offers, &groups);
    mas_measure_groups(audit, groups, &adopted);
    mas_gather_groups(audit, groups, &adopted);
    mas_effects *effects = mas_effects_open(audit, groups, &adopted);
    size_t count = 0;
    for (const mas_group *group = groups; group != NULL; group = group->next) {
        count++;
    }
    finding_notes *notes =
        mas_pool_take(&audit->pool, audit->verdict->finding_count + count, sizeof *notes);
    for (const mas_group *group = groups; group != NULL && mas_auditor_status(audit) == MAS_OK;
         group = group->next) {
        const mas_explanation *explanation = group->explanation;
        if (explanation == NULL || group != most_telling(audit, groups, explanation)) {
            continue;
        }
        mas_finding finding = {.check = explanation->check != MAS_CHECKS ? explanation->check
                                                                         : group->check,
                               .cause = explanation->cause,
                               .effect = mas_effect_of(effects, explanation)};
        for (const mas_group *other = groups; other != NULL; other = other->next) {
            if (other->explanation == explanation) {
                cover(audit, other, &finding);
            }
        }
        put_in_words(audit, groups, group, mas_work_value(audit, group, &adopted, &finding),
                     &finding);
        add_in_order(audit->verdict, &finding,
                     (finding_notes){rank_of(audit, groups, group), explanation->known}, notes);
    }
    if (mas_program_of(audit) == NULL) {
        give_edits(&offers, groups, &adopted, notes);
    }
    mas_offers_free(&offers);
    mas_suppose(audit, &(mas_hypothesis){0});
}
