/* What the judging commands read. */
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"
#include "masoracle/accepted.h"
#include "masoracle/conformance.h"
#include "masoracle/coverage.h"
#include "masoracle/readers.h"
#include "masref/table_files.h"
#include "suite/citations.h"

/* The script is made, and never run. */
static void command(const fuzz_input *input)
{
    char *script = mas_adapter_script(input->text);
    require(strchr(input->text, '{') != NULL || strcmp(script, input->text) == 0);
    free(script);
}

static void verdict(const fuzz_input *input)
{
    mas_conformance table = {0};
    mas_messages messages = {0};
    const char *const paths[] = {input->path, input->path};
    if (fuzz_accepted(mas_conformance_read(paths, 2, &table, &messages), &messages)) {
        require(memcmp(table.columns[0].counts, table.columns[1].counts,
                       sizeof table.columns->counts) == 0);
    }
    mas_pool_free(&table.pool);
}

static void coverage(const fuzz_input *input)
{
    mas_coverage read;
    mas_messages messages = {0};
    if (fuzz_accepted(mas_coverage_read(input->path, &read, &messages), &messages)) {
        for (size_t i = 0; i < read.count; i++) {
            require(read.folders[i].run <= read.folders[i].lines);
        }
    }
}

static void equations(const fuzz_input *input)
{
    mas_trace trace = {0};
    mas_messages messages = {0};
    if (fuzz_accepted(mas_trace_read(input->path, &trace, &messages), &messages)) {
        for (size_t i = 0; i < trace.count; i++) {
            require(trace.equations[i].original->state != MAS_STATE_RESTATED);
        }
    }
    mas_trace_free(&trace);
}

static void citations(const fuzz_input *input)
{
    mas_trace trace = {0};
    mas_messages messages = {0};
    fuzz_link(input, input->path, "source.c");
    require(mas_trace_read(FUZZ_SOURCE "/tests/fuzz/inputs/equations/short.csv", &trace,
                           &messages) == MAS_OK);
    require(mas_find_citations(input->folder, &trace, &messages) == MAS_OK);
    mas_trace_free(&trace);
}

static void accepted(const fuzz_input *input)
{
    mas_verdict judged = {0};
    mas_messages messages = {0};
    *mas_verdict_add_finding(&judged) = (mas_finding){.cause = "movement_transposed", .failed = 3};
    if (fuzz_accepted(mas_accept_findings(input->path, &judged, &messages), &messages)) {
        require(judged.findings->accepted == NULL || *judged.findings->accepted != '\0');
    }
    mas_verdict_free(&judged);
}

/* Other programs' files, with form feeds between them: a result, a model and its data. */
static void other_files(const fuzz_input *input)
{
    mas_files files = {0};
    mas_file *const parts[] = {&files.result, &files.model, &files.observations};
    const char *text = input->text;
    for (size_t i = 0; i < 3; i++) {
        const size_t length = strcspn(text, "\f");
        if (length > 0) {
            *parts[i] = (mas_file){.path = input->path, .text = strndup(text, length)};
            parts[i]->kind = mas_file_kind_of(parts[i]->text);
        }
        text += length + (text[length] != '\0');
    }
    /* A case of our own could name any file as its observations. */
    files.skip_observations = files.model.text != NULL && files.model.kind != MAS_FILE_CPP_CONFIG;
    files.use_estimates = true;
    mas_reading reading = {0};
    mas_messages messages = {0};
    fuzz_accepted(mas_read_files(&files, &reading, &messages), &messages);
    mas_reading_free(&reading);
}

/* A table as it was saved, and after form feeds its file's name and what --read says. It is read
 * with a case and without, and each row must know a line of the file. */
static void saved_table(const fuzz_input *input)
{
    enum {
        MOST_PARTS = 6
    };
    char *copy = strdup(input->text);
    const char *parts[MOST_PARTS] = {copy, "table.csv"};
    size_t count = 1;
    for (char *at = strchr(copy, '\f'); at != NULL && count < MOST_PARTS; at = strchr(at, '\f')) {
        *at++ = '\0';
        parts[count++] = at;
    }
    for (int with_case = 0; with_case < 2; with_case++) {
        mas_files files = {.result = {parts[1], strdup(copy), MAS_FILE_TABLE},
                           .candidate = {&parts[1], 1, &parts[2], count > 2 ? count - 2 : 0}};
        mas_reading reading = {0};
        mas_verdict judged = {0};
        mas_messages messages = {0};
        require(mas_file_read(with_case ? FUZZ_SOURCE "/examples/two-areas.json" : NULL,
                              &files.model, &messages) == MAS_OK);
        if (fuzz_accepted(mas_read_files(&files, &reading, &messages), &messages)) {
            for (size_t i = 0; i < reading.table.count; i++) {
                const mas_row *row = &reading.table.rows[i];
                uint32_t line = mas_row_origin(&reading.table, row->line, NULL).line;
                require(row->quantity != MAS_BLANK && line > 1 && line <= strlen(copy));
            }
            mas_note_left_out(&reading, &judged);
        }
        mas_verdict_free(&judged);
        mas_reading_free(&reading);
    }
    free(copy);
}

const fuzz_target fuzz_oracle_targets[] = {{"saved_table", saved_table},
                                           {"accepted", accepted},
                                           {"r_output", other_files},
                                           {"cpp_input", other_files},
                                           {"cpp_output", other_files},
                                           {"command", command},
                                           {"verdict", verdict},
                                           {"coverage", coverage},
                                           {"equations", equations},
                                           {"citations", citations},
                                           {0}};
