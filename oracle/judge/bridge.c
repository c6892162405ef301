/* A bridge's verdict. Neither side is taken to be right, so a finding gives no cause. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "judge/bridge_series.h"
#include "masref/quantities.h"
#include "masref/text.h"
#include "verdict/tally.h"

const char *const mas_bridge_part_names[MAS_BRIDGE_PARTS] = {
    "spawning_biomass",  "spawning_depletion", "biomass",         "recruits",
    "fishing_mortality", "catch_biomass",      "reference_points"};

enum {
    MOST_YEARS = 10000
};

typedef struct {
    mas_bridge_side sides[2];
    mas_bridge_options options;
    mas_bridge *bridge;
    mas_bridge_series **end;
    mas_verdict *verdict;
} bridging;

/* Some programs' files do not say which years they are of. */
static mas_status date_years(bridging *work, mas_messages *messages)
{
    int first = work->options.first_year;
    bool is_used = first == 0;
    for (mas_bridge_side *side = work->sides; side < work->sides + 2 && first != 0; side++) {
        if (side->first_year == 1 && side->last_year < MOST_YEARS) {
            side->year_shift = first - 1;
            side->first_year += side->year_shift;
            side->last_year += side->year_shift;
            is_used = true;
        }
    }
    return is_used ? MAS_OK
                   : mas_fail(messages, MAS_BAD_INPUT,
                              "--first-year: expected an assessment whose years count from 1");
}

static mas_status share_years(bridging *work, mas_messages *messages)
{
    const mas_bridge_side *one = &work->sides[0];
    const mas_bridge_side *other = &work->sides[1];
    for (const mas_bridge_side *side = one; side <= other; side++) {
        if (side->first_year > side->last_year ||
            (double)side->last_year - side->first_year >= MOST_YEARS) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: nothing to compare; expected spawning_biomass, biomass, recruits "
                            "or fishing_mortality by year, over at most %d years",
                            side->name, MOST_YEARS);
        }
    }
    if (one->first_year > other->last_year || other->first_year > one->last_year) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: its years are %d to %d; expected some of those of %s, %d to %d%s",
                        other->name, other->first_year, other->last_year, one->name,
                        one->first_year, one->last_year,
                        one->first_year == 1 || other->first_year == 1
                            ? ". --first-year says which year is year 1"
                            : "");
    }
    mas_bridge *bridge = work->bridge;
    double first = fmin(one->first_year, other->first_year);
    bridge->year_count = (size_t)(fmax(one->last_year, other->last_year) - first) + 1;
    bridge->first_shared = (size_t)(fmax(one->first_year, other->first_year) - first);
    bridge->last_shared = (size_t)(fmin(one->last_year, other->last_year) - first);
    bridge->years = mas_pool_doubles(&work->verdict->pool, bridge->year_count);
    if (bridge->years == NULL) {
        return mas_out_of_memory(messages);
    }
    for (size_t i = 0; i < bridge->year_count; i++) {
        bridge->years[i] = first + (double)i;
    }
    return MAS_OK;
}

/* A steady ratio far from 1 is the mark of another unit, or of one sex against two. */
static const char *pattern_of(const mas_bridge_series *series, mas_verdict *verdict)
{
    const size_t enough_years = 5;
    const double steady = 1.1;
    const double far = 1.5;
    double least = INFINITY;
    double most = 0.0;
    for (size_t i = 0; i < series->count; i++) {
        least = fmin(least, series->values[1][i] / series->values[0][i]);
        most = fmax(most, series->values[1][i] / series->values[0][i]);
    }
    return series->compared >= enough_years && most < steady * least &&
                   (least > far || most < 1.0 / far)
               ? mas_verdict_format(verdict,
                                    "The candidate's is about %.3g times the other in every year, "
                                    "so the two may have different units, or count different fish.",
                                    sqrt(least * most))
               : NULL;
}

