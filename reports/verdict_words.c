#include "verdict_words.h"

#include <math.h>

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

static void put_place(FILE *stream, mas_markup markup, const char *prefix, const mas_place *place)
{
    char where[MAS_PLACE_SIZE];
    put_label(stream, prefix, "at:");
    mas_put_text(stream, markup, place->quantity);
    fputs(" (", stream);
    mas_put_text(stream, markup, mas_place_text(place, where));
    fputc(')', stream);
    if (place->line > 0) {
        fprintf(stream, ", line %u", place->line);
        fputs(place->file != NULL ? " of " : "", stream);
        mas_put_text(stream, markup, place->file);
    }
    fputc('\n', stream);
}

static void put_worked_value(FILE *stream, mas_markup markup, const char *prefix,
                             const mas_finding *finding)
{
    const mas_place *place = &finding->place;
    char words[MAS_MESSAGE_SIZE];
    if (place->quantity != NULL) {
        put_place(stream, markup, prefix, place);
    }
    for (size_t i = 0; i < finding->input_count; i++) {
        put_label(stream, prefix, "given:");
        mas_put_text(stream, markup, finding->inputs[i].name);
        fprintf(stream, " = %.12g\n", finding->inputs[i].value);
    }
    put_line(stream, markup, prefix, "given:", finding->more_inputs ? "and so on" : NULL);
    if (!mas_has_worked_value(finding)) {
        return;
    }
    put_label(stream, prefix, "wanted:");
    fprintf(stream, "%s\n", mas_wanted_words(place, words));
    put_label(stream, prefix, "got:");
    fprintf(stream, isnan(place->error) ? "%.15g\n" : "%.15g (error %.1e)\n", place->got,
            place->error);
}

void mas_put_finding_details(FILE *stream, mas_markup markup, const char *prefix,
                             const mas_finding *finding)
{
    char words[MAS_MESSAGE_SIZE];
    put_line(stream, markup, prefix, "accepted:", finding->accepted);
    put_line(stream, markup, prefix, "cause:", finding->cause);
    if (finding->effect.measured) {
        put_line(stream, markup, prefix, "effect:", mas_effect_words(finding->effect, words));
    }
    if (finding->edit_words != NULL) {
        put_label(stream, prefix, "choice:");
        fputs(MAS_CHOICE_WORDS, stream);
        mas_put_text(stream, markup, finding->edit_words);
        fputs(".\n", stream);
    }
    put_line(stream, markup, prefix, "edit:", finding->case_edit);
    put_line(stream, markup, prefix,
             finding->of_input        ? "reason:"
             : finding->cause != NULL ? "also:"
                                      : "pattern:",
             finding->explanation);
    put_line(stream, markup, prefix, "equation:", finding->equation);
    put_worked_value(stream, markup, prefix, finding);
    if (finding->failed > 1) {
        put_label(stream, prefix, "covers:");
        fprintf(stream, "%zu values%s\n", finding->failed, mas_extent_words(finding, words));
    }
}

void mas_put_readings(FILE *stream, mas_markup markup, const char *prefix,
                      const mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->reading_count; i++) {
        const mas_column_reading *reading = &verdict->readings[i];
        fputs(prefix, stream);
        mas_put_text(stream, markup, reading->file);
        fputs(*reading->column != '\0' ? ", column " : "", stream);
        mas_put_text(stream, markup, reading->column);
        fputs(": ", stream);
        mas_put_text(stream, markup, reading->read_as);
        fputc('\n', stream);
    }
}

void mas_put_gap(FILE *stream, mas_markup markup, const mas_gap *gap)
{
    fprintf(stream, "%s: ", mas_check_name(gap->check));
    mas_put_text(stream, markup, gap->what);
    fputs("; needs ", stream);
    mas_put_text(stream, markup, gap->needs);
}

static void put_resolutions(FILE *stream, mas_markup markup, const char *prefix,
                            const mas_verdict *verdict, bool sampled)
{
    char words[MAS_MESSAGE_SIZE];
    size_t listed = 0;
    for (size_t i = 0; i < verdict->summary_count; i++) {
        const mas_summary *summary = &verdict->summaries[i];
        if (summary->resolution > 0.0 && summary->sampled == sampled) {
            if (listed++ == 0) {
                fprintf(stream, "\n%s\n", mas_coarse_words(sampled));
            }
            fputs(prefix, stream);
            mas_put_text(stream, markup, summary->quantity);
            fprintf(stream, ": %s\n", mas_resolution_words(summary, words));
        }
    }
}

void mas_put_rounding(FILE *stream, mas_markup markup, const char *prefix,
                      const mas_verdict *verdict)
{
    char words[MAS_MESSAGE_SIZE];
    /* A program's file is rounded as a matter of course. */
    if (verdict->widened > 0 && !mas_is_of_program(verdict)) {
        fprintf(stream, "\n%s\n", mas_widened_words(verdict, words));
    }
    put_resolutions(stream, markup, prefix, verdict, false);
    put_resolutions(stream, markup, prefix, verdict, true);
}

