/* The formulas of the terms, reworded for the options that a case uses. */
#include <string.h>

#include "audit/auditor.h"

typedef struct {
    mas_auditor *audit;
    const mas_case *model;
    const mas_population *population;
    mas_cell at;
    const char *formula;
} wording;

static void replace(wording *words, const char *plain, const char *reworded)
{
    const char *found = strstr(words->formula, plain);
    if (found != NULL) {
        words->formula =
            mas_verdict_format(words->audit->verdict, "%.*s%s%s", (int)(found - words->formula),
                               words->formula, reworded, found + strlen(plain));
    }
}

static void append(wording *words, const char *more)
{
    words->formula = mas_verdict_format(words->audit->verdict, "%s%s", words->formula, more);
}

static void word_ogive(wording *words, const mas_ogive *ogive)
{
    if (ogive->a95.given || ogive->rate.given) {
        words->formula = ogive->a95.given ? "1/(1 + exp(−log(19) × (age − a50)/(a95 − a50)))"
                                          : "1/(1 + exp(−rate × (age − a50)))";
        append(words, ogive->rescale ? ", divided by its largest value" : "");
    }
}

static void word_size(wording *words, size_t use, bool weight)
{
    if (mas_is_sized_at_start(words->model, use, words->at)) {
        words->formula =
            mas_verdict_format(words->audit->verdict, "the %s at the start of the step (%s)",
                               weight ? "weight" : "length",
                               use == MAS_USE_SPAWNING ? "spawning_at_start" : "weighed_at_start");
    }
}

static void word_z(wording *words)
{
    for (size_t i = 0; i < words->model->fleet_count; i++) {
        const mas_gear *fleet = &words->model->fleets[i];
        if (fleet->retention.model != MAS_OGIVE_NONE && mas_gear_works_in(fleet, words->at.area)) {
            replace(words, "selectivity,",
                    "selectivity × (retention + (1 − retention) × discard_mortality),");
        }
    }
}

#define MOVED "; N′ = Σ N × movement, over areas, since fish move first"
#define RATES "; A holds the rates of movement, with −(Z + the rates of leaving) on its diagonal"
#define MEAN "; mean numbers are the integral of N × exp(time × A) over the step" RATES

/* For an equation that starts with the step's fish. */
static void word_fish(wording *words)
{
    if (mas_moves_first(words->model, words->at)) {
        replace(words, "N × ", "N′ × ");
        append(words, MOVED);
    } else if (mas_moves_while_dying(words->model, words->at)) {
        bool dying = strstr(words->formula, "(1 − exp(−Z))/Z") != NULL;
        replace(words, "N × exp(−time × Z)", "(N × exp(time × A))");
        replace(words, " × (1 − exp(−Z))/Z", "");
        replace(words, "N × ", dying ? "mean numbers × " : "N × ");
        append(words, dying ? MEAN : RATES);
    }
}

/* For the plus group and for the other ages; not for numbers that a forecast is given. */
static void word_survival(wording *words)
{
    const mas_case *model = words->model;
    const mas_survival *survival = &words->population->survival;
    if (strstr(words->formula, "exp(−Z)") == NULL) {
        return;
    }
    if (mas_moves_first(model, words->at)) {
        replace(words, "Σ N × exp(−Z) × movement, over the areas of", "N′ × exp(−Z), of");
        replace(words, "N × exp(−Z) × movement, over areas and", "N′ × exp(−Z), over");
        append(words, MOVED);
    } else if (mas_moves_while_dying(model, words->at)) {
        replace(words, "exp(−Z) × movement", "exp(A)");
        append(words, RATES);
    } else if (mas_moves_by_next_age(model, mas_step_before(model, words->at))) {
        replace(words, "× movement", "× movement at the age after the birthday");
    }
    if (mas_in_use(&survival->deviations) && words->at.season == 0 &&
        words->at.year < mas_history_length(model)) {
        replace(words, "N = ",
                survival->bias_correction ? "N = exp(survival deviation − σ²/2) × "
                                          : "N = exp(survival deviation) × ");
    }
}

static void word_spawners(wording *words)
{
    const mas_population *population = words->population;
    if (population->f_before_spawning.given || population->m_before_spawning.given) {
        replace(
            words, "−time × Z",
            mas_verdict_format(words->audit->verdict, "−%s × (Z − M) − %s × M",
                               population->f_before_spawning.given ? "f_before_spawning" : "time",
                               population->m_before_spawning.given ? "m_before_spawning" : "time"));
    }
    if (mas_in_use(&population->female_share)) {
        replace(words, "maturity", "maturity × female_share");
        replace(words, "mature females", "mature fish × female_share");
    }
}

