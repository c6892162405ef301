/* Why a comparison failed. */
#ifndef MASORACLE_CAUSES_H
#define MASORACLE_CAUSES_H

#include "audit/auditor.h"
#include "masoracle/compare.h"

/* Adds the findings. With a case it also checks the rows that the reference lacks. */
mas_status mas_find_causes(const mas_table *candidate, mas_reference reference,
                           mas_compare_options options, mas_verdict *verdict,
                           mas_messages *messages);

#endif
