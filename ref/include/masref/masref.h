/* All of libmasref, the plain reference for the Metapopulation Assessment System.
 * Where GSL can fail, masref switches off its aborting error handler and checks statuses. */
#ifndef MASREF_H
#define MASREF_H

#include "masref/axes.h"
#include "masref/case.h"
#include "masref/case_io.h"
#include "masref/csv.h"
#include "masref/curves.h"
#include "masref/densities.h"
#include "masref/ensemble.h"
#include "masref/equilibrium.h"
#include "masref/fields.h"
#include "masref/files.h"
#include "masref/fit_statistics.h"
#include "masref/habitat.h"
#include "masref/json.h"
#include "masref/ledger.h"
#include "masref/model_checks.h"
#include "masref/newton.h"
#include "masref/objective.h"
#include "masref/objective_settings.h"
#include "masref/observations.h"
#include "masref/parameter.h"
#include "masref/pool.h"
#include "masref/progress.h"
#include "masref/quantities.h"
#include "masref/r_input.h"
#include "masref/random.h"
#include "masref/refpoints.h"
#include "masref/results.h"
#include "masref/run.h"
#include "masref/status.h"
#include "masref/step.h"
#include "masref/table.h"
#include "masref/text.h"

#endif
