"""A textbook model as an adapter for all four commands (docs/validate.md).

    masref verify --tag core --with 'python3 examples/adapter.py {case} {out} {command}'
"""
# masref-takes: sexes areas ages.first natural_mortality[age,sex] spawning_time movement[age]
# masref-takes: growth[sex] weight=allometric,empirical maturity=logistic,empirical
# masref-takes: recruitment=beverton_holt,ricker,mean recruitment.female_fraction
# masref-takes: recruitment.r0[area] recruitment.natal_area recruitment.distribution
# masref-takes: recruitment.deviations[year] recruitment.sigma recruitment.bias_correction
# masref-takes: fleets fleets.area fleets.time fleets.f[year,area] fleets.initial_f
# masref-takes: fleets.selectivity=logistic,empirical,double_logistic fleets.selectivity.rescale
# masref-takes: surveys surveys.area surveys.time surveys.catchability
# masref-takes: observations.file observations.components observations.components.cv
# masref-takes: observations.components.likelihood=lognormal,normal,multinomial
# masref-takes: observations.components.quantity=survey_biomass,catch_biomass,catch_proportion
# masref-takes: observations.components.bias_correction observations.components.n
# masref-takes: observations.components.weight
# masref-takes: reference_points.percentages forecast.years forecast.f forecast.catch
import csv
import json
import os
import sys
from itertools import product
from math import exp, log, sqrt
from typing import Any

Block = dict[str, Any]
Cells = dict[tuple[int, int, int], float]  # by area, sex and age, each counted from 0
COLUMNS = ["quantity", "area", "fleet", "sex", "age", "year", "item", "value"]
rows: list[Block] = []


def give(quantity: str, value: float, **labels: Any) -> None:
    rows.append({"quantity": quantity, "value": value, **labels})


def decline(reason: str) -> None:
    print(reason)
    sys.exit(77)


def get(block: Block, key: str, default: Any = None, **at: int) -> Any:
    """A parameter's value at some positions. Past its last year it keeps that year's."""
    value = block.get(key, default)
    if not isinstance(value, dict):
        return value
    values = value["values"]
    for axis in value["by"]:
        values = values[min(at[axis], len(values) - 1)]
    return values


