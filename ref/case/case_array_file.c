/* Reading {"by": [axes], "file": "f.csv"}: every value must be in the file once. */
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "case/case_array.h"
#include "case/fields.h"
#include "masref/case_io.h"
#include "masref/files.h"
#include "masref/text.h"

typedef struct {
    const mas_reading *reading;
    mas_array_request request;
    mas_csv csv;
    mas_layout layout;
    double *values;
    size_t count;
    size_t *lines; /* on which each value was found; 0 until then */
    size_t rows;   /* that "where" let through */
} array_file;

/* Writes "year 2003, area north", and returns `text`. */
static const char *describe_value(const mas_levels *levels, size_t offset,
                                  char text[MAS_MESSAGE_SIZE])
{
    *text = '\0';
    for (const struct mas_level *level = levels->at; level < levels->at + levels->count; level++) {
        char label[MAS_LABEL_SIZE];
        mas_append(text, ", ", "%s %s", level->name,
                   mas_axis_label(levels->model, level->axis,
                                  offset / level->stride % level->length, label));
    }
    return text;
}

static bool is_wanted(array_file *file)
{
    const cJSON *condition = file->request.where != NULL ? file->request.where->child : NULL;
    for (; condition != NULL; condition = condition->next) {
        const char *label =
            mas_csv_name(&file->csv, mas_titled_column(&file->csv, condition->string));
        double number = NAN;
        if (cJSON_IsString(condition)
                ? strcmp(label, condition->valuestring) != 0
                : !mas_parse_number(label, &number, NULL) || number != condition->valuedouble) {
            return false;
        }
    }
    return true;
}

static mas_status read_value(array_file *file, int column, size_t offset)
{
    mas_messages *messages = file->reading->messages;
    const mas_range *range = file->reading->field->range;
    mas_csv *csv = &file->csv;
    char place[MAS_MESSAGE_SIZE];
    if (file->lines[offset] != 0) {
        return mas_refuse(messages, csv->source,
                          "line %zu: a second value for %s, after that on line %zu; expected one%s",
                          csv->line, describe_value(&file->request.levels, offset, place),
                          file->lines[offset],
                          file->lines[offset] == csv->line ? "" : " (\"where\" can choose rows)");
    }
    file->lines[offset] = csv->line;
    const char *field = mas_csv_field(csv, column);
    double value = NAN;
    const mas_status status =
        mas_csv_is_number(field) ? mas_csv_number(csv, column, &value, NULL, messages) : MAS_OK;
    if (status == MAS_OK && !mas_in_range(range, value)) {
        return mas_refuse(messages, csv->source, "line %zu: %s: expected %s, found \"%.60s\"",
                          csv->line, describe_value(&file->request.levels, offset, place),
                          range != NULL && isfinite(value) ? range->words : "a number", field);
    }
    file->values[offset] = value;
    return status;
}

/* A column whose name is no label may hold remarks, but no numbers. */
static mas_status read_across(array_file *file, struct mas_value_column at, size_t start)
{
    const struct mas_level *across = &file->request.levels.at[file->layout.across];
    if (at.position < across->length) {
        return read_value(file, at.column, start + at.position * across->stride);
    }
    char words[MAS_MESSAGE_SIZE];
    return mas_csv_is_number(mas_csv_field(&file->csv, at.column))
               ? mas_refuse(file->reading->messages, file->csv.source,
                            "line %zu: found a number in the column \"%.60s\"; expected a column "
                            "for each %s, and no other numbers",
                            file->csv.line, file->csv.columns[at.column],
                            mas_describe_level(&file->request.levels, file->layout.across, words))
               : MAS_OK;
}

static mas_status read_row(array_file *file)
{
    const mas_levels *levels = &file->request.levels;
    const mas_layout *layout = &file->layout;
    size_t start = 0;
    for (int level = 0; level < levels->count; level++) {
        if (level == layout->across) {
            continue;
        }
        const char *label = mas_csv_name(&file->csv, layout->column_of[level]);
        const size_t position = mas_find_label(levels, level, label);
        if (position == levels->at[level].length) {
            char words[MAS_MESSAGE_SIZE];
            return mas_refuse(file->reading->messages, file->csv.source,
                              "line %zu: column %d: expected the case's %s, found \"%.60s\"",
                              file->csv.line, layout->column_of[level] + 1,
                              mas_describe_level(levels, level, words), label);
        }
        start += position * levels->at[level].stride;
    }
    mas_status status = MAS_OK;
    for (int i = 0; i < layout->value_count && status == MAS_OK; i++) {
        status = layout->across == MAS_NO_LEVEL ? read_value(file, layout->values[i].column, start)
                                                : read_across(file, layout->values[i], start);
    }
    file->rows++;
    return status;
}

/* Like "Source: the 2024 assessment". No value is lost by it unseen, as each must be found. */
static bool is_remark(const mas_csv *csv)
{
    const char *first = mas_csv_field(csv, 0);
    bool remark = strchr(first, ' ') != NULL && (*first < '0' || *first > '9');
    for (int column = 1; column < csv->column_count; column++) {
        remark = remark && *mas_csv_field(csv, column) == '\0';
    }
    return remark;
}

