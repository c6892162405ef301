"""masref fit, as a user runs it. Origin: analytic."""
import collections
import csv
import math
import os
import shutil
from unittest import mock

from program import CASES, EXAMPLES, INDICES, ProgramTest, example, select

SMALL = EXAMPLES / "small-fit.json"
CATCHABILITY = "surveys.trawl.catchability"


def read(path):
    with open(path) as stream:
        return list(csv.DictReader(stream))


def named(rows, quantity):
    return {row["item"]: float(row["value"]) for row in rows if row["quantity"] == quantity}


def small():
    case = example("small-fit.json")
    case["observations"]["file"] = str(EXAMPLES / "small-fit-observed.csv")
    return case


class Outputs(ProgramTest):
    def test_the_fitted_case_runs_from_anywhere_and_is_an_optimum(self):
        shutil.copytree(CASES / "fit-shares", self.folder / "study" / "in")
        (self.folder / "study" / "in put").mkdir()
        rows = self.table("fit", "study/in/case.json", "--fitted", "study/in put/fitted.json")
        (self.folder / "study").rename(self.folder / "moved")
        again = self.table("run", "moved/in put/fitted.json")
        self.assertEqual(again, rows[:len(again)])
        self.assertTrue(select(again, "objective"))
        self.assertIn("Converged",
                      self.masref("fit", "moved/in put/fitted.json", "--no-search").stdout)

    def test_the_fitted_case_keeps_the_options(self):
        case = CASES / "fit-posterior-mode" / "case.json"
        other = self.write("other.csv", "quantity,fleet,year,value,sd\n"
                           "survey_numbers,trawl,2002,9,0.2\n")
        rows = self.table("fit", case, "--no-priors", "--observations", other, "--fitted", "f.json")
        self.assert_close(select(rows, "predicted"), [9], 1e-7)
        again = self.table("run", "f.json")
        self.assertEqual(select(again, "objective"), select(rows, "objective"))

    def test_the_covariance_inverts_the_hessian(self):
        self.masref("fit", CASES / "fit-shares" / "case.json", "--covariance", "c.csv",
                    "--hessian", "h.csv")
        covariance, hessian = read(self.folder / "c.csv"), read(self.folder / "h.csv")
        names = [row["row"] for row in covariance]
        self.assertEqual(len(names), 2)
        for row in covariance:
            for name in names:
                product = sum(float(row[other["row"]]) * float(other[name]) for other in hessian)
                self.assertAlmostEqual(product, row["row"] == name, 12)

    def test_threads_do_not_change_the_result(self):
        tables = []
        for threads in "13":
            with mock.patch.dict(os.environ, OMP_NUM_THREADS=threads):
                tables.append(self.table("fit", SMALL))
        self.assertEqual(*tables)

    def test_ensemble_reads_the_criteria_and_standard_errors(self):
        for name in ["fit-catchability", "fit-delta-method"]:
            self.masref("fit", CASES / name / "case.json", "-o", name + ".csv")
        rows = self.table("ensemble", "fit-catchability.csv", "fit-delta-method.csv")
        self.assert_close(select(rows, "model_weight"), [0.5, 0.5], 1e-9)
        self.assertEqual(len(select(rows, "spawning_biomass", item="se")), 8)

    def test_reference_points_in_proportion_to_r0_share_its_cv(self):
        case = small()
        case["estimate"] = case["estimate"][:1]
        rows = self.table("fit", self.write("case.json", case), "--refpoints")
        [cv] = select(rows, "scaled_parameter_se")
        overall = {"population": "", "area": ""}
        for quantity, item in [("msy", ""), ("spawning_biomass_msy", ""), ("yield_spr", "40")]:
            [value] = select(rows, quantity, item=item, **overall)
            self.assert_close(select(rows, quantity, item=(item + " se").strip(), **overall),
                              [cv * value], 1e-5)
        self.assertLess(select(rows, "f_msy", item="se", **overall)[0], 1e-6)


