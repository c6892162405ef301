/* How a table was rounded, read from its values (docs/compare.md, "Rounded results"). */
#include <float.h>
#include <gsl/gsl_pow_int.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/pool.h"
#include "masref/quantities.h"
#include "masref/table_files.h"
#include "verdict/precision.h"

/* Much quicker than pow, and exact enough. */
static double power_of_ten(int exponent)
{
    return abs(exponent) > 22 ? pow(10.0, exponent) : gsl_pow_int(10.0, exponent);
}

/* 3 for 612.34, and 0 for 0.5. */
static int digits_before_point(double value)
{
    return (int)floor(log10(fabs(value))) + 1;
}

mas_precision mas_precision_of(double value)
{
    int before = digits_before_point(value);
    int digits = MAS_FULL_DIGITS;
    int shift = digits - before;
    long long whole =
        llround(fabs(value) * power_of_ten(shift / 2) * power_of_ten(shift - shift / 2));
    for (; digits > 1 && whole % 10 == 0; whole /= 10) {
        digits--;
    }
    return (mas_precision){true, true, digits, digits - before};
}

double mas_rounding(mas_precision precision, const mas_row *row)
{
    if (row->digits <= MAS_KNOWN_DECIMALS) {
        precision =
            (mas_precision){.by_decimals = true, .decimals = MAS_KNOWN_DECIMALS - row->digits};
    } else if (row->digits < 0) {
        precision = (mas_precision){.by_digits = true, .digits = -row->digits};
    }
    double unit = precision.by_decimals ? power_of_ten(-precision.decimals) : 0.0;
    if (precision.by_digits && isnormal(row->value)) {
        unit = fmax(unit, power_of_ten(digits_before_point(row->value) - precision.digits));
    }
    return 0.5 * unit;
}

/* What one row shows. */
typedef struct {
    uint32_t row;
    short digits, decimals; /* no digits for 0, which shows nothing */
    bool repeated;          /* an earlier row of its quantity has the same value */
    bool single;            /* it is a float32, to the digits that it has */
} shown;

/* What some rows show together: the most digits and decimals, and counts of different values. */
typedef struct {
    int digits, decimals;
    size_t values, long_values, long_singles;
} evidence;

static const evidence no_evidence = {.decimals = INT_MIN};

static void add_evidence(evidence *seen, const shown *one)
{
    const int too_long_for_chance = 8; /* most shorter numbers are next to some float32 */
    if (one->digits > 0 && !one->repeated) {
        seen->digits = one->digits > seen->digits ? one->digits : seen->digits;
        seen->decimals = one->decimals > seen->decimals ? one->decimals : seen->decimals;
        seen->values++;
        seen->long_values += one->digits >= too_long_for_chance;
        seen->long_singles += one->digits >= too_long_for_chance && one->single;
    }
}

static evidence evidence_of(const shown *rows, size_t count)
{
    evidence seen = no_evidence;
    for (size_t i = 0; i < count; i++) {
        add_evidence(&seen, &rows[i]);
    }
    return seen;
}

/* Nobody rounds to one significant digit. */
static mas_precision precision_from(evidence seen)
{
    return (mas_precision){seen.values > 0, seen.values > 0, seen.digits > 2 ? seen.digits : 2,
                           seen.decimals};
}

static bool suits_float32(evidence seen)
{
    return seen.values > 0 && 4 * seen.long_singles >= 3 * seen.long_values;
}

/* A table's rows, sorted by quantity. */
typedef struct {
    const mas_table *table;
    shown *rows;
    size_t *starts; /* by label, and one more */
    evidence file;
    bool is_rounded; /* some quantity has more than round numbers, and fewer than all digits */
    bool rounded_to[2 * MAS_FULL_DIGITS]; /* by decimals + MAS_FULL_DIGITS: some quantity is */
    mas_pool pool;
} survey;

/* `slots` is a hash table of 1 + a row's position. */
static bool is_repeated(const mas_table *table, size_t position, uint32_t *slots, size_t size)
{
    const mas_row *row = &table->rows[position];
    uint64_t bits = 0;
    memcpy(&bits, &row->value, sizeof bits);
    const mas_label parts[MAS_AXES] = {row->quantity, (mas_label)bits, (mas_label)(bits >> 32U)};
    size_t slot = mas_index_hash(parts, ~0U) % size;
    for (; slots[slot] != 0; slot = (slot + 1) % size) {
        const mas_row *other = &table->rows[slots[slot] - 1];
        if (other->quantity == row->quantity && other->value == row->value) {
            return true;
        }
    }
    slots[slot] = (uint32_t)position + 1;
    return false;
}

