/* Failures in groups, and whether a trial puts them right. */
#include <string.h>

#include "diagnose/diagnose.h"

static bool same_key(const mas_group *one, const mas_group *other)
{
    return one->quantity == other->quantity && one->item == other->item &&
           one->population == other->population && one->area == other->area &&
           one->named == other->named && one->check == other->check &&
           one->first_year == other->first_year;
}

/* Groups stay in the order of their first failures. */
static void add_failure(mas_auditor *audit, mas_group **groups, const mas_group *key,
                        mas_failure *failure)
{
    while (*groups != NULL && !((*groups)->open && same_key(*groups, key))) {
        groups = &(*groups)->next;
    }
    if (*groups == NULL) {
        *groups = mas_pool_take(&audit->pool, 1, sizeof **groups);
        if (*groups == NULL) {
            return;
        }
        **groups = *key;
    }
    mas_group *group = *groups;
    *(group->count++ == 0 ? &group->first : &group->last->next) = failure;
    group->last = failure;
    unsigned by_all = group->assumed & key->assumed & MAS_ASSUMES_PLUS_LENGTH;
    group->assumed =
        ((group->assumed | key->assumed) & ~(unsigned)MAS_ASSUMES_PLUS_LENGTH) | by_all;
    failure->next = NULL;
}

/* The parts of the objective have causes of their own, and so have standard errors. */
static mas_label telling_item(const mas_auditor *audit, const mas_row *row)
{
    mas_label item = row->index[MAS_ITEM];
    return strcmp(mas_table_text(audit->table, row->quantity), "objective") == 0 ||
                   (mas_is_standard_error(audit->table, row) &&
                    strstr(mas_table_text(audit->table, row->quantity), "parameter") == NULL)
               ? item
               : MAS_BLANK;
}

mas_group *mas_group_failures(mas_auditor *audit)
{
    const mas_table *table = audit->table;
    size_t count = 0;
    for (size_t i = 0; i < table->count; i++) {
        count += audit->judged[i].state == MAS_ROW_FAILED;
    }
    mas_failure *failure = mas_pool_take(&audit->pool, count, sizeof *failure);
    mas_group *groups = NULL;
    for (size_t i = 0; i < table->count && failure != NULL; i++) {
        const mas_row *row = &table->rows[audit->order[i]];
        if (audit->judged[audit->order[i]].state != MAS_ROW_FAILED) {
            continue;
        }
        mas_claim claim = mas_claim_of(audit, row);
        mas_figure want = mas_wanted(audit, &claim);
        mas_group key = {.quantity = row->quantity,
                         .item = telling_item(audit, row),
                         .named = claim.named,
                         .check = claim.check,
                         .formula = claim.formula,
                         .first_year = mas_time_of(audit, row) == MAS_FIRST_YEAR_TIME,
                         .assumed = want.assumed,
                         .open = true};
        *failure = (mas_failure){row, NULL};
        add_failure(audit, &groups, &key, failure++);
    }
    return groups;
}

static bool names_a_place(const mas_group *groups)
{
    for (; groups != NULL; groups = groups->next) {
        if (groups->open && (groups->named & MAS_PER_PLACE)) {
            return true;
        }
    }
    return false;
}

bool mas_split_groups(mas_auditor *audit, mas_group **groups)
{
    const size_t most_places = 64;
    const mas_case *model = mas_model(audit);
    size_t places = model->population_count * model->area_count;
    if (places == 1 || places > most_places || !names_a_place(*groups)) {
        return false;
    }
    mas_group *split = NULL;
    while (*groups != NULL) {
        mas_group key = **groups;
        if (!key.open) {
            groups = &(*groups)->next;
            continue;
        }
        *groups = key.next;
        mas_failure *failure = key.first;
        key.count = 0;
        key.next = NULL;
        for (mas_failure *next = NULL; failure != NULL; failure = next) {
            next = failure->next;
            key.population = failure->row->index[MAS_POPULATION];
            key.area = failure->row->index[MAS_AREA];
            add_failure(audit, &split, &key, failure);
        }
    }
    *groups = split;
    return split != NULL;
}

