#include "masreports/refpoints_summary.h"

#include <math.h>
#include <string.h>

#include "f_words.h"
#include "masreports/run_summary.h"

/* The value with the indices of `like` and the quantity prefix + name; NaN if there is none. */
static double value_of(const mas_table *table, const char *prefix, const char *name,
                       const mas_row *like)
{
    char quantity[64];
    snprintf(quantity, sizeof quantity, "%s%s", prefix, name);
    mas_label label = MAS_BLANK;
    bool known = mas_table_find_label(table, quantity, &label);
    for (const mas_row *row = table->rows; known && row < table->rows + table->count; row++) {
        if (row->quantity == label && memcmp(row->index, like->index, sizeof row->index) == 0) {
            return row->value;
        }
    }
    return NAN;
}

static void print_values(const mas_table *table, const char *name, const mas_row *status,
                         bool with_curves, FILE *stream)
{
    if (status->value != MAS_POINT_FOUND) {
        fputs(status->value == MAS_POINT_AT_EDGE ? "  not within the grid\n" : "  does not exist\n",
              stream);
        return;
    }
    fprintf(stream, " %9.6g", value_of(table, "f_", name, status));
    const char *yield = strncmp(name, "msy", 3) == 0 ? "" : "yield_";
    fprintf(stream, " %16.10g %16.10g", value_of(table, with_curves ? yield : "ypr_", name, status),
            value_of(table, with_curves ? "spawning_biomass_" : "sbpr_", name, status));
    double mean_f = value_of(table, "mean_f_", name, status);
    if (!isnan(mean_f)) {
        fprintf(stream, "  (mean F %.6g)", mean_f);
    }
    fputc('\n', stream);
}

static bool is_overall(const mas_row *row)
{
    return row->index[MAS_POPULATION] == MAS_BLANK && row->index[MAS_AREA] == MAS_BLANK;
}

static const char *scope_name(const mas_table *table, const mas_row *row, char *text, size_t size)
{
    mas_axis axis = row->index[MAS_AREA] != MAS_BLANK ? MAS_AREA : MAS_POPULATION;
    snprintf(text, size, "%s %s", mas_axis_name(axis), mas_table_text(table, row->index[axis]));
    return text;
}

/* Every point of the whole system, or MSY in each part of it. */
static void print_points(const mas_table *table, bool overall, bool with_curves, FILE *stream)
{
    const char *prefix = "status_";
    fprintf(stream, "\n  %-20s %9s %16s %16s\n", overall ? "whole system" : "MSY by part", "F",
            with_curves ? "yield" : "YPR", with_curves ? "spawning biomass" : "SBPR");
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        const char *quantity = mas_table_text(table, row->quantity);
        if (is_overall(row) != overall || strncmp(quantity, prefix, strlen(prefix)) != 0) {
            continue;
        }
        const char *name = quantity + strlen(prefix);
        char label[MAS_MESSAGE_SIZE];
        const char *item = mas_table_text(table, row->index[MAS_ITEM]);
        snprintf(label, sizeof label, "f_%s %s%s", name, item, *item != '\0' ? "%" : "");
        if (overall || strcmp(name, "msy") == 0) {
            fprintf(stream, "  %-20s",
                    overall ? label : scope_name(table, row, label, sizeof label));
            print_values(table, name, row, with_curves, stream);
        }
    }
}

static void print_spatial_findings(const mas_table *table, FILE *stream)
{
    static const char *const outcomes[] = {"found", "not within the grid", "does not exist"};
    size_t cells = 0;
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        const char *quantity = mas_table_text(table, row->quantity);
        char scope[MAS_MESSAGE_SIZE];
        if (strcmp(quantity, "overfished_at_overall_msy") == 0 && row->value != 0.0) {
            fprintf(stream, "Overfished at the whole system's F_MSY: %s, at %.3g%% of unfished\n",
                    scope_name(table, row, scope, sizeof scope),
                    100.0 * value_of(table, "", "depletion_at_overall_msy", row));
        } else if (strcmp(quantity, "optimal_f") == 0) {
            fprintf(stream, "Best F in %s: %.6g\n", scope_name(table, row, scope, sizeof scope),
                    row->value);
        } else if (strcmp(quantity, "optimal_yield") == 0 && is_overall(row)) {
            fprintf(stream, "Yield at the best F by area: %.10g\n", row->value);
        } else if (strcmp(quantity, "optimal_status") == 0 && row->value != MAS_POINT_FOUND) {
            fprintf(stream, "The true best F by area: %s\n", outcomes[(int)row->value]);
        }
        cells += strcmp(quantity, "surface_yield") == 0 && is_overall(row);
    }
    if (cells > 0) {
        fprintf(stream, "The surface has %zu cells; -o writes them\n", cells);
    }
}

void mas_print_refpoints(const mas_case *model, const mas_refpoint_options *options,
                         const mas_table *table, FILE *stream)
{
    bool with_curves = mas_has_recruitment(model);
    mas_print_case_heading(model, stream);
    fprintf(stream, "F from 0 to %g in steps of %g; %s\n", options->f_max, options->f_step,
            options->refine ? "points solved exactly" : "the best grid points");
    if (mas_defines_f(model)) {
        char text[MAS_MESSAGE_SIZE];
        fprintf(stream, "%s\n", mas_describe_f_measure(model, text));
        fprintf(stream, "%s\n", mas_describe_f_pattern(model, text));
    }
    print_points(table, true, with_curves, stream);
    if (with_curves && model->population_count * model->area_count > 1) {
        print_points(table, false, true, stream);
        fputc('\n', stream);
    }
    print_spatial_findings(table, stream);
}
