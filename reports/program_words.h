/* What every format says of an assessment program's own file. */
#ifndef MASREPORTS_PROGRAM_WORDS_H
#define MASREPORTS_PROGRAM_WORDS_H

#include "markup.h"
#include "masoracle/verdict.h"

static inline bool mas_is_of_program(const mas_verdict *verdict)
{
    return verdict->program.name != NULL;
}

/* A program's file is of one model, and so of no ensemble. */
static inline bool mas_check_applies(const mas_verdict *verdict, mas_check check)
{
    return check != MAS_CHECK_ENSEMBLE || !mas_is_of_program(verdict);
}

/* The file's numbers by what became of them. `unchecked` were read as results, but no equation
 * could be held against them. */
typedef struct {
    size_t all, checked, unchecked, inputs, not_read;
} mas_file_numbers;

mas_file_numbers mas_file_numbers_of(const mas_verdict *verdict);

/* "checked", "input" or "not_read". */
const char *mas_part_use_name(mas_part_use use);

/* Each of these phrases holds no text of the file's, and returns its buffer. */

/* "37%". Only none is 0%, and only all is 100%. */
const char *mas_share_words(size_t part, size_t whole, char buffer[MAS_MESSAGE_SIZE]);

/* "of the file's 900 numbers, 450 (50%) were checked, 360 (40%) taken as inputs and ..." */
const char *mas_coverage_words(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE]);

/* "2 findings; 30 of 450 checked values differ" */
const char *mas_program_outcome_words(const mas_verdict *verdict, char buffer[MAS_MESSAGE_SIZE]);

/* "24%", "0.031%", "none" or "not known". */
const char *mas_percent_words(double change, char buffer[MAS_MESSAGE_SIZE]);

/* "spawning biomass 24%; F none; reference points not known" */
const char *mas_effect_words(mas_effect effect, char buffer[MAS_MESSAGE_SIZE]);

/* "280 values, 0.52 to 1.9 times what is expected; log sd 0.21" */
const char *mas_process_error_words(const mas_process_error *error, char buffer[MAS_MESSAGE_SIZE]);

/* Each writes one entry a line, after `prefix`. */
void mas_put_conventions(FILE *stream, mas_markup markup, const char *prefix,
                         const mas_verdict *verdict);
void mas_put_process_errors(FILE *stream, mas_markup markup, const char *prefix,
                            const mas_verdict *verdict);
void mas_put_parts(FILE *stream, mas_markup markup, const char *prefix, const mas_verdict *verdict);

#endif
