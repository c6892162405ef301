/* The ways in and out of a case. */
#include "masref/case_io.h"

#include <stdlib.h>
#include <string.h>

#include "case/case_record.h"
#include "masref/files.h"
#include "masref/json.h"
#include "masref/r_input.h"

mas_status mas_case_validate(const mas_case *model, mas_messages *messages)
{
    mas_status status = mas_check_ranges(model, messages);
    if (status == MAS_OK) {
        status = mas_check_rules(model, messages);
    }
    return status == MAS_OK ? MAS_OK : mas_fail_within(messages, status, "%s", model->source);
}

static mas_status fill(mas_case *model, mas_messages *messages)
{
    mas_status status = mas_read_fields(model, messages);
    if (status == MAS_OK) {
        status = mas_list_schedule_inputs(model, messages);
    }
    if (status == MAS_OK) {
        status = mas_attach_links(model, messages);
    }
    if (status != MAS_OK) {
        return mas_fail_within(messages, status, "%s", model->source);
    }
    mas_rescale_shares(model, messages);
    return mas_case_validate(model, messages);
}

/* Takes over `document`, which is NULL if there was no memory for it. */
static mas_status adopt(cJSON *document, const char *source, mas_case **model,
                        mas_messages *messages)
{
    *model = NULL;
    mas_case *made = calloc(1, sizeof *made);
    if (made != NULL) {
        made->source = mas_pool_text(&made->pool, source);
        made->record = mas_pool_take(&made->pool, 1, sizeof *made->record);
    }
    if (document == NULL || made == NULL || made->pool.failed) {
        cJSON_Delete(document);
        mas_case_free(made);
        return mas_out_of_memory(messages);
    }
    made->record->document = document;
    mas_status status = fill(made, messages);
    if (status == MAS_OK) {
        *model = made;
    } else {
        mas_case_free(made);
    }
    return status;
}

static bool starts_an_object(const char *text)
{
    return text[strspn(text, " \t\r\n")] == '{';
}

bool mas_is_case_text(const char *text)
{
    /* Other programs write JSON too. "plus" still tells a case whose version was left out. */
    return starts_an_object(text)
               ? strstr(text, "\"masref\"") != NULL || strstr(text, "\"plus\"") != NULL
               : mas_is_r_input(text);
}

mas_status mas_case_parse(const char *text, const char *source, mas_case **model,
                          mas_messages *messages)
{
    *model = NULL;
    cJSON *document = NULL;
    mas_status status = MAS_OK;
    if (!starts_an_object(text) && mas_is_r_input(text)) {
        status = mas_r_input_document(text, source, &document, messages);
    } else if (strchr(text, '{') != NULL) {
        status = mas_json_parse(text, source, &document, messages);
    } else {
        status = mas_refuse(messages, source,
                            "not a case; expected JSON, {\"masref\": 1, ...}, or an input file of "
                            "the MAS R programs");
    }
    return status == MAS_OK ? adopt(document, source, model, messages) : status;
}

mas_status mas_case_read(const char *path, mas_case **model, mas_messages *messages)
{
    *model = NULL;
    char *text = NULL;
    mas_status status = mas_read_text(path, &text, messages);
    if (status == MAS_OK) {
        status =
            mas_case_parse(text, strcmp(path, "-") == 0 ? "standard input" : path, model, messages);
        free(text);
    }
    return status;
}

mas_status mas_case_from_document(const cJSON *document, const char *source, mas_case **model,
                                  mas_messages *messages)
{
    *model = NULL;
    mas_status status = mas_json_check(document, source, messages);
    return status == MAS_OK ? adopt(cJSON_Duplicate(document, true), source, model, messages)
                            : status;
}

mas_status mas_case_copy(const mas_case *model, mas_case **copy, mas_messages *messages)
{
    return adopt(mas_case_document(model), model->source, copy, messages);
}

mas_status mas_case_write(const mas_case *model, const char *path, mas_messages *messages)
{
    cJSON *document = mas_case_document(model);
    if (document == NULL) {
        return mas_out_of_memory(messages);
    }
    mas_status status = mas_json_write(document, path, messages);
    cJSON_Delete(document);
    return status;
}

bool mas_case_has_array_files(const mas_case *model)
{
    return model->record->values_in_files > 0;
}

void mas_case_file(const mas_case *model, const char *name, char *path, size_t size)
{
    const char *slash = *name == '/' ? NULL : strrchr(model->source, '/');
    snprintf(path, size, "%.*s%s", slash == NULL ? 0 : (int)(slash - model->source) + 1,
             model->source, name);
}

void mas_case_free(mas_case *model)
{
    if (model == NULL) {
        return;
    }
    if (model->record != NULL) {
        cJSON_Delete(model->record->document);
    }
    mas_pool_free(&model->pool);
    free(model);
}
