/* The JSON output of a FIMS catch-at-age model, as its reader holds it (docs/programs/fims.md). */
#ifndef MASORACLE_FIMS_H
#define MASORACLE_FIMS_H

#include "audit/program.h"
#include "readers/programs.h"

enum {
    FIMS_MOST_AGES = 200,
    FIMS_MOST_YEARS = 1000,
    FIMS_MOST_LENGTHS = 1000,
    FIMS_MOST_FLEETS = 100, /* and as many selectivity modules */
    FIMS_MOST_DENSITIES = 1000,
    FIMS_MISSING = -999 /* in data; in a result it stands for NaN */
};

typedef struct {
    double value;
    uint32_t line;
    uint32_t row;   /* 1 + the position of its row in the result table, or 0 */
    bool undefined; /* a result that FIMS could not compute, for a reason that is known */
} fims_number;

/* One list of numbers, with age or length fastest. It has none if the file lacks it. */
typedef struct fims_series {
    const char *name, *section;
    fims_number *at;
    size_t count;
    int digits, decimals; /* it was printed with one or the other */
    struct fims_series *next;
} fims_series;

typedef struct {
    bool known; /* its type and its parameters are ones that the reader has */
    const char *type;
    uint32_t line;
} fims_module;

/* A logistic curve, or with two limbs the rising one times 1 - the other. */
typedef struct {
    fims_module module;
    size_t limbs;
    fims_series inflection[2], slope[2];
} fims_curve;

/* Every fleet has both landings and an index, whether or not it fishes or has data. */
typedef enum {
    FIMS_LANDINGS,
    FIMS_INDEX,
    FIMS_SIDES
} fims_side_kind;

typedef struct {
    fims_side_kind kind;
    fims_series numbers_at_age, weight_at_age, numbers_at_length;
    fims_series numbers, weight, expected, log_expected;
    const fims_series *data; /* NULL if it has none */
    bool weighed;            /* `expected` is its weight */
    bool has_gear;           /* it is a fleet or a survey of the case */
    size_t gear;             /* that one, or else the other side's */
    mas_figure *keyed;       /* see fims_fit_length_key; NULL if there are too few years */
} fims_side;

typedef struct {
    size_t bins;
    fims_series proportion, expected;
    const fims_series *data; /* NULL if it has none */
} fims_composition;

typedef struct {
    const char *name;
    fims_series log_f, log_q;
    fims_side sides[FIMS_SIDES];
    fims_composition ages, lengths;
    const fims_curve *selectivity; /* NULL if it is not known */
} fims_fleet;

typedef enum {
    FIMS_NORMAL,
    FIMS_LOG_NORMAL,
    FIMS_MULTINOMIAL
} fims_family;

typedef struct {
    fims_module module;
    const char *name;
    fims_family family;
    bool random;       /* it is of random effects */
    bool has_jacobian; /* a lognormal has the term -log(observed) */
    fims_series total, values, observed, expected, log_sd;
    size_t bins;                                      /* in a year */
    const fims_series *data;                          /* NULL for a prior or random effects */
    const fims_fleet *fleet;                          /* whose data those are, or NULL */
    const fims_composition *composition;              /* or NULL */
    const fims_series *observed_from, *expected_from; /* what they are copies of, or NULL */
} fims_density;

typedef struct {
    size_t ages, years; /* numbers and biomass have one year more */
    size_t fleet_count, curve_count, density_count;
    size_t population_count; /* only the first is read */
    int first_age;
    double age_offset; /* what the curves' ages have beyond whole numbers */
    fims_series objective;

    fims_module growth, recruitment;
    fims_curve maturity_curve;
    fims_series weight, logit_steepness, log_r0, log_deviations;
    const fims_density *log_recruits; /* where those are estimated in place of deviations */

    fims_series log_m, log_f_multiplier, log_initial, female;
    fims_series m, f, z, summed_selectivity, maturity, numbers, recruits, biomass, spawning_biomass;
    fims_series ratio, unfished_numbers, unfished_biomass, unfished_spawning_biomass;
    fims_series landed_numbers, landed_weight;

    fims_fleet *fleets;
    fims_curve *curves;
    fims_density *densities;
    const fims_fleet *fleet_of_gear[FIMS_SIDES * FIMS_MOST_FLEETS];
    fims_series *all;            /* those that have numbers */
    struct fims_origin *origins; /* by row of the result table */
} fims_file;

/* What a rule works on: one number of the file. */
typedef struct {
    mas_auditor *audit;
    const fims_file *file;
    const struct fims_origin *of;
    bool corrects;    /* values that failed give way to those wanted for them */
    bool met_failure; /* one was asked for */
} fims_work;

typedef mas_figure fims_equation(fims_work *work);

typedef struct {
    const char *quantity;
    mas_check check;
    fims_equation *equation; /* NULL for a term of the audit */
    const char *formula;
} fims_rule;

/* Where a row came from. Members that do not apply are NULL. */
typedef struct fims_origin {
    const fims_series *series;
    const fims_rule *rule;
    const fims_fleet *fleet;
    const fims_side *side;
    const fims_composition *composition;
    const fims_density *density;
    size_t position, year, bin;
} fims_origin;

/* document.c: the JSON, with lines. After the first refusal, all else finds nothing. */
typedef struct {
    cJSON *root;
    const char *source, *section;
    fims_file *file;
    mas_reading *reading;
    mas_messages *messages;
    mas_status status;
} fims_document;

