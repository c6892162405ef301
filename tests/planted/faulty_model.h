/* A small annual model that can make a named mistake. It shares only the schedules at age with the
 * reference and the audit. */
#ifndef MASREF_TEST_FAULTY_MODEL_H
#define MASREF_TEST_FAULTY_MODEL_H

#include "masref/case.h"
#include "masref/table.h"

/* The case has one season, given F, the design's conventions and Beverton-Holt curves. Both
 * equilibria are reached by running the same faulty year again and again. */
void run_faulty_model(const mas_case *model, const char *fault, mas_table *table);

#endif
