/* The formula of each part of the objective, with just the constants that the case keeps. Findings
 * are grouped by a formula's address, so each is written out in advance. */
#include "audit/statistics/statistics.h"

#define TERM(inside, after) "weight × Σ [" inside "]" after
#define WITH_SIGMA(sigma, rest, after) TERM(rest, after), TERM(sigma " + " rest, after)
#define WITH_TWO_PI(sigma, rest, two_pi, last, after)                                              \
    WITH_SIGMA(sigma, rest last, after), WITH_SIGMA(sigma, rest " + " two_pi last, after)

/* Four forms, and eight for a density of logs, in the order of `choice_of`. */
#define NORMAL(sigma, kernel, after)                                                               \
    {                                                                                              \
        WITH_TWO_PI(sigma, kernel, "½ log 2π", "", after)                                          \
    }
#define OF_LOGS(sigma, kernel, two_pi, observed, after)                                            \
    {                                                                                              \
        WITH_TWO_PI(sigma, kernel, two_pi, "", after),                                             \
            WITH_TWO_PI(sigma, kernel, two_pi, " + " observed, after)                              \
    }

#define OF_THREE "; `constants` can keep or drop log σ, ½ log 2π and log observed "
#define WITH_COEFFICIENT(kernel, source)                                                           \
    {                                                                                              \
        TERM(kernel, "; `constants` can add the multinomial coefficient " source),                 \
            TERM(kernel " − log n! + Σ log (n × observed)!",                                       \
                 ", with the coefficient once for each composition " source)                       \
    }

static size_t choice_of(mas_constants kept)
{
    return (size_t)kept.log_sigma + 2 * (size_t)kept.two_pi + 4 * (size_t)kept.log_observed;
}

static const char *density_formula(const mas_component *component, mas_constants kept)
{
    static const char *const median[] =
        OF_LOGS("log σ", "½ (log(observed/predicted)/σ)²", "½ log 2π", "log observed",
                OF_THREE "(SDD eq. 70)");
    static const char *const mean[] =
        OF_LOGS("log σ", "½ (log(observed/predicted)/σ + σ/2)²", "½ log 2π", "log observed",
                OF_THREE "(SDD eq. 63, 64, 69)");
    static const char *const normal[] =
        NORMAL("log sd", "½ ((observed − predicted)/sd)²",
               "; `constants` can keep or drop log sd and ½ log 2π (SDD eq. 67, 68)");
    static const char *const logistic_normal[] =
        OF_LOGS("(B − 1) log σ", "Σ e²/2σ²", "½ (B − 1) log 2π + ½ log B", "Σ log observed",
                ", over the B bins observed above 0, with e = log(observed/predicted) less its "
                "mean" OF_THREE "(Schnute and Richards 1995)");
    static const char *const multinomial[] =
        WITH_COEFFICIENT("−n Σ observed × log predicted", "(SDD eq. 71)");
    static const char *const dirichlet[] = WITH_COEFFICIENT(
        "log Γ(n + β) − log Γ(β) − Σ (log Γ(n × observed + β × predicted) − log Γ(β × predicted))",
        "(SDD App. 6)");
    switch (component->likelihood) {
    case MAS_LIKELIHOOD_LOGNORMAL:
        return (component->bias_correction ? mean : median)[choice_of(kept)];
    case MAS_LIKELIHOOD_NORMAL:
        return normal[choice_of(kept) % 4];
    case MAS_LIKELIHOOD_STUDENT_T:
        return "weight × Σ [log sd − log t((observed − predicted)/sd)], t being Student's density "
               "with the component's df";
    case MAS_LIKELIHOOD_CAUCHY:
        return "weight × Σ [log(π sd) + log(1 + ((observed − predicted)/sd)²)]";
    case MAS_LIKELIHOOD_GAMMA:
        return "weight × Σ −log g(observed), g being the gamma density with the mean `predicted` "
               "and that sd";
    case MAS_LIKELIHOOD_MULTINOMIAL:
        return multinomial[kept.coefficient];
    case MAS_LIKELIHOOD_ROBUST_NORMAL:
        return "weight × Σ Σ [½ log v − log(exp(−n (observed − predicted)²/2v) + 0.01)], with v = "
               "observed (1 − observed) + 0.1/bins (SDD eq. 72)";
    case MAS_LIKELIHOOD_LOGISTIC_NORMAL:
        return logistic_normal[choice_of(kept)];
    default:
        return dirichlet[kept.coefficient];
    }
}

#define OF_DEVIATIONS                                                                                \
    ", over the deviations that have an effect; `constants` can keep or drop log σ and ½ log 2π " \
    "(SDD eq. 65, 66)"

static const char *prior_formula(const mas_prior *prior)
{
    switch (prior->model) {
    case MAS_PENALTY_SQUARES:
        return "weight × Σ value²";
    case MAS_PENALTY_SUM:
        return "weight × (Σ value)²";
    case MAS_PENALTY_DIFFERENCES:
        return "weight × Σ (value − the value before)²";
    default:
        return "weight × −log of the prior's full density at the case's values (SDD 3.2.4.4.3.9)";
    }
}

const char *mas_part_formula(const mas_auditor *audit, const mas_listed_part *part)
{
    static const char *const deviations[] = NORMAL("log σ", "½ (deviation/σ)²", OF_DEVIATIONS);
    static const char *const as_printed[] =
        NORMAL("log σ", "½ (deviation/σ + σ/2)²", OF_DEVIATIONS);
    if (part->prior != NULL) {
        return prior_formula(part->prior);
    }
    mas_constants kept = mas_constants_in(audit, part);
    if (part->component != NULL) {
        return density_formula(part->component, kept);
    }
    return (part->term->as_printed ? as_printed : deviations)[choice_of(kept) % 4];
}
