/* One line of progress on a terminal, written over as the job goes on. */
#include <unistd.h>

#include "cli.h"

static void show(void *context, const char *stage, size_t done, size_t total)
{
    enum {
        MOST_UPDATES = 200
    };
    FILE *terminal = context;
    if (stage == NULL) {
        fputs("\r\033[K", terminal);
    } else if (total == 0) {
        fprintf(terminal, "\r\033[K%s: %zu", stage, done);
    } else if (done == total || done % (total / MOST_UPDATES + 1) == 0) {
        fprintf(terminal, "\r\033[K%s: %zu of %zu", stage, done, total);
    }
}

mas_progress cli_progress(void)
{
    return isatty(STDERR_FILENO) ? (mas_progress){show, stderr} : (mas_progress){0};
}
