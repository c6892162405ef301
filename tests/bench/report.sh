#!/usr/bin/env bash
# Pages on a million rows: the aim for each is under 3 MB and under 2 s, reading included.
set -euo pipefail

# Case study 1 over 720 years. The candidate has another F.
for f in 0.3 0.31; do
    python3 - case-study-1.json "$f" >"$f.json" <<'PYTHON'
import json, sys
case = json.load(open(sys.argv[1]))
case["years"]["last"] = 720
case["fleets"][0]["f"] = float(sys.argv[2])
json.dump(case, sys.stdout)
PYTHON
done
./masref run 0.31.json -o candidate.csv
echo "Rows: $(($(wc -l <candidate.csv) - 1))"

hyperfine --shell=none --runs 3 --ignore-failure \
    './masref run 0.3.json --html run.html' \
    './masref compare 0.3.json candidate.csv' \
    './masref compare 0.3.json candidate.csv --html compare.html'
wc -c run.html compare.html
test -z "$(find . -name '*.html' -size +3000000c)"
