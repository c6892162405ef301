#include "html.h"
#include "markdown.h"
#include "masreports/conformance_report.h"

static mas_status write_markdown(const void *table, const char *path, mas_messages *messages)
{
    return mas_write_conformance_markdown(table, path, messages);
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    (void)passed;
    mas_conformance table = {0};
    mas_status status =
        mas_conformance_read(arguments->operands, arguments->operand_count, &table, messages);
    if (status == MAS_OK && cli_text(arguments, "--html") != NULL) {
        mas_page page;
        status = cli_page_open(arguments, "Conformance", NULL, &page, messages);
        if (status == MAS_OK) {
            mas_page_conformance(&page, &table);
            status = mas_page_finish(&page, messages);
        }
    }
    status =
        status == MAS_OK ? cli_write_markdown(arguments, write_markdown, &table, messages) : status;
    if (status == MAS_OK) {
        mas_print_conformance(&table, cli_text_stream(arguments));
    }
    mas_pool_free(&table.pool);
    return status;
}

const cli_command cli_conformance_command = {
    .name = "conformance",
    .operands = "VERDICT...",
    .summary = "show several implementations' verdicts side by side",
    .description =
        "Each VERDICT is a file from --json of verify, stress, compare or audit, and its name "
        "heads\n"
        "its column. This judges nothing anew, so failed verdicts do not give exit status 1.",
    .examples = "  masref conformance reference.json my-model.json --html conformance.html\n",
    .least_operands = 1,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {CLI_MARKDOWN_OPTIONS("write the table as Markdown"), CLI_HTML_OPTION},
    .execute = execute};
