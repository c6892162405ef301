/* What statistical rows should be: those of the objective, of a fit and of an ensemble. */
#ifndef MASORACLE_AUDIT_LIKELIHOOD_H
#define MASORACLE_AUDIT_LIKELIHOOD_H

#include "audit/auditor.h"

bool mas_is_statistic(const mas_auditor *audit, const mas_claim *claim);
mas_figure mas_wanted_statistic(mas_auditor *audit, mas_claim *claim);
void mas_likelihood_work_free(struct mas_likelihood_work *work);

#endif
