"""masref forecast. Origin: analytic, or an identity with run and refpoints."""
import json
import math
import os
import pty
import statistics
import subprocess
from unittest import mock

from program import CASES, EXAMPLES, ProgramTest, example, select
from test_html import MARKUP, Page

CASE = EXAMPLES / "case-study-1.json"
RULED = EXAMPLES / "case-study-1-forecast.json"
WHOLE = dict(population="", area="", fleet="")


def stock(r0=1000, title="", **block):
    """With F = M = log 2 it settles at 4/3 r0 fish, which weigh 2 and give a catch of r0."""
    one = {"model": "empirical", "at_age": 1}
    return {"masref": 1, "title": title, "ages": {"first": 1, "plus": 2}, "sexes": ["both"],
            "years": {"first": 1, "last": 2}, "forecast": block,
            "populations": [{"name": "p", "natural_mortality": math.log(2), "maturity": one,
                             "weight": {"model": "empirical", "at_age": 2},
                             "recruitment": {"model": "mean", "r0": r0}}],
            "fleets": [{"name": "f", "selectivity": one, "f": math.log(2),
                        "initial_f": math.log(2)}]}


class Deterministic(ProgramTest):
    def test_it_is_the_run_of_a_longer_case(self):
        longer = example()
        longer["years"]["last"] += 2
        longer["fleets"][0]["f"]["values"] += [0.3, 0.3]
        longer["fleets"][1]["f"] = {"by": ["year"], "values": [0.2] * 20 + [0.3, 0.3]}
        self.assertEqual(self.masref("forecast", CASE, "--years", 2, "--f", 0.3, "-o", "-").stdout,
                         self.masref("run", self.write("case.json", longer), "-o", "-").stdout)

    def settled(self, case, f):
        rows = self.table("forecast", case, "--years", 300, "--f", f, "--replicates", 1,
                          "--percentiles", "none", "--quantities", "catch_biomass,spawning_biomass")
        return [select(rows, "forecast_" + name, year=320, item="mean", **WHOLE)[0]
                for name in ["catch_biomass", "spawning_biomass"]]

    def test_a_long_forecast_at_f_msy_ends_at_msy(self):
        # A run keeps the plus group at its first size, so it starts at F_MSY too.
        points = self.table("refpoints", CASE, "--refine")
        f, *want = [select(points, name, **WHOLE)[0]
                    for name in ["f_msy", "msy", "spawning_biomass_msy"]]
        case = example()
        for fleet in case["fleets"]:
            fleet["initial_f"] = f
        self.assert_close(self.settled(self.write("case.json", case), f), want, 1e-12)
        self.assert_close(self.settled(CASE, f), want, 1e-4)

    def test_without_fishing_it_returns_to_the_unfished(self):
        rows = self.table("forecast", self.write("case.json", stock()), "--f", 0, "--years", 60)
        self.assertEqual(select(rows, "catch_biomass", year=3), [0, 0])
        self.assert_close(select(rows, "numbers", year=62), [1000, 1000], 1e-14)
        self.assertEqual(rows, self.table("forecast", "case.json", "--catch", 0, "--years", 60))

    def test_an_impossible_catch_is_reported(self):
        caught = 8000 / 3 * 5 / (5 + math.log(2)) * (1 - math.exp(-5) / 2)
        for block, fleet in [({"catch": 1e6}, ""),
                             ({"fleets": [{"name": "f", "catch": 1e6}]}, "f")]:
            case = self.write("case.json", stock(years=2, **block))
            rows = self.table("forecast", case)
            self.assert_close(select(rows, "fishing_mortality", year=3), [5], 1e-12)
            self.assert_close(select(rows, "catch_shortfall", year=3, fleet=fleet),
                              [1e6 - caught], 1e-12)
            self.assertGreater(min(select(rows, "numbers")), 0)
            self.assertIn("could not be taken in full", self.masref("forecast", case).stderr)
            rows = self.table("forecast", case, "--replicates", 3)
            self.assertEqual(select(rows, "probability_shortfall"), [1, 1, 1])

    def test_searches_that_have_no_answer_say_so(self):
        for target, limit, status in [(1.5, 1.5, 2), (0.01, 0.01, 1)]:
            case = self.write("case.json", stock(years=2, risk={
                "f_limit": 6, "biomass_target": target, "biomass_limit": limit}))
            rows = self.table("forecast", case, "--rebuild", 0.5, "--probability", 0.5, "--msy")
            self.assertEqual(select(rows, "status_rebuild"), [status])
            self.assertEqual(select(rows, "status_constant_catch"), [1, status])
            self.assertEqual(select(rows, "status_msy_stochastic"), [1])
            for name in ["f_rebuild", "constant_catch", "f_msy_stochastic"]:
                self.assertEqual(select(rows, name), [])

    def test_limits_come_from_each_scope_s_msy(self):
        points = self.table("refpoints", CASE, "--refine")
        rows = self.table("forecast", self.write("case.json", {**example(), "forecast": {
            "years": 1, "replicates": 1, "risk": {}}}))
        for item, name, share in [("f_limit", "f_msy", 1),
                                  ("biomass_limit", "spawning_biomass_msy", 0.5),
                                  ("biomass_target", "spawning_biomass_msy", 1)]:
            self.assertEqual(select(rows, "risk_threshold", item=item),
                             [share * value for value in select(points, name)])


