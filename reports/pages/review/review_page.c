/* The report of `masref audit`: the verdict, and then the assessment itself. */
#include "masreports/review_page.h"

#include <math.h>
#include <string.h>

#include "masreports/verdict_page.h"
#include "pages/review/assessment.h"
#include "program_words.h"

/* NULL if the case fits the row in no component, or in one whose prediction is not the table's. */
static const mas_component *component_of(const mas_case *model, const char *quantity,
                                         const char *fleet)
{
    for (size_t i = 0; i < model->observations.component_count; i++) {
        const mas_component *component = &model->observations.components[i];
        if (strcmp(component->quantity, quantity) == 0 &&
            (component->fleet == NULL || strcmp(component->fleet, fleet) == 0)) {
            return mas_in_use(&component->catchability) ? NULL : component;
        }
    }
    return NULL;
}

static double own_or(double own, double fallback)
{
    return isnan(own) ? fallback : own;
}

/* A case's observations, as a program's summary has them. */
static void add_observations(const mas_reading *reading, mas_table *data)
{
    const mas_table *table = &reading->observations.table;
    for (size_t i = 0; i < table->count; i++) {
        const char *quantity = mas_table_text(table, table->rows[i].quantity);
        mas_key key = mas_row_key(table, &table->rows[i]);
        const mas_component *component = component_of(reading->model, quantity, key.fleet);
        if (component == NULL || *key.item != '\0') {
            continue;
        }
        mas_observation_error error = reading->observations.errors[i];
        if (isnan(error.cv) && isnan(error.sd)) {
            error.cv = component->cv;
            error.sd = component->sd;
        }
        key.item = "observed";
        mas_table_add_finite(data, quantity, key, table->rows[i].value);
        key.item = "n";
        mas_table_add_finite(data, quantity, key, own_or(error.n, component->n));
        if (component->likelihood == MAS_LIKELIHOOD_LOGNORMAL) {
            key.item = "log_sd";
            mas_table_add_finite(data, quantity, key,
                                 own_or(error.sd, sqrt(log1p(error.cv * error.cv))));
        }
    }
}

static void take_units(mas_page *page, const mas_case *model, bool of_program)
{
    mas_units *units = &page->units;
    const char **unstated[] = {&units->numbers, &units->weight, &units->length, &units->biomass};
    *units = model->units;
    for (size_t i = 0; of_program && i < sizeof unstated / sizeof *unstated; i++) {
        *unstated[i] = *unstated[i] != NULL ? *unstated[i] : "file's units";
    }
}

/* Leaves the assessment without a case if there is nothing to draw. */
static void open_assessment(mas_assessment *assessment, const mas_reading *reading,
                            mas_table *observed)
{
    bool of_program = assessment->of_program;
    mas_pool *pool = &assessment->page->pool;
    assessment->model = reading->model;
    take_units(assessment->page, reading->model, of_program);
    if (!of_program) {
        add_observations(reading, observed);
    }
    pool->failed = pool->failed || observed->failed;
    if (!reading->model->years.given ||
        !mas_assessment_open(assessment, of_program ? &reading->summary : &reading->table,
                             of_program ? &reading->summary : observed)) {
        assessment->model = NULL;
    }
}

void mas_page_review(mas_page *page, const mas_verdict *verdict, const mas_reading *reading)
{
    mas_assessment assessment = {page, .of_program = mas_is_of_program(verdict)};
    mas_table observed = {0};
    if (reading->model != NULL) {
        open_assessment(&assessment, reading, &observed);
    }
    if (assessment.of_program) {
        mas_page_account(&assessment, verdict);
    } else {
        mas_page_verdict(page, verdict);
    }
    if (assessment.model != NULL) {
        mas_page_stock(&assessment);
        mas_page_recruitment(&assessment);
        mas_page_gear_fits(&assessment);
        mas_page_compositions(&assessment);
        mas_page_schedules(&assessment);
    }
    if (assessment.of_program) {
        mas_page_appendix(page, verdict);
    }
    mas_table_free(&observed);
}
