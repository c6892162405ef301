#include "masoracle/adapter.h"

#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "masoracle/grain.h"
#include "masref/case_io.h"
#include "masref/interrupt.h"
#include "masref/r_input.h"
#include "suite/text_labels.h"

extern char **environ;

mas_status mas_adapter_check(const mas_adapter *adapter, mas_messages *messages)
{
    if (strstr(adapter->command, "{case}") == NULL || strstr(adapter->command, "{out}") == NULL) {
        return mas_fail(messages, MAS_BAD_INPUT,
                        "--with: expected a command with {case} and {out}");
    }
    return MAS_OK;
}

static const char command_placeholder[] = "{command}";

/* ${command} is a variable of the shell. */
static bool is_command_placeholder(const char *start, const char *at)
{
    return strncmp(at, command_placeholder, strlen(command_placeholder)) == 0 &&
           (at == start || at[-1] != '$');
}

bool mas_adapter_takes_commands(const mas_adapter *adapter)
{
    const char *at = adapter->command;
    while (*at != '\0' && !is_command_placeholder(adapter->command, at)) {
        at++;
    }
    return *at != '\0';
}

/* The words of {command} are the shell's arguments from the third on. With none, it is left as it
 * is. */
static char *script_of(const char *command, size_t word_count)
{
    const char *start = command;
    char *script = malloc((3 + 2 * word_count) * strlen(command) + 1);
    char *end = script;
    char quote = '\0';
    while (script != NULL && *command != '\0') {
        const size_t first = strncmp(command, "{case}", 6) == 0                         ? 1
                             : strncmp(command, "{out}", 5) == 0                        ? 2
                             : word_count > 0 && is_command_placeholder(start, command) ? 3
                                                                                        : 0;
        if (first != 0) {
            for (size_t argument = first; argument < first + (first == 3 ? word_count : 1);
                 argument++) {
                const char *form = quote == '"'    ? "%s${%zu}"
                                   : quote == '\'' ? "%s'\"${%zu}\"'"
                                                   : "%s\"${%zu}\"";
                end += sprintf(end, form, argument > first ? " " : "", argument);
            }
            command = strchr(command, '}') + 1;
            continue;
        }
        if (*command == '\\' && quote != '\'' && command[1] != '\0') {
            *end++ = *command++;
        } else if (*command == quote) {
            quote = '\0';
        } else if (quote == '\0' && (*command == '\'' || *command == '"')) {
            quote = *command;
        }
        *end++ = *command++;
    }
    if (script != NULL) {
        *end = '\0';
    }
    return script;
}

char *mas_adapter_script(const char *command)
{
    return script_of(command, 0);
}

/* In a process group of its own, so that whatever it starts can be ended with it. */
static int start(const mas_adapter *adapter, const char *input, const char *output, const char *log,
                 pid_t *child)
{
    enum {
        LEADING = 6
    };
    const size_t count = mas_adapter_takes_commands(adapter) ? adapter->word_count : 0;
    char *script = script_of(adapter->command, count);
    const char **words = (const char **)calloc(LEADING + count + 1, sizeof *words);
    if (script == NULL || words == NULL) {
        free(script);
        free((void *)words);
        return ENOMEM;
    }
    const char *const leading[LEADING] = {"sh", "-c", script, "sh", input, output};
    for (size_t i = 0; i < LEADING + count; i++) {
        words[i] = i < LEADING ? leading[i] : adapter->words[i - LEADING];
    }
    posix_spawn_file_actions_t files;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&files);
    const bool ready =
        posix_spawn_file_actions_addopen(&files, STDIN_FILENO, "/dev/null", O_RDONLY, 0) == 0 &&
        posix_spawn_file_actions_addopen(&files, STDOUT_FILENO, log, O_WRONLY | O_CREAT, 0600) ==
            0 &&
        posix_spawn_file_actions_adddup2(&files, STDOUT_FILENO, STDERR_FILENO) == 0;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    int error =
        ready ? posix_spawn(child, "/bin/sh", &files, &attributes, (char *const *)words, environ)
              : ENOMEM;
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&files);
    free(script);
    free((void *)words);
    return error;
}

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* False if it ran out of time. The child is reaped last, so that its group's number is still its
 * own. */
