#include <math.h>

#include "bridge_words.h"
#include "markup.h"
#include "masreports/bridge_report.h"

double mas_bridge_difference(const mas_bridge_series *series, size_t position)
{
    double want = series->values[0][position];
    double got = series->values[1][position];
    return series->unlike != NULL ? NAN : (got == want ? 0.0 : (got - want) / fabs(want));
}

static void say_percent(double share, char text[MAS_BRIDGE_WORDS_SIZE])
{
    if (!isfinite(share) || share == 0.0) {
        snprintf(text, MAS_BRIDGE_WORDS_SIZE, "%s", share == 0.0 ? "0" : "-");
    } else {
        snprintf(text, MAS_BRIDGE_WORDS_SIZE, fabs(share) < 1.0 ? "%+.3g%%" : "%+.0f%%",
                 100.0 * share);
    }
}

mas_bridge_line mas_bridge_line_of(const mas_bridge *bridge, const mas_bridge_series *series)
{
    size_t last = series->part == MAS_BRIDGE_POINTS ? 0 : bridge->last_shared;
    mas_bridge_line line = {{series->values[0][last], series->values[1][last]},
                            .outcome = series->unlike != NULL  ? "not comparable"
                                       : series->compared == 0 ? "only in one"
                                       : series->failed > 0    ? "differs"
                                                               : "agrees"};
    double largest = NAN;
    for (size_t i = 0; i < series->count; i++) {
        double own = mas_bridge_difference(series, i);
        largest = isnan(largest) || fabs(own) > fabs(largest) ? own : largest;
    }
    say_percent(mas_bridge_difference(series, last), line.difference);
    say_percent(largest, line.largest);
    if (series->compared > 0 && series->rtol > mas_default_tolerance().rtol) {
        snprintf(line.tolerance, sizeof line.tolerance, "%g%%", 100.0 * series->rtol);
    } else {
        snprintf(line.tolerance, sizeof line.tolerance, "%s", series->compared > 0 ? "none" : "-");
    }
    return line;
}

void mas_print_bridge(const mas_bridge *bridge, FILE *stream)
{
    double last = bridge->years[bridge->last_shared];
    fprintf(stream,
            "\nThe two share years %.0f to %.0f. The values are those of %.0f, and the reference "
            "points:\n  %-29s %11s %11s %10s %9s %9s\n",
            bridge->years[bridge->first_shared], last, last, "quantity", "expected", "candidate",
            "difference", "largest", "tolerance");
    for (const mas_bridge_series *series = bridge->series; series != NULL; series = series->next) {
        mas_bridge_line line = mas_bridge_line_of(bridge, series);
        char name[MAS_MESSAGE_SIZE] = "";
        mas_say(name, "  %s %s", series->quantity, series->item);
        mas_put_padded(stream, name, 31);
        for (size_t side = 0; side < 2; side++) {
            if (isnan(line.values[side])) {
                fprintf(stream, " %11s", "-");
            } else {
                fprintf(stream, " %11.6g", line.values[side]);
            }
        }
        fprintf(stream, " %10s %9s %9s  %s\n", line.difference, line.largest, line.tolerance,
                line.outcome);
    }
}
