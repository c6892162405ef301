/* The state of an audit, and what may be supposed in it. */
#ifndef MASORACLE_AUDITOR_H
#define MASORACLE_AUDITOR_H

#include "audit/terms.h"
#include "masoracle/audit.h"
#include "masoracle/grain.h"
#include "masref/quantities.h"
#include "masref/run.h"

/* What a quantity of the candidate is. */
typedef struct {
    const mas_quantity *about; /* NULL if masref does not know it */
    mas_check check;
    mas_term term; /* its own, or the numerator of a share or ratio; else MAS_NO_TERM */
    mas_term divisor;
    mas_period period;
    bool is_estimate;                /* a fitted parameter, from which all else follows */
    size_t first_row, end_row;       /* its rows lie between these */
    const struct mas_row_rule *rule; /* of a program's dialect, or NULL */
} mas_source;

/* One row of the candidate, placed in the model. */
typedef struct {
    const mas_row *row;
    const mas_source *source;
    mas_cell at;
    unsigned named; /* the axes that it names */
    bool placed;    /* every label is one of the model's */
    mas_figure got;
    mas_check check; /* set with the wanted value, as is `formula` */
    const char *formula;
    const char *needs; /* for an impossible value, why there is no right one; may be NULL */
    bool sampled;      /* the wanted value has Monte Carlo error */
} mas_claim;

typedef struct {
    mas_term term;
    mas_equation *equation;
} mas_replacement;

/* A known mistake. It has an equation, an edit or a misprint; with none, it only asks that iterated
 * equilibria be held to their equations. */
typedef struct {
    const char *name;
    mas_check check;   /* MAS_CHECKS for wherever it shows */
    const char *words; /* they follow "your numbers match when" */
    mas_term term;     /* whose equation it replaces */
    mas_equation *equation;
    const struct mas_change *edit; /* of the case; see diagnose/choices.h */
    mas_figure (*misprint)(mas_auditor *audit, const mas_claim *claim, mas_figure right);
    const mas_replacement *also; /* further equations, up to MAS_NO_TERM; may be NULL */
    mas_effect effect;           /* of a program's fault, if its reader measured it */
} mas_cause;

/* Another reading of the candidate's labels or units. */
typedef struct {
    mas_axis axis;     /* MAS_AXES if no label changes */
    int shift;         /* how much too high labels are; names go round in the case's order */
    size_t one, other; /* or two positions that are swapped */
    double numbers, biomass, weight, rest; /* factors by which those are too large */
    mas_label quantity;                    /* the only one concerned, or MAS_BLANK */
    bool years_only;                       /* and not its values in the equilibria */
} mas_view;

enum {
    MAS_MOST_SUPPOSED = 12,
    MAS_MOST_CAUSES = 64,
    MAS_MOST_LACKS = 256 /* as many as mas_figure.lacks holds */
};

/* How far some of the candidate's rows are off, summed over all but some axes. */
typedef struct {
    unsigned axes;
    mas_cell stride;
    double *want, *got;
    bool added;              /* it acts as a difference, not as a ratio */
    bool acts_on[MAS_TERMS]; /* the equations that it is supposed to be in */
} mas_deviation;

typedef struct {
    const mas_cause *causes[MAS_MOST_CAUSES];
    mas_view views[MAS_MOST_SUPPOSED];
    size_t cause_count, view_count;
    bool trusts_all; /* even rows that failed, since that was without the newest view */
    const mas_deviation *deviation; /* may be NULL */
} mas_hypothesis;

/* The case with some causes' edits, and what follows from it alone. */
typedef struct {
    mas_case *edited_case; /* which owns the arrays of the next three; NULL without edits */
    mas_case model, first_year;
    mas_case extended; /* `model`, with the years of its forecast that the candidate reaches */
    mas_run *start;    /* of `first_year`: the equilibria. NULL if the case cannot be run */
    mas_step **years;  /* each NULL until it is needed */
    double slack;
    struct mas_curve_table *curves;
    struct mas_likelihood_work *likelihood;
    struct mas_ensemble_work *ensemble;
    struct mas_forecast_work *forecast;
    mas_pool pool;
} mas_variant;

/* What is held about a term. Both arrays are made when first needed. */
typedef struct {
    mas_term_entry entry;
    mas_equation *supposed;
    mas_equation *usual; /* `entry` has the dialect's equation in its place, if there is one */
    mas_cell stride;
    size_t size;
    uint32_t *own; /* 1 + the position of the candidate's row, or 0 */
    struct mas_kept_figure *kept;
    bool distrusted; /* own values that failed are passed over */
    bool sharpened;  /* an own value gives way to its equation's, if they agree and that is finer */
    bool as_printed; /* own values are taken to be exact */
} mas_term_state;

