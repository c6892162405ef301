"""Audits of Stock Synthesis reports that ss3_model.py writes. Origin: analytic."""
import gzip
import json
import os
import re
import subprocess
from dataclasses import replace
from typing import Any

from program import EXAMPLES, ProgramTest, select
from ss3_model import EXAMPLE, FIRST, INITIAL, VIRGIN, Options, Report

SOUND = Options(years=6, plus=5, equilibria_by_new_age=True)
RICH = replace(SOUND, sexes=2, patterns=2, platoons=2, fleets=3, seasons=(0.3, 0.45, 0.25),
               spawning=(1, 0.1), settlements=((1, 0, 0.2), (2, 0, 0.0), (0, 1, 0.05)), years=4)
DYNAMICS = ("mortality initial_state survival plus_group spawning_biomass recruitment catch "
            "totals").split()


def changed(text: str, section: str, row: str, column: int) -> str:
    """One value is 0.1% larger, in the section's first row that matches."""
    title = re.search(rf"^ ?{re.escape(section)}\s", text, re.M)
    assert title, section
    found = re.compile(rf"^ ?{row}.*", re.M).search(text, title.end())
    assert found, row
    words = found.group().split()
    assert float(words[column]) != 0, (section, row)
    words[column] = f"{float(words[column]) * 1.001:.6g}"
    return text[:found.start()] + " ".join(words) + text[found.end():]


class Audited(ProgramTest):
    def audit(self, text: str) -> dict[str, Any]:
        done = subprocess.run([os.environ["MASREF"], "audit", self.write("Report.sso", text),
                               "--json", "-"], capture_output=True, text=True, check=False)
        self.assertIn(done.returncode, (0, 1), done.stderr)
        verdict: dict[str, Any] = json.loads(done.stdout)
        self.causes = [finding["cause"] for finding in verdict["findings"]]
        self.compared = {check["check"]: check["compared"] for check in verdict["checks"]}
        return verdict

    def passes(self, options: Options, needs: str = "") -> dict[str, Any]:
        verdict = self.audit(Report(options).text())
        self.assertEqual(verdict["verdict"], "pass", [each["message"]
                                                      for each in verdict["findings"]])
        self.assertIn(needs, json.dumps(verdict, ensure_ascii=False))
        return verdict


