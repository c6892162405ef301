/* Printing JSON. cJSON's own printer rounds some numbers, and gives every member a line. */
#include <cjson/cJSON.h>
#include <math.h>
#include <string.h>

#include "masref/files.h"
#include "masref/json.h"
#include "masref/text.h"

enum {
    LINE_WIDTH = 120,
    INDENT = 2
};

typedef struct {
    FILE *stream; /* NULL when only measuring */
    size_t column;
} printer;

static void put(printer *out, const char *text)
{
    out->column += strlen(text);
    if (out->stream != NULL) {
        fputs(text, out->stream);
    }
}

static void new_line(printer *out, size_t depth)
{
    out->column = depth * INDENT;
    fprintf(out->stream, "\n%*s", (int)out->column, "");
}

static void put_quoted(printer *out, const char *text)
{
    put(out, "\"");
    for (; *text != '\0'; text++) {
        char piece[sizeof "\\u0000"] = {*text};
        if (*text == '"' || *text == '\\') {
            snprintf(piece, sizeof piece, "\\%c", *text);
        } else if (*text == '\n') {
            snprintf(piece, sizeof piece, "\\n");
        } else if ((unsigned char)*text < ' ') {
            snprintf(piece, sizeof piece, "\\u%04x", (unsigned char)*text);
        }
        put(out, piece);
    }
    put(out, "\"");
}

static void put_key(printer *out, const cJSON *holder, const cJSON *member)
{
    if (cJSON_IsObject(holder)) {
        put_quoted(out, member->string);
        put(out, ": ");
    }
}

static void put_scalar(printer *out, const cJSON *item)
{
    char number[MAS_NUMBER_SIZE];
    if (cJSON_IsString(item)) {
        put_quoted(out, item->valuestring);
    } else if (cJSON_IsNumber(item) && isfinite(item->valuedouble)) {
        put(out, mas_format_number(item->valuedouble, number));
    } else if (cJSON_IsBool(item)) {
        put(out, cJSON_IsTrue(item) ? "true" : "false");
    } else {
        put(out, "null");
    }
}

/* Puts an item on the present line. Measuring stops once it is past the line's end. */
static void put_flat(printer *out, const cJSON *item)
{
    if (!cJSON_IsObject(item) && !cJSON_IsArray(item)) {
        put_scalar(out, item);
        return;
    }
    put(out, cJSON_IsObject(item) ? "{" : "[");
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        if (out->stream == NULL && out->column > LINE_WIDTH) {
            return;
        }
        put_key(out, item, member);
        put_flat(out, member);
        put(out, member->next != NULL ? ", " : "");
    }
    put(out, cJSON_IsObject(item) ? "}" : "]");
}

/* Whether an item and a comma fit between a column and the line's end. */
static bool fits(const cJSON *item, size_t column)
{
    printer measure = {NULL, column};
    put_flat(&measure, item);
    return measure.column < LINE_WIDTH;
}

static void put_item(printer *out, const cJSON *item, size_t depth)
{
    if (item->child == NULL || (depth > 0 && fits(item, out->column))) {
        put_flat(out, item);
        return;
    }
    put(out, cJSON_IsObject(item) ? "{" : "[");
    for (const cJSON *member = item->child; member != NULL; member = member->next) {
        /* A long list of numbers fills its lines. */
        if (cJSON_IsArray(item) && member != item->child && cJSON_IsNumber(member) &&
            fits(member, out->column + 1)) {
            put(out, " ");
        } else {
            new_line(out, depth + 1);
        }
        put_key(out, item, member);
        put_item(out, member, depth + 1);
        put(out, member->next != NULL ? "," : "");
    }
    new_line(out, depth);
    put(out, cJSON_IsObject(item) ? "}" : "]");
}

void mas_json_print(const cJSON *document, FILE *stream)
{
    printer out = {stream, 0};
    put_item(&out, document, 0);
    fputc('\n', stream);
}

mas_status mas_json_write(const cJSON *document, const char *path, mas_messages *messages)
{
    mas_output output;
    mas_status status = mas_output_open(&output, path, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_json_print(document, output.stream);
    return mas_output_finish(&output, messages);
}