class Model:
    def __init__(self, case: Block) -> None:
        self.stock = case["populations"][0]
        self.curve = self.stock["recruitment"]
        self.fleets, self.surveys = case.get("fleets", []), case.get("surveys", [])
        self.areas, self.sexes = case.get("areas", ["1"]), case.get("sexes", ["female", "male"])
        self.ages = range(case["ages"]["first"], case["ages"]["plus"] + 1)
        self.years = range(case["years"]["first"], case["years"]["last"] + 1)
        self.places = range(len(self.areas))
        self.cells = list(product(self.places, range(len(self.sexes)), range(len(self.ages))))
        self.stay = [[float(k == j) for j in self.places] for k in self.places]
        self.r0 = [get(self.curve, "r0", area=k) for k in self.places]
        if "natal_area" in self.curve:
            self.r0 = [r0 * (area == self.curve["natal_area"])
                       for r0, area in zip(self.r0, self.areas)]
        unfished = self.mortality([[0.0 for _ in self.places] for _ in self.fleets])
        self.s0 = self.spawners(self.steady(self.r0, unfished), unfished)

    def ogive(self, block: Block, a: int) -> float:
        def at(a: int) -> float:
            if block["model"] == "empirical":
                return float(get(block, "at_age", age=a))
            rise = 1 / (1 + exp(-(self.ages[a] - block["a50"]) / block["slope"]))
            if block["model"] == "logistic":
                return rise
            past = (self.ages[a] - block["a50_descending"]) / block["slope_descending"]
            return rise * (1 - 1 / (1 + exp(-past)))
        return at(a) / max(map(at, range(len(self.ages)))) if block.get("rescale") else at(a)

    def length(self, s: int, age: int, time: float) -> float:
        if age == 0:
            return time * self.length(s, 1, 0)
        l_inf, k, a0 = (get(self.stock["growth"], key, sex=s) for key in ["l_inf", "k", "a0"])
        return float(l_inf * (1 - exp(-k * (age + time - a0))))

    def weight(self, s: int, a: int, time: float) -> float:
        block = self.stock["weight"]
        if block["model"] == "empirical":
            return float(get(block, "at_age", age=a))
        return float(block["a"] * self.length(s, self.ages[a], time) ** block["b"])

    def works(self, gear: Block, k: int) -> bool:
        return bool(gear.get("area", self.areas[k]) == self.areas[k])

    def fishing(self, key: str, y: int) -> list[list[float]]:
        """F by fleet and area."""
        return [[get(fleet, key, 0, year=y, area=k) * self.works(fleet, k) for k in self.places]
                for fleet in self.fleets]

    def mortality(self, f: list[list[float]]) -> Cells:
        return {(k, s, a): get(self.stock, "natural_mortality", sex=s, age=a) + sum(
            own[k] * self.ogive(fleet["selectivity"], a) for own, fleet in zip(f, self.fleets))
            for k, s, a in self.cells}

    def mature(self, n: Cells, z: Cells, k: int, s: int) -> float:
        time = self.stock.get("spawning_time", 0)
        return sum(n[k, s, a] * exp(-time * z[k, s, a]) * self.weight(s, a, time)
                   * self.ogive(self.stock["maturity"], a)
                   for a, age in enumerate(self.ages) if age > 0)

    def spawners(self, n: Cells, z: Cells) -> list[float]:
        """The females' biomass that drives each area's curve."""
        own = [self.mature(n, z, k, 0) for k in self.places]
        return [sum(own) for _ in own] if "natal_area" in self.curve else own

    def produce(self, spawners: list[float]) -> list[float]:
        h = self.curve.get("steepness", 1)
        shares = [s / s0 if s0 > 0 else 0 for s, s0 in zip(spawners, self.s0)]
        if self.curve["model"] == "mean":
            return self.r0
        if self.curve["model"] == "ricker":
            return [r0 * x * exp(1.25 * log(5 * h) * (1 - x)) for r0, x in zip(self.r0, shares)]
        return [4 * h * r0 * x / (1 - h + x * (5 * h - 1)) for r0, x in zip(self.r0, shares)]

    def recruit(self, n: Cells, produced: list[float]) -> Cells:
        female = self.curve.get("female_fraction", 0.5)
        spread = self.curve.get("distribution", self.stay)
        return n | {(j, s, 0): share * sum(produced[k] * spread[k][j] for k in self.places)
                    for j in self.places
                    for s, share in enumerate([female, 1 - female] if self.sexes[1:] else [1])}

    def survive(self, n: Cells, z: Cells) -> Cells:
        """Fish die, then move, then age."""
        after = dict.fromkeys(self.cells, 0.0)
        for k, s, a in self.cells:
            move = get(self.stock, "movement", self.stay, age=a)
            for j in self.places:
                after[j, s, min(a + 1, len(self.ages) - 1)] += (
                    n[k, s, a] * exp(-z[k, s, a]) * move[k][j])
        return after

    def steady(self, produced: list[float], z: Cells) -> Cells:
        """The numbers at which constant recruitment leaves the stock."""
        n, before = dict.fromkeys(self.cells, 0.0), None
        while n != before:
            n, before = self.recruit(self.survive(n, z), produced), n
        return n

    def equilibrium(self, z: Cells) -> Cells:
        """Spawners are linear in what each area produces, so only that is iterated."""
        each = [self.spawners(self.steady(one, z), z) for one in self.stay]
        produced = self.r0
        for _ in range(100000):
            before = produced
            produced = self.produce([sum(before[k] * each[k][j] for k in self.places)
                                     for j in self.places])
            if all(abs(now - old) <= 1e-15 * old for now, old in zip(produced, before)):
                return self.steady(produced, z)
        decline("the initial equilibrium does not settle")
        return {}

    def multiplier(self, y: int) -> float:
        if "deviations" not in self.curve or y >= len(self.years):
            return 1
        sigma = self.curve.get("sigma", 0) * self.curve.get("bias_correction", True)
        return exp(get(self.curve, "deviations", year=y) - sigma ** 2 / 2)

    def catch(self, n: Cells, z: Cells, fleet: Block, f: list[float]) -> Cells:
        return {(k, s, a): n[k, s, a] * f[k] * self.ogive(fleet["selectivity"], a)
                * (1 - exp(-z[k, s, a])) / z[k, s, a] for k, s, a in self.cells}

    def index(self, n: Cells, z: Cells, survey: Block) -> Cells:
        return {(k, s, a): survey.get("catchability", 1) * self.ogive(survey["selectivity"], a)
                * n[k, s, a] * exp(-survey.get("time", 0) * z[k, s, a]) for k, s, a in self.cells}

    def landed(self, n: Cells, f: list[list[float]]) -> float:
        z = self.mortality(f)
        return sum(fish * self.weight(s, a, fleet.get("time", 0.5))
                   for fleet, own in zip(self.fleets, f)
                   for (k, s, a), fish in self.catch(n, z, fleet, own).items())

    def shared(self, total: float) -> list[list[float]]:
        """An F for every area, shared among its fleets as in the last year."""
        last = self.fishing("f", len(self.years) - 1)
        return [[total * own[k] / sum(each[k] for each in last) for k in self.places]
                for own in last]

    def planned(self, plan: Block, n: Cells, ahead: int) -> list[list[float]]:
        if "f" not in plan and "catch" not in plan:
            return self.fishing("f", len(self.years) - 1)
        values = plan.get("f", plan.get("catch"))
        value = values[min(ahead, len(values) - 1)] if isinstance(values, list) else values
        low, high = (value, value) if "f" in plan else (0, 5)
        while high - low > 1e-15:
            middle = (low + high) / 2
            too_much = self.landed(n, self.shared(middle)) > value
            low, high = (low, middle) if too_much else (middle, high)
        return self.shared(low)

    def report(self, n: Cells, z: Cells, f: list[list[float]], year: int) -> None:
        for k, s, a in self.cells:
            at = {"area": self.areas[k], "sex": self.sexes[s], "year": year}
            give("numbers", n[k, s, a], age=self.ages[a], **at)
            give("weight", self.weight(s, a, 0), age=self.ages[a], **at)
            if a == 0:
                give("spawning_biomass", self.mature(n, z, k, s), **at)
        taken = [("catch", fleet, self.catch(n, z, fleet, own), fleet.get("time", 0.5))
                 for fleet, own in zip(self.fleets, f)]
        taken += [("survey", gear, self.index(n, z, gear), gear.get("time", 0))
                  for gear in self.surveys]
        for (kind, gear, fish, time), (k, s, a) in product(taken, self.cells):
            if self.works(gear, k):
                at = {"area": self.areas[k], "fleet": gear["name"], "sex": self.sexes[s],
                      "age": self.ages[a], "year": year}
                give(kind + "_numbers", fish[k, s, a], **at)
                give(kind + "_biomass", fish[k, s, a] * self.weight(s, a, time), **at)

    def run(self, plan: Block, more_years: int) -> None:
        z = self.mortality(self.fishing("initial_f", 0))
        n, lag = self.equilibrium(z), self.ages[0]
        history = [self.spawners(n, z)] * lag
        for y in range(len(self.years) + more_years):
            if lag > 0:
                n = self.recruit(n, [r * self.multiplier(y) for r in self.produce(history[y])])
            ahead = y - len(self.years)
            f = self.fishing("f", y) if ahead < 0 else self.planned(plan, n, ahead)
            z = self.mortality(f)
            history.append(self.spawners(n, z))
            if lag == 0:
                n = self.recruit(n, [r * self.multiplier(y) for r in self.produce(history[-1])])
            self.report(n, z, f, self.years[0] + y)
            n = self.survive(n, z)


