/* --shard and --resume, for a command that runs independent replicates (masref/shards.h). */
#ifndef MASREF_CLI_SHARDS_H
#define MASREF_CLI_SHARDS_H

#include "cli.h"
#include "masref/shards.h"

/* The command must have -o too. With --shard that is the shard's file, and no table is written. */
#define CLI_SHARD_OPTIONS                                                                          \
    {"--shard", "K/N", "run only the Kth of N parts, and write it to -o for 'masref merge'",       \
     false},                                                                                       \
    {                                                                                              \
        "--resume", NULL, "with --shard: keep -o if it is that shard, finished", false             \
    }

/* Reads those options, or the shards of a merge. The fingerprint covers the text of the operands
 * and of each FILE that an option reads, and the other options but --jobs and --threads. Add the
 * files that those name, such as a case's observations, with mas_sharding_file. The pool holds the
 * command line that a merge repeats. */
mas_status cli_sharding(const cli_arguments *arguments, mas_sharding *sharding, mas_pool *pool,
                        mas_messages *messages);

/* Whether an option says where results go. A shard takes none but -o; merge passes on its own. */
bool cli_is_output(const cli_option *option);

/* Adds the CSV files of the arrays of every case that has been read. */
mas_status cli_shard_parts(mas_sharding *sharding, mas_messages *messages);

#endif
