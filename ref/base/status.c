#include "masref/status.h"

#include <gsl/gsl_errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

mas_status mas_fail(mas_messages *messages, mas_status status, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(messages->error, sizeof messages->error, format, arguments);
    va_end(arguments);
    return status;
}

mas_status mas_fail_within(mas_messages *messages, mas_status status, const char *format, ...)
{
    char context[MAS_MESSAGE_SIZE];
    char cause[MAS_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(context, sizeof context, format, arguments);
    va_end(arguments);
    memcpy(cause, messages->error, sizeof cause);
    return mas_fail(messages, status, "%s: %s", context, cause);
}

mas_status mas_out_of_memory(mas_messages *messages)
{
    return mas_fail(messages, MAS_NO_MEMORY, "out of memory");
}

void mas_warn(mas_messages *messages, const char *format, ...)
{
    char warning[MAS_MESSAGE_SIZE] = "";
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(warning, sizeof warning, format, arguments);
    va_end(arguments);
    for (size_t i = 0; i < messages->warning_count; i++) {
        if (strcmp(messages->warnings[i], warning) == 0) {
            return;
        }
    }
    if (messages->warning_count == MAS_WARNINGS_KEPT) {
        messages->warnings_dropped++;
        return;
    }
    memcpy(messages->warnings[messages->warning_count++], warning, sizeof warning);
}

void mas_gsl_never_abort(void)
{
#pragma omp critical(mas_gsl_handler)
    {
        gsl_error_handler_t *own = gsl_set_error_handler_off();
        if (own != NULL) {
            gsl_set_error_handler(own);
        }
    }
}

const char *mas_version(void)
{
    return MASREF_VERSION;
}
