/* Failures that merely follow from a misprint. */
#include "diagnose/search.h"

/* Whether one of a group's first rows is right. */
static bool starts_to_agree(mas_auditor *audit, const mas_group *group)
{
    int left = 12;
    for (const mas_failure *failure = group->first; failure != NULL && left-- > 0;
         failure = failure->next) {
        if (mas_row_agrees(audit, failure->row)) {
            return true;
        }
    }
    return false;
}

/* Judges a group again, and takes out the rows that now pass. True if that is most of them. */
static bool drop_followers(mas_auditor *audit, mas_group *group)
{
    size_t count = group->count;
    for (mas_failure **link = &group->first; *link != NULL;) {
        bool follows = mas_row_agrees(audit, (*link)->row);
        group->count -= follows;
        if (follows) {
            mas_judge_row(audit, (*link)->row);
        }
        *link = follows ? (*link)->next : *link;
        link = follows ? link : &(*link)->next;
    }
    group->open = group->count > 0;
    return 2 * group->count <= count;
}

/* A value that is wrong only in print was not what the program went on with. Rows that pass with
 * the right value in its place merely follow from it. */
void mas_look_past_misprints(mas_cause_search *work, mas_term term)
{
    mas_auditor *audit = work->audit;
    const mas_trial trial = {.hypothesis = work->adopted};
    bool helps = audit->terms[term].distrusted;
    audit->terms[term].distrusted = true;
    mas_suppose(audit, &(mas_hypothesis){0});
    for (mas_group *group = work->groups; group != NULL; group = group->next) {
        if (group->open && work->adopted.view_count == 0 && starts_to_agree(audit, group)) {
            helps = drop_followers(audit, group) || helps;
        }
    }
    if (work->adopted.cause_count + work->adopted.view_count > 0) {
        mas_suppose(audit, &trial.hypothesis);
        for (mas_group *group = work->groups; group != NULL; group = group->next) {
            if (group->open && mas_group_explained(audit, &trial, group) &&
                mas_group_evidence(audit, &trial, group) > 0.0) {
                group->open = false;
                helps = true;
            }
        }
    }
    audit->terms[term].distrusted = helps;
    audit->generation++;
}

static mas_figure first_age(mas_auditor *audit, mas_cell at)
{
    at.age = 0;
    return at.season == 0 && mas_own_row(audit, MAS_TERM_NUMBERS, at) != NULL
               ? mas_row_figure(audit, mas_own_row(audit, MAS_TERM_NUMBERS, at))
               : mas_get(audit, MAS_TERM_SETTLED, at);
}

static bool has_failed(const mas_auditor *audit, const mas_row *row)
{
    return row != NULL && audit->judged[row - audit->table->rows].state == MAS_ROW_FAILED;
}

/* Where neither has the curve's value, the next year's numbers show which of the two went on: they
 * are nearer to what follows from it. */
static bool went_on_with_numbers(mas_auditor *audit)
{
    const mas_case *model = mas_model(audit);
    size_t disputed = 0;
    size_t borne_out = 0;
    mas_cell at = {0};
    do {
        mas_cell next = mas_at_age(at, 1);
        next.year++;
        const mas_row *numbers = mas_own_row(audit, MAS_TERM_NUMBERS, at);
        const mas_row *recruits = mas_own_row(audit, MAS_TERM_RECRUITS, at);
        const mas_row *older =
            next.year < model->year_count ? mas_own_row(audit, MAS_TERM_NUMBERS, next) : NULL;
        if (has_failed(audit, numbers) && has_failed(audit, recruits) && older != NULL) {
            double from_numbers = audit->judged[older - audit->table->rows].want;
            double from_recruits = from_numbers * recruits->value / numbers->value;
            disputed++;
            borne_out += mas_distance(from_numbers, older->value) <
                             mas_distance(from_recruits, older->value) &&
                         !mas_agrees(audit, mas_get(audit, MAS_TERM_SETTLED, at),
                                     mas_row_figure(audit, numbers));
        }
    } while (mas_next_cell(model, MAS_PER_GROUP | MAS_BY_YEAR, &at));
    return disputed > 1 && 4 * borne_out >= 3 * disputed;
}

void mas_choose_recruits(mas_auditor *audit)
{
    mas_term_state *recruits = &audit->terms[MAS_TERM_RECRUITS];
    if (recruits->own == NULL || audit->terms[MAS_TERM_NUMBERS].own == NULL ||
        !went_on_with_numbers(audit)) {
        return;
    }
    audit->recruits_follow_numbers = true;
    recruits->entry.equation = recruits->supposed = first_age;
    recruits->entry.formula = "recruits = the first age's numbers, from which later ages follow";
    mas_judge_rows(audit);
}
