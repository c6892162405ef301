#include "masoracle/grain.h"

#include <math.h>
#include <stdlib.h>

#include "masoracle/tolerance.h"
#include "masref/pool.h"
#include "masref/quantities.h"

enum {
    SHAPES = 1 << MAS_AXES
};

/* A label that no table has. */
static const mas_label foreign = UINT32_MAX;

/* The rows that agree on a view's axes. */
typedef struct {
    const mas_row *first; /* NULL in an empty slot */
    double sum, rounding;
    uint32_t count;
    bool differ, used;
} bucket;

/* A hash table of buckets. */
typedef struct view {
    unsigned axes;
    unsigned only; /* the one shape whose rows it holds; 0 for all */
    size_t size;
    bucket *buckets;
    struct view *next;
    const bool *counted; /* by the row's place in its series */
} view;

/* One quantity's rows. A row's shape is the set of its indices that are not blank. */
typedef struct mas_grain_series {
    const mas_quantity *about; /* NULL if masref does not know it */
    const mas_row **rows;
    size_t count;
    unsigned char shapes[SHAPES]; /* those present, coarsest first */
    size_t shape_count;
    view *views;
} series;

struct mas_grain {
    const mas_table *table;
    mas_grain_options options;
    series **by_label; /* the table's own quantities */
    size_t label_count;
    series *derived; /* by position in the table of quantities, for those without rows */
    bool using;      /* the buckets that are looked up are marked as used */
    mas_pool pool;
};

static unsigned shape_of(const mas_grain *grain, const mas_label *index)
{
    unsigned shape = MAS_BY_ITEM;
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        shape |= index[axis] != MAS_BLANK ? 1U << axis : 0;
    }
    return shape & ~grain->options.ignored;
}

static void list_shapes(const mas_grain *grain, series *of)
{
    bool present[SHAPES] = {false};
    for (size_t i = 0; i < of->count; i++) {
        present[shape_of(grain, of->rows[i]->index)] = true;
    }
    /* A subset is a smaller number than any set that holds it. */
    for (unsigned shape = 0; shape < SHAPES; shape++) {
        if (present[shape]) {
            of->shapes[of->shape_count++] = (unsigned char)shape;
        }
    }
}

static void sort_into_series(mas_grain *grain)
{
    const mas_table *table = grain->table;
    for (size_t i = 0; i < table->count && !grain->pool.failed; i++) {
        series **of = &grain->by_label[table->rows[i].quantity];
        *of = *of != NULL ? *of : mas_pool_take(&grain->pool, 1, sizeof **of);
        if (*of != NULL) {
            (*of)->count++;
        }
    }
    for (mas_label label = 0; label < grain->label_count; label++) {
        series *of = grain->by_label[label];
        if (of != NULL) {
            of->about = mas_quantity_find(mas_table_text(table, label));
            of->rows = mas_pool_take(&grain->pool, of->count, sizeof(const mas_row *));
            of->count = 0;
        }
    }
    for (size_t i = 0; i < table->count && !grain->pool.failed; i++) {
        series *of = grain->by_label[table->rows[i].quantity];
        if (of != NULL) {
            of->rows[of->count++] = &table->rows[i];
        }
    }
    for (mas_label label = 0; label < grain->label_count; label++) {
        if (grain->by_label[label] != NULL) {
            list_shapes(grain, grain->by_label[label]);
        }
    }
}

mas_grain *mas_grain_create(const mas_table *table, mas_grain_options options)
{
    mas_grain *grain = calloc(1, sizeof *grain);
    if (grain == NULL) {
        return NULL;
    }
    *grain = (mas_grain){.table = table, .options = options};
    grain->label_count = mas_table_label_count(table);
    grain->by_label = mas_pool_take(&grain->pool, grain->label_count, sizeof(series *));
    grain->derived = mas_pool_take(&grain->pool, mas_quantity_count(), sizeof(series));
    if (!grain->pool.failed) {
        sort_into_series(grain);
    }
    if (grain->pool.failed) {
        mas_grain_free(grain);
        return NULL;
    }
    return grain;
}

void mas_grain_free(mas_grain *grain)
{
    if (grain != NULL) {
        mas_pool_free(&grain->pool);
        free(grain);
    }
}

bool mas_grain_failed(const mas_grain *grain)
{
    return grain->pool.failed;
}

static series *series_named(mas_grain *grain, const char *name)
{
    mas_label label = MAS_BLANK;
    if (mas_table_find_label(grain->table, name, &label) && label < grain->label_count &&
        grain->by_label[label] != NULL) {
        return grain->by_label[label];
    }
    const mas_quantity *about = mas_quantity_find(name);
    if (about == NULL) {
        return NULL;
    }
    series *empty = &grain->derived[about - mas_quantity_at(0)];
    empty->about = about;
    return empty;
}

