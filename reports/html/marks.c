/* Marked points and reference lines, and a place for each one's label. */
#include <math.h>
#include <string.h>

#include "html/figure.h"

enum {
    PLACES = 8,
    REACHES = 5, /* a point's label is beside it, or at the end of ever longer leaders */
    REACH = 16,
    LEADER_PARTS = 8,
    SAMPLES = 200, /* of a series, to tell what a label would cover */
    GAP = 6
};

typedef struct {
    double left, top, width, height;
} box;

typedef struct {
    const mas_figure *figure;
    const mas_plot_series *series;
    size_t series_count;
    box taken[(2 + LEADER_PARTS) * MAS_MOST_MARKS]; /* by points, then by labels and leaders */
    size_t point_count;
    size_t taken_count;
} layout;

static bool overlap(box one, box other)
{
    return one.left < other.left + other.width && other.left < one.left + one.width &&
           one.top < other.top + other.height && other.top < one.top + one.height;
}

static bool is_free(const layout *plan, box place)
{
    const mas_figure *figure = plan->figure;
    bool fits = place.left >= figure->x.start && place.left + place.width <= MAS_FIGURE_WIDTH &&
                place.top >= 0.0 && place.top + place.height <= figure->y.start;
    for (size_t i = 0; fits && i < plan->taken_count; i++) {
        fits = !overlap(place, plan->taken[i]);
    }
    return fits;
}

/* How much of the series lies under a label. */
static size_t covered(const layout *plan, box place)
{
    size_t count = 0;
    for (const mas_plot_series *series = plan->series; series < plan->series + plan->series_count;
         series++) {
        for (size_t i = 0; series->y != NULL && series->count > 0 && i < SAMPLES; i++) {
            double along = (double)i * (double)(series->count - 1) / (SAMPLES - 1);
            size_t before = (size_t)along;
            size_t after = before + 1 < series->count ? before + 1 : before;
            double share = series->style <= MAS_THIN ? along - before : round(along - before);
            double x = (1.0 - share) * mas_position_value(series->x, before) +
                       share * mas_position_value(series->x, after);
            double y = (1.0 - share) * series->y[before] + share * series->y[after];
            count += overlap(place, (box){mas_ruler_at(&plan->figure->x, x) - 1.0,
                                          mas_ruler_at(&plan->figure->y, y) - 1.0, 2.0, 2.0});
        }
    }
    return count;
}

/* The places that a label may take, the best first. */
static box candidate(const mas_figure *figure, const mas_mark *mark, size_t choice)
{
    static const int around[PLACES][2] = {{1, -1}, {-1, -1}, {1, 1}, {-1, 1},
                                          {0, -1}, {1, 0},   {0, 1}, {-1, 0}};
    box place = {.width = mas_label_width(mark->label, strlen(mark->label)),
                 .height = MAS_TEXT_HEIGHT};
    double x = mas_ruler_at(&figure->x, mark->x);
    double y = mas_ruler_at(&figure->y, mark->y);
    bool first_side = choice % 2 == 0;
    size_t along = choice / 2;
    if (mark->kind == MAS_MARK_VERTICAL) {
        place.left = first_side ? x + 4.0 : x - 4.0 - place.width;
        place.top = figure->y.end + along * (figure->y.start - figure->y.end - 18.0) / 3.0;
    } else if (mark->kind == MAS_MARK_HORIZONTAL) {
        place.left = figure->x.end - place.width -
                     along * (figure->x.end - figure->x.start - place.width - 4.0) / 3.0;
        place.top = first_side ? y - 1.0 - place.height : y + 1.0;
    } else {
        const int *side = around[choice % PLACES];
        size_t reach = choice / PLACES * REACH;
        place.left = x - place.width / 2.0 + side[0] * (place.width / 2.0 + GAP + reach);
        place.top =
            y - place.height / 2.0 + side[1] * (place.height / 2.0 + GAP - 1.0 + reach / 2.0);
    }
    return place;
}

/* A spot on the way from a point to the nearest edge of its label, which is part LEADER_PARTS. */
static box on_leader(const mas_figure *figure, const mas_mark *mark, box label, size_t part)
{
    double x = mas_ruler_at(&figure->x, mark->x);
    double y = mas_ruler_at(&figure->y, mark->y);
    double share = (double)part / LEADER_PARTS;
    return (box){
        .left = x + share * (fmin(fmax(x, label.left - 2.0), label.left + label.width + 2.0) - x),
        .top = y + share * (fmin(fmax(y, label.top + 5.0), label.top + label.height - 5.0) - y)};
}

