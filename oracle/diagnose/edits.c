/* Giving each finding that is a modelling choice its edit of the case. */
#include "diagnose/diagnose.h"

static void remark(mas_auditor *audit, mas_finding *finding, const char *sentence)
{
    const char *before = finding->explanation != NULL ? finding->explanation : "";
    finding->explanation =
        mas_verdict_format(audit->verdict, "%s%s%s", before, *before != '\0' ? " " : "", sentence);
}

/* A row that passed and would fail under a hypothesis, or NULL. Quantities that have unexplained
 * failures do not count, since some of their rows pass by luck. */
static const mas_row *first_spoiled(mas_auditor *audit, const unsigned *unexplained,
                                    const mas_hypothesis *hypothesis, size_t *count)
{
    const size_t sample = 20000;
    const mas_trial trial = {.hypothesis = *hypothesis};
    const mas_row *first = NULL;
    size_t rows = mas_suppose(audit, hypothesis) ? audit->table->count : 0;
    *count = 0;
    for (size_t i = 0; i < rows; i += rows / sample * 2 + 1) {
        const mas_row *row = &audit->table->rows[audit->order[i]];
        const mas_judgement *judged = &audit->judged[audit->order[i]];
        if (judged->state == MAS_ROW_PASSED &&
            !(unexplained[row->quantity] & 1U << judged->check) &&
            !mas_row_passes(audit, &trial, row)) {
            first = (*count)++ == 0 ? row : first;
        }
    }
    return first;
}

/* A program that makes a choice in some rows and not in others contradicts itself, and no case
 * describes it. */
static bool is_contradicted(mas_auditor *audit, const mas_group *groups,
                            const mas_hypothesis *adopted, const mas_cause *cause,
                            mas_finding *finding)
{
    unsigned *unexplained =
        mas_pool_take(&audit->pool, mas_table_label_count(audit->table), sizeof *unexplained);
    if (unexplained == NULL) {
        return true;
    }
    for (; groups != NULL; groups = groups->next) {
        unexplained[groups->quantity] |=
            (unsigned)(mas_lacks_a_reason(groups) || groups->leader != NULL) << groups->check;
    }
    mas_hypothesis without = *adopted;
    size_t counts[2] = {0};
    const mas_row *row = first_spoiled(audit, unexplained, adopted, &counts[0]);
    mas_drop_cause(&without, cause);
    if (row != NULL) {
        first_spoiled(audit, unexplained, &without, &counts[1]);
    }
    if (row == NULL || counts[1] >= counts[0]) {
        return false;
    }
    remark(
        audit, finding,
        mas_pool_words(&audit->pool,
                       "Some of your values of %s do not follow this choice, so no case has both.",
                       mas_table_text(audit->table, row->quantity)));
    return true;
}

void mas_give_edit(const mas_offers *offers, cJSON *edited, const mas_group *groups,
                   const mas_hypothesis *adopted, const mas_cause *cause, mas_finding *finding)
{
    mas_auditor *audit = offers->audit;
    const mas_offer *offer = mas_offer_of(cause);
    if (offer == NULL || offer->choice->is_slip ||
        is_contradicted(audit, groups, adopted, cause, finding)) {
        return;
    }
    const char *words = "";
    const char *stated = NULL;
    for (size_t i = 0; i < adopted->cause_count; i++) {
        if (adopted->causes[i]->words == cause->words) {
            words =
                mas_change_words(words, offers->document, adopted->causes[i]->edit, &audit->pool);
            stated = stated != NULL ? stated : mas_offer_of(adopted->causes[i])->stated;
        }
    }
    if (stated != NULL) {
        remark(audit, finding,
               mas_pool_words(&audit->pool,
                              "That contradicts %s, which the case states, so --adopt leaves it. "
                              "If the case is what is wrong, %s.",
                              mas_field_path(offers->document, stated, &audit->pool), words));
        return;
    }
    cJSON *patch = cJSON_CreateArray();
    bool whole = patch != NULL;
    for (size_t i = 0; i < adopted->cause_count && whole; i++) {
        whole = adopted->causes[i]->words != cause->words ||
                mas_add_to_patch(patch, offers->document, edited, adopted->causes[i]->edit);
    }
    audit->pool.failed = audit->pool.failed || !whole;
    if (whole) {
        finding->case_edit = mas_json_line(patch, &audit->verdict->pool);
        finding->edit_words = mas_verdict_format(audit->verdict, "%s", words);
    }
    cJSON_Delete(patch);
}