static bool wait_for(pid_t child, double timeout, int *status)
{
    double deadline = seconds_now() + timeout;
    siginfo_t ended = {0};
    while (waitid(P_PID, (id_t)child, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           ended.si_pid == 0 && seconds_now() < deadline && !mas_interrupted()) {
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    }
    kill(-child, SIGKILL);
    waitpid(child, status, 0);
    return ended.si_pid != 0;
}

enum {
    LAST_WORDS = 200
};

/* The end of what it printed, on one line of plain characters. A reason for declining is only the
 * last line, so that cases can be grouped by it. */
static const char *last_words(const char *log, bool last_line, char text[LAST_WORDS])
{
    FILE *stream = fopen(log, "rb");
    size_t length = 0;
    if (stream != NULL) {
        fseek(stream, -(LAST_WORDS - 1), SEEK_END);
        length = fread(text, 1, LAST_WORDS - 1, stream);
        fclose(stream);
    }
    size_t start = 0;
    for (size_t i = 0, line = 0; i < length; i++) {
        line = text[i] == '\n' ? i + 1 : line;
        start = last_line && text[i] > ' ' && text[i] <= '~' ? line : start;
        text[i] = text[i] >= ' ' && text[i] <= '~' ? text[i] : ' ';
    }
    while (length > 0 && text[length - 1] == ' ') {
        length--;
    }
    text[length] = '\0';
    return length > 0 ? text + start : MAS_NO_REASON;
}

/* Whether a step went well. Want of memory or of disk is no fault of the other program. */
static bool went_well(mas_status status, mas_table *results)
{
    results->failed = results->failed || status == MAS_NO_MEMORY || status == MAS_CANNOT_WRITE;
    return status == MAS_OK;
}

static mas_adapter_outcome run_in(const char *folder, const mas_adapter *adapter, const char *input,
                                  mas_table *results, mas_messages *messages)
{
    const int shell_signal = 128; /* the shell reports a signal as an exit status above this */
    char output[PATH_MAX + 16];
    char log[PATH_MAX + 16];
    char text[LAST_WORDS];
    snprintf(output, sizeof output, "%s/results.csv", folder);
    snprintf(log, sizeof log, "%s/log", folder);
    pid_t child = 0;
    int status = 0;
    int error = start(adapter, input, output, log, &child);
    if (error != 0) {
        mas_fail(messages, MAS_BAD_INPUT, "could not be started: %s", strerror(error));
        results->failed = error == ENOMEM;
    } else if (!wait_for(child, adapter->timeout, &status)) {
        mas_fail(messages, MAS_BAD_INPUT, "timed out after %g s", adapter->timeout);
    } else if (WIFSIGNALED(status) ||
               (WEXITSTATUS(status) > shell_signal && WEXITSTATUS(status) < shell_signal + 32)) {
        mas_fail(messages, MAS_BAD_INPUT, "crashed with signal %d: %s",
                 WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status) - shell_signal,
                 last_words(log, false, text));
    } else if (WEXITSTATUS(status) == MAS_UNSUPPORTED_EXIT) {
        mas_fail(messages, MAS_OK, "%s", last_words(log, true, text));
        return MAS_ADAPTER_UNSUPPORTED;
    } else if (WEXITSTATUS(status) != 0) {
        mas_fail(messages, MAS_BAD_INPUT, "exited with status %d: %s", WEXITSTATUS(status),
                 last_words(log, false, text));
    } else if (access(output, F_OK) == 0 &&
               !went_well(mas_table_read(output, results, messages), results)) {
        mas_fail_within(messages, MAS_BAD_INPUT,
                        results->failed ? "its table could not be read" : "wrote no result table");
    } else if (results->count == 0) {
        mas_fail(messages, MAS_BAD_INPUT, "wrote nothing: %s", last_words(log, false, text));
    } else {
        return MAS_ADAPTER_ANSWERED;
    }
    return MAS_ADAPTER_BROKE;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

/* Walking a folder takes memory, so the files that are known to be there go by name. */
static void remove_folder(const char *folder, const char *observations)
{
    const char *const names[] = {"case.json", "input.txt", "results.csv", "log", observations};
    for (size_t i = 0; i < sizeof names / sizeof *names && names[i] != NULL; i++) {
        char path[PATH_MAX + 16];
        snprintf(path, sizeof path, "%s/%s", folder, names[i]);
        unlink(path);
    }
    if (rmdir(folder) != 0) {
        nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    }
}

/* A copy of a case names its files as the case does, so they must seem to lie beside it. */
static mas_status link_beside(const char *folder, const mas_case *model, const char *name,
                              mas_messages *messages)
{
    char path[PATH_MAX + 16];
    char target[PATH_MAX];
    if (name == NULL || strchr(name, '/') != NULL) {
        return MAS_OK;
    }
    mas_case_file(model, name, path, sizeof path);
    if (realpath(path, target) == NULL) {
        return MAS_OK; /* the reference says so */
    }
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return symlink(target, path) == 0 || errno == EEXIST
               ? MAS_OK
               : mas_fail(messages, MAS_CANNOT_WRITE, "%s: %s", path, strerror(errno));
}

/* `observations`, if not NULL, are put beside the case. `path` is left as the case's. */
static mas_status write_inputs(const char *folder, const mas_case *model,
                               const mas_observations *observations, char path[PATH_MAX + 16],
                               mas_messages *messages)
{
    mas_status status = MAS_OK;
    if (observations != NULL) {
        snprintf(path, PATH_MAX + 16, "%s/%s", folder, model->observations.file);
        status = mas_observations_write(observations, path, messages);
    }
    snprintf(path, PATH_MAX + 16, "%s/case.json", folder);
    status = status == MAS_OK ? mas_case_write(model, path, messages) : status;
    const char *const named[] = {model->observations.file, model->forecast.states,
                                 model->forecast.draws};
    for (size_t i = 0; i < sizeof named / sizeof *named && status == MAS_OK; i++) {
        /* No link may stand where the program's table or its messages are written. */
        if (named[i] != NULL && strcmp(named[i], "results.csv") != 0 &&
            strcmp(named[i], "log") != 0) {
            status = link_beside(folder, model, named[i], messages);
        }
    }
    return status;
}

static mas_adapter_outcome run_with(const mas_adapter *adapter, const char *path,
                                    const mas_case *model, const mas_observations *observations,
                                    mas_table *results, mas_messages *messages)
{
    const char *temporary = getenv("TMPDIR");
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s/masref-XXXXXX",
             temporary != NULL && *temporary != '\0' ? temporary : "/tmp");
    mas_interrupt_hold(); /* until the program has ended and its folder is gone */
    if (mkdtemp(folder) == NULL) {
        mas_fail(messages, MAS_CANNOT_WRITE, "%s: %s", folder, strerror(errno));
        results->failed = true;
        mas_interrupt_release();
        return MAS_ADAPTER_BROKE;
    }
    char input[PATH_MAX + 16];
    bool ready = false;
    mas_adapter_outcome outcome = MAS_ADAPTER_BROKE;
    if (model != NULL && adapter->as_text) {
        snprintf(input, sizeof input, "%s/input.txt", folder);
        const mas_status status = mas_r_input_write(model, input, messages);
        ready = went_well(status, results);
        outcome = status == MAS_BAD_INPUT ? MAS_ADAPTER_UNSUPPORTED : outcome;
    } else if (model != NULL) {
        ready = went_well(write_inputs(folder, model, observations, input, messages), results);
    } else {
        ready = realpath(path, input) != NULL;
        mas_fail(messages, MAS_OK, "%s: cannot be found", path);
    }
    if (ready && !mas_interrupted()) {
        outcome = run_in(folder, adapter, input, results, messages);
    }
    remove_folder(folder, model != NULL && observations != NULL ? model->observations.file : NULL);
    mas_interrupt_release();
    return outcome;
}

