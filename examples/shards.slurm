#!/bin/sh
#SBATCH --job-name=masref
#SBATCH --cpus-per-task=1
#
# One shard for each task of a Slurm job array (docs/shards.md):
#
#   sbatch --array=1-40 examples/shards.slurm 40 shards mse study.json --seed 7
#   masref merge shards -o results.csv
#
# Submitted again, it runs only the shards that are not finished. The number of shards is an
# argument, not the array's size, so that --array=3,17-19 can repeat a few. MASREF may name the
# program.
set -eu
if [ $# -lt 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    echo "usage: sbatch --array=1-N shards.slurm N FOLDER COMMAND [ARGUMENT...]" >&2
    exit 2
fi
count=$1 folder=$2 command=$3
shift 3
mkdir -p -- "$folder"
export OMP_NUM_THREADS="${SLURM_CPUS_PER_TASK:-1}"
exec "${MASREF:-masref}" "$command" --shard "$SLURM_ARRAY_TASK_ID/$count" --resume \
    -o "$folder/$SLURM_ARRAY_TASK_ID.json" "$@"