static shown show(const mas_table *table, size_t position, uint32_t *slots, size_t size)
{
    double value = table->rows[position].value;
    if (!isnormal(value)) {
        return (shown){.row = (uint32_t)position, .single = true};
    }
    mas_precision own = mas_precision_of(value);
    bool single =
        fabs(value) <= FLT_MAX && fabs(value - (float)value) <= 0.6 * power_of_ten(-own.decimals);
    /* Values with every digit are too many to look up, and tell nothing by being repeated. */
    bool repeated = own.digits >= MAS_FULL_DIGITS - 1 && !single
                        ? position > 0 && table->rows[position - 1].value == value &&
                              table->rows[position - 1].quantity == table->rows[position].quantity
                        : is_repeated(table, position, slots, size);
    return (shown){(uint32_t)position, (short)own.digits, (short)own.decimals, repeated, single};
}

/* Rows that were computed, or whose digits a reader knows, are left out. */
static bool open_survey(survey *made, const mas_table *table)
{
    size_t labels = mas_table_label_count(table);
    size_t size = 2 * table->count + 1;
    *made = (survey){.table = table, .file = no_evidence};
    made->rows = mas_pool_take(&made->pool, table->count, sizeof *made->rows);
    made->starts = mas_pool_take(&made->pool, labels + 2, sizeof *made->starts);
    uint32_t *slots = mas_pool_take(&made->pool, size, sizeof *slots);
    if (made->pool.failed) {
        return false;
    }
    for (size_t i = 0; i < table->count; i++) {
        made->starts[table->rows[i].quantity + 2] += table->rows[i].digits > 0;
    }
    for (size_t label = 0; label < labels; label++) {
        made->starts[label + 2] += made->starts[label + 1];
    }
    for (size_t i = 0; i < table->count; i++) {
        if (table->rows[i].digits > 0) {
            shown *one = &made->rows[made->starts[table->rows[i].quantity + 1]++];
            *one = show(table, i, slots, size);
            add_evidence(&made->file, one);
        }
    }
    for (size_t label = 0; label < labels; label++) {
        size_t start = made->starts[label];
        evidence seen = evidence_of(&made->rows[start], made->starts[label + 1] - start);
        made->is_rounded =
            made->is_rounded || (seen.digits >= 4 && seen.digits < MAS_FULL_DIGITS - 2);
        if (seen.digits >= 3 && seen.values >= 8 && abs(seen.decimals) < MAS_FULL_DIGITS) {
            made->rounded_to[seen.decimals + MAS_FULL_DIGITS] = true;
        }
    }
    /* A table of a few round numbers is taken at its word. */
    if (made->file.digits < 2 || (made->file.digits == 2 && made->file.values < 3)) {
        made->file = no_evidence;
    }
    return true;
}

/* Whether values are so few and so round that they are more likely exact, like an M of 0.2. */
static bool says_little(const survey *whole, mas_label quantity, evidence seen)
{
    const mas_quantity *about = mas_quantity_find(mas_table_text(whole->table, quantity));
    bool counted = about != NULL && strcmp(about->unit, "count") == 0;
    if (!counted && seen.values > 1 && abs(seen.decimals) < MAS_FULL_DIGITS &&
        whole->rounded_to[seen.decimals + MAS_FULL_DIGITS]) {
        return false;
    }
    return whole->file.values == 0 || counted || (seen.digits == 1 && seen.values < 4) ||
           (seen.digits == 2 && seen.values < 3 && !whole->is_rounded);
}

/* Moves to the front the rows that end `least` or more digits sooner than the precision allows,
 * and the zeros. Returns how many there are. */
static size_t gather_shorter(shown *rows, size_t count, mas_precision precision, int least)
{
    size_t shorter = 0;
    for (size_t i = 0; i < count; i++) {
        shown one = rows[i];
        if (one.digits == 0 || (precision.digits - one.digits >= least &&
                                precision.decimals - one.decimals >= least)) {
            rows[i] = rows[shorter];
            rows[shorter++] = one;
        }
    }
    return shorter;
}

/* By chance one value in 10 ends a digit sooner, and one in 100 two digits. Far more than that were
 * rounded in another way than the rest. Returns how many, now at the front, or 0. */
static size_t gather_other_rounding(shown *rows, size_t count, evidence all)
{
    size_t shorter = gather_shorter(rows, count, precision_from(all), 1);
    evidence seen = evidence_of(rows, shorter);
    if (seen.values >= 6 && 4 * seen.values >= 3 * all.values && seen.digits >= 2) {
        return shorter;
    }
    shorter = gather_shorter(rows, shorter, precision_from(all), 2);
    seen = evidence_of(rows, shorter);
    return seen.values >= 3 && 10 * seen.values >= all.values && seen.digits >= 4 ? shorter : 0;
}

