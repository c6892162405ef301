/* What rows of reference points should be. */
#ifndef MASORACLE_AUDIT_REFERENCE_POINTS_H
#define MASORACLE_AUDIT_REFERENCE_POINTS_H

#include "audit/auditor.h"

mas_figure mas_wanted_reference_point(mas_auditor *audit, mas_claim *claim);
mas_figure mas_surface_value(mas_auditor *audit, const mas_claim *claim, const char *item);
void mas_curve_tables_free(struct mas_curve_table *work);

#endif
