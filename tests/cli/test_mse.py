"""masref mse. Expected values are analytic, or another way to the same result."""
import copy
import csv
import html
import os
import shlex
import shutil
from unittest import mock

from program import CASES, EXAMPLES, SOURCE, ProgramTest, example, select

FIT, RUN = (shlex.quote(os.environ["MASREF"]) + f" {command} {{case}} -o {{out}}"
            for command in ["fit", "run"])
RULE = {"f": 0.3, "trigger": 0.6, "limit": 0.1}
WHOLE = {"population": "", "area": ""}


def small_truth(cv):
    """The analytic case's two populations, in two seasons, with a survey of each area."""
    case = example(CASES / "strategies-by-recursion" / "operating-model.json")
    case["years"]["last"] = 2004
    case["seasons"] = [0.4, 0.6]
    case["fleets"][1]["catch_unit"] = "numbers"
    case["surveys"] = [{"name": "survey", "selectivity": case["fleets"][0]["selectivity"]}]
    case["observations"] = {"components": [
        {"quantity": "survey_biomass", "fleet": "survey", "area": area, "likelihood": "lognormal",
         "cv": cv} for area in case["areas"]]}
    return case


def changed(document, path, value):
    document = holder = copy.deepcopy(document)
    *outer, last = [int(key) if key.isdigit() else key for key in path.split(".")]
    for key in outer:
        holder = holder[key]
    holder[last] = value
    return document