def total(quantity: str, at: Block) -> float:
    labels = [key for key in COLUMNS[1:-1] if at.get(key)]
    return float(sum(row["value"] for row in rows if row["quantity"] == quantity
                     and all(str(row[key]) == at[key] for key in labels)))


def term(part: Block, row: Block) -> float:
    """One observation's negative log-likelihood, without its constants."""
    observed = float(row["value"])
    if part["likelihood"] == "multinomial":
        share = total("catch_numbers", row) / total("catch_numbers", row | {"age": ""})
        return float(-part["n"] * observed * log(share))
    predicted = total(row["quantity"], row)
    if part["likelihood"] == "normal":
        sd = part["cv"] * predicted
        return log(sd) + float(((observed - predicted) / sd) ** 2 / 2)
    sigma = sqrt(log(1 + part["cv"] ** 2))
    shift = sigma / 2 if part.get("bias_correction", True) else 0
    return log(sigma) + (log(observed / predicted) / sigma + shift) ** 2 / 2


def read_csv(path: str) -> list[Block]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def objective(model: Model, settings: Block, folder: str) -> None:
    observed = read_csv(os.path.join(folder, settings["file"]))
    if any(row["value"] in ["", "NA", "-999"] or set(row) - set(COLUMNS) for row in observed):
        decline("observations are missing, or have columns of their own")
    parts = {part["quantity"]: part.get("weight", 1) * sum(
        term(part, row) for row in observed if row["quantity"] == part["quantity"])
        for part in settings["components"]}
    if "deviations" in model.curve:
        spread = model.curve["sigma"]
        parts["recruitment_deviations." + model.stock["name"]] = sum(
            log(spread) + (d / spread) ** 2 / 2 for d in model.curve["deviations"]["values"])
    for item, value in [("", sum(parts.values())), *parts.items()]:
        give("objective", value, item=item)


