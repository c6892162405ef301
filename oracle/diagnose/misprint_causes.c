/* Known mistakes in writing a result out. Each gives what is printed for a row, from the right
 * value. */
#include <stdio.h>

#include "audit/reference_points.h"
#include "diagnose/diagnose.h"
#include "masref/text.h"

/* The part of a total that has the last position on an axis. */
static mas_figure last_part(mas_auditor *audit, const mas_claim *total, mas_axis axis, size_t count)
{
    const mas_source *source = total->source;
    if (source->term == MAS_NO_TERM || source->about->aggregation != MAS_SUMMED || count < 2 ||
        !(source->about->axes & ~total->named & (1U << axis))) {
        return lacking(MAS_LACKS_EQUATION);
    }
    mas_claim part = *total;
    part.named |= 1U << axis;
    *mas_cell_member(&part.at, axis) = count - 1;
    return mas_run_figure(audit, &part);
}

static mas_figure females_unconverted(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    mas_figure males = last_part(audit, claim, MAS_SEX, mas_model(audit)->sex_count);
    return males.lacks != 0 ? right : difference(right, scaled(males, 1.0 - 1e-3));
}

static mas_figure last_fleet_only(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    mas_figure last = last_part(audit, claim, MAS_FLEET, mas_model(audit)->fleet_count);
    return last.lacks != 0 ? right : last;
}

/* With two areas at F = (i, j), cell (j, j); that is still 0 if it comes later. */
static mas_figure diagonal_cell(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    mas_key key = mas_row_key(audit->table, claim->row);
    char words[2][MAS_NUMBER_SIZE];
    char item[2 * MAS_NUMBER_SIZE];
    double first = 0.0;
    double second = 0.0;
    if (claim->source->check != MAS_CHECK_REFERENCE_POINTS ||
        sscanf(key.item, "%31s %31s", words[0], words[1]) != 2 ||
        !mas_parse_number(words[0], &first, NULL) || !mas_parse_number(words[1], &second, NULL)) {
        return right;
    }
    snprintf(item, sizeof item, "%s %s", words[1], words[1]);
    return second > first ? exact(0.0) : mas_surface_value(audit, claim, item);
}

/* A square is off by twice as much. */
static mas_figure squared(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    mas_figure variance = product(right, right);
    variance.error += audit->options.tolerance.rtol * variance.value;
    return mas_is_standard_error(audit->table, claim->row) ? variance : right;
}

static mas_figure zero(mas_auditor *audit, const mas_claim *claim, mas_figure right)
{
    (void)audit;
    return claim->got.value == 0.0 ? exact(0.0) : right;
}

const mas_cause mas_misprint_causes[] = {
    {"one_sex_in_other_units", MAS_CHECKS, "the total is females + males/1000",
     .misprint = females_unconverted},
    {"last_fleet_only", MAS_CHECKS, "each total over fleets holds only the last fleet",
     .misprint = last_fleet_only},
    {"wrong_grid_cell", MAS_CHECK_REFERENCE_POINTS,
     "they are read from the cell in which both areas have the second area's F (0 if that cell "
     "comes later)",
     .misprint = diagonal_cell},
    {"variance_as_standard_deviation", MAS_CHECK_LIKELIHOOD,
     "the variance is given as the standard deviation", .misprint = squared},
    {"left_at_zero", MAS_CHECKS, "they are 0, as if never filled in", .misprint = zero},
    {.name = NULL}};
