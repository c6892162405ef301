/* The files of a case's folder, and masref's own run of them. */
#ifndef MASORACLE_FOLDER_H
#define MASORACLE_FOLDER_H

#include "masoracle/suite.h"

/* "" if the pool fails. */
const char *mas_joined(mas_pool *pool, const char *folder, const char *name);

/* The path of a file in a folder, or NULL if it is not there. */
const char *mas_existing(mas_pool *pool, const char *folder, const char *name);

bool mas_has_tag(const mas_about *about, const char *tag);

/* The input, if there is one, is the command's first argument. */
mas_status mas_run_folder(const mas_suite_case *entry, mas_case_runner *runner, mas_pool *pool,
                          mas_table *results, mas_messages *messages);

#endif
