/* What `stress` keeps of each batch of cases, and its reports from their sum. A batch's note has a
 * line for each case that was declined, and then its failure, or else an example of what was not
 * compared. */
#ifndef MASREF_STRESS_TALLY_H
#define MASREF_STRESS_TALLY_H

#include "masoracle/suite.h"
#include "shards.h"

/* A batch's values: its cases by outcome, and then these, of the cases that passed. */
enum {
    CLI_IN_PART = MAS_CASE_NOT_CHOSEN,
    CLI_TOO_LITTLE,
    CLI_COMPARED,
    CLI_LEFT_OUT,
    CLI_ROWS,
    CLI_ROWS_NOT_CHECKED,
    CLI_BATCH_WIDTH
};

typedef struct {
    size_t counts[CLI_BATCH_WIDTH];
    const char *failure, *example;      /* notes; may be NULL */
    bool whole;                         /* false for one shard */
    mas_suite declined;                 /* holds only reasons and `untested`; the caller frees it */
    const mas_declaration *declaration; /* may be NULL */
} cli_stress_tally;

/* As mas_replicates_begin. Shards that hold only outcomes are merged too, but not with --strict. */
mas_status cli_begin_batches(const cli_arguments *arguments, const mas_sharding *sharding,
                             size_t count, mas_replicates *batches, mas_messages *messages);

/* Adds how much was compared of a case that passed. */
mas_status cli_count_extent(const mas_verdict *verdict, uint64_t seed, mas_replicates *batches,
                            size_t batch, mas_messages *messages);

/* Each keeps the rest of the note, and is false when out of memory. */
bool cli_note_reason(mas_replicates *batches, size_t batch, uint64_t seed, const char *reason);
bool cli_set_note(mas_replicates *batches, size_t batch, const char *failure_or_example);

bool cli_batch_failed(const mas_replicates *batches, size_t batch);

/* What later shards did after the first failure is left out, as a whole run stops there. */
cli_stress_tally cli_sum_batches(const mas_replicates *batches);

/* Writes the reports, prints the counts and sets `passed`. `failure` is in words. */
mas_status cli_report_stress(const cli_arguments *arguments, const cli_stress_tally *tally,
                             const char *failure, bool *passed, mas_messages *messages);

#endif
