/* A figure's frame: its title, axes, ticks and caption. */
#include "html/figure.h"

#include <math.h>
#include <string.h>

enum {
    TOP = 10,
    RIGHT = 14,
    LONGEST_LABEL = 256
};

static double byte_width(char byte)
{
    unsigned char code = (unsigned char)byte;
    if (code >= 0x80) {
        return code >= 0xc0 ? 12.5 : 0.0; /* a character is counted at its first byte */
    }
    if (strchr(" .,:;'|()-/fijlrtI", byte) != NULL) {
        return 4.6;
    }
    if (strchr("mwMW%@&<>=+#~^", byte) != NULL) {
        return 12.0;
    }
    return byte >= 'A' && byte <= 'Z' ? 9.4 : 7.7;
}

double mas_label_width(const char *text, size_t length)
{
    double width = 0.0;
    for (size_t i = 0; i < length && text[i] != '\0'; i++) {
        width += byte_width(text[i]);
    }
    return width;
}

/* How many bytes fit in `room`, ending at a space if there is one. */
static size_t fitting_length(const char *text, double room)
{
    size_t length = 0;
    size_t last_space = 0;
    for (; text[length] != '\0'; length++) {
        last_space = text[length] == ' ' ? length : last_space;
        room -= byte_width(text[length]);
        if (room < 0.0) {
            return last_space > 0 ? last_space : length;
        }
    }
    return length;
}

static double label_room(bool upright)
{
    return upright ? MAS_FIGURE_HEIGHT - 44 : MAS_FIGURE_WIDTH - 120;
}

int mas_label_lines(const char *label, const mas_ruler *scale, bool upright)
{
    double width = (label != NULL ? mas_label_width(label, strlen(label) - scale->replaced) : 0.0) +
                   mas_label_width(scale->multiple, MAS_TICK_SIZE);
    return width > label_room(upright) ? 2 : 1;
}

void mas_figure_axis_label(FILE *stream, const char *label, const mas_ruler *scale, double x,
                           double y, bool upright)
{
    int lines = mas_label_lines(label, scale, upright);
    char shown[LONGEST_LABEL];
    label = label != NULL ? label : "";
    snprintf(shown, sizeof shown, "%.*s", (int)(strlen(label) - scale->replaced), label);
    label = shown;
    for (int line = 0; line < lines; line++) {
        /* The multiple is never cut: without it the ticks would mislead. */
        bool last = line == lines - 1;
        double kept =
            last && lines > 1 ? mas_label_width(scale->multiple, MAS_TICK_SIZE) + 12.0 : 0.0;
        size_t length = fitting_length(label, label_room(upright) - kept);
        const char *unit = last ? NULL : strstr(label, " (");
        length = unit != NULL && unit < label + length ? (size_t)(unit - label) : length;
        fprintf(stream,
                "<text transform=\"translate(%.0f %.0f)%s\" y=\"%d\" text-anchor=\"middle\">", x, y,
                upright ? "rotate(-90)" : "", line * MAS_TEXT_HEIGHT);
        mas_html_part(stream, label, length);
        if (last) {
            size_t comma = *label == '\0' && scale->multiple[0] != '\0' ? 2 : 0;
            fprintf(stream, "%s%s", label[length] != '\0' ? "\u2026" : "", &scale->multiple[comma]);
        }
        fputs("</text>\n", stream);
        label += length + (label[length] == ' ');
    }
}

static double widest_tick(const mas_ruler *scale)
{
    double widest = 0.0;
    for (size_t i = 0; i < scale->tick_count; i++) {
        widest = fmax(widest, mas_label_width(scale->tick_texts[i], MAS_TICK_SIZE));
    }
    return widest;
}

