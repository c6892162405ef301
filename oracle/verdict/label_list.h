/* The labels of one axis, put in order and listed in words. */
#ifndef MASORACLE_LABEL_LIST_H
#define MASORACLE_LABEL_LIST_H

#include "masoracle/verdict.h"
#include "masref/table.h"

typedef struct {
    double number; /* an age, year or season; else a number that keeps the table's order */
    mas_label label;
} mas_numbered_label;

void mas_sort_labels(mas_numbered_label *labels, size_t count);

typedef struct {
    size_t most_listed;  /* labels or runs; the rest are counted */
    size_t shortest_run; /* of consecutive numbers that is written "2 to 5"; 0 for no runs */
} mas_list_style;

/* Sorts the labels and lists them, like "2 to 5, 7, 9 and 3 more". The verdict owns the text. */
const char *mas_list_labels(const mas_table *table, mas_numbered_label *labels, size_t count,
                            mas_list_style style, mas_verdict *verdict);

#endif
