/* What rows of the objective should be. */
#ifndef MASORACLE_AUDIT_LIKELIHOOD_H
#define MASORACLE_AUDIT_LIKELIHOOD_H

#include "audit/auditor.h"

mas_figure mas_wanted_likelihood(mas_auditor *audit, mas_claim *claim);
void mas_likelihood_work_free(struct mas_likelihood_work *work);

#endif
