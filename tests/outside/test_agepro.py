"""Forecasts against three runs of AGEPRO 4.2 on striped marlin. Origin: outside program.

AGEPRO printed four decimals. An independent recomputation matched its means within 5.3e-5 and its
standard deviations within 5.2e-4, and those are the tolerances here.
"""
import re

from program import ProgramTest, select
from test_other_programs import OUTSIDE, empirical

FOLDER = OUTSIDE / "agepro"
YEARS = range(2021, 2031)
GAUGE_F = 1e-10


def sections(text):
    """The lines of numbers under each [HEADING]."""
    return {name: [line.split() for line in body.strip().splitlines()]
            for name, body in re.findall(r"\[(\w+)\]([^[]*)", text)}


def as_case(given):
    """Numbers are in thousands and weights in kg, so biomass is in tonnes."""
    def numbers(name, line=1):
        return [float(word) for word in given[name][line]]

    last = numbers("RECRUIT", -1)
    curve = ({"model": "beverton_holt", "alpha": last[0], "beta": last[1]}
             if given["RECRUIT"][1] == ["5"] else {"model": "mean", "r0": last[0]})
    control = "catch" if given["HARVEST"][0][0] == "1" else "f"
    limits = numbers("REFPOINT", 0)
    return {
        "masref": 1, "ages": {"first": 1, "plus": 15}, "years": {"first": 2020, "last": 2020},
        "sexes": ["both"],
        "populations": [{
            "name": "marlin", "natural_mortality": {"by": "age", "values": numbers("NATMORT")},
            "weight": {**empirical("age", numbers("STOCK_WEIGHT")),
                       "spawning_at_age": {"by": "age", "values": numbers("SSB_WEIGHT")}},
            "maturity": empirical("age", numbers("MATURITY")),
            "spawning_time": numbers("BIOLOGICAL")[0], "recruitment": curve}],
        # The gauge selects every fish and takes next to none: its catch over its F is mean biomass.
        "fleets": [{"name": "fishery", "selectivity": empirical("age", numbers("FISHERY")),
                    "weight_at_age": {"by": "age", "values": numbers("CATCH_WEIGHT")}},
                   {"name": "gauge", "selectivity": {"model": "empirical", "at_age": 1},
                    "weight_at_age": {"by": "age", "values": numbers("MEAN_WEIGHT")}}],
        "forecast": {
            "years": len(YEARS), "states": "states.csv",
            "fleets": [{"name": "fishery", control: numbers("HARVEST")},
                       {"name": "gauge", "f": GAUGE_F}],
            "risk": {"biomass": "absolute", "biomass_target": limits[0], "f_limit": limits[3]}}}


def printed(text, heading):
    """The rows by year of the first table after a heading."""
    rows = re.findall(r"^ *20\d\d +(.*)", text[text.index(heading):], re.MULTILINE)[:len(YEARS)]
    return [[float(word) for word in row.split()] for row in rows]


class Agepro(ProgramTest):
    def agree(self, got, want, atol):
        self.assertGreaterEqual(len(got), len(YEARS) - 1)
        self.assertEqual(len(got), len(want))
        self.assertLessEqual(max(abs(one - other) for one, other in zip(got, want)), atol)

    def check(self, name):
        states = (FOLDER / "2023_WCNPOMLS.bsn").read_text().strip().splitlines()
        header = "quantity,item," + ",".join(map(str, range(1, 16))) + "\n"
        self.write("states.csv", header + "".join(
            f"numbers,{n},{','.join(state.split())}\n" for n, state in enumerate(states)))
        case = self.write("case.json", as_case(sections((FOLDER / f"{name}.inp").read_text())))
        rows = self.table("forecast", case, "--percentiles", 50,
                          "--quantities", "spawning_biomass,biomass,recruits,catch_biomass,f")
        text = (FOLDER / f"{name}.out").read_text()

        def series(quantity, item, fleet="", unit=1):
            return [select(rows, quantity, population="", area="", fleet=fleet, year=year,
                           item=item)[0] / unit for year in YEARS]

        for heading, quantity, fleet, unit in [
                ("Spawning Stock Biomass", "spawning_biomass", "", 1000),
                ("JAN-1 Stock Biomass", "biomass", "", 1000),
                ("Mean Biomass", "catch_biomass", "gauge", 1000 * GAUGE_F),
                ("Combined Catch Biomass", "catch_biomass", "fishery", 1000),
                ("Total Fishing Mortality", "f", "", 1)]:
            means, spreads = zip(*printed(text, heading))
            medians = [row[4] for row in printed(text[text.index(heading):], "Distribution")]
            for item, want, atol in [("mean", means, 5.3e-5), ("sd", spreads, 5.2e-4),
                                     ("p50", medians, 5.3e-5)]:
                with self.subTest(heading=heading, item=item):
                    self.agree(series("forecast_" + quantity, item, fleet, unit), want, atol)
        # AGEPRO lists recruits by the year in which they were spawned.
        means, spreads = zip(*printed(text, "Recruits  ")[:-1])
        self.agree(series("forecast_recruits", "mean")[1:], means, 5.3e-5)
        self.agree(series("forecast_recruits", "sd")[1:], spreads, 5.2e-4)

        at_least_once = re.findall(r"at Least Once = +([\d.]+)", text)
        for n, (heading, quantity) in enumerate([("Spawning", "probability_reaching_target"),
                                                 ("Total", "probability_overfishing")]):
            self.agree(series(quantity, ""),
                       [row[0] for row in printed(text, "Probability " + heading)], 1e-12)
            self.assertEqual(select(rows, quantity, population="", area="", year=""),
                             [float(at_least_once[n])])

    def test_a_constant_catch(self):
        self.check("testU_Det_LowR_C2300")

    def test_a_constant_f(self):
        self.check("testU_Det_LowR_Fmsy")

    def test_a_stock_recruit_curve(self):
        self.check("testU_Det_SR_Fmsy")
