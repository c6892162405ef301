"""Chosen constants, further compositions, discards and the terms of deviations, in every command.

Origin: analytic. Each density is computed here by another route than masref's. Predictions start
from the catches of `masref run`, which other tests verify.
"""
import csv
import itertools
import json
import math
import statistics
from statistics import NormalDist
from typing import Any

from program import CASES, ProgramTest, select
from small_stock import at_age, by, cod, stock, trawl

Json = dict[str, Any]
Rows = list[dict[str, str]]

YEARS = [1991, 1992, 1993]
BINS = list(itertools.product(["female", "male"], [1, 2, 3]))
SHARES = [[0.05, 0.15, 0.25, 0.1, 0.15, 0.3], [0.1, 0, 0.3, 0.05, 0.25, 0.3],
          [0.02, 0.1, 0.2, 0.18, 0.2, 0.3]]
LANDED = [1400.0, 1900.0, 1750.0]
SIGMA, N = 0.4, 50
HALF_LOG_TWO_PI = math.log(2 * math.pi) / 2
FISH = cod(natural_mortality=by("sex", [0.2, 0.35]))
BOTH = {"name": "both", "quantity": "catch_sex_age_proportion"}
LOGISTIC = {**BOTH, "likelihood": "logistic_normal", "sigma": SIGMA}
MULTINOMIAL = {**BOTH, "likelihood": "multinomial", "n": N}
CATCH = {"name": "landed", "quantity": "catch_biomass", "likelihood": "lognormal", "sd": 0.3,
         "bias_correction": False}
SHARE_LINES = [f"catch_sex_age_proportion,{sex},{age},{year},{share}"
               for year, shares in zip(YEARS, SHARES) for (sex, age), share in zip(BINS, shares)]
CATCH_LINES = [f"catch_biomass,,,{year},{value}" for year, value in zip(YEARS, LANDED)]
OF_THE_FIT = {"objective", "log_likelihood", "predicted", "residual", "residual_rmse",
              "francis_weight", "mcallister_ianelli_weight"}


def choices(*flags: str) -> list[dict[str, bool]]:
    return [dict(zip(flags, kept)) for kept in itertools.product([False, True], repeat=len(flags))]


def logistic_normal(observed: list[float], expected: list[float], kept: dict[str, bool]) -> float:
    """Through the logs of each share over the last, whose covariance is σ² (I + 1 1')."""
    pairs = [(seen, fitted) for seen, fitted in zip(observed, expected) if seen > 0]
    bins, total = len(pairs), sum(observed)
    gaps = [math.log(seen / pairs[-1][0] / (fitted / pairs[-1][1])) for seen, fitted in pairs[:-1]]
    return ((sum(gap ** 2 for gap in gaps) - sum(gaps) ** 2 / bins) / (2 * SIGMA ** 2)
            + kept["log_sigma"] * (bins - 1) * math.log(SIGMA)
            + kept["two_pi"] * ((bins - 1) * HALF_LOG_TWO_PI + math.log(bins) / 2)
            + kept["log_observed"] * sum(math.log(seen / total) for seen, _ in pairs))


class ChoicesTest(ProgramTest):
    def case(self, components: list[Json], lines: list[str] | None, fish: Json = FISH,
             settings: Json | None = None, **changes: Any) -> str:
        observations = {"components": components, **(settings or {})}
        if lines is not None:
            self.write("observed.csv", "\n".join(["quantity,sex,age,year,value", *lines, ""]))
            observations["file"] = "observed.csv"
        self.write("case.json", stock(fish, observations=observations, **changes))
        return "case.json"

    def audit(self, rows: Rows, status: int = 0) -> Json:
        verdict: Json = self.verdict("audit", self.write_rows("got.csv", rows), "--case",
                                     "case.json", "--strict", status=status)
        return verdict

    def assert_part(self, rows: Rows, name: str, want: float) -> None:
        """`run` gives it, and `audit` accepts it with nothing beside it."""
        self.assert_close(select(rows, "objective", item=name), [want], 1e-12)
        self.audit([{**row, "value": repr(want)} for row in rows
                    if row["quantity"] == "objective" and row["item"] == name])

    @staticmethod
    def shares(rows: Rows, year: int) -> list[float]:
        caught = [sum(select(rows, "catch_numbers", year=year, sex=sex, age=age))
                  for sex, age in BINS]
        return [one / sum(caught) for one in caught]