class Stochastic(ProgramTest):
    def test_threads_change_nothing_and_the_seed_does(self):
        # 200 years make a batch of fewer replicates than these.
        for words in [("--years", 200, "--replicates", 70, "--quantities", "recruits"),
                      ("--years", 3, "--replicates", 12, "--risk", "--probability", 0.3, "--each")]:
            outputs = []
            for threads, seed in [("1", 1), ("2", 1), ("2", 2)]:
                with mock.patch.dict(os.environ, OMP_NUM_THREADS=threads):
                    outputs.append(self.masref("forecast", RULED, *words, "--seed", seed,
                                               "-o", "-").stdout)
            self.assertTrue(outputs[0] == outputs[1] != outputs[2])

    def test_replicates_without_any_error_are_pointed_out(self):
        self.assertIn("every replicate is the same",
                      self.masref("forecast", CASE, "--replicates", 2).stderr)

    def test_one_replicate_is_its_own_mean(self):
        rows = self.table("forecast", RULED, "--years", 3, "--replicates", 1, "--each")
        own, mean = ([{**row, "item": ""} for row in rows
                      if row["item"] == item and row["quantity"].startswith("forecast_")]
                     for item in ["1", "mean"])
        self.assertTrue(own)
        self.assertCountEqual(own, mean)

    def test_deviates_are_standard_and_correlated_as_asked(self):
        rows = self.table("forecast", RULED, "--years", 2, "--replicates", 1000, "--each",
                          "--quantities", "f")
        one, other = (select(rows, "recruitment_deviate", population=n, area=n) for n in (1, 2))
        errors = select(rows, "implementation_deviate")
        # Four standard errors of 2000 values.
        for values in [one, other, errors]:
            self.assertAlmostEqual(statistics.fmean(values), 0, delta=0.09)
            self.assertAlmostEqual(statistics.pstdev(values), 1, delta=0.064)
        self.assertAlmostEqual(statistics.correlation(one, other), 0.5, delta=0.068)
        self.assertAlmostEqual(statistics.correlation(one, errors), 0, delta=0.09)

    def test_every_year_of_the_window_is_drawn_equally(self):
        case = self.write("case.json", {**example(), "forecast": {"years": 1, "recruitment": {
            "from": "past_recruits", "years": {"first": 4, "last": 7}}}})
        rows = self.table("forecast", case, "--each", "--quantities", "f")
        years = select(rows, "resampled_year")
        self.assertEqual((len(years), set(years)), (1000, {4, 5, 6, 7}))
        for year in range(4, 8):
            self.assertAlmostEqual(years.count(year), 250, delta=55)

    def test_a_run_s_final_numbers_are_its_own_start(self):
        case = CASES / "forecast-by-fleet" / "case.json"
        self.masref("run", case, "-o", "run.csv")
        self.assertEqual(self.masref("forecast", case, "--states", "run.csv", "-o", "-").stdout,
                         self.masref("forecast", case, "-o", "-").stdout)

    def test_each_draw_is_its_own_history(self):
        case = stock(years=1, draws="draws.csv")
        case["estimate"] = [{"parameter": "populations.p.recruitment.r0"},
                            {"parameter": "fleets.f.f"}]
        case["priors"] = [{"parameter": "fleets.f.f", "model": "normal", "mean": 1, "sd": 1}]
        self.write("draws.csv", "chain,iteration,populations.p.recruitment.r0,fleets.f.f\n"
                   f"1,1,300,{math.log(2)!r}\n1,2,500,{math.log(2)!r}\n1,3,600,0\n")
        rows = self.table("forecast", self.write("case.json", case), "--each", "--replicates", 6)
        for quantity, want in [("catch_biomass", [300, 500, 0]),
                               ("spawning_biomass", [800, 4000 / 3, 2200])]:
            self.assert_close([select(rows, "forecast_" + quantity, item=n, **WHOLE)[0]
                               for n in range(1, 7)], [x for x in want for _ in "12"], 1e-14)

    def test_recruitment_is_independent_of_draws_made_with_the_same_seed(self):
        r0 = "populations.p.recruitment.r0"
        case = stock(years=1, recruitment={"sigma": 0.5})
        case["estimate"] = [{"parameter": r0}]
        case["priors"] = [{"parameter": r0, "model": "normal", "mean": 1000, "sd": 100}]
        self.masref("sample", self.write("case.json", case), "--draws", "draws.csv")
        rows = self.table("forecast", "case.json", "--draws", "draws.csv", "--each",
                          "--quantities", "f")
        lines = (self.folder / "draws.csv").read_text().splitlines()[1:]
        drawn = [float(line.split(",")[2]) for line in lines]
        deviates = select(rows, "recruitment_deviate")
        for values in deviates, list(map(abs, deviates)):  # 4 standard errors
            self.assertAlmostEqual(statistics.correlation(drawn, values), 0, delta=0.13)

    def test_progress_is_shown_on_a_terminal_only(self):
        words = ["forecast", RULED, "--replicates", "20"]
        self.assertEqual(self.masref(*words).stderr, "")
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        subprocess.run([os.environ["MASREF"], *words], stdout=subprocess.DEVNULL, stderr=theirs)
        os.close(theirs)
        self.assertIn(b"Forecast", os.read(ours, 4096))

    def test_the_page_shows_the_table(self):
        words = ["forecast", RULED, "--replicates", 10, "--years", 3, "--risk", "--rebuild", 0.5]
        rows = self.table(*words, "--html", "page.html")
        page = Page((self.folder / "page.html").read_text())
        lines, pixel = page.lines("Catch")
        for line, item in zip(lines, ["p50", "mean"]):
            want = select(rows, "forecast_catch_biomass", item=item, **WHOLE)
            self.assertLess(max(abs(a - b) for a, b in zip(line[1:], want, strict=True)), pixel)
        lines, pixel = page.lines("Overfishing")
        want = select(rows, "probability_overfishing", year=22, **WHOLE)[1:]
        # The reader of plots takes the catches' "millions" for the probabilities' unit.
        self.assertLess(max(abs(a - 1e6 * b) for a, b in zip(lines[0], want, strict=True)), pixel)
        self.assertIn(f"{select(rows, 'f_rebuild')[0]:.6g}", page.text)
        below, = select(rows, "probability_below_limit", year="", item="", **WHOLE)
        self.assertIn(f"{100 * below:.3g}% risk that spawning biomass falls below", page.text)

    def test_names_stay_text_on_the_page(self):
        case = example()
        case["title"] = case["populations"][0]["name"] = MARKUP
        page = Page(self.masref("forecast", self.write("case.json", case), "--rebuild", 0.5,
                                "--html", "-").stdout)
        self.assertNotIn("script", page.tags)
        self.assertIn("Population " + MARKUP, page.text)