static void allow(const mas_table *table, const shown *rows, size_t count, evidence seen,
                  double *rounding)
{
    mas_precision precision = precision_from(seen);
    for (const shown *one = rows; one < rows + count; one++) {
        const mas_row *row = &table->rows[one->row];
        double allowed = mas_rounding(precision, row);
        if (one->single && suits_float32(seen)) {
            /* It may have been written with just the digits that tell it from the next float32. */
            allowed = fmax(allowed, fabs(row->value - (float)row->value)) +
                      fmax(fabs(row->value), FLT_MIN) * FLT_EPSILON / 2.0;
        }
        rounding[one->row] = isfinite(row->value) ? allowed : 0.0;
    }
}

static void allow_quantity(const survey *whole, mas_label quantity, double *rounding)
{
    shown *rows = &whole->rows[whole->starts[quantity]];
    size_t count = whole->starts[quantity + 1] - whole->starts[quantity];
    evidence seen = evidence_of(rows, count);
    if (seen.values == 0) {
        /* Zeros alone may be 0.00, but they are not whole numbers that hide an F of 0.4. */
        allow(whole->table, rows, count, whole->file.decimals > 0 ? whole->file : seen, rounding);
        return;
    }
    if (says_little(whole, quantity, seen)) {
        allow(whole->table, rows, count, whole->file, rounding);
        return;
    }
    while (count > 0) {
        /* A float32 has fewer decimals the larger it is. */
        bool all_float32 =
            seen.digits > FLT_DECIMAL_DIG && seen.long_singles > 1 && suits_float32(seen);
        size_t others = all_float32 ? 0 : gather_other_rounding(rows, count, seen);
        allow(whole->table, rows + others, count - others, seen, rounding);
        count = others;
        seen = evidence_of(rows, count);
    }
}

static bool find_rounding_of_one(const mas_table *table, double *rounding)
{
    for (size_t i = 0; i < table->count; i++) {
        rounding[i] = mas_rounding((mas_precision){0}, &table->rows[i]);
    }
    survey whole;
    bool opened = open_survey(&whole, table);
    for (mas_label label = 0; opened && label < mas_table_label_count(table); label++) {
        allow_quantity(&whole, label, rounding);
    }
    mas_pool_free(&whole.pool);
    return opened;
}

static size_t part_number(const mas_table *table, const mas_table_part *parts, size_t position)
{
    const mas_table_part *part = mas_table_part_of(table, table->rows[position].line);
    return part != NULL ? (size_t)(part - parts) : 0;
}

/* Each file was rounded in its own way, and before any factor was applied. */
static bool find_rounding_by_part(const mas_table *table, const mas_table_part *parts, size_t count,
                                  double *rounding)
{
    mas_pool pool = {0};
    size_t *starts = mas_pool_take(&pool, count + 2, sizeof *starts);
    size_t *positions = mas_pool_take(&pool, table->count, sizeof *positions);
    mas_row *rows = mas_pool_take(&pool, table->count, sizeof *rows);
    double *found = mas_pool_doubles(&pool, table->count);
    bool whole = !pool.failed;
    for (size_t i = 0; i < table->count && whole; i++) {
        starts[part_number(table, parts, i) + 2]++;
    }
    for (size_t part = 0; part < count && whole; part++) {
        starts[part + 2] += starts[part + 1];
    }
    for (size_t i = 0; i < table->count && whole; i++) {
        size_t part = part_number(table, parts, i);
        size_t to = starts[part + 1]++;
        positions[to] = i;
        rows[to] = table->rows[i];
        rows[to].value /= parts[part].factor;
    }
    for (size_t part = 0; part < count && whole; part++) {
        mas_table own = {.rows = rows + starts[part],
                         .count = starts[part + 1] - starts[part],
                         .labels = table->labels};
        whole = find_rounding_of_one(&own, found);
        for (size_t i = 0; i < own.count && whole; i++) {
            rounding[positions[starts[part] + i]] = found[i] * fabs(parts[part].factor);
        }
    }
    mas_pool_free(&pool);
    return whole;
}

bool mas_find_rounding(const mas_table *table, double *rounding)
{
    size_t count = 0;
    const mas_table_part *parts = mas_table_parts(table, &count);
    return count == 0 || (count == 1 && parts->factor == 1.0)
               ? find_rounding_of_one(table, rounding)
               : find_rounding_by_part(table, parts, count, rounding);
}

mas_precision *mas_printed_precisions(const mas_table *table)
{
    size_t labels = mas_table_label_count(table);
    survey whole;
    mas_precision *precisions =
        open_survey(&whole, table) ? calloc(labels, sizeof *precisions) : NULL;
    for (mas_label label = 0; precisions != NULL && label < labels; label++) {
        size_t start = whole.starts[label];
        evidence seen = evidence_of(&whole.rows[start], whole.starts[label + 1] - start);
        precisions[label] = precision_from(says_little(&whole, label, seen) ? whole.file : seen);
    }
    mas_pool_free(&whole.pool);
    return precisions;
}