class Constants(ChoicesTest):
    def test_the_lognormal_keeps_each_one_apart_whatever_full_densities_says(self) -> None:
        for turn, kept in enumerate(choices("log_sigma", "two_pi", "log_observed")):
            rows = self.table("run", self.case([{**CATCH, "constants": kept}], CATCH_LINES,
                                               settings={"full_densities": turn % 3 == 0}))
            of_logs = -sum(math.log(NormalDist(math.log(fitted), 0.3).pdf(math.log(seen)))
                           for seen, fitted in zip(LANDED, select(rows, "predicted")))
            logs = sum(map(math.log, LANDED))
            self.assert_part(rows, "landed", of_logs + kept["log_observed"] * logs - 3 * (
                (not kept["log_sigma"]) * math.log(0.3) + (not kept["two_pi"]) * HALF_LOG_TWO_PI))
            self.assert_close(select(rows, "log_likelihood"), [-of_logs - logs], 1e-12)

    def test_a_sum_of_squares_and_the_multinomial_coefficient(self) -> None:
        squares = {"name": "landed", "quantity": "catch_biomass", "likelihood": "normal",
                   "cv": 0.2, "constants": {"log_sigma": False}}
        rows = self.table("run", self.case(
            [squares, {**MULTINOMIAL, "constants": {"coefficient": True}}],
            CATCH_LINES + SHARE_LINES))
        self.assert_part(rows, "landed", sum(
            ((seen / fitted - 1) / 0.2) ** 2 / 2
            for seen, fitted in zip(LANDED, select(rows, "predicted", item="landed"))))
        self.assert_part(rows, "both", -3 * math.lgamma(N + 1) + sum(
            math.lgamma(N * seen + 1) - N * seen * math.log(fitted)
            for year, shares in zip(YEARS, SHARES)
            for seen, fitted in zip(shares, self.shares(rows, year))))

    def test_a_finding_prints_just_the_constants_that_are_kept(self) -> None:
        for kept in choices("log_sigma", "two_pi", "log_observed"):
            rows = self.table("run", self.case([{**CATCH, "constants": kept}], CATCH_LINES))
            wrong = [{**row, "value": "77.7"} for row in rows
                     if (row["quantity"], row["item"]) == ("objective", "landed")]
            formula = self.audit(wrong, status=1)["findings"][0]["equation"].split("]")[0]
            self.assertEqual([words in formula for words in ["log σ", "2π", "log observed"]],
                             list(kept.values()))

    def test_a_flag_that_has_no_use_is_refused(self) -> None:
        for component, flag, value in [(CATCH, "coefficient", True), (MULTINOMIAL, "two_pi", True),
                                       (MULTINOMIAL, "log_sigma", False)]:
            self.refuses(["run", self.case([{**component, "constants": {flag: value}}], None)],
                         f"case.json: observations.components.{component['name']}.constants.{flag}")
        settings = {"survival_deviations": {"constants": {"log_observed": True}}}
        self.refuses(["run", self.case([], None, settings=settings)],
                     "observations.survival_deviations.constants.log_observed", "only log_sigma")

    def test_the_checksum_of_stored_tables_stays(self) -> None:
        """Origin: pinned."""
        rows = self.table("run", CASES / "residuals-of-each-likelihood" / "case.json")
        self.assertEqual(select(rows, "data_checksum"), [739830267])


