/* The parts of the reader of the dynamics, in the order in which they work. */
#ifndef MASORACLE_SS3_PARTS_H
#define MASORACLE_SS3_PARTS_H

#include "readers/ss3/ss3.h"

/* docs/programs/stock-synthesis.md states each. */
enum {
    MAS_SS3_MOST_YEARS = 2000,
    MAS_SS3_LAST_YEAR = 100000,
    MAS_SS3_MOST_SEASONS = 24,
    MAS_SS3_MOST_AREAS = 40,
    MAS_SS3_MOST_AGES = 500,
    MAS_SS3_MOST_MORPHS = 1000,
    MAS_SS3_MOST_FLEETS = 500,
    /* years × seasons × areas × morphs × ages × (fleets + areas) */
    MAS_SS3_MOST_CELLS = 100000000
};

enum {
    MAS_SS3_STEP = MAS_BY_YEAR | MAS_BY_SEASON,
    MAS_SS3_MORPH = MAS_BY_POPULATION | MAS_BY_SEX
};

#define MAS_SS3_YEAR "Yr|Year"
#define MAS_SS3_SEX "Sex|Gender"
#define MAS_SS3_PATTERN "Bio_Pattern|GP|Gpattern|G_pattern"
#define MAS_SS3_BIRTH "BirthSeas|BirthSeason|Bseas"
#define MAS_SS3_OUTPUT_FORMULA                                                                     \
    "spawning output = Σ female N × exp(−time × Z) × Fecund, over morphs and ages"
#define MAS_SS3_NEEDS_DEAD_WEIGHTS                                                                 \
    "the weights of the fish that are kept or killed, which SS3 prints for one year only"

/* Zeroed, from the reading's pool. NULL, with the text's status set, when out of memory. */
void *mas_ss3_take(mas_ss3 *ss3, size_t count, size_t size);

/* As mas_next_cell, before there is a case. Its years are those of the file, with no periods, and
 * its fleets those that fish. */
bool mas_ss3_next(const mas_ss3 *ss3, unsigned over, mas_cell *at);

/* A position from a label that counts from 1. */
size_t mas_ss3_position(mas_ss3 *ss3, const mas_ss3_line *line, size_t column, const char *what,
                        size_t count);
mas_ss3_value mas_ss3_value_of(mas_ss3 *ss3, const mas_ss3_line *line, size_t column);

/* As mas_ss3_table_with, in the section of that name. */
mas_ss3_table mas_ss3_table_in(const mas_ss3 *ss3, const char *section, const char *one,
                               const char *other);

/* Each does nothing after a refusal. */
void mas_ss3_find_damage(mas_ss3 *ss3);
void mas_ss3_read_frame(mas_ss3 *ss3);
void mas_ss3_read_fleets(mas_ss3 *ss3);
void mas_ss3_read_options(mas_ss3 *ss3);
void mas_ss3_read_series(mas_ss3 *ss3);
void mas_ss3_read_age_tables(mas_ss3 *ss3);
void mas_ss3_read_recruitment(mas_ss3 *ss3);
void mas_ss3_find_rules(mas_ss3 *ss3);
void mas_ss3_make_case(mas_ss3 *ss3);

void mas_ss3_add_rows(mas_ss3 *ss3, mas_program_rows *rows);
void mas_ss3_add_recruit_rows(mas_ss3 *ss3, mas_program_rows *rows);
void mas_ss3_add_restated_rows(mas_ss3 *ss3, mas_program_rows *rows);
void mas_ss3_add_flags(mas_ss3 *ss3);
void mas_ss3_flag_nans(mas_ss3 *ss3); /* after all else is read */
void mas_ss3_add_summary(mas_ss3 *ss3, mas_program_rows *summary);

/* A year's spawning output, and its parts from the numbers alive at a time of the season. */
typedef struct {
    double printed, old, young; /* the last is of that year's recruits */
} mas_ss3_output;

mas_ss3_output mas_ss3_output_in(const mas_ss3 *ss3, size_t year, double time);

/* Closely enough to tell which rule a value follows, which is not yet to pass it. */
bool mas_ss3_is_near(double value, double printed);

/* Whether spawning output is a biomass, as far as the file shows. */
bool mas_ss3_spawns_weight(const mas_ss3 *ss3);

/* A row of a year, or of an equilibrium, which its item then names. */
void mas_ss3_check_in_time(const mas_ss3 *ss3, mas_program_rows *rows, const char *quantity,
                           unsigned axes, mas_cell at, mas_ss3_value printed);

/* A row of spawning output, by area or in all. */
void mas_ss3_check_output(const mas_ss3 *ss3, mas_program_rows *rows, unsigned axes, mas_cell at,
                          mas_ss3_value output);

/* The cell that a row is about, in whichever year or equilibrium. */
mas_cell mas_ss3_cell_of(const mas_auditor *audit, const mas_claim *claim);

/* The fish of a morph that settle in an area, as printed; NaN if they are not. */
double mas_ss3_settlers(const mas_ss3 *ss3, mas_cell at);

/* Their share of the recruits of a year's spawning. */
mas_figure mas_ss3_recruit_share(mas_auditor *audit, mas_cell at);

/* Of the fish that a fleet selects, the share that it keeps (MAS_SS3_RETAINED) or kills
 * (MAS_SS3_DEAD). It is NaN if that is not known, and with an audit says what it needs. */
mas_figure mas_ss3_fate(const mas_ss3 *ss3, mas_auditor *audit, mas_ss3_age_table fate,
                        mas_cell at);

/* A fleet's F per year, or its harvest rate. */
mas_figure mas_ss3_printed_f(mas_auditor *audit, mas_cell at);

/* The fish that a fleet selects in a step, whatever becomes of them. */
mas_figure mas_ss3_selected(mas_auditor *audit, mas_cell at);

/* What the numbers that start a step should be. */
mas_figure mas_ss3_stepped(mas_auditor *audit, mas_cell at);

/* Whether a step's Z follows from something other than its numbers at mid-season. */
bool mas_ss3_knows_z(mas_auditor *audit, mas_cell at);

extern const mas_habit mas_ss3_habits[], mas_ss3_recruit_habits[];
extern const mas_cause mas_ss3_faults[];
extern const mas_row_rule mas_ss3_rules[], mas_ss3_recruit_rules[], mas_ss3_restated_rules[];

#endif
