/* Splits a Report.sso into sections, sees that it is whole, and counts its numbers. */
#include <string.h>

#include "masref/files.h"
#include "readers/ss3/text.h"

/* Before 3.30.16 nothing marks a title, and some of the later ones have no mark either. */
static const char *const titles =
    "DEFINITIONS|LIKELIHOOD|Input_Variance_Adjustment|Parm_devs_detail|PARAMETERS|"
    "DERIVED_QUANTITIES|MGparm_By_Year_after_adjustments|selparm(Size)_By_Year_after_adjustments|"
    "selparm(Age)_By_Year_after_adjustments|RECRUITMENT_DIST|RECRUITMENT_DIST_EndYear:|"
    "MORPH_INDEXING|SIZEFREQ_TRANSLATION|MOVEMENT|EXPLOITATION|CATCH|TIME_SERIES|SPR_SERIES|"
    "SPR_series_uses_R0=|Kobe_Plot|SPAWN_RECRUIT|SPAWN_RECR_CURVE|INDEX_1|INDEX_2|INDEX_3|"
    "DISCARD_SPECIFICATION|DISCARD_OUTPUT|MEAN_BODY_WT_OUTPUT|FIT_LEN_COMPS|FIT_AGE_COMPS|"
    "FIT_SIZE_COMPS|OVERALL_COMPS|LEN_SELEX|AGE_SELEX|ENVIRONMENTAL_DATA|TAG_Recapture|"
    "NUMBERS_AT_AGE|BIOMASS_AT_AGE|NUMBERS_AT_LENGTH|BIOMASS_AT_LENGTH|F_AT_AGE|CATCH_AT_AGE|"
    "DISCARD_AT_AGE|BIOLOGY|Natural_Mortality|AGE_SPECIFIC_K|Growth_Parameters|Seas_Effects|"
    "Biology_at_age*|MEAN_BODY_WT(Begin)|MEAN_SIZE_TIMESERIES|AGE_LENGTH_KEY|AGE_AGE_KEY|"
    "SELEX_database|SPR/YPR_Profile|GLOBAL_MSY|Dynamic_Bzero|NUMBERS_AT_AGE_Annual*|"
    "Z_AT_AGE_Annual*|Report_Z_by_area_morph_platoon*";

/* Sections that SS3 prints for any model, if they are switched on, in their order. The first few
 * are in even the briefest report of the versions that do not say which are on. */
static const char *const always_printed[] = {"LIKELIHOOD",
                                             "PARAMETERS",
                                             "DERIVED_QUANTITIES",
                                             "TIME_SERIES",
                                             "SPAWN_RECRUIT",
                                             "INDEX_2",
                                             "INDEX_1",
                                             "AGE_SELEX",
                                             "NUMBERS_AT_AGE",
                                             "CATCH_AT_AGE",
                                             "BIOLOGY",
                                             "Natural_Mortality",
                                             "Growth_Parameters",
                                             "MEAN_BODY_WT(Begin)",
                                             "MEAN_SIZE_TIMESERIES",
                                             "SELEX_database",
                                             NULL};
enum {
    IN_BRIEFEST_REPORT = 7
};

static bool is_space(char letter)
{
    return letter == ' ' || letter == '\t' || letter == '\r' || letter == '\n' || letter == '\0';
}

static void split(mas_ss3_text *text, char *letters, char **words, unsigned char *uses)
{
    for (size_t number = 0; number < text->line_count; number++) {
        mas_ss3_line *line = &text->lines[number];
        *line = (mas_ss3_line){.words = words, .number = (uint32_t)number + 1};
        line->uses = uses;
        for (bool in_word = false; *letters != '\n' && *letters != '\0'; letters++) {
            if (!is_space(*letters) && !in_word) {
                words[line->count++] = letters;
            }
            in_word = !is_space(*letters);
            if (!in_word) {
                *letters = '\0';
            }
        }
        if (*letters == '\n') {
            *letters++ = '\0';
        }
        words += line->count;
        uses += line->count;
    }
}

/* "Catch" is a row of LIKELIHOOD, and a fleet may have any name, so a title without its mark has no
 * number after it. Those that do have one are told by their case. */
static bool is_title(const mas_ss3_line *line)
{
    const char *first = mas_ss3_word(line, 0);
    if (*first < 'A' || strcmp(first, "Catch") == 0) {
        return false;
    }
    char next = *mas_ss3_word(line, 1);
    return mas_ss3_is(mas_ss3_word(line, 1), "report:*") ||
           (line->count < 30 && mas_ss3_is(first, titles) &&
            (next < '0' || next > '9' || strcmp(first, "LIKELIHOOD") == 0 ||
             strcmp(first, "BIOLOGY") == 0 || strchr(first, '_') != NULL));
}

static void find_sections(mas_ss3_text *text)
{
    const mas_ss3_line *end = text->lines + text->line_count;
    text->sections[0] = (mas_ss3_section){"the file's head", text->lines, end, NULL};
    text->section_count = 1;
    for (const mas_ss3_line *line = text->lines + 1; line < end; line++) {
        if (!is_title(line)) {
            continue;
        }
        if (text->section_count == MAS_SS3_MOST_SECTIONS) {
            mas_ss3_refuse(text, line, "one section too many; expected fewer than %d",
                           MAS_SS3_MOST_SECTIONS);
            return;
        }
        text->sections[text->section_count - 1].end = line;
        text->sections[text->section_count++] = (mas_ss3_section){line->words[0], line, end, NULL};
    }
}

