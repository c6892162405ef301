#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "masref/case_io.h"
#include "masref/files.h"
#include "suite_options.h"

/* Runs a case's command line in this process. */
static mas_status run_command(const char *const *words, size_t count, mas_table *table,
                              mas_messages *messages)
{
    cli_arguments arguments;
    mas_status status = cli_parse(words, count, &arguments, messages);
    if (status != MAS_OK) {
        return status;
    }
    if (arguments.command->compute == NULL || arguments.wants_help) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "about.json: command: expected one that gives a result table, not '%s'",
                        words[0]);
    }
    const cli_option *options = arguments.command->options;
    for (size_t i = 0; options[i].name != NULL; i++) {
        if (arguments.values[i] != NULL &&
            (options[i].writes || strcmp(options[i].name, "--with") == 0)) {
            return mas_fail(messages, MAS_BAD_INPUT,
                            "about.json: command: %s: expected no option that writes a file or "
                            "starts a program",
                            options[i].name);
        }
    }
    return arguments.command->compute(&arguments, table, NULL, messages);
}

/* Those that a case names, like its arrays. A bad case is reported with its result. */
static mas_status protect_named_files(const cli_arguments *arguments, const char *folder,
                                      mas_messages *messages)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/case.json", folder);
    mas_input_list files = {0};
    mas_messages unheard = {.inputs = &files};
    mas_case *model = NULL;
    const bool fitted = mas_case_read(path, &model, &unheard) != MAS_NO_MEMORY;
    mas_status status = fitted && !files.pool.failed ? MAS_OK : mas_out_of_memory(messages);
    for (const struct mas_input *file = files.first; file != NULL && status == MAS_OK;
         file = file->next) {
        status = cli_protect(arguments, file->path, messages);
    }
    mas_case_free(model);
    mas_pool_free(&files.pool);
    return status;
}

static mas_status protect_cases(const cli_arguments *arguments, const mas_suite *suite,
                                mas_messages *messages)
{
    static const char *const names[] = {"about.json",   "case.json",    "input.txt", "models.csv",
                                        "observed.csv", "expected.csv", "study.json"};
    mas_status status = MAS_OK;
    for (size_t i = 0; i < suite->count; i++) {
        for (size_t name = 0; name < sizeof names / sizeof *names && status == MAS_OK; name++) {
            char path[PATH_MAX];
            snprintf(path, sizeof path, "%s/%s", suite->cases[i].folder, names[name]);
            status = cli_protect(arguments, path, messages);
        }
        status = status == MAS_OK ? protect_named_files(arguments, suite->cases[i].folder, messages)
                                  : status;
    }
    return status;
}

/* A whole suite that has an equations.csv is traced, to the source too if that lies beside it. */
static mas_status read_trace(const cli_arguments *arguments, const char *folder,
                             const mas_suite *suite, mas_trace *trace, mas_messages *messages)
{
    char list[PATH_MAX];
    char root[PATH_MAX];
    char source[PATH_MAX];
    snprintf(list, sizeof list, "%s/equations.csv", folder);
    snprintf(root, sizeof root, "%s/..", folder);
    snprintf(source, sizeof source, "%s/../ref", folder);
    bool required = cli_text(arguments, "--traced") != NULL;
    if (cli_text(arguments, "--tag") != NULL) {
        return required ? mas_fail(messages, MAS_BAD_INPUT,
                                   "--traced needs every case; expected no --tag")
                        : MAS_OK;
    }
    if (!required && access(list, F_OK) != 0) {
        return MAS_OK;
    }
    mas_status status = cli_protect(arguments, list, messages);
    status = status == MAS_OK ? mas_trace_read(list, trace, messages) : status;
    return status == MAS_OK
               ? mas_trace_fill(trace, access(source, F_OK) == 0 ? root : NULL, suite, messages)
               : status;
}

