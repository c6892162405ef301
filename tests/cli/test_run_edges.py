"""Parameters that change by year, small units, and the places that messages name."""
import copy
import math

from program import ProgramTest, select
from small_stock import GROWN, at_age, by, cod, curve, stock, trawl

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
