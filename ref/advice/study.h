/* What the stages of reading a study share. Their messages start within an entry of a list. */
#ifndef MASREF_IO_STUDY_H
#define MASREF_IO_STUDY_H

#include "case/case_record.h"
#include "case/fields.h"
#include "masref/study.h"

extern const mas_block mas_study_block;

/* Replaces an assessment's case by one that is ready to be given catches and observations. */
mas_status mas_prepare_assessed_case(mas_case **model, mas_messages *messages);

/* Whether a strategy can be applied to an operating model. */
mas_status mas_check_pairing(const mas_strategy *strategy, const mas_operating_model *operating,
                             mas_messages *messages);

#endif
