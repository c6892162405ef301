"""masref eval. Origin: analytic, the equations as printed, in mpmath at 400 digits."""
import itertools

import mpmath
from mpmath import exp, log, mpf
from program import ProgramTest, select

mpmath.mp.dps = 400


def logistic(age, a50, slope):
    return 1 / (1 + exp(-(age - a50) / slope))


def schnute(age, a_min, a_max, l_min, l_max, alpha, beta):
    share = (1 - exp(-alpha * (age - a_min))) / (1 - exp(-alpha * (a_max - a_min)))
    return (l_min ** beta + (l_max ** beta - l_min ** beta) * share) ** (1 / beta)


def thompson(age, a50, slope, shape):
    return (((1 - shape) / shape) ** shape / (1 - shape) * exp(-shape * (age - a50) / slope)
            * logistic(age, a50, slope))


TINY = mpf(10) ** -100
SIZES = dict(age=[1.5, 40], a_min=[1], a_max=[7], l_min=[20], l_max=[70])
STEEP = dict(age=[0, 2.999, 3, 3.001, 60], a50=[3], slope=[1e-5, 0.02, 1e4])
SPAWNERS = dict(spawners=[1e-200, 1, 3e8], unfished_spawners=[7e7], r0=[1e6])
RATES = dict(spawners=[1e-200, 40, 1e5], alpha=[2.5], beta=[1e-3, 1e3])
EXTREMES = {
    "baranov": (lambda n, f, z: n * f / z * (1 - exp(-z)),
                dict(numbers=[1e9], f=[1e-301], z=[1e-300, 1e-17, 1e-8, 0.3, 800])),
    "logistic": (logistic, STEEP),
    "thompson": (thompson, dict(STEEP, shape=[1e-9, 0.3, 1 - 1e-9])),
    "double_logistic": (lambda a, b, c, d, e: logistic(a, b, c) * (1 - logistic(a, d, e)),
                        dict(STEEP, a50_descending=[6], slope_descending=[0.1, 5])),
    "von_bertalanffy": (lambda a, size, k, a0: size * (1 - exp(-k * (a - a0))),
                        dict(age=[1e-9, 500], l_inf=[80], k=[1e-12, 9], a0=[0])),
    "modified_von_bertalanffy": (lambda *x: schnute(*x[:5], -log(x[5]), 1),
                                 dict(SIZES, c=[1e-9, 1 - 1e-12, 1.1])),
    "schnute": (schnute, dict(SIZES, alpha=[0.3, 5], beta=[-1e-11, 1e-11, 4])),
    "schnute_gompertz": (lambda *x: schnute(*x, TINY), dict(SIZES, alpha=[1e-11, 0.3])),
    "schnute_power": (lambda *x: schnute(*x[:5], TINY, x[5]), dict(SIZES, beta=[1e-11, 2])),
    "schnute_exponential": (lambda *x: schnute(*x, TINY, TINY), SIZES),
    "beverton_holt_steepness": (
        lambda s, s0, r0, h: 4 * h * r0 * s / (s0 * (1 - h) + s * (5 * h - 1)),
        dict(SPAWNERS, steepness=[0.2, 0.2 + 1e-12, 1 - 1e-12, 1])),
    "ricker_steepness": (
        lambda s, s0, r0, h: (5 * h) ** 1.25 * r0 / s0 * s * exp(-1.25 * log(5 * h) * s / s0),
        dict(SPAWNERS, steepness=[0.2, 1, 20])),
    "beverton_holt": (lambda s, a, b: a * s / (b + s), RATES),
    "ricker": (lambda s, a, b: a * s * exp(-b * s), RATES),
    "shepherd": (lambda s, a, b, c: a * s / (1 + (s / b) ** c), dict(RATES, c=[0.1, 30])),
    "stationary_sigma": (lambda sigma, phi: sigma / (1 - phi ** 2) ** 0.5,
                         dict(sigma=[0.6], autocorrelation=[-1 + 1e-12, 0, 1 - 1e-12])),
}


class Eval(ProgramTest):
    def test_extreme_arguments(self):
        for name, (equation, grid) in EXTREMES.items():
            points = list(itertools.product(*grid.values()))
            words = [f"{key}={','.join(map(repr, values))}"
                     for key, values in zip(grid, zip(*points))]
            rows = self.table("eval", name, *words)
            self.assertEqual(len(rows), len(points))
            for row, point in zip(rows, points):
                want = equation(*map(mpf, point))
                self.assertLessEqual(abs(mpf(row["value"]) - want), 1e-12 * want + 1e-305,
                                     (name, point))

    def test_outputs_are_named_and_counted(self):
        self.assertEqual(self.masref("eval", "hamel", "maximum_age=2").stdout,
                         "mortality = 2.187\n")
        rows = self.table("eval", "adjacency", "movement=0.5,0.5,0,1")
        self.assertEqual(select(rows, "adjacency"), [0, 1, 0, 0])
        self.assertEqual(select(rows, "adjacency", item=2), [1])
        self.assertIn("thompson age a50 slope shape -> proportion  (SDD 60)",
                      self.masref("eval", "--list").stdout)

    def test_mistakes_are_named(self):
        for words, part in [
            ("logistc", "did you mean 'logistic'"),
            ("logistic age=1 a50=2", "slope is missing"),
            ("logistic age=1 a50=2 slop=1", "did you mean 'slope'"),
            ("logistic age=1 a50=2 slope=1,0", "slope, value 2: expected a number above 0"),
            ("logistic age=1,2 a50=1,2,3 slope=1", "a50: expected 2 values"),
            ("logistic age=1 age=2", "twice"),
            ("logistic 3", "NAME=VALUE"),
            ("path_counts adjacency=0,1,1 steps=2", "square matrix"),
            ("path_counts adjacency=0,1,1,0 steps=2,3", "one value"),
            ("schnute_exponential age=1 a_min=2 a_max=2 l_min=1 l_max=1", "no finite value"),
        ]:
            self.refuses(["eval", *words.split()], part)

    def test_a_list_may_have_spaces(self):
        self.assertEqual(self.table("eval", "model_weights", "criterion= 1, 2 ,0.4D+01"),
                         self.table("eval", "model_weights", "criterion=1,2,4"))
