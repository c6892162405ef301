/* The field table as Markdown. */
#include "case/fields.h"

static void print_holds(const mas_field *field, FILE *stream)
{
    static const char *const kinds[] = {[MAS_FIELD_PARAMETER] = "parameter",
                                        [MAS_FIELD_MATRIX] = "matrix",
                                        [MAS_FIELD_NUMBER] = "number",
                                        [MAS_FIELD_INTEGER] = "whole number",
                                        [MAS_FIELD_FLAG] = "true or false",
                                        [MAS_FIELD_TEXT] = "text",
                                        [MAS_FIELD_NAME] = "name",
                                        [MAS_FIELD_CHOICE] = "one of",
                                        [MAS_FIELD_MODEL] = "one of",
                                        [MAS_FIELD_AREA] = "an area's name",
                                        [MAS_FIELD_AREA_SET] = "list of areas' names",
                                        [MAS_FIELD_NAMES] = "list of names",
                                        [MAS_FIELD_NUMBERS] = "list of numbers",
                                        [MAS_FIELD_BLOCK] = "block",
                                        [MAS_FIELD_LIST] = "list of blocks"};
    char list[MAS_MESSAGE_SIZE];
    fprintf(stream, "%s%s", field->may_be_bare ? "number, or " : "", kinds[field->type]);
    if (field->choices != NULL) {
        fprintf(stream, " %s", mas_list_choices(field, 0, list));
    }
    if (field->axes != 0) {
        fprintf(stream, " by %s", mas_list_axes(field->axes, list));
    }
    if (field->range != NULL) {
        fprintf(stream, "; %s", field->range->words);
    }
}

static void print_row(const mas_field *field, const mas_field *model, FILE *stream)
{
    fprintf(stream, "| `%s`", field->key);
    if (model != NULL && field->models != 0) {
        char list[MAS_MESSAGE_SIZE];
        fprintf(stream, " (%s)", mas_list_choices(model, field->models, list));
    }
    fputs(" | ", stream);
    print_holds(field, stream);
    if (field->fallback != NULL) {
        fprintf(stream, " | `%s`", field->fallback);
    } else {
        fprintf(stream, " | %s", field->required ? "required" : "absent");
    }
    fprintf(stream, " | %s |\n", field->meaning);
}

static void print_block(const mas_block *block, const char *path, FILE *stream)
{
    fputs("| Key (models) | Holds | Default | Meaning |\n|---|---|---|---|\n", stream);
    const mas_field *model = NULL;
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        model = field->type == MAS_FIELD_MODEL ? field : model;
        print_row(field, model, stream);
    }
    for (const mas_field *field = block->fields; field->key != NULL; field++) {
        const mas_block *inner =
            field->with_model != NULL ? field->with_model->block : field->block;
        if (inner != NULL) {
            char inner_path[MAS_MESSAGE_SIZE];
            snprintf(inner_path, sizeof inner_path, "%s", path);
            mas_append(inner_path, ".", "%s%s", field->key,
                       field->type == MAS_FIELD_LIST ? ".NAME" : "");
            fprintf(stream, "\n## `%s`\n\n", inner_path);
            print_block(inner, inner_path, stream);
        }
    }
}

void mas_block_print_reference(const mas_block *block, FILE *stream)
{
    fputs("## The top level\n\n", stream);
    print_block(block, "", stream);
}

void mas_fields_print_reference(FILE *stream)
{
    fputs("# A case's fields\n\n"
          "Printed by `masref reference fields`. [The case format](case-format.md) has the "
          "rules.\n\n",
          stream);
    mas_block_print_reference(&mas_case_block, stream);
}
