"""The objective's rules at their limits. Origin: analytic."""
import math

from program import ProgramTest, select
from small_stock import GROWN, at_age, by, cod, stock, trawl

HEADER = "quantity,area,fleet,age,year,item,value,cv,sd,n\n"
CATCH = {"quantity": "catch_numbers", "likelihood": "normal"}
AGES = {"quantity": "catch_proportion", "likelihood": "multinomial"}
DIRICHLET = {**AGES, "likelihood": "dirichlet_multinomial", "beta": 20}
SIZES = {**AGES, "quantity": "catch_length_proportion", "length_cv": 0.1}
HALF_LOG_2PI = 0.5 * math.log(2 * math.pi)


def ages(*values, n=(50, 50, 50), year=1993):
    return "".join(f"catch_proportion,,,{age + 1},{year},,{value},,,{n[age]}\n"
                   for age, value in enumerate(values))


def catch(value, cv="", sd="", year=1993, area="", fleet=""):
    return f"catch_numbers,{area},{fleet},,{year},,{value},{cv},{sd},\n"


class Edges(ProgramTest):
    def case(self, text, components, settings=(), **changes):
        """There is no catch before 1993."""
        self.write("observed.csv", HEADER + text)
        fleet = trawl(selectivity=at_age(1, 1, 1), f=by("year", [0, 0, 0.3]))
        observations = {"file": "observed.csv", "components": components, **dict(settings)}
        return self.write("case.json",
                          stock(**{"fleets": [fleet], **changes}, observations=observations))

    def rows(self, *arguments, **changes):
        return self.table("run", self.case(*arguments, **changes))

    def test_only_a_weight_that_cannot_be_had_draws_a_warning(self):
        """One composition is enough for McAllister and Ianelli's weight, and not for Francis's."""
        case = self.case(ages(0.2, 0.1, 0.7) + catch(9, sd=2), [AGES, CATCH])
        warnings = [line for line in self.masref("run", case).stderr.splitlines()
                    if "_weight" in line]
        self.assertEqual(len(warnings), 1)
        self.assertIn("has no francis_weight", warnings[0])

    def test_a_composition_may_be_a_little_off(self):
        for last in (0.685, 0.715):
            self.masref("run", self.case(ages(0.2, 0.1, last), [AGES]))
        self.masref("run", self.case(ages(0, 0, 1), [AGES]))
        for text, part in [(ages(0.2, 0.1, 0.675), "found 0.975"),
                           (ages(0.2, 0.1, 0.725), "found 1.025"),
                           (ages(0.4, "NA", 0.725), "found 1.125"),
                           (ages(1.01, 0, 0), "from 0 to 1"),
                           (ages(-0.01, 0.5, 0.5), "from 0 to 1"),
                           (ages(0.2, 0.1, 0.7, n=[""] * 3), "a sample size n"),
                           (ages(0.2, 0.1, 0.7, n=(50, 50, 40)), "found 50 and 40"),
                           (ages(0, 0, 1, year=1991), "line 4: catch_proportion: 1 is impossible"),
                           (ages(0.2, 0.1, 0.7) + ages(0.2), "lines 2 and 5"),
                           ("catch_proportion,,,,1993,,1,,,50\n", "age: expected one of"),
                           ("catch_proportion,,,1,1993,x,1,,,50\n", "item: expected a blank")]:
            self.refuses(["run", self.case(text, [AGES])], part)

    def test_what_has_no_term(self):
        for text, component, count in [(ages(0.2, 0.1, 0.7, n=(0, 0, 0)), AGES, 0),
                                       (ages(0, "NA", 0), DIRICHLET, 1),
                                       (ages(0, "NA", 0, year=1991), DIRICHLET, 1),
                                       (catch(0, cv=0.1, year=1991), CATCH, 1),
                                       (catch(0, sd=0.1, year=1991),
                                        {**CATCH, "likelihood": "lognormal"}, 1)]:
            rows = self.rows(text, [component])
            self.assertEqual([select(rows, name)[0] for name in
                              ("objective", "log_likelihood", "observation_count")], [0, 0, count])
            self.assertEqual("has no observations" in self.masref("run", "case.json").stderr,
                             count == 0)
        self.refuses(["run", self.case(ages(0.5, "NA", 0, year=1991), [DIRICHLET])], "impossible")

    def test_a_missing_bin_that_could_not_occur_changes_nothing(self):
        """The fleet takes no age 2. Rounding leaves the other shares' sum at 1, or just off it."""
        for selectivity, shares in [((1, 0, 0), (1, 0, 0)), ((0.5, 0, 0), (1, 0, 0)),
                                    ((0, 0, 1), (0, 0, 1)), ((1, 0, 1), (0.25, 0, 0.75))]:
            fleets = [trawl(selectivity=at_age(*selectivity))]
            whole, part = (select(self.rows(ages(shares[0], middle, shares[2]), [DIRICHLET],
                                            fleets=fleets), "objective")[0] for middle in (0, "NA"))
            self.assertAlmostEqual(part, whole, 11)
        self.assertGreater(whole, 1)

    def test_compare_runs_the_objective_too(self):
        path = self.case(catch(6, sd=2, year=1991), [CATCH])
        self.write("theirs.csv", f"quantity,value\nobjective,{math.log(2) + 4.5!r}\n")
        self.assertEqual(self.verdict("compare", path, "theirs.csv")["compared"], 1)

    def test_a_certain_prediction_has_no_residual(self):
        rows = self.rows(catch(0, cv=0.1, year=1991) + catch(6, sd=2, year=1992), [CATCH])
        self.assertEqual((select(rows, "residual"), select(rows, "residual_rmse")), ([3], [3]))
        self.assert_close(select(rows, "objective", item=""), [math.log(2) + 4.5], 1e-15)

    def test_a_rows_own_error_comes_first(self):
        rows = self.rows(catch(6, year=1991) + catch(6, sd=2, year=1992), [{**CATCH, "sd": 0.5}])
        self.assertEqual(select(rows, "residual"), [12, 3])
        for text, component, part in [
                (catch(6, cv=0.1, sd=2), CATCH, "one of cv and sd"),
                (catch(6, sd=2), {**CATCH, "likelihood": "gamma"}, "only a cv")]:
            self.refuses(["run", self.case(text, [component])], part)

    def test_each_row_has_one_component(self):
        text = catch(6, sd=2, year=1991, area="north") + catch(3, sd=2, year=1991, area="south")
        north = {**CATCH, "area": "north"}
        path = self.case(text, [{**CATCH, "active": False}, north], areas=["north", "south"])
        self.assertEqual(self.masref("run", path).stderr, "")
        self.assertEqual(select(self.table("run", path), "residual", item="catch_numbers.north"),
                         [3])
        self.refuses(["run", self.case(text, [north, CATCH], areas=["north", "south"])],
                     "line 2", "in another component")

    def test_rows_in_no_component_are_named(self):
        text = "recruits,,,,1991,,5,,,\n" + catch(6, sd=2) + "biomass,,,,1991,,5,,,\n"
        self.assertRegex(self.masref("run", self.case(text, [CATCH])).stderr,
                         "rows of recruits are in no component.*\n.*rows of biomass are in no")

    def test_each_population_has_its_own_composition(self):
        """Equal fishing leaves the shares of a stock in equilibrium, whatever its size."""
        fish = [cod(name=name, natural_mortality=m) for name, m in [("cod", 0.2), ("ling", 0.5)]]
        path = self.case("", [{**AGES, "n": 10}], populations=fish)
        self.write("observed.csv", "quantity,population,age,year,value\n" + "".join(
            f"catch_proportion,{name},{age},1993,{int(age == seen)}\n"
            for age in (1, 2, 3) for name, seen in [("cod", 1), ("ling", 3)]))
        rows = self.table("run", path)
        self.assertEqual(select(rows, "observation_count"), [2])
        self.assert_close(select(rows, "objective", item=""),
                          [-10 * math.log(-math.expm1(-0.2)) + 10 * 2 * 0.5], 1e-13)

    def test_a_year_is_the_sum_of_its_seasons(self):
        """The survey is in only one of them."""
        fleet = trawl(selectivity=at_age(1, 1, 1), f=by("season", [0.1, 0.3]))
        survey = {"name": "acoustic", "selectivity": at_age(1, 1, 1), "catchability": 1, "time": 0}
        rows = self.rows(catch(6, sd=2, year=1991) + "survey_numbers,,,,1991,,6,,2,\n",
                         [CATCH, {**CATCH, "quantity": "survey_numbers"}], seasons=[0.25, 0.75],
                         fleets=[fleet], surveys=[survey])
        numbers = 1000 / -math.expm1(-0.2)
        self.assert_close(select(rows, "predicted"),
                          [numbers * -math.expm1(-0.6) * 0.4 / 0.6, numbers], 1e-13)

    def test_a_component_needs_its_gear_and_bins(self):
        survey = {"name": "acoustic", "selectivity": at_age(1, 1, 1), "catchability": 1, "time": 0}
        path = self.case(catch(6, sd=2, fleet="acoustic"), [CATCH], surveys=[survey])
        self.refuses(["run", path], "expected a fleet that")
        self.refuses(["run", self.case("", [CATCH], fleets=[])], "no fleet or survey")
        without_cv = {key: value for key, value in SIZES.items() if key != "length_cv"}
        text = "catch_length_proportion,,,,1993,25,1,,,50\n"
        for component, settings, part in [
                (SIZES, {"length_bins": [20, 20, 30]}, "to rise"),
                (SIZES, {"length_bins": [20, 30, 25]}, "to rise"), (SIZES, {}, "needs length_cv"),
                (without_cv, {"length_bins": [20]}, "needs length_cv"),
                (SIZES, {"length_bins": [20]}, "the case's length_bins, found '25'")]:
            path = self.case(text, [component], settings, populations=[cod(**GROWN)])
            self.refuses(["run", path], part)
        self.refuses(["run", self.case(text, [SIZES], {"length_bins": [25]},
                                       populations=[cod(**GROWN), cod(name="ling")])], "`growth`")

    def test_fish_of_no_length_are_in_the_first_bin(self):
        """At the start of the year, age 0 has a length of 0."""
        fleet = trawl(selectivity=at_age(1, 0, 0), time=0)
        text = "".join(f"catch_length_proportion,,,,1993,{edge},{share},,,50\n"
                       for edge, share in [(5, 1), (20, 0), (40, 0)])
        rows = self.rows(text, [SIZES], {"length_bins": [5, 20, 40]}, fleets=[fleet],
                         populations=[cod(**GROWN)], ages={"first": 0, "plus": 2})
        self.assertEqual([round(share, 14) for share in select(rows, "predicted")], [1, 0, 0])

    def test_deviations_by_area(self):
        def term(deviations, sigma):
            return sum(math.log(sigma) + 0.5 * (d / sigma) ** 2 + HALF_LOG_2PI for d in deviations)
        north, south = [0.1, -0.2, 0.3], [0.4, 0.05, -0.6]
        sigma = by("area", [0.3, 0.7])
        fish = cod(initial={"deviations": by("age area", list(zip(north, south))), "sigma": sigma})
        fish["recruitment"].update(deviations=by("area year", [north, south]), sigma=sigma)
        rows = self.rows("", [], {"full_densities": True}, populations=[fish],
                         areas=["north", "south"])
        want = [term(north, 0.3) + term(south, 0.7), term(north[1:], 0.3) + term(south[1:], 0.7)]
        self.assert_close(select(rows, "objective"), [sum(want), *want], 1e-14)
        rows = self.rows("", [], {"full_densities": True, "recruitment_deviations":
                                  {"active": False}}, populations=[fish], areas=["north", "south"])
        self.assert_close(select(rows, "objective"), [want[1]] * 2, 1e-14)

    def test_a_deviation_that_areas_share_has_the_first_areas_sigma(self):
        fish = cod()
        fish["recruitment"].update(deviations=0.6, sigma=by("area", [0.3, 0.7]))
        rows = self.rows("", [], populations=[fish], areas=["north", "south"])
        self.assert_close(select(rows, "objective", item=""), [math.log(0.3) + 2], 1e-14)

    def test_a_prior_or_a_penalty_alone(self):
        m = {"name": "m", "parameter": "populations.cod.natural_mortality"}
        normal = {**m, "model": "normal", "mean": 0.1, "sd": 0.05}
        for parts, want in [({"priors": [normal]}, math.log(0.05) + 2 + HALF_LOG_2PI),
                            ({"penalties": [{**m, "model": "squares"}]}, 0.04)]:
            rows = self.table("run", self.write("case.json", stock(**parts)))
            self.assert_close(select(rows, "objective"), [want] * 2, 1e-14)
        for prior, part in [
                ({"model": "multivariate_normal", "means": [1, 2], "covariance": [1]},
                 "priors.m: expected 1 means and 1 covariances, found 2 and 1"),
                ({"model": "multivariate_normal", "means": [1, 2], "covariance": [1],
                  "parameter": [m["parameter"], "fleets.trawl.f"]}, "2 means and 4 covariances"),
                ({"model": "multivariate_normal", "means": [1], "covariance": [-1]}, "definite")]:
            self.refuses(["run", self.write("case.json", stock(priors=[{**m, **prior}]))], part)
