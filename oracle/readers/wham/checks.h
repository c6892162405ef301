/* The elements of a fit that are checked, each with its equation. */
#ifndef MASORACLE_WHAM_CHECKS_H
#define MASORACLE_WHAM_CHECKS_H

#include "audit/program.h"
#include "readers/wham/year.h"

/* Where a number of an element goes among the rows. */
typedef struct {
    mas_cell at;
    unsigned axes;
    const char *item;
} wham_place;

enum {
    WHAM_LOGGED = 1,  /* the element holds the logs of the quantity */
    WHAM_STATIC = 2,  /* its name with "_static" holds the same without the years */
    WHAM_REPEATED = 4 /* another element holds the same, so its rows are named after it */
};

typedef struct {
    const char *element, *layout, *old_layout; /* see array.h; NULL where that layout has none */
    unsigned form;
    const char *quantity;
    mas_check check;
    mas_figure (*wanted)(mas_auditor *audit, mas_claim *claim); /* NULL for a term of the audit */
    const char *formula;
    bool (*place)(const wham_fit *fit, wham_place *place); /* false for no row; may be NULL */
} wham_check;

/* Each ends with an entry without an element. */
extern const wham_check mas_wham_dynamics_checks[], mas_wham_schedule_checks[],
    mas_wham_likelihood_checks[], mas_wham_point_checks[];

extern const mas_habit mas_wham_habits[];
extern const mas_cause mas_wham_faults[];

static inline const wham_fit *wham_fit_of(const mas_auditor *audit)
{
    return mas_program_data(audit);
}

/* A value from inputs of which the fit may lack one. */
static inline mas_figure wham_known(mas_auditor *audit, double value, const char *needs)
{
    return isnan(value) ? mas_needs(audit, needs) : exact(value);
}

/* rows.c */

/* Fills the reading's table, and returns the rules. NULL after an error. */
const mas_row_rule *mas_wham_rows(const wham_fit *fit);

/* The fate that a row's item names. */
size_t mas_wham_fate_of(const mas_auditor *audit, const mas_claim *claim);

/* Whether a row with the axes of a G covers a fleet. */
bool mas_wham_covers(const wham_fit *fit, const mas_claim *claim, size_t fleet);

/* faults.c */

/* A row's year, or else the static means, with the faults that are being supposed. */
wham_setting mas_wham_setting(const mas_auditor *audit, const mas_claim *claim);

/* points.c */
typedef enum {
    WHAM_SPR_POINT,
    WHAM_MSY_POINT,
    WHAM_UNFISHED
} wham_point;

/* The F that the point should have, summed over fleets at the reference age. */
mas_figure mas_wham_solved_f(mas_auditor *audit, wham_setting setting, wham_point point);

/* The fit's own F there, and the log of the factor by which its search last changed that. */
double mas_wham_point_f(const wham_fit *fit, size_t year, wham_point point);
double mas_wham_last_step(const wham_fit *fit, size_t year, wham_point point);

/* A last step below this shows a search that has as good as ended. */
#define WHAM_SETTLED 1e-4

/* schedules.c: the mean of the fleets' F over `Fbar_ages`, for those that a row covers. */
mas_figure mas_wham_mean_f(mas_auditor *audit, const mas_claim *claim, wham_setting setting);
double mas_wham_covered_f(const wham_fit *fit, const mas_claim *claim, wham_setting setting,
                          size_t age);

/* projection.c */
mas_figure mas_wham_projected_f(mas_auditor *audit, mas_claim *claim);
mas_figure mas_wham_projected_value(mas_auditor *audit, mas_claim *claim, wham_mean what,
                                    mas_cell at);

/* likelihood.c */

/* What the AR(1) process expects of a cell's log ratio, given the year before's. */
mas_figure mas_wham_expected_deviation(mas_auditor *audit, mas_cell at);

/* The standard deviation of the log of an observation. */
double mas_wham_log_sd(const wham_fit *fit, mas_cell at);

/* Marks the parts of the objective as inputs, and names those that have no equation here. */
void mas_wham_read_parts(const wham_fit *fit);

#endif