/* A label without a leader must be nearer to its own point than to any other. */
static bool is_clear(const layout *plan, const mas_mark *mark, box label, bool leader)
{
    bool clear = is_free(plan, label);
    if (mark->kind != MAS_MARK_POINT) {
        return clear;
    }
    box around = {label.left - GAP - 2.0, label.top - GAP - 2.0, label.width + 2 * GAP + 4.0,
                  label.height + 2 * GAP + 4.0};
    size_t neighbours = 0;
    for (size_t i = 0; i < plan->point_count; i++) {
        neighbours += overlap(around, plan->taken[i]);
    }
    for (size_t part = 1; leader && part < LEADER_PARTS; part++) {
        box spot = on_leader(plan->figure, mark, label, part);
        for (size_t i = plan->point_count; i < plan->taken_count; i++) {
            clear = clear && !overlap(spot, plan->taken[i]);
        }
    }
    return clear && (leader || neighbours <= 1);
}

static void draw_leader(layout *plan, const mas_mark *mark, box label)
{
    box start = on_leader(plan->figure, mark, label, 0);
    box end = on_leader(plan->figure, mark, label, LEADER_PARTS);
    fprintf(plan->figure->stream,
            "<path d=\"M%.1f %.1fL%.1f %.1f\" stroke=\"#566270\" stroke-width=\".7\"/>", start.left,
            start.top, end.left, end.top);
    for (size_t part = 1; part < LEADER_PARTS; part++) {
        plan->taken[plan->taken_count++] = on_leader(plan->figure, mark, label, part);
    }
}

static bool write_label(layout *plan, const mas_mark *mark)
{
    box best = {0};
    bool leader = false;
    size_t least = SIZE_MAX;
    size_t choices = mark->kind == MAS_MARK_POINT ? PLACES * REACHES : PLACES;
    for (size_t choice = 0; choice < choices && least > 0; choice++) {
        box place = candidate(plan->figure, mark, choice);
        size_t cost = is_clear(plan, mark, place, choice >= PLACES)
                          ? covered(plan, place) + choice / PLACES
                          : SIZE_MAX;
        if (cost < least) {
            best = place;
            least = cost;
            leader = choice >= PLACES;
        }
    }
    if (least == SIZE_MAX) {
        return false;
    }
    if (leader) {
        draw_leader(plan, mark, best);
    }
    plan->taken[plan->taken_count++] = best;
    /* The width is an upper bound, so the text holds on to the side that faces its mark. */
    double from_mark = best.left + best.width / 2.0 - mas_ruler_at(&plan->figure->x, mark->x);
    int side = mark->kind == MAS_MARK_HORIZONTAL || fabs(from_mark) < 1.0 ? 1
               : from_mark > 0.0                                          ? 0
                                                                          : 2;
    static const char *const anchors[] = {"start", "middle", "end"};
    fprintf(plan->figure->stream, "<text class=\"label\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">",
            best.left + side * best.width / 2.0, best.top + 11.5, anchors[side]);
    mas_html_element(plan->figure->page, "", mark->label, "</text>\n");
    return true;
}

static bool is_within(const mas_ruler *scale, double value)
{
    double at = mas_ruler_at(scale, value);
    return at >= fmin(scale->start, scale->end) - 0.5 && at <= fmax(scale->start, scale->end) + 0.5;
}

static bool is_shown(const mas_figure *figure, const mas_mark *mark)
{
    return (mark->kind == MAS_MARK_HORIZONTAL || is_within(&figure->x, mark->x)) &&
           (mark->kind == MAS_MARK_VERTICAL || is_within(&figure->y, mark->y));
}

static void draw_mark(layout *plan, const mas_mark *mark)
{
    const mas_figure *figure = plan->figure;
    double x = mas_ruler_at(&figure->x, mark->x);
    double y = mas_ruler_at(&figure->y, mark->y);
    if (mark->kind == MAS_MARK_POINT) {
        fprintf(figure->stream,
                "<path d=\"M%.1f %.1fl5 5-5 5-5-5z\" fill=\"#1c2530\" stroke=\"#fff\"/>\n", x,
                y - 5.0);
        plan->taken[plan->taken_count++] = (box){x - 4.0, y - 4.0, 8.0, 8.0};
        return;
    }
    if (mark->kind == MAS_MARK_VERTICAL) {
        fprintf(figure->stream, "<path d=\"M%.1f %.0fV%.0f", x, figure->y.start, figure->y.end);
    } else {
        fprintf(figure->stream, "<path d=\"M%.0f %.1fH%.0f", figure->x.start, y, figure->x.end);
    }
    fputs("\" stroke=\"#566270\" stroke-dasharray=\"3 3\"/>\n", figure->stream);
}

void mas_figure_marks(mas_figure *figure, const mas_mark *marks, size_t count,
                      const mas_plot_series *series, size_t series_count)
{
    layout plan = {.figure = figure, .series = series, .series_count = series_count};
    count = count < MAS_MOST_MARKS ? count : MAS_MOST_MARKS;
    for (size_t i = 0; i < count; i++) {
        if (is_shown(figure, &marks[i])) {
            draw_mark(&plan, &marks[i]);
        }
    }
    plan.point_count = plan.taken_count;
    for (size_t i = 0; i < count; i++) {
        if (marks[i].label != NULL && is_shown(figure, &marks[i]) &&
            !write_label(&plan, &marks[i])) {
            figure->unlabelled[figure->unlabelled_count++] = &marks[i];
        }
    }
}
