"""The page of `audit`: what is drawn is what the table holds. Expected values are analytic.

Usage: test_review.py REVIEW, the program that review.c builds.
"""
import json
import math
import random
import re
import subprocess
import sys
import unittest
from typing import Any

import chromium
import jsonschema
from program import CASES, EXAMPLES, SOURCE, ProgramTest, example, select
from test_html import MARKUP, Page

Row = dict[str, Any]
R0, STEEPNESS, UNFISHED = 50_000.0, 0.7, 9000.0


def curve(spawners: float) -> float:
    return (4 * STEEPNESS * R0 * spawners
            / (UNFISHED * (1 - STEEPNESS) + spawners * (5 * STEEPNESS - 1)))


def shares(peak: float, ages: range) -> list[float]:
    heights = [math.exp(-((age - peak) / (0.2 * len(ages))) ** 2) + 0.01 for age in ages]
    return [height / sum(heights) for height in heights]


def make_case(names: list[str], years: range, ages: range) -> Row:
    def gear(position: int) -> Row:
        a50 = [2 + position / 4 + (position == 0 and year > years[len(years) // 2])
               for year in years]
        return {"name": names[position], "selectivity": {
            "model": "logistic", "a50": {"by": ["year"], "values": a50}, "slope": 0.8}}

    case = example("starter.json")
    half = len(names) // 2
    case["populations"][0].update(
        natural_mortality=0.2, movement=[[0.8, 0.2], [0.05, 0.95]],
        recruitment={"model": "beverton_holt", "r0": R0, "steepness": STEEPNESS})
    return {"masref": 1, "ages": {"first": ages[0], "plus": ages[-1]},
            "years": {"first": years[0], "last": years[-1]}, "areas": ["north", "south"],
            "sexes": case["sexes"], "populations": case["populations"],
            "units": {"numbers": "thousands", "biomass": "t"},
            "fleets": [{**gear(i), "f": 0.01} for i in range(half)],
            "surveys": [{**gear(i), "catchability": 0.1, "time": 0.4}
                        for i in range(half, len(names))]}


def make_summary(names: list[str], years: range, ages: range) -> list[Row]:
    rows: list[Row] = []
    noise = random.Random(1)

    def add(quantity: str, value: float, **key: object) -> None:
        rows.append({"quantity": quantity, "value": value, **key})

    add("unfished_spawning_biomass", UNFISHED)
    add("f_msy", 0.25)
    add("f_spr", 0.18, item=40)
    add("f_measure", 1, item="mean over ages 3 to 5")
    add("forecast_spawning_biomass", 4321, year=years[-1] + 1)
    add("forecast_spawning_biomass", 4500, year=years[-1] + 2)
    for step, year in enumerate(years):
        spawners, deviation = 5000 + 3500 * math.cos(step / 9), noise.gauss(0, 0.4)
        add("spawning_biomass", spawners, year=year)
        add("spawning_biomass", 0.9 * spawners, year=year, item="parents")
        add("recruits", curve(0.9 * spawners), year=year, item="expected")
        add("recruits", curve(0.9 * spawners) * math.exp(deviation), year=year)
        add("recruitment_deviation", deviation, year=year)
        add("fishing_mortality", 0.3 - spawners / 40_000, year=year)
        for position, name in enumerate(names):
            kind = "catch" if position < len(names) // 2 else "survey"
            at = {"fleet": name, "year": year}
            add(f"{kind}_biomass", spawners / (position + 9), **at)
            add(f"{kind}_biomass", spawners / (position + 9) * math.exp(0.3 * (-1) ** step), **at,
                item="observed")
            add(f"{kind}_biomass", 0.2, **at, item="log_sd")
            add(f"{kind}_proportion", 60, **at, item="n")
            predicted = shares(len(ages) * spawners / 12_000, ages)
            drawn = noise.choices(ages, predicted, k=60)
            for age, share in zip(ages, predicted):
                add(f"{kind}_proportion", share, **at, age=age)
                add(f"{kind}_proportion", drawn.count(age) / 60, **at, age=age, item="observed")
    return rows


class ReviewTest(ProgramTest):
    def review(self, case: Row, rows: list[Row]) -> Page:
        words = [sys.argv[1], self.write("case.json", case), self.write_rows("rows.csv", rows)]
        done = subprocess.run(words, capture_output=True, text=True)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotRegex(done.stdout, r"\b(nan|inf)\b")
        return Page(done.stdout)

    def assert_drawn(self, page: Page, title: str, position: int, want: list[float]) -> None:
        lines, pixel = page.lines(title)
        self.assertEqual(len(lines[position]), len(want))
        self.assertLess(max(abs(a - b) for a, b in zip(lines[position], want)), 0.2 * pixel)

    def test_a_program_s_page(self) -> None:
        sizes = ["trawl", "spring"], range(1991, 2011), range(1, 9)
        rows = make_summary(*sizes)
        page = self.review(make_case(*sizes), rows)

        def values(quantity: str, **key: object) -> list[float]:
            return [row["value"] for row in rows if row["quantity"] == quantity
                    and all(row.get(axis) == label for axis, label in key.items())]

        order = [page.words.index(words) for words in (
            "FAIL", "What was checked", "Findings, largest effect first",
            "The program's conventions", "Process error", "The stock", "Age compositions",
            "Movement", "Provenance")]
        self.assertEqual(order, sorted(order))
        for words in ("55%\n550", "5%\n50", "10%\n100", "30%\n300", "24%\nnone\nnot known",
                      "Survey\nhas a finding", "Catch\npass in part", "<b>LENGTHS</b>",
                      "Spawning biomass (t)", "mean over ages 3 to 5", "square is 1.50",
                      "F at an SPR of 40% (per year)\n0.18", "trawl: selectivity by year"):
            self.assertIn(words, page.text)
        self.assertNotIn("spring: selectivity by year", page.text)
        self.assertNotRegex(page.text, "[Cc]andidate|case units|thousands.*thousands")
        self.assertEqual(page.row("stock, north"), [0.8, 0.2])
        self.assert_drawn(page, "Spawning biomass", 0, values("spawning_biomass", item=None))
        self.assert_drawn(page, "Spawning biomass", 1, [4321, 4500])
        self.assert_drawn(page, "Fishing mortality", 0, values("fishing_mortality"))
        self.assert_drawn(page, "spring: index", 1, values("survey_biomass", item="observed"))
        self.assert_drawn(page, "spring: index", 2, values("survey_biomass", item=None))
        self.assert_drawn(page, "Selectivity of fleets", 0,
                          [1 / (1 + math.exp(-(age - 3) / 0.8)) for age in sizes[2]])
        for position, item in (1, "observed"), (2, None):
            self.assert_drawn(page, "trawl, catch: mean age", position, [
                sum(age * share for age, share
                    in zip(sizes[2], values("catch_proportion", year=year, item=item)))
                for year in sizes[1]])

        # Thousands of thousands are drawn as millions.
        self.assertIn("Recruits (millions)", page.text)
        lines, pixel = page.lines("Stock and recruits")
        self.assertAlmostEqual(lines[0][-1], 1000 * curve(0.9 * 8500), delta=0.2 * pixel)

        figure = page.source.split("spring: shares at age")[1].split("</figure>")[0]
        top = float(re.findall(r"from 0 up to ([\d.]+)\.", figure)[0])
        depths = re.findall(r"V(\d+)h2", figure.split("<b>2003</b>")[1].split("</svg>")[0])
        observed = values("survey_proportion", year=2003, item="observed")
        self.assertEqual([int(depth) for depth in depths],
                         [99 - round(99 * share / top) for share in observed])

    def test_no_curve_is_drawn_that_misses_what_the_program_expects(self) -> None:
        sizes = ["trawl", MARKUP], range(1991, 2021), range(1, 5)
        case = make_case(*sizes)
        rows = make_summary(*sizes)
        [row for row in rows if row.get("item") == "expected"][7]["value"] *= 1.01
        case["units"]["biomass"] = MARKUP
        means = [{"quantity": "catch_mean_age", "fleet": "trawl", "year": 1991 + step,
                  "item": item, "value": 2 + step / 2}
                 for step in range(3) for item in ("", "observed")]
        page = self.review(case, rows + means)
        self.assert_drawn(page, "trawl: mean age", 1, [2, 2.5, 3])
        self.assertIn("Expected", page.words)
        self.assertNotIn("The curve", page.words)
        self.assertIn(f"{MARKUP}: shares at age, year by year", page.words)
        self.assertNotIn("script", page.tags)

    def test_a_ricker_curve_is_found_from_the_expected_recruits(self) -> None:
        sizes = ["trawl", "spring"], range(1991, 2021), range(1, 5)
        case = make_case(*sizes)
        case["populations"][0]["recruitment"]["model"] = "ricker"
        rows = [{"quantity": quantity, "item": item, "year": 1991 + step, "value": value}
                for step, parents in enumerate((300, 100, 700, 450))
                for quantity, item, value in (
                    ("spawning_biomass", "parents", parents), ("recruits", "", 500),
                    ("recruits", "expected", 9 * parents * math.exp(-parents / 250)))]
        spawners = [700 * (step / 79) ** 2 for step in range(80)]
        self.assert_drawn(self.review(case, rows), "Stock and recruits", 0,
                          [9000 * each * math.exp(-each / 250) for each in spawners])  # in fish

    def test_seasons_have_their_own_indices_and_movement(self) -> None:
        case = make_case(["trawl", "spring"], range(1991, 1994), range(1, 5))
        case["seasons"] = [0.25, 0.75]
        case["populations"][0]["movement"] = {
            "by": ["season"], "values": [[[1, 0], [0, 1]], [[0.7, 0.3], [0, 1]]]}
        rows = [{"quantity": quantity, "fleet": fleet, "year": year, "season": season,
                 "item": item, "value": year - 1990 + 10 * season}
                for quantity, fleet in (("survey_numbers", "spring"), ("catch_biomass", "trawl"))
                for year in (1991, 1993) for season in (1, 2) for item in ("", "observed")]
        page = self.review(case, rows)
        self.assert_drawn(page, "spring: index", 1, [11, 21, 13, 23])
        self.assert_drawn(page, "Catch by fleet", 0, [32, 36])
        self.assertIn("stock, north\n2\n0.7\n0.3", page.text)
        self.assertNotIn("south: share that leaves", page.words)
        # The darkest shade is the second season, at each of the four ages.
        figure = page.source.split("north: share that leaves</figcaption>")[1]
        self.assertIn('"M1 3.5h1M1 2.5h1M1 1.5h1M1 0.5h1" stroke="#14225c"', figure)

    def test_twenty_gears_and_150_years_stay_small_and_legible(self) -> None:
        sizes = [f"gear number {i}" for i in range(20)], range(1871, 2021), range(1, 21)
        page = self.review(make_case(*sizes), make_summary(*sizes))
        self.assertLess(len(page.source), 1_000_000)
        self.assertIn("gear number 19: mean age", page.words)
        self.assertIn("the last 30 of 150 samples", page.text)
        if chromium.PROGRAM is not None:
            browser = chromium.Browser()
            self.addCleanup(browser.close)
            self.assertEqual(browser.open(self.write("page.html", page.source))
                             + browser.faults(340), [])

    def test_a_user_s_table_is_summed_once_and_its_spawners_are_female(self) -> None:
        case = CASES / "case-study-1-objective" / "case.json"
        rows = [row for row in self.table("run", case) if row["quantity"] in (
            "spawning_biomass", "catch_biomass", "numbers")]
        years = range(1, 21)
        catches = [sum(select(rows, "catch_biomass", fleet="fleet1", year=year)) for year in years]
        totals = [{"quantity": "catch_biomass", "fleet": "fleet1", "year": year, "value": total}
                  for year, total in zip(years, catches)]
        table = self.write_rows("rows.csv", rows + totals)
        page = Page(self.masref("audit", table, "--case", case, "--html", "-").stdout)
        page.source = page.source.split("<h2>The stock</h2>")[1]
        self.assert_drawn(page, "Catch by fleet", 0, catches)
        self.assert_drawn(page, "Spawning biomass", 0, [
            sum(select(rows, "spawning_biomass", sex="female", year=year)) for year in years])
        self.assertIn("fleet1: catch", page.words)
        self.assertNotIn("Fishing mortality", page.words)

    def test_a_report_s_page_and_json_agree(self) -> None:
        words = ["audit", EXAMPLES / "Report.sso"]
        verdict = self.verdict(*words, "--html", "page.html", status=1)
        schema = json.loads((SOURCE / "schemas" / "verdict.schema.json").read_text())
        jsonschema.validate(verdict, schema)
        numbers, parts = verdict["program"]["numbers"], verdict["program"]["parts"]
        self.assertEqual(numbers["all"], sum(part["values"] for part in parts))
        page = Page((self.folder / "page.html").read_text())
        self.assertRegex(page.text, rf"Checked\n\d+%\n{numbers['checked']}\n")
        self.assertIn(f"{100 * verdict['findings'][0]['effect']['spawning_biomass']:.0f}%",
                      page.words)
        for heading in "The stock", "Recruitment", "Catch", "Indices", "Selectivity", "Movement":
            self.assertIn(f"<h2>{heading}</h2>", page.source)

    def test_other_pages_have_the_case_s_units(self) -> None:
        case = {**example("starter.json"), "units": {
            "numbers": "fish", "weight": "kg", "length": "cm", "biomass": "kg"}}
        for command, label in ("run", "Length (cm)"), ("refpoints", "Yield (kg)"):
            page = Page(self.masref(command, self.write("case.json", case), "--html", "-").stdout)
            self.assertIn(label, page.text)
            self.assertNotRegex(page.text, "case('s)? units")


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
