/* The objective, its parts and the facts of a fit, from the candidate's own predictions. */
#include "audit/statistics/statistics.h"

static size_t position_of(const mas_auditor *audit, const mas_listed_part *part)
{
    return (size_t)(part - audit->variant->likelihood->parts);
}

/* What the errors of a term's predictions can change it by. A 0 that is predicted has no term. */
static double term_error(const mas_auditor *audit, const mas_listed_part *part, size_t position)
{
    const mas_likelihood_work *work = audit->variant->likelihood;
    const mas_listed_term *term = &part->terms[position];
    double total = 0.0;
    for (size_t i = 0; i < term->count; i++) {
        double predicted = term->predicted[i];
        bool moves =
            work->errors[i] > 0.0 && (predicted != 0.0 || term->values[i].row->value != 0.0);
        double largest = 0.0;
        for (int side = -1; side <= 1 && moves; side += 2) {
            double other = predicted + side * work->errors[i];
            double change = mas_listed_change(work->objective, position_of(audit, part), position,
                                              i, predicted >= 0.0 ? fmax(other, 0.0) : other);
            largest = isfinite(change) ? fmax(largest, fabs(change)) : INFINITY;
        }
        total += largest;
    }
    return total;
}

/* Minus the log density of a term that holds its predictions, with their errors in the work's. */
static mas_figure term_nll(const mas_auditor *audit, const mas_listed_part *part, size_t position,
                           mas_constants kept)
{
    const mas_likelihood_work *work = audit->variant->likelihood;
    const mas_listed_term *term = &part->terms[position];
    mas_likelihood likelihood = part->component->likelihood;
    if (likelihood == MAS_LIKELIHOOD_LOGISTIC_NORMAL) {
        return mas_logistic_normal_term(term, work->errors, kept);
    }
    double nll =
        likelihood == MAS_LIKELIHOOD_NORMAL || likelihood == MAS_LIKELIHOOD_LOGNORMAL
            ? mas_normal_term(term, kept)
            : mas_listed_nll(work->objective, position_of(audit, part), position, kept.coefficient);
    return (mas_figure){nll, .error = term_error(audit, part, position)};
}

/* The same from the candidate's predictions, at which it leaves the term. */
static mas_figure predicted_nll(mas_auditor *audit, const mas_listed_part *part, size_t position,
                                mas_constants kept, bool mended)
{
    mas_figure basis = mas_predict_term(audit, &part->terms[position], mended);
    return isnan(basis.value) ? basis : sum(basis, term_nll(audit, part, position, kept));
}

/* Σ −log density, before the weight. */
static mas_figure component_nll(mas_auditor *audit, const mas_listed_part *part, mas_constants kept,
                                bool mended)
{
    mas_figure total = exact(0.0);
    for (size_t i = 0; i < part->term_count && total.lacks == 0; i++) {
        total = sum(total, predicted_nll(audit, part, i, kept, mended));
    }
    return total;
}

/* Of a composition, the bin that is furthest from its prediction. */
static void show_term(mas_auditor *audit, const mas_listed_term *term, double nll)
{
    size_t worst = 0;
    for (size_t i = 1; i < term->count; i++) {
        if (fabs(term->values[i].row->value - term->predicted[i]) >
            fabs(term->values[worst].row->value - term->predicted[worst])) {
            worst = i;
        }
    }
    unsigned bins = mas_match_of(audit, term->values)->plan->bin_axes;
    mas_show_input(audit, "term", term->values->axes & ~bins, term->values->at, nll);
    mas_show_fit(audit, &term->values[worst], term->predicted[worst]);
}

