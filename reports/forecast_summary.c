/* A forecast's summary in a terminal: the whole system only. */
#include <math.h>
#include <string.h>

#include "f_words.h"
#include "forecast_risks.h"
#include "forecast_words.h"
#include "markup.h"
#include "masreports/forecast_report.h"
#include "masreports/run_summary.h"

typedef struct {
    char heading[32], quantity[48], item[32];
    bool is_target;
} column;

enum {
    MOST_COLUMNS = 16
};

static void print_columns(const mas_forecast *forecast, const mas_table *table,
                          const column *columns, size_t count, FILE *stream)
{
    fprintf(stream, "  %6s", "year");
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, " %*s", 13, columns[i].heading);
    }
    for (size_t year = 0; year < forecast->options.years; year++) {
        if (!mas_forecast_shows_year(forecast, year)) {
            continue;
        }
        fprintf(stream, "\n  %6d", forecast->model->years.last + 1 + (int)year);
        for (size_t i = 0; i < count; i++) {
            int width = (int)fmax(13.0, (double)strlen(columns[i].heading));
            double value = mas_forecast_value(forecast, table, columns[i].quantity,
                                              (mas_key){.item = columns[i].item}, (long)year);
            if (isnan(value)) {
                fprintf(stream, " %*s", width, "-");
            } else {
                fprintf(stream, " %*.*g", width, fabs(value) < 1000.0 ? 4 : 10,
                        fabs(value) < 1000.0 ? value : round(value));
            }
        }
    }
    fputc('\n', stream);
}

/* The first measure also gets its outermost percentiles. */
static void print_means(const mas_forecast *forecast, const mas_table *table, FILE *stream)
{
    const mas_forecast_options *options = &forecast->options;
    column columns[MOST_COLUMNS];
    size_t count = 0;
    for (size_t measure = 0; measure < MAS_FORECAST_MEASURES; measure++) {
        if (!options->summarised[measure]) {
            continue;
        }
        column *mean = &columns[count++];
        snprintf(mean->heading, sizeof mean->heading, "%s", mas_forecast_measure_names[measure]);
        snprintf(mean->quantity, sizeof mean->quantity, "forecast_%s",
                 mas_forecast_measure_names[measure]);
        snprintf(mean->item, sizeof mean->item, "mean");
        for (size_t end = 0;
             end < 2 && mean == columns && options->percentile_count > 1 && forecast->random;
             end++) {
            column *bound = &columns[count++];
            double percentile = options->percentiles[end * (options->percentile_count - 1)];
            *bound = *mean;
            snprintf(bound->heading, sizeof bound->heading, "its %.10g%%", percentile);
            snprintf(bound->item, sizeof bound->item, "p%.10g", percentile);
        }
    }
    fprintf(stream, "\n%s populations and areas\n",
            forecast->random || forecast->member_count > 1 ? "Means, for all" : "All");
    print_columns(forecast, table, columns, count, stream);
}

/* The events that have a probability. A shortfall is left out if there never is one. */
static size_t list_events(const mas_table *table, bool with_shortfall, column *columns)
{
    size_t count = 0;
    for (const mas_event_words *event = mas_forecast_events; event->quantity != NULL; event++) {
        double ever = mas_table_value(table, event->quantity, (mas_key){0});
        if (event[1].quantity == NULL ? ever > 0.0 || with_shortfall : !isnan(ever)) {
            columns[count] = (column){.is_target = event->is_target};
            snprintf(columns[count].heading, sizeof columns->heading, "%s", event->heading);
            snprintf(columns[count++].quantity, sizeof columns->quantity, "%s", event->quantity);
        }
    }
    return count;
}

static void print_probabilities(const mas_forecast *forecast, const mas_table *table, FILE *stream)
{
    column columns[MOST_COLUMNS];
    size_t count = list_events(table, false, columns);
    if (count == 0) {
        return;
    }
    const char *separator = ", with ";
    fputs("\nProbabilities", stream);
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        mas_key key = mas_row_key(table, row);
        if (strcmp(mas_table_text(table, row->quantity), "risk_threshold") == 0 &&
            *key.population == '\0' && *key.area == '\0') {
            fprintf(stream, "%s%s %.6g", separator, key.item, row->value);
            separator = ", ";
        }
    }
    fputc('\n', stream);
    print_columns(forecast, table, columns, count, stream);
}

static void print_curves(const mas_forecast *forecast, const mas_table *table, FILE *stream)
{
    column columns[MOST_COLUMNS];
    size_t count = list_events(table, true, columns);
    fprintf(stream,
            "\nProbabilities under a constant catch: of a limit in any year, of a target in the "
            "last\n  %13s",
            "catch");
    for (size_t i = 0; i < count; i++) {
        fprintf(stream, " %14s", columns[i].heading);
    }
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        double amount = mas_curve_catch(table, row, "probability_shortfall");
        if (isnan(amount)) {
            continue;
        }
        fprintf(stream, "\n  %13.10g", amount);
        for (size_t i = 0; i < count; i++) {
            char label[MAS_LABEL_SIZE];
            mas_key key = mas_row_key(table, row);
            if (columns[i].is_target) {
                key.year = mas_forecast_year(forecast, (long)forecast->options.years - 1, label);
            }
            fprintf(stream, " %14.4g", mas_table_value(table, columns[i].quantity, key));
        }
    }
    fputc('\n', stream);
}

static void print_risks(const mas_forecast *forecast, const mas_table *table, FILE *stream)
{
    mas_risks risks;
    mas_find_risks(forecast, table, &risks);
    for (size_t i = 0; i < risks.count; i++) {
        fputs(i == 0 ? "\n" : "  ", stream);
        mas_put_text(stream, MAS_AS_PLAIN, risks.lines[i]);
        fputc('\n', stream);
    }
}

void mas_print_forecast(const mas_forecast *forecast, const mas_table *table, FILE *stream)
{
    char text[MAS_MESSAGE_SIZE];
    char found[MAS_MESSAGE_SIZE];
    if (forecast->member_count == 1) {
        mas_print_case_heading(forecast->model, stream);
    }
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (strcmp(mas_table_text(table, row->quantity), "model_weight") == 0) {
            fprintf(stream, "Weight %.4f  %s\n", row->value,
                    mas_table_text(table, row->index[MAS_ITEM]));
        }
    }
    fprintf(stream, "%s\n", mas_describe_forecast(forecast, text));
    if (forecast->member_count == 1 && mas_defines_f(forecast->model)) {
        fprintf(stream, "%s\n", mas_describe_f_measure(forecast->model, text));
    }
    print_risks(forecast, table, stream);
    print_means(forecast, table, stream);
    print_probabilities(forecast, table, stream);
    if (forecast->options.risk_curves) {
        print_curves(forecast, table, stream);
    }
    mas_label unused = MAS_BLANK;
    if (mas_table_find_label(table, "catch_at_probability", &unused)) {
        fprintf(stream, "\nCatch limits with a probability of overfishing of %g\n",
                forecast->options.probability);
        print_columns(forecast, table, &(column){"catch", "catch_at_probability", "", false}, 1,
                      stream);
    }
    const char *gap = "\n";
    for (const mas_row *row = table->rows; row < table->rows + table->count; row++) {
        if (mas_describe_search(forecast, table, row, text, found)) {
            fprintf(stream, "%s%s: %s\n", gap, text, found);
            gap = "";
        }
    }
}
