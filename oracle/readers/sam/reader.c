#include "readers/sam/sam.h"

void mas_read_sam(mas_rdat *file)
{
    mas_reading *reading = file->reading;
    sam_fit *fit = mas_pool_take(&reading->pool, 1, sizeof *fit);
    if (fit == NULL) {
        file->status = mas_out_of_memory(file->messages);
        return;
    }
    fit->file = file;
    file->section_depth = 2;
    if (!mas_sam_read_inputs(fit) || !mas_rdat_make_case(file, mas_sam_case(fit))) {
        return;
    }
    reading->dialect.program = &mas_sam_dialect;
    reading->dialect.data = fit;
    mas_sam_rows(fit);
    mas_sam_note_process_error(fit);
    mas_sam_summary(fit);
    mas_fit_flag_failure(file, "opt", "sdrep");
    mas_rdat_pass_over(mas_rdat_find(file, "opt"),
                       "the objective is a marginal likelihood, whose parts SAM does not store");
    mas_rdat_pass_over(mas_rdat_find(file, "sdrep$sd"), "standard errors are not checked");
    mas_rdat_pass_over(mas_rdat_find(file, "data$logobs"),
                       "they are plotted, but SAM stores no likelihood to check them in");
    mas_fit_count_unwritten(file);
    fit->file = NULL;
}
