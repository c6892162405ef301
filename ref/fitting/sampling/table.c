/* A sampling as rows of the result table. */
#include <stdio.h>
#include <string.h>

#include "masref/results.h"
#include "masref/sampling.h"
#include "masref/text.h"

static const char *const percentile_names[MAS_PERCENTILES] = {"p2.5", "p25", "p50", "p75", "p97.5"};

static void add(mas_table *table, const char *quantity, const char *item, double value)
{
    mas_table_add_finite(table, quantity, (mas_key){.item = item}, value);
}

static void write_parameter(const mas_marginal *parameter, bool chains, mas_table *table)
{
    const char *name = parameter->name;
    add(table, "parameter", name, parameter->estimate);
    add(table, "parameter_mean", name, parameter->mean);
    add(table, "parameter_sd", name, parameter->sd);
    for (size_t i = 0; i < MAS_PERCENTILES; i++) {
        char quantity[2 * MAS_LABEL_SIZE];
        snprintf(quantity, sizeof quantity, "parameter_%s", percentile_names[i]);
        add(table, quantity, name, parameter->percentiles[i]);
    }
    if (chains) {
        add(table, "effective_size", name, parameter->effective_size);
        add(table, "monte_carlo_error", name, parameter->monte_carlo_error);
        add(table, "scale_reduction", name, parameter->reduction.estimate);
        add(table, "scale_reduction_upper", name, parameter->reduction.upper);
        add(table, "split_scale_reduction", name, parameter->split_reduction);
        add(table, "geweke_z", name, parameter->geweke);
        add(table, "stationary_chains", name, (double)parameter->stationary);
    }
}

static void write_statistic(mas_row_writer *writer, const mas_marginal *result, const char *item,
                            double value)
{
    mas_label quantity = mas_table_label(writer->table, result->name);
    mas_row_write(writer, quantity, result->axes, result->at, mas_table_label(writer->table, item),
                  value);
}

static void write_result(const mas_marginal *result, bool chains, mas_row_writer *writer)
{
    write_statistic(writer, result, NULL, result->mean);
    write_statistic(writer, result, "se", result->sd);
    write_statistic(writer, result, "estimate", result->estimate);
    for (size_t i = 0; i < MAS_PERCENTILES; i++) {
        write_statistic(writer, result, percentile_names[i], result->percentiles[i]);
    }
    if (chains) {
        write_statistic(writer, result, "monte_carlo_error", result->monte_carlo_error);
    }
}

/* With what `ensemble` needs to know that two models had the same data. */
static void write_criteria(const mas_sampling *sampling, mas_table *table)
{
    add(table, "dic", NULL, sampling->dic.value);
    add(table, "waic", NULL, sampling->waic.value);
    add(table, "effective_parameters", "dic", sampling->dic.effective_parameters);
    add(table, "effective_parameters", "waic", sampling->waic.effective_parameters);
    const mas_table *facts = &sampling->facts;
    for (const mas_row *row = facts->rows; row < facts->rows + facts->count; row++) {
        const char *quantity = mas_table_text(facts, row->quantity);
        if (strcmp(quantity, "observation_count") == 0 || strcmp(quantity, "data_checksum") == 0) {
            add(table, quantity, NULL, row->value);
        }
    }
}

static void write_chains(const mas_sampling *sampling, mas_table *table)
{
    const mas_chain_options *options = &sampling->options.chains;
    for (size_t i = 0; i < options->chains; i++) {
        char chain[MAS_NUMBER_SIZE];
        mas_format_number((double)i + 1.0, chain);
        add(table, "chain_acceptance", chain, sampling->records[i].acceptance);
        add(table, "chain_step", chain, sampling->records[i].step);
        if (options->sampler == MAS_NUTS) {
            add(table, "chain_divergences", chain, (double)sampling->records[i].divergent);
            add(table, "chain_cut_short", chain, (double)sampling->records[i].cut_short);
        }
    }
}

mas_status mas_sampling_table(const mas_sampling *sampling, mas_table *table,
                              mas_messages *messages)
{
    bool chains = sampling->options.method == MAS_BY_CHAINS;
    add(table, "sampling", "passed", sampling->trusted);
    add(table, "sampling", "draws", (double)sampling->draws.count);
    if (chains) {
        write_chains(sampling, table);
    } else if (sampling->options.method == MAS_BY_NORMAL_DRAWS) {
        add(table, "sampling", "redrawn", (double)sampling->redrawn);
    } else {
        add(table, "sampling", "failed_refits", (double)sampling->failed);
    }
    write_criteria(sampling, table);
    mas_row_writer writer;
    mas_row_writer_open(&writer, sampling->model, table);
    for (size_t i = 0; i < sampling->marginal_count; i++) {
        if (i < sampling->draws.width) {
            write_parameter(&sampling->marginals[i], chains, table);
        } else {
            write_result(&sampling->marginals[i], chains, &writer);
        }
    }
    return mas_row_writer_close(&writer, messages);
}