def reference_points(model: Model, percentages: list[float]) -> None:
    if model.areas[1:] or model.curve["model"] != "beverton_holt":
        decline("reference points need one area and a Beverton-Holt curve")
    h, r0 = model.curve["steepness"], model.r0[0]
    grid: list[dict[str, float]] = []
    for f in [step / 100 for step in range(301)]:
        z = model.mortality(model.shared(f))
        n = model.steady([1], z)
        ypr, sbpr = model.landed(n, model.shared(f)), model.spawners(n, z)[0]
        spr = sbpr * r0 / model.s0[0]
        recruits = r0 * max(0, 4 * h - (1 - h) / spr) / (5 * h - 1)
        grid.append({"f": f, "ypr": ypr, "sbpr": sbpr, "spr": spr, "yield": ypr * recruits,
                     "spawning_biomass": sbpr * recruits})
    points = [("max", "", max(grid, key=lambda at: at["ypr"])),
              ("msy", "", max(grid, key=lambda at: at["yield"]))]
    points += [("spr", f"{share:g}", min(grid, key=lambda at: abs(at["spr"] - share / 100)))
               for share in percentages]
    for name, item, at in points:
        for key in ["f", "ypr", "sbpr", "spawning_biomass", "yield"] if at is not grid[-1] else []:
            give(f"{key}_{name}".replace("yield_msy", "msy"), at[key], item=item)


def ensemble(models: list[Block]) -> None:
    def column(name: str) -> list[float]:
        return [float(model.get(name, 1)) for model in models]
    aicc = [-2 * fit + 2 * k + 2 * k * (k + 1) / (n - k - 1)
            for fit, k, n in zip(column("logL"), column("K"), column("n"))]
    support = [prior * exp(-(own - min(aicc)) / 2) for own, prior in zip(aicc, column("prior"))]
    weights = [own / sum(support) for own in support]
    mean = sum(w * x for w, x in zip(weights, column("estimate")))
    spreads = [se ** 2 + (x - mean) ** 2 for x, se in zip(column("estimate"), column("se"))]
    for model, criterion, weight in zip(models, aicc, weights):
        give("aicc", criterion, item=model["model"])
        give("model_weight", weight, item=model["model"])
    give("mean", mean)
    give("variance", sum(w * sqrt(spread) for w, spread in zip(weights, spreads)) ** 2)


def main(path: str, out: str, command: str = "run") -> None:
    if command == "ensemble":
        ensemble(read_csv(path))
    else:
        with open(path, encoding="utf-8") as source:
            case = json.load(source)
        model, plan = Model(case), case.get("forecast", {})
        if command == "refpoints":
            settings = case.get("reference_points", {})
            reference_points(model, settings.get("percentages", [20, 30, 35, 40]))
        else:
            model.run(plan, plan.get("years", 10) if command == "forecast" else 0)
        if command == "run" and "observations" in case:
            objective(model, case["observations"], os.path.dirname(path))
    with open(out, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS)
        writer.writeheader()
        writer.writerows(rows)


main(*sys.argv[1:])
