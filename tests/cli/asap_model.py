"""A small assessment in the layout of ASAP 3, with the options that real files seldom have: two
fleets, releases, a fleet that counts only some ages, an index of the year's mean, one that borrows
a fleet's selectivity, and shares of biomass."""
from collections.abc import Callable, Sequence
from math import exp, lgamma, log, pi, sqrt
from typing import Any

Matrix = list[list[float]]
ALPHA, BETA, SPAWNING_TIME, CV, SAMPLE, LAMBDA = 930.0, 210.0, 0.3, 0.25, 40, 1.5
SIGMA = sqrt(log(1 + CV * CV))


def lognormal(observed: Sequence[float], predicted: Sequence[float],
              scales: Sequence[float]) -> float:
    return LAMBDA * sum(log(SIGMA * scale * sqrt(2 * pi)) + (log(one / other) / SIGMA)**2 / 2
                        for one, other, scale in zip(observed, predicted, scales))


def root(falling: Callable[[float], float], top: float) -> float:
    low, high = 0.0, top
    for _ in range(20):
        middle = (low + high) / 2
        low, high = (low, middle) if falling(middle) < 0 else (middle, high)
    return middle


class Series:
    """Totals and shares by year, from values at age, with observations made up around them."""

    def __init__(self, weighed: Matrix, counted: Matrix) -> None:
        self.predicted = [sum(row) for row in weighed]
        self.observed = [total * (1.3 - 0.17 * year) for year, total in enumerate(self.predicted)]
        self.residuals = [log(o / p) / SIGMA for o, p in zip(self.observed, self.predicted)]
        self.objective = lognormal(self.observed, self.predicted, self.observed)
        self.shares = [[cell / sum(row) for cell in row] for row in counted]
        counts = [[round(SAMPLE * share) for share in row] for row in self.shares]
        self.seen = [[count / SAMPLE for count in row] for row in counts]
        self.multinomial = sum(
            sum(lgamma(count + 1) - count * log(share) for count, share in zip(*pair) if count)
            - lgamma(SAMPLE + 1) for pair in zip(counts, self.shares))
        self.effective = [sum(p * (1 - p) for p in row) / sum((o - p)**2 for o, p in zip(seen, row))
                          for seen, row in zip(self.seen, self.shares)]


