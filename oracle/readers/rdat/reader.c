/* Hands an R expression to the reader of the program that it came from. */
#include <string.h>

#include "masref/files.h"
#include "readers/rdat/tokens.h"

static bool recognises(const char *text)
{
    mas_rdat file = {0};
    mas_rdat_cursor cursor = {&file, text, 1};
    bool wrapped = mas_rdat_skip_word(&cursor, "structure") && mas_rdat_skip(&cursor, '(');
    return ((wrapped || mas_rdat_skip_word(&cursor, "list")) &&
            mas_rdat_peek(&cursor) == (wrapped ? 'l' : '(')) ||
           strncmp(text, "### This file written with ADMB2R", 33) == 0;
}

static void dispatch(mas_rdat *file)
{
    const char *fit = mas_rdat_text(file, "masref_fit");
    if (strcmp(fit, "wham") == 0) {
        mas_read_wham(file);
    } else if (strcmp(fit, "sam") == 0) {
        mas_read_sam(file);
    } else if (strcmp(fit, "sporc") == 0) {
        mas_read_sporc(file);
    } else if (strncmp(mas_rdat_text(file, "info$program"), "ASAP", 4) == 0) {
        mas_read_asap(file);
    } else if (mas_rdat_find(file, "t.series") != NULL && mas_rdat_find(file, "a.series") != NULL) {
        mas_read_bam(file);
    } else {
        mas_rdat_fail(file, NULL, 0,
                      "this R list is of no program that masref knows; expected the .rdat file of "
                      "ASAP (with info$program) or of BAM (with t.series and a.series)");
    }
}

static mas_status read_rdat(const mas_file *source, mas_reading *reading, mas_messages *messages)
{
    mas_rdat file = {mas_input_name(source->path), reading, messages, .section_depth = 1};
    mas_rdat_parse(&file, source->text);
    if (file.status == MAS_OK) {
        dispatch(&file);
    }
    if (file.status == MAS_OK) {
        mas_rdat_account(&file);
    }
    return file.status;
}

const mas_program_reader mas_rdat_reader = {recognises, read_rdat};
