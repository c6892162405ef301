"""Stock Synthesis's own reports, with one thing changed. Origin: outside program."""
import csv
import json
import re

from test_other_programs import OUTSIDE
from test_ss3 import Audited, changed

SMALL = "small-3.30.25"


def report(name: str) -> str:
    return (OUTSIDE / "ss3" / name / "Report.sso").read_text(encoding="latin-1")


def edited(pattern: str, replacement: str) -> str:
    text, count = re.subn(pattern, replacement, report(SMALL), count=1, flags=re.M)
    assert count == 1, pattern
    return text


class Damage(Audited):
    def test_a_wrong_value_fails(self) -> None:
        for name, *cell, column in [
                ("vermilion-discards", "DERIVED_QUANTITIES", "SSB_unfished", 1),
                ("vendace", "TIME_SERIES", "1 2005 TIME", 5),
                (SMALL, "PARAMETERS", r"\d+ Main_RecrDev", 2), (SMALL, "PARAMETERS", "1 NatM", 2),
                (SMALL, "PARAMETERS", r"\d+ InitF", 2), (SMALL, "EXPLOITATION", "2015", 3)]:
            with self.subTest(cell):
                self.audit(changed(report(name), cell[0], cell[1], column))
                self.assertIn(None, self.causes)

    def test_a_likelihood_of_deviations_that_are_all_0(self) -> None:
        self.audit(report("two-area-3.24").replace("Recruitment 15.8142", "Recruitment 15.8775"))
        self.assertIn(None, self.causes)

    def test_what_is_not_a_number(self) -> None:
        for pattern, replacement in [("5848.76 7.7595", "nan 7.7595"), (" 7.7595", " -7.7595"),
                                     ("(2011 B TIME +)0.1 ", r"\1nan ")]:
            with self.subTest(replacement):
                self.audit(edited(pattern, replacement))
                self.assertIn("ss3_not_a_number", self.causes)

    def test_a_hole_is_named(self) -> None:
        for row, section in [("1 1 1 XX XX dead 1 2015", "CATCH_AT_AGE"),
                             ("SSB_2015", "DERIVED_QUANTITIES"), ("Asel2 1 2015", "AGE_SELEX"),
                             ("2015 TIME", "SPR_SERIES")]:
            with self.subTest(row):
                verdict = self.audit(edited(f"^{row} .*\n", ""))
                self.assertIn(f"{section} lacks", json.dumps(verdict))

    def test_repeats_and_long_rows_are_refused(self) -> None:
        for text, message in [
                (edited(r"^(24 SR_BH_steep) \S+(.*\n)", r"\g<0>\1 1.2\2"), "repeats line 247"),
                (edited(r"^(SSB_2015) \S+(.*\n)", r"\g<0>\1 5\2"), "repeats line 299"),
                (edited(r"^(Asel2 1 2015 .*) \S+ *\n", r"\g<0>\1 0.5\n"), "with other values"),
                (edited("^3 SURVEY2 1 ", "3 SURVEY 2 1 "), "must have no space"),
                (report(SMALL).replace("FISHERY", "North Trawl"), "must have no space")]:
            with self.subTest(message):
                self.refuses(["audit", self.write("Report.sso", text)], message)

    def test_a_fleet_with_an_index_has_no_key_twice(self) -> None:
        self.masref("convert", str(OUTSIDE / "ss3/vermilion-discards/Report.sso"), "-o", "all.csv")
        keys = [tuple(row[:-1]) for row in
                csv.reader((self.folder / "all.csv").read_text().splitlines())]
        self.assertEqual(len(keys), len(set(keys)))

    def test_the_weight_of_kept_fish_is_said_to_differ(self) -> None:
        verdict = json.dumps(self.audit(report("vermilion-discards")))
        self.assertRegex(verdict, r"are not the file's: a fleet's differ by up to 6\d")
        self.assertNotIn("Pope", verdict)