mas_grain_key mas_grain_key_of_row(mas_grain *grain, const mas_table *table, const mas_row *row)
{
    mas_grain_key key = {series_named(grain, mas_table_text(table, row->quantity)), {0}};
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if (row->index[axis] != MAS_BLANK &&
            !mas_table_find_label(grain->table, mas_table_text(table, row->index[axis]),
                                  &key.index[axis])) {
            key.index[axis] = foreign;
        }
    }
    return key;
}

static bool agree(unsigned axes, const mas_label *one, const mas_label *other)
{
    for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
        if ((axes & (1U << axis)) && one[axis] != other[axis]) {
            return false;
        }
    }
    return true;
}

/* The bucket for an index, or the empty slot where it would go. */
static bucket *slot_for(const view *in, const mas_label *index)
{
    size_t slot = mas_index_hash(index, in->axes) % in->size;
    while (in->buckets[slot].first != NULL &&
           !agree(in->axes, in->buckets[slot].first->index, index)) {
        slot = (slot + 1) % in->size;
    }
    return &in->buckets[slot];
}

static view empty_view(unsigned axes, size_t rows, mas_pool *pool)
{
    size_t size = rows + rows / 2 + 1;
    return (view){axes, 0, size, mas_pool_take(pool, size, sizeof(bucket)), NULL, NULL};
}

static void add_row(const mas_grain *grain, const view *to, const mas_row *row)
{
    bucket *found = slot_for(to, row->index);
    found->first = found->first != NULL ? found->first : row;
    /* Identical sexes or areas can still round differently. */
    found->differ =
        found->differ ||
        (found->count > 0 && !(mas_relative_error(found->first->value, row->value) < 1e-13));
    found->sum += row->value;
    found->count++;
    if (grain->options.rounding != NULL) {
        found->rounding += grain->options.rounding[row - grain->table->rows];
    }
}

/* Unmarks the rows of shape `later` that share fish with a counted row of shape `earlier`. */
static void drop_overlaps(mas_grain *grain, const series *of, unsigned earlier, unsigned later,
                          bool *counted)
{
    mas_pool pool = {0};
    view common = empty_view(earlier & later, of->count, &pool);
    for (size_t i = 0; i < of->count && !pool.failed; i++) {
        if (counted[i] && shape_of(grain, of->rows[i]->index) == earlier) {
            add_row(grain, &common, of->rows[i]);
        }
    }
    for (size_t i = 0; i < of->count && !pool.failed; i++) {
        if (shape_of(grain, of->rows[i]->index) == later &&
            slot_for(&common, of->rows[i]->index)->first != NULL) {
            counted[i] = false;
        }
    }
    grain->pool.failed = grain->pool.failed || pool.failed;
    mas_pool_free(&pool);
}

/* The rows at or under each key of a shape; NULL when out of memory. */
static const view *view_of(mas_grain *grain, series *of, unsigned axes, unsigned only)
{
    for (const view *made = of->views; made != NULL; made = made->next) {
        if (made->axes == axes && made->only == only) {
            return made;
        }
    }
    view *made = mas_pool_take(&grain->pool, 1, sizeof *made);
    bool *counted = mas_pool_take(&grain->pool, of->count, sizeof *counted);
    view fresh = empty_view(axes, of->count, &grain->pool);
    if (grain->pool.failed) {
        return NULL;
    }
    for (size_t i = 0; i < of->count; i++) {
        unsigned shape = shape_of(grain, of->rows[i]->index);
        counted[i] = only != 0 ? shape == only : (shape & axes) == axes;
    }
    for (size_t later = 1; later < of->shape_count && only == 0; later++) {
        for (size_t earlier = 0; earlier < later; earlier++) {
            if ((of->shapes[earlier] & of->shapes[later] & axes) == axes) {
                drop_overlaps(grain, of, of->shapes[earlier], of->shapes[later], counted);
            }
        }
    }
    for (size_t i = 0; i < of->count; i++) {
        if (counted[i]) {
            add_row(grain, &fresh, of->rows[i]);
        }
    }
    *made = fresh;
    made->only = only;
    made->counted = counted;
    made->next = of->views;
    of->views = made;
    return made;
}

static const bucket *bucket_at(mas_grain *grain, series *of, unsigned axes, const mas_label *index)
{
    const view *in = of == NULL ? NULL : view_of(grain, of, axes, 0);
    bucket *found = in == NULL ? NULL : slot_for(in, index);
    if (found != NULL && grain->using) {
        found->used = true;
    }
    return found != NULL && found->first != NULL ? found : NULL;
}

