#!/usr/bin/env bash
# A candidate of a million rows, compared and audited: the aim for each is under 3 s and 300 MB.
set -euo pipefail

# Case study 1 over 720 years. One candidate has a known fault, and one an unknown.
python3 - case-study-1.json <<'PYTHON'
import json, sys
case = json.load(open(sys.argv[1]))
case["years"]["last"] = 720
for fleet in case["fleets"]:
    fleet["f"] = 0.3
json.dump(case, open("right.json", "w"))
for name, matrix in [("known", [[1, 0], [0, 1]]), ("unknown", [[0.6, 0.4], [0.3, 0.7]])]:
    for population in case["populations"]:
        population["movement"] = matrix
    json.dump(case, open(name + ".json", "w"))
PYTHON
for name in right known unknown; do
    ./masref run $name.json -o $name.csv
    for job in "compare right.json $name.csv" "audit $name.csv --case right.json"; do
        # shellcheck disable=SC2086
        /usr/bin/time --quiet --format "$job: %e s (%U s of processor), %M kB" ./masref $job >report || true
        grep -m 1 -A 1 '^Findings' report | tail -n 1 || true
    done
done
echo "Rows: $(($(wc -l <right.csv) - 1))"
