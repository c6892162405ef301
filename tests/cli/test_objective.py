"""The objective in masref run: missing and impossible observations, switches and refusals."""
import math

import mpmath
from program import CASES, ProgramTest, example, select

HEADER = "quantity,fleet,age,year,value,cv,n\n"
CATCH = {"quantity": "catch_biomass", "likelihood": "lognormal"}
AGES = {"quantity": "catch_proportion", "likelihood": "multinomial"}


def composition(*values, year=3):
    return "".join(f"catch_proportion,,{age + 1},{year},{value},,50\n"
                   for age, value in enumerate(values))


class Objective(ProgramTest):
    def case(self, text, *components, **more):
        """Three ages, and no catch before year 3."""
        case = example(CASES / "missing-observations" / "case.json")
        case["observations"]["components"] = list(components)
        self.write("observed.csv", HEADER + text)
        return self.write("case.json", {**case, **more})

    def objective(self, *arguments, **more):
        return select(self.table("run", self.case(*arguments, **more)), "objective")[0]

    def test_a_missing_bin_drops_only_its_own_term(self):
        whole = self.objective(composition(0.2, 0.1, 0.7), AGES)
        self.assert_close([self.objective(composition(0.2, -999, 0.7), AGES)],
                          [whole + 5 * math.log(math.exp(-0.2) * (1 - math.exp(-0.2)))], 1e-14)
        dirichlet = {**AGES, "likelihood": "dirichlet_multinomial", "beta": 20}
        first, last = 20 * (1 - math.exp(-0.2)), 20 * math.exp(-0.4)
        rising = [math.lgamma(a + x) - math.lgamma(a)
                  for a, x in [(first + last, 45), (first, 10), (last, 35)]]
        self.assert_close([self.objective(composition(0.2, "NA", 0.7), dirichlet)],
                          [rising[0] - rising[1] - rising[2]], 1e-12)

    def test_weights_switches_and_constants(self):
        text = "catch_biomass,,,1,0,0.1,\ncatch_biomass,,,3,2000,0.1,\n"
        catch = self.objective(text, CATCH)
        text += composition(0.2, 0.1, 0.7)
        self.assert_close([self.objective(text, {**CATCH, "weight": 3}, {**AGES, "active": False})],
                          [3 * catch], 1e-15)
        self.assertIn("in no component", self.masref("run", self.case(text, CATCH)).stderr)
        case = example(self.case(text, CATCH, AGES))
        case["observations"]["full_densities"] = True
        rows = self.table("run", self.write("case.json", case))
        self.assert_close(select(rows, "objective", item=""),
                          [-select(rows, "log_likelihood")[0]], 1e-15)

    def test_what_is_impossible_or_wrong_is_named(self):
        for text, component, part in [
            ("catch_biomass,,,3,0,0.1,\n", CATCH, "line 2: catch_biomass: 0 is impossible"),
            ("catch_biomass,,,1,9,0.1,\n", CATCH, "where 0 is predicted"),
            (composition(0, 0.3, 0.7, year=1), AGES, "line 3: catch_proportion: 0.3 is impossible"),
            ("catch_biomass,,,4,9,0.1,\n", CATCH, "year: expected one of the case's, found '4'"),
            ("catch_biomass,,,3,9,,\n", CATCH, "expected one of cv and sd"),
            ("catch_biomass,,,3,9,-1,\n", CATCH, "line 2: cv"),
            ("catch_biomass,,,3,9,0.1,\n" * 2, CATCH, "twice"),
            ("survey_numbers,trawl,,3,9,0.1,\n", {**CATCH, "quantity": "survey_numbers"}, "survey"),
            (composition(0.2, 0.1, 0.1), AGES, "sum to 1, found 0.4"),
            (composition(20, 10, 70), AGES, "a proportion from 0 to 1"),
            ("", {**AGES, "likelihood": "normal"}, "are for proportions"),
            ("", {**AGES, "likelihood": "dirichlet_multinomial"}, "one of beta and theta"),
            ("", {**AGES, "quantity": "catch_length_proportion"}, "needs `growth`"),
            ("", {**CATCH, "quantity": "length"}, "quantity: expected"),
        ]:
            self.refuses(["run", self.case(text, component)], part)
        prior = {"name": "m", "parameter": "populations.cod.natural_mortality", "model": "uniform",
                 "lower": 0.3, "upper": 0.5}
        self.refuses(["run", self.case("", priors=[prior])], "priors.m: a value is impossible")
        self.refuses(["run", self.case("", priors=[{**prior, "parameter": "m"}])], "priors.m")
        self.refuses(["run", self.case(""), "-o", "observed.csv"], "would replace an input")

    def test_compositions_at_extremes(self):
        """Origin: analytic, the equations as printed, in mpmath."""
        mpmath.mp.dps = 400
        observed = [0.25, 0, 0.75]
        for expected in [[0.3, 0.2, 0.5], [1e-200, 0.5, 0.5]]:
            pairs = [(mpmath.mpf(o), mpmath.mpf(e)) for o, e in zip(observed, expected)]
            words = [f"observed={','.join(map(repr, observed))}",
                     f"expected={','.join(map(repr, expected))}"]
            for n in [0.5, 200, 1e12]:
                variances = [o * (1 - o) + mpmath.mpf(1) / 30 for o, _ in pairs]
                wanted = {
                    "multinomial": -n * sum(o * mpmath.log(e) for o, e in pairs),
                    "robust_normal": sum(
                        mpmath.log(v) / 2 - mpmath.log(mpmath.exp(-(o - e) ** 2 * n / 2 / v) + 0.01)
                        for (o, e), v in zip(pairs, variances))}
                for beta in map(mpmath.mpf, [1e-8, 30, 5e3, 1e15]):
                    wanted[f"dirichlet_multinomial beta={float(beta)!r}"] = (
                        mpmath.loggamma(n + beta) - mpmath.loggamma(beta)
                        - sum(mpmath.loggamma(n * o + beta * e) - mpmath.loggamma(beta * e)
                              for o, e in pairs))
                for name, want in wanted.items():
                    rows = self.table("eval", *name.split(), f"n={n}", *words)
                    self.assert_close(select(rows, "nll"), [float(want)], 1e-12)
        self.refuses(["eval", "multinomial", "n=5", "observed=0.5,0.5", "expected=1,0"],
                     "bin 2 is impossible")
