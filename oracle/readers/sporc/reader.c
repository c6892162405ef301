#include "readers/rdat/rdat.h"

void mas_read_sporc(mas_rdat *file)
{
    mas_rdat_fail(file, NULL, 0, "this program's output is not read yet");
}
