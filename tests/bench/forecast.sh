#!/usr/bin/env bash
# 10,000 replicates of 30 years of case study 1 (the aim is under 5 s), and the memory that they take
# for the usual summaries, for one quantity, and for means and spreads alone.
set -euo pipefail

forecast=(./masref forecast case-study-1-forecast.json --years 30 --replicates 10000 -o results.csv)
hyperfine --shell=none --runs 3 "${forecast[*]} --f 0.42" "${forecast[*]}"
for summaries in --percentiles=5,25,50,75,95 --quantities=spawning_biomass --percentiles=none; do
    python3 -c 'import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(sys.argv[-1], resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss // 1024, "MiB")' \
        "${forecast[@]}" "$summaries"
done
hyperfine --shell=none --runs 1 \
    './masref forecast case-study-1-forecast.json --risk --probability 0.4 --rebuild 0.5'