void mas_put_missing(FILE *stream, mas_markup markup, const char *prefix,
                     const mas_verdict *verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < verdict->note_count; i++) {
        if (verdict->notes[i].kind == MAS_NOTE_LEFT_OUT && count++ < MAS_MISSING_AT_TOP) {
            fputs(prefix, stream);
            mas_put_text(stream, markup, verdict->notes[i].message);
            fputc('\n', stream);
        }
    }
    if (count > MAS_MISSING_AT_TOP) {
        fprintf(stream, "%s" MAS_MORE_MISSING "\n", prefix, count - MAS_MISSING_AT_TOP);
    }
}

/* Names that share a paragraph. */
typedef struct {
    FILE *stream;
    mas_markup markup;
    const char *prefix, *heading;
    int column;
} name_list;

static void put_listed(name_list *list, const char *name)
{
    const int line = 96;
    if (list->column == 0) {
        list->column = fprintf(list->stream, "%s%s: ", list->prefix, list->heading);
    } else if (list->markup == MAS_AS_PLAIN && list->column + mas_text_width(name) > line) {
        list->column = fprintf(list->stream, ",\n%s  ", list->prefix);
    } else {
        list->column += fprintf(list->stream, ", ");
    }
    mas_put_text(list->stream, list->markup, name);
    list->column += mas_text_width(name);
}

static void put_what_has_no_rows(FILE *stream, mas_markup markup, const char *prefix,
                                 const mas_verdict *verdict)
{
    name_list quantities = {stream, markup, prefix, "left out by the candidate", 0};
    for (size_t i = 0; i < verdict->note_count; i++) {
        if (verdict->notes[i].kind == MAS_NOTE_ABSENT) {
            put_listed(&quantities, verdict->notes[i].example.quantity);
        }
    }
    fputs(quantities.column > 0 ? "\n" : "", stream);
    name_list checks = {stream, markup, prefix,
                        mas_is_of_program(verdict) ? "checks for which nothing was read"
                                                   : "checks for which it has no rows",
                        0};
    for (size_t i = 0; i < verdict->gap_count; i++) {
        if (mas_is_idle(&verdict->gaps[i]) && mas_check_applies(verdict, verdict->gaps[i].check)) {
            put_listed(&checks, mas_check_name(verdict->gaps[i].check));
        }
    }
    fputs(checks.column > 0 ? "\n" : "", stream);
}

/* The largest first; of equal ones, the earlier. */
static const mas_file_part *next_unread(const mas_verdict *verdict, const mas_file_part *last)
{
    const mas_file_part *next = NULL;
    bool past = false;
    for (const mas_file_part *part = verdict->program.parts; part != NULL; part = part->next) {
        bool follows =
            last == NULL || part->values < last->values || (past && part->values == last->values);
        if (part->use == MAS_PART_NOT_READ && follows &&
            (next == NULL || part->values > next->values)) {
            next = part;
        }
        past = past || part == last;
    }
    return next;
}

void mas_put_unread_parts(FILE *stream, const char *prefix, const mas_verdict *verdict)
{
    const size_t most_listed = 6;
    name_list parts = {stream, MAS_AS_PLAIN, prefix, "not read, the largest first", 0};
    const mas_file_part *part = next_unread(verdict, NULL);
    for (size_t i = 0; part != NULL && i < most_listed; i++) {
        put_listed(&parts, part->name);
        parts.column += fprintf(stream, " (%zu)", part->values);
        part = next_unread(verdict, part);
    }
    if (part != NULL) {
        put_listed(&parts, "and others that --html and --json list");
    }
    fputs(parts.column > 0 ? "\n" : "", stream);
}

void mas_put_not_checked(FILE *stream, mas_markup markup, const char *prefix,
                         const mas_verdict *verdict)
{
    for (size_t i = 0; i < verdict->gap_count; i++) {
        if (!mas_is_idle(&verdict->gaps[i])) {
            fputs(prefix, stream);
            mas_put_gap(stream, markup, &verdict->gaps[i]);
            fputc('\n', stream);
        }
    }
    for (mas_note_kind kind = 0; kind < MAS_NOTE_KINDS; kind++) {
        for (size_t i = 0; i < verdict->note_count && kind != MAS_NOTE_ABSENT; i++) {
            if (verdict->notes[i].kind == kind) {
                fputs(prefix, stream);
                mas_put_text(stream, markup, verdict->notes[i].message);
                fputc('\n', stream);
            }
        }
    }
    put_what_has_no_rows(stream, markup, prefix, verdict);
}