static void word_recruits(wording *words)
{
    const mas_case *model = words->model;
    const mas_population *population = words->population;
    bool in_history = words->at.year < mas_history_length(model);
    if (words->at.year == 0 && population->initial.first_recruits == MAS_FIRST_AS_EQUILIBRIUM) {
        words->formula = "R = the initial equilibrium's recruits (first_recruits); the first age "
                         "holds them";
    } else if (mas_is_period(model, words->at, MAS_INITIAL_YEAR) && population->initial.keeps_r0) {
        replace(words, "curve(spawners) × exp(deviation − σ²/2)", "unfished recruits (keeps_r0)");
    } else if (in_history && !mas_deviates_in(model, words->at)) {
        replace(words, " × exp(deviation − σ²/2)", "");
        append(words, "; the year is outside deviation_years");
    } else if (in_history && mas_in_use(&population->recruitment.bias_ramp)) {
        replace(words, "σ²/2", "bias_ramp × σ²/2");
    }
    if (population->recruitment.area_shares.given) {
        replace(words, "R = Σ ", "R = ");
        replace(words, "curve(spawners)", "curve(spawners of all areas)");
        replace(words, "distribution, over areas", "area's share");
    }
}

static void word_migrants(wording *words)
{
    if (mas_moves_first(words->model, words->at)) {
        replace(words, "survivors", "numbers at the start of the step");
    } else if (mas_moves_while_dying(words->model, words->at)) {
        replace(words, "survivors × movement", "mean numbers × the rate of movement");
        append(words, MEAN);
    } else if (mas_moves_by_next_age(words->model, words->at)) {
        replace(words, "× movement", "× the next age's movement");
    }
}

/* What stands in for the case, and what must be supposed without it. */
static void word_without_case(wording *words, mas_term term)
{
    if (term == MAS_TERM_DEAD_DISCARDS) {
        words->formula = "Σ N × (1 − exp(−Z)) − natural deaths − catch (SDD App. 7)";
    } else if (term == MAS_TERM_SURVIVAL_GAIN) {
        words->formula = "next numbers, less recruits − (survivors + immigrants − emigrants), and "
                         "0 unless another year follows (SDD App. 7)";
    }
    if (words->model->area_count > 1 && strstr(words->formula, "exp(−Z)") != NULL) {
        append(words, "; without a case, fish are taken to move at the end of the step");
    }
}

const char *mas_worded(mas_auditor *audit, mas_term term, mas_cell at, const char *formula)
{
    if (audit->worked == NULL || formula == NULL) {
        return formula;
    }
    const mas_case *model = mas_model(audit);
    wording words = {audit, model, &model->populations[at.population], at, formula};
    switch (term) {
    case MAS_TERM_SELECTIVITY:
        word_ogive(&words, &mas_case_gear(model, at.fleet)->selectivity);
        break;
    case MAS_TERM_RETENTION:
        word_ogive(&words, &model->fleets[at.fleet].retention);
        break;
    case MAS_TERM_MATURITY:
        word_ogive(&words, &words.population->maturity);
        break;
    case MAS_TERM_Z:
    case MAS_TERM_F_AT_AGE:
        word_z(&words);
        break;
    case MAS_TERM_SPAWNING_LENGTH:
    case MAS_TERM_SPAWNING_WEIGHT:
        word_size(&words, MAS_USE_SPAWNING, term == MAS_TERM_SPAWNING_WEIGHT);
        break;
    case MAS_TERM_GEAR_LENGTH:
    case MAS_TERM_GEAR_WEIGHT:
        word_size(&words, MAS_USE_GEAR + at.fleet, term == MAS_TERM_GEAR_WEIGHT);
        break;
    case MAS_TERM_NUMBERS:
    case MAS_TERM_PLUS_GROUP:
        word_survival(&words);
        break;
    case MAS_TERM_SPAWNING_BIOMASS:
        word_spawners(&words);
        word_fish(&words);
        break;
    case MAS_TERM_EGGS:
        word_spawners(&words);
        break;
    case MAS_TERM_SETTLED:
    case MAS_TERM_RECRUITS:
    case MAS_TERM_YEARLY_RECRUITS:
        word_recruits(&words);
        break;
    case MAS_TERM_CATCH:
        replace(&words, "selectivity",
                mas_discards(audit, at) ? "selectivity × retention" : "selectivity");
        word_fish(&words);
        break;
    case MAS_TERM_DISCARDS:
    case MAS_TERM_SURVEY:
    case MAS_TERM_DEATHS:
        word_fish(&words);
        break;
    case MAS_TERM_IMMIGRANTS:
    case MAS_TERM_EMIGRANTS:
        word_migrants(&words);
        break;
    case MAS_TERM_SURVIVAL_GAIN:
        if (words.population->survival.bias_correction) {
            replace(&words, "deviation", "deviation − σ²/2");
        }
        break;
    default:
        break;
    }
    if (!model->years.given) {
        word_without_case(&words, term);
    }
    return words.formula;
}