class Headline(ProgramTest):
    """stock() has F = 0.693, and spawners that stay at 8/3 r0."""

    def headline(self, case, *words):
        """It is the same in the terminal and on the page."""
        text = self.masref("forecast", self.write("case.json", case), *words,
                           "--html", "page.html").stdout
        line = text.split("\n\n")[1].splitlines()[0]
        self.assertIn(f"<strong>{line}</strong>", (self.folder / "page.html").read_text())
        return line

    def test_it_is_the_worst_of_the_risks(self):
        safe = {"f_limit": 0.7, "biomass_limit": 100, "biomass_target": 200, "biomass": "absolute"}
        for change, certain, random in [
            ({}, "No limit is breached", "No limit is breached in 3 replicates"),
            ({"f_limit": 0.5}, "There is overfishing", "100% risk of overfishing"),
            ({"harvest_rate_limit": 0.1}, "The harvest rate goes above its limit",
             "100% risk that the harvest rate goes above its limit"),
            ({"f_limit": 0.5, "biomass_limit": 3000, "biomass_target": 4000},
             "Spawning biomass falls below its limit",
             "100% risk that spawning biomass falls below its limit"),
        ]:
            case = stock(years=2, risk=safe | change)
            self.assertEqual(self.headline(case), certain)
            self.assertEqual(self.headline(case, "--replicates", 3), random)
        case = stock(years=2, interim_years=1, risk=safe | {"f_limit": 0.5})
        self.assertEqual(self.headline(case, "--f", 0.1),
                         "There is overfishing in year 3, an interim year")

    def test_a_part_is_not_hidden_in_the_whole(self):
        """Spawners are 2/3 of the unfished where fished, and 5/6 in the two populations."""
        case = stock(years=1, risk={"f_limit": 9, "biomass_limit": 0.75, "biomass_target": 0.8})
        case["populations"].append(case["populations"][0] | {"name": "q"})
        case["fleets"][0]["selectivity"] = {
            "model": "empirical", "at_age": {"by": "population", "values": [0, 1]}}
        self.assertEqual(self.headline(case),
                         "Spawning biomass falls below its limit in population q")

    def test_a_risk_that_is_not_known_is_not_called_0(self):
        self.assertEqual(self.headline(stock(years=1)), "The risks were not assessed")
        self.assertEqual(self.headline(stock(years=1), "--catch", 1e9),
                         "The catch cannot be taken in full")
        # With constant recruits of one weight, yield rises with F for ever.
        self.assertEqual(self.headline(stock(years=1, risk={"biomass_limit": 0.1})),
                         "No limit that is known is breached")
        self.assertIn("The risk of overfishing is not known",
                      self.masref("forecast", "case.json").stdout)


