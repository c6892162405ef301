/* What `masref sample` found, for a person. */
#ifndef MASREPORTS_SAMPLING_REPORT_H
#define MASREPORTS_SAMPLING_REPORT_H

#include "masref/sampling.h"
#include "masreports/page.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Like "Residual bootstrap". */
const char *mas_sampling_title(const mas_sampling_options *options);

void mas_print_sampling(const mas_sampling *sampling, FILE *stream);

/* `messages` are those of mas_sample_parameters. */
void mas_page_sampling(mas_page *page, const mas_sampling *sampling, const mas_messages *messages);

#ifdef __cplusplus
}
#endif

#endif
