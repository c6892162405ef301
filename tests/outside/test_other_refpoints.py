"""Reference points against other programs' results. Origin: outside program."""
import csv
import json
import re

from program import ProgramTest, select
from test_other_programs import OUTSIDE, empirical, haddock_case

WHOLE = dict(population="", area="")


def read(name):
    with open(OUTSIDE / "per-recruit" / name) as stream:
        return list(csv.DictReader(stream))


class OtherPrograms(ProgramTest):
    def test_the_model_comparison_project(self):
        rows = self.table("refpoints", OUTSIDE / "assamc" / "operating-model.json",
                          "--f-step", "0.001")
        self.assert_close([select(rows, name, **WHOLE)[0]
                           for name in ["f_msy", "msy", "spawning_biomass_msy"]],
                          [0.192, 1044.31504908961, 3312.8039837567], 1e-12)

    def fishmethods(self, mortality, oldest, *options):
        ages = read("haddock.csv")
        ages += ages[-1:] * (oldest - len(ages))
        weight, maturity, selectivity = (empirical("age", [float(age[key]) for age in ages])
                                         for key in ["ssbwgt", "pmat", "partial"])
        return self.table("refpoints", self.write("case.json", {
            "masref": 1, "ages": {"first": 1, "plus": oldest}, "sexes": ["both"],
            "populations": [{"name": "haddock", "natural_mortality": mortality, "weight": weight,
                             "maturity": maturity}],
            "fleets": [{"name": "fishery", "selectivity": selectivity}],
            "reference_points": {"plus_group": False, "f_before_spawning": 0.2,
                                 "m_before_spawning": 0.1667}}), *options)

    def test_fishmethods_curves(self):
        for name, column, quantity, mortality, oldest in [
                ("sbpr_curve", "SSBPR", "sbpr", 0.2, 15), ("ypr_curve_M0.2", "YPR", "ypr", 0.2, 15),
                ("ypr_curve_M0.4_plus100", "YPR", "ypr", 0.4, 100)]:
            # Its F is a running sum, like 1.39999999999996, so each one gets a grid of its own.
            for row in read(f"haddock_{name}.csv"):
                step = float(row["F"]) or 1
                rows = self.fishmethods(mortality, oldest, "--f-step", step, "--f-max", 2 * step)
                self.assert_close(select(rows, quantity, item=f"{float(row['F']):.10g}", **WHOLE),
                                  [float(row[column])], 1e-14)

    def test_fishmethods_points(self):
        """Its F0.1 is from a chord and its Fmax from a grid; SOURCE.md gives exact ones."""
        printed = {(row["case"], row["point"]): float(row["F"])
                   for row in read("haddock_reference_points.csv")}
        rows = self.fishmethods(0.2, 15, "--refine")
        self.assert_close(select(rows, "f_spr", **WHOLE),
                          [printed["sbpr_M0.2", f"F{x}"] for x in [20, 30, 35, 40]], 1e-8)
        old = self.fishmethods(0.4, 100, "--refine")
        self.assertEqual([round(select(table, name, **WHOLE)[0], 6)
                          for table in [rows, old] for name in ["f_0_1", "f_max"]],
                         [0.195883, 0.334511, 0.336143, 0.679877])
        self.assertEqual(select(self.fishmethods(0.4, 100), "f_max", **WHOLE),
                         [printed["ypr_M0.4_plus100", "Fmax"]])

    def test_asap_haddock(self):
        asap, case = haddock_case()
        case["reference_points"] = {"percentages": [30, 40], "mean_f_ages": {"first": 5, "last": 7}}
        rows = self.table("refpoints", self.write("case.json", case), "--refine", "--f-max", "6")
        self.assert_close([f for name in ["0_1", "max", "spr"]
                           for f in select(rows, f"mean_f_{name}", **WHOLE)],
                          [asap["Fref"][name] for name in ["F01", "Fmax", "F30", "F40"]], 2e-5)

    def test_the_grid_of_the_2021_program(self):
        self.masref("convert", OUTSIDE / "r-2021" / "test0.txt", "-o", "case.json")
        case = json.loads((self.folder / "case.json").read_text())
        case["reference_points"] = {"as_r2021_grid": True}
        rows = self.table("refpoints", self.write("case.json", case), "--surface",
                          "--f-step", "0.25", "--f-max", "1")
        cells = (OUTSIDE / "r-2021" / "test0.out").read_text().split('"FbyArea is "')[1:]
        self.assertEqual(len(cells), 25)
        misprinted = 0
        for cell in cells:
            item = " ".join(re.findall(r'"([\d.]+)"', cell.splitlines()[0]))
            printed = re.findall(r"Population (\d) FGrid Female Spawning Biomass in Area (\d)"
                                 r".*\n.*\n\[1,\] +([\d.]+)", cell)
            self.assertEqual(len(printed), 4)
            for population, area, tonnes in printed:
                got, = select(rows, "surface_spawning_biomass", population=population, area=area,
                              item=item)
                agrees = float(f"{got / 1000:.7g}") == float(tonnes)
                self.assertTrue(agrees or (population, area) == ("2", "2"), (item, tonnes, got))
                misprinted += not agrees
        self.assertGreater(misprinted, 0)
