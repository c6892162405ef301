#include <math.h>
#include <string.h>

#include "masoracle/bridge.h"
#include "masref/text.h"
#include "masreports/bridge_report.h"
#include "verdict_options.h"

/* One word of --within, like "5%" or "recruits=20%". */
static mas_status read_allowance(const char *word, double rtols[MAS_BRIDGE_PARTS + 1],
                                 mas_messages *messages)
{
    char text[MAS_MESSAGE_SIZE];
    size_t part = MAS_BRIDGE_PARTS;
    snprintf(text, sizeof text, "%s", word);
    char *number = strchr(text, '=');
    if (number != NULL) {
        *number++ = '\0';
        if (cli_choose("quantity", text, mas_bridge_part_names, MAS_BRIDGE_PARTS,
                       "`masref compare --help` lists them", &part, messages) != MAS_OK) {
            return MAS_BAD_INPUT;
        }
    }
    number = number != NULL ? number : text;
    char *sign = strchr(number, '%');
    bool is_percentage = sign != NULL && sign[1] == '\0';
    double percent = NAN;
    if (is_percentage) {
        *sign = '\0';
    }
    if (!is_percentage || !mas_parse_number(number, &percent, NULL) || !isfinite(percent) ||
        percent < 0.0 || !isnan(rtols[part])) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "--within: found '%s'; expected percentages like 5%%,recruits=20%%, with "
                        "each quantity once",
                        word);
    }
    rtols[part] = percent / 100.0;
    return MAS_OK;
}

/* The last of `rtols` is for the parts that are not named. */
static mas_status read_within(const char *text, double rtols[MAS_BRIDGE_PARTS + 1],
                              mas_messages *messages)
{
    mas_pool pool = {0};
    cli_list list = cli_split(text, &pool);
    mas_status status = pool.failed ? mas_out_of_memory(messages) : MAS_OK;
    for (size_t part = 0; part <= MAS_BRIDGE_PARTS; part++) {
        rtols[part] = NAN;
    }
    for (size_t i = 0; i < list.count && status == MAS_OK; i++) {
        status = read_allowance(list.words[i], rtols, messages);
    }
    for (size_t part = 0; part < MAS_BRIDGE_PARTS; part++) {
        rtols[part] = isnan(rtols[part]) ? rtols[MAS_BRIDGE_PARTS] : rtols[part];
    }
    mas_pool_free(&pool);
    return status;
}

static void write_bridge(mas_page *page, const mas_verdict *verdict, const void *bridge)
{
    mas_page_bridge(page, bridge, verdict);
}

static mas_status report_bridge(const cli_arguments *arguments, const mas_bridge *bridge,
                                mas_verdict *verdict, bool *passed, mas_messages *messages)
{
    if (verdict->failed > 0 && cli_text(arguments, "--within") == NULL &&
        cli_text(arguments, "--rtol") == NULL) {
        mas_warn(messages, "no tolerance was given, so the two must agree to their printed digits; "
                           "--within 5%% allows 5%%");
    }
    mas_status status = cli_report_verdict_with(
        arguments, verdict, (cli_verdict_page){"Bridging run", write_bridge, bridge}, passed,
        messages);
    if (status == MAS_OK) {
        mas_print_bridge(bridge, cli_text_stream(arguments));
    }
    return status;
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    const char *within = cli_text(arguments, "--within");
    double rtols[MAS_BRIDGE_PARTS + 1];
    mas_bridge_options options = {.rtols = within != NULL ? rtols : NULL,
                                  .every_value = cli_text(arguments, "--every-value") != NULL};
    mas_bridge bridge = {0};
    mas_verdict verdict = {0};
    mas_status status = cli_tolerance(arguments, &options.tolerance, messages);
    size_t first_year = 0;
    status = status == MAS_OK ? cli_count(arguments, "--first-year", 1, 9999, &first_year, messages)
                              : status;
    options.first_year = (int)first_year;
    status = status == MAS_OK ? read_within(within, rtols, messages) : status;
    if (status == MAS_OK) {
        status = mas_compare_or_bridge(arguments->operands[0], CLI_CANDIDATE(arguments, 1), options,
                                       &bridge, &verdict, messages);
    }
    if (status == MAS_OK) {
        status = bridge.series != NULL
                     ? report_bridge(arguments, &bridge, &verdict, passed, messages)
                     : cli_report_verdict(arguments, &verdict, passed, messages);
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
        "A value passes when |got - want| <= atol + rtol |want|.\n"
        "If either is an assessment program's own file, this is a bridging run. It compares the\n"
        "totals spawning_biomass, spawning_depletion, biomass, recruits, fishing_mortality and\n"
        "catch_biomass over the years that the two share, and the reference_points.",
    .examples =
        "  masref compare examples/two-areas.json examples/my-results.csv\n"
        "  masref compare old.csv new.csv --rtol 1e-6 --json verdict.json\n"
        "  masref compare case.json out --read Catch=catch_numbers\n"
        "  masref compare asap.rdat Report.sso --within 5%,recruits=20% --html bridge.html\n",
    .least_operands = 2,
    .most_operands = CLI_MOST_OPERANDS,
    .options = {CLI_READ_OPTION,
                CLI_TOLERANCE_OPTIONS,
                {"--within", "LIST", "the tolerance of a bridging run, like 5% or 5%,recruits=20%",
                 false},
                {"--first-year", "YEAR", "in a bridging run, the first of years that count from 1",
                 false},
                {"--every-value", NULL,
                 "compare all that two files of one program computed, not their totals", false},
                CLI_ACCEPT_OPTION,
                CLI_VERDICT_OPTIONS},
    .execute = execute};