static void add_finding(const bridging *work, const mas_bridge_series *series, mas_check check,
                        const mas_tally *tally)
{
    mas_verdict *verdict = work->verdict;
    size_t before = verdict->finding_count;
    mas_tally worst = *tally;
    worst.first_failure = worst.worst;
    mas_find_tally_failures(&worst, verdict);
    if (verdict->finding_count == before) {
        return;
    }
    mas_finding *finding = &verdict->findings[before];
    const mas_place *place = &finding->place;
    const char *size =
        !isfinite(place->error) ? "one of the two is not a finite number"
        : place->want == 0.0
            ? "only the expected value is 0"
            : mas_verdict_format(verdict, "the candidate's is %.*g%% %s",
                                 place->error < 1.0 ? 4 : 3 + (int)log10(place->error),
                                 100.0 * place->error,
                                 place->got > place->want ? "higher" : "lower");
    const char *beyond =
        series->rtol > mas_default_tolerance().rtol
            ? mas_verdict_format(verdict, " by more than %g%%", 100.0 * series->rtol)
            : "";
    finding->check = check;
    finding->explanation = pattern_of(series, verdict);
    finding->message =
        series->part == MAS_BRIDGE_POINTS
            ? mas_verdict_format(verdict, "%s%s%s differs%s: %s", series->quantity,
                                 *series->item != '\0' ? " " : "", series->item, beyond, size)
            : mas_verdict_format(verdict,
                                 "%s differs%s in %zu of %zu years, most in year %s, where %s",
                                 series->quantity, beyond, series->failed, series->compared,
                                 place->index[MAS_YEAR], size);
}

static void note_missing(const bridging *work, const mas_table *keys, const mas_row *first,
                         size_t count)
{
    mas_verdict *verdict = work->verdict;
    mas_note *note = mas_verdict_add_note(verdict);
    char where[MAS_PLACE_SIZE];
    if (note != NULL) {
        *note = (mas_note){MAS_NOTE_LEFT_OUT, count,
                           .example = mas_verdict_place(verdict, keys, first)};
        note->message = mas_verdict_format(
            verdict, "%s: %zu %s missing, such as %s", note->example.quantity, count,
            count == 1 ? "row is" : "rows are", mas_place_text(&note->example, where));
    }
    verdict->rows_missing += count;
}

/* `keys` has a row for each of the pair's values. */
static void judge_values(const bridging *work, mas_bridge_pair *pair, const mas_table *keys,
                         mas_tally *tally)
{
    mas_bridge_series *series = &pair->series;
    mas_tolerance tolerance = work->options.tolerance;
    size_t counts[2] = {0};
    size_t missing = 0;
    const mas_row *first_missing = NULL;
    tolerance.rtol = series->rtol;
    for (size_t i = 0; i < series->count; i++) {
        counts[0] += pair->has[0][i];
        counts[1] += pair->has[1][i];
    }
    work->verdict->rows += counts[1];
    for (size_t i = 0; i < series->count && series->unlike == NULL; i++) {
        const mas_row *row = &keys->rows[i];
        if (pair->has[0][i] && pair->has[1][i]) {
            mas_tally_value(tally, tolerance,
                            (mas_witness){keys, row, 0, series->values[0][i], series->values[1][i]},
                            tolerance.widen ? pair->rounding[i] : 0.0);
        } else if (pair->has[1][i]) {
            mas_tally_unchecked(
                tally, counts[0] > 0 ? MAS_NOTE_UNKNOWN_INDEX : MAS_NOTE_UNKNOWN_QUANTITY, row);
        } else if (pair->has[0][i] && counts[1] == 0) {
            mas_tally_unchecked(tally, MAS_NOTE_ABSENT, row);
        } else if (pair->has[0][i] && missing++ == 0) {
            first_missing = row;
        }
    }
    if (missing > 0) {
        note_missing(work, keys, first_missing, missing);
    }
}

static void judge_pair(const bridging *work, mas_bridge_pair *pair)
{
    mas_verdict *verdict = work->verdict;
    mas_bridge_series *series = &pair->series;
    mas_check check = series->part == MAS_BRIDGE_POINTS ? MAS_CHECK_REFERENCE_POINTS
                                                        : mas_check_of_quantity(series->quantity);
    mas_table keys = {0};
    mas_tally tally = {0};
    for (size_t i = 0; i < series->count; i++) {
        char year[MAS_LABEL_SIZE] = "";
        if (series->part != MAS_BRIDGE_POINTS) {
            snprintf(year, sizeof year, "%.0f", work->bridge->years[i]);
        }
        mas_table_add(&keys, series->quantity, (mas_key){.year = year, .item = series->item}, 0.0);
    }
    verdict->pool.failed = verdict->pool.failed || keys.failed;
    if (!keys.failed) {
        judge_values(work, pair, &keys, &tally);
    }
    mas_tally_report(&tally, &keys, NULL, 0, verdict);
    verdict->checks[check].compared += series->compared = tally.compared;
    verdict->checks[check].failed += series->failed = tally.failed;
    if (tally.compared > 0) {
        verdict->tolerance.rtol = fmax(verdict->tolerance.rtol, series->rtol);
    }
    if (tally.failed > 0) {
        add_finding(work, series, check, &tally);
    }
    mas_gap *gap = series->unlike != NULL ? mas_verdict_add_gap(verdict) : NULL;
    if (gap != NULL) {
        *gap = (mas_gap){check, series->quantity, series->unlike};
    }
    mas_table_free(&keys);
}

