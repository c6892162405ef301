/* Text, numbers, JSON and tables. What is accepted must be written and read back unchanged. */
#include <cjson/cJSON.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"
#include "masref/files.h"
#include "masref/json.h"
#include "masref/observations.h"
#include "masref/text.h"

static bool same_number(double one, double other)
{
    return one == other || (isnan(one) && isnan(other));
}

static void text(const fuzz_input *input)
{
    require(strchr(input->text, '\r') == NULL);
    FILE *stream = fopen(input->scratch, "wb");
    require(stream != NULL && fprintf(stream, "[%s]", input->text) > 0 && fclose(stream) == 0);
    char *again = NULL;
    mas_messages messages = {0};
    require(mas_read_text(input->scratch, &again, &messages) == MAS_OK);
    require(messages.warning_count == 0 && strlen(again) == strlen(input->text) + 2);
    free(again);
}

static void number(const fuzz_input *input)
{
    double value = 0.0;
    double again = 0.0;
    int digits = 0;
    char buffer[MAS_NUMBER_SIZE];
    if (mas_parse_number(input->text, &value, &digits)) {
        require(digits > 0 && mas_parse_number(mas_format_number(value, buffer), &again, NULL));
        require(same_number(value, again));
        char *end = NULL;
        again = strtod(input->text, &end);
        require(*end != '\0' || same_number(value, again));
    }
    mas_nearest_name(input->text, (const char *const[]){"population", "", input->text}, 3);
}

static void json(const fuzz_input *input)
{
    cJSON *document = NULL;
    mas_messages messages = {0};
    if (!fuzz_accepted(mas_json_parse(input->text, "input", &document, &messages), &messages)) {
        return;
    }
    char *written = NULL;
    cJSON *again = NULL;
    require(mas_json_write(document, input->scratch, &messages) == MAS_OK);
    require(mas_read_text(input->scratch, &written, &messages) == MAS_OK);
    require(mas_json_parse(written, "written", &again, &messages) == MAS_OK);
    char *before = cJSON_PrintUnformatted(document);
    char *after = cJSON_PrintUnformatted(again);
    require(strcmp(before, after) == 0);
    free(before);
    free(after);
    free(written);
    cJSON_Delete(again);
    cJSON_Delete(document);
}

static void require_same_rows(const mas_table *one, const mas_table *other)
{
    require(one->count == other->count);
    for (size_t i = 0; i < one->count; i++) {
        const mas_row *first = &one->rows[i];
        const mas_row *second = &other->rows[i];
        require(same_number(first->value, second->value));
        require(strcmp(mas_table_text(one, first->quantity),
                       mas_table_text(other, second->quantity)) == 0);
        for (mas_axis axis = 0; axis < MAS_AXES; axis++) {
            require(strcmp(mas_table_text(one, first->index[axis]),
                           mas_table_text(other, second->index[axis])) == 0);
        }
    }
}

static void table(const fuzz_input *input)
{
    mas_table read = {0};
    mas_table again = {0};
    mas_messages messages = {0};
    if (fuzz_accepted(mas_table_parse(input->text, "input", &read, &messages), &messages)) {
        require(mas_table_write(&read, input->scratch, &messages) == MAS_OK);
        require(mas_table_read(input->scratch, &again, &messages) == MAS_OK);
        require_same_rows(&read, &again);
    }
    mas_table_free(&read);
    mas_table_free(&again);
}

static void observations(const fuzz_input *input)
{
    mas_observations read = {0};
    mas_observations again = {0};
    mas_messages messages = {0};
    if (fuzz_accepted(mas_observations_read(input->path, &read, &messages), &messages)) {
        require(mas_observations_write(&read, input->scratch, &messages) == MAS_OK);
        require(mas_observations_read(input->scratch, &again, &messages) == MAS_OK);
        require_same_rows(&read.table, &again.table);
        for (size_t i = 0; i < read.table.count; i++) {
            require(same_number(read.errors[i].cv, again.errors[i].cv) &&
                    same_number(read.errors[i].sd, again.errors[i].sd) &&
                    same_number(read.errors[i].n, again.errors[i].n));
        }
    }
    mas_observations_free(&read);
    mas_observations_free(&again);
}

const fuzz_target fuzz_format_targets[] = {{"text", text},
                                           {"number", number},
                                           {"json", json},
                                           {"table", table},
                                           {"observations", observations},
                                           {0}};
