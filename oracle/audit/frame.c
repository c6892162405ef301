/* From a table's labels to positions in a model, which is the case or else what the labels show. */
#include <limits.h>
#include <string.h>

#include "audit/auditor.h"
#include "masref/text.h"

/* The slots of an axis are its positions, then for years the three periods, then one beyond the
 * last position and one before the first. A fleet's also serve for the uses of a length. */
static size_t slots_beyond(const mas_case *model, mas_axis axis)
{
    return mas_axis_length(model, axis) + (axis == MAS_YEAR ? MAS_MODEL_YEARS : 0);
}

size_t mas_slot_count(const mas_case *model, mas_axis axis)
{
    return slots_beyond(model, axis) +
           (axis == MAS_AGE || axis == MAS_YEAR || axis == MAS_FLEET ? 2 : 0);
}

static size_t slot_of(const mas_case *model, mas_axis axis, long position)
{
    long length = (long)mas_axis_length(model, axis);
    if (position >= 0 && position < length) {
        return (size_t)position;
    }
    return axis != MAS_SEASON && (position == length || position == -1)
               ? slots_beyond(model, axis) + (position == -1)
               : MAS_NOWHERE;
}

size_t mas_shifted(const mas_case *model, mas_axis axis, size_t slot, int shift)
{
    size_t length = mas_axis_length(model, axis);
    size_t beyond = slots_beyond(model, axis);
    if (slot == MAS_NOWHERE || (slot >= length && slot < beyond)) {
        return slot;
    }
    long position = slot < length ? (long)slot : (slot == beyond ? (long)length : -1);
    return slot_of(model, axis, position + shift);
}

bool mas_whole_number(const char *text, int *number)
{
    double value = 0.0;
    bool whole = mas_parse_number(text, &value, NULL) && fabs(value) < 1e6 && value == floor(value);
    *number = whole ? (int)value : 0;
    return whole;
}

/* Whether a label was seen on an axis, and for a gear or population what it is. The blank label
 * has what was seen of all gears or populations together. */
typedef struct {
    unsigned axes;
    bool surveys, fishes, roams;
    bool discards, kills_discards, gains;
    mas_label area;
} sighting;

static sighting *survey_labels(const mas_table *table, mas_pool *pool)
{
    sighting *seen = mas_pool_take(pool, mas_table_label_count(table), sizeof *seen);
    mas_label quantity = MAS_BLANK;
    mas_source source = {0};
    for (size_t i = 0; i < table->count && seen != NULL; i++) {
        const mas_row *row = &table->rows[i];
        if (row->quantity != quantity) {
            quantity = row->quantity;
            source = mas_source_of(mas_table_text(table, quantity));
        }
        for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
            seen[row->index[axis]].axes |= 1U << axis;
        }
        sighting *gear = &seen[row->index[MAS_FLEET]];
        mas_label area = row->index[MAS_AREA];
        gear->surveys = gear->surveys || source.check == MAS_CHECK_SURVEY;
        gear->fishes = gear->fishes || source.check == MAS_CHECK_CATCH ||
                       source.term == MAS_TERM_F || source.term == MAS_TERM_RETENTION;
        if (row->value != 0.0 || source.term == MAS_TERM_RETENTION) {
            gear->discards |= mas_is_about_discards(source.term);
            gear->kills_discards |= source.term == MAS_TERM_DEAD_DISCARDS ||
                                    source.term == MAS_TERM_DEAD_DISCARD_BIOMASS;
            seen[row->index[MAS_POPULATION]].gains |= mas_is_survival_gain(source.term);
        }
        gear->roams =
            gear->roams || (area != MAS_BLANK && gear->area != MAS_BLANK && gear->area != area);
        gear->area = area != MAS_BLANK ? area : gear->area;
    }
    return seen;
}

/* At least one, with room for one more. */
static const char **names_on(const mas_table *table, const sighting *seen, mas_axis axis,
                             size_t *count, mas_pool *pool)
{
    const char **names = mas_pool_take(pool, mas_table_label_count(table) + 2, sizeof *names);
    *count = 0;
    for (mas_label label = 1; label < mas_table_label_count(table) && names != NULL; label++) {
        if (seen[label].axes & (1U << axis)) {
            names[(*count)++] = mas_table_text(table, label);
        }
    }
    if (*count == 0 && names != NULL) {
        names[(*count)++] = "";
    }
    return names;
}

/* Never fewer than `least`, so that a total over an axis is not taken for its only position. */
static size_t span_of(const mas_table *table, const sighting *seen, mas_axis axis, size_t least,
                      int *first)
{
    int last = INT_MIN;
    *first = axis == MAS_SEASON ? 1 : INT_MAX;
    for (mas_label label = 1; label < mas_table_label_count(table); label++) {
        int number = 0;
        if ((seen[label].axes & (1U << axis)) &&
            mas_whole_number(mas_table_text(table, label), &number)) {
            *first = number < *first && axis != MAS_SEASON ? number : *first;
            last = number > last ? number : last;
        }
    }
    size_t count = last < *first ? 0 : (size_t)(last - *first) + 1;
    *first = count == 0 ? 1 : *first;
    return count < least ? least : count;
}

