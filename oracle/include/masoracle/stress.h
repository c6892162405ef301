/* Random cases against another program, and shrinking the first failure. */
#ifndef MASORACLE_STRESS_H
#define MASORACLE_STRESS_H

#include "masoracle/suite.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Runs the case here and there. The verdict, which the caller frees, is filled if the outcome is
 * MAS_CASE_PASSED or MAS_CASE_FAILED; else the error says what happened. If its pool has
 * failed, masref itself lacked memory or disk. */
mas_outcome mas_stress_case(const mas_case *model, const mas_adapter *adapter,
                            mas_tolerance tolerance, mas_verdict *verdict, mas_messages *messages);

/* For a case that passed: why --strict fails it, in words that last as long as the verdict; else
 * NULL. */
const char *mas_stress_too_little(const mas_verdict *verdict);

/* Replaces a random case that fails by one that still does, and from which no more can be taken.
 * It stays within the adapter's declaration, and within what text holds if it reads that. */
void mas_shrink(mas_case **model, const mas_adapter *adapter, mas_tolerance tolerance);

/* Writes a case folder whose answer is the reference's. The folder must not exist. */
mas_status mas_save_case_folder(const mas_case *model, const char *folder, const char *catches,
                                mas_messages *messages);

/* The same with the R programs' input in place of JSON. The case must have that format's labels
 * (mas_r_input_case). */
mas_status mas_save_text_case_folder(const mas_case *model, const char *folder, const char *catches,
                                     mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
