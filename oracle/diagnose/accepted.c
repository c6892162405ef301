#include "masoracle/accepted.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/csv.h"
#include "masref/files.h"

static const char *field(mas_csv *csv, const char *column)
{
    return mas_csv_name(csv, mas_csv_column(csv, column));
}

static mas_status refuse(const mas_csv *csv, const char *column, const char *expected,
                         mas_messages *messages)
{
    return mas_fail(messages, MAS_BAD_INPUT, "%s: line %zu: %s: found '%s'; expected %s",
                    csv->source, csv->line, column, mas_csv_field(csv, mas_csv_column(csv, column)),
                    expected);
}

static bool matches(mas_csv *csv, const mas_finding *finding)
{
    const char *quantity = finding->place.quantity != NULL ? finding->place.quantity : "";
    return strcmp(field(csv, "check"), mas_check_name(finding->check)) == 0 &&
           strcmp(field(csv, "cause"), finding->cause != NULL ? finding->cause : "") == 0 &&
           (*field(csv, "quantity") == '\0' || strcmp(field(csv, "quantity"), quantity) == 0);
}

static mas_status accept_line(mas_csv *csv, mas_verdict *verdict, mas_messages *messages)
{
    mas_check check = 0;
    while (check < MAS_CHECKS && strcmp(field(csv, "check"), mas_check_name(check)) != 0) {
        check++;
    }
    if (check == MAS_CHECKS) {
        return refuse(csv, "check", "the name of a check, such as survival or catch", messages);
    }
    if (*field(csv, "reason") == '\0') {
        return refuse(csv, "reason", "why this finding is accepted", messages);
    }
    double most = NAN;
    mas_status status = mas_csv_number(csv, mas_csv_column(csv, "failed"), &most, NULL, messages);
    bool used = false;
    for (size_t i = 0; i < verdict->finding_count && status == MAS_OK; i++) {
        mas_finding *finding = &verdict->findings[i];
        if (matches(csv, finding) && !((double)finding->failed > most)) {
            finding->accepted = mas_verdict_format(verdict, "%s", field(csv, "reason"));
            used = true;
        }
    }
    if (!used && status == MAS_OK) {
        mas_warn(messages, "%s: line %zu: no finding matches this line", csv->source, csv->line);
    }
    return status;
}

mas_status mas_accept_findings(const char *path, mas_verdict *verdict, mas_messages *messages)
{
    static const char *const required[] = {"check", "cause", "reason", NULL};
    char *text = NULL;
    mas_status status = mas_read_text(path, &text, messages);
    if (status != MAS_OK) {
        return status;
    }
    mas_csv csv;
    status = mas_csv_open(&csv, text, mas_input_name(path), required, messages);
    while (status == MAS_OK && mas_csv_next(&csv, &status, messages)) {
        status = accept_line(&csv, verdict, messages);
    }
    mas_csv_close(&csv);
    free(text);
    return status == MAS_OK && verdict->pool.failed ? mas_out_of_memory(messages) : status;
}
