"""The manual is true: its commands run, print what it shows, and its links lead somewhere."""
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

import manual
from manual import SOURCE

PAGES = sorted([*SOURCE.glob("*.md"), *SOURCE.glob("docs/**/*.md")])


class ScratchTest(unittest.TestCase):
    def scratch(self):
        return Path(self.enterContext(tempfile.TemporaryDirectory()))


class Manual(ScratchTest):
    maxDiff = None

    def assert_none(self, faults_of):
        self.assertEqual({page.name: faults for page in PAGES if (faults := faults_of(page))}, {})

    def test_the_commands_run(self):
        for page in PAGES:
            with self.subTest(page.name):
                if fault := manual.run_page(page, self.scratch(), "MASREF_SLOW" in os.environ):
                    self.fail(fault)

    def test_links_lead_somewhere(self):
        self.assert_none(manual.broken_links)

    def test_paths_exist(self):
        self.assert_none(manual.missing_paths)

    def test_options_are_in_the_help(self):
        self.assert_none(manual.unknown_options)

    def test_the_readme_leads_to_every_page(self):
        linked = {file for _, file, _ in manual.links(SOURCE / "README.md")}
        self.assertEqual([page.name for page in SOURCE.glob("docs/**/*.md")
                          if page.resolve() not in linked], [])

    def test_the_example_table_is_the_example_models(self):
        folder = self.scratch()
        subprocess.run(["Rscript", SOURCE / "examples/my-model.R"], cwd=folder, check=True)
        self.assertEqual((folder / "my-results.csv").read_text(),
                         (SOURCE / "examples/my-results.csv").read_text())


class WrongPages(ScratchTest):
    """Each check can fail."""

    def page(self, text):
        path = self.scratch() / "page.md"
        path.write_text(text)
        return path

    def fault(self, text, slow=False):
        return manual.run_page(self.page(text), self.scratch(), slow) or ""

    def test_statuses(self):
        self.assertIn("exited 2, not 0", self.fault("```sh\ntrue\nmasref run absent.json\n```\n"))
        self.assertIn("exited 0, not 1", self.fault("```sh\ntrue # exits 1\n```\n"))
        self.assertIn("exited 1", self.fault("```r\nx <- 1\nstopifnot(x == 2)\n```\n"))
        self.assertIn("exited 1", self.fault("```sh slow\nfalse\n```\n", slow=True))
        self.assertEqual(self.fault("```sh slow\nfalse\n```\n```\nfalse\n```\n"), "")

    def test_output(self):
        for shown, right in [("1\n...\n4\n", True), ("1\n3\n...\n", False), ("1\n2\n", False)]:
            fault = self.fault(f"```sh\nseq 4\n```\n```output\n{shown}```\n")
            self.assertEqual(fault == "", right, shown)

    def test_links_paths_and_options(self):
        page = self.page("# A case's `f`\n[a](#a-cases-f) [b](page.md#b) [c](c.md) `ci/test` "
                         "`ci/tset` `masref run --html --hmtl` `masref rnu`\n"
                         "```\nmasref fit CASE [--no-se] [--se]\n```\n")
        self.assertEqual(manual.broken_links(page), ["page.md#b", "c.md"])
        self.assertEqual(manual.missing_paths(page), ["ci/tset"])
        self.assertEqual(manual.unknown_options(page), ["fit --se", "run --hmtl", "rnu"])
