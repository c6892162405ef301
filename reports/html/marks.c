/* Marked points and reference lines, and a place for each one's label. */
#include <math.h>
#include <string.h>

#include "html/figure.h"

typedef struct {
    double left, top, width, height;
} box;

typedef struct {
    const mas_figure *figure;
    const mas_plot_series *series;
    size_t series_count;
    box taken[2 * MAS_MOST_MARKS]; /* by points and labels */
    size_t taken_count;
} layout;

enum {
    PLACES = 8,
    SAMPLES = 200, /* of a series, to tell what a label would cover */
    GAP = 6
};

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
        place.left = x - place.width / 2.0 + around[choice][0] * (place.width / 2.0 + GAP);
        place.top = y - place.height / 2.0 + around[choice][1] * (place.height / 2.0 + GAP - 1.0);
    }
    return place;
}

static bool write_label(layout *plan, const mas_mark *mark)
{
    box best = {0};
    size_t least = SIZE_MAX;
    for (size_t choice = 0; choice < PLACES && least > 0; choice++) {
        box place = candidate(plan->figure, mark, choice);
        size_t hidden = is_free(plan, place) ? covered(plan, place) : SIZE_MAX;
        if (hidden < least) {
            best = place;
            least = hidden;
        }
    }
    if (least == SIZE_MAX) {
        return false;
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
    for (size_t i = 0; i < count; i++) {
        if (marks[i].label != NULL && is_shown(figure, &marks[i]) &&
            !write_label(&plan, &marks[i])) {
            figure->unlabelled[figure->unlabelled_count++] = &marks[i];
        }
    }
}
