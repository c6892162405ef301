/* Finding citations, like "SDD eq. 57 and 58", in the comments of C files. */
#ifndef MASORACLE_CITATIONS_H
#define MASORACLE_CITATIONS_H

#include "masoracle/trace.h"

/* Fills each equation's `functions` and `files` from the files under a folder. */
mas_status mas_find_citations(const char *folder, mas_trace *trace, mas_messages *messages);

/* Adds a copy of the text, unless the list has it already. */
void mas_texts_add(mas_texts *list, const char *text, mas_pool *pool);

#endif
