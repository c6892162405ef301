/* How a library call ended, and what it has to tell the user. The libraries never print. */
#ifndef MASREF_STATUS_H
#define MASREF_STATUS_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_OK,
    MAS_BAD_INPUT,
    MAS_NOT_CONVERGED, /* a solver gave up, or what it was asked for does not exist */
    MAS_NO_MEMORY,
    MAS_CANNOT_WRITE,
    MAS_FAILED_CHECK /* the results are whole, but are not to be trusted; the error says why */
} mas_status;

enum {
    MAS_MESSAGE_SIZE = 768,
    MAS_WARNINGS_KEPT = 16
};

/* Start with `mas_messages messages = {0};`. */
typedef struct {
    char error[MAS_MESSAGE_SIZE];
    char warnings[MAS_WARNINGS_KEPT][MAS_MESSAGE_SIZE];
    size_t warning_count;
    size_t warnings_dropped;       /* those that came after the list was full */
    struct mas_input_list *inputs; /* if not NULL, gets each file that is read (files.h) */
} mas_messages;

#define MAS_PRINTF(text, first) __attribute__((format(printf, text, first)))

/* Sets the error and returns `status`, so that a caller can `return mas_fail(...)`. */
mas_status mas_fail(mas_messages *messages, mas_status status, const char *format, ...)
    MAS_PRINTF(3, 4);

/* Puts "CONTEXT: " before the error already set, and returns `status`. */
mas_status mas_fail_within(mas_messages *messages, mas_status status, const char *format, ...)
    MAS_PRINTF(3, 4);

mas_status mas_out_of_memory(mas_messages *messages);

/* Adds a warning, unless the same words are there already. */
void mas_warn(mas_messages *messages, const char *format, ...) MAS_PRINTF(2, 3);

/* Switches off GSL's handler of errors, which aborts. A handler of the caller's own stays. */
void mas_gsl_never_abort(void);

const char *mas_version(void);

#ifdef __cplusplus
}
#endif

#endif
