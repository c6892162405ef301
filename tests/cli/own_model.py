"""A small spatial model as its author might write it, with a switch for each habit and two slips.

It shares nothing with masref. `first_case` is what its author would type without having read about
any of the habits, and `results` is what the model gives, at full precision.
"""
import functools
import math

AGES, YEARS = range(1, 10), range(1991, 2009)
M, R0, STEEPNESS, SIGMA, SPAWNING, SURVEYED, Q = 0.25, 8000.0, 0.7, 0.5, 0.3, 0.6, 0.2
CURVES = {"maturity": (3.2, 4.5), "seine": (2.1, 3.5), "hooks": (4.4, 7.5), "survey": (1.6, 4.0)}
STEEP = {"maturity": 1.6, "seine": 1.9, "hooks": 0.7, "survey": 1.2}
FLEETS = {"seine": 0.12, "hooks": 0.05}
DEVIATIONS = [0, 0.41, -0.62, 0.15, 0.83, -0.27, -0.5, 0.08, 0.66, -0.91, 0.3, 0.22, -0.14, 0.57,
              -0.38, 0.19, 0, 0]
SHARES = {1: [1.0], 2: [0.3, 0.7], 3: [0.2, 0.5, 0.3]}


def fishing(fleet, area, year):
    """A year before the first is the initial equilibrium's."""
    level = FLEETS[fleet] * (1 + 0.5 * area)
    return level if year < 0 else round(level * (1.5 + math.sin(year / 3 + len(fleet) * level)), 3)


def movement(areas, age):
    leave = [round((0.04 + 0.02 * age) * (1 + 0.5 * area), 3) for area in range(areas)]
    return [[1.0 if areas == 1 else round(1 - leave[one], 3) if other == one
             else leave[one] if other == (one + 1) % areas else 0.0
             for other in range(areas)] for one in range(areas)]


def typed_slope(name, logistic):
    a50, a95 = CURVES[name]
    return a95 if logistic == "a95" else round((a95 - a50) / math.log(19), 3) \
        if logistic == "rounded" else STEEP[name]


def first_case(areas=1, logistic="slope", **_):
    def curve(name):
        return dict(model="logistic", a50=CURVES[name][0], slope=typed_slope(name, logistic))
    stock = dict(
        name="hake", natural_mortality=M, spawning_time=SPAWNING, maturity=curve("maturity"),
        growth=dict(model="von_bertalanffy", l_inf=70, k=0.3, a0=-0.4),
        weight=dict(model="allometric", a=1e-5, b=3),
        movement=dict(by=["age"], values=[movement(areas, age) for age in AGES]),
        recruitment=dict(model="beverton_holt", steepness=STEEPNESS, sigma=SIGMA,
                         r0=dict(by=["area"], values=[R0 * share for share in SHARES[areas]]),
                         deviations=dict(by=["year"], values=DEVIATIONS)))
    fleets = [dict(name=name, selectivity=curve(name),
                   initial_f=dict(by=["area"], values=[fishing(name, k, -1) for k in range(areas)]),
                   f=dict(by=["area", "year"],
                          values=[[fishing(name, k, y) for y in range(len(YEARS))]
                                  for k in range(areas)])) for name in FLEETS]
    return dict(masref=1, ages=dict(first=AGES[0], plus=AGES[-1]), sexes="pooled",
                years=dict(first=YEARS[0], last=YEARS[-1]), areas=list("ABC"[:areas]),
                populations=[stock], fleets=fleets,
                surveys=[dict(name="survey", time=SURVEYED, catchability=Q,
                              selectivity=curve("survey"))])


