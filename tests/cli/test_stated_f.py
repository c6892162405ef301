"""The pattern and measure of F, forecasts at a reference point, and both under the other modelling
choices. Origin: analytic, from the sums over ages in this file and in small_stock.py."""
import math

from program import ProgramTest, select
from small_stock import at_age, by, cod, curve, equilibrium_yield, per_recruit, stock, trawl

WHOLE = dict(population="", area="")
NORTH, SOUTH = [0.1, 0.5, 0.3], [0.3, 0.0, 0.1]
SELECTIVITY = (0.3, 0.8, 0.6)


def root(function, low=1e-3, high=3.0):
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) > 0 else (low, middle)
    return low


def two_areas(**settings):
    """Fish that never move, 70% of them recruited in the north."""
    fish = cod(recruitment={"model": "mean", "r0": 1000, "female_fraction": 0.4,
                            "area_shares": by("area", [0.7, 0.3])})
    fleet = trawl(f=by("area year", [NORTH, SOUTH]), selectivity=at_age(*SELECTIVITY))
    return stock(fish, areas=["north", "south"], fleets=[fleet], reference_points=settings)


def ypr(north, south):
    return 0.7 * per_recruit(north, SELECTIVITY)[0] + 0.3 * per_recruit(south, SELECTIVITY)[0]


class StatedF(ProgramTest):
    def points(self, case, *words):
        return self.table("refpoints", self.write("case.json", case), "--f-step", 0.1, "--f-max", 1,
                          *words)

    def audit(self, rows, case, status):
        return self.verdict("audit", self.write_rows("got.csv", rows), "--case",
                            self.write("case.json", case), "--strict", status=status)

    def test_each_way_gives_its_own_curve_and_passes_no_other_audit(self):
        window, ages = {"first": 1991, "last": 1992}, {"first": 2, "last": 3}
        ways = [({"f_measure": "apical"}, 0.2 / 0.8, 0.2 / 0.8),
                ({"f_measure": "mean", "mean_f_ages": ages}, 0.2 / 0.7, 0.2 / 0.7),
                ({"f_pattern": "as_fished"}, 0.15, 0.05),
                ({"f_pattern": "as_fished", "f_measure": "apical"}, 0.25, 0.25 / 3),
                ({"f_pattern": "as_fished", "f_measure": "mean", "mean_f_ages": ages},
                 0.3 / 0.7, 0.1 / 0.7),
                ({"f_pattern": "as_fished", "f_years": window}, 0.2 * 2 / 3, 0.2 / 3)]
        for i, (settings, north, south) in enumerate(ways):
            with self.subTest(settings):
                rows = self.points(two_areas(**settings))
                self.assert_close(select(rows, "ypr", item=0.2, **WHOLE), [ypr(north, south)],
                                  1e-13)
                self.audit(rows, two_areas(**settings), 0)
                self.audit([row for row in rows if row["quantity"] == "ypr"],
                           two_areas(**ways[i - 1][0]), 1)

    def test_a_years_f_is_in_the_same_measure_for_every_part(self):
        path = self.write("case.json", two_areas(f_pattern="as_fished", f_measure="apical"))
        rows = self.table("refpoints", path)
        for area in ["", "north", "south"]:
            f_msy, = select(rows, "f_msy", population="", area=area)
            self.assert_close(select(rows, "relative_f", population="", area=area),
                              [0.8 * max(pair) / f_msy for pair in zip(NORTH, SOUTH)], 1e-13)

    def test_the_surface_gives_each_area_its_own_f(self):
        case = two_areas(f_pattern="as_fished", f_measure="apical")
        rows = self.points(case, "--surface", "--by-area")
        self.assert_close(select(rows, "surface_yield", item="0.2 0.4", **WHOLE),
                          [1000 * ypr(0.25, 0.5)], 1e-13)
        north, south = select(rows, "optimal_f")
        self.assert_close([north], [south], 1e-4)
        self.audit(rows, case, 0)

    def test_yield_is_the_landings_and_f_is_what_kills(self):
        """Age 1 is all thrown back, and a quarter of it dies."""
        fleet = trawl(selectivity=at_age(1, 0.5, 0.2), retention=at_age(0, 1, 1),
                      discard_mortality=0.25)
        case = stock(fleets=[fleet], reference_points={"f_measure": "apical"})
        rows = self.points(case)
        caught, spawners = per_recruit(0.6, (0.25, 0.5, 0.2))
        dead_discards = 0.15 / 0.35 * (1 - math.exp(-0.35))
        self.assert_close(select(rows, "ypr", item=0.3, **WHOLE), [caught - dead_discards], 1e-13)
        self.assert_close(select(rows, "sbpr", item=0.3, **WHOLE), [spawners], 1e-13)
        self.audit(rows, case, 0)

    def test_curves_that_follow_from_a_wrong_input_are_not_blamed(self):
        def case(retained=0.5, last_f=0.1):
            made = two_areas(f_pattern="as_fished", f_measure="apical")
            made["fleets"][0].update(retention=at_age(0.1, retained, 1), discard_mortality=0.3,
                                     f=by("area year", [NORTH, [0.3, 0.0, last_f]]))
            return made

        for quantity, slip in [("retention", case(retained=0.7)),
                               ("fishing_mortality", case(last_f=0.2))]:
            rows = self.points(slip) + self.table("run", self.folder / "case.json")
            verdict = self.audit([row for row in rows if row["quantity"] in
                                  [quantity, "ypr", "sbpr", "equilibrium_yield"]], case(), 1)
            self.assertEqual(verdict["failed"], 12 if quantity == "retention" else 1)

    def test_summaries_and_pages_say_what_f_means(self):
        case = two_areas(f_pattern="as_fished", f_measure="mean",
                         f_years={"first": 1991, "last": 1992}, mean_f_ages={"first": 2, "last": 3})
        path = self.write("case.json", case)
        for command in ["refpoints", "forecast"]:
            said = self.masref(command, path, "--html", "page.html").stdout
            for text in [said, (self.folder / "page.html").read_text()]:
                self.assertIn("yearly F averaged over ages 2 to 3 and over areas.", text)
        self.assertIn("Fleets and areas share it as they did on average in years 1991 to 1992.",
                      self.masref("refpoints", path).stdout)

    def test_refusals(self):
        unfished_age = stock(fleets=[trawl(selectivity=at_age(0, 1, 1))], reference_points={
            "f_measure": "mean", "mean_f_ages": {"first": 1, "last": 1}})
        flowing = stock(cod(movement_rates=[[0, 0.2], [0.1, 0]]), areas=["north", "south"],
                        reference_points={"f_before_spawning": 0.5})
        for case, *parts in [
                (two_areas(f_measure="mean"), "reference_points.mean_f_ages: missing"),
                (two_areas(f_years={"first": 1990, "last": 1992}), "f_years", "1991 to 1993"),
                (unfished_age, "reference_points.mean_f_ages", "no female of ages 1 to 1"),
                (flowing, "f_before_spawning", "movement_rates")]:
            with self.subTest(parts):
                self.refuses(["refpoints", self.write("case.json", case)], "case.json", *parts)


