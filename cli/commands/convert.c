#include "cli.h"
#include "masref/case_io.h"

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    (void)passed;
    const char *path = cli_text(arguments, "-o");
    mas_case *model = NULL;
    mas_status status = mas_case_read(arguments->operands[0], &model, messages);
    if (status == MAS_OK) {
        status = mas_case_write(model, path != NULL ? path : "-", messages);
    }
    mas_case_free(model);
    return status;
}

const cli_command cli_convert_command = {
    .name = "convert",
    .operands = "FILE",
    .summary = "turn an input file of the R programs into a JSON case",
    .description =
        "Reads an input file of the MAS authors' 2018 or 2021 R program, validates it and\n"
        "writes the same model as a compact JSON case.",
    .examples = "  masref convert examples/asymmetric-input.txt -o case.json\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"-o", "FILE", "write the case there instead of to standard output", true}},
    .execute = execute};