void fims_parse(fims_document *document, const char *text);
uint32_t fims_line(const cJSON *item);
void fims_refuse(fims_document *document, const cJSON *item, const char *format, ...)
    MAS_PRINTF(3, 4);
void *fims_take(fims_document *document, size_t count, size_t size);
cJSON *fims_member(const cJSON *object, const char *key);
const char *fims_text(const cJSON *object, const char *key);

/* A list that must be there; it also names the section that is being read. */
cJSON *fims_section(fims_document *document, const char *key, size_t least, size_t most);
int fims_whole(fims_document *document, const cJSON *object, const char *key, int least, int most);

/* `item` is a number, a list of numbers or of estimates, or NULL. */
void fims_read_series(fims_document *document, cJSON *item, fims_series *series);

/* Counts the numbers that nothing has read. */
void fims_count_the_rest(fims_document *document);

/* text.c */
void fims_read_modules(fims_document *document);

/* links.c: finds what the file does not state, like its ages and each fleet's selectivity. */
void fims_link(fims_file *file, mas_reading *reading);

/* values.c: the file's numbers and what its parameters give, each with its rounding. */
mas_figure fims_figure(const fims_series *series, size_t position);
double fims_value(const fims_series *series, size_t position); /* NaN if there is none */
mas_figure fims_exp(mas_figure power);
mas_figure fims_log(mas_figure figure);
mas_figure fims_natural_mortality(const fims_file *file, size_t year, size_t age);
mas_figure fims_weight(const fims_file *file, size_t year, size_t age);
mas_figure fims_female_share(const fims_file *file, size_t age);
mas_figure fims_fishing_mortality(const fims_file *file, const fims_fleet *fleet, size_t year);
mas_figure fims_catchability(const fims_fleet *fleet, size_t year);
mas_figure fims_on_curve(const fims_file *file, const fims_curve *curve, size_t year, size_t age);
mas_figure fims_steepness(const fims_file *file);
mas_figure fims_r0(const fims_file *file);
bool fims_has_deviation(const fims_file *file, size_t year);
mas_figure fims_deviation(const fims_file *file, size_t year);
bool fims_has_failed(const fims_file *file);
const fims_side *fims_sampled_side(const fims_fleet *fleet);
bool fims_is_missing(const fims_series *data, size_t year, size_t bins); /* in any bin */
mas_figure fims_sample_size(const fims_composition *composition, size_t year);
bool fims_lacks_ages(const fims_fleet *fleet, size_t year);

/* case.c */
mas_status fims_make_case(fims_file *file, const char *source, mas_reading *reading,
                          mas_messages *messages);

/* rows.c: the result table, the account of it, and the list of rules for the dialect. */
mas_status fims_write_rows(fims_file *file, mas_program *program, mas_reading *reading,
                           mas_messages *messages);

/* work.c */

/* The file's own value, which is shown as an input. */
mas_figure fims_get(fims_work *work, const fims_series *series, size_t position);
mas_figure fims_year_total(fims_work *work, const fims_series *series, size_t year, size_t bins);
const fims_origin *fims_origin_of(const mas_auditor *audit, const mas_claim *claim);
mas_figure fims_by_equation(mas_auditor *audit, const mas_claim *claim, fims_equation *equation);
mas_figure fims_wanted(mas_auditor *audit, mas_claim *claim);

/* dialect.c */
extern const mas_habit fims_habits[];

/* How a program follows one recruit through the first year's natural mortality. */
typedef enum {
    FIMS_RIGHTLY,
    FIMS_BY_M_ARRIVED_AT,
    FIMS_WITH_SHORT_PLUS_GROUP
} fims_survivorship;

/* Without an audit, from the file's parameters. */
mas_figure fims_spawners_per_recruit(mas_auditor *audit, const fims_file *file,
                                     fims_survivorship how);
mas_figure fims_production(mas_auditor *audit, mas_cell at, fims_survivorship how);

/* population_rules.c */
extern const fims_rule fims_summed_selectivity_rule, fims_unfished_numbers_rule,
    fims_unfished_biomass_rule, fims_unfished_spawners_rule, fims_ratio_rule;
mas_figure fims_unfished_numbers(fims_work *work, fims_survivorship how);
mas_figure fims_ratio(fims_work *work, fims_survivorship how);

/* fleet_rules.c */
typedef struct {
    fims_rule numbers_at_age, weight_at_age, numbers, weight;
} fims_amount_rules;

typedef struct {
    fims_amount_rules of_gear, without_gear;
    fims_rule expected, log_expected, at_length, age_proportion, length_proportion;
} fims_side_rules;

extern const fims_side_rules fims_rules_of_side[FIMS_SIDES];
extern const fims_rule fims_expected_ages_rule, fims_expected_lengths_rule;

/* length_key.c */
void fims_fit_length_key(const fims_file *file, fims_fleet *fleet, mas_pool *pool);

/* densities.c */
extern const fims_rule fims_observed_rule, fims_expected_rule, fims_density_rules[],
    fims_density_total_rule, fims_objective_rule;

/* faults.c */
const mas_cause *fims_faults(const fims_file *file, mas_pool *pool);
void fims_flag_failed_fit(const fims_file *file, mas_reading *reading);

/* summary.c */
mas_status fims_summarise(const fims_file *file, mas_reading *reading, mas_messages *messages);

#endif