typedef enum {
    MAS_ROW_UNCHECKED,
    MAS_ROW_PASSED,
    MAS_ROW_FAILED,
    MAS_ROW_AMBIGUOUS /* it covers values that differ, so it is none of them */
} mas_row_state;

typedef struct {
    double want, error;
    unsigned char state, check, lacks;
    bool sampled; /* as in its claim */
} mas_judgement;

/* For `compare`: the table against which rows are held where they have no equation. */
typedef struct {
    const mas_table *table;
    mas_grain *grain;
    double *want;           /* by the candidate's row; NaN where it was not compared */
    const double *rounding; /* likewise: how far `want` may be off */
    const bool *lacked;     /* likewise: the table has nothing for it, so the equations judge it */
} mas_reference;

struct mas_auditor {
    const mas_table *table;
    mas_audit_options options;
    mas_reference reference;
    mas_grain *grain;
    mas_source *sources;         /* by label */
    size_t *positions[MAS_ITEM]; /* by label; see mas_position */
    double *rounding;            /* by row */
    mas_judgement *judged;       /* likewise */
    unsigned char *marks;        /* by label, for the diagnosis */
    uint32_t *order;             /* the rows, earliest first */
    size_t lengths[MAS_ITEM];
    unsigned long_axes; /* those with more than one position */
    mas_term_state terms[MAS_TERMS];

    /* What a rounded case may do to each row's value: in one step, and then, by row again, in a
     * whole run. NULL if the case is taken to be exact. */
    double *case_error;
    double input_rounding; /* relative, where a reader knows the case's digits; else 0 */

    mas_hypothesis hypothesis;
    mas_variant plain, edited, *variant;
    uint32_t generation;           /* of the kept figures */
    uint32_t mortality_kept_since; /* a generation while only numbers of fish change; else 0 */
    double *solved; /* both equilibria's numbers under the hypothesis; see `is_solved` */
    bool is_solved;
    double solved_rounding;   /* the largest relative rounding of own values in an equilibrium */
    struct mas_flow *flows;   /* the latest matrix exponentials; NULL until one is needed */
    const mas_cell *on_trial; /* the step whose F is being solved for; else NULL */
    size_t depth;
    bool too_deep;
    mas_finding *worked; /* takes the inputs of the figure being computed, unless NULL */
    const mas_row *unchecked_input, *failed_input; /* the first own row of each kind among them */
    bool steps_equilibria;        /* even iterated ones are held to their equations, age by age */
    bool recruits_follow_numbers; /* the first age is held against the curve, not the recruits */
    bool dynamics_differ;         /* a row failed that the equilibria may rest on */
    bool hidden_by_rounding;      /* no row fails unless rounded values are sharpened */
    mas_verdict *verdict;
    mas_table scratch;
    const char *needs[MAS_MOST_LACKS]; /* what mas_needs was told, from MAS_LACKS_END on */

    mas_status status;
    mas_messages *messages;
    mas_pool pool;
};

/* frame.c */

/* Positions of labels that are not the model's. One step beyond either end of the ages or years is
 * kept, since the labels may be shifted. */
#define MAS_NOWHERE ((size_t)-1)

bool mas_whole_number(const char *text, int *number);
size_t mas_slot_count(const mas_case *model, mas_axis axis);
size_t mas_shifted(const mas_case *model, mas_axis axis, size_t slot, int shift);

/* A case that has only the dimensions which a table shows. It also says which fleets have a
 * retention and which populations survival deviations, but has no values for them. */
void mas_frame_of_table(const mas_table *table, mas_case *frame, mas_pool *pool);
void mas_find_positions(mas_auditor *audit);

/* variant.c */
mas_status mas_variant_open(mas_variant *variant, const mas_case *model, size_t forecast_years,
                            const mas_hypothesis *hypothesis, mas_messages *messages);
void mas_variant_free(mas_variant *variant);

/* False if the edited case cannot be run. */
bool mas_suppose(mas_auditor *audit, const mas_hypothesis *hypothesis);

/* values.c */
void mas_open_terms(mas_auditor *audit);

/* Sets the strides of an array over some axes, and returns its size. */
size_t mas_lay_out(const mas_case *model, unsigned axes, mas_cell *stride);
size_t mas_offset(const mas_cell *stride, mas_cell at);

/* Whether a term is one that the case gives, or nearly so: mortality, size and maturity. */
bool mas_is_input(const mas_auditor *audit, mas_term term);

/* By enough to matter. */
bool mas_is_rounded(const mas_auditor *audit, const mas_row *row);

/* Whether the candidate's value for a cell is rounded, and is to give way to a finer one. */
bool mas_is_sharpened(const mas_auditor *audit, mas_term term, mas_cell at);

/* Has the kept figures of one year computed again. */
void mas_forget_year(mas_auditor *audit, size_t year);

