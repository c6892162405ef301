"""A small catch-at-age model that writes its results as FIMS lays them out. It shares no code with
masref. Its options are those of FIMS, and `faults` names the mistakes of FIMS that it makes."""
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from math import exp, lgamma, log, pi, pow, sin
from typing import Any

Json = dict[str, Any]
Grid = list[list[float]]
MISSING = -999.0


@dataclass
class Options:
    years: int = 7
    ages: int = 4
    first_age: float = 2
    fleets: int = 3
    lengths: int = 3
    log_recruits: bool = False  # estimated in place of deviations
    plain: bool = False  # one row of weights, no female share and no names, as in version 0.9.3
    lengths_without_ages: bool = False
    faults: tuple[str, ...] = ()


def six(value: float) -> float:
    return float(f"{value:.6g}")


def printed(values: Iterable[float], decimals: int) -> list[float]:
    return [round(value, decimals) if value == value else MISSING for value in values]


def flat(grid: Grid) -> list[float]:
    return [value for row in grid for value in row]


def parameters(**lists: list[float]) -> list[Json]:
    return [{"name": name, "values": [{"value": 0, "estimated_value": six(value)}
                                      for value in values]} for name, values in lists.items()]


def derived(**lists: list[float]) -> list[Json]:
    return [{"name": name, "value": printed(values, 10)} for name, values in lists.items()]


def module(kind: str, number: int = 1, **lists: list[float]) -> Json:
    return {"module_type": kind, "module_id": number, "parameters": parameters(**lists)}


def logistic(x: float) -> float:
    return 1 / (1 + exp(-x))


def shares(row: list[float]) -> list[float]:
    return [value / sum(row) if sum(row) > 0 else float("nan") for value in row]


