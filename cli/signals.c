/* Every early end of the program goes through mas_interrupt, which clears up first. */
#include <cjson/cJSON.h>
#include <errno.h>
#include <gsl/gsl_errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli.h"
#include "masref/interrupt.h"

static volatile sig_atomic_t command_is_running;

static void say(const char *message)
{
    const ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written; /* there is nowhere else to say it */
}

/* Dying of the signal itself tells a shell to stop its script as well. */
static void end_by_signal(int number)
{
    const int shell_signal = 128;
    if (number != SIGPIPE) { /* `masref ... | head` is no fault */
        say(number == SIGXCPU ? "masref: out of processor time" : "masref: interrupted");
        say("; no file is left half written\n");
    }
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, number);
    signal(number, SIG_DFL);
    sigprocmask(SIG_UNBLOCK, &only, NULL);
    raise(number);
    _exit(shell_signal + number); /* a container's first process outlives its own signal */
}

/* After SIGXFSZ the write fails, and is reported like one to a full disk. */
static void on_signal(int number)
{
    const int error = errno;
    if (number != SIGXFSZ) {
        mas_interrupt(number, end_by_signal);
    }
    errno = error;
}

static void end_without_memory(int number)
{
    (void)number;
    say("masref: out of memory; fewer threads (OMP_NUM_THREADS) need less\n");
    _exit(CLI_EXIT_BAD_INPUT);
}

/* Another thread may still have a program to end, and then ends the process. */
static void give_up_for_memory(void)
{
    mas_interrupt(SIGTERM, end_without_memory);
    for (;;) {
        pause();
    }
}

/* OpenMP calls exit(1) when it lacks memory or threads, which would pass for a failed check. */
static void on_exit_call(void)
{
    if (command_is_running) {
        give_up_for_memory();
    }
}

/* Some of GSL, such as its LU decomposition, goes on to use memory that it did not get. Its other
 * errors come back as statuses. */
static void on_gsl_error(const char *reason, const char *file, int line, int error)
{
    (void)reason;
    (void)file;
    (void)line;
    if (error == GSL_ENOMEM) {
        give_up_for_memory();
    }
}

/* A document that is being built would go on without the member that could not be added. If an
 * interrupt is held off, this thread may be the one to release it, so it does not wait. */
static void *allocate_json(size_t size)
{
    void *memory = malloc(size);
    if (memory == NULL) {
        mas_interrupt(SIGTERM, end_without_memory);
    }
    return memory;
}

void cli_guard_command(void)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGXFSZ};
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction old;
        if (sigaction(numbers[i], NULL, &old) == 0 && old.sa_handler != SIG_IGN) { /* nohup */
            sigaction(numbers[i], &action, NULL);
        }
    }
    command_is_running = true;
    atexit(on_exit_call);
    gsl_set_error_handler(on_gsl_error);
    cJSON_InitHooks(&(cJSON_Hooks){allocate_json, free});
}

void cli_command_ended(void)
{
    command_is_running = false;
}
