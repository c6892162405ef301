/* The list of equations, held against the cases and the source. */
#include "masoracle/trace.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "masref/csv.h"
#include "masref/files.h"
#include "suite/citations.h"

enum {
    MOST_EQUATIONS = 2000
};

const char *mas_equation_state_name(mas_equation_state state)
{
    static const char *const names[MAS_STATES] = {"implemented", "tested", "restated", "notation",
                                                  "not implemented"};
    return names[state];
}

mas_equation *mas_trace_find(const mas_trace *trace, const char *name)
{
    for (size_t i = 0; i < trace->count; i++) {
        if (strcmp(trace->equations[i].name, name) == 0) {
            return &trace->equations[i];
        }
    }
    return NULL;
}

static const char *field(mas_csv *csv, const char *column, mas_pool *pool)
{
    const char *copy = mas_pool_text(pool, mas_csv_name(csv, mas_csv_column(csv, column)));
    return copy != NULL ? copy : "";
}

/* Returns what was expected of the record, or NULL if it is sound. */
static const char *read_equation(mas_csv *csv, mas_trace *trace)
{
    mas_pool *pool = &trace->pool;
    mas_equation read = {.name = field(csv, "equation", pool),
                         .title = field(csv, "title", pool),
                         .see = field(csv, "see", pool),
                         .reason = field(csv, "reason", pool)};
    const char *state = field(csv, "state", pool);
    while (read.state < MAS_STATES && strcmp(state, mas_equation_state_name(read.state)) != 0) {
        read.state++;
    }
    if (*read.name == '\0' || mas_trace_find(trace, read.name) != NULL) {
        return "equation: expected a name that no other line has";
    }
    if (read.state == MAS_STATES) {
        return "state: expected implemented, tested, restated, notation or not implemented";
    }
    if (trace->count == MOST_EQUATIONS) {
        return "expected at most 2000 equations";
    }
    trace->equations[trace->count++] = read;
    return NULL;
}

static mas_status find_originals(const char *path, mas_trace *trace, mas_messages *messages)
{
    for (mas_equation *row = trace->equations; row < trace->equations + trace->count; row++) {
        row->original = row->state == MAS_STATE_RESTATED ? mas_trace_find(trace, row->see) : row;
        if (row->original == NULL || row->original->state == MAS_STATE_RESTATED) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: %s: see: expected an equation that is not itself restated", path,
                            row->name);
        }
    }
    return MAS_OK;
}

mas_status mas_trace_read(const char *path, mas_trace *trace, mas_messages *messages)
{
    static const char *const columns[] = {"equation", "title", "state", "see", "reason", NULL};
    trace->equations = mas_pool_take(&trace->pool, MOST_EQUATIONS, sizeof *trace->equations);
    char *text = NULL;
    mas_status status = trace->equations == NULL ? mas_out_of_memory(messages)
                                                 : mas_read_text(path, &text, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_csv csv;
    status = mas_csv_open(&csv, text, path, columns, messages);
    while (status == MAS_OK && mas_csv_next(&csv, &status, messages)) {
        const char *expected = read_equation(&csv, trace);
        if (expected != NULL) {
            status =
                mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: %s", path, csv.line, expected);
        }
    }
    mas_csv_close(&csv);
    free(text);
    status = status == MAS_OK ? find_originals(path, trace, messages) : status;
    return trace->pool.failed ? mas_out_of_memory(messages) : status;
}

static void add_gap(mas_trace *trace, const char *name, const char *words, const char *detail)
{
    char text[MAS_MESSAGE_SIZE];
    snprintf(text, sizeof text, "%s: %s%s", name, words, detail);
    mas_texts_add(&trace->gaps, text, &trace->pool);
}

static void add_case(mas_trace *trace, const mas_suite_case *entry, size_t most_cases)
{
    const mas_about *about = &entry->about;
    for (size_t i = 0; i < about->equations.count; i++) {
        mas_equation *equation = mas_trace_find(trace, about->equations.texts[i]);
        if (equation == NULL) {
            add_gap(trace, about->equations.texts[i],
                    "not in equations.csv, but cited by the case ", entry->name);
            continue;
        }
        if (equation->cases == NULL) {
            equation->cases = mas_pool_take(&trace->pool, most_cases, sizeof(mas_suite_case *));
        }
        size_t count = equation->case_count;
        if (equation->cases != NULL && strcmp(about->origin, "pinned") != 0 &&
            (count == 0 || equation->cases[count - 1] != entry)) {
            equation->cases[equation->case_count++] = entry;
        }
    }
}

static bool has_test(const char *root, const mas_equation *equation)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", root != NULL ? root : "", equation->see);
    return *equation->see != '\0' && (root == NULL || access(path, F_OK) == 0);
}

