#include <string.h>

#include "cli.h"
#include "masref/fields.h"
#include "masref/quantities.h"

static void print_blank_rule(const mas_quantity *quantity)
{
    if (quantity->aggregation == MAS_AGE_SHARE) {
        printf("share of the total of `%s`", quantity->numerator);
    } else if (quantity->aggregation == MAS_RATIO) {
        printf("total `%s` over total `%s`", quantity->numerator, quantity->denominator);
    } else {
        fputs(quantity->aggregation == MAS_SUMMED ? "total" : "not summed", stdout);
    }
}

static void print_quantities(void)
{
    puts("# Result quantities\n\n"
         "Printed by `masref reference quantities`. The layout of the file is in\n"
         "[the result table](result-table.md). `season` is blank in a one-season model.\n\n"
         "| Quantity | Indices | Unit | A blank index means | Meaning |\n|---|---|---|---|---|");
    for (size_t position = 0; position < mas_quantity_count(); position++) {
        const mas_quantity *quantity = mas_quantity_at(position);
        const char *separator = "";
        printf("| `%s` | %s", quantity->name, quantity->axes == 0 ? "none" : "");
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            if (quantity->axes & (1U << axis)) {
                printf("%s%s", separator, mas_axis_name(axis));
                separator = ", ";
            }
        }
        printf(" | %s | ", quantity->unit);
        print_blank_rule(quantity);
        printf(" | %s |\n", quantity->meaning);
    }
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    (void)passed;
    static const char *const pages[] = {"fields", "quantities"};
    const char *page = arguments->operands[0];
    if (strcmp(page, pages[0]) == 0) {
        mas_fields_print_reference(stdout);
    } else if (strcmp(page, pages[1]) == 0) {
        print_quantities();
    } else {
        return cli_unknown("page", page, pages, 2, "expected fields or quantities", messages);
    }
    return MAS_OK;
}

const cli_command cli_reference_command = {
    .name = "reference",
    .operands = "fields|quantities",
    .summary = "list every field of a case, or every result quantity",
    .description =
        "Prints, as Markdown, the table from which cases are read or results are written.",
    .examples = "  masref reference fields\n  masref reference quantities\n",
    .least_operands = 1,
    .most_operands = 1,
    .execute = execute};
