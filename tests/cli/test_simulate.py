"""masref simulate, judged on moments with fixed seeds. Origin: analytic."""
import csv
import io
import math
import statistics

from program import CASES, ProgramTest, example, select

YEARS = 4000


def steady(*components, **recruitment):
    """Every year has 1000 recruits, and a survey that finds half its fish at each age."""
    one = {"model": "empirical", "at_age": 1}
    return {
        "masref": 1, "ages": {"first": 1, "plus": 2}, "years": {"first": 1, "last": YEARS},
        "sexes": ["both"],
        "populations": [{"name": "p", "natural_mortality": math.log(2), "weight": one,
                         "maturity": one,
                         "recruitment": {"model": "mean", "r0": 1000, **recruitment}}],
        "surveys": [{"name": "s", "selectivity": one}],
        "observations": {"components": list(components)}}


class Simulate(ProgramTest):
    def draws(self, quantity="recruits", **component):
        self.rows = self.table("simulate", self.write("case.json", steady(
            {"quantity": quantity, **component})), "--seed", 5)
        return [float(row["value"]) for row in self.rows if row["age"] != "2"]

    def assert_moments(self, values, mean, variance):
        """Each within four of its standard errors."""
        self.assertEqual(len(values), YEARS)
        squares = [(value - mean) ** 2 for value in values]
        for sample, want in [(values, mean), (squares, variance)]:
            self.assertLess(abs(statistics.fmean(sample) - want),
                            4 * statistics.stdev(sample) / YEARS ** 0.5, (mean, variance))

    def test_single_values(self):
        self.assert_moments(self.draws(likelihood="lognormal", cv=0.6), 1000, 600 ** 2)
        self.assertEqual({row["cv"] for row in self.rows}, {"0.6"})
        logs = [math.log(value / 1000) for value in
                self.draws(likelihood="lognormal", cv=0.2, bias_correction=False)]
        self.assert_moments(logs, 0, math.log(1.04))
        self.assert_moments(self.draws(likelihood="normal", cv=0.1), 1000, 100 ** 2)
        self.assert_moments(self.draws(likelihood="student_t", sd=30, df=8), 1000, 1200)
        self.assert_moments(self.draws(likelihood="gamma", cv=0.4), 1000, 400 ** 2)
        # The Cauchy has no moments, but its angle is uniform.
        angles = [math.atan((value - 1000) / 30)
                  for value in self.draws(likelihood="cauchy", sd=30)]
        self.assert_moments(angles, 0, math.pi ** 2 / 12)

    def test_compositions(self):
        for variance, component in [
                (25, dict(likelihood="multinomial")), (25, dict(likelihood="robust_normal")),
                (250, dict(likelihood="dirichlet_multinomial", beta=10)),
                (250, dict(likelihood="dirichlet_multinomial", theta=0.1))]:
            shares = self.draws("survey_proportion", n=100, **component)
            self.assert_moments([100 * share for share in shares], 50, variance)

    def test_recruitment_multipliers_average_1(self):
        for phi in [0, 0.3]:
            case = self.write("case.json", steady(sigma=0.5, autocorrelation=phi))
            self.masref("simulate", case, "--deviations", "true.json")
            drawn = example(self.folder / "true.json")["populations"][0]["recruitment"]
            self.assert_moments(drawn["deviations"]["values"][0], 0, 0.25)
            self.assert_moments(select(self.table("run", "true.json"), "recruits"), 1000,
                                1e6 * math.expm1(0.25 / (1 - phi ** 2)))

    def test_a_seed_repeats_and_the_draws_can_be_fitted(self):
        case = CASES / "case-study-1-objective" / "case.json"
        texts = [self.masref("simulate", case, "--seed", seed).stdout for seed in [1, 1, 2]]
        self.assertEqual([texts[0] == text for text in texts], [True, True, False])
        rows = self.table("run", case, "--observations", self.write("drawn.csv", texts[0]))
        self.assertEqual(len(select(rows, "predicted")),
                         len(list(csv.DictReader(io.StringIO(texts[0])))))