class RightReports(Audited):
    def test_every_value_of_the_dynamics_is_checked(self) -> None:
        for options in [SOUND, replace(SOUND, areas=1, female_share=0.4),
                        replace(SOUND, pope=True, sexes=2), replace(SOUND, m_trend=0.01),
                        replace(SOUND, version="3.24Z", sexes=2, platoons=3, seasons=(0.25, 0.75),
                                settlements=((0, 0, 0.0), (1, 0, 0.0))),
                        replace(SOUND, equilibria_by_new_age=False, years_by_new_age=False),
                        *(replace(SOUND, curve=curve) for curve in (2, 4, 6, 7))]:
            with self.subTest(options):
                verdict = self.passes(options)
                self.assertEqual([gap for gap in verdict["unchecked"] if gap["check"] in DYNAMICS
                                  and gap["what"] != "the whole check"], [])
                self.assertTrue(all(self.compared[check] for check in DYNAMICS[1:]))

    def test_late_spawning_and_settlement_with_morphs(self) -> None:
        verdict = self.passes(RICH)
        self.assertGreater(verdict["compared"], 0.98 * verdict["rows"])

    def test_discards_that_live_are_a_convention(self) -> None:
        self.passes(replace(SOUND, discards=True), "F_AT_AGE includes discards that live")

    def test_what_the_report_does_not_show_is_named(self) -> None:
        self.passes(replace(SOUND, version="3.24U", m_trend=0.01), "M, which varies by year")
        self.assertGreater(self.compared["survival"], 50)
        self.passes(replace(SOUND, version="3.24U", discards=True), "from DISCARD_AT_AGE")
        self.passes(replace(SOUND, curve=8), "stock-recruit function 8")
        self.passes(replace(SOUND, version="3.30.40.00"), "particular to version 3.30.40.00")

    def test_a_table_in_another_layout_is_named(self) -> None:
        text = Report(SOUND).text().replace("Sex Morph Yr Seas Era", "Sex New Morph Yr Seas Era")
        self.assertIn("F_AT_AGE, whose rows have other columns", json.dumps(self.audit(text)))
        self.assertEqual(self.causes, [])

    def test_any_section_may_be_switched_off(self) -> None:
        options = replace(SOUND, sexes=2, seasons=(0.4, 0.6), spawning=(1, 0.1), discards=True,
                          settlements=((1, 0, 0.2),), years=3)
        titles = re.findall(r"^Y (\S+)", Report(options).text(), re.M)
        for off in [*zip(titles), ("TIME_SERIES", "NUMBERS_AT_AGE"),
                    ("DEFINITIONS", "TIME_SERIES")]:
            with self.subTest(off):
                self.passes(replace(options, off=off))

    def test_gzipped_and_with_windows_line_ends(self) -> None:
        text = Report(SOUND).text()
        (self.folder / "Report.sso.gz").write_bytes(gzip.compress(text.replace("\n",
                                                                               "\r\n").encode()))
        self.assertEqual(self.verdict("audit", "Report.sso.gz")["compared"],
                         self.audit(text)["compared"])

    def test_a_name_in_latin_1_with_a_stray_carriage_return(self) -> None:
        text = Report(SOUND).text()
        named = text.replace(" Survey ", " Évaluation\r ").replace("Inshore", "Côtier")
        (self.folder / "latin.sso").write_bytes(named.encode("latin-1"))
        self.assertEqual(self.verdict("audit", "latin.sso")["rows"], self.audit(text)["rows"])

    def test_every_number_is_counted_once(self) -> None:
        text = Report(SOUND).text()
        parts = self.audit(text)["program"]["parts"]
        self.assertEqual(sum(part["values"] for part in parts),
                         sum(bool(re.fullmatch(r"-?\d[\d.e+-]*", word)) for word in text.split()))

    def test_the_converted_case_gives_the_years_again(self) -> None:
        for options in [SOUND, replace(SOUND, sexes=2, patterns=2, seasons=(0.4, 0.6),
                                       discards=True),
                        replace(SOUND, pope=True)]:
            model = Report(options)
            self.masref("convert", self.write("Report.sso", model.text()), "-o", "case.json")
            rows = self.table("run", "case.json")
            last = options.years + options.forecast - 1
            self.assert_close(
                [sum(select(rows, "spawning_biomass", area=area + 1, year=FIRST + last))
                 for area in range(options.areas)], model.outputs[last], 3e-5)


