#include "masoracle/compare.h"

#include "verdict_options.h"

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    mas_tolerance tolerance;
    mas_verdict verdict = {0};
    mas_status status = cli_tolerance(arguments, &tolerance, messages);
    if (status == MAS_OK) {
        status = mas_compare_candidate(arguments->operands[0], CLI_CANDIDATE(arguments, 1),
                                       tolerance, &verdict, messages);
    }
    if (status == MAS_OK) {
        status = cli_report_verdict(arguments, &verdict, passed, messages);
    }
    mas_verdict_free(&verdict);
    return status;
}

const cli_command cli_compare_command = {
    .name = "compare",
    .operands = "EXPECTED CANDIDATE...",
    .summary = "hold a result table against a case or another table",
    .description =
        "Says what differs and where it starts. EXPECTED is a case, which is run, or a result\n"
        "table. CANDIDATE is your tables as they were saved: one file, several, or a folder.\n"
        "A blank index means the total over it.\n"
        "A value passes when |got - want| <= atol + rtol |want|.",
    .examples = "  masref compare examples/two-areas.json examples/my-results.csv\n"
                "  masref compare old.csv new.csv --rtol 1e-6 --json verdict.json\n"
                "  masref compare case.json out --read Catch=catch_numbers\n",
    .least_operands = 2,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {CLI_READ_OPTION, CLI_TOLERANCE_OPTIONS, CLI_ACCEPT_OPTION, CLI_VERDICT_OPTIONS},
    .execute = execute};