class Compositions(ChoicesTest):
    def test_sexes_and_ages_make_one_sample(self) -> None:
        rows = self.table("run", self.case([MULTINOMIAL], SHARE_LINES))
        self.assertEqual(select(rows, "observation_count"), [3])
        means = []
        for year, shares in zip(YEARS, SHARES):
            fitted = self.shares(rows, year)
            self.assert_close(select(rows, "predicted", year=year), fitted, 1e-13)
            seen, mean, square = (sum(age ** power * one for (_, age), one in zip(BINS, values))
                                  for values, power in [(shares, 1), (fitted, 1), (fitted, 2)])
            means.append((seen - mean) / math.sqrt((square - mean ** 2) / N))
        self.assert_close(select(rows, "francis_weight"), [1 / statistics.variance(means)], 1e-11)
        self.audit(rows)
        page = self.masref("run", "case.json", "--html", "-").stdout
        self.assertTrue("both, female: mean fit" in page and "both, male: residuals" in page)

    def test_shares_within_each_sex_are_refused(self) -> None:
        within = [f"catch_sex_age_proportion,{sex},{age},1991,0.3333" for sex, age in BINS]
        self.refuses(["run", self.case([MULTINOMIAL], within)], "line 2", "the sexes together")
        self.refuses(["run", self.case([MULTINOMIAL], ["catch_sex_age_proportion,,1,1991,1"])],
                     "line 2", "sex: expected one of the case's")

    def test_a_candidates_own_shares_are_audited(self) -> None:
        rows = self.table("run", self.case([], []))
        cell = next(row for row in rows if row["quantity"] == "catch_numbers"
                    and (row["sex"], row["age"], row["year"]) == ("male", "2", "1992"))
        weighed = select(rows, "catch_biomass", year=1992, sex="male")
        right = {"catch_sex_age_proportion": self.shares(rows, 1992)[4],
                 "catch_biomass_proportion": weighed[1] / sum(weighed)}
        for (quantity, value), other in zip(right.items(), reversed(right.values())):
            self.audit([{**cell, "quantity": quantity, "value": repr(value)}])
            self.audit([{**cell, "quantity": quantity, "value": repr(other)}], status=1)

    def test_shares_of_a_surveys_biomass(self) -> None:
        component = {"quantity": "survey_biomass_proportion", "likelihood": "multinomial", "n": N}
        lines = [f"survey_biomass_proportion,,{age},1992,{age / 6}" for age in [1, 2, 3]]
        rows = self.table("run", self.case([component], lines, surveys=[
            {"name": "s", "selectivity": at_age(0.5, 1, 0.8), "time": 0.6}]))
        weighed = [sum(select(rows, "survey_biomass", year=1992, age=age)) for age in [1, 2, 3]]
        self.assert_close(select(rows, "predicted"), [one / sum(weighed) for one in weighed], 1e-13)
        self.audit(rows)

    def test_discards_are_observed_apart_from_landings(self) -> None:
        components: list[Json] = [
            {**CATCH, "name": "total", "quantity": "discard_biomass"},
            {**MULTINOMIAL, "name": "ages", "quantity": "discard_proportion"}]
        lines = ["discard_biomass,,,1992,300",
                 *(f"discard_proportion,,{age},1992,{age / 6}" for age in [1, 2, 3])]
        self.refuses(["run", self.case(components, lines)], "no fleet with `retention`")
        fleets = [trawl(name="line"),
                  trawl(retention=at_age(0.2, 0.7, 0.9), discard_mortality=0.4)]
        rows = self.table("run", self.case(components, lines, fleets=fleets))
        thrown = [sum(select(rows, "catch_numbers", fleet="trawl", year=1992, age=age)) * odds
                  for age, odds in [(1, 8 / 2), (2, 3 / 7), (3, 1 / 9)]]
        self.assert_close(select(rows, "predicted"),
                          [thrown[0] + 2 * thrown[1] + 4 * thrown[2],
                           *(one / sum(thrown) for one in thrown)], 1e-13)
        self.audit([row for row in rows if row["quantity"] in OF_THE_FIT])
        self.refuses(["simulate", self.case([{**components[0], "fleet": "line"}], None,
                                            fleets=fleets), "--seed", 1], "fleet with `retention`")


