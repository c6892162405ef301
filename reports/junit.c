#include "junit.h"

static void put_counts(FILE *stream, mas_junit_counts counts)
{
    fprintf(stream, " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" time=\"0\"", counts.tests,
            counts.failures, counts.errors);
}

void mas_junit_begin(FILE *stream, const char *command, const char *subject,
                     mas_junit_counts counts)
{
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"masref\"", stream);
    put_counts(stream, counts);
    fprintf(stream, ">\n  <testsuite name=\"masref %s%s", command, subject != NULL ? ": " : "");
    mas_put_text(stream, MAS_AS_XML, subject);
    fputc('"', stream);
    put_counts(stream, counts);
    fprintf(stream, " skipped=\"%zu\">\n", counts.skipped);
}

void mas_junit_end(FILE *stream)
{
    fputs("  </testsuite>\n</testsuites>\n", stream);
}

void mas_junit_test(FILE *stream, const char *group)
{
    fprintf(stream, "    <testcase classname=\"masref.%s\" time=\"0\" name=\"", group);
}

void mas_junit_outcome(FILE *stream, const char *element, const char *message)
{
    fputs("\">", stream);
    if (element != NULL) {
        fprintf(stream, "\n      <%s message=\"", element);
        mas_put_text(stream, MAS_AS_XML, message);
        fputs("\">", stream);
    }
}

void mas_junit_test_end(FILE *stream, const char *element)
{
    if (element != NULL) {
        fprintf(stream, "</%s>\n    ", element);
    }
    fputs("</testcase>\n", stream);
}
