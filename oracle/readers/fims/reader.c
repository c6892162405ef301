#include "readers/programs.h"

static bool recognises(const char *text)
{
    (void)text;
    return false;
}

const mas_program_reader mas_fims_reader = {recognises, NULL};