class LogisticNormal(ChoicesTest):
    def test_each_choice_of_constants_with_a_zero_and_a_missing_bin(self) -> None:
        for kept in choices("log_sigma", "two_pi", "log_observed"):
            rows = self.table("run", self.case([{**LOGISTIC, "constants": kept}], SHARE_LINES[:-1]))
            seen = [*SHARES[:2], SHARES[2][:-1]]
            self.assert_part(rows, "both", sum(
                logistic_normal(shares, self.shares(rows, year), kept)
                for year, shares in zip(YEARS, seen)))
        self.assert_close(select(rows, "log_likelihood"), [-select(rows, "objective")[0]], 1e-14)
        self.assertEqual([len(select(rows, name)) for name in
                          ["predicted", "residual", "francis_weight"]], [17, 16, 0])

    def test_eval(self) -> None:
        rows = self.table("eval", "logistic_normal", "observed=0.2,0,0.5,0.3",
                          "expected=0.1,0.2,0.3,0.4", f"sigma={SIGMA}")
        self.assert_close(select(rows, "nll") + select(rows, "nll_full"), [
            logistic_normal([0.2, 0, 0.5, 0.3], [0.1, 0.2, 0.3, 0.4],
                            {"log_sigma": True, "two_pi": full, "log_observed": full})
            for full in [False, True]], 1e-13)
        self.refuses(["eval", "logistic_normal", "observed=0.5,0.5", "expected=1,0", "sigma=1"],
                     "bin 2 is impossible")

    def test_rounding_is_allowed_for_and_hides_no_slip(self) -> None:
        rows = [row for row in self.table("run", self.case([LOGISTIC], SHARE_LINES))
                if row["quantity"] in OF_THE_FIT]
        for digits in [3, 4, 6, 10]:
            self.audit([{**row, "value": f"{float(row['value']):.{digits}g}"} for row in rows])
        # Residuals without their factor for the lost degree of freedom.
        factors = {"residual": math.sqrt(5 / 6)}
        wrong = [{**row, "value": f"{float(row['value']) * factors.get(row['quantity'], 1):.4g}"}
                 for row in rows]
        findings = self.audit(wrong, status=1)["findings"]
        self.assertEqual([one["place"]["quantity"] for one in findings], ["residual"])

    def test_rounded_predictions_excuse_no_wrong_part(self) -> None:
        rows = self.table("run", self.case([LOGISTIC], SHARE_LINES))
        printed = [{**row, "value": f"{float(row['value']):.3g}"}
                   for row in rows if row["quantity"] == "predicted"]
        kept = {"log_sigma": True, "two_pi": False, "log_observed": False}
        part = sum(logistic_normal(shares, select(printed, "predicted", year=year), kept)
                   for year, shares in zip(YEARS, SHARES))
        row = next(row for row in rows if (row["quantity"], row["item"]) == ("objective", "both"))
        self.audit([*printed, {**row, "value": repr(part * 1.03)}], status=1)

    def test_refusals(self) -> None:
        self.refuses(["run", self.case([{**LOGISTIC, "n": 5}], None)], ".n: does not belong")
        self.refuses(["run", self.case([{**BOTH, "likelihood": "logistic_normal"}], None)],
                     "both.sigma: missing")
        self.refuses(["run", self.case([LOGISTIC], SHARE_LINES,
                                       fleets=[trawl(selectivity=at_age(0, 1, 1))])],
                     "line 2", "0.05 is impossible")

    def test_draws_have_standard_residuals_and_a_fit_finds_their_sigma(self) -> None:
        years = {"first": 1, "last": 400}
        self.masref("simulate", self.case([LOGISTIC], None, years=years), "--seed", 3,
                    "-o", "drawn.csv")
        rows = self.table("run", "case.json", "--observations", "drawn.csv")
        residuals = select(rows, "residual")
        self.assertEqual(len(residuals), 400 * 6)
        # The mean square is chi-square over its 400 x 5 degrees of freedom.
        mean_square = statistics.fmean(one ** 2 for one in residuals)
        self.assertLess(abs(mean_square - 1), 4 * math.sqrt(2 / 2000))
        self.case([{**LOGISTIC, "sigma": 1.5}], None, years=years, estimate=[
            {"parameter": "observations.components.both.sigma", "scale": "log"}])
        fit = self.table("fit", "case.json", "--observations", "drawn.csv")
        self.assert_close(select(fit, "parameter"), [SIGMA * math.sqrt(mean_square)], 1e-5)

    def test_resampled_residuals_keep_their_spread(self) -> None:
        """Only the second composition has a zero, so it alone can take another's residuals here."""
        estimate = [{"parameter": "observations.components.both.sigma", "scale": "log"}]
        case = self.case([LOGISTIC], SHARE_LINES[:12], estimate=estimate)
        fitted = self.shares(self.table("run", case), 1991)
        none = {"log_sigma": False, "two_pi": False, "log_observed": False}
        first, borrowed = (logistic_normal(shares, fitted, none) for shares in
                           [SHARES[0], [one * (other > 0) for one, other in zip(*SHARES[:2])]])
        own = logistic_normal(SHARES[1], self.shares(self.table("run", case), 1992), none)
        self.masref("sample", case, "--method", "residual", "--count", 20, "--seed", 1,
                    "--draws", "draws.csv")
        with open(self.folder / "draws.csv", newline="") as stream:
            drawn = {round(float(row[estimate[0]["parameter"]]), 4)
                     for row in csv.DictReader(stream)}
        self.assertEqual(drawn, {round(SIGMA * math.sqrt(2 * (first + second) / 9), 4)
                                 for second in [own, borrowed]})
        self.refuses(["diagnose", case, "--reweight", "francis"], "multinomial or robust_normal")


