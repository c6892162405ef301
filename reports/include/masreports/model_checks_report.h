/* The results of `masref diagnose`, for a person. */
#ifndef MASREPORTS_MODEL_CHECKS_REPORT_H
#define MASREPORTS_MODEL_CHECKS_REPORT_H

#include "masref/model_checks.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Like "Retrospective". */
const char *mas_model_check_title(mas_model_check check);

/* Writes what a check that was made has found, as a sentence or two. Returns `text`. */
const char *mas_model_check_finding(const mas_model_checks *checks, mas_model_check check,
                                    char text[MAS_MESSAGE_SIZE]);

void mas_print_model_checks(const mas_model_checks *checks, FILE *stream);

/* `failure` is the error of a MAS_FAILED_CHECK, or NULL. */
void mas_page_model_checks(mas_page *page, const mas_model_checks *checks, const char *failure);

#ifdef __cplusplus
}
#endif

#endif
