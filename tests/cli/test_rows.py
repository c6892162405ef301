"""Every row is accounted for: checked, counted as not checked, counted as missing, or refused.

Origin: analytic. Each count is that of the rows which the test itself adds, changes or removes."""
import random
import re
from xml.etree import ElementTree

from program import CASES, ProgramTest
from small_stock import at_age, cod, stock, trawl

HEADER = "quantity,area,sex,age,year,item,value\n"


def scaled(row, factor, **changes):
    return {**row, "value": repr(float(row["value"]) * factor), **changes}


class WithCase(ProgramTest):
    """Two sexes, two areas, three ages and five years, through both commands."""

    def setUp(self):
        super().setUp()
        self.model = stock(cod(movement=[[0.7, 0.3], [0.1, 0.9]]), areas=["inshore", "offshore"],
                           years={"first": 1991, "last": 1995}, fleets=[trawl(area="offshore")])
        self.write("case.json", self.model)
        self.rows = self.table("run", "case.json")
        self.numbers = self.of("numbers")

    def of(self, quantity):
        return [row for row in self.rows if row["quantity"] == quantity]

    def commands(self, rows):
        self.write_rows("got.csv", rows)
        return [["audit", "got.csv", "--case", "case.json"], ["compare", "case.json", "got.csv"]]

    def verdicts(self, rows, status=0):
        return [self.verdict(*words, status=status) for words in self.commands(rows)]

    def assert_counts(self, rows, not_checked=0, missing=0, failed=0):
        for verdict in self.verdicts(rows, int(failed > 0)):
            self.assertEqual(
                [verdict[key] for key in ("rows", "rows_not_checked", "rows_missing", "failed")],
                [len(rows), not_checked, missing, failed], verdict["headline"])

    def test_a_pass_in_part_says_so_in_every_format(self):
        foreign = [{**row, "year": "1891"} for row in self.numbers if row["year"] == "1991"]
        for words in self.commands(self.numbers + foreign):
            done = self.masref(*words, "--json", "v.json", "--junit", "v.xml", "--markdown", "v.md",
                               "--html", "v.html")
            self.assertEqual(done.stderr,
                             "masref: warning: 12 of the candidate's 72 rows were not checked\n")
            reports = [(self.folder / f"v.{kind}").read_text()
                       for kind in ("json", "xml", "md", "html")]
            for report in [done.stdout] + reports:
                self.assertRegex(re.sub("<.*?>", "", report) if "<html" in report else report,
                                 r"PASS in part:?\s*60 of 72 values checked")
            self.assertEqual(self.verdict(*words)["verdict"], "pass")
            self.assertEqual(ElementTree.fromstring(reports[1]).get("failures"), "0")
        for verdict in self.verdicts([scaled(self.numbers[-1], 2)] + foreign, status=1):
            self.assertIn("FAIL: 1 of 13 values checked; 1 of 1 values differ", verdict["headline"])

    def test_a_whole_pass_has_no_warning(self):
        for words in self.commands(self.numbers):
            done = self.masref(*words)
            self.assertEqual((done.stdout.split(" agree")[0], done.stderr),
                             ("PASS: all 60 values", ""))

    def test_missing_rows_are_named_under_the_headline(self):
        rows = [row for row in self.numbers if row["year"] in ("1991", "1993")]
        for words in self.commands(rows):
            top = self.masref(*words).stdout.splitlines()[:4]
            self.assertRegex(top[0], "^PASS: .*36 rows are missing")
            self.assertIn("3 of the 5 years (1992, 1994 to 1995)", top[3])
        self.assert_counts(self.numbers[1:], missing=1)

    def test_missing_rows_are_counted_at_the_candidates_grain(self):
        totals = [{"quantity": "catch_biomass", "year": year,
                   "value": sum(float(row["value"]) for row in self.of("catch_biomass")
                                if row["year"] == year)} for year in ("1991", "1992")]
        self.assert_counts(totals, missing=3)
        inshore = [row for row in self.of("recruits") if row["area"] == "inshore"]
        for verdict in self.verdicts(inshore):
            self.assertIn("10 rows are missing, with none for 1 of the 2 areas (offshore)",
                          str(verdict["not_checked"]))

    def test_audit_and_compare_miss_the_same_rows(self):
        chance = random.Random(1)
        kept = [row for row in self.rows if chance.random() < 0.7
                and row["quantity"] in ("numbers", "catch_proportion", "selectivity",
                                        "final_biomass", "unfished_spawning_biomass")]
        given = {row["quantity"] for row in kept}
        self.assert_counts(kept, missing=sum(len(self.of(name)) for name in given) - len(kept))

    def test_letter_case_does_not_hide_a_row(self):
        for changes in ({"quantity": "NUMBERS"}, {"area": "Offshore"}, {"population": "COD"}):
            self.assert_counts(self.numbers[:-1] + [{**self.numbers[-1], **changes}])
            self.assert_counts(self.numbers[:-1] + [scaled(self.numbers[-1], 2, **changes)],
                               failed=1)

    def test_ssb_is_the_females_unless_it_is_a_total_of_sexes(self):
        both = [{**row, "quantity": "SSB"} for row in self.of("spawning_biomass")]
        females = [{**row, "sex": ""} for row in both if row["sex"] == "female"]
        self.assert_counts(females, missing=10)
        self.verdicts([scaled(row, 2) for row in females], status=1)
        total = sum(float(row["value"]) for row in both if row["year"] == "1992")
        self.assert_counts(both + [{"quantity": "ssb", "year": 1992, "value": total}])

    def test_rows_that_become_one_must_agree(self):
        last = self.numbers[-1]
        for verdict in self.verdicts(self.numbers + [{**last, "area": "OFFSHORE"}]):
            self.assertEqual((verdict["rows"], verdict["rows_not_checked"]), (60, 0))
        for words in self.commands(self.numbers + [scaled(last, 2, area="OFFSHORE")]):
            self.refuses(words, "got.csv: line 61 and line 62", "different values")

    def test_a_misspelling_is_refused(self):
        for column, typed, meant in [
                ("quantity", "number", "numbers"), ("quantity", "NUMBRES", "numbers"),
                ("quantity", "spawning biomas", "spawning_biomass"),
                ("quantity", "CatchBiomass", "catch_biomass"), ("quantity", "f_mys", "f_msy"),
                ("area", "ofshore", "offshore"), ("area", "off-shore", "offshore"),
                ("fleet", "trawel", "trawl"), ("sex", "femle", "female")]:
            for words in self.commands(self.numbers + [{**self.numbers[0], column: typed}]):
                self.refuses(words, f'got.csv: line 62: unknown {column} "{typed}"',
                             f'did you mean "{meant}"?')

    def test_another_name_is_only_not_checked(self):
        others = {"quantity": ["depletion", "height", "b_msy", "f_mey", "numbers_f", "recruitment"],
                  "area": ["onshore", "offshore2"], "fleet": ["fleet2"], "population": ["cog"],
                  "year": ["1999"], "age": ["4"]}
        extra = [{**self.numbers[0], column: name} for column in others for name in others[column]]
        self.assert_counts(self.numbers + self.of("fishing_mortality") + extra,
                           not_checked=len(extra))

    def test_items_are_names_too(self):
        self.write("seen.csv",
                   "quantity,fleet,year,value,cv\nsurvey_biomass,acoustic,1992,900,0.2\n")
        self.write("case.json", {
            **self.model, "surveys": [{"name": "acoustic", "selectivity": at_age(0.2, 0.7, 1),
                                       "catchability": 0.3, "time": 0.4}],
            "observations": {"file": "seen.csv", "components": [
                {"name": "index", "quantity": "survey_biomass", "likelihood": "lognormal"}]}})
        part = next(row for row in self.table("run", "case.json")
                    if (row["quantity"], row["item"]) == ("objective", "index"))
        self.verdicts(self.numbers + [scaled(part, 2, item="Index")], status=1)
        for words in self.commands([{**part, "item": "indx"}]):
            self.refuses(words, 'unknown item "indx"; did you mean "index"?')

    def test_compare_audits_what_a_run_does_not_write(self):
        weights = [{**row, "quantity": "catch_weight", "fleet": "trawl"}
                   for row in self.of("weight") if row["area"] == "offshore"]
        self.assert_counts(self.numbers + weights)
        self.assert_counts(self.numbers + weights[1:] + [scaled(weights[0], 1.1)], failed=1)
        for verdict in self.verdicts(self.numbers + [{"quantity": "objective", "value": 3}]):
            self.assertIn("observations", verdict["unchecked"][0]["needs"])

    def test_nan_fails_a_comparison_wherever_it_is(self):
        for value in ("NaN", "Inf"):
            for changes in ({"year": "1891"}, {"quantity": "other"}, {"quantity": "catch_weight"}):
                odd = {**self.numbers[0], **changes, "value": value}
                for others in (self.numbers, [scaled(row, 2) for row in self.of("recruits")]):
                    verdict = self.verdict(*self.commands(others + [odd])[1], status=1)
                    self.assertEqual([(found["place"]["line"], found["failed"])
                                      for found in verdict["findings"] if found["impossible"]],
                                     [(len(others) + 2, 1)])

    def test_coarse_rounding_says_what_could_be_seen(self):
        """An F of 0.1 to two decimals is known to 5%, and may have been a float32 first."""
        rows = [{**row, "value": f"{float(row['value']):.2f}"}
                for row in self.numbers + self.of("fishing_mortality")]
        words = self.commands(rows)[1]
        seen = {each["quantity"]: each["resolution"] for each in self.verdict(*words)["quantities"]}
        self.assertIsNone(seen["numbers"])
        self.assertAlmostEqual(seen["fishing_mortality"], 0.05 + 2 ** -24)
        for option in ("--junit", "--markdown", "--html"):
            done = self.masref(*words, option, "-")
            for report in (done.stdout, done.stderr):
                self.assertIn("errors above about 5.0%", report)


