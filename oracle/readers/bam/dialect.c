/* Where BAM's equations are not the audit's, and its known fault. */
#include <string.h>

#include "readers/bam/bam.h"

/* The curve is checked in recruits.c, as far as it is known. */
static mas_figure printed_recruits(mas_auditor *audit, mas_cell at)
{
    const bam_file *bam = mas_program_data(audit);
    return at.year > bam->years ? mas_usual(audit, MAS_TERM_SETTLED, at)
                                : mas_printed(MAS_CELL(bam->numbers, at.year, 0), MAS_RDAT_DIGITS);
}

static bool has_discards(const void *data)
{
    const bam_file *bam = data;
    bool found = false;
    for (size_t i = 0; i < bam->fleet_count; i++) {
        found = found || bam->gears[i].kind == 'D';
    }
    return found;
}

static const mas_habit habits[] = {
    {.words = "Spawning biomass is the numbers at spawning times a.series$reprod, which is not "
              "always the weight of mature females."},
    {"Recruits are the curve's times exp(deviation), with no bias correction; a year without a "
     "deviation gets the mean of that factor.",
     .term = MAS_TERM_SETTLED, .equation = printed_recruits},
    {.words = "Reference points weight the fleets by their F over several recent years (F.prop). "
              "Those of a converted case weight them by the last year's, and have no bias factor."},
    {.words = "Dead discards are fleets of their own.", .applies = has_discards},
    {0}};

static mas_figure by_initial_z(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    const bam_file *bam = mas_program_data(audit);
    const char *quantity = mas_table_text(audit->table, claim->row->quantity);
    bool at_spawning = strcmp(quantity, "numbers_at_spawning") == 0;
    if (claim->at.year > 0 || !mas_rdat_has(bam->initial_z, claim->at.age) ||
        !(at_spawning || strcmp(quantity, "midyear_numbers") == 0)) {
        return right;
    }
    mas_figure time =
        mas_printed(at_spawning ? mas_rdat_at(bam->spawning_time, 0) : 0.5, MAS_RDAT_DIGITS);
    mas_figure z = mas_printed(mas_rdat_at(bam->initial_z, claim->at.age), MAS_RDAT_DIGITS);
    return product(mas_printed(MAS_CELL(bam->numbers, 0, claim->at.age), MAS_RDAT_DIGITS),
                   decay(product(time, z)));
}

/* Of the first year's spawning biomass, from the right one. */
static double first_year_error(const bam_file *bam)
{
    double time = mas_rdat_at(bam->spawning_time, 0);
    double right = 0.0;
    double printed = 0.0;
    for (size_t age = 0; age < bam->ages; age++) {
        double output = MAS_CELL(bam->numbers, 0, age) * mas_rdat_at(bam->output, age);
        right += output * exp(-time * MAS_CELL(bam->z, 0, age));
        printed += output * exp(-time * mas_rdat_at(bam->initial_z, age));
    }
    return fabs(printed / right - 1.0);
}

mas_program mas_bam_dialect(bam_file *bam)
{
    bam->faults[0] =
        (mas_cause){"bam_first_year_z", MAS_CHECKS,
                    "fish of the first year die by the initial equilibrium's Z (Z.initial) until "
                    "they spawn and "
                    "until mid-year, though that year's own Z takes them to the next",
                    .misprint = by_initial_z, .effect = {true, first_year_error(bam), 0.0, 0.0}};
    return (mas_program){.habits = habits, .faults = bam->faults};
}
