#include "suite_options.h"

#include <string.h>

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

mas_status cli_write_suite(const cli_arguments *arguments, const mas_suite_report *report,
                           mas_messages *messages)
{
    static const struct {
        const char *option;
        mas_status (*write)(const mas_suite_report *, const char *, mas_messages *);
    } formats[] = {{"--json", mas_write_suite_report_json},
                   {"--junit", mas_write_suite_junit}};
    mas_status status =
        cli_text(arguments, "--html") != NULL ? write_page(arguments, report, messages) : MAS_OK;
    for (size_t i = 0; i < sizeof formats / sizeof *formats && status == MAS_OK; i++) {
        const char *path = cli_text(arguments, formats[i].option);
        status = path != NULL ? formats[i].write(report, path, messages) : MAS_OK;
    }
    mas_output draft;
    const char *markdown = NULL;
    status = status == MAS_OK ? cli_markdown_begin(arguments, &draft, &markdown, messages) : status;
    if (markdown != NULL) {
        status = cli_markdown_end(&draft, mas_write_suite_markdown(report, markdown, messages), messages);
    }
    return status;
}
