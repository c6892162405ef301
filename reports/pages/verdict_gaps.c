/* What a judging command did not check. */
#include "pages/verdict_gaps.h"

#include "pages/pages.h"
#include "verdict_phrases.h"

enum {
    MOST_NOTES = 300
};

static void write_gaps(mas_page *page, const mas_verdict *verdict, bool idle)
{
    for (size_t i = 0; i < verdict->gap_count; i++) {
        const mas_gap *gap = &verdict->gaps[i];
        if (mas_is_idle(gap) == idle) {
            mas_page_item(page, "%s: %s; needs %s", mas_in_words(page, mas_check_name(gap->check)),
                          gap->what, gap->needs);
        }
    }
}

static void write_notes(mas_page *page, const mas_verdict *verdict)
{
    size_t items = 0;
    const char *absent = NULL;
    for (mas_note_kind kind = 0; kind < MAS_NOTE_KINDS; kind++) {
        for (size_t i = 0; i < verdict->note_count; i++) {
            const mas_note *note = &verdict->notes[i];
            if (note->kind != kind || items++ >= MOST_NOTES) {
                continue;
            }
            if (kind != MAS_NOTE_ABSENT) {
                mas_page_item(page, "%s", note->message);
            } else {
                absent = mas_page_format(page, "%s%s%s", absent != NULL ? absent : "",
                                         absent != NULL ? ", " : "", note->example.quantity);
            }
        }
    }
    if (absent != NULL) {
        mas_page_item(page, "Left out by the candidate: %s", absent);
    }
    if (items > MOST_NOTES) {
        mas_page_item(page, "%zu more notes are not shown; --json has them all.",
                      items - MOST_NOTES);
    }
}

void mas_page_verdict_gaps(mas_page *page, const mas_verdict *verdict)
{
    mas_page_heading(page, "Not checked");
    write_gaps(page, verdict, false);
    write_notes(page, verdict);
    size_t idle = 0;
    for (size_t i = 0; i < verdict->gap_count; i++) {
        idle += mas_is_idle(&verdict->gaps[i]);
    }
    if (idle > 0) {
        mas_page_details(page, "Checks for which the candidate has no rows: %zu", idle);
        write_gaps(page, verdict, true);
        mas_page_end(page);
    }
    if (verdict->note_count + verdict->gap_count == 0) {
        mas_page_text(page, "Nothing was left out.");
    }
}

void mas_page_program_gaps(mas_page *page, const mas_verdict *verdict)
{
    size_t count = verdict->note_count;
    for (size_t i = 0; i < verdict->gap_count; i++) {
        count += !mas_is_idle(&verdict->gaps[i]);
    }
    if (count > 0) {
        mas_page_subheading(page, "Not checked");
        mas_page_fold(page, count, "%zu entries", count);
        write_gaps(page, verdict, false);
        write_notes(page, verdict);
        mas_page_end_fold(page, count);
    }
}
