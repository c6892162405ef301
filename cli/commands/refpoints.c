#include <unistd.h>

#include "html.h"
#include "masref/case_io.h"
#include "masreports/refpoints_page.h"
#include "masreports/refpoints_summary.h"
#include "masreports/run_summary.h"

static void show_progress(size_t done, size_t total)
{
    const int width = 40;
    int filled = (int)(done * (size_t)width / total);
    fprintf(stderr, "\rSurface [%.*s%*s] %3zu%%%s", filled,
            "########################################", width - filled, "", 100 * done / total,
            done == total ? "\n" : "");
}

/* A surface that takes only a moment, for a page that was not given one. Empty if there is none. */
static mas_table coarse_surface(const mas_case *model, double f_max)
{
    mas_table table = {0};
    mas_messages unused = {0}; /* the real grid's warnings are the ones that count */
    mas_refpoint_options coarse = {
        .f_step = f_max / (model->area_count == 2 ? 60 : 15), .f_max = f_max, .surface = true};
    if ((model->area_count == 2 || model->area_count == 3) &&
        mas_reference_points(model, &coarse, &table, &unused) != MAS_OK) {
        mas_table_free(&table);
    }
    return table;
}

static mas_status write_page(const cli_arguments *arguments, const mas_case *model,
                             const mas_refpoint_options *options, const mas_table *table,
                             mas_messages *messages)
{
    mas_table coarse = options->surface ? (mas_table){0} : coarse_surface(model, options->f_max);
    mas_page page;
    mas_status status =
        cli_page_open(arguments, "Reference points", mas_case_title(model), &page, messages);
    if (status == MAS_OK) {
        mas_page_refpoints(&page, model, options, table, options->surface ? table : &coarse);
        status = mas_page_finish(&page, messages);
    }
    mas_table_free(&coarse);
    return status;
}

static mas_status compute(const cli_arguments *arguments, mas_table *table, FILE *summary,
                          mas_messages *messages)
{
    mas_refpoint_options options = {.f_step = 0.01,
                                    .f_max = 3.0,
                                    .refine = cli_text(arguments, "--refine") != NULL,
                                    .surface = cli_text(arguments, "--surface") != NULL,
                                    .by_area = cli_text(arguments, "--by-area") != NULL ||
                                               cli_text(arguments, "--keep") != NULL,
                                    .progress = isatty(STDERR_FILENO) ? show_progress : NULL};
    if (cli_number(arguments, "--f-step", 1e-9, 1e3, &options.f_step, messages) != MAS_OK ||
        cli_number(arguments, "--f-max", 1e-9, 1e3, &options.f_max, messages) != MAS_OK ||
        cli_number(arguments, "--keep", 0.0, 0.999, &options.least_depletion, messages) != MAS_OK) {
        return MAS_BAD_INPUT;
    }
    mas_case *model = NULL;
    mas_status status = mas_case_read(arguments->operands[0], &model, messages);
    if (status == MAS_OK) {
        status = mas_reference_points(model, &options, table, messages);
    }
    if (status == MAS_OK && cli_text(arguments, "--html") != NULL) {
        status = write_page(arguments, model, &options, table, messages);
    }
    if (status == MAS_OK && summary != NULL) {
        mas_print_refpoints(model, &options, table, summary);
    }
    mas_case_free(model);
    return status;
}

const cli_command cli_refpoints_command = {
    .name = "refpoints",
    .operands = "CASE",
    .summary = "per-recruit curves, F reference points and spatial MSY",
    .description =
        "Gives curves and points by population, by area and overall. By default F is the fully\n"
        "selected F in every area. The case's `reference_points` block can state it as an apical\n"
        "or mean F, keep the ratios between areas, and holds the other settings.",
    .examples =
        "  masref refpoints examples/case-study-1.json --refine\n"
        "  masref refpoints examples/case-study-1.json --surface --f-step 0.1 -o surface.csv\n"
        "  masref refpoints examples/case-study-1.json --keep 0.3 --html points.html\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {{"--f-step", "NUMBER", "the grid's step; by default 0.01", false},
                {"--f-max", "NUMBER", "the grid's end; by default 3", false},
                {"--refine", NULL, "solve each point exactly, in place of the best grid point",
                 false},
                {"--surface", NULL, "also give equilibria over a grid of F by area", false},
                {"--by-area", NULL, "also find the F by area with the largest total yield", false},
                {"--keep", "SHARE",
                 "the same, with this share of each population's unfished spawners", false},
                CLI_TABLE_OPTION,
                CLI_HTML_OPTION},
    .compute = compute};
