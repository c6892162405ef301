/* What each failing row should be, once the other findings are allowed for. */
#include "diagnose/diagnose.h"

double mas_distance(double want, double got)
{
    double distance = want == got ? 0.0 : fabs(got - want) / fmax(fabs(want), fabs(got));
    return isfinite(want) && isfinite(got) ? distance : 2.0;
}

mas_figure mas_supposed_value(mas_auditor *audit, const mas_row *row)
{
    mas_claim claim = mas_claim_of(audit, row);
    mas_figure want = mas_wanted(audit, &claim);
    if (want.lacks == 0 && (want.assumed & MAS_ASSUMES_EQUILIBRIUM) &&
        mas_solve_equilibria(audit)) {
        return mas_supposed_value(audit, row);
    }
    return scaled(want, mas_view_factor(audit, claim.source));
}

mas_hypothesis mas_hypothesis_of(const mas_group *group, const mas_hypothesis *adopted)
{
    mas_hypothesis others = *adopted;
    others.cause_count = group->with_causes ? others.cause_count : 0;
    if (group->explanation != NULL) {
        mas_drop_cause(&others, group->explanation->known);
        others.view_count =
            group->explanation->view > 0 ? group->explanation->view - 1 : others.view_count;
    }
    return others;
}

/* How far the first rows are off under what is supposed. Infinite if no row fails any more. */
static double first_distances(mas_auditor *audit, const mas_group *group)
{
    double total = 0.0;
    bool fails = false;
    int left = 50;
    for (const mas_failure *failure = group->first; failure != NULL && (left > 0 || !fails);
         failure = failure->next) {
        double want = mas_supposed_value(audit, failure->row).value;
        total += left-- > 0 ? mas_distance(want, failure->row->value) : 0.0;
        fails = fails || !mas_row_agrees(audit, failure->row);
    }
    return fails ? total : INFINITY;
}

/* A cause that was found elsewhere is taken to be in these rows too if it brings them nearer. */
static void suppose_for(mas_auditor *audit, mas_group *group, const mas_hypothesis *adopted)
{
    double distances[2] = {0.0, INFINITY};
    for (size_t i = 0; i < 2 && adopted->cause_count > 0; i++) {
        group->with_causes = i == 1;
        mas_hypothesis others = mas_hypothesis_of(group, adopted);
        if (i == 0 || others.cause_count > 0) {
            distances[i] = mas_suppose(audit, &others) ? first_distances(audit, group) : INFINITY;
        }
    }
    group->with_causes = distances[1] < 0.99 * distances[0];
    mas_hypothesis others = mas_hypothesis_of(group, adopted);
    mas_suppose(audit, &others);
}

static bool any_distrusted(const mas_auditor *audit)
{
    for (mas_term term = 1; term < MAS_TERMS; term++) {
        if (audit->terms[term].distrusted) {
            return true;
        }
    }
    return false;
}

/* Rows that the other causes put right are theirs, and leave the group. */
static void measure_group(mas_auditor *audit, mas_group *group)
{
    bool plain = audit->hypothesis.cause_count + audit->hypothesis.view_count == 0;
    bool again = !plain || any_distrusted(audit);
    for (mas_failure **link = &group->first; *link != NULL;) {
        mas_failure *failure = *link;
        size_t position = (size_t)(failure->row - audit->table->rows);
        mas_judgement *judged = &audit->judged[position];
        mas_figure want =
            again ? mas_supposed_value(audit, failure->row) : lacking(MAS_LACKS_EQUATION);
        mas_figure got = {failure->row->value, .error = audit->rounding[position]};
        bool agrees = want.lacks == 0 && mas_agrees(audit, want, got);
        failure->want = want.lacks == 0 && !agrees ? want.value : judged->want;
        if (plain && want.lacks == 0 && !agrees) {
            judged->want = want.value;
            judged->error = want.error;
        }
        if (agrees && group->with_causes && group->count > 1) {
            *link = failure->next;
            group->count--;
        } else {
            link = &failure->next;
        }
    }
}

void mas_measure_groups(mas_auditor *audit, mas_group *groups, const mas_hypothesis *adopted)
{
    for (mas_group *group = groups; group != NULL; group = group->next) {
        if (group->count > 0) {
            suppose_for(audit, group, adopted);
            measure_group(audit, group);
        }
    }
}
