"""masref diagnose as a command. Its numbers are checked by the cases, by cmocka and against R."""
import csv
import html
import json
import os
import pty
import subprocess
from select import select as wait_for
from unittest import mock

from program import CASES, EXAMPLES, ProgramTest, example, select

MEAN = CASES / "reweighting-francis"
R0 = "populations.stock.recruitment.r0"


class Diagnose(ProgramTest):
    def mean_case(self, name="case.json", change=lambda case: None):
        case = json.loads((MEAN / "case.json").read_text())
        case["observations"]["file"] = str(MEAN / "observed.csv")
        change(case)
        return self.write(name, case)

    def rows_of(self, name):
        return list(csv.DictReader((self.folder / name).read_text().splitlines()))

    def test_results_depend_on_the_seed_and_not_on_threads(self):
        def results(threads, seed):
            with mock.patch.dict(os.environ, OMP_NUM_THREADS=threads):
                return self.masref("diagnose", EXAMPLES / "small-fit.json", "--jitter", 2,
                                   "--self-test", 2, "--new-deviations", "--values", "9000,16000",
                                   "--seed", seed, "-o", "-").stdout
        self.assertEqual(results("1", 5), results("3", 5))
        tables = [self.table("diagnose", MEAN / "case.json", "--self-test", 2, "--seed", seed)
                  for seed in (5, 6)]
        self.assertNotEqual(*[select(rows, "self_test_bias", item=R0) for rows in tables])

    def test_the_summary_and_the_page_hold_every_check(self):
        def rename(case):
            case["observations"]["components"][0]["name"] = "<b>spring"
        summary = self.masref("diagnose", self.mean_case(change=rename), "--html", "page.html")
        page = (self.folder / "page.html").read_text()
        for title in ("Jittered starts", "Likelihood profile", "Retrospective", "Production model",
                      "Cross-validation", "Reweighting", "Self-test"):
            self.assertRegex(summary.stdout, title + r": \d+ refits?, 0 failed")
            self.assertRegex(page, title + "</h2>(?:(?!<h2).|\n)*<svg")
        self.assertTrue("<b>spring" in html.unescape(page))
        self.assertFalse("<b>spring" in page)
        self.assertEqual(summary.stderr, "")

    def test_failures_are_counted_everywhere(self):
        def free_each_year(case):
            case["populations"][0]["recruitment"]["r0"] = {"by": ["year"], "values": [80] * 5}
            case["observations"]["components"][2]["active"] = False
        case = self.mean_case(change=free_each_year)
        done = self.masref("diagnose", case, "--cross-validate", status=1)
        self.assertIn("Failed: without 2003: " + R0 + "[year=2003] is not identified", done.stdout)
        self.masref("diagnose", case, "--cross-validate", "--html", "page.html", "-o", "out.csv",
                    status=1)
        self.assertIn("5 of 5 refits failed", (self.folder / "page.html").read_text())
        rows = self.rows_of("out.csv")
        self.assertEqual(select(rows, "refits_failed"), [5])
        self.assertEqual(select(rows, "cv_score") + select(rows, "cv_year_score"), [])

    def test_ensemble_weighs_models_by_their_scores(self):
        def misjudge(case):
            case["surveys"][0]["catchability"] = 0.6
        scores = []
        cases = {"a.csv": self.mean_case(), "b.csv": self.mean_case("b.json", misjudge)}
        for name, case in cases.items():
            self.masref("diagnose", case, "--cross-validate", "-o", name)
            scores += select(self.rows_of(name), "cv_score")
        rows = self.table("ensemble", "a.csv", "b.csv", "--weights", "cv_score")
        self.assert_close(select(rows, "model_weight"),
                          [scores[1] / sum(scores), scores[0] / sum(scores)], 1e-12)
        self.assertEqual(len(select(rows, "spawning_biomass", item="se")), 5)

    def test_reweighted_observations_need_no_more_reweighting(self):
        self.masref("diagnose", MEAN / "case.json", "--reweighted", "new.csv")
        rows = self.table("diagnose", MEAN / "case.json", "--observations", "new.csv",
                          "--reweight", "francis")
        self.assert_close(select(rows, "sample_size_multiplier", item="ages"), [1], 1e-9)

    def test_each_population_and_area_has_the_trends_of_a_run(self):
        case = example()
        case["observations"] = {"components": [
            {"quantity": "survey_biomass", "fleet": "survey1", "likelihood": "gamma", "cv": 0.1}]}
        case["estimate"] = [{"parameter": "surveys.survey1.catchability", "scale": "log"}]
        self.write("case.json", case)
        self.masref("simulate", "case.json", "-o", "observed.csv")
        rows = self.table("diagnose", "case.json", "--observations", "observed.csv", "--peels", 1)
        self.assertEqual(len(select(rows, "retrospective_rho")), 15)
        trends = [row for row in rows
                  if row["quantity"] in ("spawning_biomass", "recruits", "harvest_rate")
                  and not row["item"]]
        verdict = self.verdict("compare", "case.json", self.write_rows("trends.csv", trends))
        self.assertEqual(verdict["compared"], 15 * 20)

    def test_a_list_may_have_spaces(self):
        rows = self.table("diagnose", MEAN / "case.json", "--values", "70 , 90")
        self.assertEqual(select(rows, "profile_value"), [70, 90])

    def test_progress_is_shown_on_a_terminal(self):
        reader, writer = pty.openpty()
        subprocess.run([os.environ["MASREF"], "diagnose", MEAN / "case.json", "--peels", "3"],
                       stdout=subprocess.DEVNULL, stderr=writer, check=True)
        shown = b""
        while b"3 of 3" not in shown and wait_for([reader], [], [], 1)[0]:
            shown += os.read(reader, 4096)
        os.close(reader)
        os.close(writer)
        self.assertIn(b"retrospective: 3 of 3", shown)

    def test_refusals(self):
        small = EXAMPLES / "small-fit.json"
        mine = self.write("mine.csv", (EXAMPLES / "small-fit-observed.csv").read_text())
        for words, message in (
                ([EXAMPLES / "starter.json"], "estimate: missing"),
                ([small, "--peels", 15], "expected fewer peels than years (15)"),
                ([small, "--jitter", 0], "--jitter"),
                ([small, "--profile", "populations.cod.recruitment.steepnes"], "steepness"),
                ([small, "--profile", "fleets.trawl.f"], "has 15 values"),
                ([small, "--profile", "fleets.trawl.f[year=201]"], "fleets.trawl.f[year=2001]"),
                ([small, "--profile", "fleets.trawl.f[year=2003]", "--values", "1,4"], "found 4"),
                ([small, "--profile", "populations.cod.recruitment.steepness", "--values", "1.1"],
                 "found 1.1"),
                ([small, "--values", "1,,2"], "--values: expected numbers"),
                ([small, "--targets", "indx"], "index"),
                ([small, "--reweight", "frances"], "francis"),
                ([small, "--observations", mine, "--reweighted", mine], "replace an input"),
                ([MEAN / "case.json", "--new-deviations"], "expected free recruitment deviations"),
                ([CASES / "profile-of-a-mean" / "case.json", "--reweight", "francis"],
                 "expected a multinomial")):
            with self.subTest(words):
                self.refuses(["diagnose", *words, "-o", "out.csv"], message)
                self.assertFalse((self.folder / "out.csv").exists())
