#include "support.h"

#include <math.h>
#include <string.h>

bool is_close(double got, double want, double rtol, double atol)
{
    if (isinf(want)) {
        return got == want;
    }
    return fabs(got - want) <= atol + rtol * fabs(want);
}

void check_close(double got, double want, double rtol, double atol, const char *expression,
                 const char *file, int line)
{
    if (!is_close(got, want, rtol, atol)) {
        print_error("%s\n   got %.17g\n  want %.17g\n  off by %.3g; rtol %g, atol %g\n", expression,
                    got, want, got - want, rtol, atol);
        _fail(file, line);
    }
}

void check_ok(mas_status status, const mas_messages *messages, const char *file, int line)
{
    if (status != MAS_OK) {
        print_error("status %d: %s\n", (int)status, messages->error);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line)
{
    if (text == NULL || strstr(text, part) == NULL) {
        print_error("\"%s\" is not in \"%s\"\n", part, text == NULL ? "(null)" : text);
        _fail(file, line);
    }
}
