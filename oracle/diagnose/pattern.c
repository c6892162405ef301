/* Failures that no cause explains: which indices they have, and how far they are off. */
#include <string.h>

#include "diagnose/diagnose.h"
#include "masref/text.h"
#include "verdict/label_list.h"

enum {
    CHECKED = 1,
    FAILED = 2
};

static bool belongs(const mas_group *group, const mas_group *first)
{
    return group->explanation == first->explanation && group->quantity == first->quantity &&
           group->named == first->named;
}

/* "age 3" or "ages 2 to 5, 7"; NULL if every one that was checked failed. */
static const char *labels_in_words(mas_auditor *audit, mas_axis axis, const unsigned char *marks,
                                   mas_numbered_label *failed)
{
    bool counted = axis >= MAS_AGE && axis < MAS_ITEM;
    size_t checked = 0;
    size_t count = 0;
    for (mas_label label = 1; label < mas_table_label_count(audit->table); label++) {
        checked += marks[label] != 0;
        if (marks[label] == FAILED) {
            double number = NAN;
            bool read =
                counted && mas_parse_number(mas_table_text(audit->table, label), &number, NULL);
            failed[count++] =
                (mas_numbered_label){read && isfinite(number) ? number : label, label};
        }
    }
    if (count == checked || count == 0) {
        return NULL;
    }
    mas_list_style style = {.most_listed = 12, .shortest_run = counted ? 3 : 0};
    return mas_verdict_format(audit->verdict, "%s%s %s", mas_axis_name(axis),
                              count == 1 ? "" : (axis == MAS_SEX ? "es" : "s"),
                              mas_list_labels(audit->table, failed, count, style, audit->verdict));
}

static bool was_checked(const mas_auditor *audit, size_t position, const mas_group *like)
{
    const mas_row *row = &audit->table->rows[position];
    return row->quantity == like->quantity && audit->judged[position].lacks == 0 &&
           mas_claim_of(audit, row).named == like->named;
}

/* Rows that are few enough to be named one by one. */
enum {
    FEW = 4
};

typedef struct {
    const mas_row *rows[FEW];
    size_t count;
} few_rows;

static void add_row(few_rows *few, const mas_row *row)
{
    if (few->count++ < FEW) {
        few->rows[few->count - 1] = row;
    }
}

static const char *rows_in_words(mas_auditor *audit, const few_rows *few)
{
    const char *list = "";
    for (size_t i = 0; i < few->count; i++) {
        char where[MAS_PLACE_SIZE];
        mas_place place = mas_verdict_place(audit->verdict, audit->table, few->rows[i]);
        list = mas_verdict_format(audit->verdict, "%s%s(%s)", list, i > 0 ? ", " : "",
                                  mas_place_text(&place, where));
    }
    return list;
}

/* Which labels fail, by axis and label, and which rows. */
typedef struct {
    unsigned char *marks;
    bool *fails; /* by row */
    few_rows failed;
    few_rows spared; /* rows that do not fail, although each of their labels does somewhere */
} extent;

static void find_extent(const mas_auditor *audit, const mas_group *groups, const mas_group *first,
                        extent *found)
{
    const mas_table *table = audit->table;
    const mas_source *source = &audit->sources[first->quantity];
    size_t labels = mas_table_label_count(table);
    for (; groups != NULL; groups = groups->next) {
        for (const mas_failure *failure = belongs(groups, first) ? groups->first : NULL;
             failure != NULL; failure = failure->next) {
            add_row(&found->failed, failure->row);
            found->fails[failure->row - table->rows] = true;
            for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
                found->marks[axis * labels + failure->row->index[axis]] = FAILED;
            }
        }
    }
    for (size_t i = source->first_row; i < source->end_row; i++) {
        bool inside = !found->fails[i] && was_checked(audit, i, first);
        for (mas_axis axis = 0, end = inside ? MAS_AXES : 0; axis < end; axis++) {
            unsigned char *mark = &found->marks[axis * labels + table->rows[i].index[axis]];
            inside = inside && *mark == FAILED;
            *mark = *mark == FAILED ? FAILED : CHECKED;
        }
        if (inside) {
            add_row(&found->spared, &table->rows[i]);
        }
    }
}

