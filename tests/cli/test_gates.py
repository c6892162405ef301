"""What CI relies on: --strict, accepted findings, --append, and the JUnit file of a failed run.
Origin: analytic. Right results are the reference's, and each test makes a known change to them."""
import json
import os
import resource
import shlex
import shutil
import subprocess
from xml.etree import ElementTree

import jsonschema

from program import CASES, EXAMPLES, SOURCE, ProgramTest
from small_stock import cod, stock, trawl
from test_formats import closed

MASREF = os.environ["MASREF"]
CASE = EXAMPLES / "two-areas.json"
FOLDER = CASES / "recruit-distribution"
REPORTS = ["--json", "v.json", "--junit", "v.xml", "--markdown", "v.md", "--html", "v.html"]


def adapter(script):
    """The reference's table, passed through a program of awk."""
    return (f"{shlex.quote(MASREF)} run {{case}} -o - | "
            f"awk -F, -v OFS=, {shlex.quote('NR == 1 { print; next } ' + script)} > {{out}}")


def with_row(quantity, value, year=""):
    return adapter(f'1; END {{ print "{quantity},,,,,,{year},,,{value}" }}')


def only(*quantities):
    return adapter(f"$1 ~ /^({'|'.join(quantities)})$/")


RIGHT = adapter("1")
ONE_ROW = adapter("NR == 2")
MAIN = only("numbers", "spawning_biomass", "catch_biomass")


class GateTest(ProgramTest):
    def read(self, name):
        return (self.folder / name).read_text()

    def junit(self, kind, name="v.xml"):
        """The messages of the failures, the errors or the skipped tests."""
        suite = ElementTree.parse(self.folder / name).find("testsuite")
        found = suite.findall(f"*/{kind}")
        self.assertEqual(int(suite.get(kind if kind == "skipped" else kind + "s")), len(found))
        self.assertEqual(int(suite.get("tests")), len(suite))
        return [element.get("message") for element in found]