class WholeRuns(ProgramTest):
    def test_a_run_lacks_nothing_and_is_not_coarse(self):
        """The cases have seasons, surveys, eggs and fleets given as a catch."""
        paths = [path for path in sorted(CASES.glob("*/case.json"))
                 if re.search("season|catch|egg|fecund", path.parent.name)]
        self.assertTrue(paths)
        for path in paths:
            self.masref("run", path, "-o", "run.csv")
            verdict = self.verdict("audit", "run.csv", "--case", path)
            self.assertEqual(verdict["rows_missing"], 0, path)
            self.assertFalse([each for each in verdict["quantities"] if each["resolution"]], path)


class TwoTables(ProgramTest):
    def both_ways(self, one, other, status=0):
        names = self.write("one.csv", HEADER + one), self.write("other.csv", HEADER + other)
        if status == 2:
            return [self.masref("compare", *pair, status=2).stderr for pair in (names, names[::-1])]
        return [self.verdict("compare", *pair, status=status) for pair in (names, names[::-1])]

    def test_parts_count_as_checked_only_if_their_sum_was_compared(self):
        total = "numbers,,,,1,,10\n"
        parts = "numbers,n,,1,1,,1\nnumbers,n,,2,1,,2\nnumbers,s,,1,1,,3\nnumbers,s,,2,1,,4\n"
        for more, not_checked in [("", 0), ("numbers,n,,,1,,3\n", 2), (total, 4)]:
            verdict = self.both_ways(total, parts + more)[0]
            self.assertEqual(verdict["rows_not_checked"], not_checked)
            self.assertEqual(sum(note["rows"] for note in verdict["not_checked"]), not_checked)
        same = "length,n,,1,1,,9\nlength,s,,1,1,,9\nweight,n,,1,1,,2\nweight,s,,1,1,,3\n"
        verdict = self.both_ways("length,,,1,1,,9\nweight,,,1,1,,2\n", same)[0]
        self.assertEqual((verdict["rows"], verdict["rows_not_checked"]), (4, 2))

    def test_names_are_read_alike_in_either_table(self):
        self.both_ways("Numbers,North,,1,1,SE,3\n", "NUMBERS,north,,1,1,se,3\n")
        self.both_ways("SSB,,,,1,,3\n", "spawning_biomass,,F,,1,,3\nspawning_biomass,,M,,1,,4\n")
        self.both_ways("f_spr,,,,,40 SE,3\nmsy,,,,,,2\n", "f_spr,,,,,40 se,4\nmsy,,,,,,2\n", 1)
        shared = "number,ofshore,,1,1,,3\nnumbers,offshore,,1,1,,4\n"
        self.both_ways(shared, shared)
        for said in self.both_ways(shared, shared + "numbers,offshor,,2,1,,4\n", status=2):
            self.assertIn('other.csv: line 4: unknown area "offshor"', said)

    def test_the_next_of_a_series_is_no_misspelling(self):
        for known, other in [("area1", "area3"), ("stock_a", "stock_b"), ("stocka", "stockb"),
                             ("zoneA", "zoneK"), ("VIIa", "VIIIa"), ("NEFSC", "NWFSC"),
                             ("north", "south"), ("zone 1.5", "zone 15"), ("一区", "三区")]:
            row = f"numbers,{known},,1,1,,3\n"
            verdict = self.both_ways(row, row + f"numbers,{other},,1,1,,3\n")[0]
            self.assertEqual(verdict["rows_not_checked"], 1)

    def test_another_last_letter_is_refused_only_in_a_long_word(self):
        row = "numbers,line,,1,1,,3\n"
        self.assertEqual(self.both_ways(row, row + "numbers,lime,,1,1,,3\n")[0]["rows_not_checked"],
                         1)
        self.refuses(["compare", self.write("one.csv", HEADER + "numbers,highm,,1,1,,3\n"),
                      self.write("other.csv", HEADER + "numbers,highn,,1,1,,3\n")], '"highm"')

    def test_what_is_not_finite_fails_in_either_table(self):
        right = "numbers,n,,1,1,,3\n"
        for one, other in [("numbers,n,,2,1,,NaN\n", ""), ("other,,,,,,-Inf\n", ""),
                           ("msy,,,,,,Inf\n", "msy,,,,,,Inf\n"),
                           ("msy,,,,,,NaN\n", "msy,,,,,,2\n")]:
            for verdict in self.both_ways(right + one, right + other, status=1):
                self.assertEqual([(found["failed"], found["impossible"])
                                  for found in verdict["findings"]], [(1, True)])

    def test_a_wrong_sum_has_a_finding_beside_another_fault(self):
        verdict = self.both_ways("recruits,,,,1,,8\nweight,n,,1,1,,2\n",
                                 "recruits,n,,,1,,4\nrecruits,s,,,1,,6\nweight,n,,1,1,,3\n", 1)[0]
        self.assertEqual([(found["check"], found["failed"], found["largest_error"])
                          for found in verdict["findings"]],
                         [("size", 1, 0.5), ("recruitment", 1, 0.25)])

    def test_a_share_meets_its_amounts_in_either_table(self):
        amounts = "catch_numbers,n,,1,1,,10\ncatch_numbers,n,,2,1,,30\n"
        for beside in ("", amounts):
            self.both_ways(beside + "catch_proportion,n,,1,1,,0.25\n", amounts)
            self.both_ways(beside + "catch_proportion,n,,1,1,,0.75\n", amounts, status=1)

    def test_either_table_may_name_the_only_area(self):
        parts = "numbers,,,1,1,,3\nnumbers,,,2,1,,4\n"
        self.both_ways("numbers,n,,,1,,7\n", parts)
        self.both_ways("numbers,n,,,1,,9\n", parts, status=1)

    def test_rounding_is_allowed_for_whichever_comes_first(self):
        chance = random.Random(2)
        values = [chance.uniform(100, 900) for _ in range(20)]

        def printed(form, last=0):
            return "".join(f"numbers,n,,1,{year},,{form.format(value + last * (year == 19))}\n"
                           for year, value in enumerate(values))
        for one, other in [("{:.2f}", "{!r}"), ("{:.4g}", "{:.6g}"), ("{:.1f}", "{:.1f}")]:
            self.both_ways(printed(one), printed(other))
            for verdict in self.both_ways(printed(one), printed(other, last=0.5), status=1):
                self.assertEqual([found["failed"] for found in verdict["findings"]], [1])
