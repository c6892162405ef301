#include "masoracle/stress.h"

#include <cjson/cJSON.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "masoracle/compare.h"
#include "masref/case_io.h"
#include "masref/json.h"
#include "masref/r_input.h"
#include "masref/run.h"
#include "suite/judging.h"

mas_outcome mas_stress_case(const mas_case *model, const mas_adapter *adapter,
                            mas_tolerance tolerance, mas_verdict *verdict, mas_messages *messages)
{
    mas_table expected = {0};
    mas_table results = {0};
    mas_outcome outcome = MAS_CASE_ERRORED;
    mas_status status = adapter->declaration != NULL
                            ? mas_declaration_takes(adapter->declaration, model,
                                                    &(const char *){"run"}, 1, messages)
                            : MAS_OK;
    if (status == MAS_FAILED_CHECK) {
        return MAS_CASE_UNSUPPORTED;
    }
    status = status == MAS_OK ? mas_case_results(model, &expected, messages) : status;
    mas_adapter_outcome ran = status == MAS_OK
                                  ? mas_adapter_run(adapter, NULL, model, &results, messages)
                                  : MAS_ADAPTER_BROKE;
    mas_compare_options options = {tolerance, model->title, adapter->command, .model = model};
    if (ran == MAS_ADAPTER_UNSUPPORTED) {
        outcome = MAS_CASE_UNSUPPORTED;
    } else if (ran == MAS_ADAPTER_ANSWERED) {
        status = mas_compare(&expected, &results, options, verdict, messages);
        if (status == MAS_OK) {
            outcome = mas_verdict_passed(verdict) ? MAS_CASE_PASSED : MAS_CASE_FAILED;
        }
    }
    verdict->pool.failed = verdict->pool.failed || results.failed || status == MAS_NO_MEMORY;
    mas_table_free(&expected);
    mas_table_free(&results);
    return outcome;
}

static bool lacks(const mas_verdict *verdict, const char *quantity)
{
    for (size_t i = 0; i < verdict->note_count; i++) {
        const mas_note *note = &verdict->notes[i];
        if (note->kind == MAS_NOTE_ABSENT && strcmp(note->example.quantity, quantity) == 0) {
            return true;
        }
    }
    return false;
}

/* Few programs give every quantity of the reference. All give these, and give them whole. */
const char *mas_stress_too_little(const mas_verdict *verdict)
{
    if (verdict->rows_not_checked > 0) {
        return mas_unchecked_example(verdict);
    }
    for (size_t i = 0; i < verdict->note_count; i++) {
        if (verdict->notes[i].kind == MAS_NOTE_LEFT_OUT) {
            return verdict->notes[i].message;
        }
    }
    if (lacks(verdict, "numbers")) {
        return "it gives no numbers";
    }
    if (lacks(verdict, "spawning_biomass")) {
        return "it gives no spawning_biomass";
    }
    return lacks(verdict, "catch_numbers") && lacks(verdict, "catch_biomass")
               ? "it gives neither catch_numbers nor catch_biomass"
               : NULL;
}

static mas_status write_about(const mas_case *model, const char *path, const char *catches,
                              mas_messages *messages)
{
    cJSON *about = cJSON_Parse("{\"tolerance\": \"tight\", \"origin\": \"pinned\", \"source\": "
                               "\"masref stress\", \"equations\": [\"SDD App. 3\"]}");
    bool whole = cJSON_AddStringToObject(about, "title", model->title) != NULL &&
                 cJSON_AddStringToObject(about, "catches", catches) != NULL;
    mas_status status = whole ? mas_json_write(about, path, messages) : mas_out_of_memory(messages);
    cJSON_Delete(about);
    return status;
}

static mas_status save_folder(const mas_case *model, bool as_text, const char *folder,
                              const char *catches, mas_messages *messages)
{
    if (mkdir(folder, 0777) != 0) {
        return mas_fail(messages, MAS_CANNOT_WRITE, "%s: %s", folder, strerror(errno));
    }
    char path[PATH_MAX];
    mas_table expected = {0};
    snprintf(path, sizeof path, "%s/%s", folder, as_text ? "input.txt" : "case.json");
    mas_status status = (as_text ? mas_r_input_write : mas_case_write)(model, path, messages);
    status = status == MAS_OK ? mas_case_results(model, &expected, messages) : status;
    snprintf(path, sizeof path, "%s/expected.csv", folder);
    status = status == MAS_OK ? mas_table_write(&expected, path, messages) : status;
    mas_table_free(&expected);
    snprintf(path, sizeof path, "%s/about.json", folder);
    return status == MAS_OK ? write_about(model, path, catches, messages) : status;
}

mas_status mas_save_case_folder(const mas_case *model, const char *folder, const char *catches,
                                mas_messages *messages)
{
    return save_folder(model, false, folder, catches, messages);
}

mas_status mas_save_text_case_folder(const mas_case *model, const char *folder, const char *catches,
                                     mas_messages *messages)
{
    return save_folder(model, true, folder, catches, messages);
}