class Ensemble(ProgramTest):
    def setUp(self):
        super().setUp()
        self.write("low.json", stock(1000, years=1, risk={"f_limit": 0.5}))
        self.write("b.json", stock(2000, "high", years=1, risk={"f_limit": 0.8}))

    def weights(self, text):
        return self.write("weights.csv", "quantity,item,value\n" + "".join(
            f"model_weight,{row}\n" for row in text.split()))

    def test_the_weights_of_ensemble_mix_the_models(self):
        self.write("models.csv", f"model,aic\nhigh,10\nlow,{10 + 2 * math.log(3)!r}\n")
        self.masref("ensemble", "models.csv", "--weights", "aic", "-o", "weights.csv")
        rows = self.table("forecast", "low.json", "b.json", "--weights", "weights.csv",
                          "--percentiles", "24,25,26", "--probability", 0.2)
        self.assert_close(select(rows, "forecast_catch_biomass", year=3, **WHOLE),
                          [1750, 250 * math.sqrt(3), 1000, 1500, 2000, 1000, 2000], 1e-14)
        self.assert_close(select(rows, "probability_overfishing", year=3, **WHOLE), [0.25], 1e-14)
        z = 0.5 + math.log(2)
        self.assert_close(select(rows, "catch_at_probability"),
                          [8000 / 3 * 0.5 / z * (1 - math.exp(-z))], 1e-14)

    def test_replicates_are_pooled_within_and_then_across_models(self):
        for name, r0 in [("one.json", 1000), ("two.json", 3000)]:
            self.write(name, stock(r0, years=1, replicates=7, recruitment={"sigma": 0.8}))
        rows = self.table("forecast", "one.json", "two.json", "--each",
                          "--weights", self.weights("fits/two.csv,0.75 fits/one.csv,0.25"))

        def recruits(item):
            return select(rows, "forecast_recruits", year=3, item=item, **WHOLE)

        pooled = sorted(recruits(f"{n} of {name}.json")[0] for n in range(1, 8)
                        for name in ["one", "two", "two", "two"])
        self.assert_close(recruits("mean") + recruits("sd") + recruits("p50") + recruits("p95"),
                          [statistics.fmean(pooled), statistics.pstdev(pooled),
                           statistics.median(pooled), pooled[26]], 1e-14)

    def test_unlike_models_share_only_the_whole(self):
        other = stock()
        other["populations"][0]["name"] = "q"
        done = self.masref("forecast", "low.json", self.write("q.json", other), "-o", "-")
        self.assertIn("only the whole system", done.stderr)
        self.assertNotIn(",p,", done.stdout)

    def test_weights_that_do_not_fit_are_refused(self):
        words = ["forecast", "low.json", "b.json", "--weights", "weights.csv"]
        for text, part in [("low,1", "missing for b.json"),
                           ("low,0.5 b,0.3 c,0.2", 'line 4: the model "c" is none of the cases'),
                           ("low,0.5 b,0.3 high,0.2", "has a weight already"),
                           ("low,1.2 b,-0.2", "its weight is -0.2"), ("low,0 b,0", "above 0")]:
            self.weights(text)
            self.refuses(words, part)
        self.refuses(["forecast", CASE, CASE], "given twice")
        self.refuses(["forecast", CASE, self.write("c.json", {
            **example(), "years": {"first": 2, "last": 21}})], "years.last: expected 20")