class Strict(GateTest):
    def in_part(self, words, extent, strict_status):
        """Every format gives the extent, with and without --strict."""
        schema = closed(json.loads((SOURCE / "schemas/suite.schema.json").read_text()))
        for more, status in [([], 0), (["--strict"], strict_status)]:
            done = self.masref(*words, *more, *REPORTS, status=status)
            headline = ["PASS in part", "FAIL"][status]
            self.assertRegex(done.stdout, f"(?m)^{headline}: {extent}")
            self.assertRegex(done.stderr, f"warning: .* only in part: {extent}")
            self.assertRegex(self.read("v.md"), f"^## {headline}: .*{extent}")
            self.assertIn(["Passed in part", "Failed"][status], self.read("v.html"))
            self.assertEqual(len(self.junit("failure")), status)
            self.assertRegex(self.junit(["skipped", "failure"][status])[0], extent)
            verdict = json.loads(self.read("v.json"))
            jsonschema.validate(verdict, schema)
            self.assertEqual(verdict["verdict"], ["pass", "fail"][status])
        return verdict

    def test_a_foreign_row_fails_audit_and_compare(self):
        rows = [row for row in self.table("run", CASE) if row["quantity"] == "numbers"]
        self.write_rows("right.csv", rows)
        self.write_rows("more.csv", [*rows, {"quantity": "run_time", "value": 3}])
        for words in [["compare", CASE], ["audit", "--case", CASE]]:
            self.masref(*words, "right.csv", "--strict")
            self.masref(*words, "more.csv")
            self.masref(*words, "more.csv", "--strict", status=1)

    def test_the_r_helper_can_be_strict(self):
        script = f"""source({json.dumps(str(SOURCE / 'r/masref-check.R'))})
            case <- {json.dumps(str(CASE))}
            more <- rbind(masref_results(case), masref_table(run_time = 3))
            lenient <- masref_compare(case, more)
            stopifnot(lenient$passed, grepl("masref: warning", lenient$report),
                      !masref_compare(case, more, "--rtol", 1e-6, strict = TRUE)$passed)"""
        subprocess.run(["Rscript", self.write("check.R", script)], check=True)

    def test_a_whole_adapter_passes(self):
        for words in [["verify", FOLDER], ["stress", "--cases", 2]]:
            done = self.masref(*words, "--with", RIGHT, "--strict")
            self.assertNotIn("in part", done.stdout + done.stderr)

    def test_verify_counts_values_left_out(self):
        shutil.copytree(FOLDER, self.folder / "case")
        self.write_rows("case/expected.csv", self.table("run", "case/case.json"))
        rows = [line.split(",")[0] for line in self.read("case/expected.csv").splitlines()[1:]]
        verdict = self.in_part(["verify", "case", "--with", only("recruits")],
                               f"{rows.count('recruits')} of {len(rows)} values compared", 1)
        self.assertIn("it gives no", verdict["cases"][0]["unchecked"])
        self.masref("verify", "case", "--with", only("recruits"), "--json", "part.json")
        self.assertRegex(self.masref("conformance", "part.json").stdout,
                         r"case +in part\n\npart: PASS in part")

    def test_verify_needs_only_what_the_case_expects(self):
        expected = {line.split(",")[0] for line in (FOLDER / "expected.csv").read_text().split()}
        self.masref("verify", FOLDER, "--strict", "--with", only(*expected))

    def test_rows_that_are_not_checked(self):
        for command in [with_row("run_time", 3), with_row("recruits", 3, year=1066)]:
            for words in [["verify", FOLDER], ["stress", "--cases", 1]]:
                verdict = self.in_part([*words, "--with", command],
                                       r"(\d+) of \1 values compared; 1 of the program", 1)
                self.assertEqual(verdict["rows_not_checked"], 1)

    def test_any_wrong_row_fails(self):
        """The case's answer has no lengths or weights."""
        for number, command in enumerate([adapter('$1 == "weight" { $NF *= 2 } 1'),
                                          adapter('$1 == "weight" { $1 = "WEIGHT"; $NF *= 2 } 1'),
                                          with_row("run_time", "NaN")]):
            case = self.verdict("verify", FOLDER, "--with", command, status=1)["cases"][0]
            self.assertEqual((case["verdict"], case["failed"]), ("fail", 0))
            self.assertGreater(case["rows_failed"], 0)
            verdict = self.verdict("stress", "--with", command, "--save", number, status=1)
            self.assertEqual(verdict["failed"], 1)

    def test_names_are_read_as_compare_reads_them(self):
        self.masref("verify", FOLDER, "--strict", "--with", adapter("{ print toupper($0) }"))
        done = self.masref("verify", FOLDER, "--with", adapter('{ sub(/^numbers/, "number") } 1'),
                           status=1)
        self.assertRegex(done.stdout, r"ERROR.*\n.*numbers")

    def test_a_short_answer_is_exact(self):
        """The case has 1300 recruits a year. The rest of the run is rounded, the answer is not."""
        shutil.copytree(FOLDER, self.folder / "case")
        self.write("case/expected.csv", "quantity,year,value\nrecruits,1,1.3e3\n")
        answer = "printf 'quantity,year,value\\nrecruits,1,%s\\n' > {out} # {case}"
        self.masref("verify", "case", "--with", answer % "1300")
        self.masref("verify", "case", "--with", answer % "1300.4", status=1)

    def test_stress_needs_the_main_quantities_whole(self):
        words = ["stress", "--cases", 2, "--with"]
        self.in_part([*words, ONE_ROW], r"2 of \d+ values compared", 1)
        self.in_part([*words, MAIN], r"\d+ of \d+ values compared", 0)
        for command, why in [(only("numbers", "catch_numbers"), "no spawning_biomass"),
                             (only("numbers", "spawning_biomass"), "neither catch_numbers"),
                             (only("spawning_biomass", "catch_numbers"), "no numbers"),
                             (adapter('$1 != "numbers" || seen++'), "numbers: 1 row")]:
            done = self.masref(*words, command, "--strict", status=1)
            self.assertRegex(done.stderr, f"with seed 1, .*{why}")

    def test_strict_through_shards(self):
        words = ["stress", "--cases", 3, "--with", ONE_ROW]
        single = self.masref(*words, "--strict", status=1)
        for more, status, at_merge in [([], 0, ["--strict"]), (["--strict"], 1, [])]:
            for shard in "12":
                self.masref(*words, *more, "--shard", shard + "/2", "-o", shard, status=status)
            self.masref("merge", 1, 2, status=status)
            merged = self.masref("merge", 1, 2, *at_merge, status=1)
            self.assertEqual((merged.stdout, merged.stderr), (single.stdout, single.stderr))

    def test_a_shard_that_holds_only_outcomes(self):
        """Origin: pinned, from the first release."""
        self.write("shard.json", OUTCOMES_ONLY)
        done = self.masref("merge", "shard.json")
        self.assertEqual(done.stdout, "1 passed, 0 failed, 0 errored, 0 unsupported\n")
        self.assertIn("does not record how much", done.stderr)
        self.refuses(["merge", "shard.json", "--strict"], "run the shards again")


