/* Other programs' files as cases, observations and result tables (docs/other-programs.md). */
#ifndef MASORACLE_READERS_H
#define MASORACLE_READERS_H

#include "masoracle/dialect.h"
#include "masoracle/verdict.h"
#include "masref/case.h"
#include "masref/observations.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    MAS_FILE_TABLE, /* also whatever is none of the others */
    MAS_FILE_CASE,  /* JSON, or the R programs' input */
    MAS_FILE_R_OUTPUT,
    MAS_FILE_CPP_OUTPUT,
    MAS_FILE_CPP_CONFIG,
    MAS_FILE_CPP_DATA,
    MAS_FILE_PROGRAM /* an assessment program's output that holds its own inputs */
} mas_file_kind;

/* A file's text, and its kind by content. Zeroed, it stands for no file. */
typedef struct {
    const char *path;
    char *text;
    mas_file_kind kind;
} mas_file;

mas_file_kind mas_file_kind_of(const char *text);

/* A NULL path gives no file. */
mas_status mas_file_read(const char *path, mas_file *file, mas_messages *messages);
void mas_file_free(mas_file *file);

/* It decides what becomes of an input that no case can hold. */
typedef enum {
    MAS_TO_CONVERT, /* it is listed */
    MAS_TO_AUDIT,   /* the reading's dialect, which the audit must be given, stands for it */
    MAS_TO_RUN      /* the results that need it are left out, or the files refused */
} mas_purpose;

/* A result in one file or several (docs/result-table.md). */
typedef struct {
    const char *const *paths; /* of files and folders */
    size_t path_count;
    const char *const *rules; /* each as --read takes it */
    size_t rule_count;
} mas_candidate;

/* Files that belong together. Any may be absent. */
typedef struct {
    mas_file model;        /* a case or a C++ MAS config */
    mas_file result;       /* a result table or a program's output */
    mas_file observations; /* in place of the case's own, or of the data beside a config */
    bool use_estimates;    /* put the output's estimates into a case, as always into a config */
    bool skip_observations, skip_results; /* where only the others are wanted */
    mas_purpose purpose;
    mas_candidate candidate; /* set by mas_candidate_read */
    /* In a comparison of two results: whether this is the expected one, or else that one. */
    bool is_expected;
    const struct mas_reading *other;
} mas_files;

/* Takes the place of reading `files->result`, which it reads if the candidate is one file. */
mas_status mas_candidate_read(mas_candidate candidate, mas_files *files, mas_messages *messages);

/* Start with `mas_reading reading = {0};`, and free it whatever the status. */
typedef struct mas_reading {
    mas_case *model; /* NULL if there is none */
    mas_table table; /* labelled with the case's names */
    mas_observations observations;
    const char **left_out; /* what the files hold that could not be represented, in words */
    size_t left_out_count;
    mas_pool pool;
    mas_dialect dialect;
    const struct mas_reader_hint *hints;
    const char *name;           /* of the result, for reports; NULL if there is none */
    struct mas_record *records; /* how its tables were read */
    bool *rules_used;           /* by the candidate's rule */
    bool of_several, is_expected;

    /* From an assessment program's own file. */
    mas_program_account program;
    mas_verdict flagged; /* only its findings: what cannot be meant, whatever the equations say */
    mas_table summary; /* the assessment in terms that all programs share; see readers/programs.h */
} mas_reading;

/* Frees the files' texts. */
mas_status mas_read_files(mas_files *files, mas_reading *reading, mas_messages *messages);
void mas_reading_free(mas_reading *reading);

/* Adds to a verdict how the columns were read and what was left out, and to its findings their
 * files and what those show. Call it once. */
void mas_note_left_out(const mas_reading *reading, mas_verdict *verdict);

#ifdef __cplusplus
}
#endif

#endif
