#include "suite_options.h"

#include <string.h>

mas_status cli_declared_adapter(const cli_arguments *arguments, mas_adapter *adapter,
                                mas_declaration **declaration, mas_messages *messages)
{
    *declaration = NULL;
    mas_status status = cli_adapter(arguments, adapter, messages);
    if (status == MAS_OK && adapter->command != NULL) {
        status = mas_declaration_find(adapter->command, declaration, messages);
    }
    adapter->declaration = *declaration;
    return status == MAS_OK && *declaration != NULL
               ? cli_protect(arguments, mas_declaration_source(*declaration), messages)
               : status;
}

static mas_status write_page(const cli_arguments *arguments, const mas_suite_report *report,
                             mas_messages *messages)
{
    const char *kind = strcmp(report->command, "verify") == 0 ? "Verification by the case suite"
                                                              : "Test on random cases";
    mas_page page;
    mas_status status = cli_page_open(arguments, kind, NULL, &page, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_page_suite(&page, report);
    return mas_page_finish(&page, messages);
}

static mas_status write_markdown(const void *report, const char *path, mas_messages *messages)
{
    return mas_write_suite_markdown(report, path, messages);
}

static void warn_of_parts(const mas_suite *suite, mas_messages *messages)
{
    const mas_suite_case *example = NULL;
    for (const mas_suite_case *entry = suite->cases; entry < suite->cases + suite->count; entry++) {
        if (example == NULL && mas_case_in_part(entry) && entry->unchecked != NULL) {
            example = entry;
        }
    }
    char extent[MAS_EXTENT_SIZE];
    if (suite->in_part > 0) {
        mas_warn(messages, "%zu case%s compared only in part: %s%s%s", suite->in_part,
                 suite->in_part == 1 ? " was" : "s were", mas_suite_extent(suite, extent),
                 example != NULL ? "; for example, " : "",
                 example != NULL ? example->unchecked : "");
    }
}

mas_status cli_write_suite(const cli_arguments *arguments, const mas_suite_report *report,
                           mas_messages *messages)
{
    static const struct {
        const char *option;
        mas_status (*write)(const mas_suite_report *, const char *, mas_messages *);
    } formats[] = {{"--json", mas_write_suite_report_json}, {"--junit", mas_write_suite_junit}};
    warn_of_parts(report->suite, messages);
    mas_status status =
        cli_text(arguments, "--html") != NULL ? write_page(arguments, report, messages) : MAS_OK;
    for (size_t i = 0; i < sizeof formats / sizeof *formats && status == MAS_OK; i++) {
        const char *path = cli_text(arguments, formats[i].option);
        status = path != NULL ? formats[i].write(report, path, messages) : MAS_OK;
    }
    return status == MAS_OK ? cli_write_markdown(arguments, write_markdown, report, messages)
                            : status;
}
