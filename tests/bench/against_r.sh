#!/usr/bin/env bash
# The same jobs by masref and by the R implementation, each as a whole process, and their ratio.
set -euo pipefail

r="Rscript '$MASREF_SOURCE/oracle/r/masref.R'"
cp "$MASREF_SOURCE"/cases/case-study-1-objective/{case.json,observed.csv} .

# side_by_side TITLE 'WORDS FOR MASREF' 'WORDS FOR R'
side_by_side() {
    hyperfine --shell=none --runs 3 --style none --export-csv times.csv \
        --command-name masref "./masref $2 -o c.csv" --command-name R "$r $3" 2>/dev/null
    awk -F, -v title="$1" 'NR == 2 { c = $4 } NR == 3 {
        printf "%-44s masref %7.3f s   R %7.2f s   ratio %5.0f\n", title, c, $4, $4 / c }' times.csv
}

side_by_side 'Case study 1' 'run case-study-1.json' 'run case-study-1.json r.csv'
side_by_side 'The same with 12 kinds of observation' 'run case.json' 'run case.json r.csv'
side_by_side 'Its reference points on 301 values of F' 'refpoints case-study-1.json' \
    'refpoints case-study-1.json r.csv 0.01 3'
side_by_side 'Its forecast of 30 years' 'forecast case-study-1.json --years 30 --f 0.42' \
    'forecast case-study-1.json r.csv --years 30 --f 0.42'
