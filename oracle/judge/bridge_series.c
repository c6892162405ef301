/* Whether two assessments' values of a quantity measure the same thing. */
#include "judge/bridge_series.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "masref/quantities.h"

typedef struct {
    mas_bridge_side *sides;
    const mas_bridge *bridge;
    mas_bridge_pair *pair;
    mas_verdict *verdict;
} pairing;

/* Each is said once. */
static void remark(mas_verdict *verdict, const mas_bridge_side *side, const char *words)
{
    for (size_t i = 0; i < verdict->reading_count; i++) {
        if (verdict->readings[i].file == side->name &&
            strcmp(verdict->readings[i].read_as, words) == 0) {
            return;
        }
    }
    mas_column_reading *reading = mas_verdict_add_reading(verdict);
    if (reading != NULL) {
        *reading = (mas_column_reading){side->name, "", words};
    }
}

/* Returns how many values the side has. */
static size_t take_values(const pairing *work, size_t side, const char *quantity, const char *age,
                          double *rounding)
{
    mas_bridge_series *series = &work->pair->series;
    size_t count = 0;
    for (size_t i = 0; i < series->count; i++) {
        char year[MAS_LABEL_SIZE] = "";
        if (series->part != MAS_BRIDGE_POINTS) {
            snprintf(year, sizeof year, "%.0f",
                     work->bridge->years[i] - work->sides[side].year_shift);
        }
        mas_found found =
            mas_bridge_total(&work->sides[side], quantity,
                             (mas_key){.age = age, .year = year, .item = series->item});
        /* A ratio to nothing is 0 in a table. */
        bool has = found.match >= MAS_EXACT && !(found.match == MAS_DERIVED && found.value == 0.0);
        work->pair->has[side][i] = has;
        series->values[side][i] = has ? found.value : NAN;
        rounding[i] = has ? found.rounding : 0.0;
        count += has;
    }
    return count;
}

static void set_apart(const pairing *work, const char *what, const char *one, const char *other)
{
    mas_bridge_series *series = &work->pair->series;
    if (series->unlike == NULL) {
        series->unlike = mas_verdict_format(
            work->verdict, "the same %s in both, but it is \"%s\" in %s and \"%s\" in %s", what,
            one, work->sides[0].name, other, work->sides[1].name);
    }
}

/* What a side does not say is taken to be the same. If it is not, the values differ and fail. */
static bool both_say(const pairing *work, const char *what, const char *one, const char *other)
{
    for (size_t side = 0; side < 2 && work->pair->series.unlike == NULL; side++) {
        const char *theirs = side == 0 ? other : one;
        if ((side == 0 ? one : other) == NULL) {
            remark(work->verdict, &work->sides[side],
                   theirs == NULL
                       ? mas_verdict_format(work->verdict,
                                            "its %s is not stated, and is taken to be the other's",
                                            what)
                       : mas_verdict_format(work->verdict,
                                            "its %s is not stated, and is taken to be \"%s\"", what,
                                            theirs));
        }
    }
    return one != NULL && other != NULL;
}

static void match_measures(const pairing *work, const char *what, const char *one,
                           const char *other)
{
    if (both_say(work, what, one, other) && strcmp(one, other) != 0) {
        set_apart(work, what, one, other);
    }
}

/* Returns what the candidate's values are multiplied by. */
static double match_units(const pairing *work, const char *what, const char *one, const char *other)
{
    mas_bridge_series *series = &work->pair->series;
    if (one != NULL || other != NULL) {
        series->unit = mas_verdict_format(work->verdict, "%s", one != NULL ? one : other);
    }
    double factor = both_say(work, what, one, other) ? mas_unit_factor(other, one) : 1.0;
    if (isnan(factor)) {
        set_apart(work, what, one, other);
    } else if (factor != 1.0 && series->unlike == NULL) {
        remark(work->verdict, &work->sides[1],
               mas_verdict_format(work->verdict, "its %s is \"%s\", which is converted to \"%s\"",
                                  what, other, one));
    }
    return series->unlike == NULL ? factor : 1.0;
}