static const char *describe_places(mas_auditor *audit, const mas_group *groups,
                                   const mas_group *first)
{
    mas_verdict *verdict = audit->verdict;
    size_t labels = mas_table_label_count(audit->table);
    mas_numbered_label *room = mas_pool_take(&audit->pool, labels, sizeof *room);
    extent found = {mas_pool_take(&audit->pool, MAS_AXES, labels),
                    .fails = mas_pool_take(&audit->pool, audit->table->count, sizeof(bool))};
    if (room == NULL || found.marks == NULL || found.fails == NULL) {
        return "";
    }
    find_extent(audit, groups, first, &found);
    if (found.spared.count > 0 && found.failed.count <= FEW) {
        return mas_verdict_format(verdict, "Wrong only at %s.",
                                  rows_in_words(audit, &found.failed));
    }
    const char *places = "";
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        const char *words = labels_in_words(audit, axis, &found.marks[axis * labels], room);
        if (words != NULL) {
            places = mas_verdict_format(verdict, "%s%s%s", places,
                                        *places == '\0' ? "only at " : "; ", words);
        }
    }
    if (found.spared.count > FEW) {
        return mas_verdict_format(verdict, "Wrong %s%sin %zu of %zu values.", places,
                                  *places == '\0' ? "" : ", and there ", found.failed.count,
                                  found.failed.count + found.spared.count);
    }
    return mas_verdict_format(verdict, "Wrong %s%s%s.", *places == '\0' ? "at every index" : places,
                              found.spared.count > 0 ? ", except " : "",
                              rows_in_words(audit, &found.spared));
}

typedef struct {
    double least, most;
} range;

static void widen(range *seen, double value)
{
    *seen = (range){fmin(seen->least, value), fmax(seen->most, value)};
}

static const char *range_in_words(mas_verdict *verdict, const char *subject, range seen, int digits)
{
    return mas_relative_error(seen.least, seen.most) < pow(10.0, -digits)
               ? mas_verdict_format(verdict, "%s is %.*g", subject, digits, seen.most)
               : mas_verdict_format(verdict, "%s is from %.*g to %.*g", subject, digits, seen.least,
                                    digits, seen.most);
}

/* The zero of a log density or a residual is arbitrary. */
static bool has_ratios(const mas_quantity *about)
{
    return about == NULL ||
           (strcmp(about->unit, "log") != 0 && strcmp(about->unit, "deviance") != 0 &&
            strcmp(about->unit, "standard errors") != 0);
}

static const char *describe_errors(mas_auditor *audit, const mas_group *groups,
                                   const mas_group *first)
{
    range ratios = {INFINITY, -INFINITY};
    range differences = ratios;
    bool by_ratio = has_ratios(audit->sources[first->quantity].about);
    size_t not_finite = 0;
    for (; groups != NULL; groups = groups->next) {
        for (const mas_failure *failure = belongs(groups, first) ? groups->first : NULL;
             failure != NULL; failure = failure->next) {
            double got = failure->row->value;
            not_finite += !isfinite(got);
            if (isfinite(got - failure->want)) {
                by_ratio = by_ratio && failure->want != 0.0 && got / failure->want >= 0.0;
                widen(&ratios, got / failure->want);
                widen(&differences, got - failure->want);
            }
        }
    }
    mas_verdict *verdict = audit->verdict;
    const char *words = not_finite == 0
                            ? ""
                            : mas_verdict_format(verdict, " Not a finite number: %zu.", not_finite);
    if (differences.least > differences.most) {
        return words;
    }
    /* Enough digits to show the distance from 1. */
    double distance = fmax(fabs(ratios.least - 1.0), fabs(ratios.most - 1.0));
    int digits = 3 + (int)fmin(12.0, fmax(0.0, -log10(distance)));
    const char *side = differences.least == differences.most ? ""
                       : differences.most < 0.0              ? ": always too small"
                       : differences.least > 0.0             ? ": always too large"
                                                             : "";
    return mas_verdict_format(verdict, "%s %s%s.", words,
                              by_ratio
                                  ? range_in_words(verdict, "Got over wanted", ratios, digits)
                                  : range_in_words(verdict, "Got minus wanted", differences, 5),
                              side);
}

const char *mas_describe_pattern(mas_auditor *audit, const mas_group *groups,
                                 const mas_group *first)
{
    const char *places = describe_places(audit, groups, first);
    return mas_verdict_format(audit->verdict, "%s%s", places,
                              describe_errors(audit, groups, first));
}
