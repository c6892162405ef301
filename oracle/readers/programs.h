/* What the readers of assessment programs' own files share. Each has a folder here, and makes of a
 * file a case (its inputs), a result table (what it computed from them) and a dialect.
 *
 * Each also fills `summary`, for the report and for comparing two programs. Its rows have masref's
 * quantities, ages and years as labels, and blank indices for totals:
 *
 *   spawning_biomass, biomass, recruits    by year
 *   fishing_mortality                      by year: the program's own measure of the year's F
 *   recruitment_deviation                  by year
 *   recruits, item "expected"              by year: the curve's, before the deviation
 *   spawning_biomass, item "parents"       by the year of the recruits that came of it
 *   numbers                                by year and age
 *   catch_biomass, catch_numbers, discard_biomass, discard_numbers, survey_biomass, survey_numbers
 *                                          by fleet and year, and season if there are several
 *   catch_proportion, survey_proportion    the same, and by age
 *   those eight, item "observed"           the data, with item "log_sd" or "n" where it is known
 *   unfished_spawning_biomass, f_msy, msy, spawning_biomass_msy, f_spr and the like
 *   forecast_spawning_biomass, forecast_catch   by projected year; the rest stop before those
 */
#ifndef MASORACLE_PROGRAMS_H
#define MASORACLE_PROGRAMS_H

#include "masref/results.h"
#include "readers/reader.h"

/* A reader sets the reading's model, table, summary, dialect and `program.name`. What it keeps for
 * its dialect is in the reading's pool, since the file's text is freed. */
typedef struct {
    bool (*recognises)(const char *text);
    mas_status (*read)(const mas_file *file, mas_reading *reading, mas_messages *messages);
} mas_program_reader;

extern const mas_program_reader mas_ss3_reader, mas_fims_reader, mas_rdat_reader;

/* NULL if the text is no such program's. */
const mas_program_reader *mas_program_reader_of(const char *text);
mas_status mas_read_program(const mas_file *file, mas_reading *reading, mas_messages *messages);

/* Rows of the reading's table or summary, from positions in its case. */
typedef struct {
    mas_row_writer writer;
    int digits;   /* significant ones in the file; 0 for all. It may be changed between rows */
    int decimals; /* if above 0, the file has so many, and `digits` is not used */
} mas_program_rows;

void mas_program_rows_open(mas_program_rows *rows, const mas_case *model, mas_table *table,
                           int digits);

/* `item` may be NULL. Close them with mas_row_writer_close. */
void mas_program_row(mas_program_rows *rows, const char *quantity, unsigned axes, mas_cell at,
                     const char *item, double value, size_t line);

/* Counts numbers of the file under a section's name. Every number is to be counted once. */
void mas_count_part(mas_reading *reading, const char *name, mas_part_use use, size_t values,
                    const char *reason);

/* A convention in words that only this file can give. The dialect's habits are listed by
 * themselves. */
void mas_note_convention(mas_reading *reading, const char *format, ...) MAS_PRINTF(2, 3);

/* Adds one ratio of a value to its expectation. */
void mas_note_process_error(mas_reading *reading, const char *what, double ratio);

/* Adds a finding on what cannot be meant. The caller may add a place, an explanation and an effect,
 * in texts that last as long as the reading. NULL when out of memory. */
mas_finding *mas_flag(mas_reading *reading, mas_check check, const char *cause, const char *format,
                      ...) MAS_PRINTF(4, 5);

/* Copies all that to a verdict. */
void mas_report_program(const mas_reading *reading, mas_verdict *verdict);

#endif
