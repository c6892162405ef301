/* What the rules of case_rules.c and case_choices.c share. */
#ifndef MASREF_IO_CASE_CHOICES_H
#define MASREF_IO_CASE_CHOICES_H

#include "masref/case.h"
#include "masref/status.h"

mas_status mas_check_choices(const mas_case *model, const mas_population *fish,
                             mas_messages *messages);
mas_status mas_check_gear_choices(const mas_case *model, size_t position, mas_messages *messages);

/* Puts a parameter's path and cell before the present message. */
mas_status mas_refuse_cell(const mas_case *model, const mas_parameter *parameter, unsigned axes,
                           mas_cell at, mas_messages *messages);

#endif