static mas_status report_on(const cli_arguments *arguments, const char *folder,
                            const mas_suite *suite, const mas_declaration *declaration,
                            bool *passed, mas_messages *messages)
{
    const char *tracefile = cli_text(arguments, "--coverage");
    mas_coverage coverage;
    mas_trace trace = {0};
    mas_status status = read_trace(arguments, folder, suite, &trace, messages);
    if (status == MAS_OK && tracefile != NULL) {
        status = cli_protect(arguments, tracefile, messages);
        status = status == MAS_OK ? mas_coverage_read(tracefile, &coverage, messages) : status;
    }
    mas_suite_report report = {.suite = suite,
                               .command = "verify",
                               .implementation = cli_text(arguments, "--with"),
                               .trace = trace.equations != NULL ? &trace : NULL,
                               .gaps_fail = cli_text(arguments, "--traced") != NULL,
                               .coverage = tracefile != NULL ? &coverage : NULL,
                               .strict = cli_strict(arguments),
                               .declaration = declaration};
    status = status == MAS_OK ? cli_write_suite(arguments, &report, messages) : status;
    if (status == MAS_OK) {
        mas_print_suite_report(&report, cli_text_stream(arguments));
        *passed = mas_suite_report_passed(&report);
    }
    mas_trace_free(&trace);
    return status;
}

static mas_status execute(const cli_arguments *arguments, bool *passed, mas_messages *messages)
{
    /* Its page would list every file of the suite and of the source. */
    messages->inputs = NULL;
    char own[PATH_MAX];
    const char *folder = access("cases", F_OK) == 0 ? "cases" : cli_own_cases(own, sizeof own);
    folder = arguments->operand_count > 0 ? arguments->operands[0] : folder;
    mas_adapter adapter;
    mas_suite_options options = {.runner = run_command,
                                 .tag = cli_text(arguments, "--tag"),
                                 .as_text = cli_text(arguments, "--text") != NULL};
    size_t jobs = 1;
    mas_declaration *declaration = NULL;
    mas_status status = cli_declared_adapter(arguments, &adapter, &declaration, messages);
    if (adapter.command != NULL) {
        options.adapter = &adapter;
        options.least_rtol = mas_default_tolerance().rtol;
        jobs = (size_t)sysconf(_SC_NPROCESSORS_ONLN);
    }
    status = status == MAS_OK ? cli_count(arguments, "--jobs", 1, 1024, &jobs, messages) : status;
    status = status == MAS_OK
                 ? cli_number(arguments, "--rtol", 0.0, 1.0, &options.least_rtol, messages)
                 : status;
    options.jobs = (int)jobs;
    mas_suite suite = {0};
    status = status == MAS_OK ? mas_suite_run(folder, &options, &suite, messages) : status;
    status = status == MAS_OK ? protect_cases(arguments, &suite, messages) : status;
    status = status == MAS_OK ? report_on(arguments, folder, &suite, declaration, passed, messages)
                              : status;
    mas_suite_free(&suite);
    mas_declaration_free(declaration);
    return status;
}

const cli_command cli_verify_command = {
    .name = "verify",
    .operands = "[FOLDER]",
    .summary = "run the suite of cases with known answers, also on another program",
    .description =
        "Runs the case in FOLDER, or every case in the folders under it, and holds each\n"
        "against its expected.csv. FOLDER is by default ./cases, or else masref's own.\n"
        "Another program gets only the cases that fit the `masref-takes:` lines of its script,\n"
        "if it has any. With {command} in --with, it also gets those of refpoints, forecast and\n"
        "ensemble.",
    .examples =
        "  masref verify\n  masref verify cases/case-study-1-table-6 --json verdict.json\n"
        "  masref verify --html report.html --junit junit.xml\n"
        "  masref verify --with 'Rscript oracle/r/masref.R run {case} {out}' --tag movement\n"
        "  masref verify --with 'python3 examples/adapter.py {case} {out} {command}' --tag core\n",
    .most_operands = 1,
    .options = {CLI_ADAPTER_OPTIONS,
                {"--text", NULL, "give that program the R programs' input format, not JSON", false},
                {"--tag", "TAG", "only the cases with this tag", false},
                {"--jobs", "NUMBER", "cases at a time; by default, with --with, one a processor",
                 false},
                {"--rtol", "NUMBER", "allow at least this error; by default, with --with, 1e-9",
                 false},
                {"--traced", NULL,
                 "also fail if an equation has neither a case nor a stated reason", false},
                {"--coverage", "FILE", "an lcov tracefile, whose figures go in the reports", false},
                CLI_VERDICT_OPTIONS},
    .execute = execute};
