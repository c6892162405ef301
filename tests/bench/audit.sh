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

# Five parts of an objective and nothing else, so that each cause that is tried needs a whole run.
# Three are wrong, by no known cause: the aim is under 0.5 s.
python3 - <<'PYTHON'
import json, math
def logistic(a50):
    return {"model": "logistic", "a50": a50, "slope": 0.7}
def component(name, quantity, fleet, **rest):
    return {"name": name, "quantity": quantity, "fleet": fleet, **rest}
json.dump({
    "masref": 1, "ages": {"first": 1, "plus": 12}, "years": {"first": 1, "last": 25},
    "areas": ["north", "south"],
    "populations": [{
        "name": "cod", "natural_mortality": 0.2, "maturity": logistic(4),
        "growth": {"model": "von_bertalanffy", "l_inf": 90, "k": 0.2, "a0": -0.5},
        "weight": {"model": "allometric", "a": 1e-5, "b": 3}, "movement": [[0.9, 0.1], [0.2, 0.8]],
        "recruitment": {"model": "beverton_holt", "r0": 10000, "steepness": 0.75, "sigma": 0.6,
                        "deviations": {"by": "year", "values": [math.sin(y * y) for y in range(25)]}}}],
    "fleets": [{"name": "trawl", "selectivity": logistic(3), "f": 0.2},
               {"name": "line", "selectivity": logistic(5), "f": 0.05}],
    "surveys": [{"name": "survey", "time": 0.5, "catchability": 0.3, "selectivity": logistic(2)}],
    "observations": {"components": [
        component("index", "survey_biomass", "survey", likelihood="lognormal", cv=0.2),
        {"name": "catch", "quantity": "catch_biomass", "likelihood": "lognormal", "cv": 0.05},
        component("survey ages", "survey_proportion", "survey", likelihood="multinomial", n=100),
        {"name": "catch ages", "quantity": "catch_proportion", "likelihood": "multinomial", "n": 100}]}},
    open("objective.json", "w"))
PYTHON
./masref simulate objective.json --seed 1 -o observed.csv
./masref run objective.json --observations observed.csv -o all.csv
awk -F, -v OFS=, -v CONVFMT=%.17g 'NR == 1 || ($1 == "objective" && $9 != "") {
    if (NR > 1 && $9 !~ /ages/) $10 += 0.37 * NR ^ 0.5
    print }' all.csv >parts.csv
/usr/bin/time --quiet --format "audit parts.csv: %e s (%U s of processor), %M kB" \
    ./masref audit parts.csv --case objective.json --observations observed.csv >report || true
head -n 1 report
