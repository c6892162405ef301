/* What a command is, and what it is given. A file commands/NAME.c defines cli_NAME_command. */
#ifndef MASREF_CLI_H
#define MASREF_CLI_H

#include <stdbool.h>
#include <stdio.h>

#include "masoracle/adapter.h"
#include "masoracle/tolerance.h"
#include "masref/observations.h"
#include "masref/progress.h"

typedef struct {
    const char *name;  /* like "--rtol" */
    const char *value; /* what it takes, like "FILE"; NULL for a switch */
    const char *help;
    bool writes; /* the value is a file that is replaced */
} cli_option;

/* For the option list of a command that has `compute`. */
#define CLI_TABLE_OPTION                                                                           \
    {                                                                                              \
        "-o", "FILE", "write the result table; - is standard output", true                         \
    }

#define CLI_OBSERVATIONS_OPTION                                                                    \
    {                                                                                              \
        "--observations", "FILE", "use these in place of the case's own file", false               \
    }

/* The one option that may be repeated. */
#define CLI_READ_OPTION                                                                            \
    {                                                                                              \
        "--read", "WHAT=HOW",                                                                      \
            "what a file or column holds, like n.csv=numbers,area=north,times=1000", false         \
    }

#define CLI_SEED_OPTION                                                                            \
    {                                                                                              \
        "--seed", "NUMBER", "by default 1", false                                                  \
    }

#define CLI_ADAPTER_OPTIONS                                                                        \
    {"--with", "COMMAND",                                                                          \
     "another program, which reads {case} and writes a result table to {out}", false},             \
    {                                                                                              \
        "--timeout", "SECONDS", "its time for one case; by default 60", false                      \
    }

#define CLI_TOLERANCE_OPTIONS                                                                      \
    {"--rtol", "NUMBER", "relative tolerance; by default 1e-9, widened to the digits printed",     \
     false},                                                                                       \
    {                                                                                              \
        "--atol", "NUMBER", "absolute tolerance; by default 0", false                              \
    }

enum {
    CLI_MOST_OPTIONS = 24,
    CLI_MOST_OPERANDS = 256
};

enum {
    CLI_EXIT_PASSED,
    CLI_EXIT_FAILED,
    CLI_EXIT_BAD_INPUT
};

typedef struct cli_command cli_command;

typedef struct {
    const cli_command *command;
    const char *operands[CLI_MOST_OPERANDS];
    size_t operand_count;
    const char *values[CLI_MOST_OPTIONS + 1]; /* by option; NULL if not given */
    bool wants_help;
    const struct mas_shard_set *merged; /* the replicates, when `merge` repeats a command */
    bool merged_strictly; /* `merge` has --strict, which its shards need not have had */
    const char *reads[CLI_MOST_OPERANDS]; /* every value of --read */
    size_t read_count;
} cli_arguments;

struct cli_command {
    const char *name, *operands, *summary, *description, *examples;
    size_t least_operands, most_operands;
    cli_option options[CLI_MOST_OPTIONS + 1]; /* ends with one that has no name */

    /* A command has one of these two. This one fills a result table and, unless `summary` is NULL,
     * prints a summary for a person there. The case suite can run it. With MAS_FAILED_CHECK the
     * table is still written, and the exit status is 1. */
    mas_status (*compute)(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages);

    /* This one does all its own output, and clears `passed` if a check failed. */
    mas_status (*execute)(const cli_arguments *arguments, bool *passed, mas_messages *messages);
};

/* Every command, then NULL. */
extern const cli_command *const cli_commands[];

/* Reads a command line that starts with the command's name. */
mas_status cli_parse(const char *const *words, size_t count, cli_arguments *arguments,
                     mas_messages *messages);

/* Runs a parsed command, with all its output. Meanwhile `messages->inputs` lists what it reads. */
mas_status cli_run(const cli_arguments *arguments, bool *passed, mas_messages *messages);

/* The option's position, or the count of options if the command has none of that name. */
size_t cli_find_option(const cli_command *command, const char *name);

bool cli_has_option(const cli_command *command, const char *name);

/* An option's value ("" for a switch), or NULL if it was not given. */
const char *cli_text(const cli_arguments *arguments, const char *option);

/* Leaves `value` as it is if the option was not given. */
mas_status cli_number(const cli_arguments *arguments, const char *option, double low, double high,
                      double *value, mas_messages *messages);
mas_status cli_count(const cli_arguments *arguments, const char *option, size_t low, size_t high,
                     size_t *value, mas_messages *messages);

/* The words between a list's commas, without the spaces about them. There are none for NULL, or
 * if the pool fails. */
typedef struct {
    const char **words;
    size_t count;
} cli_list;

cli_list cli_split(const char *text, mas_pool *pool);

/* Whether `path` is an ordinary file, and the same as `input` ("-" is standard input). */
bool cli_would_replace(const char *path, const char *input);

/* Fails if an option would write over this file. Operands are protected already. */
mas_status cli_protect(const cli_arguments *arguments, const char *input, mas_messages *messages);

/* The same for every file that has been read so far. */
mas_status cli_protect_inputs(const cli_arguments *arguments, mas_messages *messages);

/* For a command that has CLI_OBSERVATIONS_OPTION. Free them whatever the status. */
mas_status cli_observations(const cli_arguments *arguments, const mas_case *model,
                            mas_observations *observations, mas_messages *messages);

/* For a command that has CLI_READ_OPTION: the operands from `first` on, as a mas_candidate. */
#define CLI_CANDIDATE(arguments, first)                                                            \
    ((mas_candidate){(arguments)->operands + (first), (arguments)->operand_count - (first),        \
                     (arguments)->reads, (arguments)->read_count})

/* For a command that has CLI_SEED_OPTION. */
mas_status cli_seed(const cli_arguments *arguments, uint64_t *seed, mas_messages *messages);

/* For a command that has CLI_ADAPTER_OPTIONS. Its command is NULL without --with. */
mas_status cli_adapter(const cli_arguments *arguments, mas_adapter *adapter,
                       mas_messages *messages);

/* For a command that has CLI_TOLERANCE_OPTIONS. */
mas_status cli_tolerance(const cli_arguments *arguments, mas_tolerance *tolerance,
                         mas_messages *messages);

/* Whether what was not checked fails the run. */
bool cli_strict(const cli_arguments *arguments);

/* Shows progress on standard error if that is a terminal, and otherwise nothing. */
mas_progress cli_progress(void);

/* Where text for a person goes: standard error if a file is being written to standard output. */
FILE *cli_text_stream(const cli_arguments *arguments);

/* Fails with "unknown KIND 'NAME'", suggesting the nearest of the known names. */
mas_status cli_unknown(const char *kind, const char *name, const char *const *known, size_t count,
                       const char *hint, mas_messages *messages);

/* The position of a name among the known ones, or else the same failure. */
mas_status cli_choose(const char *kind, const char *name, const char *const *known, size_t count,
                      const char *hint, size_t *position, mas_messages *messages);

/* The case suite installed with the program, or else that of its source. It may use `path`. */
const char *cli_own_cases(char *path, size_t size);

extern const char cli_purpose[], cli_exit_statuses[];

void cli_print_man_page(FILE *stream);
/* After the first, a signal ends the program with a message and leaves nothing behind. So does a
 * library that exits before the second. */
void cli_guard_command(void);
void cli_command_ended(void);

void cli_print_overview(FILE *stream);
void cli_print_help(const cli_command *command, FILE *stream);

#endif
