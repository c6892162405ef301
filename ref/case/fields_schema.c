/* The field table as a JSON Schema (draft 2020-12). It holds what each row says of its own field;
 * lengths of axes and rules between fields are left to the reader of cases. */
#include <cjson/cJSON.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/fields.h"
#include "masref/json.h"
#include "masref/text.h"

/* The schema is printed as text, and then parsed so that it can be laid out. */
static void print_block(const mas_block *block, FILE *stream);

static void print_string(const char *text, FILE *stream)
{
    fputc('"', stream);
    for (; *text != '\0'; text++) {
        fprintf(stream, "%s%c", *text == '"' || *text == '\\' ? "\\" : "", *text);
    }
    fputc('"', stream);
}

static void print_bound(const char *keyword, double bound, FILE *stream)
{
    if (isfinite(bound)) {
        char text[MAS_NUMBER_SIZE];
        fprintf(stream, ", \"%s\": %s", keyword, mas_format_number(bound, text));
    }
}

static void print_range(const mas_range *range, FILE *stream)
{
    if (range == NULL) {
        return;
    }
    print_bound(range->above_low ? "exclusiveMinimum" : "minimum", range->low, stream);
    print_bound(range->below_high ? "exclusiveMaximum" : "maximum", range->high, stream);
    fputs(range->whole ? ", \"multipleOf\": 1" : "", stream);
    fputs(range->not_one ? ", \"not\": {\"const\": 1}" : "", stream);
}

/* Numbers in range, in `depth` levels of lists. */
static void print_numbers(const mas_range *range, size_t depth, FILE *stream)
{
    if (depth == 0) {
        fputs("\"type\": \"number\"", stream);
        print_range(range, stream);
        return;
    }
    fputs("\"type\": \"array\", \"minItems\": 1, \"items\": {", stream);
    print_numbers(range, depth - 1, stream);
    fputc('}', stream);
}

static void print_axes(unsigned axes, FILE *stream)
{
    const char *separator = "";
    fputs("\"enum\": [", stream);
    for (mas_axis axis = MAS_POPULATION; axis < MAS_ITEM; axis++) {
        if (axes & (1U << axis)) {
            fprintf(stream, "%s\"%s\"", separator, mas_axis_name(axis));
            separator = ", ";
        }
    }
    fputc(']', stream);
}

static void print_parameter(const mas_field *field, FILE *stream)
{
    fputs("\"if\": {\"type\": \"object\"}, \"else\": {", stream);
    print_numbers(field->range, field->type == MAS_FIELD_MATRIX ? 2 : 0, stream);
    fputs("}, \"then\": {", stream);
    if (field->with_model != NULL) {
        fputs("\"if\": {\"required\": [\"model\"]}, \"then\": {", stream);
        print_block(field->with_model->block, stream);
        fputs("}, \"else\": {", stream);
    }
    fprintf(stream,
            "\"if\": {\"required\": [\"file\"]}, \"then\": {\"not\": {\"required\": "
            "[\"values\"]}%s}, \"else\": {\"required\": [\"by\", \"values\"], "
            "\"maxProperties\": 2}, \"additionalProperties\": false, \"properties\": {\"by\": {",
            field->type == MAS_FIELD_MATRIX ? "" : ", \"required\": [\"by\"]");
    if (field->axes == 0) {
        fputs("\"const\": []", stream);
    } else {
        fputs("\"anyOf\": [{", stream);
        print_axes(field->axes, stream);
        fputs("}, {\"type\": \"array\", \"uniqueItems\": true, \"items\": {", stream);
        print_axes(field->axes, stream);
        fputs("}}]", stream);
    }
    fputs("}, \"values\": {\"$ref\": \"#/$defs/values\"}, \"file\": {\"$ref\": \"#/$defs/name\"}, "
          "\"column\": {\"type\": \"string\"}, \"where\": {\"$ref\": \"#/$defs/where\"}}}",
          stream);
    fputs(field->with_model != NULL ? "}" : "", stream);
}

static void print_choices(const mas_field *field, FILE *stream)
{
    const char *separator = "";
    fputs("\"enum\": [", stream);
    for (int choice = 0; field->choices[choice] != NULL; choice++) {
        if (field->choices[choice][0] != '\0') {
            fprintf(stream, "%s\"%s\"", separator, field->choices[choice]);
            separator = ", ";
        }
    }
    fputc(']', stream);
}