/* An age share or a ratio, from the totals that it is made of. */
static mas_found derive(mas_grain *grain, mas_grain_key key, unsigned axes)
{
    const mas_quantity *about = key.series->about;
    bool share = about->aggregation == MAS_AGE_SHARE;
    series *above = series_named(grain, about->numerator);
    series *below = share ? above : series_named(grain, about->denominator);
    unsigned below_axes = axes & (share ? ~(unsigned)MAS_BY_AGE : below->about->axes | MAS_BY_ITEM);
    const bucket *top = bucket_at(grain, above, axes, key.index);
    const bucket *bottom = bucket_at(grain, below, below_axes, key.index);
    if (top == NULL || bottom == NULL || key.index[MAS_ITEM] != MAS_BLANK) {
        return (mas_found){.match = MAS_ABSENT};
    }
    if (bottom->sum == 0.0) {
        return (mas_found){.match = MAS_DERIVED};
    }
    double value = top->sum / bottom->sum;
    return (mas_found){MAS_DERIVED, value,
                       (top->rounding + fabs(value) * bottom->rounding) / fabs(bottom->sum), NULL};
}

mas_found mas_grain_find(mas_grain *grain, mas_grain_key key)
{
    unsigned axes = shape_of(grain, key.index);
    const bucket *found = bucket_at(grain, key.series, axes, key.index);
    if (found != NULL && shape_of(grain, found->first->index) == axes) {
        return (mas_found){MAS_EXACT, found->first->value, found->rounding / found->count,
                           found->first};
    }
    const mas_quantity *about = key.series == NULL ? NULL : key.series->about;
    if (about != NULL && about->numerator != NULL) {
        mas_found derived = derive(grain, key, axes);
        if (derived.match == MAS_DERIVED) {
            return derived;
        }
    }
    if (found == NULL) {
        return (mas_found){.match = MAS_ABSENT};
    }
    /* Standard errors and the like do not add up. */
    if (about != NULL && about->aggregation == MAS_SUMMED && key.index[MAS_ITEM] == MAS_BLANK) {
        return (mas_found){MAS_TOTAL, found->sum, found->rounding, NULL};
    }
    bool common = !found->differ &&
                  (found->count == 1 || about == NULL || about->aggregation == MAS_NOT_SUMMED);
    return (mas_found){common ? MAS_COMMON : MAS_AMBIGUOUS, found->first->value,
                       found->rounding / found->count, NULL};
}

mas_parts mas_grain_parts(mas_grain *grain, mas_grain_key key, unsigned further)
{
    unsigned axes = shape_of(grain, key.index);
    for (size_t i = 0; key.series != NULL && i < key.series->shape_count; i++) {
        const view *in = key.series->shapes[i] == (axes | further)
                             ? view_of(grain, key.series, axes, axes | further)
                             : NULL;
        if (in != NULL) {
            const bucket *found = slot_for(in, key.index);
            return (mas_parts){found->sum, found->rounding, found->count};
        }
    }
    return (mas_parts){0};
}

void mas_grain_use(mas_grain *grain, mas_grain_key key)
{
    unsigned axes = shape_of(grain, key.index);
    bool derived = mas_grain_find(grain, key).match == MAS_DERIVED;
    grain->using = true;
    if (derived) {
        derive(grain, key, axes);
    } else {
        bucket_at(grain, key.series, axes, key.index);
    }
    grain->using = false;
}

void mas_grain_mark_used(const mas_grain *grain, bool *used)
{
    for (mas_label label = 0; label < grain->label_count; label++) {
        const series *of = grain->by_label[label];
        for (const view *in = of == NULL ? NULL : of->views; in != NULL; in = in->next) {
            for (size_t i = 0; i < of->count; i++) {
                bool *mark = &used[of->rows[i] - grain->table->rows];
                *mark = *mark || (in->counted[i] && slot_for(in, of->rows[i]->index)->used);
            }
        }
    }
}

const mas_row *mas_grain_cover(mas_grain *grain, mas_grain_key key)
{
    unsigned axes = shape_of(grain, key.index);
    for (size_t i = 0; key.series != NULL && i < key.series->shape_count; i++) {
        unsigned shape = key.series->shapes[i];
        const bucket *found =
            (shape & axes) == shape ? bucket_at(grain, key.series, shape, key.index) : NULL;
        if (found != NULL && shape_of(grain, found->first->index) == shape) {
            return found->first;
        }
    }
    return NULL;
}

bool mas_grain_has_quantity(mas_grain_key key)
{
    return key.series != NULL && key.series->count > 0;
}