class Refusals(ProgramTest):
    def test_blocks(self):
        for block, part in [
                ({"f": 1, "catch": 1}, "forecast.f: cannot be used together"),
                ({"f": [0.1, -1]}, "forecast.f (entry 2): expected 0 to 1000"),
                ({"f": "high"}, "expected a number, or a list of numbers"),
                ({"fleets": [{"name": "g", "f": 1}]}, "forecast.fleets: unknown fleet"),
                ({"fleets": [{"name": "f"}]}, "forecast.fleets.f: expected exactly one of"),
                ({"catch": 1, "fleets": [{"name": "f", "catch": 1}]}, "with forecast.catch"),
                ({"rule": {"f": 1}, "f": 1}, "expected interim_years"),
                ({"rule": {"f": 1, "limit": 0.2}}, "forecast.rule.limit: expected at most"),
                ({"rule_by_area": True}, "forecast.rule: missing"),
                ({"years": 2, "interim_years": 2}, "expected fewer than the forecast's 2 years"),
                ({"years": 10000}, "expected 1 to 10000 in all, found 10002"),
                ({"states": "a", "draws": "b"}, "with forecast.draws"),
                ({"risk": {"catches": [2, 1]}}, "expected rising values"),
                ({"recruitment": {"from": "past_recruits", "sigma": 1}}, "does not belong"),
                ({"recruitment": {"from": "past_recruits", "years": {"first": 1, "last": 3}}},
                 "forecast.recruitment.years: expected first to last within 1 to 2")]:
            with self.subTest(json.dumps(block)):
                self.refuses(["forecast", self.write("case.json", stock(**block))],
                             "case.json", part)

    def test_options(self):
        for words, part in [(["--f", 1, "--catch", 1], "--f cannot be used together"),
                            (["--years", 0], "--years: expected"),
                            (["--percentiles", "50,5"], "rising"),
                            (["--quantities", "recruit"], "did you mean 'recruits'"),
                            (["--each"], "expected -o"),
                            (["--replicates", 10000000], "the percentiles would need"),
                            (["--replicates", 10000000, "--years", 9000], "too much work")]:
            self.refuses(["forecast", RULED, *words], part)
        case = stock()
        del case["fleets"]
        self.refuses(["forecast", self.write("case.json", case), "--f", 1], "fleets: missing")

    def test_a_search_needs_its_limit(self):
        # Here the yield never stops rising with F.
        case = self.write("case.json", stock())
        for option, part in [("--rebuild", "biomass_target"), ("--probability", "biomass_limit")]:
            self.assertIn(part + ": missing",
                          self.masref("forecast", case, option, 0.5, status=2).stderr)

    def test_states(self):
        words = ["forecast", self.write("case.json", stock()), "--states", "states.csv"]
        for rows, part in [("recruits,a,1,5", "expected rows of final_numbers"),
                           ("numbers,a,1,5", 'item "a": expected 2 values'),
                           ("numbers,a,1,5 numbers,a,3,5", "line 3: age: expected one of"),
                           ("numbers,a,1,5 numbers,a,2,-5", "line 3: numbers: found -5"),
                           ("final_numbers,a,1,5 final_numbers,a,2,5", "0 at the first age")]:
            self.write("states.csv", "\n".join(["quantity,item,age,value", *rows.split()]))
            self.refuses(words, "states.csv", part)
        self.write("states.csv", "quantity,age,value\nnumbers,1,5\nnumbers,2,5\n")
        self.write("case.json", stock(states="states.csv"))
        self.refuses(["forecast", "case.json", "-o", "states.csv"], "would replace an input")
        self.write("case.json", stock(rule={"f": 1}))
        self.refuses(words, "the rule looks at the year before")