static void find_gaps(mas_trace *trace, const char *root, const mas_equation *equation)
{
    const char *name = equation->name;
    mas_equation_state state = equation->state;
    bool computed = state == MAS_STATE_IMPLEMENTED || state == MAS_STATE_TESTED;
    if (state == MAS_STATE_IMPLEMENTED && equation->case_count == 0) {
        add_gap(trace, name, "it has neither a case nor a stated reason", "");
    }
    if (state != MAS_STATE_IMPLEMENTED && state != MAS_STATE_RESTATED && !*equation->reason) {
        add_gap(trace, name, "no reason is stated for its state, ", mas_equation_state_name(state));
    }
    if (state == MAS_STATE_TESTED && !has_test(root, equation)) {
        add_gap(trace, name, "its test is not there: ", equation->see);
    }
    if (computed && root != NULL && equation->functions.count + equation->files.count == 0) {
        add_gap(trace, name, "no comment under ref/ cites it", "");
    }
    if (state == MAS_STATE_NOT_IMPLEMENTED && equation->case_count > 0) {
        add_gap(trace, name, "listed as not implemented, but cited by the case ",
                equation->cases[0]->name);
    }
    if (state == MAS_STATE_NOT_IMPLEMENTED && equation->functions.count > 0) {
        add_gap(trace, name, "listed as not implemented, but cited by ",
                equation->functions.texts[0]);
    }
}

mas_status mas_trace_fill(mas_trace *trace, const char *root, const mas_suite *suite,
                          mas_messages *messages)
{
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/ref", root != NULL ? root : "");
    trace->has_source = root != NULL;
    mas_status status = root != NULL ? mas_find_citations(folder, trace, messages) : MAS_OK;
    for (size_t i = 0; i < suite->count; i++) {
        add_case(trace, &suite->cases[i], suite->count);
    }
    for (size_t i = 0; i < trace->count; i++) {
        find_gaps(trace, root, &trace->equations[i]);
    }
    return trace->pool.failed ? mas_out_of_memory(messages) : status;
}

const mas_equation *mas_equation_witness(const mas_equation *equation)
{
    return equation->case_count > 0 ? equation : equation->original;
}

mas_standing mas_equation_standing(const mas_equation *equation)
{
    static const mas_standing without_cases[MAS_STATES] = {
        [MAS_STATE_IMPLEMENTED] = MAS_STANDING_NO_EVIDENCE,
        [MAS_STATE_TESTED] = MAS_STANDING_TESTED,
        [MAS_STATE_NOTATION] = MAS_STANDING_NOTATION,
        [MAS_STATE_NOT_IMPLEMENTED] = MAS_STANDING_NOT_IMPLEMENTED};
    const mas_equation *witness = mas_equation_witness(equation);
    mas_standing standing =
        witness->case_count > 0 ? MAS_STANDING_NOT_RUN : without_cases[witness->state];
    for (size_t i = 0; i < witness->case_count; i++) {
        mas_outcome outcome = witness->cases[i]->outcome;
        if (outcome == MAS_CASE_FAILED || outcome == MAS_CASE_ERRORED) {
            return MAS_STANDING_FAILED;
        }
        standing = outcome == MAS_CASE_PASSED ? MAS_STANDING_PASSED : standing;
    }
    return standing;
}

const char *mas_standing_name(mas_standing standing)
{
    static const char *const names[MAS_STANDINGS] = {"passed",       "failed",   "not run",
                                                     "tested apart", "notation", "not implemented",
                                                     "no evidence"};
    return names[standing];
}

double mas_equation_worst_error(const mas_equation *equation)
{
    const mas_equation *witness = mas_equation_witness(equation);
    double worst = NAN;
    for (size_t i = 0; i < witness->case_count; i++) {
        const mas_suite_case *entry = witness->cases[i];
        if (isnan(entry->worst_error)) {
            return NAN;
        }
        worst = entry->compared > 0 ? fmax(worst, entry->worst_error) : worst;
    }
    return worst;
}

mas_texts mas_equation_code(const mas_equation *equation)
{
    const mas_equation *cited = equation->functions.count > 0 ? equation : equation->original;
    return cited->functions.count > 0 ? cited->functions : cited->files;
}

void mas_trace_free(mas_trace *trace)
{
    mas_pool_free(&trace->pool);
    *trace = (mas_trace){0};
}