class Model:
    def __init__(self, options: Options) -> None:
        self.options = options
        self.years, self.ages = range(options.years), range(options.ages)
        self.data: list[Json] = []
        self.densities: list[Json] = []
        self.totals: list[float] = []
        self.m = self.grid(lambda y, a: 0.17 + 0.3 / (a + 1.3) + 0.011 * y)
        self.weight = [[0.00037 * pow(a + 1.1, 1.7) * (1 if options.plain else 1 + 0.013 * y)
                        for a in self.ages] for y in range(options.years + 1)]
        self.female = [0.5 if options.plain else 0.43 + 0.031 * a for a in self.ages]
        self.mature = [logistic(1.27 * (a - 1.13)) for a in self.ages]
        self.multiplier = [0.11 * sin(y + 1) for y in self.years]
        self.log_f = [[-1.3 - 0.4 * fleet + 0.5 * sin(2 * y + fleet) if fleet < 2 else -200
                       for y in self.years] for fleet in range(options.fleets)]
        self.middle = [1.21 + 0.05 * y for y in self.years]
        # The third fleet shares the first one's curve, which is listed second.
        self.selectivity = [
            self.grid(lambda y, a: logistic(1.43 * (a - self.middle[y]))),
            self.grid(lambda y, a: logistic(1.9 * (a - 0.61)) * (1 - logistic(0.83 * (a - 2.3))))]
        self.f = [self.fishing(fleet) for fleet in range(options.fleets)]
        self.z = self.grid(lambda y, a: self.m[y][a] + sum(f[y][a] for f in self.f))
        self.r0, self.steepness = 812345.678, 0.2 + 0.8 * logistic(0.41234567)
        self.deviations = [0.45 * sin(3 * y + 1) for y in self.years[1:]]
        self.curve: list[float] = []
        self.numbers = [[7e5 * exp(-0.53 * a) for a in self.ages]]
        self.unfished = [[self.r0 * alive for alive in self.per_recruit("plus_group")]]
        for year in self.years:
            self.add_year(year)

    def grid(self, cell: Callable[[int, int], float]) -> Grid:
        return [[cell(y, a) for a in self.ages] for y in self.years]

    def fishing(self, fleet: int) -> Grid:
        return self.grid(lambda y, a: exp(self.log_f[fleet][y] + self.multiplier[y])
                         * self.selectivity[fleet % 2][y][a])

    def per_recruit(self, fault: str) -> list[float]:
        fault = fault if fault in self.options.faults else ""
        m, alive = self.m[0], [1.0]
        for age in self.ages[1:-1]:
            alive.append(alive[-1] * exp(-m[age if fault == "per_recruit" else age - 1]))
        staying = exp(-m[-1])
        return alive + [alive[-1] * exp(-m[-2])
                        * (1 + staying if fault == "plus_group" else 1 / (1 - staying))]

    def spawners(self, fish: list[float], year: int) -> float:
        return sum(fish[a] * self.weight[year][a] * self.mature[a] * self.female[a]
                   for a in self.ages)

    def add_year(self, year: int) -> None:
        h, parents = self.steepness, self.spawners(self.numbers[year], year)
        unfished = self.r0 * self.spawners(self.per_recruit("per_recruit"), 0)
        self.curve.append(0.8 * self.r0 * h * parents
                          / (0.2 * unfished * (1 - h) + parents * (h - 0.2)))
        recruits = self.curve[-1] * exp([*self.deviations, 0][year])
        for stock, rates, first in [(self.numbers, self.z, recruits),
                                    (self.unfished, self.m, self.r0)]:
            left = [stock[year][a] * exp(-rates[year][a]) for a in self.ages]
            stock.append([first, *left[:-2], left[-2] + left[-1]])

    def add_density(self, kind: str, source: str, total: float, observed: list[float],
                    **lists: list[float]) -> int:
        if source == "data":
            self.data.append({"id": len(self.data) + 1, "value": [six(x) for x in observed]})
        self.totals.append(total)
        self.densities.append({
            "module_type": kind, "input_type": source,
            "observed_data_id": len(self.data) if source == "data" else MISSING,
            "density_component": {"lpdf_value": six(total) if total == total else MISSING,
                                  "observed_values": [six(x) for x in observed],
                                  **{key: printed(x, 16) for key, x in lists.items()}}})
        return len(self.data)

    def add_normal(self, source: str, observed: list[float], mean: list[float],
                   logged: bool = False) -> int:
        log_sd = [-1.6 + 0.07 * i for i in range(len(observed))]
        terms = [0 if x == MISSING else
                 -s - log(2 * pi) / 2 - (((log(x) if logged else x) - mu) / exp(s)) ** 2 / 2
                 - (log(x) if logged and source == "data" else 0)
                 for x, mu, s in zip(observed, mean, log_sd)]
        return self.add_density("log_normal" if logged else "normal", source, sum(terms), observed,
                                value=terms, expected_values=mean, log_sd_values=log_sd)

    def add_series(self, expected: list[float]) -> int:
        observed = [MISSING if y == 1 else x * exp(0.1 * sin(y + 2))
                    for y, x in enumerate(expected)]
        return self.add_normal("data", observed, [log(x) for x in expected], logged=True)

    def add_sample(self, expected: Grid, gap: int | None) -> tuple[int, Grid]:
        """The id of the data, and the expected counts. The year `gap` has no sample."""
        bins = len(expected[0])
        counts = [[MISSING if y == gap else 3.5 + (7 * y + 5 * i) % 11 for i in range(bins)]
                  for y in self.years]
        terms = [0 if y == gap else lgamma(sum(row) + 1) + sum(
            x * log(p) - lgamma(x + 1) for x, p in zip(row, expected[y]))
            for y, row in enumerate(counts)]
        cells = [term for term in terms for _ in range(bins)]
        if "cells" in self.options.faults and gap is not None:
            cells[gap] = 0
        number = self.add_density("multinomial", "data", sum(terms), flat(counts), value=cells,
                                  expected_values=flat(expected))
        return number, [[p * max(sum(counts[y]), 0) for p in expected[y]] for y in self.years]

    def at_length(self, at_age: Grid, lengths: int) -> Grid:
        key = [shares([exp(-(i - 0.7 * a) ** 2) for i in range(lengths)]) for a in self.ages]
        return [[sum(row[a] * key[a][i] for a in self.ages) for i in range(lengths)]
                for row in at_age]

    def fleet(self, number: int) -> Json:
        """The first lands weight. The second lands numbers and has an index. The third surveys."""
        lengths = self.options.lengths if number != 1 else 0
        log_q = [-2.3 - number + 0.04 * y * (number == 2) for y in self.years]
        taken = {
            "landings": self.grid(lambda y, a: self.numbers[y][a] * self.f[number][y][a]
                                  * (1 - exp(-self.z[y][a])) / self.z[y][a]),
            "index": self.grid(lambda y, a: exp(log_q[y]) * self.selectivity[number % 2][y][a]
                               * self.numbers[y][a])}
        ids = dict.fromkeys(["agecomp", "lengthcomp", "index", "landings"], MISSING)
        lists: dict[str, list[float]] = {}
        for side, fish in taken.items():
            weight = [[fish[y][a] * self.weight[y][a] for a in self.ages] for y in self.years]
            expected = [sum(row) for row in (fish if number == 1 else weight)]
            lists |= {f"{side}_numbers_at_age": flat(fish), f"{side}_weight_at_age": flat(weight),
                      f"{side}_numbers": [sum(row) for row in fish],
                      f"{side}_weight": [sum(row) for row in weight], f"{side}_expected": expected,
                      f"log_{side}_expected": [log(x) for x in expected],
                      f"{side}_numbers_at_length": flat(self.at_length(fish, lengths))}
            if number != (2 if side == "landings" else 0):
                ids[side] = self.add_series(expected)
        ages = [shares(row) for row in taken["index" if number == 2 else "landings"]]
        has_gap = number == 1 or (number == 2 and self.options.lengths_without_ages)
        ids["agecomp"], sample = self.add_sample(ages, 2 if has_gap else None)
        by_length = self.at_length(sample, lengths)
        length_shares = [shares(row) for row in by_length]
        if number == 2 and lengths:
            ids["lengthcomp"], by_length = self.add_sample(length_shares, None)
        return {"fleet": "NA" if self.options.plain else ["trawl", "long line", "acoustic"][number],
                "n_ages": len(self.ages), "n_years": len(self.years), "n_lengths": lengths,
                "data_ids": [{key: value} for key, value in ids.items()],
                "parameters": parameters(log_Fmort=self.log_f[number],
                                         log_q=log_q if number == 2 else log_q[:1]),
                "derived_quantities": derived(
                    **lists, agecomp_proportion=flat(ages), agecomp_expected=flat(sample),
                    lengthcomp_proportion=flat(length_shares), lengthcomp_expected=flat(by_length))}

    def population(self, fleets: list[Json]) -> Json:
        def biomass(stock: Grid) -> list[float]:
            return [sum(n * w for n, w in zip(*pair)) for pair in zip(stock, self.weight)]

        def landed(name: str) -> list[float]:
            return [sum(named(fleet, name)["value"][y] for fleet in fleets) for y in self.years]

        spawners, unfished = ([self.spawners(row, y) for y, row in enumerate(stock)]
                              for stock in (self.numbers, self.unfished))
        return {
            "recruitment_id": 1, "growth_id": 1, "maturity_id": 1,
            "parameters": parameters(
                log_M=[log(m) for m in flat(self.m)], log_f_multiplier=self.multiplier,
                log_init_naa=[log(n) for n in self.numbers[0]],
                spawning_biomass_ratio=[x / unfished[0] for x in spawners],
                **({} if self.options.plain else {"proportion_female": self.female})),
            "derived_quantities": derived(
                mortality_M=flat(self.m), mortality_Z=flat(self.z),
                mortality_F=flat(self.grid(lambda y, a: sum(f[y][a] for f in self.f))),
                sum_selectivity=flat(self.grid(lambda y, a: sum(
                    self.selectivity[fleet % 2][y][a] for fleet in range(len(fleets))))),
                proportion_mature_at_age=self.mature * len(self.numbers),
                numbers_at_age=flat(self.numbers), biomass=biomass(self.numbers),
                expected_recruitment=[row[0] for row in self.numbers], spawning_biomass=spawners,
                unfished_numbers_at_age=flat(self.unfished), unfished_spawning_biomass=unfished,
                unfished_biomass=biomass(self.unfished),
                total_landings_numbers=landed("landings_numbers"),
                total_landings_weight=landed("landings_weight"))}

    def document(self) -> Json:
        options, first = self.options, self.options.first_age
        fleets = [self.fleet(number) for number in range(options.fleets)]
        if options.log_recruits:
            self.add_normal("random_effects", [log(row[0]) for row in self.numbers[1:-1]],
                            [log(x) for x in self.curve[:-1]])
        else:
            self.add_normal("random_effects", self.deviations, [0.0] * len(self.deviations))
        self.add_normal("prior", [1.43], [0.2], logged=True)
        objective = -sum(self.totals)
        return {
            "name": "CatchAtAge",
            "objective_function_value": six(objective) if objective == objective else MISSING,
            "growth": [module("EWAA", weight_at_age=flat(self.weight[:1] if options.plain
                                                         else self.weight))],
            "recruitment": [module("Beverton-Holt", logit_steep=[0.41234567],
                                   log_rzero=[log(self.r0)],
                                   log_devs=[0] if options.log_recruits else self.deviations)],
            "maturity": [module("Logistic", inflection_point=[first + 1.13], slope=[1.27])],
            "selectivity": [
                module("DoubleLogistic", inflection_point_asc=[first + 0.61], slope_asc=[1.9],
                       inflection_point_desc=[first + 2.3], slope_desc=[0.83]),
                module("Logistic", 2, inflection_point=[first + x for x in self.middle],
                       slope=[1.43])],
            "populations": [self.population(fleets)], "fleets": fleets,
            "density_components": self.densities, "data": self.data}


