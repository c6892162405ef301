/* The audit of a program that has a dialect. */
#ifndef MASORACLE_AUDIT_DIALECT_H
#define MASORACLE_AUDIT_DIALECT_H

#include "audit/auditor.h"

/* The wanted value, unless it rests on something that the reader could not read. */
mas_figure mas_unless_unread(mas_auditor *audit, const mas_claim *claim, mas_figure want);

/* A prediction as the program puts it into a part of its objective. */
mas_figure mas_as_fitted(const mas_auditor *audit, const char *part, mas_figure prediction);

#endif
