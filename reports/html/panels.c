/* Many small plots on one scale. Heights are whole steps, which keeps hundreds of them small. */
#include <math.h>

#include "html/figure.h"

enum {
    HEIGHT = 99
};

static double tallest(const mas_panels *panels)
{
    mas_extent extent = {.any = true};
    for (size_t i = 0; i < panels->count * panels->bins; i++) {
        mas_extent_add(&extent, panels->bars[i], false);
        mas_extent_add(&extent, panels->lines[i], false);
    }
    double step = extent.most > 0.0 ? pow(10.0, floor(log10(extent.most))) : 1.0;
    return step * fmax(ceil(extent.most / step), 1.0);
}

static int depth_of(double value, double top)
{
    return HEIGHT - (int)lround(HEIGHT * fmin(fmax(value / top, 0.0), 1.0));
}

/* A bin is two steps wide. */
static void draw_panel(FILE *stream, const double *bars, const double *line, size_t bins,
                       double top)
{
    fprintf(stream, "<svg viewBox=\"0 0 %zu %d\" preserveAspectRatio=\"none\"><path d=\"M0 %d",
            2 * bins, HEIGHT, HEIGHT);
    for (size_t bin = 0; bin < bins; bin++) {
        fprintf(stream, "V%dh2", depth_of(bars[bin], top));
    }
    fprintf(stream, "V%d\"/><path d=\"", HEIGHT);
    for (size_t bin = 0; bin < bins; bin++) {
        if (!isnan(line[bin])) {
            fprintf(stream, "%c%zu %d", bin > 0 && !isnan(line[bin - 1]) ? ' ' : 'M', 2 * bin + 1,
                    depth_of(line[bin], top));
        }
    }
    fputs("\"/></svg>", stream);
}

void mas_page_panels(mas_page *page, const mas_panels *panels)
{
    FILE *stream = mas_html_close_block(page);
    double top = tallest(panels);
    mas_html_element(page, "<figure class=\"panels\"><figcaption>", panels->title,
                     "</figcaption><div>\n");
    for (size_t i = 0; i < panels->count && panels->bins > 0; i++) {
        mas_html_element(page, "<div><b>", panels->names[i], "</b>");
        draw_panel(stream, &panels->bars[i * panels->bins], &panels->lines[i * panels->bins],
                   panels->bins, top);
        fprintf(stream, "<i>%g</i><i>%g</i></div>\n", panels->x[0], panels->x[panels->bins - 1]);
    }
    mas_html_element(page, "</div><p>", panels->caption, "");
    fprintf(stream, " Every panel runs from 0 up to %g.</p></figure>\n", top);
}
