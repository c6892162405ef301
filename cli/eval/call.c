/* From words like "age=1,2,3" to calls of a function, and its outputs to rows. */
#include <math.h>
#include <string.h>

#include "cli.h"
#include "eval/functions.h"
#include "masref/text.h"

const mas_range eval_positive = {0.0, INFINITY, .above_low = true, .words = "a number above 0"};
const mas_range eval_not_negative = {0.0, INFINITY, .words = "a number of 0 or more"};
const mas_range eval_proportion = {0.0, 1.0, .words = "a number from 0 to 1"};
const mas_range eval_inside_0_and_1 = {0.0, 1.0, true, true, .words = "a number between 0 and 1"};
const mas_range eval_correlation = {-1.0, 1.0, true, true, .words = "a number between -1 and 1"};

const mas_range eval_count = {1.0, 1e9, .whole = true, .words = "a whole number above 0"};
const mas_range eval_switch = {0.0, 1.0, .whole = true, .words = "0 or 1"};

static void add_row(mas_table *table, const char *name, size_t position, double value)
{
    char item[MAS_NUMBER_SIZE];
    mas_table_add(
        table, name,
        (mas_key){.item = position > 0 ? mas_format_number((double)position, item) : NULL}, value);
}

void eval_output(const eval_call *call, const char *name, double value)
{
    add_row(call->table, name, call->turn, value);
}

void eval_output_list(const eval_call *call, const char *name, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        add_row(call->table, name, i + 1, values[i]);
    }
}

size_t eval_rows(const eval_call *call, size_t argument, double columns)
{
    double rows = (double)call->length[argument] / columns;
    if (rows != floor(rows)) {
        mas_fail(call->messages, MAS_BAD_INPUT, "expected rows of %g, not %zu values", columns,
                 call->length[argument]);
        return 0;
    }
    return (size_t)rows;
}

size_t eval_square(const eval_call *call, size_t argument)
{
    size_t side = (size_t)sqrt((double)call->length[argument]);
    if (side * side != call->length[argument]) {
        mas_fail(call->messages, MAS_BAD_INPUT,
                 "expected a square matrix, row by row, not %zu values", call->length[argument]);
        return 0;
    }
    return side;
}

static mas_status read_list(const eval_argument *argument, size_t position, const char *text,
                            eval_call *call)
{
    cli_list list = cli_split(text, call->pool);
    double *values = mas_pool_doubles(call->pool, list.count);
    if (values == NULL) {
        return mas_out_of_memory(call->messages);
    }
    call->list[position] = values;
    call->length[position] = list.count;
    for (size_t i = 0; i < list.count; i++) {
        if (!mas_parse_number(list.words[i], &values[i], NULL) ||
            !mas_in_range(argument->range, values[i])) {
            return mas_fail(call->messages, MAS_BAD_INPUT, "%s, value %zu: expected %s, not '%s'",
                            argument->name, i + 1,
                            argument->range != NULL ? argument->range->words : "a number",
                            list.words[i]);
        }
    }
    return MAS_OK;
}

static mas_status read_word(const eval_function *function, const char *word, eval_call *call)
{
    size_t length = strcspn(word, "=");
    if (word[length] != '=') {
        return mas_fail(call->messages, MAS_BAD_INPUT, "expected NAME=VALUE, not '%s'", word);
    }
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, word);
    const char *known[EVAL_MOST_ARGUMENTS];
    size_t count = 0;
    for (; count < EVAL_MOST_ARGUMENTS && function->arguments[count].name != NULL; count++) {
        known[count] = function->arguments[count].name;
        if (strcmp(known[count], name) == 0) {
            return call->list[count] != NULL
                       ? mas_fail(call->messages, MAS_BAD_INPUT, "%s is given twice", name)
                       : read_list(&function->arguments[count], count, &word[length + 1], call);
        }
    }
    return cli_unknown("argument", name, known, count, "'masref eval --list' shows them",
                       call->messages);
}

/* Checks that nothing is missing and that lengths agree, and counts the turns. */
static mas_status count_turns(const eval_function *function, const eval_call *call, size_t *turns)
{
    const eval_argument *arguments = function->arguments;
    bool takes_lists = false;
    for (size_t i = 0; i < EVAL_MOST_ARGUMENTS; i++) {
        takes_lists = takes_lists || arguments[i].list;
    }
    size_t first = EVAL_MOST_ARGUMENTS;
    for (size_t i = 0; i < EVAL_MOST_ARGUMENTS && arguments[i].name != NULL; i++) {
        size_t length = call->length[i];
        if (length == 0 && !arguments[i].optional) {
            return mas_fail(call->messages, MAS_BAD_INPUT, "%s is missing; expected %s=VALUE",
                            arguments[i].name, arguments[i].name);
        }
        if (length == 0 || arguments[i].own_length || (length == 1 && !arguments[i].list)) {
            continue;
        }
        if (takes_lists && !arguments[i].list) {
            return mas_fail(call->messages, MAS_BAD_INPUT, "%s: expected one value, not %zu",
                            arguments[i].name, length);
        }
        first = first < i ? first : i;
        if (length != call->length[first]) {
            return mas_fail(call->messages, MAS_BAD_INPUT,
                            "%s: expected %zu values, like %s, not %zu", arguments[i].name,
                            call->length[first], arguments[first].name, length);
        }
        *turns = takes_lists ? 1 : length;
    }
    return MAS_OK;
}

static double scalar_result(const eval_function *function, const double *x)
{
    if (function->of1 != NULL) {
        return function->of1(x[0]);
    }
    if (function->of2 != NULL) {
        return function->of2(x[0], x[1]);
    }
    if (function->of3 != NULL) {
        return function->of3(x[0], x[1], x[2]);
    }
    return function->of4 != NULL ? function->of4(x[0], x[1], x[2], x[3])
                                 : function->of5(x[0], x[1], x[2], x[3], x[4]);
}

static mas_status take_turn(const eval_function *function, eval_call *call, size_t turn)
{
    for (size_t i = 0; i < EVAL_MOST_ARGUMENTS; i++) {
        call->number[i] = call->list[i] == NULL ? NAN : call->list[i][turn % call->length[i]];
    }
    if (function->call != NULL) {
        return function->call(call);
    }
    eval_output(call, function->outputs, scalar_result(function, call->number));
    return MAS_OK;
}

mas_status eval_words(const eval_function *function, const char *const *words, size_t count,
                      mas_table *table, mas_messages *messages)
{
    mas_pool pool = {0};
    eval_call call = {.table = table, .pool = &pool, .messages = messages};
    mas_status status = MAS_OK;
    for (size_t i = 0; i < count && status == MAS_OK; i++) {
        status = read_word(function, words[i], &call);
    }
    size_t turns = 1;
    status = status == MAS_OK ? count_turns(function, &call, &turns) : status;
    for (size_t turn = 0; turn < turns && status == MAS_OK; turn++) {
        call.turn = turns > 1 ? turn + 1 : 0;
        status = take_turn(function, &call, turn);
    }
    for (size_t i = 0; i < table->count && status == MAS_OK; i++) {
        if (!isfinite(table->rows[i].value)) {
            status = mas_fail(messages, MAS_BAD_INPUT, "%s has no finite value at these arguments",
                              mas_table_text(table, table->rows[i].quantity));
        }
    }
    mas_pool_free(&pool);
    return status == MAS_OK ? MAS_OK : mas_fail_within(messages, status, "%s", function->name);
}
