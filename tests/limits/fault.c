/* Preloaded into masref, to make its Nth allocation go wrong.
 *
 * MASREF_FAULT is "fail N" for that allocation alone, "starve N" for it and all later ones,
 * "signal N" for an interrupt at that moment, or "count DEPTH" to print how many there were, after
 * the N of the first allocation under each chain of DEPTH callers. That needs a single thread. */
#include <errno.h>
#include <execinfo.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The GNU C library's own allocator. */
void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_realloc(void *old, size_t size) __asm__("__libc_realloc");

enum {
    DEEPEST = 16,
    CHAINS = 16777213 /* a prime */
};

static enum {
    NONE,
    COUNT,
    FAIL,
    STARVE,
    SIGNAL
} fault;
static long chosen;
static atomic_long allocations;

__attribute__((constructor)) static void start(void)
{
    static const char *const names[] = {"", "count ", "fail ", "starve ", "signal "};
    void *caller = NULL;
    backtrace(&caller, 1); /* the first call allocates */
    const char *text = getenv("MASREF_FAULT");
    for (int kind = COUNT; text != NULL && kind <= SIGNAL; kind++) {
        if (strncmp(text, names[kind], strlen(names[kind])) == 0) {
            chosen = strtol(text + strlen(names[kind]), NULL, 10);
            fault = kind;
        }
    }
    signal(SIGINT, SIG_DFL);  /* a job in the background starts with it ignored */
    unsetenv("MASREF_FAULT"); /* programs that masref starts are left alone */
}

__attribute__((destructor)) static void end(void)
{
    if (fault == COUNT) {
        fprintf(stderr, "%ld\n", (long)allocations);
    }
}

static bool has_new_callers(void)
{
    static bool seen[CHAINS];
    void *callers[DEEPEST];
    uintptr_t hash = 0;
    for (int i = backtrace(callers, chosen < DEEPEST ? (int)chosen : DEEPEST); i > 0; i--) {
        hash = (hash * 1021 + (uintptr_t)callers[i - 1]) % CHAINS;
    }
    const bool is_new = !seen[hash];
    seen[hash] = true;
    return is_new;
}

static bool fails(void)
{
    const long number = fault == NONE ? 0 : ++allocations;
    if (fault == COUNT && chosen > 0 && has_new_callers()) {
        fprintf(stderr, "%ld\n", number);
    }
    if (fault == SIGNAL && number == chosen) {
        raise(SIGINT);
    }
    if ((fault == FAIL && number == chosen) || (fault == STARVE && number >= chosen)) {
        errno = ENOMEM;
        return true;
    }
    return false;
}

void *malloc(size_t size)
{
    return fails() ? NULL : real_malloc(size);
}

void *calloc(size_t nmemb, size_t size)
{
    return fails() ? NULL : real_calloc(nmemb, size);
}

void *realloc(void *ptr, size_t size)
{
    return fails() ? NULL : real_realloc(ptr, size);
}
