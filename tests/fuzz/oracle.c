/* What the judging commands read. */
#include <stdlib.h>
#include <string.h>

#include "fuzz.h"
#include "masoracle/conformance.h"
#include "masoracle/coverage.h"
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

const fuzz_target fuzz_oracle_targets[] = {{"command", command},     {"verdict", verdict},
                                           {"coverage", coverage},   {"equations", equations},
                                           {"citations", citations}, {0}};