class Model:
    def __init__(self, areas=1, logistic="slope", rescaled=(), at_start=(), moves="after",
                 share=1.0,
                 fractions=(SPAWNING, SPAWNING), one_curve=False, keeps_r0=False, first_kept=False,
                 corrected=True, last_deviation=YEARS[-1], slip=None):
        vars(self).update(locals())
        self.places = range(areas)
        self.curve = {name: self.ogive(name) for name in CURVES}
        self.matrices = [movement(areas, age) for age in AGES]
        if slip == "transposed":
            self.matrices = [list(zip(*matrix)) for matrix in self.matrices]

    def ogive(self, name):
        a50, a95 = CURVES[name]
        rate = {"slope": 1 / STEEP[name], "rate": STEEP[name]}.get(
            self.logistic, math.log(19) / (a95 - a50))
        values = [1 / (1 + math.exp(-rate * (age - a50))) for age in AGES]
        return [value / (max(values) if name in self.rescaled else 1) for value in values]

    @functools.cache
    def weight(self, use, i, time):
        age = AGES[i] + (0 if use in self.at_start else time)
        return 1e-5 * (70 * (1 - math.exp(-0.3 * (age + 0.4)))) ** 3

    @functools.cache
    def f(self, year, k, i):
        return 0 if year is None else sum(fishing(name, k, year) * self.curve[name][i]
                                          for name in FLEETS)

    def moved(self, fish, older=0):
        matrices = self.matrices[older:] + self.matrices[-1:]
        return [[sum(fish[j][i] * matrices[i][j][k] for j in self.places) for i in range(len(AGES))]
                for k in self.places]

    def present(self, numbers):
        return self.moved(numbers) if self.moves == "before" else numbers

    def spawners(self, numbers, year):
        of_f, of_m = self.fractions
        return [sum(n * math.exp(-of_f * self.f(year, k, i) - of_m * M) * self.share
                    * self.curve["maturity"][i] * self.weight("spawners", i, SPAWNING)
                    for i, n in enumerate(fish)) for k, fish in enumerate(self.present(numbers))]

    def next_year(self, numbers, year, recruits):
        more = 1.02 if self.slip == "deadlier" else 1
        alive = [[n * math.exp(-M - more * self.f(year, k, i)) for i, n in enumerate(fish)]
                 for k, fish in enumerate(self.present(numbers))]
        alive = alive if self.moves == "before" else self.moved(alive, self.moves == "older")
        return [[new, *fish[:-2], fish[-2] + fish[-1]] for new, fish in zip(recruits, alive)]

    def recruits(self, spawners, unfished):
        ratios = [sum(spawners) / sum(unfished) if self.one_curve else spawners[k] / unfished[k]
                  for k in self.places]
        return [4 * STEEPNESS * R0 * share * x / (1 - STEEPNESS + (5 * STEEPNESS - 1) * x)
                for share, x in zip(SHARES[self.areas], ratios)]

    def settle(self, year, unfished):
        recruits = [R0 * share for share in SHARES[self.areas]]
        numbers = [[new] * len(AGES) for new in recruits]
        for _ in range(260):
            if unfished is not None and not self.keeps_r0:
                recruits = self.recruits(self.spawners(numbers, year), unfished)
            numbers = self.next_year(numbers, year, recruits)
        return numbers

    def observed(self, numbers, year):
        for k, fish in enumerate(self.present(numbers)):
            for i, n in enumerate(fish):
                z = M + self.f(year, k, i)
                for name in FLEETS:
                    caught = n * fishing(name, k, year) * self.curve[name][i] * -math.expm1(-z) / z
                    yield "catch_biomass", name, caught * self.weight(name, i, 0.5)
                seen = Q * self.curve["survey"][i] * n * math.exp(-SURVEYED * z)
                yield "survey_biomass", "survey", seen * self.weight("survey", i, SURVEYED)

    def rows(self):
        unfished = self.spawners(self.settle(None, None), None)
        numbers = self.settle(-1, unfished)
        spawners = self.spawners(numbers, -1)
        for y, year in enumerate(YEARS):
            bias = SIGMA ** 2 / 2 if self.corrected and year <= self.last_deviation else 0
            recruits = [new * math.exp(DEVIATIONS[y] - bias)
                        for new in self.recruits(spawners, unfished)]
            if y > 0:
                numbers = self.next_year(numbers, y - 1, recruits)
            elif not self.first_kept:
                numbers = [[new, *fish[1:]] for new, fish in zip(recruits, numbers)]
            spawners = self.spawners(numbers, y)
            totals = {("spawning_biomass", ""): sum(spawners),
                      ("recruits", ""): sum(n[0] for n in numbers)}
            for quantity, fleet, value in self.observed(numbers, y):
                totals[quantity, fleet] = totals.get((quantity, fleet), 0) + value
            for (quantity, fleet), value in totals.items():
                yield dict(quantity=quantity, fleet=fleet, year=year, value=value)
            for k, fish in enumerate(numbers):
                for age, value in zip(AGES, fish):
                    yield dict(quantity="numbers", area="ABC"[k], age=age, year=year, value=value)


def results(digits=17, totals_only=False, **habits):
    return [dict(row, value=f"{row['value']:.{digits}g}") for row in Model(**habits).rows()
            if not totals_only or row["quantity"] != "numbers"]
