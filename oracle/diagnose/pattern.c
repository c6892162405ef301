/* Failures that no cause explains: which indices they have, and what ratio. */
#include "diagnose/diagnose.h"

enum {
    CHECKED = 1,
    FAILED = 2
};

/* "age 3", "ages 3, 4 and 5" or "7 of the 12 ages"; NULL if every one that was checked failed. */
static const char *labels_in_words(mas_auditor *audit, mas_axis axis, const unsigned char *marks)
{
    const size_t most_listed = 4;
    mas_verdict *verdict = audit->verdict;
    size_t checked = 0;
    size_t failed = 0;
    const char *list = "";
    for (mas_label label = 1; label < mas_table_label_count(audit->table); label++) {
        checked += marks[label] != 0;
        if ((marks[label] & FAILED) && failed++ < most_listed) {
            list = mas_verdict_format(verdict, "%s%s%s", list, failed > 1 ? ", " : "",
                                      mas_table_text(audit->table, label));
        }
    }
    const char *name = mas_axis_name(axis);
    const char *plural = axis == MAS_SEX ? "es" : "s";
    if (failed == checked || failed == 0) {
        return NULL;
    }
    return failed <= most_listed
               ? mas_verdict_format(verdict, "%s%s %s", name, failed > 1 ? plural : "", list)
               : mas_verdict_format(verdict, "%zu of the %zu %s%s", failed, checked, name, plural);
}

static bool belongs(const mas_group *group, const mas_group *first)
{
    return group->explanation == first->explanation && group->quantity == first->quantity;
}

static const char *describe_places(mas_auditor *audit, const mas_group *groups,
                                   const mas_group *first)
{
    const mas_table *table = audit->table;
    size_t labels = mas_table_label_count(table);
    unsigned char *marks = mas_pool_take(&audit->pool, MAS_AXES, labels);
    for (size_t i = 0; i < table->count && marks != NULL; i++) {
        if (table->rows[i].quantity == first->quantity &&
            audit->judged[i].state == MAS_ROW_PASSED && audit->judged[i].check == first->check &&
            mas_time_of(audit, &table->rows[i]) >= mas_time_of(audit, first->first->row)) {
            for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
                marks[axis * labels + table->rows[i].index[axis]] = CHECKED;
            }
        }
    }
    for (; groups != NULL && marks != NULL; groups = groups->next) {
        for (const mas_failure *failure = belongs(groups, first) ? groups->first : NULL;
             failure != NULL; failure = failure->next) {
            for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
                marks[axis * labels + failure->row->index[axis]] = FAILED;
            }
        }
    }
    const char *places = "";
    for (mas_axis axis = 0; axis < MAS_AXES && marks != NULL; axis++) {
        const char *words = labels_in_words(audit, axis, &marks[axis * labels]);
        if (words != NULL) {
            places = mas_verdict_format(audit->verdict, "%s%s%s", places,
                                        *places == '\0' ? "" : "; ", words);
        }
    }
    return *places == '\0' ? "Wrong at every index."
                           : mas_verdict_format(audit->verdict, "Wrong only at %s.", places);
}

static const char *describe_ratios(mas_auditor *audit, const mas_group *groups,
                                   const mas_group *first)
{
    double least = INFINITY;
    double most = -INFINITY;
    size_t not_finite = 0;
    for (; groups != NULL; groups = groups->next) {
        for (const mas_failure *failure = belongs(groups, first) ? groups->first : NULL;
             failure != NULL; failure = failure->next) {
            double ratio = failure->row->value / mas_first_wanted(audit, failure).value;
            not_finite += !isfinite(failure->row->value);
            least = isfinite(ratio) ? fmin(least, ratio) : least;
            most = isfinite(ratio) ? fmax(most, ratio) : most;
        }
    }
    mas_verdict *verdict = audit->verdict;
    const char *words = not_finite == 0
                            ? ""
                            : mas_verdict_format(verdict, " Not a finite number: %zu.", not_finite);
    if (least > most) {
        return words;
    }
    /* Enough digits to show the distance from 1. */
    double distance = fmax(fabs(least - 1.0), fabs(most - 1.0));
    int digits = 3 + (int)fmin(12.0, fmax(0.0, -log10(distance)));
    return mas_relative_error(least, most) < pow(10.0, -digits)
               ? mas_verdict_format(verdict, "%s Got over wanted is %.*g.", words, digits, most)
               : mas_verdict_format(verdict, "%s Got over wanted is from %.*g to %.*g.", words,
                                    digits, least, digits, most);
}

const char *mas_describe_pattern(mas_auditor *audit, const mas_group *groups,
                                 const mas_group *first)
{
    const char *places = describe_places(audit, groups, first);
    return mas_verdict_format(audit->verdict, "%s%s", places,
                              describe_ratios(audit, groups, first));
}
