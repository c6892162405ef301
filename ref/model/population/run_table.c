/* A finished run as a result table. */
#include <math.h>

#include "masref/quantities.h"
#include "masref/results.h"
#include "model/population/population.h"

/* CS1 2.3.9. */
double mas_result_total(const mas_run *run, mas_result *value, unsigned over, mas_cell at)
{
    for (mas_axis axis = 0; axis < MAS_ITEM; axis++) {
        if (over & (1U << axis)) {
            *mas_cell_member(&at, axis) = 0;
        }
    }
    double total = NAN;
    do {
        double part = value(run, &at);
        if (!isnan(part)) {
            total = isnan(total) ? part : total + part;
        }
    } while (mas_next_cell(run->model, over, &at));
    return total;
}

static void write_values(const mas_run *run, const mas_quantity *quantity, mas_result *value,
                         mas_row_writer *writer)
{
    mas_label name = mas_table_label(writer->table, quantity->name);
    mas_cell at = {0};
    do {
        double result = value(run, &at);
        if (!isnan(result)) {
            mas_row_write(writer, name, quantity->axes, at, MAS_BLANK, result);
        }
    } while (mas_next_cell(run->model, quantity->axes, &at));
}

/* CS1 2.3.7 and 2.3.8. */
static void write_shares(const mas_run *run, const mas_quantity *quantity, mas_row_writer *writer)
{
    mas_label name = mas_table_label(writer->table, quantity->name);
    mas_result *numbers = mas_result_named(quantity->numerator);
    mas_cell at = {0};
    do {
        double total = mas_result_total(run, numbers, MAS_BY_AGE, at);
        for (at.age = 0; at.age < run->model->age_count && !isnan(total); at.age++) {
            mas_row_write(writer, name, quantity->axes, at, MAS_BLANK,
                          total == 0.0 ? 0.0 : numbers(run, &at) / total);
        }
    } while (mas_next_cell(run->model, quantity->axes & ~(unsigned)MAS_BY_AGE, &at));
}

/* A ratio of totals cannot be found from finer ratios, so it is written at each useful grain. */
static void write_ratios(const mas_run *run, const mas_quantity *quantity, unsigned grain,
                         mas_row_writer *writer)
{
    mas_label name = mas_table_label(writer->table, quantity->name);
    unsigned axes = grain | MAS_BY_YEAR | MAS_BY_SEASON;
    mas_result *numerator = mas_result_named(quantity->numerator);
    mas_result *denominator = mas_result_named(quantity->denominator);
    unsigned above = mas_quantity_find(quantity->numerator)->axes & ~axes;
    unsigned below = mas_quantity_find(quantity->denominator)->axes & ~axes;
    mas_cell at = {0};
    do {
        double top = mas_result_total(run, numerator, above, at);
        /* An area without fleets has a rate of 0; a fleet has none outside its area. */
        if (isnan(top) && !(grain & MAS_BY_FLEET) && run->model->fleet_count > 0) {
            top = 0.0;
        }
        if (!isnan(top)) {
            double bottom = mas_result_total(run, denominator, below, at);
            mas_row_write(writer, name, axes, at, MAS_BLANK, bottom == 0.0 ? 0.0 : top / bottom);
        }
    } while (mas_next_cell(run->model, axes, &at));
}

static void write_quantity(const mas_run *run, const mas_run_quantity *entry,
                           mas_row_writer *writer)
{
    const mas_quantity *quantity = mas_quantity_find(entry->quantity);
    if ((quantity->axes & MAS_BY_FLEET) && mas_gear_count(run->model) == 0) {
        return;
    }
    if (entry->value != NULL) {
        write_values(run, quantity, entry->value, writer);
    } else if (quantity->aggregation == MAS_AGE_SHARE) {
        write_shares(run, quantity, writer);
    } else {
        write_ratios(run, quantity, MAS_EACH_PLACE | MAS_BY_FLEET, writer);
        write_ratios(run, quantity, MAS_BY_FLEET, writer);
        /* Fleets can select the same fish, so only total biomass is a base for several. */
        if (!(mas_quantity_find(quantity->denominator)->axes & MAS_BY_FLEET)) {
            write_ratios(run, quantity, MAS_BY_POPULATION, writer);
            write_ratios(run, quantity, MAS_BY_AREA, writer);
            write_ratios(run, quantity, 0, writer);
        }
    }
}

mas_status mas_run_table(const mas_run *run, mas_table *table, mas_messages *messages)
{
    mas_row_writer writer;
    mas_row_writer_open(&writer, run->model, table);
    for (const mas_run_quantity *entry = mas_run_quantities(); entry->quantity != NULL; entry++) {
        write_quantity(run, entry, &writer);
    }
    return mas_row_writer_close(&writer, messages);
}

mas_status mas_case_results(const mas_case *model, mas_table *table, mas_messages *messages)
{
    mas_run *run = NULL;
    mas_status status = mas_run_create(model, &run, messages);
    if (status == MAS_OK) {
        status = mas_run_all(run, messages);
    }
    if (status == MAS_OK) {
        status = mas_run_table(run, table, messages);
    }
    mas_run_free(run);
    return status;
}
