"""compare and convert of programs' own files, which fims_model.py writes. Origin: analytic."""
import gzip
import json
from typing import Any

from fims_model import Json, named, output
from program import EXAMPLES, ProgramTest, select
from test_html import MARKUP, Page


def spawners(document: Json) -> list[float]:
    values: list[float] = named(document["populations"][0], "spawning_biomass")["value"]
    return values


class Bridge(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.write("old.json", output())
        self.new = output()
        spawners(self.new)[6] *= 1.04
        self.write("new.json", self.new)

    def bridge(self, *words: Any, status: int = 0) -> Json:
        verdict: Json = self.verdict("compare", *words, status=status)
        return verdict

    def test_the_tolerance_is_the_user_s_to_give(self) -> None:
        self.assertEqual(self.bridge("old.json", "old.json")["rows_not_checked"], 0)
        done = self.masref("compare", "old.json", "new.json", status=1)
        self.assertIn("--within 5%", done.stderr)
        self.bridge("old.json", "new.json", "--within", "5%")
        verdict = self.bridge("old.json", "new.json", "--within", "5%,spawning_biomass=3%",
                              status=1)
        self.assertEqual([finding["message"] for finding in verdict["findings"]], [
            "spawning_biomass differs by more than 3% in 1 of 7 years, most in year 7, where the "
            "candidate's is 4% higher"])
        self.write("known.csv", "check,cause,reason,largest_error\nspawning_biomass,,new M,0.05\n")
        self.bridge("old.json", "new.json", "--accept", "known.csv")
        for within, part in [("5", "expected percentages"), ("-1%", "expected percentages"),
                             ("1%,2%", "once"), ("recruit=5%", "recruits")]:
            self.refuses(["compare", "old.json", "new.json", "--within", within], part)
        self.refuses(["compare", EXAMPLES / "two-areas.json", EXAMPLES / "my-results.csv",
                      "--within", "50%"], "only for a bridging run")

    def test_the_page_overlays_the_two(self) -> None:
        page = Page(self.masref("compare", "old.json", self.write("<b>.json", self.new).name,
                                "--within", "5%", "--html", "-").stdout)
        lines, pixel = page.lines("Spawning biomass")
        for line, want in zip(lines, [output(), self.new], strict=True):
            self.assertLess(max(abs(a - b) for a, b in zip(line, spawners(want))), pixel)
        lines, pixel = page.lines("Spawning biomass: difference")
        for got, want in zip(lines[0], [0] * 6 + [4], strict=True):
            self.assertAlmostEqual(got, want, delta=pixel)
        self.assertIn("The last shared year, 7", page.words)
        self.assertIn("+4%\n+4%\n5%\nagrees", page.text)
        self.assertIn("<b>.json", page.words)

    def test_a_user_s_table_of_calendar_years(self) -> None:
        lines = [f"{1994 + year},{value}" for year, value in enumerate(spawners(output())[3:7])]
        self.write("mine.csv", "\n".join(["Year,SSB", *lines, "1998,100"]))
        self.refuses(["compare", "old.json", "mine.csv"], "1994 to 1998", "--first-year")
        for files in ("old.json", "mine.csv"), ("mine.csv", "old.json"):
            verdict = self.bridge(*files, "--first-year", 1991)
            self.assertEqual((verdict["compared"], verdict["failed"]), (4, 0))
            self.bridge(*files, "--first-year", 1991, "--strict", status=1)
            self.bridge(*files, "--first-year", 1992, status=1)

    def test_a_case_is_run_and_gives_f_in_the_program_s_measure(self) -> None:
        self.masref("convert", "old.json", "-o", "case.json")
        verdict = self.bridge("case.json", "old.json", "--within", "0.1%", "--strict")
        self.assertIn("fishing_mortality", [each["quantity"] for each in verdict["quantities"]])
        self.bridge("case.json", "new.json", "--within", "0.1%", status=1)
        self.refuses(["compare", "case.json", "old.json", "--every-value"], "not a case")

    def test_every_value_sees_what_the_totals_do_not(self) -> None:
        changed = output()
        named(changed["populations"][0], "numbers_at_age")["value"][6] *= 1.001
        self.write("changed.json", changed)
        self.bridge("old.json", "changed.json")
        verdict = self.bridge("old.json", "changed.json", "--every-value", status=1)
        self.assertEqual((verdict["failed"], verdict["findings"][0]["place"]["quantity"]),
                         (1, "numbers"))
        changed = output()
        named(changed["populations"][0], "log_M")["values"][2]["estimated_value"] += 0.001
        done = self.masref("compare", "old.json", self.write("changed.json", changed),
                           "--every-value", status=1)
        self.assertIn("inputs differ, first in populations.natural_mortality", done.stdout)
        self.bridge("old.json", "changed.json", "--every-value", "--rtol", 0.2)


class Convert(ProgramTest):
    def test_a_gzipped_file_gives_its_table_and_its_case(self) -> None:
        document = output()
        (self.folder / "fit.gz").write_bytes(gzip.compress(json.dumps(document).encode()))
        done = self.masref("convert", "fit.gz", "-o", "table.csv", "--write-case", "case.json")
        self.assertIn("masref: convention", done.stderr)
        self.assertNotIn("differs from the file's", done.stderr)
        self.assertEqual(select(self.table("convert", "table.csv"), "spawning_biomass"),
                         spawners(document))
        self.assert_close(select(self.table("run", "case.json"), "spawning_biomass"),
                          spawners(document), 2e-4)

    def test_it_says_how_far_the_case_is_from_the_file(self) -> None:
        document = output()
        spawners(document)[3] *= 1.25
        done = self.masref("convert", self.write("fit.json", document), "-o", "case.json")
        self.assertIn("differs from the file's by up to 20%", done.stderr)

    def test_neither_output_is_replaced_unless_both_can_be(self) -> None:
        self.write("fit.json", output())
        for table, case in ("absent/table.csv", "kept"), ("kept", "absent/case.json"):
            self.write("kept", MARKUP)
            self.masref("convert", "fit.json", "-o", table, "--write-case", case, status=2)
            self.assertEqual((self.folder / "kept").read_text(), MARKUP)
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["fit.json", "kept"])
        self.refuses(["convert", "fit.json", "-o", "a.json", "--write-case", "b.json"], "both")
        self.refuses(["convert", "fit.json", "--write-case", "fit.json"], "replace an input")
        self.refuses(["convert", "fit.json", "--case", EXAMPLES / "starter.json"], "own inputs")
        self.refuses(["convert", EXAMPLES / "my-results.csv", "--write-case", "b.json"],
                     "own inputs")
