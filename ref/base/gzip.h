/* Unpacking gzip. */
#ifndef MASREF_GZIP_H
#define MASREF_GZIP_H

#include <stddef.h>

#include "masref/status.h"

/* Replaces `data`, from malloc, by what it holds, with room for a terminator after `size` bytes. */
mas_status mas_gunzip(char **data, size_t *size, mas_messages *messages);

#endif
