/* Failures in groups, and whether a trial puts them right. */
#include <float.h>
#include <string.h>

#include "diagnose/diagnose.h"

static bool same_key(const mas_group *one, const mas_group *other)
{
    return one->quantity == other->quantity && one->item == other->item &&
           one->population == other->population && one->area == other->area &&
           one->named == other->named && one->check == other->check &&
           one->formula == other->formula && one->first_year == other->first_year;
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
    group->assumed |= key->assumed;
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
        *failure = (mas_failure){.row = row};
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

/* A one-step equation says more than a whole run, and the dynamics more than the equilibria that
 * are made of them. */
bool mas_tells_more(const mas_auditor *audit, const mas_group *one, const mas_group *other)
{
    const mas_group *both[] = {one, other};
    size_t ranks[2][5];
    for (size_t i = 0; i < 2; i++) {
        size_t check = 2 * (size_t)both[i]->check;
        size_t start = mas_time_of(audit, both[i]->first->row);
        bool indirect = mas_is_indirect(both[i]);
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

/* A factor of 1000 in numbers shows as 1/1000 in what is made from them. */
static bool agrees_as_changed(const mas_auditor *audit, const mas_trial *trial, mas_figure want,
                              const mas_claim *claim)
{
    mas_figure got = claim->got;
    double change =
        trial->factor.value != 0.0 ? (trial->factor.value - 1.0) * want.value : trial->offset.value;
    if (change != 0.0 && want.error > 0.1 * fabs(change)) {
        return mas_agrees(audit, want, got);
    }
    if (trial->factor.value == 0.0) {
        return mas_agrees(audit, sum(want, trial->offset), got);
    }
    return mas_agrees(audit, product(want, trial->factor), got) ||
           (claim->row->quantity != trial->multiplied &&
            mas_agrees(audit, quotient(want, trial->factor), got));
}

bool mas_row_passes(mas_auditor *audit, const mas_trial *trial, const mas_row *row)
{
    mas_claim claim = mas_claim_of(audit, row);
    mas_figure want = mas_wanted(audit, &claim);
    if (want.lacks != 0) {
        /* Shifted labels take one age or year out of the model. */
        return !claim.placed && trial->hypothesis.view_count > 0;
    }
    if (agrees_as_changed(audit, trial, want, &claim)) {
        return true;
    }
    return (want.assumed & MAS_ASSUMES_EQUILIBRIUM) && mas_solve_equilibria(audit) &&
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

/* The cause that changes nothing but the allowance for an iteration's stopping rule. */
static bool only_loosens(const mas_trial *trial)
{
    size_t count = trial->hypothesis.cause_count;
    const mas_cause *last = count == 0 ? NULL : trial->hypothesis.causes[count - 1];
    return last != NULL && last->equation == NULL && last->edit == NULL && last->misprint == NULL;
}

static bool is_a_code(const mas_quantity *about)
{
    return about != NULL &&
           (strcmp(about->unit, "code") == 0 || strcmp(about->unit, "0 or 1") == 0 ||
            (about->topic == MAS_TOPIC_INITIAL_STATE && strcmp(about->unit, "count") == 0));
}

/* A row's error, over what the trial still allows it. NaN if the trial gives it no value. */
static double margin_of(mas_auditor *audit, const mas_trial *trial, const mas_failure *failure)
{
    mas_tolerance tolerance = audit->options.tolerance;
    mas_claim claim = mas_claim_of(audit, failure->row);
    mas_figure want = mas_wanted(audit, &claim);
    mas_figure before = mas_first_wanted(audit, failure);
    double got = failure->row->value;
    double error = only_loosens(trial) ? before.error : fmax(before.error, want.error);
    error *= trial->factor.value != 0.0 ? fabs(trial->factor.value) : 1.0;
    /* A known cause that meets a value to its last bit has done better than the tolerance asks. */
    bool fitted = only_loosens(trial) || trial->factor.value != 0.0 || trial->offset.value != 0.0;
    double rtol = fitted ? tolerance.rtol
                         : fmax(MAS_LAST_BITS,
                                fmin(tolerance.rtol, mas_distance(want.value, claim.got.value)));
    double allowed = (error + claim.got.error) * mas_view_factor(audit, claim.source) +
                     tolerance.atol + rtol * fmax(fabs(before.value), fabs(got));
    double margin = fabs(got - before.value) / allowed;
    /* A code, or a count of iterates, has too few values to bear a trial out. */
    if (is_a_code(claim.source->about)) {
        return 1.0 + DBL_EPSILON;
    }
    /* A wider allowance fits any one small error, so it takes many to bear it out. */
    return want.lacks != 0 ? NAN : (only_loosens(trial) ? fmin(margin, 3.0) : margin);
}

double mas_group_evidence(mas_auditor *audit, const mas_trial *trial, const mas_group *group)
{
    const size_t enough = 200;
    double evidence = 0.0;
    double last = NAN;
    size_t vacuous = 0;
    size_t telling = 0;
    for (const mas_failure *failure = group->first; failure != NULL && telling < enough;
         failure = failure->next) {
        double margin = margin_of(audit, trial, failure);
        double before = mas_first_wanted(audit, failure).value;
        vacuous += margin <= 1.0;
        telling += margin > 1.0;
        evidence += margin > 1.0 && before != last ? log10(margin) : 0.0;
        last = before;
    }
    return telling >= vacuous ? evidence : 0.0;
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
