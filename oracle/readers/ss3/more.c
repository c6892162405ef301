#include "readers/ss3/ss3.h"

void mas_ss3_read_more(mas_ss3 *ss3)
{
    (void)ss3;
}

void mas_ss3_add_more(mas_ss3 *ss3, mas_program_rows *rows, mas_program_rows *summary)
{
    (void)ss3;
    (void)rows;
    (void)summary;
}

const mas_program mas_ss3_more = {0};
