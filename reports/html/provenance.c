/* What made a page, from what, and when. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "html/html.h"
#include "masref/text.h"

#if defined(__GNUC__) && !defined(__clang__)
#define COMPILER "GCC " __VERSION__
#else
#define COMPILER __VERSION__
#endif

struct mas_page_record {
    const char *name, *text;
    struct mas_page_record *next;
};

mas_status mas_page_set_date(mas_page *page, mas_messages *messages)
{
    const double end_of_9999 = 253402300799.0;
    const char *fixed = getenv("SOURCE_DATE_EPOCH");
    double seconds = (double)time(NULL);
    if (fixed != NULL && *fixed != '\0' &&
        !(mas_parse_number(fixed, &seconds, NULL) && seconds >= 0.0 && seconds <= end_of_9999 &&
          seconds == floor(seconds))) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "SOURCE_DATE_EPOCH: expected whole seconds since 1970, not '%s'", fixed);
    }
    time_t moment = (time_t)seconds;
    struct tm parts;
    if (gmtime_r(&moment, &parts) != NULL) {
        strftime(page->date, sizeof page->date, "%Y-%m-%d %H:%M:%S UTC", &parts);
    }
    return MAS_OK;
}

void mas_page_record(mas_page *page, const char *name, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    struct mas_page_record entry = {.name = mas_pool_text(&page->pool, name),
                                    .text = mas_pool_format(&page->pool, format, values)};
    va_end(values);
    struct mas_page_record *record = mas_pool_take(&page->pool, 1, sizeof *record);
    if (page->pool.failed) {
        return;
    }
    for (const struct mas_page_record *old = page->records; old != NULL; old = old->next) {
        if (strcmp(old->name, entry.name) == 0 && strcmp(old->text, entry.text) == 0) {
            return;
        }
    }
    *record = entry;
    *(page->records == NULL ? &page->records : &page->last_record->next) = record;
    page->last_record = record;
}

void mas_page_record_input(mas_page *page, const char *path)
{
    char digest[MAS_SHA256_SIZE];
    mas_status status = mas_file_sha256(path, digest);
    page->pool.failed |= status == MAS_NO_MEMORY;
    if (status == MAS_OK) {
        mas_page_record(page, "Input", "%s\nSHA-256 %s", path, digest);
    } else {
        mas_page_record(page, "Input", "%s (no checksum: not a file that can be read again)",
                        mas_input_name(path));
    }
}

void mas_page_write_provenance(mas_page *page)
{
    fputs("<footer>\n", mas_html_close_block(page));
    mas_page_heading(page, "Provenance");
    mas_page_fact(page, "Version", "masref %s", mas_version());
    mas_page_fact(page, "Commit", "%s", mas_build_commit);
    mas_page_fact(page, "Compiler", "%s", COMPILER);
    mas_page_fact(page, "Date", "%s", page->date);
    for (const struct mas_page_record *record = page->records; record != NULL;
         record = record->next) {
        mas_page_fact(page, record->name, "%s", record->text);
    }
    fputs("</footer>\n", mas_html_close_block(page));
}