static void print_holds(const mas_field *field, FILE *stream)
{
    switch (field->type) {
    case MAS_FIELD_PARAMETER:
    case MAS_FIELD_MATRIX:
        print_parameter(field, stream);
        break;
    case MAS_FIELD_NUMBER:
        print_numbers(field->range, 0, stream);
        break;
    case MAS_FIELD_NUMBERS:
        fputs("\"if\": {\"type\": \"number\"}, \"then\": {", stream);
        print_numbers(field->range, 0, stream);
        fputs("}, \"else\": {", stream);
        print_numbers(field->range, 1, stream);
        fputc('}', stream);
        break;
    case MAS_FIELD_INTEGER:
        fputs("\"type\": \"integer\"", stream);
        print_range(field->range, stream);
        break;
    case MAS_FIELD_FLAG:
        fputs("\"type\": \"boolean\"", stream);
        break;
    case MAS_FIELD_TEXT:
        fputs("\"type\": \"string\"", stream);
        break;
    case MAS_FIELD_NAME:
    case MAS_FIELD_AREA:
        fputs("\"$ref\": \"#/$defs/name\"", stream);
        break;
    case MAS_FIELD_NAMES:
    case MAS_FIELD_AREA_SET:
        fputs("\"$ref\": \"#/$defs/names\"", stream);
        break;
    case MAS_FIELD_CHOICE:
    case MAS_FIELD_MODEL:
        print_choices(field, stream);
        break;
    case MAS_FIELD_BLOCK:
        print_block(field->block, stream);
        break;
    case MAS_FIELD_LIST:
        fprintf(stream, "\"type\": \"array\", \"minItems\": %d, \"items\": {", field->required);
        print_block(field->block, stream);
        fputc('}', stream);
        break;
    }
}

/* The keys of a block under one model. */
static void print_keys(const mas_block *block, int model, FILE *stream)
{
    const char *separator = "";
    fputs("\"additionalProperties\": false, \"required\": [", stream);
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        if (mas_field_applies(field, model) && field->required) {
            fprintf(stream, "%s\"%s\"", separator, field->key);
            separator = ", ";
        }
    }
    separator = "";
    fputs("], \"properties\": {", stream);
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        if (!mas_field_applies(field, model)) {
            continue;
        }
        fprintf(stream, "%s\"%s\": {\"description\": ", separator, field->key);
        print_string(field->meaning, stream);
        if (field->fallback != NULL) {
            fprintf(stream, ", \"default\": %s", field->fallback);
        }
        fputs(", ", stream);
        print_holds(field, stream);
        fputc('}', stream);
        separator = ", ";
    }
    fputc('}', stream);
}

static bool is_default(const mas_field *field, const char *choice)
{
    char quoted[MAS_MESSAGE_SIZE];
    snprintf(quoted, sizeof quoted, "\"%s\"", choice);
    return field->fallback != NULL && strcmp(field->fallback, quoted) == 0;
}

static void print_block(const mas_block *block, FILE *stream)
{
    const mas_field *model = block->fields;
    while (model->key != NULL && model->type != MAS_FIELD_MODEL) {
        model++;
    }
    fputs("\"type\": \"object\", ", stream);
    if (model->key == NULL) {
        print_keys(block, 0, stream);
        return;
    }
    fprintf(stream, "\"properties\": {\"%s\": {", model->key);
    print_choices(model, stream);
    fputs("}}, \"allOf\": [", stream);
    fprintf(stream, model->required ? "{\"required\": [\"%s\"]}" : "true", model->key);
    for (int choice = 0; model->choices[choice] != NULL; choice++) {
        const char *name = model->choices[choice];
        if (name[0] == '\0') {
            continue;
        }
        fprintf(stream, ", {\"if\": {\"properties\": {\"%s\": {\"const\": \"%s\"}}", model->key,
                name);
        if (!is_default(model, name)) {
            fprintf(stream, ", \"required\": [\"%s\"]", model->key);
        }
        fputs("}, \"then\": {", stream);
        print_keys(block, choice, stream);
        fputs("}}", stream);
    }
    fputc(']', stream);
}

static void print_schema(FILE *stream)
{
    fputs("{\"$schema\": \"https://json-schema.org/draft/2020-12/schema\", "
          "\"title\": \"A masref case\", ",
          stream);
    print_block(&mas_case_block, stream);
    fputs(", \"$defs\": {\"name\": {\"type\": \"string\", \"pattern\": \"\\\\S\"}, "
          "\"names\": {\"anyOf\": [{\"$ref\": \"#/$defs/name\"}, {\"type\": \"array\", "
          "\"minItems\": 1, \"uniqueItems\": true, \"items\": {\"$ref\": \"#/$defs/name\"}}]}, "
          "\"where\": {\"type\": \"object\", "
          "\"additionalProperties\": {\"type\": [\"string\", \"number\"]}}, "
          "\"values\": {\"type\": [\"number\", \"array\"], \"minItems\": 1, "
          "\"items\": {\"$ref\": \"#/$defs/values\"}}}}",
          stream);
}

mas_status mas_fields_print_schema(FILE *stream, mas_messages *messages)
{
    char *text = NULL;
    size_t size = 0;
    FILE *memory = open_memstream(&text, &size);
    if (memory == NULL) {
        return mas_out_of_memory(messages);
    }
    print_schema(memory);
    cJSON *document = NULL;
    mas_status status = fclose(memory) == 0 && text != NULL
                            ? mas_json_parse(text, "the schema", &document, messages)
                            : mas_out_of_memory(messages);
    if (status == MAS_OK) {
        mas_json_print(document, stream);
    }
    cJSON_Delete(document);
    free(text);
    return status;
}