class Monitoring(ChoicesTest):
    def test_an_assessment_of_exact_compositions_and_discards_knows_the_truth(self) -> None:
        components = [{**LOGISTIC, "sigma": 1e-4},
                      {**CATCH, "quantity": "discard_biomass", "sd": 1e-4}]
        fleets = [trawl(retention=at_age(0.2, 0.7, 0.9), discard_mortality=0.4)]
        truth = stock(FISH, fleets=fleets, observations={"components": components})
        self.write("truth.json", truth)
        self.write("assessed.json", {
            **truth, "populations": [{**FISH, "natural_mortality": by("sex", [0.3, 0.3]),
                                      "recruitment": recruiting(r0=1300)}],
            "estimate": [{"parameter": f"populations.cod.{path}", "scale": "log"}
                         for path in ["natural_mortality", "recruitment.r0"]]})
        rule = {"f": 0.3, "trigger": 0.6, "limit": 0.1}
        rows = self.table("mse", self.write("study.json", {
            "masref_study": 1, "years": 2, "replicates": 2,
            "operating_models": [{"name": "m", "case": "truth.json"}],
            "strategies": [{"name": "perfect", "rule": rule},
                           {"name": "fit", "rule": rule,
                            "assessment": {"model": "fit", "case": "assessed.json"}}]}))
        self.assert_close(*(select(rows, "strategy_yearly_catch", item=f"{name}/m/mean")
                            for name in ["fit", "perfect"]), 2e-3)


def recruiting(**more: Any) -> Json:
    return {"model": "mean", "r0": 1000, "female_fraction": 0.4, **more}


