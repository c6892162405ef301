"""Audits of reference points. Origin: analytic. `Stock` is the textbook's per-recruit sum and
Beverton-Holt equilibrium, written here apart from masref, with slips that can be planted in it.
Where masref's own output is audited, the audit is its second opinion."""
import json
import math

from program import CASES, INDICES, ProgramTest, example

AGES = range(1, 7)
M = [0.45, 0.35, 0.3, 0.27, 0.25, 0.24]
WEIGHT = [0.2, 0.7, 1.4, 2.2, 3.0, 4.1]
MATURITY = [0.0, 0.1, 0.45, 0.8, 1.0, 1.0]
SELECTIVITY = [0.05, 0.25, 0.7, 0.95, 1.0, 0.9]
FEMALE, TIME, R0, STEEPNESS = 0.45, 0.25, 1000.0, 0.75
YEARLY_F = [0.2, 0.45, 0.3]
COARSE = [0, 0.07, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8]


def at_age(values):
    return {"model": "empirical", "at_age": {"by": ["age"], "values": values}}


CASE = {"masref": 1, "ages": {"first": 1, "plus": 6}, "years": {"first": 1, "last": 3},
        "populations": [{"name": "cod", "natural_mortality": {"by": ["age"], "values": M},
                         "weight": at_age(WEIGHT), "maturity": at_age(MATURITY),
                         "spawning_time": TIME,
                         "recruitment": {"model": "beverton_holt", "r0": R0, "steepness": STEEPNESS,
                                         "female_fraction": FEMALE}}],
        "fleets": [{"name": "trawl", "selectivity": at_age(SELECTIVITY),
                    "f": {"by": ["year"], "values": YEARLY_F}}]}


def root(function, low=1e-3, high=3.0):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) > 0 else (low, middle)
    return low


def slope(function, f):
    return (function(f + 1e-5) - function(f - 1e-5)) / 2e-5


def row(quantity, value, **key):
    return {"quantity": quantity, **dict.fromkeys(INDICES, ""), **key, "value": value}


class Stock:
    def __init__(self, m=M, plus_by_m=False, steepness=STEEPNESS):
        self.m, self.plus_by_m, self.steepness = m, plus_by_m, steepness

    def ages(self, f):
        alive = 1.0
        for age, (m, selected) in enumerate(zip(self.m, SELECTIVITY)):
            z = m + f * selected
            tail = 1 - math.exp(-(m if self.plus_by_m else z)) if age == 5 else 1
            yield age, alive / tail, z
            alive *= math.exp(-z)

    def yields(self, f):
        return [n * f * SELECTIVITY[age] / z * (1 - math.exp(-z)) * WEIGHT[age]
                for age, n, z in self.ages(f)]

    def ypr(self, f):
        return sum(self.yields(f))

    def sbpr(self, f):
        return sum(FEMALE * n * math.exp(-TIME * z) * MATURITY[age] * WEIGHT[age]
                   for age, n, z in self.ages(f))

    def spr(self, f):
        return self.sbpr(f) / self.sbpr(0)

    def equilibrium_recruits(self, f):
        h, spr = self.steepness, self.spr(f)
        return max(0.0, R0 * (4 * h * spr - (1 - h)) / ((5 * h - 1) * spr))

    def equilibrium_yield(self, f):
        return self.equilibrium_recruits(f) * self.ypr(f)

    def equilibrium_spawning_biomass(self, f):
        return self.equilibrium_recruits(f) * self.sbpr(f)

    def f_msy(self):
        return root(lambda f: slope(self.equilibrium_yield, f))

    def f_spr(self, percent=40):
        return root(lambda f: self.spr(f) - percent / 100)

    def curves(self, grid, names="ypr sbpr spr equilibrium_recruits equilibrium_yield"):
        return [row(name, getattr(self, name)(f), item=f) for name in names.split() for f in grid]

    def points(self):
        f, f40 = self.f_msy(), self.f_spr()
        return [row("f_msy", f), row("msy", self.equilibrium_yield(f)),
                row("ypr_msy", self.ypr(f)), row("sbpr_msy", self.sbpr(f)),
                row("recruits_msy", self.equilibrium_recruits(f)),
                row("spawning_biomass_msy", self.equilibrium_spawning_biomass(f)),
                row("f_spr", f40, item=40), row("yield_spr", self.equilibrium_yield(f40), item=40),
                *[row("relative_f", each / f, year=year) for year, each in enumerate(YEARLY_F, 1)]]


