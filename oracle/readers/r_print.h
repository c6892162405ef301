/* What R's print() wrote, as statements: a vector of texts or numbers, and any matrix after it. */
#ifndef MASORACLE_R_PRINT_H
#define MASORACLE_R_PRINT_H

#include <stdbool.h>
#include <stddef.h>

/* Start with the text, which is cut up in place: `mas_r_print print = {.rest = text};`. */
typedef struct {
    char *rest;
    size_t lines_read;
    size_t line; /* where the statement starts */
    char **words;
    size_t count, capacity;
    bool failed; /* out of memory */
} mas_r_print;

/* Moves to the next statement, which has at least one word. False at the end. */
bool mas_r_next(mas_r_print *print);
void mas_r_print_free(mas_r_print *print);

#endif
