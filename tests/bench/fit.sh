#!/usr/bin/env bash
# A fit of 66 parameters with standard errors, as a whole process (the aim is under 1 s), and TMB's
# fit of the same model in the same run. The case is that of NOAA's model comparison project.
set -euo pipefail

if [[ -z ${MASREF_OUTSIDE_DATA:-} ]]; then
    echo "Skipped: MASREF_OUTSIDE_DATA is not set"
    exit 0
fi
cp "$MASREF_OUTSIDE_DATA"/assamc/{fit.json,observed.csv} .
cat >tmb.R <<'END'
home <- Sys.getenv("MASREF_SOURCE")
source(file.path(home, "oracle/r/case.R"))
source(file.path(home, "oracle/r/tmb/tmb.R"))
tmb_load(file.path(home, "oracle/r/tmb/masref_tmb.cpp"), file.path(home, "build-tmb"), "-O2")
inputs <- tmb_inputs("fit.json")
took <- system.time(found <- tmb_fit(inputs, newton_steps = 1))
cat(took[["elapsed"]], sprintf("%.15g", found$objective), "\n", file = "inside.txt", append = TRUE)
END

# The warm-up compiles the template, so that is not timed.
hyperfine --shell=none --warmup 1 --runs 5 --export-csv times.csv \
    './masref fit fit.json -o fit.csv' 'Rscript tmb.R'
awk -F, '$1 == "objective" && $9 == "" { print "Minimum by masref:", $10 }' fit.csv
sort -n inside.txt | sed -n 3p | tr ' ' , | cat times.csv - | awk -F, '
    NR == 2 { masref = $4 }
    NR == 3 { process = $4 }
    NR == 4 {
        print "Minimum by TMB:   ", $2
        printf "masref: %.2f s as a process\n", masref
        printf "TMB:    %.2f s inside R (masref takes %.2f times that)\n", $1, masref / $1
        printf "TMB:    %.2f s as a process (masref takes %.2f times that)\n", process, masref / process
    }'