OUTCOMES_ONLY = {
    "masref_shard": 1, "version": "0.1.0",
    "command": ["stress", "--with=masref run {case} -o {out}", "--cases=1", "--"],
    "fingerprint": "e5f4f18a045b04e3", "shard": 1, "shards": 1, "replicates": 1, "width": 4,
    "results": [{"values": [1, 0, 0, 0]}], "checksum": "5b583018006cae09"}


class Accepted(GateTest):
    def accept(self, values, lines, status, quantity="catch_biomass"):
        """The expected values are 100, 200 and 400."""
        for name, column in [("old.csv", [100, 200, 400]), ("new.csv", values)]:
            self.write_rows(name, [{"quantity": quantity, "year": year, "value": value}
                                   for year, value in enumerate(column, 1)])
        return self.masref("compare", "old.csv", "new.csv", "--rtol", 1e-9, "--accept",
                           self.write("known.csv", lines), status=status).stderr

    def test_the_largest_error(self):
        lines = "check,cause,Largest error,reason\ncatch,,%s,known\n"
        self.assertEqual(self.accept([101, 200, 412], lines % 0.031, 0), "")
        self.assertEqual(self.accept([101, 200, 412], lines % "", 0), "")
        self.assertIn("error of 0.03, and largest_error allows 0.02",
                      self.accept([101, 200, 412], lines % 0.02, 1))
        for bad in ["-1", "3%", "NaN"]:
            self.assertIn("line 2", self.accept([101, 200, 412], lines % bad, 2))

    def test_an_impossible_value_is_never_accepted(self):
        for value in ["NaN", "Inf", -5]:
            self.assertIn("never accepted",
                          self.accept([101, value, 412], "check,cause,reason\ncatch,,known\n", 1))

    def test_columns(self):
        lines = "check,cause,reason,%s\ncatch,,known,9\n"
        for wrong, right in [("faild", "failed"), ("largest_eror", "largest_error"),
                             ("quantiy", "quantity")]:
            self.assertIn(f"'{wrong}'; did you mean '{right}'?",
                          self.accept([101, 200, 412], lines % wrong, 2))
        for other in ["ticket", "date", "case"]:
            self.assertIn(f'"{other}" is not used', self.accept([101, 200, 412], lines % other, 0))

    def test_the_former_name_of_a_check(self):
        for quantity, former, present in [("aic", "totals", "ensemble"),
                                          ("model_weight", "size", "ensemble"),
                                          ("forecast_catch_biomass", "catch", "forecast")]:
            for check, status in [(former, 0), (present, 0), ("survey", 1)]:
                self.accept([101, 200, 412], f"check,cause,reason\n{check},,known\n", status,
                            quantity)


