"""The population model against other programs' results. Origin: outside program."""
import csv
import json
import math
import os
from pathlib import Path

from program import ProgramTest, select

OUTSIDE = Path(os.environ["MASREF_OUTSIDE_DATA"])


def empirical(axes, values):
    return {"model": "empirical", "at_age": {"by": axes.split(), "values": values}}


def flat(rows):
    return [value for row in rows for value in row]


def haddock_case():
    """ASAP's fit as a case: its first numbers, recruits, F and biology."""
    asap = json.loads((OUTSIDE / "asap-haddock" / "BASE_3.rdat.json").read_text())
    weights = {use: empirical("year age", asap["WAA.mats"]["WAA." + use])
               for use in ["jan1", "ssb", "catch.all"]}
    return asap, {
        "masref": 1, "ages": {"first": 1, "plus": 9}, "years": {"first": 1931, "last": 2018},
        "sexes": ["both"],
        "populations": [{
            "name": "haddock", "spawning_time": 0.25,
            "natural_mortality": {"by": ["year", "age"], "values": asap["M.age"]},
            "weight": {**weights["jan1"], "spawning_at_age": weights["ssb"]["at_age"]},
            "maturity": empirical("year age", asap["maturity"]),
            "recruitment": {"model": "mean",
                            "r0": {"by": ["year"], "values": [n[0] for n in asap["N.age"]]}},
            "initial": {"numbers": {"by": ["age"], "values": asap["N.age"][0]}}}],
        "fleets": [{
            "name": "fishery", "weight_at_age": weights["catch.all"]["at_age"],
            "selectivity": empirical("year age", asap["fleet.sel.mats"]["sel.m.fleet1"]),
            "f": {"by": ["year"], "values": asap["fleet.Fmult"][0]}}]}


class OtherPrograms(ProgramTest):
    def test_the_model_comparison_project(self):
        folder = OUTSIDE / "assamc"
        verdict = self.verdict("compare", folder / "operating-model.json", folder / "truth.csv",
                               "--rtol", "1e-12")
        self.assertEqual(verdict["compared"], 810)

    def test_asap_haddock(self):
        """ASAP prints 7 digits. Its own numbers follow from each other within 8e-7 a step, so each
        year starts from ASAP's numbers."""
        asap, case = haddock_case()
        for year, numbers in enumerate(asap["N.age"]):
            one = json.loads(json.dumps(case), object_hook=lambda item: (
                {**item, "values": [item["values"][year]]}
                if item.get("by", [0])[0] == "year" else item))
            one["years"] = {"first": 1, "last": 1}
            one["populations"][0]["initial"]["numbers"]["values"] = numbers
            rows = self.table("run", self.write("year.json", one))
            self.assert_close(select(rows, "spawning_biomass"), [asap["SSB"][year]], 8e-7)
            self.assert_close([sum(select(rows, "catch_biomass"))],
                              [asap["catch.pred"][0][year]], 8e-7)
            if year < 87:
                self.assert_close(select(rows, "final_numbers")[1:], asap["N.age"][year + 1][1:],
                                  8e-7)

    def test_asap_haddock_in_one_run(self):
        """Rounding now adds up along a cohort: at most 8 steps to the plus group."""
        asap, case = haddock_case()
        rows = self.table("run", self.write("haddock.json", case))
        self.assert_close(select(rows, "numbers"), flat(zip(*asap["N.age"])), 8 * 8e-7)
        self.assert_close(select(rows, "spawning_biomass"), asap["SSB"], 8 * 8e-7)

    def stock_synthesis(self, start, z, movement):
        """One year of two seasons; z is by area, season and age."""
        seasons = [23 / 24, 1 / 24]
        rates = [[[value / length for value in ages] for ages, length in zip(area, seasons)]
                 for area in z]
        return self.table("run", self.write("case.json", {
            "masref": 1, "ages": {"first": 0, "plus": 40}, "years": {"first": 1990, "last": 1990},
            "sexes": ["male"], "areas": ["1", "2"], "seasons": seasons,
            "populations": [{
                "name": "morph", "recruitment": {"model": "mean", "r0": 0},
                "natural_mortality": {"by": ["area", "season", "age"], "values": rates},
                "weight": {"model": "empirical", "at_age": 1},
                "maturity": {"model": "empirical", "at_age": 1},
                "movement": {"by": ["season", "age"], "values": movement},
                "initial": {"numbers": {"by": ["area", "age"], "values": start}}}]}))

    def test_stock_synthesis_dies_then_moves(self):
        folder = OUTSIDE / "ss3-movement"
        with open(folder / "numbers_1990_morph4.csv") as stream:
            printed = {tuple(row[:4]): [float(x) for x in row[4:]]
                       for row in list(csv.reader(stream))[1:]}
        start, middle, second, after = (
            [printed[(area, *when.split())] for area in "12"]
            for when in ["1990 1 B", "1990 1 M", "1990 2 B", "1991 1 B"])
        with open(folder / "movement.csv") as stream:
            rate = {(row["from"], row["to"]): float(row["ages1to40"])
                    for row in csv.DictReader(stream) if row["season"] == "1"}
        still = [[1, 0], [0, 1]]
        moving = [[1 - rate["1", "2"], rate["1", "2"]], [rate["2", "1"], 1 - rate["2", "1"]]]
        moves = [[still] + [moving] * 40, [still] * 41]
        z = [[[2 * math.log(a / b) if a else 0.1 for a, b in zip(*area)], [0.1 / 24] * 41]
             for area in zip(start, middle)]
        rows = self.stock_synthesis(start, z, moves)
        self.assert_close(select(rows, "numbers", season=2), flat(second), 8.65e-6)
        # The second season alone, from its printed start.
        rows = self.stock_synthesis(second, [[[0] * 41, area[1]] for area in z], [[still] * 41] * 2)
        for area, numbers in zip("12", after):
            self.assert_close(select(rows, "final_numbers", area=area)[1:], numbers[1:], 6.75e-6)
