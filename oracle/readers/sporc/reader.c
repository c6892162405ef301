#include "readers/sporc/sporc.h"

static void pass_over(mas_rdat *file)
{
    static const struct {
        const char *path, *reason;
    } parts[] = {
        {"parameters", "starting values, which the results do not rest on"},
        {"mapping", "selectivity, catchability and movement are taken as they are reported"},
        {"sd_rep", "standard errors, and copies of what is checked in rep"},
        {"sdrep", "standard errors, and copies of what is checked in rep"}};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        mas_rdat_pass_over(mas_rdat_find(file, "%s", parts[i].path), parts[i].reason);
    }
    mas_fit_count_unwritten(file);
}

void mas_read_sporc(mas_rdat *file)
{
    mas_reading *reading = file->reading;
    sporc_fit *fit = mas_pool_take(&reading->pool, 1, sizeof *fit);
    if (fit == NULL) {
        file->status = mas_out_of_memory(file->messages);
        return;
    }
    fit->file = file;
    fit->is_simulation = mas_rdat_find(file, "rep") == NULL && mas_rdat_find(file, "NAA") != NULL;
    file->section_depth = fit->is_simulation ? 1 : 2;
    reading->program.name = fit->is_simulation ? "SPoRC's predecessor (a simulation)" : "SPoRC";
    mas_sporc_read_inputs(fit);
    if (file->status == MAS_OK) {
        mas_sporc_read_recruitment(fit);
    }
    if (file->status != MAS_OK) {
        return;
    }
    mas_sporc_examine_movement(fit);
    mas_sporc_project_unfished(fit);
    mas_sporc_read_tags(fit);
    if (!mas_rdat_make_case(file, mas_sporc_case(fit))) {
        return;
    }
    reading->dialect.program = &mas_sporc_dialect;
    reading->dialect.data = fit;
    mas_sporc_rows(fit);
    mas_sporc_summary(fit);
    mas_fit_flag_failure(file, "optim", mas_rdat_find(file, "sd_rep") != NULL ? "sd_rep" : "sdrep");
    pass_over(file);
    fit->file = NULL;
}
