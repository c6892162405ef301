#include <limits.h>
#include <string.h>

#include "cli.h"
#include "masref/fields.h"
#include "masref/files.h"
#include "masref/quantities.h"
#include "masref/study.h"
#include "masref/usual_names.h"
#include "masreports/suite_report.h"

static void print_blank_rule(const mas_quantity *quantity, FILE *stream)
{
    if (quantity->aggregation == MAS_AGE_SHARE) {
        fprintf(stream, "share of the total of `%s`", quantity->numerator);
    } else if (quantity->aggregation == MAS_RATIO) {
        fprintf(stream, "total `%s` over total `%s`", quantity->numerator, quantity->denominator);
    } else {
        fputs(quantity->aggregation == MAS_SUMMED ? "total" : "not summed", stream);
    }
}

/* As code, with commas between them. */
static void print_list(const char *list, FILE *stream)
{
    for (const char *at = list; at != NULL && *at != '\0'; at += strspn(at, " ")) {
        int length = (int)strcspn(at, " ");
        fprintf(stream, "%s`%.*s`", at > list ? ", " : "", length, at);
        at += length;
    }
}

static void print_meaning(const char *before, const char *quantity, FILE *stream)
{
    if (quantity != NULL) {
        fprintf(stream, "%s`%s`", before, quantity);
    }
}

static void print_usual_names(FILE *stream)
{
    fputs("\n## Usual names\n\n"
          "[Your own tables](result-table.md#your-own-tables) may use these as well. Letter case "
          "and separators do not count, and `#`\n"
          "is a percentage from 20 to 95 in steps of 5. A name with a star is not read so in a "
          "long table.\n\n"
          "| Names | Are read as | Other meanings, which `--read` can give |\n|---|---|---|\n",
          stream);
    for (size_t position = 0; position < mas_usual_name_count(); position++) {
        const mas_usual_name *name = mas_usual_name_at(position);
        fputs("| ", stream);
        print_list(name->names, stream);
        fputs(name->doubtful || name->one_of != MAS_NOT_TAKEN ? " \\* | " : " | ", stream);
        fputs(name->quantity == NULL ? "Nothing until you choose" : "", stream);
        print_meaning("", name->quantity, stream);
        fputs(name->females ? " of the females" : "", stream);
        fputs(name->first_season ? " at the start of the year" : "", stream);
        fputs(name->item != NULL ? " at F = " : "", stream);
        fputs(name->item != NULL ? name->item : "", stream);
        fputs((const char *const[]){"", " of one fleet", " of one survey"}[name->one_of], stream);
        print_meaning("; by age, ", name->at_age, stream);
        print_meaning("; by F, ", name->on_curve, stream);
        fputs(" | ", stream);
        print_list(name->others, stream);
        fputs(" |\n", stream);
    }
    fputs("\n| A part of the objective called | Is the case's one term or component for "
          "|\n|---|---|\n",
          stream);
    for (size_t position = 0; position < mas_usual_part_count(); position++) {
        fputs("| ", stream);
        print_list(mas_usual_part_at(position)->names, stream);
        fputs(" | ", stream);
        print_list(mas_usual_part_at(position)->parts, stream);
        fputs(" |\n", stream);
    }
}

static void print_quantities(FILE *stream)
{
    fputs("# Result quantities\n\n"
          "Printed by `masref reference quantities`. The layout of the file is in\n"
          "[the result table](result-table.md). `season` is blank in a one-season model.\n\n"
          "| Quantity | Indices | Unit | A blank index means | Meaning |\n|---|---|---|---|---|\n",
          stream);
    for (size_t position = 0; position < mas_quantity_count(); position++) {
        const mas_quantity *quantity = mas_quantity_at(position);
        const char *separator = "";
        fprintf(stream, "| `%s` | %s", quantity->name, quantity->axes == 0 ? "none" : "");
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            if (quantity->axes & (1U << axis)) {
                fprintf(stream, "%s%s", separator, mas_axis_name(axis));
                separator = ", ";
            }
        }
        fprintf(stream, " | %s | ", quantity->unit);
        print_blank_rule(quantity, stream);
        fprintf(stream, " | %s |\n", quantity->meaning);
    }
    print_usual_names(stream);
}

static mas_status print_traceability(FILE *stream, mas_messages *messages)
{
    char folder[PATH_MAX];
    char path[PATH_MAX + sizeof "/equations.csv"];
    snprintf(path, sizeof path, "%s/equations.csv", cli_own_cases(folder, sizeof folder));
    mas_trace trace = {0};
    mas_status status = mas_trace_read(path, &trace, messages);
    if (status == MAS_OK) {
        mas_print_traceability(&trace, stream);
    }
    mas_trace_free(&trace);
    return status;
}

enum {
    FIELDS,
    QUANTITIES,
    SCHEMA,
    MAN,
    TRACEABILITY,
    STUDY,
    PAGES
};

static mas_status print_page(size_t page, FILE *stream, mas_messages *messages)
{
    if (page == SCHEMA) {
        return mas_fields_print_schema(stream, messages);
    }
    if (page == TRACEABILITY) {
        return print_traceability(stream, messages);
    }
    void (*const print[])(FILE *) = {[FIELDS] = mas_fields_print_reference,
                                     [QUANTITIES] = print_quantities,
                                     [MAN] = cli_print_man_page,
                                     [STUDY] = mas_study_print_reference};
    print[page](stream);
    return MAS_OK;
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    (void)passed;
    static const char *const pages[PAGES] = {"fields", "quantities",   "schema",
                                             "man",    "traceability", "study"};
    size_t page = 0;
    if (cli_choose("page", arguments->operands[0], pages, PAGES,
                   "expected fields or quantities, or schema, man, traceability or study", &page,
                   messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    const char *path = cli_text(arguments, "-o");
    mas_output output;
    mas_status status = mas_output_open(&output, path != NULL ? path : "-", messages);
    status = status == MAS_OK ? print_page(page, output.stream, messages) : status;
    if (status != MAS_OK) {
        mas_output_abandon(&output);
        return status;
    }
    return mas_output_finish(&output, messages);
}

const cli_command cli_reference_command = {
    .name = "reference",
    .operands = "fields|quantities|schema|man|traceability|study",
    .summary = "list every field of a case, or every result quantity",
    .description =
        "Prints, as Markdown, the table from which cases are read or results are written.\n"
        "'schema' prints the fields as a JSON Schema, and 'man' this help as a manual page.\n"
        "'traceability' says what in the source documents is not implemented.\n"
        "'study' lists the fields of a study for 'masref mse'.",
    .examples = "  masref reference fields\n  masref reference quantities\n"
                "  masref reference schema -o case.schema.json\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"-o", "FILE", "write there instead of to standard output", true}},
    .execute = execute};
