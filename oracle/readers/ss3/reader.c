/* Stock Synthesis's Report.sso (docs/programs/stock-synthesis.md). */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "readers/ss3/parts.h"

static bool recognises(const char *text)
{
    return strncmp(text, "#V3.", 4) == 0 || strncmp(text, "SS-V3.", 6) == 0;
}

static void read_version(mas_ss3 *ss3)
{
    const int oldest = 32400;
    const int first_of_330 = 33000;
    const int newest = 33025;
    const char *start = strchr(mas_ss3_word(ss3->text.lines, 0), 'V') + 1;
    char name[64];
    int length = (int)strcspn(start, ";-_");
    (void)snprintf(name, sizeof name, "Stock Synthesis %.*s", length < 20 ? length : 20, start);
    const char *kept = mas_pool_text(&ss3->reading->pool, name);
    ss3->reading->program.name = kept != NULL ? kept : "Stock Synthesis ";
    ss3->version = strrchr(ss3->reading->program.name, ' ') + 1;
    char *rest = NULL;
    unsigned long minor = strtoul(start + 2, &rest, 10);
    unsigned long patch = *rest == '.' ? strtoul(rest + 1, NULL, 10) : 0;
    ss3->release = (int)(30000 + 100 * (minor < 99 ? minor : 99) + (patch < 99 ? patch : 99));
    if (ss3->release != oldest && (ss3->release < first_of_330 || ss3->release > newest)) {
        mas_leave_out(ss3->reading,
                      "whatever is particular to version %s: masref knows 3.24 and 3.30 to 3.30.25",
                      ss3->version);
    }
}

enum {
    MOST_LISTS = 4
};

/* Lists as one. Each may be NULL, and else ends with an entry whose first member, a text, is. */
static void *joined(mas_ss3 *ss3, const void *const lists[MOST_LISTS], size_t size)
{
    size_t bytes[MOST_LISTS] = {0};
    size_t total = size;
    for (size_t i = 0; i < MOST_LISTS; i++) {
        for (const char *first = lists[i]; first != NULL; bytes[i] += first != NULL ? size : 0) {
            memcpy((void *)&first, (const char *)lists[i] + bytes[i], sizeof first);
        }
        total += bytes[i];
    }
    char *all = mas_ss3_take(ss3, total, 1);
    for (size_t i = 0, done = 0; i < MOST_LISTS && all != NULL; done += bytes[i++]) {
        if (bytes[i] > 0) {
            memcpy(all + done, lists[i], bytes[i]);
        }
    }
    return all;
}

static void give_dialect(mas_ss3 *ss3)
{
    const void *const habits[MOST_LISTS] = {mas_ss3_habits, mas_ss3_recruit_habits,
                                            mas_ss3_more.habits};
    const void *const rules[MOST_LISTS] = {mas_ss3_rules, mas_ss3_recruit_rules,
                                           mas_ss3_restated_rules, mas_ss3_more.rules};
    const void *const faults[MOST_LISTS] = {mas_ss3_faults, mas_ss3_more.faults};
    mas_program *program = mas_ss3_take(ss3, 1, sizeof *program);
    if (program != NULL) {
        *program = (mas_program){joined(ss3, habits, sizeof(mas_habit)),
                                 joined(ss3, rules, sizeof(mas_row_rule)),
                                 joined(ss3, faults, sizeof(mas_cause))};
    }
    ss3->reading->dialect.program = program;
    ss3->reading->dialect.data = ss3;
}

static void give_results(mas_ss3 *ss3)
{
    mas_reading *reading = ss3->reading;
    mas_program_rows rows;
    mas_program_rows summary;
    mas_program_rows_open(&rows, reading->model, &reading->table, MAS_SS3_DIGITS);
    mas_program_rows_open(&summary, reading->model, &reading->summary, 0);
    mas_ss3_add_rows(ss3, &rows);
    mas_ss3_add_recruit_rows(ss3, &rows);
    mas_ss3_add_restated_rows(ss3, &rows);
    mas_ss3_add_flags(ss3);
    mas_ss3_add_more(ss3, &rows, &summary);
    mas_ss3_add_summary(ss3, &summary);
    mas_ss3_flag_nans(ss3);
    mas_ss3_count_parts(&ss3->text, reading);
    mas_status of_rows = mas_row_writer_close(&rows.writer, ss3->text.messages);
    mas_status of_summary = mas_row_writer_close(&summary.writer, ss3->text.messages);
    if (ss3->text.status == MAS_OK) {
        ss3->text.status = of_rows != MAS_OK ? of_rows : of_summary;
    }
}

static mas_status read_report(const mas_file *file, mas_reading *reading, mas_messages *messages)
{
    mas_ss3 *ss3 = mas_pool_take(&reading->pool, 1, sizeof *ss3);
    if (ss3 == NULL) {
        return mas_out_of_memory(messages);
    }
    ss3->reading = reading;
    mas_status status = mas_ss3_text_open(&ss3->text, file, reading, messages);
    if (status != MAS_OK) {
        return status;
    }
    read_version(ss3);
    mas_ss3_find_damage(ss3);
    mas_ss3_read_frame(ss3);
    mas_ss3_read_fleets(ss3);
    mas_ss3_read_options(ss3);
    mas_ss3_read_series(ss3);
    mas_ss3_read_age_tables(ss3);
    mas_ss3_read_recruitment(ss3);
    mas_ss3_find_rules(ss3);
    if (ss3->text.status == MAS_OK) {
        mas_ss3_read_more(ss3);
    }
    mas_ss3_make_case(ss3);
    if (ss3->text.status == MAS_OK) {
        give_results(ss3);
        give_dialect(ss3);
    }
    return ss3->text.status == MAS_OK && reading->pool.failed ? mas_out_of_memory(messages)
                                                              : ss3->text.status;
}

const mas_program_reader mas_ss3_reader = {recognises, read_report};
