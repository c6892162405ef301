/* What --adopt changed, and how the candidate stands against the new case. */
#include "masreports/verdict_report.h"
#include "verdict_words.h"

static void put_between(FILE *stream, const char *before, const char *text, const char *after)
{
    fputs(before, stream);
    mas_put_text(stream, MAS_AS_PLAIN, text);
    fputs(after, stream);
}

void mas_print_adoption(const mas_adoption *adoption, const char *path, FILE *stream)
{
    if (adoption->edits == NULL) {
        put_between(stream, "\nNo finding has an edit, so ", path, " is the case unchanged.\n");
        return;
    }
    put_between(stream, "\nWrote ", path,
                ", which is the case with these changes. Check that you meant each:\n");
    for (const mas_adopted_edit *edit = adoption->edits; edit != NULL; edit = edit->next) {
        put_between(stream, "  ", edit->cause, ": ");
        put_between(stream, "", edit->message, "\n");
        put_between(stream, "    ", edit->edit_words, "\n");
    }
    const mas_verdict *verdict = &adoption->verdict;
    char headline[MAS_MESSAGE_SIZE];
    put_between(stream, "\nAgainst ", path, ":\n  ");
    fprintf(stream, "%s\n", mas_verdict_headline(verdict, headline));
    for (size_t i = 0; i < verdict->finding_count; i++) {
        put_between(stream, "  ", mas_check_name(verdict->findings[i].check), ": ");
        put_between(stream, "", verdict->findings[i].message, "\n");
    }
    if (verdict->widened > 0) {
        fprintf(stream, "  %s\n", mas_widened_words(verdict, headline));
    }
    if (verdict->finding_count + verdict->rows_not_checked > 0) {
        put_between(stream, "Audit again with --case ", path, " for the details.\n");
    }
}