class Files(GateTest):
    def setUp(self):
        super().setUp()
        self.masref("run", CASE, "-o", "right.csv")
        self.passing = ["compare", CASE, "right.csv"]

    def test_every_markdown_report_can_be_appended(self):
        self.masref("stress", "--with", RIGHT, "--cases", 1, "--shard", "1/1", "-o", "shard")
        self.masref(*self.passing, "--json", "v.json")
        whole = "An earlier step\n"
        self.write("all.md", whole.strip())
        for words in [self.passing, ["audit", "right.csv"], ["verify", FOLDER], ["merge", "shard"],
                      ["stress", "--with", RIGHT, "--cases", 1], ["conformance", "v.json"]]:
            self.masref(*words, "--markdown", "one.md")
            self.masref(*words, "--markdown", "all.md", "--append")
            whole += "\n" + self.read("one.md")
            self.assertEqual(self.read("all.md"), whole)
        self.masref("conformance", "v.json", "--markdown", "new.md", "--append")
        self.assertEqual(self.read("new.md"), self.read("one.md"))
        self.assertEqual(list(self.folder.glob(".*")), [])
        self.refuses([*self.passing, "--append"], "expected --markdown")
        self.refuses([*self.passing, "--markdown", "right.csv", "--append"], "an input")

    def test_nothing_is_half_appended(self):
        old = "x" * 20000
        self.write("all.md", old)
        done = subprocess.run(
            [MASREF, *self.passing, "--markdown", "all.md", "--append"], cwd=self.folder,
            capture_output=True, text=True, env={**os.environ, "GCOV_PREFIX": os.devnull},
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20050, 20050)))
        self.assertIn("all.md: cannot write: File too large", done.stderr)
        self.assertEqual((done.returncode, self.read("all.md")), (2, old))
        self.assertEqual(list(self.folder.glob(".*")), [])

    def test_a_failed_run_replaces_only_the_junit_report(self):
        for words in [["compare", CASE, "absent<&.csv"], ["audit", "--no-such-option"], ["audti"],
                      ["verify", "absent"], ["stress"], ["merge", "absent"]]:
            self.masref(*self.passing, *REPORTS)
            kept = {name: self.read(name) for name in ["v.json", "v.md", "v.html"]}
            message = self.masref(*words, *REPORTS, status=2).stderr
            self.assertEqual([f"masref: {error}\n" for error in self.junit("error")], [message])
            self.assertEqual({name: self.read(name) for name in kept}, kept)
        self.masref("compare", "--junit=new.xml", status=2)
        self.assertIn("too few arguments", self.junit("error", "new.xml")[0])

    def test_a_solver_that_gives_up(self):
        """The stock weighs 1400, so no F takes 1401."""
        case = stock(cod(initial={"numbers": 100}), years={"first": 1991, "last": 1991},
                     fleets=[trawl(f=None, catch=1401)], removal={"max_f": 1e300})
        self.masref("compare", self.write("case.json", case), "right.csv", "--junit", "v.xml",
                    status=1)
        self.assertIn("no F was found", self.junit("error")[0])

    def test_a_killed_run_leaves_no_passing_report(self):
        self.masref(*self.passing, "--junit", "v.xml")
        self.masref("verify", FOLDER, "--junit", "v.xml", "--with", "kill $PPID # {case} {out}",
                    status=-15)
        self.assertEqual(self.junit("error"), ["the run did not finish"])

    def test_the_error_never_replaces_anything_else(self):
        self.masref(*self.passing, "--junit", "v.xml")
        before = {name: self.read(name) for name in ["right.csv", "v.xml"]}
        for words in [["compare", "--junit", "right.csv", CASE],
                      ["audit", "--no-such-option", "--junit", "right.csv"],
                      ["compare", CASE, "./v.xml", "--junit", "v.xml"],
                      ["audit", "right.csv", "--case=v.xml", "--junit", "v.xml"],
                      ["audit", "absent.csv", "--junit", "absent.csv"],
                      ["run", CASE, "--junit", "v.xml"]]:
            self.masref(*words, status=2)
            after = {path.name: path.read_text() for path in self.folder.iterdir()}
            self.assertEqual(after, before)