class Stock:
    def __init__(self, years: int, ages: int, fleets: int, months: Sequence[float]) -> None:
        self.years, self.ages, self.fleets, self.months = range(years), range(ages), fleets, months
        self.m = self.table(lambda y, a: 0.42 - 0.04 * a + 0.01 * y)
        self.maturity = self.table(lambda y, a: (a + 0.6 + 0.05 * y) / ages)
        self.weights = [self.table(lambda y, a, k=k: (0.3 + 0.02 * k) * (a + 1)**0.7 + 0.01 * y)
                        for k in range(9)]
        self.fecundity = self.table(lambda y, a: self.maturity[y][a] * self.weights[0][y][a])
        self.full_f = [[0.2 + 0.05 * y - 0.07 * k for y in self.years] for k in range(fleets)]
        self.selectivity = [self.table(lambda y, a, k=k: ((a + 1) / ages)**(1.5 - k + 0.1 * y))
                            for k in range(fleets)]
        self.released = self.table(lambda y, a: 0.6 / (a + 1 + 0.2 * y))
        self.release_mortality = [0.35, 0.8][:fleets]
        self.landed_f = [self.table(lambda y, a, k=k: self.full_f[k][y] * self.selectivity[k][y][a]
                                    * (1 - self.released[y][a])) for k in range(fleets)]
        self.discard_f = [self.table(lambda y, a, k=k: self.full_f[k][y] * self.selectivity[k][y][a]
                                     * self.released[y][a] * self.release_mortality[k])
                          for k in range(fleets)]
        self.f = self.table(lambda y, a: sum(f[y][a] for f in self.landed_f + self.discard_f))
        self.z = self.table(lambda y, a: self.m[y][a] + self.f[y][a])
        self.deviations = [0.4 * (-0.8)**y for y in self.years]
        self.numbers = [[0.0] + [500.0 / a for a in self.ages[1:]]]
        self.expected: list[float] = []
        for y in self.years:
            parents = self.spawners(max(y - 1, 0))
            self.expected.append(ALPHA * parents / (BETA + parents))
            self.numbers[y][0] = self.expected[y] * exp(self.deviations[y])
            alive = [n * exp(-z) for n, z in zip(self.numbers[y], self.z[y])]
            self.numbers.append([0.0, *alive[:-2], alive[-2] + alive[-1]])
        self.numbers.pop()

    def table(self, cell: Callable[..., float]) -> Matrix:
        return [[cell(y, a) for a in self.ages] for y in self.years]

    def spawners(self, y: int) -> float:
        return sum(n * exp(-SPAWNING_TIME * z) * each
                   for n, z, each in zip(self.numbers[y], self.z[y], self.fecundity[y]))

    def series(self, fish: Matrix, weights: Matrix, weighed_shares: bool = False) -> Series:
        weighed = self.table(lambda y, a: fish[y][a] * weights[y][a])
        return Series(weighed, weighed if weighed_shares else fish)

    def removals(self, k: int, f: Matrix, weights: Matrix) -> Series:
        """The second fleet does not count age 1."""
        return self.series(self.table(lambda y, a: (a >= k) * self.numbers[y][a] * f[y][a]
                                      * (1 - exp(-self.z[y][a])) / self.z[y][a]), weights)

    def index(self, i: int) -> Series:
        """The first is in numbers. The second is in biomass, from age 2, as fleet 1 selects."""
        def seen(y: int, a: int) -> float:
            z, month = self.z[y][a], self.months[i]
            alive = (1 - exp(-z)) / z if month == -1 else exp(-z * (month - 1) / 12)
            selected = (a > 0) * self.selectivity[0][y][a] if i else 0.9 - 0.1 * a
            return 0.03 * (i + 1) * selected * self.numbers[y][a] * alive
        return self.series(self.table(seen), self.weights[3] if i else self.table(lambda y, a: 1.0),
                           weighed_shares=i > 0)

    def per_recruit(self, multiple: float) -> tuple[float, float]:
        """Spawners and yield, with the plus group followed for 300 years."""
        fish, spawners, landed = 1.0, 0.0, 0.0
        largest = max(sum(f[-1][a] for f in self.landed_f) for a in self.ages)
        for a in [*self.ages, *[-1] * 300]:
            z = self.m[-1][a] + multiple * self.f[-1][a] / largest
            spawners += fish * exp(-SPAWNING_TIME * z) * self.fecundity[-1][a]
            landed += (fish * multiple * sum(f[-1][a] for f in self.landed_f) / largest
                       * (1 - exp(-z)) / z * self.weights[2][-1][a])
            fish *= exp(-z)
        return spawners, landed

    def points(self) -> dict[str, float]:
        def slope(f: float) -> float:
            return self.per_recruit(f + 1e-5)[1] - self.per_recruit(f)[1]
        unfished = self.per_recruit(0)[0]
        mean = (sum(self.f[-1][1:]) / len(self.ages[1:])
                / max(sum(f[-1][a] for f in self.landed_f) for a in self.ages))
        return {"Fmax": mean * root(slope, 10),
                "F01": mean * root(lambda f: slope(f) - 0.1 * slope(0), 5),
                "F30": mean * root(lambda f: self.per_recruit(f)[0] - 0.3 * unfished, 5),
                "F40": mean * root(lambda f: self.per_recruit(f)[0] - 0.4 * unfished, 5)}


def add_removals(data: dict[str, Any], stock: Stock, kind: str, f: list[Matrix],
                 first: int) -> None:
    fleets = [stock.removals(k, f[k], stock.weights[first + k]) for k in range(stock.fleets)]
    data[f"{kind}.obs"] = [fleet.observed for fleet in fleets]
    data[f"{kind}.pred"] = [fleet.predicted for fleet in fleets]
    data[f"{kind}.std.resid"] = [fleet.residuals for fleet in fleets]
    data[f"fleet.{kind}.Neff.init"] = [[SAMPLE for _ in stock.years] for _ in fleets]
    data[f"fleet.{kind}.Neff.est"] = [fleet.effective for fleet in fleets]
    data["control.parms"][f"{kind}.tot.cv"] = [[CV] * stock.fleets for _ in stock.years]
    data["like"][f"lk.{kind}.total"] = sum(fleet.objective for fleet in fleets)
    data["like"]["lk.catch.age.comp" if kind == "catch" else "lk.discards.age.comp"] = sum(
        fleet.multinomial for fleet in fleets)
    for k, fleet in enumerate(fleets):
        data["WAA.mats"][f"WAA.{kind}.fleet{k + 1}"] = stock.weights[first + k]
        data["catch.comp.mats"][f"{kind}.fleet{k + 1}.ob"] = fleet.seen
        data["catch.comp.mats"][f"{kind}.fleet{k + 1}.pr"] = fleet.shares
        fate = "directed" if kind == "catch" else "discarded"
        data["fleet.FAA"][f"FAA.{fate}.fleet{k + 1}"] = f[k]