class Points(ProgramTest):
    def audit(self, rows, status, *options, case=CASE):
        path = self.write("case.json", case) if isinstance(case, dict) else case
        return self.verdict("audit", self.write_rows("got.csv", rows), "--case", path, *options,
                            status=status)

    def passes(self, rows, *options, case=CASE):
        self.assertEqual(self.audit(rows, 0, *options, case=case)["compared"], len(rows))

    def findings(self, rows, *options, case=CASE):
        return self.audit(rows, 1, *options, case=case)["findings"]

    def one_finding(self, rows, *quantities, case=CASE):
        findings = self.findings(rows, case=case)
        self.assertEqual(len(findings), 1, findings)
        self.assertIn(findings[0]["place"]["quantity"], quantities)
        return findings[0]

    def inputs(self, finding):
        return {each["name"]: each["value"] for each in finding["inputs"]}


class Curves(Points):
    def test_right_curves_and_points_pass_at_any_f(self):
        stock = Stock()
        rows = stock.curves([*COARSE, 1 / 3, 7.5]) + stock.points() + [
            row("f_max", root(lambda f: slope(stock.ypr, f))),
            row("f_0_1", root(lambda f: slope(stock.ypr, f) - 0.1 * slope(stock.ypr, 0))),
            row("f_crash", root(stock.equilibrium_recruits, high=9.0))]
        self.passes(rows)
        self.assertEqual(self.verdict("compare", "case.json", "got.csv")["compared"], len(rows))

    def test_a_wrong_plus_group_is_one_finding_with_the_terms_by_age(self):
        wrong = Stock(plus_by_m=True)
        for grid in [COARSE, [i / 100 for i in range(101)]]:
            for names in ["ypr spr", "ypr sbpr spr equilibrium_recruits equilibrium_yield"]:
                finding = self.one_finding(wrong.curves(grid, names) + wrong.points(), "ypr")
        given = self.inputs(finding)
        f = given.pop("F")
        self.assertEqual(list(given), [f"term of age {age}" for age in AGES[:-1]] +
                         ["term of the plus group (age 6)"])
        self.assert_close(list(given.values()), Stock().yields(f), 1e-11)
        compared = self.verdict("compare", "case.json", "got.csv", status=1)
        self.assertEqual(len(compared["findings"]), 1)

    def test_a_wrong_point_on_wrong_curves_is_a_second_finding(self):
        wrong = Stock(plus_by_m=True)
        rows = wrong.curves(COARSE) + [row("f_spr", 1.05 * wrong.f_spr(), item=40)]
        self.assertEqual({finding["place"]["quantity"] for finding in self.findings(rows)},
                         {"ypr", "f_spr"})

    def test_a_point_beyond_wrong_curves_is_not_checked(self):
        wrong = Stock(plus_by_m=True)
        rows = wrong.curves([0, 0.05, 0.1], "spr") + [row("f_spr", wrong.f_spr(), item=40)]
        verdict = self.audit(rows, 1)
        self.assertEqual((verdict["compared"], verdict["failed"]), (3, 2))

    def test_a_wrong_stock_recruit_curve_is_one_finding(self):
        wrong = Stock(steepness=0.6)
        self.one_finding(wrong.curves([i / 20 for i in range(17)]) + wrong.points(),
                         "equilibrium_recruits")

    def test_constant_recruits_are_one_finding_even_where_they_are_nearly_right(self):
        stock = Stock()
        stock.equilibrium_recruits = lambda f: R0
        rows = stock.curves([step / 100 for step in range(41)])
        self.one_finding([{**one, "value": f"{one['value']:.4g}"} for one in rows],
                         "equilibrium_recruits")

    def test_rounding_does_not_excuse_the_next_f_of_the_grid(self):
        stock, grid = Stock(), [step / 100 for step in range(81)]
        rows = [{**one, "value": f"{one['value']:.4g}"} for one in stock.curves(grid)]
        best, second = sorted(grid, key=stock.equilibrium_yield, reverse=True)[:2]
        self.passes(rows + [row("f_msy", best)])
        self.one_finding(rows + [row("f_msy", second)], "f_msy")

    def test_msy_does_not_mix_the_grids_recruits_with_the_solved_yield_per_recruit(self):
        stock = Stock()
        solved = stock.f_msy()
        f = round(solved, 2)
        rows = [row("f_msy", f), row("recruits_msy", stock.equilibrium_recruits(f))]
        self.passes(rows + [row("msy", stock.equilibrium_yield(f))])
        self.one_finding(rows + [row("msy", stock.ypr(solved) * stock.equilibrium_recruits(f))],
                         "msy")

    def test_curves_follow_the_candidates_own_m(self):
        other = M[:3] + [0.2] + M[4:]
        reported = [row("natural_mortality", m, age=age) for age, m in zip(AGES, other)]
        for stock in [Stock(other), Stock()]:
            finding = self.one_finding(reported + stock.curves(COARSE) + stock.points(),
                                       "natural_mortality")
            self.assertEqual(finding["failed"], 1)
        self.assertEqual(len(self.findings(reported + Stock(other, True).curves(COARSE))), 2)