static void add_series(bridging *work, mas_bridge_part part, const char *quantity, const char *item)
{
    for (const mas_bridge_series *old = work->bridge->series; old != NULL; old = old->next) {
        if (strcmp(old->quantity, quantity) == 0 && strcmp(old->item, item) == 0) {
            return;
        }
    }
    const double *rtols = work->options.rtols;
    mas_bridge_pair *pair = mas_pool_take(&work->verdict->pool, 1, sizeof *pair);
    if (pair == NULL) {
        return;
    }
    pair->series = (mas_bridge_series){
        part, quantity, mas_verdict_format(work->verdict, "%s", item),
        .rtol = rtols != NULL && !isnan(rtols[part]) ? rtols[part] : work->options.tolerance.rtol};
    if (mas_pair_series(work->sides, work->bridge, pair, work->verdict)) {
        judge_pair(work, pair);
        *work->end = &pair->series;
        work->end = &pair->series.next;
    }
}

/* A value per recruit depends on the age of recruits and on two units, and is left out. */
static void add_points(bridging *work, const mas_table *table)
{
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        const char *item = mas_table_text(table, row->index[MAS_ITEM]);
        double percentage = 0.0;
        const mas_quantity *about = row->index[MAS_YEAR] == MAS_BLANK
                                        ? mas_quantity_find(mas_table_text(table, row->quantity))
                                        : NULL;
        if (about != NULL && (*item == '\0' || mas_parse_number(item, &percentage, NULL)) &&
            (strcmp(about->name, "unfished_spawning_biomass") == 0 ||
             (about->point != NULL && about->aspect != MAS_ASPECT_CODE &&
              strcmp(about->unit, "weight") != 0))) {
            add_series(work, MAS_BRIDGE_POINTS, about->name, item);
        }
    }
}

/* Two fits to the same catches agree in those, whatever they say of the stock. */
static mas_status require_the_stock(const bridging *work, mas_messages *messages)
{
    const mas_bridge_series *unlike = NULL;
    for (const mas_bridge_series *series = work->bridge->series; series != NULL;
         series = series->next) {
        if (series->part < MAS_BRIDGE_CATCH && series->compared > 0) {
            return MAS_OK;
        }
        unlike = unlike == NULL && series->unlike != NULL ? series : unlike;
    }
    return mas_fail(messages, MAS_BAD_INPUT,
                    "%s: nothing to compare; expected spawning_biomass, biomass, recruits or "
                    "fishing_mortality that %s has too%s",
                    work->sides[1].name, work->sides[0].name,
                    unlike == NULL ? ""
                                   : mas_verdict_format(work->verdict, ". %s needs %s",
                                                        unlike->quantity, unlike->unlike));
}

mas_status mas_bridge_readings(const mas_reading *const readings[2], mas_bridge_options options,
                               mas_bridge *bridge, mas_verdict *verdict, mas_messages *messages)
{
    bridging work = {.options = options, bridge, &bridge->series, verdict};
    const char *const names[] = {verdict->expected, verdict->candidate};
    mas_status status = MAS_OK;
    for (size_t side = 0; side < 2 && status == MAS_OK; side++) {
        const char *program = readings[side]->program.name;
        bridge->programs[side] =
            program == NULL ? NULL : mas_verdict_format(verdict, "%s", program);
        status = mas_bridge_side_open(&work.sides[side], names[side], readings[side],
                                      readings[1 - side], messages);
    }
    status = status == MAS_OK ? date_years(&work, messages) : status;
    status = status == MAS_OK ? share_years(&work, messages) : status;
    verdict->tolerance = (mas_tolerance){0.0, options.tolerance.atol, options.tolerance.widen};
    for (mas_bridge_part part = 0; part < MAS_BRIDGE_POINTS && status == MAS_OK; part++) {
        add_series(&work, part, mas_bridge_part_names[part], "");
    }
    bool starved = false;
    for (size_t side = 0; side < 2 && status == MAS_OK; side++) {
        add_points(&work, work.sides[side].table);
    }
    for (size_t side = 0; side < 2 && status == MAS_OK; side++) {
        starved =
            starved || work.sides[side].scratch.failed || mas_grain_failed(work.sides[side].grain);
    }
    status = starved || verdict->pool.failed ? mas_out_of_memory(messages) : status;
    status = status == MAS_OK ? require_the_stock(&work, messages) : status;
    verdict->rows_not_checked = verdict->rows - verdict->compared;
    mas_settle_resolutions(verdict);
    mas_bridge_side_free(&work.sides[0]);
    mas_bridge_side_free(&work.sides[1]);
    return status;
}
