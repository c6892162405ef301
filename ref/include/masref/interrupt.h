/* Ending on a signal with no temporary file left and no other program running. The libraries catch
 * no signal themselves: a program that does calls mas_interrupt. */
#ifndef MASREF_INTERRUPT_H
#define MASREF_INTERRUPT_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Safe in a signal handler. As soon as nothing holds the interrupt off, it removes the unfinished
 * files and calls `end`, which must be safe there too and must not return. */
void mas_interrupt(int signal_number, void (*end)(int signal_number));

/* An interrupt waits from a hold to its release. Holds nest, and any thread may take one. What
 * holds for long asks mas_interrupted, and then clears up and releases. */
void mas_interrupt_hold(void);
void mas_interrupt_release(void);
bool mas_interrupted(void);

/* Lists a file as unfinished, or takes it off the list. Call these within a hold, and keep `path`
 * until it is off the list. False if the list is full. */
bool mas_unfinished_add(const char *path);
void mas_unfinished_drop(const char *path);

#ifdef __cplusplus
}
#endif

#endif
