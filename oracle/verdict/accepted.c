#include "masoracle/accepted.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "masref/csv.h"
#include "masref/files.h"
#include "masref/text.h"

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

/* Lines that were written before there were checks for ensembles and forecasts name this one. */
static mas_check former_check(const char *quantity)
{
    static const struct {
        const char *part;
        mas_check check;
    } rules[] = {{"weight", MAS_CHECK_SIZE},
                 {"spawning_", MAS_CHECK_SPAWNING_BIOMASS},
                 {"recruit", MAS_CHECK_RECRUITMENT},
                 {"catch_", MAS_CHECK_CATCH}};
    const mas_check check = mas_check_of_quantity(quantity);
    if (check < MAS_CHECK_ENSEMBLE) {
        return check;
    }
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++) {
        if (strstr(quantity, rules[i].part) != NULL) {
            return rules[i].check;
        }
    }
    return MAS_CHECK_TOTALS;
}

static bool matches(mas_csv *csv, mas_check check, const mas_finding *finding)
{
    const char *quantity = finding->place.quantity != NULL ? finding->place.quantity : "";
    return (check == finding->check ||
            (finding->check >= MAS_CHECK_ENSEMBLE && check == former_check(quantity))) &&
           strcmp(field(csv, "cause"), finding->cause != NULL ? finding->cause : "") == 0 &&
           (*field(csv, "quantity") == '\0' || strcmp(field(csv, "quantity"), quantity) == 0);
}

/* NaN where the line sets none. */
static mas_status read_limit(mas_csv *csv, const char *column, double *limit,
                             mas_messages *messages)
{
    const mas_status status =
        mas_csv_number(csv, mas_csv_column(csv, column), limit, NULL, messages);
    bool is_nan = strcmp(column, "largest_error") == 0 &&
                  mas_same_word(mas_csv_field(csv, mas_csv_column(csv, column)), "nan");
    return status == MAS_OK && (*limit < 0.0 || is_nan)
               ? refuse(csv, column, "a number that is not negative, or a blank", messages)
               : status;
}

/* No value fails in a flagged finding, so its size is that of its effect; NaN if that is not known.
 */
static double error_of(const mas_finding *finding)
{
    const mas_effect *effect = &finding->effect;
    if (!finding->of_input || finding->largest_error > 0.0) {
        return finding->largest_error;
    }
    return effect->measured
               ? fmax(effect->spawning_biomass, fmax(effect->f, effect->reference_points))
               : NAN;
}

/* Why a line that names this finding does not accept it; NULL if it does. */
static const char *objection(const mas_finding *finding, double most_failed, double largest_error,
                             mas_verdict *verdict)
{
    if (finding->impossible) {
        return "has a value that is NaN, infinite or a negative amount, which is never accepted";
    }
    if ((double)finding->failed > most_failed) {
        return mas_verdict_format(verdict, "covers %zu values, and failed allows %g",
                                  finding->failed, most_failed);
    }
    if (!isnan(largest_error) && finding->of_input && isnan(error_of(finding))) {
        return "has no size that largest_error could limit";
    }
    if (!isnan(largest_error) && !(error_of(finding) <= largest_error)) {
        return mas_verdict_format(verdict, "has an error of %.9g, and largest_error allows %.9g",
                                  error_of(finding), largest_error);
    }
    return NULL;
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
    double most_failed = NAN;
    double largest_error = NAN;
    if (read_limit(csv, "failed", &most_failed, messages) != MAS_OK ||
        read_limit(csv, "largest_error", &largest_error, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    bool used = false;
    const char *refusal = NULL;
    for (size_t i = 0; i < verdict->finding_count; i++) {
        mas_finding *finding = &verdict->findings[i];
        if (!matches(csv, check, finding)) {
            continue;
        }
        const char *why = objection(finding, most_failed, largest_error, verdict);
        if (why == NULL) {
            finding->accepted = mas_verdict_format(verdict, "%s", field(csv, "reason"));
            used = true;
        } else if (refusal == NULL || finding->impossible) {
            refusal = mas_verdict_format(verdict, "finding %zu %s", i + 1, why);
        }
    }
    if (!used || refusal != NULL) {
        mas_warn(messages, "%s: line %zu: %s%s%s", csv->source, csv->line,
                 used ? "" : "no finding matches this line", !used && refusal != NULL ? ": " : "",
                 refusal != NULL ? refusal : "");
    }
    return MAS_OK;
}

/* A misspelt column would lift its limit. A name beside the column that it resembles is another. */
static mas_status check_columns(const mas_csv *csv, mas_messages *messages)
{
    static const char *const known[] = {"check",  "cause",    "reason",
                                        "failed", "quantity", "largest_error"};
    for (int column = 0; column < csv->column_count; column++) {
        const char *name = csv->columns[column];
        const char *nearest = mas_nearest_name(name, known, sizeof known / sizeof *known);
        if (nearest != NULL && mas_csv_column(csv, nearest) == MAS_NO_COLUMN) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "%s: line %zu: unknown column '%s'; did you mean '%s'?", csv->source,
                            csv->line, name, nearest);
        }
        if (nearest == NULL || strcmp(nearest, name) != 0) {
            mas_csv_warn_unused(csv, column, messages);
        }
    }
    return MAS_OK;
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
    status = status == MAS_OK ? check_columns(&csv, messages) : status;
    while (status == MAS_OK && mas_csv_next(&csv, &status, messages)) {
        status = accept_line(&csv, verdict, messages);
    }
    mas_csv_close(&csv);
    free(text);
    return status == MAS_OK && verdict->pool.failed ? mas_out_of_memory(messages) : status;
}
