"""masref audit and compare on a forecast. Origin: analytic, by the model below, which is written
from docs/forecast.md; `Own` holds the audit against masref's forecast, its second opinion."""
import json
import math
import random
import statistics

from program import CASES, EXAMPLES, INDICES, ProgramTest, select
from small_stock import at_age, by, cod, curve, stock, trawl

SEXES = {"female": 0.4, "male": 0.6}
WEIGHT, MATURE = (1, 2, 4), (0, 0.6, 1)
SELECTED = {"trawl": (0.3, 1, 1), "line": (0.1, 0.5, 0.9)}
PAST_F = {"trawl": (0.1, 0.3, 0.24), "line": (0.2, 0.1, 0.06)}
INNOVATIONS, PHI, SIGMA = (0.3, -0.2, 0.5), 0.4, 0.5
FIRST, YEARS = 1994, 3
RULE = {"f": 0.5, "f_min": 0.05, "trigger": 0.9, "limit": 0.2}
RISK = {"f_limit": 0.29, "biomass_limit": 0.5, "biomass_target": 0.6}
RANDOM = {"replicates": 200, "rule": RULE, "recruitment": {"sigma": 0.6}, "risk": RISK}


def case(**block):
    recruitment = curve(0.7, deviations=by("year", INNOVATIONS), sigma=SIGMA, autocorrelation=PHI)
    fleets = [trawl(name=name, selectivity=at_age(*SELECTED[name]), f=by("year", PAST_F[name]))
              for name in SELECTED]
    return stock(cod(recruitment=recruitment), fleets=fleets, forecast={"years": YEARS, **block})


def row(quantity, value, **key):
    return {**dict.fromkeys(INDICES, ""), **key, "quantity": quantity, "value": value}


def mortality(f):
    return [0.2 + sum(f[name] * SELECTED[name][age] for name in f) for age in range(3)]


def spawners(numbers, f):
    return sum(0.4 * n * w * m * math.exp(-0.3 * z)
               for n, w, m, z in zip(numbers, WEIGHT, MATURE, mortality(f)))


def catches(numbers, f):
    return {name: sum(n * w * s * f[name] * -math.expm1(-z) / z
                      for n, w, s, z in zip(numbers, WEIGHT, SELECTED[name], mortality(f)))
            for name in f}


UNFISHED = [1000, 1000 * math.exp(-0.2), 1000 * math.exp(-0.4) / -math.expm1(-0.2)]
B0 = spawners(UNFISHED, {})


def grid(f):
    """The fleets had 0.24 and 0.06 in the last year."""
    return {"trawl": 0.8 * f, "line": 0.2 * f}


def root(function, wanted):
    low, high = 0, 5
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < wanted else (low, middle)
    return low


def taking(numbers, catch):
    return grid(root(lambda f: sum(catches(numbers, grid(f)).values()), catch))


def rule_f(before):
    return 0.05 + 0.45 * min(1, max(0, (before["spawners"] / B0 - 0.2) / 0.7))


def ruled(year, numbers, before):
    return grid(rule_f(before))


def limited(year, numbers, before):
    at_f, last = sum(catches(numbers, ruled(year, numbers, before)).values()), before["catch"]
    return taking(numbers, min(max(at_f, 0.98 * last), 1.02 * last))


def by_fleet(year, numbers, before):
    f = {"trawl": 0.24 * (1.5, 0.5, 0.5)[year]}
    return {**f, "line": root(lambda line: catches(numbers, {**f, "line": line})["line"], 400)}


