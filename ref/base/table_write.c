/* Writing the result table. Labels and values repeat, so each is turned into text only once. */
#include <stdlib.h>
#include <string.h>

#include "base/hash.h"
#include "masref/csv.h"
#include "masref/files.h"
#include "masref/table.h"
#include "masref/text.h"

enum {
    RECENT_VALUES = 4096,
    BLOCK_SIZE = 65536
};

typedef struct {
    char *fields;   /* every label as a CSV field with its comma, one after another */
    size_t *starts; /* by label, and one more for the end */
    struct {
        uint64_t bits;
        char text[MAS_NUMBER_SIZE];
    } recent[RECENT_VALUES];
    FILE *stream;
    size_t used;
    char block[BLOCK_SIZE];
} table_writer;

static bool prepare_fields(table_writer *writer, const mas_table *table)
{
    const size_t count = mas_table_label_count(table);
    size_t size = 0;
    writer->starts = calloc(count + 1, sizeof *writer->starts);
    FILE *memory = writer->starts ? open_memstream(&writer->fields, &size) : NULL;
    if (!memory) {
        return false;
    }
    for (mas_label label = 0; label < count; label++) {
        mas_csv_write_name(memory, mas_table_text(table, label));
        fputc(',', memory);
        writer->starts[label + 1] = (size_t)ftell(memory);
    }
    const bool written = !ferror(memory);
    return fclose(memory) == 0 && written && writer->fields && size == writer->starts[count];
}

static void write_block(table_writer *writer)
{
    fwrite(writer->block, 1, writer->used, writer->stream);
    writer->used = 0;
}

/* A call to stdio for every field would cost more than the rest of a model run. */
static void put(table_writer *writer, const char *text, size_t size)
{
    if (writer->used + size > BLOCK_SIZE) {
        write_block(writer);
        fwrite(text, 1, size, writer->stream);
        return;
    }
    memcpy(writer->block + writer->used, text, size);
    writer->used += size;
}

static void put_label(table_writer *writer, mas_label label)
{
    const size_t start = writer->starts[label];
    put(writer, writer->fields + start, writer->starts[label + 1] - start);
}

static void put_value(table_writer *writer, double value)
{
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    const size_t slot = mas_hash(&bits, sizeof bits) % RECENT_VALUES;
    char *text = writer->recent[slot].text;
    if (writer->recent[slot].bits != bits || !*text) {
        writer->recent[slot].bits = bits;
        mas_format_number(value, text);
    }
    put(writer, text, strlen(text));
}

static void write_rows(table_writer *writer, const mas_table *table)
{
    fputs("quantity,", writer->stream);
    for (int axis = 0; axis < MAS_AXES; axis++) {
        fprintf(writer->stream, "%s,", mas_axis_name((mas_axis)axis));
    }
    fputs("value\n", writer->stream);
    for (size_t i = 0; i < table->count; i++) {
        const mas_row *row = &table->rows[i];
        put_label(writer, row->quantity);
        for (int axis = 0; axis < MAS_AXES; axis++) {
            put_label(writer, row->index[axis]);
        }
        put_value(writer, row->value);
        put(writer, "\n", 1);
    }
    write_block(writer);
}

mas_status mas_table_write(const mas_table *table, const char *path, mas_messages *messages)
{
    table_writer *writer = table->failed ? NULL : calloc(1, sizeof *writer);
    if (!writer) {
        return mas_out_of_memory(messages);
    }
    mas_output output = {0};
    mas_status status = prepare_fields(writer, table) ? mas_output_open(&output, path, messages)
                                                      : mas_out_of_memory(messages);
    if (status == MAS_OK) {
        writer->stream = output.stream;
        write_rows(writer, table);
        status = mas_output_finish(&output, messages);
    }
    free(writer->fields);
    free(writer->starts);
    free(writer);
    return status;
}
