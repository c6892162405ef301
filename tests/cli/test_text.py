"""Cases in the R programs' format: convert --to, verify --text and stress --text."""
import json
import os
import shutil

from program import CASES, EXAMPLES, ProgramTest, example
from small_stock import by

RIGHT = 'grep -q NPopulation {case} && "$MASREF" run {case} -o {out}'
TWO_BY_TWO = CASES / "text-2021-from-age-1" / "case.json"

# The reference, on an input in which no fish move.
PLANTED = """awk '/^#/ {block = $2; print; next}
block == "NPopulation" {populations = $1}
block == "NArea" {areas = $1}
block == "MovementProbability" {
    for (i = 1; i <= NF; i++) {$i = (int(n / populations) % (areas + 1) == 0); n++}
}
{print}' {case} | "$MASREF" run - -o {out}"""


def blocks(text):
    """Each block's lines of numbers, by name."""
    split = (block.splitlines() for block in text.split("# ")[1:])
    return {name: [list(map(float, line.split())) for line in lines] for name, *lines in split}


def changed(path, value):
    """The two-area case with a field set, or without it for None."""
    case = block = example(TWO_BY_TWO)
    *outer, key = path.split(".")
    for name in outer:
        block = block[int(name) if name.isdigit() else name]
    block.pop(key, None)
    block.update({} if value is None else {key: value})
    return case


