"""JSON, JUnit, Markdown and the terminal, for verdicts, the suite and conformance tables."""
import json
import os
import pty
import re
import shlex
import shutil
import subprocess
from xml.etree import ElementTree

import jsonschema

from program import CASES, SOURCE, ProgramTest

MASREF = os.environ["MASREF"]
RIGHT = shlex.quote(MASREF) + " run {case} -o {out}"
MARKUP = "<img src=x>&amp;]]>*b*|[l](u)`c`\x1b[2J\u202e"
SHOWN = "<img src=x>&amp;]]>*b*|[l](u)`c`\\x1b[2J\\u202e"


def closed(schema):
    """The schema with no room for further keys, so that one which it forgets is noticed."""
    if not isinstance(schema, dict):
        return schema
    inner = {key: closed(value) for key, value in schema.items()}
    return {**inner, "additionalProperties": False} if "required" in schema else inner


class Formats(ProgramTest):
    def reports(self, kind, *words, status):
        """Writes every format, and holds each to its rules and to the exit status."""
        text = self.masref(*words, "--json", "v.json", "--junit", "v.xml", "--markdown", "v.md",
                           status=status).stdout
        schema = json.loads((SOURCE / "schemas" / f"{kind}.schema.json").read_text())
        verdict = json.loads((self.folder / "v.json").read_text())
        jsonschema.validate(verdict, closed(schema))
        with self.assertRaises(jsonschema.ValidationError):
            jsonschema.Draft202012Validator(schema).validate({**verdict, "failed": ""})
        self.assertEqual(verdict["verdict"], ["pass", "fail"][status])

        suite = ElementTree.parse(self.folder / "v.xml").find("testsuite")
        for count, path in [("tests", "testcase"), ("failures", "*/failure"),
                            ("errors", "*/error"), ("skipped", "*/skipped")]:
            self.assertEqual(int(suite.get(count)), len(suite.findall(path)), count)
        self.assertEqual(suite.get("failures") == suite.get("errors") == "0", status == 0)

        markdown = (self.folder / "v.md").read_text()
        self.assertTrue(markdown.startswith(["## PASS", "## FAIL"][status]))
        bare = re.sub(r"\\[^\w\s]", "", markdown)
        self.assertNotRegex(bare, r"[<>&`\[\]\x00-\x09\x0b-\x1f\u202e]")
        for table in re.findall(r"(?:^\|.*\n)+", bare, re.M):
            self.assertEqual(len({row.count("|") for row in table.splitlines()}), 1, table)
        self.assertNotRegex(text, r"[\x00-\x09\x0b-\x1f\u202e]")
        return verdict, suite, re.sub(r"\\([^\w\s])", r"\1", markdown), text

    def tables(self, area="north", name="theirs.csv"):
        rows = [{"quantity": quantity, "area": area, "value": 2} for quantity in ("numbers", "ø")]
        self.write_rows("ours.csv", rows + [{"quantity": "recruits", "value": 1}])
        self.write_rows(name, [{**rows[0], "value": "NaN"}, rows[1], {"quantity": "x", "value": 1}])
        return "compare", "ours.csv", name

    def case(self, name, expected=None, **about):
        folder = shutil.copytree(CASES / "recruit-distribution", self.folder / "cases" / name)
        old = json.loads((folder / "about.json").read_text())
        (folder / "about.json").write_text(json.dumps({**old, **about}))
        if expected is not None:
            (folder / "expected.csv").write_text("quantity,year,value\n" + expected)

    def test_a_verdict(self):
        verdict, suite, _, text = self.reports("verdict", *self.tables(), status=1)
        self.assertIsNone(verdict["findings"][0]["place"]["got"])
        self.assertEqual([failure.get("message") for failure in suite.findall("*/failure")],
                         [finding["message"] for finding in verdict["findings"]])
        rows = re.findall(r"^  (?:quantity|numbers|ø) +\w+ ", text, re.M)
        self.assertEqual((len(rows), len(set(map(len, rows)))), (3, 1), rows)
        self.reports("verdict", "compare", "ours.csv", "ours.csv", status=0)

    def test_an_audit(self):
        case = CASES / "ledger-totals" / "case.json"
        rows = [row for row in self.table("run", case) if row["quantity"] != "recruits"]
        next(row for row in rows if row["quantity"] == "catch_biomass")["value"] = 1
        words = ["audit", self.write_rows("theirs.csv", rows), "--case", case]
        verdict, suite, markdown, text = self.reports("verdict", *words, status=1)
        finding = verdict["findings"][0]
        for shown in (text, markdown, suite.find("*/failure").text):
            self.assertIn(finding["equation"], shown)
            self.assertIn(finding["inputs"][0]["name"], shown)
        self.write("known.csv", "check,cause,reason\n" + "".join(
            f"{each['check']},{each['cause'] or ''},{MARKUP}\n" for each in verdict["findings"]))
        verdict, *_ = self.reports("verdict", *words, "--accept", "known.csv", status=0)
        self.assertEqual(verdict["findings"][0]["accepted"], MARKUP)
        self.assertRegex(self.masref("conformance", "v.json").stdout, r"\ncatch +accepted\n")

    def test_markup_in_a_verdict_stays_text(self):
        verdict, suite, markdown, text = self.reports(
            "verdict", *self.tables(MARKUP, MARKUP + "\n\udcff"), status=1)
        self.assertEqual(verdict["findings"][0]["place"]["area"], MARKUP)
        self.assertEqual(verdict["candidate"], MARKUP + "\n?")
        for shown in (text, markdown, suite.get("name") + suite.find("*/failure").text):
            self.assertIn(f"area {SHOWN}", shown)
            self.assertIn(SHOWN + "\\x0a\\xff", shown)

    def test_markup_in_the_suite_stays_text(self):
        self.case(MARKUP, "recruits,1,1\n", title=MARKUP, catches=MARKUP, source=MARKUP)
        self.case("broken", origin=MARKUP)
        self.case("right")
        verdict, suite, markdown, text = self.reports("suite", "verify", "--html", "v.html",
                                                      status=1)
        self.assertEqual([verdict["cases"][0][key] for key in ("name", "title")], [MARKUP] * 2)
        self.assertEqual([[outcome.tag for outcome in test] for test in suite],
                         [["failure"], ["error"], []])
        self.assertEqual(suite[0].get("name"), SHOWN)
        for shown in (text, markdown, suite.find("*/failure").text):
            self.assertIn(f"Made to catch: {SHOWN}", shown)
        page = (self.folder / "v.html").read_text()
        self.assertIn("Failed: &#60;img src=x&#62;", page)
        self.assertNotRegex(page, "<img|\x1b|\u202e")

    def test_a_program_that_supports_nothing_fails(self):
        self.case("right")
        self.reports("suite", "verify", "--with", "exit 77 {case} {out}", status=1)

    def test_stress(self):
        verdict, *_ = self.reports("suite", "stress", "--with", RIGHT, "--cases", 2, status=0)
        self.assertEqual((verdict["passed"], verdict["candidate"]), (2, RIGHT))
        _, suite, *_ = self.reports("suite", "stress", "--with", "true {case} {out}",
                                    "--html", "v.html", status=1)
        self.assertRegex(suite.find("*/error").get("message"), "wrote nothing.*stress-failure")
        self.assertIn("wrote nothing", (self.folder / "v.html").read_text())

    def test_the_whole_suite(self):
        self.write("lcov.info", "SF:/a/ref/x.c\nDA:1,1\nSF:/a/cli/y.c\nDA:1,0\n")
        verdict, *_ = self.reports("suite", "verify", CASES, "--traced", "--coverage", "lcov.info",
                                   status=0)
        listed = {row["equation"] for row in verdict["equations"]}
        self.assertLessEqual({f"SDD {number}" for number in range(1, 130)}, listed)
        self.assertLessEqual({f"MSY {number}" for number in range(1, 54)}, listed)

    def on_terminal(self, words, **settings):
        environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        reader, writer = pty.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, writer)
        subprocess.run([MASREF, *words], cwd=self.folder, stdout=writer, stderr=subprocess.DEVNULL,
                       env={**environment, "TERM": "xterm", **settings})
        os.write(writer, b"END")
        text = b""
        while not text.endswith(b"END"):
            text += os.read(reader, 4096)
        return text.decode().replace("\r", "")[:-3]

    def test_colour_only_on_a_terminal(self):
        self.case("right")
        self.masref("verify", "--json", "v.json")
        for words, status in [(self.tables(), 1), (["verify"], 0), (["conformance", "v.json"], 0)]:
            plain = self.masref(*words, status=status).stdout
            coloured = self.on_terminal(words)
            self.assertNotEqual(coloured, plain)
            self.assertEqual(re.sub("\x1b\\[[0-9;]*m", "", coloured), plain)
            self.assertEqual(self.on_terminal(words, NO_COLOR="1"), plain)
            self.assertEqual(self.on_terminal(words, TERM="dumb"), plain)

    def test_conformance(self):
        self.case("right")
        self.case("wrong", "recruits,1,1\n", tags=["one"])
        self.masref("verify", "--json", "all.json", status=1)
        self.masref("verify", "--tag", "one", "--with", "exit 77 {case} {out}",
                    "--json", MARKUP + ".json", status=1)
        text = self.masref("conformance", "all.json", MARKUP + ".json", "--markdown", "c.md",
                           "--html", "c.html").stdout
        self.assertEqual([line.split() for line in text.splitlines()[1:3]],
                         [["right", "pass", "-"], ["wrong", "fail", "unsupported"]])
        self.assertIn("all: FAIL; 1 pass, 1 fail (masref itself)", text)
        self.assertIn("| wrong | **fail** | unsupported |", (self.folder / "c.md").read_text())
        page = (self.folder / "c.html").read_text()
        self.assertIn("wanted 1, got 1300", page)
        self.assertNotRegex(page + text, "<th><img|\x1b")

        self.masref(*self.tables(), "--json", "one.json", status=1)
        text = self.masref("conformance", "one.json").stdout
        self.assertRegex(text, r"survival +fail\n(.*\n)*recruitment +not checked\n")
        for wrong in ({"verdict": "pass"}, {"verdict": "pass", "cases": [{"name": "a"}]}, [1]):
            self.refuses(["conformance", self.write("bad.json", wrong)], "bad.json: expected")