class Studies(ProgramTest):
    def fitted_study(self, cv, *models):
        """Perfect knowledge, then assessments by the true model with the wrong recruitment."""
        self.write("truth.json", small_truth(cv))
        assessed = small_truth(cv)
        assessed["estimate"] = []
        for population, area in zip(assessed["populations"], assessed["areas"]):
            values = population["recruitment"]["r0"]["values"]
            values[:] = [1.3 * value for value in values]
            assessed["estimate"].append({"parameter": f"populations.{population['name']}"
                                         ".recruitment.r0", "areas": [area], "scale": "log"})
        self.write("assessed.json", assessed)
        strategy = {"manage": "area", "interval": 2, "rule": RULE}
        return {"masref_study": 1, "years": 4, "replicates": 2, "implementation_cv": 0.2,
                "operating_models": [{"name": "m", "case": "truth.json"}],
                "strategies": [{"name": "perfect", **strategy}] + [
                    {"name": model, "assessment": {"model": model, "case": "assessed.json"},
                     **strategy} for model in models]}

    def test_a_fit_to_exact_data_is_perfect_knowledge(self):
        rows = self.table("mse", self.write("study.json", self.fitted_study(1e-4, "fit")))
        self.assertEqual(select(rows, "strategy_failed_assessments", item="fit/m/total"), [0])
        self.assert_close(select(rows, "strategy_yearly_catch", item="fit/m/mean"),
                          select(rows, "strategy_yearly_catch", item="perfect/m/mean"), 1e-3)

    def test_a_simulated_observation_is_named_by_its_year(self):
        study = self.write("study.json", self.fitted_study(0.2, "fit"))
        self.write("assessed.json", changed(example(self.folder / "assessed.json"),
                                            "surveys.0.selectivity",
                                            {"model": "empirical", "at_age": 0}))
        self.assertIn("the simulated observations: survey_biomass, year 2001: ",
                      self.masref("mse", study, status=1).stderr)

    def test_no_room_for_the_commands_files_is_no_failed_assessment(self):
        study = self.write("study.json", self.fitted_study(0.2, "command"))
        with mock.patch.dict(os.environ, TMPDIR=str(self.folder / "absent")):
            self.refuses(["mse", study, "--with", FIT], "absent/masref-", "No such file")

    def test_masref_as_the_outside_command_is_the_fit(self):
        study = self.write("study.json", self.fitted_study(0.2, "fit", "command"))
        rows = self.table("mse", study, "--with", FIT)
        self.assertGreater(min(select(rows, "strategy_estimation_error", item="fit/m/mean")), 0.01)
        for quantity in ["strategy_yearly_catch", "strategy_estimation_bias"]:
            self.assert_close(select(rows, quantity, item="command/m/mean"),
                              select(rows, quantity, item="fit/m/mean"), 1e-5)

    def test_failures_are_reported_and_survive_a_merge(self):
        study = self.write("study.json", self.fitted_study(0.2, "command"))
        sometimes = "grep -q 2006 {case} && echo '<b>stuck' && exit 3; " + RUN
        words = ["mse", study, "--with", "echo >> calls; " + sometimes]
        single = self.masref(*words, "--html", "page.html")
        self.assertIn("2 of 4 assessments failed; the first: replicate 1, year 2007: exited with "
                      "status 3: <b>stuck", single.stderr)
        page = (self.folder / "page.html").read_text()
        self.assertEqual(("<b>stuck" in page, "<b>stuck" in html.unescape(page)), (False, True))
        for shard in [1, 2]:
            self.masref(*words, "--shard", f"{shard}/2", "-o", shard)
        merged = self.masref("merge", 2, 1)
        self.assertEqual((merged.stdout, merged.stderr), (single.stdout, single.stderr))
        self.assertEqual(len((self.folder / "calls").read_text()), 8)
        done = self.masref("mse", study, "-o", "all.csv", "--with", ": {case}; printf "
                           "'quantity,value\\nmsy,1\\n' > {out}", status=1)
        self.assertIn("wrote no unfished_spawning_biomass for area 'north'", done.stderr)
        self.assertIn("command/m/total,4\n", (self.folder / "all.csv").read_text())

    def test_threads_and_shards_change_no_byte(self):
        shutil.copytree(EXAMPLES / "mse", self.folder / "here")
        words = ["mse", "here/study.json", "--replicates", 3, "--seed", 9, "--each"]

        def outputs(*command, threads="2"):
            with mock.patch.dict(os.environ, OMP_NUM_THREADS=threads, SOURCE_DATE_EPOCH="0"):
                self.masref(*command, "-o", "out.csv", "--html", "out.html")
            return [(self.folder / name).read_bytes() for name in ["out.csv", "out.html"]]

        single = outputs(*words, threads="1")
        self.assertTrue(outputs(*words) == single)
        (self.folder / "shards").mkdir()
        for shard in range(1, 5):
            self.masref(*words, "--shard", f"{shard}/4", "-o", f"shards/{shard}")
        self.assertTrue(outputs("merge", "shards") == single)
        (self.folder / "here").rename(self.folder / "there")
        self.refuses(["merge", "shards"], "here/study.json")
        moved = ["merge", "shards", "--input", "there/study.json"]
        self.assertTrue(outputs(*moved)[0] == single[0])
        self.refuses([*moved, "-o", "there/operating-model.json"], "would replace an input")
        case = self.folder / "there/operating-model.json"
        case.write_text(case.read_text().replace('"sigma": 0.5', '"sigma": 0.6'))
        self.refuses(moved, "the inputs have changed")

    def test_a_path_that_is_not_utf_8_does_not_spoil_a_shard(self):
        study = self.fitted_study(0.2)
        self.masref("mse", self.write(os.fsdecode(b"caf\xe9"), study), "--shard", "1/1", "-o", "1")
        self.assertEqual(self.table("merge", "1", "--input", self.write("study.json", study)),
                         self.table("mse", "study.json"))

    def test_the_worked_example_loses_a_population_only_as_one_stock(self):
        rows = self.table("mse", EXAMPLES / "mse" / "study.json", "--replicates", 8)
        lost = {item: select(rows, "strategy_lost", item=item + "/mean", **WHOLE)[0] > 0
                for item in ["one stock/mixed", "one stock/apart", "by area/apart"]}
        self.assertEqual(list(lost.values()), [False, True, False])

    def test_real_observations_are_kept_and_their_design_goes_on(self):
        study = self.fitted_study(0.2, "command")
        self.write("truth.json", changed(small_truth(0.2), "observations.file", "real.csv"))
        self.write("real.csv", "quantity,fleet,area,year,value,cv\n"
                   "survey_biomass,survey,north,2001,777,0.4\n"
                   "survey_biomass,survey,north,2003,888,0.1\n"
                   "survey_biomass,survey,south,2002,55,\nsurvey_biomass,survey,south,2004,NA,\n")
        self.masref("mse", self.write("study.json", study), "--replicates", 1, "--with",
                    'cp "$(dirname {case})/observed.csv" seen.csv; : {out}', status=1)
        with open(self.folder / "seen.csv") as stream:
            rows = list(csv.DictReader(stream))
        self.assertEqual([(row["area"], row["year"], row["cv"]) for row in rows],
                         [("north", "2001", "0.4"), ("north", "2003", "0.1"),
                          ("north", "2005", "0.1"), ("north", "2006", "0.1"),
                          ("south", "2002", "")])
        values = [float(row["value"]) for row in rows]
        self.assertEqual((values[:2], values[4], len(set(values))), ([777, 888], 55, 5))

    def test_mistakes_are_named(self):
        study = self.fitted_study(0.2, "fit")
        assessed = example(self.folder / "assessed.json")
        for path, value, part in [
            ("masref_study", 2, "masref_study: expected 1"),
            ("yeers", 3, 'did you mean "years"'),
            ("years", 2.5, "years: expected a whole number"),
            ("strategies", [], "strategies: expected at least one"),
            ("strategies.1.name", "perfect", "is repeated"),
            ("strategies.1.name", "a/b", "without a /"),
            ("strategies.1.lag", 5, "strategies.fit: lag: expected at most the 4 years"),
            ("strategies.1.rule.limit", 0.7, "rule.limit: expected at most trigger"),
            ("strategies.1.assessment.smoothing", 2, 'does not belong to the model "fit"'),
            ("strategies.1.assessment.model", "command", "expected --with"),
            ("strategies.1.assessment.case", "truth.json", "estimate"),
            ("strategies.0", {"name": "f", "control": "f", "rule": {"f": 1, "max_catch": 1}},
             'expected control "catch"'),
            ("strategies.0.assessment", {"model": "index", "quantity": "eggs"}, 'found "eggs"'),
            ("strategies.0.assessment",
             {"model": "index", "reference_years": {"first": 2001, "last": 2005}}, "2001 to 2004"),
            ("operating_models.0.name", "all", "their mean"),
            ("operating_models.0.case", "absent.json", "operating_models.m: case: "),
            ("operating_models.0.changes", [{"parameter": "fleets.trawl.g", "values": [1]}],
             'did you mean "fleets.trawl.f"'),
            ("operating_models.0.changes", [{"parameter": "fleets.trawl.f", "values": [-1]}],
             "changes: "),
            ("operating_models.0.changes", [{"parameter": "fleets.trawl.f", "values": [1, 2]}],
             "changes.1: values: expected 1"),
        ]:
            self.refuses(["mse", self.write("study.json", changed(study, path, value))],
                         "study.json: ", part)
        self.write("study.json", study)
        self.refuses(["mse", "study.json", "--with", FIT], "expected a strategy")
        self.refuses(["mse", "truth.json"], "expected a study")
        self.refuses(["mse", "study.json", "-o", "assessed.json"], "would replace an input")
        self.refuses(["mse", "study.json", "--shard", "1/2", "-o", "a", "--html", "b"], "merge")
        for path, value, part in [("years.first", 2000, "years.first: expected 2001 to 2004"),
                                  ("fleets.0.name", "seine", 'found "seine"'),
                                  ("surveys.0.area", "north", "a survey that works there")]:
            self.write("assessed.json", changed(assessed, path, value))
            self.refuses(["mse", "study.json"], "strategies.fit: assessment", part)

    def test_the_reference_page_is_current(self):
        self.assertEqual(self.masref("reference", "study").stdout,
                         (SOURCE / "docs" / "study-fields.md").read_text())