class Text(ProgramTest):
    def convert(self, case, to="r2021"):
        return self.masref("convert", self.write("case.json", case), "--to", to)

    def test_an_input_that_the_2018_program_ran_comes_back_line_for_line(self):
        for name in ["asymmetric-input.txt", "late-maturity-input.txt"]:
            done = self.masref("convert", EXAMPLES / name, "--to", "r2018")
            got, want = blocks(done.stdout), blocks((EXAMPLES / name).read_text())
            self.assertEqual((list(got), done.stderr), (list(want), ""))
            want["Recruitment.sigmaR"] = [[0, 0], [0, 0]]  # which no result depends on
            self.assertEqual(got, want)

    def test_each_block_has_the_lines_that_are_skipped(self):
        """Published: the listing in CS1. Here are 2 populations, 3 areas and 2 genders."""
        case = example(CASES / "text-2018-three-areas" / "case.json")
        got = blocks(self.convert(case, "r2018").stdout)
        want = {"FleetArea": 1, "CatchZFraction": 2, "SurveyZFraction": 2, "StartZFraction": 2,
                "MovementProbability": 6, "RecruitmentDistribution": 6, "Length.c": 2,
                "NaturalMortality": case["ages"]["plus"] + 1, "Recruitment.h": 3,
                "Recruitment.GenderFraction": 2, "EquilibriumFishingMortality": 3,
                "FishingMortality": 3, "SurveySelectivity.a50": 2}
        self.assertEqual({name: len(got[name]) for name in want}, want)

    def test_other_ways_to_say_the_same_are_held(self):
        mixed = {"model": "modified_von_bertalanffy", "a_min": 1, "a_max": 8, "l_min": 20,
                 "l_max": 60, "c": 0.7}
        fleet = example(TWO_BY_TWO)["fleets"][0]
        del fleet["time"]
        for path, value in [
                ("plus_group", None), ("plus_group.update", "weighted"), ("fleets", None),
                ("surveys", None), ("fleets", [fleet]), ("fleets.0.f", by("area", [0.1, 0.3])),
                ("populations.0.movement", None), ("populations.0.recruitment.sigma", 0.6),
                ("populations.0.recruitment.autocorrelation", 0.6), ("populations.1.growth", mixed),
                ("populations.0.initial", {"sigma": 0.4}), ("removal", {"method": "pulse"}),
                ("equilibrium.tolerance", 0.123)]:
            text = self.write("input.txt", self.convert(changed(path, value)).stdout)
            self.assertEqual(self.masref("run", text, "-o", "-").stdout,
                             self.masref("run", "case.json", "-o", "-").stdout, path)

    def test_what_would_be_lost_is_refused_by_name(self):
        stock = "populations.0."
        fleet = example(TWO_BY_TWO)["fleets"][0]
        for path, value, reason in [
                ("conventions", "design", "conventions: expected r2021"),
                ("equilibrium.method", "solve", "method: expected iterate, found solve"),
                ("plus_group", {"first_age": 30, "last_age": 33}, "plus_group.first_age"),
                (stock + "natural_mortality", {"model": "then", "maximum_age": 9}, "numbers"),
                (stock + "spawning_time", by("year", [0.2] * 6 + [0.3]),
                 "populations.1.spawning_time (year 7): expected 0.2, found 0.3"),
                (stock + "movement", by("sex", [[[1, 0], [0, 1]], [[1, 0], [0.25, 0.75]]]),
                 "movement (sex male): expected 0, found 0.25"),
                (stock + "maturity.rescale", True, "rescale: expected false"),
                (stock + "weight.density_dependence", 1e-9, "density_dependence: expected 0"),
                (stock + "fecundity", {"model": "proportional", "eggs_per_weight": 2},
                 "fecundity.model: expected none"),
                (stock + "recruitment.model", "ricker", "recruitment: expected beverton_holt"),
                (stock + "recruitment.deviations", 0, "deviations: expected none"),
                (stock + "recruitment.natal_area", "1", "natal_area: expected none"),
                (stock + "recruitment.spawning_areas", ["2"], "expected every area"),
                (stock + "initial", {"numbers": 5}, "initial.numbers: expected none, found 5"),
                ("fleets.0.area", None, "fleets.fleet1.area: expected one area"),
                ("fleets.0.f", by("population", [0.1, 0.2]), "f (population 2): expected 0.1"),
                ("fleets.0.selectivity.rescale", False, "rescale: expected true"),
                ("fleets", [{**fleet, "time": 0.25}, {**fleet, "name": "b", "time": 0.75}],
                 "fleets.b.time: expected 0.25, found 0.75"),
                ("surveys.0.catchability", 1.0000000000000003e-5, "catchability: expected 1e-05")]:
            self.refuses(["convert", self.write("case.json", changed(path, value)), "--to", "r2021",
                          "-o", "input.txt"], "case.json: ", reason)
            self.assertFalse((self.folder / "input.txt").exists())
        self.refuses(["convert", self.write("case.json", changed("conventions", "r2018")), "--to",
                      "r2018"], "ages.first: expected 0, found 1", "growth: expected modified_von")
        self.refuses(["convert", TWO_BY_TWO, "--to", "json"], "expected r2018 or r2021")

    def test_what_a_run_does_not_need_is_named(self):
        case = example(CASES / "text-2021-pooled-late-recruits" / "case.json")
        warnings = self.convert({**case, "reference_points": {}}).stderr
        self.assertIn("labels of population, area, sex, year", warnings)
        self.assertIn("reference_points: left out", warnings)

    def test_the_suite_is_served_under_any_labels(self):
        verdict = self.verdict("verify", CASES, "--tag", "text input", "--text", "--with", RIGHT)
        self.assertEqual((verdict["passed"], verdict["unsupported"]), (7, 0))
        self.assertEqual({case["left_out"] for case in verdict["cases"]}, {0})
        verdict = self.verdict("verify", CASES / "case-study-v1-unfished", "--text", "--with",
                               RIGHT, status=1)
        self.assertEqual(verdict["cases"][0]["verdict"], "unsupported")
        self.assertIn("equilibrium.method: expected iterate", verdict["cases"][0]["message"])

    def test_labels_that_are_each_others_positions(self):
        folder = shutil.copytree(TWO_BY_TWO.parent, self.folder / "swapped")
        (folder / "case.json").write_text(json.dumps(changed("areas", ["2", "1"])))
        self.masref("run", folder / "case.json", "-o", folder / "expected.csv")
        self.masref("verify", folder, "--text", "--with", RIGHT)

    def test_stress(self):
        done = self.masref("stress", "--text", "--with", RIGHT, "--features", "all", "--cases", 6)
        self.assertEqual(done.stdout, "6 passed, 0 failed, 0 errored, 0 unsupported\n")
        done = self.masref("stress", "--text", "--cases", 4, "--with",
                           "grep -q RecAge {case} && exit 77; " + RIGHT)
        self.assertEqual(done.stdout, "2 passed, 0 failed, 0 errored, 2 unsupported\n")
        self.refuses(["stress", "--text", "--with", RIGHT, "--features", "seasons"],
                     "no place for seasons")
        self.masref("stress", "--text", "--with", "true {case} {out}", status=1)
        self.masref("verify", "stress-failure")

    def test_a_planted_fault_is_shrunk_within_the_format(self):
        for seed in ["2", "3"]:
            self.masref("stress", "--text", "--with", PLANTED, "--seed", seed, "--save", seed,
                        status=1)
            self.assertEqual(sorted(os.listdir(self.folder / seed)),
                             ["about.json", "expected.csv", "input.txt"])
            got = blocks((self.folder / seed / "input.txt").read_text())
            for name, most in [("NPopulation", 1), ("NArea", 2), ("NAge", 4), ("NYear", 3)]:
                self.assertLessEqual(got[name][0][0], most, name)
            self.masref("verify", seed, "--text", "--with", RIGHT)
            self.masref("verify", seed, "--text", "--with", PLANTED, status=1)