class Deviations(ChoicesTest):
    @staticmethod
    def nll(*pairs: tuple[float, float]) -> float:
        return -sum(math.log(NormalDist(0, sigma).pdf(value)) for value, sigma in pairs)

    def test_a_year_has_its_own_sigma_or_no_term(self) -> None:
        pairs = [(0.3, 0.5), (-0.7, 0.6), (0.2, 0.9)]
        given = recruiting(deviations=by("year", [0.3, -0.7, 0.2]), bias_ramp=0.3,
                           sigma=by("year", [0.5, 0.6, 0.9]))
        early = {**given, "deviation_years": {"first": 1991, "last": 1992}}
        first = {"first_recruits": "equilibrium"}
        for fish, terms in [(cod(recruitment=given), pairs), (cod(recruitment=early), pairs[:2]),
                            (cod(recruitment=early, initial=first), pairs[1:2])]:
            settings = {"recruitment_deviations": {"constants": {"two_pi": True}, "weight": 2}}
            self.assert_part(self.table("run", self.case([], [], fish, settings)),
                             "recruitment_deviations.cod", 2 * self.nll(*terms))
        shared = cod(recruitment={**given, "deviations": 0.3}, initial=first)
        self.assertIn("uses only that of year 1991 (0.5)",
                      self.masref("run", self.case([], [], shared, settings)).stderr)
        self.assert_part(self.table("run", "case.json"), "recruitment_deviations.cod",
                         2 * self.nll(pairs[0]))

    def test_survival_has_no_term_in_the_first_year_or_age(self) -> None:
        sigma = by("age", [9, 0.2, 0.5])
        for deviations, terms in [
                (by("year age", [[5, 5, 5], [5, 0.1, -0.3], [5, 0.4, 0.6]]),
                 [(0.1, 0.2), (-0.3, 0.5), (0.4, 0.2), (0.6, 0.5)]),
                (by("year", [5, 0.1, -0.3]), [(0.1, 0.2), (-0.3, 0.2)]),
                (by("age", [5, 0.1, -0.3]), [(0.1, 0.2), (-0.3, 0.5)])]:
            fish = cod(survival={"deviations": deviations, "sigma": sigma})
            rows = self.table("run", self.case([], [], fish, {"full_densities": True}))
            self.assert_part(rows, "survival_deviations.cod", self.nll(*terms))
        off = {"survival_deviations": {"active": False}}
        self.assertEqual(select(self.table("run", self.case([], [], fish, off)), "objective"), [0])
        self.refuses(["run", self.case([], [], cod(survival={"deviations": 0.1}))],
                     "survival_deviations.cod", "sigma above 0")

    def drawn(self, fish: Json, **changes: Any) -> Json:
        self.masref("simulate", self.case([CATCH], None, fish, **changes), "--seed", 4,
                    "--deviations", "true.json", "-o", "drawn.csv")
        population: Json = json.loads((self.folder / "true.json").read_text())["populations"][0]
        return population

    def test_recruitment_is_drawn_by_each_years_sigma(self) -> None:
        fish = self.drawn(cod(recruitment=recruiting(sigma=1)))
        [plain] = fish["recruitment"]["deviations"]["values"]
        later = recruiting(sigma=by("year", [0.5, 0.25, 2]),
                           deviation_years={"first": 1992, "last": 1993})
        self.assertEqual(self.drawn(cod(recruitment=later))["recruitment"]["deviations"]["values"],
                         [[0, plain[1] * 0.25, plain[2] * 2]])

    def test_one_curve_draws_as_its_natal_area_would(self) -> None:
        files = []
        for spread in [{"natal_area": "b", "distribution": [[0, 0.7, 0.3]] * 3},
                       {"area_shares": by("area", [0, 0.7, 0.3])}]:
            fish = self.drawn(cod(recruitment=recruiting(sigma=0.5, **spread), habitat=["b", "c"]),
                              areas=["a", "b", "c"])
            files.append((self.folder / "drawn.csv").read_text())
        self.assertEqual(fish["recruitment"]["deviations"]["by"], ["year"])
        self.assertEqual(*files)

    def test_survival_is_drawn_by_each_ages_sigma(self) -> None:
        survival = {"sigma": by("age", [9, 0.1, 0.3])}
        drawn = self.drawn(cod(survival=survival), years={"first": 1, "last": 501})
        self.assertEqual(drawn["survival"]["deviations"]["by"], ["area", "sex", "age", "year"])
        [[females, males]] = drawn["survival"]["deviations"]["values"]
        self.assertEqual({*females[0], *(years[0] for years in males)}, {0})
        for age, sigma in [(1, 0.1), (2, 0.3)]:
            squares = [(one / sigma) ** 2 for one in females[age][1:] + males[age][1:]]
            self.assertLess(abs(statistics.fmean(squares) - 1), 4 * math.sqrt(2 / 1000))
        shared = self.drawn(cod(survival={**survival, "deviations": by("year", [0, 0, 0])}))
        self.assertEqual(shared["survival"]["deviations"]["by"], ["year"])

    def test_the_production_model_has_no_survival_deviations(self) -> None:
        index = {**CATCH, "name": "index", "quantity": "biomass"}
        lines = [f"biomass,,,{year},{value}" for year, value in zip(YEARS, [9e3, 11e3, 8e3])]
        predicted = []
        for more in [{}, {"survival": {"deviations": 0.3, "sigma": 0.4, "bias_correction": True}}]:
            case = self.case([index], lines, cod(**more), estimate=[
                {"parameter": "populations.cod.recruitment.r0", "scale": "log"}])
            predicted.append(select(self.table("diagnose", case, "--production-model"),
                                    "production_model_predicted"))
        self.assert_close(*predicted, 1e-5)