static mas_status read_rows(array_file *file)
{
    mas_messages *messages = file->reading->messages;
    const size_t header_line = file->csv.line;
    mas_status status = MAS_OK;
    while (status == MAS_OK && mas_csv_next(&file->csv, &status, messages)) {
        status = is_wanted(file) && !is_remark(&file->csv) ? read_row(file) : MAS_OK;
    }
    if (status == MAS_OK && file->rows == 0) {
        return mas_refuse(messages, file->csv.source,
                          "line %zu: expected rows below this header%s, found none", header_line,
                          file->request.where != NULL ? " that \"where\" chooses" : "");
    }
    for (size_t offset = 0; offset < file->count && status == MAS_OK; offset++) {
        if (file->lines[offset] == 0) {
            char place[MAS_MESSAGE_SIZE];
            status = mas_refuse(messages, file->csv.source,
                                "lines %zu to %zu: no value for %s; expected all %zu values",
                                header_line, file->csv.line,
                                describe_value(&file->request.levels, offset, place), file->count);
        }
    }
    return status;
}

/* Returns the count of values, which may be too large for a size_t. */
static double list_levels(const mas_reading *reading, mas_levels *levels)
{
    const mas_parameter *parameter = mas_reading_member(reading);
    levels->model = reading->model;
    for (size_t i = 0; i < parameter->axis_count; i++) {
        levels->at[levels->count++] =
            (struct mas_level){.name = mas_axis_name(parameter->by[i]), .axis = parameter->by[i]};
    }
    if (reading->field->type == MAS_FIELD_MATRIX) {
        levels->at[levels->count++] = (struct mas_level){.name = "from", .axis = MAS_AREA};
        levels->at[levels->count++] = (struct mas_level){.name = "to", .axis = MAS_AREA};
    }
    double count = 1.0;
    for (int level = levels->count - 1; level >= 0; level--) {
        levels->at[level].length = mas_axis_length(reading->model, levels->at[level].axis);
        levels->at[level].stride = (size_t)fmin(count, MAS_MOST_VALUES);
        count *= (double)levels->at[level].length;
    }
    return count;
}

static mas_status read_request(const mas_reading *reading, const cJSON *object,
                               mas_array_request *request)
{
    const cJSON *file = cJSON_GetObjectItemCaseSensitive(object, "file");
    const cJSON *column = cJSON_GetObjectItemCaseSensitive(object, "column");
    request->column = cJSON_GetStringValue(column);
    request->where = cJSON_GetObjectItemCaseSensitive(object, "where");
    if (!cJSON_IsString(file) || *file->valuestring == '\0') {
        return mas_refuse_item(reading->messages, reading->path, "a CSV file's name in \"file\"",
                               file);
    }
    if (column != NULL && request->column == NULL) {
        return mas_refuse_item(reading->messages, reading->path, "a name in quotes in \"column\"",
                               column);
    }
    const cJSON *wrong = cJSON_IsObject(request->where) ? request->where->child : request->where;
    while (cJSON_IsObject(request->where) && (cJSON_IsString(wrong) || cJSON_IsNumber(wrong))) {
        wrong = wrong->next;
    }
    if (wrong != NULL) {
        return mas_refuse_item(reading->messages, reading->path,
                               "columns and labels in \"where\", like {\"fleet\": \"trawl\"}",
                               wrong);
    }
    return request->levels.count > 0
               ? MAS_OK
               : mas_refuse(reading->messages, reading->path,
                            "expected the axes of the file's values in \"by\"");
}

static mas_status read_file(array_file *file, const char *path)
{
    mas_messages *messages = file->reading->messages;
    mas_pool scratch = {0};
    char *text = NULL;
    mas_status status = mas_read_part(path, &text, messages);
    if (status == MAS_OK) {
        status = mas_open_array(&file->csv, text, path, &file->request, &file->layout, &scratch,
                                messages);
    }
    if (status == MAS_OK) {
        file->values = mas_pool_doubles(&file->reading->model->pool, file->count);
        file->lines = mas_pool_take(&scratch, file->count, sizeof *file->lines);
        status = file->values != NULL && file->lines != NULL ? read_rows(file)
                                                             : mas_out_of_memory(messages);
    }
    mas_csv_close(&file->csv);
    mas_pool_free(&scratch);
    free(text);
    return status;
}

mas_status mas_read_array_file(const mas_reading *reading, const cJSON *object)
{
    array_file file = {.reading = reading};
    const double count = list_levels(reading, &file.request.levels);
    mas_status status = read_request(reading, object, &file.request);
    if (status != MAS_OK) {
        return status;
    }
    size_t *total = &reading->model->record->values_in_files;
    if ((double)*total + count > MAS_MOST_VALUES) {
        return mas_refuse(reading->messages, reading->path,
                          "the case's files would hold %.0f values, and the limit is %d",
                          (double)*total + count, MAS_MOST_VALUES);
    }
    file.count = (size_t)count;
    *total += file.count;
    char path[PATH_MAX];
    mas_case_file(reading->model, cJSON_GetObjectItemCaseSensitive(object, "file")->valuestring,
                  path, sizeof path);
    status = read_file(&file, strcmp(path, "-") == 0 ? "./-" : path);
    mas_parameter *parameter = mas_reading_member(reading);
    parameter->values = file.values;
    parameter->count = file.count;
    return status == MAS_OK ? MAS_OK
                            : mas_fail_within(reading->messages, status, "%s", reading->path);
}
