/* The output of FIMS, the Fisheries Integrated Modeling System. */
#include <string.h>

#include "masref/files.h"
#include "readers/fims/fims.h"

static const char space[] = " \t\r\n";

/* What follows the first such key and its colon, or NULL. */
static const char *after_key(const char *text, const char *key)
{
    for (const char *at = strstr(text, key); at != NULL; at = strstr(at, key)) {
        at += strlen(key);
        at += strspn(at, space);
        if (*at == ':') {
            return at + 1 + strspn(at + 1, space);
        }
    }
    return NULL;
}

/* The first lines are enough, so that a file which was cut short is still known. */
static bool recognises(const char *text)
{
    static const char model[] = "\"CatchAtAge\"";
    if (text[strspn(text, space)] != '{' || after_key(text, "\"masref\"") != NULL) {
        return false;
    }
    const char *name = after_key(text, "\"name\"");
    return after_key(text, "\"estimation_framework\"") != NULL ||
           after_key(text, "\"density_components\"") != NULL ||
           (name != NULL && strncmp(name, model, strlen(model)) == 0 &&
            after_key(text, "\"population_dynamics\"") == NULL &&
            after_key(text, "\"ages\"") == NULL);
}

static mas_status read_file(const mas_file *input, mas_reading *reading, mas_messages *messages)
{
    fims_document document = {
        .source = mas_input_name(input->path), .reading = reading, .messages = messages};
    fims_file *file = document.file = fims_take(&document, 1, sizeof *file);
    mas_program *program = fims_take(&document, 1, sizeof *program);
    fims_parse(&document, input->text);
    mas_status status = document.status;
    if (status == MAS_OK) {
        fims_read_modules(&document);
        status = document.status;
    }
    if (status == MAS_OK) {
        fims_link(file, reading);
        status = fims_make_case(file, document.source, reading, messages);
    }
    status = status == MAS_OK ? fims_write_rows(file, program, reading, messages) : status;
    if (status == MAS_OK) {
        fims_count_the_rest(&document);
        fims_flag_failed_fit(file, reading);
        program->habits = fims_habits;
        program->faults = fims_faults(file, &reading->pool);
        reading->dialect = (mas_dialect){.program = program, .data = file};
        reading->program.name = "FIMS";
        status = fims_summarise(file, reading, messages);
    }
    cJSON_Delete(document.root);
    return status;
}

const mas_program_reader mas_fims_reader = {recognises, read_file};