class Conditions(Points):
    def judge(self, quantity, passing, failing, *options, beside=(), case=CASE, **key):
        for status, values in enumerate([passing, failing]):
            for value in values:
                with self.subTest(quantity=quantity, value=value):
                    verdict = self.audit([row(quantity, value, **key), *beside], status, *options,
                                         case=case)
                    self.assertEqual([finding["cause"] for finding in verdict["findings"]],
                                     [None] * status)

    def test_a_closer_f_never_fares_worse(self):
        self.judge("f_spr", [0.191619, 0.191613, 0.19172, 0.192, 0.191, 0.1905, 0.19],
                   [0.189703, 0.193535, 0.194, 0.2, 0.18], item=100 * Stock().spr(0.191619))

    def test_a_few_short_values_do_not_show_that_f_is_rounded_to_tenths(self):
        stock = Stock()
        self.judge("f_spr", [0.19], [0.2], item=100 * stock.spr(0.191619),
                   beside=[row("equilibrium_recruits", round(stock.equilibrium_recruits(0.3), 1),
                               item=0.3)])

    def test_an_f_that_is_one_percent_off_fails_and_a_solvers_passes(self):
        stock = Stock()
        for quantity, f, key in [("f_msy", stock.f_msy(), {}),
                                 ("f_spr", stock.f_spr(), {"item": 40}),
                                 ("f_spr", stock.f_spr(70), {"item": 70})]:
            self.judge(quantity, [f - 1e-4, f + 1e-4, round(f, 2), round(f, 3)],
                       [f"{f * 0.99:.6g}", f"{f * 1.01:.6g}"], **key)

    def test_the_grid_is_the_option_or_the_curves_items(self):
        stock = Stock()
        grid = [i / 20 for i in range(13)]
        for quantity, miss, key in [("f_msy", lambda f: -stock.equilibrium_yield(f), {}),
                                    ("f_spr", lambda f: abs(stock.spr(f) - 0.3), {"item": 30})]:
            best, second = sorted(grid, key=miss)[:2]
            self.judge(quantity, [best], [second], "--f-step", 0.05, **key)
            self.judge(quantity, [best], [second], beside=stock.curves(grid, "ypr"), **key)
            self.judge(quantity, [], [best], "--f-step", 0.001, **key)

    def test_a_coarse_curve_does_not_excuse_one_of_several_solved_points(self):
        stock = Stock()
        solved = [row("f_msy", stock.f_msy()), row("f_spr", stock.f_spr(30), item=30)]
        self.judge("f_spr", [stock.f_spr()], [0.2, 0.3], item=40,
                   beside=solved + stock.curves([i / 10 for i in range(8)], "spr"))

    def test_the_finding_shows_the_condition(self):
        given = self.inputs(self.one_finding([row("f_spr", 0.3, item=40)], "f_spr"))
        self.assert_close([given["SPR at your F, 0.3"], given["SPR wanted"]],
                          [Stock().spr(0.3), 0.4], 1e-11)

    def test_a_point_that_does_not_exist_has_no_f(self):
        """Old fish that are not caught keep more than 1% of the spawning biomass."""
        case = {**CASE, "fleets": [{"name": "trawl", "f": 0.1,
                                    "selectivity": at_age([0, 0, 0, 0, 0, 1])}]}
        self.judge("f_spr", [], [3], item=1, case=case)
        for status in range(3):
            self.audit([row("status_spr", status, item=1)], int(status != 2), case=case)

    def test_a_short_f_is_exact_or_the_rounding_of_the_right_one(self):
        stock = Stock()
        solved = {percent: stock.f_spr(percent) for percent in range(15, 75, 5)}
        points = [row("f_spr", round(f, 2), item=percent) for percent, f in solved.items()]
        f = solved[40]
        self.judge("sbpr_spr", [stock.sbpr(round(f, digits)) for digits in [2, 3, 15]],
                   [stock.sbpr(round(f, 2)) * (1 + 1e-6)], item=40,
                   beside=points)

    def test_values_need_no_f(self):
        self.judge("msy", [Stock().equilibrium_yield(f) for f in
                           [Stock().f_msy(), round(Stock().f_msy(), 2)]],
                   [Stock().equilibrium_yield(Stock().f_msy()) * 1.0001])


