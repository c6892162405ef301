"""The core cases, on two small programs that are not masref, with and without slips."""
import json
import os
import shlex
import sys
from pathlib import Path
from unittest import mock

from program import CASES, EXAMPLES, SOURCE, ProgramTest

HERE = Path(__file__).parent
PYTHON = shlex.quote(sys.executable) + " -S "
# For each case, the mistake that its `catches` names, as an edit of examples/adapter.py.
SLIPS = json.loads((HERE / "core_slips.json").read_text())
CORE = [path.parent.name for path in sorted(CASES.glob("*/about.json"))
        if "core" in json.loads(path.read_text()).get("tags", [])]


class WorkedAdapter(ProgramTest):
    command = PYTHON + shlex.quote(str(EXAMPLES / "adapter.py")) + " {case} {out} {command}"

    def test_it_passes_every_core_case(self):
        verdict = self.verdict("verify", CASES, "--tag", "core", "--strict", "--with", self.command)
        self.assertEqual((verdict["passed"], verdict["in_part"]), (len(CORE), 0))
        self.assertEqual({case["origin"] for case in verdict["cases"]}, {"R oracle", "analytic"})

    def test_it_passes_random_cases(self):
        verdict = self.verdict("stress", "--strict", "--cases", 8, "--with", self.command)
        self.assertEqual(verdict["passed"], 8)

    def test_each_case_catches_its_mistake(self):
        self.assertEqual(sorted(SLIPS), sorted(CORE))
        source = (EXAMPLES / "adapter.py").read_text()
        for name, (right, wrong) in SLIPS.items():
            self.assertEqual(source.count(right), 1, name)
            self.write(name + ".py", source.replace(right, wrong))
        verdict = self.verdict(
            "verify", CASES, "--tag", "core", "--with",
            PYTHON + '"$(basename "$(dirname {case})").py" {case} {out} {command}', status=1)
        self.assertEqual([(case["name"], case["message"]) for case in verdict["cases"]
                          if case["failed"] == 0], [])


@mock.patch.dict(os.environ, MASREF_CHECK=str(SOURCE / "r" / "masref-check.R"), R_ENABLE_JIT="0")
class TextbookAdapter(ProgramTest):
    """A user's 30 lines of R, which give only numbers at age."""

    def command(self, right="", wrong=""):
        source = (HERE / "textbook_adapter.R").read_text()
        self.assertIn(right, source)
        self.write("adapter.R", source.replace(right, wrong))
        return "Rscript --default-packages=stats,utils adapter.R {case} {out}"

    def test_it_passes(self):
        verdict = self.verdict("verify", CASES, "--tag", "core", "--with", self.command())
        self.assertGreaterEqual(verdict["passed"], 30)
        self.assertEqual({reason["reason"][:18] for reason in verdict["reasons"]
                          if reason["offered"]}, {"it gives none of t"})
        self.assertEqual(self.verdict("stress", "--cases", 4, "--with", self.command())["passed"],
                         4)

    def test_a_slip_fails(self):
        command = self.command("S <- ssb(n, z)", "S <- ssb(n, M)")
        verdict = self.verdict("verify", CASES / "core-3-fishing-before-spawning",
                               "--with", command, status=1)
        self.assertEqual(verdict["failed"], 1)
        # Declining every smaller case saves the starts of R that shrinking would take.
        first_only = "[ -e first ] || cp {case} first; cmp -s {case} first || exit 77; "
        verdict = self.verdict("stress", "--cases", 1, "--with", first_only + command, status=1)
        self.assertEqual(verdict["failed"], 1)
