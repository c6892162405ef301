/* A signal comes to the whole process, so this file has the library's only global state. No result
 * depends on it. */
#include "masref/interrupt.h"

#include <stdatomic.h>
#include <stddef.h>
#include <unistd.h>

enum {
    ENDING = -1,
    MOST_UNFINISHED = 4096
};

typedef void end_function(int signal_number);

static atomic_int holds; /* or ENDING */
static atomic_int pending_signal;
static end_function *_Atomic end_process;
static const char *_Atomic unfinished[MOST_UNFINISHED];

static void end_unless_held(void)
{
    int none = 0;
    if (!atomic_compare_exchange_strong(&holds, &none, ENDING)) {
        return;
    }
    for (size_t slot = 0; slot < MOST_UNFINISHED; slot++) {
        const char *path = unfinished[slot];
        if (path != NULL) {
            unlink(path);
        }
    }
    end_function *end = end_process;
    end(pending_signal);
}

void mas_interrupt(int signal_number, void (*end)(int signal_number))
{
    end_process = end;
    pending_signal = signal_number;
    end_unless_held();
}

/* While another thread ends the process, this one gets no further. */
void mas_interrupt_hold(void)
{
    int seen = holds;
    while (seen == ENDING || !atomic_compare_exchange_weak(&holds, &seen, seen + 1)) {
        seen = holds;
    }
}

void mas_interrupt_release(void)
{
    holds--;
    if (mas_interrupted()) {
        end_unless_held();
    }
}

bool mas_interrupted(void)
{
    return pending_signal != 0;
}

static bool replace_entry(const char *old, const char *path)
{
    for (size_t slot = 0; slot < MOST_UNFINISHED; slot++) {
        const char *expected = old;
        if (atomic_compare_exchange_strong(&unfinished[slot], &expected, path)) {
            return true;
        }
    }
    return false;
}

bool mas_unfinished_add(const char *path)
{
    return replace_entry(NULL, path);
}

void mas_unfinished_drop(const char *path)
{
    replace_entry(path, NULL);
}