class ForecastAtPoint(ProgramTest):
    def case(self, fish=None, **block):
        return self.write("case.json", stock(fish or cod(recruitment=curve(0.6)),
                                             forecast={"years": 3, **block}))

    def test_f_is_the_years_share_of_the_exact_point(self):
        def slope(function, f):
            return (function(f + 1e-5) - function(f - 1e-5)) / 2e-5

        def caught(f):
            return per_recruit(f)[0]

        def spr(f):
            return per_recruit(f)[1] / per_recruit(0)[1]

        # Under Beverton-Holt with h = 0.6, S/S0 = (2.4 SPR - 0.4) / 2.
        points = [({"point": "f_msy"}, lambda f: slope(lambda x: equilibrium_yield(x, 0.6), f)),
                  ({"point": "f_max"}, lambda f: slope(caught, f)),
                  ({"point": "f_0_1"}, lambda f: slope(caught, f) - 0.1 * slope(caught, 0)),
                  ({"point": "f_spr", "percentage": 37}, lambda f: spr(f) - 0.37),
                  ({"point": "f_depletion", "percentage": 45}, lambda f: 1.2 * spr(f) - 0.65)]
        for point, excess in points:
            with self.subTest(point):
                path, f = self.case(f_reference={**point, "share": [1, 0.75]}), root(excess)
                rows = self.table("forecast", path)
                self.assert_close(select(rows, "fishing_mortality")[3:], [f, 0.75 * f, 0.75 * f],
                                  1e-7)
                got = self.write_rows("got.csv", rows)
                self.verdict("audit", got, "--case", path, "--strict")
                wrong = self.verdict("audit", got, "--case", self.case(f_reference=point), status=1)
                self.assertIn("f_reference", str(wrong["findings"]))

    def test_f_med_and_a_point_beyond_the_usual_grid(self):
        deviations = by("year", [0.5, 0.3, 0.4])
        fish = cod(recruitment=curve(0.6, deviations=deviations))
        for point, quantity in [({"point": "f_med"}, "f_med"),
                                ({"point": "f_spr", "percentage": 0.5}, "f_spr")]:
            case = stock(fish, forecast={"years": 1, "f_reference": point},
                         reference_points={"percentages": [0.5]})
            path = self.write("case.json", case)
            points = self.table("refpoints", path, "--refine", "--f-max", 9)
            want = select(points, quantity, **WHOLE)
            rows = self.table("forecast", path)
            self.assert_close(select(rows, "fishing_mortality", year=1994), want, 1e-10)
            self.verdict("audit", self.write_rows("got.csv", rows), "--case", path, "--strict")
        self.assertGreater(want[0], 3)

    def test_fishing_at_f_msy_is_not_overfishing(self):
        for share, probability in [(1, 0), (1.001, 1)]:
            path = self.case(f_reference={"point": "f_msy", "share": share}, risk={}, replicates=2)
            rows = self.table("forecast", path)
            self.assertEqual(select(rows, "probability_overfishing", **WHOLE), [probability] * 4)
        self.assertIn("at 1.001 times f_msy (0.194704)", self.masref("forecast", path).stdout)

    def test_recruits_go_on_from_the_last_years_deviation_and_sigma(self):
        """The first multiplier is exp(φ ε + σ z − v/2), with v = φ² b σ²/(1 − φ²) + σ²."""
        recruitment = {"model": "mean", "r0": 1000, "deviations": by("year", [9, 9, 0.4]),
                       "deviation_years": {"first": 1993, "last": 1993}, "autocorrelation": 0.6,
                       "sigma": by("year", [0.1, 0.2, 0.5]), "bias_ramp": by("year", [1, 1, 0.3])}
        path = self.case(cod(recruitment=recruitment), replicates=3)
        rows = self.table("forecast", path, "--each")
        z, = select(rows, "recruitment_deviate", year=1994, item=1)
        variance = 0.36 * 0.3 * 0.25 / 0.64 + 0.25
        self.assert_close(select(rows, "forecast_recruits", year=1994, item=1, **WHOLE),
                          [1000 * math.exp(0.6 * 0.4 / 0.8 + 0.5 * z - variance / 2)], 1e-13)
        self.verdict("audit", self.write_rows("got.csv", rows), "--case", path, "--strict")

    def test_survival_has_no_deviations_after_the_last_year(self):
        fish = cod(survival={"deviations": 0.3, "sigma": 0.2, "bias_correction": True})
        rows = self.table("forecast", self.case(fish))
        ratios = [select(rows, "numbers", sex="female", age=2, year=year)[0] / 400
                  for year in [1993, 1994, 1995]]
        self.assert_close(ratios, [math.exp(-0.23 + 0.28), math.exp(-0.23), math.exp(-0.23)], 1e-13)

    def test_refusals(self):
        msy = {"point": "f_msy"}
        for block, *parts in [
                (dict(f_reference={}), "forecast.f_reference.point", "missing"),
                (dict(f_reference={"point": "f_crash"}), "forecast.f_reference.point", "f_msy"),
                (dict(f_reference={"point": "f_spr"}), "f_reference.percentage", "missing"),
                (dict(f_reference={**msy, "percentage": 40}), "percentage"),
                (dict(f_reference={**msy, "share": -1}), "f_reference.share"),
                (dict(f_reference=msy, f=0.2), "together with forecast.f;"),
                (dict(f_reference=msy, catch=10), "together with forecast.catch;"),
                (dict(f_reference=msy, rule={"f": 0.2}), "forecast.rule", "interim_years")]:
            with self.subTest(block):
                self.refuses(["forecast", self.case(**block)], "case.json", *parts)
        flat = self.case(cod(weight=at_age(1, 1, 1)), f_reference={"point": "f_max"})
        self.refuses(["forecast", flat], "forecast.f_reference.point: the case has no f_max")

    def test_an_f_that_cannot_be_known_is_not_taken_for_0(self):
        """A pulse that takes age 0 rests on itself, so summaries alone do not show its F."""
        fleet = trawl(f=None, catch=50)
        case = stock(cod(recruitment=curve(0.8)), ages={"first": 0, "plus": 2}, fleets=[fleet],
                     removal={"method": "pulse"}, forecast={"years": 2, "f": 0.2},
                     reference_points={"f_pattern": "as_fished", "f_measure": "apical"})
        path = self.write("case.json", case)
        rows = self.table("forecast", path, "--replicates", 1)
        self.verdict("audit", self.write_rows("got.csv", rows), "--case", path)
