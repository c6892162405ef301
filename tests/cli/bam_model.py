"""A small assessment in the layout of BAM: ages from 0, two fleets of which one discards, an index
of biomass at spawning, ageing error, and compositions with a younger plus group."""
from collections.abc import Callable
from math import exp, log
from typing import Any

from rdat_files import Named

Matrix = list[list[float]]
R0, STEEPNESS, BIAS, TIME, Q, CV = 2e5, 0.72, 1.13, 0.29, 0.004, 0.2


class Stock:
    def __init__(self, years: int, ages: int, initial_f: float | None, m_trend: float) -> None:
        self.years, self.ages = range(years), range(ages)
        self.m = [0.55 - 0.08 * a for a in self.ages]
        self.tons = [4e-4 * (a + 0.7)**1.4 for a in self.ages]
        self.output = [0.4 * tons * a / ages for a, tons in enumerate(self.tons)]
        self.f = {"cH": [0.2 + 0.03 * y for y in self.years],
                  "HB": [0.15 - 0.02 * y for y in self.years],
                  "HB.D": [0.01 + 0.01 * y for y in self.years]}
        self.selectivity = {
            "cH": self.table(lambda y, a: ((a + 0.2) / ages)**(2 + 0.1 * y)),
            "HB": self.table(lambda y, a: (a + 1) / ages), "HB.D": self.table(lambda y, a: 0.5**a)}
        self.fishing = self.table(lambda y, a: sum(f[y] * self.selectivity[name][y][a]
                                                   for name, f in self.f.items()))
        self.z = self.table(lambda y, a: self.m[a] + m_trend * y + self.fishing[y][a])
        self.initial_z = self.z[0] if initial_f is None else [m + initial_f for m in self.m]
        self.phi = self.per_recruit([0.0] * ages, [0.0] * ages)[0]
        self.deviations = [0.0, *(0.5 * (-0.7)**y for y in self.years[1:-1]), 0.0]
        self.numbers = [[1.7e5 * 0.5**a for a in self.ages]]
        for y in self.years[1:]:
            alive = [n * exp(-z) for n, z in zip(self.numbers[-1], self.z[y - 1])]
            self.numbers.append([0.0, *alive[:-2], alive[-2] + alive[-1]])
            parents = self.spawners(y)
            self.numbers[y][0] = (0.8 * R0 * STEEPNESS * parents
                                  / (0.2 * R0 * self.phi * (1 - STEEPNESS)
                                     + (STEEPNESS - 0.2) * parents)
                                  * (exp(self.deviations[y]) if self.deviations[y] else BIAS))

    def table(self, cell: Callable[..., float]) -> Matrix:
        return [[cell(y, a) for a in self.ages] for y in self.years]

    def alive(self, y: int, a: int, time: float) -> float:
        return self.numbers[y][a] * exp(-time * (self.z[y] if y else self.initial_z)[a])

    def spawners(self, y: int) -> float:
        return sum(self.alive(y, a, TIME) * self.output[a] for a in self.ages)

    def caught(self, name: str) -> Matrix:
        return self.table(lambda y, a: self.numbers[y][a] * (1 - exp(-self.z[y][a]))
                          * self.f[name][y] * self.selectivity[name][y][a] / self.z[y][a])

    def per_recruit(self, killed: list[float], landed: list[float]) -> tuple[float, float]:
        """Spawners and yield, with the plus group followed for 300 years."""
        fish, spawners, tons = 1.0, 0.0, 0.0
        for a in [*self.ages, *[-1] * 300]:
            z = self.m[a] + killed[a]
            spawners += fish * exp(-TIME * z) * self.output[a]
            tons += fish * landed[a] / z * (1 - exp(-z)) * self.tons[a]
            fish *= exp(-z)
        return spawners, tons