class OwnOutput(Points):
    def every_row(self):
        case = example("two-areas.json")
        case["reference_points"] = {"mean_f_ages": {"first": 2, "last": 4}, "percentages": [40]}
        return case, self.table("refpoints", self.write("case.json", case), "--refine", "--surface",
                                "--keep", 0.45, "--f-step", 0.25)

    def test_every_row_is_checked_at_any_rounding(self):
        case, rows = self.every_row()
        for form in ["%.17g", "%.15g", "%.6g", "%.3g", "%.5f", "%.2f"]:
            self.passes([{**each, "value": form % float(each["value"])} for each in rows],
                        case=case)

    def test_one_changed_value_of_each_quantity_is_one_finding_with_a_worked_value(self):
        case, rows = self.every_row()
        for quantity, position in {each["quantity"]: i for i, each in enumerate(rows)}.items():
            value = float(rows[position]["value"])
            value = ((value + 1) % 2 if "status" in quantity or "overfished" in quantity
                     else value * 1.03 if quantity.startswith("f_") or quantity == "optimal_f"
                     else value * (1 + 1e-6) + 1e-3)
            with self.subTest(quantity):
                changed = list(rows)
                changed[position] = {**rows[position], "value": value}
                finding = self.one_finding(changed, quantity, case=case)
                self.assertEqual(finding["failed"], 1)
                self.assertTrue(finding["equation"] and finding["inputs"])

    def test_the_whole_output_of_another_m_is_one_finding(self):
        other = {**CASE, "populations": [{**CASE["populations"][0], "natural_mortality": 0.27}]}
        rows = self.table("refpoints", self.write("other.json", other), "--f-step", 0.05)
        self.one_finding(rows, "ypr", "sbpr", "spr")

    def test_the_cases_of_reference_points(self):
        count = 0
        for about in sorted(CASES.glob("*/about.json")):
            command = json.loads(about.read_text()).get("command", ["run"])
            case = about.parent / "case.json"
            if command[0] == "refpoints" and case.exists():
                with self.subTest(about.parent.name):
                    self.passes(self.table("refpoints", case, "--f-step", 0.1, "--f-max", 1),
                                case=case)
                    count += 1
        self.assertGreater(count, 10)

    def test_a_curve_that_levels_off_at_its_target(self):
        case = CASES / "natal-homing" / "case.json"
        self.passes(self.table("refpoints", case, "--f-step", 0.25), case=case)