/* Discards that are no named fleet's may be any fleet's. */
static bool all_may_discard(const mas_table *table, const sighting *seen)
{
    bool named = false;
    for (mas_label label = 1; label < mas_table_label_count(table); label++) {
        named = named || seen[label].discards;
    }
    return seen[MAS_BLANK].discards || (seen[MAS_BLANK].kills_discards && !named);
}

static void add_gears(const mas_table *table, const sighting *seen, mas_case *frame, mas_pool *pool)
{
    size_t labels = mas_table_label_count(table);
    bool all_discard = all_may_discard(table, seen);
    frame->fleets = mas_pool_take(pool, labels, sizeof *frame->fleets);
    frame->surveys = mas_pool_take(pool, labels, sizeof *frame->surveys);
    for (mas_label label = 1; label < labels && !pool->failed; label++) {
        if (!(seen[label].axes & MAS_BY_FLEET)) {
            continue;
        }
        mas_gear *gear = seen[label].surveys && !seen[label].fishes
                             ? &frame->surveys[frame->survey_count++]
                             : &frame->fleets[frame->fleet_count++];
        gear->name = mas_table_text(table, label);
        gear->retention.model =
            seen[label].discards || all_discard ? MAS_OGIVE_EMPIRICAL : MAS_OGIVE_NONE;
        for (size_t area = 0; area < frame->area_count && !seen[label].roams; area++) {
            if (strcmp(frame->areas[area], mas_table_text(table, seen[label].area)) == 0) {
                gear->area = (mas_area_choice){true, area};
            }
        }
    }
}

void mas_frame_of_table(const mas_table *table, mas_case *frame, mas_pool *pool)
{
    const sighting *seen = survey_labels(table, pool);
    if (seen == NULL) {
        return;
    }
    int first_season = 1;
    frame->age_count = span_of(table, seen, MAS_AGE, 2, &frame->ages.first);
    frame->year_count = span_of(table, seen, MAS_YEAR, 2, &frame->years.first);
    frame->season_count = span_of(table, seen, MAS_SEASON, 1, &first_season);
    frame->areas = names_on(table, seen, MAS_AREA, &frame->area_count, pool);
    frame->sexes = names_on(table, seen, MAS_SEX, &frame->sex_count, pool);
    const char **names = names_on(table, seen, MAS_POPULATION, &frame->population_count, pool);
    frame->populations = mas_pool_take(pool, frame->population_count, sizeof *frame->populations);
    if (pool->failed) {
        return;
    }
    for (size_t i = 0; i < frame->population_count; i++) {
        mas_label label = MAS_BLANK;
        mas_table_find_label(table, names[i], &label);
        frame->populations[i].name = names[i];
        frame->populations[i].survival.deviations.given =
            seen[label].gains || seen[MAS_BLANK].gains;
    }
    bool female = strcmp(frame->sexes[0], "female") == 0;
    if (frame->sex_count == 1 && (female || strcmp(frame->sexes[0], "male") == 0)) {
        frame->sexes[frame->sex_count++] = female ? "male" : "female";
    }
    add_gears(table, seen, frame, pool);
}

static void find_names(mas_auditor *audit, mas_axis axis)
{
    const mas_case *model = mas_model(audit);
    for (size_t position = 0; position < mas_axis_length(model, axis); position++) {
        char buffer[MAS_LABEL_SIZE];
        mas_label label = MAS_BLANK;
        if (mas_table_find_label(audit->table, mas_axis_label(model, axis, position, buffer),
                                 &label)) {
            audit->positions[axis][label] = position;
        }
    }
}

void mas_find_positions(mas_auditor *audit)
{
    const mas_case *model = mas_model(audit);
    size_t labels = mas_table_label_count(audit->table);
    const int firsts[MAS_ITEM] = {
        [MAS_AGE] = model->ages.first, [MAS_YEAR] = model->years.first, [MAS_SEASON] = 1};
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        size_t *positions = mas_pool_take(&audit->pool, labels, sizeof *positions);
        audit->positions[axis] = positions;
        for (mas_label label = 1; label < labels && positions != NULL; label++) {
            int number = 0;
            positions[label] =
                axis >= MAS_AGE && mas_whole_number(mas_table_text(audit->table, label), &number)
                    ? slot_of(model, axis, (long)number - firsts[axis])
                    : MAS_NOWHERE;
        }
        if (axis < MAS_AGE && positions != NULL) {
            find_names(audit, axis);
        }
        audit->lengths[axis] =
            mas_axis_length(model, axis) + (axis == MAS_FLEET && mas_gear_count(model) == 0);
        audit->long_axes |= audit->lengths[axis] > 1 ? 1U << axis : 0;
    }
}