/* What the list at the head says of a section: Y, N, X for no saying, or nothing. */
static char listed_as(const mas_ss3_text *text, const char *name)
{
    for (const mas_ss3_line *line = text->lines; line < text->sections->end; line++) {
        if (mas_ss3_is(mas_ss3_word(line, 0), "X|Y|N") && mas_ss3_is(mas_ss3_word(line, 1), name)) {
            return *line->words[0];
        }
    }
    return '\0';
}

static void check_whole(mas_ss3_text *text)
{
    const mas_ss3_line *last = &text->lines[text->line_count - 1];
    bool detailed = mas_ss3_section_named(text, "AGE_SELEX|NUMBERS_AT_AGE") != NULL;
    bool goes_on = mas_ss3_section_named(text, "SPR/YPR_Profile|Dynamic_Bzero") != NULL;
    /* The older list stops at BIOLOGY, though the tables that follow it are always there. */
    bool lists_part = listed_as(text, "BIOLOGY") == 'X';
    const char *lacked = NULL;
    for (size_t i = 0; always_printed[i] != NULL && !goes_on; i++) {
        char listed = listed_as(text, always_printed[i]);
        if (listed == '\0' && i >= IN_BRIEFEST_REPORT && lists_part) {
            listed = 'X';
        }
        if (mas_ss3_section_named(text, always_printed[i]) != NULL) {
            lacked = NULL;
        } else if (lacked == NULL &&
                   (listed == 'Y' || (listed == 'X' && (detailed || i < IN_BRIEFEST_REPORT)))) {
            lacked = always_printed[i];
        }
    }
    if (lacked != NULL || text->section_count == 1) {
        mas_ss3_refuse(text, last, "the file ends here, and seems to be cut short; expected %s",
                       lacked != NULL ? lacked : "sections such as DEFINITIONS");
    }
}

/* The last sections are not printed for every run, so their absence proves nothing. */
static void name_missing_end(const mas_ss3_text *text, mas_reading *reading)
{
    static const struct {
        const char *listed, *name;
    } last[] = {{"SPR/YPR_Profile", "SPR/YPR_Profile"},
                {"Dynamic_Bzero", "Dynamic_Bzero"},
                {"Dynamic_Bzero", "Z_AT_AGE_Annual_1"}};
    for (size_t i = 0; i < sizeof last / sizeof *last; i++) {
        char listed = listed_as(text, last[i].listed);
        if ((listed == 'X' || listed == 'Y') && mas_ss3_section_named(text, last[i].name) == NULL) {
            mas_leave_out(reading,
                          "%s, which is missing: either the run did not compute it, or the file is "
                          "cut short at line %zu",
                          last[i].name, text->line_count);
            return;
        }
    }
}

mas_status mas_ss3_text_open(mas_ss3_text *text, const mas_file *file, mas_reading *reading,
                             mas_messages *messages)
{
    mas_pool *pool = &reading->pool;
    *text = (mas_ss3_text){.path = mas_input_name(file->path), .messages = messages};
    size_t words = 0;
    char before = '\n';
    for (const char *letter = file->text; *letter != '\0'; before = *letter++) {
        text->line_count += before == '\n';
        words += is_space(before) && !is_space(*letter);
    }
    if (words + text->line_count > MAS_SS3_MOST_WORDS) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "%s: it has %zu words and lines; expected at most %d", text->path,
                        words + text->line_count, MAS_SS3_MOST_WORDS);
    }
    char *letters = mas_pool_text(pool, file->text);
    char **starts = mas_pool_take(pool, words, sizeof *starts);
    unsigned char *uses = mas_pool_take(pool, words, sizeof *uses);
    text->lines = mas_pool_take(pool, text->line_count, sizeof *text->lines);
    text->sections = mas_pool_take(pool, MAS_SS3_MOST_SECTIONS, sizeof *text->sections);
    if (pool->failed) {
        return mas_out_of_memory(messages);
    }
    split(text, letters, starts, uses);
    const mas_ss3_line *last = &text->lines[text->line_count - 1];
    if (before != '\n' && last->count > 0 && !mas_ss3_is(last->words[0], "#*|Note:")) {
        mas_ss3_refuse(text, last,
                       "the file ends within this line, and seems to be cut short; expected a line "
                       "end");
    }
    find_sections(text);
    check_whole(text);
    name_missing_end(text, reading);
    return text->status;
}

static bool looks_like_number(const char *word)
{
    word += *word == '-';
    return *word >= '0' && *word <= '9' && word[strspn(word, "0123456789.eE+-")] == '\0';
}

void mas_ss3_count_parts(const mas_ss3_text *text, mas_reading *reading)
{
    for (size_t i = 0; i < text->section_count; i++) {
        const mas_ss3_section *section = &text->sections[i];
        size_t counts[MAS_PART_NOT_READ + 1] = {0};
        for (const mas_ss3_line *line = section->title; line < section->end; line++) {
            for (size_t column = 0; column < line->count; column++) {
                counts[MAS_PART_NOT_READ - line->uses[column]] +=
                    looks_like_number(line->words[column]);
            }
        }
        for (mas_part_use use = MAS_PART_CHECKED; use <= MAS_PART_NOT_READ; use++) {
            mas_count_part(reading, section->name, use, counts[use],
                           use == MAS_PART_NOT_READ ? section->reason : NULL);
        }
    }
}