def add_indices(data: dict[str, Any], stock: Stock) -> None:
    count, ages = len(stock.months), len(stock.ages)
    indices = {f"ind0{i + 1}": stock.index(i) for i in range(count)}
    settings = {"lambda.ind": [LAMBDA] * 2, "index.month": stock.months,
                "index.units.aggregate": [2, 1], "index.units.proportions": [2, 1],
                "index.sel.start.age": [1, 2], "index.sel.end.age": [ages, ages],
                "index.sel.choice": [-1, 1], "index.age.comp.flag": [1, 1]}
    data["control.parms"].update({name: list(both[:count]) for name, both in settings.items()})
    data["WAA.mats"].update({"index.WAA.ind02": stock.weights[3]} if count > 1 else {})
    data["like"]["lk.index.fit.total"] = sum(one.objective for one in indices.values())
    data["like"]["lk.index.age.comp"] = sum(one.multinomial for one in indices.values())
    data.update({
        "q.indices": [0.03, 0.06][:count],
        "index.sel": [[0.9 - 0.1 * a for a in stock.ages], stock.selectivity[0][0]][:count],
        "index.year": {name: [2001 + y for y in stock.years] for name in indices},
        "index.cv": {name: [CV for _ in stock.years] for name in indices},
        "index.obs": {name: one.observed for name, one in indices.items()},
        "index.pred": {name: one.predicted for name, one in indices.items()},
        "index.std.resid": {name: one.residuals for name, one in indices.items()},
        "index.comp.mats": {f"{name}.{end}": shares for name, one in indices.items()
                            for end, shares in (("ob", one.seen), ("pr", one.shares))},
        "index.Neff.init": [[SAMPLE for _ in stock.years] for _ in indices],
        "index.Neff.est": [one.effective for one in indices.values()]})


def assessment(years: int = 5, ages: int = 4, fleets: int = 2,
               months: Sequence[float] = (4.5, -1)) -> dict[str, Any]:
    stock = Stock(years, ages, fleets, months)
    recruits = [row[0] for row in stock.numbers]
    each = range(fleets)
    data: dict[str, Any] = {
        "info": {"program": "ASAP3"},
        "parms": {"styr": 2001, "endyr": 2000 + years, "nages": ages, "nfleets": fleets,
                  "nindices": len(months)},
        "options": {"isfecund": 0, "frac.yr.spawn": SPAWNING_TIME, "Freport.agemin": 2,
                    "Freport.agemax": ages, "Freport.wtopt": 1, "use.likelihood.constants": 1},
        "like": {"lk.Recruit.devs": lognormal(recruits, stock.expected, stock.expected)},
        "initial.guesses": {"release.mort": stock.release_mortality},
        "control.parms": {"phases": {"phase.q.devs": -1, "phase.recruit.devs": 2},
                          "singles": {"lambda.recruit.devs": LAMBDA}, "recruit.cv": [CV] * years,
                          "lambda.catch.tot": [LAMBDA] * fleets,
                          "lambda.Discard.tot": [LAMBDA] * fleets, "directed.fleet": [1] * fleets},
        "WAA.mats": dict(zip(("WAA.ssb", "WAA.jan1", "WAA.catch.all"), stock.weights)),
        "M.age": stock.m, "maturity": stock.maturity, "fecundity": stock.fecundity,
        "N.age": stock.numbers, "Z.age": stock.z, "F.age": stock.f, "catch.comp.mats": {},
        "fleet.sel.start.age": [k + 1 for k in each], "fleet.sel.end.age": [ages] * fleets,
        "fleet.sel.mats": {f"sel.m.fleet{k + 1}": stock.selectivity[k] for k in each},
        "fleet.Fmult": stock.full_f, "fleet.FAA": {},
        "fleet.prop.release": {f"prop.release.fleet{k + 1}": stock.released for k in each},
        "F.report": [sum(row[1:]) / (ages - 1) for row in stock.f],
        "tot.jan1.B": [sum(row) for row in
                       stock.table(lambda y, a: stock.numbers[y][a] * stock.weights[1][y][a])],
        "SSB": [stock.spawners(y) for y in stock.years], "Fref": stock.points(),
        "SR.parms": {"SR.alpha": ALPHA, "SR.beta": BETA, "SR.SPR0": stock.per_recruit(0)[0]},
        "SR.resids": {"recruits": recruits, "R.no.devs": stock.expected,
                      "logR.dev": stock.deviations}}
    add_removals(data, stock, "catch", stock.landed_f, 4)
    add_removals(data, stock, "discard", stock.discard_f, 6)
    add_indices(data, stock)
    data["like"]["lk.total"] = sum(data["like"].values())
    return data
