#include "readers/rdat/statements.h"

#include <stdio.h>
#include <string.h>

#include "masref/limits.h"

typedef struct mas_citation {
    const mas_rdat_value *value;
    size_t position;
} citation;

typedef struct mas_statement {
    citation number;
    mas_figure want;
    const char *formula, *item;
    const char *needs; /* if it is not checked */
    uint32_t fleet, age, year;
    uint32_t row, first_cited, end_cited;
} statement;

const char *mas_rdat_words(mas_rdat *file, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *words = mas_pool_format(&file->reading->pool, format, arguments);
    va_end(arguments);
    return words;
}

static const statement *statement_of(const mas_statements *said, size_t row)
{
    size_t low = 0;
    for (size_t high = said->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (said->statements[middle].row < row) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low < said->count && said->statements[low].row == row ? &said->statements[low] : NULL;
}

/* As R would find it: N.age[3, 2]. */
static void show(mas_auditor *audit, citation cited)
{
    const mas_rdat_value *value = cited.value;
    char name[MAS_PLACE_SIZE];
    size_t used = strlen(mas_rdat_path(value, name));
    if (value->rank == 2) {
        snprintf(name + used, sizeof name - used, "[%zu, %zu]", cited.position % value->dim[0] + 1,
                 cited.position / value->dim[0] + 1);
    } else if (value->count > 1) {
        snprintf(name + used, sizeof name - used, "[%zu]", cited.position + 1);
    }
    mas_show_input(audit, name, 0, (mas_cell){0}, value->numbers[cited.position]);
}

/* Whether a number's own row was judged before this one, and failed. */
static bool failed_before(const mas_auditor *audit, citation cited, const mas_row *row)
{
    uint32_t own = cited.value->rows[cited.position];
    if (own == 0 || audit->judged[own - 1].state != MAS_ROW_FAILED) {
        return false;
    }
    const mas_row *other = &audit->table->rows[own - 1];
    size_t time = mas_time_of(audit, other);
    return time < mas_time_of(audit, row) || (time == mas_time_of(audit, row) && other < row);
}

/* One wrong number is one finding: what differs because it cites that number is not checked. */
static mas_figure as_stated(mas_auditor *audit, mas_claim *claim)
{
    const mas_statements *said = mas_program_data(audit);
    const statement *stated = statement_of(said, (size_t)(claim->row - audit->table->rows));
    if (stated == NULL) {
        return mas_usually_wanted(audit, claim);
    }
    if (stated->needs != NULL) {
        return mas_needs(audit, stated->needs);
    }
    claim->formula = stated->formula;
    bool agrees = mas_agrees(audit, stated->want, claim->got);
    for (size_t i = stated->first_cited;
         i < stated->end_cited && (!agrees || audit->worked != NULL); i++) {
        if (!agrees && failed_before(audit, said->citations[i], claim->row)) {
            return mas_needs(audit, "the values that it is computed from to pass");
        }
        if (audit->worked != NULL) {
            show(audit, said->citations[i]);
        }
    }
    return stated->want;
}

void mas_open_statements(mas_statements *said, mas_program dialect)
{
    mas_reading *reading = said->file->reading;
    for (const mas_row_rule *rule = dialect.rules; rule != NULL && rule->about.name != NULL;
         rule++) {
        said->rules[said->rule_count++] = *rule;
    }
    said->program = dialect;
    said->program.rules = said->rules;
    reading->dialect.program = &said->program;
    reading->dialect.data = said;
    reading->dialect.input_digits = MAS_RDAT_DIGITS;
    mas_program_rows_open(&said->rows, reading->model, &reading->table, MAS_RDAT_DIGITS);
}

void mas_rdat_close_rows(mas_rdat *file, mas_program_rows *rows)
{
    mas_messages unheard = {0};
    mas_status status =
        mas_row_writer_close(&rows->writer, file->status == MAS_OK ? file->messages : &unheard);
    file->status = file->status == MAS_OK ? status : file->status;
}

void mas_close_statements(mas_statements *said)
{
    mas_rdat_close_rows(said->file, &said->rows);
    said->file = NULL;
}

void mas_open_series(mas_statements *said, const char *quantity, mas_check check, unsigned axes,
                     const char *formula)
{
    said->quantity = quantity;
    said->formula = formula;
    said->item = NULL;
    said->check = check;
    said->axes = axes;
}

/* Whether an array has room for one more, after it was moved if need be. */
static bool make_room(mas_rdat *file, void **array, size_t count, size_t *capacity, size_t size)
{
    if (count >= MAS_MOST_VALUES) {
        mas_rdat_fail(file, NULL, 0, "its equations take too many values; expected at most %d",
                      MAS_MOST_VALUES);
        return false;
    }
    if (count == *capacity) {
        void *moved = mas_pool_take(&file->reading->pool, 4 * count + 256, size);
        if (moved == NULL) {
            return false;
        }
        *array = count == 0 ? moved : memcpy(moved, *array, count * size);
        *capacity = 4 * count + 256;
    }
    return true;
}

mas_figure mas_cite(mas_statements *said, const mas_rdat_value *value, size_t position)
{
    void *array = said->citations;
    if (!mas_rdat_has(value, position) ||
        !make_room(said->file, &array, said->cited, &said->citation_capacity, sizeof(citation))) {
        return lacking(MAS_LACKS_EQUATION);
    }
    said->citations = array;
    said->citations[said->cited++] = (citation){value, position};
    return mas_printed(mas_rdat_at(value, position), MAS_RDAT_DIGITS);
}

void mas_state_at(mas_statements *said, mas_cell at, const mas_rdat_value *value, size_t position,
                  mas_figure want)
{
    void *array = said->statements;
    if (!mas_rdat_has(value, position) || want.lacks != 0 ||
        !make_room(said->file, &array, said->count, &said->capacity, sizeof(statement))) {
        said->cited = said->first_cited;
        return;
    }
    said->statements = array;
    said->statements[said->count++] = (statement){{value, position},
                                                  want,
                                                  said->formula,
                                                  said->item,
                                                  NULL,
                                                  (uint32_t)at.fleet,
                                                  (uint32_t)at.age,
                                                  (uint32_t)at.year,
                                                  .first_cited = (uint32_t)said->first_cited,
                                                  .end_cited = (uint32_t)said->cited};
    said->first_cited = said->cited;
}

static void add_rule(mas_statements *said)
{
    for (size_t i = 0; i < said->rule_count; i++) {
        if (strcmp(said->rules[i].about.name, said->quantity) == 0) {
            return;
        }
    }
    if (said->rule_count < MAS_RDAT_MOST_RULES) {
        said->rules[said->rule_count++] = (mas_row_rule){
            {said->quantity, said->axes | MAS_BY_ITEM, .unit = "", .meaning = said->formula},
            said->check,
            said->formula,
            as_stated};
    }
}

void mas_close_series(mas_statements *said)
{
    for (size_t i = said->closed; i < said->count; i++) {
        statement *stated = &said->statements[i];
        for (size_t cited = stated->first_cited; cited < stated->end_cited; cited++) {
            mas_rdat_take(said->citations[cited].value, said->citations[cited].position,
                          MAS_RDAT_INPUT);
        }
        stated->row = (uint32_t)said->rows.writer.table->count;
        mas_rdat_row(said->file, &said->rows, said->quantity, said->axes,
                     (mas_cell){.fleet = stated->fleet, .age = stated->age, .year = stated->year},
                     stated->item, stated->number.value, stated->number.position);
    }
    if (said->formula == NULL) {
        mas_drop_series(said);
    } else if (said->count > said->closed) {
        add_rule(said);
    }
    said->closed = said->count;
}

double mas_series_misfit(const mas_statements *said, double allowed)
{
    size_t counted = 0;
    size_t off = 0;
    for (size_t i = said->closed; i < said->count; i++) {
        mas_figure want = said->statements[i].want;
        citation number = said->statements[i].number;
        double got = mas_rdat_at(number.value, number.position);
        counted += got != 0.0 || want.value != 0.0;
        off += fabs(got - want.value) >
               allowed * fabs(want.value) + want.error + mas_printed(got, MAS_RDAT_DIGITS).error;
    }
    return said->count == said->closed ? 1.0 : (double)off / fmax((double)counted, 1.0);
}

void mas_scale_series(mas_statements *said, double factor)
{
    for (size_t i = said->closed; i < said->count; i++) {
        said->statements[i].want = scaled(said->statements[i].want, factor);
    }
}

double mas_series_ratio(const mas_statements *said)
{
    double furthest = 1.0;
    for (size_t i = said->closed; i < said->count; i++) {
        const statement *stated = &said->statements[i];
        double ratio =
            mas_rdat_at(stated->number.value, stated->number.position) / stated->want.value;
        furthest = fabs(ratio - 1.0) > fabs(furthest - 1.0) ? ratio : furthest;
    }
    return furthest;
}

void mas_doubt_series(mas_statements *said, const char *needs)
{
    double largest = fabs(mas_series_ratio(said) - 1.0);
    char path[MAS_PLACE_SIZE];
    const char *words =
        said->count == said->closed
            ? NULL
            : mas_rdat_words(
                  said->file,
                  "%s; %s disagrees with masref's equation by up to %.3g%%, and may be wrong",
                  needs, mas_rdat_path(said->statements[said->closed].number.value, path),
                  100.0 * largest);
    for (size_t i = said->closed; i < said->count; i++) {
        statement *stated = &said->statements[i];
        /* No equation gives what is not a number. */
        stated->needs =
            isfinite(mas_rdat_at(stated->number.value, stated->number.position)) ? words : NULL;
    }
    mas_close_series(said);
}

void mas_drop_series(mas_statements *said)
{
    if (said->count > said->closed) {
        said->first_cited = said->statements[said->closed].first_cited;
    }
    said->count = said->closed;
    said->cited = said->first_cited;
}

void mas_state_one(mas_statements *said, const char *path, mas_figure want)
{
    const mas_rdat_value *value = mas_rdat_find(said->file, "%s", path);
    mas_state_at(said, (mas_cell){0}, value != NULL && value->count == 1 ? value : NULL, 0, want);
    mas_close_series(said);
}
