#include "verdict_words.h"

#include <math.h>

void mas_put_counts(FILE *stream, const mas_verdict *verdict)
{
    size_t accepted = 0;
    for (size_t i = 0; i < verdict->finding_count; i++) {
        accepted += verdict->findings[i].accepted != NULL;
    }
    if (verdict->failed == 0 && mas_verdict_passed(verdict)) {
        fprintf(stream, "all %zu values agree", verdict->compared);
    } else {
        fprintf(stream, "%zu of %zu values differ", verdict->failed, verdict->compared);
    }
    fputs(verdict->audited ? ", each equation checked on its own" : "", stream);
    fprintf(stream, " (rtol %g, atol %g)", verdict->tolerance.rtol, verdict->tolerance.atol);
    if (accepted > 0) {
        fprintf(stream, "; findings accepted: %zu of %zu", accepted, verdict->finding_count);
    }
}

static void put_label(FILE *stream, const char *prefix, const char *label)
{
    fprintf(stream, "%s%-10s", prefix, label);
}

static void put_line(FILE *stream, mas_markup markup, const char *prefix, const char *label,
                     const char *text)
{
    if (text != NULL) {
        put_label(stream, prefix, label);
        mas_put_text(stream, markup, text);
        fputc('\n', stream);
    }
}

static void put_worked_value(FILE *stream, mas_markup markup, const char *prefix,
                             const mas_finding *finding)
{
    const mas_place *place = &finding->place;
    char where[MAS_PLACE_SIZE];
    put_label(stream, prefix, "at:");
    mas_put_text(stream, markup, place->quantity);
    fputs(" (", stream);
    mas_put_text(stream, markup, mas_place_text(place, where));
    fputc(')', stream);
    if (place->line > 0) {
        fprintf(stream, ", line %u", place->line);
    }
    fputc('\n', stream);
    for (size_t i = 0; i < finding->input_count; i++) {
        put_label(stream, prefix, "given:");
        mas_put_text(stream, markup, finding->inputs[i].name);
        fprintf(stream, " = %.12g\n", finding->inputs[i].value);
    }
    put_line(stream, markup, prefix, "given:", finding->more_inputs ? "and so on" : NULL);
    put_label(stream, prefix, "wanted:");
    fprintf(stream, "%.15g\n", place->want);
    put_label(stream, prefix, "got:");
    fprintf(stream, "%.15g (error %.1e)\n", place->got, place->error);
}

void mas_put_finding_details(FILE *stream, mas_markup markup, const char *prefix,
                             const mas_finding *finding)
{
    put_line(stream, markup, prefix, "accepted:", finding->accepted);
    put_line(stream, markup, prefix, "cause:", finding->cause);
    put_line(stream, markup, prefix,
             finding->cause != NULL ? "also:" : "pattern:", finding->explanation);
    put_line(stream, markup, prefix, "equation:", finding->equation);
    if (finding->place.quantity != NULL) {
        put_worked_value(stream, markup, prefix, finding);
    }
    if (finding->failed > 1) {
        put_label(stream, prefix, "covers:");
        fprintf(stream, "%zu values\n", finding->failed);
    }
}

void mas_put_gap(FILE *stream, mas_markup markup, const mas_gap *gap)
{
    fprintf(stream, "%s: ", mas_check_name(gap->check));
    mas_put_text(stream, markup, gap->what);
    fputs("; needs ", stream);
    mas_put_text(stream, markup, gap->needs);
}

void mas_put_widened(FILE *stream, const mas_verdict *verdict)
{
    double widest = 0.0;
    for (size_t i = 0; i < verdict->summary_count; i++) {
        widest = fmax(widest, verdict->summaries[i].widest);
    }
    if (verdict->widened > 0) {
        fprintf(stream,
                "\nThe candidate printed few digits, or has a grid of F. Passed only for that "
                "reason: %zu, with errors "
                "up to %.1e.\n",
                verdict->widened, widest);
    }
}

/* Quantities that the candidate lacks altogether share a paragraph. */
static void put_absent(FILE *stream, mas_markup markup, const char *prefix,
                       const mas_verdict *verdict)
{
    const int line = 96;
    int column = 0;
    for (size_t i = 0; i < verdict->note_count; i++) {
        const char *quantity = verdict->notes[i].example.quantity;
        if (verdict->notes[i].kind != MAS_NOTE_ABSENT) {
            continue;
        }
        if (column == 0) {
            column = fprintf(stream, "%sleft out by the candidate: ", prefix);
        } else if (markup == MAS_AS_PLAIN && column + mas_text_width(quantity) > line) {
            column = fprintf(stream, ",\n%s  ", prefix);
        } else {
            column += fprintf(stream, ", ");
        }
        mas_put_text(stream, markup, quantity);
        column += mas_text_width(quantity);
    }
    fputs(column > 0 ? "\n" : "", stream);
}

void mas_put_not_checked(FILE *stream, mas_markup markup, const char *prefix,
                         const mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->gap_count; i++) {
        fputs(prefix, stream);
        mas_put_gap(stream, markup, &verdict->gaps[i]);
        fputc('\n', stream);
    }
    for (mas_note_kind kind = 0; kind < MAS_NOTE_ABSENT; kind++) {
        for (size_t i = 0; i < verdict->note_count; i++) {
            if (verdict->notes[i].kind == kind) {
                fputs(prefix, stream);
                mas_put_text(stream, markup, verdict->notes[i].message);
                fputc('\n', stream);
            }
        }
    }
    put_absent(stream, markup, prefix, verdict);
}
