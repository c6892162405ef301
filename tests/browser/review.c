/* review CASE SUMMARY: writes the page on a program's file that was read as that case and summary,
 * under a verdict that has one of everything. */
#include <math.h>

#include "masref/case_io.h"
#include "masref/files.h"
#include "masreports/review_page.h"

static void write_review(mas_page *page, const mas_reading *reading)
{
    mas_file_part parts[] = {{"NUMBERS_AT_AGE", MAS_PART_CHECKED, 600, .next = &parts[1]},
                             {"PARAMETERS", MAS_PART_INPUT, 100, .next = &parts[2]},
                             {"<b>LENGTHS</b>", MAS_PART_NOT_READ, 300, "no case has them", NULL}};
    mas_process_error error = {
        "numbers at ages 2 to 8, against the survivors", 280, 0.52, 1.9, 0.21, NULL};
    mas_convention convention = {"Spawners are counted after 0.1 is added.", NULL};
    mas_gap gap = {MAS_CHECK_CATCH, "catch_biomass", "the weights of the catch"};
    mas_finding findings[] = {
        {MAS_CHECK_INITIAL_STATE,
         "unfished_plus_group",
         "the program's values of depletion match when the plus group is left out",
         {"depletion", {"", "", "", "", "", "1990", "", ""}, 17, 0.5, 0.62, 0.24, NULL},
         150,
         .effect = {true, 0.24, 0.0, NAN}},
        {MAS_CHECK_SURVEY, "survey_before_year", "the spring survey is taken before 1 January",
         .of_input = true, .effect = {true, NAN, NAN, NAN}}};
    mas_verdict verdict = {.candidate = "model.out",
                           .audited = true,
                           .compared = 550,
                           .failed = 150,
                           .rows = 600,
                           .rows_not_checked = 50,
                           .checks = {[MAS_CHECK_INITIAL_STATE] = {200, 150},
                                      [MAS_CHECK_CATCH] = {250, 0},
                                      [MAS_CHECK_SURVEY] = {100, 0}},
                           .findings = findings,
                           .finding_count = 2,
                           .gaps = &gap,
                           .gap_count = 1,
                           .program = {"A program 1.2", &convention, &error, parts}};
    mas_page_review(page, &verdict, reading);
}

int main(int count, char **words)
{
    mas_messages messages = {0};
    mas_reading reading = {0};
    mas_page page;
    bool written = count == 3 && mas_case_read(words[1], &reading.model, &messages) == MAS_OK &&
                   mas_table_read(words[2], &reading.summary, &messages) == MAS_OK &&
                   mas_page_open(&page, "-", "Audit", "model.out", &messages) == MAS_OK;
    if (written) {
        write_review(&page, &reading);
        written = mas_page_finish(&page, &messages) == MAS_OK;
    }
    fputs(written ? "" : messages.error, stderr);
    mas_reading_free(&reading);
    return written ? 0 : 1;
}
