/* What a run says of its equilibria: whether one collapsed, and how many iterates each took. */
#include "audit/equilibrium_notes.h"

#include <string.h>

static mas_figure collapsed(mas_auditor *audit, mas_claim *claim)
{
    const mas_case *model = mas_model(audit);
    const mas_step *solved = audit->variant->start->exact_initial->steps;
    mas_cell at = {.population = claim->at.population};
    double fish = 0.0;
    if (!claim->placed || (audit->long_axes & MAS_BY_POPULATION & ~claim->named)) {
        return lacking(claim->placed ? MAS_LACKS_FINER_GRAIN : MAS_LACKS_PLACE);
    }
    do {
        fish += solved->numbers[mas_cell_index(model, &at)];
    } while (mas_next_cell(model, MAS_PER_CELL & ~(unsigned)MAS_BY_POPULATION, &at));
    claim->formula = "1 if the population has no fish in the case's initial equilibrium, else 0";
    mas_show_input(audit, "fish in that equilibrium", MAS_BY_POPULATION, at, fish);
    return exact(fish == 0.0);
}

static mas_figure iterations(mas_auditor *audit, mas_claim *claim)
{
    const mas_run *start = audit->variant->start;
    bool unfished = claim->source->period == MAS_UNFISHED_YEAR;
    if (mas_model(audit)->equilibrium.method != MAS_METHOD_ITERATE) {
        return lacking(MAS_LACKS_SETTING);
    }
    claim->formula = "the iterate at which the published rule stops, with the case's tolerance";
    mas_show_input(audit, "tolerance", 0, claim->at, mas_model(audit)->equilibrium.tolerance);
    return exact((double)(unfished ? start->unfished : start->initial)->iterations);
}

mas_figure mas_wanted_equilibrium_note(mas_auditor *audit, mas_claim *claim)
{
    const char *name = claim->source->about == NULL ? "" : claim->source->about->name;
    bool counts =
        strcmp(name, "unfished_iterations") == 0 || strcmp(name, "initial_iterations") == 0;
    if (!counts && strcmp(name, "initial_collapsed") != 0) {
        return lacking(MAS_LACKS_EQUATION);
    }
    if (audit->variant->start == NULL) {
        return lacking(MAS_LACKS_CASE);
    }
    mas_figure figure = counts ? iterations(audit, claim) : collapsed(audit, claim);
    if (audit->dynamics_differ && figure.lacks == 0 && !mas_agrees(audit, figure, claim->got)) {
        return mas_needs(audit,
                         "the findings to be mended, since other equations have other equilibria");
    }
    figure.assumed = MAS_ASSUMES_DYNAMICS;
    return figure;
}
