"""Parameters that change by year, small units, and the places that messages name."""
import copy
import math

from program import ProgramTest, select
from small_stock import GROWN, at_age, by, cod, curve, equilibrium_yield, stock, trawl

AREAS = ["north", "south"]
ITERATE = {"method": "iterate", "tolerance": 1e-9, "max_iterations": 5000}


class Edges(ProgramTest):
    def run_case(self, case):
        return self.table("run", self.write("case.json", case))

    def message(self, case, status):
        return self.masref("run", self.write("case.json", case), status=status).stderr

    def test_each_parameter_may_be_the_only_one_that_changes(self):
        """The last year is then that of a case which has the new value throughout, and the
        equilibria are those of one which has the old."""
        logistic = {"model": "logistic", "a50": 2, "slope": 0.5}
        base = stock(cod(maturity=logistic, **GROWN), equilibrium=ITERATE,
                     fleets=[trawl(selectivity=dict(logistic), time=0.5, initial_f=0.1)])
        for kind, path, value, quantity in [
                ("populations", "natural_mortality", 0.3, "total_mortality"),
                ("populations", "maturity.slope", 0.7, "maturity"),
                ("populations", "growth.a0", -0.2, "length"),
                ("populations", "weight.b", 2.9, "weight"),
                ("populations", "spawning_time", 0.6, "spawning_weight"),
                ("fleets", "selectivity.a50", 1.5, "selectivity")]:
            changing, changed = copy.deepcopy(base), copy.deepcopy(base)
            for case in (changing, changed):
                block = case[kind][0]
                *outer, key = path.split(".")
                block = block[outer[0]] if outer else block
                block[key] = value if case is changed else by("year", [block[key], value, value])
            old, got, new = map(self.run_case, (base, changing, changed))
            self.assert_close(select(got, quantity, year=1993), select(new, quantity, year=1993),
                              1e-14)
            for first in ("unfished_spawning_biomass", "initial_spawning_biomass"):
                self.assert_close(select(got, first), select(old, first), 1e-14)

    def test_steepness_of_a_fifth_is_unfished_at_r0(self):
        """Origin: analytic. Every smaller stock would be an equilibrium too."""
        fish = [cod(name=f"m{m}", natural_mortality=m / 20, recruitment=curve(0.2))
                for m in range(1, 13)]
        self.assert_close(select(self.run_case(stock(*fish)), "initial_numbers", age=1),
                          [400, 600] * 12, 1e-14)

    def test_a_curve_needs_spawners_at_any_unit(self):
        barren = cod(maturity=at_age(0, 0, 0), recruitment=curve(0.6, by("area", [0, 0.01])))
        self.assertIn("area south has an unfished spawning output of 0",
                      self.message(stock(barren, areas=AREAS), 2))

    def test_an_error_names_its_place(self):
        def second(**changes):
            return stock(cod(name="ling"), cod(**changes), areas=AREAS)

        def late(usual, odd):
            return by("area year", [[usual] * 3, [usual, usual, odd]])
        shrunk = {**GROWN, "growth": {**GROWN["growth"], "a0": late(-0.4, 1.5)}}
        self.assertRegex(self.message(second(**shrunk), 2),
                         r"cod.growth: the length at age 1 is .*area south, sex female, year 1993")
        heavy = {"model": "empirical", "at_age": late(1, 1e308)}
        self.assertRegex(self.message(second(weight=heavy), 2),
                         r"populations.cod: recruits are 400 and .* is inf .area south, year 1993")
        crowded = {"weight": {**GROWN["weight"], "density_dependence": late(0, 1e-2)},
                   "growth": {**GROWN["growth"], "l_inf": by("sex", [80, 40])}}
        self.assertRegex(self.message(second(**crowded), 2),
                         r"cod.weight.density_dependence.*area south, sex male, year 1993")

    def test_what_no_run_can_start_from(self):
        barren = {key: value for key, value in cod(name="ling").items() if key != "recruitment"}
        for fish in ([barren, cod()], [cod(), barren]):
            self.assertIn("ling.recruitment: missing", self.message(stock(*fish), 2))
        for mortality in ([0, 0.2], [0.2, 0]):
            case = stock(cod(natural_mortality=by("area", mortality)), areas=AREAS)
            self.assertIn("never die", self.message(case, 2))
        self.assertIn("never die", self.message(stock(cod(natural_mortality=0)), 2))

    def test_an_equilibrium_can_be_too_crowded(self):
        """Reference points without years have no run to notice it. Age 0 starts with no weight."""
        for gamma in ([1e-1, 0], [0, 1e-1]):
            fish = cod(maturity={"model": "empirical", "at_age": 1},
                       weight={**GROWN["weight"], "density_dependence": by("season", gamma)},
                       growth={**GROWN["growth"], "l_inf": by("sex", [80, 40])})
            case = stock(fish, ages={"first": 0, "plus": 1}, seasons=[0.4, 0.6],
                         fleets=[trawl(selectivity=at_age(1, 1))])
            del case["years"]
            self.refuses(["refpoints", self.write("case.json", case)], "density_dependence")

    def test_crowding_leaves_another_population_alone(self):
        crowded = cod(**{**GROWN, "weight": {**GROWN["weight"], "density_dependence": 1e-4}})
        rows = self.run_case(stock(crowded, cod(name="ling")))
        self.assertEqual(set(select(rows, "weight", population="ling")), {1, 2, 4})

    def test_nothing_depends_on_the_units(self):
        """A catch takes age 0 too, whose recruits depend on the spawners that it leaves."""
        def in_units(fish, length):
            grown = {"weight": {"model": "allometric", "a": 1e-5 / length ** 3, "b": 3},
                     "growth": {**GROWN["growth"], "l_inf": 80 * length}}
            case = stock(cod(recruitment=curve(0.5, 1000 * fish), spawning_time=0.8, **grown),
                         ages={"first": 0, "plus": 2}, seasons=[0.4, 0.6],
                         fleets=[trawl(f=None, catch_unit="numbers", initial_catch=30 * fish,
                                       catch=by("year season", [[fish * catch for catch in year]
                                                for year in [(90, 400), (50, 50), (50, 1e5)]]))])
            self.assertIn("in 1 step, first in year 1993", self.message(case, 0))
            return select(self.run_case(case), "fishing_mortality")
        self.assert_close(in_units(1e-12, 0.01), in_units(1, 1), 1e-12)

    def test_the_initial_catch_of_a_stock_that_an_f_of_1_would_end(self):
        """Origin: analytic."""
        rows = self.run_case(stock(cod(recruitment=curve(0.35)),
                                   fleets=[trawl(initial_catch=equilibrium_yield(0.05, 0.35))]))
        self.assert_close(select(rows, "initial_fishing_mortality"), [0.05], 1e-12)

    def test_an_initial_catch_beyond_a_dip_in_the_yield_has_the_lower_f(self):
        """Origin: analytic. The ling die out on the way, which throws the search past the peak."""
        chosen = {"model": "empirical", "at_age": by("population", [1, 0.1])}
        rows = self.run_case(stock(cod(name="ling", recruitment=curve(0.6, 300)),
                                   cod(recruitment=curve(0.6)),
                                   fleets=[trawl(selectivity=chosen, initial_catch=800)]))
        f, = select(rows, "initial_fishing_mortality", population="cod")
        self.assert_close([equilibrium_yield(f, 0.6, [0.1] * 3)], [800], 1e-12)
        self.assertGreater(equilibrium_yield(1.01 * f, 0.6, [0.1] * 3), 800)

    def test_a_collapse_is_warned_of_unless_numbers_are_given(self):
        for more, warnings in [({}, 1), ({"initial": {"numbers": 10}}, 0)]:
            case = stock(cod(recruitment=curve(0.35), **more), fleets=[trawl(initial_f=2)])
            self.assertEqual(self.message(case, 0).count("collapsed"), warnings)

    def test_an_area_with_an_r0_of_0_produces_nothing(self):
        fish = cod(recruitment=curve(0.6, by("area", [1000, 0]), model="ricker"),
                   initial={"numbers": 10})
        rows = self.run_case(stock(fish, areas=AREAS))
        self.assertEqual(select(rows, "recruits", area="south", year=1993), [0, 0])

    def test_a_pulse_in_an_empty_area_adds_no_mortality(self):
        rows = self.run_case(stock(cod(habitat=["north"]), areas=AREAS, removal={"method": "pulse"},
                                   fleets=[trawl(f=None, catch=5, area="south")]))
        self.assertEqual(set(select(rows, "total_mortality")), {0.2})

    def test_in_one_area_every_sex_and_age_stays(self):
        want = select(self.run_case(stock()), "numbers")
        for movement in (by("sex", [[[1]]] * 2), by("age", [[[1]]] * 3)):
            self.assertEqual(select(self.run_case(stock(cod(movement=movement))), "numbers"), want)

    def test_rows_are_only_of_what_is_there(self):
        survey = {"name": "acoustic", "selectivity": at_age(1, 1, 1), "time": 0.5}
        rows = self.run_case(stock(cod(), cod(name="ling"), surveys=[survey], seasons=[0.4, 0.6]))
        self.assertEqual({(row["fleet"], row["season"]) for row in rows
                          if row["quantity"] == "survey_numbers"}, {("acoustic", "2")})
        self.assertEqual(select(rows, "eggs"), [])
        self.assertEqual(len(select(rows, "catch_proportion", population="cod", sex="male",
                                    fleet="trawl", year=1991, season=1)), 3)
        whole = dict(population="", area="", fleet="", year=1991, season=1)
        self.assertEqual(len(select(rows, "harvest_rate", **whole)), 1)

    def test_weights_are_interpolated_within_the_years_there_are(self):
        """Origin: analytic. An equilibrium has only the first year's, which has none before it."""
        def weighed(later, time):
            weight = {"model": "empirical", "time": 0.2,
                      "at_age": by("year age", [(3, 5, 8), later, later])}
            return self.run_case(stock(cod(weight=weight, spawning_time=time), seasons=[0.4, 0.6]))
        for time in (0.3, 0.7):
            changing, steady = weighed((1, 2, 4), time), weighed((3, 5, 8), time)
            self.assert_close(select(changing, "unfished_spawning_biomass"),
                              select(steady, "unfished_spawning_biomass"), 0)
        self.assert_close(select(changing, "weight", sex="female", year=1991, season=1),
                          [3, 4.6, 7.4], 1e-15)

    def test_spawning_at_the_start_of_the_year_has_its_weights(self):
        rows = self.run_case(stock(cod(spawning_time=0, **GROWN), plus_group={
            "first_age": 3, "last_age": 9, "update": "weighted"}))
        self.assertEqual(select(rows, "spawning_weight"), select(rows, "weight"))

    def test_iterating_through_seasons_ends_at_the_solution(self):
        case = stock(cod(recruitment=curve(0.6)), seasons=[0.4, 0.6], fleets=[trawl(initial_f=0.1)])
        self.assert_close(*(select(self.run_case({**case, **more}), "initial_spawning_biomass")
                            for more in ({"equilibrium": ITERATE}, {})), 1e-9)

    def test_a_shortfall_names_its_first_year(self):
        for catches, part in [([9, 1e9, 1e9], "in 2 steps, first in year 1992"),
                              ([9, 9, 1e9], "in 1 step, first in year 1993")]:
            case = stock(fleets=[trawl(f=None, catch=by("year", catches))])
            self.assertIn(part, self.message(case, 0))
        self.assertEqual(self.message(stock(fleets=[trawl(f=None, catch=9)]), 0), "")

    def test_the_infeasible_initial_catch_is_named(self):
        for catches, name in [((1e6, 5), "trawl"), ((5, 1e6), "line")]:
            fleets = [trawl(name=name, initial_catch=catch)
                      for name, catch in zip(("trawl", "line"), catches)]
            self.assertRegex(self.message(stock(fleets=fleets), 1),
                             f"fleets.{name}.initial_catch.*beside the other fleets")
        self.assertNotIn("beside", self.message(stock(fleets=[trawl(initial_catch=1e6)]), 1))

    def test_only_a_false_convergence_is_called_one(self):
        """Origin: analytic. If iterate 3 is taken, its plus group has had two years of movement
        where the exact one has had all."""
        moving = cod(movement=[[1, 0], [0.5, 0.5]], maturity=at_age(0, 0, 1),
                     recruitment={"model": "mean", "r0": by("area", [0.001, 1]),
                                  "female_fraction": 0.4})
        self.assertEqual(self.message(stock(moving, areas=AREAS, equilibrium=ITERATE), 0), "")
        survival = math.exp(-0.2)
        case = stock(moving, areas=AREAS, equilibrium={**ITERATE, "tolerance": 1e9})
        stayed = (0.25 + 0.25 * survival / (1 - survival)) / (0.25 / (1 - 0.5 * survival))
        self.assertIn(f"unfished equilibrium stopped at iterate 3 with spawning biomass up to "
                      f"{100 * (stayed - 1):.3g}% from the exact one (population cod, area south",
                      self.message(case, 0))

    def test_the_worst_of_a_mild_false_convergence_is_named_in_any_unit(self):
        """Few fish move, and most of all the females, who come first."""
        moves = by("sex", [[[1, 0], [0.01, 0.99]], [[1, 0], [0.001, 0.999]]])
        for r0 in (1e-6, 1e6):
            fish = cod(movement=moves,
                       recruitment={"model": "mean", "r0": by("area", [r0, 3 * r0])})
            case = stock(fish, areas=AREAS, equilibrium={**ITERATE, "tolerance": 1e9})
            self.assertIn("(population cod, area north, sex female)", self.message(case, 0))
