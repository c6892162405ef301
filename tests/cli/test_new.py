"""masref new, and the manual page."""
import re
import shutil
import subprocess
import unittest

from program import EXAMPLES, ProgramTest


class New(ProgramTest):
    def test_the_starter_runs_without_a_warning(self):
        self.masref("new")
        self.assertEqual((self.folder / "case.json").read_text(),
                         (EXAMPLES / "starter.json").read_text())
        self.assertEqual(self.masref("new", "-").stdout, (EXAMPLES / "starter.json").read_text())
        self.assertEqual(self.masref("run", "case.json").stderr, "")

    def test_nothing_is_replaced(self):
        mine = self.write("case.json", "mine")
        self.refuses(["new"], "case.json: exists already")
        self.assertEqual(mine.read_text(), "mine")
        (self.folder / "link.json").symlink_to("elsewhere.json")
        self.refuses(["new", "link.json"], "link.json: exists already")
        self.assertFalse((self.folder / "elsewhere.json").exists())

    def test_a_missing_folder_is_named(self):
        self.refuses(["new", "absent/case.json"], "absent/case.json: cannot write")


@unittest.skipUnless(shutil.which("groff"), "needs groff")
class ManualPage(ProgramTest):
    def test_it_holds_every_word_of_the_help(self):
        shown = subprocess.run(["groff", "-man", "-ww", "-Tascii", "-P-cbou", "-rLL=400n"],
                               input=self.masref("reference", "man").stdout,
                               capture_output=True, text=True, check=True)
        self.assertEqual(shown.stderr, "")
        page = " ".join(shown.stdout.split())
        overview = self.masref("--help").stdout
        commands = re.findall(r"^  (\w+)", overview.split("Commands:")[1].split("\n\n")[0], re.M)
        self.assertIn("verify", commands)
        for command in commands:
            for line in self.masref(command, "--help").stdout.splitlines():
                line = line.replace("Usage:", "").replace("[OPTIONS]", "").replace("Options:", "")
                self.assertIn(" ".join(line.split()), page)