/* Without a case, a result that names no fleet or survey may still be a total over some. */
bool mas_gears_unknown(const mas_auditor *audit, mas_term term);

/* A figure that cannot be had. The words, which must outlive the audit, follow "needs". */
mas_figure mas_needs(mas_auditor *audit, const char *words);

mas_figure mas_row_figure(const mas_auditor *audit, const mas_row *row);
mas_figure mas_by_equation(mas_auditor *audit, mas_term term, mas_cell at);

/* inputs.c: each does nothing unless a value is being worked, and leaves out what is absent. */
void mas_show_input(mas_auditor *audit, const char *name, unsigned axes, mas_cell at, double value);
void mas_show_parameter(mas_auditor *audit, const char *name, const mas_parameter *parameter,
                        mas_cell at);
void mas_show_ogive(mas_auditor *audit, const mas_ogive *ogive, mas_cell at);
void mas_show_growth(mas_auditor *audit, const mas_growth *growth, mas_cell at);

/* wording.c */

/* A term's formula as the options of a cell have it. Only a value that is being worked gets new
 * words, since failures are grouped by their formula. */
const char *mas_worded(mas_auditor *audit, mas_term term, mas_cell at, const char *formula);

/* deviations.c */

/* The figure, as far off as the rows at or near its cell. */
mas_figure mas_deviated(const mas_auditor *audit, const mas_deviation *deviation, mas_term term,
                        mas_cell at, mas_figure figure);

/* views.c */

/* From the candidate's labels to the model's cell (direction -1), or back (+1), along some axes. */
bool mas_view_cell(const mas_auditor *audit, const mas_source *source, mas_term term, unsigned axes,
                   int direction, mas_cell *at);
double mas_view_factor(const mas_auditor *audit, const mas_source *source);

/* equilibria.c */

/* Solves them again under the supposed equations. False if there was no need. */
bool mas_solve_equilibria(mas_auditor *audit);

/* sources.c */
mas_source mas_source_of(const char *quantity);

bool mas_is_standard_error(const mas_table *table, const mas_row *row);

/* claims.c */
mas_claim mas_claim_of(const mas_auditor *audit, const mas_row *row);
void mas_take_own_values(mas_auditor *audit);

/* Whether a row is of a term, at a grain that its quantity can have. */
bool mas_is_of_a_term(const mas_auditor *audit, const mas_claim *claim);

/* A run quantity at any grain, from the terms. */
mas_figure mas_run_figure(mas_auditor *audit, mas_claim *claim);
mas_figure mas_wanted(mas_auditor *audit, mas_claim *claim);
bool mas_agrees(const mas_auditor *audit, mas_figure want, mas_figure got);

/* A total from the candidate's finer rows, where those are themselves totals. */
mas_figure mas_sum_of_rows(mas_auditor *audit, mas_claim *claim);

/* The row with exactly this key, or NULL. `grain` is of any table. */
const mas_row *mas_find_row(mas_auditor *audit, mas_grain *grain, const char *quantity,
                            mas_key key);

/* rounding.c */
void mas_allow_for_rounding(mas_auditor *audit);

/* rounded_case.c */

/* Whether a case has values like 0.213457, which were more likely printed than typed. */
bool mas_case_looks_rounded(const mas_case *model);

/* What the case's rounding may do to a row in one step, or in a whole run, in the model's units. */
double mas_case_error(const mas_auditor *audit, const mas_row *row, bool whole_run);

/* After some rows failed, sets `case_error` if that lets any of them pass. */
bool mas_allow_for_rounded_case(mas_auditor *audit);

/* auditor.c */

/* Free it whatever the status. */
mas_status mas_auditor_open(mas_auditor *audit, const mas_table *candidate,
                            mas_audit_options options, mas_reference reference,
                            mas_verdict *verdict, mas_messages *messages);
void mas_auditor_free(mas_auditor *audit);

/* When a row holds: 0 for estimates and the unfished equilibrium, 1 for the initial one, then the
 * years, then what has no year. */
enum {
    MAS_FIRST_YEAR_TIME = 2
};
size_t mas_time_of(const mas_auditor *audit, const mas_row *row);

/* The first failure of an allocation or of the case, if there was one. */
mas_status mas_auditor_status(mas_auditor *audit);

/* judge_rows.c */
bool mas_row_agrees(mas_auditor *audit, const mas_row *row);
void mas_judge_row(mas_auditor *audit, const mas_row *row);
void mas_judge_rows(mas_auditor *audit);

/* check_rows.c */

/* Puts the chosen rows, or with NULL all, into the verdict's counts and gaps, and their wanted
 * values into `want`. Both arrays are by row. */
void mas_count_rows(mas_auditor *audit, const bool *chosen, double *want);

/* Adds a gap for each check that has neither values nor a gap. */
void mas_report_idle_checks(mas_auditor *audit);

#endif
