/* Reading, copying and writing cases. Every case is validated before it is handed over. */
#ifndef MASREF_CASE_IO_H
#define MASREF_CASE_IO_H

#include "masref/case.h"
#include "masref/status.h"

#ifdef __cplusplus
extern "C" {
#endif

struct cJSON;

/* Reads a JSON case or an input file of the R programs, told apart by content. */
mas_status mas_case_read(const char *path, mas_case **model, mas_messages *messages);

/* The same from UTF-8 text. `source` names it in messages. */
mas_status mas_case_parse(const char *text, const char *source, mas_case **model,
                          mas_messages *messages);

/* The same from a JSON document, which is copied. */
mas_status mas_case_from_document(const struct cJSON *document, const char *source,
                                  mas_case **model, mas_messages *messages);

/* Whether text is meant as a case of either kind, valid or not. */
bool mas_is_case_text(const char *text);

/* Validates a case again, after its values were changed in place. */
mas_status mas_case_validate(const mas_case *model, mas_messages *messages);

/* The document that the case came from, holding the present values of its parameters, numbers,
 * flags and choices. A field that was left out appears once it differs from its default or is
 * marked `given`. An array that came from a CSV file is written out in it. The caller deletes it.
 * NULL when out of memory. */
struct cJSON *mas_case_document(const mas_case *model);

mas_status mas_case_copy(const mas_case *model, mas_case **copy, mas_messages *messages);

/* A copy over `count` years from the same first one. In added years every parameter keeps its last
 * value, except that recruitment deviations by year are 0. */
mas_status mas_case_over_years(const mas_case *model, size_t count, mas_case **copy,
                               mas_messages *messages);

/* Gives such a copy the present values of its original's parameters. */
void mas_case_take_values(mas_case *copy, const mas_case *model);

/* A copy that ends `years` sooner, without the blocks that look beyond a fit. */
mas_status mas_case_peel(const mas_case *model, size_t years, mas_case **peeled,
                         mas_messages *messages);

/* Writes compact JSON whose numbers round-trip. A path of "-" is standard output. */
mas_status mas_case_write(const mas_case *model, const char *path, mas_messages *messages);

/* Writes a document that was made by editing mas_case_document of a case as it was read. An array
 * that the edits left alone names its CSV file again, and files are named from the new folder. */
mas_status mas_case_write_edited(const mas_case *original, const struct cJSON *edited,
                                 const char *path, mas_messages *messages);

/* Whether any of its arrays was read from a CSV file. */
bool mas_case_has_array_files(const mas_case *model);

/* The path of a file that the case names, which is beside it unless the name is absolute. */
void mas_case_file(const mas_case *model, const char *name, char *path, size_t size);

void mas_case_free(mas_case *model);

/* Finds a parameter by its path, like "fleets.fishery.selectivity.a50". One that is absent
 * and has no default is an error. */
mas_status mas_case_parameter(mas_case *model, const char *path, mas_parameter **parameter,
                              mas_messages *messages);

/* Calls `visit` on each of a case's parameters. One that is absent has no values. */
typedef void mas_parameter_visitor(mas_parameter *parameter, bool is_matrix, void *context);
void mas_case_each_parameter(const mas_case *model, mas_parameter_visitor *visit, void *context);

#ifdef __cplusplus
}
#endif

#endif
