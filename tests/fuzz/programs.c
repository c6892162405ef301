/* Assessment programs' own files, through their readers and the audit. */
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "base/gzip.h"
#include "fuzz.h"
#include "masoracle/audit.h"
#include "readers/programs.h"

/* Whatever is read must be audited, or refused with a message. */
static void audit_as(const mas_program_reader *reader, const fuzz_input *input)
{
    if (mas_program_reader_of(input->text) != reader) {
        return;
    }
    mas_files files = {.result = {input->path, strdup(input->text), MAS_FILE_PROGRAM},
                       .purpose = MAS_TO_AUDIT};
    mas_reading reading = {0};
    mas_verdict verdict = {0};
    mas_messages messages = {0};
    if (fuzz_accepted(mas_read_files(&files, &reading, &messages), &messages)) {
        require(reading.model != NULL && reading.program.name != NULL);
        mas_audit_options options = {.model = reading.model,
                                     .tolerance = mas_default_tolerance(),
                                     .dialect = &reading.dialect,
                                     .observations = &reading.observations};
        if (fuzz_accepted(mas_audit(&reading.table, options, &verdict, &messages), &messages)) {
            mas_note_left_out(&reading, &verdict);
            require(verdict.failed <= verdict.compared && verdict.compared <= reading.table.count);
            require(verdict.failed == 0 || !mas_verdict_passed(&verdict));
        }
    }
    mas_verdict_free(&verdict);
    mas_reading_free(&reading);
}

static void ss3_report(const fuzz_input *input)
{
    audit_as(&mas_ss3_reader, input);
}

static void fims_json(const fuzz_input *input)
{
    audit_as(&mas_fims_reader, input);
}

static void r_expression(const fuzz_input *input)
{
    audit_as(&mas_rdat_reader, input);
}

/* Only the first `kept` bytes of the packed text are given. Returns whether they were accepted. */
static bool unpacks(const char *text, const unsigned char *packed, size_t kept)
{
    char *data = malloc(kept + 1);
    mas_messages messages = {0};
    require(data != NULL);
    memcpy(data, packed, kept);
    bool accepted = fuzz_accepted(mas_gunzip(&data, &kept, &messages), &messages);
    require(!accepted || (kept == strlen(text) && memcmp(data, text, kept) == 0));
    free(data);
    return accepted;
}

/* The input, gzipped or damaged, was unpacked on its way here. Packed again, its text must come
 * back, and must not once the last byte is lost. */
static void gzip(const fuzz_input *input)
{
    const int gzip_header = 16;
    z_stream stream = {.next_in = (Bytef *)input->text, .avail_in = (uInt)strlen(input->text)};
    require(deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + gzip_header, 1, Z_DEFAULT_STRATEGY) ==
            Z_OK);
    stream.avail_out = (uInt)deflateBound(&stream, stream.avail_in);
    unsigned char *packed = stream.next_out = malloc(stream.avail_out);
    require(packed != NULL && deflate(&stream, Z_FINISH) == Z_STREAM_END);
    require(unpacks(input->text, packed, stream.total_out));
    require(!unpacks(input->text, packed, stream.total_out - 1));
    deflateEnd(&stream);
    free(packed);
}

const fuzz_target fuzz_program_targets[] = {{"ss3_report", ss3_report},
                                            {"fims_json", fims_json},
                                            {"r_expression", r_expression},
                                            {"gzip", gzip},
                                            {0}};
