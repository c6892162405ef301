#include "verdict_options.h"

#include <string.h>

#include "masoracle/accepted.h"
#include "masreports/verdict_page.h"
#include "masreports/verdict_report.h"

static mas_status write_page(const cli_arguments *arguments, const mas_verdict *verdict,
                             cli_verdict_page wanted, mas_messages *messages)
{
    const char *folder_end = verdict->candidate != NULL ? strrchr(verdict->candidate, '/') : NULL;
    mas_page page;
    mas_status status =
        cli_page_open(arguments, wanted.kind,
                      folder_end != NULL ? folder_end + 1 : verdict->candidate, &page, messages);
    if (status != MAS_OK) {
        return status;
    }
    wanted.write(&page, verdict, wanted.subject);
    return mas_page_finish(&page, messages);
}

static mas_status write_markdown(const void *verdict, const char *path, mas_messages *messages)
{
    return mas_write_verdict_markdown(verdict, path, messages);
}

static void write_verdict(mas_page *page, const mas_verdict *verdict, const void *subject)
{
    (void)subject;
    mas_page_verdict(page, verdict);
}

mas_status cli_report_verdict(const cli_arguments *arguments, mas_verdict *verdict, bool *passed,
                              mas_messages *messages)
{
    cli_verdict_page page = {verdict->audited ? "Audit" : "Comparison", write_verdict, NULL};
    return cli_report_verdict_with(arguments, verdict, page, passed, messages);
}

mas_status cli_report_verdict_with(const cli_arguments *arguments, mas_verdict *verdict,
                                   cli_verdict_page page, bool *passed, mas_messages *messages)
{
    static const struct {
        const char *option;
        mas_status (*write)(const mas_verdict *, const char *, mas_messages *);
    } formats[] = {{"--json", mas_write_verdict_json}, {"--junit", mas_write_verdict_junit}};
    verdict->strict = cli_strict(arguments);
    const char *accepted = cli_text(arguments, "--accept");
    mas_status status = cli_protect_inputs(arguments, messages);
    if (status == MAS_OK && accepted != NULL) {
        status = cli_protect(arguments, accepted, messages);
        status = status == MAS_OK ? mas_accept_findings(accepted, verdict, messages) : status;
    }
    for (size_t i = 0; i < sizeof formats / sizeof *formats && status == MAS_OK; i++) {
        const char *path = cli_text(arguments, formats[i].option);
        status = path != NULL ? formats[i].write(verdict, path, messages) : MAS_OK;
    }
    if (status == MAS_OK && cli_text(arguments, "--html") != NULL) {
        status = write_page(arguments, verdict, page, messages);
    }
    status = status == MAS_OK ? cli_write_markdown(arguments, write_markdown, verdict, messages)
                              : status;
    if (status == MAS_OK) {
        mas_print_verdict(verdict, cli_text_stream(arguments));
        mas_verdict_warn(verdict, messages);
        *passed = mas_verdict_passed(verdict);
    }
    return status;
}
