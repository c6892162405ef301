/* --html, for any command:
 *
 *     if (status == MAS_OK && cli_text(arguments, "--html") != NULL) {
 *         mas_page page;
 *         status = cli_page_open(arguments, "Forecast", model->title, &page, messages);
 *         if (status == MAS_OK) {
 *             mas_page_forecast(&page, ...);
 *             status = mas_page_finish(&page, messages);
 *         }
 *     }
 */
#ifndef MASREF_CLI_HTML_H
#define MASREF_CLI_HTML_H

#include "cli.h"
#include "masreports/page.h"

#define CLI_HTML_OPTION                                                                            \
    {                                                                                              \
        "--html", "FILE", "write a report as one self-contained page", true                        \
    }

/* Opens the page that --html names (see mas_page_open). Records the command line, and the checksum
 * of each file that the command has read. */
mas_status cli_page_open(const cli_arguments *arguments, const char *kind, const char *title,
                         mas_page *page, mas_messages *messages);

#endif
