"""Pages load in Chromium without errors, and are well laid out on a desk, a phone and paper.

Usage: test_pages.py AWKWARD, the program that awkward.c builds.
"""
import os
import subprocess
import sys
import unittest
from pathlib import Path

import chromium
import fims_model
from program import CASES, EXAMPLES, ProgramTest

CASE = EXAMPLES / "case-study-1.json"
S1 = Path(os.environ["MASREF_OUTSIDE_DATA"]) / "mas-cpp" / "s1"


class PagesTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = chromium.Browser()
        cls.addClassCleanup(cls.browser.close)

    def faults(self, source):
        errors = self.browser.open(self.write("page.html", source))
        layouts = (1100, "screen"), (340, "screen"), (700, "print")
        return errors + [fault for layout in layouts for fault in self.browser.faults(*layout)]

    def check(self, *words, status=0):
        self.assertEqual(self.faults(self.masref(*words, "--html", "-", status=status).stdout), [])

    def test_a_run_with_fits(self):
        self.check("run", CASES / "case-study-1-objective" / "case.json")

    def test_reference_points(self):
        self.check("refpoints", CASE, "--surface", "--f-step", 0.1, "--refine")

    def test_a_forecast(self):
        self.check("forecast", EXAMPLES / "case-study-1-forecast.json", "--replicates", 10,
                   "--years", 4, "--risk", "--probability", 0.4, "--msy")

    def test_a_failing_comparison(self):
        self.masref("run", EXAMPLES / "case-study-1-r2018.json", "-o", "results.csv")
        self.check("compare", CASE, "results.csv", status=1)

    def test_an_audit_of_a_program_s_file(self):
        self.check("audit", EXAMPLES / "Report.sso", status=1)

    def test_an_ensemble(self):
        self.check("ensemble", CASES / "model-averaging" / "models.csv")

    def test_a_bridging_run(self):
        files = [self.write(f"{age}.json", fims_model.output(first_age=age)) for age in (1, 2)]
        self.check("compare", *files, "--within", "5%", status=1)

    @unittest.skipUnless(S1.is_dir(), "there is no outside data")
    def test_an_audit_of_cpp_mas(self):
        self.check("audit", S1 / "mas_output.json", "--case", S1 / "mas_s1_config.json", status=1)

    def test_the_suite(self):
        source = self.masref("verify", CASES, "--html", "-", "--json", "masref.json").stdout
        self.assertEqual(self.faults(source.replace("<details>", "<details open>")), [])
        self.check("conformance", "masref.json")

    def test_awkward_plots(self):
        source = subprocess.run([sys.argv[1]], capture_output=True, text=True, check=True).stdout
        self.assertNotRegex(source, r'"[^"<>]*\b(nan|inf)\b')
        self.assertEqual(self.faults(source), [])

    def test_that_faults_are_seen(self):
        faults = "\n".join(self.faults(
            '<!DOCTYPE html><img src="absent.png"><p style="width:900px">wide</p><figure>'
            '<svg viewBox="0 0 99 99"><text y="20">one</text><text x="5" y="25">two</text>'
            '<text x="90" y="70">three</text></svg></figure>'))
        for fault in ("asks for", "in a window of 340", '"two" overlaps "one"', '"three" is clip'):
            self.assertIn(fault, faults)


if __name__ == "__main__":
    if chromium.PROGRAM is None:
        print("Skipped: there is no chromium")
        sys.exit(77)
    unittest.main(argv=sys.argv[:1], verbosity=2)
