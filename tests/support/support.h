/* What the C tests share. A helper that cannot do its job fails the running test. */
#ifndef MASREF_TEST_SUPPORT_H
#define MASREF_TEST_SUPPORT_H

/* cmocka.h needs these four first. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "masref/case.h"
#include "masref/status.h"
#include "masref/table.h"

/* Assertions */

/* |got - want| <= rtol |want|. NaN never passes; an infinity passes only against itself. */
#define assert_close(got, want, rtol) check_close(got, want, rtol, 0.0, #got, __FILE__, __LINE__)

/* |got - want| <= atol, for a value that should be 0 or was printed to fixed decimals. */
#define assert_within(got, want, atol) check_close(got, want, 0.0, atol, #got, __FILE__, __LINE__)

/* `messages` is a pointer. Its error is printed if the status is not MAS_OK. */
#define assert_ok(status, messages) check_ok(status, messages, __FILE__, __LINE__)

#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

bool is_close(double got, double want, double rtol, double atol);
void check_close(double got, double want, double rtol, double atol, const char *expression,
                 const char *file, int line);
void check_ok(mas_status status, const mas_messages *messages, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

/* Files. Each path lasts until the program ends. */

/* A path in this program's own temporary folder, which is removed when the program ends. */
const char *temporary_path(const char *name);

/* The same, after writing `text` there. */
const char *temporary_file(const char *name, const char *text);

/* A path under MASREF_SOURCE, like source_path("cases/NAME/case.json"). */
const char *source_path(const char *relative);

/* A path under MASREF_OUTSIDE_DATA. */
const char *outside_path(const char *relative);

/* Tables */

/* The value of the one row that has exactly this key; indices left out must be blank. */
double table_value(const mas_table *table, const char *quantity, mas_key key);

/* The sum of the rows, at least one, that have this key; indices left out may be anything. */
double table_sum(const mas_table *table, const char *quantity, mas_key key);

/* Cases, from JSON in which ' stands for ". Messages call the text "case.json". */

mas_status parse_case_text(const char *text, mas_case **model, mas_messages *messages);

/* A case that must be valid. The caller frees it with mas_case_free. */
mas_case *case_from_text(const char *text);

/* The results of a case that must run. The caller frees them with mas_table_free. */
mas_table results_from_text(const char *text);

#endif