/* The side whose recruits are younger gives its numbers at the other's age, if it has them. */
static void match_recruits(const pairing *work, double *const rounding[2])
{
    mas_verdict *verdict = work->verdict;
    const char *ages[2];
    for (size_t side = 0; side < 2; side++) {
        double age = work->sides[side].recruit_age;
        ages[side] = isnan(age) ? NULL : mas_verdict_format(verdict, "%g", age);
    }
    if (!both_say(work, "age of recruits", ages[0], ages[1]) || strcmp(ages[0], ages[1]) == 0) {
        return;
    }
    size_t younger = work->sides[1].recruit_age < work->sides[0].recruit_age;
    const char *age = ages[1 - younger];
    if (work->pair->series.part == MAS_BRIDGE_RECRUITS) {
        if (take_values(work, younger, "numbers", age, rounding[younger]) > 0) {
            remark(verdict, &work->sides[younger],
                   mas_verdict_format(verdict,
                                      "its recruits are of age %s, so its numbers at age %s are "
                                      "compared with the other's recruits",
                                      ages[younger], age));
            return;
        }
        take_values(work, younger, "recruits", NULL, rounding[younger]);
    }
    set_apart(work, "age of recruits", ages[0], ages[1]);
}

static void remark_on_biomass(const pairing *work)
{
    for (size_t side = 0; side < 2; side++) {
        if (work->sides[side].recruit_age < work->sides[1 - side].recruit_age) {
            remark(work->verdict, &work->sides[side],
                   mas_verdict_format(work->verdict,
                                      "its biomass takes in fish below age %g, which the other "
                                      "does not have",
                                      work->sides[1 - side].recruit_age));
        }
    }
}

/* Returns what the candidate's values are multiplied by. */
static double match_terms(const pairing *work, double *const rounding[2])
{
    const mas_bridge_side *one = &work->sides[0];
    const mas_bridge_side *other = &work->sides[1];
    const mas_bridge_series *series = &work->pair->series;
    const mas_quantity *about = mas_quantity_find(series->quantity);
    if (series->part == MAS_BRIDGE_F) {
        match_measures(work, "measure of F", one->f_measure, other->f_measure);
    } else if (about->aspect == MAS_ASPECT_F || about->aspect == MAS_ASPECT_MEAN_F) {
        match_measures(work, "measure of F at reference points", one->point_measure,
                       other->point_measure);
    } else if (strstr(series->quantity, "spawning_biomass") != NULL) {
        match_measures(work, "measure of spawners", one->spawning_measure, other->spawning_measure);
        return match_units(work, "unit of spawning biomass", one->units.spawning_biomass,
                           other->units.spawning_biomass);
    } else if (strcmp(about->unit, "numbers") == 0) {
        match_recruits(work, rounding);
        return match_units(work, "unit of numbers", one->units.numbers, other->units.numbers);
    } else if (strcmp(about->unit, "biomass") == 0) {
        if (series->part == MAS_BRIDGE_BIOMASS) {
            remark_on_biomass(work);
        }
        return match_units(work, "unit of biomass", one->units.biomass, other->units.biomass);
    }
    return 1.0;
}

bool mas_pair_series(mas_bridge_side sides[2], const mas_bridge *bridge, mas_bridge_pair *pair,
                     mas_verdict *verdict)
{
    const pairing work = {sides, bridge, pair, verdict};
    mas_bridge_series *series = &pair->series;
    double *rounding[2];
    size_t counts[2];
    series->count = series->part == MAS_BRIDGE_POINTS ? 1 : bridge->year_count;
    for (size_t side = 0; side < 2; side++) {
        series->values[side] = mas_pool_doubles(&verdict->pool, series->count);
        pair->has[side] = mas_pool_take(&verdict->pool, series->count, sizeof(bool));
        rounding[side] = mas_pool_doubles(&verdict->pool, series->count);
        if (verdict->pool.failed) {
            return false;
        }
        counts[side] = take_values(&work, side, series->quantity, NULL, rounding[side]);
    }
    bool in_both = counts[0] > 0 && counts[1] > 0;
    double factor = in_both ? match_terms(&work, rounding) : 1.0;
    pair->rounding = rounding[0];
    for (size_t i = 0; i < series->count; i++) {
        series->values[1][i] *= factor;
        pair->rounding[i] += factor * rounding[1][i];
    }
    /* Depletion is made of the other values, so nothing is left out with it. */
    return in_both || (counts[0] + counts[1] > 0 && series->part != MAS_BRIDGE_DEPLETION);
}
