/* The page of `masref diagnose`: the findings, then a section of plots for each check. */
#include "masreports/model_checks_report.h"
#include "pages/model_checks_plots.h"

static void show_rho(mas_page *page, const mas_model_checks *checks)
{
    mas_page_table(page, "Mohn's rho|>Spawning biomass|>Recruits|>Harvest rate");
    for (const mas_trend *trend = checks->trends; trend < checks->trends + checks->trend_count;
         trend++) {
        if (trend->kind == 0 && trend->population != NULL) {
            mas_page_cell(page, "Population %s", trend->population);
        } else if (trend->kind == 0 && trend->area != NULL) {
            mas_page_cell(page, "Area %s", trend->area);
        } else if (trend->kind == 0) {
            mas_page_cell(page, "Whole system");
        }
        mas_page_number(page, trend->rho);
    }
}

static void show_recovery(mas_page *page, const mas_model_checks *checks)
{
    mas_page_details(page, "Bias and coverage of each parameter");
    mas_page_table(page, "Parameter|>Full fit|>Bias|>Its standard error|>Coverage (%)");
    for (size_t i = 0; i < checks->estimation->count; i++) {
        mas_page_cell(page, "%s", checks->estimation->parameters[i].name);
        mas_page_number(page, checks->base.estimates[i]);
        mas_page_number(page, checks->recovery[i].bias);
        mas_page_number(page, checks->recovery[i].bias_se);
        mas_page_number(page, 100.0 * checks->recovery[i].coverage);
    }
    mas_page_end(page);
}

static void show_failures(mas_page *page, const mas_refits *refits)
{
    mas_page_card(page, MAS_TONE_BAD, "%zu of %zu refits failed, and are in no plot or mean",
                  refits->failed, refits->count);
    for (const mas_refit *refit = refits->refits; refit < refits->refits + refits->count; refit++) {
        if (!refit->converged) {
            mas_page_item(page, "%s: %s", refit->label, refit->failure);
        }
    }
    mas_page_end(page);
}

static void show_check(mas_page *page, const mas_model_checks *checks, mas_model_check check)
{
    static const char *const questions[MAS_MODEL_CHECKS] = {
        "Does the search find the same minimum from other starting values?",
        "Which data determine this parameter, and do they agree?",
        "Do the estimates shift one way as years of data are added?",
        "Can the catches explain the indices, without compositions or recruitment deviations?",
        "How well does the model predict a year of data that it has not seen?",
        "What sample sizes do the compositions' residuals bear out?",
        "Does the model give back its own estimates from data simulated with them?"};
    char text[MAS_MESSAGE_SIZE];
    mas_page_heading(page, "%s", mas_model_check_title(check));
    mas_page_text(page, "%s %s", questions[check], mas_model_check_finding(checks, check, text));
    if (checks->of[check].failed > 0) {
        show_failures(page, &checks->of[check]);
    }
    if (checks->of[check].failed == checks->of[check].count) {
        return;
    }
    mas_plot_model_check(page, checks, check);
    if (check == MAS_RETROSPECTIVE && checks->of[check].failed == 0) {
        show_rho(page, checks);
    } else if (check == MAS_SELF_TEST) {
        show_recovery(page, checks);
    }
}

static void show_overview(mas_page *page, const mas_model_checks *checks)
{
    mas_page_table(page, "Check|Refits|Finding");
    for (mas_model_check check = 0; check < MAS_MODEL_CHECKS; check++) {
        const mas_refits *refits = &checks->of[check];
        char text[MAS_MESSAGE_SIZE];
        if (refits->unsuited != NULL) {
            mas_page_cell(page, "%s", mas_model_check_title(check));
            mas_page_badge(page, MAS_TONE_PLAIN, "none");
            mas_page_cell(page, "Passed over: %s.", refits->unsuited);
        } else if (refits->made) {
            mas_page_cell(page, "%s", mas_model_check_title(check));
            bool failed = refits->failed > 0;
            snprintf(text, sizeof text, "%zu of %zu %s", failed ? refits->failed : refits->count,
                     refits->count, failed ? "failed" : "converged");
            mas_page_badge(page, failed ? MAS_TONE_BAD : MAS_TONE_GOOD, text);
            mas_page_cell(page, "%s", mas_model_check_finding(checks, check, text));
        }
    }
}

void mas_page_model_checks(mas_page *page, const mas_model_checks *checks, const char *failure)
{
    if (failure != NULL) {
        mas_page_banner(page, MAS_TONE_BAD, "Needs attention", "%s.", failure);
    } else {
        mas_page_banner(page, MAS_TONE_GOOD, "Every fit converged",
                        "The full fit's objective is %.10g. Whether the model is adequate is to be "
                        "judged from the findings below.",
                        checks->base.objective);
    }
    if (checks->of[MAS_JITTER].made || checks->of[MAS_SELF_TEST].made) {
        mas_page_record(page, "Seed", "%llu", (unsigned long long)checks->options.seed);
    }
    show_overview(page, checks);
    for (mas_model_check check = 0; check < MAS_MODEL_CHECKS; check++) {
        if (checks->of[check].made) {
            show_check(page, checks, check);
        }
    }
}