def output(**options: Any) -> Json:
    return Model(Options(**options)).document()


def as_text(document: Json) -> str:
    return json.dumps(document, indent=1)


def named(holder: Json, name: str) -> Json:
    """A module's parameter or derived quantity."""
    entries: list[Json] = holder["parameters"] + holder.get("derived_quantities", [])
    return next(entry for entry in entries if entry["name"] == name)


def kinds_of_values(document: Json) -> Iterator[tuple[str, list[tuple[Any, Any]]]]:
    """Each list of numbers that is read, by name, as pairs of a holder and a key in it."""
    def cells(values: list[float]) -> list[tuple[Any, Any]]:
        return [(values, i) for i in range(len(values))]

    yield "objective", [(document, "objective_function_value")]
    for section in ["growth", "recruitment", "maturity", "selectivity", "populations", "fleets"]:
        for number, holder in enumerate(document[section], 1):
            for entry in holder["parameters"]:
                yield (f"{section} {number} {entry['name']}",
                       [(value, "estimated_value") for value in entry["values"]])
            for entry in holder.get("derived_quantities", []):
                yield f"{section} {number} {entry['name']}", cells(entry["value"])
    for number, entry in enumerate(document["data"], 1):
        yield f"data {number}", cells(entry["value"])
    for number, entry in enumerate(document["density_components"], 1):
        for key, values in entry["density_component"].items():
            yield (f"density {number} {key}",
                   [(entry["density_component"], key)] if key == "lpdf_value" else cells(values))