mas_adapter_outcome mas_adapter_run(const mas_adapter *adapter, const char *path,
                                    const mas_case *model, mas_table *results,
                                    mas_messages *messages)
{
    static const char *const run[] = {"run"};
    mas_adapter told = *adapter;
    if (told.word_count == 0) {
        told.words = run;
        told.word_count = 1;
    }
    const mas_adapter_outcome outcome = run_with(&told, path, model, NULL, results, messages);
    if (outcome == MAS_ADAPTER_ANSWERED && model != NULL && adapter->as_text &&
        !went_well(mas_restore_labels(model, results, messages), results)) {
        return MAS_ADAPTER_BROKE;
    }
    return outcome;
}

static bool look_up(const mas_table *results, mas_table *wanted, mas_messages *messages)
{
    mas_grain *grain = mas_grain_create(results, (mas_grain_options){0});
    bool found = grain != NULL;
    for (size_t i = 0; i < wanted->count && found; i++) {
        mas_row *row = &wanted->rows[i];
        const mas_found value = mas_grain_find(grain, mas_grain_key_of_row(grain, wanted, row));
        row->value = value.value;
        found = value.match >= MAS_EXACT;
        if (!found) {
            const mas_key key = mas_row_key(wanted, row);
            mas_fail(messages, MAS_BAD_INPUT,
                     "wrote no %s for area '%s', fleet '%s', sex '%s', year '%s', season '%s'",
                     mas_table_text(wanted, row->quantity), key.area, key.fleet, key.sex, key.year,
                     key.season);
        }
    }
    if (grain == NULL || mas_grain_failed(grain)) {
        found = went_well(mas_out_of_memory(messages), wanted);
    }
    mas_grain_free(grain);
    return found;
}

bool mas_adapter_assess(const void *adapter, const mas_case *model,
                        const mas_observations *observations, mas_table *wanted,
                        mas_messages *messages)
{
    mas_table results = {0};
    const bool assessed =
        run_with(adapter, NULL, model, observations, &results, messages) == MAS_ADAPTER_ANSWERED &&
        look_up(&results, wanted, messages);
    wanted->failed = wanted->failed || results.failed;
    mas_table_free(&results);
    return assessed;
}