/* The two largest terms. */
static void show_terms(mas_auditor *audit, const mas_listed_part *part, bool mended)
{
    mas_show_value(audit, "terms", (double)part->term_count);
    mas_show_value(audit, "weight", part->weight);
    if (part->component->likelihood == MAS_LIKELIHOOD_STUDENT_T) {
        mas_show_value(audit, "df", part->component->df.values[0]);
    }
    size_t shown = SIZE_MAX;
    for (size_t rank = 0; rank < 2 && rank < part->term_count; rank++) {
        size_t next = SIZE_MAX;
        double largest = -INFINITY;
        for (size_t i = 0; i < part->term_count; i++) {
            double nll = predicted_nll(audit, part, i, mas_constants_in(audit, part), mended).value;
            if (i != shown && (next == SIZE_MAX || nll > largest)) {
                next = i;
                largest = nll;
            }
        }
        show_term(audit, &part->terms[next], largest);
        shown = next;
    }
}

static void show_prior(mas_auditor *audit, const mas_listed_part *part)
{
    const mas_prior *prior = part->prior;
    const struct {
        const char *name;
        const mas_parameter *value;
    } settings[] = {{"mean", &prior->mean},         {"sd", &prior->sd},
                    {"mean_log", &prior->mean_log}, {"sd_log", &prior->sd_log},
                    {"alpha", &prior->alpha},       {"beta", &prior->beta},
                    {"shape", &prior->shape},       {"rate", &prior->rate},
                    {"lower", &prior->lower},       {"upper", &prior->upper}};
    mas_show_value(audit, "values", (double)part->parameter_count);
    mas_show_value(audit, "weight", part->weight);
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++) {
        if (settings[i].value->given) {
            mas_show_value(audit, settings[i].name, settings[i].value->values[0]);
        }
    }
    for (size_t i = 0; i < part->parameter_count && !audit->worked->more_inputs; i++) {
        mas_show_value(audit, mas_verdict_format(audit->verdict, "value %zu", i + 1),
                       part->parameters[i]);
    }
}

static void show_deviations(mas_auditor *audit, const mas_listed_part *part)
{
    mas_deviation_sums sums = mas_sum_deviations(&audit->variant->model, part);
    mas_show_value(audit, "terms", sums.count);
    mas_show_value(audit, "weight", part->weight);
    mas_show_value(audit, "Σ log σ", sums.logs);
    mas_show_value(audit,
                   part->term->as_printed ? "Σ ½ (deviation/σ + σ/2)²" : "Σ ½ (deviation/σ)²",
                   sums.squares);
}

static mas_figure part_figure(mas_auditor *audit, const mas_listed_part *part, bool mended)
{
    mas_figure nll =
        part->component != NULL ? component_nll(audit, part, mas_constants_in(audit, part), mended)
        : part->prior != NULL   ? exact(part->nll)
                                : exact(mas_sum_deviations(&audit->variant->model, part).nll);
    return mas_if_bounded(audit, scaled(nll, part->weight));
}

/* SDD eq. 62. */
static mas_figure whole_objective(mas_auditor *audit, const mas_likelihood_work *work, bool mended)
{
    mas_figure total = exact(0.0);
    for (const mas_listed_part *part = work->parts; part < work->parts + work->part_count; part++) {
        const mas_row *row = mas_item_row(audit, "objective", part->name);
        mas_figure figure =
            row != NULL ? mas_own_figure(audit, row, mended) : part_figure(audit, part, mended);
        mas_show_value(audit, part->name, figure.value);
        total = sum(total, figure);
    }
    return total;
}

mas_figure mas_wanted_objective(mas_auditor *audit, mas_claim *claim, bool mended)
{
    const mas_likelihood_work *work = mas_objective_work(audit);
    if (work != NULL && claim->row->index[MAS_ITEM] == MAS_BLANK) {
        claim->formula = "the objective is the sum of its parts (SDD eq. 62)";
        return whole_objective(audit, work, mended);
    }
    const mas_listed_part *part = mas_part_of(audit, claim);
    if (part == NULL) {
        return lacking(MAS_LACKS_OBSERVATIONS);
    }
    claim->formula = mas_part_formula(audit, part);
    mas_figure figure = part_figure(audit, part, mended);
    if (audit->worked == NULL && part->component != NULL && figure.lacks == 0 &&
        !mas_agrees(audit, figure, claim->got)) {
        /* One wrong sd is in both the residuals and the part, and is the residuals' finding. */
        mas_figure other = sum(figure, scaled(mas_gain_by_own_sd(audit, part), part->weight));
        return mas_agrees(audit, other, claim->got) ? other : figure;
    }
    if (audit->worked != NULL && part->component == NULL) {
        (part->prior != NULL ? show_prior : show_deviations)(audit, part);
    } else if (audit->worked != NULL && figure.lacks == 0) {
        show_terms(audit, part, mended);
    }
    return figure;
}

