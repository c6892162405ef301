#include "verdict_phrases.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "markup.h"

const char *mas_outcome_words(const mas_verdict *verdict)
{
    return !mas_verdict_passed(verdict)      ? "FAIL"
           : mas_verdict_is_partial(verdict) ? "PASS in part"
                                             : "PASS";
}

static const char *program_headline(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE])
{
    char words[MAS_MESSAGE_SIZE];
    *buffer = '\0';
    mas_say(buffer, "%s: %s", mas_outcome_words(verdict),
            mas_program_outcome_words(verdict, words));
    mas_say(buffer, "; %s", mas_coverage_words(verdict, words));
    return buffer;
}

const char *mas_verdict_headline(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE])
{
    if (mas_is_of_program(verdict)) {
        return program_headline(verdict, buffer);
    }
    size_t accepted = 0;
    for (size_t i = 0; i < verdict->finding_count; i++) {
        accepted += verdict->findings[i].accepted != NULL;
    }
    bool in_part = verdict->rows_not_checked > 0;
    snprintf(buffer, MAS_MESSAGE_SIZE, "%s: ", mas_outcome_words(verdict));
    if (in_part) {
        mas_say(buffer, "%zu of %zu values checked%s; ", verdict->rows - verdict->rows_not_checked,
                verdict->rows, verdict->strict ? MAS_STRICT_WORDS : "");
    }
    if (verdict->failed > 0 || verdict->compared == 0 || accepted < verdict->finding_count) {
        mas_say(buffer, "%zu of %zu values differ", verdict->failed, verdict->compared);
    } else if (in_part) {
        mas_say(buffer, "those agree");
    } else {
        mas_say(buffer, "all %zu values agree", verdict->compared);
    }
    mas_say(buffer, "%s (rtol %g, atol %g)",
            verdict->audited ? ", each equation checked on its own" : "", verdict->tolerance.rtol,
            verdict->tolerance.atol);
    if (accepted > 0) {
        mas_say(buffer, "; findings accepted: %zu of %zu", accepted, verdict->finding_count);
    }
    char lacks[MAS_MESSAGE_SIZE];
    if (*mas_lack_words(verdict, lacks) != '\0') {
        mas_say(buffer, "; %s", lacks);
    }
    return buffer;
}

const char *mas_lack_words(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE])
{
    size_t unread = mas_verdict_unread(verdict);
    *buffer = '\0';
    if (verdict->rows_missing > 0) {
        mas_say(buffer, "%zu %s missing%s", verdict->rows_missing,
                verdict->rows_missing == 1 ? "row is" : "rows are", unread > 0 ? "; " : "");
    }
    if (unread > 0) {
        mas_say(buffer, "%zu %s not read", unread,
                unread == 1 ? "part of the files was" : "parts of the files were");
    }
    return buffer;
}

const char *mas_widened_words(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE])
{
    double widest = 0.0;
    bool points = false;
    bool sampled = false;
    for (size_t i = 0; i < verdict->summary_count; i++) {
        const mas_summary *summary = &verdict->summaries[i];
        widest = fmax(widest, summary->widest);
        sampled = sampled || (summary->widened > 0 && summary->sampled);
        points = points || (summary->widened > 0 &&
                            mas_check_of_quantity(summary->quantity) == MAS_CHECK_REFERENCE_POINTS);
    }
    int used = snprintf(
        buffer, MAS_MESSAGE_SIZE,
        "%zu %s only to within rounding (as when a program printed few digits)%s%s. The largest "
        "relative difference among them is %.1e.",
        verdict->widened, verdict->widened == 1 ? "value agrees" : "values agree",
        points ? ", or a step of the grid of F" : "",
        sampled ? ", or the Monte Carlo error of a random forecast" : "", widest);
    if (verdict->case_digits > 0) {
        snprintf(buffer + used, MAS_MESSAGE_SIZE - (size_t)used,
                 " The case itself was taken to be rounded to %d digits.", verdict->case_digits);
    }
    return buffer;
}

const char *mas_coarse_words(bool sampled)
{
    return sampled
               ? "Monte Carlo error hides an error of 1%. More replicates narrow it, and a table "
                 "with each replicate and its deviates has none. The checks could see only:"
               : "Rounding is too coarse to show an error of 1%. The checks could see only:";
}

const char *mas_resolution_words(const mas_summary *summary, char buffer[MAS_MESSAGE_SIZE])
{
    double percent = 100.0 * summary->resolution;
    snprintf(buffer, MAS_MESSAGE_SIZE, "errors above about %.*f%%", percent < 10.0, percent);
    return buffer;
}

const char *mas_extent_words(const mas_finding *finding, char buffer[MAS_MESSAGE_SIZE])
{
    *buffer = '\0';
    if (finding->largest_error > 0.0) {
        mas_say(buffer, ", with errors up to %.1e", finding->largest_error);
    }
    if (finding->impossible) {
        mas_say(buffer, ", among them NaN, infinity or a negative amount");
    }
    return buffer;
}

const char *mas_wanted_words(const mas_place *place, char buffer[MAS_MESSAGE_SIZE])
{
    snprintf(buffer, MAS_MESSAGE_SIZE, "%.15g", place->want);
    return isfinite(place->want) ? buffer : (isfinite(place->got) ? "no value" : "a finite number");
}

bool mas_has_worked_value(const mas_finding *finding)
{
    return finding->place.quantity != NULL && (!finding->of_input || finding->place.error > 0.0);
}

bool mas_is_idle(const mas_gap *gap)
{
    return strcmp(gap->what, MAS_WHOLE_CHECK) == 0;
}
