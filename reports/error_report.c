#include "masreports/error_report.h"
#include "junit.h"

void mas_print_warnings(const mas_messages *messages, FILE *stream)
{
    for (size_t i = 0; i < messages->warning_count; i++) {
        fputs("masref: warning: ", stream);
        mas_put_text(stream, MAS_AS_PLAIN, messages->warnings[i]);
        fputc('\n', stream);
    }
    if (messages->warnings_dropped > 0) {
        fprintf(stream, "masref: and %zu more warnings\n", messages->warnings_dropped);
    }
}

typedef struct {
    const char *command, *error;
} failed_run;

static void put_error(FILE *stream, const void *subject)
{
    const failed_run *run = subject;
    mas_junit_begin(stream, "error", run->command, (mas_junit_counts){.tests = 1, .errors = 1});
    mas_junit_test(stream, "run");
    fputs("verdict", stream);
    mas_junit_outcome(stream, "error", run->error);
    mas_put_text(stream, MAS_AS_XML, run->error);
    mas_junit_test_end(stream, "error");
    mas_junit_end(stream);
}

mas_status mas_write_error_junit(const char *command, const char *error, const char *path,
                                 mas_messages *messages)
{
    return mas_write_report(path, put_error, &(failed_run){command, error}, messages);
}
