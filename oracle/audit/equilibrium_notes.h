#ifndef MASORACLE_EQUILIBRIUM_NOTES_H
#define MASORACLE_EQUILIBRIUM_NOTES_H

#include "audit/auditor.h"

/* For `initial_collapsed` and the counts of iterations. Any other row lacks an equation. */
mas_figure mas_wanted_equilibrium_note(mas_auditor *audit, mas_claim *claim);

#endif