def add_points(data: dict[str, Any], stock: Stock, grid: list[float]) -> None:
    killed = [f / max(stock.fishing[-1]) for f in stock.fishing[-1]]
    landed = [total - stock.f["HB.D"][-1] * 0.5**a / max(stock.fishing[-1])
              for a, total in enumerate(killed)]
    each = [stock.per_recruit([f * s for s in killed], [f * s for s in landed]) for f in grid]
    recruits = [max(1e-5, R0 * (4 * STEEPNESS * BIAS * phi - stock.phi * (1 - STEEPNESS))
                    / (5 * STEEPNESS - 1) / phi) for phi, _ in each]
    tons = [r * one[1] for r, one in zip(recruits, each)]
    spawners = [r * one[0] for r, one in zip(recruits, each)]
    ratios = [phi / stock.phi for phi, _ in each]
    best = tons.index(max(tons))
    data["sel.age"].update({"sel.v.wgted.L": landed, "sel.v.wgted.tot": killed})
    data["eq.series"] = {"F.eq": grid, "spr.eq": [one[0] for one in each], "R.eq": recruits,
                         "SSB.eq": spawners, "L.eq.wholemt": tons}
    data["pr.series"] = {"F.spr": grid, "spr": [one[0] for one in each], "SPR": ratios}
    data["parms"].update({"Fmsy": grid[best], "msy.mt": tons[best], "SSBmsy": spawners[best]})
    data["spr.brps"] = {"F40": min(zip(grid, ratios), key=lambda row: abs(row[1] - 0.4))[0]}


def assessment(years: int = 6, ages: int = 5, initial_f: float | None = None,
               step: float = 0.15, m_trend: float = 0.0) -> dict[str, Any]:
    """With `initial_f`, the first year's spawners die by another Z than its survivors."""
    stock = Stock(years, ages, initial_f, m_trend)
    index = [Q * sum(stock.alive(y, a, TIME) * stock.tons[a] * 0.8**a for a in stock.ages)
             for y in stock.years]
    seen = [value * (1.2 - 0.09 * y) for y, value in enumerate(index)]
    errors = [[0.8 * (read == a) + 0.2 * (read == min(a + 1, ages - 1)) for a in stock.ages]
              for read in stock.ages]
    read = [[sum(chance * n for chance, n in zip(row, fish)) / sum(fish) for row in errors]
            for fish in stock.caught("cH")[1::2]]
    fit = sum(log((o + 1e-4) / (p + 1e-4))**2 for o, p in zip(seen, index)) / 2 / log(1 + CV * CV)
    data: dict[str, Any] = {
        "info": {"species": "an example", "units.ssb": "metric tons"},
        "parms": {"spawn.time": TIME, "q.CVT": Q, "BH.biascorr": BIAS, "BH.Phi0": stock.phi,
                  "BH.R0": R0, "BH.steep": STEEPNESS},
        "like": Named({"lk.total": fit + 3.5, "lk.U.CVT": fit, "lk.priors": 3.5,
                       "gradient.max": 2e-4, "w.U.CVT": 1.0}),
        "N.age": stock.numbers, "N.age.spawn": stock.table(lambda y, a: stock.alive(y, a, TIME)),
        "F.age": stock.fishing, "Z.age": stock.z,
        "sel.age": {"sel.m.cH": stock.selectivity["cH"], "sel.v.HB": stock.selectivity["HB"][0],
                    "sel.v.HB.D": stock.selectivity["HB.D"][0],
                    "sel.v.CVT": [0.8**a for a in stock.ages]},
        "comp.mats": {"acomp.cH.pr": ([[*row[:-2], row[-2] + row[-1]] for row in read],
                                      range(1992, 1991 + years, 2))},
        "t.series": {"year": [1991 + y for y in stock.years],
                     **{f"F.{name}": f for name, f in stock.f.items()},
                     "logR.dev": stock.deviations, "SSB": [stock.spawners(y) for y in stock.years],
                     "U.CVT.ob": seen, "U.CVT.pr": index, "cv.U.CVT": [CV] * years,
                     "L.HB.pr": [sum(row) / 1000 for row in stock.caught("HB")]},
        "a.series": {"age": list(stock.ages), "wgt.mt": stock.tons, "reprod": stock.output,
                     "wholewgt.wgted.L.mt": stock.tons, "M": stock.m, "Z.initial": stock.initial_z},
        "CLD.est.mats": {"Ln.cH": stock.caught("cH"), "Ln.HB": stock.caught("HB"),
                         "Dn.HB": stock.caught("HB.D")},
        "age.error": {"error.mat": errors}}
    add_points(data, stock, [step * i for i in range(12)])
    return data
