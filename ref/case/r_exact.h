/* Whether the R programs' input holds a case exactly. A refusal lists the fields at fault. */
#ifndef MASREF_IO_R_EXACT_H
#define MASREF_IO_R_EXACT_H

#include "masref/case.h"
#include "masref/status.h"

/* When a fleet without a `time` weighs its catch. */
#define MAS_R_MID_YEAR 0.5

/* Whether the case has a value for each of the format's blocks. */
mas_status mas_r_check_forms(const mas_case *model, mas_messages *messages);

/* Whether `back`, which was read from the text, is the same model. */
mas_status mas_r_check_same(const mas_case *model, const mas_case *back, mas_messages *messages);

/* Warns of what the text leaves out and a run does not need. */
void mas_r_warn_left_out(const mas_case *model, const mas_case *back, mas_messages *messages);

/* One entry of the matrix in a cell, before any links; an absent matrix is the identity. */
static inline double mas_r_matrix_entry(const mas_parameter *matrix, const mas_cell *at,
                                        size_t areas, size_t from, size_t to)
{
    return matrix->values == NULL
               ? (double)(from == to)
               : matrix->values[mas_parameter_offset(matrix, at) + from * areas + to];
}

#endif
