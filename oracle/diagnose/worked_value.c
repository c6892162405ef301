/* The one value of a finding that is worked through. */
#include <gsl/gsl_statistics_double.h>

#include "diagnose/diagnose.h"

static bool is_earlier(const mas_auditor *audit, const mas_failure *one, const mas_failure *other)
{
    mas_cell first = mas_claim_of(audit, one->row).at;
    mas_cell second = mas_claim_of(audit, other->row).at;
    return first.season != second.season ? first.season < second.season : first.age < second.age;
}

/* The earliest that is typical: neither its error nor its wanted value is next to nothing. */
static const mas_failure *telling_failure(mas_auditor *audit, const mas_group *group)
{
    enum {
        SAMPLE = 500
    };
    double errors[SAMPLE];
    double sizes[SAMPLE];
    size_t count = 0;
    const mas_failure *failure = group->first;
    for (; failure != NULL && count < SAMPLE; failure = failure->next, count++) {
        errors[count] = mas_distance(failure->want, failure->row->value);
        sizes[count] = isfinite(failure->want) ? fabs(failure->want) : 0.0;
    }
    double least_error = 0.5 * gsl_stats_median(errors, 1, count);
    double least_size = 1e-3 * gsl_stats_median(sizes, 1, count);
    const mas_failure *best = NULL;
    for (failure = group->first;
         failure != NULL &&
         (best == NULL || mas_time_of(audit, failure->row) == mas_time_of(audit, best->row));
         failure = failure->next) {
        if (mas_distance(failure->want, failure->row->value) >= least_error &&
            !(fabs(failure->want) < least_size) &&
            (best == NULL || is_earlier(audit, failure, best))) {
            best = failure;
        }
    }
    return best != NULL ? best : group->first;
}

/* The other findings' causes that change this value. */
static const char *causes_in_place(mas_auditor *audit, const mas_hypothesis *supposed,
                                   const mas_failure *failure)
{
    const char *list = "";
    for (size_t i = 0; i < supposed->cause_count; i++) {
        mas_hypothesis without = *supposed;
        mas_drop_cause(&without, supposed->causes[i]);
        mas_figure want = !mas_repeats_a_cause(supposed, i) && mas_suppose(audit, &without)
                              ? mas_supposed_value(audit, failure->row)
                              : exact(failure->want);
        if (want.lacks == 0 && mas_distance(want.value, failure->want) >
                                   0.01 * mas_distance(failure->want, failure->row->value)) {
            list = mas_verdict_format(audit->verdict, "%s%s%s", list, *list == '\0' ? "" : " and ",
                                      supposed->causes[i]->name);
        }
    }
    return *list == '\0'
               ? list
               : mas_verdict_format(audit->verdict, " The wanted value allows for %s.", list);
}

const char *mas_work_value(mas_auditor *audit, const mas_group *group,
                           const mas_hypothesis *adopted, mas_finding *finding)
{
    const mas_hypothesis supposed = mas_hypothesis_of(group, adopted);
    const mas_failure *failure = telling_failure(audit, group);
    const char *remarks = causes_in_place(audit, &supposed, failure);
    mas_suppose(audit, &supposed);
    mas_supposed_value(audit, failure->row);

    mas_claim claim = mas_claim_of(audit, failure->row);
    audit->worked = finding;
    audit->unchecked_input = NULL;
    mas_wanted(audit, &claim);
    audit->worked = NULL;
    audit->unchecked_input = isfinite(failure->row->value) ? audit->unchecked_input : NULL;
    finding->equation = claim.formula;
    finding->place = mas_verdict_place(audit->verdict, audit->table, failure->row);
    finding->place.line = failure->row->line;
    finding->place.want = failure->want;
    finding->place.got = failure->row->value;
    finding->place.error = mas_relative_error(failure->want, failure->row->value);

    if (claim.needs != NULL) {
        remarks =
            mas_verdict_format(audit->verdict, "%s A value there needs %s.", remarks, claim.needs);
    }
    return !audit->hidden_by_rounding
               ? remarks
               : mas_verdict_format(audit->verdict,
                                    "%s The error is so small that it could have begun in an "
                                    "earlier value, hidden by its rounding.",
                                    remarks);
}
