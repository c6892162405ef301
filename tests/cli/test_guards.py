"""Inputs on which a solver gives up or a check fires, each beside one on which it does not."""
from program import ProgramTest, select
from small_stock import GROWN, at_age, by, cod, curve, stock, trawl


class Guards(ProgramTest):
    def stops(self, command, content, words, *parts, status=1):
        self.refuses([command, self.write("input", content), *words, "-o", "out.csv"], *parts,
                     status=status)
        self.assertFalse((self.folder / "out.csv").exists())

    def test_density_dependence_that_leaves_no_weight(self):
        """The females' biomass costs each fish more than a male's asymptotic weight."""
        def case(gamma):
            return stock(cod(growth={**GROWN["growth"], "l_inf": by("sex", [80, 30])},
                             weight={**GROWN["weight"], "density_dependence": gamma}))
        self.stops("run", case(1e-3), [], "populations.cod.weight.density_dependence",
                   "sex male, year 1991", status=2)
        self.assertGreater(min(select(self.table("run", self.write("input", case(1e-5))),
                                      "weight")), 0)

    def test_a_catch_whose_f_is_out_of_reach(self):
        """The stock weighs 1400, so no F takes 1401, and the catch is flat long before max_f."""
        def case(max_f):
            return stock(cod(initial={"numbers": 100}), years={"first": 1991, "last": 1991},
                         fleets=[trawl(f=None, catch=1401)], removal={"max_f": max_f})
        self.stops("run", case(1e300), [], "no F was found for the catch of year 1991, season 1")
        self.assertIn("could not be taken in full",
                      self.masref("run", self.write("input", case(5))).stderr)

    def test_a_catch_and_age_0_recruits_that_do_not_settle(self):
        """More recruits lower F, which leaves more spawners, who on this curve give far fewer."""
        def case(**fishing):
            ricker = {"model": "ricker", "alpha": 100, "beta": 0.01, "female_fraction": 0.4}
            return stock(cod(recruitment=ricker, initial={"numbers": 300}),
                         ages={"first": 0, "plus": 2},
                         fleets=[trawl(selectivity=at_age(1, 1, 1), **fishing)])
        self.stops("run", case(f=None, catch=3000), [],
                   "the catch and the age-0 recruits of year 1992 did not settle")
        self.masref("run", self.write("input", case(f=0.5)))

    def test_a_refined_point_on_a_grid_that_is_too_coarse(self):
        case = stock(cod(natural_mortality=1, recruitment=curve(0.9)),
                     cod(name="ling", natural_mortality=1, recruitment=curve(0.5, 300)))
        self.stops("refpoints", case, ["--refine", "--f-step", 0.5], "failed its check",
                   "smaller --f-step")
        self.masref("refpoints", "input", "--refine", "--f-step", 0.1)

    def test_stacking_of_models_that_are_almost_the_same(self):
        """Each round adds the difference in log density to the log odds of the better model."""
        models = "model,estimate\na,1\nb,2\n"
        words = ["--weights", "stacking", "--pointwise", "held.csv"]
        self.write("held.csv", "row,a,b\n1,-1,-1.000001\n2,-2,-2.000001\n")
        self.stops("ensemble", models, words, "stacking did not converge")
        self.write("held.csv", "row,a,b\n1,-1,-1.01\n2,-2,-2.01\n")
        self.assert_close(select(self.table("ensemble", "input", *words), "model_weight", item="a"),
                          [1], 1e-10)