class Failures(ProgramTest):
    def failed(self, case, *words):
        done = self.masref("fit", self.write("case.json", case), *words, "-o", "fit.csv",
                           "--html", "fit.html", status=1)
        rows = read(self.folder / "fit.csv")
        self.assertEqual(select(rows, "convergence", item="converged"), [0])
        self.assertIn("Not converged", (self.folder / "fit.html").read_text())
        return done.stderr, rows

    def test_a_fit_that_is_cut_short_still_writes_its_table(self):
        said, rows = self.failed(small(), "--iterations", 1)
        gradient = named(rows, "gradient")
        self.assertIn("of " + max(gradient, key=lambda name: abs(gradient[name])), said)

    def test_two_factors_of_a_product_are_named(self):
        case = small()
        factor = "observations.components.index.catchability"
        case["estimate"].append({"parameter": factor})
        said, rows = self.failed(case)
        self.assertIn(f"do not identify surveys.autumn.catchability, {factor};", said)
        self.assertEqual(len(named(rows, "parameter_se")), 35)
        self.assert_close(select(rows, "spawning_biomass", item="se"),
                          select(self.table("fit", SMALL), "spawning_biomass", item="se"), 1e-5)

    def test_bounds_and_correlations_are_named(self):
        self.assertRegex(self.masref("fit", CASES / "fit-at-bound" / "case.json").stderr,
                         "at its upper bound.*: " + CATCHABILITY)
        case = example("../cases/fit-at-bound/case.json")
        del case["estimate"][0]["upper"]
        data = self.write("data.csv", "quantity,fleet,year,value,sd\nrecruits,,2001,900,1\n"
                          "survey_numbers,trawl,2001,5,0.1\n")
        rows = self.table("fit", self.write("case.json", case), "--observations", data)
        pair = CATCHABILITY + " ~ populations.cod.recruitment.r0"
        self.assert_close(select(rows, "high_correlation", item=pair), [-1 / math.sqrt(1.01)], 1e-7)

    def test_refusals(self):
        self.refuses(["fit", EXAMPLES / "case-study-1.json"], "estimate: missing")
        self.refuses(["fit", SMALL, "--no-se", "--covariance", "c.csv"], "--no-se")
        case = small()
        case["fleets"][0]["f"] = 0
        case["estimate"] = [{"parameter": "fleets.trawl.f"}]
        self.refuses(["fit", self.write("a.json", case)], "line 2", "at the starting values")
        del case["observations"]["file"]
        self.refuses(["fit", self.write("b.json", case)], "observations.file: missing")
        del case["observations"]
        self.refuses(["fit", self.write("c.json", case)], "something to fit")


def scaled(parameter, factor):
    if isinstance(parameter, dict):
        return {**parameter, "values": [value * factor for value in parameter["values"]]}
    return parameter * factor


def values_of(parameter):
    return parameter["values"] if isinstance(parameter, dict) else [parameter]


class CaseStudy(ProgramTest):
    """With data that equal their predictions, these likelihoods are least at the truth."""

    def observe(self, case, grain):
        totals = collections.defaultdict(float)
        for row in self.table("run", self.write("truth.json", case)):
            if row["quantity"] in ("catch_numbers", "survey_numbers"):
                key = (row["quantity"], *[(index, row[index]) for index in grain])
                totals[key, ""] += float(row["value"])
                totals[key, row["age"]] += float(row["value"])
        self.write_rows("observed.csv", [
            {**dict.fromkeys(INDICES, ""), **dict(key[1:]), "age": age,
             "quantity": key[0].replace("numbers", "proportion") if age else key[0],
             "value": value / totals[key, ""] if age else value}
            for (key, age), value in totals.items()])
        case["observations"] = {"file": "observed.csv", "components": [
            component for gear in ["catch", "survey"] for component in [
                {"quantity": gear + "_numbers", "likelihood": "lognormal", "cv": 0.1,
                 "bias_correction": False},
                {"quantity": gear + "_proportion", "likelihood": "multinomial", "n": 200}]]}

    def test_noise_free_data_give_back_the_truth(self):
        case = example()
        # The published matrices are symmetric, which would hide a transposed one.
        case["populations"][1]["movement"] = [[0.75, 0.25], [0.15, 0.85]]
        self.observe(case, ["population", "fleet", "year"])
        case["estimate"], truth = [], []

        def free(block, path, key, factor, **settings):
            case["estimate"].append({"parameter": f"{path}.{key}", **settings})
            truth.extend(values_of(block[key]))
            block[key] = scaled(block[key], factor)

        for population in case["populations"]:
            path = "populations." + population["name"]
            free(population["recruitment"], path + ".recruitment", "r0", 1.5, scale="log")
            free(population["recruitment"], path + ".recruitment", "steepness", 0.9,
                 scale="logit", phase=2)
            case["estimate"].append({"parameter": path + ".movement", "phase": 2})
            truth.extend([population["movement"][0][1], population["movement"][1][0]])
            population["movement"] = [[0.6, 0.4], [0.4, 0.6]]
        for kind, key in [("fleets", "f"), ("surveys", "catchability")]:
            for gear in case[kind]:
                path = f"{kind}.{gear['name']}"
                free(gear, path, key, 0.6, scale="log")
                free(gear["selectivity"], path + ".selectivity", "a50", 0.9)
        rows = self.table("fit", self.write("case.json", case))
        self.assertEqual(len(truth), 39)
        self.assert_close(select(rows, "parameter"), truth, 1e-6)