void mas_figure_level_ticks(FILE *stream, const mas_ruler *scale, double y)
{
    double half = widest_tick(scale) / 2.0;
    double free_from = 0.0;
    for (size_t i = 0; i < scale->tick_count; i++) {
        double x = mas_ruler_at(scale, scale->ticks[i]);
        fprintf(stream, "<path d=\"M%.1f %.0fv4\" stroke=\"#8793a0\"/>", x, y);
        if (x - half >= free_from && x + half <= MAS_FIGURE_WIDTH) {
            fprintf(stream, "<text x=\"%.1f\" y=\"%.0f\" text-anchor=\"middle\">%s</text>\n", x,
                    y + 18.0, scale->tick_texts[i]);
            free_from = x + half + 6.0;
        }
    }
}

static void upright_ticks(const mas_figure *figure)
{
    double free_from = MAS_FIGURE_HEIGHT;
    for (size_t i = 0; i < figure->y.tick_count; i++) {
        double y = mas_ruler_at(&figure->y, figure->y.ticks[i]);
        fprintf(figure->stream, "<path d=\"M%.0f %.1fH%.0f\" stroke=\"#e4e8ec\"/>",
                figure->x.start - 3.0, y, figure->x.end);
        if (y <= free_from) {
            fprintf(figure->stream, "<text x=\"%.0f\" y=\"%.1f\" text-anchor=\"end\">%s</text>\n",
                    figure->x.start - 6.0, y + 4.0, figure->y.tick_texts[i]);
            free_from = y - MAS_TEXT_HEIGHT;
        }
    }
}

FILE *mas_figure_open(mas_page *page, const char *title)
{
    static const char end[] = "</div><!-- plots -->\n";
    FILE *stream = mas_html_block(page, "<div class=\"plots\">\n", end);
    mas_html_element(page, "<figure><figcaption>", title, "</figcaption>\n");
    return stream;
}

void mas_figure_frame(mas_figure *figure, const char *title, const char *x_label,
                      const char *y_label, int below)
{
    FILE *stream = figure->stream = mas_figure_open(figure->page, title);
    mas_ruler *x = &figure->x;
    mas_ruler *y = &figure->y;
    x->start = ceil(MAS_TEXT_HEIGHT * mas_label_lines(y_label, y, true) +
                    fmax(widest_tick(y), 20.0) + 13.0);
    x->end = MAS_FIGURE_WIDTH - RIGHT;
    y->start = MAS_FIGURE_HEIGHT - 25 - MAS_TEXT_HEIGHT * mas_label_lines(x_label, x, false);
    y->end = TOP;
    fprintf(stream, "<svg viewBox=\"0 0 %d %d\" role=\"img\"", MAS_FIGURE_WIDTH,
            MAS_FIGURE_HEIGHT + below);
    mas_html_element(figure->page, " aria-label=\"", title, "\">\n");
    upright_ticks(figure);
    mas_figure_level_ticks(stream, x, y->start);
    fprintf(stream, "<path d=\"M%.0f %.0fH%.0f\" stroke=\"#8793a0\"/>\n", x->start, y->start,
            x->end);
    mas_figure_axis_label(stream, x_label, x, (x->start + x->end) / 2.0, y->start + 35.0, false);
    mas_figure_axis_label(stream, y_label, y, 13.0, (MAS_FIGURE_HEIGHT - 30) / 2.0, true);
}

void mas_figure_close(const mas_figure *figure, const char *caption)
{
    if (caption != NULL) {
        mas_html_element(figure->page, "<p>", caption, "</p>");
    }
    for (size_t i = 0; i < figure->unlabelled_count; i++) {
        const mas_mark *mark = figure->unlabelled[i];
        char text[MAS_ROUNDED_SIZE];
        mas_html_element(figure->page, i == 0 ? "<p>Also marked: " : "; ", mark->label, " at ");
        fputs(mas_rounded(mark->kind == MAS_MARK_HORIZONTAL ? mark->y : mark->x, text),
              figure->stream);
        if (mark->kind == MAS_MARK_POINT) {
            fprintf(figure->stream, " and %s", mas_rounded(mark->y, text));
        }
    }
    fputs(figure->unlabelled_count > 0 ? ".</p></figure>\n" : "</figure>\n", figure->stream);
}

double mas_position_value(const double *values, size_t position)
{
    return values != NULL ? values[position] : (double)position + 1.0;
}
