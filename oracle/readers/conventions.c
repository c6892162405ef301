#include "masoracle/conventions.h"

#include <string.h>

#include "audit/program.h"

bool mas_is_beyond_a_case(const mas_reading *reading, const mas_convention *convention)
{
    const mas_program *program = reading->dialect.program;
    for (const mas_habit *habit = program == NULL ? NULL : program->habits;
         habit != NULL && habit->words != NULL; habit++) {
        if (habit->term != MAS_NO_TERM && strcmp(habit->words, convention->words) == 0) {
            return true;
        }
    }
    return false;
}