def project(fishing, draws=(0, 0, 0), sigma=0, factor=1, state=None, recruits=None):
    """Each year's numbers of both sexes, F, female spawners and catch. `factor` is a slip."""
    years, numbers, parents = [], list(UNFISHED), B0
    variance = SIGMA ** 2 / (1 - PHI ** 2)
    deviation = INNOVATIONS[0] / math.sqrt(1 - PHI ** 2)
    for year in range(-3, YEARS):
        if year > -3:
            deviation = PHI * deviation + (INNOVATIONS[year] if year < 0 else sigma * draws[year])
        if year >= 0:
            variance = PHI ** 2 * variance + sigma ** 2
        numbers = list(state) if year == 0 and state else numbers
        numbers[0] = 4 * 0.7 * 1000 * parents / (B0 * 0.3 + parents * 2.5)
        numbers[0] *= math.exp(deviation - variance / 2) * (factor if year >= 0 else 1)
        numbers[0] = recruits(years) if recruits and year >= 0 else numbers[0]
        f = ({name: PAST_F[name][year] for name in PAST_F} if year < 0
             else fishing(year, numbers, years[-1]))
        parents = spawners(numbers, f)
        years.append({"numbers": numbers, "f": f, "spawners": parents,
                      "catch": sum(catches(numbers, f).values())})
        left = [n * math.exp(-z) for n, z in zip(numbers, mortality(f))]
        numbers = [0, left[0], left[1] + left[2]]
    return years


def path(years, without=()):
    rows = []
    for year, now in enumerate(years, FIRST - 3):
        for sex, share in SEXES.items():
            rows += [row("numbers", share * n, sex=sex, age=age, year=year)
                     for age, n in enumerate(now["numbers"], 1)]
            rows.append(row("recruits", share * now["numbers"][0], sex=sex, year=year))
        rows.append(row("spawning_biomass", now["spawners"], sex="female", year=year))
        for name, caught in catches(now["numbers"], now["f"]).items():
            rows.append(row("catch_biomass", caught, fleet=name, year=year))
            rows.append(row("fishing_mortality", now["f"][name], fleet=name, year=year))
    return [one for one in rows if one["quantity"] not in without]


def measures(now):
    biomass = sum(n * w for n, w in zip(now["numbers"], WEIGHT))
    return {"spawning_biomass": now["spawners"], "depletion": now["spawners"] / B0,
            "biomass": biomass, "recruits": now["numbers"][0], "catch_biomass": now["catch"],
            "f": sum(now["f"].values()), "harvest_rate": now["catch"] / biomass}


def summaries(paths, interim=0):
    rows = [row("forecast_" + name, value, year=FIRST - 3 + year, item="history")
            for year in range(3) for name, value in measures(paths[0][year]).items()]
    rows.append(row("risk_threshold", 0.5 * B0, item="biomass_limit"))
    for year in range(YEARS):
        for name in measures(paths[0][0]):
            values = sorted(measures(one[3 + year])[name] for one in paths)
            items = {"mean": statistics.fmean(values), "sd": statistics.pstdev(values)}
            for percent in (5, 50, 55, 95):
                rank, rest = divmod(percent * len(values), 100)
                items[f"p{percent}"] = (values[rank] + values[rank - (rest == 0)]) / 2
            rows += [row("forecast_" + name, value, year=FIRST + year, item=item)
                     for item, value in items.items()]
    for name, happens in [("overfishing", lambda now: sum(now["f"].values()) > 0.29),
                          ("below_limit", lambda now: now["spawners"] < 0.5 * B0)]:
        spans = {FIRST + k: [3 + k] for k in range(YEARS)}
        for year, span in {**spans, "": range(3 + interim, 3 + YEARS)}.items():
            share = statistics.fmean(any(happens(one[k]) for k in span) for one in paths)
            rows.append(row("probability_" + name, share, year=year))
    return rows


def replicates(seed, count=200, spread=1, **slip):
    """The rows of summaries, of replicates and of deviates."""
    generator = random.Random(seed)
    all_draws = [[generator.gauss(0, spread) for _ in range(YEARS)] for _ in range(count)]
    paths = [project(ruled, draws, 0.6, **slip) for draws in all_draws]
    places = [(number, year) for number in range(count) for year in range(YEARS)]
    return (summaries(paths),
            [row("forecast_" + name, value, year=FIRST + year, item=number + 1)
             for number, year in places
             for name, value in measures(paths[number][3 + year]).items()],
            [row("recruitment_deviate", all_draws[number][year], year=FIRST + year, item=number + 1)
             for number, year in places])


def changed(rows, quantity, change, **key):
    chosen = [one["quantity"] == quantity and all(one[name] == key[name] for name in key)
              for one in rows]
    assert any(chosen)
    return [{**one, "value": change(one["value"])} if pick else one
            for one, pick in zip(rows, chosen)]


