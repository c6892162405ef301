#include "verdict/label_list.h"

#include <stdlib.h>

static int by_number(const void *one, const void *other)
{
    const mas_numbered_label *both[] = {one, other};
    return (both[0]->number > both[1]->number) - (both[0]->number < both[1]->number);
}

void mas_sort_labels(mas_numbered_label *labels, size_t count)
{
    qsort(labels, count, sizeof *labels, by_number);
}

const char *mas_list_labels(const mas_table *table, mas_numbered_label *labels, size_t count,
                            mas_list_style style, mas_verdict *verdict)
{
    const char *list = "";
    size_t first = 0;
    mas_sort_labels(labels, count);
    for (size_t listed = 0; first < count && listed < style.most_listed; listed++) {
        size_t last = first;
        while (style.shortest_run > 0 && last + 1 < count &&
               labels[last + 1].number == labels[last].number + 1.0) {
            last++;
        }
        last = last - first + 1 < style.shortest_run ? first : last;
        list = mas_verdict_format(verdict, "%s%s%s%s%s", list, listed > 0 ? ", " : "",
                                  mas_table_text(table, labels[first].label),
                                  last > first ? " to " : "",
                                  last > first ? mas_table_text(table, labels[last].label) : "");
        first = last + 1;
    }
    return first < count ? mas_verdict_format(verdict, "%s and %zu more", list, count - first)
                         : list;
}