/* By how much the candidate's own part, without its weight, is wrong; a slip in a density is in the
 * log-likelihood too. */
static mas_figure own_slip(mas_auditor *audit, const mas_listed_part *part)
{
    const mas_row *row = mas_item_row(audit, "objective", part->name);
    if (row == NULL || part->weight == 0.0) {
        return exact(0.0);
    }
    mas_figure own = mas_row_figure(audit, row);
    mas_figure right = part_figure(audit, part, false);
    return mas_agrees(audit, right, own) ? exact(0.0)
                                         : scaled(difference(own, right), 1.0 / part->weight);
}

mas_figure mas_wanted_log_likelihood(mas_auditor *audit, mas_claim *claim, bool mended)
{
    const mas_likelihood_work *work = mas_objective_work(audit);
    if (work == NULL) {
        return lacking(MAS_LACKS_OBSERVATIONS);
    }
    claim->formula = "log-likelihood = Σ log density over the components, with every constant and "
                     "without weights, deviations or priors";
    mas_figure total = exact(0.0);
    for (const mas_listed_part *part = work->parts; part < work->parts + work->part_count; part++) {
        if (part->component != NULL) {
            mas_figure nll = component_nll(audit, part, mas_usual_constants(true), mended);
            nll = mended ? nll : sum(nll, own_slip(audit, part));
            mas_show_value(audit, part->name, -nll.value);
            total = difference(total, nll);
        }
    }
    return mas_if_bounded(audit, total);
}

/* A fact that follows from the case alone. The terms of each component are its inputs. */
static const mas_objective *show_counts(mas_auditor *audit)
{
    const mas_likelihood_work *work = mas_objective_work(audit);
    for (size_t i = 0; work != NULL && i < work->part_count; i++) {
        if (work->parts[i].component != NULL) {
            mas_show_item(audit, "terms", work->parts[i].name, (double)work->parts[i].term_count);
        }
    }
    return work == NULL ? NULL : work->objective;
}

mas_figure mas_wanted_observation_count(mas_auditor *audit, mas_claim *claim, bool mended)
{
    (void)mended;
    const mas_objective *objective = show_counts(audit);
    claim->formula = "count = Σ terms over the components: one for each value that is not missing, "
                     "and one for each composition";
    return objective == NULL ? lacking(MAS_LACKS_OBSERVATIONS)
                             : exact((double)mas_observation_count(objective));
}

mas_figure mas_wanted_checksum(mas_auditor *audit, mas_claim *claim, bool mended)
{
    (void)mended;
    const mas_objective *objective = show_counts(audit);
    claim->formula = "checksum = Σ FNV-1a(quantity, year and value to 12 digits) over the "
                     "observations, modulo 2³²; another shows a fit to other data";
    return objective == NULL ? lacking(MAS_LACKS_OBSERVATIONS)
                             : exact(mas_data_checksum(objective));
}

mas_figure mas_wanted_parameter_count(mas_auditor *audit, mas_claim *claim, bool mended)
{
    (void)mended;
    const mas_likelihood_work *work = mas_objective_work(audit);
    if (work == NULL) {
        return lacking(MAS_LACKS_OBSERVATIONS);
    }
    size_t entries = mas_model(audit)->estimate_count;
    if (entries == 0 && claim->got.value > 0.0) {
        return mas_needs(audit, "a case whose `estimate` says which parameters were free");
    }
    claim->formula = "count = the values that the case's `estimate` frees, less one for each set "
                     "of shares that sum to 1";
    mas_show_value(audit, "entries of `estimate`", (double)entries);
    return exact((double)mas_parameter_count(work->objective));
}
