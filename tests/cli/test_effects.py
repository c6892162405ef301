"""A finding's effect. Origin: an identity with whole runs, of masref or of the trials' programs."""
import collections
import copy
import csv

from program import SOURCE, ProgramTest

TRIALS = SOURCE / "tests" / "trials" / "reports"
CASE = {
    "masref": 1, "ages": {"first": 1, "plus": 5}, "years": {"first": 2001, "last": 2012},
    "areas": ["north", "south"], "sexes": ["both"],
    "populations": [{
        "name": "cod", "spawning_time": 0.3, "movement": [[0.6, 0.4], [0.1, 0.9]],
        "natural_mortality": {"by": "area", "values": [0.2, 0.35]},
        "weight": {"model": "empirical", "at_age": {"by": "age", "values": [1, 2, 4, 5, 7]}},
        "maturity": {"model": "empirical", "at_age": {"by": "age", "values": [0, 0.3, 0.8, 1, 1]}},
        "recruitment": {"model": "beverton_holt", "r0": 1000, "steepness": 0.6, "sigma": 0.5,
                        "deviations": {"by": "year", "values": [0.3, -0.5, 0.1, 0.6] * 3}}}],
    "fleets": [{"name": "trawl", "area": "north", "f": 0.4, "selectivity": {
        "model": "empirical", "at_age": {"by": "age", "values": [0.1, 0.5, 1, 1, 0.8]}}}]}


def largest_change(rows, right, quantity="spawning_biomass"):
    totals = collections.defaultdict(lambda: [0.0, 0.0])
    for side, table in enumerate([rows, right]):
        for row in table:
            if row["quantity"] == quantity:
                totals[row["year"]][side] += float(row["value"])
    return max(abs(got / want - 1) for got, want in totals.values())


class Effects(ProgramTest):
    def run_with(self, moved_first=False, uncorrected=False):
        case = copy.deepcopy(CASE)
        cod = case["populations"][0]
        cod["recruitment"]["bias_correction"] = not uncorrected
        if moved_first:
            cod["movement_timing"] = "before_mortality"
        return self.table("run", self.write("ran.json", case))

    def findings(self, rows):
        kept = ("numbers", "spawning_biomass", "recruits", "fishing_mortality", "biomass")
        self.write_rows("rows.csv", [row for row in rows if row["quantity"] in kept])
        return self.verdict("audit", "rows.csv", "--case", self.write("case.json", CASE),
                            status=1)["findings"]

    def test_each_of_two_causes_is_carried_through_the_years(self):
        both = self.run_with(True, True)
        findings = self.findings(both)
        self.assertEqual(len(findings), 2)
        for finding in findings:
            of_bias = "bias" in finding["cause"]
            right = self.run_with(moved_first=of_bias, uncorrected=not of_bias)
            self.assert_close([finding["effect"]["spawning_biomass"]],
                              [largest_change(both, right)], 1e-8)
            self.assertEqual(finding["effect"]["f"], 0)

    def test_a_misprint_goes_no_further_than_itself(self):
        for quantity, want in [("spawning_biomass", None), ("numbers", 0), ("biomass", 0)]:
            rows, right = self.run_with(), self.run_with()
            row = next(row for row in rows if (row["quantity"], row["year"]) == (quantity, "2006"))
            row["value"] = 1.5 * float(row["value"])
            finding, = self.findings(rows)
            self.assertAlmostEqual(finding["effect"]["spawning_biomass"],
                                   largest_change(rows, right) if want is None else want, 10)

    def test_other_programs_faults_with_and_without_a_known_cause(self):
        """Each trial has a faulty program's table, and that of the program put right."""
        for name, kind, quantity in [
            ("female-share-fixed-at-half", "spawning_biomass", "spawning_biomass"),
            ("plus-group-one-extra-year", "spawning_biomass", "spawning_biomass"),
            ("recruits-late-and-moved", "spawning_biomass", "spawning_biomass"),
            ("forecast-percent-ignored", "f", "fishing_mortality"),
        ]:
            folder = TRIALS / name
            tables = [list(csv.DictReader((folder / file).read_text().splitlines()))
                      for file in ("candidate.csv", "right.csv")]
            finding, = self.verdict("audit", folder / "candidate.csv", "--case",
                                    folder / "case.json", status=1)["findings"]
            self.assert_close([finding["effect"][kind]], [largest_change(*tables, quantity)], 1e-6)

    def test_what_only_a_new_fit_could_show_is_not_called_0(self):
        folder = TRIALS / "dm-constant-twice"
        finding, = self.verdict("audit", folder / "candidate.csv", "--case", folder / "case.json",
                                status=1)["findings"]
        self.assertIsNone(finding.get("effect"))