def rounded(rows, digits):
    return [{**one, "value": f"{one['value']:.{digits}g}"} for one in rows]


class ForecastAudit(ProgramTest):
    def judge(self, model, rows, status=0, command="audit"):
        files = [self.write("case.json", model), self.write_rows("rows.csv", rows)]
        words = files if command == "compare" else [files[1], "--case", files[0]]
        return self.verdict(command, *words, status=status)

    def passes_whole(self, model, rows, command="audit"):
        self.assertEqual(self.judge(model, rows, command=command)["compared"], len(rows))

    def passes_but_for_monte_carlo_error(self, model, rows, command="audit"):
        verdict = self.judge(model, rows, command=command)
        wide = [int(gap["what"].split("(")[1].split()[0]) for gap in verdict["unchecked"]
                if "Monte Carlo error is over 50%" in gap["needs"]]
        self.assertEqual(verdict["compared"] + sum(wide), len(rows))
        return verdict

    def finding(self, model, rows, check, words, command="audit"):
        findings = self.judge(model, rows, 1, command)["findings"]
        self.assertEqual([one["check"] for one in findings], [check], findings)
        self.assertIn(words, findings[0]["equation"])
        return findings[0]


BLOCKS = [
    ({}, lambda *_: grid(0.3), "the last year's F"),
    ({"f": [0.4, 0.15]}, lambda year, *_: grid(0.15 if year else 0.4), "forecast.f"),
    ({"f": 0.4, "interim_years": 1, "implementation": {"bias": 1.2}},
     lambda year, *_: grid(0.48 if year else 0.4), "forecast.f"),
    ({"catch": 2500}, lambda year, numbers, _: taking(numbers, 2500), "forecast.catch"),
    ({"fleets": [{"name": "trawl", "f": 0.11}, {"name": "line", "f": 0.33}]},
     lambda *_: {"trawl": 0.11, "line": 0.33}, "the fleet's f"),
    ({"rule": RULE}, ruled, "the rule's F"),
    ({"rule": RULE, "f": 0.7, "interim_years": 1},
     lambda year, *rest: ruled(year, *rest) if year else grid(0.7), None),
    ({"rule": {**RULE, "max_change": 0.02}}, limited, "max_change"),
    ({"rule": {**RULE, "max_change": 0.02}, "implementation": {"bias": 1.2}},
     lambda *now: {name: 1.2 * f for name, f in limited(*now).items()}, "max_change"),
    ({"fleets": [{"name": "trawl", "effort": [1.5, 0.5]}, {"name": "line", "catch": 400}]},
     by_fleet, None)]