class Findings(Audited):
    def test_the_example_is_the_models_and_its_equilibrium_would_not_last(self) -> None:
        text = Report(EXAMPLE).text()
        self.assertEqual((EXAMPLES / "Report.sso").read_text(), text)
        place = self.audit(text)["findings"][0]["place"]
        self.assertEqual(self.causes, ["ss3_equilibrium_movement_age"])
        kept = Report(replace(EXAMPLE, equilibria_by_new_age=True))
        self.assert_close([place["got"], place["want"]],
                          [Report(EXAMPLE).outputs[VIRGIN][0], kept.outputs[VIRGIN][0]], 3e-5)

    def test_age_0_that_spawns_only_in_the_equilibria(self) -> None:
        model = Report(replace(SOUND, young_fecundity=0.02))
        place = self.audit(model.text())["findings"][0]["place"]
        self.assertEqual(self.causes, ["ss3_age_0_spawners"])
        self.assert_close([place["want"]], [sum(Report(SOUND).outputs[VIRGIN])], 1e-5)

    def test_an_initial_catch_without_f(self) -> None:
        self.audit(Report(replace(SOUND, initial_catch_lacks_f=True)).text())
        self.assertEqual(self.causes, ["ss3_initial_catch_lacks_f"])

    def test_movement_that_does_not_keep_the_fish(self) -> None:
        self.audit(changed(Report(SOUND).text(), "MOVEMENT", "1 1 1 2", -3))
        self.assertEqual(set(self.causes), {"fish_vanish", None})

    def test_a_tenth_of_a_percent_is_caught_and_given_no_cause(self) -> None:
        text = Report(replace(SOUND, discards=True, years=4, forecast=1)).text()
        year, morph = FIRST + 2, "2 1 1 1 1 1 1"
        cells = [("PARAMETERS", r"\d SR_" + name, 2) for name in ("LN", "BH", "sigmaR")]
        cells += [("RECRUITMENT_DIST", "2 ", -1)]
        cells += [("TIME_SERIES", f"2 {year}", column) for column in [*range(4, 8), *range(16, 22),
                                                                      23]]
        cells += [("SPAWN_RECRUIT", f"{year} ", column) for column in range(1, 8)]
        cells += [("SPAWN_RECRUIT", row, column) for row, column in [
            ("Virg", 1), ("Virg", 2), ("Init", 1), ("Init", 5), (f"{FIRST - 1} ", 6)]]
        cells += [("AGE_SELEX", f"{row} {year}", -2) for row in ("Fecund NA", "Asel2 2",
                                                                 "bodywt 2")]
        cells += [("NUMBERS_AT_AGE", rf"{morph} {FIRST + when} 1 \S+ {part}", age)
                  for when in (VIRGIN, INITIAL, 0, 4) for part,
                  age in [("B", -6), ("B", -1), ("M", -3)]]
        cells += [(section, f"{morph} {year}", -2) for section in
                  ("BIOMASS_AT_AGE", "Natural_Mortality", "Report_Z_by_area_morph_platoon_2")]
        cells += [("F_AT_AGE", f"2 2 1 1 {year}", -2), ("CATCH_AT_AGE", f"2 2 1 dead 1 {year}", -2),
                  ("MEAN_BODY_WT(Begin)", f"1 {year}", -2)]
        cells += [("DISCARD_AT_AGE", f"1 1 1 {kind} 1 {year}", -4)
                  for kind in ("dead", "sel", "ret", "disc")]
        for cell in cells:
            with self.subTest(cell):
                self.assertEqual(self.audit(changed(text, *cell))["verdict"], "fail")
                self.assertEqual(set(self.causes), {None})


class DamagedReports(ProgramTest):
    def test_each_is_refused_with_its_line(self) -> None:
        lines = Report(SOUND).text().splitlines(keepends=True)
        title = lines.index("NUMBERS_AT_AGE report:35\n")
        row = title + 8
        words = lines[row].split()

        def with_row(*rows: list[str]) -> list[str]:
            return [*lines[:row], *(" ".join(each) + "\n" for each in rows), *lines[row + 1:]]

        for damaged, number, message in [
                (lines[:title], title, "cut short; expected NUMBERS_AT_AGE"),
                (lines[:row], row, "cut short; expected CATCH_AT_AGE"),
                ([*lines[:row], lines[row][:30]], row + 1, "ends within this line"),
                (with_row(words[:-2]), row + 1, "the row has 16 columns; expected 18"),
                (with_row([*words[:-1], "1,5"]), row + 1, "'1,5'; expected a number"),
                (with_row(["41", *words[1:]]), row + 1, "the area is '41'"),
                (with_row(words, words), row + 2, f"repeats line {row + 1}"),
                (with_row(), lines.index("\n", row) - 1, "expected a row for each morph in area 1"),
                (lines[:2], 2, "expected sections such as DEFINITIONS")]:
            with self.subTest(message):
                self.refuses(["audit", self.write("Report.sso", "".join(damaged))],
                             f"Report.sso: line {number}: ", message)