/* A factor of 1000 in numbers shows as 1/1000 in what is made from them. */
static bool agrees_as_changed(const mas_auditor *audit, const mas_trial *trial, mas_figure want,
                              mas_figure got)
{
    double change =
        trial->factor.value != 0.0 ? (trial->factor.value - 1.0) * want.value : trial->offset.value;
    if (change != 0.0 && want.error > 0.1 * fabs(change)) {
        return mas_agrees(audit, want, got);
    }
    if (trial->factor.value == 0.0) {
        return mas_agrees(audit, sum(want, trial->offset), got);
    }
    return mas_agrees(audit, product(want, trial->factor), got) ||
           mas_agrees(audit, quotient(want, trial->factor), got);
}

bool mas_row_passes(mas_auditor *audit, const mas_trial *trial, const mas_row *row)
{
    mas_claim claim = mas_claim_of(audit, row);
    mas_figure want = mas_wanted(audit, &claim);
    if (want.lacks != 0) {
        /* Shifted labels take one age or year out of the model. */
        return !claim.placed && trial->hypothesis.view_count > 0;
    }
    if (agrees_as_changed(audit, trial, want, claim.got)) {
        return true;
    }
    return mas_rests_on_equilibria(audit, want) && mas_solve_equilibria(audit) &&
           mas_row_passes(audit, trial, row);
}

bool mas_group_passes(mas_auditor *audit, const mas_trial *trial, const mas_group *group)
{
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        if (!mas_row_passes(audit, trial, failure->row)) {
            return false;
        }
    }
    return true;
}

static bool is_alike(const mas_auditor *audit, const mas_group *group, const mas_row *row)
{
    const mas_judgement *judged = &audit->judged[row - audit->table->rows];
    if (row->quantity != group->quantity || judged->state != MAS_ROW_PASSED ||
        judged->check != group->check) {
        return false;
    }
    for (mas_axis axis = 0; axis <= MAS_FLEET; axis++) {
        if (!(audit->marks[row->index[axis]] & (1U << axis))) {
            return false;
        }
    }
    return mas_claim_of(audit, row).named == group->named &&
           telling_item(audit, row) == group->item &&
           (mas_time_of(audit, row) == MAS_FIRST_YEAR_TIME) == group->first_year;
}

bool mas_group_explained(mas_auditor *audit, const mas_trial *trial, const mas_group *group)
{
    const mas_table *table = audit->table;
    if (!mas_group_passes(audit, trial, group)) {
        return false;
    }
    memset(audit->marks, 0, mas_table_label_count(table));
    for (const mas_failure *failure = group->first; failure != NULL; failure = failure->next) {
        for (mas_axis axis = 0; axis <= MAS_FLEET; axis++) {
            audit->marks[failure->row->index[axis]] |= 1U << axis;
        }
    }
    const mas_source *source = &audit->sources[group->quantity];
    for (size_t i = source->first_row; i < source->end_row; i++) {
        if (is_alike(audit, group, &table->rows[i]) &&
            !mas_row_passes(audit, trial, &table->rows[i])) {
            return false;
        }
    }
    return true;
}

size_t mas_count_broken(mas_auditor *audit, const mas_trial *trial, size_t most)
{
    const size_t sample = 20000;
    size_t count = audit->table->count;
    size_t broken = 0;
    /* An odd stride does not keep to one sex. */
    for (size_t i = 0; i < count && broken <= most; i += count / sample * 2 + 1) {
        const mas_row *row = &audit->table->rows[audit->order[i]];
        broken += audit->judged[audit->order[i]].state == MAS_ROW_PASSED &&
                  !mas_row_passes(audit, trial, row);
    }
    return broken;
}
