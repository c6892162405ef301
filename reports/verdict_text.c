/* A verdict on the terminal: the outcome first, then where it starts, then the detail. */
#include <math.h>
#include <string.h>

#include "masreports/verdict_report.h"

static void print_summaries(const mas_verdict *verdict, FILE *stream)
{
    int width = (int)strlen("quantity");
    double widest = 0.0;
    for (size_t i = 0; i < verdict->summary_count; i++) {
        width = (int)fmax(width, (double)strlen(verdict->summaries[i].quantity));
        widest = fmax(widest, verdict->summaries[i].widest);
    }
    fprintf(stream, "\n  %-*s %8s %8s %12s  at\n", width, "quantity", "compared", "failed",
            "worst error");
    for (size_t i = 0; i < verdict->summary_count; i++) {
        const mas_summary *summary = &verdict->summaries[i];
        char where[MAS_PLACE_SIZE];
        fprintf(stream, "  %-*s %8zu %8zu %12.1e  %s\n", width, summary->quantity,
                summary->compared, summary->failed, summary->worst.error,
                summary->worst.error == 0.0 ? "-" : mas_place_text(&summary->worst, where));
    }
    if (verdict->widened > 0) {
        fprintf(stream,
                "\nThe candidate printed few digits. Passed only for that reason: %zu, with errors "
                "up to %.1e.\n",
                verdict->widened, widest);
    }
}

/* Quantities that the candidate lacks altogether share a paragraph. */
static void print_absent(const mas_verdict *verdict, FILE *stream)
{
    const int line = 96;
    int column = 0;
    for (size_t i = 0; i < verdict->note_count; i++) {
        const char *quantity = verdict->notes[i].example.quantity;
        if (verdict->notes[i].kind != MAS_NOTE_ABSENT) {
            continue;
        }
        if (column == 0) {
            column = fprintf(stream, "  left out by the candidate: %s", quantity);
        } else if (column + (int)strlen(quantity) > line) {
            column = fprintf(stream, ",\n    %s", quantity);
        } else {
            column += fprintf(stream, ", %s", quantity);
        }
    }
    fputs(column > 0 ? "\n" : "", stream);
}

void mas_print_verdict(const mas_verdict *verdict, FILE *stream)
{
    if (mas_verdict_passed(verdict)) {
        fprintf(stream, "PASS: all %zu values agree", verdict->compared);
    } else {
        fprintf(stream, "FAIL: %zu of %zu values differ", verdict->failed, verdict->compared);
    }
    fprintf(stream, " (rtol %g, atol %g)\n  expected:  %s\n  candidate: %s\n",
            verdict->tolerance.rtol, verdict->tolerance.atol, verdict->expected,
            verdict->candidate);
    fputs(verdict->finding_count > 0 ? "\nWhere it starts, earliest first:\n" : "", stream);
    for (size_t i = 0; i < verdict->finding_count; i++) {
        fprintf(stream, "  %s: %s\n", mas_check_name(verdict->findings[i].check),
                verdict->findings[i].message);
    }
    print_summaries(verdict, stream);
    fputs(verdict->note_count > 0 ? "\nNot checked:\n" : "", stream);
    for (mas_note_kind kind = 0; kind < MAS_NOTE_ABSENT; kind++) {
        for (size_t i = 0; i < verdict->note_count; i++) {
            if (verdict->notes[i].kind == kind) {
                fprintf(stream, "  %s\n", verdict->notes[i].message);
            }
        }
    }
    print_absent(verdict, stream);
}