class OnePath(ForecastAudit):
    def test_every_kind_of_fishing_passes_whole(self):
        for block, fishing, _ in BLOCKS:
            with self.subTest(block):
                years = project(fishing)
                self.passes_whole(case(**block), path(years))
                self.passes_whole(case(**block), path(years), "compare")
                self.passes_whole(case(**block), rounded(path(years), 5))
                self.passes_whole(case(**block), path(years, ["fishing_mortality"]))
                self.passes_whole(case(**block), path(years, ["fishing_mortality", "numbers"]))
                self.passes_whole(case(**block, risk=RISK),
                                  summaries([years], block.get("interim_years", 0)))

    def test_a_wrong_f_is_one_finding_with_its_own_equation(self):
        for block, fishing, words in BLOCKS:
            with self.subTest(block):
                years = project(lambda *now, right=fishing: {
                    name: 1.01 * f for name, f in right(*now).items()})
                self.judge(case(**block), path(years, ["fishing_mortality"]), 1)
                for command in ["audit", "compare"] if words else []:
                    self.finding(case(**block), path(years), "mortality", words, command)

    def test_the_rule_reads_the_candidates_own_biomass(self):
        years = project(ruled, factor=3)
        found = self.finding(case(rule=RULE), path(years), "recruitment", "φ")
        self.assertEqual(found["failed"], 2 * YEARS)
        years = project(lambda *now: grid(0.9 * rule_f(now[2])))
        found = self.finding(case(rule=RULE), path(years), "mortality", "the rule's F")
        self.assert_close([one["value"] for one in found["inputs"][:2]],
                          [years[2]["spawners"], B0], 1e-12)

    def test_a_catch_that_cannot_be_taken_falls_short(self):
        years = project(lambda *_: grid(5))
        rows = path(years) + [row("catch_shortfall", 1e5 - now["catch"], year=year)
                              for year, now in enumerate(years[3:], FIRST)]
        self.passes_whole(case(catch=1e5), rows)
        self.finding(case(catch=1e5), changed(rows, "catch_shortfall", lambda x: x + 1, year=FIRST),
                     "catch", "shortfall")

    def test_it_starts_from_the_state(self):
        state = (0, 700, 1900)
        self.write_rows("state.csv", [row("final_numbers", share * n, sex=sex, age=age)
                                      for sex, share in SEXES.items()
                                      for age, n in enumerate(state, 1)])
        model = case(f=0.2, states="state.csv")
        for command in ["audit", "compare"]:
            self.passes_whole(model, path(project(lambda *_: grid(0.2), state=state)), command)
        rows = path(project(lambda *_: grid(0.2), state=(0, 750, 1900)))
        self.finding(model, rows, "survival", "forecast.states")

    def test_one_past_year_is_not_random(self):
        model = case(rule=RULE, recruitment={"from": "past_recruits",
                                             "years": {"first": 1992, "last": 1992}})
        self.passes_whole(model, path(project(ruled, recruits=lambda past: past[1]["numbers"][0])))
        self.finding(model, path(project(ruled, recruits=lambda past: past[2]["numbers"][0])),
                     "recruitment", "past year")

    def test_random_recruits_need_their_deviates(self):
        draws = (0.7, -1.1, 0.2)
        rows = path(project(ruled, draws, 0.6))
        verdict = self.judge(case(**RANDOM), rows)
        self.assertEqual(verdict["compared"], len(rows) - 2 * YEARS)
        self.assertEqual(self.judge(case(**RANDOM), rows, 0, "compare")["rows_not_checked"],
                         2 * YEARS)
        self.assertIn("recruitment is random", json.dumps(verdict))
        self.finding(case(**RANDOM), changed(rows, "catch_biomass", lambda x: 1.1 * x, year=FIRST),
                     "catch", "catch biomass")
        deviates = [row("recruitment_deviate", z, year=year) for year, z in enumerate(draws, FIRST)]
        self.passes_whole(case(**RANDOM), rows + deviates)
        self.finding(case(**RANDOM), path(project(ruled, draws, 0.6, factor=3)) + deviates,
                     "recruitment", "σz")

    def test_only_the_blocks_years_are_checked(self):
        rows = path(project(lambda *_: grid(0.3)))
        self.assertEqual(self.judge(case(years=1), rows)["compared"], len(rows) * 4 // 6)
        model = case()
        del model["forecast"]
        self.assertEqual(self.judge(model, rows)["compared"], len(rows) // 2)

    def test_final_numbers_follow_the_tables_own_years(self):
        years = project(lambda *_: grid(0.3))
        for count in (3, 5):
            rows = path(years[:count]) + [row("final_numbers", n, age=age)
                                          for age, n in enumerate(years[count]["numbers"][1:], 2)]
            self.passes_whole(case(), rows)
            rows += summaries([years])
            self.passes_whole(case(risk=RISK), rows)
            self.judge(case(risk=RISK), changed(rows, "final_numbers", lambda x: x + 1, age=2), 1)


class Summaries(ForecastAudit):
    def test_monte_carlo_error_is_named_and_a_very_wide_one_checks_nothing(self):
        rows = [one for one in replicates(0)[0] if one["quantity"] == "forecast_recruits"
                and one["item"] in ["mean", "p95"]]
        verdict = self.passes_but_for_monte_carlo_error(case(**RANDOM), rows)
        self.assertEqual(verdict["rows_not_checked"], YEARS)
        for form in ["markdown", "junit", "html"]:
            said = self.masref("audit", "rows.csv", "--case", "case.json", "--" + form, "-").stdout
            self.assertIn("Monte Carlo error hides", said)
            self.assertNotIn("Rounding is too coarse", said)

    def test_a_percentile_may_have_a_capital(self):
        self.passes_whole(case(rule=RULE, risk=RISK),
                          [{**one, "item": one["item"].replace("p", "P")}
                           for one in summaries([project(ruled)])])

    def test_one_impossible_replicate_or_deviate_is_one_failure(self):
        rows = sum(replicates(1, 40), [])
        for quantity, value in [("forecast_recruits", math.nan), ("forecast_f", math.inf),
                                ("recruitment_deviate", math.nan), ("recruitment_deviate", 99)]:
            wrong = changed(rows, quantity, lambda _: value, item=7, year=FIRST + 1)
            self.assertEqual(self.judge(case(**RANDOM), wrong, 1)["failed"], 1)

    def test_a_deterministic_summary_is_exact(self):
        model, rows = case(rule=RULE, risk=RISK), summaries([project(ruled)])
        for quantity, item, year in [("forecast_f", "mean", FIRST + 2),
                                     ("forecast_depletion", "p95", FIRST),
                                     ("forecast_recruits", "sd", FIRST),
                                     ("forecast_harvest_rate", "history", FIRST - 1)]:
            wrong = changed(rows, quantity, lambda x: x + 1e-4, item=item, year=year)
            self.assertEqual(self.finding(model, wrong, "forecast", "without error")["failed"], 1)
        self.finding(model, changed(rows, "probability_overfishing", lambda x: 1 - x, year=""),
                     "forecast", "1 if the event")
        self.finding(model, changed(rows, "risk_threshold", lambda x: 1.001 * x), "forecast",
                     "forecast.risk")

    def test_other_random_numbers_pass_and_tripled_recruits_do_not(self):
        for seed in range(8):
            self.passes_but_for_monte_carlo_error(case(**RANDOM), replicates(seed)[0])
        self.passes_but_for_monte_carlo_error(case(**{**RANDOM, "replicates": 20}),
                                              replicates(8, 20)[0])
        found = self.finding(case(**RANDOM), replicates(0, factor=3)[0], "forecast", "Monte Carlo")
        self.assertIn("Monte Carlo error allowed", [one["name"] for one in found["inputs"]])
        self.passes_but_for_monte_carlo_error(case(**RANDOM), replicates(0)[0], "compare")
        self.finding(case(**RANDOM), replicates(0, factor=3)[0], "forecast", "Monte", "compare")
        self.judge(case(**RANDOM), replicates(0, spread=0)[0], 1)

    def test_what_is_not_random_has_no_allowance(self):
        rows = changed(replicates(0)[0], "forecast_f", lambda x: 1.0001 * x, year=FIRST,
                       item="mean")
        self.assertEqual(self.finding(case(**RANDOM), rows, "forecast", "Monte Carlo")["failed"], 1)

    def test_summaries_must_agree_with_each_other(self):
        rows = replicates(0)[0]
        last = dict(year=FIRST + 2)
        median = select(rows, "forecast_recruits", item="p50")[-1]
        part = row("forecast_recruits", 1.001 * select(rows, "forecast_recruits", item="mean")[-1],
                   population="cod", item="mean", **last)
        for wrong in [changed(rows, "forecast_depletion", lambda x: 1.001 * x, item="mean", **last),
                      changed(rows, "forecast_recruits", lambda _: median - 1, item="p55", **last),
                      rows + [part]]:
            self.finding(case(**RANDOM), wrong, "forecast", "agree with each other")

    def test_summaries_are_of_the_own_replicates_and_those_of_their_deviates(self):
        model = case(**RANDOM)
        means, each, deviates = replicates(1, 40)
        rows = means + each + deviates
        for right in [rows, rounded(rows, 4)]:
            self.passes_whole(model, right)
        for quantity, item, change in [("forecast_biomass", "mean", lambda x: 1.0001 * x),
                                       ("forecast_biomass", "sd", lambda x: x * math.sqrt(40 / 39)),
                                       ("forecast_biomass", "p5", lambda x: 1.0001 * x),
                                       ("probability_below_limit", "", lambda x: abs(x - 0.025))]:
            self.finding(model, changed(rows, quantity, change, item=item, year=FIRST + 2),
                         "forecast", "own replicates")
        self.finding(model, sum(replicates(1, 40, factor=1.001), []), "forecast", "own deviates")
        self.finding(model, sum(replicates(1, 40, spread=3), []), "forecast", "mean 0 and sd 1")

    def test_a_few_of_many_replicates_are_not_all(self):
        means, each, deviates = replicates(2)
        rows = means + [one for one in each if one["item"] <= 3]
        self.passes_but_for_monte_carlo_error(case(**RANDOM), rows + deviates[:9])

    def test_replicates_without_deviates_can_fail_but_do_not_pass(self):
        for factor, status in [(3, 1), (1, 0)]:
            means, each, _ = replicates(3, factor=factor)
            rows = [one for one in means + each if one["quantity"] == "forecast_recruits"]
            verdict = self.judge(case(**RANDOM), rows, status)
        self.assertEqual(verdict["compared"], len(rows) - 200 * YEARS)
        self.assertIn("that replicate's deviates", json.dumps(verdict))

    def test_a_probability_is_not_checked_by_its_range(self):
        rows = path(project(ruled)) + [row("probability_near_f_target", 0.4, year=FIRST)]
        verdict = self.judge(case(rule=RULE), rows)
        self.assertEqual(verdict["compared"], len(rows) - 1)
        self.assertIn("forecast.risk", json.dumps(verdict))
        self.finding(case(rule=RULE), changed(rows, "probability_near_f_target", lambda _: 1.4),
                     "forecast", "0 to 1")


class Own(ForecastAudit):
    def audited(self, model, *options):
        """The quantities of masref's own forecast with rows that are not checked."""
        rows = self.table("forecast", model, *options)
        verdict = self.verdict("audit", self.write_rows("rows.csv", rows), "--case", model)
        compared = {one["quantity"]: one["compared"] for one in verdict["quantities"]}
        names = [one["quantity"] for one in rows]
        return {name for name in set(names) if compared.get(name) != names.count(name)}

    def test_the_suites_forecasts_and_the_example(self):
        for folder in CASES.glob("forecast-*"):
            self.assertEqual(self.audited(folder / "case.json"), set())
        self.assertEqual(self.audited(CASES / "forecast-risk-from-states" / "case.json", "--risk"),
                         set())
        self.assertEqual(self.audited(EXAMPLES / "case-study-1-forecast.json", "--each",
                                      "--replicates", 20),
                         set())

    def test_a_run_lacks_no_years_and_its_points_are_the_historys(self):
        model = self.write("case.json", case(f=0.05))
        verdict = self.judge(case(f=0.05), self.table("run", model))
        self.assertEqual((verdict["rows_not_checked"], verdict["not_checked"]), (0, []))
        rows = self.table("forecast", model) + self.table("refpoints", model, "--f-step", 0.1)
        self.assertEqual(self.judge(case(f=0.05), rows)["rows_not_checked"], 0)

    def test_draws(self):
        model = case(f=0.2, draws="draws.csv")
        model["estimate"] = [{"parameter": "populations.cod.recruitment.r0"}]
        header = "chain,iteration,populations.cod.recruitment.r0\n1,1,1300\n"
        for more, options in [("", []), ("1,2,800\n", ["--each"])]:
            self.write("draws.csv", header + more)
            rows = self.table("forecast", self.write("case.json", model))
            self.passes_but_for_monte_carlo_error(model, rows)
            self.assertEqual(self.audited("case.json", *options), set())

    def test_what_is_said_of_the_equilibria(self):
        model = {**case(), "equilibrium": {"method": "iterate"}}
        self.assertEqual(self.audited(self.write("case.json", model)), set())
        rows = self.table("forecast", "case.json")
        for quantity, words in [("initial_collapsed", "no fish"), ("initial_iterations", "stops")]:
            wrong = changed(rows, quantity, lambda x: float(x) + 7)
            self.finding(model, wrong, "initial_state", words)
